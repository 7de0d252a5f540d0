"""Java's conversions between types, and the checks that go with them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from locfaults.ir.core import FALSE, NOTHING, Const, Expr, IsInstance, Member, New, Same, Site, Store, op
from locfaults.ir.types import BIGINT, BOOLEAN, INT, LONG, NULL, VOID, OpaqueType, Primitive, Type
from locfaults.java import generics, library, tree
from locfaults.java.errors import Refusal
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.symbols import ClassSymbol
from locfaults.java.walk import bare, has_effects

_BOX_NAMES = {primitive: box for box, primitive in library.BOXES.items()}

_BIGINT_BITS = 4096


def is_number(type: Type) -> bool:
    return isinstance(type, Primitive) and type is not BOOLEAN


def is_enum(type: Type) -> bool:
    return isinstance(type, ClassSymbol) and type.is_enum


def is_string(type: Type) -> bool:
    return isinstance(type, ClassSymbol) and type.is_string


def unboxed(type: Type) -> Type:
    return (isinstance(type, ClassSymbol) and type.boxed) or type


def boxed(cx: Context, type: Type) -> Type:
    return cx.library(_BOX_NAMES[type.name]) if isinstance(type, Primitive) and type is not BIGINT else type


def promoted(*types: Type) -> Primitive:
    return BIGINT if BIGINT in types else LONG if LONG in types else INT


def widens(source: Type, target: Type) -> bool:
    """Whether a value converts without a cast."""
    if isinstance(source, Primitive) and isinstance(target, Primitive):
        fits = target.bounds[0] <= source.bounds[0] and source.bounds[1] <= target.bounds[1]
        return fits and (source is BOOLEAN) == (target is BOOLEAN)
    if source is NULL:
        return not isinstance(target, Primitive) and target.name not in ("float", "double")
    if isinstance(target, OpaqueType) and target.name in ("float", "double"):
        return source is target or is_number(source) or source.name == "float"
    return source.is_subtype(target)


def converts(cx: Context, source: Type, target: Type) -> bool:
    """Whether a value converts without a cast, if it may be boxed or unboxed first."""
    return any(widens(each, target) for each in (source, unboxed(source), boxed(cx, source)))


def operands(cx: Context, nodes: Sequence[tree.Expr]) -> list[Value]:
    """Evaluate from left to right."""
    last = -1 if cx.clause else max((i for i, node in enumerate(nodes) if i and has_effects(node)), default=-1)
    return [cx.hold(cx.value(node)) if index < last else cx.value(node) for index, node in enumerate(nodes)]


def truth(cx: Context, node: tree.Expr) -> Value:
    return convert(cx, cx.value(node), BOOLEAN, node)


def is_vague(cx: Context, type: Type) -> bool:
    """Whether the compiler may know more of a value of this type than is known here."""
    return isinstance(type, ClassSymbol) and bool(
        type.is_root or type.unknown_parent or type in cx.shared.program.erasures
    )


def mismatch(cx: Context, node: tree.Node, message: str, *types: Type) -> Refusal:
    """An error, unless Java may allow it by something that is not analyzed."""
    for type in types:
        if isinstance(type, OpaqueType):
            return cx.unsupported(node, f"the type `{type.name}`")
        if is_vague(cx, type):
            return cx.unsupported(node, f"the inferred or inherited type of `{cx.span(node).quote}`")
    return cx.error(node, message)


def convert(cx: Context, value: Value, type: Type, node: tree.Node) -> Value:
    """The conversion of an assignment or a call."""
    source = value.type
    if is_number(source) and is_number(type):
        assert isinstance(type, Primitive)
        if widens(value.storage, type):
            return Value(value.expr, type, value.is_constant)
        if (cx.clause or cx.math == "exact") and (widens(source, type) or source is BIGINT or value.is_wide):
            return narrow(cx, value, type, node)
        if value.is_constant and widens(source, INT) and may_fit(value.expr, type):
            return Value(value.expr, type, is_constant=True)
        if isinstance(node, tree.Expr) and isinstance(bare(node), tree.Switch) and widens(source, INT):
            return narrow(cx, value, type, node)  # Java converts each arm by itself, and a constant may fit.
    elif source is type and type is not VOID:
        return value
    elif source is NULL and not isinstance(type, Primitive | OpaqueType):
        return Value(Const(type.default), type)
    elif isinstance(type, OpaqueType):
        raise cx.unsupported(node, f"the type `{type.name}`")
    elif widens(source, type):
        if is_enum(source):
            raise cx.unsupported(node, f"the enum `{source.name}` as a value of type `{type.name}`")
        return Value(value.expr, type, may_be_null=value.may_be_null)
    elif isinstance(type, Primitive) and unboxed(source) is not source:
        return convert(cx, unbox(cx, value, node), type, node)
    elif isinstance(source, Primitive) and unboxed(type) is not type:
        return _box(cx, convert(cx, value, unboxed(type), node))
    elif isinstance(source, Primitive) and widens(boxed(cx, source), type):
        return convert(cx, _box(cx, convert(cx, value, source, node)), type, node)
    elif is_vague(cx, source) and type.is_subtype(source) and not cx.clause and _is_inferred(node):
        return specialize(cx, value, generics.Applied(type), node)
    raise mismatch(cx, node, f"`{cx.span(node).quote}` is of type `{source}` where `{type}` is needed", source, type)


def _is_inferred(node: tree.Node) -> bool:
    """Whether the type of an expression may come from the place where it stands."""
    return isinstance(node, tree.Expr) and isinstance(bare(node), tree.Call)


def _box(cx: Context, value: Value) -> Value:
    box = boxed(cx, value.type)
    assert isinstance(box, ClassSymbol)
    made = cx.code.variable(box)
    cx.code.emit(New(made, box))
    cx.code.emit(Store(content(made, box), value.expr))
    return Value(made, box, may_be_null=False)


def content(holder: Expr, box: ClassSymbol) -> Member:
    return Member(holder, box.fields["value"], 0)


def unbox(cx: Context, value: Value, node: tree.Node) -> Value:
    """What a box holds. Any other value stays as it is."""
    if not (isinstance(value.type, ClassSymbol) and value.type.boxed):
        return value
    dereference(cx, value, node)
    return Value(content(value.expr, value.type), value.type.boxed)


def specialize(cx: Context, value: Value, known: generics.Applied, node: tree.Node) -> Value:
    """A value whose type was erased, in the type that its type arguments give it."""
    type = known.type
    if isinstance(type, OpaqueType) or (is_enum(type) and type is not value.type):
        raise cx.unsupported(node, f"the type argument `{type.name}`")
    if type is not value.type and type.is_subtype(value.type):
        cx.code.uses.tested.update(dict.fromkeys([type, *(type.subclasses if isinstance(type, ClassSymbol) else ())]))
        confirm(cx, value, type, node)
        value = Value(value.expr, type, may_be_null=value.may_be_null)
    if type is value.type:
        value.arguments = known.arguments
    return value


def confirm(cx: Context, value: Value, type: Type, node: tree.Node) -> None:
    """An input is made by erased types, so it may hold what type arguments rule out. Such a run is cut short."""
    site = Site("generics", cx.span(node), "objects that fit their type arguments", "cut")
    cx.check(op("or", is_null(value), IsInstance(value.expr, type)), site)


def may_fit(expr: Expr, type: Primitive) -> bool:
    return not isinstance(expr, Const) or (expr.value is not None and type.bounds[0] <= expr.value <= type.bounds[1])


def fit(cx: Context, exact: Expr, type: Primitive, node: tree.Node, template: str, *values: Expr) -> Expr:
    """The result of an operation in its type, by the arithmetic mode. The template gets it after the `values`."""
    low, high = Const(type.bounds[0]), Const(type.bounds[1])
    if cx.math == "wrap":
        return op("wrap", exact, low, high)
    if not isinstance(exact, Const):
        exact = cx.code.keep(exact, BIGINT)
    cx.check(op("within", exact, low, high), overflow_site(cx, node, template, type.name), *values, exact)
    return exact


def overflow_site(cx: Context, node: tree.Node, template: str, name: str) -> Site:
    """Where overflow is assumed away, a run that has one is left out and does not fail."""
    site = cx.site("overflow", node, template, name=name)
    if cx.math == "assume" and not cx.clause:
        site.action = "exclude"
    return site


def multiply(cx: Context, left: Expr, right: Expr, node: tree.Node) -> Expr:
    """Of two `\\bigint` values. In a loop the product can outgrow any memory, so a run is cut short before that."""
    low, high = Const(-(1 << _BIGINT_BITS - 1)), Const((1 << _BIGINT_BITS - 1) - 1)
    product = cx.code.keep(op("mul", left, right), BIGINT)
    cx.check(op("within", product, low, high), Site("limit", cx.span(node), f"products of {_BIGINT_BITS} bits", "cut"))
    return op("wrap", product, low, high)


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


def not_null(value: Value) -> Expr:
    return op("not", is_null(value))


def dereference(cx: Context, value: Value, node: tree.Node) -> None:
    if value.may_be_null:
        site = cx.site("null-dereference", node, "`{code}` is null", "NullPointerException")
        cx.check(not_null(value), site)


def forbid_null(cx: Context, value: Value, node: tree.Node, what: str) -> None:
    """JML's references are non-null unless they are declared `nullable`."""
    if value.may_be_null and not isinstance(value.type, Primitive):
        if isinstance(node, tree.Literal):
            template = "{name} is not `nullable`, but gets `null`"
        else:
            template = "`{code}` is null, but {name} is not `nullable`"
        site = cx.site("nullness", node, template, name=what)
        cx.check(not_null(value), site)


def is_instance(cx: Context, value: Value, type: Type, node: tree.Node) -> Expr:
    if isinstance(type, OpaqueType) or (is_enum(type) and value.type is not type):
        raise cx.unsupported(node, f"a test for the type `{type.name}`")
    if isinstance(type, Primitive) or isinstance(value.type, Primitive):
        raise mismatch(cx, node, f"`{value.type}` cannot be a `{type}`", value.type, type)
    if widens(value.type, type):
        return not_null(value)
    cx.code.uses.tested[type] = None
    return IsInstance(value.expr, type)


@lowers(tree.Cast)
def _cast(cx: Context, node: tree.Cast) -> Value:
    type, value = cx.resolve(node.type), cx.value(node.operand)
    if isinstance(type, Primitive) and is_number(type) and is_number(value.type):
        return narrow(cx, value, type, node)
    if not converts(cx, value.type, type):
        tested = type if isinstance(value.type, Primitive) else boxed(cx, type)
        fits = op("or", is_null(value), is_instance(cx, value, tested, node))
        cx.check(fits, cx.site("bad-cast", node, "`{code}` casts {0}", "ClassCastException"), value.expr)
        value = Value(value.expr, tested)
    return replace(convert(cx, value, type, node), arguments=cx.type_arguments(node.type))
