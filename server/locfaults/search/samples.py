"""Inputs for quick tests: small values, boundary values, and the constants of the program. The seed is fixed."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from locfaults.ir import core
from locfaults.ir.graph import Branch, Function, Return
from locfaults.ir.shape import Node, Pointer, Range, Scalar, Shape, Slot, Valuation, simplest
from locfaults.ir.task import Task
from locfaults.ir.types import CHAR, ArrayType, Type

Pick = Callable[[Range, Type], int]
_LONG_ARRAY = 130
_LETTERS = [ord(each) for each in "abaAzZ09 "]


class _Style(NamedTuple):
    """How one input is drawn."""

    pick: Pick
    """Draws each number."""
    reach: int
    """How much longer than it must be an array may get."""
    sharing: float
    """The chance that a reference is not to an object of its own. At 0, it takes its first option."""
    has_long_arrays: bool = False


class Sampler:
    def __init__(self, shape: Shape, seed: int = 0) -> None:
        self._shape = shape
        self._random = random.Random(seed)
        self._last_length: int | None = None
        self._cell_ranges: dict[str, list[tuple[int, Range]]] = {}
        for path, bounds in shape.ranges.items():
            if path.endswith("]"):
                name, _, index = path[:-1].rpartition("[")
                self._cell_ranges.setdefault(name, []).append((int(index), bounds))

    @cached_property
    def _constants(self) -> list[int]:
        return _constants_of(self._shape.task) or [0]

    def all_inputs(self, most: int) -> list[Valuation] | None:
        """Every input, if there are few enough and they are all plain numbers."""
        shape, ranges = self._shape, {}
        pending: list[Slot] = list(shape.roots)
        while pending:
            slot = pending.pop(0)
            if isinstance(slot, Scalar):
                ranges[slot.path] = shape.bounds(slot)
            elif len(slot.options) > 1 or not slot.is_complete:
                return None
            elif (node := slot.options[0]) and node.owner is slot:
                if isinstance(node.type, ArrayType) and f"{node.name}[]" not in shape.pins:
                    return None
                pending += node.fields.values()
        if math.prod(high - low + 1 for low, high in ranges.values()) > most:
            return None
        spans = [sorted(range(low, high + 1), key=abs) for low, high in ranges.values()]
        return [{**shape.pins, **dict(zip(ranges, each, strict=True))} for each in itertools.product(*spans)]

    def samples(self) -> Iterator[Valuation]:
        """Endless, and simple ones first."""
        yield self._fill(_Style(lambda bounds, type: simplest(bounds), reach=0, sharing=0.0))
        for round in itertools.count():
            reach = min(2 + round // 6, 9)
            style = self._random.random()
            if round < 8 or style < 0.4:
                pick = self._small(-reach if round % 2 else 0, reach + 1)
            elif style < 0.55:
                pick = self._small(1, 4 * reach)
            else:
                pick = self._mixed
            is_long = round % 16 == 15
            yield self._fill(_Style(pick, 1 if is_long else reach, sharing=0.15, has_long_arrays=is_long))

    @property
    def varies_only_in_length(self) -> bool:
        """Whether the precondition pins every number and every cell that it asks for, so that tests add little."""
        return all(map(self._is_settled, self._slots({})))

    def _is_settled(self, slot: Slot | Node) -> bool:
        if isinstance(slot, Scalar):
            return not self._is_free(slot)
        if isinstance(slot, Pointer):
            return len(slot.options) <= 1 and not _holds_objects(slot)
        pinned = sum(low == high for _, (low, high) in self._cell_ranges.get(slot.name, ()))
        return not self._is_free(slot) or 0 < self._shape.lengths(slot)[0] <= pinned

    def adjacent(self, values: Valuation) -> Iterator[Valuation]:
        """The inputs that differ from this one by 1 in one number."""
        for slot in self._slots(values):
            if isinstance(slot, Scalar):
                low, high = bounds = self._shape.bounds(slot)
                value = values.get(slot.path, simplest(bounds))
                yield from ({**values, slot.path: each} for each in (value - 1, value + 1) if low <= each <= high)

    def around(self, values: Valuation) -> Iterator[Valuation]:
        """Endless: inputs that keep most numbers of this one, and take the others from it or from the program."""
        draw, slots = self._random, [each for each in self._slots(values) if isinstance(each, Scalar)]
        numbers = [*self._constants, *(values.get(each.path, 0) for each in slots)]
        while True:
            changed = dict(values)
            for slot in slots:
                low, high = bounds = self._shape.bounds(slot)
                old = values.get(slot.path, 0)
                if draw.random() < 0.35:
                    near = (
                        draw.randint(0, 3)
                        if abs(old) < 4
                        else draw.choice(numbers) + int(old * draw.uniform(-0.25, 0.25))
                    )
                    changed[slot.path] = draw.randint(low, high) if high - low < 4 else _clip(near, bounds)
            yield changed

    def neighbor(self, values: Valuation) -> Valuation:
        """The same input but for one or two of its parts."""
        changed, draw = dict(values), self._random
        slots = [each for each in self._slots(values) if self._is_free(each)]
        for slot in draw.sample(slots, min(len(slots), draw.choice((1, 1, 2)))):
            if isinstance(slot, Scalar):
                bounds = self._shape.bounds(slot)
                nearby = changed.get(slot.path, 0) + draw.choice((-2, -1, 1, 2))
                changed[slot.path] = _clip(nearby, bounds) if draw.random() < 0.6 else self._mixed(bounds, slot.type)
            elif isinstance(slot, Pointer):
                self._fill_pointer(slot, changed, _Style(self._small(-3, 4), reach=4, sharing=0.5))
            elif cells := list(changed.get(f"{slot.name}[]", ())):
                cells[draw.randrange(min(len(cells), 6))] += draw.choice((-1, 1, 2))
                cells[:8] = [_clip(each, self._shape.cell_bounds(slot)) for each in cells[:8]]
                changed[f"{slot.name}[]"] = self._fit_cells(slot, cells)
        return changed

    def _slots(self, values: Valuation) -> list[Slot | Node]:
        """The parts of an input. An array of numbers is one part, which its node stands for."""
        found: list[Slot | Node] = list(self._shape.roots)
        for slot in found:
            if isinstance(slot, Pointer) and (node := self._shape.target(slot, values)) and node.owner is slot:
                found += [node] if node.holds_scalars else node.fields.values()
        return found

    def _is_free(self, slot: Slot | Node) -> bool:
        if isinstance(slot, Scalar):
            return len(set(self._shape.bounds(slot))) > 1
        return (f"{slot.name}[]" if isinstance(slot, Node) else slot.path) not in self._shape.pins

    def _small(self, least: int, most: int) -> Pick:
        """Draws numbers within these offsets of the simplest one, and mostly letters for a `char`."""
        draw = self._random.random

        def pick(bounds: Range, type: Type) -> int:
            if type is CHAR and draw() < 0.8 and bounds[1] - bounds[0] > 128:
                return _clip(_LETTERS[int(draw() * min(most, len(_LETTERS)))], bounds)
            low, high = bounds
            if high - low > 12:
                low, high = _clip(simplest(bounds) + least, bounds), _clip(simplest(bounds) + most, bounds)
                low = low if low < high else max(bounds[0], high - most)
            return low + int(draw() * (high - low + 1))

        return pick

    def _mixed(self, bounds: Range, type: Type) -> int:
        """A number beside a constant of the program, at an end of its range, small, or of any size."""
        draw, (low, high) = self._random, bounds
        style = draw.random()
        if high - low <= 12:
            return draw.randint(low, high)
        if style < 0.4:
            return _clip(draw.choice(self._constants) + draw.choice((-1, 0, 0, 1)), bounds)
        if style < 0.55:
            return draw.choice((low, low + 1, high - 1, high))
        if style < 0.7:
            return _clip(draw.randint(-2, 6) + simplest(bounds), bounds)
        size = 1 << draw.randint(4, 11 if style < 0.9 else max(11, (high - low).bit_length()))
        return draw.randint(_clip(simplest(bounds) - size // 4, bounds), _clip(simplest(bounds) + size, bounds))

    def _fill(self, style: _Style) -> Valuation:
        values: dict[str, Any] = {}
        self._last_length = None
        for slot in self._shape.roots:
            self._fill_slot(slot, values, style)
        return values | dict(self._shape.pins)

    def _fill_slot(self, slot: Slot, values: dict[str, Any], style: _Style) -> None:
        if isinstance(slot, Scalar):
            values[slot.path] = style.pick(self._shape.bounds(slot), slot.type)
        else:
            self._fill_pointer(slot, values, style)

    def _fill_pointer(self, slot: Pointer, values: dict[str, Any], style: _Style) -> None:
        node = self._target(slot, style.sharing)
        values[slot.path] = node.name if node else None
        if node is None or node.owner is not slot:
            return
        for each in node.fields.values():
            self._fill_slot(each, values, style)
        if not isinstance(node.type, ArrayType) or f"{node.name}[]" in self._shape.pins:
            return
        length = min(self._length(node, style), node.most_cells)
        if node.holds_scalars:
            self._last_length = length
            values[f"{node.name}[]"] = self._cells(node, length, style.pick)
            return
        values[f"{node.name}.length"] = length
        for index in range(length):
            self._fill_pointer(self._shape.cell(node, index), values, style._replace(has_long_arrays=False))

    def _target(self, slot: Pointer, sharing: float) -> Node | None:
        """Mostly an object of the pointer's own, and sometimes any of its options: null, or an alias."""
        draw = self._random
        own = [each for each in slot.options if each and each.owner is slot]
        may_be_any = not own or draw.random() < (0.3 if sharing and None in slot.options else sharing)
        return draw.choice(slot.options if may_be_any else own) if sharing else slot.options[0]

    def _length(self, node: Node, style: _Style) -> int:
        low, high = bounds = self._shape.lengths(node)
        if style.has_long_arrays and node.holds_scalars and node.depth <= 1:
            return _clip(min(abs(self._mixed((0, _LONG_ARRAY), node.type)), _LONG_ARRAY), bounds)
        if self._last_length is not None and self._random.random() < 0.6:
            return _clip(self._last_length, bounds)  # Many contracts want arrays of one length.
        return self._random.randint(low, min(high, low + min(style.reach, 6 if node.holds_scalars else 3)))

    def _cells(self, node: Node, length: int, pick: Pick) -> tuple[int, ...]:
        assert isinstance(node.type, ArrayType)
        bounds, element = self._shape.cell_bounds(node), node.type.element
        cells = [pick(bounds, element) for _ in range(min(length, 11))]
        cells = (cells * (length // 11 + 1))[:length]
        style = self._random.random()
        if style < 0.35:
            cells.sort()
        elif style < 0.42:
            cells[length // 2 :] = cells[: (length + 1) // 2][::-1]  # A palindrome.
        return self._fit_cells(node, cells)

    def _fit_cells(self, node: Node, cells: list[int]) -> tuple[int, ...]:
        """Move each cell that the precondition names into its range."""
        for index, bounds in self._cell_ranges.get(node.name, ()):
            if 0 <= index < len(cells):
                cells[index] = _clip(cells[index], bounds)
        return tuple(cells)


def _constants_of(task: Task) -> list[int]:
    """The numbers that the code and the contract mention."""
    found: set[int] = set()
    for function in task.functions.values():
        if "constants" not in function.compiled:
            function.compiled["constants"] = set(_numbers_in(function))
        found |= function.compiled["constants"]
    return sorted(found)


def _numbers_in(function: Function) -> Iterator[int]:
    pending = [each.exit.condition for each in function.blocks if isinstance(each.exit, Branch)]
    pending += [each.exit.value for each in function.blocks if isinstance(each.exit, Return)]
    for instruction in (each for block in function.blocks for each in block.instructions):
        if isinstance(instruction, core.Assign):
            pending.append(instruction.value)
        elif isinstance(instruction, core.Check) and instruction.site.kind != "overflow":
            pending.append(instruction.condition)
        elif isinstance(instruction, core.Call):
            pending += instruction.arguments
    while pending:
        expr = pending.pop()
        if isinstance(expr, core.Const) and expr.value is not None:
            yield expr.value
        pending += core.parts(expr)


def _holds_objects(pointer: Pointer) -> bool:
    return any(each and isinstance(each.type, ArrayType) and not each.holds_scalars for each in pointer.options)


def _clip(value: int, bounds: Range) -> int:
    return min(max(value, bounds[0]), bounds[1])
