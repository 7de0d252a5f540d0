"""The fields that keep the value of their initializer, whether or not they are declared `final`."""

from __future__ import annotations

import re

from locfaults.java import tree
from locfaults.java.semantic import constants, names, typed
from locfaults.java.semantic.members import once
from locfaults.java.semantic.symbols import ClassSymbol, Constant, FieldSymbol
from locfaults.java.walk import bare, walk


def is_effectively_final(field: FieldSymbol) -> bool:
    """Declared so, or private with an initializer and assigned nowhere, which comes to the same."""
    if "final" in field.modifiers or field.is_final or field.owner.is_library:
        return field.is_final
    is_candidate = "private" in field.modifiers and field.declaration.init is not None
    return is_candidate and field.name not in assigned_names(field.owner.top_level)


def value_of(node: typed.Expr, inside: tuple[FieldSymbol, ...] = ()) -> Constant | None:
    """That of a constant expression, which here may read static fields that are only effectively final."""
    if node.constant is not None:
        return node.constant
    match node:
        case typed.FieldRef(field=field, target=None) if field not in inside and is_effectively_final(field):
            root = names.initializer(field)
            return constants.cast(value_of(root.value, (*inside, field)), field.type) if root else None
        case typed.Unary():
            return constants.unary(node.operator, value_of(node.operand, inside), node.type)
        case typed.Binary():
            left, right = value_of(node.left, inside), value_of(node.right, inside)
            return constants.binary(node.operator, left, right, node.type)
        case typed.Cast() | typed.Convert():
            return constants.cast(value_of(node.operand, inside), node.type)
    return None


@once
def assigned_names(owner: ClassSymbol) -> frozenset[str]:
    """The names that may be assigned to anywhere in a class."""
    found = set()
    for node in walk(owner.declaration):
        target = bare(node.target) if isinstance(node, tree.Assign | tree.Increment) else None
        if isinstance(target, tree.Name | tree.Select):
            found.add(target.name)
        elif isinstance(node, tree.Opaque) or (isinstance(node, tree.Method) and node.error):
            found.update(re.findall(r"[\w$]+", owner.at(node).text))  # What is not read may assign any of its names.
    return frozenset(found)


@once
def may_be_read_early(field: FieldSymbol) -> bool:
    """Whether code that can see the instance runs before this field's initializer, and so finds zero there."""
    if field.is_static or field.is_final:
        return False
    own = field.owner.declaration
    earlier: list[tree.Node] = [
        each for each in (*own.fields, *own.initializers) if each.end <= field.declaration.start
    ]
    for ancestor in (each.declaration for each in field.owner.ancestors[1:] if not each.is_library):
        constructors = [each.body for each in ancestor.methods if each.result is None and each.body]
        earlier += *ancestor.fields, *ancestor.initializers, *constructors
    return any(_may_read(each, field) for each in earlier)


def _may_read(code: tree.Node, field: FieldSymbol) -> bool:
    """Whether it names the field, calls a method of `this`, or hands `this` to other code."""
    nodes = list(walk(code))
    before_dots = {each.target for each in nodes if isinstance(each, tree.Select)}
    is_assigned = {bare(each.target) for each in nodes if isinstance(each, tree.Assign) and each.operator == "="}
    inner_classes = {each.name for each in field.owner.declaration.classes if "static" not in each.modifiers}
    for node in nodes:
        match node:
            case tree.Call(target=tree.This() | None) if node.name not in ("this", "super"):
                return True
            case tree.Select() if node.name == field.name and node not in is_assigned:
                return True
            case tree.This() if node not in before_dots:
                return True
            case tree.New() if node.body or node.type.name in inner_classes:
                return True
    return False
