"""`DiskFiles`: the engine's `Files`, for one run over files that stay as they are."""

from __future__ import annotations

from locfaults.engine.class_query import ClassQuery
from locfaults.workspace.class_index import ClassIndex
from locfaults.workspace.reading import read_text


class DiskFiles:
    def __init__(self) -> None:
        self._classes = ClassIndex()

    def read(self, path: str) -> str | None:
        return read_text(path)

    def find(self, query: ClassQuery) -> list[str]:
        return self._classes.find(query)
