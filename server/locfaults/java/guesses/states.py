"""`State`: what is known on one path through a method, as terms.

It is only good enough to guess from. It takes different terms for different objects, and ignores exceptions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple

from locfaults.ir.sorts import VOID, ArraySort, Sort
from locfaults.java.guesses import terms
from locfaults.java.guesses.terms import Kind, Term
from locfaults.java.semantic import library
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.types import Type

ANY_FIELD = "*"
"""A key of `State.versions`: what a call reads may have changed with any field."""


class Store(NamedTuple):
    cell: Term
    value: Term


class Jump(Enum):
    BREAK = auto()
    CONTINUE = auto()
    RETURN = auto()
    THROW = auto()


@dataclass
class State:
    counter: Iterator[int]
    """Numbers the versions."""
    values: dict[Local | Term, Term] = field(default_factory=dict)
    """The values of the locals, and of the fields and cells that the path has assigned."""
    versions: dict[Hashable, int] = field(default_factory=dict)
    """The version of each part of the heap that `regions` names. On entry each is 0."""
    conditions: tuple[Term, ...] = ()
    stores: tuple[Store, ...] = ()
    written: dict[Local | Term, None] = field(default_factory=dict)
    """The locals, fields and cells that have been assigned, and the sizes of the collections that have changed."""
    jump: tuple[Jump, object] | None = None
    """With the statement that it leaves or repeats, or the value that is returned."""

    def copy(self) -> State:
        return replace(self, values=dict(self.values), versions=dict(self.versions), written=dict(self.written))

    def unknown(self, sort: Sort = VOID) -> Term:
        return Term(Kind.VARIABLE, "?", sort, version=next(self.counter))

    def read(self, place: Term) -> Term:
        place = place._replace(version=self.version(place))
        return self.values.get(place, place)

    def version(self, place: Term) -> int:
        return max((self.versions.get(each, 0) for each in regions(place)), default=0)

    def assign(self, place: Local | Term, value: Term) -> None:
        self.written[place] = None
        if isinstance(place, Term):
            self.stores += (Store(place, value),) if place.kind is Kind.CELL else ()
            place = place._replace(version=self.version(place))
        self.values[place] = value

    def forget(self, place: Local | Term) -> None:
        """The place, and with a field or a cell its whole region, gets a value of which nothing is known."""
        self.written[place] = None
        if isinstance(place, Local):
            self.values[place] = self.unknown(sort_of(place.type))
            return
        for each in regions(place):
            self.versions[each] = next(self.counter)
        if place.kind is Kind.FIELD:
            self.versions[ANY_FIELD] = next(self.counter)

    def merge(self, others: Sequence[State]) -> None:
        """Keeps what all these paths agree on."""
        first, *rest = others
        self.values, self.versions, self.jump = dict(first.values), dict(first.versions), None
        self.conditions = tuple(each for each in first.conditions if all(each in state.conditions for state in rest))
        self.stores = tuple(dict.fromkeys(each for state in others for each in state.stores))
        self.written = {each: None for state in others for each in state.written}
        for region in dict.fromkeys(each for state in rest for each in (*state.versions, *first.versions)):
            if any(state.versions.get(region) != first.versions.get(region) for state in rest):
                self.versions[region] = next(self.counter)
        for place in dict.fromkeys(each for state in others for each in state.values):
            value = first.values.get(place)
            if any(state.values.get(place) != value for state in rest):
                self.values[place] = self.unknown(sort_of(place.type) if isinstance(place, Local) else place.sort)


def sort_of(type: Type) -> Sort:
    """A box is taken for its number."""
    return library.unboxed(type).sort


def regions(place: Term) -> list[Hashable]:
    """The parts of the heap on which a term depends, apart from those that its own parts read."""
    match place.kind:
        case Kind.FIELD:
            return [place.name]
        case Kind.CELL:
            return [(terms.root(place), isinstance(place.sort, ArraySort))]
        case Kind.SIZE if not isinstance(place.parts[0].sort, ArraySort):
            return [terms.root(place.parts[0])]
        case Kind.CALL:
            objects = [terms.root(each) for each in place.parts if not each.is_integer]
            on_this = [ANY_FIELD] if any(each.name == "this" for each in objects) else []
            return [*objects, *((each, False) for each in objects), *on_this]
    return []
