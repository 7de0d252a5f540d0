"""What a written type means: `resolve`. Also `nullness`, which says for each of its levels whether it may be null."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Protocol

from locfaults.java import tree
from locfaults.java.semantic.types import (
    BIGINT,
    PRIMITIVES,
    UNKNOWN,
    VOID,
    ArrayType,
    ClassType,
    Declaration,
    JmlKind,
    JmlValueType,
    Type,
    TypeVariable,
    Wildcard,
    as_super,
    is_reference,
)


class File(Protocol):
    """The names that one file can see."""

    unit: tree.Unit
    package: str
    is_library: bool

    def find_class(self, name: str) -> Declaration | None:
        """By a simple name: a class of the file, of its imports or of its package."""

    def find_in_package(self, package: str, name: str) -> Declaration | None: ...

    def unknown_class(self, name: str) -> Declaration: ...

    def static_imports(self, member: str, *, on_demand: bool) -> list[Declaration]:
        """The classes from which a member of this name may be imported."""

    def is_test_code(self, owner: Declaration) -> bool: ...

    def modifiers(self, written: frozenset[str]) -> frozenset[str]:
        """With each annotation replaced by the JML modifier that it stands for, or else dropped."""


class Namespace(Protocol):
    """A class, a method or a block."""

    @property
    def file(self) -> File: ...

    @property
    def is_nullable_by_default(self) -> bool: ...

    def find_type(self, name: str) -> Type | None:
        """By a simple name. An inner class comes with the type arguments of the class around it, but not its own."""


def java_lang(file: File, name: str) -> ClassType:
    found = file.find_in_package("java.lang", name)
    assert found
    return found.raw


def find_dotted(name: str, where: Namespace) -> Type | None:
    """A type by its simple or qualified name, as `Namespace.find_type` gives it."""
    first, *rest = name.split(".")
    found, package = where.find_type(first), first
    for part in rest:
        if found:
            found = member_type(found, part)
            if not found:
                return None
        elif top := where.file.find_in_package(package, part):
            found = top.raw
        package += f".{part}"
    return found


def member_type(holder: Type, name: str) -> ClassType | None:
    symbol = holder.sort
    member = symbol.member_class(name) if isinstance(symbol, Declaration) else None
    if member is None:
        return None
    around = as_super(holder, member.enclosing_class) if member.enclosing_class else None
    return ClassType(member, around.arguments if around else ())


def resolve(written: tree.TypeName, where: Namespace, modifiers: frozenset[str] = frozenset()) -> Type:
    """`modifiers` are those of the declaration that the type stands in."""
    type = _element(written, where)
    if written.dimensions:
        for nullable in reversed(nullness(written, where, modifiers)[1:]):
            type = ArrayType(type, nullable)
    return type


def nullness(written: tree.TypeName, where: Namespace, modifiers: frozenset[str] = frozenset()) -> list[bool]:
    """Whether each level may be null: the whole first, then the cells of an array, and so on inward."""
    return [
        where.is_nullable_by_default if each is None else each for each in stated_nullness(written, where, modifiers)
    ]


def stated_nullness(written: tree.TypeName, where: Namespace, modifiers: frozenset[str]) -> list[bool | None]:
    """A modifier before an array type is about its elements. If it stands alone, it covers every level."""
    element, *brackets = [where.file.modifiers(each) for each in written.modifiers] or [frozenset()]
    first, *others = (
        False if "non_null" in each else True if "nullable" in each else None
        for each in (element | modifiers, *brackets)
    )
    return [*others, first] if any(each is not None for each in others) else [first] * (written.dimensions + 1)


def _element(written: tree.TypeName, where: Namespace) -> Type:
    name = written.name
    if primitive := VOID if name == "void" else PRIMITIVES.get(name):
        return primitive
    if name == "Exact" and where.file.is_library:
        return BIGINT  # The models cannot write `\bigint` outside JML.
    if name[0] == "\\" and (kind := next((each for each in JmlKind if each.value == name), None)):
        holds = resolve(written.arguments[-1], where) if written.arguments else None
        holds = holds if isinstance(holds, ClassType) else None
        return JmlValueType(java_lang(where.file, "Object"), kind=kind, holds=holds)
    if name[0] == "?":
        bound = resolve(written.arguments[0], where) if written.arguments else None
        return Wildcard(lower=bound) if name == "? super" else Wildcard(upper=bound)
    if written.qualifier:
        found: Type | None = resolve(written.qualifier, where)
        for part in name[len(written.qualifier.name) + 1 :].split("."):
            found = found and member_type(found, part)
    else:
        found = find_dotted(name, where)
    if found is None:
        return where.file.unknown_class(name).raw
    return with_arguments(found, written.arguments, where) if isinstance(found, ClassType) else found


def with_arguments(found: ClassType, written: Sequence[tree.TypeName], where: Namespace) -> ClassType:
    """A class, as it is found by its name, with the arguments that follow that name."""
    symbol = found.symbol
    if not symbol.variables or len(found.arguments) + len(written) != len(symbol.variables):
        return symbol.raw
    arguments = [resolve(each, where) for each in written]
    bounds = [each.arguments[0] if each.name[0] == "?" and each.arguments else each for each in written]
    nullable = [bool(stated_nullness(each, where, frozenset())[0]) for each in bounds]
    arguments = [each if is_reference(each) else UNKNOWN for each in arguments]
    nullable = [False] * len(found.arguments) + nullable if any(nullable) else []
    return ClassType(symbol, (*found.arguments, *arguments), tuple(nullable))


def declare_variables(written: Sequence[tree.TypeParameter], where: Namespace) -> tuple[TypeVariable, ...]:
    by_name = {each.name: each for each in written}

    def is_circular(parameter: tree.TypeParameter | None) -> bool:
        """The compiler reports `<A extends B, B extends A>`; here it only must not loop."""
        for _ in range(len(written) + 1):
            parameter = by_name.get(parameter.bounds[0].name) if parameter and parameter.bounds else None
        return parameter is not None

    def bounds(parameter: tree.TypeParameter) -> list[Type]:
        found = [] if is_circular(parameter) else [resolve(each, where) for each in parameter.bounds]
        if len(found) == 1 and isinstance(found[0], TypeVariable):
            return found
        return [each for each in found if isinstance(each, ClassType)] or [java_lang(where.file, "Object")]

    return tuple(TypeVariable(each.name, partial(bounds, each)) for each in written)
