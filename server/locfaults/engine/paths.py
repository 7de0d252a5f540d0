"""What a path says by its spelling alone."""

from __future__ import annotations

import os
import re

_PACKAGE_NAME = re.compile(r"[\w$]+")


def path_key(path: str) -> str:
    """The same string for all spellings of a path."""
    return os.path.normcase(os.path.abspath(path))


def is_java_name(name: str) -> bool:
    """Hidden names are the lock files of editors (`.#A.java`) and the metadata of macOS (`._A.java`)."""
    return name.endswith(".java") and not name.startswith(".")


def is_package_name(name: str) -> bool:
    return bool(_PACKAGE_NAME.fullmatch(name))


def specification_path(path: str) -> str | None:
    """Where the `.jml` file of a Java file would be."""
    return path.removesuffix(".java") + ".jml" if path.endswith(".java") else None
