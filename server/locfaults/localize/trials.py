"""Tries edits on the runs that are known, and then with the full analysis."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.ir.graph import Branch
from locfaults.ir.shape import Shape, Valuation
from locfaults.ir.task import Task
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower.edits import CHOICE, Edit
from locfaults.localize.subject import Subject, Surroundings
from locfaults.run.inputs import build_state
from locfaults.run.machine import Machine
from locfaults.run.outcome import Outcome
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.search.model_checking import Key, Level
from locfaults.search.search import REPLAY_FUEL, Findings, Run, Search
from locfaults.source import Span
from locfaults.symbolic import machine as symbolic
from locfaults.symbolic.inputs import UnknownInputs
from locfaults.symbolic.memory import State

Edits = Mapping[tree.Node, Edit]
_FAILING = 16
_PASSING = 48
_SPARE_FUEL = 6_000
_CUTS = 2
_SMALL = 16
_FEASIBILITY = 60_000


class KnownRuns:
    """The runs of the unedited method. One that rejects an edit moves to the front, to reject the next one sooner."""

    def __init__(self, findings: Findings) -> None:
        self.failing = {key: [run] for key, run in findings.failures.items()}
        self.passing: list[Run] = []
        for run in findings.runs:
            key = run.outcome.key
            if len(group := self.failing[key] if key else self.passing) < (_FAILING if key else _PASSING):
                group.append(run)
        self.passing.sort(key=lambda run: run.outcome.fuel)

    @property
    def all(self) -> list[Run]:
        return [*(run for group in self.failing.values() for run in group), *self.passing]


class Trial:
    """One edited version of a method, or with `Choices` many of them, on its known runs."""

    def __init__(self, around: Surroundings, subject: Subject, edits: Edits, known: KnownRuns, budget: Budget) -> None:
        """Raises `Refusal` if the edit does not compile."""
        task = around.linker.edited(edits).link(subject.method)
        self._shape = Shape(task, subject.findings.shape.pins, subject.findings.shape.ranges)
        self._machine, self._known, self._budget = Machine(task, budget), known, budget

    def outcome(self, run: Run, choice: int = -1) -> Outcome:
        self._budget.spend(5 + len(run.values))
        state = build_state(self._shape, run.values)
        state.statics[CHOICE] = choice
        return self._machine.run(state, fuel=8 * run.outcome.fuel + _SPARE_FUEL)

    def mended(self, choice: int = -1) -> frozenset[Key] | None:
        """The failures whose runs all pass now, or `None` if there is none or a run that passed no longer does."""
        mended = frozenset(key for key, runs in self._known.failing.items() if self._all_pass(runs, choice, key))
        return mended if mended and self.keeps_passing(choice) else None

    def keeps_passing(self, choice: int = -1) -> bool:
        return not self._known.passing or self._all_pass(self._known.passing, choice, None)

    def _all_pass(self, runs: list[Run], choice: int, key: Key | None) -> bool:
        passed = cuts = 0
        for index, run in enumerate(runs):
            outcome = self.outcome(run, choice)
            # A clause that is ill-defined whatever the code does must not hide that the code is mended.
            is_blocked = outcome.key != key and outcome.key in self._known.failing and _is_undefined(outcome.key)
            if outcome.status == "pass" or (key and is_blocked):
                passed += 1
            elif outcome.status == "cut" and (passed or not cuts or not key):
                # A run that ended early by mistake may be a long one once it goes on.
                cuts += 1
                if cuts > _CUTS:
                    break
            elif outcome.admitted or outcome.status != "exclude":
                runs.insert(0, runs.pop(index))
                return False
        return passed > 0 or (key is None and not cuts)

    def changed_results(self, choice: int) -> float:
        """The share of the passing runs that now return something else. A weak contract lets an edit do that."""
        runs = [each for each in self._known.passing if isinstance(each.outcome.result, int)][:_FAILING]
        outcomes = [(self.outcome(run, choice), run.outcome) for run in runs]
        return sum(new.status == "pass" and new.result != old.result for new, old in outcomes) / max(1, len(runs))


def _is_undefined(key: Key | None) -> bool:
    return key is not None and key[0] == "undefined-contract"


class Checked(NamedTuple):
    findings: Findings | None
    """`None` if the edit does not compile."""
    refutation: Run | None
    cost: int

    @property
    def passes(self) -> bool:
        found = self.findings
        if found is None or self.refutation or found.failures:
            return False
        return found.completes and bool(found.level or found.is_exhaustive)


def check(around: Surroundings, subject: Subject, edits: Edits, first: Sequence[Run], budget: Budget) -> Checked:
    """The full analysis of an edited method, with a budget of its own so that it is the one that a user would get."""
    own = Budget(budget.seconds_left, budget.counts)
    try:
        task = around.linker.edited(edits).link(subject.method)
    except Refusal:
        return Checked(None, None, 0)
    search = Search(task, subject.findings.shape.pins, around.options, own)
    refutation = search.refute([run.values for run in first], tolerated=subject.findings.failures)
    return Checked(search.findings, refutation, own.spent)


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


class _BranchWatcher(symbolic.Machine):
    def __init__(self, shape: Shape, terms: Terms, point: Span) -> None:
        super().__init__(shape.task, terms, UnknownInputs(shape, terms, Level(4, None).inputs), 4)
        self._point = point
        self.ways: dict[bool, list[Term]] = {False: [], True: []}

    def decided(self, branch: Branch, condition: Term, state: State, frame: symbolic.Frame) -> Term:
        for way, term in (
            ((True, condition), (False, self.terms.not_(condition))) if branch.point == self._point else ()
        ):
            self.ways[way].append(self.terms.all_of([self.alive, self.here(state), term]))
        return condition


def ways_taken(findings: Findings, point: Span, budget: Budget) -> set[bool]:
    """The outcomes that a condition can have, on the inputs that the contract allows."""
    task: Task = findings.shape.task
    machine, ways = Machine(task, budget, traced=True), set[bool]()
    with budget.allowance(_FEASIBILITY):
        for run in findings.runs:
            trace = machine.run(build_state(findings.shape, run.values), fuel=2 * run.outcome.fuel).trace
            ways.update(taken for decision, taken in (trace.decisions if trace else ()) if decision.point == point)
            if len(ways) == 2:
                return ways
    with budget.allowance(_FEASIBILITY), Solver(budget) as solver:
        watcher = _BranchWatcher(findings.shape, Terms(budget), point)
        watcher.run()
        ways.update(way for way in {False, True} - ways if solver.solve([watcher.terms.any_of(watcher.ways[way])]))
    return ways
