"""Single clauses, which are evaluated, demanded or assumed, and the JML statements."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import FALSE, Choice, ChoiceKind, Expr, Var
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BIGINT, Scalar
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.roots import root
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Predicate


def holds(cx: Context, clause: Predicate, *, is_assumed: bool = False) -> Expr:
    """With `is_assumed`, a run in which the clause is ill-defined is left out."""
    return root(cx.in_clause(clause.span, is_assumed=is_assumed), clause.root).expr


def demand(cx: Context, clause: Predicate, reason: Reason) -> None:
    """The run fails at the clause unless it holds."""

    def rule(inner: Context, node: typed.Expr) -> Value:
        return inner.but(asserted=node).value(node)

    value = root(cx.in_clause(clause.span), clause.root, rule)
    cx.check(value.expr, Site(reason, clause.span, operation=clause.root.span))


def assume(cx: Context, clause: Predicate, *, is_defined: bool = False) -> None:
    """With `is_defined`, it is also assumed that the clause is well-defined."""
    cx.assume(holds(cx, clause, is_assumed=is_defined), clause.span)


def witness(cx: Context, local: Local, sort: Scalar, bounds: tuple[int, int]) -> Var:
    """A value that the search for inputs chooses: one is enough to refute what is said of all."""
    chosen = cx.code.variable(sort)
    cx.code.emit(core.Choose(chosen, Choice(ChoiceKind.WITNESS, local.name, bounds, local.span), ()))
    if sort is BIGINT:
        cx.leave_out(BoundKind.BIGINT_BITS, local.name, BIGINT.bits)
    return chosen


@lowers(typed.Assert)
def _assert(cx: Context, node: typed.Assert) -> None:
    """A callee's JML assertions are left to its own check. Java's `assert` is code, and counts wherever it runs."""
    clause = node.predicate
    if node.is_java:
        value = root(cx.but(point=None), clause.root).expr
        if cx.owner.is_library:
            cx.limit(value, clause.span, Bound(BoundKind.CHARACTERS))
        else:
            cx.check(value, Site(Reason.JAVA_ASSERTION, clause.span, operation=clause.root.span))
    elif cx.is_checked:
        demand(cx, clause, Reason.ASSERTION)


@lowers(typed.Assume)
def _assume(cx: Context, node: typed.Assume) -> None:
    site = Site(Reason.ASSUMPTION, node.span, is_assumed=True, is_in_library=cx.owner.is_library)
    cx.check(holds(cx, node.predicate), site)


@lowers(typed.Unreachable)
def _unreachable(cx: Context, node: typed.Unreachable) -> None:
    if cx.is_checked:
        cx.check(FALSE, Site(Reason.UNREACHABLE, node.span))


@lowers(typed.Unchecked)
def _unchecked(cx: Context, node: typed.Unchecked) -> None:
    if cx.is_checked:
        cx.code.uses.unchecked[node.span] = None
