"""Assignments, declarations of locals, and the creation of arrays."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from locfaults.ir import core
from locfaults.ir.core import ONE, ZERO, Assign, Const, Expr, op
from locfaults.ir.graph import Block
from locfaults.ir.types import INT, NULL, VOID, ArrayType, OpaqueType, Primitive, Type
from locfaults.java import library, tree
from locfaults.java.lower import conversions, names, operators
from locfaults.java.lower.context import Context, Local, Value, lowers
from locfaults.java.lower.conversions import convert
from locfaults.java.lower.roots import root
from locfaults.java.walk import has_effects, names_in


def _target(cx: Context, node: tree.Expr, stable: bool) -> names.Place:
    place = names.locate(cx, node)
    if not isinstance(place, names.Place) or (place.local and place.local.is_final):
        raise cx.error(node, f"`{cx.span(node).quote}` cannot be assigned")
    field, may_initialize = place.field, cx.method is None or cx.method.is_constructor
    if field and "final" in field.declaration.modifiers and not (field.is_for_jml or may_initialize):
        raise cx.error(node, f"the field `{field.name}` is final")
    if isinstance(place.type, OpaqueType):
        raise cx.unsupported(node, f"the type `{place.type.name}`")
    if stable and place.holder:
        place.holder = cx.hold(place.holder)
        place.index = place.index and cx.hold(Value(place.index, INT, is_wide=bool(cx.clause))).expr
    return place


@lowers(tree.Assign)
def _assign(cx: Context, node: tree.Assign) -> Value:
    has_effect = has_effects(node.value)
    place = _target(cx, node.target, stable=has_effect)
    if node.operator == "=":
        # The JVM evaluates the right side before it checks the left.
        value = initial_value(cx, node.value, place.type)
        names.guard(cx, place)
        stored = names.store(cx, place, value, node.value)
        return replace(stored, is_constant=False) if stored.is_constant else stored
    names.guard(cx, place)
    old = names.load(cx, place)
    old = cx.hold(old) if has_effect else old
    return _update(cx, place, old.type, operators.apply(cx, node.operator[:-1], old, cx.value(node.value), node), node)


@lowers(tree.Increment)
def _increment(cx: Context, node: tree.Increment) -> Value:
    place = _target(cx, node.target, stable=False)
    names.guard(cx, place)
    old = cx.hold(names.load(cx, place))
    if not conversions.is_number(conversions.unboxed(old.type)):
        raise conversions.mismatch(cx, node, f"`{node.operator}` needs a number", old.type)
    new = _update(cx, place, old.type, operators.apply(cx, node.operator[0], old, Value(ONE, INT), node), node)
    return new if node.prefix else old


def _update(cx: Context, place: names.Place, type: Type, value: Value, node: tree.Expr) -> Value:
    """Store the result of an operator in the place from which it read a value of this type."""
    plain = conversions.unboxed(type)
    if isinstance(plain, Primitive) and conversions.is_number(plain) and conversions.is_number(value.type):
        value = conversions.narrow(cx, value, plain, node)
    stored = names.store(cx, place, convert(cx, value, place.type, node), node)
    return stored if type is place.type else Value(stored.expr, type)


def is_idle(cx: Context, type: Type, node: tree.Expr) -> bool:
    """Whether a field can go without this value: nothing that is analyzed reads it, and making it has no effect."""
    if isinstance(node, tree.Unary):
        node = node.operand
    is_empty = isinstance(node, tree.New) and not node.arguments and node.type.name in library.WELL_KNOWN
    is_local = isinstance(node, tree.Name) and node.name in cx.scope
    return isinstance(type, OpaqueType) and (is_empty or is_local or isinstance(node, tree.Literal))


def sets_idle_field(cx: Context, node: tree.Expr) -> bool:
    """Whether this is an assignment such as `this.rate = rate` in a constructor, to a field that is not analyzed."""
    if not (cx.method and cx.method.is_constructor and isinstance(node, tree.Assign) and node.operator == "="):
        return False
    match node.target:
        case tree.Select(target=tree.This(), name=name):
            field = cx.owner.fields.get(name)
        case tree.Name(name=name) if name not in cx.scope:
            field = cx.owner.fields.get(name)
        case _:
            return False
    return field is not None and not field.is_static and is_idle(cx, field.type, node.value)


def initial_value(cx: Context, node: tree.Expr, type: Type) -> Value:
    """The right side of an assignment or a declaration, in the type of the left."""
    if not isinstance(node, tree.ArrayInit):
        return convert(cx, cx.value(node), type, node)
    if not isinstance(type, ArrayType):
        raise conversions.mismatch(cx, node, f"`{type}` is no array type", type)
    array = cx.code.variable(type)
    cx.code.emit(core.NewArray(array, type, Const(len(node.items))))
    for index, item in enumerate(node.items):
        value = cx.soft(initial_value(cx, item, type.element), "")
        cx.code.emit(core.Store(core.Cell(array, Const(index), type.element), value.expr))
    return Value(array, type, may_be_null=False)


def declare(cx: Context, variable: tree.Variable, type: Type) -> Local:
    """Bring a local into scope, without a value."""
    nullable = cx.method is None or cx.method.is_nullable(variable.modifiers, variable.type)
    local = Local(cx.code.variable(type), type, nullable, is_ghost="ghost" in variable.modifiers)
    local.arguments = cx.type_arguments(variable.type)
    cx.scope[variable.name] = local
    return local


def define(cx: Context, variable: tree.Variable) -> None:
    """Declare a local with its initial value. Without an initializer it is zero, and no suspect."""
    init = variable.init
    if init and variable.type.name == "var":
        value = root(cx, init, "value", Context.value)
        if value.type in (NULL, VOID):
            raise cx.error(variable, f"the type of `{variable.name}` cannot be inferred")
        local = declare(cx, variable, value.type)
        local.arguments = value.arguments
        value = convert(cx, value, value.type, init)
    else:
        type = cx.resolve(variable.type)
        local = declare(cx, variable, type)
        # An initializer can read the local that it initializes.
        if init is None or variable.name in names_in(init):
            cx.code.emit(Assign(local.var, Const(type.default)))
        if init is None:
            return
        value = root(cx, init, "value", lambda inner, node: initial_value(inner, node, type))
    local.is_final = "final" in variable.modifiers
    local.is_constant = local.is_final and value.is_constant
    stored = names.assign_local(cx, variable.name, local, value)
    if cx.is_checked and not local.nullable and not cx.clause:
        conversions.forbid_null(cx, stored, init, f"`{variable.name}`")


@lowers(tree.NewArray)
def _new_array(cx: Context, node: tree.NewArray) -> Value:
    type = cx.resolve(node.type)
    if not isinstance(type, ArrayType):
        raise cx.unsupported(node, f"the type `{type.name}`")
    if node.init:
        return initial_value(cx, node.init, type)
    values = conversions.operands(cx, node.sizes)
    sizes = [cx.soft(convert(cx, value, INT, size), "").expr for value, size in zip(values, node.sizes, strict=True)]
    for size in sizes:
        site = cx.site("negative-array-size", node, "`{code}` asks for {0} cells", "NegativeArraySizeException")
        cx.check(op("le", ZERO, size), site, size)
    return Value(_allocate(cx, type, sizes), type, may_be_null=False)


def _allocate(cx: Context, type: ArrayType, sizes: list[Expr]) -> core.Var:
    array = cx.code.variable(type)
    cx.code.emit(core.NewArray(array, type, sizes[0]))
    if len(sizes) > 1:
        assert isinstance(type.element, ArrayType)
        with counting(cx, sizes[0]) as index:
            cx.code.emit(core.Store(core.Cell(array, index, type.element), _allocate(cx, type.element, sizes[1:])))
    return array


@contextmanager
def counting(cx: Context, length: Expr) -> Iterator[core.Var]:
    """What the `with` block emits runs once for each index below the length."""
    code, header, end = cx.code, Block(is_quantifier=True), Block()
    index = code.keep(ZERO, INT)
    code.start(header)
    code.require(op("lt", index, length), end)
    yield index
    code.emit(Assign(index, op("add", index, ONE)))
    code.goto(header)
    code.start(end)
