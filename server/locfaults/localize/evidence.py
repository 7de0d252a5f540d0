"""The failing and the passing runs of one method, with the lines that each of them ran: its program spectrum."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container
from functools import cached_property
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.concrete.heap import Log, Object
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.outcome import Decision, Outcome, Trace
from locfaults.concrete.state import build_state
from locfaults.inputs.values import Input
from locfaults.ir.sites import Key
from locfaults.ir.sorts import ClassSort
from locfaults.search.findings import Findings, Run
from locfaults.source import Span

Way = tuple[Span, bool]
"""A condition and one of its outcomes."""
_PASSING = 64
_FAILING = 24
_SAMPLED = 8
_OFTEN = 0.15
"""A branch is often right if this share of the passing runs takes it."""
_CONDITION_BONUS = 1.01
"""Puts the condition of such a branch just ahead of the statements in it."""
_ALLOWANCE = 40_000


class Traced(NamedTuple):
    input: Input
    outcome: Outcome
    trace: Trace

    @property
    def failed_at(self) -> Span | None:
        """The statement or condition in which a check failed."""
        return self.outcome.site.point if self.outcome.site else None


class Evidence:
    def __init__(self, findings: Findings, budget: Budget) -> None:
        self.findings = findings
        self.domain = findings.domain
        self._machine = Machine(findings.domain.task, budget, traced=True)
        self._budget = budget
        self.failing: dict[Key, list[Traced]] = {}
        """The reported run comes first."""
        self.passing: list[Traced] = []
        self._in_passing: Counter[Span | Way] = Counter()

    def gather(self) -> None:
        findings = self.findings
        self.failing = {key: [self._trace(run)] for key, run in findings.failures.items()}
        with self._budget.allowance(_ALLOWANCE):
            for run in findings.runs:
                key = run.outcome.key
                group = self.failing[key] if key else self.passing
                if len(group) < (_FAILING if key else _PASSING) and not (key and run.input == group[0].input):
                    group.append(self._trace(run))
        for each in self.passing:
            self._in_passing.update(each.trace.points.keys())
            self._in_passing.update(each.trace.ways)

    def _trace(self, run: Run) -> Traced:
        if run.outcome.trace:
            return Traced(run.input, run.outcome, run.outcome.trace)
        return self.rerun(run.input, 2 * run.outcome.fuel + FUEL)

    def rerun(self, input: Input, fuel: int, forced: Container[Decision] = ()) -> Traced:
        self._budget.spend(input.size)
        outcome = self._machine.run(build_state(self.domain, input), fuel=fuel, forced=forced)
        assert outcome.trace
        return Traced(input, outcome, outcome.trace)

    def with_writes(self, run: Traced) -> tuple[Trace, Log]:
        """The run once more, with its writes to the heap, which last until the next run."""
        return self.rerun(run.input, 2 * run.outcome.fuel + FUEL).trace, self._machine.writes

    def sample(self, key: Key) -> list[Traced]:
        """A few runs of a failure: the reported one, the shortest on each other path, and then the other short ones."""
        first, *others = self.failing[key]
        others.sort(key=lambda each: each.outcome.fuel)
        by_path: dict[frozenset[Way], int] = {}
        for place, run in enumerate(runs := [first, *others]):
            by_path.setdefault(frozenset(run.trace.ways), place)
        return [runs[place] for place in dict.fromkeys([*by_path.values(), *range(len(runs))])][:_SAMPLED]

    def on_different_paths(self, key: Key, most: int) -> list[Traced]:
        """The reported run, then short ones that each take branches or skip lines that those before did not."""
        first, *others = self.failing[key]
        chosen, left = [first], sorted(others, key=lambda each: len(each.trace.events))
        while left and len(chosen) < most:
            best = max(left, key=lambda each: min(len(each.trace.ways ^ other.trace.ways) for other in chosen))
            is_same_path = any(best.trace.ways == other.trace.ways for other in chosen)
            if is_same_path and (len(chosen) > 1 or _numbers(best) == _numbers(first)):
                break
            left.remove(best)
            chosen.append(best)
        return chosen

    @cached_property
    def ways(self) -> set[Way]:
        """The branches that some run took."""
        return {way for runs in (self.passing, *self.failing.values()) for run in runs for way in run.trace.ways}

    def spectrum(self, key: Key, point: Span) -> tuple[int, int]:
        """In how many runs of this failure the point ran, and in how many passing ones."""
        runs = self.failing[key]
        return sum(point in each.trace.points or point == each.failed_at for each in runs), self._in_passing[point]

    def ochiai(self, key: Key, point: Span) -> float:
        """Passing runs are weighted as if there were as many of them as failing ones.

        A branch that is often right and sometimes wrong points to its condition, which then scores as that branch.
        """
        runs = self.failing[key]
        scores = [self._similarity(key, *self.spectrum(key, point))]
        for way in ((point, False), (point, True)):
            if self._in_passing[way] >= _OFTEN * len(self.passing) > 0:
                failed = sum(way in each.trace.ways for each in runs)
                scores.append(_CONDITION_BONUS * self._similarity(key, failed, self._in_passing[way]))
        return max(scores)

    def excess(self, key: Key, way: Way) -> float:
        """The share of the failing runs that take a branch, less that of the passing ones, if any pass."""
        runs = self.failing[key]
        failing = sum(way in each.trace.ways for each in runs) / len(runs)
        return failing - self._in_passing[way] / len(self.passing) if self.passing else 0.0

    def _similarity(self, key: Key, failed: int, passed: int) -> float:
        failing, passing = failed / len(self.failing[key]), passed / max(1, len(self.passing))
        return failing / math.sqrt(failing + passing) if failed else 0.0


def as_number(value: object) -> int | None:
    """A value of a concrete run, if it is a number. An enum's constant counts as its ordinal."""
    if isinstance(value, Object) and isinstance(value.sort, ClassSort) and value.sort.is_enum:
        value = value[0]
    return value if isinstance(value, int) else None


def _numbers(run: Traced) -> list[int | None]:
    return [as_number(value) for _, value in run.trace.events]
