"""`Places`: the parameters, fields and cells of one input, each with its slot and its path."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from locfaults.inputs import containers
from locfaults.inputs.domain import Domain
from locfaults.inputs.schema import Reference, Slot
from locfaults.inputs.values import NODES, Array, Input, Instance, Node, Path, Value, contents, reachable


class Place(NamedTuple):
    holder: Any
    """The roots, fields or cells that have this place under the last step of its path."""
    path: Path
    slot: Slot
    is_pinned: bool
    links: int
    """How many linked objects lie on the path."""

    def get(self) -> Value:
        value: Value = self.holder[self.path[-1]]
        return value

    def put(self, value: Value) -> None:
        self.holder[self.path[-1]] = value


class Places:
    """Iterates depth first. Cells of numbers are left out.

    The caller may `put` a new value in a place that it is given, and the walk then goes on into that value.
    """

    def __init__(self, domain: Domain, given: Input) -> None:
        self._domain, self._given = domain, given
        self._pins = {node: pin for pin, node in pinned_nodes(domain.pins, given).items()}

    def __iter__(self) -> Iterator[Place]:
        roots, pinned, seen = self._given.roots, self._domain.pins.roots, set[Node]()
        pending = [Place(roots, (root,), slot, root in pinned, 0) for root, slot in self._domain.roots.items()][::-1]
        while pending:
            yield (place := pending.pop())
            node = place.get()
            if isinstance(node, NODES) and node not in seen:
                seen.add(node)
                pending += self._inside(node, place)[::-1]

    def arrays(self, *, sparse: bool = False) -> dict[Array, Path]:
        """The arrays whose cells are not pinned, each with the first path to it: the sparse ones, or the others."""
        found: dict[Array, Path] = {}
        for place in self:
            if (
                isinstance(array := place.get(), Array)
                and bool(array.layout) == sparse
                and not self.has_pinned_cells(array)
            ):
                found.setdefault(array, place.path)
        return found

    def has_free_arrays(self) -> bool:
        return any(isinstance(array := each.get(), Array) and not self.has_pinned_cells(array) for each in self)

    def tidy(self) -> None:
        """Mend the sets and maps whose keys have been changed."""
        for node in reachable(self._given.roots.values()):
            if isinstance(node, Instance) and node not in self._pins:
                containers.tidy(node)

    def has_pinned_cells(self, array: Array) -> bool:
        pin = self._pins.get(array)
        return isinstance(pin, Array) and not pin.is_open

    def is_well_formed(self) -> bool:
        """Whether no record lies on a cycle, and each object is pinned or has a slot that lists its shape."""
        held: set[Node] = set()
        owned = set(self._pins)
        for place in self:
            if isinstance(node := place.get(), NODES) and isinstance(place.slot, Reference):
                held.add(node)
                # Sorts are compared, since the input may have the shapes of another edit of the task.
                if any(each.sort is node.sort for each in place.slot.shapes):
                    owned.add(node)
        return held <= owned and not any(map(is_record_on_cycle, held))

    def _inside(self, node: Node, place: Place) -> list[Place]:
        path, links = place.path, place.links
        if isinstance(node, Array):
            indexes, is_pinned = range(0 if node.holds_numbers else len(node.cells)), self.has_pinned_cells(node)
            return [Place(node.cells, (*path, index), node.shape.element, is_pinned, links) for index in indexes]
        pin, shape = self._pins.get(node), node.shape
        pinned = pin.fields if isinstance(pin, Instance) else {}
        return [
            Place(node.fields, (*path, each), self._domain.slot(shape, each), each in pinned, links + shape.is_linked)
            for each in node.fields
        ]


def pinned_nodes(pins: Input, given: Input) -> dict[Node, Node]:
    """For each object of the pins, the one that the input has in its place."""
    found: dict[Node, Node] = {}
    pairs = [(pin, given.roots.get(root)) for root, pin in pins.roots.items()]
    for pin, node in pairs:
        if isinstance(pin, Instance) and isinstance(node, Instance) and pin not in found:
            found[pin] = node
            pairs += [(held, node.fields.get(field)) for field, held in pin.fields.items()]
        elif isinstance(pin, Array) and isinstance(node, Array) and pin not in found:
            found[pin] = node
            pairs += () if pin.holds_numbers else zip(pin.cells, node.cells, strict=False)
    return found


def may_hold(slot: Reference, node: Node) -> bool:
    """Whether the slot can share an object that another one holds."""
    return not slot.is_private and (node.shape in slot.shapes or node.shape in slot.aliases)


def is_record_on_cycle(node: Node) -> bool:
    """No such record can be built, since its constructor needs its components first."""
    return isinstance(node, Instance) and node.sort.is_record and node in reachable(contents(node))
