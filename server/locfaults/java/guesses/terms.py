"""`Term`: a JML expression as a value, which can be compared, rewritten and printed. Its constructors simplify."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from enum import IntEnum, auto
from functools import reduce
from typing import NamedTuple

from locfaults.ir.sorts import BIGINT, BOOLEAN, INT, Floating, Scalar, Sort

HOLE = "\0"
"""Where a part goes in the name of a `SIZE`, a `CELL`, a `CALL` or a `FORM`."""
FORALL, EXISTS, SUM, NUM_OF = "\\forall", "\\exists", "\\sum", "\\num_of"
LOOP_START = "\\LoopInit"


class Kind(IntEnum):
    NUMBER = auto()
    CONSTANT = auto()
    """Any other text that always means the same: a literal, `this`, a class or a named constant."""
    VARIABLE = auto()
    BOUND = auto()
    """A quantified variable. It gets its name when it is printed."""
    FIELD = auto()
    SIZE = auto()
    """That of an array, a string or a collection."""
    CELL = auto()
    """An element of an array, a string or a list."""
    CALL = auto()
    FORM = auto()
    """Any other expression, as its text around its parts."""
    OPERATOR = auto()
    OLD = auto()
    """Its name is its label, if it has one."""
    QUANTIFIER = auto()
    """Its parts are the range, the body and one variable."""


class Term(NamedTuple):
    kind: Kind
    name: str
    sort: Sort
    parts: tuple[Term, ...] = ()
    version: int = 0
    """Tells apart the values that one place has at different times, and the variables of quantifiers."""

    @property
    def is_integer(self) -> bool:
        return isinstance(self.sort, Scalar) and self.sort is not BOOLEAN and not isinstance(self.sort, Floating)

    @property
    def value(self) -> int | None:
        return int(self.name) if self.kind is Kind.NUMBER else None

    def applies(self, *operators: str) -> bool:
        return self.kind is Kind.OPERATOR and self.name in operators


def number(value: int) -> Term:
    return Term(Kind.NUMBER, f"{value:d}", BIGINT)


def bound(version: int) -> Term:
    return Term(Kind.BOUND, "", INT, version=version)


TRUE, FALSE = Term(Kind.CONSTANT, "true", BOOLEAN), Term(Kind.CONSTANT, "false", BOOLEAN)
ZERO, ONE = number(0), number(1)
K, J = bound(-1), bound(-2)
"""The variables of the quantifiers that guesses bring in."""

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_TRUTH_OPERATORS = (*COMPARISONS, "&&", "||", "==>", "<==>", "!")


def operation(operator: str, *parts: Term) -> Term:
    """Operands that are constant truth values are folded away, and so is a comparison of two numbers."""
    first, last = parts[0], parts[-1]
    match operator:
        case "!":
            return negation(first)
        case "==" | "!=" if first.sort is BOOLEAN:
            return operation("<==>", first, last if operator == "==" else negation(last))
        case "&&" | "||" if TRUE in parts or FALSE in parts:
            neutral = TRUE if operator == "&&" else FALSE
            return last if first == neutral else first if last == neutral else negation(neutral)
        case "==>" if TRUE in parts or FALSE in parts:
            return operation("||", negation(first), last)
        case "<==>" if TRUE in parts or FALSE in parts:
            fixed, other = parts if first in (TRUE, FALSE) else parts[::-1]
            return other if fixed == TRUE else negation(other)
        case "?" if first in (TRUE, FALSE):
            return parts[1] if first == TRUE else last
        case _ if operator in COMPARISONS and (first == last or first.kind is last.kind is Kind.NUMBER):
            left, right = first.value or 0, last.value or 0
            outcomes = ("<", "<=", "!=") if left < right else (">", ">=", "!=") if left > right else ("<=", ">=", "==")
            return TRUE if operator in outcomes else FALSE
    operands = parts[1:] if operator == "?" else parts
    inexact = next((each.sort for each in operands if not each.is_integer), BIGINT)
    return Term(Kind.OPERATOR, operator, BOOLEAN if operator in _TRUTH_OPERATORS else inexact, parts)


def negation(term: Term) -> Term:
    if term in (TRUE, FALSE):
        return FALSE if term == TRUE else TRUE
    if term.applies("!"):
        return term.parts[0]
    if term.applies("==", "!=") or (term.applies(*COMPARISONS) and not isinstance(term.parts[0].sort, Floating)):
        return term._replace(name=_NEGATED[term.name])
    if term.applies("&&", "||"):
        return operation("||" if term.name == "&&" else "&&", *map(negation, term.parts))
    if term.kind is Kind.QUANTIFIER and term.name in (FORALL, EXISTS):
        within, body, variable = term.parts
        return quantifier(EXISTS if term.name == FORALL else FORALL, variable, within, negation(body))
    return Term(Kind.OPERATOR, "!", BOOLEAN, (term,))


def all_of(terms: Iterable[Term]) -> Term:
    return reduce(lambda left, right: operation("&&", left, right), dict.fromkeys(terms), TRUE)


def any_of(terms: Iterable[Term]) -> Term:
    return reduce(lambda left, right: operation("||", left, right), dict.fromkeys(terms), FALSE)


def conjuncts(term: Term) -> list[Term]:
    if term.applies("&&"):
        return [each for part in term.parts for each in conjuncts(part)]
    return [] if term == TRUE else [term]


def quantifier(name: str, variable: Term, within: Term, body: Term) -> Term:
    if name == FORALL and (body == TRUE or within == FALSE):
        return TRUE
    return Term(Kind.QUANTIFIER, name, BOOLEAN if name in (FORALL, EXISTS) else BIGINT, (within, body, variable))


def old(term: Term, label: str = "") -> Term:
    plain = rewrite(term, lambda each: each.parts[0] if each.kind is Kind.OLD else None)
    return Term(Kind.OLD, label, term.sort, (plain,))


def with_parts(term: Term, parts: tuple[Term, ...]) -> Term:
    if parts == term.parts:
        return term
    if term.kind is Kind.QUANTIFIER:
        return quantifier(term.name, parts[2], parts[0], parts[1])
    return operation(term.name, *parts) if term.kind is Kind.OPERATOR else term._replace(parts=parts)


def rewrite(term: Term, rule: Callable[[Term], Term | None]) -> Term:
    """Replaces the outermost terms for which the rule has a result."""
    return rule(term) or with_parts(term, tuple(rewrite(each, rule) for each in term.parts))


def substitute(term: Term, replacements: Mapping[Term, Term]) -> Term:
    return rewrite(term, replacements.get)


def walk(term: Term) -> Iterator[Term]:
    """The term and all inside it, the outer ones first."""
    yield term
    for each in term.parts:
        yield from walk(each)


def find(term: Term, kind: Kind) -> list[Term]:
    return [each for each in walk(term) if each.kind is kind]


def mentions(term: Term, wanted: Container[Term]) -> bool:
    """Whether it reads the present value of one of these."""
    return term in wanted or (term.kind is not Kind.OLD and any(mentions(each, wanted) for each in term.parts))


def root(term: Term) -> Term:
    """The array or the collection of which a cell is a part, however deep."""
    while term.kind is Kind.CELL:
        term = term.parts[0]
    return term
