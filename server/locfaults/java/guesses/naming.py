"""`Naming`: how the terms of the paths through a method are written at the head of one loop."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.java.guesses import linear, terms
from locfaults.java.guesses.paths import Visit
from locfaults.java.guesses.states import State
from locfaults.java.guesses.terms import LOOP_START, Kind, Term
from locfaults.java.semantic import typed
from locfaults.java.semantic.scope import symbols_of
from locfaults.java.semantic.symbols import Local

_READS = (Kind.FIELD, Kind.SIZE, Kind.CELL, Kind.CALL)


def hidden_locals(visit: Visit | None) -> list[Local]:
    """The hidden locals of a for-each, such as its index, for this loop and the loops around it."""
    if visit is None:
        return []
    return [*(visit.node.hidden if isinstance(visit.node, typed.ForEach) else ()), *hidden_locals(visit.outer)]


class Naming:
    def __init__(self, visit: Visit, entry: State) -> None:
        self._visit, head = visit, visit.head
        visible = [each for each in symbols_of(visit.node.specification.around.visible) if isinstance(each, Local)]
        self.locals = {
            each: Term(Kind.VARIABLE, each.name, head.values[each].sort)
            for each in (*reversed(visible), *hidden_locals(visit))
            if each in head.values
        }
        self._holders: dict[Term, Term] = {}
        """A variable or a field for each value that one holds."""
        for local, variable in self.locals.items():
            self._holders.setdefault(head.values[local], variable)
        self._known: dict[Term, Term | None] = {}
        for parameter, value in entry.values.items():
            is_same = parameter in self.locals and head.values[parameter] == value
            self._known[value] = value if is_same else self._holders.get(value) or terms.old(value)
        for place, value in head.values.items():
            if isinstance(place, Term) and place.kind is Kind.FIELD and place.version == head.version(place):
                holder = self._written(place.parts[0])
                if holder and value not in self._holders:
                    self._holders[value] = place._replace(parts=(holder,), version=0)

    def __call__(self, term: Term) -> Term | None:
        """`None` if it cannot be written there."""
        written = self._written(term)
        return written and linear.tidy(written)

    def all(self, listed: Iterable[Term]) -> list[Term]:
        return list(dict.fromkeys(filter(None, map(self, listed))))

    def _written(self, term: Term) -> Term | None:
        """A variable stands for its definition only where that is out of date, so that equal things look equal."""
        if term not in self._known:
            spelled = self._spelled_out(term)
            is_plain = spelled and not terms.find(spelled, Kind.OLD)
            self._known[term] = spelled if is_plain else self._holders.get(term) or spelled
        return self._known[term]

    def _spelled_out(self, term: Term) -> Term | None:
        parts = tuple(filter(None, map(self._written, term.parts)))
        if term.kind is Kind.VARIABLE or len(parts) < len(term.parts):
            return None
        if term.kind not in _READS:
            return terms.with_parts(term, parts)
        read, head = term._replace(parts=parts, version=0), self._visit.head
        if term.version == head.version(term) and (term.kind is Kind.SIZE or term not in head.values):
            return read
        holder = terms.root(term.parts[0]) if term.parts else term
        if not (term.version or any(each.version for each in terms.find(holder, Kind.VARIABLE))):
            return terms.old(read)
        return terms.old(read, LOOP_START) if term.version == self._visit.before.version(term) else None
