"""What a JML expression can name: `in_scope`, and `members_of` what stands before a dot."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from locfaults.java import tree
from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import calls, members, names, typed
from locfaults.java.semantic.members import Signature
from locfaults.java.semantic.scope import Scope, symbols_of
from locfaults.java.semantic.subtyping import capture
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Local, symbol_of
from locfaults.java.semantic.types import ClassType, Type, classes_of

_NOWHERE = 0, 0


class Member(NamedTuple):
    """A field, with its type as a member of what holds it."""

    field: FieldSymbol
    type: Type


Candidate = Local | Member | Signature | ClassSymbol


def in_scope(scope: Scope) -> Iterator[Candidate]:
    """The variables and methods that need no dot, the nearest first. The typer says what each name means."""
    levels = list(names.levels(scope))
    holders = [each for level in levels for each in level.owner.ancestors] + _imported_classes(scope)
    variables = [each.name for level in levels if level.block for each in symbols_of(level.block.visible)]
    for name in dict.fromkeys([*variables, *(name for each in holders for name in each.field_names)]):
        match name and names.find_variable(scope, tree.Name(*_NOWHERE, name)):
            case typed.LocalRef(local=local):
                yield local
            case typed.FieldRef(field=field, type=type, target=target) if not isinstance(target, typed.Invalid):
                yield Member(field, type)
    for name in dict.fromkeys(name for each in holders for name in each.method_names if name != CONSTRUCTOR):
        yield from methods_named(scope, name)


def methods_named(scope: Scope, name: str) -> list[Signature]:
    """The overloads that a call without a dot chooses from."""
    for level in names.levels(scope):
        if found := calls.methods_of(level.owner.generic, name, is_jml=True):
            return [each for each in found if (level.has_instance or each.method.is_static) and _is_usable(each)]
    imported = (each for holders in names.imported_from(scope, name) for each in holders)
    return [each for holder in imported for each in methods_in(scope, holder.raw, name)]


def members_of(scope: Scope, before: typed.Expr | Type) -> Iterator[Candidate]:
    """The instance members of a value, or the static members of a class."""
    is_class, holder = isinstance(before, Type), before if isinstance(before, Type) else before.type
    ancestors = [each for type in classes_of(holder) for each in symbol_of(type).ancestors]
    for name in dict.fromkeys(name for each in ancestors for name in each.field_names):
        field = next(filter(None, (members.find_any_field(each, name) for each in ancestors)), None)
        if field and field.is_static == is_class and ("public" in field.modifiers or not field.owner.is_library):
            yield Member(field, members.field_type(field, capture(holder)))
    for name in dict.fromkeys(name for each in ancestors for name in each.method_names if name != CONSTRUCTOR):
        yield from (each for each in methods_in(scope, before, name) if each.method.is_static == is_class)
    if isinstance(before, ClassType) and not (owner := symbol_of(before)).is_library:
        yield from owner.classes.values()


def methods_in(scope: Scope, before: typed.Expr | Type, name: str) -> list[Signature]:
    """The overloads that a call after a dot chooses from."""
    found = calls.methods_of(before if isinstance(before, Type) else before.type, name, is_jml=True)
    return [each for each in found if _is_usable(each) and (each.method.is_static or not isinstance(before, Type))]


def _is_usable(signature: Signature) -> bool:
    """A contract may call what the user keeps private, but not what the JDK does."""
    return "public" in signature.method.modifiers or not signature.method.owner.is_library


def _imported_classes(scope: Scope) -> list[ClassSymbol]:
    static = [each for each in scope.file.unit.imports if each.is_static]
    wanted = dict.fromkeys("" if each.is_wildcard else each.name.rpartition(".")[2] for each in static)
    return [each for name in wanted for holders in names.imported_from(scope, name) for each in holders]
