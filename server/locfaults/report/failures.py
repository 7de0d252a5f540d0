"""A failure as the user sees it: its inputs, its paths, its suspects, and the sentences that explain it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from locfaults.concrete.outcome import Cause, Finished
from locfaults.inputs.domain import Domain
from locfaults.inputs.printing import inputs_json, inputs_text, leaves, text_of
from locfaults.ir.core import Assign
from locfaults.ir.expectations import Expectation
from locfaults.ir.sites import FailureKind, Key, Reason, Site, Status
from locfaults.ir.sorts import VOID, Field
from locfaults.localize.corrections import Corrections, PathResult
from locfaults.localize.diagnosis import Diagnosis
from locfaults.report import steps
from locfaults.report.clauses import FalseClause, explanation
from locfaults.report.details import details, notes
from locfaults.report.expectations import disappointment
from locfaults.report.messages import site_message
from locfaults.report.mismatch import mismatch
from locfaults.report.results import Account, Deviation, Failure, Location, Path, Trial
from locfaults.report.suspects import suspect
from locfaults.search.findings import Findings, Run


def in_order(findings: Findings) -> list[Key]:
    """That of the text, but with overflows last, since they often follow from another failure."""
    return sorted(findings.failures, key=lambda key: (key.kind is FailureKind.OVERFLOW, key.span.order, key.kind))


def unlocalized(domain: Domain, run: Run) -> Failure:
    assert run.outcome.key and run.outcome.site
    kind, span = run.outcome.key.kind, run.outcome.site.span
    inputs, text = inputs_json(domain, run.input), inputs_text(domain, run.input)
    return Failure(kind, Location.of(span), message(run), inputs, text, outcome(run.outcome.finish))


def failure(
    diagnosis: Diagnosis,
    key: Key,
    clauses: Sequence[FalseClause],
    only: Collection[Field] | None = None,
    *,
    lacks_memory: bool,
) -> Failure:
    """As much as the diagnosis holds so far. If it was cut short, either time or memory has run out.

    `only` has the fields that matter to the failure, if they are known.
    """
    findings, exhausted = diagnosis.subject.findings, "Memory" if lacks_memory else "Time"
    found, corrections = unlocalized(findings.domain, findings.failures[key]), diagnosis.corrections.get(key)
    if corrections is None:
        return replace(found, details=(f"{exhausted} ran out before the fault could be localized.",))
    events = corrections.run.trace.events
    last_assigned = {what.point: (what, value) for what, value in events if isinstance(what, Assign)}
    chain = [event for point, event in last_assigned.items() if point in corrections.chain]
    return replace(
        found,
        details=(*explanation(clauses, key), *details(diagnosis, corrections, exhausted)),
        paths=tuple(map(_path, corrections.paths)),
        suspects=tuple(suspect(diagnosis, corrections, each) for each in diagnosis.ranked(key)),
        chain=steps.values(chain, with_arguments=True),
        trace=steps.trace(events),
        walk=steps.walk(events),
        short_account=_account(diagnosis, corrections, clauses, only, exhausted),
    )


def _account(
    diagnosis: Diagnosis,
    corrections: Corrections,
    clauses: Sequence[FalseClause],
    only: Collection[Field] | None,
    exhausted: str,
) -> Account:
    key, domain = corrections.key, diagnosis.subject.findings.domain
    run = diagnosis.subject.findings.failures[key]
    general = tuple(notes(diagnosis, corrections, exhausted, only))
    told = Account(inputs_text(domain, run.input, only), outcome(run.outcome.finish), general)
    if not clauses:
        return told
    # In a callee's clause, a name means the callee's own parameter.
    is_at_clause = key.span == clauses[0].root.point
    is_own = is_at_clause and not diagnosis.subject.findings.tests
    found = mismatch(clauses[0], leaves(domain, run.input, only) if is_own else {})
    return replace(
        told,
        outcome=None if found.shows_result else told.outcome,
        notes=(*found.notes, *general),
        expected=found.expected,
        false_part=Location.of(found.part or key.span) if is_at_clause else None,
    )


def trial(findings: Findings) -> Trial | None:
    passing = [each for each in findings.runs if each.outcome.status is Status.PASS]
    if not passing:
        return None
    run = passing[0]
    is_only_run = findings.has_one_input and all(each.input == run.input for each in passing)
    return Trial(inputs_text(findings.domain, run.input), outcome(run.outcome.finish), is_only_run)


def message(run: Run) -> str:
    site, values, cause = run.outcome.site, run.outcome.values, run.outcome.cause
    assert site
    return _words(site, values) + (_because(cause) if cause else "")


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


def outcome(finish: Finished | None) -> str | None:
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
