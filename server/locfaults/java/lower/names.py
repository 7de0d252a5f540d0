"""What a name, a field access or an array access refers to, and how it is read and written."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from locfaults.ir import core
from locfaults.ir.core import FALSE, ZERO, Cell, Const, Expr, Length, Member, Routine, Static, op
from locfaults.ir.types import INT, ArrayType, Field, OpaqueType, Primitive, Type
from locfaults.java import generics, tree
from locfaults.java.errors import Refusal
from locfaults.java.lower import conversions
from locfaults.java.lower.context import Context, Local, Value, lowers
from locfaults.java.lower.conversions import convert, dereference, forbid_null
from locfaults.java.lower.roots import root
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.walk import bare, walk

_CONSTANT_SYNTAX = (
    *(tree.Literal, tree.Name, tree.Select, tree.Paren, tree.TypeName),
    *(tree.Unary, tree.Binary, tree.Conditional, tree.Cast),
)


@dataclass
class Place:
    """A local, a field or a cell. Its parts are evaluated, but the checks on them have yet to run."""

    node: tree.Expr
    type: Type
    nullable: bool
    local: Local | None = None
    field: FieldSymbol | None = None
    holder: Value | None = None
    index: Expr | None = None


def locate(cx: Context, node: tree.Expr) -> Place | Value:
    """The place that an expression names, or else its value."""
    node = bare(node)
    if isinstance(node, tree.Name) and not node.name.startswith("\\"):
        return _simple_name(cx, node)
    if isinstance(node, tree.Select):
        return _select(cx, node)
    if isinstance(node, tree.Index):
        array, index = conversions.operands(cx, [node.array, node.index])
        if not isinstance(array.type, ArrayType):
            raise conversions.mismatch(cx, node.array, f"`{cx.span(node.array).quote}` is no array", array.type)
        if not (cx.clause and conversions.is_number(index.type)):
            index = convert(cx, index, INT, node.index)
        return Place(node, array.type.element, array.cells_may_be_null, holder=array, index=index.expr)
    return cx.value(node)


def qualifier(cx: Context, node: tree.Expr) -> Value | ClassSymbol:
    """What stands before a dot."""
    first, parts = node, list[str]()
    while isinstance(first, tree.Select):
        parts.insert(0, first.name)
        first = first.target
    if isinstance(first, tree.Name) and not first.name.startswith("\\") and not _is_variable(cx, first.name):
        parts.insert(0, first.name)
        find = partial(cx.shared.program.find_class, unit=cx.owner.unit, around=cx.owner)
        if found := find(".".join(parts)):
            return found
        is_known = any(find(".".join(parts[:length])) for length in range(1, len(parts)))
        if not is_known and any(each[0].isupper() for each in parts):
            raise cx.unsupported(node, f"`{'.'.join(parts)}`")
    return cx.value(node)


def _is_variable(cx: Context, name: str) -> bool:
    return name in cx.scope or any(
        each.find_field(name) or name in each.constants for each in visible_classes(cx, name)
    )


def visible_classes(cx: Context, member: str) -> Iterator[ClassSymbol]:
    """The classes in which a simple name is looked up: those around the text, then those of static imports."""
    around: ClassSymbol | None = cx.owner
    while around:
        yield around
        around = around.outer
    for each in cx.owner.unit.imports:
        holder, _, last = (each.name, "", member) if each.is_wildcard else each.name.rpartition(".")
        if each.is_static and last == member and (found := cx.shared.program.find_class(holder, cx.owner.unit, None)):
            yield found


def by_access(
    classes: Iterable[ClassSymbol], members: Callable[[ClassSymbol], Iterable[FieldSymbol | MethodSymbol]]
) -> Iterator[ClassSymbol]:
    """A private member is not inherited, so it hides nothing further out. A contract may still name it, last of all."""
    last = []
    for owner in classes:
        found = list(members(owner))
        if found and all(each.owner is not owner and "private" in each.declaration.modifiers for each in found):
            last.append(owner)
        else:
            yield owner
    yield from last


def unknown(cx: Context, node: tree.Node, what: str, name: str, searched: list[ClassSymbol]) -> Refusal:
    """A name that was not found is an error only if all the places where it could be are known."""
    for each in searched:
        if each.is_library or each.unknown_parent or _extends_library(each) or _may_be_erased(cx, node, each):
            return cx.unsupported(node, f"the {what} `{name}` of `{(each.unknown_parent or each).name}`")
    if any(each.is_static and (each.is_wildcard or each.name.endswith(f".{name}")) for each in cx.owner.unit.imports):
        return cx.unsupported(node, f"the imported {what} `{name}`")
    return cx.error(node, f"unknown {what} `{name}`")


def _extends_library(owner: ClassSymbol) -> bool:
    parent = owner.superclass
    return parent is not None and (parent.is_library or _extends_library(parent))


def _may_be_erased(cx: Context, node: tree.Node, owner: ClassSymbol) -> bool:
    """Whether the class may be only the first bound of the type of what stands before the dot."""
    has_target = isinstance(node, tree.Select | tree.Call) and not isinstance(node.target, tree.This | None)
    return has_target and conversions.is_vague(cx, owner)


def _simple_name(cx: Context, node: tree.Name) -> Place | Value:
    if (local := cx.scope.get(node.name)) and (cx.clause or not local.is_ghost):
        return Place(node, local.type, local.nullable, local=local)
    for owner in by_access(visible_classes(cx, node.name), lambda each: filter(None, [each.find_field(node.name)])):
        if node.name in owner.constants:
            return Value(Const(owner.constants.index(node.name)), owner, may_be_null=False)
        if field := owner.find_field(node.name):
            holder = None if field.is_static else enclosing(cx, owner, node)
            return Place(node, field.type, field.nullable, field=field, holder=holder)
    # A postcondition may name a local of the body, and means its last value.
    if cx.exports is not None and cx.clause and not cx.is_checked and cx.method and cx.method.declaration.body:
        for each in walk(cx.method.declaration.body):
            if isinstance(each, tree.Variable) and each.name == node.name:
                slot = cx.shared.slot((cx.method, node.name), node.name, cx.resolve(each.type))
                cx.exports[node.name] = slot
                return Value(Static(slot), slot.type)
    raise unknown(cx, node, "name", node.name, list(visible_classes(cx, node.name)))


def enclosing(cx: Context, owner: ClassSymbol, node: tree.Node, *, or_subclass: bool = False) -> Value:
    """`this`, or the instance around it that is of the given class."""
    expr, current = cx.this, cx.owner
    while expr and current is not owner and not (or_subclass and current.is_subtype(owner)):
        link = current.outer_instance
        expr = member(cx, expr, current, link) if link else None
        current = current.outer or current
    if expr is None:
        raise cx.error(node, f"`{cx.span(node).quote}` needs an instance of `{owner.name}`, and there is none here")
    return Value(expr, current, may_be_null=False)


def member(cx: Context, holder: Expr, owner: ClassSymbol, field: Field) -> Member:
    cx.code.uses.fields[field] = None
    return Member(holder, field, owner.layout.index(field))


def static(cx: Context, field: Field) -> Static:
    cx.code.uses.statics[field] = None
    return Static(field)


def _select(cx: Context, node: tree.Select) -> Place | Value:
    target = qualifier(cx, node.target)
    owner = target if isinstance(target, ClassSymbol) else target.type
    if isinstance(target, Value) and isinstance(owner, ArrayType) and node.name == "length":
        dereference(cx, target, node.target)
        return Value(Length(target.expr), INT)
    if not isinstance(owner, ClassSymbol):
        raise cx.error(node, f"`{owner}` has no field `{node.name}`")
    if node.name in owner.constants:
        return Value(Const(owner.constants.index(node.name)), owner, may_be_null=False)
    if field := owner.find_field(node.name):
        if field.is_static:
            return Place(node, field.type, field.nullable, field=field)
        if isinstance(target, ClassSymbol):
            raise cx.error(node, f"the field `{node.name}` is not static")
        return Place(node, field.type, field.nullable, field=field, holder=target)
    raise unknown(cx, node, "field", node.name, [owner])


@lowers(tree.Select, tree.Index)
def _access(cx: Context, node: tree.Expr) -> Value:
    return _read(cx, locate(cx, node), node)


def read_name(cx: Context, node: tree.Name) -> Value:
    return _read(cx, _simple_name(cx, node), node)


def _read(cx: Context, found: Place | Value, node: tree.Expr) -> Value:
    if isinstance(found.type, OpaqueType):
        raise cx.unsupported(node, f"the type `{found.type.name}`")
    if isinstance(found, Value):
        return found
    guard(cx, found)
    return load(cx, found)


def guard(cx: Context, place: Place) -> None:
    """The checks that the JVM makes on an access."""
    node, holder = place.node, place.holder
    if holder:
        before = node.array if isinstance(node, tree.Index) else node.target if isinstance(node, tree.Select) else node
        dereference(cx, holder, before)
    if holder and place.index:
        template = "`{code}` is out of bounds: the index is {0} and the length is {1}"
        site = cx.site("index-out-of-bounds", node, template, "ArrayIndexOutOfBoundsException")
        length = Length(holder.expr)
        cx.check(op("and", op("le", ZERO, place.index), op("lt", place.index, length)), site, place.index, length)


def load(cx: Context, place: Place) -> Value:
    field = place.field
    if place.local:
        local = place.local
        return Value(
            local.var,
            local.type,
            is_constant=local.is_constant,
            may_be_null=not local.is_never_null,
            cells_may_be_null=place.nullable,
            arguments=local.arguments,
        )
    if field and (field.is_model or (place.holder and field.owner.declaration.kind == "interface")):
        arguments = (place.holder.expr,) if place.holder else ()
        return Value(cx.code.call(Routine("model", field), *arguments, result=field.type, blame=cx.clause), field.type)
    if field and (constant := _constant(cx, field)):
        return constant
    value = Value(address(cx, place), place.type, cells_may_be_null=place.nullable)
    if field:
        return as_member(cx, value, field, place.holder, place.node)
    value.arguments = place.holder.arguments if place.holder else ()
    return value


def as_member(cx: Context, value: Value, field: FieldSymbol, holder: Value | None, node: tree.Node) -> Value:
    """The value of a field, in the type that it has in this holder."""
    written, bound = field.declaration.type, generics.bindings(holder.applied, field.owner) if holder else {}
    if not (bound or written.arguments):
        return value
    return conversions.specialize(cx, value, generics.apply(written, field.owner, None, bound), node)


def _constant(cx: Context, field: FieldSymbol) -> Value | None:
    """A constant is computed where it is used. In code, its declaration may be blamed."""
    declaration = field.declaration
    if not (declaration.init and isinstance(field.type, Primitive) and field.is_final) or field in cx.folding:
        return None
    if field.may_be_read_early or not all(isinstance(each, _CONSTANT_SYNTAX) for each in walk(declaration.init)):
        return None
    point = None if field.owner.is_library else field.owner.at(declaration)
    inner = cx.inside(field.owner, math="wrap", folding=(*cx.folding, field), is_observed=False, hole=None)
    inner.point = cx.point and point
    checkpoint = cx.code.checkpoint()
    try:
        value = root(inner, declaration.init, "value", lambda c, n: convert(c, c.value(n), field.type, n), point)
    except Refusal:
        value = None
    if value is None or not value.is_constant:
        cx.code.roll_back(checkpoint)
        return None
    return inner.soft(value, field.name)


def address(cx: Context, place: Place) -> Static | Member | Cell:
    field, holder = place.field, place.holder
    if field is None:
        assert holder and place.index
        return Cell(holder.expr, place.index, place.type)
    owner = field.owner
    if holder is None:
        if field.is_final and (field.declaration.init or owner.declaration.initializers):
            has_blocks = any(each.is_static for each in owner.declaration.initializers)
            cx.shared.initializers[field] = Routine("initialize", owner if has_blocks else field)
            if conversions.unboxed(field.type).bounds is None and not conversions.is_string(field.type):
                cx.code.uses.limits[f"`{field.name}` as it was initialized"] = None
        return static(cx, field)
    if owner.is_enum:
        if not owner.constants:
            # No run has such an instance, though an input object may have a field that claims to hold one.
            cx.check(FALSE, core.Site("requires", cx.span(place.node), action="exclude"))
        if not field.is_final:
            cx.code.uses.limits[f"`{field.name}` as it was initialized"] = None
        return Cell(static(cx, enum_column(cx, field)), holder.expr, field.type)
    if owner.declaration.kind == "interface":
        # Such a ghost field has a place only in a class.
        if not isinstance(holder.type, ClassSymbol) or holder.type.declaration.kind != "class":
            raise cx.unsupported(place.node, "setting a ghost field through an interface")
        owner = holder.type
    return member(cx, holder.expr, owner, field)


def enum_column(cx: Context, field: FieldSymbol) -> Field:
    """An enum value is its ordinal, so each of its fields is an array with a cell for each constant."""
    return cx.shared.slot(field, field.name, field.type.array, Routine("constants", field.owner))


def store(cx: Context, place: Place, value: Value, source: tree.Node) -> Value:
    """Write a value of the place's type, which the node `source` computed."""
    if place.local:
        assert isinstance(place.node, tree.Name)
        stored = assign_local(cx, place.node.name, place.local, value)
    else:
        stored = cx.soft(value, cx.span(place.node).quote) if cx.point else cx.hold(value)
    if cx.is_checked and not place.nullable and not isinstance(place.type, Primitive):
        forbid_null(cx, stored, source, f"`{cx.span(place.node).quote}`")
    if place.local:
        return stored
    if place.field and place.field.is_model:
        raise cx.error(place.node, f"the model field `{place.field.name}` cannot be assigned")
    if place.holder and place.index and place.type.bounds is None:
        site = cx.site("array-store", place.node, "`{code}` cannot hold {0}", "ArrayStoreException")
        cx.check(core.Accepts(place.holder.expr, stored.expr), site, stored.expr)
    frame = core.Site("frame", cx.span(place.node), "`{code}` is written, but the contract does not allow that")
    frame.point = cx.point
    cx.code.emit(core.Store(address(cx, place), stored.expr, frame))
    return stored


def assign_local(cx: Context, name: str, local: Local, value: Value) -> Value:
    for first_own, listed, clause in cx.loop_frames:
        if local.var.index < first_own and name not in listed:
            template = "the loop writes `{name}`, which `{code}` does not list"
            cx.check(FALSE, core.Site("frame", clause, template, name=name, point=cx.point))
    cx.code.emit(core.Assign(local.var, value.expr, cx.point, name))
    cx.code.assigned |= 1 << local.var.index
    if cx.exports and name in cx.exports:
        cx.code.emit(core.Store(Static(cx.exports[name]), local.var))
    return value.at(local.var)
