"""The files as the user sees them: `Overlay` lays the editor's buffers over the disk."""

from __future__ import annotations

import os
from collections.abc import Mapping

from locfaults import limits
from locfaults.engine.interface import Unreadable
from locfaults.report.results import FileResult
from locfaults.workspace.disk import DiskFiles, is_java_name


def path_key(path: str) -> str:
    """The same string for all spellings of a path."""
    return os.path.normcase(os.path.normpath(path))


class Overlay:
    """The engine's `Files`. During one job each file has one text, whatever happens on disk."""

    def __init__(self) -> None:
        self._disk = DiskFiles()
        self.start({})

    def start(self, buffers: Mapping[str, str]) -> None:
        self._open = [path for path in buffers if is_java_name(os.path.basename(path))]
        self._texts: dict[str, str | None] = {path_key(path): text for path, text in buffers.items()}
        self._sent: set[str] = set()

    def read(self, path: str) -> str | None:
        key = path_key(path)
        if key not in self._texts:
            self._texts[key] = self._disk.read(path)
        text = self._texts[key]
        if text is not None and len(text) > limits.FILE_BYTES:
            raise Unreadable(f"this file has {len(text):,} characters, and the limit is {limits.FILE_BYTES:,}", "limit")
        return text

    def java_files(self, folder: str) -> list[str]:
        paths = [path for path in self._open if path_key(os.path.dirname(path)) == path_key(folder)]
        return sorted({path_key(path): path for path in paths + self._disk.java_files(folder)}.values())

    def take_texts(self, result: FileResult) -> dict[str, str | None]:
        """The files that a result rests on, but none twice in a job. One that is missing or unreadable has `None`."""
        keys = {path_key(path) for path in (result.path, *result.depends_on)} - self._sent
        self._sent |= keys
        return {key: self._texts.get(key) for key in keys}
