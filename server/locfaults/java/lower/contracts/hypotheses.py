"""JML that no run evaluates, and that a proof may rest on once it has shown it: guesses, and a callee's clauses."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from locfaults.ir import core
from locfaults.ir.core import FALSE, TRUE, ZERO, Assign, Expr, Var, op
from locfaults.ir.graph import Subgraph, Uses
from locfaults.ir.loop_free import Demand, Role
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BIGINT
from locfaults.ir.specifications import Enabled, Hypothesis, Invariant
from locfaults.java.errors import Refusal
from locfaults.java.lower.context import Context
from locfaults.java.semantic import typed
from locfaults.source import Span


def attempt(cx: Context, span: Span, lower: Callable[[Context], None]) -> Subgraph | None:
    """What `lower` emits as a clause, unless that is not understood or would leave a bound on the verdict."""
    code, inner = cx.code, cx.in_clause(span).but(is_strict=True, is_observed=False, variables=dict(cx.variables))
    known, code.uses = code.uses, Uses()
    try:
        with code.nested() as body:
            lower(inner)
    except Refusal:
        return None
    finally:
        needed, code.uses = code.uses, known
    if needed.bounds or needed.unchecked or needed.gaps:
        return None
    known.update(needed)
    return body


def invariant(cx: Context, hypothesis: Hypothesis, holds: Callable[[Context], Expr]) -> None:
    site = Site(Reason.LOOP_INVARIANT, hypothesis.span)
    if body := attempt(cx, hypothesis.span, lambda inner: inner.code.emit(core.Check(holds(inner), site))):
        cx.code.emit(Invariant(body, hypothesis))


def watch(cx: Context, hypothesis: Hypothesis, parts: Sequence[typed.Expr]) -> None:
    def observe(inner: Context) -> None:
        for each in parts:
            inner.code.emit(core.Observe(each.span, inner.value(each).expr, each.type.sort))

    if body := attempt(cx, hypothesis.span, observe):
        cx.code.emit(Invariant(body, hypothesis))


def demand(cx: Context, site: Site, role: Role, lower: Callable[[Context], None]) -> None:
    """An obligation that fails if it cannot be stated."""
    code = cx.code

    def if_enabled(inner: Context) -> None:
        with code.when(Enabled(role.hypothesis) if role.hypothesis else TRUE):
            lower(inner)

    body = attempt(cx, site.span, if_enabled)
    if body is None:
        with code.nested() as body, code.when(Enabled(role.hypothesis) if role.hypothesis else TRUE):
            code.emit(core.Check(FALSE, site))
    code.emit(Demand(body, site, role))


def measure(cx: Context, span: Span, role: Role, values: Callable[[Context], Sequence[Expr]], size: int) -> list[Var]:
    """Variables that hold the parts of a measure as they are now."""
    held = [cx.code.keep(ZERO, BIGINT) for _ in range(size)]

    def take(inner: Context) -> None:
        for variable, value in zip(held, values(inner), strict=True):
            inner.code.emit(Assign(variable, value))

    demand(cx, Site(Reason.NEGATIVE_MEASURE, span), role, take)
    return held


def demand_decrease(
    cx: Context, span: Span, role: Role, before: Sequence[Expr], values: Callable[[Context], Sequence[Expr]]
) -> None:
    site = Site(Reason.MEASURE_STAYS, span)

    def check(inner: Context) -> None:
        after = values(inner)
        holds = is_smaller(before, after)
        for each in before:
            holds = op("and", op("le", ZERO, each), holds)
        inner.code.emit(core.Check(holds, site, (*before, *after)))

    demand(cx, site, role, check)


def numbers(parts: Sequence[typed.Expr]) -> Callable[[Context], list[Expr]]:
    return lambda cx: [cx.hold(cx.value(each)).expr for each in parts]


def is_smaller(before: Sequence[Expr], after: Sequence[Expr]) -> Expr:
    """A measure of several parts is ordered lexicographically."""
    result: Expr = FALSE
    for old, new in zip(reversed(before), reversed(after), strict=True):
        result = op("or", op("lt", new, old), op("and", op("eq", new, old), result))
    return result
