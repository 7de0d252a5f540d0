"""What the operators on `float` and `double` compute. Each takes the sort first, and numbers as their ranks.

Python's floats are doubles. Rounding their sum, product or quotient once more gives the right `float`, since a double
has more than twice its digits.
"""

from __future__ import annotations

import math

from locfaults.ir.sorts import DOUBLE, FLOAT, Floating

MINUS_ZERO = -1
LARGEST_WHOLE = 1 << 64
"""`to_integer` gives no more than this, which is past every integer type."""


def add(sort: Floating, a: int, b: int) -> int:
    return sort.encode(sort.decode(a) + sort.decode(b))


def mul(sort: Floating, a: int, b: int) -> int:
    return sort.encode(sort.decode(a) * sort.decode(b))


def div(sort: Floating, a: int, b: int) -> int:
    return sort.encode(quotient(sort.decode(a), sort.decode(b)))


def quotient(left: float, right: float) -> float:
    return left / right if right else left * math.copysign(math.inf, right)


def remainder(left: float, right: float) -> float:
    return math.fmod(left, right) if right and not math.isinf(left) else math.nan


def neg(sort: Floating, a: int) -> int:
    return a if a == sort.nan else ~a


def lt(sort: Floating, a: int, b: int) -> bool:
    return a < b < sort.nan and not (a == MINUS_ZERO and b == 0)


def le(sort: Floating, a: int, b: int) -> bool:
    return a <= b < sort.nan or (a == 0 and b == MINUS_ZERO)


def eq(sort: Floating, a: int, b: int) -> bool:
    return a == b < sort.nan or (MINUS_ZERO <= a <= 0 and MINUS_ZERO <= b <= 0)


def of_integer(sort: Floating, a: int) -> int:
    return sort.encode(a)


def of_rank(sort: Floating, a: int) -> int:
    """NaN for an integer that is no rank."""
    return a if sort.bounds[0] <= a <= sort.bounds[1] else sort.nan


def to_integer(sort: Floating, a: int) -> int:
    """Rounds toward zero. NaN gives 0."""
    return 0 if a == sort.nan else int(max(-LARGEST_WHOLE, min(sort.decode(a), LARGEST_WHOLE)))


def resize(sort: Floating, a: int) -> int:
    """The nearest number of the other sort."""
    return other(sort).encode(sort.decode(a))


def other(sort: Floating) -> Floating:
    return FLOAT if sort is DOUBLE else DOUBLE
