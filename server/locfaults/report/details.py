"""The sentences about a failure as a whole: what stood in for a body, the nearest passing input, and two faults."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from locfaults.inputs.names import CLASS
from locfaults.inputs.printing import assignments, leaves
from locfaults.inputs.values import Input
from locfaults.ir.core import ChoiceKind
from locfaults.ir.sites import FailureKind, Key, Status
from locfaults.ir.sorts import Field
from locfaults.java.semantic.symbols import Implicit
from locfaults.localize.corrections import Corrections
from locfaults.localize.diagnosis import Diagnosis
from locfaults.report.wording import line_of, listing
from locfaults.search.findings import Findings

_STAND_IN_VALUES = (ChoiceKind.RESULT, ChoiceKind.WRITE)
_MAX_STAND_INS = 6
_MAX_DIFFERENCES = 2
"""A passing input that differs from the failing one in more parts is not near."""
_LONGEST_NEAR_VALUE = 24


def details(diagnosis: Diagnosis, corrections: Corrections, exhausted: str) -> Iterator[str]:
    """`exhausted` names what has run out, should the corrections be cut short."""
    findings = diagnosis.subject.findings
    failing = findings.failures[corrections.key].input
    yield from _size(findings, corrections.key)
    yield from _nullness(corrections.key)
    yield from (f"{subject} comes from {calls}." for subject, calls in _origins(findings, corrections.key).items())
    yield from _lacking_invariant(findings, corrections.key)
    yield from _stand_ins(failing)
    if nearest := _nearest_passing(diagnosis, failing):
        yield from _contrast(findings, failing, nearest)
    yield from _two_faults(diagnosis, corrections.key)
    if not corrections.has_sought_paths:
        yield f"{exhausted} ran out before every deviation and correction set was listed."
    elif not corrections.is_complete:
        yield "The run is too long to list every deviation and correction set."


def notes(
    diagnosis: Diagnosis, corrections: Corrections, exhausted: str, only: Collection[Field] | None
) -> Iterator[str]:
    """What a person needs of the `details`, the weightiest first. The inputs are shown with `only` these fields."""
    findings, key = diagnosis.subject.findings, corrections.key
    failing = findings.failures[key].input
    if not corrections.has_sought_paths:
        yield f"{exhausted} ran out, so there may be further suspects."
    yield from _size(findings, key)
    yield from _nullness(key)
    yield from _two_faults(diagnosis, key)
    yield from _lacking_invariant(findings, key)
    yield from _stand_ins(failing)
    if origins := _origins(findings, key):
        subjects: dict[str, list[str]] = {}
        for subject, calls in origins.items():
            subjects.setdefault(calls, []).append(subject)
        told = (f"{listing(who)} come{'' if who[1:] else 's'} from {calls}" for calls, who in subjects.items())
        yield f"{'; '.join(told)}."
    if nearest := _nearest_passing(diagnosis, failing):
        yield from _small_change(findings, failing, nearest, only)


def _size(findings: Findings, key: Key) -> Iterator[str]:
    """The user must be able to tell at once whether a failure can matter to them."""
    outcome = findings.failures[key].outcome
    if outcome.is_huge:
        array, loop = (
            f"an array of {outcome.most_cells:,} cells",
            f"a loop of over {outcome.most_iterations:,} iterations",
        )
        alone = " None was found on small inputs." if findings.is_deep else ""
        yield f"This failure takes {array if outcome.most_cells else loop}.{alone}"


def _nullness(key: Key) -> Iterator[str]:
    if key.kind is FailureKind.NULLNESS:
        yield "JML forbids null by default. Where null is meant, write `/*@ nullable @*/` before the declared type."


def _two_faults(diagnosis: Diagnosis, key: Key) -> Iterator[str]:
    if (pair := diagnosis.two_faults()) and diagnosis.ranked(key):
        first, second = (line_of(each, diagnosis.subject.method.span.source) for each in pair)
        yield f"No one line explains every failing input, so there seem to be two faults: on {first} and on {second}."


def _origins(findings: Findings, key: Key) -> dict[str, str]:
    built = {"The object": findings.calls[key]} if key in findings.calls else {}
    built |= {f"`{name}`": calls for name, calls in findings.origins.get(key, {}).items()}
    return {
        subject: ", then ".join(f"`{text}`" + (f" {count} times" if count > 1 else "") for text, count in calls)
        for subject, calls in built.items()
    }


def _lacking_invariant(findings: Findings, key: Key) -> Iterator[str]:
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


def _nearest_passing(diagnosis: Diagnosis, failing: Input) -> Input | None:
    if diagnosis.subject.method.implicit is Implicit.TESTS:
        return None
    passing = (run.input for run in diagnosis.subject.findings.runs if run.outcome.status is Status.PASS)
    nearest = min(passing, key=failing.distance, default=None)
    return nearest if nearest and failing.distance(nearest)[0] <= _MAX_DIFFERENCES else None


def _contrast(findings: Findings, failing: Input, nearest: Input) -> Iterator[str]:
    fails, passes = assignments(findings.domain, failing), assignments(findings.domain, nearest)
    before, after = [each for each in fails if each not in passes], [each for each in passes if each not in fails]
    if before and after:
        yield f"It fails for `{', '.join(before)}`, and passes for `{', '.join(after)}`."


def _small_change(findings: Findings, failing: Input, nearest: Input, only: Collection[Field] | None) -> Iterator[str]:
    """It is told only if it is short, and changes nothing but values that are shown."""
    fails, passes = leaves(findings.domain, failing), leaves(findings.domain, nearest)
    changed = {name: text for name, text in passes.items() if fails.get(name) != text}
    is_short = all(len(text) <= _LONGEST_NEAR_VALUE and not name.endswith(CLASS) for name, text in changed.items())
    is_shown = changed.keys() <= leaves(findings.domain, failing, only).keys()
    if changed and is_short and is_shown and fails.keys() == passes.keys():
        yield f"It passes with `{', '.join(f'{name} = {text}' for name, text in changed.items())}`."
