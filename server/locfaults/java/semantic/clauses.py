"""Single JML clauses: predicates, frames and measures."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.java import tree
from locfaults.java.semantic import typed
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.typed import Expr, Frame, Predicate, Role
from locfaults.java.semantic.types import BIGINT
from locfaults.java.walk import bare, walk

_LOCATIONS = (typed.LocalRef, typed.FieldRef, typed.Index, typed.Slice, typed.AllFields, typed.Invalid)


def predicate(scope: Scope, clause: tree.Clause) -> Predicate:
    span = scope.span(clause)
    return Predicate(span, scope.but(is_jml=True).root(clause.expressions[0], Role.CLAUSE, span, condition))


def condition(scope: Scope, node: tree.Expr) -> Expr:
    for each in walk(node):
        if isinstance(each, tree.Assign | tree.Increment):
            return scope.error(each, f"`{scope.span(each).quote}` assigns, which a clause must not do")
    return scope.truth(node)


def frame(scope: Scope, clause: tree.Clause) -> Frame:
    """On a loop, `assignable` is KeY's spelling and speaks of the heap only, where `loop_writes` lists locals too."""
    inner, locations = scope.but(is_jml=True, is_frame=True), list[Expr]()
    for node in map(bare, clause.expressions):
        word = node.name if isinstance(node, tree.Name) else None
        if word in ("\\everything", "\\not_specified"):
            return Frame(scope.span(clause), None)
        if word not in ("\\nothing", "\\strictly_nothing"):
            locations.append(location(inner, node))
    return Frame(scope.span(clause), locations, lists_locals=clause.keyword == "loop_writes")


def location(scope: Scope, node: tree.Expr) -> Expr:
    found = scope.expression(node)
    return found if isinstance(found, _LOCATIONS) else scope.error(node, f"`{found.span.quote}` is no location", found)


def _measure(scope: Scope, clause: tree.Clause) -> typed.Measure:
    span, inner = scope.span(clause), scope.but(is_jml=True)
    parts = [inner.root(each, Role.CLAUSE, span, lambda s, n: s.expect(n, BIGINT)) for each in clause.expressions]
    return typed.Measure(span, parts)


def loop_specification(scope: Scope, loop: tree.Node, clauses: Iterable[tree.Clause]) -> typed.LoopSpecification:
    found = typed.LoopSpecification(scope.span(tree.Node(loop.start, loop.start)), [], [], [], [])
    for clause in clauses:
        match clause.keyword:
            case "loop_invariant":
                found.invariants.append(predicate(scope, clause))
            case "decreases":
                found.measures.append(_measure(scope, clause))
            case "loop_writes" | "assignable":
                found.frames.append(frame(scope, clause))
            case _:
                found.unchecked.append(scope.span(clause))
    return found
