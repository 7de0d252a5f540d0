"""What comes out of a concrete run."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from locfaults.ir.bounds import Bound
from locfaults.ir.core import Assign, Observe, Visit
from locfaults.ir.sites import Key, Site, Status
from locfaults.ir.sorts import Sort
from locfaults.source import Span


class Decision(NamedTuple):
    """One execution of a condition."""

    point: Span
    execution: int


Event = tuple[Assign | Visit | Observe | Decision, Any]
"""What ran, with the value that it gave or the branch that it took."""


@dataclass
class Trace:
    events: list[Event] = field(default_factory=list)
    consulted: list[Event] = field(default_factory=list)
    """The events inside the methods that contracts called."""
    has_gaps: bool = False
    """Whether the run has skipped iterations of the code, whose events are missing."""

    @cached_property
    def decisions(self) -> list[tuple[Decision, bool]]:
        return [(what, value) for what, value in self.events if isinstance(what, Decision)]

    @cached_property
    def ways(self) -> set[tuple[Span, bool]]:
        """Each condition with each outcome that it had."""
        return {(decision.point, taken) for decision, taken in self.decisions}

    @cached_property
    def points(self) -> dict[Span, None]:
        """The statements and conditions that the code ran, in the order in which it first did."""
        return _points(self.events)

    @cached_property
    def events_by_point(self) -> dict[Span | None, list[Event]]:
        found: dict[Span | None, list[Event]] = {}
        for event in self.events:
            if not isinstance(event[0], Observe):
                found.setdefault(event[0].point, []).append(event)
        return found

    @cached_property
    def decided_points(self) -> set[Span]:
        return {decision.point for decision, _ in self.decisions}

    @cached_property
    def assigning_points(self) -> set[Span | None]:
        return {what.point for what, _ in self.events if isinstance(what, Assign)}

    @cached_property
    def consulted_points(self) -> dict[Span, None]:
        return _points(self.consulted)


def _points(events: list[Event]) -> dict[Span, None]:
    return {what.point: None for what, _ in events if not isinstance(what, Observe) and what.point}


class Finished(NamedTuple):
    """What the method under check returned or threw."""

    value: Any
    sort: Sort
    threw: bool


class Cause(NamedTuple):
    """What went wrong inside a method that a contract called."""

    site: Site | None
    """`None` if it threw an exception of its own, which is then the only value."""
    values: tuple[Any, ...]


@dataclass
class Outcome:
    status: Status
    admitted: bool
    """Whether the input met the precondition."""
    fuel: int
    """How much it used."""
    site: Site | None = None
    values: tuple[Any, ...] = ()
    """What the site's message quotes."""
    bound: Bound | None = None
    """What ended a run that was cut."""
    cause: Cause | None = None
    trace: Trace | None = None
    finish: Finished | None = None
    """Set once the method has ended. A run that is cut after that has a clause that could not be evaluated."""
    result: Any = None
    """What the method returned or threw."""
    most_cells: int = 0
    """The length of the longest sparse array of the run."""
    most_iterations: int = 0
    """The most iterations that it has skipped at once in a loop of the code."""

    @property
    def key(self) -> Key | None:
        """Which failure this is, if it is one."""
        return self.site.key if self.site and self.status is Status.FAIL else None

    @property
    def is_huge(self) -> bool:
        """Whether only a machine that keeps arrays sparse and skips iterations can make this run."""
        return bool(self.most_cells or self.most_iterations)

    @property
    def threw(self) -> bool:
        return self.finish is not None and self.finish.threw
