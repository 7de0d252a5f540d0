"""`preload` imports what a check would import on demand. A server's worker does that while it waits for a job."""

from __future__ import annotations

import importlib
import pkgutil

from locfaults.ir import graph

_PACKAGES = ("java", "search", "localize", "repair", "engine")


def preload() -> None:
    graph.preload()
    for name in _PACKAGES:
        package = importlib.import_module(f"locfaults.{name}")
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
