"""The runs of a test class. Its task takes the number of a test, and there are no other inputs to search."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.budget import Budget
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.values import Input
from locfaults.ir.bounds import LONGEST_RUN
from locfaults.ir.sites import Status
from locfaults.search.findings import Findings, Run

QUICK_FUEL = 10 * FUEL
LONG_FUEL = 200 * FUEL
"""About a second. A test that needs more is neither passing nor failing."""


def run_test(machine: Machine, domain: Domain, number: int, fuel: int) -> Run:
    [parameter] = domain.schema.parameters
    state = build_state(domain, Input({parameter: number}))
    outcome = machine.run(state, fuel=fuel)
    return Run(state.input, outcome)


def number_of(input: Input) -> int:
    [number] = input.roots.values()
    assert isinstance(number, int)
    return number


def findings_of(domain: Domain, runs: Iterable[Run]) -> Findings:
    """The shortest run of a failure stands for it. One that rests on the clock or on chance is no evidence."""
    findings = Findings(domain, covered=frozenset(), is_admitted=True, tests=True)
    for run in sorted(runs, key=lambda each: each.outcome.fuel):
        outcome = run.outcome
        if outcome.status in (Status.PASS, Status.FAIL) and not run.input.choices:
            findings.runs.append(run)
        elif outcome.bound == LONGEST_RUN:
            findings.cut.append(run.input)
        if outcome.key and not run.input.choices:
            findings.failures.setdefault(outcome.key, run)
        findings.completes |= outcome.status is Status.PASS
    return findings


def rerun(edited: Domain, original: Findings, budget: Budget) -> tuple[Findings, Run | None]:
    """The tests after an edit, and the first that fails though it did not before.

    A test that came to an end before must do so again. One that was too long must only not fail.
    """
    machine, runs = Machine(edited.task, budget), list[Run]()
    for before in [*original.runs, *original.cut]:
        if isinstance(before, Run):
            run = run_test(machine, edited, number_of(before.input), 8 * before.outcome.fuel + LONG_FUEL // 4)
        else:
            run = run_test(machine, edited, number_of(before), QUICK_FUEL)
        runs.append(run)
        if run.outcome.key and not (isinstance(before, Run) and before.outcome.key):
            return findings_of(edited, runs), run
        if isinstance(before, Run) and run.outcome.status not in (Status.PASS, Status.FAIL):
            findings = findings_of(edited, runs)
            findings.undecided = run
            return findings, None
    return findings_of(edited, runs), None
