"""Parsed files, kept for as long as their text stays the same."""

from __future__ import annotations

import re
from collections import OrderedDict

from locfaults.engine.interface import Files, Unreadable
from locfaults.java import tree
from locfaults.java.specification_files import with_specifications
from locfaults.java.syntax import parse
from locfaults.source import Source

_KEPT = 64


def specification_path(path: str) -> str | None:
    """Where the `.jml` file of a Java file would be."""
    return path.removesuffix(".java") + ".jml" if path.endswith(".java") else None


class UnitCache:
    def __init__(self) -> None:
        self._units: OrderedDict[str, tree.Unit] = OrderedDict()

    def parse(self, path: str, text: str) -> tree.Unit:
        if path not in self._units or self._units[path].source.text != text:
            self._units[path] = parse(Source(path, text))
        self._units.move_to_end(path)
        while len(self._units) > _KEPT:
            self._units.popitem(last=False)
        return self._units[path]


class Units:
    """The files of one check. Each is read once, so the check sees one version of it."""

    def __init__(self, files: Files, cache: UnitCache) -> None:
        self._files, self._cache = files, cache
        self.read: dict[str, tree.Unit | None] = {}
        """Also those that were looked for and not found."""

    def add(self, path: str, text: str) -> tree.Unit:
        unit = self._cache.parse(path, text)
        if (beside := specification_path(path)) and (specifications := self.unit(beside)):
            unit = with_specifications(unit, specifications)
        self.read[path] = unit
        return unit

    def text(self, path: str) -> str | None:
        try:
            return self._files.read(path)
        except Unreadable:
            return None

    def unit(self, path: str) -> tree.Unit | None:
        if path not in self.read:
            text = self.text(path)
            self.read[path] = None if text is None else self.add(path, text)
        return self.read[path]

    def declaring(self, folder: str, name: str) -> list[str]:
        declaration = re.compile(rf"\b(?:class|interface|enum|record)\s+{re.escape(name)}\b")
        return [path for path in self._files.java_files(folder) if declaration.search(self.text(path) or "")]
