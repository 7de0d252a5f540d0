"""The parts of `String.format` that need no objects: reading the format, and writing a number. See `Formats.java`."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal

from locfaults.java.lower.code import natives
from locfaults.java.lower.code.library import decimals

_SPECIFIER = r"%(?:([0-9]+)\$)?([-#+ 0,(<]*)([0-9]*)(?:\.([0-9]+))?([a-zA-Z%]?)"
_FLAGS = "-0+ ,(#"
"""Each has the bit of its place."""
_ALLOWED = {"sSbB": "-", "cC": "-", "d": "-0+ ,(", "xXo": "-0#", "f": "-0+ ,(", "eE": "-0+ (", "%": "-", "n": ""}
"""The flags that are covered, by conversion."""
_NOT_COVERED = frozenset("hHgGaAtT")
_UNKNOWN_CONVERSION, _MISSING_WIDTH, _ILLEGAL_PRECISION = range(3)
_LONGEST_NUMBER = 3
"""The digits of a width, a precision or an index."""


@natives.computes("Formats.parse", shown="String.format")
def _parse(text: str) -> list[int] | None:
    """Seven numbers for each specifier: start, end, conversion, argument, flags, width and precision. Or an error."""
    found: list[int] = []
    following, last = 0, -1
    for match in re.finditer(_SPECIFIER, text):
        index, flags, width, precision, conversion = match.groups("")
        allowed = next((each for key, each in _ALLOWED.items() if conversion and conversion in key), None)
        is_odd = len(set(flags)) < len(flags) or {*"-0"} <= {*flags} or {*"+ "} <= {*flags} or index.startswith("0")
        if is_odd or max(map(len, (index, width, precision))) > _LONGEST_NUMBER or conversion in _NOT_COVERED:
            return None
        if allowed is None:
            return [_UNKNOWN_CONVERSION]
        if set(flags) - {*allowed, "<"}:
            return None
        if conversion in "%n" and (index or precision or "<" in flags or (width and conversion == "n")):
            return None
        errors = list(_errors(conversion, flags, width, precision))
        if errors:
            return errors if len(errors) == 1 else None
        if conversion not in "%n" and "<" not in flags:
            last, following = (int(index) - 1, following) if index else (following, following + 1)
        bits = sum(1 << _FLAGS.index(each) for each in flags if each != "<")
        found += *match.span(), ord(conversion), last, bits, int(width or 0), int(precision or -1)
    return found


def _errors(conversion: str, flags: str, width: str, precision: str) -> Iterator[int]:
    if not width and not {*"-0"}.isdisjoint(flags):
        yield _MISSING_WIDTH
    if precision and conversion in "cCdxXo":
        yield _ILLEGAL_PRECISION


@natives.computes("Formats.decimal", shown="String.format")
def _decimal(size: float, conversion: int, precision: int) -> str | None:
    """Java rounds the digits that `toString` gives, and half up. The number is finite and has no sign."""
    digits = decimals.shortest(math.fabs(size))
    if digits is None:
        return None
    exact, context = Decimal(digits), Context(prec=2000, rounding=ROUND_HALF_UP)
    if chr(conversion) == "f":
        return f"{exact.quantize(Decimal(1).scaleb(-precision), context=context):f}"
    context.prec = precision + 1
    rounded = context.plus(exact)
    exponent = rounded.adjusted() if size else 0
    return f"{rounded.scaleb(-exponent, context):.{precision}f}{chr(conversion)}{exponent:+03}"
