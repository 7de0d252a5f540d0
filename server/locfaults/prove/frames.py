"""`Frame`: the places that some code may write, as they were when its frame was read."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir.core import Expr, Region
from locfaults.ir.loop_free import Slot
from locfaults.ir.sorts import NULL
from locfaults.java.semantic import jml_values
from locfaults.prove.heap import Heap
from locfaults.prove.objects import Objects
from locfaults.prove.term import Term
from locfaults.prove.terms import Terms

REFERENCES = Slot(element=NULL)


class Frame:
    def __init__(
        self,
        terms: Terms,
        objects: Objects,
        regions: tuple[Region, ...],
        value: Callable[[Expr], Term],
        heap: Heap,
        clock: Term,
    ) -> None:
        """Objects that are made after the `clock` may be written anywhere."""
        self._terms, self._objects, self._regions, self._heap, self._clock = terms, objects, regions, heap, clock
        parts = (part for each in regions for part in (each.target, each.low, each.high, *(each.rows or ())))
        self._values = {each: value(each) for each in parts if each}

    def allows(self, slot: Slot, holder: Term, index: Term) -> Term:
        t = self._terms
        is_new = t.false if slot.is_static else t.lt(self._clock, holder)
        if is_new is t.true:
            return is_new
        return t.or_(is_new, *(self._lies_in(each, slot, holder, index) for each in self._regions))

    def _lies_in(self, region: Region, slot: Slot, holder: Term, index: Term) -> Term:
        t, values = self._terms, self._values
        if region.is_set and region.target:
            place = t.number(slot.field.number) if slot.field else index
            return self._has_cell(values[region.target], None, lambda each: self._covers(each, holder, place))
        if slot.is_static or region.target is None:
            return t.truth(slot.is_static and slot.field in region.fields)
        is_place = (
            t.truth(slot.field in region.fields)
            if slot.field
            else t.within(index, values[region.low], values[region.high])
        )
        if is_place is t.false:
            return is_place
        if region.rows is None:
            return t.and_(is_place, self._objects.same(holder, values[region.target]))
        rows = values[region.rows[0]], values[region.rows[1]]
        return t.and_(is_place, self._has_cell(values[region.target], rows, lambda each: t.eq(each, holder)))

    def _has_cell(self, array: Term, rows: tuple[Term, Term] | None, test: Callable[[Term], Term]) -> Term:
        t = self._terms
        if array is t.zero:
            return t.false
        row = t.variable("row")
        limits = t.le(t.zero, row), t.lt(row, self._objects.length(array)), t.within(row, *rows) if rows else t.true
        is_found = t.exists(row, t.and_(*limits, test(self._heap.layer(REFERENCES).read(array, row))))
        return t.and_(t.not_(t.eq(array, t.zero)), is_found)

    def _covers(self, member: Term, holder: Term, place: Term) -> Term:
        """Whether one of the ranges in a set of locations does."""
        t, fields = self._terms, jml_values.of_sets("covers").owner.layout
        owner, low, high = (self._heap.layer(Slot(each)).read(member, t.zero) for each in fields)
        return t.and_(t.not_(t.eq(member, t.zero)), t.eq(owner, holder), t.within(place, low, high))
