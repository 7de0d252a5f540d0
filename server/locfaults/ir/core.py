"""The expressions and instructions of the core language.

An expression has no effect and cannot fail: the front end puts a `Check` before each read that could. A *point* is
the span of a statement or a condition that may be blamed; what has none is never relaxed, forced or traced.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import ClassVar, NamedTuple

from locfaults.ir.operators import concrete
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BOOLEAN, INT, ArraySort, ClassSort, Field, Scalar, Sort
from locfaults.records import record
from locfaults.source import Span

RESULT = "\\result"
"""The label of an `Assign` that gives the result of a method."""


class Routine:
    """Names a function. Each kind of function is a subclass, in `java/lower/routines.py`."""

    __slots__ = ()
    only_assumes: ClassVar[bool] = False
    """Whether the function does nothing but leave out the inputs that the contract does not allow."""
    is_contract: ClassVar[bool] = False
    """Whether the function checks or assumes clauses, and is no part of the program."""

    @property
    def is_library(self) -> bool:
        return False


# Expressions


class Expr:
    __slots__ = ()
    depth = 0


@record(eq=False)
class Const(Expr):
    value: int | None
    """`None` is the null reference."""


@record(eq=False)
class Var(Expr):
    index: int
    sort: Sort


@record(eq=False)
class Op(Expr):
    """A row of the operator table, applied to scalars."""

    name: str
    operands: tuple[Expr, ...]
    depth: int


@record(eq=False)
class Static(Expr):
    field: Field


@record(eq=False)
class Member(Expr):
    target: Expr
    field: Field
    index: int
    """The field's place in the layout."""


@record(eq=False)
class Cell(Expr):
    target: Expr
    index: Expr
    element: Sort


@record(eq=False)
class Length(Expr):
    target: Expr


@record(eq=False)
class EnumConstant(Expr):
    """The constant with this ordinal, or null for -1."""

    sort: ClassSort
    ordinal: Expr


@record(eq=False)
class Same(Expr):
    left: Expr
    right: Expr


@record(eq=False)
class SameClass(Expr):
    left: Expr
    right: Expr


@record(eq=False)
class IsInstance(Expr):
    target: Expr
    sort: Sort
    exactly: bool = False


@record(eq=False)
class Accepts(Expr):
    """Whether the array `target` may hold the reference `value`."""

    target: Expr
    value: Expr


@record(eq=False)
class IsFresh(Expr):
    """Whether `target` was made after the mark."""

    target: Expr
    mark: Var


TRUE, FALSE, ZERO, ONE, NOTHING = Const(1), Const(0), Const(0), Const(1), Const(None)


def op(name: str, *operands: Expr) -> Expr:
    """Apply an operator, and fold it if its operands are constants."""
    depth = 0
    values = []
    for operand in operands:
        if isinstance(operand, Const):
            values.append(operand.value)
        elif operand.depth > depth:
            depth = operand.depth
    if len(values) == len(operands):
        return Const(int(concrete(name)(*values)))
    if name == "not" and isinstance(inner := operands[0], Op) and inner.name == "not":
        return inner.operands[0]
    if values and name in ("and", "or"):
        fixed, other = operands if isinstance(operands[0], Const) else operands[::-1]
        return other if bool(values[0]) == (name == "and") else fixed
    return Op(name, operands, depth + 1)


def parts(expr: Expr) -> tuple[Expr, ...]:
    """The expressions directly inside this one."""
    match expr:
        case Op():
            return expr.operands
        case Cell():
            return expr.target, expr.index
        case Same() | SameClass():
            return expr.left, expr.right
        case Accepts():
            return expr.target, expr.value
        case Member() | Length() | IsInstance() | IsFresh():
            return (expr.target,)
        case EnumConstant():
            return (expr.ordinal,)
    return ()


# Instructions


class Instruction:
    __slots__ = ()


@record(eq=False)
class Assign(Instruction):
    target: Var
    value: Expr
    point: Span | None = None
    label: str = ""
    """What the user calls the target: a name, `a[i]`, `RESULT`, or nothing for an argument."""


@record(eq=False)
class Visit(Instruction):
    """Puts a statement in the trace that assigns nothing, or has not assigned anything yet."""

    point: Span


@record(eq=False)
class Observe(Instruction):
    """Puts the value of a part of a contract in the trace, to explain a failure."""

    span: Span
    value: Expr
    sort: Sort


@record(eq=False)
class Check(Instruction):
    """Unless the condition holds, the run ends at the site, or throws the site's exception if that could be caught."""

    condition: Expr
    site: Site
    values: tuple[Expr, ...] = ()


@record(eq=False)
class Escape(Instruction):
    """If a `Check` threw this exception, the run fails at the site of that check."""

    exception: Expr


@record(eq=False)
class Admit(Instruction):
    """The input has met the precondition."""


@record(eq=False)
class Finish(Instruction):
    """The method under check has returned or thrown this value. All that follows checks its contract."""

    value: Expr
    sort: Sort
    threw: bool


@record(eq=False)
class Store(Instruction):
    place: Static | Member | Cell
    value: Expr
    site: Site | None = None
    """Where a frame check fails on this write; `None` exempts it."""


@record(eq=False)
class New(Instruction):
    target: Var
    sort: ClassSort


@record(eq=False)
class NewArray(Instruction):
    target: Var
    sort: ArraySort
    length: Expr
    like: Expr | None = None
    """An array whose own sort the new one takes."""
    copies: bool = False
    """Whether it takes the cells of that array too, which then has the same length."""


@record(eq=False)
class CopyCells(Instruction):
    """Copies `count` cells from `start` on to `at`, all at once. Both ranges lie within their arrays."""

    source: Expr
    start: Expr
    destination: Expr
    at: Expr
    count: Expr
    site: Site | None = None
    """As for a `Store`."""
    is_new: bool = False
    """Whether the destination is still being filled for the first time, so that no earlier state holds it."""


Spend = Callable[[int], None]
"""Charges work, counted in instructions, and raises once there has been too much."""


@record(eq=False)
class Native(Instruction):
    """A pure function that has no circuit. Each argument and the result is a scalar or an array of scalars.

    The function takes a `Spend` and then the arguments. An array is a sequence, and one that is returned is new.
    """

    target: Var
    function: Callable[..., int | Sequence[int] | None]
    arguments: tuple[Expr, ...]
    unsolved: Site
    """Cuts the symbolic runs in which an argument is not known."""
    unknown: Site
    """Cuts the runs in which the function gives `None`, as it does for arguments that it does not cover."""


@record(eq=False)
class Call(Instruction):
    target: Var
    callee: Routine
    arguments: tuple[Expr, ...]
    blame: Site | None = None
    """Set in a contract: a failure or an exception in the callee ends the run here, and nothing there is traced."""
    caller: Site | None = None
    """Set where the user's code calls what may be the library: what goes wrong in there is reported here."""


class ChoiceKind(Enum):
    WITNESS = auto()
    """A value of a quantified variable, or of a `\\choose`."""
    RESULT = auto()
    """What a method without a body returns."""
    WRITE = auto()
    """What it writes to a field."""
    THROW = auto()
    """Whether it throws."""
    ENVIRONMENT = auto()
    """What comes from outside the program: a random number, what the user types, or the time."""
    GO_ON = auto()
    """Whether the run goes on past the failures that the JVM does not notice."""


class Choice(NamedTuple):
    kind: ChoiceKind
    name: str
    bounds: tuple[int, int]
    span: Span | None = None
    """Tells apart the witnesses of one name."""
    sort: Scalar = INT
    """How a value from the environment is shown."""


GO_ON = Choice(ChoiceKind.GO_ON, "go on", (0, 1), sort=BOOLEAN)


@record(eq=False)
class Choose(Instruction):
    """A scalar that is part of the input. One choice with equal arguments gives one value."""

    target: Var
    choice: Choice
    arguments: tuple[Expr, ...]
    within: tuple[Expr, Expr] | None = None
    """The least and the greatest value that the code goes on to assume. A concrete run moves its value in there."""


@record(eq=False)
class Mark(Instruction):
    """Remembers the heap as it is now."""

    target: Var


@record(eq=False)
class Rewind(Instruction):
    """Puts back the heap of a mark, and keeps in `target` what `Resume` needs to return to the present."""

    target: Var
    mark: Var


@record(eq=False)
class Resume(Instruction):
    """Undoes a `Rewind`."""

    rewound: Var


class Region(NamedTuple):
    """Writable places: some fields of an object, static ones if `target` is `None`, or the cells `low..high`."""

    target: Expr | None
    fields: frozenset[Field] = frozenset()
    low: Expr = ZERO
    high: Expr = Const(-1)
    rows: tuple[Expr, Expr] | None = None
    """If set, `target` is an array, and the places are those of each object in this range of its cells."""
    is_set: bool = False
    """If set, `target` is null or an array of objects, whose three fields are a holder and the least and the greatest
    of its places. A cell's place is its index, and a field's its `number`."""


@record(eq=False)
class CheckFrame(Instruction):
    """Each write since the mark, to what existed then, lies in a region. If not, the run ends at the write's site."""

    mark: Var
    regions: tuple[Region, ...]
    blame: Site | None = None
    """Ends the run here instead."""
    by_value: bool = False
    """Whether a place may be written if it ends up with the value that it had."""
    applies: Expr = TRUE
    """The condition under which a run gets here, where that is known before the writes. Only a proof reads it."""


@record(eq=False)
class Progress(Instruction):
    """Ends the run at the site if the heap and the watched variables are as they were in an earlier iteration."""

    memory: Var
    """Null when the loop starts."""
    watched: tuple[Var, ...]
    site: Site


def operands(instruction: Instruction) -> tuple[Expr, ...]:
    """The expressions that decide what the instruction does. Values that it only reports are left out."""
    match instruction:
        case Assign(value=value) | Check(condition=value) | Escape(exception=value):
            return (value,)
        case Store(place, value):
            return *parts(place), value
        case Call(arguments=values) | Native(arguments=values) | Progress(watched=values):
            return values
        case Choose(arguments=arguments, within=within):
            return *arguments, *(within or ())
        case CopyCells(source, start, destination, at, count):
            return source, start, destination, at, count
        case NewArray(length=length, like=like):
            return (length, like) if like else (length,)
    return ()
