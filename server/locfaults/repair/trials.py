"""`Trial`: an edited method on the runs that are known. It is the quick test that most edits fail."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from itertools import islice

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.outcome import Outcome
from locfaults.concrete.state import State, build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.values import Chosen, Input
from locfaults.ir.bounds import LONGEST_RUN
from locfaults.ir.graph import Throw
from locfaults.ir.sites import FailureKind, Key, Reason, Status
from locfaults.ir.sorts import Field
from locfaults.java.edits import CHOICE, Edits
from locfaults.java.errors import Refusal
from locfaults.java.semantic import contracts
from locfaults.localize.known_runs import KnownRuns
from locfaults.localize.recheck import environment
from locfaults.localize.subject import Context, Subject
from locfaults.repair.admission import for_known_runs
from locfaults.search.findings import Run
from locfaults.search.search import is_small

Selection = int | tuple[tuple[Field, int], ...]
"""The option of a `Choices` that runs, or that of each place with a selector of its own."""
_UNEDITED = -1
_SPARE_FUEL = 6_000
_SHALLOW_STACK = 120
"""Most edits leave an endless recursion as it is, and need not follow it far."""
_CUTS = 2
"""Once more than this many runs of a group are cut short, the rest are not tried."""
_COMPARED = 12
"""About how many passing runs have their results compared."""
_OUTSIDE = 40
"""How many inputs outside the precondition have theirs compared."""
_PER_TRIAL = 2_000
"""The charge for linking, which no machine counts."""


class Tester:
    """Makes the trials of the method under repair."""

    def __init__(self, context: Context, subject: Subject) -> None:
        self._context, self._subject, self.budget = context, subject, subject.budget
        self.known = KnownRuns(subject.findings)
        self.sources: set[Hashable] = set()
        """All that was linked into any of the trials."""

    def trial(self, edits: Edits) -> Trial | None:
        self.budget.spend(_PER_TRIAL)
        if trial := make_trial(self._context, self._subject, edits, self.known, self.budget):
            self.sources.update(trial.domain.task.uses.sources)
        return trial


def make_trial(context: Context, subject: Subject, edits: Edits, known: KnownRuns, budget: Budget) -> Trial | None:
    """`None` if the edited method cannot be analyzed."""
    try:
        domain = context.linker.edited(edits).link(subject.method)
    except Refusal:
        return None
    return Trial(subject, domain.like(subject.findings.domain), known, budget)


class Trial:
    """One edited version of a method, or with `Choices` many of them, of which `choice` picks one."""

    def __init__(self, subject: Subject, domain: Domain, known: KnownRuns, budget: Budget) -> None:
        self.domain, self.known = domain, known
        task = for_known_runs(domain.task, subject.findings.domain.task, known)
        self._machine, self.budget = Machine(task, budget), budget
        self._may_throw = any(
            each.behavior == "exceptional" or each.signals for each in contracts.cases(subject.method)
        )
        self._environment = next(filter(None, (environment(run.input) for run in known.passing)), {})
        self._unedited_effects: dict[int, object] = {}
        is_comparable = subject.findings.has_one_input and _runs_without_contract(subject, domain)
        self._outside = _Outside(domain, known, budget) if is_comparable else None

    def outcome(self, run: Run, choice: Selection = _UNEDITED) -> Outcome:
        return self._run(run, choice)[0]

    def _run(self, run: Run, choice: Selection) -> tuple[Outcome, State]:
        self.budget.spend(5 + run.input.size)
        state = _state(self.domain, self._continued(run.input), choice)
        recurses_endlessly = run.outcome.site is not None and run.outcome.site.reason is Reason.ENDLESS_RECURSION
        fuel, stack = 8 * run.outcome.fuel + _SPARE_FUEL, _SHALLOW_STACK if recurses_endlessly else None
        return self._machine.run(state, fuel=fuel, stack=stack), state

    def _continued(self, input: Input) -> Input:
        """An edit may read more from a `Scanner` than the input holds. It then reads what a passing run did."""
        if not self._environment:
            return input
        given = Counter(each.choice for each in input.choices)
        more = {Chosen(choice, given[choice] + number): value for (choice, number), value in self._environment.items()}
        return Input(input.roots, more | input.choices)

    def mended(self, choice: Selection = _UNEDITED) -> frozenset[Key] | None:
        """The failures whose runs all pass, or `None` if there is none or a passing run is broken."""
        mended = self.passed_failures(choice)
        return mended if mended and self.keeps_passing(choice) else None

    def passed_failures(self, choice: Selection) -> frozenset[Key]:
        return frozenset(key for key, runs in self.known.failing.items() if self._all_pass(runs, choice, key))

    def keeps_passing(self, choice: Selection = _UNEDITED) -> bool:
        return not self.known.passing or self._all_pass(self.known.passing, choice, None)

    def _all_pass(self, runs: list[Run], choice: Selection, key: Key | None) -> bool:
        """Whether the runs of the failure `key`, or without one the passing runs, speak for the edit.

        None may fail, start to throw or be ruled out by an `assume`. One that the precondition leaves out says nothing.
        """
        passed = cuts = 0
        for index, run in enumerate(runs):
            outcome = self.outcome(run, choice)
            if outcome.status is Status.PASS and not self._starts_throwing(run, outcome):
                passed += 1
            elif key and key.kind is FailureKind.OVERFLOW and outcome.bound == LONGEST_RUN and not is_small(run.input):
                passed += 1  # It has come past the overflow, and a loop over a billion values cannot be run to its end.
            elif outcome.key and outcome.key != key and has_own_cause(self.known, outcome.key, key):
                # An overflow ends the run before it can show whether the edit helps.
                passed += outcome.key.kind is not FailureKind.OVERFLOW
            elif outcome.status is Status.CUT and (passed or not cuts or not key):
                # A run that ended early by mistake may be a long one once it goes on.
                cuts += 1
                if cuts > _CUTS:
                    break
            elif outcome.status is Status.CUT and run is not runs[-1] and self._passes(runs[-1], choice):
                passed += 1  # Long runs reject many edits, and so gather at the front.
            elif outcome.admitted or outcome.status is not Status.EXCLUDE:
                runs.insert(0, runs.pop(index))  # It is likely to reject the next edit too.
                return False
        return passed > 0 or (key is None and not cuts)

    def _passes(self, run: Run, choice: Selection) -> bool:
        outcome = self.outcome(run, choice)
        return outcome.status is Status.PASS and not self._starts_throwing(run, outcome)

    def _starts_throwing(self, run: Run, edited: Outcome) -> bool:
        """A run that throws passes any `ensures`. That mends a failure only if the contract speaks of exceptions."""
        is_allowed = run.outcome.threw if run.outcome.status is Status.PASS else self._may_throw
        return edited.threw and not is_allowed

    def changed_results(self, choice: Selection, *, every: bool) -> float:
        """The share of the passing runs that return or write something else. A weak contract allows that."""
        passing = self.known.passing
        changed = []
        for run in passing[:: 1 if every else max(1, len(passing) // _COMPARED)]:
            if id(run) not in self._unedited_effects:
                self._unedited_effects[id(run)] = self._effects(run, _UNEDITED)
            effects = self._effects(run, choice)
            changed.append(effects is not None and effects != self._unedited_effects[id(run)])
        return sum(changed) / max(1, len(changed))

    def changed_outside(self, choice: Selection) -> float:
        """The same share among inputs outside the precondition. It tells edits apart where that allows one input."""
        return self._outside.changed(choice) if self._outside else 0.0

    def _effects(self, run: Run, choice: Selection) -> object:
        outcome, state = self._run(run, choice)
        return _contents([outcome.result, *state.arguments], 4) if outcome.status is Status.PASS else None


def has_own_cause(known: KnownRuns, met: Key, mending: Key | None) -> bool:
    """Whether a failure that an edited run meets says nothing of the edit.

    That is a clause that is ill-defined whatever the code does, or an overflow in a method that overflows anyway.
    """
    if met.kind is FailureKind.OVERFLOW:
        kinds = {each.kind for each in known.failing}
        return kinds > {FailureKind.OVERFLOW} and not (mending and mending.kind is FailureKind.OVERFLOW)
    return mending is not None and met.kind is FailureKind.UNDEFINED_CONTRACT and met in known.failing


class _Outside:
    """The method's body without its contract, on inputs around a failing one."""

    def __init__(self, domain: Domain, known: KnownRuns, budget: Budget) -> None:
        self._machine = Machine(replace(domain.task, entry=domain.task.body), budget)
        self._domain, self._known = domain.pinned(Input()), known

    def changed(self, choice: Selection) -> float:
        return sum(self._result(input, choice) != old for input, old in self._unedited) / _OUTSIDE

    @cached_property
    def _unedited(self) -> list[tuple[Input, object]]:
        failing = next(iter(self._known.failing.values()))[0]
        inputs = islice(Sampler(self._domain).around(failing.input), _OUTSIDE)
        return [(each, self._result(each, _UNEDITED)) for each in inputs]

    def _result(self, input: Input, choice: Selection) -> object:
        outcome = self._machine.run(_state(self._domain, input, choice), fuel=_SPARE_FUEL)
        return outcome.status, _contents(outcome.result, 2)


def _runs_without_contract(subject: Subject, domain: Domain) -> bool:
    """Whether the body can do without what the entry function prepares and catches."""
    task = domain.task
    throws = any(isinstance(block.exit, Throw) for each in task.functions.values() for block in each.blocks)
    return not (subject.method.is_constructor or throws or task.uses.caught or task.needs_setup)


def _state(domain: Domain, input: Input, choice: Selection) -> State:
    state = build_state(domain, input)
    for selector, index in ((CHOICE, choice),) if isinstance(choice, int) else choice:
        state.statics[selector] = index + 1
    return state


def _contents(value: object, depth: int) -> object:
    """A copy that compares by value, as objects do not."""
    if not isinstance(value, list):
        return value
    return [each if isinstance(each, int) else _contents(each, depth - 1) for each in value] if depth else ()
