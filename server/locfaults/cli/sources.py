"""The text that a report quotes. `Sources` reads each file once."""

from __future__ import annotations

from locfaults.engine.interface import Files, Unreadable
from locfaults.source import Source


class Sources(dict[str, Source]):
    """Sources by path. A file that cannot be read is empty here, since the report has a problem that says so."""

    def __init__(self, files: Files) -> None:
        self._files = files

    def __missing__(self, path: str) -> Source:
        try:
            text = self._files.read(path)
        except Unreadable:
            text = None
        source = self[path] = Source(path, text or "")
        return source
