"""`causes` groups the failures that one fault explains, so that it is told once."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from locfaults.report.results import Failure, Fix, Location, MethodResult, Suspect

BEST = 3
"""The suspects of a cause that are shown until the user asks for all."""
Failed = tuple[MethodResult, Failure]


class Ranked(NamedTuple):
    suspect: Suspect
    member: int
    """The failure that its reasons speak of, as an index into what was grouped."""


class Cause(NamedTuple):
    members: tuple[int, ...]
    """Indexes into what was grouped. The first is the failure nearest to the fault, which is told in full."""
    ranking: tuple[Ranked, ...]
    """A line at most once. The suspects of the first failure come first, as no other line can explain that one."""
    best: int
    """How many of them are shown at first."""


class Clue(NamedTuple):
    """What a later failure must share with a cause. It is small, so a report can keep it from file to file."""

    place: Location
    fix: Hashable | None

    @staticmethod
    def of(failure: Failure) -> Clue | None:
        fixes = _fixes(failure)
        return Clue(failure.suspects[0].location, fixes[0] if fixes else None) if failure.suspects else None


class Clues:
    """Numbers the causes, and finds the one that a failure belongs to.

    A fix that was checked for both failures shows that they share a cause. Where either has no fix, the same first
    suspect is enough. Two failures that need different fixes stay apart, even on one line.
    """

    def __init__(self) -> None:
        self.known: list[Clue] = []
        self._by_fix: dict[Hashable, int] = {}
        self._by_line: dict[Hashable, list[int]] = {}

    def add(self, clue: Clue) -> int:
        number = len(self.known)
        self.known.append(clue)
        self._by_line.setdefault(_line(clue.place), []).append(number)
        if clue.fix:
            self._by_fix.setdefault(clue.fix, number)
        return number

    def find(self, failure: Failure) -> int | None:
        fixes = _fixes(failure)
        if shared := [self._by_fix[each] for each in fixes if each in self._by_fix]:
            return shared[0]
        alike = self._by_line.get(_line(failure.suspects[0].location), ()) if failure.suspects else ()
        return next((each for each in alike if not (fixes and self.known[each].fix)), None)


def causes(failed: Sequence[Failed]) -> list[Cause]:
    """In the order of the failures that are told in full."""
    clues, groups, alone = Clues(), dict[int, list[int]](), []
    for index in sorted(range(len(failed)), key=lambda index: _distance(*failed[index])):
        failure = failed[index][1]
        if (number := clues.find(failure)) is not None:
            groups[number].append(index)
        elif clue := Clue.of(failure):
            groups[clues.add(clue)] = [index]
        else:
            alone.append([index])
    return [_cause(failed, (first, *sorted(others))) for first, *others in sorted([*groups.values(), *alone])]


def failures_of(methods: Iterable[MethodResult]) -> list[Failed]:
    return [(method, failure) for method in methods for failure in method.failures]


def _distance(method: MethodResult, failure: Failure) -> tuple[bool, bool, bool]:
    """A sort key. The best failure to tell in full has a fix, and is in the method that holds the fault."""
    is_inside = bool(failure.suspects) and method.extent.holds(failure.suspects[0].location)
    return failure.explained_by is not None, not _fixes(failure), not is_inside


def _cause(failed: Sequence[Failed], members: tuple[int, ...]) -> Cause:
    """The more of the failures a line or a fix explains, the sooner it comes."""
    failures = [failed[index][1] for index in members]
    suspected = Counter(_line(suspect.location) for failure in failures for suspect in failure.suspects)
    mended = Counter(fix for failure in failures for fix in set(_fixes(failure)))
    found: dict[Hashable, Ranked] = {}
    for member, failure in zip(members, failures, strict=True):
        for suspect in failure.suspects:
            if (line := _line(suspect.location)) not in found:
                fixes = sorted(suspect.fixes, key=lambda fix: -mended[_edit(fix)])
                found[line] = Ranked(replace(suspect, fixes=tuple(fixes)), member)
    lines = list(found)
    lines[1:] = sorted(lines[1:], key=lambda line: (found[line].member != members[0], -suspected[line]))
    return Cause(members, tuple(found[line] for line in lines), min(BEST, len(failures[0].suspects)))


def _fixes(failure: Failure) -> list[Hashable]:
    return [_edit(fix) for suspect in failure.suspects for fix in suspect.fixes]


def _edit(fix: Fix) -> Hashable:
    where = fix.location
    return _line(where), where.column, where.end_line, where.end_column, fix.text


def _line(location: Location) -> Hashable:
    """A file may be named one way when it is checked, and another when it is called."""
    return os.path.abspath(location.path), location.line
