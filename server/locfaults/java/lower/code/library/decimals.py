"""Floating-point numbers to text and back."""

from __future__ import annotations

import math
import re
from decimal import Decimal

from locfaults.inputs.floats import floating_text
from locfaults.ir.sorts import DOUBLE, FLOAT, Floating
from locfaults.java.lower.code import natives

_SPACES = "".join(map(chr, range(33)))
_NUMERAL = r"([+-]?(?:NaN|Infinity))|([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)[fFdD]?"
_LONGEST_NUMERAL = 400


def shortest(number: float, sort: Floating = DOUBLE) -> str | None:
    """Before version 19, the JDK prints needless digits for some large numbers and powers of two. Those give `None`."""
    text, size = floating_text(sort.encode(number), sort), abs(number)
    if not math.isfinite(number) or (
        Decimal(text) == Decimal(number) and size < 10 ** (10 if sort is FLOAT else 22) + 1
    ):
        is_short = len(Decimal(text).normalize().as_tuple().digits) <= (7 if sort is FLOAT else 15)
        if is_short or size < 2**sort.precision:
            return text
    is_odd = math.frexp(size)[0] == 0.5 or 2**sort.precision <= size < 2**100 or size < 2.0 ** (1 - sort.bias)
    return None if is_odd else text


@natives.computes("Numerals.ofDouble", shown="Double.toString")
def _of_double(number: float) -> str | None:
    return shortest(number)


@natives.computes("Numerals.ofFloat", shown="Float.toString")
def _of_float(number: float) -> str | None:
    return shortest(number, FLOAT)


@natives.computes("Numerals.isDecimal", shown="Double.parseDouble")
def _is_decimal(text: str) -> bool | None:
    is_covered = len(text) <= _LONGEST_NUMERAL and "0x" not in text.lower()
    return bool(re.fullmatch(_NUMERAL, text.strip(_SPACES))) if is_covered else None


@natives.computes("Numerals.toDouble", shown="Double.parseDouble")
def _to_double(text: str) -> float:
    return float(_bare(text))


@natives.computes("Numerals.toFloat", shown="Float.parseFloat")
def _to_float(text: str) -> float:
    """Rounding to a `double` first could make a tie, so that is rounded to odd."""
    number = float(bare := _bare(text))
    if not math.isfinite(number) or not number or DOUBLE.encode(abs(number)) & 1 or Decimal(bare) == Decimal(number):
        return number
    return math.nextafter(number, math.inf if Decimal(bare) > Decimal(number) else -math.inf)


def _bare(text: str) -> str:
    match = re.fullmatch(_NUMERAL, text.strip(_SPACES))
    assert match
    return match[1] or match[2]
