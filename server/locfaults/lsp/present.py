"""The project at one moment. `Present` looks up each file and each search for classes once, for all who ask."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from locfaults.engine.class_query import ClassQuery
from locfaults.engine.paths import path_key
from locfaults.lsp.texts import Texts
from locfaults.source import Source
from locfaults.workspace.class_index import ClassIndex


class Present:
    def __init__(self, texts: Texts, classes: ClassIndex) -> None:
        self._texts = texts
        self._classes = classes
        self._sources: dict[str, Source | None] = {}
        self._found: dict[ClassQuery, frozenset[str]] = {}

    def source(self, path: str) -> Source | None:
        if path not in self._sources:
            self._sources[path] = self._texts.source(path)
        return self._sources[path]

    def find(self, query: ClassQuery) -> frozenset[str]:
        if query not in self._found:
            self._found[query] = matching(query, self._classes.find(query), self._texts.open_sources())
        return self._found[query]


def matching(query: ClassQuery, on_disk: Iterable[str], buffers: Iterable[Source]) -> frozenset[str]:
    """The `path_key` of each file that a worker finds by this query."""
    return frozenset(map(path_key, [*on_disk, *(each.path for each in buffers if _matches(query, each))]))


@lru_cache(maxsize=1024)
def _matches(query: ClassQuery, source: Source) -> bool:
    return query.matches(source.path, source.text)
