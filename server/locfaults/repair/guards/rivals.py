"""`Rivals` chooses among the patches that pass every test, where no contract says which of them is right.

A few tests let many patches pass. What tells them apart is how they behave on calls that no test makes.
"""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.repair.guards.unseen import Ending, Failed, Returned, Unseen
from locfaults.repair.patches import TypedPatch
from locfaults.search.findings import Findings

_MOST_NEW_FAILURES = 0.03
"""The share of the unseen calls that a patch may make fail. It is not 0, since some lie outside the code's domain."""
_MOST_NEW_CUTS = 0.15
"""The share that it may make too long. Right code often does more than wrong code."""
_TIE = 0.3
"""Patches whose penalties differ by less are about as likely."""
_MOST_DIFFERENCES = 1
"""On so many unseen calls, two patches may differ and still count as the same."""
_FREE_PENALTY = 1.0
_PENALTY_PER_BIT = 0.4
"""The higher a penalty, the more edits were tried before, and the likelier it is that one passes by chance."""
_USUAL_BITS = 2.0
"""The information in one test, where nothing is known of the results that the code can give."""
_OFFERED = 3


class _Rival(NamedTuple):
    patch: TypedPatch
    findings: Findings
    endings: list[Ending]


class Rivals:
    def __init__(self, tests: Findings, budget: Budget) -> None:
        self._tests, self.unseen = tests, Unseen(tests, budget)
        self._before = self.unseen.endings(tests.domain)
        self._rivals: list[_Rival] = []

    def enter(self, patch: TypedPatch, edited: Findings) -> bool:
        """Returns whether the patch is kept. If so, `verified` is decided anew for every patch that has entered."""
        endings = self.unseen.endings(edited.domain)
        pairs = _known_pairs(self._before, endings)
        broken = [new.key for old, new in pairs if isinstance(old, Returned) and isinstance(new, Failed)]
        cuts = broken.count(None)
        if cuts > _MOST_NEW_CUTS * len(pairs) or len(broken) - cuts > _MOST_NEW_FAILURES * len(pairs):
            return False
        self._rivals.append(_Rival(patch, edited, endings))
        self._rivals.sort(key=lambda each: each.patch.penalty)
        fixes = self._fixes()[:_OFFERED]
        for each in self._rivals:
            each.patch.verified = each.findings if any(each is fix for fix in fixes) else None
        return True

    def _fixes(self) -> list[_Rival]:
        """The likeliest patch, and those that behave as it does.

        There is no fix if that patch may pass by chance, or if one that is about as likely behaves differently.
        """
        best = self._rivals[0]
        others = [each for each in self._rivals if _differ(best, each)]
        if others and others[0].patch.penalty < best.patch.penalty + _TIE:
            return []
        if best.patch.penalty > _FREE_PENALTY + _PENALTY_PER_BIT * self._evidence(best):
            return []
        return [each for each in self._rivals if not _differ(best, each)]

    def _evidence(self, rival: _Rival) -> float:
        """How many bits the failing tests give. One that expects a boolean says less than one that expects a list."""
        results = Counter(repr(each.value) for each in rival.endings if isinstance(each, Returned))
        shares = (count / results.total() for count in results.values())
        bits = max(1.0, -sum(each * math.log2(each) for each in shares)) if results else _USUAL_BITS
        return bits * sum(run.outcome.key is not None for run in self._tests.runs)


def _differ(first: _Rival, second: _Rival) -> bool:
    pairs = _known_pairs(first.endings, second.endings)
    returning = (each for each in pairs if isinstance(each[0], Returned) or isinstance(each[1], Returned))
    return sum(type(one) is not type(other) or one != other for one, other in returning) > _MOST_DIFFERENCES


def _known_pairs(first: list[Ending], second: list[Ending]) -> list[tuple[Ending, Ending]]:
    return [each for each in zip(first, second, strict=True) if None not in each]
