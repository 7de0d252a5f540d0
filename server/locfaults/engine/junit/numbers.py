"""A contract's unbounded arithmetic in Java: each result is held in the narrowest type that it cannot overflow."""

from __future__ import annotations

import operator as python
from dataclasses import replace

from locfaults.engine.junit.code import PREFIX, PRIMARY, Code, binary, conditional, quoted
from locfaults.ir.types import BIGINT, BOOLEAN, CHAR, INT, LONG, Primitive, Type
from locfaults.java.lower.conversions import promoted, widens

_METHODS = {
    **{"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "remainder"},
    **{"&": "and", "|": "or", "^": "xor"},
}
_MONOTONIC = {"+": python.add, "-": python.sub, "*": python.mul}


def constant(value: int, type: Type = INT) -> Code:
    if type is CHAR:
        return Code(quoted(chr(value), "'"), CHAR, range=(value, value))
    text = f"{value}L" if type is LONG else str(value)
    return Code(text, type, PREFIX if value < 0 else PRIMARY, range=(value, value))


def holder(number: Code) -> Type:
    return number.held_as or number.type


def _range(number: Code) -> tuple[int, int]:
    found = number.range or holder(number).bounds
    assert found
    return found


def held_in(number: Code, wider: Type) -> Code:
    if holder(number) is wider:
        return number
    if wider is BIGINT:
        return Code(f"BigInteger.valueOf({number.text})", number.type, held_as=BIGINT)
    return Code(f"({wider.name}) {number.at(PREFIX)}", number.type, PREFIX, wider, _range(number))


def cast(number: Code, type: Type) -> Code:
    """Java's cast, which keeps the low bits."""
    if type is BIGINT or widens(holder(number), type):
        return replace(held_in(number, type), type=type, held_as=None)
    if holder(number) is BIGINT:
        return cast(Code(f"{number.primary}.longValue()", LONG), type)
    return Code(f"({type.name}) {number.at(PREFIX)}", type, PREFIX)


def exactly(number: Code, type: Primitive) -> Code:
    """As an `int` or a `long`, or else an exception."""
    if holder(number) is BIGINT:
        return Code(f"{number.primary}.{type.name}ValueExact()", type)
    return number if widens(holder(number), type) else Code(f"Math.toIntExact({number.text})", type)


def arithmetic(left: Code, operator: str, right: Code) -> Code:
    type, held = promoted(left.type, right.type), promoted(holder(left), holder(right))
    if held is not BIGINT:
        low, high = _result_range(_range(left), operator, _range(right)) or held.bounds
        for each in (held, LONG):
            if each.bounds[0] <= low and high <= each.bounds[1]:
                exact = binary(left if each is held else held_in(left, each), operator, right, type)
                return replace(exact, held_as=each, range=(low, high))
    text = f"{held_in(left, BIGINT).primary}.{_METHODS[operator]}({held_in(right, BIGINT).text})"
    return Code(text, type, held_as=BIGINT)


def _result_range(left: tuple[int, int], operator: str, right: tuple[int, int]) -> tuple[int, int] | None:
    """`None` where the result always fits the type of the operands."""
    if operator in _MONOTONIC:
        corners = [_MONOTONIC[operator](a, b) for a in left for b in right]
        return min(corners), max(corners)
    if operator == "/" and right[0] <= -1 <= right[1]:
        return min(left[0], -left[1]), max(left[1], -left[0])
    return None


def negative(number: Code) -> Code:
    low, high = _range(number)
    if low == high > 0 and holder(number) is not BIGINT:
        return constant(-low, promoted(number.type))
    return arithmetic(constant(0), "-", number)


def shift(left: Code, operator: str, distance: Code) -> Code:
    """Shifts work on Java's bits in contracts too."""
    type = promoted(left.type)
    # The bits that `>>` brings down may lie above the type.
    if operator == ">>" and holder(left) is not type:
        masked = binary(cast(distance, INT), "&", constant(type.bits - 1), INT)
        return cast(Code(f"{held_in(left, BIGINT).primary}.shiftRight({masked.text})", BIGINT), type)
    return binary(cast(left, type), operator, cast(distance, INT), type)


def comparison(left: Code, operator: str, right: Code) -> Code:
    if BIGINT in (holder(left), holder(right)):
        left, right = (
            Code(f"{held_in(left, BIGINT).primary}.compareTo({held_in(right, BIGINT).text})", INT),
            constant(0),
        )
    return binary(left, operator, right, BOOLEAN)


def either(condition: Code, then: Code, otherwise: Code) -> Code:
    held = promoted(holder(then), holder(otherwise))
    type = then.type if then.type is otherwise.type else promoted(then.type, otherwise.type)
    return replace(conditional(condition, held_in(then, held), held_in(otherwise, held), type), held_as=held)
