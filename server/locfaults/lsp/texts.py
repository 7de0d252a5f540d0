"""The present text of any file. `Texts.source` gives the editor's buffer, or else what is on disk."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import lru_cache

from pygls.uris import from_fs_path, to_fs_path

from locfaults.engine.interface import Unreadable
from locfaults.engine.paths import path_key
from locfaults.source import Source
from locfaults.workspace.reading import read_text, stamp_of

Snapshot = Mapping[str, Source | None]
"""The files that a result rests on, by `path_key`, as they were then. A missing file has `None`."""


def path_of(uri: str) -> str:
    """A buffer that is no file, as one never saved, gets a path in a folder that does not exist."""
    path = to_fs_path(uri) or os.path.join(os.sep, "<unsaved>", uri.encode(errors="replace").hex(), "Untitled.java")
    return os.path.normpath(path)


def same_text(one: Source | None, other: Source | None) -> bool:
    return (one and one.text) == (other and other.text)


class Texts:
    def __init__(self) -> None:
        self._buffers: dict[str, Source] = {}
        self._editor_names: dict[str, tuple[str, int]] = {}

    def put(self, uri: str, version: int, text: str) -> Source:
        path = path_of(uri)
        self._editor_names[path_key(path)] = uri, version
        source = self._buffers[path_key(path)] = Source(path, text)
        return source

    def close(self, path: str) -> None:
        self._buffers.pop(path_key(path), None)
        self._editor_names.pop(path_key(path), None)

    def source(self, path: str) -> Source | None:
        return self._buffers.get(path_key(path)) or self.on_disk(path)

    def on_disk(self, path: str) -> Source | None:
        stamp = stamp_of(path)
        return _read(path, stamp) if stamp else None

    def uri(self, path: str) -> str:
        """Spelled as the editor spells it, where the file is open."""
        if name := self._editor_names.get(path_key(path)):
            return name[0]
        return str(from_fs_path(path))

    def version(self, path: str) -> int | None:
        name = self._editor_names.get(path_key(path))
        return name[1] if name else None

    def open_sources(self) -> Iterable[Source]:
        return self._buffers.values()

    def buffers(self) -> dict[str, str]:
        return {source.path: source.text for source in self._buffers.values()}


@lru_cache(maxsize=2048)
def _read(path: str, stamp: tuple[int, ...]) -> Source | None:
    """The stamp is only part of the cache's key: a file is read again when it changes."""
    try:
        text = read_text(path)
    except Unreadable:
        return None
    return None if text is None else Source(path, text)
