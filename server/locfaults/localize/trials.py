"""Tries edits on the runs that are known, and then with the full analysis."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.ir.graph import Throw
from locfaults.ir.shape import Shape, Valuation
from locfaults.ir.task import Task
from locfaults.ir.types import ClassType
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower.contracts import SETUP
from locfaults.java.lower.edits import CHOICE, Edit
from locfaults.limits import TooLarge
from locfaults.localize.subject import Subject, Surroundings
from locfaults.run.inputs import build_state
from locfaults.run.machine import Machine
from locfaults.run.outcome import Outcome, State
from locfaults.search.model_checking import Key
from locfaults.search.samples import Sampler
from locfaults.search.search import Findings, Run, Search

Edits = Mapping[tree.Node, Edit]
_FAILING = 16
_PASSING = 48
_SPARE_FUEL = 6_000
_CUTS = 2
"""After this many runs that are too long, the rest of a group is not tried."""
_UNEDITED = -1
_COMPARED = 12
"""About how many passing runs have their results compared."""
_VARIOUS = 4
_OUTSIDE = 40
"""How many inputs outside the contract have theirs compared."""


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

    def is_beside_the_point(self, met: Key | None, mending: Key | None) -> bool:
        """Whether a failure that an edited run meets says nothing of the edit, since it has a cause of its own.

        That is a clause that is ill-defined whatever the code does, or an overflow in a method that overflows anyway.
        """
        if met and met[0] == "overflow":
            kinds = {kind for kind, _ in self.failing}
            return kinds > {"overflow"} and not (mending and mending[0] == "overflow")
        return bool(met and mending and met[0] == "undefined-contract" and met in self.failing)

    @property
    def all(self) -> list[Run]:
        return [*(run for group in self.failing.values() for run in group), *self.passing]


class Trial:
    """One edited version of a method, or with `Choices` many of them, on its known runs."""

    def __init__(self, around: Surroundings, subject: Subject, edits: Edits, known: KnownRuns, budget: Budget) -> None:
        """Raises `Refusal` if the edit does not compile."""
        self.task = task = around.linker.edited(edits).link(subject.method)
        self._shape = Shape(task, subject.findings.shape.pins, subject.findings.shape.ranges)
        self._machine, self._known, self._budget = Machine(task, budget), known, budget
        self._may_throw = any(
            case.behavior == "exceptional" or any(each.keyword.startswith("signals") for each in case.clauses)
            for _, case in subject.method.cases
        )
        self._unedited_effects: dict[int, object] = {}
        body = _body_alone(task, subject) if subject.findings.has_one_input else None
        self._outside = _Outside(Machine(body, budget), Shape(task, {}), known) if body else None

    def outcome(self, run: Run, choice: int = _UNEDITED) -> Outcome:
        return self._run(run, choice)[0]

    def _run(self, run: Run, choice: int) -> tuple[Outcome, State]:
        self._budget.spend(5 + len(run.values))
        state = build_state(self._shape, run.values)
        state.statics[CHOICE] = choice
        return self._machine.run(state, fuel=8 * run.outcome.fuel + _SPARE_FUEL), state

    def mended(self, choice: int = _UNEDITED) -> frozenset[Key] | None:
        """The failures whose runs all pass now, or `None` if there is none or a run that passed no longer does."""
        mended = frozenset(key for key, runs in self._known.failing.items() if self._all_pass(runs, choice, key))
        return mended if mended and self.keeps_passing(choice) else None

    def keeps_passing(self, choice: int = _UNEDITED) -> bool:
        return not self._known.passing or self._all_pass(self._known.passing, choice, None)

    def _all_pass(self, runs: list[Run], choice: int, key: Key | None) -> bool:
        """Whether the runs of the failure `key`, or without one the passing runs, speak for the edit.

        None may fail, throw anew or be ruled out by an `assume`. One that the precondition leaves out says nothing.
        """
        passed = cuts = 0
        for index, run in enumerate(runs):
            outcome = self.outcome(run, choice)
            is_blocked = outcome.key != key and self._known.is_beside_the_point(outcome.key, key)
            throws_anew = _threw(outcome) and not _threw(run.outcome) and not (key and self._may_throw)
            if (outcome.status == "pass" and not throws_anew) or is_blocked:
                # An overflow ends the run before it can show whether the edit helps.
                passed += not (outcome.key and outcome.key[0] == "overflow")
            elif outcome.status == "cut" and (passed or not cuts or not key):
                # A run that ended early by mistake may be a long one once it goes on.
                cuts += 1
                if cuts > _CUTS:
                    break
            elif outcome.admitted or outcome.status != "exclude":
                runs.insert(0, runs.pop(index))
                return False
        return passed > 0 or (key is None and not cuts)

    def changed_results(self, choice: int, *, every: bool) -> float:
        """The share of the passing runs that now return or write something else. A weak contract allows that."""
        passing = self._known.passing
        changed = []
        for run in passing[:: 1 if every else max(1, len(passing) // _COMPARED)]:
            if id(run) not in self._unedited_effects:
                self._unedited_effects[id(run)] = self._effects(run, _UNEDITED)
            effects = self._effects(run, choice)
            changed.append(effects is not None and effects != self._unedited_effects[id(run)])
        return sum(changed) / max(1, len(changed))

    def flattens(self, choice: int) -> bool:
        """Whether the passing runs, which returned various numbers, now all return one. A weak contract allows that."""
        by_result = {run.outcome.result: run for run in self._known.passing if isinstance(run.outcome.result, int)}
        if len(by_result) < _VARIOUS:
            return False
        results = (self.outcome(run, choice).result for run in by_result.values())
        first = next(results)
        return all(each == first for each in results)

    def changed_elsewhere(self, choice: int) -> float:
        """The same share, among inputs that the contract leaves out. It tells edits apart where no run passes."""
        return self._outside.changed(choice) if self._outside else 0.0

    def _effects(self, run: Run, choice: int) -> object:
        outcome, state = self._run(run, choice)
        return _contents([outcome.result, *state.arguments], 4) if outcome.status == "pass" else None


class _Outside:
    """The method's body without its contract, on inputs around a failing one."""

    def __init__(self, machine: Machine, shape: Shape, known: KnownRuns) -> None:
        self._machine, self._shape, self._known = machine, shape, known

    def changed(self, choice: int) -> float:
        return sum(self._result(values, choice) != old for values, old in self._unedited) / _OUTSIDE

    @cached_property
    def _unedited(self) -> list[tuple[Valuation, object]]:
        failing = next(iter(self._known.failing.values()))[0]
        inputs = islice(Sampler(self._shape).around(failing.values), _OUTSIDE)
        return [(values, self._result(values, _UNEDITED)) for values in inputs]

    def _result(self, values: Valuation, choice: int) -> object:
        state = build_state(self._shape, values)
        state.statics[CHOICE] = choice
        outcome = self._machine.run(state, fuel=_SPARE_FUEL)
        return outcome.status, _contents(outcome.result, 2)


def _body_alone(task: Task, subject: Subject) -> Task | None:
    """The method without its contract, if it can run without what the entry function prepares and catches."""
    functions = task.functions
    throws = any(isinstance(block.exit, Throw) for each in functions.values() for block in each.blocks)
    if subject.method.is_constructor or throws or task.uses.caught or functions[SETUP].callees:
        return None
    return replace(task, entry=next(each for each in functions if each.kind == "checked"))


def _contents(value: object, depth: int) -> object:
    """A copy that compares by value, as objects do not."""
    if not isinstance(value, list):
        return value
    return [each if isinstance(each, int) else _contents(each, depth - 1) for each in value] if depth else ()


def _threw(outcome: Outcome) -> bool:
    type = getattr(outcome.result, "type", None)
    return isinstance(type, ClassType) and any(each.name == "Throwable" for each in type.ancestors)


class Checked(NamedTuple):
    findings: Findings | None
    """`None` if the edit does not compile, or is too large to check."""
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
    own = budget.apart()
    try:
        task = around.linker.edited(edits).link(subject.method)
        search = Search(task, subject.findings.shape.pins, around.options, own)
        refutation = search.refute([run.values for run in first], tolerated=subject.findings.failures)
    except (Refusal, TooLarge):
        return Checked(None, None, own.spent)
    return Checked(search.findings, refutation, own.spent)
