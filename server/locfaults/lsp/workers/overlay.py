"""The files as the user sees them: `Overlay` lays the editor's buffers over the disk."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from locfaults import limits
from locfaults.engine.class_query import ClassQuery
from locfaults.engine.interface import Unreadable
from locfaults.engine.paths import path_key
from locfaults.report.results import FileResult
from locfaults.workspace.reading import read_text


class Overlay:
    """The engine's `Files`. During one job each file has one text, whatever happens on disk."""

    def __init__(self) -> None:
        self.start({}, lambda query: [])

    def start(self, buffers: Mapping[str, str], find_on_disk: Callable[[ClassQuery], list[str]]) -> None:
        self._buffers, self._find_on_disk = buffers, find_on_disk
        self._texts: dict[str, str | None] = {path_key(path): text for path, text in buffers.items()}
        self._sent: set[str] = set()

    def read(self, path: str) -> str | None:
        key = path_key(path)
        if key not in self._texts:
            self._texts[key] = read_text(path)
        text = self._texts[key]
        if text is not None and len(text) > limits.FILE_BYTES:
            raise Unreadable(f"this file has {len(text):,} characters, and the limit is {limits.FILE_BYTES:,}", "limit")
        return text

    def find(self, query: ClassQuery) -> list[str]:
        """A file that matches only on disk is named too, so that a result rests on it when its edits are dropped."""
        paths = [path for path, text in self._buffers.items() if query.matches(path, text)]
        return sorted({path_key(path): path for path in paths + self._find_on_disk(query)}.values())

    def take_texts(self, result: FileResult) -> dict[str, str | None]:
        """The files that a result rests on, but none twice in a job. One that is missing or unreadable has `None`."""
        keys = {path_key(path) for path in (result.path, *result.depends_on)} - self._sent
        self._sent |= keys
        return {key: self._texts.get(key) for key in keys}
