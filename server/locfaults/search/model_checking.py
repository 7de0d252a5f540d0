"""Bounded model checking at one level of bounds."""

from __future__ import annotations

import gc
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.inputs.domain import Domain, most_cells
from locfaults.inputs.schema import ArrayShape, Number
from locfaults.inputs.values import CELLS, Input, Path
from locfaults.ir.bounds import MAX_CELLS, MOST_SOUGHT_CELLS, Bound, BoundKind
from locfaults.ir.sites import FailureKind, Key, Site, Status
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.search.schedule import Level
from locfaults.source import Span
from locfaults.symbolic import natives
from locfaults.symbolic.machine import Machine
from locfaults.symbolic.objects import NO_CYCLES
from locfaults.symbolic.readout import read_input
from locfaults.symbolic.unknown import UnknownInputs

_TOGETHER = 0.5
"""The share of the work in which all failures are asked for at once."""
_LONGEST_QUESTION = 1_000_000
_BOUND_QUESTION = 40_000
_GUESS = 25_000
_FIRST_TURN = 10_000
_EXTRA_CELLS = (2, 8, 128, MAX_CELLS)


class Prover(NamedTuple):
    terms: Terms
    solver: Solver


@contextmanager
def prover(budget: Budget) -> Iterator[Prover]:
    """For the life of one model. The garbage collector waits, since it would scan the terms again and again."""
    terms, was_enabled = Terms(budget), gc.isenabled()
    gc.disable()
    try:
        with Solver(budget) as solver:
            yield Prover(terms, solver)
    finally:
        terms.release()
        if was_enabled:
            gc.enable()


class Model:
    """All the runs of a task within one level's bounds."""

    def __init__(
        self,
        domain: Domain,
        level: Level,
        prover: Prover,
        *,
        precondition_only: bool = False,
        guesses_quantifiers: bool = False,
    ) -> None:
        self._terms, self._solver = prover
        self._inputs = UnknownInputs(domain, self._terms, level.inputs)
        self._machine = Machine(domain.task, self._terms, self._inputs, level.unwind)
        self._machine.values, self._machine.guesses_quantifiers = level.values or level.unwind, guesses_quantifiers
        self._machine.run(precondition_only=precondition_only)
        self._is_valid, self._restrictions = self._inputs.is_valid(), self._inputs.restrictions()
        self._failing = [(site, each) for site, each in self._machine.stops if site.status is Status.FAIL and each.hi]
        self._left_out: set[Bound] = set()

    def counterexamples(self, known: Collection[Key], excused: Collection[Key]) -> Iterator[tuple[Site, Input]]:
        """An input for each failure that is not in `known`. Both arguments may grow meanwhile.

        `excused` has the endless loops that were only a walk round a cyclic input. They are asked about last.
        """
        budget, remaining = self._solver.budget, self._failing
        while remaining := [(site, each) for site, each in remaining if not (site.key in known or site.key in excused)]:
            is_found = None
            with budget.allowance(
                min(budget.left * _TOGETHER, _LONGEST_QUESTION) if len(remaining) > 1 else budget.left
            ):
                is_found = self._solve_short(self._terms.any_of([each for _, each in remaining]))
            if is_found is None:
                is_found = self._solve_one_by_one(remaining)
            if not is_found:
                break
            found = next(site for site, each in remaining if self._solver.value(each))
            yield found, self._input()
            remaining = [(site, each) for site, each in remaining if site.key != found.key]
        if loops := [(site, each) for site, each in self._failing if site.key in excused and site.key not in known]:
            yield from self._endless_without_cycles(loops)

    def _endless_without_cycles(self, loops: list[tuple[Site, Term]]) -> Iterator[tuple[Site, Input]]:
        """The proof that there is no such run can be hard. Without it, they count as runs with too many iterations."""
        terms, is_found = self._terms, None
        self._left_out.add(NO_CYCLES)
        with self._solver.budget.allowance(_BOUND_QUESTION):
            is_endless = terms.any_of([each for _, each in loops])
            is_found = self._solve_short(terms.and_(is_endless, self._inputs.graph.has_no_cycle()))
        if is_found is None:
            self._left_out.add(Bound(BoundKind.ITERATIONS, self._machine.unwind))
        elif is_found:
            yield next(site for site, each in loops if self._solver.value(each)), self._input()

    def _solve_one_by_one(self, remaining: list[tuple[Site, Term]]) -> bool:
        """In turns, so that a proof that is hard does not hide a failure that is easy. What is proved is removed."""
        turn = _FIRST_TURN
        while remaining:
            for stop in list(remaining):
                is_found = None
                with self._solver.budget.allowance(turn):
                    is_found = self._solve_short(stop[1])
                if is_found:
                    return True
                if is_found is not None:
                    remaining.remove(stop)
            turn *= 3
        return False

    def guesses(self, known: Collection[Key]) -> Iterator[Input]:
        """For each failure past a `Native` or a long quantifier: an input that has it if the guess at that is right."""
        stops: dict[Key, list[Term]] = {}
        for site, condition in self._machine.guessed_stops:
            if site.status is Status.FAIL:
                stops.setdefault(site.key, []).append(condition)
        for key, conditions in stops.items():
            found: list[Input] = []
            with self._solver.budget.allowance(_GUESS):
                found += self._corrected(self._terms.any_of(conditions)) if key not in known else ()
            yield from found[-1:]

    def _corrected(self, goal: Term) -> Iterator[Input]:
        """Ever better inputs: one guess after another is held to what its function gives on the last of them."""
        terms, guesses = self._terms, iter(self._machine.guesses)
        while self._solve_short(goal):
            yield self._input()
            guess = next(guesses, None)
            computed = guess and natives.compute(guess.native, self._machine.memory, guess.state, self._solver.value)
            if not (guess and computed and isinstance(computed.result, int)):
                return
            goal = terms.all_of([goal, computed.condition, terms.eq(guess.result, terms.const(computed.result))])

    def passing(self) -> Input | None:
        return self._input() if self._solve_short(self._machine.alive) else None

    def admitted(self) -> Iterator[Input]:
        """Inputs that meet the precondition. Each differs from all before it in some number that this reads."""
        terms, solver, goal = self._terms, self._solver, self._machine.admitted
        while self._solve_short(goal):
            found = self._input()
            read = [each for path, each in self._inputs.unknowns.items() if _has_place(found, path)]
            is_same = terms.all_of([terms.eq(each, terms.const(solver.value(each))) for each in read])
            goal = terms.and_(goal, terms.not_(is_same))
            yield found

    def unsettled(self) -> Input | None:
        """An input on which a quantifier without bounds is not decided by the values that this level tries."""
        return self._input() if self._solve_short(self._terms.any_of(self._machine.unsettled)) else None

    def ill_defined(self, span: Span) -> Input | None:
        """An input on which this clause of the precondition is ill-defined."""
        kind = FailureKind.UNDEFINED_CONTRACT
        stops = [each for site, each in self._machine.stops if site.kind is kind and site.span == span]
        return self._input() if self._solve_short(self._terms.any_of(stops)) else None

    def can_complete(self) -> bool:
        return self._solver.solve([self._machine.alive, self._machine.is_exact, self._is_valid])

    def can_be_admitted(self) -> bool:
        return self._solver.solve([self._machine.admitted, self._is_valid])

    def bounds_reached(self) -> set[Bound]:
        """The bounds that left some run out."""
        terms, reached = self._terms, {*self._inputs.left_out(), *self._left_out}
        cuts: dict[Bound, list[Term]] = {}
        for bound, condition in self._machine.cuts:
            cuts.setdefault(bound, []).append(condition)
        for bound, restriction in self._restrictions.items():
            if not restriction.lo:
                # It leaves nothing out unless it hides a failure.
                fails = terms.any_of([each for _, each in self._failing])
                cuts.setdefault(bound, []).append(terms.and_(fails, terms.not_(restriction)))
        for bound in [each for each in cuts if each not in reached]:
            reached.add(bound)  # Unless it is shown not to be, and soon.
            with self._solver.budget.allowance(_BOUND_QUESTION):
                if not self._solver.solve([terms.any_of(cuts[bound]), self._is_valid]):
                    reached.remove(bound)
        return reached

    def _solve_short(self, goal: Term) -> bool:
        """Solve with arrays as short as may be. One that is too long to replay counts as a bound."""
        terms, solver, lengths = self._terms, self._solver, self._inputs.lengths
        goals = [goal, self._is_valid, *self._restrictions.values()]
        if not solver.solve(goals):
            return False

        def longest(extra: int) -> list[tuple[Term, int]]:
            return [(each, min(each.lo + extra, self._most_cells(each, shape))) for each, shape in lengths]

        if all(solver.value(each) <= most for each, most in longest(_EXTRA_CELLS[0])):
            return True
        may_be_long = any(self._most_cells(each, shape) > MAX_CELLS for each, shape in lengths)
        for extra in _EXTRA_CELLS + (MOST_SOUGHT_CELLS,) * may_be_long:
            if solver.solve([*goals, *(terms.le(each, terms.const(most)) for each, most in longest(extra))]):
                return True
        limits = [(each, shape, self._most_cells(each, shape)) for each, shape in lengths]
        self._left_out |= {_longest_replayed(shape, most) for each, shape, most in limits if each.hi > most}
        return False

    def _most_cells(self, length: Term, shape: ArrayShape) -> int:
        """A length that the precondition demands is never too much."""
        is_sparse = not shape.is_contents and (self._inputs.domain.is_huge or length.lo > most_cells(shape))
        return max(length.lo, MOST_SOUGHT_CELLS) if is_sparse else most_cells(shape)

    def _input(self) -> Input:
        return read_input(self._inputs, self._machine.choices, self._solver.value)


def _has_place(given: Input, path: Path) -> bool:
    return path in given.parts or (*path[:-1], CELLS) in given.parts


def _longest_replayed(shape: ArrayShape, most: int) -> Bound:
    kind = BoundKind.ARRAY_LENGTH if isinstance(shape.element, Number) else BoundKind.OBJECT_CELLS
    return Bound(kind, most)
