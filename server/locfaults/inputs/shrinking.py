"""`shrink` makes a failing input as simple as it can be while it fails. Pinned values stay as they are."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from locfaults.inputs import environment, floats
from locfaults.inputs.completion import Filler, NoValue, complete, is_linked, open_node
from locfaults.inputs.containers import arrays_of
from locfaults.inputs.domain import Domain
from locfaults.inputs.literals import literal_of
from locfaults.inputs.places import Place, Places, may_hold
from locfaults.inputs.schema import EnumShape, Number, Reference
from locfaults.inputs.sparse import Segment
from locfaults.inputs.stretching import Indexes, stretchable, stretched
from locfaults.inputs.values import (
    CELLS,
    NODES,
    Array,
    Constant,
    Input,
    Instance,
    Node,
    Path,
    Range,
    Value,
    copy_values,
    reachable,
    simplest,
)
from locfaults.ir.bounds import MAX_LINKS
from locfaults.ir.sorts import CHAR, Field, Floating, Scalar

_ROUNDS = 3
_MANY_ROWS = 8
_MAX_DESCENDANTS = 8
"""How many of the objects below a linked one are tried in its place."""


def shrink(domain: Domain, given: Input, still_fails: Callable[[Input], bool]) -> Input:
    """The result is the last input that `still_fails` accepted, so a caller that keeps those may stop at any time."""
    shrinker = _Shrinker(domain, complete(domain, given), still_fails)
    shrinker.clear_rows()
    for _ in range(_ROUNDS):
        before = shrinker.best
        shrinker.scale_down()
        shrinker.one_by_one()
        shrinker.together()
        if shrinker.best is before:
            break
    return shrinker.best


def without_cells(domain: Domain, given: Input) -> Input:
    """The same input, with each array of numbers empty unless it is pinned."""
    draft = complete(domain, given).copy()
    for array in Places(domain, draft).arrays():
        if array.holds_numbers:
            array.cells = []
    return draft


class _Number(NamedTuple):
    """A number of the input, which is `holder[key]`."""

    holder: Any
    key: object
    bounds: Range
    sort: Scalar


class _Shrinker:
    def __init__(self, domain: Domain, given: Input, still_fails: Callable[[Input], bool]) -> None:
        self._domain, self.best, self._still_fails = domain, given, still_fails
        self._draft = given.copy()
        """Equal to `best` between attempts. Each attempt changes it, and undoes that if the failure is gone."""
        self._places = Places(domain, self._draft)
        self._settled: set[Node] = set()
        """The rows of zeros in a large matrix, whose length is hardly ever free."""

    def one_by_one(self) -> None:
        seen: set[Node] = set()
        for place in self._places:
            if place.get() in self._settled:
                continue
            if not place.is_pinned:
                if isinstance(place.slot, Number):
                    self._lower([self._number(place, place.slot)])
                else:
                    self._simplify_reference(place, place.slot, seen)
            if isinstance(node := place.get(), NODES) and node not in seen:
                seen.add(node)
                if isinstance(node, Instance) and (arrays := arrays_of(node)):
                    if not self._places.has_pinned_cells(arrays[0]):
                        self._remove_cells(dict.fromkeys(arrays, place.path))
                    seen.update(arrays)
                elif isinstance(node, Array) and node.layout and not self._places.has_pinned_cells(node):
                    self._simplify_segments(node, place.path)
                elif isinstance(node, Array) and not self._places.has_pinned_cells(node):
                    self._remove_cells({node: place.path})
                    self._lower_cells(node, place.path)
        for number in self._choices():
            if not (number.sort is CHAR and self._try_number([number], simplest(number.bounds))):
                self._lower([number])

    def together(self) -> None:
        """A failure often needs two arrays of one length, or two equal numbers, so that neither can shrink alone."""
        by_length: defaultdict[int, dict[Array, Path]] = defaultdict(dict)
        for array, path in self._places.arrays().items():
            by_length[len(array.cells)][array] = path
        for arrays in by_length.values():
            if len(arrays) > 1:
                self._remove_cells(arrays)
        by_value: defaultdict[tuple[int, Scalar | None], list[_Number]] = defaultdict(list)
        for number in self._numbers():
            kind = number.sort if number.sort is CHAR or isinstance(number.sort, Floating) else None
            by_value[number.holder[number.key], kind].append(number)
        for numbers in by_value.values():
            if len(numbers) > 1:
                self._lower(numbers)

    def _accepts_draft(self) -> bool:
        candidate = self._draft.copy()
        if is_better := self._still_fails(candidate):
            self.best = candidate
        return is_better

    # References

    def _simplify_reference(self, place: Place, slot: Reference, seen: set[Node]) -> None:
        old = place.get()
        for value in _simpler_references(place, slot, is_alias=old in seen and not slot.is_private):
            place.put(value)
            if self._fill() and self._places.is_well_formed() and self._accepts_draft():
                return
            place.put(old)

    def _fill(self) -> bool:
        try:
            Filler(self._domain).fill(self._draft)
        except NoValue:
            return False
        return True

    # Arrays

    def clear_rows(self) -> None:
        """A large matrix has too many cells to go through, so whole rows are set to zero first, many at once."""
        lengths, arrays = self._domain.lengths, self._places.arrays().items()
        inner = [(each, path) for each, path in arrays if each.holds_numbers and isinstance(path[-1], int)]
        rows = [each for each, path in inner if lengths(path[:-1])[0] > _MANY_ROWS and len(each.cells) > _MANY_ROWS]
        for size in _halves(len(rows)):
            for start in reversed(range(0, len(rows), size)):  # The first rows are the ones that are printed.
                before = {each: each.cells for each in rows[start : start + size] if any(each.cells)}
                for row, cells in before.items():
                    row.cells = [0] * len(cells)
                if before and not self._accepts_draft():
                    for row, cells in before.items():
                        row.cells = cells
        self._settled = {each for each in rows if not any(each.cells)}

    def _remove_cells(self, arrays: dict[Array, Path]) -> None:
        """Remove the same cells from arrays of one length, in ever shorter runs."""
        shortest = max(self._domain.lengths(path)[0] for path in arrays.values())
        length = len(next(iter(arrays)).cells)
        for size in _halves(length - shortest):
            start = length - size
            while start >= 0 and length - size >= shortest:
                if self._try_cells(list(arrays), slice(start, start + size), []):
                    length -= size
                start = min(start - size, length - size)

    def _lower_cells(self, array: Array, path: Path) -> None:
        element = array.shape.element
        if not isinstance(element, Number):
            return
        plain = _plainest(self._domain.bounds((*path, CELLS), element), element.sort)
        for size in _halves(len(array.cells)):
            for start in range(0, len(array.cells), size):
                cells = array.cells[start : start + size]
                if cells.count(plain) < len(cells):
                    self._try_cells([array], slice(start, start + size), [plain] * len(cells))
        for number in self._cells(array, path):
            self._lower([number])

    def _try_cells(self, arrays: list[Array], run: slice, cells: Sequence[Value]) -> bool:
        before = [each.cells[:] for each in arrays]
        for array in arrays:
            array.cells[run] = cells
        if (all(each.holds_numbers for each in arrays) or self._places.is_well_formed()) and self._accepts_draft():
            return True
        for array, old in zip(arrays, before, strict=True):
            array.cells[:] = old
        return False

    # Sparse arrays

    def scale_down(self) -> None:
        """Sparse arrays, and the indexes into them, often fail only as long as they fit each other."""
        start = self.best
        longest = max((each.length for each in stretchable(self._domain, start)), default=0) if start.is_sparse else 0
        for indexes in Indexes if longest else ():
            _bisect(longest, 1, (1, longest), partial(self._try_size, start, indexes))
            if self.best is not start:
                self._draft = self.best.copy()
                self._places = Places(self._domain, self._draft)
                return

    def _try_size(self, start: Input, indexes: Indexes, size: int) -> bool:
        smaller = stretched(self._domain, start, size, indexes)
        if is_better := smaller != start and self._still_fails(smaller):
            self.best = smaller
        return is_better

    def _simplify_segments(self, array: Array, path: Path) -> None:
        element, shortest = array.shape.element, self._domain.lengths(path)[0]
        plain = [_plainest(element.sort.bounds, element.sort)] if isinstance(element, Number) else []
        for cell in dict.fromkeys([*plain, *array.cells]):
            if array.segments == (same := [Segment(array.length, cell)]) or self._try_segments(array, same):
                break
        for place in reversed(range(len(array.layout))):
            if array.layout and place < len(array.segments):
                length = array.segments[place].length
                least = max(0, shortest - array.length + length)
                _bisect(length, least, (least, length), partial(self._try_length, array, array.segments, place))
        for place, (_, step) in enumerate(array.layout):
            if isinstance(element, Number) and not step:
                self._lower([_Number(array.cells, place, element.sort.bounds, element.sort)])

    def _try_length(self, array: Array, segments: list[Segment], place: int, length: int) -> bool:
        return self._try_segments(array, [*segments[:place], segments[place].part(0, length), *segments[place + 1 :]])

    def _try_segments(self, array: Array, segments: list[Segment]) -> bool:
        cells, layout = array.cells[:], array.layout
        array.lay_out(segments)
        if (array.holds_numbers or self._places.is_well_formed()) and self._accepts_draft():
            return True
        array.cells[:], array.layout = cells, layout
        return False

    # Numbers

    def _numbers(self) -> list[_Number]:
        found = [
            self._number(each, each.slot)
            for each in self._places
            if isinstance(each.slot, Number) and not each.is_pinned
        ]
        found += [each for array, path in self._places.arrays().items() for each in self._cells(array, path)]
        return found + self._choices()

    def _number(self, place: Place, slot: Number) -> _Number:
        bounds, field = self._domain.bounds(place.path, slot), place.path[-1]
        if isinstance(field, Field) and field.owner and (form := literal_of(field.owner)) and form.simplest:
            # The year of a date moves toward a usual one, and not toward 0.
            usual, value = form.simplest[form.members.index(field.name)], place.holder[field]
            bounds = min(usual, value), value
        return _Number(place.holder, field, bounds, slot.sort)

    def _cells(self, array: Array, path: Path) -> list[_Number]:
        """Only the cells that can still get plainer, which in a long array are few."""
        element = array.shape.element
        if not isinstance(element, Number):
            return []
        plain = _plainest(self._domain.bounds((*path, CELLS), element), element.sort)
        indexes = [index for index, cell in enumerate(array.cells) if cell != plain]
        return [
            _Number(array.cells, each, self._domain.bounds((*path, each), element), element.sort) for each in indexes
        ]

    def _choices(self) -> list[_Number]:
        """A character that ends a text is as simple as it can be."""
        choices = self._draft.choices
        ends = {
            each for each, value in choices.items() if each.choice.sort is CHAR and value < environment.FIRST_CHARACTER
        }
        free = [each for each in choices if each not in self._domain.pins.choices and each not in ends]
        return [_Number(self._draft.choices, each, each.choice.bounds, each.choice.sort) for each in free]

    def _lower(self, numbers: list[_Number]) -> None:
        """Lower numbers that are equal, and keep them so."""
        first = numbers[0]
        bounds = max(each.bounds[0] for each in numbers), min(each.bounds[1] for each in numbers)
        value, attempt = first.holder[first.key], partial(self._try_number, numbers)
        if isinstance(first.sort, Floating):
            for each in floats.simpler(value, first.sort):
                if bounds[0] <= each <= bounds[1] and attempt(each):
                    return
        elif bounds[0] <= bounds[1]:
            _bisect(value, _plainest(bounds, first.sort), bounds, attempt)

    def _try_number(self, numbers: list[_Number], value: int) -> bool:
        old = numbers[0].holder[numbers[0].key]
        for number in numbers:
            number.holder[number.key] = value
        if self._accepts_draft():
            return True
        for number in numbers:
            number.holder[number.key] = old
        return False


def _simpler_references(place: Place, slot: Reference, *, is_alias: bool) -> Iterator[Value]:
    """The simplest first: null, an earlier shape or constant, an object of its own, and the rest of a list."""
    old = place.get()
    if not isinstance(old, Constant | Instance | Array):
        return
    if slot.is_nullable:
        yield None
    for shape in slot.shapes:
        is_same = shape.sort is old.sort
        if isinstance(shape, EnumShape):
            count = old.ordinal if is_same and isinstance(old, Constant) else min(1, len(shape.sort.constants))
            yield from (Constant(shape.sort, ordinal) for ordinal in range(count))
        elif (is_alias or not is_same or _has_simpler_literal(old)) and not (
            is_linked(shape) and place.links >= MAX_LINKS
        ):
            yield open_node(shape)
            if is_same and is_alias and not (is_linked(shape) and place.links):
                yield copy_values([old], {})[0]
        if is_same:
            break
    if isinstance(old, Instance) and old.shape.is_linked and not is_alias:
        yield from [each for each in reachable([old])[1:] if may_hold(slot, each)][:_MAX_DESCENDANTS]


def _has_simpler_literal(old: Value) -> bool:
    if not (isinstance(old, Instance) and (form := literal_of(old.sort))):
        return False
    return bool(form.simplest) and tuple(old.fields.values()) != form.simplest


def _halves(size: int) -> Iterator[int]:
    while size > 0:
        yield size
        size //= 2


def _plainest(bounds: Range, sort: Scalar) -> int:
    return ord("a") if sort is CHAR and bounds[0] <= ord("a") <= bounds[1] else simplest(bounds)


def _bisect(value: int, goal: int, bounds: Range, attempt: Callable[[int], bool]) -> None:
    """Move a number toward the goal, by bisection once the nearest few have been tried."""
    for near in (goal, goal + 1, goal - 1, goal + 2):
        if near == value or (bounds[0] <= near <= bounds[1] and attempt(near)):
            return
    if not attempt(nearer := value - (1 if value > goal else -1)) and not attempt(nearer := (value + goal) // 2):
        return
    passing, failing = goal, nearer
    while abs(failing - passing) > 1:
        middle = (failing + passing) // 2
        if attempt(middle):
            failing = middle
        else:
            passing = middle
