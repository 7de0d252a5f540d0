"""Ground types: those without variables, which an input can really have."""

from __future__ import annotations

from collections.abc import Hashable

from locfaults.java.semantic import library
from locfaults.java.semantic.subtyping import is_subtype
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.types import (
    ArrayType,
    ClassType,
    Intersection,
    Type,
    TypeVariable,
    Wildcard,
    as_super,
    erasure,
    parts,
    substitute,
)

_MAX_NESTING = 3
"""Deeper arguments are erased, since a class such as `Nest<T>` with a field of `Nest<Nest<T>>` has no last type."""


def witnesses() -> list[ClassType]:
    """What stands for an abstract type of the JDK, such as `Comparable`."""
    return [library.lang("Integer").raw, library.lang("String").raw]


def witness_for(variable: TypeVariable) -> ClassType | None:
    """A class that meets the bounds of a variable, if they name only abstract types of the JDK."""
    sorts = [each.sort for each in variable.bounds]
    if not all(isinstance(each, ClassSymbol) and each.is_library and each.is_abstract for each in sorts):
        return None
    fitting = (
        each
        for each in witnesses()
        if all(is_subtype(each, ground(substitute(bound, {variable: each}))) for bound in variable.bounds)
    )
    return next(fitting, None)


def ground(type: Type, inside: tuple[Type, ...] = (), depth: int = 0) -> Type:
    """Each variable becomes a witness or its bound, or a wildcard if it is a type argument."""
    match type:
        case TypeVariable() if type in inside:
            return erasure(type)
        case TypeVariable():
            bound = type.bounds[0] if len(type.bounds) == 1 else Intersection(type.bounds)
            return (not inside and witness_for(type)) or ground(bound, (*inside, type), depth)
        case Intersection():
            return Intersection(tuple(ground(each, inside, depth) for each in type.bounds))
        case ArrayType():
            return type.of(ground(type.element, inside, depth))
        case ClassType() if type.arguments and depth < _MAX_NESTING:
            arguments = tuple(_argument(each, inside, depth + 1) for each in type.arguments)
            return ClassType(type.symbol, arguments, type.nullable)
        case Wildcard():
            upper, lower = (ground(each, inside, depth) if each else None for each in (type.upper, type.lower))
            return Wildcard(upper, lower)
    return erasure(type)


def _argument(type: Type, inside: tuple[Type, ...], depth: int) -> Type:
    """A `Box<T>` may be a `Box<String>`, as a `Box<?>` may."""
    found = ground(type, inside, depth)
    is_free = isinstance(type, TypeVariable) and not inside and not witness_for(type)
    return Wildcard(upper=found) if is_free else found


def instantiated(type: ClassType) -> ClassType:
    """The type of an object: each wildcard is a type that fits it, and a raw type gets the bounds of its variables."""
    arguments = []
    for index, variable in enumerate(type.symbol.variables):
        given = type.arguments[index] if type.arguments else None
        if isinstance(given, Wildcard):
            given = given.lower or (given.upper if given.upper and given.upper.sort.is_subtype(variable.sort) else None)
        arguments.append(given or ground(variable, depth=1))
    return ClassType(type.symbol, tuple(arguments), type.nullable)


def as_subclass(type: ClassType, subclass: ClassSymbol) -> ClassType:
    """The subclass with the arguments that its supertype passes on. It may still not fit that supertype."""
    seen, bindings = as_super(subclass.generic, type.symbol), dict[Type, Type]()
    for written, given in zip(seen.arguments if seen else (), instantiated(type).arguments, strict=False):
        for part, other in zip(parts(written), parts(given), strict=False):
            if isinstance(part, TypeVariable) and not isinstance(other, Wildcard) and other.sort.is_subtype(part.sort):
                bindings.setdefault(part, other)
    arguments = tuple(bindings.get(each) or ground(each, depth=1) for each in subclass.variables)
    return ClassType(subclass, arguments)


def fits(actual: Type, declared: Type) -> bool:
    """Whether a reference of the declared type may hold an object of the other, nullness included."""
    if isinstance(actual, ArrayType) and isinstance(declared, ArrayType):
        has_no_null = declared.holds_null or not actual.holds_null or actual.element.sort.default is not None
        return has_no_null and fits(actual.element, declared.element)
    if declared.sort.default is not None:
        return actual is declared
    return actual.sort.is_subtype(declared.sort) and is_subtype(actual, declared)


def identity(type: Type) -> Hashable:
    """Tells apart the types that differ only in their nullness."""
    levels = (
        each.holds_null if isinstance(each, ArrayType) and each.element.sort.default is None else None
        for each in parts(type)
    )
    return (
        type,
        tuple(levels),
        tuple(any(each.nullable) and each.nullable for each in parts(type) if isinstance(each, ClassType)),
    )
