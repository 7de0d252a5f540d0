"""`InputGraph`: the objects that unknown inputs may have, and what must be true of the references between them."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from locfaults.inputs.schema import ArrayShape, ObjectShape, Shape
from locfaults.inputs.values import Node, Path
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.graph import on_cycles
from locfaults.ir.sorts import Field
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.values import Instance, Value

NO_CYCLES = Bound(BoundKind.NO_CYCLES)


class Place(NamedTuple):
    """One parameter, static field, field or cell of the input."""

    path: Path | None
    """`None` in and below a cell whose index is not a constant."""
    exists: Term
    holder: InputObject | None = None
    is_in_array: bool = False
    """Whether it is a cell, or lies below one."""
    is_in_long_array: bool = False

    @property
    def links(self) -> int:
        """How many linked objects lie on the way here."""
        return self.holder.links if self.holder else 0


@dataclass(eq=False)
class InputObject:
    """An object that is part of the input if the place at which it was made holds it."""

    shape: ObjectShape | ArrayShape
    place: Place
    is_present: Term
    links: int
    pinned: Node | None = None
    is_borrowed: bool = False
    """Whether its shape is only an alias of its place, so that another place must own it."""
    fields: dict[Field, Value] = field(default_factory=dict)
    """Those that have been read."""
    cells: list[tuple[Term, Value]] = field(default_factory=list)
    """The index and the value of each read."""
    instance: Instance = field(init=False)

    @property
    def is_record(self) -> bool:
        return isinstance(self.shape, ObjectShape) and self.shape.sort.is_record

    def inside(self, step: Field | int | None) -> Place:
        path = None if self.place.path is None or step is None else (*self.place.path, step)
        return self.place._replace(path=path, exists=self.is_present, holder=self)


class _Edge(NamedTuple):
    holder: InputObject | None
    held: InputObject
    condition: Term
    owns: bool
    """Whether the slot has the object's shape among its own."""


class InputGraph:
    """Ask for its conditions only after the symbolic run has ended, when all the objects have been made."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self.objects: dict[Instance, InputObject] = {}
        self._edges: list[_Edge] = []

    def connect(self, place: Place, held: InputObject, guard: Term, *, owns: bool) -> None:
        self._edges.append(_Edge(place.holder, held, self._terms.and_(place.exists, guard), owns))

    def has_owners(self, but_for: Collection[Shape] = ()) -> Term:
        """Each borrowed object is held by a slot that may own it, unless it has one of these shapes."""
        terms = self._terms
        owners: dict[InputObject, list[Term]] = {
            each: [terms.not_(each.is_present)]
            for each in self.objects.values()
            if each.is_borrowed and each.shape not in but_for
        }
        for edge in self._edges:
            if edge.owns and edge.held in owners:
                owners[edge.held].append(edge.condition)
        return terms.all_of([terms.any_of(each) for each in owners.values()])

    def has_no_cycle(self) -> Term:
        return self._descends(self._edges, lambda _: True)

    def has_no_cycle_of_records(self) -> Term:
        """No program can build such a cycle, since a record is made after its components."""
        edges = [each for each in self._edges if each.holder and each.holder.is_record and each.held.is_record]
        return self._descends(edges, lambda _: True)

    def has_no_record_on_a_cycle(self) -> Term:
        return self._descends(self._edges, lambda holder: holder.is_record)

    def _descends(self, edges: list[_Edge], is_strict: Callable[[InputObject], bool]) -> Term:
        """Objects have ranks that never rise along an edge, and that fall out of a strict holder.

        So no strict holder is on a cycle. Only the edges that could lie on one need to say so.
        """
        terms = self._terms
        cyclic = on_cycles((each.holder, each.held) for each in edges if each.holder)
        if not any(map(is_strict, cyclic)):
            return terms.true
        ranks = {each: terms.var(0, len(cyclic)) for each in self.objects.values() if each in cyclic}
        return terms.all_of(
            [
                terms.or_(
                    terms.not_(condition), (terms.lt if is_strict(holder) else terms.le)(ranks[held], ranks[holder])
                )
                for holder, held, condition, _ in edges
                if holder and holder in ranks and held in ranks
            ]
        )
