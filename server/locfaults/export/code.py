"""Pieces of Java text. None is copied from the user's file: names and values are written anew, so text stays text."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from locfaults.ir.sorts import BOOLEAN, NULL, Sort

_LEVELS = ("?:", "||", "&&", "|", "^", "&", "== !=", "< <= > >= instanceof", "<< >> >>>", "+ -", "* / %")
PRECEDENCE = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators.split()}
PREFIX = len(_LEVELS)
PRIMARY = PREFIX + 1
_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}


@dataclass(frozen=True)
class Code:
    """A Java expression. A test uses raw types only, so a sort says all that its compiler knows."""

    text: str
    sort: Sort
    """The erasure of its type in the contract."""
    precedence: int = PRIMARY
    held_as: Sort | None = None
    """The sort of the text, where a number needs a wider one. `\\bigint` stands for `BigInteger`."""
    range: tuple[int, int] | None = None
    """What is known of a number beyond the sort that holds it."""

    def at(self, precedence: int) -> str:
        """The text for a place that binds this tightly."""
        return self.text if self.precedence >= precedence else f"({self.text})"

    @property
    def primary(self) -> str:
        return self.at(PRIMARY)

    @property
    def holder(self) -> Sort:
        return self.held_as or self.sort


NOTHING = Code("null", NULL)


def binary(left: Code, operator: str, right: Code, sort: Sort = BOOLEAN) -> Code:
    level = PRECEDENCE[operator]
    is_associative = operator in ("&&", "||")
    return Code(f"{left.at(level)} {operator} {right.at(level if is_associative else level + 1)}", sort, level)


def joined(operands: Iterable[Code], operator: str) -> Code:
    return reduce(lambda left, right: binary(left, operator, right), operands)


def negation(operand: Code) -> Code:
    return Code(f"!{operand.at(PREFIX)}", BOOLEAN, PREFIX)


def conditional(condition: Code, then: Code, otherwise: Code, sort: Sort) -> Code:
    level = PRECEDENCE["?:"]
    return Code(f"{condition.at(level + 1)} ? {then.at(level + 1)} : {otherwise.at(level)}", sort, level)


def listed(values: Iterable[Code]) -> str:
    return ", ".join(each.text for each in values)


def quoted(text: str, quote: str = '"') -> str:
    """A string or character literal, in ASCII."""
    return quote + "".join(f"\\{each}" if each == quote else _escaped(each) for each in text) + quote


def _escaped(character: str) -> str:
    # The compiler reads Unicode escapes before literals, so a line end, a quote or a backslash must not be one.
    if character in _ESCAPES or " " <= character <= "~":
        return _ESCAPES.get(character, character)
    digits = character.encode("utf-16-be", "surrogatepass").hex()
    return "".join(f"\\u{digits[start : start + 4]}" for start in range(0, len(digits), 4))


def block(head: str, body: list[str], tail: str = "}") -> list[str]:
    return [f"{head} {{", *(f"    {line}" if line else "" for line in body), tail]
