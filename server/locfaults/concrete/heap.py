"""The objects of a concrete run, and the log of writes from which old states and frame checks come."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from locfaults.inputs.sparse import Segment, SparseCells, merged
from locfaults.ir.sites import Site
from locfaults.ir.sorts import ArraySort, ClassSort, Field, Sort


class Object(list[Any]):
    """An array's cells, or an instance's fields in the order of its layout. It is equal only to itself."""

    __slots__ = ("born", "origin", "sort")
    born: int
    """The length of the log when it was made."""
    origin: tuple[Site, tuple[Any, ...]] | None
    """The check that threw it."""
    sort: ClassSort | ArraySort  # type: ignore[assignment]
    __eq__ = object.__eq__
    __ne__ = object.__ne__
    __hash__ = object.__hash__  # type: ignore[assignment]


class SparseObject(Object):
    """An array that may be too long to list. To iterate it gives only the first cell of each segment.

    A `range` of cells is read and written as segments, so that one entry of the log can undo a long copy.
    """

    __slots__ = ("cells",)

    def __init__(self, sort: ArraySort, segments: Iterable[Segment], born: int = 0) -> None:
        self.sort, self.born, self.origin = sort, born, None
        self.cells = SparseCells(segments)

    @property
    def segments(self) -> list[Segment]:
        return self.cells.segments

    def __len__(self) -> int:
        return self.cells.length

    def __iter__(self) -> Iterator[Any]:
        return (each.first for each in self.segments)

    def __getitem__(self, key: Any) -> Any:
        return merged(self.cells.read(key.start, key.stop)) if type(key) is range else self.cells.at(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        if type(key) is range:
            self.cells.write(key.start, value)
        else:
            self.cells.write(key, [Segment(1, value)])


def segments_of(array: Object, start: int, end: int) -> list[Segment]:
    """The cells from `start` up to `end` as segments, whether the array is sparse or not."""
    if isinstance(array, SparseObject):
        return array.cells.read(start, end)
    return merged(Segment(1, each) for each in array[start:end])


def is_instance(value: Object | None, sort: Sort, exactly: bool) -> bool:
    return value is not None and (value.sort is sort or (not exactly and value.sort.is_subtype(sort)))


def is_fresh(value: Object | None, mark: int) -> bool:
    return value is not None and value.born >= mark


def accepts(array: Object, value: Object | None) -> bool:
    assert isinstance(array.sort, ArraySort)
    return value is None or value.sort.is_subtype(array.sort.element)


def make(sort: ClassSort | ArraySort, contents: Sequence[Any]) -> Object:
    made = Object(contents)
    made.sort, made.born, made.origin = sort, 0, None
    return made


def blank(sort: ClassSort) -> Object:
    return make(sort, [field.sort.default for field in sort.layout])


def reaches_itself(start: Object) -> bool:
    seen: set[Object] = set()
    pending = [start]
    while pending and start not in seen:
        found = {each for each in pending.pop() if isinstance(each, Object)} - seen
        seen |= found
        pending += found
    return start in seen


Write = tuple[Any, Any, Any, Site | None]
"""The object or the table of static fields, the key in it, the value that was overwritten, and the site."""
Region = tuple[Object | None, Container[Field], int, int]


@dataclass(slots=True)
class _Numbered:
    low: int
    high: int

    def __contains__(self, field: object) -> bool:
        return isinstance(field, Field) and self.low <= field.number <= self.high


def members(locations: Object | None) -> list[Region]:
    """The regions of a set of locations."""
    return [(holder, _Numbered(low, high), low, high) for holder, low, high in locations or ()]


def rows(array: Object | None, indexes: tuple[int, int], fields: Container[Field], low: int, high: int) -> list[Region]:
    """The same places in each object of a range of cells."""
    held = segments_of(array, max(indexes[0], 0), min(max(indexes[1] + 1, 0), len(array))) if array else []
    return [(each.first, fields, low, high) for each in held]


class Log(list[Write]):
    def mark(self) -> int:
        # The empty write makes what is born after a mark differ from what was born before it.
        self.append(([None], 0, None, None))
        return len(self)

    def rewind(self, mark: int) -> list[Write]:
        """Undo the writes since the mark, and return what `resume` needs to do them again."""
        undone = []
        for holder, key, old, site in reversed(self[mark:]):
            undone.append((holder, key, holder[key], site))
            holder[key] = old
        return undone

    @staticmethod
    def resume(undone: list[Write]) -> None:
        for holder, key, new, _ in reversed(undone):
            holder[key] = new

    def is_unchanged_since(self, position: int) -> bool:
        seen = set()
        for index in range(position, len(self)):
            holder, key, old, _ = self[index]
            if (id(holder), key) not in seen:
                if holder[key] != old:
                    return False
                seen.add((id(holder), key))
        return True

    def writes_outside(self, mark: int, regions: Sequence[Region], *, by_value: bool) -> Iterator[Site]:
        """The sites of the writes since the mark that no region allows. With `by_value`, only of changed places."""
        first: dict[tuple[int, Any], Any] = {}
        for holder, key, old, site in self[mark:]:
            if site is None or (by_value and first.setdefault((id(holder), key), old) == holder[key]):
                continue
            if not isinstance(holder, Object):
                allowed = any(key in fields for _, fields, _, _ in regions)
            elif holder.born >= mark:
                continue
            elif isinstance(holder.sort, ArraySort):
                allowed = _are_covered(key, [(low, high) for target, _, low, high in regions if target is holder])
            else:
                field = holder.sort.layout[key]
                allowed = any(target is holder and field in fields for target, fields, _, _ in regions)
            if not allowed:
                yield site


def _are_covered(cells: int | range, ranges: list[tuple[int, int]]) -> bool:
    first, end = (cells.start, cells.stop) if isinstance(cells, range) else (cells, cells + 1)
    for low, high in sorted(ranges):
        if low <= first <= high:
            first = high + 1
    return first >= end
