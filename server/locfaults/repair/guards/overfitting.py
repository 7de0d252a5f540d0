"""`judge` looks for signs that a patch overfits: that it passes the known runs without mending anything."""

from __future__ import annotations

from collections.abc import Sequence, Set
from enum import Enum

from locfaults.inputs.values import NODES, Input
from locfaults.ir.sites import FailureKind, Key
from locfaults.ir.sorts import INT, LONG
from locfaults.java.semantic import typed
from locfaults.localize.evidence import Evidence, as_number
from locfaults.localize.patches import PatchSignal
from locfaults.repair.guards import changes
from locfaults.repair.guards.senses import senses
from locfaults.repair.guards.silliness import is_silly
from locfaults.repair.patches import Step
from locfaults.repair.signals import Sense
from locfaults.repair.trials import Selection, Trial
from locfaults.search.search import is_small
from locfaults.source import Span

_ABOUT_RESULTS = {
    FailureKind.POSTCONDITION,
    FailureKind.EXCEPTION,
    FailureKind.FRAME,
    FailureKind.LOOP_INVARIANT,
    FailureKind.ASSERTION,
}
"""A class invariant is not among them: it says which states are allowed, and not which one a call must leave."""
_MAY_CHANGE = 0.3
"""The share of passing runs that a patch may change unless it undoes a plain slip.

It is not 0, since a loop that runs past an array often gives wrong results too, which a weak contract lets pass.
"""
_VARIOUS_RESULTS = 4


def judge(
    trial: Trial, choice: Selection, steps: Sequence[Step], mends: Set[Key], evidence: Evidence
) -> dict[Enum, float] | None:
    """The signals of a patch with which the known runs of these failures pass, or `None` if it is to be dropped."""
    findings = evidence.findings
    if is_silly(steps, trial.budget, has_few_inputs=findings.tests or findings.has_one_input):
        return None
    if findings.tests:
        # A test has no result to compare.
        is_alone = sum(map(len, evidence.failing.values())) == 1
        is_fitted = is_alone and (any(map(_tunes_number, steps)) or changes.adds_test_of_number(steps))
        return {**senses(steps), Sense.FITS_ONE_TEST: float(is_fitted)}
    kinds = {key.kind for key in mends}
    # Such a failure says nothing against the results of ordinary inputs, so none of them may change.
    is_incidental = kinds == {FailureKind.OVERFLOW} or needs_aliases(evidence) or _needs_large_input(evidence, mends)
    changed = trial.changed_results(choice, every=is_incidental)
    is_evading = is_incidental or (changed >= _MAY_CHANGE and not _is_plain_slip(steps, kinds))
    if changed and is_evading and not _may_change_results(trial, choice, steps, evidence):
        return None
    if changed and _flattens_results(trial, choice):
        return None
    outside = trial.changed_outside(choice) ** 0.5
    return {PatchSignal.CHANGES_RESULTS: changed, PatchSignal.CHANGES_OUTSIDE: outside, **senses(steps)}


def needs_aliases(evidence: Evidence) -> bool:
    """Whether two parameters are one object in every failing run, and are not in some passing one."""
    failing = (run for runs in evidence.failing.values() for run in runs)
    return all(_has_aliases(run.input) for run in failing) and not all(
        _has_aliases(run.input) for run in evidence.passing
    )


def _tunes_number(step: Step) -> bool:
    changed = changes.changed_constant(step)
    return changed is not None and changed[1].type.sort in (INT, LONG) and changed[1].constant != 0


def _is_plain_slip(steps: Sequence[Step], kinds: Set[FailureKind]) -> bool:
    """Whether a patch may stand though the contract allows the results both before and after it."""
    if kinds.isdisjoint(_ABOUT_RESULTS):
        # A loop that runs past an array has run once too often in the passing runs as well.
        return kinds == {FailureKind.INDEX_OUT_OF_BOUNDS} and all(map(changes.shortens_loop, steps))
    is_other = changes.adds_arithmetic(steps) or any(map(changes.computes_otherwise, steps))
    return all(each.root for each in steps) and not (is_other and kinds == {FailureKind.POSTCONDITION})


def _has_aliases(input: Input) -> bool:
    objects = [each for each in input.roots.values() if isinstance(each, NODES)]
    return len(set(objects)) < len(objects)


def _needs_large_input(evidence: Evidence, mends: Set[Key]) -> bool:
    """Whether a wrong result was found for large inputs alone, though small ones are allowed too."""
    runs = [run for key in mends if key.kind is FailureKind.POSTCONDITION for run in evidence.failing[key]]
    is_large = bool(runs) and not any(is_small(run.input) for key in mends for run in evidence.failing[key])
    return is_large and any(is_small(run.input) for run in evidence.passing)


def _may_change_results(trial: Trial, choice: Selection, steps: Sequence[Step], evidence: Evidence) -> bool:
    """Of a comparison, as where `Integer.compare` replaces a difference, only the sign counts."""
    if any(_is_broken_null_guard(evidence, each.point) for each in steps):
        return True
    return all(_compares(each.value) for each in steps) and all(
        _sign(trial.outcome(run, choice).result) == _sign(trial.outcome(run).result) for run in trial.known.passing
    )


def _compares(value: typed.Expr | None) -> bool:
    return isinstance(value, typed.Call) and value.method.owner.is_library and value.method.name == "compare"


def _sign(result: object) -> int | None:
    number = as_number(result)
    return number and (1 if number > 0 else -1)


def _is_broken_null_guard(evidence: Evidence, point: Span) -> bool:
    """Whether a condition dereferences null and always has one outcome otherwise, as `s != null || s.isEmpty()` does.

    The passing runs then say nothing of what was meant, so a patch may change their results.
    """
    fails_here = (
        key.kind is FailureKind.NULL_DEREFERENCE and runs[0].failed_at == point
        for key, runs in evidence.failing.items()
    )
    return any(fails_here) and sum((point, each) in evidence.ways for each in (False, True)) == 1


def _flattens_results(trial: Trial, choice: Selection) -> bool:
    """Whether the passing runs, which returned various numbers, all return the same one after the edit."""
    by_result = {as_number(run.outcome.result): run for run in trial.known.passing}
    by_result.pop(None, None)
    if len(by_result) < _VARIOUS_RESULTS:
        return False
    results = (as_number(trial.outcome(run, choice).result) for run in by_result.values())
    first = next(results)
    return all(each == first for each in results)
