"""What goes into a concrete run, and what comes out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from locfaults.ir.core import Assign, Observe, Site, Visit
from locfaults.ir.types import Field
from locfaults.source import Span


class State(NamedTuple):
    """The state in which a run starts. The run changes its objects."""

    arguments: list[Any]
    statics: dict[Field, Any]
    choose: Callable[[str, tuple[int, int]], int]
    """The value of a named `Choose`, within bounds."""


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


@dataclass
class Outcome:
    status: Literal["pass", "fail", "exclude", "cut"]
    admitted: bool
    """Whether the input met the precondition."""
    fuel: int
    """How much it used."""
    site: Site | None = None
    values: tuple[Any, ...] = ()
    """What the site's message quotes."""
    cause: tuple[Site, tuple[Any, ...]] | None = None
    """What went wrong inside a method that a contract called."""
    trace: Trace | None = None
    result: Any = None
    """What the method returned or threw, in a run that passed."""

    @property
    def key(self) -> tuple[str, Span] | None:
        """Which failure this is, if it is one."""
        return self.site.key if self.site and self.status == "fail" else None
