"""A failure as the user sees it: its inputs, its paths, its suspects, and the sentences that explain it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from locfaults.engine.details import details
from locfaults.engine.inputs import inputs_json, inputs_text
from locfaults.engine.suspects import suspect
from locfaults.ir.core import Assign, Observe
from locfaults.ir.shape import Shape
from locfaults.ir.types import HIDDEN, VOID
from locfaults.localize.corrections import Corrections, PathResult
from locfaults.localize.diagnosis import Diagnosis
from locfaults.report.results import Deviation, Failure, Location, Path, Step
from locfaults.report.values import text_of
from locfaults.report.wording import site_message
from locfaults.run.outcome import Decision, Event
from locfaults.search.model_checking import Key
from locfaults.search.search import Run

_TRACE = 400
"""The events of a run that are shown: of a longer one, half from each end."""


def unlocalized(shape: Shape, run: Run) -> Failure:
    assert run.outcome.key
    kind, span = run.outcome.key
    return Failure(
        kind, Location.of(span), message(run), inputs_json(shape, run.values), inputs_text(shape, run.values)
    )


def failure(diagnosis: Diagnosis, key: Key, explanation: Sequence[str]) -> Failure:
    """As much as the diagnosis holds so far."""
    findings = diagnosis.subject.findings
    run, corrections = findings.failures[key], diagnosis.corrections.get(key)
    if corrections is None:
        return replace(unlocalized(findings.shape, run), details=("Time ran out before the fault could be localized.",))
    events = corrections.run.trace.events
    last_assigned = {what.point: (what, value) for what, value in events if isinstance(what, Assign)}
    chain = [event for point, event in last_assigned.items() if point in corrections.chain]
    shown = events if len(events) <= _TRACE else [*events[: _TRACE // 2], *events[-_TRACE // 2 :]]
    return replace(
        unlocalized(findings.shape, run),
        outcome=_outcome(diagnosis, corrections),
        details=(*explanation, *details(diagnosis, corrections)),
        paths=tuple(map(_path, corrections.paths)),
        suspects=tuple(suspect(diagnosis, corrections, lead) for lead in diagnosis.ranked(key)),
        chain=_steps(chain, with_arguments=True),
        trace=_steps(shown, with_arguments=False),
    )


def message(run: Run) -> str:
    outcome = run.outcome
    assert outcome.site
    text = site_message(outcome.site, outcome.values)
    if outcome.cause and outcome.cause[0].template:
        text += ": " + site_message(*outcome.cause).removeprefix("this clause is ill-defined: ")
    return text


def _outcome(diagnosis: Diagnosis, corrections: Corrections) -> str | None:
    for what, value in reversed(corrections.run.trace.events):
        if isinstance(what, Observe) and what.span == diagnosis.subject.method.span:
            if what.type is HIDDEN:
                return f"threw {value.type.name}"
            return None if what.type is VOID else f"returned {text_of(value, what.type)}"
    return None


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
    type, label = assignment.target.type, assignment.label
    # An object may have changed since, so only its class is shown, and an array's length.
    is_fixed = value is None or type.bounds or getattr(value.type, "is_string", False)
    shown = text_of(value, type) if is_fixed else value.type.name.replace("[]", f"[{len(value)}]", 1)
    if label == "\\result":
        return f"returns {shown}"
    return f"{label} = {shown}" if label else f"gives {shown}"
