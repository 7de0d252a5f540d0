"""`Clauses` prints terms as JML, and types that text where a written clause would stand."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from enum import Enum, auto

from locfaults.budget import Budget
from locfaults.java.guesses import linear, printing, terms
from locfaults.java.guesses.sequences import POSITIONS
from locfaults.java.guesses.terms import Kind, Term
from locfaults.java.lower.linker import Guess
from locfaults.java.semantic import typed
from locfaults.java.semantic.scope import Scope, symbols_of
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.types import BIGINT
from locfaults.java.syntax import parse_expression
from locfaults.source import Source

_UNITS_PER_CHARACTER = 12
_LONGEST = 400


class Use(Enum):
    INVARIANT = auto()
    MEASURE = auto()
    WATCH = auto()


@dataclass(eq=False, frozen=True)
class Candidate(Guess):
    is_hidden: bool = False
    """Whether it names what the user cannot."""


def reads_cells(term: Term) -> bool:
    return any(each.kind in (Kind.CELL, Kind.QUANTIFIER, Kind.CALL) for each in terms.walk(term))


class Clauses:
    def __init__(self, scope: Scope, budget: Budget, index: Local | None = None) -> None:
        """The index is that of a for-each, which JML calls `\\count`."""
        self._scope, self._budget, self._index = scope, budget, index
        self._names = {each.name for each in symbols_of(scope.visible)}
        self._seen: set[tuple[Hashable, Use]] = set()

    def new(self, listed: Iterable[Term], use: Use, most: int) -> dict[Term, Candidate]:
        """Those that it has not seen before, and that are well-typed."""
        found: dict[Term, Candidate] = {}
        for term in listed:
            if len(found) == most:
                break
            if term not in (terms.TRUE, terms.FALSE) and (candidate := self._candidate(term, use)):
                found[term] = candidate
        return found

    def _candidate(self, term: Term, use: Use) -> Candidate | None:
        variables = terms.find(term, Kind.VARIABLE)
        key = linear.normal_form(term), use
        if key in self._seen or any(each.version for each in variables):
            return None
        self._seen.add(key)
        count = {
            each: each._replace(name="\\count") for each in variables if self._index and each.name == self._index.name
        }
        is_hidden = any(each.name.startswith("$") and each not in count for each in variables)
        is_hidden |= any(each.name.startswith(POSITIONS) for each in terms.find(term, Kind.SIZE))
        text = printing.text(terms.substitute(term, count), self._names)
        value = self._typed(text, use)
        if value is None:
            return None
        return Candidate(text, (value,), use is Use.MEASURE, use is Use.WATCH, reads_cells(term), is_hidden)

    def _typed(self, text: str, use: Use) -> typed.Expr | None:
        if len(text) > _LONGEST:
            return None
        self._budget.spend(_UNITS_PER_CHARACTER * len(text))
        source = Source(self._scope.source.path, text)
        syntax = parse_expression(source, 0, len(text), jml=True)
        if syntax is None:
            return None
        scope, moments = self._scope.but(source=source), self._scope.moments.values()
        were_named = [each.is_named for each in moments]
        value = scope.truth(syntax) if use is Use.INVARIANT else scope.expect(syntax, BIGINT)
        for moment, was_named in zip(moments, were_named, strict=True):
            moment.is_named = was_named  # Or else the code for runs would depend on what has been guessed.
        return None if any(isinstance(each, typed.Invalid) for each in typed.walk(value)) else value
