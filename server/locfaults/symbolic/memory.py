"""`Memory`: expressions, reads and writes over a symbolic state."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from locfaults.ir import core
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.operators import OPERATORS
from locfaults.ir.sites import Site
from locfaults.ir.sorts import ArraySort, ClassSort, Field, Scalar, Sort
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.inputs import Inputs
from locfaults.symbolic.values import (
    Box,
    Cells,
    Copied,
    EnumRef,
    Filled,
    Heap,
    Instance,
    Listed,
    Ref,
    default,
    merge,
    null,
    options,
    same,
)

_ROWS = 8
"""A frame check looks through this many cells of an array of references, or as many as the array surely has."""


@dataclass(slots=True)
class State:
    """All the runs that are at one place, with the condition under which a run is."""

    guard: Term
    """Relative to the start of the function, so that equal calls give equal terms."""
    variables: dict[core.Var, Any]
    heap: Heap


class Snapshot(NamedTuple):
    heap: Heap
    writes: int
    """How many writes had been logged for frame checks."""
    born: int
    """How many objects the run had made."""


class _Write(NamedTuple):
    condition: Term
    instance: Instance | None
    place: Field | Term
    site: Site


class Memory:
    def __init__(self, terms: Terms, inputs: Inputs, cut: Callable[[Bound, State, Term], None]) -> None:
        """`cut` ends the runs of a state that meet a condition."""
        self.terms = terms
        self._inputs = inputs
        self._cut = cut
        self._born = 0
        self._writes: list[_Write] = []
        self._null = null(terms)
        self._merged: dict[Hashable, tuple[Any, object]] = {}
        """A cache, since contracts read the same places often. An entry keeps the `id`s in its key valid."""
        self._operators: dict[str, Callable[..., Term]] = {
            name: partial(getattr(terms, row.term), row.floating) if row.floating else getattr(terms, row.term)
            for name, row in OPERATORS.items()
        }

    def evaluate(self, expr: core.Expr, state: State) -> Any:
        terms = self.terms
        if type(expr) is core.Var:
            return state.variables[expr]
        if type(expr) is core.Const:
            return self._null if expr.value is None else terms.const(expr.value)
        if type(expr) is core.Op:
            operands, build = expr.operands, self._operators[expr.name]
            if len(operands) == 2:  # Most are, and this spares them a list and two slow calls.
                return build(self.evaluate(operands[0], state), self.evaluate(operands[1], state))
            return build(*[self.evaluate(each, state) for each in operands])
        match expr:
            case core.Member() | core.Cell():
                return self._load(expr, state)
            case core.EnumConstant():
                return self.constant(expr.sort, self.evaluate(expr.ordinal, state))
            case core.Same():
                return same(terms, self.evaluate(expr.left, state), self.evaluate(expr.right, state))
            case core.SameClass():
                pairs = product(self.options(expr.left, state).items(), self.options(expr.right, state).items())
                return terms.any_of([terms.and_(p, q) for (a, p), (b, q) in pairs if a and b and a.sort is b.sort])
            case core.Length():
                lengths = [(guard, each.length) for each, guard in self.options(expr.target, state).items() if each]
                return self._one_of(lengths, None)
            case core.Static():
                return self._within_bounds(self._held(state.heap, expr.field), state)
            case core.IsInstance(target, wanted, exactly):
                return self._where(
                    target, state, lambda it: it.sort is wanted if exactly else it.sort.is_subtype(wanted)
                )
            case core.IsFresh(target, mark):
                born, held = terms.const(state.variables[mark].born), self.options(target, state).items()
                births = [(guard, it.identity if type(it) is Box else terms.const(it.born)) for it, guard in held if it]
                return terms.any_of([terms.and_(guard, terms.lt(born, birth)) for guard, birth in births])
            case core.Accepts(target, value):
                refused = [
                    terms.and_(guard, self._where(value, state, partial(_is_refused_by, array.sort)))
                    for array, guard in _arrays(self.options(target, state))
                ]
                return terms.not_(terms.any_of(refused))
        raise AssertionError(expr)

    def options(self, reference: core.Expr, state: State) -> Ref:
        return options(self.evaluate(reference, state))

    def constant(self, enum: ClassSort, ordinal: Term) -> EnumRef:
        """The constant with this ordinal, or null for -1."""
        return self._inputs.constants(enum).at(ordinal)

    def ordinal(self, reference: Ref | EnumRef, enum: ClassSort) -> Term:
        """The inverse of `constant`."""
        if isinstance(reference, EnumRef) and reference.constants.sort is enum:
            return reference.ordinal
        found = [
            (guard, each.initial(0) if each and each.sort is enum else self.terms.const(-1))
            for each, guard in options(reference).items()
        ]
        ordinal: Term = self._one_of(found, None)
        return ordinal

    def _load(self, place: core.Member | core.Cell, state: State) -> Any:
        target = self.evaluate(place.target, state)
        if isinstance(place, core.Cell):
            index, sort = self.evaluate(place.index, state), place.element
        elif isinstance(target, EnumRef) and place.index == 0 and _has(target.constants.sort, place):
            return target.ordinal
        else:
            index, sort = place.index, place.field.sort
        found = [(guard, self._read(state.heap, each, index)) for each, guard in self._holders(target, place)]
        return self._within_bounds(self._one_of(found, sort), state)

    def _within_bounds(self, value: Any, state: State) -> Any:
        """Cut the runs that have read an input object that a bound leaves out."""
        if type(value) is not Ref or not any(each and each.beyond for each in value):
            return value
        for each, guard in value.items():
            if each and each.beyond:
                self._cut(each.beyond, state, guard)
        kept = Ref({each: guard for each, guard in value.items() if not (each and each.beyond)})
        return kept if len(kept) > 1 else Ref({next(iter(kept), None): self.terms.true})

    def _where(self, target: core.Expr, state: State, test: Callable[[Instance], bool]) -> Term:
        """The condition under which a reference holds an object that passes the test."""
        held = self.options(target, state)
        guards = [guard for each, guard in held.items() if each and test(each)]
        return self.terms.true if len(guards) == len(held) else self.terms.any_of(guards)

    def _one_of(self, found: list[tuple[Term, Any]], sort: Sort | None) -> Any:
        if not found:
            return default(self.terms, sort) if sort else self.terms.false
        value = found[0][1]
        if len(found) == 1:
            return value
        self.terms.budget.spend(len(found))
        key = tuple([(guard, id(each)) for guard, each in found])
        if key not in self._merged:
            for guard, other in found[1:]:
                value = merge(self.terms, guard, other, value)
            self._merged[key] = value, found
        return self._merged[key][0]

    def _holders(self, target: Ref | EnumRef, place: core.Member | core.Cell) -> list[tuple[Instance, Term]]:
        """Null and the objects of other types are left out: a check has ended the runs in which they are meant."""
        found = [(each, guard) for each, guard in options(target).items() if each and _has(each.sort, place)]
        return [(found[0][0], self.terms.true)] if len(found) == 1 else found

    def _held(self, heap: Heap, key: Any) -> Any:
        if key in heap:
            return heap[key]
        return self._inputs.static(key) if isinstance(key, Field) else key[0].initial(key[1])

    def _read(self, heap: Heap, instance: Instance, index: int | Term) -> Any:
        if isinstance(index, int):
            return self._held(heap, (instance, index))
        return self._held(heap, (instance, None)).read(index)

    def store(self, instruction: core.Store, state: State, here: Term, site: Site | None) -> None:
        """`site` is where a frame check fails on this write."""
        terms, place = self.terms, instruction.place
        value, heap = self.evaluate(instruction.value, state), dict(state.heap)
        terms.budget.spend(1 + len(heap) // 64)
        if isinstance(place, core.Static):
            heap[place.field] = value
            if site:
                self._writes.append(_Write(here, None, place.field, site))
        else:
            where = place.field if isinstance(place, core.Member) else self.evaluate(place.index, state)
            for instance, guard in self._holders(self.evaluate(place.target, state), place):
                if type(instance) is Box:
                    instance.content = value  # It is written once, right after the box is made.
                    continue
                key = instance, place.index if isinstance(place, core.Member) else None
                if guard.lo and isinstance(place, core.Member):
                    heap[key] = value
                else:
                    old = self._held(heap, key)
                    heap[key] = merge(terms, guard, old.write(where, value) if isinstance(where, Term) else value, old)
                if site:
                    self._writes.append(_Write(terms.and_(here, guard), instance, where, site))
        state.heap = heap

    def cells(self, array: Instance, state: State) -> Cells:
        cells: Cells = self._held(state.heap, (array, None))
        return cells

    def copy_cells(self, copy: core.CopyCells, state: State, here: Term, site: Site | None) -> None:
        terms, heap = self.terms, dict(state.heap)
        terms.budget.spend(1 + len(heap) // 64)
        start, at, count = (self.evaluate(each, state) for each in (copy.start, copy.at, copy.count))
        sources = _arrays(self.options(copy.source, state))
        for array, guard in _arrays(self.options(copy.destination, state)) if count.hi > 0 else ():
            found = [(held, self.cells(each, state)) for each, held in sources if _are_alike(each.sort, array.sort)]
            if not found:
                continue
            old = self.cells(array, state)
            copied = Copied(old, self._one_of(found, None), at, count, terms.sub(start, at))
            heap[array, None] = merge(terms, guard, copied, old)
            if site and not copy.is_new:
                # The unknown stands for any cell between the two ends.
                for offset in terms.false, terms.sub(count, terms.true), terms.var(0, count.hi):
                    is_written = terms.all_of([here, guard, terms.le(terms.false, offset), terms.lt(offset, count)])
                    self._writes.append(_Write(is_written, array, terms.add(at, offset), site))
        state.heap = heap

    def listed(self, sort: Sort, numbers: Sequence[int], state: State) -> Ref:
        """A new array with these cells."""
        cells = Listed(self.terms, list(map(self.terms.const, numbers)), self.terms.false)
        return self._add(Instance(sort, lambda _: cells, self.terms.const(len(numbers))), state)

    def new(self, sort: ClassSort, state: State) -> Ref:
        terms = self.terms
        if sort.boxed:
            self._born += 1
            return Ref({Box(terms, sort, terms.false, terms.const(self._born)): terms.true})
        return self._add(Instance(sort, lambda index: default(terms, sort.layout[index].sort), terms.false), state)

    def new_array(self, instruction: core.NewArray, length: Term, state: State) -> Ref:
        if instruction.like is None:
            return self._blank(instruction.sort, length, state)
        found = [
            (guard, self._copy(each, state) if instruction.copies else self._blank(each.sort, length, state))
            for each, guard in _arrays(self.options(instruction.like, state))
        ]
        made: Ref = self._one_of(found, instruction.sort)
        return made

    def _blank(self, sort: Sort, length: Term, state: State) -> Ref:
        assert isinstance(sort, ArraySort)
        cells = Filled(self.terms, default(self.terms, sort.element))
        return self._add(Instance(sort, lambda _: cells, length), state)

    def _copy(self, original: Instance, state: State) -> Ref:
        cells = self.cells(original, state)
        return self._add(Instance(original.sort, lambda _: cells, original.length), state)

    def _add(self, instance: Instance, state: State) -> Ref:
        self._born = instance.born = self._born + 1
        state.heap = {**state.heap, instance: True}
        return Ref({instance: self.terms.true})

    def join(self, first: State, second: State) -> State:
        terms, guard = self.terms, first.guard
        terms.budget.spend(2 + len(first.variables) // 8)
        variables = second.variables
        for variable, value in first.variables.items():
            other = variables.get(variable, value)
            variables[variable] = value if other is value else merge(terms, guard, value, other)
        return State(terms.or_(guard, second.guard), variables, self._join_heaps(guard, first.heap, second.heap))

    def _join_heaps(self, guard: Term, first: Heap, second: Heap) -> Heap:
        if first is second:
            return first
        self.terms.budget.spend(len(first) // 4)
        heap = {**first, **second}
        for key, value in heap.items():
            if first.get(key) is not value or key not in second:
                # What only one side has allocated has nothing to be merged with.
                made = _allocated(key)
                if made is None or (made in first and made in second):
                    heap[key] = merge(self.terms, guard, self._held(first, key), self._held(second, key))
        return heap

    def snapshot(self, state: State) -> Snapshot:
        return Snapshot(state.heap, len(self._writes), self._born)

    @staticmethod
    def resume(state: State, present: Snapshot) -> None:
        """Return from a rewound heap to the present one, and keep the objects that were allocated meanwhile."""
        if state.heap is not present.heap:
            new = [key for key in state.heap if (made := _allocated(key)) and made.born > present.born]
            state.heap = {**present.heap, **{key: state.heap[key] for key in new}} if new else present.heap

    def writes_outside(self, check: core.CheckFrame, state: State) -> Iterator[tuple[Term, Site]]:
        """The writes since the mark, each with the condition under which it happened and lies in no region."""
        terms, mark = self.terms, state.variables[check.mark]
        writes = [
            each for each in self._writes[mark.writes :] if not (each.instance and each.instance.born > mark.born)
        ]
        for write in writes:
            terms.budget.spend(2 + len(check.regions))
            allowed = terms.any_of([self._lies_in(write, region, state) for region in check.regions])
            if check.by_value and not allowed.lo:
                then, now = (self._written(write, heap) for heap in (mark.heap, state.heap))
                allowed = terms.or_(allowed, same(terms, then, now))
            yield terms.and_(write.condition, terms.not_(allowed)), write.site

    def _written(self, write: _Write, heap: Heap) -> Any:
        instance, place = write.instance, write.place
        if instance is None:
            return self._held(heap, place)
        if isinstance(place, Field):
            assert isinstance(instance.sort, ClassSort)
            return self._read(heap, instance, instance.sort.layout.index(place))
        return self._read(heap, instance, place)

    def _lies_in(self, write: _Write, region: core.Region, state: State) -> Term:
        terms, place = self.terms, write.place
        if region.is_set and region.target:
            sets = _arrays(self.options(region.target, state))
            return terms.any_of([terms.and_(guard, self._is_member(write, each, state)) for each, guard in sets])
        if write.instance is None or region.target is None:
            return terms.const(write.instance is None and place in region.fields)
        if isinstance(place, Field):
            is_place = terms.const(place in region.fields)
        else:
            low, high = self.evaluate(region.low, state), self.evaluate(region.high, state)
            is_place = terms.and_(terms.le(low, place), terms.le(place, high))
        if not is_place.hi:
            return is_place
        targets = self.options(region.target, state)
        if region.rows is None:
            return terms.and_(is_place, targets.get(write.instance, terms.false))
        first, last = (self.evaluate(each, state) for each in region.rows)
        found = []
        for array, guard in _arrays(targets):
            matters = terms.all_of([write.condition, is_place, guard])
            found.append(terms.and_(guard, self._is_row(write.instance, array, (first, last), matters, state)))
        return terms.and_(is_place, terms.any_of(found))

    def _is_member(self, write: _Write, ranges: Instance, state: State) -> Term:
        """Whether a set of locations holds the written place. The run makes the set, so it has few ranges."""
        terms, found = self.terms, []
        number = terms.const(write.place.number) if isinstance(write.place, Field) else write.place
        for index in map(terms.const, range(ranges.length.hi)):
            terms.budget.spend(1)
            for each, guard in options(self._read(state.heap, ranges, index)).items():
                if each:
                    holder, low, high = (self._read(state.heap, each, at) for at in range(3))
                    is_held = terms.and_(guard, options(holder).get(write.instance, terms.false))
                    limits = terms.lt(index, ranges.length), terms.le(low, number), terms.le(number, high)
                    found.append(terms.all_of([is_held, *limits]))
        return terms.any_of(found)

    def _is_row(self, row: Instance, array: Instance, span: tuple[Term, Term], matters: Term, state: State) -> Term:
        """Whether one of these cells holds the row. A run is cut if it matters, and cells are left unseen."""
        terms, (first, last), cells = self.terms, span, self.cells(array, state)
        end = min(last.hi + 1, array.length.hi, max(_ROWS, array.length.lo))
        found, unseen = [], list[tuple[Bound, Term]]()
        for index in dict.fromkeys([*cells.indexes_read, *map(terms.const, range(max(first.lo, 0), end))]):
            terms.budget.spend(1)
            is_inside = terms.all_of(
                [
                    terms.le(first, index),
                    terms.le(index, last),
                    terms.le(terms.false, index),
                    terms.lt(index, array.length),
                ]
            )
            held = options(self._read(state.heap, array, index))
            found.append(terms.and_(is_inside, held.get(row, terms.false)))
            unseen += [
                (each.beyond, terms.and_(is_inside, guard)) for each, guard in held.items() if each and each.beyond
            ]
        goes_on = terms.and_(terms.le(terms.const(end), last), terms.lt(terms.const(end), array.length))
        is_found = terms.any_of(found)
        for bound, condition in (*unseen, (Bound(BoundKind.OBJECT_CELLS, end), goes_on)):
            self._cut(bound, state, terms.all_of([matters, condition, terms.not_(is_found)]))
        return is_found

    def instances(self, state: State) -> list[Instance]:
        """The objects that the state holds in a variable or has written."""
        refs = [each for each in (*state.variables.values(), *state.heap.values()) if isinstance(each, Ref)]
        return list(dict.fromkeys(instance for ref in refs for instance in ref if instance and not instance.beyond))


def _allocated(key: Any) -> Instance | None:
    """The object that a key of the heap belongs to, if the run has made it."""
    holder = key[0] if isinstance(key, tuple) else key
    return holder if isinstance(holder, Instance) and holder.born else None


def _has(sort: Sort, place: core.Member | core.Cell) -> bool:
    if isinstance(place, core.Member):
        return isinstance(sort, ClassSort) and place.field in sort.layout[place.index : place.index + 1]
    return isinstance(sort, ArraySort) and sort.element.is_subtype(place.element)


def _arrays(ref: Ref) -> list[tuple[Instance, Term]]:
    """A reference that was cast to an array type still lists the other objects, on whose runs the cast failed."""
    return [(each, guard) for each, guard in ref.items() if each and isinstance(each.sort, ArraySort)]


def _are_alike(first: Sort, second: Sort) -> bool:
    """Whether two arrays both hold references, or the same numbers."""
    assert isinstance(first, ArraySort) and isinstance(second, ArraySort)
    return first is second or not (isinstance(first.element, Scalar) or isinstance(second.element, Scalar))


def _is_refused_by(array: Sort, value: Instance) -> bool:
    assert isinstance(array, ArraySort)
    return not value.sort.is_subtype(array.element)
