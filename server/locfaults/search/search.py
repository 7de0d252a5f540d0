"""The search for counterexamples: quick tests, then model checking at deeper and deeper bounds.

Every step has a fixed allowance of work, so the same method always gets the same answer.
"""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from locfaults.budget import Budget, OutOfTime
from locfaults.ir.core import Choose, Site
from locfaults.ir.shape import Shape, Valuation
from locfaults.ir.task import Task
from locfaults.options import Options
from locfaults.run.inputs import build_state
from locfaults.run.machine import FUEL, Machine
from locfaults.run.outcome import Outcome
from locfaults.sat.solver import Solver
from locfaults.search import ranges
from locfaults.search.model_checking import Key, Model
from locfaults.search.samples import Sampler
from locfaults.search.schedule import Level, Schedule
from locfaults.search.shrink import Shrinker
from locfaults.source import Span

REPLAY_FUEL = 50 * FUEL
_TESTS = 48
_ALL_INPUTS = 512
# Allowances, in units of work
_TESTING = 40_000
_SHRINKING = 30_000
_TESTING_ALL = 400_000
_WARNINGS = 30_000


class Run(NamedTuple):
    values: Valuation
    outcome: Outcome


class _Refuted(Exception):
    def __init__(self, run: Run) -> None:
        self.run = run


@dataclass
class Findings:
    shape: Shape
    failures: dict[Key, Run] = field(default_factory=dict)
    """A replayed run for each failure."""
    runs: list[Run] = field(default_factory=list)
    """All the runs that passed or failed."""
    cut: list[Valuation] = field(default_factory=list)
    """The inputs whose runs were too long."""
    level: Level | None = None
    """The last level that was searched to its end."""
    unnarrowed: Level | None = None
    """The last such level on inputs of full width, length and depth."""
    reached: set[str] = field(default_factory=set)
    """The bounds that cut `level` short."""
    is_exhaustive: bool = False
    has_one_input: bool = False
    """Whether the precondition or the user pins all that the method reads, as far as can be told."""
    is_admitted: bool = False
    """Whether some input is known to meet the precondition."""
    completes: bool = False
    """Whether some run is known to pass."""
    timed_out: bool = False
    ill_defined: dict[Span, Run] = field(default_factory=dict)
    """The clauses of the precondition that are ill-defined on some input."""


class Search:
    def __init__(self, task: Task, pins: Valuation, options: Options, budget: Budget) -> None:
        self._options, self._budget = options, budget
        self._machine = Machine(task, budget)
        self.findings = Findings(Shape(task, pins))
        self._unshrunk: list[Key] = []
        self._doubtful: list[Site] = []
        """The clauses of the precondition that may be ill-defined."""
        self._tolerated: Collection[Key] | None = None
        self._seen: set[tuple[tuple[str, object], ...]] = set()
        self._has_tried_all = False

    def run(self) -> Findings:
        """Search until the schedule or the time ends, and shrink what is found."""
        try:
            self._test(())
            self._model_check()
            self._shrink()
            self._explore()
            self._shrink()
            self._find_ill_defined()
        except OutOfTime:
            self.findings.timed_out = True
        return self.findings

    def refute(self, first: Iterable[Valuation], tolerated: Collection[Key] = ()) -> Run | None:
        """The same search, which starts with these inputs and ends at the first failure that is not tolerated."""
        self._tolerated = tolerated
        try:
            self._test(first)
            self._model_check()
        except _Refuted as refuted:
            return refuted.run
        return None

    def _attempt(self, values: Valuation, fuel: int = FUEL) -> Outcome:
        findings = self.findings
        outcome = self._machine.run(build_state(findings.shape, values), fuel=fuel)
        findings.is_admitted |= outcome.admitted
        findings.completes |= outcome.status == "pass"
        if outcome.status == "cut":
            findings.cut.append(values)
        if outcome.status in ("pass", "fail"):
            findings.runs.append(Run(values, outcome))
        if outcome.key and self._tolerated is not None and outcome.key not in self._tolerated:
            raise _Refuted(Run(values, outcome))
        if outcome.key and outcome.key not in findings.failures:
            findings.failures[outcome.key] = Run(values, outcome)
            self._unshrunk.append(outcome.key)
        self._note_ill_defined(values, outcome)
        return outcome

    def _note_ill_defined(self, values: Valuation, outcome: Outcome) -> None:
        if outcome.status == "exclude" and outcome.site and outcome.site.kind == "undefined-contract":
            self.findings.ill_defined.setdefault(outcome.site.span, Run(values, outcome))

    def _test(self, first: Iterable[Valuation]) -> None:
        budget, findings, effort = self._budget, self.findings, self._options.effort
        with budget.allowance(_TESTING * effort):
            for values in first:
                self._attempt(values)
        self._doubtful = ranges.narrow(findings.shape, budget)
        sampler = Sampler(findings.shape)
        every = None if _makes_choices(findings.shape.task) else sampler.all_inputs(_ALL_INPUTS * effort)
        findings.has_one_input = sampler.varies_only_in_length
        if findings.has_one_input:
            # The one run is likely to be traced anyway, and then one compilation serves both.
            self._machine = Machine(findings.shape.task, budget, traced=True)
        if every is not None:
            with budget.allowance(_TESTING_ALL * effort):
                fuel = REPLAY_FUEL * effort if len(every) == 1 else FUEL * effort
                statuses = {self._attempt(values, fuel).status for values in every}
                findings.is_exhaustive = "cut" not in statuses
        self._has_tried_all = findings.is_exhaustive or findings.has_one_input
        if not findings.is_exhaustive:
            with budget.allowance(_TESTING * effort):
                self._sample(sampler.samples(), 1 if self._has_tried_all else _TESTS * effort)

    def _explore(self) -> None:
        """More runs, most of them near the failing ones, as evidence for the ranking and as tests for fixes."""
        findings = self.findings
        if not findings.failures or self._has_tried_all:
            return
        sampler, failing = Sampler(findings.shape, seed=1), list(findings.failures.values())

        def nearby() -> Iterator[Valuation]:
            for run in list(failing):
                yield from sampler.adjacent(run.values)
            for count, sample in enumerate(sampler.samples()):
                yield sample if count % 3 == 2 else sampler.neighbor(failing[count // 2 % len(failing)].values)
                if findings.runs[-1].outcome.key and findings.runs[-1] is not failing[-1]:
                    failing.append(findings.runs[-1])

        with self._budget.allowance(_TESTING * self._options.effort):
            self._sample(nearby(), 2 * _TESTS * self._options.effort)

    def _sample(self, samples: Iterator[Valuation], count: int) -> None:
        """Go on for longer while few inputs meet the precondition, and stop early where all inputs are alike."""
        admitted, seen, known = 0, self._seen, len(self._seen)
        for tried, values in enumerate(itertools.islice(samples, 4 * count)):
            self._budget.spend(15 + 3 * len(values))
            if (signature := tuple(values.items())) not in seen:
                seen.add(signature)
                admitted += self._attempt(values).admitted
            if admitted >= count or len(seen) - known < tried // 4 - 4:
                return

    def _model_check(self) -> None:
        findings, budget = self.findings, self._budget
        schedule = Schedule(self._options, has_arrays=any(each.holds_scalars for each in findings.shape.nodes))
        while (level := schedule.level) and not findings.is_exhaustive:
            has_answer, spent = bool(findings.level and (findings.completes or findings.failures)), budget.spent
            allowance = schedule.allowance(has_answer=has_answer, has_failure=bool(findings.failures))
            with budget.allowance(allowance), Solver(budget) as solver:
                self._search_level(level, solver)
            if findings.level is level:
                schedule.finished(findings.reached, budget.spent - spent if has_answer else 0)
            else:
                schedule.gave_up(has_answer=has_answer, has_failure=bool(findings.failures))

    def _search_level(self, level: Level, solver: Solver) -> None:
        findings = self.findings
        model, unconfirmed = Model(findings.shape, level, solver), set[str]()
        for site, values in model.counterexamples(findings.failures):
            outcome = self._attempt(values, REPLAY_FUEL)
            if site.key not in findings.failures:
                unconfirmed.add(outcome.site.template if outcome.site and outcome.status == "cut" else "replay")
        if not (findings.completes or findings.failures):
            if passing := model.passing():
                self._attempt(passing, REPLAY_FUEL)
            findings.completes |= model.can_complete()
            findings.is_admitted |= findings.completes or model.can_be_admitted()
        findings.reached = model.bounds_reached() | unconfirmed
        findings.level = level
        if findings.reached.isdisjoint(("bits", "length", "cells", "depth")):
            findings.unnarrowed = level
        findings.is_exhaustive = not findings.reached

    def _shrink(self) -> None:
        findings = self.findings
        while self._unshrunk:
            key = self._unshrunk.pop(0)
            findings.failures[key] = self._shrunk(key, findings.failures[key])

    def _shrunk(self, key: Key, run: Run) -> Run:
        shape, fuel = self.findings.shape, max(FUEL, 2 * run.outcome.fuel)
        smallest = run

        def still_fails(values: Valuation) -> bool:
            nonlocal smallest
            self._budget.spend(10 + len(values))
            outcome = self._machine.run(build_state(shape, values), fuel=fuel)
            if outcome.key == key:
                smallest = Run(values, outcome)
            return outcome.key == key

        with self._budget.allowance(_SHRINKING + run.outcome.fuel):
            Shrinker(shape, run.values, still_fails).shrink()
        return smallest

    def _find_ill_defined(self) -> None:
        """The narrowed ranges hide the inputs that are left out, so this asks about a shape without them."""
        findings = self.findings
        if not self._doubtful:
            return
        shape = Shape(findings.shape.task, findings.shape.pins)

        def note(values: Valuation) -> None:
            self._note_ill_defined(values, self._machine.run(build_state(shape, values)))

        with self._budget.allowance(_WARNINGS), Solver(self._budget) as solver:
            for values, _ in findings.runs[:1]:
                # Most often an array is too short.
                note({name: () if name.endswith("[]") else each for name, each in values.items()} | dict(shape.pins))
            if spans := [site.span for site in self._doubtful if site.span not in findings.ill_defined]:
                model = Model(shape, Level(1), solver, precondition_only=True)
                for found in filter(None, map(model.ill_defined, dict.fromkeys(spans))):
                    note(found)


def unpinned(findings: Findings, options: Options, budget: Budget) -> Findings:
    """The failures of given inputs, among the runs of all inputs: a ranking and a fix must not rest on one alone."""
    if not (findings.shape.pins and findings.failures) or findings.timed_out:
        return findings
    shape, machine = Shape(findings.shape.task, {}), Machine(findings.shape.task, budget)
    given = findings.failures
    if any(machine.run(build_state(shape, run.values), fuel=REPLAY_FUEL).key != key for key, run in given.items()):
        return findings  # The given objects lie beyond the shapes that are searched.
    wider = Search(shape.task, {}, options, budget).run()
    if wider.timed_out:
        return findings
    wider.failures = given | {key: run for key, run in wider.failures.items() if key not in given}
    return wider


def _makes_choices(task: Task) -> bool:
    blocks = (block for function in task.functions.values() for block in function.blocks)
    return any(isinstance(each, Choose) for block in blocks for each in block.instructions)
