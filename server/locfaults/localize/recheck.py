"""`recheck`: the full analysis of a method again, after an edit of its code or its contract."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.values import Chosen, Input
from locfaults.ir.core import ChoiceKind
from locfaults.ir.sites import FailureKind, Status
from locfaults.java.errors import Refusal
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.symbols import Implicit, MethodSymbol
from locfaults.limits import TooLarge
from locfaults.localize.known_runs import KnownRuns
from locfaults.options import Options
from locfaults.search import suite
from locfaults.search.deep import search_for_edit
from locfaults.search.findings import Findings, Run
from locfaults.search.search import REPLAY_FUEL, is_small
from locfaults.search.shortcut import solver_proof


class Recheck(NamedTuple):
    findings: Findings | None
    """`None` if the edited method cannot be analyzed."""
    refutation: Run | None
    """The run whose failure ended the search."""
    cost: int

    @property
    def passes(self) -> bool:
        found = self.findings
        if found is None or self.refutation or found.failures:
            return False
        return found.completes and found.is_covered and not found.undecided


def recheck(
    edited: Linker,
    method: MethodSymbol,
    original: Findings,
    known: KnownRuns,
    options: Options,
    budget: Budget,
    *,
    must_pass: bool = False,
) -> Recheck:
    """It has allowances of its own, so that its result is the one that the user would get after the edit.

    With `must_pass`, a failure that the method had before ends the search too.
    """
    own = budget.apart()
    try:
        if method.implicit is Implicit.TESTS:
            return Recheck(*suite.rerun(edited.link(method), original, own), own.spent)
        search = search_for_edit(edited.link(method), original, options, own)
        refutation = search.refute([run.input for run in known.all], tolerated=() if must_pass else original.failures)
    except (Refusal, TooLarge):
        return Recheck(None, None, own.spent)
    return Recheck(search.findings, refutation, own.spent)


def quick_recheck(edited: Linker, method: MethodSymbol, options: Options, budget: Budget) -> Recheck:
    """It has findings only if the solver alone proves the edited method."""
    own, findings = budget.apart(), None
    with suppress(Refusal):
        if method.implicit is not Implicit.TESTS:
            findings = solver_proof(edited.link(method), options, own)
    return Recheck(findings, None, own.spent)


def stops_terminating(original: Findings, edited: Findings, budget: Budget) -> bool:
    """Whether a small input on which the original method ends makes the edited one run past every bound.

    A loop that asks the environment until it gets a good answer is right not to end. A test that has crashed says
    nothing of how long it should take.
    """
    ended = [run.input for run in original.runs if not (original.tests and _has_crashed(run))]
    small = next((each for each in edited.cut if is_small(each) and each in ended and not environment(each)), None)
    if small is None:
        return False
    outcome = Machine(edited.domain.task, budget).run(build_state(edited.domain, small), fuel=REPLAY_FUEL)
    return outcome.status is Status.CUT


def _has_crashed(run: Run) -> bool:
    return run.outcome.key is not None and run.outcome.key.kind is not FailureKind.ASSERTION


def environment(input: Input) -> dict[Chosen, int]:
    """What `Scanner`, `Random` and the clock give in a run."""
    return {each: value for each, value in input.choices.items() if each.choice.kind is ChoiceKind.ENVIRONMENT}
