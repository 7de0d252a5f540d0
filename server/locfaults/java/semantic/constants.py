"""The values of constant expressions (JLS 15.29). Each function gives `None` where an operand is no constant."""

from __future__ import annotations

import math
import operator as python
from collections.abc import Callable
from typing import Any

from locfaults.ir.floating import quotient, remainder
from locfaults.ir.operators import div, rem
from locfaults.ir.sorts import Floating, Scalar
from locfaults.java.semantic.symbols import Constant
from locfaults.java.semantic.types import BIGINT, BOOLEAN, CHAR, DOUBLE, FLOAT, INT, LONG, Type, is_string

_PLAIN: dict[str, Callable[[Any, Any], Any]] = {
    **{"+": python.add, "-": python.sub, "*": python.mul, "&": python.and_, "|": python.or_, "^": python.xor},
    **{"<": python.lt, "<=": python.le, ">": python.gt, ">=": python.ge, "==": python.eq, "!=": python.ne},
    **{"&&": python.and_, "||": python.or_},
}
_MOST_BITS = 1_000
_LONGEST_STRING = 65_535
"""A class file cannot hold a longer string constant."""


def cast(value: Constant | None, type: Type) -> Constant | None:
    if value is None or isinstance(value, str):
        return value if is_string(type) else None
    sort = type.sort
    if isinstance(sort, Floating):
        return sort.decode(sort.encode(value)) if type in (FLOAT, DOUBLE) else None
    if not isinstance(sort, Scalar) or (type is BIGINT and isinstance(value, float)):
        return None
    if isinstance(value, float):
        wide = (LONG if type is LONG else INT).sort
        assert isinstance(wide, Scalar)
        value = 0 if math.isnan(value) else int(max(wide.bounds[0], min(value, wide.bounds[1])))
    if type is BIGINT:
        return int(value) if value.bit_length() <= _MOST_BITS else None
    low, high = sort.bounds
    return ((value - low) & (high - low)) + low


def unary(operator: str, operand: Constant | None, type: Type) -> Constant | None:
    if operand is None or isinstance(operand, str):
        return None
    if operator in ("+", "-"):
        return cast(operand if operator == "+" else -operand, type)
    return int(not operand) if operator == "!" else cast(~int(operand), type)


def binary(operator: str, left: Constant | None, right: Constant | None, type: Type) -> Constant | None:
    """`type` is that of the result."""
    if left is None or right is None:
        return None
    if operator in _PLAIN:
        return cast(_PLAIN[operator](left, right), type)
    if isinstance(left, int) and isinstance(right, int):
        if operator in ("/", "%"):
            return cast((div if operator == "/" else rem)(left, right), type) if right else None
        return _shift(operator, left, right, type)
    if isinstance(left, float) and isinstance(right, float) and operator in ("/", "%"):
        return cast(quotient(left, right) if operator == "/" else remainder(left, right), type)
    return None


def _shift(operator: str, bits: int, distance: int, type: Type) -> Constant | None:
    if type not in (INT, LONG) or operator not in ("<<", ">>", ">>>"):
        return None
    width = 32 if type is INT else 64
    bits, distance = bits % (1 << width) if operator == ">>>" else bits, distance % width
    return cast(bits << distance if operator == "<<" else bits >> distance, type)


def joined(left: str | None, right: str | None) -> str | None:
    return None if left is None or right is None or len(left) + len(right) > _LONGEST_STRING else left + right


def text(value: Constant | None, type: Type) -> str | None:
    """The value as string concatenation writes it."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, float):
        return _digits(value, type)
    return ("true" if value else "false") if type is BOOLEAN else chr(value) if type is CHAR else str(value)


def _digits(value: float, type: Type) -> str | None:
    """Only for a short number without an exponent, since versions of the JDK print the others differently."""
    short = float(f"{value:.{6 if type is FLOAT else 15}g}")
    return repr(short) if (value == 0 or 1e-3 <= abs(value) < 1e7) and cast(short, type) == value else None
