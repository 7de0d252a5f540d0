"""Ways in which an edit can pass without mending anything: the method no longer ends, or no longer takes a branch."""

from __future__ import annotations

from collections.abc import Collection

from locfaults.budget import Budget
from locfaults.ir.graph import Branch
from locfaults.ir.shape import Shape, Valuation
from locfaults.run.inputs import build_state
from locfaults.run.machine import Machine
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.search.schedule import Level
from locfaults.search.search import REPLAY_FUEL, Findings
from locfaults.source import Span
from locfaults.symbolic import machine as symbolic
from locfaults.symbolic.inputs import UnknownInputs
from locfaults.symbolic.memory import State

Way = tuple[Span, bool]
"""A condition and one of its outcomes."""
_SMALL = 16
_LEVEL = Level(4)
_ALLOWANCE = 60_000


def runs_away(original: Findings, edited: Findings, budget: Budget) -> bool:
    """Whether a small input on which the method used to end now runs past every bound."""
    ended = [run.values for run in original.runs]
    small = next((each for each in edited.cut if _is_small(each) and each in ended), None)
    if small is None:
        return False
    return Machine(edited.shape.task, budget).run(build_state(edited.shape, small), fuel=REPLAY_FUEL).status == "cut"


def _is_small(values: Valuation) -> bool:
    numbers = (each for value in values.values() for each in (value if isinstance(value, tuple) else [value]))
    return all(abs(each) <= _SMALL for each in numbers if isinstance(each, int))


def untaken(edited: Findings, ways: Collection[Way], budget: Budget) -> set[Way]:
    """Those of the ways that no run is found to take, by tests or by the solver."""
    machine, missing = Machine(edited.shape.task, budget, traced=True), set(ways)
    with budget.allowance(_ALLOWANCE):
        for run in edited.runs:
            if not missing:
                break
            trace = machine.run(build_state(edited.shape, run.values), fuel=2 * run.outcome.fuel).trace
            missing -= trace.ways if trace else set()
    if missing:
        with budget.allowance(_ALLOWANCE), Solver(budget) as solver:
            watcher = _Watcher(edited.shape, Terms(budget), missing)
            watcher.run()
            for way, conditions in watcher.taken.items():
                if solver.solve([watcher.terms.any_of(conditions)]):
                    missing.remove(way)
    return missing


class _Watcher(symbolic.Machine):
    def __init__(self, shape: Shape, terms: Terms, ways: Collection[Way]) -> None:
        super().__init__(shape.task, terms, UnknownInputs(shape, terms, _LEVEL.inputs), _LEVEL.unwind)
        self._ways = ways
        self.taken: dict[Way, list[Term]] = {}

    def decided(self, branch: Branch, condition: Term, state: State, frame: symbolic.Frame) -> Term:
        for outcome, term in ((True, condition), (False, self.terms.not_(condition))):
            if branch.point and (branch.point, outcome) in self._ways and not self.blame:
                reached = self.terms.all_of([self.alive, self.here(state), term])
                self.taken.setdefault((branch.point, outcome), []).append(reached)
        return condition
