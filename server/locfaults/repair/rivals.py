"""`Rivals` chooses among the patches that pass every test, where no contract says which of them is right."""

from __future__ import annotations

from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.repair.patches import TypedPatch
from locfaults.repair.unseen import Ending, Failed, Returned, Unseen
from locfaults.search.findings import Findings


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
        """Returns whether the patch stands."""
        endings = self.unseen.endings(edited.domain)
        pairs = [each for each in zip(self._before, endings, strict=True) if all(each)]
        if sum(isinstance(old, Returned) and isinstance(new, Failed) for old, new in pairs) > len(pairs) / 4:
            return False
        self._rivals.append(_Rival(patch, edited, endings))
        patch.verified = edited
        return True
