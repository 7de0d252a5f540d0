"""A ranked suspect in words: why its line is one, and the fixes that it offers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, assert_never

from locfaults.concrete.outcome import Decision
from locfaults.ir.core import RESULT, Assign
from locfaults.ir.sites import FailureKind
from locfaults.localize import ranking
from locfaults.localize.clauses import Blame
from locfaults.localize.corrections import Corrections, PathResult
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.evidence import as_number
from locfaults.localize.patches import Change, Patch, PatchKind
from locfaults.localize.ranking import SuspectRole
from locfaults.localize.relaxed import numbers_of
from locfaults.localize.signals import Signal
from locfaults.localize.weights import name_of
from locfaults.report.fixes import fix, title
from locfaults.report.results import Fix, Location, Suspect
from locfaults.report.values import number_text
from locfaults.report.wording import counted, line_of, listing
from locfaults.source import Span


class _Goal(NamedTuple):
    noun: str
    would_hold: str


def suspect(diagnosis: Diagnosis, corrections: Corrections, ranked: ranking.Suspect) -> Suspect:
    reasons = tuple(_reasons(diagnosis, corrections, ranked))
    by_edit: dict[tuple[Span, str], Fix] = {}
    for patch in ranked.patches:
        if patch.verified:
            by_edit.setdefault((patch.edit.span, patch.edit.text), fix(patch, patch.verified))
    fixes = sorted(by_edit.values(), key=lambda each: not each.is_proved)
    titles = Counter(each.title for each in fixes)
    distinct = (
        replace(each, title=f"{each.title} at column {each.location.column}") if titles[each.title] > 1 else each
        for each in fixes
    )
    vectors = tuple({name_of(signal): value for signal, value in each.items() if value} for each in ranked.vectors)
    return Suspect(Location.of(ranked.span), ranked.role.value, reasons, tuple(distinct), vectors)


def _reasons(diagnosis: Diagnosis, corrections: Corrections, ranked: ranking.Suspect) -> Iterator[str]:
    """The strongest first. What the fix or the slice says is told only where nothing better can be."""
    point, key, evidence = ranked.span, corrections.key, diagnosis.evidence
    found = list(_findings(diagnosis, corrections, ranked))
    is_fixed = ranked.role is not SuspectRole.CONTRACT and bool(ranked.fixes)
    if found:
        yield from found
    elif is_fixed:
        whole = "the failing tests pass" if diagnosis.subject.findings.tests else "the whole contract hold"
        yield f"A small edit here makes {whole}."
    else:
        yield from _weak_reasons(diagnosis, corrections, ranked)
    failed, passed = evidence.spectrum(key, point)
    if failed and passed < len(evidence.passing):
        noun = "test" if diagnosis.subject.findings.tests else "run"
        failing, passing = counted(len(evidence.failing[key]), f"failing {noun}"), len(evidence.passing)
        yield f"It runs in {failed} of {failing}, and in {passed} of {counted(passing, f'passing {noun}')}."


def _findings(diagnosis: Diagnosis, corrections: Corrections, ranked: ranking.Suspect) -> Iterator[str]:
    point, signals = ranked.span, ranked.signals
    goal = _goal(diagnosis, corrections)
    if ranked.blame:
        yield _blame(ranked.blame)
    elif ranked.role is SuspectRole.CONTRACT and any(map(_edits_contract, ranked.fixes)):
        yield "A small edit of the contract makes it hold."
    if any(each.verified and each.kind is PatchKind.PRECONDITION for each in ranked.patches):
        yield "The contract allows an input that may never have been meant."
    if any(each.edit.change is Change.ADD_INVARIANT for each in ranked.fixes):
        yield "Every constructor and method keeps this invariant, and it rules out the failing state."
    if signals.get(Signal.FAILS_HERE):
        yield "The check fails here."
    if omission := diagnosis.missing.get(corrections.key, {}).get(point):
        from locfaults.report.omissions import missing_code

        yield missing_code(omission, goal.would_hold)
    yield from _as_condition(corrections, point, goal)
    yield from _as_statement(corrections, point, goal)
    if (part := diagnosis.wrong_parts.get(corrections.key)) and part.point == point:
        yield f"It writes the first wrong {'character' if part.is_text else 'element'}, at index {part.position}."
    if signals.get(Signal.BLAMED_IN_CALLEE):
        yield "It is also the first suspect of a method that this run goes through, which breaks its own contract."
    if ranked.patches and not ranked.fixes and ranked.patches[0].kills_a_branch:
        yield "The failure goes away if this line keeps every run out of a branch."
    elif ranked.patches and not ranked.fixes:
        edit = title(ranked.patches[0].edit)
        yield f"One edit mends the known runs of this failure, but is no checked fix: {edit[0].lower()}{edit[1:]}."
    elif not ranked.patches and (share := diagnosis.partial.get(point)):
        yield f"One edit here mends {share:.0%} of the known failing runs, and breaks no passing one."
    analyzed, forcing = [each for each in corrections.singles if each], corrections.forcing
    if len(analyzed) > 1 and (count := sum(point in each for each in analyzed)):
        yield f"A change here alone could mend {_share(count, len(analyzed), 'failing input')} that were analyzed."
    elif forcing.mended[point] and (forcing.runs > 1 or point not in corrections.sizes):
        mended = _share(forcing.mended[point], forcing.runs, "failing run")
        yield f"With this condition forced the other way, {mended} would pass."


def _edits_contract(patch: Patch) -> bool:
    return patch.kind is PatchKind.CONTRACT and patch.edit.change is not Change.ADD_INVARIANT


def _goal(diagnosis: Diagnosis, corrections: Corrections) -> _Goal:
    if diagnosis.subject.findings.tests:
        return _Goal("the test", "the test would pass")
    noun = "the postcondition" if corrections.key.kind is FailureKind.POSTCONDITION else "the contract"
    return _Goal(noun, f"{noun} would hold for this input")


def _share(count: int, total: int, noun: str) -> str:
    if count < total:
        return f"{count} of the {total} {noun}s"
    return f"the {noun}" if total == 1 else f"both {noun}s" if total == 2 else f"all {total} {noun}s"


def _weak_reasons(diagnosis: Diagnosis, corrections: Corrections, ranked: ranking.Suspect) -> Iterator[str]:
    point, trace, (data, control) = ranked.span, corrections.run.trace, diagnosis.slices[corrections.key]
    events = trace.events_by_point.get(point, ())
    outcomes = Counter(taken for what, taken in events if isinstance(what, Decision))
    assigned = [each for each in events if isinstance(each[0], Assign) and each[0].label]
    effect = "from which the wrong value is computed" if point in data else "which decides the path to the failure"
    if any(point in each for each in corrections.singles):
        yield "A change here alone could mend a failing input."
    elif ranked.signals.get(Signal.KEEPS_REPEATING):
        yield "It runs again and again in the part that never ends, and may fail to make progress."
    elif outcomes and trace.has_gaps:
        yield "This condition decides the path to the failure."
    elif outcomes:
        times = (
            f"{'true' if taken else 'false'} {'once' if n == 1 else f'{n} times'}" for taken, n in outcomes.items()
        )
        yield f"On the way to the failure, this condition is {' and '.join(times)}."
    elif assigned and (point in data or point in control):
        what, value = assigned[-1]
        assert isinstance(what, Assign)
        number = as_number(value) if numbers_of(what.target.sort) else None
        shown = "" if number is None else number_text(number, what.target.sort)
        if what.label == RESULT:
            yield f"It returns {shown or 'a value'}, {effect}."
        else:
            yield f"It sets `{what.label}`{shown and ' to '}{shown}, {effect}."
    elif point in data:
        yield f"It changes or passes on a value {effect}."
    elif point in control:
        yield "It decides the path to the failure."


def _blame(blame: Blame) -> str:
    match blame:
        case Blame.UNSATISFIABLE:
            return "For this input, no result at all could meet this clause."
        case Blame.CONTRADICTORY:
            return "For this input, no result at all could meet this clause together with the others that are marked."
        case Blame.ILL_DEFINED | Blame.MAY_BE_ILL_DEFINED:
            return "The clause may lack a guard, or reach too far."
        case Blame.MAY_BE_WRONG:
            return "The clause itself may be wrong."
        case Blame.REST_HOLDS:
            return "Without this clause, the rest of the contract holds."
        case Blame.LACKS_OLD:
            return "It compares a value with itself. Without `\\old`, both sides mean the value at the end."
        case Blame.IGNORES_VARIABLE:
            return "The body of its quantifier never names the quantified variable."
        case Blame.UNCONDITIONAL_CASE:
            return "This case has no `requires`, so it demands an exception even where another case demands a result."
        case Blame.FIELD_NOT_SET:
            return "Nothing gives this field a value: it has no initializer, and the constructor does not set it."
        case Blame.FIELD_WITHOUT_CONSTRUCTOR:
            return "Nothing gives this field a value: it has no initializer, and the implicit constructor sets nothing."
    assert_never(blame)


def _as_condition(corrections: Corrections, point: Span, goal: _Goal) -> Iterator[str]:
    path = next((each for each in corrections.paths if any(d.point == point for d in each.deviated.forced)), None)
    if path is None:
        is_condition = point in corrections.run.trace.decided_points
        if is_condition and corrections.singles and point in corrections.singles[0]:
            yield f"With other outcomes of this condition, {goal.would_hold}."
        return
    decisions = dict(path.deviated.run.trace.decisions)
    decision = next(each for each in path.deviated.forced if each.point == point)
    wanted, taken = ("true", "false") if decisions[decision] else ("false", "true")
    is_repeated = sum(each.point == point for each in decisions) > 1
    when = f" on execution {decision.execution}" if is_repeated else ""
    others = dict.fromkeys(line_of(each.point, point.source) for each in path.deviated.forced if each != decision)
    together = f", together with the other branch on {listing(others)}" if others else ""
    is_of_this_run = (decision, not decisions[decision]) in corrections.run.trace.decisions
    took = "The run took" if is_of_this_run else "With an earlier branch changed, the run would take"
    yield f"{took} the {taken} branch{when}. The {wanted} branch would satisfy {goal.noun}{together}."
    deciding = list(dict.fromkeys(each for found in path.sets for each in found))
    if deciding and decision == path.deviated.forced[-1]:
        named = [f"`{each.quote}` on {line_of(each, point.source)}" for each in sorted(deciding, key=lambda s: s.order)]
        yield f"The condition is decided by {listing(named[:4] + (['others'] if named[4:] else []))}."
    elif decision == path.deviated.forced[-1] and corrections.is_complete:
        yield "No assignment before it could change its outcome, so the condition itself may be wrong."


def _as_statement(corrections: Corrections, point: Span, goal: _Goal) -> Iterator[str]:
    if wanted := corrections.known_wanted(point):
        sort, label = wanted.assignment.target.sort, wanted.assignment.label
        computed, better = number_text(wanted.computed, sort), number_text(wanted.wanted, sort)
        did = "returns" if label == RESULT else f"sets `{label}` to" if label else "passes"
        yield f"It {did} {computed}. With {better}, {goal.would_hold}."
        return
    found = [(len(each), path, each) for path in corrections.paths for each in path.sets if point in each]
    is_single = corrections.singles and point in corrections.singles[0]
    if is_single and point in corrections.run.trace.assigning_points:
        yield f"With another value here, {goal.would_hold}."
    elif found:
        _, path, members = min(found, key=lambda each: (len(each[1].deviated.forced), each[0]))
        others = dict.fromkeys(line_of(each, point.source) for each in members if each != point)
        where = f"here and on {listing(others)}" if others else "here"
        yield f"With another value {where}, {_effect(path, point, goal)}."


def _effect(path: PathResult, point: Span, goal: _Goal) -> str:
    if not path.deviated.forced:
        return f"this path would satisfy {goal.noun}"
    last = line_of(path.deviated.forced[-1].point, point.source)
    return f"the condition on {last} would go the other way, toward a path that satisfies {goal.noun}"
