"""The functions of `Math` that have no circuit, and so rest on tests.

`sqrt` is exact. Java lets the others be wrong in the last place, and there they may differ from a JVM's.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from locfaults.java.lower.code import natives


def _total(function: Callable[..., float], *arguments: float) -> float:
    """Python raises where Java gives NaN or an infinity."""
    try:
        return function(*arguments)
    except ValueError:
        return math.nan
    except OverflowError:
        return math.copysign(math.inf, arguments[0]) if function is math.sinh else math.inf


def _logarithm(function: Callable[[float], float], pole: float, number: float) -> float:
    return -math.inf if number == pole else _total(function, number)


@natives.computes("Math.pow")
def _power(base: float, exponent: float) -> float:
    if math.isnan(exponent) or (abs(base) == 1 and math.isinf(exponent)):
        return math.nan
    if base < 0 and math.isfinite(base) and math.isfinite(exponent) and not exponent.is_integer():
        return math.nan
    magnitude = math.inf if base == 0 and exponent < 0 else _total(math.pow, abs(base), exponent)
    return math.copysign(magnitude, base) if exponent % 2 == 1 else magnitude


@natives.computes("Math.cbrt")
def _cube_root(number: float) -> float:
    """The C library may miss a root that is a whole number."""
    root = math.cbrt(number)
    return float(round(root)) if math.isfinite(root) and root and round(root) ** 3 == number else root


for _name in (
    "sqrt",
    "exp",
    "expm1",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "atan2",
    "sinh",
    "cosh",
    "tanh",
    "hypot",
):
    natives.computes(f"Math.{_name}")(partial(_total, getattr(math, _name)))
for _name, _pole in (("log", 0), ("log10", 0), ("log1p", -1)):
    natives.computes(f"Math.{_name}")(partial(_logarithm, getattr(math, _name), _pole))
