"""`Shape`: the inputs of a task, as named slots that both machines fill from one `Valuation`.

A slot's name is its path from a parameter, such as `account.owner.age`. A reference points to an object of its own,
to null, or to an object that an earlier reference owns. So every way in which inputs can alias has one valuation.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from locfaults.ir.core import MAX_CELLS
from locfaults.ir.task import MAX_OBJECT_DEPTH, Task
from locfaults.ir.types import INT, ArrayType, ClassType, Field, OpaqueType, Type

Valuation = Mapping[str, Any]
"""By path: a scalar; the name of the node that a pointer holds, or `None`; the cells of an array of scalars under
`name[]`; the length of another array under `name.length`; and the value of each `Choose`. What is missing is as
simple as it can be."""
Range = tuple[int, int]
_MAX_NODES = 48
_ALIASED_CELLS = 3
"""A cell of an array of references may hold the same object as one of this many first cells."""
_MAX_OBJECT_CELLS = 2_000


class ImpossiblePin(Exception):
    """A pinned reference names an object that it cannot hold."""


@dataclass(eq=False)
class Scalar:
    path: str
    type: Type
    bounds: Range


@dataclass(eq=False)
class Pointer:
    path: str
    type: Type
    parent: Node | None
    options: list[Node | None] = field(default_factory=list)
    """The simplest first."""
    is_complete: bool = True
    """Whether the options are all that Java allows."""


Slot = Scalar | Pointer


@dataclass(eq=False)
class Node:
    """An object or an array that may be part of the input."""

    name: str
    type: ClassType | ArrayType
    owner: Pointer
    depth: int
    fields: dict[int, Slot] = field(default_factory=dict)
    """By their place in the layout. A field that nothing reads is no input."""
    cells: list[Pointer] = field(default_factory=list)
    """Of an array of references, as far as they have been asked for."""
    cells_nullable: bool = False

    @property
    def holds_scalars(self) -> bool:
        return isinstance(self.type, ArrayType) and self.type.element.bounds is not None

    @property
    def most_cells(self) -> int:
        """No test builds a longer array."""
        return MAX_CELLS if self.holds_scalars else _MAX_OBJECT_CELLS


def node_name(path: str, declared: Type, actual: Type) -> str:
    return path if actual is declared else f"{path}:{actual.name}"


def simplest(bounds: Range) -> int:
    """The value that is nearest to zero."""
    return min(max(0, bounds[0]), bounds[1])


class Shape:
    def __init__(self, task: Task, pins: Valuation, ranges: Mapping[str, Range] | None = None) -> None:
        self.task = task
        self.pins = pins
        self.ranges = dict(ranges or {})
        """What the precondition implies of scalars, of lengths, and of cells such as `a[3]`."""
        self.nodes: list[Node] = []
        """Those that do not lie inside an array."""
        self._unexpanded: deque[Node] = deque()
        self._shared: list[Node] = []
        self._is_sealed = False
        self.parameters = [self._slot(each.name, each, None) for each in task.parameters]
        self.statics = {each: self._slot(static_path(each), each, None) for each in task.statics}
        self._expand()
        # What is made later, inside arrays, is not offered to other pointers: that would depend on the order of asking.
        self._is_sealed = True

    @property
    def roots(self) -> list[Slot]:
        return [slot for slot in (*self.parameters, *self.statics.values()) if slot]

    def bounds(self, slot: Scalar) -> Range:
        if slot.path in self.pins:
            return self.pins[slot.path], self.pins[slot.path]
        return self.ranges.get(slot.path, slot.bounds)

    def lengths(self, node: Node) -> Range:
        pinned = self.pins.get(f"{node.name}[]")
        length = self.pins.get(f"{node.name}.length") if pinned is None else len(pinned)
        return self.ranges.get(f"{node.name}.length", (0, INT.bounds[1])) if length is None else (length, length)

    @staticmethod
    def cell_bounds(node: Node) -> Range:
        assert isinstance(node.type, ArrayType) and node.type.element.bounds
        return _bounds(node.type.element, node.cells_nullable)

    def cell(self, node: Node, index: int) -> Pointer:
        assert isinstance(node.type, ArrayType)
        while len(node.cells) <= index:
            path = f"{node.name}[{len(node.cells)}]"
            near = [
                each for cell in node.cells[:_ALIASED_CELLS] for each in cell.options if each and each.owner is cell
            ]
            node.cells.append(self._pointer(path, node.type.element, node.cells_nullable, node, [*self._shared, *near]))
            self._expand()
        return node.cells[index]

    def target(self, pointer: Pointer, values: Valuation) -> Node | None:
        """An object can be shared only if its owner holds it; otherwise the pointer takes its first option."""
        if pointer.path in values:
            name = values[pointer.path]
            for option in pointer.options:
                is_named = (option.name if option else None) == name
                if is_named and (option is None or option.owner is pointer or self._is_present(option, values)):
                    return option
        return pointer.options[0]

    def _is_present(self, node: Node, values: Valuation) -> bool:
        parent = node.owner.parent
        return self.target(node.owner, values) is node and (parent is None or self._is_present(parent, values))

    def _slot(self, path: str, declared: Field, parent: Node | None) -> Slot | None:
        type = declared.type
        if isinstance(type, OpaqueType):
            return None
        if type.bounds:
            return Scalar(path, type, _bounds(type, declared.nullable))
        # No other reference can hold the characters of a string.
        is_private = parent is not None and isinstance(parent.type, ClassType) and parent.type.is_string
        return self._pointer(path, type, declared.nullable, parent, None if is_private else self._shared)

    def _pointer(
        self, path: str, type: Type, nullable: bool, parent: Node | None, shared: list[Node] | None
    ) -> Pointer:
        """`shared` holds the objects that it may alias. With `None` it aliases none, and none may alias its own."""
        pointer, depth = Pointer(path, type, parent), parent.depth + 1 if parent else 0
        above = _lineage(parent)
        aliases = [each for each in dict.fromkeys([*shared, *above] if shared else ()) if each.type.is_subtype(type)]
        kinds = (type,) if path == "this" else self.task.instances.get(type) or (type,)
        own = [
            Node(node_name(path, type, each), each, pointer, depth, cells_nullable=nullable)
            for each in kinds
            if isinstance(each, ClassType | ArrayType)
        ]
        is_deep = depth >= MAX_OBJECT_DEPTH or len(self.nodes) >= _MAX_NODES
        ancestors = [each for each in aliases if each in above]
        if path in self.pins:
            own = [each for each in own if each.name == self.pins[path]]
            aliases = [each for each in aliases if each.name == self.pins[path]]
            nullable = self.pins[path] is None
        elif is_deep and isinstance(type, ClassType) and not (type.is_string or type.boxed) and (nullable or ancestors):
            # A linked structure ends here, in null or in an object above.
            own, aliases, pointer.is_complete = [], ancestors, False
        pointer.options = [*([None] if nullable else []), *own, *aliases]
        if not pointer.options:
            raise ImpossiblePin(f"`{path}` can be the same only as an object of its type that comes before it")
        self._unexpanded += own
        if not self._is_sealed:
            self.nodes += own
            self._shared += own if shared is not None else ()
        return pointer

    def _expand(self) -> None:
        while self._unexpanded:
            node = self._unexpanded.popleft()
            if not isinstance(node.type, ClassType):
                continue
            for index, each in enumerate(node.type.layout):
                path = _unique(f"{node.name}.{each.name}", node)
                is_input = each in self.task.uses.fields or path in self.pins or node.type.is_string or node.type.boxed
                if is_input and (slot := self._slot(path, each, node)):
                    node.fields[index] = slot


def static_path(static: Field) -> str:
    return f"{static.owner.name}.{static.name}" if static.owner else static.name


def _bounds(type: Type, nullable: bool) -> Range:
    assert type.bounds
    # An enum without constants has no value but null.
    return (0, type.bounds[1]) if isinstance(type, ClassType) and type.constants and not nullable else type.bounds


def _unique(path: str, node: Node) -> str:
    """A field may hide an inherited one of the same name."""
    while any(each.path == path for each in node.fields.values()):
        path += "'"
    return path


def _lineage(node: Node | None) -> list[Node]:
    return [node, *_lineage(node.owner.parent)] if node else []
