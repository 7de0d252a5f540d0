"""Literals and operators."""

from __future__ import annotations

from locfaults.ir.core import NOTHING, ZERO, Assign, Const, Expr, op
from locfaults.ir.graph import Block
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import BIGINT, BOOLEAN, NULL, Floating, Reference, Scalar
from locfaults.java.errors import unsupported
from locfaults.java.lower.code import conversions, floating, numbers, references, strings
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import typed
from locfaults.java.semantic.operators import EQUALITIES, ORDERS, SHIFTS
from locfaults.java.semantic.typed import Binary, Math
from locfaults.java.semantic.types import TYPE

_ARITHMETIC = {"+": "add", "-": "sub", "*": "mul", "/": "div", "%": "rem"}
_BITWISE = {"&": "bit_and", "|": "bit_or", "^": "bit_xor"}


class TypeComparison:
    """What code asks of the contracts where JML compares two types. The answer is a `Value`."""

    def __init__(self, node: Binary) -> None:
        self.node = node


@lowers(typed.Literal)
def _literal(cx: Context, node: typed.Literal) -> Value:
    value = node.constant
    if isinstance(value, int | float):
        sort = node.type.sort
        return Value(Const(sort.encode(value) if isinstance(sort, Floating) else int(value)), sort)
    if isinstance(value, str):
        return strings.literal(cx, value)
    return Value(NOTHING, NULL)


@lowers(typed.Unary)
def _unary(cx: Context, node: typed.Unary) -> Value:
    operand, sort = cx.value(node.operand), node.type.sort
    assert isinstance(sort, Scalar)
    if isinstance(sort, Floating) and node.operator == "-":
        return Value(floating.operation(floating.checked(sort, node.span), "neg", operand.expr), sort)
    if node.operator == "!":
        return Value(op("not", operand.expr), BOOLEAN)
    if node.operator != "-":
        expr = operand.expr if node.operator == "+" else op("sub", Const(-1), operand.expr)
        return Value(expr, BIGINT if operand.sort is BIGINT else sort)
    negated = op("neg", operand.expr)
    if isinstance(node.operand, typed.Literal) and isinstance(negated, Const) and (negated.value or 0) <= 0:
        return Value(negated, sort)
    if cx.math is Math.EXACT or sort is BIGINT:
        return Value(negated, BIGINT)
    site = numbers.overflow_site(cx, Reason.NEGATION_OVERFLOW, node.span, sort.name)
    return Value(numbers.fit(cx, negated, sort, site, operand.expr), sort)


@lowers(typed.Logical)
def _short_circuit(cx: Context, node: typed.Logical) -> Value:
    """The right operand gets a branch of its own only if it has a check or an effect."""
    code, left = cx.code, cx.value(node.left).expr
    with code.apart() as fragment:
        right = cx.value(node.right).expr
    first = op("not", left) if node.operator == "==>" else left
    second = op("not", right) if node.operator == "<==" else right
    if fragment.is_empty:
        return Value(op("and" if node.operator == "&&" else "or", first, second), BOOLEAN)
    result, end = code.keep(first, BOOLEAN), Block()
    code.attach(fragment, result if node.operator == "&&" else op("not", result), end)
    code.emit(Assign(result, second))
    code.start(end)
    return Value(result, BOOLEAN)


@lowers(Binary)
def _binary(cx: Context, node: Binary) -> Value:
    if node.left.type is TYPE:
        compared: Value = cx.lower(TypeComparison(node))
        return compared
    if node.operator in EQUALITIES and (same := _same_class(cx, node.left, node.right)):
        return Value(same if node.operator == "==" else op("not", same), BOOLEAN)
    left, right = conversions.operands(cx, [node.left, node.right])
    return apply(cx, node, left, right)


def _same_class(cx: Context, *sides: typed.Expr) -> Expr | None:
    """`a.getClass() == b.getClass()`, which needs no `Class` object."""
    calls = [each for each in sides if isinstance(each, typed.Call) and each.method.owner.is_root]
    targets = [each.target for each in calls if each.method.name == "getClass" and each.target]
    if len(targets) < 2:
        return None
    objects = []
    for target in targets:
        objects.append(cx.hold(cx.value(target)))
        references.dereference(cx, objects[-1], target.span)
    return references.same_class(cx, objects[0].expr, objects[1].expr, (each.type for each in targets))


def apply(cx: Context, node: Binary, left: Value, right: Value) -> Value:
    """The operator, on the values of its operands."""
    operator, a, b = node.operator, left.expr, right.expr
    if numbers.is_floating(node.left):
        return floating.apply(cx, operator, floating.checked(node.left.type.sort, node.span), a, b, node.span)
    if operator in ORDERS:
        name = "le" if "=" in operator else "lt"
        return Value(op(name, a, b) if "<" in operator else op(name, b, a), BOOLEAN)
    if node.type.sort is not BOOLEAN:
        return _shift(cx, node, a, b) if operator in SHIFTS else _on_numbers(cx, node, left, right)
    if isinstance(left.sort, Reference):
        expr = references.identical(cx, left, right, node.span)
    else:
        expr = op({"&": "and", "|": "or"}.get(operator, "eq"), a, b)
    return Value(op("not", expr) if operator in ("^", "!=", "<=!=>") else expr, BOOLEAN)


def _on_numbers(cx: Context, node: Binary, left: Value, right: Value) -> Value:
    operator, sort, a, b = node.operator, node.type.sort, left.expr, right.expr
    assert isinstance(sort, Scalar)
    widest = BIGINT if BIGINT in (left.sort, right.sort) else sort
    if operator in _BITWISE:
        return Value(op(_BITWISE[operator], a, b), widest)
    if operator in ("/", "%"):
        cx.check(
            op("not", op("eq", b, ZERO)), cx.site(Reason.DIVISION_BY_ZERO, node.span, exception="ArithmeticException")
        )
    if operator == "*" and sort is BIGINT:
        return Value(numbers.multiply(cx, a, b, node.span), BIGINT)
    exact = op(_ARITHMETIC[operator], a, b)
    # A remainder always fits, and a quotient overflows only when the divisor is -1.
    if operator == "%" or (operator == "/" and isinstance(b, Const) and b.value != -1):
        return Value(exact, widest)
    if cx.math is Math.EXACT or sort is BIGINT:
        return Value(exact, BIGINT)
    site = numbers.overflow_site(cx, Reason.OPERATION_OVERFLOW, node.span, sort.name, operator)
    return Value(numbers.fit(cx, exact, sort, site, a, b), sort)


def _shift(cx: Context, node: Binary, bits: Expr, distance: Expr) -> Value:
    """Shifts work on Java's bits in contracts too."""
    sort = node.type.sort
    if sort is BIGINT or not isinstance(sort, Scalar):
        raise unsupported(node.span, "a shift of a `\\bigint`")
    low, high, last = Const(sort.bounds[0]), Const(sort.bounds[1]), Const(sort.bits - 1)
    if cx.math in (Math.CHECK, Math.ASSUME):
        site = numbers.overflow_site(cx, Reason.SHIFT_DISTANCE, node.span, str(last.value))
        cx.check(op("within", distance, ZERO, last), site, distance)
    bits = op("wrap", bits, ZERO, Const((1 << sort.bits) - 1)) if node.operator == ">>>" else bits
    shifted = op("shl" if node.operator == "<<" else "shr", bits, op("bit_and", distance, last))
    return Value(op("wrap", shifted, low, high), sort)
