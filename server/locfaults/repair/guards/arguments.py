"""`Arguments` varies what the tests pass to the code, and keeps to what they have in common, to stay in its domain."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from random import Random
from typing import Any

from locfaults.concrete.heap import Object, make
from locfaults.inputs.containers import Container, Order, model_of
from locfaults.ir.sorts import BOOLEAN, CHAR, ArraySort, ClassSort, Floating, Scalar, Sort

_Path = tuple[Hashable, ...]
"""A parameter, and then a step for each array or object on the way. Cells share one step."""
_MOST_CELLS = 64
"""Of one array, only so many are looked at."""
_DEEPEST = 8
_RATES = (0.15, 0.35, 0.7)
"""Each variation draws one of these as the chance that a part changes."""


class Arguments:
    """It changes numbers, strings, arrays and lists. Any other object may have invariants, and stays as it is."""

    def __init__(self) -> None:
        self._numbers: dict[_Path, list[int]] = defaultdict(list)
        self._lengths: dict[_Path, list[int]] = defaultdict(list)
        self._unsorted: set[_Path] = set()

    def note(self, value: Any, sort: Sort, path: _Path) -> bool:
        """Learn from one argument of a test. Returns whether it has a part that can be varied."""
        if isinstance(sort, Scalar):
            self._numbers[*path, sort].append(value)
            return True
        if not isinstance(value, Object) or len(path) > _DEEPEST:
            return False
        if isinstance(value.sort, ArraySort):
            self._lengths[path].append(len(value))
            keys = list(map(_number, value))
            if None in keys or keys != sorted(keys, key=lambda each: each or 0):
                self._unsorted.add(path)
            for cell in value[:_MOST_CELLS]:
                self.note(cell, value.sort.element, (*path, None))
            return True
        at = content_of(value)
        return at is not None and self.note(value[at], value.sort.layout[at].sort, (*path, value.sort.is_string))

    def varied(self, values: Sequence[Any], sorts: Sequence[Sort], callee: Hashable, seed: int) -> list[Any]:
        """Copies. Equal values and seeds give equal results."""
        draw = Random(seed)
        rate = draw.choice(_RATES) if len(values) != 1 or isinstance(values[0], Object) else 1.0
        return [self._vary(*each, (callee, at), draw, rate) for at, each in enumerate(zip(values, sorts, strict=True))]

    def _vary(self, value: Any, sort: Sort, path: _Path, draw: Random, rate: float) -> Any:
        if isinstance(sort, Scalar):
            seen = self._numbers[*path, sort]
            return _near(value, sort, seen, draw) if seen and draw.random() < rate else value
        if not isinstance(value, Object) or len(path) > _DEEPEST:
            return value
        if isinstance(value.sort, ArraySort):
            element, cells = value.sort.element, self._rearranged(list(value), path, draw, rate)
            cells[:_MOST_CELLS] = [self._vary(each, element, (*path, None), draw, rate) for each in cells[:_MOST_CELLS]]
            if path not in self._unsorted:
                cells.sort(key=lambda each: _number(each) or 0)
            return make(value.sort, cells)
        if (at := content_of(value)) is None:
            return value
        copy = make(value.sort, value)
        copy[at] = self._vary(value[at], value.sort.layout[at].sort, (*path, value.sort.is_string), draw, rate)
        return copy

    def _rearranged(self, cells: list[Any], path: _Path, draw: Random, rate: float) -> list[Any]:
        """Swaps, repeats or drops cells. Where all the tests have one length, it stays."""
        lengths = self._lengths[path] or [len(cells)]
        is_fixed = len(lengths) > 2 and min(lengths) == max(lengths)
        for _ in range(3):
            if cells and draw.random() < rate:
                at, other, kind = draw.randrange(len(cells)), draw.randrange(len(cells)), draw.randrange(3)
                if is_fixed or kind == 0:
                    cells[at], cells[other] = cells[other], cells[at]
                elif kind == 1:
                    cells.insert(at, cells[other])
                elif len(cells) > min(1, *lengths):
                    del cells[at]
        return cells


def content_of(value: Object) -> int | None:
    """The index of the field that holds all of a string, a box or a list. A view of an array has that array."""
    sort, model = value.sort, model_of(value.sort)
    if isinstance(sort, ClassSort) and (sort.is_string or sort.boxed):
        return 0
    if model is None or model.kind is not Container.SEQUENCE or model.order is not Order.ANY:
        return None
    arrays = [at for at, each in enumerate(value) if isinstance(each, Object) and isinstance(each.sort, ArraySort)]
    return arrays[0] if len(arrays) == 1 else None


def _number(value: Any) -> int | None:
    is_box = isinstance(value, Object) and isinstance(value.sort, ClassSort) and value.sort.boxed
    number = value[0] if is_box else value
    return number if isinstance(number, int) else None


def _near(value: int, sort: Scalar, seen: list[int], draw: Random) -> int:
    """A number that the tests pass here, or one near `value`. It is negative or 0 only if one of theirs is."""
    if sort in (BOOLEAN, CHAR) or draw.random() < 0.25:
        return draw.choice(seen)
    if isinstance(sort, Floating):
        number = sort.decode(value)
        moved = sort.encode(draw.choice((number + draw.randint(-4, 4) / 4, round(number * 2 * draw.random(), 2))))
        return moved if moved > 0 or min(seen) < 0 else value
    moved = draw.choice((value + draw.randint(-4, 4), int(value * 1.5 * draw.random())))
    return min(max(moved, sort.bounds[0] if min(seen) < 0 else min(1, *seen)), sort.bounds[1])
