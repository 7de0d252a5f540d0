"""Numbers that change by a fixed amount with each step of a loop, so that one pass stands for many.

Every comparison is answered for step 0, and lowers the `count` of the steps to those that have the same answer. What
is not linear lowers it to 1. So whatever is computed here is exact for all the steps that remain.

In a nested loop, a base and a count may depend on the steps of the loops around it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from locfaults.ir.operators import concrete


@dataclass(eq=False)
class Steps:
    """Steps 0, 1, 2 and so on of one loop."""

    depth: int
    count: Number | None = None
    """`None` while nothing limits them."""
    period: int = 1
    """With steps that are this many times as long, the divisions so far would have been linear."""

    def limit(self, count: Number) -> None:
        if self.count is None or not is_at_most(self.count, count):
            self.count = count


class Affine(NamedTuple):
    """`base + slope * step`."""

    steps: Steps
    base: Number
    slope: int


Number = int | Affine


def affine(steps: Steps, base: Number, slope: int) -> Number:
    return Affine(steps, base, slope) if slope else base


def origin(number: Number) -> int:
    """Its value at step 0."""
    return origin(number.base) if isinstance(number, Affine) else number


def fixed(number: Number) -> int:
    """Its value at step 0 as a plain integer. That limits each loop on which it depends to one step."""
    if isinstance(number, Affine):
        number.steps.count = 1
        return fixed(number.base)
    return number


def add(left: Number, right: Number) -> Number:
    if not isinstance(left, Affine):
        return right._replace(base=add(left, right.base)) if isinstance(right, Affine) else left + right
    if not isinstance(right, Affine) or right.steps.depth < left.steps.depth:
        return left._replace(base=add(left.base, right))
    if right.steps is left.steps:
        return affine(left.steps, add(left.base, right.base), left.slope + right.slope)
    return add(right, left)


def scaled(number: Number, factor: int) -> Number:
    if isinstance(number, Affine):
        return affine(number.steps, scaled(number.base, factor), number.slope * factor)
    return number * factor


def sub(left: Number, right: Number) -> Number:
    return add(left, scaled(right, -1))


def is_at_most(left: Number, right: Number) -> bool:
    return _is_not_positive(sub(left, right))


def is_equal(left: Number, right: Number) -> bool:
    return is_at_most(left, right) and is_at_most(right, left)


def is_within(number: Number, low: Number, high: Number) -> bool:
    return is_at_most(low, number) and is_at_most(number, high)


def _is_not_positive(number: Number) -> bool:
    if not isinstance(number, Affine):
        return number <= 0
    steps, base, slope = number
    answer = _is_not_positive(base)
    if answer == (slope > 0):
        room = scaled(base, -1) if answer else add(base, -1)
        steps.limit(add(_floor(room, abs(slope)), 1))
    return answer


def _floor(number: Number, divisor: int) -> Number:
    """The quotient by a positive number, rounded down."""
    if not isinstance(number, Affine):
        return number // divisor
    steps, base, slope = number
    if slope % divisor == 0:
        return Affine(steps, _floor(base, divisor), slope // divisor)
    steps.period = math.lcm(steps.period, divisor // math.gcd(slope, divisor))
    return _same_quotient(number, divisor)


def _same_quotient(number: Number, divisor: Number) -> int:
    quotient = origin(number) // origin(divisor)
    is_within(sub(number, scaled(divisor, quotient)), 0, add(divisor, -1))
    return quotient


def _mul(left: Number, right: Number) -> Number:
    return scaled(left, fixed(right)) if isinstance(left, Affine) else scaled(right, left)


def _div(left: Number, right: Number) -> Number:
    if is_equal(right, 0):
        return 0
    left_sign, right_sign = (1 if is_at_most(0, each) else -1 for each in (left, right))
    number, divisor = scaled(left, left_sign), scaled(right, right_sign)
    quotient = _same_quotient(number, divisor) if isinstance(divisor, Affine) else _floor(number, divisor)
    return scaled(quotient, left_sign * right_sign)


def _wrap(number: Number, low: int, high: int) -> Number:
    wrapped = add(number, concrete("wrap")(origin(number), low, high) - origin(number))
    is_within(wrapped, low, high)
    return wrapped


def _bit_and(left: Number, right: Number) -> Number:
    if isinstance(right, int) and right >= 0 and not right & (right + 1):
        return sub(left, scaled(_floor(left, right + 1), right + 1))
    return fixed(left) & fixed(right)


_LINEAR: dict[str, Callable[..., Number]] = {
    "add": add,
    "sub": sub,
    "mul": _mul,
    "div": _div,
    "rem": lambda left, right: sub(left, _mul(_div(left, right), right)),
    "neg": lambda number: scaled(number, -1),
    "bit_and": _bit_and,
    "shl": lambda number, distance: scaled(number, 1 << fixed(distance)),
    "shr": lambda number, distance: _floor(number, 1 << fixed(distance)),
    "wrap": _wrap,
    "within": is_within,
    "eq": is_equal,
    "lt": lambda left, right: not is_at_most(right, left),
    "le": is_at_most,
}


def apply(name: str, operands: list[Number]) -> Number:
    """An operator of the core language."""
    if name in _LINEAR and any(isinstance(each, Affine) for each in operands):
        return _LINEAR[name](*operands)
    return concrete(name)(*map(fixed, operands))
