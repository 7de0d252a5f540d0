"""Sparse arrays: up to 2^31 - 1 cells, kept as a few segments in which the cells are equal or rise by one step."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple


class Segment(NamedTuple):
    length: int
    first: Any
    """A number or a reference."""
    step: int = 0
    """What each further cell adds. It is 0 for references."""

    def at(self, offset: int) -> Any:
        return self.first + self.step * offset if self.step else self.first

    @property
    def last(self) -> Any:
        return self.at(self.length - 1)

    def part(self, start: int, end: int) -> Segment:
        return Segment(end - start, self.at(start), self.step)


def merged(segments: Iterable[Segment]) -> list[Segment]:
    """The same cells, without empty segments and without those that only continue the one before."""
    found: list[Segment] = []
    for each in (each if each.length > 1 else each._replace(step=0) for each in segments if each.length):
        if found and each.step in _steps(each, found[-1]) and each.first == found[-1].at(found[-1].length):
            found[-1] = found[-1]._replace(length=found[-1].length + each.length)
        else:
            found.append(each)
    return found


def _steps(segment: Segment, before: Segment) -> tuple[int, ...]:
    """The steps that a segment may have if it is to continue the one before."""
    return (0, before.step) if segment.length == 1 else (before.step,)


def listed(segments: Iterable[Segment]) -> list[Any]:
    """Every cell."""
    cells: list[Any] = []
    for length, first, step in segments:
        cells += range(first, first + step * length, step) if step else [first] * length
    return cells


def with_starts(segments: Iterable[Segment]) -> Iterator[tuple[int, Segment]]:
    start = 0
    for each in segments:
        yield start, each
        start += each.length


class SparseCells:
    """Segments that can be read and written by index."""

    def __init__(self, segments: Iterable[Segment]) -> None:
        self.segments = merged(segments)
        self._starts = [start for start, _ in with_starts(self.segments)]
        self.length = sum(each.length for each in self.segments)

    def around(self, index: int) -> tuple[int, Segment]:
        """The segment that holds a cell, and its start."""
        place = bisect_right(self._starts, index) - 1
        return self._starts[place], self.segments[place]

    def at(self, index: int) -> Any:
        start, segment = self.around(index)
        return segment.at(index - start)

    def read(self, start: int, end: int) -> list[Segment]:
        first, last = bisect_right(self._starts, start) - 1, bisect_right(self._starts, end - 1)
        inside = zip(self._starts[first:last], self.segments[first:last], strict=True) if start < end else ()
        return [each.part(max(start - at, 0), min(end - at, each.length)) for at, each in inside]

    def write(self, start: int, segments: list[Segment]) -> None:
        end = start + sum(each.length for each in segments)
        if start == end:
            return
        # A neighbor on each side is taken along, so that filling cell by cell leaves one segment.
        first, last = max(bisect_right(self._starts, start) - 2, 0), bisect_right(self._starts, end - 1) + 1
        low, high = self._starts[first], self._starts[last] if last < len(self._starts) else self.length
        written = merged([*self.read(low, start), *segments, *self.read(end, high)])
        self.segments[first:last] = written
        self._starts[first:last] = [low + at for at, _ in with_starts(written)]


def resized(segments: list[Segment], length: int) -> list[Segment]:
    """Scale the segments to a new total length. One with a step keeps within its old values: its last cell repeats."""
    old, found = sum(each.length for each in segments), list[Segment]()
    for start, each in with_starts(segments):
        share = (start + each.length) * length // old - start * length // old
        found += each.part(0, min(share, each.length)), Segment(max(share - each.length, 0), each.last)
    return merged(found)


def spread(cells: Mapping[int, Any], length: int) -> list[Segment]:
    """Repeat each given cell up to the index of the next, so that the array is sorted if the given cells are."""
    indexes = sorted(each for each in cells if 0 <= each < length)
    limits = pairwise([0, *indexes[1:], length])
    return [Segment(end - start, cells[index]) for index, (start, end) in zip(indexes, limits, strict=False)]
