"""Bounded model checking at one level of bounds."""

from __future__ import annotations

import copy
from collections.abc import Collection, Iterator
from typing import Any

from locfaults.ir.core import MAX_CELLS, Site
from locfaults.ir.shape import Shape, Valuation
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.search.schedule import Level
from locfaults.source import Span
from locfaults.symbolic.inputs import UnknownInputs
from locfaults.symbolic.machine import Machine

Key = tuple[str, Span]
_TOGETHER = 0.5
"""The share of the work in which all failures are asked for at once."""
_LONGEST_QUESTION = 1_000_000
_BOUND_QUESTION = 40_000
_FIRST_TURN = 10_000
_EXTRA_CELLS = (2, 8, 128, MAX_CELLS)


class Model:
    """All the runs of a task within one level's bounds."""

    def __init__(self, shape: Shape, level: Level, solver: Solver, *, precondition_only: bool = False) -> None:
        self._solver, self._terms = solver, Terms(solver.budget)
        self._shortened = _short_lengths(shape, level) if level.short_arrays else {}
        shape = copy.copy(shape)
        shape.ranges = shape.ranges | self._shortened
        self._inputs = UnknownInputs(shape, self._terms, level.inputs)
        self._machine = Machine(shape.task, self._terms, self._inputs, level.unwind)
        self._machine.run(precondition_only=precondition_only)
        self._needs_long_arrays = False

    def counterexamples(self, known: Collection[Key]) -> Iterator[tuple[Site, Valuation]]:
        """An input for each failure that is not in `known`, which may grow meanwhile."""
        budget = self._solver.budget
        remaining = [(site, each) for site, each in self._machine.stops if site.action == "fail" and each.hi]
        while remaining := [(site, each) for site, each in remaining if site.key not in known]:
            is_found = None
            with budget.allowance(
                min(budget.left * _TOGETHER, _LONGEST_QUESTION) if len(remaining) > 1 else budget.left
            ):
                is_found = self._solve_short(self._terms.any_of([each for _, each in remaining]))
            if is_found is None:
                is_found = self._solve_one_by_one(remaining)
            if not is_found:
                return
            found = next(site for site, each in remaining if self._solver.value(each))
            yield found, self._valuation()
            remaining = [(site, each) for site, each in remaining if site.key != found.key]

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

    def passing(self) -> Valuation | None:
        return self._valuation() if self._solve_short(self._machine.alive) else None

    def ill_defined(self, span: Span) -> Valuation | None:
        """An input on which this clause of the precondition is ill-defined."""
        stops = [each for site, each in self._machine.stops if site.kind == "undefined-contract" and site.span == span]
        return self._valuation() if self._solve_short(self._terms.any_of(stops)) else None

    def can_complete(self) -> bool:
        return self._solver.solve([self._machine.alive])

    def can_be_admitted(self) -> bool:
        return self._solver.solve([self._machine.admitted])

    def bounds_reached(self) -> set[str]:
        """The bounds that left some run out."""
        reached = self._inputs.cut | ({"arrays"} if self._needs_long_arrays else set())
        if not self._shortened.keys().isdisjoint(self._inputs.unknowns):
            reached.add("length")
        for bound in dict.fromkeys([bound for bound, _ in self._machine.cuts if bound not in reached]):
            reached.add(bound)  # Unless it is shown not to be, and soon.
            with self._solver.budget.allowance(_BOUND_QUESTION):
                if not self._solver.solve([self._terms.any_of([c for name, c in self._machine.cuts if name == bound])]):
                    reached.remove(bound)
        return reached

    def _solve_short(self, goal: Term) -> bool:
        """Solve with arrays as short as may be. One that is too long to replay counts as a bound."""
        terms, solver, lengths = self._terms, self._solver, self._inputs.lengths
        if not solver.solve([goal]):
            return False
        if all(solver.value(each) <= each.lo + _EXTRA_CELLS[0] for each in lengths if each.lo <= MAX_CELLS):
            is_short = all(each.lo <= MAX_CELLS for each in lengths)
        else:
            is_short = any(
                solver.solve(
                    [goal, *(terms.le(each, terms.const(min(each.lo + extra, MAX_CELLS))) for each in lengths)]
                )
                for extra in _EXTRA_CELLS
            )
        self._needs_long_arrays |= not is_short
        return is_short

    def _valuation(self) -> Valuation:
        value = self._solver.value
        values: dict[str, Any] = self._inputs.valuation(value)
        for name, choices in self._machine.choices.items():
            made = [chosen for is_first, _, chosen in choices if value(is_first)]
            values.update({f"?{name}#{number}": value(chosen) for number, chosen in enumerate(made, 1)})
        return values


def _short_lengths(shape: Shape, level: Level) -> dict[str, tuple[int, int]]:
    lengths = {f"{node.name}.length": shape.lengths(node) for node in shape.nodes if node.holds_scalars}
    extra = level.extra_cells
    return {path: (low, low + extra) for path, (low, high) in lengths.items() if high > low + extra}
