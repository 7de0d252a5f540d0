"""`Memory`: expressions, reads and writes over a symbolic state."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from locfaults.ir import core
from locfaults.ir.operators import OPERATORS
from locfaults.ir.types import ArrayType, ClassType, Field, Type
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.inputs import Inputs
from locfaults.symbolic.values import Filled, Heap, Instance, Ref, default, merge, null, same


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
    born: int
    """With `writes`, how many objects and writes there had been."""


class _Write(NamedTuple):
    condition: Term
    instance: Instance | None
    place: Field | Term
    site: core.Site


class Memory:
    def __init__(self, terms: Terms, inputs: Inputs) -> None:
        self.terms = terms
        self._inputs = inputs
        self._born = 0
        self._writes: list[_Write] = []
        self._null = null(terms)
        self._operators: dict[str, Callable[..., Term]] = {
            name: getattr(terms, row.term) for name, row in OPERATORS.items()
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
                index = expr.index if isinstance(expr, core.Member) else self.evaluate(expr.index, state)
                found = [(guard, self._read(state.heap, each, index)) for each, guard in self._holders(expr, state)]
                return self._one_of(found, expr.field.type if isinstance(expr, core.Member) else expr.element)
            case core.Same():
                return same(terms, self.evaluate(expr.left, state), self.evaluate(expr.right, state))
            case core.SameClass():
                pairs = product(self.evaluate(expr.left, state).items(), self.evaluate(expr.right, state).items())
                return terms.any_of([terms.and_(p, q) for (a, p), (b, q) in pairs if a and b and a.type is b.type])
            case core.Length():
                lengths = [(guard, each.length) for each, guard in self.evaluate(expr.target, state).items() if each]
                return self._one_of(lengths, None)
            case core.Static():
                return self._held(state.heap, expr.field)
            case core.IsInstance(target, wanted, exactly):
                return self._where(
                    target, state, lambda it: it.type is wanted if exactly else it.type.is_subtype(wanted)
                )
            case core.IsFresh(target, mark):
                return self._where(target, state, lambda it: it.born > state.variables[mark].born)
            case core.Accepts(target, value):
                refused = [
                    terms.and_(guard, self._where(value, state, partial(_is_refused_by, array.type)))
                    for array, guard in _arrays(self.evaluate(target, state))
                ]
                return terms.not_(terms.any_of(refused))
        raise AssertionError(expr)

    def _where(self, target: core.Expr, state: State, test: Callable[[Instance], bool]) -> Term:
        """The condition under which a reference holds an object that passes the test."""
        options = self.evaluate(target, state)
        guards = [guard for each, guard in options.items() if each and test(each)]
        return self.terms.true if len(guards) == len(options) else self.terms.any_of(guards)

    def _one_of(self, found: list[tuple[Term, Any]], type: Type | None) -> Any:
        if not found:
            return default(self.terms, type) if type else self.terms.false
        value = found[0][1]
        for guard, other in found[1:]:
            value = merge(self.terms, guard, other, value)
        return value

    def _holders(self, place: core.Member | core.Cell, state: State) -> list[tuple[Instance, Term]]:
        """Null and the objects of other types are left out: a check has ended the runs in which they are meant."""
        options = self.evaluate(place.target, state).items()
        found = [(each, guard) for each, guard in options if each and _has(each.type, place)]
        return [(found[0][0], self.terms.true)] if len(found) == 1 else found

    def _held(self, heap: Heap, key: Any) -> Any:
        if key in heap:
            return heap[key]
        return self._inputs.static(key) if isinstance(key, Field) else key[0].initial(key[1])

    def _read(self, heap: Heap, instance: Instance, index: int | Term) -> Any:
        if isinstance(index, int):
            return self._held(heap, (instance, index))
        return self._held(heap, (instance, None)).read(index)

    def store(self, instruction: core.Store, state: State, here: Term) -> None:
        terms, place, site = self.terms, instruction.place, instruction.site
        value, heap = self.evaluate(instruction.value, state), dict(state.heap)
        terms.budget.spend(1 + len(heap) // 64)
        if isinstance(place, core.Static):
            heap[place.field] = value
            if site:
                self._writes.append(_Write(here, None, place.field, site))
        else:
            where = place.field if isinstance(place, core.Member) else self.evaluate(place.index, state)
            for instance, guard in self._holders(place, state):
                key = instance, place.index if isinstance(place, core.Member) else None
                if guard.lo and isinstance(place, core.Member):
                    heap[key] = value
                else:
                    old = self._held(heap, key)
                    heap[key] = merge(terms, guard, old.write(where, value) if isinstance(where, Term) else value, old)
                if site:
                    self._writes.append(_Write(terms.and_(here, guard), instance, where, site))
        state.heap = heap

    def allocate(self, type: Type, state: State, length: Term | None = None, copy_of: Ref | None = None) -> Ref:
        terms = self.terms
        if copy_of is not None:
            copies = [(guard, self._copy(each, state)) for each, guard in _arrays(copy_of)]
            copy: Ref = self._one_of(copies, type)
            return copy
        if isinstance(type, ArrayType):
            cells = Filled(terms, default(terms, type.element))
            return self._add(Instance(type, lambda _: cells, length or terms.false), state)
        assert isinstance(type, ClassType)
        return self._add(Instance(type, lambda index: default(terms, type.layout[index].type), terms.false), state)

    def _copy(self, original: Instance, state: State) -> Ref:
        cells = self._held(state.heap, (original, None))
        return self._add(Instance(original.type, lambda _: cells, original.length), state)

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
        """Back from an old state, with what was allocated there."""
        if state.heap is not present.heap:
            new = [key for key in state.heap if (made := _allocated(key)) and made.born > present.born]
            state.heap = {**present.heap, **{key: state.heap[key] for key in new}} if new else present.heap

    def writes_outside(self, check: core.CheckFrame, state: State) -> Iterator[tuple[Term, core.Site]]:
        """The writes since the mark, each with the condition under which it happened and lies in no region."""
        terms, mark = self.terms, state.variables[check.mark]
        writes = [
            each for each in self._writes[mark.writes :] if not (each.instance and each.instance.born > mark.born)
        ]
        for write in writes:
            terms.budget.spend(2 + len(check.regions))
            allowed = terms.any_of([self._lies_in(write, region, state) for region in check.regions])
            yield terms.and_(write.condition, terms.not_(allowed)), write.site

    def _lies_in(self, write: _Write, region: core.Region, state: State) -> Term:
        terms, place = self.terms, write.place
        if write.instance is None or region.target is None:
            return terms.const(write.instance is None and place in region.fields)
        is_target = self._is_target(write.instance, region.target, region.rows, state)
        if isinstance(place, Field):
            return is_target if place in region.fields else terms.false
        low, high = self.evaluate(region.low, state), self.evaluate(region.high, state)
        return terms.all_of([is_target, terms.le(low, place), terms.le(place, high)])

    def _is_target(
        self, instance: Instance, target: core.Expr, rows: tuple[core.Expr, core.Expr] | None, state: State
    ) -> Term:
        terms = self.terms
        options: Ref = self.evaluate(target, state)
        if rows is None:
            return options.get(instance, terms.false)
        first, last = (self.evaluate(each, state) for each in rows)
        found = []
        for array, guard in ((each, guard) for each, guard in options.items() if each):
            for index in map(terms.const, range(max(first.lo, 0), min(last.hi + 1, array.length.hi))):
                terms.budget.spend(1)
                holds = self._read(state.heap, array, index).get(instance, terms.false)
                inside = terms.le(first, index), terms.le(index, last), terms.lt(index, array.length)
                found.append(terms.all_of([guard, holds, *inside]))
        return terms.any_of(found)

    def instances(self, state: State) -> list[Instance]:
        """The objects that the state holds in a variable or has written."""
        refs = [each for each in (*state.variables.values(), *state.heap.values()) if isinstance(each, Ref)]
        return list(dict.fromkeys(instance for ref in refs for instance in ref if instance))


def _allocated(key: Any) -> Instance | None:
    """The object that a key of the heap belongs to, if the run has made it."""
    holder = key[0] if isinstance(key, tuple) else key
    return holder if isinstance(holder, Instance) and holder.born else None


def _has(type: Type, place: core.Member | core.Cell) -> bool:
    if isinstance(place, core.Member):
        return isinstance(type, ClassType) and place.field in type.layout[place.index : place.index + 1]
    return isinstance(type, ArrayType) and type.element.is_subtype(place.element)


def _arrays(ref: Ref) -> list[tuple[Instance, Term]]:
    """A reference that was cast to an array type still lists the other objects, on whose runs the cast failed."""
    return [(each, guard) for each, guard in ref.items() if each and isinstance(each.type, ArrayType)]


def _is_refused_by(array: Type, value: Instance) -> bool:
    assert isinstance(array, ArrayType)
    return not value.type.is_subtype(array.element)
