"""Parsed files, kept for as long as their text stays the same."""

from __future__ import annotations

from collections import OrderedDict

from locfaults.engine.class_query import ClassQuery, Mention, Relation
from locfaults.engine.interface import Files, Unreadable
from locfaults.engine.paths import path_key, specification_path
from locfaults.java import tree
from locfaults.java.specification_files import with_specifications
from locfaults.java.syntax import parse
from locfaults.source import Source

_KEPT = 64


class UnitCache:
    def __init__(self) -> None:
        self._units: OrderedDict[str, tree.Unit] = OrderedDict()

    def parse(self, path: str, text: str) -> tree.Unit:
        if path not in self._units or self._units[path].source.text != text:
            self._units[path] = parse(Source(path, text))
        self._units.move_to_end(path)
        return self._units[path]

    def trim(self, in_use: int) -> None:
        """The files of the last check all stay, however many they are, since the next save needs them again."""
        while len(self._units) > max(_KEPT, in_use):
            self._units.popitem(last=False)


class Units:
    """The files of one check. Each is read once, so the check sees one version of it."""

    def __init__(self, files: Files, cache: UnitCache) -> None:
        self._files, self._cache = files, cache
        self.read: dict[str, tree.Unit | None] = {}
        """Also those that were looked for and not found."""
        self.found: dict[ClassQuery, list[str]] = {}
        self._spellings: dict[str, str] = {}
        """`../shapes/Square.java` may be `Square.java`, whose classes must exist only once."""
        self.has_two_paths = False
        """Whether a file has been asked for by a second spelling."""

    def add(self, path: str, text: str) -> tree.Unit:
        self.has_two_paths |= self._spellings.setdefault(path_key(path), path) != path
        if known := self.read.get(path):
            return known
        unit = self._cache.parse(path, text)
        if (beside := specification_path(path)) and (specifications := self.unit(beside)):
            unit = with_specifications(unit, specifications)
        self.read[path] = unit
        return unit

    def put(self, path: str, unit: tree.Unit) -> None:
        """Has a unit stand for a file, whatever its text is."""
        self._spellings[path_key(path)] = path
        self.read[path] = unit

    def unit(self, path: str) -> tree.Unit | None:
        if path not in self.read:
            asked, path = path, self._spellings.setdefault(path_key(path), path)
            self.has_two_paths |= asked != path and bool(self.read.get(path))
        if path not in self.read:
            text = self._text(path)
            self.read[path] = None if text is None else self.add(path, text)
        return self.read[path]

    def declaring(self, folder: str, name: str) -> list[str]:
        return self.find(ClassQuery(Mention(Relation.DECLARES, name), folder))

    def extending(self, folder: str, name: str, *, is_root: bool) -> list[str]:
        return self.find(ClassQuery(Mention(Relation.EXTENDS, name), folder, is_root))

    def find(self, query: ClassQuery) -> list[str]:
        if query not in self.found:
            self.found[query] = self._files.find(query)
        return self.found[query]

    def _text(self, path: str) -> str | None:
        try:
            return self._files.read(path)
        except Unreadable:
            return None
