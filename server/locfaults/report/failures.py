"""A failure as the user sees it: its inputs, its paths, its suspects, and the sentences that explain it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from locfaults.concrete.outcome import Cause, Decision, Event, Finished
from locfaults.inputs.domain import Domain
from locfaults.inputs.printing import inputs_json, inputs_text, text_of
from locfaults.ir.core import RESULT, Assign
from locfaults.ir.expectations import Expectation
from locfaults.ir.sites import FailureKind, Key, Reason, Site
from locfaults.ir.sorts import VOID, ArraySort, Sort
from locfaults.localize.corrections import PathResult
from locfaults.localize.diagnosis import Diagnosis
from locfaults.report.clauses import FalseClause, explanation
from locfaults.report.details import details
from locfaults.report.expectations import disappointment
from locfaults.report.messages import site_message
from locfaults.report.results import Deviation, Failure, Location, Path, Step
from locfaults.report.suspects import suspect
from locfaults.search.findings import Findings, Run

_TRACE = 400
"""The events of a run that are shown: of a longer one, half from each end."""


def in_order(findings: Findings) -> list[Key]:
    """That of the text, but with overflows last, since they often follow from another failure."""
    return sorted(findings.failures, key=lambda key: (key.kind is FailureKind.OVERFLOW, key.span.order, key.kind))


def unlocalized(domain: Domain, run: Run) -> Failure:
    assert run.outcome.key and run.outcome.site
    kind, span = run.outcome.key.kind, run.outcome.site.span
    inputs, text = inputs_json(domain, run.input), inputs_text(domain, run.input)
    return Failure(kind, Location.of(span), message(run), inputs, text, _outcome(run.outcome.finish))


def failure(diagnosis: Diagnosis, key: Key, clauses: Sequence[FalseClause], *, lacks_memory: bool) -> Failure:
    """As much as the diagnosis holds so far. If it was cut short, either time or memory has run out."""
    findings, exhausted = diagnosis.subject.findings, "Memory" if lacks_memory else "Time"
    found, corrections = unlocalized(findings.domain, findings.failures[key]), diagnosis.corrections.get(key)
    if corrections is None:
        return replace(found, details=(f"{exhausted} ran out before the fault could be localized.",))
    events = corrections.run.trace.events
    last_assigned = {what.point: (what, value) for what, value in events if isinstance(what, Assign)}
    chain = [event for point, event in last_assigned.items() if point in corrections.chain]
    shown = events if len(events) <= _TRACE else [*events[: _TRACE // 2], *events[-_TRACE // 2 :]]
    return replace(
        found,
        details=(*explanation(clauses, key), *details(diagnosis, corrections, exhausted)),
        paths=tuple(map(_path, corrections.paths)),
        suspects=tuple(suspect(diagnosis, corrections, each) for each in diagnosis.ranked(key)),
        chain=_steps(chain, with_arguments=True),
        trace=_steps(shown, with_arguments=False),
    )


def message(run: Run) -> str:
    outcome = run.outcome
    assert outcome.site
    return _words(outcome.site, outcome.values) + (_because(outcome.cause) if outcome.cause else "")


def _because(cause: Cause) -> str:
    """What went wrong inside a method that a clause called."""
    if cause.site is None:
        return f": it throws `{cause.values[0].sort.name}`"
    # With the kind of its own reason, the site does not say a second time that a clause is ill-defined.
    return (
        "" if cause.site.reason is Reason.ILL_DEFINED else f": {_words(replace(cause.site, kind=None), cause.values)}"
    )


def _words(site: Site, values: Sequence[Any]) -> str:
    if site.reason is Reason.TEST:
        return disappointment(Expectation(site.names[0]), values)
    return site_message(site, [each if each is None or isinstance(each, int) else each.sort for each in values])


def _outcome(finish: Finished | None) -> str | None:
    if finish and finish.threw:
        return f"threw {finish.value.sort.name}"
    return f"returned {text_of(finish.value, finish.sort)}" if finish and finish.sort is not VOID else None


def _path(path: PathResult) -> Path:
    decisions = dict(path.deviated.run.trace.decisions)
    deviations = tuple(
        Deviation(Location.of(each.point), not decisions[each], each.execution) for each in path.deviated.forced
    )
    sets = sorted((tuple(sorted(map(Location.of, each))) for each in path.sets), key=lambda each: (len(each), each))
    return Path(deviations, tuple(sets))


def _steps(events: Sequence[Event], *, with_arguments: bool) -> tuple[Step, ...]:
    steps = []
    for what, value in events:
        if isinstance(what, Decision):
            steps.append(Step(Location.of(what.point), "branch", "true" if value else "false"))
        elif isinstance(what, Assign) and what.point and (what.label or with_arguments):
            steps.append(Step(Location.of(what.point), "value", _assigned(what, value)))
    return tuple(steps)


def _assigned(assignment: Assign, value: Any) -> str:
    shown, label = _as_it_was(value, assignment.target.sort), assignment.label
    if label == RESULT:
        return f"returns {shown}"
    return f"{label} = {shown}" if label else f"gives {shown}"


def _as_it_was(value: Any, declared: Sort) -> str:
    """An object may have changed since, so only its class is shown, and an array's length."""
    if value is None or isinstance(value, int):
        return text_of(value, declared)
    sort = value.sort
    if isinstance(sort, ArraySort):
        return sort.name.replace("[]", f"[{len(value)}]", 1)
    return text_of(value, declared) if sort.is_string or sort.is_enum or sort.boxed else str(sort.name)
