"""Arithmetic and comparisons on `float` and `double`, which are the same in code and in contracts, and never fail."""

from __future__ import annotations

from locfaults.ir.core import Const, Expr, op
from locfaults.ir.floating import remainder
from locfaults.ir.graph import Return
from locfaults.ir.operators import floating_name
from locfaults.ir.sorts import BOOLEAN, DOUBLE, FLOAT, Floating, Sort
from locfaults.java.errors import unsupported
from locfaults.java.lower.code import natives
from locfaults.java.lower.context import Context, Value
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.source import Span

_ARITHMETIC = {"+": "add", "*": "mul", "/": "div"}


def checked(sort: Sort, span: Span) -> Floating:
    if sort is not FLOAT and sort is not DOUBLE:
        raise unsupported(span, f"`{sort.name}`")
    assert isinstance(sort, Floating)
    return sort


def operation(sort: Floating, name: str, *operands: Expr) -> Expr:
    """`name` is that of a function in `ir/floating.py`."""
    return op(floating_name(sort, name), *operands)


def apply(cx: Context, operator: str, sort: Floating, a: Expr, b: Expr, span: Span) -> Value:
    if operator in ("==", "!="):
        is_equal = operation(sort, "eq", a, b)
        return Value(is_equal if operator == "==" else op("not", is_equal), BOOLEAN)
    if operator[0] in "<>":
        operands = (a, b) if operator[0] == "<" else (b, a)
        return Value(operation(sort, "le" if "=" in operator else "lt", *operands), BOOLEAN)
    if operator == "-":
        return Value(operation(sort, "add", a, operation(sort, "neg", b)), sort)
    if operator == "%":
        return natives.compute(
            cx, f"{sort.name} % {sort.name}", remainder, [Value(a, sort), Value(b, sort)], sort, span
        )
    return Value(operation(sort, _ARITHMETIC[operator], a, b), sort)


def is_finite(sort: Floating, number: Expr) -> Expr:
    return op("within", number, Const(-sort.infinity), Const(sort.infinity - 1))


@natives.builds("Double.rankOf", "Float.rankOf")
def _rank_of(cx: Context, _: MethodSymbol) -> None:
    cx.code.close(Return(cx.code.parameters[0]))


@natives.builds("Double.numberAt", "Float.numberAt")
def _number_at(cx: Context, method: MethodSymbol) -> None:
    cx.code.close(Return(operation(checked(method.result.sort, method.span), "of_rank", cx.code.parameters[0])))
