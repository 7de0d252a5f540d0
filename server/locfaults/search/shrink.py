"""Makes a failing input as simple as it can be while it fails in the same way. Pinned values stay as they are."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from locfaults.ir.shape import Node, Pointer, Scalar, Shape, Slot, Valuation, simplest
from locfaults.ir.types import CHAR, ArrayType, Type

_ROUNDS = 3


class Shrinker:
    """`best` is always a failing input, so the budget may end `shrink` at any time."""

    def __init__(self, shape: Shape, values: Valuation, still_fails: Callable[[Valuation], bool]) -> None:
        self._shape, self.best, self._still_fails = shape, values, still_fails

    def shrink(self) -> None:
        for _ in range(_ROUNDS):
            before = self.best
            for slot in self._shape.roots:
                self._slot(slot)
            if self.best is before:
                return

    def _try(self, path: str, value: Any) -> bool:
        candidate = {**self.best, path: value}
        if is_better := self._still_fails(candidate):
            self.best = candidate
        return is_better

    def _slot(self, slot: Slot) -> None:
        shape = self._shape
        if isinstance(slot, Scalar):
            bounds = shape.bounds(slot)
            value = self.best.get(slot.path, simplest(bounds))
            _lower(value, bounds, slot.type, lambda each: self._try(slot.path, each))
            return
        node = self._simplest_target(slot)
        if node is None or node.owner is not slot:
            return
        if node.holds_scalars and f"{node.name}[]" in self.best and f"{node.name}[]" not in shape.pins:
            self._cells(node)
        elif isinstance(node.type, ArrayType) and (length := self.best.get(path := f"{node.name}.length")):
            _lower(length, shape.lengths(node), node.type, lambda each: self._try(path, each))
            for index in range(self.best[path]):
                self._slot(shape.cell(node, index))
        for each in node.fields.values():
            self._slot(each)

    def _simplest_target(self, slot: Pointer) -> Node | None:
        node = self._shape.target(slot, self.best)
        for option in slot.options[: slot.options.index(node)]:
            if self._try(slot.path, option and option.name):
                break
        return self._shape.target(slot, self.best)

    def _cells(self, node: Node) -> None:
        assert isinstance(node.type, ArrayType)
        path, shortest = f"{node.name}[]", self._shape.lengths(node)[0]
        for size in _halves(len(self.best[path]) - shortest):
            start = len(self.best[path]) - size
            while start >= 0 and len(self.best[path]) - size >= shortest:
                self._try(path, self.best[path][:start] + self.best[path][start + size :])
                start = min(start - size, len(self.best[path]) - size)
        element, bounds = node.type.element, self._shape.cell_bounds(node)
        plain = _plainest(bounds, element)
        for size in _halves(len(self.best[path])):
            for start in range(0, len(self.best[path]), size):
                cells = self.best[path]
                blank = (plain,) * len(cells[start : start + size])
                if cells[start : start + size] != blank:
                    self._try(path, cells[:start] + blank + cells[start + size :])
        for index, cell in enumerate(self.best[path]):

            def attempt(value: int, index: int = index) -> bool:
                return self._try(path, (*self.best[path][:index], value, *self.best[path][index + 1 :]))

            _lower(cell, bounds, element, attempt)


def _halves(size: int) -> Iterator[int]:
    while size > 0:
        yield size
        size //= 2


def _plainest(bounds: tuple[int, int], type: Type) -> int:
    return ord("a") if type is CHAR and bounds[0] <= ord("a") <= bounds[1] else simplest(bounds)


def _lower(value: int, bounds: tuple[int, int], type: Type, attempt: Callable[[int], bool]) -> None:
    """Move a number toward the plainest one, by bisection once the nearest few have been tried."""
    goal = _plainest(bounds, type)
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
