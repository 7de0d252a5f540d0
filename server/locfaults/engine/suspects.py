"""A ranked lead in words: why its line is a suspect, and the fixes that it offers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from locfaults.engine.verdicts import coverage
from locfaults.localize.candidates import Candidate
from locfaults.localize.corrections import Corrections, PathResult
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.fixes import Repair
from locfaults.localize.ranking import Lead
from locfaults.report.results import Fix, Location, Suspect
from locfaults.report.values import text_of
from locfaults.report.wording import counted, line_of, listing
from locfaults.source import Span


def suspect(diagnosis: Diagnosis, corrections: Corrections, lead: Lead) -> Suspect:
    reasons = tuple(_reasons(diagnosis, corrections, lead)) or ("It ran in the failing run.",)
    fixes = [_fix(each) for each in lead.repairs if each.passed]
    titles = Counter(each.title for each in fixes)
    distinct = (
        replace(each, title=f"{each.title} at column {each.location.column}") if titles[each.title] > 1 else each
        for each in fixes
    )
    return Suspect(Location.of(lead.span), lead.role, reasons, tuple(distinct))


def _fix(repair: Repair) -> Fix:
    assert repair.passed
    edit, source = repair.candidate, repair.point.source
    text = _spaced(source.text, edit)
    first, last = source.position(edit.start)[0], source.position(edit.end)[0]
    end = source.offset(last) + len(source.line_text(last))
    line_text = source.text[source.offset(first) : edit.start] + text + source.text[edit.end : end]
    checked = "holds for all inputs" if coverage(repair.passed) is None else f"holds {coverage(repair.passed)}"
    if repair.passed.shape.pins:
        checked = checked.replace(" for all inputs", "") + " with the given inputs"
    return Fix(edit.title, repair.kind, Location.of(Span(source, edit.start, edit.end)), text, line_text, checked)


def _spaced(source: str, edit: Candidate) -> str:
    """An edit was parsed without the word before it, and must not join it, as `return-x` would without its `-`."""
    joint = source[edit.start - 1] + (edit.text + source[edit.end : edit.end + 1])[:1]
    return f" {edit.text}" if re.fullmatch(r"[\w$]{2}", joint) else edit.text


def _reasons(diagnosis: Diagnosis, corrections: Corrections, lead: Lead) -> Iterator[str]:
    point, signals = lead.span, lead.signals
    goal = "the postcondition" if corrections.key[0] == "postcondition" else "the contract"
    if lead.blame:
        yield lead.blame
    if any(each.passed and each.kind == "precondition" for each in lead.repairs):
        yield "The contract allows an input that may never have been meant."
    if signals.get("fails_here"):
        yield "The check fails here."
    yield from _as_condition(corrections, point, goal)
    yield from _as_statement(corrections, point, goal)
    if signals.get("is_broken"):
        yield "It is also the first suspect of a method that this run goes through, which breaks its own contract."
    if lead.repairs and not any(each.passed for each in lead.repairs):
        edit = lead.repairs[0].candidate.title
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
    if lead.role != "contract" and any(each.passed for each in lead.repairs):
        yield "A small edit here makes the whole contract hold."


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
        yield "No assignment before it could change its outcome, so the condition itself is in doubt."


def _as_statement(corrections: Corrections, point: Span, goal: str) -> Iterator[str]:
    if wanted := corrections.known_wanted(point):
        type, label = wanted.assignment.target.type, wanted.assignment.label
        computed, better = text_of(wanted.computed, type), text_of(wanted.wanted, type)
        did = f"It returns {computed}" if label == "\\result" else f"It sets `{label}` to {computed}"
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


def _effect(path: PathResult, point: Span, goal: str) -> str:
    if not path.deviated.forced:
        return f"this path would satisfy {goal}"
    last = line_of(path.deviated.forced[-1].point, point.source)
    return f"the condition on {last} would go the other way, toward a path that satisfies {goal}"
