"""`Parts`: one file whose methods several processes check. Each takes the next method that no other has."""

from __future__ import annotations

import time
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

from locfaults.report.results import FileResult, in_text_order

JOINING_DELAY = 0.3
"""Seconds. A second process must read the file anew, which is not worth it for a quick one."""


class Claim(NamedTuple):
    """A process asks to check this method, which has this `number` among the `total` of its file."""

    method: str
    number: int
    total: int


class Parts:
    def __init__(self) -> None:
        self.joined: set[Hashable] = set()
        self._results: list[FileResult] = []
        self._takers: dict[int, Hashable] = {}
        self._numbers: dict[str, int] = {}
        self._total = 0
        self._start = time.monotonic()

    def grant(self, claim: Claim, taker: Hashable) -> bool:
        """Whether the method goes to this taker. A process that replaces a lost one gets its methods again."""
        self._total = claim.total
        self._numbers.setdefault(claim.method, claim.number)
        return self._takers.setdefault(claim.number, taker) is taker

    def wants_help(self, taker: Hashable) -> bool:
        has_more = len(self._takers) < self._total and not self._results
        return has_more and taker not in self.joined and time.monotonic() > self._start + JOINING_DELAY

    def add(self, part: FileResult) -> FileResult | None:
        """Once all parts are there, the result that one process alone would have given."""
        self._results.append(part)
        if len(self._results) < len(self.joined):
            return None
        if len(self._results) == 1:
            return part
        methods = (each for result in self._results for each in result.methods)
        return replace(
            part,
            problems=in_text_order(each for result in self._results for each in result.problems),
            methods=tuple(sorted(methods, key=lambda each: (self._numbers[each.name], each.location))),
            without_contract=sum(each.without_contract for each in self._results),
        )
