"""The Java files under the paths that the user names. `find_jobs` lists each once, with its options."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from locfaults.engine.paths import is_java_name
from locfaults.options import Options
from locfaults.report.results import FileResult, file_problem
from locfaults.workspace.config import Settings, load_settings
from locfaults.workspace.reading import describe_error


@dataclass(frozen=True)
class Job:
    path: str
    options: Options


def find_jobs(
    paths: Iterable[str], overrides: Mapping[str, object], base: str = os.curdir
) -> tuple[list[Job], list[FileResult]]:
    """The files to check, and the problems met on the way: in settings, and with paths that cannot be read.

    The order depends on the names alone. A path that is named is taken even if it is hidden or excluded.
    Relative paths in `overrides` count from `base`.
    """
    walk = _Walk(overrides, base)
    for path in paths:
        walk.add(path)
    return walk.jobs, list(walk.troubles.values())


class _Walk:
    def __init__(self, overrides: Mapping[str, object], base: str) -> None:
        self.jobs: list[Job] = []
        self.troubles: dict[str, FileResult] = {}
        self._overrides, self._base = overrides, base
        self._settings: dict[str, Settings] = {}
        self._seen: set[str] = set()

    def add(self, path: str) -> None:
        if os.path.isdir(path):
            files = sorted(self._files_under(path), key=lambda file: (os.path.dirname(file).split(os.sep), file))
        else:
            path = _specified_by(path)
            files = [path] if self._is_new(path) else []
        self.jobs += (Job(file, self._settings_in(os.path.dirname(file)).options) for file in files)

    def _files_under(self, root: str) -> Iterator[str]:
        excluded_root = self._settings_in(root).excludes(root)
        # Links wait at the far end of the queue, so that a file is reported under its own name if it has one.
        waiting = deque([root])
        while waiting:
            path = waiting.pop()
            if not self._is_new(path):
                continue
            if not os.path.isdir(path):
                yield path
                continue
            folder = "" if path == os.curdir else path
            settings = self._settings_in(folder)
            for entry in self._entries(path):
                child = os.path.join(folder, entry.name)
                wanted = is_java_name(entry.name) or (not entry.name.startswith(".") and os.path.isdir(child))
                if not wanted or (settings.excludes(child) and not excluded_root):
                    continue
                if not entry.is_symlink():
                    waiting.append(child)
                elif not _leads_upward(child):
                    waiting.appendleft(child)

    def _entries(self, folder: str) -> list[os.DirEntry[str]]:
        try:
            with os.scandir(folder) as entries:
                return sorted(entries, key=lambda entry: entry.name)
        except OSError as error:
            message = f"cannot list this folder: {describe_error(error)}"
            self.troubles[folder] = file_problem(folder, "unreadable", message)
            return []

    def _is_new(self, path: str) -> bool:
        real = os.path.normcase(os.path.realpath(path))
        if real in self._seen:
            return False
        self._seen.add(real)
        return True

    def _settings_in(self, folder: str) -> Settings:
        if folder not in self._settings:
            settings = self._settings[folder] = load_settings(folder or os.curdir, self._overrides, self._base)
            if settings.file and settings.problems:
                self.troubles.setdefault(os.path.realpath(settings.file), FileResult(settings.file, settings.problems))
        return self._settings[folder]


def _specified_by(path: str) -> str:
    """A `.jml` file stands for the Java file beside it."""
    java = path.removesuffix(".jml") + ".java"
    return java if path.endswith(".jml") and os.path.isfile(path) and os.path.isfile(java) else path


def _leads_upward(link: str) -> bool:
    """A link to a folder above itself is a loop, and one that would take the walk out of its root."""
    here = os.path.join(os.path.realpath(os.path.dirname(link)), "")
    return here.startswith(os.path.join(os.path.realpath(link), ""))
