"""`ingredients`: the expressions of a method and of its contract that could also stand in one place of it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from locfaults.ir.sorts import VOID, Sort
from locfaults.java import tree
from locfaults.java.semantic import contracts, members, typed, typer
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.syntax import parse_expression
from locfaults.java.walk import walk
from locfaults.repair.precedence import Code, level_of
from locfaults.source import Source

_LONGEST = 90
"""Characters."""
_QUERIES = {
    *("length", "size", "isEmpty", "get", "getOrDefault", "charAt", "substring", "indexOf", "lastIndexOf", "peek"),
    *("contains", "containsKey", "containsAll", "equals", "equalsIgnoreCase", "compareTo", "startsWith", "endsWith"),
    *("first", "last", "getKey", "getValue", "toLowerCase", "toUpperCase", "trim", "isPresent"),
}
_CLASSES_OF_FUNCTIONS = {"Math", "Character", "Integer", "Long", "Double", "String"}
_PLAIN = (typed.Literal, typed.This, typed.Length, typed.Index, typed.Convert, typed.Cast, typed.Unary, typed.Binary)
_COMPOUND = (typed.Logical, typed.Concat, typed.Conditional, typed.Old)


class Ingredient(NamedTuple):
    code: Code
    syntax: tree.Expr
    """Its offsets are those in the code's text."""
    sort: Sort
    is_from_contract: bool

    @property
    def size(self) -> int:
        return sum(not isinstance(each, tree.Paren) for each in walk(self.syntax))


def ingredients(method: MethodSymbol, in_scope: Mapping[str, Sort]) -> list[Ingredient]:
    """Those that are plain Java without effects, and more than a variable or a constant."""
    return [each for each, locals in _written(method) if all(in_scope.get(name) is sort for name, sort in locals)]


@members.once
def _written(method: MethodSymbol) -> list[tuple[Ingredient, set[tuple[str, Sort]]]]:
    body = [typer.body(method)] if method.declaration.body else []
    clauses = [each for case in contracts.cases(method) for each in case.ensures]
    roots = [each for each in typed.walk(*body, *clauses) if isinstance(each, typed.Root)]
    code = [each for each in roots if not each.around.is_jml]
    called = {each.method for each in typed.walk(*code) if isinstance(each, typed.Call)}
    # As a condition, the text of an assertion would only keep that from ever failing.
    asserted = {each.predicate.root.value for each in typed.walk(*body) if isinstance(each, typed.Assert)}
    found: dict[str, tuple[Ingredient, set[tuple[str, Sort]]]] = {}
    for root in roots:
        for node in _plain_parts(root.value, called):
            is_simple = node.constant is not None or isinstance(node, typed.LocalRef | typed.This | typed.Convert)
            if is_simple or node in asserted or node.type.sort is VOID or (text := _java_text(node)) is None:
                continue
            if text not in found and (syntax := parse_expression(Source("", text), 0, len(text), jml=False)):
                read = {(each.name, each.type.sort) for each in typed.locals_in(node)}
                written = Code(text, level_of(syntax))
                if not isinstance(syntax, tree.Name):
                    found[text] = Ingredient(written, syntax, node.type.sort, root.around.is_jml), read
    return list(found.values())


def _plain_parts(whole: typed.Expr, called: set[MethodSymbol]) -> Iterator[typed.Expr]:
    """Parents first."""
    nodes = list(typed.walk(whole))
    plain: set[typed.Node] = set()
    for node in reversed(nodes):
        if _is_plain(node, called) and plain.issuperset(typed.children(node)):
            plain.add(node)
    return (each for each in nodes if each in plain and isinstance(each, typed.Expr))


def _is_plain(node: typed.Node, called: set[MethodSymbol]) -> bool:
    """A method that only the contract calls is its oracle, and a call of it is no fix."""
    if isinstance(node, typed.Call):
        method = node.method
        if not method.owner.is_library:
            return method in called and members.is_pure(method) and not method.throws
        is_function = method.is_static and method.owner.name in _CLASSES_OF_FUNCTIONS and method.name != "random"
        return is_function or method.name in _QUERIES
    if isinstance(node, typed.FieldRef):
        return not node.field.is_for_jml
    return isinstance(node, (*_PLAIN, *_COMPOUND, typed.LocalRef))


def _java_text(node: typed.Expr) -> str | None:
    """A short text on one line, in which `\\old(x)` has become `x`."""
    source, position, end = node.span
    if end - position > _LONGEST or source.position(position)[0] != source.position(end)[0]:
        return None
    pieces: list[str] = []
    for each in typed.walk(node):
        if isinstance(each, typed.Old) and each.span.start >= position:
            operand = each.operand.span.text
            is_primary = not isinstance(each.operand, (*_COMPOUND, typed.Binary))
            pieces += source.text[position : each.span.start], operand if is_primary else f"({operand})"
            position = each.span.end
    return "".join(pieces) + source.text[position:end]
