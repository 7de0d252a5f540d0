"""What a run shows before anything is localized: its input, its outcome, and what went wrong."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from locfaults.concrete.outcome import Cause, Finished
from locfaults.inputs.domain import Domain
from locfaults.inputs.printing import inputs_json, inputs_text, text_of
from locfaults.ir.expectations import Expectation
from locfaults.ir.sites import FailureKind, Key, Reason, Site, Status
from locfaults.ir.sorts import VOID
from locfaults.report.expectations import unmet_expectation
from locfaults.report.messages import site_message
from locfaults.report.results import Failure, Location, Trial
from locfaults.search.findings import Findings, Run


def in_order(findings: Findings) -> list[Key]:
    """The failures in the order of the text, but with overflows last, since they often follow from another failure."""
    return sorted(findings.failures, key=lambda key: (key.kind is FailureKind.OVERFLOW, key.span.order, key.kind))


def unlocalized(domain: Domain, run: Run) -> Failure:
    assert run.outcome.key and run.outcome.site
    kind, span = run.outcome.key.kind, run.outcome.site.span
    inputs, text = inputs_json(domain, run.input), inputs_text(domain, run.input)
    return Failure(kind, Location.of(span), message(run), inputs, text, outcome(run.outcome.finish))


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
        return unmet_expectation(Expectation(site.names[0]), values)
    return site_message(site, [each if each is None or isinstance(each, int) else each.sort for each in values])


def outcome(finish: Finished | None) -> str | None:
    if finish and finish.threw:
        return f"threw {finish.value.sort.name}"
    return f"returned {text_of(finish.value, finish.sort)}" if finish and finish.sort is not VOID else None
