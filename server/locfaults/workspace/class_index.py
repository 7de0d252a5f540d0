"""`ClassIndex`: which files on disk seem to declare or extend which classes.

A folder is read when a query first needs it. From then on `find` does not touch the disk: changes come in through
`refresh`, for a file that is known to have changed, and through `poll`.
"""

from __future__ import annotations

import os
from collections import defaultdict, deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from locfaults.engine.class_query import ClassQuery, Mention, mentions
from locfaults.engine.interface import Unreadable
from locfaults.engine.paths import is_java_name, is_package_name
from locfaults.workspace.reading import read_text, stamp_of

POLLED = 1_000
"""The files and folders that one poll looks at, so that watching a large project costs no more than a small one."""


class _Scope(NamedTuple):
    folder: str
    is_root: bool


class _Entry(NamedTuple):
    stamp: tuple[int, ...]
    mentions: tuple[Mention, ...]


class ClassIndex:
    def __init__(self) -> None:
        self._scopes: dict[_Scope, None] = {}
        """Those that have been read."""
        self._entries: dict[str, _Entry] = {}
        self._paths: defaultdict[Mention, set[str]] = defaultdict(set)
        self._round: Iterator[str] = iter(())

    def find(self, query: ClassQuery) -> list[str]:
        """Sorted, and spelled as the query's folder is."""
        deque(self.load(query), maxlen=0)
        found = filter(query.covers, self._paths.get(query.mention, ()))
        return sorted(os.path.join(query.folder, os.path.relpath(each, query.folder or os.curdir)) for each in found)

    def load(self, query: ClassQuery) -> Iterator[str]:
        """Reads what the query needs, unless that has been done. It yields each path, so that a caller can pause."""
        scope = _Scope(os.path.abspath(query.folder), query.is_root)
        if scope not in self._scopes:
            yield from self._scan(scope)
            self._scopes[scope] = None

    def refresh(self, path: str) -> None:
        """Takes note of a file that is new, changed or gone."""
        path = os.path.abspath(path)
        old, stamp = self._entries.get(path), stamp_of(path)
        if (old and old.stamp) == stamp or not is_java_name(os.path.basename(path)):
            return
        for mention in self._entries.pop(path).mentions if old else ():
            self._paths[mention].remove(path)
        if stamp:
            entry = self._entries[path] = _Entry(stamp, _mentions_in(path))
            for mention in entry.mentions:
                self._paths[mention].add(path)

    def poll(self) -> None:
        """Goes on with the round over all that has been read, and starts the next if that one is over."""
        if not list(islice(self._round, POLLED)):
            self._round = self._look_again()
            deque(islice(self._round, POLLED), maxlen=0)

    def _look_again(self) -> Iterator[str]:
        for path in list(self._entries):
            self.refresh(path)
            yield path
        for scope in list(self._scopes):
            yield from self._scan(scope)

    def _scan(self, scope: _Scope) -> Iterator[str]:
        """Reads the files that are not known yet."""
        waiting, seen = deque([scope.folder]), set()
        while waiting:
            folder = waiting.pop()
            if (real := os.path.realpath(folder)) in seen:
                continue
            seen.add(real)
            yield folder
            for entry in _entries_of(folder):
                if is_java_name(entry.name) and entry.path not in self._entries:
                    self.refresh(entry.path)
                    yield entry.path
                elif scope.is_root and is_package_name(entry.name) and os.path.isdir(entry.path):
                    # Links wait, so that a folder is read under its own name if it has one.
                    (waiting.appendleft if entry.is_symlink() else waiting.append)(entry.path)


def _entries_of(folder: str) -> list[os.DirEntry[str]]:
    with suppress(OSError, ValueError), os.scandir(folder) as entries:
        return sorted(entries, key=lambda entry: entry.name)
    return []


def _mentions_in(path: str) -> tuple[Mention, ...]:
    try:
        return tuple(mentions(read_text(path) or ""))
    except Unreadable:
        return ()
