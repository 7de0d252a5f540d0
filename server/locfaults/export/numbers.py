"""A contract's unbounded arithmetic in Java: each result is held in the narrowest type that it cannot overflow."""

from __future__ import annotations

import math
import operator as python
from collections.abc import Callable
from dataclasses import replace

from locfaults.export.code import PREFIX, PRIMARY, Code, binary, conditional, quoted
from locfaults.export.imports import mention
from locfaults.ir.operators import div
from locfaults.ir.sorts import BIGINT, BOOLEAN, BYTE, CHAR, FLOAT, INT, LONG, SHORT, Floating, Scalar, Sort

BIG_INTEGER = mention("java.math", "BigInteger")
_MATH = mention("java.lang", "Math")
_METHODS = {
    **{"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "remainder"},
    **{"&": "and", "|": "or", "^": "xor"},
}
_MONOTONIC: dict[str, Callable[[int, int], int]] = {"+": python.add, "-": python.sub, "*": python.mul, "/": div}


def is_integer(sort: Sort) -> bool:
    return isinstance(sort, Scalar) and sort is not BOOLEAN and not isinstance(sort, Floating)


def constant(value: float, sort: Sort = INT) -> Code:
    """Of exactly this sort, which may be any scalar one."""
    if sort is BOOLEAN:
        return Code("true" if value else "false", sort)
    if isinstance(sort, Floating):
        return _floating(value, sort)
    value = int(value)
    known = value, value
    if sort is BIGINT:
        return Code(f'new {BIG_INTEGER}("{value}")', sort)
    if sort is CHAR:
        return Code(quoted(chr(value), "'"), sort, range=known)
    if sort in (BYTE, SHORT):
        return Code(f"({sort.name}) {value}", sort, PREFIX, range=known)
    return Code(f"{value}L" if sort is LONG else str(value), sort, PREFIX if value < 0 else PRIMARY, range=known)


def _floating(value: float, sort: Floating) -> Code:
    if not math.isfinite(value):
        name = "NaN" if math.isnan(value) else "POSITIVE_INFINITY" if value > 0 else "NEGATIVE_INFINITY"
        return Code(f"{mention('java.lang', sort.name.title())}.{name}", sort)
    rounded = (float(f"{value:.{digits}g}") for digits in range(1, 18))
    shortest = next(each for each in rounded if sort.encode(each) == sort.encode(value))
    return Code(f"(float) {shortest}" if sort is FLOAT else str(shortest), sort, PREFIX)


def literal(value: int) -> Code:
    """In the first of `int`, `long` and `BigInteger` that can hold it."""
    fitting = (each for each in (INT, LONG) if each.bounds[0] <= value <= each.bounds[1])
    return constant(value, next(fitting, BIGINT))


def widens(source: Sort, target: Sort) -> bool:
    return isinstance(source, Scalar) and isinstance(target, Scalar) and target.covers(source)


def promoted(*sorts: Sort) -> Scalar:
    return BIGINT if BIGINT in sorts else LONG if LONG in sorts else INT


def range_of(number: Code) -> tuple[int, int]:
    assert isinstance(number.holder, Scalar)
    return number.range or number.holder.bounds


def held_in(number: Code, wider: Sort) -> Code:
    if number.holder is wider:
        return number
    if wider is BIGINT:
        return Code(f"{BIG_INTEGER}.valueOf({number.text})", number.sort, held_as=BIGINT)
    return Code(f"({wider.name}) {number.at(PREFIX)}", number.sort, PREFIX, wider, range_of(number))


def cast(number: Code, sort: Sort) -> Code:
    """Java's cast, which keeps the low bits."""
    if number.holder is sort:
        return replace(number, sort=sort, held_as=None)
    if is_integer(sort) and is_integer(number.holder) and widens(number.holder, sort):
        return replace(held_in(number, sort), sort=sort, held_as=None)
    if number.holder is BIGINT and isinstance(sort, Floating):
        return Code(f"{number.primary}.{sort.name}Value()", sort)
    if sort is BIGINT:
        return Code(f"new java.math.BigDecimal({number.text}).toBigInteger()", sort)
    if number.holder is BIGINT:
        return cast(Code(f"{number.primary}.longValue()", LONG), sort)
    return Code(f"({sort.name}) {number.at(PREFIX)}", sort, PREFIX)


def index(number: Code) -> Code:
    """As an `int`, or else an exception."""
    if number.holder is BIGINT:
        return Code(f"{number.primary}.intValueExact()", INT)
    return number if widens(number.holder, INT) else Code(f"{_MATH}.toIntExact({number.text})", INT)


def arithmetic(left: Code, operator: str, right: Code) -> Code:
    sort, held = promoted(left.sort, right.sort), promoted(left.holder, right.holder)
    if held is not BIGINT:
        low, high = _result_range(range_of(left), operator, range_of(right)) or held.bounds
        for each in (held, LONG):
            if each.bounds[0] <= low and high <= each.bounds[1]:
                exact = binary(left if each is held else held_in(left, each), operator, right, sort)
                return replace(exact, held_as=each, range=(low, high))
    text = f"{held_in(left, BIGINT).primary}.{_METHODS[operator]}({held_in(right, BIGINT).text})"
    return Code(text, sort, held_as=BIGINT)


def _result_range(left: tuple[int, int], operator: str, right: tuple[int, int]) -> tuple[int, int] | None:
    """`None` where the result always fits the type of the operands."""
    if operator in _MONOTONIC and (operator != "/" or right[0] > 0):
        corners = [_MONOTONIC[operator](a, b) for a in left for b in right]
        return min(corners), max(corners)
    if operator == "/" and right[0] <= -1 <= right[1]:
        return min(left[0], -left[1]), max(left[1], -left[0])
    return None


def negative(number: Code) -> Code:
    low, high = range_of(number)
    if low == high > 0 and number.holder is not BIGINT:
        return replace(literal(-low), sort=promoted(number.sort), held_as=literal(-low).sort)
    return arithmetic(constant(0), "-", number)


def shift(left: Code, operator: str, distance: Code) -> Code:
    """Shifts work on Java's bits in contracts too."""
    sort = promoted(left.sort)
    # The bits that `>>` brings down may lie above the type.
    if operator == ">>" and not widens(left.holder, sort):
        masked = binary(cast(distance, INT), "&", constant(sort.bits - 1), INT)
        return cast(Code(f"{held_in(left, BIGINT).primary}.shiftRight({masked.text})", BIGINT), sort)
    return binary(cast(left, sort), operator, cast(distance, INT), sort)


def comparison(left: Code, operator: str, right: Code) -> Code:
    if BIGINT in (left.holder, right.holder):
        order = Code(f"{held_in(left, BIGINT).primary}.compareTo({held_in(right, BIGINT).text})", INT)
        return binary(order, operator, constant(0))
    return binary(left, operator, right)


def extreme(left: Code, function: str, right: Code) -> Code:
    """The `min` or the `max` of two numbers."""
    held = promoted(left.holder, right.holder)
    if held is BIGINT:
        return Code(f"{held_in(left, BIGINT).primary}.{function}({held_in(right, BIGINT).text})", BIGINT)
    low, high = map(min if function == "min" else max, range_of(left), range_of(right))
    return Code(f"{_MATH}.{function}({left.text}, {right.text})", held, range=(low, high))


def either(condition: Code, then: Code, otherwise: Code, sort: Sort = INT) -> Code:
    held = promoted(then.holder, otherwise.holder)
    return replace(conditional(condition, held_in(then, held), held_in(otherwise, held), sort), held_as=held)
