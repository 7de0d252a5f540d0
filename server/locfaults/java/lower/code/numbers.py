"""Where a number must fit a type: overflow, and conversions between the types of numbers."""

from __future__ import annotations

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import Const, Expr, op
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BIGINT, FLOAT, INT, LONG, Floating, Scalar
from locfaults.java.errors import unsupported
from locfaults.java.lower.code import floating
from locfaults.java.lower.context import Context, Value
from locfaults.java.semantic import typed
from locfaults.java.semantic.typed import Math
from locfaults.source import Span

_PRODUCT_BITS = 4096


def is_floating(*nodes: typed.Expr) -> bool:
    return any(isinstance(each.type.sort, Floating) for each in nodes)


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
    site = overflow_site(cx, Reason.NARROWING, span, sort.name)
    if isinstance(value.sort, Floating):
        site.value_sort = value.sort
        return Value(_from_floating(cx, cx.hold(value).expr, floating.checked(value.sort, span), sort, site), sort)
    if isinstance(sort, Floating):
        return Value(floating.operation(floating.checked(sort, span), "of_integer", value.expr), sort)
    return Value(fit(cx, value.expr, sort, site), sort)


def _from_floating(cx: Context, number: Expr, source: Floating, sort: Scalar, site: Site) -> Expr:
    """Rounding is no failure. A number that lies outside the type is an overflow, and so is NaN as an integer."""
    if isinstance(sort, Floating):
        resized = floating.operation(source, "resize", number)
        if floating.checked(sort, site.span) is FLOAT and cx.math is not Math.WRAP:
            resized = cx.code.keep(resized, sort)
            fits = op("or", floating.is_finite(sort, resized), op("not", floating.is_finite(source, number)))
            cx.check(fits, site, number)
        return resized
    if sort is BIGINT:
        raise unsupported(site.span, f"a cast of a `{source.name}` to `\\bigint`")
    whole = cx.code.keep(floating.operation(source, "to_integer", number), BIGINT)
    low, high = map(Const, sort.bounds)
    if cx.math is Math.WRAP:
        least, most = map(Const, (LONG if sort is LONG else INT).bounds)
        whole = cx.code.keep(
            op("ite", op("lt", whole, least), least, op("ite", op("lt", most, whole), most, whole)), BIGINT
        )
    else:
        cx.check(op("and", op("lt", number, Const(source.nan)), op("within", whole, low, high)), site, number)
    return op("wrap", whole, low, high)


def multiply(cx: Context, left: Expr, right: Expr, span: Span) -> Expr:
    """Of two `\\bigint` values. In a loop the product can outgrow any memory, so a run is cut short before that."""
    if cx.shared.is_for_proof:
        return op("mul", left, right)
    low, high = Const(-(1 << _PRODUCT_BITS - 1)), Const((1 << _PRODUCT_BITS - 1) - 1)
    product = cx.code.keep(op("mul", left, right), BIGINT)
    cx.limit(op("within", product, low, high), span, Bound(BoundKind.BIGINT_BITS, _PRODUCT_BITS))
    return op("wrap", product, low, high)
