"""`Cache`: the folder of `--cache`, with one entry for each file that was checked.

An entry is a checksum, the file's result with all that its check has read, and the results of its methods. If what was
read is unchanged, nothing is even parsed. Otherwise the engine decides which methods' results still stand.
"""

from __future__ import annotations

import os
import sys
from collections import OrderedDict
from contextlib import suppress
from functools import cache
from importlib.metadata import distributions
from pathlib import Path
from tempfile import NamedTemporaryFile

import locfaults
from locfaults.engine.class_query import ClassQuery
from locfaults.engine.engine import Engine
from locfaults.engine.interface import Files, Listener, Unreadable
from locfaults.engine.memory import Digest, Memory, Name, digest
from locfaults.options import Options, Selection
from locfaults.report.results import FileResult
from locfaults.workspace.stored import from_text, to_text

_LIBRARIES = "javalang", "networkx", "python-sat", "z3-solver"


class Cache:
    def __init__(self, folder: str, files: Files) -> None:
        self._folder, self._files = Path(folder), _Recorder(files)
        self._engine = Engine(self._files)
        self._current = _Recorder(files)
        """What entries are compared with, so that each file is read for that once."""

    def check(self, path: str, options: Options, selection: Selection, listener: Listener) -> FileResult:
        """The same as `Engine.check`."""
        key = digest(repr((os.path.abspath(path), path, options, selection)))
        entry, memory = self._folder / f"{key}.entry", Memory()
        with suppress(OSError, ValueError):
            whole, methods = _contents(entry, key)
            result, read, found = from_text(whole)
            if result and self._is_unchanged(read, found):
                return result  # type: ignore[no-any-return]
            memory = OrderedDict((Name(path, name, options), kept) for name, kept in from_text(methods).items())
        self._engine.memory, self._files.digests, self._files.found = memory, {}, {}
        result = self._engine.check(path, options, selection, listener)
        read, found, names = self._files.digests, self._files.found, {each.name for each in result.methods}
        kept = {name.method: each for name, each in memory.items() if name.method in names}
        with suppress(OSError):
            self._write(entry, key, (result if result.is_repeatable else None, read, found), kept)
        return result

    def _is_unchanged(self, read: dict[str, Digest | None], found: dict[ClassQuery, list[str]]) -> bool:
        is_same_text = all(self._digest(path) == each for path, each in read.items())
        return is_same_text and all(self._current.find(query) == paths for query, paths in found.items())

    def _digest(self, path: str) -> Digest | None:
        if path not in self._current.digests:
            with suppress(Unreadable):
                self._current.read(path)
        return self._current.digests[path]

    def _write(self, entry: Path, key: Digest, *parts: object) -> None:
        """Another run may read or write the same entry, so it is replaced in one step."""
        text = "\n".join(map(to_text, parts))
        with NamedTemporaryFile("w", encoding="ascii", dir=self._folder, suffix=".part", delete=False) as file:
            file.write(f"{_checksum(key, text)}\n{text}")
        try:
            os.chmod(file.name, self._folder.stat().st_mode & 0o666)
            os.replace(file.name, entry)
        except OSError:
            os.remove(file.name)


def _contents(entry: Path, key: Digest) -> list[str]:
    checksum, _, text = entry.read_text("ascii").partition("\n") if entry.is_file() else ("", "", "")
    if checksum != _checksum(key, text):
        raise ValueError("the entry is damaged, or is that of another file or another version")
    return text.split("\n")


def _checksum(key: Digest, text: str) -> Digest:
    return digest(f"{_tool()} {key} {text}")


@cache
def _tool() -> Digest:
    """Our own code counts, and not its version number, which stays the same between releases."""
    package = Path(locfaults.__file__).parent
    files = sorted(each for each in package.rglob("*") if "__pycache__" not in each.parts and each.is_file())
    code = (each.read_bytes().decode("latin-1") for each in files)
    versions = (each.version for name in _LIBRARIES for each in distributions(name=name))
    return digest("\0".join([sys.version, *versions, *code]))


class _Recorder:
    def __init__(self, files: Files) -> None:
        self._files = files
        self.digests: dict[str, Digest | None] = {}
        """Of each text as the engine first got it, since a file may be saved while it is checked."""
        self.found: dict[ClassQuery, list[str]] = {}

    def read(self, path: str) -> str | None:
        try:
            text = self._files.read(path)
        except Unreadable as error:
            self.digests.setdefault(path, str(error))
            raise
        self.digests.setdefault(path, None if text is None else digest(text))
        return text

    def find(self, query: ClassQuery) -> list[str]:
        self.found[query] = self._files.find(query)
        return self.found[query]
