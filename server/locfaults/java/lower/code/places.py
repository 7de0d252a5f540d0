"""Locals, fields and cells: how they are found, read and written."""

from __future__ import annotations

from typing import NamedTuple

from locfaults.ir import core
from locfaults.ir.bounds import BoundKind
from locfaults.ir.core import FALSE, ZERO, Cell, Const, Expr, Length, Member, Static, op
from locfaults.ir.loop_free import Assume
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import INT, ArraySort, ClassSort, Field, Reference, Scalar, Sort
from locfaults.java.errors import unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import conversions, references, strings
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.roots import root
from locfaults.java.semantic import finality, library, members, names, typed
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Local
from locfaults.java.semantic.typed import FieldRef, Index, LocalRef, Math
from locfaults.java.semantic.types import ArrayType, upper_bound
from locfaults.source import Span

_IMMUTABLE = ("java.math.BigDecimal", "java.math.BigInteger", "java.time.LocalDate", "java.util.regex.Pattern")
_CONTENTS = (
    *(("String", "value"), ("StringBuilder", "text"), ("StringBuffer", "text")),
    *(("AbstractCollection", "cells"), ("AbstractMap", "keys"), ("AbstractMap", "values")),
)


class Place(NamedTuple):
    """A local, a field or a cell. Its parts are evaluated, but the checks on them have yet to run."""

    node: LocalRef | FieldRef | Index
    sort: Sort
    holder: Value | None = None
    position: Value | None = None
    """The index of a cell."""

    @property
    def is_nullable(self) -> bool:
        if isinstance(self.node, Index):
            array = upper_bound(self.node.array.type)
            return not isinstance(array, ArrayType) or array.holds_null
        return (self.node.local if isinstance(self.node, LocalRef) else self.node.field).nullable


def locate(cx: Context, node: typed.Expr) -> Place:
    match node:
        case LocalRef():
            return Place(node, node.local.type.sort)
        case FieldRef(target=target, field=field):
            holder = target and cx.value(target)
            if field.is_static or not (holder and target):
                return Place(node, field.sort)
            is_fitting = holder.sort.is_subtype(field.owner)
            return Place(
                node, field.sort, holder if is_fitting else conversions.coerce(cx, holder, field.owner, node.span)
            )
        case Index():
            array, index = conversions.operands(cx, [node.array, node.index])
            array = conversions.coerce(cx, array, node.array.type.sort, node.array.span)
            assert isinstance(array.sort, ArraySort)
            index = index if cx.clause else conversions.coerce(cx, index, INT, node.index.span)
            return Place(node, array.sort.element, array, index)
    assert isinstance(node, typed.Invalid)
    raise conversions.refusal_of(node)


def guard(cx: Context, place: Place) -> None:
    """The checks that the JVM makes on an access."""
    node, holder = place.node, place.holder
    if holder is None or isinstance(node, LocalRef):
        return
    references.dereference(cx, holder, (node.array if isinstance(node, Index) else node.target or node).span)
    if place.position:
        site = cx.site(Reason.INDEX_OUT_OF_BOUNDS, node.span, exception="ArrayIndexOutOfBoundsException")
        index, length = place.position.expr, Length(holder.expr)
        cx.check(op("and", op("le", ZERO, index), op("lt", index, length)), site, index, length)


# Reading


@lowers(LocalRef)
def _read_local(cx: Context, node: LocalRef) -> Value:
    return Value(variable(cx, node.local), node.local.type.sort, node.local not in cx.never_null)


def variable(cx: Context, local: Local) -> core.Var:
    """A fix may name a local that the lambda or the class around it has not captured."""
    if local not in cx.variables:
        raise unsupported(local.span, f"the use of `{local.name}` from a lambda or an inner class")
    return cx.variables[local]


@lowers(FieldRef, Index)
def _read(cx: Context, node: typed.Expr) -> Value:
    if found := strings.constant(cx, node):
        return found
    place = locate(cx, node)
    guard(cx, place)
    return load(cx, place)


@lowers(typed.Length)
def _length(cx: Context, node: typed.Length) -> Value:
    array = conversions.value_as(cx, node.array, node.array.type.sort)
    references.dereference(cx, array, node.array.span)
    return Value(Length(array.expr), INT)


@lowers(typed.This)
def _this(cx: Context, node: typed.This) -> Value:
    return enclosing(cx, node.owner)


def enclosing(cx: Context, owner: ClassSymbol, *, or_subclass: bool = False) -> Value:
    """`this`, or the instance around it that is of the given class."""
    expr, current = cx.this, cx.owner
    while expr and current is not owner and not (or_subclass and current.is_subtype(owner)):
        link = current.outer_instance
        expr = member(cx, expr, current, link) if link else None
        current = current.outer or current
    if expr is None:
        raise unsupported(cx.code.span, f"an inner superclass whose `{owner.name}` is not around its subclass")
    return Value(expr, current, may_be_null=False)


def load(cx: Context, place: Place) -> Value:
    node = place.node
    if isinstance(node, LocalRef):
        return _read_local(cx, node)
    if isinstance(node, FieldRef):
        field = node.field
        if field.ordinal is not None:
            return enum_constant(cx, field.owner, Const(field.ordinal))._replace(may_be_null=False)
        if field.is_model or (place.holder and field.owner.is_interface):
            arguments = (place.holder.expr,) if place.holder else ()
            read = cx.code.call(routines.ReadModel(field), *arguments, result=field.sort, blame=cx.clause)
            return Value(read, field.sort)
        if constant := _constant(cx, field) or _fixed_function(cx, field, place.holder):
            return constant
        if cx.shared.is_for_proof and is_always_set(field):
            # A proof knows nothing else of the objects that a loop or a callee has made.
            cx.code.emit(Assume(op("not", core.Same(_address(cx, place), core.NOTHING))))
    return Value(_address(cx, place), place.sort)


def is_always_set(field: FieldSymbol) -> bool:
    """Whether it holds the contents of a string or a collection, which no model reads before it has set them."""
    return field.owner.is_library and (field.owner.name, field.name) in _CONTENTS


def enum_constant(cx: Context, enum: ClassSort, ordinal: Expr) -> Value:
    cx.code.uses.created[enum] = None
    return Value(core.EnumConstant(enum, ordinal), enum)


def _constant(cx: Context, field: FieldSymbol) -> Value | None:
    """A constant is computed where it is used. In code, its declaration may be blamed."""
    if not (field.declaration.init and isinstance(field.sort, Scalar)) or field in cx.inlined:
        return None
    if not finality.is_effectively_final(field) or finality.may_be_read_early(field):
        return None
    initializer = names.initializer(field)
    if initializer is None or finality.value_of(initializer.value) is None:
        return None
    cx.code.uses.sources[field] = None
    inner = cx.inside(field.owner).but(math=Math.WRAP, inlined=(*cx.inlined, field), is_observed=False)
    inner.point = field.span if cx.point and not field.owner.is_library else None
    value = root(inner, initializer, lambda each, node: conversions.value_as(each, node, field.sort))
    return inner.soft(value, field.name)


def _fixed_function(cx: Context, field: FieldSymbol, holder: Value | None) -> Value | None:
    """A final field that is initialized with a function is no input. Each read creates that function anew."""
    if not (holder and field.declaration.init and finality.is_effectively_final(field)) or field.owner.is_library:
        return None
    initializer = names.initializer(field)
    if initializer is None or (cx.method and cx.method.is_constructor):
        return None
    function = initializer.value
    if not _is_stateless(function):
        if isinstance(function, typed.New) and function.anonymous:
            raise unsupported(function.span, "an anonymous class with fields, as an input,")
        return None
    cx.code.uses.sources[field] = None
    inner = cx.inside(field.owner).but(this=holder.expr, clause=None, is_checked=False, is_observed=False, result=None)
    return inner.but(point=None).value(function)


def _is_stateless(node: typed.Expr) -> bool:
    """A lambda, an anonymous class without fields, or what the JDK composes of those, as `comparing` does."""
    match node:
        case typed.Lambda(receiver=receiver):
            return not (receiver and receiver.init) or isinstance(receiver.init.value, typed.This)
        case typed.New(anonymous=ClassSymbol(declaration=written)):
            return node.constructor.owner.is_root and not (written.fields or written.initializers)
        case typed.Call(method=method) if method.owner.is_library and members.functional_method(method.owner):
            return not method.is_abstract and all(map(_is_stateless, filter(None, [node.target, *node.arguments])))
    return False


def member(cx: Context, holder: Expr, owner: ClassSort, field: Field) -> Member:
    cx.code.uses.fields[field] = None
    return Member(holder, field, owner.layout.index(field))


def static(cx: Context, field: Field) -> Static:
    """A static field that is an input."""
    cx.code.uses.statics[field] = None
    return Static(field)


def _address(cx: Context, place: Place) -> Static | Member | Cell:
    node, holder = place.node, place.holder
    if not isinstance(node, FieldRef):
        assert holder and place.position
        return Cell(holder.expr, place.position.expr, place.sort)
    field, owner = node.field, node.field.owner
    if owner.is_library and owner.fields.get(field.name) is not field:
        raise unsupported(node.span, f"the field `{field.name}` of `{owner.name}`")
    if holder and owner.superclass and owner.superclass.is_enum:
        raise unsupported(node.span, "a field in the body of an enum's constant")
    if holder is None:
        return _static_address(cx, field)
    if owner.is_enum:
        cx.code.uses.initializers[routines.ConstructConstants(owner)] = None
        if not (finality.is_effectively_final(field) and is_immutable(field.sort)):
            cx.leave_out(BoundKind.AS_INITIALIZED, field.name)
    if not owner.is_interface:
        return member(cx, holder.expr, owner, field)
    # An interface's ghost field has a place only in a class.
    if not isinstance(holder.sort, ClassSymbol) or holder.sort.is_interface:
        raise unsupported(node.span, "setting a ghost field through an interface")
    return member(cx, holder.expr, holder.sort, field)


def _static_address(cx: Context, field: FieldSymbol) -> Static:
    owner = field.owner
    cx.code.uses.sources[field] = None
    has_blocks = any(each.is_static for each in owner.declaration.initializers)
    if not (is_initialized(cx, field) and (field.declaration.init or has_blocks)):
        return Static(field) if cx.shared.runs_tests else static(cx, field)
    is_shared = has_blocks and not initializes_alone(field)
    cx.code.uses.initializers[routines.InitializeClass(owner) if is_shared else routines.InitializeField(field)] = None
    if not (is_immutable(field.sort) or (owner is library.lang("System") and field.name == "in")):
        cx.leave_out(BoundKind.AS_INITIALIZED, field.name)
    return Static(field)


def is_initialized(cx: Context, field: FieldSymbol) -> bool:
    """Whether a run finds a static field as its class has initialized it. Otherwise the field is an input."""
    return cx.shared.runs_tests or finality.is_effectively_final(field)


def initializes_alone(field: FieldSymbol) -> bool:
    """A static field such as a logger, which must not cost the others of its class their values."""
    return field.declaration.init is not None and isinstance(field.sort, ClassSort) and field.sort.is_opaque


def is_immutable(sort: Sort, seen: tuple[Sort, ...] = ()) -> bool:
    is_value = isinstance(sort, ClassSort) and (sort.is_string or sort.is_enum or sort.boxed is not None)
    if isinstance(sort, ClassSymbol) and sort.is_record:
        return all(each.sort in seen or is_immutable(each.sort, (*seen, sort)) for each in sort.components())
    is_value |= isinstance(sort, ClassSymbol) and sort.qualified_name in _IMMUTABLE
    return is_value or not isinstance(sort, Reference)


# Writing


def store(cx: Context, place: Place, value: Value, source: typed.Expr) -> Value:
    """Write a value that the node `source` has computed."""
    node, value = place.node, conversions.coerce(cx, value, place.sort, source.span)
    if isinstance(node, LocalRef):
        stored = assign_local(cx, node.local, value)
    else:
        stored = cx.soft(value, node.span.quote) if cx.point else cx.hold(value)
    if cx.is_checked and not (place.is_nullable or (isinstance(node, LocalRef) and cx.owner.is_for_key)):
        references.forbid_null(cx, stored, source, Reason.NULL_STORED, node.span.quote)
    if isinstance(node, LocalRef):
        return stored
    if place.holder and place.position and isinstance(place.sort, Reference):
        site = cx.site(Reason.ARRAY_STORE, node.span, exception="ArrayStoreException")
        if not cx.owner.is_library:
            cx.code.uses.stores_references[place.sort] = None
        cx.check(core.Accepts(place.holder.expr, stored.expr), site, stored.expr)
    cx.code.emit(core.Store(_address(cx, place), stored.expr, _write_site(cx, node.span)))
    return stored


def _write_site(cx: Context, span: Span) -> Site | None:
    return cx.unless_silenced(Site(Reason.WRITE, span, point=cx.point, is_in_library=cx.owner.is_library))


def assign_local(cx: Context, local: Local, value: Value) -> Value:
    target = variable(cx, local)
    for frame in cx.loop_frames:
        if target.index < frame.first_own and local not in frame.listed:
            cx.check(FALSE, Site(Reason.LOOP_WRITE, frame.span, names=(local.name,), point=cx.point))
    cx.code.emit(core.Assign(target, value.expr, cx.point, local.name))
    if cx.exports and (export := cx.exports.get(local.name)) and export.sort is target.sort:
        cx.code.emit(core.Store(Static(export), target))
    return Value(target, target.sort, value.may_be_null)
