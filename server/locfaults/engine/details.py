"""The sentences about a failure as a whole: what stood in for a body, the nearest passing input, and two faults."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterator, Sequence, Set

from locfaults.engine.inputs import assignments
from locfaults.ir.shape import Valuation
from locfaults.localize.corrections import Corrections
from locfaults.localize.diagnosis import Diagnosis
from locfaults.report.wording import line_of, listing
from locfaults.search.search import Findings, Run
from locfaults.source import Span

_MAX_STAND_INS = 6
_MAX_DIFFERENCES = 2
"""A passing input that differs from the failing one in more parts is not near."""
_PAIRED_POINTS = 40


def details(diagnosis: Diagnosis, corrections: Corrections) -> Iterator[str]:
    findings = diagnosis.subject.findings
    run = findings.failures[corrections.key]
    if corrections.key[0] == "nullness":
        yield "JML forbids null by default. Where null is meant, write `/*@ nullable @*/` before the declared type."
    yield from _stand_ins(run.values)
    yield from _nearest_passing(findings, run)
    if (pair := _two_faults(diagnosis)) and diagnosis.ranked(corrections.key):
        source = diagnosis.subject.method.owner.source
        first, second = (line_of(each, source) for each in sorted(pair, key=lambda each: each.order))
        yield f"No one line explains every failing input, so there seem to be two faults: on {first} and on {second}."
    if not corrections.has_sought_paths:
        yield "Time ran out before every deviation and correction set was listed."
    elif not corrections.is_complete:
        yield "The run is too long to list every deviation and correction set."


def _stand_ins(values: Valuation) -> Iterator[str]:
    """What methods without a body were taken to do.

    A choice is named `?name#number`. One with an `@` is a quantifier's witness, which is told with its clause.
    """
    chosen = [(name, value) for name, value in values.items() if name.startswith("?") and "@" not in name]
    if made := [f"`{name[1:].partition('#')[0]}` gives {value}" for name, value in chosen[:_MAX_STAND_INS]]:
        yield f"Where there is no body, the contract stands in: {listing(made)}."


def _nearest_passing(findings: Findings, failing: Run) -> Iterator[str]:
    def distance(run: Run) -> tuple[int, int]:
        """In how many parts the inputs differ, and by how much."""
        pairs = [(failing.values.get(name), run.values.get(name)) for name in {**failing.values, **run.values}]
        differing = [(a, b) for a, b in pairs if a != b]
        return len(differing), sum(abs(a - b) if isinstance(a, int) and isinstance(b, int) else 2 for a, b in differing)

    nearest = min((run for run in findings.runs if run.outcome.status == "pass"), key=distance, default=None)
    if nearest and distance(nearest)[0] <= _MAX_DIFFERENCES:
        fails, passes = assignments(findings.shape, failing.values), assignments(findings.shape, nearest.values)
        before, after = [each for each in fails if each not in passes], [each for each in passes if each not in fails]
        if before and after:
            yield f"It fails for `{', '.join(before)}`, and passes for `{', '.join(after)}`."


def _two_faults(diagnosis: Diagnosis) -> tuple[Span, Span] | None:
    """Two lines that explain every failing input of the method between them, where no one line does."""
    if diagnosis.mender.has_whole_repair:
        return None
    return _pair_by_repairs(diagnosis) or _pair_by_correction_sets(diagnosis)


def _pair_by_repairs(diagnosis: Diagnosis) -> tuple[Span, Span] | None:
    failures = len(diagnosis.corrections)
    repairs = sorted(diagnosis.mender.repairs, key=lambda each: each.doubt)
    return _covering_pair([(each.point, each.mends) for each in repairs], failures) if failures > 1 else None


def _pair_by_correction_sets(diagnosis: Diagnosis) -> tuple[Span, Span] | None:
    if len({kind == "overflow" for kind, _ in diagnosis.corrections}) > 1:
        return None  # An overflow beside another failure often has the same cause, on another line.
    inputs = [singles for each in diagnosis.corrections.values() for singles in each.singles if singles]
    if len(inputs) < 2:
        return None
    leads = sorted((lead for key in diagnosis.corrections for lead in diagnosis.ranked(key)), key=lambda e: -e.score)
    points = dict.fromkeys(each.span for each in leads if not each.signals.get("only_returns"))
    explained = [(point, {index for index, singles in enumerate(inputs) if point in singles}) for point in points]
    if any(len(each) == len(inputs) for _, each in explained):
        return None
    return _covering_pair(explained, len(inputs))


def _covering_pair(explained: Sequence[tuple[Span, Set[Hashable]]], total: int) -> tuple[Span, Span] | None:
    """The first two points, on different lines, that explain `total` things between them."""
    for (first, some), (second, others) in itertools.combinations(explained[:_PAIRED_POINTS], 2):
        if len(some | others) == total and (first.source, first.line) != (second.source, second.line):
            return first, second
    return None
