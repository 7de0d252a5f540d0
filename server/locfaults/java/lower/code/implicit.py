"""The methods that have no text: the implicit ones of records and enums, and a few native ones of the library."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import FALSE, TRUE, ZERO, Const, Same, op
from locfaults.ir.graph import Block, Return
from locfaults.ir.sites import FailureKind, Reason, Site
from locfaults.ir.sorts import BOOLEAN, INT, ArraySort, ClassSort, Scalar
from locfaults.java.lower import routines
from locfaults.java.lower.code import arrays, containers, natives, places, references, strings, virtual
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import library
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Implicit, MethodSymbol
from locfaults.source import Span

_RULE_MODULES = (containers,)  # Importing it registers its native methods.


def body(cx: Context, method: MethodSymbol) -> None:
    owner, code = method.owner, cx.code
    match method.implicit:
        case Implicit.ACCESSOR:
            code.close(Return(places.member(cx, code.parameters[0], owner, owner.fields[method.name])))
        case Implicit.EQUALS:
            _equals(cx, owner)
        case Implicit.VALUES:
            code.close(Return(enum_values(cx, owner)))
        case Implicit.TO_STRING if cx.is_printed:
            _print_components(cx, owner)
        case Implicit.TO_STRING:
            _to_string(cx, owner)
        case Implicit.HASH_CODE:
            _hash_code(cx, owner)
        case Implicit.VALUE_OF:
            _value_of(cx, owner, method)
        case _:
            raise virtual.refusal(method, method.span)


def enum_values(cx: Context, enum: ClassSymbol) -> core.Expr:
    constants = [places.enum_constant(cx, enum, Const(each)) for each in range(len(enum.constants))]
    return arrays.filled(cx, enum.array, len(constants), constants).expr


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


def _components(cx: Context, record: ClassSymbol) -> list[tuple[FieldSymbol, Value]]:
    this = cx.code.parameters[0]
    return [(each, Value(places.member(cx, this, record, each), each.sort)) for each in record.components()]


def _to_string(cx: Context, record: ClassSymbol) -> None:
    parts = [strings.literal(cx, f"{record.declaration.name}[")]
    for index, (field, value) in enumerate(_components(cx, record)):
        parts.append(strings.literal(cx, f"{', ' * bool(index)}{field.name}="))
        parts.append(strings.text_of(cx, value, field.sort, field.span))
    cx.code.close(Return(strings.join(cx, *parts, strings.literal(cx, "]"), span=record.span).expr))


def _hash_code(cx: Context, record: ClassSymbol) -> None:
    """The specification leaves the formula open. This is the one that the JVM uses."""
    code, objects = cx.code, library.find("java.util", "Objects")
    assert objects
    total: core.Expr = ZERO
    for field, value in _components(cx, record):
        owner = library.boxed(field.type).sort if isinstance(field.sort, Scalar) else objects
        assert isinstance(owner, ClassSymbol)
        [method] = (each for each in owner.declared_methods("hashCode") if each.is_static)
        exact = op("add", op("mul", Const(31), total), strings.call(cx, method, field.span, value).expr)
        total = code.keep(op("wrap", exact, *map(Const, INT.bounds)), INT)
    code.close(Return(total))


def _value_of(cx: Context, enum: ClassSymbol, method: MethodSymbol) -> None:
    """It fails at the user's call, as the library does."""
    code, string = cx.code, library.lang("String")
    name = Value(code.parameters[0], string)
    throw_unless(cx, references.not_null(name), "NullPointerException", FailureKind.NULL_DEREFERENCE, method.span)
    for ordinal, each in enumerate(enum.constants):
        equals = strings.model("equals", library.lang("Object"))
        with code.when(strings.call(cx, equals, method.span, strings.literal(cx, each), name).expr):
            code.close(Return(places.enum_constant(cx, enum, Const(ordinal)).expr))
    throw_unless(cx, FALSE, "IllegalArgumentException", FailureKind.EXCEPTION, method.span)
    code.close(None)


def throw_unless(cx: Context, condition: core.Expr, name: str, kind: FailureKind, span: Span) -> None:
    thrown = library.lang(name)
    site = Site(Reason.LIBRARY_THROWS, span, kind=kind, names=(name,), exception=thrown, is_in_library=True)
    cx.check(condition, site)


def _print_components(cx: Context, record: ClassSymbol) -> None:
    for field, held in _components(cx, record):
        if isinstance(field.sort, ClassSymbol) and not (field.sort.is_library and field.sort.is_final):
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


@natives.builds("Month.at", "DayOfWeek.at", "RoundingMode.at")
def _constant_at(cx: Context, method: MethodSymbol) -> None:
    cx.code.close(Return(places.enum_constant(cx, method.owner, cx.code.parameters[0]).expr))


@natives.builds("Arrays.blank")
def _blank(cx: Context, method: MethodSymbol) -> None:
    """An array of the same class as another."""
    code, (like, length) = cx.code, cx.code.parameters
    assert isinstance(like.sort, ArraySort)
    arrays.check_size(cx, length, method.span)
    made = code.variable(like.sort)
    code.emit(core.NewArray(made, like.sort, length, like))
    code.close(Return(made))
