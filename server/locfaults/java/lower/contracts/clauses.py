"""Single clauses, which are evaluated, demanded or assumed, and the JML statements."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from locfaults.ir import core
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import FALSE, TRUE, Choice, ChoiceKind, Expr, Var
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BIGINT, BOOLEAN, Scalar
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.lower.context import Context, Value, declared_in, lowers
from locfaults.java.lower.roots import Rule, root
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Predicate
from locfaults.source import Span


def holds(cx: Context, clause: Predicate, *, is_assumed: bool = False) -> Expr:
    """With `is_assumed`, the clause is to be assumed, and a run in which it is ill-defined is left out."""
    return _evaluate(cx.in_clause(clause.span, is_assumed=is_assumed), clause, Context.value, is_assumed=is_assumed)


def demand(cx: Context, clause: Predicate, reason: Reason) -> None:
    """The run fails at the clause unless it holds."""

    def rule(inner: Context, node: typed.Expr) -> Value:
        return inner.but(asserted=node).value(node)

    value = _evaluate(cx.in_clause(clause.span), clause, rule, is_assumed=False)
    cx.check(value, Site(reason, clause.span, operation=clause.root.span))


def assume(cx: Context, clause: Predicate, *, is_defined: bool = False) -> None:
    """With `is_defined`, it is also assumed that the clause is well-defined."""
    value = _evaluate(cx.in_clause(clause.span, is_assumed=is_defined), clause, Context.value, is_assumed=True)
    cx.check(value, Site(Reason.ASSUMPTION, clause.span, is_assumed=True, is_in_library=cx.owner.is_library))


def _evaluate(cx: Context, clause: Predicate, rule: Rule, *, is_assumed: bool) -> Expr:
    """A conjunct that is not understood counts as true."""
    parts = typed.conjuncts(clause.root.value) if cx.gaps else []
    with watching(cx, clause):
        if not any(_is_lost(cx, clause, each) for each in parts):
            return root(cx, clause.root, rule).expr
        result = cx.code.keep(TRUE, BOOLEAN)
        for part in parts:
            if _is_lost(cx, clause, part):
                _pass_over(cx, clause, part, is_assumed=is_assumed)
                cx = cx.in_clause(clause.span, is_assumed=True)  # It may be what makes the later ones well-defined.
            else:
                with cx.code.when(result):
                    cx.code.emit(core.Assign(result, rule(cx, part).expr))
        return result


@contextmanager
def watching(cx: Context, clause: typed.Node) -> Iterator[None]:
    """If the `with` block meets what is not understood, the function is lowered again without that."""
    try:
        yield
    except Refusal as refusal:
        is_inside = clause.span.holds(refusal.span) and refusal.span not in cx.gaps
        raise cx.new_gap(refusal.span if is_inside else clause.span, refusal) from None


def is_passed_over(cx: Context, clause: typed.Node, *, is_assumed: bool = False) -> bool:
    """Whether a clause that cannot be split into conjuncts has a gap. If so, it is recorded as unchecked."""
    is_lost = has_gap(cx, clause)
    if is_lost:
        _pass_over(cx, clause, clause, is_assumed=is_assumed)
    return is_lost


def has_gap(cx: Context, clause: typed.Node, part: typed.Node | None = None) -> bool:
    return bool(cx.gaps) and _is_lost(cx, clause, part or clause)


def _gaps_in(cx: Context, clause: typed.Node, part: typed.Node) -> list[Refusal]:
    spans = ((span, refusal) for span, refusal in cx.gaps.items() if isinstance(span, Span))
    return [refusal for span, refusal in spans if span == clause.span or part.span.holds(span)]


def _is_lost(cx: Context, clause: typed.Node, part: typed.Node) -> bool:
    return bool(_gaps_in(cx, clause, part)) or not cx.lost.isdisjoint(typed.locals_in(part))


def _pass_over(cx: Context, clause: typed.Node, part: typed.Node, *, is_assumed: bool) -> None:
    uses, gaps = cx.code.uses, _gaps_in(cx, clause, part)
    if cx.is_strict:
        raise next(iter(gaps), None) or unsupported(part.span, "what this rests on")
    uses.unchecked[clause.span] = None
    for each in gaps:
        uses.gaps[each.span if clause.span.holds(each.span) else clause.span] = each
    if is_assumed:
        uses.assumed_unread[part] = None
    cx.lost.update(declared_in(part))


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
    assume(cx, node.predicate)


@lowers(typed.Unreachable)
def _unreachable(cx: Context, node: typed.Unreachable) -> None:
    if cx.is_checked:
        cx.check(FALSE, Site(Reason.UNREACHABLE, node.span))


@lowers(typed.Unchecked)
def _unchecked(cx: Context, node: typed.Unchecked) -> None:
    if cx.is_checked:
        cx.code.uses.unchecked[node.span] = None
