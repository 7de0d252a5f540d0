"""The settings that apply to a path. `load_settings` lays flags or editor settings over `locfaults.toml`."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from locfaults.engine.interface import Unreadable
from locfaults.engine.paths import upward
from locfaults.options import Options
from locfaults.report.results import Location, Problem
from locfaults.source import LINE_END
from locfaults.workspace.builds import source_roots
from locfaults.workspace.keys import BadValue, UnknownKey, dashed, read_setting
from locfaults.workspace.reading import read_text

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

FILE_NAME = "locfaults.toml"
_MOST_BAD_LINES = 10


@dataclass(frozen=True)
class Settings:
    options: Options
    problems: tuple[Problem, ...] = ()
    """Each lies in `file`. The problem of an override lies at the start of the path that was asked for."""
    file: str | None = None
    _exclude: tuple[str, GitIgnoreSpec] | None = None
    """The folder from which the patterns count, and the patterns."""

    def excludes(self, path: str) -> bool:
        if self._exclude is None:
            return False
        folder, patterns = self._exclude
        inside, whole = os.path.join(os.path.abspath(folder), ""), os.path.abspath(path)
        if not os.path.normcase(whole).startswith(os.path.normcase(inside)):
            return False
        return patterns.match_file(whole[len(inside) :] + ("/" if os.path.isdir(path) else ""))


def load_settings(path: str, overrides: Mapping[str, object], base: str = os.curdir) -> Settings:
    """The settings for a Java file or a folder. A setting with a problem is left out, and the others stand.

    Relative paths count from the folder of `locfaults.toml`, and those in `overrides` from `base`.
    """
    reader = _Reader()
    if file := _nearest_file(path):
        reader.read_file(file)
    for key, value in overrides.items():
        if value is not None:
            reader.take(dashed(key), value, Location(path, 1, 1, 1, 1), base)
    exclude = reader.values.pop("exclude", None)
    reader.values["source-roots"] = tuple(dict.fromkeys([*reader.values.get("source-roots", ()), *source_roots(path)]))
    options = Options(**{key.replace("-", "_"): value for key, value in reader.values.items()})
    return Settings(options, tuple(sorted(reader.problems, key=lambda problem: problem.location)), file, exclude)


def _nearest_file(path: str) -> str | None:
    """It is named as `path` is: from the root, or from the current folder."""
    for folder in upward(path):
        file = os.path.join(folder, FILE_NAME)
        if os.path.lexists(file):
            return file if os.path.isabs(path) else os.path.relpath(file)
    return None


class _Reader:
    """Gathers the values that are right, later ones over earlier ones, and a problem for each of the others."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}
        self.problems: list[Problem] = []

    def read_file(self, file: str) -> None:
        try:
            text = read_text(file)
            if text is None:
                raise Unreadable("this is a link to a file that does not exist")
        except Unreadable as error:
            self._report(Location(file, 1, 1, 1, 1), str(error))
            return
        lines = LINE_END.split(text)
        for key, value in self._parse(file, lines).items():
            where = _place_of_key(file, lines, key)
            if isinstance(value, dict):
                self._report(where, f"`{key}` is a table, but the settings stand at the top level, under no heading")
            else:
                self.take(key, value, where, os.path.dirname(file))

    def take(self, key: str, value: object, where: Location, folder: str) -> None:
        try:
            checked = read_setting(key, value)
        except UnknownKey as error:
            self._report(where, str(error))
        except BadValue as error:
            self._report(where, f"`{key}` {error}")
        else:
            if key == "source-roots":
                checked = tuple(os.path.normpath(os.path.join(folder, root)) for root in checked)
            elif key == "exclude" and checked is not None:
                checked = folder, checked
            self.values[key] = checked

    def _parse(self, file: str, lines: list[str]) -> dict[str, Any]:
        """A line that is no TOML is reported and blanked, so that the others still count."""
        import tomllib

        for _ in range(_MOST_BAD_LINES):
            try:
                return tomllib.loads("\n".join(lines))
            except (ValueError, RecursionError) as error:
                # Before Python 3.14 the place is only in the message. Without one, the text ended too early.
                reason, _, place = str(error).partition(" (at ")
                last = max((number for number, text in enumerate(lines, 1) if text.strip()), default=1)
                line, column = map(int, re.findall(r"\d+", place) or (last, 1))
                where = Location(file, line, column, line, max(column, len(lines[line - 1]) + 1))
                self._report(where, f"this is not valid TOML: {reason[:1].lower()}{reason[1:]}")
                lines[line - 1] = ""
        return {}

    def _report(self, where: Location, message: str) -> None:
        self.problems.append(Problem(where, "error", "bad-config", message))


def _place_of_key(file: str, lines: list[str], key: str) -> Location:
    """`tomllib` keeps no positions, so this finds the first line that defines the key."""
    definition = re.compile(rf"""[\s\[]*(["']?{re.escape(key)}["']?)\s*[=.\]]""")
    for number, line in enumerate(lines, 1):
        if match := definition.match(line):
            return Location(file, number, match.start(1) + 1, number, match.end(1) + 1)
    return Location(file, 1, 1, 1, 1)
