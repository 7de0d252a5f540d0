"""A ranked suspect in words: why its line is one, and the fixes that it offers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import assert_never

from locfaults.inputs.printing import text_of
from locfaults.inputs.values import Constant
from locfaults.ir.core import RESULT
from locfaults.ir.sites import FailureKind
from locfaults.ir.sorts import ClassSort, Sort
from locfaults.localize import ranking
from locfaults.localize.clauses import Blame
from locfaults.localize.corrections import Corrections, PathResult
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.patches import Change, PatchKind
from locfaults.localize.ranking import Signal, SuspectRole
from locfaults.report.fixes import fix, title
from locfaults.report.results import Location, Suspect
from locfaults.report.wording import counted, line_of, listing
from locfaults.source import Span


def suspect(diagnosis: Diagnosis, corrections: Corrections, ranked: ranking.Suspect) -> Suspect:
    reasons = tuple(_reasons(diagnosis, corrections, ranked)) or ("It ran in the failing run.",)
    fixes = [fix(each, each.verified) for each in ranked.patches if each.verified]
    titles = Counter(each.title for each in fixes)
    distinct = (
        replace(each, title=f"{each.title} at column {each.location.column}") if titles[each.title] > 1 else each
        for each in fixes
    )
    return Suspect(Location.of(ranked.span), ranked.role.value, reasons, tuple(distinct))


def _reasons(diagnosis: Diagnosis, corrections: Corrections, ranked: ranking.Suspect) -> Iterator[str]:
    point, signals = ranked.span, ranked.signals
    goal = "the postcondition" if corrections.key.kind is FailureKind.POSTCONDITION else "the contract"
    if ranked.blame:
        yield _blame(ranked.blame)
    if any(each.verified and each.kind is PatchKind.PRECONDITION for each in ranked.patches):
        yield "The contract allows an input that may never have been meant."
    if any(each.edit.change is Change.ADD_INVARIANT for each in ranked.fixes):
        yield "Every constructor and method keeps this invariant, and it rules out the failing state."
    if signals.get(Signal.FAILS_HERE):
        yield "The check fails here."
    yield from _as_condition(corrections, point, goal)
    yield from _as_statement(corrections, point, goal)
    if signals.get(Signal.BLAMED_IN_CALLEE):
        yield "It is also the first suspect of a method that this run goes through, which breaks its own contract."
    if ranked.patches and not ranked.fixes and ranked.patches[0].kills_a_branch:
        yield "The failure goes away if this line keeps every run out of a branch."
    elif ranked.patches and not ranked.fixes:
        edit = title(ranked.patches[0].edit)
        yield f"One edit mends the known runs of this failure, but is no checked fix: {edit[0].lower()}{edit[1:]}."
    analyzed = [each for each in corrections.singles if each]
    if len(analyzed) > 1 and (count := sum(point in each for each in analyzed)):
        share = f"{count} of the {len(analyzed)}" if count < len(analyzed) else "both" if count == 2 else f"all {count}"
        yield f"A change here alone could mend {share} failing inputs that were analyzed."
    evidence = diagnosis.evidence
    failed, passed = evidence.spectrum(corrections.key, point)
    if failed and passed < len(evidence.passing):
        failing = counted(len(evidence.failing[corrections.key]), "failing run")
        yield f"It runs in {failed} of {failing}, and in {passed} of {counted(len(evidence.passing), 'passing run')}."
    if ranked.role is not SuspectRole.CONTRACT and any(each.verified for each in ranked.patches):
        yield "A small edit here makes the whole contract hold."


def _blame(blame: Blame) -> str:
    match blame:
        case Blame.UNSATISFIABLE:
            return "For this input, no result at all could meet this clause."
        case Blame.CONTRADICTORY:
            return "For this input, no result at all could meet this clause together with the others that are marked."
        case Blame.ILL_DEFINED:
            return "The clause may lack a guard, or reach too far."
        case Blame.MAY_BE_WRONG:
            return "The clause itself may be wrong."
        case Blame.REST_HOLDS:
            return "Without this clause, the rest of the contract holds."
    assert_never(blame)


def _as_condition(corrections: Corrections, point: Span, goal: str) -> Iterator[str]:
    path = next((each for each in corrections.paths if any(d.point == point for d in each.deviated.forced)), None)
    if path is None:
        is_condition = point in corrections.run.trace.decided_points
        if is_condition and corrections.singles and point in corrections.singles[0]:
            yield f"With other outcomes of this condition, {goal} would hold."
        return
    decisions = dict(path.deviated.run.trace.decisions)
    decision = next(each for each in path.deviated.forced if each.point == point)
    wanted, taken = ("true", "false") if decisions[decision] else ("false", "true")
    is_repeated = sum(each.point == point for each in decisions) > 1
    when = f" on execution {decision.execution}" if is_repeated else ""
    others = dict.fromkeys(line_of(each.point, point.source) for each in path.deviated.forced if each != decision)
    together = f", together with a deviation on {listing(others)}" if others else ""
    is_of_this_run = (decision, not decisions[decision]) in corrections.run.trace.decisions
    took = "The run took" if is_of_this_run else "After an earlier deviation, the run would take"
    yield f"{took} the {taken} branch{when}. The {wanted} branch would satisfy {goal}{together}."
    deciding = list(dict.fromkeys(each for found in path.sets for each in found))
    if deciding and decision == path.deviated.forced[-1]:
        named = [f"`{each.quote}` on {line_of(each, point.source)}" for each in sorted(deciding, key=lambda s: s.order)]
        yield f"The condition is decided by {listing(named[:4] + (['others'] if named[4:] else []))}."
    elif decision == path.deviated.forced[-1] and corrections.is_complete:
        yield "No assignment before it could change its outcome, so the condition itself may be wrong."


def _as_statement(corrections: Corrections, point: Span, goal: str) -> Iterator[str]:
    if wanted := corrections.known_wanted(point):
        sort, label = wanted.assignment.target.sort, wanted.assignment.label
        computed, better = _number(wanted.computed, sort), _number(wanted.wanted, sort)
        did = f"It returns {computed}" if label == RESULT else f"It sets `{label}` to {computed}"
        yield f"{did}. With {better}, {goal} would hold for this input."
        return
    found = [(len(each), path, each) for path in corrections.paths for each in path.sets if point in each]
    is_single = corrections.singles and point in corrections.singles[0]
    if is_single and point in corrections.run.trace.assigning_points:
        yield f"With another value here, {goal} would hold for this input."
    elif found:
        _, path, members = min(found, key=lambda each: (len(each[1].deviated.forced), each[0]))
        others = dict.fromkeys(line_of(each, point.source) for each in members if each != point)
        where = f"here and on {listing(others)}" if others else "here"
        yield f"With another value {where}, {_effect(path, point, goal)}."


def _number(value: int, sort: Sort) -> str:
    """The value of an enum is its ordinal, or -1 for null."""
    if isinstance(sort, ClassSort):
        return text_of(Constant(sort, value) if value >= 0 else None, sort)
    return text_of(value, sort)


def _effect(path: PathResult, point: Span, goal: str) -> str:
    if not path.deviated.forced:
        return f"this path would satisfy {goal}"
    last = line_of(path.deviated.forced[-1].point, point.source)
    return f"the condition on {last} would go the other way, toward a path that satisfies {goal}"
