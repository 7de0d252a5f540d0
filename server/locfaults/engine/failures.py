"""A failure as the user sees it: its inputs, its paths, its suspects, and the sentences that explain it."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from locfaults.engine.suspects import suspect
from locfaults.ir.core import Assign, Observe
from locfaults.ir.shape import Shape, Valuation
from locfaults.ir.types import HIDDEN, VOID, OpaqueType, Type
from locfaults.localize.corrections import Corrections, PathResult
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.ranking import Lead
from locfaults.report.results import Deviation, Failure, Location, Path, Step
from locfaults.report.values import Describer, text_of
from locfaults.report.wording import line_of, listing, sentence, site_message
from locfaults.run.inputs import build_state
from locfaults.run.outcome import Decision, Event
from locfaults.search.model_checking import Key
from locfaults.search.search import Run
from locfaults.source import Span

_TRACE = 400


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
    ranked, events = diagnosis.ranked(key), corrections.run.trace.events
    details = [*explanation, *_choices(run.values), *_nearest_passing(diagnosis, run), *_two_faults(diagnosis, ranked)]
    if not corrections.is_complete:
        details.append("The run is too long to list every deviation and correction set.")
    last = {what.point: (what, value) for what, value in events if isinstance(what, Assign)}
    shown = events if len(events) <= _TRACE else [*events[: _TRACE // 2], *events[-_TRACE // 2 :]]
    return replace(
        unlocalized(findings.shape, run),
        outcome=_outcome(diagnosis, corrections),
        details=tuple(details),
        paths=tuple(map(_path, corrections.paths)),
        suspects=tuple(suspect(diagnosis, corrections, lead) for lead in ranked),
        chain=_steps([event for point, event in last.items() if point in corrections.chain], with_arguments=True),
        trace=_steps(shown, with_arguments=False),
    )


def message(run: Run) -> str:
    outcome = run.outcome
    assert outcome.site
    text = site_message(outcome.site, outcome.values)
    if outcome.cause and outcome.cause[0].template:
        text += ": " + site_message(*outcome.cause).removeprefix("this clause is ill-defined: ")
    return text


def named_inputs(shape: Shape, values: Valuation) -> list[tuple[str, Any, Type]]:
    state, task = build_state(shape, values), shape.task
    pairs = [
        *zip(shape.parameters, state.arguments, strict=True),
        *((shape.statics[f], state.statics[f]) for f in task.statics),
    ]
    return [(slot.path, value, slot.type) for slot, value in pairs if slot and not isinstance(slot.type, OpaqueType)]


def _describer(shape: Shape) -> Describer:
    pinned = {node.type.layout[index] for node in shape.nodes for index in node.fields if hasattr(node.type, "layout")}
    return Describer(shape.task.uses.fields.keys() | pinned)


def inputs_json(shape: Shape, values: Valuation) -> dict[str, object]:
    describer = _describer(shape)
    found = {name: describer.json(name, value, type) for name, value, type in named_inputs(shape, values)}
    return {name: value for name, value in found.items() if value != {} or not name.endswith("this")}


def inputs_text(shape: Shape, values: Valuation) -> str:
    return ", ".join(_assignments(shape, values))


def _assignments(shape: Shape, values: Valuation) -> list[str]:
    describer, found = _describer(shape), []
    for name, value, type in named_inputs(shape, values):
        if name.endswith("this") and not type.bounds and describer.introduce(name, value):
            members = [(f"{name}.{field.name}", held, field.type) for field, held in describer.fields(value)]
        else:
            members = [(name, value, type)]
        found += [f"{path} = {describer.text(path, held, kind)}" for path, held, kind in members]
    return found


def _choices(values: Valuation) -> Iterator[str]:
    """What methods without a body were taken to do. A quantifier's witness is told with its clause."""
    made = [f"`{name[1:].partition('#')[0]}` gives {value}" for name, value in values.items() if _is_stand_in(name)]
    if made:
        yield f"Where there is no body, the contract stands in: {listing(made[:6])}."


def _is_stand_in(name: str) -> bool:
    return name.startswith("?") and "@" not in name


def _outcome(diagnosis: Diagnosis, corrections: Corrections) -> str | None:
    for what, value in reversed(corrections.run.trace.events):
        if isinstance(what, Observe) and what.span == diagnosis.subject.method.span:
            if what.type is HIDDEN:
                return f"threw {value.type.name}"
            return None if what.type is VOID else f"returned {text_of(value, what.type)}"
    return None


def _nearest_passing(diagnosis: Diagnosis, failing: Run) -> Iterator[str]:
    findings = diagnosis.subject.findings

    def distance(run: Run) -> tuple[int, int]:
        pairs = [(failing.values.get(name), run.values.get(name)) for name in {**failing.values, **run.values}]
        differing = [(a, b) for a, b in pairs if a != b]
        return len(differing), sum(abs(a - b) if isinstance(a, int) and isinstance(b, int) else 2 for a, b in differing)

    nearest = min((run for run in findings.runs if run.outcome.status == "pass"), key=distance, default=None)
    if nearest and distance(nearest)[0] <= 2:
        fails, passes = _assignments(findings.shape, failing.values), _assignments(findings.shape, nearest.values)
        before, after = [each for each in fails if each not in passes], [each for each in passes if each not in fails]
        if before and after:
            yield f"It fails for `{', '.join(before)}`, and passes for `{', '.join(after)}`."


def _two_faults(diagnosis: Diagnosis, ranked: list[Lead]) -> Iterator[str]:
    """No line explains every failing input of the method, and two do between them."""
    mender = diagnosis.mender
    if any(mender.is_whole(each) for each in mender.repairs) or not ranked:
        return
    kinds = {key[0] == "overflow" for key in diagnosis.corrections}
    parts = [(each.point, set[object](each.mends)) for each in sorted(mender.repairs, key=lambda each: each.doubt)]
    pair = _covering_pair(parts, len(diagnosis.corrections)) if len(diagnosis.corrections) > 1 else None
    if pair is None and len(kinds) == 1:
        inputs = [each for found in diagnosis.corrections.values() for each in found.singles if each]
        leads = [lead for key in diagnosis.corrections for lead in diagnosis.ranked(key)]
        points = dict.fromkeys(
            each.span for each in sorted(leads, key=lambda each: -each.score) if not each.signals.get("only_returns")
        )
        parts = [(point, {index for index, each in enumerate(inputs) if point in each}) for point in points]
        pair = None if any(len(covered) == len(inputs) for _, covered in parts) else _covering_pair(parts, len(inputs))
    if pair:
        first, second = (
            line_of(each, diagnosis.subject.method.owner.source) for each in sorted(pair, key=lambda s: s.order)
        )
        yield sentence(
            f"no one line explains every failing input, so there seem to be two faults: on {first} and on {second}"
        )


def _covering_pair(parts: Sequence[tuple[Span, set[Any]]], total: int) -> tuple[Span, Span] | None:
    for (first, some), (second, others) in itertools.combinations(parts[:40], 2):
        if len(some | others) == total and (first.source, first.line) != (second.source, second.line):
            return first, second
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
            type = what.target.type
            # An object may have changed since, so only what cannot is shown.
            is_fixed = value is None or type.bounds or getattr(value.type, "is_string", False)
            shown = text_of(value, type) if is_fixed else _kind_of(value)
            text = (
                f"returns {shown}"
                if what.label == "\\result"
                else f"{what.label} = {shown}"
                if what.label
                else f"gives {shown}"
            )
            steps.append(Step(Location.of(what.point), "value", text))
    return tuple(steps)


def _kind_of(value: Any) -> str:
    name: str = value.type.name
    return name.replace("[]", f"[{len(value)}]", 1)
