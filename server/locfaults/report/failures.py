"""A failure as the user sees it: its inputs, its paths, its suspects, and the sentences that explain it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from locfaults.inputs.printing import inputs_text, leaves
from locfaults.ir.core import Assign
from locfaults.ir.sites import Key
from locfaults.ir.sorts import Field
from locfaults.localize.corrections import Corrections, PathResult
from locfaults.localize.diagnosis import Diagnosis
from locfaults.report import steps
from locfaults.report.clauses import FalseClause, explanation
from locfaults.report.details import details, notes
from locfaults.report.mismatch import mismatch
from locfaults.report.results import Account, Deviation, Failure, Location, Path
from locfaults.report.runs import outcome, unlocalized
from locfaults.report.suspects import suspect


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


def _path(path: PathResult) -> Path:
    decisions = dict(path.deviated.run.trace.decisions)
    deviations = tuple(
        Deviation(Location.of(each.point), not decisions[each], each.execution) for each in path.deviated.forced
    )
    sets = sorted((tuple(sorted(map(Location.of, each))) for each in path.sets), key=lambda each: (len(each), each))
    return Path(deviations, tuple(sets))
