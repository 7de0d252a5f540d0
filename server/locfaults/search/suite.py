"""The runs of a test class. Its task takes the number of a test, and there are no other inputs to search."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from locfaults.budget import Budget
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.outcome import Outcome
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.values import Input
from locfaults.ir.bounds import LONGEST_RUN
from locfaults.ir.core import ChoiceKind
from locfaults.ir.sites import Reason, Status
from locfaults.search.findings import Findings, Run

QUICK_FUEL = 10 * FUEL
LONG_FUEL = 200 * FUEL
"""About a second. A test that needs more is neither passing nor failing."""
LONG_WORK = 400_000
"""The units of work from which a test counts as long."""
DRAWS = 16
"""How often a test is run that takes values by chance."""
_SHORT_STACKS = 40, 41, 42, 1_500
"""So many calls of a recursion without end are enough to localize its fault. Several methods may take turns in it."""


def first_run(machine: Machine, domain: Domain, number: int, fuel: int, may_catch_overflow: Callable[[], bool]) -> Run:
    """A recursion that is too deep for an ordinary run fails only if it would fill the JVM's stack too."""
    run = _settled(machine, domain, _run(machine, domain, number, fuel))
    outcome = run.outcome
    is_deep = outcome.bound == LONGEST_RUN and outcome.fuel < fuel
    reason = outcome.site.reason if outcome.site else None
    may_be_ended = reason is Reason.STUCK_LOOP and bool(domain.task.uses.caught)
    if may_be_ended or ((is_deep or reason is Reason.ENDLESS_RECURSION) and may_catch_overflow()):
        return Run(run.input, Outcome(Status.CUT, True, outcome.fuel, bound=LONGEST_RUN))
    if not is_deep:
        return run
    from locfaults.concrete.stack import overflowing

    span = overflowing(domain.task, machine.budget, lambda: build_state(domain, run.input), fuel)
    tracer = Machine(domain.task, machine.budget, traced=True)
    tries = (_run(tracer, domain, number, fuel, stack) for stack in _SHORT_STACKS if span)
    return next((each for each in tries if each.outcome.site and each.outcome.site.span == span), run)


def depending_on_order(domain: Domain, alone: Sequence[Run], budget: Budget) -> Iterator[int]:
    """The tests that end otherwise after other tests, which have left something in static fields.

    Those that pass are run in both directions, so that each comes after every other. Those that fail come last,
    since they end before their tear-down.
    """
    passing = [each for each in alone if each.outcome.status is Status.PASS and each.outcome.fuel < QUICK_FUEL]
    failing = [each for each in alone if each.outcome.key and each.outcome.fuel < QUICK_FUEL]
    starts, goes_on = Machine(domain.task, budget), Machine(replace(domain.task, entry=domain.task.body), budget)
    for order in ([*passing, *failing], [*passing[::-1], *failing]) if passing else ():
        machine, state = starts, build_state(domain, order[0].input)
        for run in order:
            state.arguments = [number_of(run.input)]
            status = machine.run(state, fuel=2 * QUICK_FUEL).status
            if status is not run.outcome.status and status is not Status.CUT:
                yield number_of(run.input)
            machine, state.statics = goes_on, machine.statics


def _run(machine: Machine, domain: Domain, number: int, fuel: int, stack: int | None = None) -> Run:
    state = build_state(domain, _input(domain, number))
    outcome = machine.run(state, fuel=fuel, stack=stack)
    return Run(state.input, outcome)


def _settled(machine: Machine, domain: Domain, run: Run) -> Run:
    """A run that has taken values by chance, such as the order of a set, counts only if other values end it alike."""
    drawn = [each for each in run.input.choices if each.choice.kind is ChoiceKind.ENVIRONMENT]
    chance = random.Random(0)
    for _ in range(DRAWS - 1 if drawn and run.outcome.status is not Status.CUT else 0):
        choices = run.input.choices | {each: chance.randint(*each.choice.bounds) for each in drawn}
        other = machine.run(build_state(domain, Input(run.input.roots, choices)), fuel=QUICK_FUEL)
        if other.status is not run.outcome.status:
            return Run(run.input, Outcome(Status.CUT, True, run.outcome.fuel))
    return run


def _input(domain: Domain, number: int) -> Input:
    [parameter] = domain.schema.parameters
    return Input({parameter: number})


def number_of(input: Input) -> int:
    [number] = input.roots.values()
    assert isinstance(number, int)
    return number


def in_domain(domain: Domain, run: Run) -> Run:
    """The same run, for another suite of the same cases."""
    return Run(Input(_input(domain, number_of(run.input)).roots, run.input.choices), run.outcome)


def outside_sources(run: Run) -> list[str]:
    """What the run has asked for a value that need not be the same on the JVM, such as the clock."""
    choices = (each.choice for each in run.input.choices)
    return list(dict.fromkeys(each.name for each in choices if each.kind is ChoiceKind.ENVIRONMENT))


def findings_of(domain: Domain, runs: Iterable[Run]) -> Findings:
    """The first run of a failure stands for it."""
    findings = Findings(domain, covered=frozenset(), is_admitted=True, tests=True)
    for run in runs:
        outcome = run.outcome
        if outcome.status in (Status.PASS, Status.FAIL):
            findings.runs.append(run)
        elif outcome.bound == LONGEST_RUN:
            findings.cut.append(run.input)
        if outcome.key:
            findings.failures.setdefault(outcome.key, run)
        findings.completes |= outcome.status is Status.PASS
    return findings


def rerun(edited: Domain, original: Findings, budget: Budget) -> tuple[Findings, Run | None]:
    """The tests after an edit, and the first that fails though it did not before.

    A test that came to an end before must do so again. One that was too long must only not fail.
    """
    machine, runs = Machine(edited.task, budget), list[Run]()
    for before in original.runs:
        run = _run(machine, edited, number_of(before.input), 8 * before.outcome.fuel + LONG_FUEL // 4)
        runs.append(run := _settled(machine, edited, run))
        if run.outcome.key and not before.outcome.key:
            return findings_of(edited, runs), run
        if run.outcome.status not in (Status.PASS, Status.FAIL):
            return replace(findings_of(edited, runs), undecided=run), None
    runs += [_run(machine, edited, number_of(each), QUICK_FUEL) for each in original.cut]
    return findings_of(edited, runs), next((each for each in runs[len(original.runs) :] if each.outcome.key), None)
