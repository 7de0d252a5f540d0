"""The typed nodes of JML that only contracts need, beside those of `typed.py`."""

from __future__ import annotations

from locfaults.java.semantic.symbols import FieldSymbol
from locfaults.java.semantic.typed import Expr
from locfaults.java.semantic.types import Type
from locfaults.records import record
from locfaults.source import Span


def old_span(operand: Expr) -> Span:
    """Where a trace has the old value of an operand of `\\not_modified`, whose own span has the present one."""
    return operand.span._replace(start=operand.span.end)


@record(eq=False, repr=False)
class LocationSet(Expr):
    """A value of KeY's `\\locset`. Among the locations, one of that type stands for its members."""

    locations: list[Expr]


@record(eq=False, repr=False)
class HeldBy(Expr):
    """Each location of a set that is not exempt belongs to an object of a type, or without one to a fresh object."""

    locations: Expr
    exempt: Expr | None
    holders: Type | None


@record(eq=False, repr=False)
class Reachable(Expr):
    """The sequence of the objects to which a field leads from the start, in any number of steps or in so many."""

    field: FieldSymbol
    start: Expr
    steps: Expr | None


@record(eq=False, repr=False)
class ElementType(Expr):
    """`\\elemtype`."""

    operand: Expr


@record(eq=False, repr=False)
class NotAssigned(Expr):
    """Each location is found as it was on entry."""

    locations: list[Expr]


@record(eq=False, repr=False)
class Free(Expr):
    """The predicate of KeY's `requires_free` or its kin, which is assumed and never has to be met."""

    operand: Expr
    is_precondition: bool


@record(eq=False, repr=False)
class Element(Expr):
    """What is read from a `\\seq<T>` or its kin, which is a `T`."""

    operand: Expr
