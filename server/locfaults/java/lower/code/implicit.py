"""The methods that have no text: those that records and enums are born with, and the library's native ones."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import FALSE, TRUE, Const, Same, op
from locfaults.ir.graph import Block, Return
from locfaults.ir.sorts import BOOLEAN, ArraySort, ClassSort, Scalar
from locfaults.java.lower import routines
from locfaults.java.lower.code import arrays, containers, natives, places, references, strings, virtual
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import library
from locfaults.java.semantic.symbols import ClassSymbol, Implicit, MethodSymbol

_RULE_MODULES = (containers,)  # Importing them registers their native methods.


def body(cx: Context, method: MethodSymbol) -> None:
    owner, code = method.owner, cx.code
    match method.implicit:
        case Implicit.ACCESSOR:
            code.close(Return(places.member(cx, code.parameters[0], owner, owner.fields[method.name])))
        case Implicit.EQUALS:
            _equals(cx, owner)
        case Implicit.VALUES:
            constants = [places.enum_constant(cx, owner, Const(each)) for each in range(len(owner.constants))]
            code.close(Return(arrays.filled(cx, owner.array, len(constants), constants).expr))
        case Implicit.TO_STRING if cx.is_printed:
            _print_components(cx, owner)
        case _:
            raise virtual.refusal(method, method.span)


def _equals(cx: Context, record: ClassSymbol) -> None:
    code, unequal, objects = cx.code, Block(), library.find("java.util", "Objects")
    assert objects
    code.require(core.IsInstance(code.parameters[1], record), unequal)
    for field in record.components():
        mine, theirs = (places.member(cx, each, record, field) for each in code.parameters)
        if isinstance(field.sort, Scalar):
            code.require(op("eq", mine, theirs), unequal)
        elif isinstance(field.sort, ArraySort) or (isinstance(field.sort, ClassSort) and field.sort.is_enum):
            code.require(Same(mine, theirs), unequal)
        else:
            equals, caller = routines.Body(objects.declared_methods("equals")[0]), strings.caller(cx, field.span)
            code.require(code.call(equals, mine, theirs, result=BOOLEAN, caller=caller), unequal)
    code.close(Return(TRUE))
    code.start(unequal)
    code.close(Return(FALSE))


def _print_components(cx: Context, record: ClassSymbol) -> None:
    for field in record.components():
        if isinstance(field.sort, ClassSymbol) and not (field.sort.is_library and field.sort.is_final):
            held = Value(places.member(cx, cx.code.parameters[0], record, field), field.sort)
            with cx.code.when(references.not_null(held)):
                cx.code.call(routines.Print(field.sort), held.expr)


@lowers(routines.EnumName)
def _enum_name(cx: Context, routine: routines.EnumName) -> None:
    code, enum = cx.code, routine.subject
    this = code.parameter(enum)
    for ordinal, name in enumerate(enum.constants):
        with code.when(Same(this, places.enum_constant(cx, enum, Const(ordinal)).expr)):
            code.close(Return(strings.literal(cx, name).expr))
    cx.dead_end(routine.span)


def intrinsic(cx: Context, method: MethodSymbol) -> None:
    natives.body(cx, method)


@natives.builds("Double.rank", "Double.ofRank", "Float.rank", "Float.ofRank")
def _identity(cx: Context, _: MethodSymbol) -> None:
    cx.code.close(Return(cx.code.parameters[0]))


@natives.builds("Arrays.blank")
def _blank(cx: Context, method: MethodSymbol) -> None:
    """An array of the same class as another."""
    code, (like, length) = cx.code, cx.code.parameters
    assert isinstance(like.sort, ArraySort)
    arrays.check_size(cx, length, method.span)
    made = code.variable(like.sort)
    code.emit(core.NewArray(made, like.sort, length, like))
    code.close(Return(made))
