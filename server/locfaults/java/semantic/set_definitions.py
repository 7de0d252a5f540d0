"""What assumed clauses say that a ghost `\\locset` holds. An input has no such set, and is given the least one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from locfaults.ir.sorts import Field
from locfaults.java.semantic import contracts, jml_values, locations, typed
from locfaults.java.semantic.members import once
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.semantic.typed import Expr, FieldRef, Predicate
from locfaults.java.semantic.types import BOOLEAN, JmlKind


class Definition(NamedTuple):
    """Where the guards hold, the field has the value, or with `is_partial` at least its members."""

    clause: Predicate
    guards: tuple[Expr, ...]
    target: FieldRef
    value: Expr
    is_partial: bool


def is_set_field(field: Field) -> bool:
    return isinstance(field, FieldSymbol) and jml_values.kind_of(field.type) is JmlKind.LOCSET


@once
def in_invariants(owner: ClassSymbol) -> list[Definition]:
    ancestors = (each for each in reversed(owner.ancestors) if not each.is_library)
    found = _definitions(clause for each in ancestors for clause in contracts.class_specification(each).invariants)
    fixed = _fixed(found)
    return [each for each in found if not (each.is_partial and _is_own(each.target) and each.target.field in fixed)]


@once
def in_precondition(method: MethodSymbol) -> list[Definition]:
    """With several cases, it is not known which is to hold."""
    match contracts.cases(method):
        case [only] if len(only.requires) == len(only.entry):
            return _definitions(only.requires)
    return []


def fixed_fields(owner: ClassSymbol, method: MethodSymbol) -> set[Field]:
    """The set fields whose value in an input the invariants fix entirely. A `helper` method assumes no invariant."""
    return set() if "helper" in method.modifiers else _fixed(in_invariants(owner))


def _fixed(definitions: list[Definition]) -> set[Field]:
    whole = (each for each in definitions if _is_own(each.target) and not (each.is_partial or each.guards))
    return {each.target.field for each in whole if not _is_circular(each)}


def _is_circular(definition: Definition) -> bool:
    read = (each for each in typed.walk(definition.value) if isinstance(each, FieldRef) and locations.is_set(each))
    return any(_is_own(each) and each.field is definition.target.field for each in read)


def _is_own(node: FieldRef) -> bool:
    return isinstance(node.target, typed.This)


def _definitions(clauses: Iterable[Predicate]) -> list[Definition]:
    return [found for each in clauses for found in _within(each, each.root.value, ())]


def _within(clause: Predicate, node: Expr, guards: tuple[Expr, ...]) -> Iterator[Definition]:
    for part in typed.conjuncts(node):
        if isinstance(part, typed.Logical) and part.operator in ("==>", "||"):
            guard = part.left if part.operator == "==>" else typed.Unary(part.left.span, BOOLEAN, "!", part.left)
            yield from _within(clause, part.right, (*guards, guard))
        elif sides := locations.operands(part, "equal") or locations.operands(part, "isSubset")[::-1]:
            is_partial = not locations.operands(part, "equal")
            for target, value in (sides,) if is_partial else (sides, sides[::-1]):
                if isinstance(target, FieldRef) and not target.field.is_model:
                    yield Definition(clause, guards, target, value, is_partial)
                    break
