"""`complete` gives a value to all that an input leaves open."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from locfaults.inputs.containers import Container, arrays_of, model_of, tidy
from locfaults.inputs.domain import Domain, most_cells
from locfaults.inputs.literals import Literal, literal_of
from locfaults.inputs.places import is_record_on_cycle, may_hold, pinned_nodes
from locfaults.inputs.schema import ArrayShape, EnumShape, Number, ObjectShape, Reference, Shape, Slot
from locfaults.inputs.sparse import resized
from locfaults.inputs.values import (
    NODES,
    OPEN,
    Array,
    Constant,
    Input,
    Instance,
    Node,
    Path,
    Range,
    code_units,
    copy_values,
    simplest,
)
from locfaults.ir.bounds import MAX_LINKS
from locfaults.ir.sorts import INT, Scalar

_MANY_OBJECTS = 48
"""Once an input has this many, its linked structures end where they can."""
_SEGMENTS = 4
"""How many segments a sparse array gets, where the precondition demands more cells than can be listed."""


def complete(domain: Domain, given: Input) -> Input:
    """What is open comes from the pins, or else is as simple as it can be. The input may be of another edit."""
    if _is_complete(domain, given):
        return given
    draft = given.copy()
    _add_pins(domain.pins, draft)
    try:
        return Filler(domain).fill(draft.copy())
    except NoValue:
        return _NullFiller(domain).fill(draft)


def _is_complete(domain: Domain, given: Input) -> bool:
    if not (domain.roots.keys() <= given.roots.keys() and domain.pins.choices.keys() <= given.choices.keys()):
        return False
    for node in given.nodes:
        if isinstance(node, Instance):
            if not domain.fields(node.shape).keys() <= node.fields.keys():
                return False
        elif node.is_open or (not node.holds_numbers and OPEN in node.cells):
            return False
    return True


def _add_pins(pins: Input, draft: Input) -> None:
    draft.choices = pins.choices | draft.choices
    copies = pinned_nodes(pins, draft)
    tables = [(pins.roots, draft.roots)]
    for pin, node in list(copies.items()):
        if isinstance(pin, Instance) and isinstance(node, Instance):
            tables.append((pin.fields, node.fields))
        elif isinstance(pin, Array) and isinstance(node, Array) and not pin.is_open:
            cells = node.cells + [OPEN] * (len(pin.cells) - len(node.cells))
            merged = zip(copy_values(pin.cells, copies), cells, strict=False)
            node.cells, node.is_open = [pinned if cell is OPEN else cell for pinned, cell in merged], False
            node.layout = pin.layout
    for pinned_table, table in tables:
        missing = [key for key in pinned_table if key not in table]
        table.update(zip(missing, copy_values([pinned_table[key] for key in missing], copies), strict=True))


class NoValue(Exception):
    """A reference can be neither null nor any object, as with an enum that has no constants."""


class Filler:
    """Fills the open places of an input with the simplest values. A subclass may choose others."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        # What can only be an alias comes last, when there are objects to share.
        self._roots = sorted(
            domain.roots.items(), key=lambda root: isinstance(root[1], Reference) and not root[1].shapes
        )
        self._seen: dict[Node, bool] = {}
        """The objects so far, and whether each may be shared."""
        self._above: Counter[Shape] = Counter()
        """The shapes of the objects that are being filled, on the path to the current place."""

    def fill(self, draft: Input) -> Input:
        """Changes the draft, and returns it. Raises `NoValue`."""
        self._seen = {}
        given = dict(draft.roots)
        draft.roots.clear()
        draft.roots.update(dict.fromkeys(self.domain.roots, OPEN) | given)
        for root, slot in self._roots:
            self._place(draft.roots, (root,), slot, 0)
        return draft

    def number(self, bounds: Range, sort: Scalar) -> int:
        return simplest(bounds)

    def options(self, slot: Reference, shapes: list[Shape]) -> list[Shape | None]:
        """The order in which to try null and a new object of each of these shapes."""
        return [None, *shapes] if slot.is_nullable else [*shapes]

    def length(self, array: Array, path: Path) -> int:
        return self.domain.lengths(path)[0]

    def numbers(self, element: Number, path: Path, length: int) -> list[int]:
        """The cells of an array."""
        return [0] * length

    def literal(self, form: Literal) -> Sequence[int]:
        """The fields of an object such as a date, or none if each is a number like any other."""
        return form.simplest

    def text(self) -> str | None:
        """The text of a string, or `None` if its characters are cells like any others."""
        return None

    def give_up(self) -> None:
        """Called where a reference has no value. It is null if this returns."""
        raise NoValue

    def _place(self, holder: Any, path: Path, slot: Slot, links: int) -> None:
        """`holder` has the place under the last step of the path, on which `links` linked objects lie."""
        value = holder[path[-1]]
        if isinstance(slot, Number):
            if value is OPEN:
                holder[path[-1]] = self.number(self.domain.bounds(path, slot), slot.sort)
        elif value is OPEN:
            self._reference(holder, path, slot, links)
        elif isinstance(value, NODES) and value not in self._seen:
            self._node(value, path, slot, links)

    def _reference(self, holder: Any, path: Path, slot: Reference, links: int) -> None:
        key = path[-1]
        possible = [each for each in slot.shapes if not self._is_too_deep(each, slot, links)]
        is_crowded = links > 0 and len(self._seen) >= _MANY_OBJECTS
        preferred = [each for each in possible if not (is_crowded and is_linked(each))]
        if any(self._make(holder, path, slot, links, each) for each in self.options(slot, preferred)):
            return
        for node, is_shareable in reversed(self._seen.items()):
            if is_shareable and may_hold(slot, node):
                holder[key] = node
                if not any(map(is_record_on_cycle, self._seen)):
                    return
        if not any(self._make(holder, path, slot, links, each) for each in possible if each not in preferred):
            holder[key] = None
            self.give_up()

    def _is_too_deep(self, shape: Shape, slot: Reference, links: int) -> bool:
        """Shapes that are not linked can nest too: each cell of an `Object[]` may be another `Object[]`."""
        if is_linked(shape):
            return links >= MAX_LINKS
        return self._above[shape] >= MAX_LINKS and (len(slot.shapes) > 1 or not isinstance(shape, ArrayShape))

    def _make(self, holder: Any, path: Path, slot: Reference, links: int, shape: Shape | None) -> bool:
        """Put a new value in the place, and tell whether the shape has one."""
        if shape is None:
            holder[path[-1]] = None
            return self.domain.may_be_null(path, slot)
        if isinstance(shape, EnumShape):
            low, high = self.domain.ordinals(path, shape.sort)
            if low <= high:
                holder[path[-1]] = Constant(shape.sort, self.number((low, high), INT))
            return low <= high
        node = holder[path[-1]] = open_node(shape)
        before = len(self._seen)
        try:
            self._node(node, path, slot, links)
        except NoValue:
            self._forget(before)
            return False
        return True

    def _node(self, node: Node, path: Path, slot: Reference, links: int) -> None:
        self._seen[node] = not slot.is_private
        self._above[node.shape] += 1
        try:
            self._contents(node, path, links)
        finally:
            self._above[node.shape] -= 1

    def _contents(self, node: Node, path: Path, links: int) -> None:
        if isinstance(node, Instance):
            fields, slots, links = node.fields, self.domain.fields(node.shape), links + node.shape.is_linked
            if not fields and (form := literal_of(node.sort)):
                fields.update(zip(form.fields(node.sort), self.literal(form), strict=False))
            elif not fields and node.sort.is_string and (text := self.text()) is not None:
                characters = node.sort.layout[0]
                fields[characters] = Array(self.domain.contents(node.shape, characters), [*code_units(text)])
            fields.update(dict.fromkeys(slots, OPEN) | fields)
            if (model := model_of(node.sort)) and model.kind is not Container.OPTIONAL:
                self._collection(node, path, links)
                return
            for field in fields:
                self._place(fields, (*path, field), slots.get(field) or node.shape.slot_of(field), links)
        elif node.is_open:
            self._open_array(node, path, links)
        elif not node.holds_numbers:
            for index in range(len(node.cells)):
                self._place(node.cells, (*path, index), node.shape.element, links)

    def _collection(self, node: Instance, path: Path, links: int) -> None:
        """A map gets a value for each key. Keys that are made up here are distinct and in order."""
        is_new = all(each is OPEN or (isinstance(each, Array) and each.is_open) for each in node.fields.values())
        for field, held in node.fields.items():
            lengths = [len(each.cells) for each in arrays_of(node) if not each.is_open]
            if lengths and (not isinstance(held, Array) or held.is_open):
                node.fields[field] = Array(self.domain.contents(node.shape, field), [OPEN] * lengths[0])
            self._place(node.fields, (*path, field), self.domain.slot(node.shape, field), links)
        if is_new:
            tidy(node)

    def _open_array(self, array: Array, path: Path, links: int) -> None:
        array.is_open = False
        length = self.length(array, path)
        if self.domain.lengths(path)[0] > most_cells(array.shape) and not array.shape.is_contents:
            self._fill_array(array, path, _SEGMENTS, links)
            array.lay_out(resized(array.segments, length))
        else:
            self._fill_array(array, path, min(length, most_cells(array.shape)), links)

    def _fill_array(self, array: Array, path: Path, length: int, links: int) -> None:
        element = array.shape.element
        if isinstance(element, Number):
            array.cells = [*self.numbers(element, path, length)]
            return
        if links >= MAX_LINKS and all(map(is_linked, element.shapes)) and not element.is_nullable:
            length = min(length, self.domain.lengths(path)[0])  # A tree ends in a node without children.
        array.cells = []
        for index in range(length):
            array.cells.append(OPEN)
            try:
                self._place(array.cells, (*path, index), element, links)
            except NoValue:
                array.cells.pop()
                return

    def _forget(self, kept: int) -> None:
        while len(self._seen) > kept:
            self._seen.popitem()


class _NullFiller(Filler):
    def give_up(self) -> None:
        """The input was found by a run that never read this reference."""


def open_node(shape: ObjectShape | ArrayShape) -> Node:
    return Instance(shape) if isinstance(shape, ObjectShape) else Array(shape, is_open=True)


def is_linked(shape: Shape) -> bool:
    return isinstance(shape, ObjectShape) and shape.is_linked
