"""What a name, a field access, an array access or `this` refers to (JLS 6.5)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from locfaults.java import tree
from locfaults.java.semantic import constants, jml_values, library, members, typed, typenames
from locfaults.java.semantic.conversions import assigned, unboxed
from locfaults.java.semantic.members import once
from locfaults.java.semantic.scope import Scope, types
from locfaults.java.semantic.subtyping import capture
from locfaults.java.semantic.symbols import ClassSymbol, Constant, FieldSymbol, symbol_of
from locfaults.java.semantic.typed import Expr, FieldRef, Invalid, Role, Root
from locfaults.java.semantic.types import (
    INT,
    INTEGERS,
    UNKNOWN,
    ArrayType,
    ClassType,
    Primitive,
    Type,
    as_super,
    classes_of,
    erasure,
    is_string,
    upper_bound,
)
from locfaults.java.walk import dotted_name, may_be_constant


class Level(NamedTuple):
    """A class around some text."""

    owner: ClassSymbol
    has_instance: bool
    block: Scope | None
    """The block of that class in which the text stands."""


def levels(scope: Scope) -> Iterator[Level]:
    """The innermost first."""
    level = Level(scope.owner, not scope.is_static, scope)
    while True:
        yield level
        owner = level.owner
        if owner.outer is None:
            return
        level = Level(owner.outer, level.has_instance and owner.is_inner, block_of(owner))


def block_of(owner: ClassSymbol) -> Scope | None:
    return owner.block if isinstance(owner.block, Scope) else None


def hides_unknown_members(owner: ClassSymbol) -> bool:
    """Whether it may inherit a member that hides those of the classes around it."""
    return owner.superclass is not None and (owner.superclass.is_unknown or hides_unknown_members(owner.superclass))


def imported_from(scope: Scope, name: str) -> Iterator[list[ClassSymbol]]:
    """The classes whose static members of this name are imported: first by name, then on demand."""
    for on_demand in (False, True):
        yield [symbol_of(each.raw) for each in scope.file.static_imports(name, on_demand=on_demand)]


def this(scope: Scope, node: tree.Node, level: Level) -> Expr:
    if level.has_instance:
        return typed.This(scope.span(node), level.owner.generic, level.owner)
    message = f"`{scope.span(node).quote}` needs an instance of `{level.owner.name}`, and there is none here"
    return scope.error(node, message)


def enclosing(scope: Scope, node: tree.Node, owner: ClassSymbol, *, skips_own: bool = False) -> Expr:
    """The innermost instance around the text that is one of this class."""
    around = list(levels(scope))[skips_own:]
    level = next((each for each in around if each.owner.is_subtype(owner)), None)
    return this(scope, node, level or Level(owner, False, None))


@types(tree.This)
def _this(scope: Scope, node: tree.This) -> Expr:
    named = typenames.find_dotted(node.qualifier, scope) if node.qualifier else scope.owner.raw
    if named is None:
        return scope.unsupported(node, f"`{node.qualifier}`")
    if (
        node.is_super
        and (interface := as_super(scope.owner.generic, symbol_of(named)))
        and interface in scope.owner.supertypes
    ):
        owner, type = scope.owner, interface
    else:
        owner = symbol_of(named)
        type = owner.supertypes[0] if node.is_super and owner.supertypes else owner.generic
    found = this(scope, node, next((each for each in levels(scope) if each.owner is owner), Level(owner, False, None)))
    found.type = type if isinstance(found, typed.This) else found.type
    return found


def simple_name(scope: Scope, node: tree.Name) -> Expr:
    if found := find_variable(scope, node):
        return found
    if scope.final_values and (type := scope.final_values(node.name)):
        return typed.FinalValue(scope.span(node), type, node.name)
    return unknown_name(scope, node, "name", node.name)


def find_variable(scope: Scope, node: tree.Name) -> Expr | None:
    name = node.name
    if local := scope.find_local(name):
        return typed.LocalRef(scope.span(node), capture(local.type), local, constant=local.constant)
    for level in levels(scope):
        if (
            level.block
            and level.block is not scope
            and (local := level.block.but(is_jml=scope.is_jml).find_local(name))
        ):
            return typed.LocalRef(scope.span(node), capture(local.type), local, constant=local.constant)
        if (field := members.find_field(level.owner, name)) and (scope.is_jml or not field.is_for_jml):
            return _read(scope, node, None if field.is_static else this(scope, node, level), field, is_plain=True)
        if hides_unknown_members(level.owner) and level.owner.outer:
            return None
    for holders in imported_from(scope, name):
        for field in filter(None, (members.find_field(each, name) for each in holders)):
            if field.is_static and (scope.is_jml or members.is_accessible(field, scope.owner)):
                return _read(scope, node, None, field, is_plain=True)
    # A contract may name the private fields of a superclass, as `spec_public` allows.
    for level in levels(scope) if scope.is_jml else ():
        if field := members.find_any_field(level.owner, name):
            return _read(scope, node, None if field.is_static else this(scope, node, level), field, is_plain=True)
    return None


def unknown_name(scope: Scope, node: tree.Node, what: str, name: str, *parts: Expr) -> Invalid:
    """A simple name that was not found is an error only if all the places where it could be are known."""
    imported = [each for holders in imported_from(scope, name) for each in holders]
    for owner in (*(each.owner for each in levels(scope)), *imported):
        if unknown := owner.unknown_ancestor:
            return scope.unsupported(node, f"the {what} `{name}` of `{unknown.name}`", *parts)
    return scope.error(node, f"unknown {what} `{name}`", *parts)


def unknown_member(scope: Scope, node: tree.Node, what: str, name: str, holder: Type, *parts: Expr) -> Invalid:
    """A later JDK may have a member that ours lacks."""
    for owner in map(symbol_of, classes_of(holder)):
        may_be_newer = owner.is_library and (what == "method" or name.isupper())
        if unknown := owner.unknown_ancestor or (owner if may_be_newer else None):
            return scope.unsupported(node, f"the {what} `{name}` of `{unknown.name}`", *parts)
    return scope.error(node, f"`{holder}` has no {what} `{name}`", *parts)


def qualifier(scope: Scope, node: tree.Expr) -> Expr | Type:
    """What stands before a dot: a value or a class."""
    found = _classify(scope, node)
    if isinstance(found, Expr):
        found.type = capture(found.type)
    if not isinstance(found, str):
        return found
    if isinstance(node, tree.Name) and not found[0].isupper():
        return simple_name(scope, node)
    if any(each[0].isupper() for each in found.split(".")):
        return scope.file.unknown_class(found).raw
    first = node
    while isinstance(first, tree.Select):
        first = first.target
    return scope.expression(first)


def _classify(scope: Scope, node: tree.Expr) -> Expr | Type | str:
    """A string is a name that can only be that of a package."""
    if isinstance(node, tree.Name) and not node.name.startswith("\\"):
        return find_variable(scope, node) or scope.find_type(node.name) or node.name
    if not (isinstance(node, tree.Select) and dotted_name(node)):
        return scope.expression(node)
    before = _classify(scope, node.target)
    if isinstance(before, str):
        found = scope.file.find_in_package(before, node.name)
        return found.raw if found else f"{before}.{node.name}"
    is_class = isinstance(before, Type) and not _find_field(scope, before, node.name)
    if is_class and isinstance(before, Type) and (member := typenames.member_type(before, node.name)):
        return member
    return _select_from(scope, node, before)


@types(tree.Select)
def _select(scope: Scope, node: tree.Select) -> Expr:
    return _select_from(scope, node, qualifier(scope, node.target))


def _select_from(scope: Scope, node: tree.Select, before: Expr | Type) -> Expr:
    target, holder = (before, before.type) if isinstance(before, Expr) else (None, before)
    if target:
        target.type = holder = capture(holder)
    parts, span = list(filter(None, [target])), scope.span(node)
    if target and scope.is_jml and (of_jml := jml_values.member(scope, node, target)):
        return of_jml
    if target and node.name == "length" and isinstance(upper_bound(holder), ArrayType):
        return typed.Length(span, INT, target)
    if node.name == "*" and scope.is_frame and classes_of(holder):
        return typed.AllFields(span, UNKNOWN, target, symbol_of(holder))
    field = _find_field(scope, holder, node.name)
    if field is None:
        if scope.is_jml and any(symbol_of(each).is_library for each in classes_of(holder)):
            return scope.unsupported(node, f"the field `{node.name}` of `{holder}`", *parts)  # OpenJML's may have it.
        return unknown_member(scope, node, "field", node.name, holder, *parts)
    is_super = isinstance(node.target, tree.This) and node.target.is_super
    is_member = scope.owner.is_library or any(members.find_field(symbol_of(e), node.name) for e in classes_of(holder))
    if not (scope.is_jml or (is_member and members.is_accessible(field, scope.owner, None if is_super else holder))):
        return scope.error(node, f"the field `{node.name}` of `{field.owner.name}` cannot be used from here", *parts)
    if not (field.is_static or target):
        return scope.error(node, f"the field `{node.name}` is not static")
    return _read(scope, node, target, field, is_plain=target is None)


def _find_field(scope: Scope, holder: Type, name: str) -> FieldSymbol | None:
    """The fields that only a model of the JDK has are hidden from the user's code."""
    found = filter(None, (members.find_any_field(symbol_of(each), name) for each in classes_of(holder)))
    usable = (each for each in found if scope.is_jml or not each.is_for_jml)
    return next(
        (each for each in usable if not each.owner.is_library or members.is_accessible(each, scope.owner)), None
    )


def _read(scope: Scope, node: tree.Node, target: Expr | None, field: FieldSymbol, *, is_plain: bool) -> Expr:
    """`is_plain` says that no expression stands before a dot, so that a constant stays one."""
    type = members.field_type(field, capture(upper_bound(target.type))) if target else field.type
    constant = constant_of(field) if is_plain else None
    return FieldRef(scope.span(node), capture(type), target, field, constant=constant)


@once
def initializer(field: FieldSymbol) -> Root | None:
    declaration, owner = field.declaration, field.owner
    if declaration.init is None:
        return None
    scope = Scope(owner, None, is_static=field.is_static).but(is_jml=field.is_for_jml)
    return scope.root(declaration.init, Role.VALUE, field.span, lambda inner, node: inner.expect(node, field.type))


def constant_of(field: FieldSymbol) -> Constant | None:
    if constant_of not in field.memo:
        field.memo[constant_of] = None  # For an initializer that leads back to its own field.
        init, has_constants = field.declaration.init, isinstance(field.type, Primitive) or is_string(field.type)
        if field.is_final and has_constants and init and may_be_constant(init) and (root := initializer(field)):
            field.memo[constant_of] = constants.cast(root.value.constant, field.type)
    value: Constant | None = field.memo[constant_of]
    return value


@types(tree.Index)
def _index(scope: Scope, node: tree.Index) -> Expr:
    array = scope.expression(node.array)
    if jml_values.kind_of(array.type):
        return jml_values.indexed(scope, node, array, scope.but(is_frame=False).expression(node.index))
    index, type = _position(scope, node.index), upper_bound(array.type)
    if scope.is_jml and isinstance(type, ClassType) and type.symbol.is_unknown:
        return scope.unsupported(node, f"an index into `{type}`", array, index)  # As one into OpenJML's `\string`.
    if not isinstance(type, ArrayType):
        return scope.error(node.array, f"`{array.span.quote}` is no array", array, index)
    return typed.Index(scope.span(node), type.element, array, index)


@types(tree.Slice)
def _slice(scope: Scope, node: tree.Slice) -> Expr:
    array = scope.expression(node.array)
    low, high = (_position(scope, each) if each else None for each in (node.low, node.high))
    if jml_values.kind_of(array.type):
        return jml_values.sliced(scope, node, array, low, high)
    if not scope.is_frame:
        return scope.error(node, f"`{scope.span(node).quote}` is no value here", array)
    if not isinstance(array.type, ArrayType):
        return scope.error(node.array, f"`{array.span.quote}` is no array", array)
    return typed.Slice(scope.span(node), array.type.element, array, low, high)


def _position(scope: Scope, node: tree.Expr) -> Expr:
    """In JML, any integer may be an index."""
    if not scope.is_jml:
        return scope.expect(node, INT)
    value = unboxed(scope.but(is_frame=False).expression(node))
    return value if value.type in INTEGERS else assigned(value, INT, is_jml=True)


@types(tree.ClassLiteral)
def _class_literal(scope: Scope, node: tree.ClassLiteral) -> Expr:
    named = scope.resolve(node.type)
    argument = library.lang("Void").raw if node.type.name == "void" else library.boxed(erasure(named))
    return typed.ClassLiteral(scope.span(node), ClassType(library.lang("Class"), (argument,)), named)


def may_be_null(value: Expr) -> bool:
    """Whether JML allows it to be, which decides the nullness of a `var`."""
    match value:
        case typed.LocalRef():
            return value.local.nullable
        case FieldRef():
            return value.field.nullable
        case typed.Call():
            return value.method.returns_nullable
        case typed.Index():
            return not isinstance(value.array.type, ArrayType) or value.array.type.holds_null
        case typed.Conditional():
            return may_be_null(value.then) or may_be_null(value.otherwise)
        case typed.Cast():
            return not value.forbids_null and may_be_null(value.operand)
        case typed.Literal():
            return value.constant is None
    return isinstance(value, typed.Switch | typed.Assign | Invalid)
