"""What a patch takes away from the runs of a method: a branch, the variety of its results, or the force of a clause."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from typing import Any, NamedTuple

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.outcome import Outcome
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.ir.core import Observe, Routine
from locfaults.ir.graph import Branch
from locfaults.ir.sites import FailureKind, Status
from locfaults.java.lower.linker import runs_body
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.localize.evidence import Way, as_number
from locfaults.localize.relaxed import Selectors, WholeMethod
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.search.findings import Findings, Run
from locfaults.search.schedule import Level
from locfaults.source import Span
from locfaults.symbolic import machine as symbolic
from locfaults.symbolic.memory import State
from locfaults.symbolic.unknown import UnknownInputs

_LEVEL = Level(4)
_ALLOWANCE = 60_000
_FIRST_CALLS = 64
_RELAXED_INPUTS = 3
_SHIFTED_RUNS = 12
_ILL_DEFINED = FailureKind.UNDEFINED_CONTRACT
_ENOUGH_CALLS = 8
"""Fewer may all give one result by chance."""


class Uncovered(NamedTuple):
    ways: set[Way]
    reached: set[Span]
    """The points that the tests did reach."""


def dead_branches(edited: Findings, ways: Collection[Way], budget: Budget, more: Iterable[Outcome]) -> Uncovered:
    """Those of the ways that no run of the edited method is found to take. `more` are further runs, with traces."""
    machine, missing, reached = Machine(edited.domain.task, budget, traced=True), set(ways), set[Span]()
    runs = sorted(edited.runs, key=lambda each: each.outcome.is_huge)
    own = (machine.run(build_state(edited.domain, run.input), fuel=2 * run.outcome.fuel) for run in runs)
    for outcomes in (own, more):
        with budget.allowance(_ALLOWANCE):
            for trace in filter(None, (each.trace for each in outcomes)) if missing else ():
                missing -= trace.ways
                reached.update(trace.points)
                if not missing:
                    break
    if missing and not edited.tests:
        with budget.allowance(_ALLOWANCE), Solver(budget) as solver:
            watcher = _BranchWatcher(edited.domain, Terms(budget), missing)
            watcher.run()
            is_valid = watcher.unknowns.is_valid()
            for way, conditions in watcher.taken.items():
                if solver.solve([is_valid, watcher.terms.any_of(conditions)]):
                    missing.remove(way)
    return Uncovered(missing, reached)


def has_one_value(part: Span, watched: Domain, runs: Iterable[Run], budget: Budget) -> bool:
    """Whether a part of an expression that the task watches has the same value in all these runs."""
    machine, values = Machine(watched.task, budget, traced=True), set[object]()
    with budget.allowance(_ALLOWANCE):
        for run in runs:
            trace = machine.run(build_state(watched, run.input), fuel=2 * run.outcome.fuel).trace
            events = trace.events if trace else ()
            values.update(value for what, value in events if isinstance(what, Observe) and what.span == part)
            if len(values) > 1:
                return False
        return True
    return False


def makes_result_constant(method: MethodSymbol, original: Findings, edited: Findings, budget: Budget) -> bool:
    """Whether a method that returned various numbers or truth values in the passing runs returns only one.

    If only a loop that never ends was found, nothing speaks against a helper's results. Its first calls in the shortest
    runs then decide, since a patch could put the other result, and with it the failure, beyond every bound.
    """
    is_helper = runs_body(original.task, original.task.body) is not method
    most = _FIRST_CALLS if is_helper and all(key.kind is FailureKind.TERMINATION for key in original.failures) else None
    with budget.allowance(_ALLOWANCE):
        after = _results(method, edited.domain, edited.runs, budget)[:most]
        passing = (run for run in original.runs if not run.outcome.key)
        is_constant = len(after) >= _ENOUGH_CALLS and len(set(after)) == 1
        return is_constant and len(set(_results(method, original.domain, passing, budget)[:most])) > 1
    return False


def is_vacuous(clause: Span, original: Findings, edited: Findings, budget: Budget) -> bool:
    """Whether the code could give any values at all, on a few known inputs, and an edited clause would still hold."""
    passing = sorted(edited.runs, key=lambda run: -run.outcome.fuel)[len(edited.runs) // 2 :]
    with budget.allowance(_ALLOWANCE):
        for run in (*original.failures.values(), *passing[:_RELAXED_INPUTS]):
            terms = Terms(budget)
            machine = WholeMethod(edited.domain, build_state(edited.domain, run.input).input, Selectors(terms))
            machine.run()
            breaks = [each for site, each in machine.stops if site.span == clause and site.kind is not _ILL_DEFINED]
            with Solver(budget) as solver:
                if solver.solve([terms.any_of(breaks)]):
                    return False
        return True
    return False


def has_loose_results(original: Findings, budget: Budget) -> bool:
    """Whether, in each of a few passing runs, the contract allows a neighbor of the integer that was returned."""
    domain, passing = original.domain, [run for run in original.runs if not run.outcome.key]
    machines = [_ResultShifter(domain, budget, each) for each in (1, -1)]
    return bool(passing) and all(
        any(each.run(build_state(domain, run.input)).status is Status.PASS for each in machines)
        for run in passing[:: 1 + len(passing) // _SHIFTED_RUNS]
    )


def _results(method: MethodSymbol, domain: Domain, runs: Iterable[Run], budget: Budget) -> list[int | None]:
    """Of its calls, from the shortest run on, until two differ."""
    machine = _ResultWatcher(domain, budget, method)
    for run in sorted(runs, key=lambda each: each.outcome.fuel):
        machine.run(build_state(domain, run.input), fuel=2 * run.outcome.fuel)
        if len(set(machine.results)) > 1:
            break
    return machine.results


class _ResultWatcher(Machine):
    def __init__(self, domain: Domain, budget: Budget, method: MethodSymbol) -> None:
        super().__init__(domain.task, budget)
        self._method = method
        self.results: list[int | None] = []

    def wrapped(self, routine: Routine, run: Callable[..., Any]) -> Callable[..., Any]:
        def watched(*arguments: Any) -> Any:
            self.results.append(as_number(result := run(*arguments)))
            return result

        return watched if runs_body(self.task, routine) is self._method else run


class _ResultShifter(Machine):
    def __init__(self, domain: Domain, budget: Budget, distance: int) -> None:
        super().__init__(domain.task, budget)
        self._distance = distance

    def wrapped(self, routine: Routine, run: Callable[..., Any]) -> Callable[..., Any]:
        return (lambda *arguments: run(*arguments) + self._distance) if routine == self.task.body else run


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
