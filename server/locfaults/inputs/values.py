"""`Input`: the values that one run of a method starts with, as a graph of typed objects.

An input may be partial. What it lacks is *open*: the user's pins leave it to the search, and `completion.complete`
makes it as simple as it can be.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from locfaults.inputs.schema import ArrayShape, Number, ObjectShape
from locfaults.inputs.sparse import Segment, listed, merged
from locfaults.ir.core import Choice
from locfaults.ir.sorts import INT, ArraySort, ClassSort, Field

Range = tuple[int, int]
Path = tuple[Field | int, ...]
"""A parameter or a static field, and then the fields and the indexes that lead on from it."""
LENGTH = Field("length", INT)
"""The last step of the path to an array's length."""
CELLS = Field("cells", INT)
"""The last step of the path to all the cells of an array of numbers, as in `Input.parts` and `Domain.ranges`."""
MOST_LISTED = 2_000
"""A longer array that is given by its segments stays sparse."""


class Open(Enum):
    OPEN = auto()


OPEN = Open.OPEN
"""Stands in an array of references for a cell that is not given."""


class Constant(NamedTuple):
    """A constant of an enum."""

    sort: ClassSort
    ordinal: int


@dataclass(eq=False, slots=True)
class Instance:
    """An object. The fields of a record are the arguments of its canonical constructor."""

    shape: ObjectShape
    fields: dict[Field, Value] = field(default_factory=dict)

    @property
    def sort(self) -> ClassSort:
        return self.shape.sort


@dataclass(eq=False, slots=True)
class Array:
    shape: ArrayShape
    cells: list[Value] = field(default_factory=list)
    is_open: bool = False
    """Whether not even its length is given."""
    layout: tuple[tuple[int, int], ...] = ()
    """Of a sparse array: the length and the step of each segment. `cells` then has only the first cell of each."""

    @property
    def length(self) -> int:
        return sum(length for length, _ in self.layout) or len(self.cells)

    @property
    def segments(self) -> list[Segment]:
        pairs = zip(self.cells, self.layout or [(1, 0)] * len(self.cells), strict=True)
        return merged(Segment(length, first, step) for first, (length, step) in pairs)

    def lay_out(self, segments: Iterable[Segment]) -> None:
        """Give it these cells."""
        segments, self.is_open = merged(segments), False
        is_sparse = sum(each.length for each in segments) > MOST_LISTED
        self.cells[:] = [each.first for each in segments] if is_sparse else listed(segments)
        self.layout = tuple((each.length, each.step) for each in segments) if is_sparse else ()

    @property
    def sort(self) -> ArraySort:
        return self.shape.sort

    @property
    def holds_numbers(self) -> bool:
        return isinstance(self.shape.element, Number)


Node = Instance | Array
"""Two references are aliases if they hold one node."""
NODES = Instance, Array
"""For `isinstance`, which takes several times as long with a union."""
Value = int | Constant | Instance | Array | Open | None


class Chosen(NamedTuple):
    """One value of a `Choose`."""

    choice: Choice
    number: int
    """How many values the run has taken of this choice before, for other arguments."""


class Input:
    """Inputs are equal if they have the same values and the same aliases. To change one, change a `copy`."""

    def __init__(self, roots: dict[Field, Value] | None = None, choices: dict[Chosen, int] | None = None) -> None:
        self.roots = roots or {}
        """The parameters and the static fields."""
        self.choices = choices or {}

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Input) and self.parts == other.parts)

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"Input({list(self.parts.values())})"

    def chosen(self, choice: Choice, number: int) -> int:
        return self.choices.get(Chosen(choice, number), simplest(choice.bounds))

    def copy(self) -> Input:
        copies: dict[Node, Node] = {}
        return Input(dict(zip(self.roots, copy_values(self.roots.values(), copies), strict=True)), dict(self.choices))

    @cached_property
    def nodes(self) -> list[Node]:
        return reachable(self.roots.values())

    @cached_property
    def parts(self) -> Mapping[Path | Chosen, Hashable]:
        """Each value by its path. A reference is given as the first path to its object, and that object's sort."""
        parts: dict[Path | Chosen, Hashable] = {}
        homes: dict[Node, Path] = {}
        pending: list[tuple[Path, Value]] = [((root,), value) for root, value in self.roots.items()]
        for path, value in pending:
            if not isinstance(value, NODES):
                parts[path] = value
                continue
            parts[path] = homes.setdefault(value, path), value.sort
            if homes[value] is not path:
                continue
            if isinstance(value, Instance):
                pending += [((*path, each), value.fields[each]) for each in value.sort.layout if each in value.fields]
            elif value.is_open:
                parts[*path, LENGTH] = OPEN
            elif value.holds_numbers:
                parts[*path, CELLS] = (*value.cells, *value.layout)
            else:
                parts[*path, LENGTH] = value.layout or len(value.cells)
                pending += [((*path, index), cell) for index, cell in enumerate(value.cells)]
        parts.update(self.choices.items())
        return parts

    @cached_property
    def is_sparse(self) -> bool:
        return any(isinstance(each, Array) and each.layout for each in self.nodes)

    @cached_property
    def size(self) -> int:
        """How many parts it has, which is what a budget is charged for. An array of numbers is one part."""
        inside = (len(each.fields) if isinstance(each, Instance) else 1 + len(_references(each)) for each in self.nodes)
        return len(self.roots) + len(self.choices) + sum(inside)

    @cached_property
    def _hash(self) -> int:
        """Of the numbers alone, since most inputs are hashed, and few ever need their `parts`."""
        tables = [self.roots, *(each.fields for each in self.nodes if isinstance(each, Instance))]
        numbers = frozenset([item for table in tables for item in table.items() if not isinstance(item[1], NODES)])
        arrays = [each for each in self.nodes if isinstance(each, Array)]
        cells = frozenset([tuple(each.cells) if each.holds_numbers else len(each.cells) for each in arrays])
        return hash((numbers, cells, len(self.nodes), frozenset(self.choices.items())))

    def numbers(self) -> Iterator[int]:
        yield from self.choices.values()
        for values in (self.roots.values(), *map(contents, self.nodes)):
            yield from (each for each in values if isinstance(each, int))
        yield from (each.length for each in self.nodes if isinstance(each, Array) and each.layout)

    def distance(self, other: Input) -> tuple[int, int]:
        """In how many parts two inputs differ, and by how much."""
        pairs = [(self.parts.get(key), other.parts.get(key)) for key in {**self.parts, **other.parts}]
        gaps = [abs(a - b) if isinstance(a, int) and isinstance(b, int) else 2 for a, b in pairs if a != b]
        return len(gaps), sum(gaps)


def simplest(bounds: Range) -> int:
    """The value that is nearest to zero."""
    return clip(0, bounds)


def clip(value: int, bounds: Range) -> int:
    return min(max(value, bounds[0]), bounds[1])


def code_units(text: str) -> list[int]:
    """The UTF-16 code units of a text, which are its `char`s in Java."""
    data = text.encode("utf-16-le", "surrogatepass")
    return [data[index] | data[index + 1] << 8 for index in range(0, len(data), 2)]


def contents(node: Node) -> Iterable[Value]:
    return node.fields.values() if isinstance(node, Instance) else node.cells


def reachable(values: Iterable[Value]) -> list[Node]:
    """The nodes among these values, and all that they lead to."""
    found = list(dict.fromkeys([each for each in values if isinstance(each, NODES)]))
    seen = set(found)
    for node in found:
        for each in node.fields.values() if isinstance(node, Instance) else _references(node):
            if isinstance(each, NODES) and each not in seen:
                seen.add(each)
                found.append(each)
    return found


def copy_values(values: Iterable[Value], copies: dict[Node, Node]) -> list[Value]:
    """A deep copy, which keeps aliases. `copies` has the nodes that are copied already, and gains the others."""
    unfilled: list[Node] = []

    def copy(value: Value) -> Value:
        if not isinstance(value, NODES):
            return value
        if value not in copies:
            if isinstance(value, Instance):
                copies[value] = Instance(value.shape, value.fields)
            else:
                copies[value] = Array(value.shape, value.cells, value.is_open, value.layout)
            unfilled.append(copies[value])
        return copies[value]

    copied = [copy(each) for each in values]
    for node in unfilled:
        if isinstance(node, Instance):
            node.fields = {key: copy(each) if isinstance(each, NODES) else each for key, each in node.fields.items()}
        else:
            node.cells = node.cells[:] if node.holds_numbers else [copy(each) for each in node.cells]
    return copied


def _references(array: Array) -> list[Value]:
    return [] if array.holds_numbers else array.cells
