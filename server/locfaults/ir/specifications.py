"""Quantifiers and loop specifications, as lowering keeps them in the core language.

No machine runs these: `expand.py` turns them into loops and checks. A proof reads them as they are.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from locfaults.ir.core import Expr, Instruction, Routine, Var
from locfaults.ir.graph import Block, Nested, Subgraph
from locfaults.ir.sites import Site
from locfaults.records import record
from locfaults.source import Span


class Fold(Enum):
    """How the values of a quantifier's body are combined."""

    FORALL = auto()
    EXISTS = auto()
    SUM = auto()
    """`\\num_of` too."""
    PRODUCT = auto()
    MIN = auto()
    MAX = auto()
    NONE = auto()
    """The body only checks or assumes."""
    OTHER = auto()
    """The order matters, as for `\\choose`, a union or a sum that is rounded. It means only what its loop does."""


class Enumeration(NamedTuple):
    """How the machines go through a range. It is no part of what a quantifier means."""

    step: int = 1
    """1 from the lowest value, -1 from the highest, or 0 outward from zero."""
    goes_on: Expr | None = None
    """The loop ends early once this is false."""
    tried: Var | None = None
    """Counts the values of a range without limits."""
    too_many: Site | None = None
    """Cuts the run once that count has reached the limit of its bound."""
    length: Expr | None = None
    """For the indexes of an array, what they stay below."""


@record(eq=False)
class Quantify(Nested):
    """Runs the body for each integer from `low` to `high`, and the body folds a value into `target`, or none.

    So run the body once for an arbitrary value, with `target` neutral (true, false, 0 or 1) and `found` false. What
    they then hold is that value's share, and the shares are folded into what they held before. The body may hold a
    further `Quantify` with the same target. No other variable that it assigns is read afterwards, and it writes only
    to objects that it makes.

    A check in the body must hold on the whole range. But a machine may stop at the value that decides the result, so
    what the body assumes is known of all values only if none decides it, and else of one that does.
    """

    fold: Fold
    target: Var | None
    variable: Var
    low: Expr | None
    high: Expr | None
    """Both are included. `None` is no limit, which only a `\\bigint` in a proof has."""
    body: Subgraph
    found: Var | None = None
    """For `MIN` and `MAX`: whether `target` has a value yet."""
    enumeration: Enumeration = field(default_factory=Enumeration)


@dataclass(eq=False, frozen=True)
class Hypothesis:
    """An invariant or a measure that no run checks: a guess, a callee's clause, or one that goes without saying.

    A proof may rest on any set of them whose obligations it meets.
    """

    origin: Hashable
    """The front end's guess or its written clause, or else what the hypothesis is about."""
    span: Span
    """That of the clause, or for a guess that of the loop or the method."""
    is_measure: bool = False
    is_written: bool = False
    """Whether it is no guess, and so counts in a proof from what is written alone."""


@record(eq=False)
class Enabled(Expr):
    """Whether the proof rests on a hypothesis: one truth value for the whole proof."""

    hypothesis: Hypothesis


@record(eq=False)
class Invariant(Nested):
    """Stands at the start of a loop's header. Its body ends with the check of its value."""

    body: Subgraph
    hypothesis: Hypothesis | None = None


@dataclass(eq=False, frozen=True)
class Loop:
    span: Span
    origin: Hashable
    """The front end's statement."""
    method: Hashable
    """The front end's method around it, if there is one."""
    variables: Mapping[str, Var]
    """What the user can name at its head: locals, parameters, `this` and `\\count`."""
    is_annotated: bool
    """Whether it has a written invariant."""
    ends: bool
    """Whether no hypothesis need show that it ends: runs check its measure, it walks an array, or it may diverge."""
    measures: tuple[Hypothesis, ...] = ()
    iterations: int | None = None
    """The most iterations that it seems to make, if that is a small constant."""


@record(eq=False)
class LoopHead(Instruction):
    """In a proof, the first instruction of a loop's header. The invariants follow it."""

    loop: Loop
    facts: tuple[Expr, ...] = ()
    """What holds of the loop's hidden counter in every iteration."""


def head_of(header: Block) -> LoopHead | None:
    """`None` for a loop that the front end has generated itself."""
    first = header.instructions[0] if header.instructions else None
    return first if isinstance(first, LoopHead) else None


@record(eq=False)
class Abstraction(Nested):
    """A loop of the front end's own, with code that has the same effect and that a proof reads in its place."""

    body: Subgraph
    summary: Subgraph


@record(eq=False)
class Summarize(Instruction):
    """In a contract that stands in for a callee: any result, and any values in the places that the callee may write."""

    target: Var
    callee: Routine
    arguments: tuple[Expr, ...]
    site: Site
