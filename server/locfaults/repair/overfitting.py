"""Signs that a patch overfits: it meets the contract without mending anything, as a weak contract allows."""

from __future__ import annotations

from collections.abc import Collection, Set

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.ir.graph import Branch
from locfaults.ir.sites import FailureKind
from locfaults.java.semantic.typed import Root
from locfaults.localize.evidence import Evidence, Way, as_number
from locfaults.repair.trials import Trial
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.search.findings import Findings
from locfaults.search.schedule import Level
from locfaults.symbolic import machine as symbolic
from locfaults.symbolic.memory import State
from locfaults.symbolic.unknown import UnknownInputs

_ABOUT_RESULTS = {
    FailureKind.POSTCONDITION,
    FailureKind.INVARIANT,
    FailureKind.CONSTRAINT,
    FailureKind.EXCEPTION,
    FailureKind.FRAME,
    FailureKind.LOOP_INVARIANT,
    FailureKind.ASSERTION,
}
_MAY_CHANGE = 0.3
"""The share of passing runs that a patch may change if none of its failures is about results.

It is not 0, since a loop that runs past an array often gives wrong results too, which a weak contract lets pass.
"""
_VARIOUS_RESULTS = 4
_LEVEL = Level(4)
_ALLOWANCE = 60_000


def evades_check(kinds: Set[FailureKind], changed: float) -> bool:
    """Whether a patch for these kinds of failure changes too large a share of the passing runs' results.

    Where nothing says that the results were wrong, changing them only gets around the check.
    """
    return is_only_overflow(kinds) or (changed >= _MAY_CHANGE and kinds.isdisjoint(_ABOUT_RESULTS))


def is_broken_null_guard(evidence: Evidence, root: Root) -> bool:
    """Whether a condition dereferences null and always has one outcome otherwise, as `s != null || s.isEmpty()` does.

    The passing runs then say nothing of what was meant, so a patch may change their results.
    """
    fails_here = (
        key.kind is FailureKind.NULL_DEREFERENCE and runs[0].failed_at == root.point
        for key, runs in evidence.failing.items()
    )
    return any(fails_here) and sum((root.point, each) in evidence.ways for each in (False, True)) == 1


def is_only_overflow(kinds: Set[FailureKind]) -> bool:
    """A patch for that may change no result at all."""
    return kinds == {FailureKind.OVERFLOW}


def flattens_results(trial: Trial, choice: int) -> bool:
    """Whether the passing runs, which returned various numbers, all return the same one after the edit."""
    by_result = {as_number(run.outcome.result): run for run in trial.known.passing}
    by_result.pop(None, None)
    if len(by_result) < _VARIOUS_RESULTS:
        return False
    results = (as_number(trial.outcome(run, choice).result) for run in by_result.values())
    first = next(results)
    return all(each == first for each in results)


def dead_branches(edited: Findings, ways: Collection[Way], budget: Budget) -> set[Way]:
    """Those of the ways that no run of the edited method is found to take, by tests or by the solver."""
    machine, missing = Machine(edited.domain.task, budget, traced=True), set(ways)
    with budget.allowance(_ALLOWANCE):
        for run in edited.runs:
            if not missing:
                break
            trace = machine.run(build_state(edited.domain, run.input), fuel=2 * run.outcome.fuel).trace
            missing -= trace.ways if trace else set()
    if missing:
        with budget.allowance(_ALLOWANCE), Solver(budget) as solver:
            watcher = _BranchWatcher(edited.domain, Terms(budget), missing)
            watcher.run()
            is_valid = watcher.unknowns.is_valid()
            for way, conditions in watcher.taken.items():
                if solver.solve([is_valid, watcher.terms.any_of(conditions)]):
                    missing.remove(way)
    return missing


class _BranchWatcher(symbolic.Machine):
    def __init__(self, domain: Domain, terms: Terms, ways: Collection[Way]) -> None:
        self.unknowns = UnknownInputs(domain, terms, _LEVEL.inputs)
        super().__init__(domain.task, terms, self.unknowns, _LEVEL.unwind)
        self._ways = ways
        self.taken: dict[Way, list[Term]] = {}
        """The conditions under which a run takes each of the ways."""

    def decided(self, branch: Branch, condition: Term, state: State, frame: symbolic.Frame) -> Term:
        for outcome, term in ((True, condition), (False, self.terms.not_(condition))):
            if branch.point and (branch.point, outcome) in self._ways and not self.blame:
                reached = self.terms.all_of([self.alive, self.here(state), term])
                self.taken.setdefault((branch.point, outcome), []).append(reached)
        return condition
