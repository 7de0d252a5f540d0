"""`CoveringMachine`: an interpreter that tells which comparisons a run made outside the library, and on what."""

from __future__ import annotations

from collections import defaultdict

from locfaults.budget import Budget
from locfaults.concrete.compile import Mode
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.outcome import Outcome
from locfaults.concrete.state import State
from locfaults.ir.core import Expr, Routine
from locfaults.ir.graph import Branch
from locfaults.ir.task import Task

Way = tuple[Expr | Branch, int]
"""A comparison, with the difference of its operands cut to -2..2. Any other condition is compared with false."""


class CoveringMachine(Machine):
    def __init__(self, task: Task, budget: Budget) -> None:
        super().__init__(task, budget)
        self.operands: dict[Way, tuple[int, int]] = {}
        """Each `Way` that the last run took, in the order of first occurrence, with its latest operands."""
        self.hits: defaultdict[Way, int] = defaultdict(int)
        self._names["compare"] = self._compare

    def cover(self, state: State, fuel: int = FUEL) -> Outcome:
        self.operands, self.hits = {}, defaultdict(int)
        return self.run(state, fuel=fuel)

    def _mode(self, routine: Routine) -> Mode:
        return Mode.PLAIN if routine.is_library else Mode.COVERED

    def _compare(self, site: Expr | Branch, left: int, right: int) -> int:
        difference = left - right
        way = site, difference if -2 < difference < 2 else 2 if difference > 0 else -2
        self.operands[way] = left, right
        self.hits[way] += 1
        return difference
