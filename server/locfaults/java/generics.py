"""Type arguments. Values are lowered by their erased types; this works out what Java knows beyond those."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from locfaults.ir.types import ArrayType, Type
from locfaults.java import tree
from locfaults.java.symbols import ClassSymbol, MethodSymbol


class Applied(NamedTuple):
    """A type with its arguments, as far as they are known. Those of an array are those of its elements."""

    type: Type
    arguments: tuple[Applied, ...] = ()


Bindings = Mapping[str, Applied]
"""What some type variables stand for."""


def apply(written: tree.TypeName, owner: ClassSymbol, method: MethodSymbol | None, bound: Bindings) -> Applied:
    """What a type that is written in a class or a method means. A variable that is not bound is erased."""
    if written.name not in bound:
        return Applied(owner.resolve(written, method), arguments(written, owner, method, bound))
    type = bound[written.name].type
    for _ in range(written.dimensions):
        type = type.array
    return Applied(type, bound[written.name].arguments)


def arguments(
    written: tree.TypeName, owner: ClassSymbol, method: MethodSymbol | None, bound: Bindings
) -> tuple[Applied, ...]:
    return tuple(apply(each, owner, method, bound) for each in written.arguments)


def bindings(seen_from: Applied, ancestor: ClassSymbol) -> dict[str, Applied]:
    """What the variables of a class stand for in a value of one of its subtypes."""
    type = seen_from.type
    if not (ancestor.declaration.type_parameters and isinstance(type, ClassSymbol) and type.is_subtype(ancestor)):
        return {}
    declaration = type.declaration
    own = dict(zip(declaration.type_parameters, seen_from.arguments, strict=False))
    for written in filter(None, [declaration.superclass, *declaration.interfaces]):
        parent = apply(written, type, None, own)
        if parent.type in type.parents and parent.type.is_subtype(ancestor):
            return bindings(parent, ancestor)
    return own


def infer(written: tree.TypeName, given: Applied, variables: Collection[str]) -> list[tuple[str, Applied]]:
    """What an argument says about the variables in the type of its parameter."""
    type = given.type
    if written.name not in variables:
        is_same_class = type.name.rstrip("[]").rpartition(".")[2] == written.name.rpartition(".")[2]
        pairs = zip(written.arguments, given.arguments if is_same_class else (), strict=False)
        return [found for inner, argument in pairs for found in infer(inner, argument, variables)]
    for _ in range(written.dimensions):
        if not isinstance(type, ArrayType):
            return []
        type = type.element
    return [(written.name, Applied(type, given.arguments))]
