"""Bounded model checking at one level of bounds."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from locfaults.ir.core import MAX_CELLS, Site
from locfaults.ir.shape import Shape, Valuation
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.source import Span
from locfaults.symbolic.inputs import InputBounds, UnknownInputs
from locfaults.symbolic.machine import Machine

Key = tuple[str, Span]
_EXTRA_CELLS = (2, 8, 128, MAX_CELLS)


class Level(NamedTuple):
    unwind: int
    bits: int | None

    @property
    def inputs(self) -> InputBounds:
        return InputBounds(self.bits, cells=min(self.unwind, 6), depth=max(2, min(self.unwind, 4)))


class Model:
    """All the runs of a task within one level's bounds."""

    def __init__(self, shape: Shape, level: Level, solver: Solver, *, precondition_only: bool = False) -> None:
        self._solver, self._terms = solver, Terms(solver.budget)
        self._inputs = UnknownInputs(shape, self._terms, level.inputs)
        self._machine = Machine(shape.task, self._terms, self._inputs, level.unwind)
        self._machine.run(precondition_only=precondition_only)
        self._needs_long_arrays = False

    def counterexamples(self, known: Collection[Key]) -> Iterator[tuple[Site, Valuation]]:
        """An input for each failure that is not in `known`, which may grow meanwhile."""
        remaining = [(site, each) for site, each in self._machine.stops if site.action == "fail" and each.hi]
        while remaining := [(site, each) for site, each in remaining if site.key not in known]:
            if not self._solve_short(self._terms.any_of([each for _, each in remaining])):
                return
            found = next(site for site, each in remaining if self._solver.value(each))
            yield found, self._valuation()
            remaining = [(site, each) for site, each in remaining if site.key != found.key]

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
        for bound in dict.fromkeys(bound for bound, _ in self._machine.cuts if bound not in reached):
            if self._solver.solve([self._terms.any_of([each for name, each in self._machine.cuts if name == bound])]):
                reached.add(bound)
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
