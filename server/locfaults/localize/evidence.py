"""The runs of one method that localization and fixes rest on, with the lines that each of them ran."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.ir.shape import Valuation
from locfaults.run.inputs import build_state
from locfaults.run.machine import FUEL, Machine
from locfaults.run.outcome import Decision, Outcome, Trace
from locfaults.search.model_checking import Key
from locfaults.search.search import Findings, Run
from locfaults.source import Span

_PASSING = 64
_FAILING = 24
_OFTEN = 0.15
_EDGE = 1.01
"""Puts such a condition just ahead of the statements in its branch."""
_ALLOWANCE = 40_000


class Traced(NamedTuple):
    values: Valuation
    outcome: Outcome
    trace: Trace

    @property
    def failed_at(self) -> Span | None:
        """The statement or condition in which a check failed."""
        return self.outcome.site.point if self.outcome.site else None


class Evidence:
    def __init__(self, findings: Findings, budget: Budget) -> None:
        self.findings = findings
        self.shape = findings.shape
        self._machine = Machine(findings.shape.task, budget, traced=True)
        self._budget = budget
        self.failing: dict[Key, list[Traced]] = {}
        """The reported run comes first."""
        self.passing: list[Traced] = []
        self._in_passing: Counter[Span | tuple[Span, bool]] = Counter()

    def gather(self) -> None:
        findings = self.findings
        self.failing = {key: [self._trace(run)] for key, run in findings.failures.items()}
        with self._budget.allowance(_ALLOWANCE):
            for run in findings.runs:
                key = run.outcome.key
                group = self.failing[key] if key else self.passing
                if len(group) < (_FAILING if key else _PASSING) and not (key and run.values == group[0].values):
                    group.append(self._trace(run))
        for each in self.passing:
            self._in_passing.update(each.trace.points.keys())
            self._in_passing.update(each.trace.ways)

    def _trace(self, run: Run) -> Traced:
        if run.outcome.trace:
            return Traced(run.values, run.outcome, run.outcome.trace)
        return self.rerun(run.values, 2 * run.outcome.fuel + FUEL)

    def rerun(self, values: Valuation, fuel: int, forced: Collection[Decision] = ()) -> Traced:
        self._budget.spend(len(values))
        outcome = self._machine.run(build_state(self.shape, values), fuel=fuel, forced=forced)
        assert outcome.trace
        return Traced(values, outcome, outcome.trace)

    def on_different_paths(self, key: Key, most: int) -> list[Traced]:
        """The reported run, then short ones that each take branches or skip lines that those before did not."""
        first, *others = self.failing[key]
        chosen, left = [first], sorted(others, key=lambda each: len(each.trace.events))
        while left and len(chosen) < most:
            best = max(left, key=lambda each: min(len(each.trace.ways ^ other.trace.ways) for other in chosen))
            is_same_path = any(best.trace.ways == other.trace.ways for other in chosen)
            if is_same_path and (len(chosen) > 1 or _scalars(best) == _scalars(first)):
                break
            left.remove(best)
            chosen.append(best)
        return chosen

    @cached_property
    def ways(self) -> set[tuple[Span, bool]]:
        """Each condition with each outcome that some run gave it."""
        return {way for runs in (self.passing, *self.failing.values()) for run in runs for way in run.trace.ways}

    def spectrum(self, key: Key, point: Span) -> tuple[int, int]:
        """In how many runs of this failure the point ran, and in how many passing ones."""
        runs = self.failing[key]
        return sum(point in each.trace.points or point == each.failed_at for each in runs), self._in_passing[point]

    def ochiai(self, key: Key, point: Span) -> float:
        """Passing runs are weighted as if there were as many of them as failing ones.

        A branch that is often right and sometimes wrong casts doubt on its condition, which then counts as that branch.
        """
        runs = self.failing[key]
        scores = [self._similarity(key, *self.spectrum(key, point))]
        for way in ((point, False), (point, True)):
            if self._in_passing[way] >= _OFTEN * len(self.passing) > 0:
                failed = sum(way in each.trace.ways for each in runs)
                scores.append(_EDGE * self._similarity(key, failed, self._in_passing[way]))
        return max(scores)

    def _similarity(self, key: Key, failed: int, passed: int) -> float:
        failing, passing = failed / len(self.failing[key]), passed / max(1, len(self.passing))
        return failing / math.sqrt(failing + passing) if failed else 0.0


def _scalars(run: Traced) -> list[object]:
    return [value for _, value in run.trace.events if isinstance(value, int)]
