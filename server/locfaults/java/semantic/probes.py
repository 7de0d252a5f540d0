"""`Probe`: a part of an expression whose value Python code can watch and replace while the interpreter runs it."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.java.semantic.typed import Expr
from locfaults.records import record


@record(eq=False, repr=False)
class Probe(Expr):
    """Of a scalar. It is *active* in the runs whose choice of edit is its `number`, and idle in the others."""

    operand: Expr
    number: int
    variables: list[Expr]
    enter: Callable[..., int]
    """A function for `core.Native`, which an active probe calls before it evaluates the operand."""
    leave: Callable[..., int]
    """It calls this one after, with the operand's value and those of the `variables`, and gives what that returns."""
