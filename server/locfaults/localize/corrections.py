"""Correction sets for one failure: of its paths, as published, and of the whole method, on several inputs."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.concrete.outcome import Decision
from locfaults.ir.core import Assign, ChoiceKind
from locfaults.ir.sites import Key
from locfaults.localize.deviations import Deviated, correcting_deviations
from locfaults.localize.evidence import Evidence, Traced, as_number
from locfaults.localize.forcing import Forcing
from locfaults.localize.relaxed import AlongPath, Selectors, WholeMethod, nearest
from locfaults.options import Options
from locfaults.sat.mcs import correction_sets, minimal_core
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.source import Span

# Allowances, in units of work
_DEVIATING = 60_000
_PATH = 80_000
_ALL_PATHS = 200_000
_WHOLE_METHOD = 60_000
_FORCING = 80_000
_WANTED = 15_000


@dataclass
class PathResult:
    deviated: Deviated
    sets: list[tuple[Span, ...]] = field(default_factory=list)


class Wanted(NamedTuple):
    """A value that a statement computed, and one with which the run would have passed. See `numbers_of`."""

    assignment: Assign
    computed: int
    wanted: int


class _System(NamedTuple):
    machine: WholeMethod
    goal: Term


class Corrections:
    def __init__(self, evidence: Evidence, key: Key, options: Options, budget: Budget) -> None:
        self._evidence, self.key, self._options, self._budget = evidence, key, options, budget
        self.run = evidence.failing[key][0]
        self.paths = [PathResult(Deviated((), self.run))]
        self.is_complete = False
        """Whether `paths` is the whole of the published algorithm's answer."""
        self.has_sought_paths = False
        """Whether the search for `paths` came to its own end, and not to that of the time."""
        self.chain: list[Span] = []
        """A minimal set of statements that forces the failure."""
        self.singles: list[set[Span]] = []
        """The correction sets of size one, for each input that could be analyzed: the points that, relaxed alone,
        let the whole method pass."""
        self.is_conclusive = False
        """Whether the solver followed every relaxed run of some input to its end, so that no other point mends it."""
        self.forcing = Forcing()
        self._selectors = Selectors(Terms(budget))
        self._solver = Solver(budget)
        self._along: dict[tuple[Decision, ...], AlongPath] = {}
        self._whole: _System | None = None
        self._wanted: dict[Span, Wanted | None] = {}

    def close(self) -> None:
        """Free the solver and the terms, which are most of a check's memory. `wanted` makes them anew if it must."""
        self._solver.close()
        self._selectors.terms.release()
        self._selectors, self._whole = Selectors(Terms(self._budget)), None
        self._along.clear()

    def find_paths(self) -> None:
        budget, effort = self._budget, self._options.effort
        has_all_deviations, solved = False, 0
        with budget.allowance(_DEVIATING * effort):
            for deviated in correcting_deviations(self._evidence, self.run, self._options.deviations):
                self.paths.append(PathResult(deviated))
            has_all_deviations = True
        with budget.allowance(_ALL_PATHS * effort):
            for path in self.paths:
                with budget.allowance(_PATH * effort):
                    if (goals := self._goals(path.deviated)) is not None:
                        self._solve_path(path, goals)
                        solved += 1
        self._along.clear()
        self.is_complete = has_all_deviations and solved == len(self.paths)
        self.has_sought_paths = True

    def _goals(self, deviated: Deviated) -> list[Term] | None:
        """Sets of deviations that differ only in their last share one run. `None` if that run was cut short."""
        decisions, before = deviated.run.trace.decisions, deviated.forced[:-1]
        if not deviated.forced:
            return self._start(before, decisions).goals_of_failure(self.key)
        if before not in self._along:
            siblings = (each.deviated for each in self.paths if each.deviated.forced[:-1] == before)
            latest = max(siblings, key=lambda each: each.last)
            self._start(before, latest.run.trace.decisions[: latest.last]).run()
        goal = self._along[before].goal_of_deviation(deviated.last, decisions[deviated.last][1])
        return [goal] if goal else None

    def _start(self, forced: tuple[Decision, ...], decisions: Sequence[tuple[Decision, bool]]) -> AlongPath:
        self._along[forced] = AlongPath(self._evidence.domain, self.run.input, self._selectors, decisions)
        return self._along[forced]

    def _solve_path(self, path: PathResult, goals: list[Term]) -> None:
        points, selectors = list(self._selectors.of), list(self._selectors.of.values())
        for goal in dict.fromkeys(goals):
            for indexes in correction_sets(self._solver, goal, selectors, self._options.mcs_size):
                path.sets.append(tuple(points[each] for each in indexes))
            if path.sets:
                if not path.deviated.forced:
                    self.chain = [points[each] for each in minimal_core(self._solver, goal, selectors) or ()]
                return

    @cached_property
    def sizes(self) -> dict[Span, int]:
        """For each point of `paths`, once they are found: how many changes its smallest explanation takes."""
        sizes: dict[Span, int] = {}
        for path in self.paths:
            forced = list(dict.fromkeys(each.point for each in path.deviated.forced))
            named = [(point, len(forced)) for point in forced]
            named += [(point, len(each) + max(0, len(forced) - 1)) for each in path.sets for point in each]
            for point, size in named:
                sizes[point] = min(size, sizes.get(point, size))
        return sizes

    def find_singles(self, inputs: int) -> None:
        """`singles` catch a fault that also changes a branch, and a condition that is wrong on many iterations."""
        for count, run in enumerate(self._evidence.on_different_paths(self.key, inputs)):
            with self._budget.allowance(_WHOLE_METHOD * self._options.effort):
                self.singles.append(self._singles(run))
            if len(self.singles) == count:
                return  # It was too much work, and the other inputs would be too.

    def _singles(self, run: Traced) -> set[Span]:
        is_reported = run is self.run
        selectors = self._selectors if is_reported else Selectors(Terms(self._budget))
        machine, goal = self._system(run, selectors)
        points = [each for each in selectors.of if each in run.trace.points]
        with nullcontext(self._solver) if is_reported else Solver(self._budget) as solver:
            found = correction_sets(solver, goal, [selectors.of[each] for each in points], 1)
            singles = {points[index] for [index] in found}
        self.is_conclusive |= not machine.cuts
        if is_reported:
            self._whole = _System(machine, goal)
        else:
            selectors.terms.release()
        return singles

    def _system(self, run: Traced, selectors: Selectors) -> _System:
        machine = WholeMethod(self._evidence.domain, run.input, selectors)
        machine.run()
        kept = [selectors.terms.not_(each) for point, each in selectors.of.items() if point not in run.trace.points]
        return _System(machine, selectors.terms.all_of([machine.alive, *kept]))

    def force_conditions(self) -> None:
        with self._budget.allowance(_FORCING * self._options.effort):
            for run in self._evidence.sample(self.key):
                self.forcing.add(run, self._evidence.rerun)

    def wanted(self, point: Span) -> Wanted | None:
        """For a statement that runs once: the nearest value that it could give instead."""
        if point not in self._wanted:
            self._wanted[point] = None
            if self._whole is None and self.singles and point in self.singles[0]:
                # `close` has freed the terms that were shared with the paths, so this needs a larger allowance.
                with self._budget.allowance(_WHOLE_METHOD * self._options.effort + _PATH):
                    self._whole = self._system(self.run, self._selectors)
                    self._solver.solve([self._whole.goal])
            with self._budget.allowance(_WANTED):
                self._wanted[point] = self._find_wanted(point)
        return self._wanted[point]

    def known_wanted(self, point: Span) -> Wanted | None:
        """What `wanted` has found, to tell the user.

        `None` if the input has the witness of a quantifier, since the value would work for that witness only.
        """
        has_witness = any(each.choice.kind is ChoiceKind.WITNESS for each in self.run.input.choices)
        return None if has_witness else self._wanted.get(point)

    def _find_wanted(self, point: Span) -> Wanted | None:
        terms, solver = self._selectors.terms, self._solver
        if self._whole is None or point not in self.singles[0]:
            return None
        machine, goal = self._whole
        given = machine.given.get(point, [])
        computed = {what: as_number(value) for what, value in self.run.trace.events if isinstance(what, Assign)}
        kept = [goal, *(terms.not_(each) for other, each in self._selectors.of.items() if other != point)]
        named = [each for each in given if each[0].label]
        if len(named) > 1 or not (named or len(dict(given)) == len(given)):
            return None
        # A statement that assigns nothing may pass a wrong argument, most often its last.
        for assignment, term in named or given[::-1]:
            if (old := computed.get(assignment)) is None:
                continue
            others = [] if named else [(each, computed.get(what)) for what, each in given if what is not assignment]
            same = [terms.eq(each, terms.const(value)) for each, value in others if value is not None]
            if (new := nearest(machine, solver, [*kept, *same], term, assignment.target.sort, old)) is not None:
                return Wanted(assignment, old, new)
        return None
