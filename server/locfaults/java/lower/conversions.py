"""Java's conversions between types, and the checks that go with them."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir.core import FALSE, NOTHING, Assign, Const, Expr, IsInstance, Same, op
from locfaults.ir.types import BIGINT, BOOLEAN, BYTE, CHAR, INT, LONG, NULL, SHORT, VOID, OpaqueType, Primitive, Type
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.symbols import ClassSymbol
from locfaults.java.walk import has_effects


def is_number(type: Type) -> bool:
    return isinstance(type, Primitive) and type is not BOOLEAN


def is_enum(type: Type) -> bool:
    return isinstance(type, ClassSymbol) and type.is_enum


def is_string(type: Type) -> bool:
    return isinstance(type, ClassSymbol) and type.is_string


def promoted(*types: Type) -> Primitive:
    return BIGINT if BIGINT in types else LONG if LONG in types else INT


def widens(source: Type, target: Type) -> bool:
    """Whether a value converts without a cast."""
    if isinstance(source, Primitive) and isinstance(target, Primitive):
        fits = target.bounds[0] <= source.bounds[0] and source.bounds[1] <= target.bounds[1]
        return fits and (source is BOOLEAN) == (target is BOOLEAN)
    if source is NULL:
        return not isinstance(target, Primitive)
    return source.is_subtype(target)


def operands(cx: Context, nodes: Sequence[tree.Expr]) -> list[Value]:
    """Evaluate from left to right."""
    last = -1 if cx.clause else max((i for i, node in enumerate(nodes) if i and has_effects(node)), default=-1)
    return [cx.hold(cx.value(node)) if index < last else cx.value(node) for index, node in enumerate(nodes)]


def truth(cx: Context, node: tree.Expr) -> Value:
    return convert(cx, cx.value(node), BOOLEAN, node)


def mismatch(cx: Context, node: tree.Node, message: str, *types: Type) -> Refusal:
    """An error, unless Java may allow it by boxing or by a type argument, neither of which is analyzed."""
    for type in types:
        if isinstance(type, OpaqueType):
            return cx.unsupported(node, f"the type `{type.name}`")
        if isinstance(type, ClassSymbol) and (type.is_root or type.unknown_parent):
            return cx.unsupported(node, f"boxing or a generic type, as in `{cx.span(node).quote}`,")
    return cx.error(node, message)


def convert(cx: Context, value: Value, type: Type, node: tree.Node) -> Value:
    """The conversion of an assignment or a call."""
    source = value.type
    if is_number(source) and is_number(type):
        assert isinstance(type, Primitive)
        if widens(value.storage, type):
            return Value(value.expr, type, value.is_constant)
        if cx.clause and (widens(source, type) or source is BIGINT or value.is_wide):
            return narrow(cx, value, type, node)
        if value.is_constant and widens(source, INT) and _may_fit(value.expr, type):
            return Value(value.expr, type, is_constant=True)
    elif source is type and type is not VOID:
        return value
    elif source is NULL and not isinstance(type, Primitive | OpaqueType):
        return Value(Const(type.default), type)
    elif widens(source, type):
        if is_enum(source):
            raise cx.unsupported(node, f"the enum `{source.name}` as a value of type `{type.name}`")
        return Value(value.expr, type, may_be_null=value.may_be_null)
    raise mismatch(cx, node, f"`{cx.span(node).quote}` is of type `{source}` where `{type}` is needed", source, type)


def _may_fit(expr: Expr, type: Primitive) -> bool:
    return not isinstance(expr, Const) or (expr.value is not None and type.bounds[0] <= expr.value <= type.bounds[1])


def fit(cx: Context, exact: Expr, type: Primitive, node: tree.Node, template: str, *values: Expr) -> Expr:
    """The result of an operation in its type, by the arithmetic mode. The template gets it after the `values`."""
    low, high = Const(type.bounds[0]), Const(type.bounds[1])
    if cx.math == "wrap":
        return op("wrap", exact, low, high)
    if not isinstance(exact, Const):
        exact = cx.code.keep(exact, BIGINT)
    site = cx.site("overflow", node, template, name=type.name)
    if cx.math == "assume" and not cx.clause:
        site.action = "exclude"
    cx.check(op("within", exact, low, high), site, *values, exact)
    return exact


def narrow(cx: Context, value: Value, type: Primitive, node: tree.Node) -> Value:
    if widens(value.storage, type):
        return Value(value.expr, type, value.is_constant)
    # A constant that is cast on purpose, as in `(byte) 0xff`, is no accident.
    if (value.is_constant and isinstance(node, tree.Cast)) or (cx.math == "exact" and cx.shared.overflow == "wrap"):
        cx = cx.but(math="wrap")
    narrowed = fit(cx, value.expr, type, node, "`{code}` overflows: {0} does not fit in `{name}`")
    return Value(narrowed, type, value.is_constant)


def is_null(value: Value) -> Expr:
    if not value.may_be_null or isinstance(value.type, Primitive):
        return FALSE
    return op("eq", value.expr, Const(-1)) if is_enum(value.type) else Same(value.expr, NOTHING)


def dereference(cx: Context, value: Value, node: tree.Node) -> None:
    if value.may_be_null:
        site = cx.site("null-dereference", node, "`{code}` is null", "NullPointerException")
        cx.check(op("not", is_null(value)), site)


def forbid_null(cx: Context, value: Value, node: tree.Node, what: str) -> None:
    """JML's references are non-null unless they are declared `nullable`."""
    if value.may_be_null and not isinstance(value.type, Primitive):
        site = cx.site("nullness", node, "`{code}` is null, but {name} is not `nullable`", name=what)
        cx.check(op("not", is_null(value)), site)


def is_instance(cx: Context, value: Value, type: Type, node: tree.Node) -> Expr:
    if isinstance(type, OpaqueType) or (is_enum(type) and value.type is not type):
        raise cx.unsupported(node, f"a test for the type `{type.name}`")
    if isinstance(type, Primitive) or isinstance(value.type, Primitive):
        raise mismatch(cx, node, f"`{value.type}` cannot be a `{type}`", value.type, type)
    if widens(value.type, type):
        return op("not", is_null(value))
    cx.code.uses.tested[type] = None
    return IsInstance(value.expr, type)


@lowers(tree.Cast)
def _cast(cx: Context, node: tree.Cast) -> Value:
    type, value = cx.resolve(node.type), cx.value(node.operand)
    if isinstance(type, Primitive) and is_number(type) and is_number(value.type):
        return narrow(cx, value, type, node)
    if widens(value.type, type):
        return convert(cx, value, type, node)
    fits = op("or", is_null(value), is_instance(cx, value, type, node))
    cx.check(fits, cx.site("bad-cast", node, "`{code}` casts {0}", "ClassCastException"), value.expr)
    return Value(value.expr, type)


class Join:
    """The one value of an expression that has several arms."""

    def __init__(self, cx: Context) -> None:
        self._cx = cx
        self._result = cx.code.variable(VOID)
        self._arms: list[tuple[Assign, Value]] = []

    def add(self, value: Value) -> None:
        self._arms.append((Assign(self._result, value.expr), value))
        self._cx.code.emit(self._arms[-1][0])

    def finish(self, node: tree.Node) -> Value:
        values = [value for _, value in self._arms]
        type = self._type(values, node)
        is_wide = any(value.is_wide for value in values)
        if not is_number(type):
            for assign, value in self._arms:
                assign.value = convert(self._cx, value, type, node).expr
        self._result.type = BIGINT if is_wide else type
        return Value(self._result, type, is_wide=is_wide)

    def _type(self, values: list[Value], node: tree.Node) -> Type:
        types = [value.type for value in values]
        if not types:
            raise self._cx.error(node, "this switch yields no value")
        if all(map(is_number, types)):
            for small in (BYTE, SHORT, CHAR):
                if small in types and all(
                    widens(each.type, small) or (each.type is INT and each.is_constant and _may_fit(each.expr, small))
                    for each in values
                ):
                    return small
            return promoted(*types)
        ancestors = [each for type in types if isinstance(type, ClassSymbol) for each in type.ancestors]
        return next((each for each in (*types, *ancestors) if all(widens(type, each) for type in types)), types[0])
