"""`scope_at` and `scope_inside`: the `Scope` that the typer has at a place in JML, for completion and the like."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import fields

from locfaults.java import tree
from locfaults.java.semantic import contracts, typed, typer
from locfaults.java.semantic.scope import Scope, types
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.types import UNKNOWN
from locfaults.java.walk import walk
from locfaults.records import record
from locfaults.source import Source, Span


@record(eq=False, repr=False)
class _Spy(tree.Expr):
    """An expression that notes the scopes in which it is typed."""

    scopes: list[Scope]


@types(_Spy)
def _spy(scope: Scope, node: _Spy) -> typed.Expr:
    node.scopes.append(scope)
    return typed.Invalid(scope.span(node), UNKNOWN, None, [])


def scope_at(classes: Iterable[ClassSymbol], place: Span) -> Scope | None:
    """The scope of the predicate at this place, if the classes have one there."""
    for owner in classes:
        for node in typed.walk(*_parts_around(owner, place)):
            if isinstance(node, typed.Root) and node.around.is_jml and node.span.holds(place):
                spy = _Spy(place.start, place.end, [])
                node.retype(spy, place.source)
                return spy.scopes[0]
            inner = node.symbol if isinstance(node, typed.LocalClass) else getattr(node, "anonymous", None)
            if inner and (found := scope_at(inner.nest, place)):
                return found
    return None


def scope_near(classes: Iterable[ClassSymbol], place: Span) -> Scope | None:
    """The scope of the innermost method or class around a place, for where the text is too broken to tell more."""
    around = [each for each in classes if each.at(each.declaration).holds(place)]
    if not around:
        return None
    method = next((each for each in _methods(around[-1]) if each.owner.at(each.declaration).holds(place)), None)
    scope = typer.method_scope(method) if method else Scope(around[-1], None, is_static=False)
    return scope.but(is_jml=True)


def scope_inside(scope: Scope, expression: tree.Expr, source: Source, offset: int) -> Scope | None:
    """The scope of the name at an offset, in an expression that stands in `scope`. The expression is modified."""
    spy = _Spy(offset, offset + 1, [])

    def replaced(value: object) -> object:
        return spy if isinstance(value, tree.Name) and value.start == offset else value

    whole = tree.Paren(expression.start, expression.end, expression)
    for node in walk(whole):
        for slot in fields(node) if node is not spy else ():
            value = getattr(node, slot.name)
            setattr(node, slot.name, list(map(replaced, value)) if isinstance(value, list) else replaced(value))
    scope.but(source=source).expression(whole)
    # A lambda's body is typed again once the types of its parameters are settled.
    return spy.scopes[-1] if spy.scopes else None


def class_parts(owner: ClassSymbol) -> list[typed.Node]:
    """The typed clauses that are written in a class, outside its methods."""
    found = contracts.class_specification(owner)
    predicates = [*found.invariants, *found.static_invariants, *found.axioms, *found.initially]
    predicates += [each.predicate for each in found.constraints]
    return [*predicates, *(each.value for each in found.represents), *(each.location for each in found.maps)]


def own_cases(method: MethodSymbol) -> list[typed.Case]:
    return [each for each in contracts.cases(method) if each.method is method] if method.declaration.cases else []


def _parts_around(owner: ClassSymbol, place: Span) -> Iterator[typed.Node]:
    def is_around(nodes: Iterable[tree.Node | None]) -> bool:
        return any(each and owner.at(each).holds(place) for each in nodes)

    if is_around(owner.declaration.clauses):
        yield from class_parts(owner)
    for block in owner.declaration.initializers:
        if is_around([block]):
            yield Scope(owner, None, is_static=block.is_static).statement(block.body)[0]
    for method in _methods(owner):
        if is_around(clause for case in method.declaration.cases for clause in case.clauses):
            yield from own_cases(method)
        elif is_around([method.declaration.body]):
            yield typer.body(method)


def _methods(owner: ClassSymbol) -> list[MethodSymbol]:
    return [each for group in owner.methods.values() for each in group if not each.implicit]
