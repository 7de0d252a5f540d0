"""Symbolic references, arrays and heaps, and how two of each are merged where paths join."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from locfaults.inputs.sparse import Segment, with_starts
from locfaults.ir.bounds import Bound
from locfaults.ir.sites import Site
from locfaults.ir.sorts import ClassSort, Sort
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms


@dataclass(eq=False, slots=True)
class Instance:
    """One object or array."""

    sort: Sort
    initial: Callable[[Any], Any]
    """What a field holds before any write, by its index; for an array, its `Cells`."""
    length: Term
    born: int = 0
    """Zero for an input and for the constant of an enum."""
    origin: Site | None = None
    """The check that threw it."""
    beyond: Bound | None = None
    """Set if it stands for the input objects that this bound leaves out. A run that reads it is cut."""


class Box(Instance):
    """An `Integer` or one of its kin. It never changes, so two boxes merge into one whose content is an `ite`.

    A reference therefore has one option for each class of boxes, and costs little more than a number.
    """

    __slots__ = ("content", "identity")

    def __init__(self, terms: Terms, sort: Sort, content: Term, identity: Term) -> None:
        super().__init__(sort, lambda _: self.content, terms.false)
        self.content = content
        self.identity = identity
        """Two boxes are one object if they agree in this and in their content. It is negative for an input."""


class Ref(dict[Instance | None, Term]):
    """What a reference may point to, each under its condition. The conditions exclude each other."""

    __slots__ = ()

    def renamed(self, old: Instance, new: Instance) -> Ref:
        return Ref({new if each is old else each: guard for each, guard in self.items()})


class EnumRef:
    """A constant of one enum, or null. It is kept as an ordinal, which costs one term where a `Ref` has many."""

    def __init__(self, constants: Constants, ordinal: Term) -> None:
        self.constants = constants
        self.ordinal = ordinal
        """-1 for null."""

    @cached_property
    def options(self) -> Ref:
        terms, instances, ordinal = self.constants.terms, self.constants.instances, self.ordinal
        possible = range(max(ordinal.lo, -1), min(ordinal.hi + 1, len(instances)))
        return Ref({instances[each] if each >= 0 else None: terms.eq(ordinal, terms.const(each)) for each in possible})


class Constants:
    """The objects of one enum. But for the ordinal, their fields are blank until the task constructs them."""

    def __init__(self, terms: Terms, sort: ClassSort) -> None:
        self.terms, self.sort = terms, sort
        self.instances = [self._instance(each) for each in range(len(sort.constants))]
        self._refs: dict[Term, EnumRef] = {}

    def at(self, ordinal: Term) -> EnumRef:
        if ordinal not in self._refs:
            self._refs[ordinal] = EnumRef(self, ordinal)
        return self._refs[ordinal]

    def _instance(self, ordinal: int) -> Instance:
        def initial(index: int) -> Value:
            return default(self.terms, self.sort.layout[index].sort) if index else self.terms.const(ordinal)

        return Instance(self.sort, initial, self.terms.false)


Value = Term | Ref | EnumRef
Heap = dict[Any, Any]
"""What has been written: by static field, by instance and field index, or for an array by instance and `None`.
A heap is never changed in place. An instance by itself is a key once it is allocated."""


class Cells:
    """The contents of an array, as a history of writes that a read looks through."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self._reads: dict[Term, Value] = {}

    def read(self, index: Term) -> Value:
        if index not in self._reads:
            self.terms.budget.spend(1)
            self._reads[index] = self._find(index)
        return self._reads[index]

    @property
    def indexes_read(self) -> list[Term]:
        return list(self._reads)

    def _find(self, index: Term) -> Any:
        raise NotImplementedError

    def write(self, index: Term, value: Value) -> Cells:
        return _Placed(self, {index.lo: value}) if index.lo == index.hi else _Written(self, index, value)


class Filled(Cells):
    """A new array, whose cells all hold one value."""

    def __init__(self, terms: Terms, value: Value) -> None:
        super().__init__(terms)
        self._value = value

    def _find(self, index: Term) -> Any:
        return self._value


class Listed(Cells):
    """Known cells. A read outside them is ruled out by a check, so it may give anything."""

    def __init__(self, terms: Terms, cells: Sequence[Any], outside: Value) -> None:
        super().__init__(terms)
        self._cells, self._outside = cells, outside

    def _find(self, index: Term) -> Any:
        if index.lo == index.hi or not self._cells:
            return self._cells[index.lo] if 0 <= index.lo < len(self._cells) else self._outside
        if isinstance(self._outside, Term):
            return self.terms.select(index, self._cells)
        return pick(self.terms, index, dict(enumerate(self._cells)), self._outside)


class Segmented(Cells):
    """The known cells of a sparse array."""

    def __init__(self, terms: Terms, segments: Sequence[Segment], lift: Callable[[Any], Value]) -> None:
        super().__init__(terms)
        self._segments, self._lift = list(with_starts(segments)), lift

    def _find(self, index: Term) -> Any:
        terms, found = self.terms, None
        for start, (_, first, step) in self._segments:
            value = self._lift(first)
            if step and isinstance(value, Term):
                value = terms.add(value, terms.mul(terms.const(step), terms.sub(index, terms.const(start))))
            found = merge(terms, terms.le(terms.const(start), index), value, found) if start else value
        return found


class _Placed(Cells):
    """Writes at constant indexes, whose order does not matter."""

    def __init__(self, below: Cells, placed: dict[int, Value]) -> None:
        super().__init__(below.terms)
        self._below, self._placed = below, placed

    def _find(self, index: Term) -> Any:
        if index.lo == index.hi and index.lo in self._placed:
            return self._placed[index.lo]
        below = self._below.read(index)
        return below if index.lo == index.hi else pick(self.terms, index, self._placed, below)

    def write(self, index: Term, value: Value) -> Cells:
        if index.lo != index.hi:
            return _Written(self, index, value)
        self.terms.budget.spend(len(self._placed) // 64)
        return _Placed(self._below, {**self._placed, index.lo: value})


class _Written(Cells):
    """One write at an index that is not known."""

    def __init__(self, below: Cells, index: Term, value: Value) -> None:
        super().__init__(below.terms)
        self._below, self._index, self._value = below, index, value

    def _find(self, index: Term) -> Any:
        same = self.terms.eq(index, self._index)
        return self._value if same.lo else merge(self.terms, same, self._value, self._below.read(index))


class Copied(Cells):
    """`count` cells from `at` on are those of the source, from `at + shift` on."""

    def __init__(self, below: Cells, source: Cells, at: Term, count: Term, shift: Term) -> None:
        super().__init__(below.terms)
        self._below, self._source, self._shift = below, source, shift
        self._at, self._end = at, self.terms.add(at, count)

    def _find(self, index: Term) -> Any:
        terms = self.terms
        is_inside = terms.and_(terms.le(self._at, index), terms.lt(index, self._end))
        if not is_inside.hi:
            return self._below.read(index)
        copied = self._source.read(terms.add(index, self._shift))
        return copied if is_inside.lo else merge(terms, is_inside, copied, self._below.read(index))


class _Either(Cells):
    def __init__(self, condition: Term, then: Cells, otherwise: Cells) -> None:
        super().__init__(then.terms)
        self._condition, self._then, self._otherwise = condition, then, otherwise

    def _find(self, index: Term) -> Any:
        return merge(self.terms, self._condition, self._then.read(index), self._otherwise.read(index))


def pick(terms: Terms, index: Term, cells: dict[int, Value], otherwise: Value) -> Value:
    for place, cell in cells.items():
        if index.lo <= place <= index.hi:
            otherwise = merge(terms, terms.eq(index, terms.const(place)), cell, otherwise)
    return otherwise


def merge(terms: Terms, condition: Term, then: Any, otherwise: Any) -> Any:
    """`then` if the condition holds. What cannot be merged is dead by now, and becomes `None`."""
    if then is otherwise or condition.lo:
        return then
    if not condition.hi:
        return otherwise
    if isinstance(then, Term) and isinstance(otherwise, Term):
        return terms.ite(condition, then, otherwise)
    if isinstance(then, Ref | EnumRef) and isinstance(otherwise, Ref | EnumRef):
        if ordinals := _ordinals(then, otherwise):
            constants, first, second = ordinals
            return constants.at(terms.ite(condition, first, second))
        false, then, otherwise = terms.false, options(then), options(otherwise)
        terms.budget.spend((len(then) + len(otherwise)) // 2)
        for a, b in _boxes(then, otherwise):
            content, identity = terms.ite(condition, a.content, b.content), terms.ite(condition, a.identity, b.identity)
            box = Box(terms, a.sort, content, identity)
            then, otherwise = then.renamed(a, box), otherwise.renamed(b, box)
        pairs = ((each, then.get(each, false), otherwise.get(each, false)) for each in {**then, **otherwise})
        return Ref({each: guard for each, a, b in pairs if (guard := terms.ite(condition, a, b)).hi})
    if isinstance(then, Cells) and isinstance(otherwise, Cells):
        return _Either(condition, then, otherwise)
    return None


def same(terms: Terms, left: Value, right: Value) -> Term:
    if isinstance(left, Term) and isinstance(right, Term):
        return terms.eq(left, right)
    assert not isinstance(left, Term) and not isinstance(right, Term)
    if left is right:
        return terms.true
    if ordinals := _ordinals(left, right):
        return terms.eq(*ordinals[1:])
    left, right = options(left), options(right)
    ways = [terms.and_(guard, right[each]) for each, guard in left.items() if each in right]
    for a, b in _boxes(left, right):
        ways.append(terms.all_of([left[a], right[b], terms.eq(a.identity, b.identity), terms.eq(a.content, b.content)]))
    return terms.any_of(ways)


def _boxes(left: Ref, right: Ref) -> list[tuple[Box, Box]]:
    """The pairs of different options that are boxes of one class."""
    return [(a, b) for a in left if type(a) is Box for b in right if type(b) is Box and a.sort is b.sort and a is not b]


def options(reference: Ref | EnumRef) -> Ref:
    return reference if isinstance(reference, Ref) else reference.options


def _ordinals(left: Ref | EnumRef, right: Ref | EnumRef) -> tuple[Constants, Term, Term] | None:
    """Two references as ordinals of one enum, if one is of that enum and the other is too, or is surely null."""
    known = left if isinstance(left, EnumRef) else right
    if not isinstance(known, EnumRef):
        return None
    constants, ordinals = known.constants, []
    for each in (left, right):
        if isinstance(each, EnumRef) and each.constants is constants:
            ordinals.append(each.ordinal)
        elif isinstance(each, Ref) and len(each) == 1 and None in each:
            ordinals.append(constants.terms.const(-1))
        else:
            return None
    return constants, ordinals[0], ordinals[1]


def null(terms: Terms) -> Ref:
    return Ref({None: terms.true})


def default(terms: Terms, sort: Sort) -> Value:
    return null(terms) if sort.default is None else terms.const(sort.default)
