"""What `BigDecimal` leaves to the interpreter: its text, and whether a quotient ends."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from fractions import Fraction

from locfaults.java.lower.code import natives

_NUMERAL = r"([-+]?(?=\.?[0-9])[0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]+))?"
_MOST_DIGITS = 1_200


@natives.computes("BigDecimal.isNumeral", shown="BigDecimal")
def _is_numeral(text: str) -> bool | None:
    if not text.isascii() or len(text) > _MOST_DIGITS:
        return None
    if not re.fullmatch(_NUMERAL, text):
        return False
    return abs(_scale(text)) <= _MOST_DIGITS or None


@natives.computes("BigDecimal.unscaledOf", shown="BigDecimal")
def _unscaled(text: str) -> int:
    whole, fraction, _ = _parts(text)
    return int(whole + fraction)


@natives.computes("BigDecimal.scaleOf", shown="BigDecimal")
def _scale(text: str) -> int:
    _, fraction, exponent = _parts(text)
    return len(fraction) - int(exponent or 0)


def _parts(text: str) -> tuple[str, ...]:
    match = re.fullmatch(_NUMERAL, text)
    assert match
    return match.groups("")


@natives.computes("BigDecimal.exactText", shown="BigDecimal")
def _exact_text(number: float) -> str:
    """Neither `NaN` nor `Infinity` is a numeral."""
    return str(Decimal(number))


@natives.computes("BigDecimal.text", shown="BigDecimal.toString")
def _text(unscaled: int, scale: int, is_plain: int) -> str | None:
    """Python's `Decimal` follows the same standard for where an exponent is written."""
    if abs(scale) > _MOST_DIGITS or unscaled.bit_length() > 4 * _MOST_DIGITS:
        return None
    number = Decimal(f"{unscaled}E{-scale}")
    return f"{number:f}" if is_plain else str(number)


@natives.computes("BigDecimal.placesOfQuotient", shown="BigDecimal.divide")
def _places_of_quotient(dividend: int, divisor: int) -> int:
    below, places = Fraction(dividend, divisor).denominator, 0
    while (common := math.gcd(below, 10)) > 1:
        below, places = below // common, places + 1
    return places if below == 1 else -1
