"""Where a number must fit a type: overflow, narrowing, and the floating-point numbers that can only be copied."""

from __future__ import annotations

import struct

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import Const, Expr, op
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BIGINT, DOUBLE, FLOAT, Floating, Scalar
from locfaults.java.errors import unsupported
from locfaults.java.lower.context import Context, Value
from locfaults.java.semantic import typed
from locfaults.java.semantic.typed import Math
from locfaults.source import Span

_PRODUCT_BITS = 4096


def is_floating(*nodes: typed.Expr) -> bool:
    return any(isinstance(each.type.sort, Floating) for each in nodes)


def floating_constant(node: typed.Expr) -> Value:
    """What is computed with floating point is analyzed only if the compiler computes it."""
    sort, value = node.type.sort, node.constant
    if isinstance(value, int) and not isinstance(sort, Floating):
        return Value(Const(value), sort)
    if not isinstance(value, float) or sort not in (FLOAT, DOUBLE):
        raise unsupported(node.span, "floating point")
    return Value(Const(int.from_bytes(struct.pack(">f" if sort is FLOAT else ">d", value), signed=True)), sort)


def fit(cx: Context, exact: Expr, sort: Scalar, site: Site, *operands: Expr) -> Expr:
    """The result of an operation in its type, by the arithmetic mode."""
    low, high = Const(sort.bounds[0]), Const(sort.bounds[1])
    if cx.math is Math.WRAP:
        return op("wrap", exact, low, high)
    if not isinstance(exact, Const):
        exact = cx.code.keep(exact, BIGINT)
    cx.check(op("within", exact, low, high), site, *operands, exact)
    return exact


def overflow_site(cx: Context, reason: Reason, span: Span, *names: str) -> Site:
    """Where overflow is assumed away, a run that has one is left out and does not fail."""
    site = cx.site(reason, span, *names)
    site.is_assumed |= cx.math is Math.ASSUME and not cx.clause
    return site


def narrow(cx: Context, value: Value, sort: Scalar, span: Span) -> Value:
    if isinstance(value.sort, Scalar) and sort.covers(value.sort):
        return Value(value.expr, sort)
    if cx.math is Math.EXACT and cx.shared.overflow == "wrap":
        cx = cx.but(math=Math.WRAP)
    return Value(fit(cx, value.expr, sort, overflow_site(cx, Reason.NARROWING, span, sort.name)), sort)


def multiply(cx: Context, left: Expr, right: Expr, span: Span) -> Expr:
    """Of two `\\bigint` values. In a loop the product can outgrow any memory, so a run is cut short before that."""
    low, high = Const(-(1 << _PRODUCT_BITS - 1)), Const((1 << _PRODUCT_BITS - 1) - 1)
    product = cx.code.keep(op("mul", left, right), BIGINT)
    cx.limit(op("within", product, low, high), span, Bound(BoundKind.BIGINT_BITS, _PRODUCT_BITS))
    return op("wrap", product, low, high)
