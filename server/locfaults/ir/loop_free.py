"""What `induction.cut` makes of a task: functions without loops or recursion, and the instructions that only they hold.

If no run of a goal fails or is cut short, then no run of the task does. The functions hold no `Progress`, `Invariant`
or `LoopHead`, and a `CheckFrame` only if it is `by_value`, so that it compares two heaps and needs no log of writes.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from locfaults.ir.core import Expr, Instruction, Region, Routine, Var
from locfaults.ir.graph import Function, Nested, Subgraph
from locfaults.ir.sites import Site
from locfaults.ir.sorts import Field, Sort
from locfaults.ir.specifications import Hypothesis, Loop
from locfaults.ir.task import Task
from locfaults.records import record
from locfaults.source import Span


class Slot(NamedTuple):
    """One part of the heap: a static field, a field of all objects, or the cells of all arrays of a kind."""

    field: Field | None = None
    is_static: bool = False
    element: Sort | None = None
    """For cells, their scalar sort, or `NULL` for those of all arrays of references."""


class Written(NamedTuple):
    slot: Slot
    holders: tuple[Expr, ...] | None
    """Of the objects that exist, only these may change; `None` is all. They are read before anything changes."""


@record(eq=False)
class Havoc(Instruction):
    """Gives arbitrary values of their sorts to the variables and to the written places. Lengths and classes stay.

    A place that a surrounding `Framed` forbids to write keeps its value, if `obeys_frames`.
    """

    variables: tuple[Var, ...]
    writes: tuple[Written, ...] = ()
    allocates: bool = False
    """Whether any number of objects is made too. Any of their slots, written or not, holds any value, even null."""
    obeys_frames: bool = False
    loop: Loop | None = None
    """The loop that has made any number of iterations here."""


@record(eq=False)
class Assume(Instruction):
    """A fact. It stays one inside a `Demand` or a call with a `blame`, and in a quantifier it holds of every value."""

    condition: Expr


@record(eq=False)
class Suppose(Nested):
    """The body is known to run to its end, so each of its checks, and each in what it calls, is an `Assume`.

    In a quantifier, one that excludes or cuts a run is known only of the values that a run evaluates.
    """

    body: Subgraph


class Stage(Enum):
    ENTRY = auto()
    """An invariant holds when its loop is reached."""
    STEP = auto()
    """An iteration keeps it."""
    MEASURE = auto()
    """A measure is not negative, and decreases."""
    CALL = auto()
    """A call meets all that the proof of its callee assumes."""
    PROMISE = auto()
    """A method meets a clause of the contract that stands in for it."""


class Role(NamedTuple):
    """What an obligation of the induction is for."""

    stage: Stage
    loop: Loop | None = None
    hypothesis: Hypothesis | None = None
    """If there is one, the obligation lapses once that is not `Enabled`."""


@record(eq=False)
class Demand(Nested):
    """Code that no real run holds. Wherever it would fail, be cut or be excluded, an obligation fails at this site.

    The innermost `Demand` or `Suppose` counts, but a `Demand` without a hypothesis gives way to one with a hypothesis
    around it. No `blame` counts, whether its call is inside or around.
    """

    body: Subgraph
    site: Site
    role: Role


class Frame(NamedTuple):
    """While `applies` holds, each write with a site, to what existed at the mark, must lie in a region."""

    applies: Expr
    mark: Var
    regions: tuple[Region, ...]
    blame: Site | None = None
    """Where the run fails if not, in place of the write's own site."""
    demand: Demand | None = None
    """Set on a frame that is only a hypothesis. Each write is then checked as if it stood in this `Demand`."""


@record(eq=False)
class Framed(Nested):
    """The frames bind the body and all that it calls. They are read before it runs.

    The body is one block of one instruction. If that throws, the handler is that of the block around the `Framed`.
    """

    body: Subgraph
    frames: tuple[Frame, ...]


@record(eq=False)
class Apply(Instruction):
    """A scalar of the target's sort, of which nothing is known but that it is a function of arguments and slots."""

    target: Var
    function: Routine
    arguments: tuple[Expr, ...]
    reads: tuple[Slot, ...]


class Termination(NamedTuple):
    """A loop or a recursion that is known to end only if one of these measures stays `Enabled`."""

    span: Span
    origin: Hashable
    """The front end's loop or method."""
    measures: tuple[Hypothesis, ...]


@dataclass(eq=False)
class LoopFree:
    task: Task
    """The one that was cut."""
    functions: Mapping[Routine, Function]
    lemmas: tuple[Routine, ...]
    """The goals beside `task.entry`, one for each method whose contract stands in for it.

    Unlike the entry, each starts from any arguments of its parameters' sorts and any heap, with null anywhere.
    """
    roles: Mapping[Site, Role]
    """Any other site is one of the task's own."""
    hypotheses: tuple[Hypothesis, ...]
    terminations: tuple[Termination, ...]
    loops: tuple[Loop, ...]


class NotInductive(Exception):
    """The task holds what no proof covers."""
