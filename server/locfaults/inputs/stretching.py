"""`stretched` makes an input longer or shorter, and keeps what preconditions usually ask of it.

Each cell becomes a block of equal ones, so a sorted array stays sorted and its cells stay in their range. All arrays
change by one factor, so those of equal length stay so.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import Enum, auto

from locfaults.inputs.completion import complete
from locfaults.inputs.domain import Domain
from locfaults.inputs.places import Places
from locfaults.inputs.schema import Number, Reference
from locfaults.inputs.sparse import Segment, resized, spread
from locfaults.inputs.values import LENGTH, MOST_LISTED, Array, Input, Path, clip
from locfaults.ir.sorts import CHAR, INT, LONG


class Indexes(Enum):
    """What becomes of the numbers that could be indexes or lengths."""

    KEPT = auto()
    LAST = auto()
    """Each points to the last cell of its block."""
    FIRST = auto()


def stretchable(domain: Domain, given: Input) -> dict[Array, Path]:
    """The arrays whose length is free. Those of strings and collections are left as they are."""
    places, found = Places(domain, given), dict[Array, Path]()
    for place in places:
        if isinstance(array := place.get(), Array) and array.cells and isinstance(place.slot, Reference):
            low, high = domain.lengths(place.path)
            if low < high and not (place.slot.is_private or array.shape.is_contents or places.has_pinned_cells(array)):
                found.setdefault(array, place.path)
    return found


def stretched(domain: Domain, given: Input, size: int, indexes: Indexes, *, is_strict: bool = False) -> Input:
    """The longest array gets this size, or the nearest that it may have.

    With `is_strict`, an array of distinct numbers in order stays one.
    """
    draft = complete(domain, given).copy()
    arrays = stretchable(domain, draft)
    if not arrays:
        return draft
    longest = max(arrays, key=lambda each: each.length)
    old, new = longest.length, clip(size, domain.lengths(arrays[longest]))
    for place in Places(domain, draft) if indexes is not Indexes.KEPT else ():
        value, slot = place.get(), place.slot
        is_whole = isinstance(slot, Number) and slot.sort in (INT, LONG) and not place.is_pinned
        if is_whole and isinstance(slot, Number) and isinstance(value, int) and 0 <= value <= old:
            is_last = indexes is Indexes.LAST and value < old
            place.put(clip((value + is_last) * new // old - is_last, domain.bounds(place.path, slot)))
    for array, path in arrays.items():
        length = clip(array.length * new // old, domain.lengths(path))
        array.lay_out((is_strict and _in_order(array, length)) or resized(array.segments, length))
    return draft


def _in_order(array: Array, length: int) -> list[Segment] | None:
    element, cells = array.shape.element, [each for each in array.cells if isinstance(each, int)]
    if not (isinstance(element, Number) and element.sort in (INT, LONG)) or len(set(cells)) < len(cells):
        return None
    if cells == sorted(cells):
        return [Segment(length, 0, 1)]
    return [Segment(length, length - 1, -1)] if cells == sorted(cells, reverse=True) else None


def with_values(domain: Domain, given: Input, values: Mapping[Path, int]) -> Input:
    """The input with these numbers, lengths and cells, as far as it has places for them."""
    draft = complete(domain, given).copy()
    places = Places(domain, draft)
    for place in places:
        if isinstance(place.slot, Number) and place.path in values and not place.is_pinned:
            place.put(clip(values[place.path], place.slot.sort.bounds))
    for array, path in (places.arrays() | places.arrays(sparse=True)).items():
        length, element = clip(values.get((*path, LENGTH), array.length), domain.lengths(path)), array.shape.element
        if array.shape.is_contents or (array.sort.element is CHAR and length > MOST_LISTED):
            continue
        if isinstance(element, Number):
            cells = {index: clip(value, element.sort.bounds) for index, value in _cells(path, values)}
            array.lay_out(spread(cells, length) or resized(array.segments or [Segment(1, 0)], length))
        elif array.cells:
            array.lay_out(resized(array.segments, length))
    return draft


def _cells(array: Path, values: Mapping[Path, int]) -> Iterable[tuple[int, int]]:
    return ((path[-1], value) for path, value in values.items() if path[:-1] == array and isinstance(path[-1], int))
