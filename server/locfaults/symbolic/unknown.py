"""`UnknownInputs`: all the inputs of a domain, as unknowns that are made when they are first read.

A reference is null, a new object of one of its shapes, or an object that an earlier read has made. So the inputs may
alias in any way, whatever the order of the reads. Where a bound allows no more objects or aliases, the reference has
one further option that stands for all the rest, and only a run that reads that option is cut.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from locfaults.inputs import values as given
from locfaults.inputs.completion import is_linked
from locfaults.inputs.domain import Domain
from locfaults.inputs.schema import ArrayShape, EnumShape, Number, ObjectShape, Reference, Shape, Slot
from locfaults.inputs.values import LENGTH, OPEN, Path, Range, simplest
from locfaults.ir.bounds import MAX_LINKS, Bound, BoundKind
from locfaults.ir.core import Choice
from locfaults.ir.floating import to_integer
from locfaults.ir.sorts import BIGINT, DOUBLE, FLOAT, NULL, ClassSort, Field, Floating, Sort
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.inputs import Inputs
from locfaults.symbolic.objects import NO_CYCLES, InputGraph, InputObject, Place
from locfaults.symbolic.values import (
    Box,
    Cells,
    EnumRef,
    Instance,
    Listed,
    Ref,
    Segmented,
    Value,
    default,
    merge,
    null,
    options,
    pick,
)

_LINKED_OBJECTS = 48
_SHORT_ARRAY = 8
"""In an array of references with at most this many cells, an unknown index chooses among them all."""
_ALIASES_IN_ARRAYS = 12
"""A reference may share the objects of this many places inside arrays, and any object that lies outside."""
_ALIASES_IN_LONG_ARRAYS = 3
_REFERENCE_COST = 20


class InputBounds(NamedTuple):
    """`None` leaves nothing out."""

    bits: int | None = None
    """How many bits of a number may vary."""
    extra_cells: int | None = None
    """How much longer than it must be an array of numbers, boxes or enums may be, unless it lies in an array."""
    object_cells: int | None = None
    """The length of an array of objects that need not be longer."""
    links: int = MAX_LINKS
    has_sharing: bool = True
    """Without it, only linked objects are shared, and the terms grow in step with the objects."""


class _UnknownCells(Cells):
    """Each read gives a new unknown, unless its index equals that of an earlier read. So the length needs no bound."""

    def __init__(self, terms: Terms, array: InputObject, unknown: Callable[[Term, list[Term]], Value]) -> None:
        """`unknown` makes the cell at an index, given the conditions under which that was read before."""
        super().__init__(terms)
        self._reads_so_far, self._unknown = array.cells, unknown
        self._at_unknown_index: list[tuple[Term, Value]] = []

    def _find(self, index: Term) -> Any:
        terms, is_constant = self.terms, index.lo == index.hi
        earlier = self._at_unknown_index if is_constant else self._reads_so_far
        repeats = [terms.eq(index, each) for each, _ in earlier]
        value = self._unknown(index, repeats)
        for is_repeat, (_, held) in zip(repeats, earlier, strict=True):
            value = merge(terms, is_repeat, held, value)
        self._reads_so_far.append((index, value))
        if not is_constant:
            self._at_unknown_index.append((index, value))
        return value


class _FewCells(Cells):
    """An array of references in which each cell is made once, which is cheaper than one object for each read."""

    def __init__(self, terms: Terms, array: InputObject, cell: Callable[[Term], Value]) -> None:
        super().__init__(terms)
        self._array, self._cell = array, cell

    def _find(self, index: Term) -> Any:
        terms = self.terms
        places = range(max(index.lo, 0), min(index.hi + 1, self._array.instance.length.hi))
        if not places:
            return null(terms)
        if index.lo != index.hi:
            cells = {each: self.read(terms.const(each)) for each in places}
            return pick(terms, index, cells, cells.pop(places[0]))
        self._array.cells.append((index, self._cell(index)))
        return self._array.cells[-1][1]


class UnknownInputs(Inputs):
    are_unknown = True

    def __init__(self, domain: Domain, terms: Terms, bounds: InputBounds) -> None:
        super().__init__(domain, terms)
        self._bounds = bounds
        self.graph = InputGraph(terms)
        self.roots: dict[Field, Value] = {}
        """The parameters and the static fields that have been read."""
        self.unknowns: dict[Path, Term] = {}
        """The numbers, the ordinals and the lengths that have a path."""
        self.lengths: list[tuple[Term, ArrayShape]] = []
        self.box_shapes: dict[Sort, ObjectShape] = {}
        self.pinned_boxes: dict[given.Node, Box] = {}
        self._boxes = 0
        self._left_out: dict[Bound, None] = {}
        self._shortened: set[int] = set()
        """The least lengths of the arrays of numbers that `extra_cells` has cut short."""
        self._shared: list[InputObject] = []
        self._linked = 0
        self._needs: list[Term] = []
        self._shapes = set(domain.schema.shapes)
        self._pinned: dict[given.Node, InputObject] = {}
        self._add_pins()

    def arguments(self) -> list[Value]:
        return [self._root(each) for each in self.domain.schema.parameters]

    def static(self, field: Field) -> Value:
        return self._root(field) if field in self.domain.roots else default(self.terms, field.sort)

    def choose(self, choice: Choice, number: int) -> Term:
        if (pinned := self.domain.pins.choices.get(given.Chosen(choice, number))) is not None:
            return self.terms.const(pinned)
        if sort := next((each for each in (FLOAT, DOUBLE) if each.bounds == choice.bounds), None):
            return self._floating(sort, None, choice.bounds)
        return self.terms.var(*self._narrowed(choice.bounds))

    # What to ask after the run

    def left_out(self) -> list[Bound]:
        """The bounds that have narrowed a number or a length. The others show as cuts of the machine."""
        bounds, extra = list(self._left_out), self._bounds.extra_cells or 0
        if len(self._shortened) == 1:
            bounds.append(Bound(BoundKind.ARRAY_LENGTH, min(self._shortened) + extra))
        elif self._shortened:
            bounds.append(Bound(BoundKind.EXTRA_CELLS, extra))
        return bounds

    def is_valid(self) -> Term:
        """True of every input that the domain has."""
        graph = self.graph
        has_owners = graph.has_owners(but_for=self._unread_shapes())
        return self.terms.all_of([*self._needs, has_owners, graph.has_no_cycle_of_records()])

    def restrictions(self) -> dict[Bound, Term]:
        """What must also be true before a model can become an `Input`, each with the bound that this amounts to."""
        return {
            Bound(BoundKind.ALIASES): self.graph.has_owners(),
            NO_CYCLES: self.graph.has_no_record_on_a_cycle(),
        }

    def _unread_shapes(self) -> set[Shape]:
        """The shapes of the objects that may lie in the parts of the input that the run has not read."""
        objects = self.graph.objects.values()
        if not any(each.is_borrowed for each in objects):
            return set()
        pending = [slot for root, slot in self.domain.roots.items() if root not in self.roots]
        for each in objects:
            pending += [slot for field, slot in self._slots(each.shape).items() if field not in each.fields]
        found: set[Shape] = set()
        for slot in pending:
            for shape in slot.shapes if isinstance(slot, Reference) else ():
                if shape not in found:
                    found.add(shape)
                    pending += self._slots(shape).values()
        return found

    def _slots(self, shape: Shape) -> dict[Field, Slot]:
        if isinstance(shape, ArrayShape):
            return {given.CELLS: shape.element}
        return self.domain.fields(shape) if isinstance(shape, ObjectShape) else {}

    # Pins

    def _add_pins(self) -> None:
        """The pinned objects come first, so that any free reference may share them."""
        true, roots = self.terms.true, self.domain.roots
        pending = [(Place((root,), true), value, roots.get(root)) for root, value in self.domain.pins.roots.items()]
        for place, node, slot in pending:
            if not isinstance(node, given.Instance | given.Array):
                continue
            if isinstance(node, given.Instance) and node.sort.boxed:
                if node not in self.pinned_boxes:
                    self.pinned_boxes[node] = self._box(node.shape, place, node)
                continue
            if node not in self._pinned:
                made = self._pinned[node] = self._object(node.shape, place, true, node)
                if not (isinstance(slot, Reference) and slot.is_private):
                    self._shared.append(made)
                if isinstance(node, given.Instance):
                    pending += [
                        (made.inside(key), each, self.domain.slot(node.shape, key)) for key, each in node.fields.items()
                    ]
                elif not node.holds_numbers:
                    pending += [
                        (self._cell_place(made, at), each, node.shape.element) for at, each in enumerate(node.cells)
                    ]
            self.graph.connect(place, self._pinned[node], true, owns=True)

    def _lift(self, value: given.Value) -> Value:
        terms = self.terms
        if isinstance(value, given.Instance | given.Array):
            return Ref({self.pinned_boxes.get(value) or self._pinned[value].instance: terms.true})
        if isinstance(value, given.Constant):
            return self.constants(value.sort).at(terms.const(value.ordinal))
        return terms.const(value) if isinstance(value, int) else null(terms)

    # Values

    def _root(self, root: Field) -> Value:
        if root not in self.roots:
            pinned, place = self.domain.pins.roots.get(root, OPEN), Place((root,), self.terms.true)
            self.roots[root] = self._value(self.domain.roots[root], place) if pinned is OPEN else self._lift(pinned)
        return self.roots[root]

    def _value(self, slot: Slot, place: Place) -> Value:
        if isinstance(slot, Reference):
            return self._reference(slot, place)
        if isinstance(slot.sort, Floating):
            return self._floating(slot.sort, place.path, self._range(place.path, slot.sort.bounds))
        if slot.sort is BIGINT:
            self._left_out[Bound(BoundKind.BIGINT_BITS, BIGINT.bits)] = None
        return self._unknown(place.path, self._narrowed(self._range(place.path, slot.sort.bounds)))

    def _floating(self, sort: Floating, path: Path | None, ranks: Range) -> Term:
        """Under a bound on bits, it is a small multiple of 0.25, since small ranks would all be tiny numbers."""
        terms, bits = self.terms, self._bounds.bits
        if bits is None or ranks[1] - ranks[0] < 1 << bits:
            return self._unknown(path, ranks)
        low, high = (to_integer(sort, min(each, sort.infinity)) for each in ranks)
        low, high = self._narrowed((low - 1, high))
        self._left_out[Bound(BoundKind.INPUT_BITS, bits)] = None
        quarters = terms.floating_of_integer(sort, terms.var(4 * low, 4 * high + 3))
        return terms.floating_mul(sort, quarters, terms.const(sort.encode(0.25)))

    def _range(self, path: Path | None, whole: Range) -> Range:
        return self.domain.ranges.get(path, whole) if path else whole

    def _narrowed(self, bounds: Range) -> Range:
        """As many values as the bits allow, around the simplest."""
        bits = self._bounds.bits
        if bits is None or bounds[1] - bounds[0] < 1 << bits:
            return bounds
        self._left_out[Bound(BoundKind.INPUT_BITS, bits)] = None
        low = min(max(simplest(bounds) - (1 << bits - 1), bounds[0]), bounds[1] - (1 << bits) + 1)
        return low, low + (1 << bits) - 1

    def _unknown(self, path: Path | None, bounds: Range) -> Term:
        unknown = self.terms.var(*bounds)
        if path:
            self.unknowns[path] = unknown
        return unknown

    # References

    def _reference(self, slot: Reference, place: Place) -> Value:
        terms, shapes = self.terms, [*slot.shapes, *slot.aliases]
        if enum := _only_enum(slot):
            ordinals = -slot.is_nullable, len(enum.constants) - 1
            return self.constants(enum).at(self._unknown(place.path, self._range(place.path, ordinals)))
        terms.budget.spend(_REFERENCE_COST if place.is_in_array else 0)
        aliases, limits = self._aliases(slot, shapes, place)
        free: list[Ref | EnumRef] = [null(terms)] if slot.is_nullable else []
        own: list[InputObject] = []
        for shape in shapes:
            if isinstance(shape, EnumShape):
                if count := len(shape.sort.constants):
                    free.append(self.constants(shape.sort).at(terms.var(0, count - 1)))
            elif isinstance(shape, ObjectShape) and shape.sort.boxed:
                free.append(Ref({self._box(shape, place): terms.true}))
            elif limit := self._limit(shape, place):
                limits[limit] = None
            else:
                own.append(self._object(shape, place, terms.false))
                own[-1].is_borrowed = shape not in slot.shapes
                free.append(Ref({own[-1].instance: terms.true}))
        free += [Ref({Instance(NULL, lambda _: None, terms.false, beyond=each): terms.true}) for each in limits]
        value = self._one_of(free, aliases, place)
        held = options(value)
        for each in own:
            each.is_present = terms.and_(place.exists, held.get(each.instance, terms.false))
        for each in (*own, *aliases):
            owns = self._is_among(each.shape, slot.shapes)
            self.graph.connect(place, each, held.get(each.instance, terms.false), owns=owns)
        self._shared += () if slot.is_private else own
        return value

    def _one_of(self, free: list[Ref | EnumRef], aliases: list[InputObject], place: Place) -> Ref | EnumRef:
        """An object can be shared only if it is present. Otherwise the reference takes its first option."""
        terms = self.terms
        choices = [(terms.true, each) for each in free[1:]]
        choices += [(each.is_present, Ref({each.instance: terms.true})) for each in aliases]
        choice, value = terms.var(0, len(choices)), free[0] if free else null(terms)
        for number, (is_possible, each) in enumerate(choices, 1):
            value = merge(terms, terms.and_(terms.eq(choice, terms.const(number)), is_possible), each, value)
        if not free:
            self._needs.append(terms.not_(terms.and_(place.exists, options(value).get(None, terms.false))))
        return value

    def _aliases(
        self, slot: Reference, shapes: list[Shape], place: Place
    ) -> tuple[list[InputObject], dict[Bound, None]]:
        """The earlier objects that a reference may share, and the bound if there are more."""
        room = _ALIASES_IN_LONG_ARRAYS if place.is_in_long_array else _ALIASES_IN_ARRAYS
        found, last = [], None
        for each in () if slot.is_private else self._shared:
            if not self._is_among(each.shape, shapes):
                continue
            if not (self._bounds.has_sharing or is_linked(each.shape)) and slot.shapes:
                self._left_out[Bound(BoundKind.ALIASES)] = None
            else:
                room -= each.place.is_in_array and each.place is not last
                last = each.place
                if room >= 0 or not each.place.is_in_array:
                    found.append(each)
        self.terms.budget.spend(len(self._shared) // 8)
        return found, {Bound(BoundKind.ALIASES): None} if room < 0 else {}

    def _is_among(self, shape: Shape, shapes: list[Shape]) -> bool:
        """The pins of an edited method have the shapes of the original, which can only be compared by their sorts."""
        if shape in shapes:
            return True
        known = self._shapes
        return self.domain.is_pinned and any(
            each.sort is shape.sort and not (each in known and shape in known) for each in shapes
        )

    def _limit(self, shape: Shape, place: Place) -> Bound | None:
        """The bound that allows no new object of this shape here, if there is one."""
        if not (is_linked(shape) and place.links):
            return None
        if place.links >= self._bounds.links:
            return Bound(BoundKind.LINKS, self._bounds.links)
        return Bound(BoundKind.LINKED_OBJECTS, _LINKED_OBJECTS) if self._linked >= _LINKED_OBJECTS else None

    # Objects and arrays

    def _object(
        self, shape: ObjectShape | ArrayShape, place: Place, is_present: Term, pinned: given.Node | None = None
    ) -> InputObject:
        is_link = is_linked(shape) and not pinned
        self._linked += is_link
        made = InputObject(shape, place, is_present, place.links + is_link, pinned)
        if isinstance(shape, ObjectShape):
            made.instance = Instance(shape.sort, partial(self._field, made, shape), self.terms.false)
        else:
            made.instance = Instance(shape.sort, cache(lambda _: self._cells(made, shape)), self._length(made, shape))
        self.graph.objects[made.instance] = made
        return made

    def _box(self, shape: ObjectShape, place: Place, pinned: given.Instance | None = None) -> Box:
        """The box has a new identity or that of an earlier box. Where a model leaves that open, it is the new one."""
        terms, field = self.terms, shape.sort.layout[0]
        self.box_shapes[shape.sort] = shape
        identity = terms.add(terms.const(-1 - self._boxes), terms.var(0, 0 if pinned else self._boxes))
        self._boxes += 1
        if pinned and field in pinned.fields:
            content = self._lift(pinned.fields[field])
        else:
            inside = place._replace(path=place.path and (*place.path, field))
            content = self._value(self.domain.slot(shape, field), inside)
        assert isinstance(content, Term)
        return Box(terms, shape.sort, content, identity)

    def _field(self, holder: InputObject, shape: ObjectShape, index: int) -> Value:
        field = shape.sort.layout[index]
        if field not in holder.fields:
            if isinstance(holder.pinned, given.Instance) and field in holder.pinned.fields:
                holder.fields[field] = self._lift(holder.pinned.fields[field])
            elif slot := self.domain.fields(shape).get(field):
                holder.fields[field] = self._value(slot, holder.inside(field))
            else:
                return default(self.terms, field.sort)
        return holder.fields[field]

    def _length(self, array: InputObject, shape: ArrayShape) -> Term:
        if isinstance(array.pinned, given.Array) and not array.pinned.is_open:
            return self.terms.const(array.pinned.length)
        path, bounds = array.inside(LENGTH).path, self._bounds
        low, high = self.domain.lengths(array.place.path or ())
        if holds_objects(shape):
            if bounds.object_cells is not None and high > max(low, bounds.object_cells):
                high = max(low, bounds.object_cells)
                self._left_out[Bound(BoundKind.OBJECT_CELLS, high)] = None
        elif bounds.extra_cells is not None and high > low + bounds.extra_cells and not array.place.is_in_array:
            high = low + bounds.extra_cells
            self._shortened.add(low)
        self.lengths.append((self._unknown(path, self._narrowed((low, high))), shape))
        return self.lengths[-1][0]

    def _cells(self, array: InputObject, shape: ArrayShape) -> Cells:
        terms, element, pinned = self.terms, shape.element, _pinned_cells(array)
        length = array.instance.length

        def number(index: Term, _: list[Term]) -> Value:
            return self._value(element, array.inside(index.lo if index.lo == index.hi else None))

        def reference(index: Term, repeats: list[Term]) -> Value:
            if pinned and pinned[index.lo] is not OPEN:
                return self._lift(pinned[index.lo])
            place = self._cell_place(array, index.lo if index.lo == index.hi else None)
            is_new = terms.le(terms.false, index), terms.lt(index, length), *map(terms.not_, repeats)
            return self._value(element, place._replace(exists=terms.all_of([place.exists, *is_new])))

        if isinstance(array.pinned, given.Array) and array.pinned.layout:
            return Segmented(terms, array.pinned.segments, self._lift)
        if isinstance(element, Number):
            if pinned is None:
                return _UnknownCells(terms, array, number)
            return Listed(terms, [self._lift(each) for each in pinned], terms.false)
        if length.hi <= _SHORT_ARRAY or pinned:
            return _FewCells(terms, array, lambda index: reference(index, []))
        return _UnknownCells(terms, array, reference)

    @staticmethod
    def _cell_place(array: InputObject, index: int | None) -> Place:
        is_long = array.place.is_in_long_array or array.instance.length.lo > _SHORT_ARRAY
        return array.inside(index)._replace(is_in_array=True, is_in_long_array=is_long)


def holds_objects(array: ArrayShape) -> bool:
    """Whether its cells may hold more than numbers, boxes and enums, all of which cost about the same."""
    shapes = [*array.element.shapes, *array.element.aliases] if isinstance(array.element, Reference) else []
    return not all(
        isinstance(each, EnumShape) or (isinstance(each, ObjectShape) and each.sort.boxed) for each in shapes
    )


def _only_enum(slot: Reference) -> ClassSort | None:
    """The enum whose constants are all that the slot may hold, but for null."""
    match [*slot.shapes, *slot.aliases]:
        case [EnumShape(sort)] if sort.constants:
            return sort
    return None


def _pinned_cells(array: InputObject) -> list[given.Value] | None:
    return array.pinned.cells if isinstance(array.pinned, given.Array) and not array.pinned.is_open else None
