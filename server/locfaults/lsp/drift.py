"""Where a result lies after the text was edited. `follow_method` and `follow_location` move it or give it up.

Both compare the text that was analyzed with the present one, so an edit that is undone brings its marks back.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass, replace
from difflib import Match, SequenceMatcher
from functools import lru_cache
from typing import Any

from locfaults.report.results import Location, MethodResult
from locfaults.source import LINE_END, Source

Versions = Callable[[str], tuple[Source | None, Source | None]]
"""For a path, the text that was analyzed and the present one."""

# Comparing lines is quadratic at worst. Past this many, all between the first and the last change counts as changed.
_MOST_COMPARED = 2_000
_EMPTY = re.compile(r"\s*(?:/|//@?)?\s*")
_UNFINISHED = re.compile(r"\s*(?:/|//|/\*|\*/|(?:/[/*]@|@(?!\w))(?!.*;\s*(?:@*\*/\s*)?$).*)?")
"""A line on its way to being a clause: blank, the start of a comment, or JML that does not end with `;`."""
_JML_MARGINS = ("//@", "/*@", "@")
_OF_THE_CLASS = re.compile(r"\b(?:invariant|constraint|initially|represents|axiom|ghost|model)\b")


class _Changed(Exception):
    """The text at a location is no longer there."""


def follow_location(location: Location, versions: Versions) -> Location | None:
    try:
        return _shifted(location, _drift(location, versions).shift(location.line, location.end_line))
    except _Changed:
        return None


def follow_method(method: MethodResult, versions: Versions) -> MethodResult | None:
    """`None` if the method changed, or any other code that its failures point at.

    A new clause is no change to the method until it is finished.
    """
    extent, header = method.extent, method.location.line

    def move(location: Location) -> Location:
        if location.path == extent.path and extent.line <= location.line <= extent.end_line:
            line, end = (each + contract.get(each, own_shift) for each in (location.line, location.end_line))
            is_still = (line, end) == (location.line, location.end_line)
            return location if is_still else replace(location, line=line, end_line=end)
        # The extent of a callee is not known, so a change next to a line that ran counts as a change to the callee.
        margin = not _is_jml(versions(location.path)[0], location.line)
        return _shifted(location, _drift(location, versions).shift(location.line - margin, location.end_line + margin))

    try:
        drift = _drift(extent, versions)
        own_shift = drift.shift(header, extent.end_line)
        contract = drift.contract_shifts(extent.line, header, own_shift)
        if drift.gained_jml_above(extent.line, contract.get(extent.line, own_shift)):
            return None
        moved: MethodResult = _with_locations(method, move)
    except _Changed:
        return None
    return moved


def changed_lines(old: Source, new: Source) -> range:
    """Those of the new text, from 1, between the first change and the last. A removal gives none."""
    before, after = LINE_END.split(old.text), LINE_END.split(new.text)
    head = shared_start(before, after)
    return range(head + 1, len(after) - shared_start(before[head:][::-1], after[head:][::-1]) + 1)


def _is_jml(source: Source | None, line: int) -> bool:
    return source is not None and source.line_text(line).lstrip().startswith(_JML_MARGINS)


def _drift(location: Location, versions: Versions) -> _Drift:
    old, new = versions(location.path)
    if old is None or new is None:
        raise _Changed
    return _compare(old, new)


@lru_cache(maxsize=16)
def _compare(old: Source, new: Source) -> _Drift:
    return _Drift(LINE_END.split(old.text), LINE_END.split(new.text))


class _Drift:
    """The runs of lines that two versions of a text share."""

    def __init__(self, old: list[str], new: list[str]) -> None:
        self._old, self._new = old, new
        head = shared_start(old, new)
        tail = shared_start(old[head:][::-1], new[head:][::-1])
        self._runs = [Match(0, 0, head), Match(len(old) - tail, len(new) - tail, tail)]
        if max(len(old), len(new)) - head - tail <= _MOST_COMPARED:
            matcher = SequenceMatcher(None, old[head : len(old) - tail], new[head : len(new) - tail], autojunk=False)
            self._runs += [Match(run.a + head, run.b + head, run.size) for run in matcher.get_matching_blocks()]

    def shift(self, first: int, last: int) -> int:
        """How far down these lines moved. Raises `_Changed` unless they moved as one."""
        start, end = max(first, 1) - 1, min(last, len(self._old))
        # A line at the edge may have been paired with its twin in inserted text, so each run's shift is tried.
        for run in self._runs:
            shift = run.b - run.a
            overlaps = run.a < end and start < run.a + run.size
            if overlaps and start + shift >= 0 and self._old[start:end] == self._new[start + shift : end + shift]:
                return shift
        raise _Changed

    def contract_shifts(self, first: int, header: int, shift: int) -> dict[int, int]:
        """How far each line above a method's header moved. Raises `_Changed` unless all new lines are unfinished."""
        shifts = {}
        for line in range(header - 1, first - 1, -1):
            if _EMPTY.fullmatch(self._old[line - 1]):
                shifts[line], shift = shift, shift + 1
                continue
            while line + shift >= 1 and (text := self._new[line + shift - 1]) != self._old[line - 1]:
                if not _UNFINISHED.fullmatch(text):
                    raise _Changed
                shift -= 1
            if line + shift < 1:
                raise _Changed
            shifts[line] = shift
        return shifts

    def gained_jml_above(self, line: int, shift: int) -> bool:
        """A clause typed above a method's first line is part of that method."""
        before, now = (
            lines[: max(end, 0)][-1:] for lines, end in ((self._old, line - 1), (self._new, line + shift - 1))
        )
        return now != before and any(
            text.lstrip().startswith(_JML_MARGINS) and not (_UNFINISHED.fullmatch(text) or _OF_THE_CLASS.search(text))
            for text in now
        )


def shared_start(one: Sequence[str], other: Sequence[str]) -> int:
    """How many lines or characters both begin with."""
    return bisect_left(range(min(len(one), len(other))), True, key=lambda last: one[: last + 1] != other[: last + 1])


def _shifted(location: Location, lines: int) -> Location:
    return replace(location, line=location.line + lines, end_line=location.end_line + lines) if lines else location


def _with_locations(value: Any, move: Callable[[Location], Location]) -> Any:
    """A copy of a result with every location in it moved."""
    if isinstance(value, Location):
        return move(value)
    if isinstance(value, tuple):
        return tuple(_with_locations(item, move) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        parts = ((each.name, getattr(value, each.name)) for each in fields(value))
        moved = {name: new for name, old in parts if old and (new := _with_locations(old, move)) != old}
        return replace(value, **moved) if moved else value
    return value
