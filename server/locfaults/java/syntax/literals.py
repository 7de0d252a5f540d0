"""The value of a literal, with `decode`."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from typing import TYPE_CHECKING
from typing import Literal as OneOf

from locfaults.source import LINE_END

if TYPE_CHECKING:
    from fractions import Fraction

Kind = OneOf["int", "long", "char", "boolean", "string", "null", "float", "double"]

_WORDS: dict[str, tuple[Kind, bool | None]] = {
    "true": ("boolean", True),
    "false": ("boolean", False),
    "null": ("null", None),
}
_DIGITS = r"\d(?:[\d_]*\d)?"
_HEX_DIGITS = r"[\da-f](?:[\da-f_]*[\da-f])?"
_INTEGER = re.compile(rf"(?:0x({_HEX_DIGITS})|0b([01](?:[01_]*[01])?)|(0[0-7_]*[0-7])|(0|(?!0){_DIGITS}))l?")
_RADIXES = (16, 2, 8, 10)
_FLOATING = re.compile(
    rf"(?=.*[.efd])(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:e[+-]?{_DIGITS})?[fd]?"
    rf"|0x(?:{_HEX_DIGITS}(?:\.(?:{_HEX_DIGITS})?)?|\.{_HEX_DIGITS})p[+-]?{_DIGITS}[fd]?"
)
_ESCAPE = re.compile(r"\\([0-3][0-7]{2}|[0-7]{1,2}|.|\Z)", re.DOTALL)
_ESCAPED = dict(zip("btnfrs\"'\\", "\b\t\n\f\r \"'\\", strict=True)) | {"\n": ""}
_SUPPLEMENTARY = re.compile(r"[\U00010000-\U0010ffff]")
_BLANKS = " \t\f"


class BadLiteral(Exception):
    """Its argument is the message for the user."""


def decode(text: str, *, negated: bool) -> tuple[Kind, int | float | str | None]:
    """`negated` says that a unary minus stands before it, which allows one more integer."""
    if text.isdigit() and len(text) < 10 and (text[0] != "0" or text == "0"):
        return "int", int(text)
    if text in _WORDS:
        return _WORDS[text]
    if text.startswith('"""'):
        return "string", _unescape(_strip_indentation(text[3:-3]))
    if text[0] == '"':
        return "string", _unescape(_unquote(text, "string"))
    if text[0] == "'":
        units = _unescape(_unquote(text, "character literal"))
        if len(units) != 1:
            raise BadLiteral("A character literal holds exactly one `char`.")
        return "char", ord(units)
    return _number(text.lower(), negated)


def _number(text: str, negated: bool) -> tuple[Kind, int | float]:
    match = _INTEGER.fullmatch(text)
    if not match or not match.lastindex:
        if _FLOATING.fullmatch(text):
            return _floating(text.replace("_", ""))
        raise BadLiteral("This is not a well-formed number.")
    kind: Kind = "long" if text[-1] == "l" else "int"
    bits = 64 if kind == "long" else 32
    radix = _RADIXES[match.lastindex - 1]
    digits = match[match.lastindex].replace("_", "").lstrip("0") or "0"
    largest = (1 << bits - 1) - (not negated) if radix == 10 else (1 << bits) - 1
    if len(digits) > bits or (value := int(digits, radix)) > largest:
        advice = " A `long` ends with `L`." if kind == "int" else ""
        raise BadLiteral(f"This number is too large for the type `{kind}`.{advice}")
    return kind, value - (1 << bits) if radix != 10 and value >> bits - 1 else value


def _floating(text: str) -> tuple[Kind, float]:
    kind: Kind = "float" if text[-1] == "f" else "double"
    digits, is_hexadecimal = text.rstrip("fd"), text.startswith("0x")
    try:
        value = float.fromhex(digits) if is_hexadecimal else float(digits)
    except OverflowError:
        value = math.inf
    if kind == "float" and 0 < value < math.inf:
        value = _nearest_float(value, _hexadecimal(digits) if is_hexadecimal else Decimal(digits))
    if value == math.inf:
        raise BadLiteral(f"This number is too large for the type `{kind}`.")
    if value == 0 and digits.partition("p" if is_hexadecimal else "e")[0].strip("0x."):
        raise BadLiteral(f"This number is too small for the type `{kind}`.")
    return kind, value


def _hexadecimal(digits: str) -> Fraction:
    from fractions import Fraction  # Hardly any file has such a literal, and every check imports this module.

    significand, _, exponent = digits[2:].partition("p")
    whole, _, fraction = significand.partition(".")
    return int(whole + fraction, 16) * Fraction(2) ** (int(exponent) - 4 * len(fraction))


def _nearest_float(double: float, exact: Decimal | Fraction) -> float:
    """A `double` that lies halfway between two `float`s may have been rounded to there, so `exact` breaks the tie."""
    step = 2.0 ** (max(math.frexp(double)[1], -125) - 24)
    steps = double / step
    is_false_tie = steps % 1 == 0.5 and exact != Decimal(double)
    value = (math.floor(steps) + (exact > Decimal(double)) if is_false_tie else round(steps)) * step
    return value if value < 2.0**128 else math.inf


def _unquote(text: str, what: str) -> str:
    content = text[1:-1]
    backslashes = len(content) - len(content.rstrip("\\"))
    if len(text) < 2 or text[-1] != text[0] or backslashes % 2:
        raise BadLiteral(f"This {what} has no closing quote on its line.")
    return content


def _strip_indentation(content: str) -> str:
    first, *lines = LINE_END.split(content)
    if first.strip(_BLANKS) or not lines:
        raise BadLiteral('A text block starts on the line after its opening `"""`.')
    # The line of the closing quotes counts even when it is blank.
    significant = [line for line in lines[:-1] if line.strip(_BLANKS)] + lines[-1:]
    margin = min(len(line) - len(line.lstrip(_BLANKS)) for line in significant)
    return "\n".join(line[margin:].rstrip(_BLANKS) for line in lines)


def _unescape(content: str) -> str:
    """The UTF-16 code units that the text between quotes stands for."""
    return _SUPPLEMENTARY.sub(_surrogates, _ESCAPE.sub(_escaped, content))


def _escaped(match: re.Match[str]) -> str:
    code = match[1]
    if code in _ESCAPED:
        return _ESCAPED[code]
    if "0" <= code[:1] <= "7":
        return chr(int(code, 8))
    raise BadLiteral("This literal has an escape that Java does not know. A backslash is written `\\\\`.")


def _surrogates(match: re.Match[str]) -> str:
    high, low = divmod(ord(match[0]) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)
