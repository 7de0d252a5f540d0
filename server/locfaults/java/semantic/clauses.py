"""Single JML clauses: predicates, frames and measures."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.java import tree
from locfaults.java.semantic import jml_nodes, locations, typed
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.typed import Expr, Frame, Predicate, Role
from locfaults.java.semantic.types import BIGINT, BOOLEAN
from locfaults.java.walk import bare, walk

_BITWISE = ("&", "|", "^")
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


def predicate(scope: Scope, clause: tree.Clause) -> Predicate:
    def free(inner: Scope, node: tree.Expr) -> Expr:
        return jml_nodes.Free(inner.span(node), BOOLEAN, condition(inner, node), clause.keyword == "requires")

    span, rule = scope.span(clause), free if "free" in clause.modifiers else condition
    return Predicate(span, scope.but(is_jml=True).root(clause.expressions[0], Role.CLAUSE, span, rule))


def condition(scope: Scope, node: tree.Expr) -> Expr:
    if isinstance(node, tree.Name) and node.name in (*locations.NOTHING, "\\everything"):
        advice = f"Did you mean `assignable {node.name}`? A clause that demands nothing says `true`"
        return scope.error(node, f"`{node.name}` lists locations, and is no condition. {advice}")
    for each in walk(node):
        if isinstance(each, tree.Assign | tree.Increment):
            advice = ". Did you mean `==`?" if each.operator == "=" else ""
            return scope.error(each, f"`{scope.span(each).quote}` assigns, which a clause must not do{advice}")
    found = scope.truth(node)
    if any(isinstance(each, tree.Binary) and each.operator in _BITWISE for each in walk(node)):
        _explain_precedence(scope, node, found)
    return found


def _explain_precedence(scope: Scope, node: tree.Expr, found: Expr) -> None:
    """`a == b ^ c` means `(a == b) ^ c`, which is the likely cause of a type error there."""
    errors = {each.span: each for each in typed.refusals(found) if each.is_error}
    for each in walk(node):
        if isinstance(each, tree.Binary) and each.operator in _BITWISE and (error := errors.get(scope.span(each))):
            left, right = each.left, each.right
            if isinstance(left, tree.Binary) and left.operator in _COMPARISONS:
                comparison, operands = left, tree.Node(left.right.start, right.end)
            elif isinstance(right, tree.Binary) and right.operator in _COMPARISONS:
                comparison, operands = right, tree.Node(left.start, right.left.end)
            else:
                continue
            meant = error.span._replace(start=operands.start, end=operands.end).quote
            error.message += f", since `{comparison.operator}` binds tighter. Did you mean `({meant})`?"


def frame(scope: Scope, clause: tree.Clause) -> Frame:
    """On a loop, `assignable` is KeY's spelling and speaks of the heap only, where `loop_writes` lists locals too."""
    nodes, inner = list(map(bare, clause.expressions)), scope.but(is_jml=True)
    if any(isinstance(each, tree.Name) and each.name in ("\\everything", "\\not_specified") for each in nodes):
        return Frame(scope.span(clause), None)
    listed = [each for node in nodes for each in locations.locations(inner, node)]
    return Frame(scope.span(clause), listed, lists_locals=clause.keyword == "loop_writes")


def measure(scope: Scope, clause: tree.Clause) -> typed.Measure:
    span, inner = scope.span(clause), scope.but(is_jml=True)
    parts = [inner.root(each, Role.CLAUSE, span, lambda s, n: s.expect(n, BIGINT)) for each in clause.expressions]
    return typed.Measure(span, parts)


def loop_specification(scope: Scope, loop: tree.Node, clauses: Iterable[tree.Clause]) -> typed.LoopSpecification:
    around = typed.Surroundings(scope.owner, scope.method, scope.visible, scope.is_static, is_jml=True)
    found = typed.LoopSpecification(scope.span(tree.Node(loop.start, loop.start)), [], [], [], [], around)
    for clause in clauses:
        match clause.keyword:
            case "loop_invariant":
                found.invariants.append(predicate(scope, clause))
            case "decreases":
                found.measures.append(measure(scope, clause))
            case "loop_writes" | "assignable":
                found.frames.append(frame(scope, clause))
            case _:
                found.unchecked.append(scope.span(clause))
    return found
