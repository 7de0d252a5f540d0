"""The sentences about a failure as a whole: what stood in for a body, the nearest passing input, and two faults."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.inputs.printing import assignments
from locfaults.inputs.values import Input
from locfaults.ir.core import ChoiceKind
from locfaults.ir.sites import FailureKind, Key, Status
from locfaults.java.semantic.symbols import Implicit
from locfaults.localize.corrections import Corrections
from locfaults.localize.diagnosis import Diagnosis
from locfaults.report.wording import line_of, listing
from locfaults.search.findings import Findings

_STAND_IN_VALUES = (ChoiceKind.RESULT, ChoiceKind.WRITE)
_MAX_STAND_INS = 6
_MAX_DIFFERENCES = 2
"""A passing input that differs from the failing one in more parts is not near."""


def details(diagnosis: Diagnosis, corrections: Corrections, exhausted: str) -> Iterator[str]:
    """`exhausted` names what has run out, should the corrections be cut short."""
    findings = diagnosis.subject.findings
    failing = findings.failures[corrections.key].input
    if corrections.key.kind is FailureKind.NULLNESS:
        yield "JML forbids null by default. Where null is meant, write `/*@ nullable @*/` before the declared type."
    yield from _origins(findings, corrections.key)
    yield from _stand_ins(failing)
    if diagnosis.subject.method.implicit is not Implicit.TESTS:
        yield from _nearest_passing(findings, failing)
    if (pair := diagnosis.two_faults()) and diagnosis.ranked(corrections.key):
        first, second = (line_of(each, diagnosis.subject.method.span.source) for each in pair)
        yield f"No one line explains every failing input, so there seem to be two faults: on {first} and on {second}."
    if not corrections.has_sought_paths:
        yield f"{exhausted} ran out before every deviation and correction set was listed."
    elif not corrections.is_complete:
        yield "The run is too long to list every deviation and correction set."


def _origins(findings: Findings, key: Key) -> Iterator[str]:
    built = {"The object": findings.calls[key]} if key in findings.calls else {}
    built |= {f"`{name}`": calls for name, calls in findings.origins.get(key, {}).items()}
    for subject, calls in built.items():
        made = [f"`{text}`" + (f" {count} times" if count > 1 else "") for text, count in calls]
        yield f"{subject} comes from {', then '.join(made)}."
    if key in findings.unreached:
        yield "No calls were found that give the object this state, so its class seems to lack an invariant."
    elif key in findings.suspicious:
        name, owner = findings.suspicious[key]
        yield f"No calls were found that give `{name}` this state, so `{owner}` seems to lack an invariant."


def _stand_ins(failing: Input) -> Iterator[str]:
    """What methods without a body were taken to return or write. The failure itself tells whether one threw."""
    chosen = [(key.choice.name, value) for key, value in failing.choices.items() if key.choice.kind in _STAND_IN_VALUES]
    if made := [f"`{name}` gives {value}" for name, value in chosen[:_MAX_STAND_INS]]:
        yield f"Where there is no body, the contract stands in: {listing(made)}."


def _nearest_passing(findings: Findings, failing: Input) -> Iterator[str]:
    passing = (run.input for run in findings.runs if run.outcome.status is Status.PASS)
    nearest = min(passing, key=failing.distance, default=None)
    if nearest and failing.distance(nearest)[0] <= _MAX_DIFFERENCES:
        fails, passes = assignments(findings.domain, failing), assignments(findings.domain, nearest)
        before, after = [each for each in fails if each not in passes], [each for each in passes if each not in fails]
        if before and after:
            yield f"It fails for `{', '.join(before)}`, and passes for `{', '.join(after)}`."
