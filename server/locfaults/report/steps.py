"""The events of a run in words: its `values` and branches, and the `walk` through it that an editor offers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from locfaults.concrete.outcome import Decision, Event
from locfaults.inputs.printing import text_of
from locfaults.ir.core import RESULT, Assign, Visit
from locfaults.ir.sorts import ArraySort, Sort
from locfaults.report.results import Location, Step
from locfaults.report.wording import counted

_HALF = 200
"""Of a long run, this many events are shown from each end."""


def trace(events: Sequence[Event]) -> tuple[Step, ...]:
    return values(events if len(events) <= 2 * _HALF else [*events[:_HALF], *events[-_HALF:]], with_arguments=False)


def values(events: Iterable[Event], *, with_arguments: bool) -> tuple[Step, ...]:
    return tuple(_step(*event) for event in events if _has_value(event, with_arguments=with_arguments))


def walk(events: Sequence[Event]) -> tuple[Step, ...]:
    """With the statements that give no value, such as a call or a `throw`."""
    stops: list[Event] = []
    for event in events:
        if isinstance(event[0], Visit) or _has_value(event, with_arguments=False):
            if stops and isinstance(stops[-1][0], Visit) and _is_at(event, stops[-1][0]):
                stops.pop()
            stops.append(event)
    if len(stops) <= 2 * _HALF:
        return tuple(_step(*each) for each in stops)
    gap = Step(_step(*stops[_HALF]).location, "gap", f"{counted(len(stops) - 2 * _HALF, 'step')} left out")
    return *(_step(*each) for each in stops[:_HALF]), gap, *(_step(*each) for each in stops[-_HALF:])


def _is_at(event: Event, visit: Visit) -> bool:
    return isinstance(event[0], Assign | Decision) and event[0].point == visit.point


def _has_value(event: Event, *, with_arguments: bool) -> bool:
    what = event[0]
    return isinstance(what, Decision) or (
        isinstance(what, Assign) and what.point is not None and (bool(what.label) or with_arguments)
    )


def _step(what: Any, value: Any) -> Step:
    location = Location.of(what.point)
    if isinstance(what, Decision):
        return Step(location, "branch", "true" if value else "false")
    if isinstance(what, Visit):
        return Step(location, "visit", "")
    shown = _as_it_was(value, what.target.sort)
    if what.label == RESULT:
        return Step(location, "value", f"returns {shown}")
    return Step(location, "value", f"{what.label} = {shown}" if what.label else f"gives {shown}")


def _as_it_was(value: Any, declared: Sort) -> str:
    """An object may have changed since, so only its class is shown, and an array's length."""
    if value is None or isinstance(value, int):
        return text_of(value, declared)
    sort = value.sort
    if isinstance(sort, ArraySort):
        return sort.name.replace("[]", f"[{len(value)}]", 1)
    return text_of(value, declared) if sort.is_string or sort.is_enum or sort.boxed else str(sort.name)
