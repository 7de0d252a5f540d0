"""`Mutator`: makes new inputs from known ones, with the values that a run has compared and the task's constants."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from random import Random
from typing import Any, NamedTuple

from locfaults.inputs import floats
from locfaults.inputs.completion import complete
from locfaults.inputs.constants import constants_of
from locfaults.inputs.containers import Container, Order, arrays_of, kind_of, model_of
from locfaults.inputs.domain import Domain
from locfaults.inputs.places import Places
from locfaults.inputs.schema import Number
from locfaults.inputs.values import Array, Input, Instance, Path, Range, clip, copy_values, reachable, simplest
from locfaults.ir.core import ChoiceKind
from locfaults.ir.sorts import CHAR, Floating, Scalar

_MOST_CELLS = 24
"""Of one array, only so many cells are changed, and it grows no longer than this."""
_PRINTABLE = ord(" "), ord("~")


class Variable(NamedTuple):
    """A number that is free to change."""

    holder: Any
    key: object
    bounds: Range
    sort: Scalar
    group: object
    """Shared by the variables whose paths differ only in indexes, such as the cells of one array."""
    is_nested: bool = False
    """Whether it lies in an array or an object."""


class Template:
    """An input, taken apart into its objects and its free numbers."""

    def __init__(self, domain: Domain, given: Input) -> None:
        self.input = given
        self._domain, self._draft = domain, complete(domain, given).copy()
        self.variables: list[Variable] = []
        places = Places(domain, self._draft)
        self.can_change_shape = False
        """Whether it may differ from other inputs in more than numbers."""
        for place in (each for each in places if not each.is_pinned):
            if isinstance(slot := place.slot, Number):
                self._add(place.holder, place.path, slot)
            else:
                low, high = domain.lengths(place.path)
                self.can_change_shape |= low < high or slot.is_nullable
        for array, path in places.arrays().items():
            for index in range(min(len(array.cells), _MOST_CELLS)):
                if isinstance(slot := array.shape.element, Number):
                    self._add(array.cells, (*path, index), slot)
        for chosen in self._draft.choices:
            if (choice := chosen.choice).kind is ChoiceKind.ENVIRONMENT and chosen not in domain.pins.choices:
                self.variables.append(Variable(self._draft.choices, chosen, choice.bounds, choice.sort, choice))
        self.values: list[int] = [each.holder[each.key] for each in self.variables]
        self.bounds = [each.bounds for each in self.variables]

    def filled(self, values: Sequence[int]) -> Input:
        for variable, value in zip(self.variables, values, strict=True):
            variable.holder[variable.key] = value
        made = self._draft.copy()
        if self._has_keys:
            Places(self._domain, made).tidy()
        return made

    def _add(self, holder: Any, path: Path, slot: Number) -> None:
        bounds = self._domain.bounds(path, slot)
        if bounds[0] < bounds[1]:
            group = tuple(each for each in path if not isinstance(each, int))
            self.variables.append(Variable(holder, path[-1], bounds, slot.sort, group, len(path) > 1))

    @cached_property
    def _has_keys(self) -> bool:
        models = filter(None, (model_of(each.sort) for each in self._draft.nodes if isinstance(each, Instance)))
        return any(each.kind in (Container.SET, Container.MAP) or each.order is not Order.ANY for each in models)


class Mutator:
    def __init__(self, domain: Domain, random: Random) -> None:
        self._domain, self._random = domain, random
        self._constants = constants_of(domain.task)
        self._likely: dict[object, Range] = {}
        """For a group of variables, the range that the precondition seems to ask of them all."""
        self._trust = 0.5
        """The chance that an input keeps to those ranges."""
        self._ranges_of: dict[Template, list[Range]] = {}
        self._variables: list[Variable] = []
        self._values: list[int] = []
        self._ranges: list[Range] = []
        self._edits: list[Callable[[int], None]] = [
            *[self._nudge, self._draw_one, self._copy_one] * 3,
            *(self._swap, self._sort, self._shift, self._count_up),
        ]

    def mutated(self, template: Template, compared: Sequence[tuple[int, int]]) -> Input:
        """A few of its numbers change. One of the pairs that its run has `compared` is likely to become equal."""
        draw = self._start(template)
        if compared and draw.random() < 0.35:
            self._close_gap(*draw.choice(compared))
        else:
            for _ in range(draw.choice((1, 1, 2, 3, 4))):
                draw.choice(self._edits)(draw.randrange(len(self._values)))
        return self._finish(template)

    def redrawn(self, template: Template) -> Input:
        """All of its numbers change. Most are of one size, so that some are equal and some add up to others."""
        draw = self._start(template)
        size, is_mixed = draw.choice((1, 2, 3, 3, 5, 8, 8, 16, 64, 1024)), draw.random() < 0.3
        is_signed = draw.random() < 0.3
        for index in range(len(self._values)):
            if is_mixed or isinstance(self._variables[index].sort, Floating):
                self._draw_one(index)
            else:
                self._values[index] = self._within(index, size, is_signed=is_signed)
        return self._finish(template)

    def resized(self, given: Input, compared: Sequence[tuple[int, int]]) -> Input | None:
        """An array or a list, if there is any, gets a length that its own was compared with, or one next to its own."""
        draft, draw = complete(self._domain, given).copy(), self._random
        places = Places(self._domain, draft)
        objects = (each for each in reachable(draft.roots.values()) if isinstance(each, Instance))
        paired = {array for each in objects if kind_of(each.sort) is Container.MAP for array in arrays_of(each)}
        arrays = [(array, path) for array, path in places.arrays().items() if array not in paired]
        if not arrays:
            return None
        array, path = draw.choice(arrays)
        length = len(array.cells)
        lengths = [sum(pair) - length for pair in compared if length in pair and pair[0] != pair[1]]
        wanted = draw.choice([length, *(each for each in lengths if each <= _MOST_CELLS)]) + draw.choice((-1, 0, 1, 1))
        # Many contracts want arrays of one length.
        others = [each for each in arrays if len(each[0].cells) == length] if draw.random() < 0.3 else [(array, path)]
        for each, at in others:
            self._resize(each, clip(min(wanted, _MOST_CELLS), self._domain.lengths(at)))
        places.tidy()
        return draft if places.is_well_formed() else None

    def likely_ranges(self, template: Template) -> list[Range]:
        if template not in self._ranges_of:
            likely = ((self._likely.get(each.group, each.bounds), each.bounds) for each in template.variables)
            self._ranges_of[template] = [(clip(low, bounds), clip(high, bounds)) for (low, high), bounds in likely]
        return self._ranges_of[template]

    def prefer(self, variable: Variable, bounds: Range) -> None:
        """From here on, most inputs keep the variable's whole group within these bounds."""
        self._ranges_of.clear()
        low, high = self._likely.get(variable.group, bounds)
        if max(low, bounds[0]) <= min(high, bounds[1]):
            self._likely[variable.group] = max(low, bounds[0]), min(high, bounds[1])

    def admit(self, template: Template) -> None:
        """Its input meets the precondition, so its numbers are likely ones."""
        self._trust = 0.95
        for variable, value in zip(template.variables, template.values, strict=True):
            if (likely := self._likely.get(variable.group)) and clip(value, likely) != value:
                self._likely[variable.group] = min(likely[0], value), max(likely[1], value)
                self._ranges_of.clear()

    def _resize(self, array: Array, length: int) -> None:
        """A new cell is the copy of another."""
        cells, draw = array.cells, self._random
        del cells[length + 1 :]
        if len(cells) > length:
            del cells[draw.randrange(len(cells))]
        # The copy of a cell that leads back to the array would double the whole input.
        models = [each for each in cells if array not in reachable([each])] or [0] * array.holds_numbers
        while len(cells) < length and models:
            cells.insert(draw.randint(0, len(cells)), *copy_values([draw.choice(models)], {}))

    def _start(self, template: Template) -> Random:
        self._variables, self._values = template.variables, template.values[:]
        is_trusted = self._likely and self._random.random() < self._trust
        self._ranges = self.likely_ranges(template) if is_trusted else template.bounds
        return self._random

    def _finish(self, template: Template) -> Input:
        return template.filled(list(map(clip, self._values, self._ranges)))

    # Each edit changes the number at an index, and perhaps others of its group

    def _nudge(self, index: int) -> None:
        sort, distance = self._variables[index].sort, self._random.choice((-3, -2, -1, -1, 1, 1, 2, 3))
        self._values[index] = floats.moved(self._values[index], sort, distance)

    def _draw_one(self, index: int) -> None:
        draw, sort, (low, high) = self._random, self._variables[index].sort, self._ranges[index]
        style = draw.random()
        if isinstance(sort, Floating):
            value = floats.mixed(draw, (low, high), sort, self._constants.floating)
        elif style < 0.2:
            value = draw.choice(self._constants.whole) + draw.choice((-1, 0, 0, 1))
        elif style < 0.3 and sort is not CHAR:
            value = draw.choice((low, low + 1, high - 1, high))
        else:
            widest = max(4, (high - low).bit_length())
            bits = draw.randint(1, 4) if style < 0.65 else draw.randint(4, widest if style < 0.8 else min(widest, 11))
            value = self._within(index, 1 << bits, is_signed=draw.random() < 0.3)
        self._values[index] = value

    def _copy_one(self, index: int) -> None:
        """It becomes equal to another number, or next to that, or the sum or the difference of two."""
        draw, values = self._random, self._values
        first, second = (self._neighbor(index) for _ in range(2))
        if isinstance(self._variables[index].sort, Floating):
            values[index] = values[first]
        else:
            values[index] = values[first] + draw.choice((0, 0, 0, 0, -1, 1, values[second], -values[second]))

    def _swap(self, index: int) -> None:
        values, other = self._values, self._neighbor(index)
        values[index], values[other] = values[other], values[index]

    def _sort(self, index: int) -> None:
        span = self._span(index)
        self._values[span] = sorted(self._values[span], reverse=self._random.random() < 0.3)

    def _shift(self, index: int) -> None:
        span = self._span(index)
        part = self._values[span]
        self._values[span] = part[1:] + part[:1] if self._random.random() < 0.5 else part[-1:] + part[:-1]

    def _count_up(self, index: int) -> None:
        """The numbers from here on become equal, or rise or fall by one."""
        end, step = self._span(index).stop, self._random.choice((0, 0, 1, 1, -1))
        for each in range(index + 1, end):
            self._values[each] = floats.moved(self._values[each - 1], self._variables[each].sort, step)

    def _close_gap(self, left: int, right: int) -> None:
        """An operand that is no number of the input may still follow one, as a sum or a remainder does."""
        draw, values = self._random, self._values
        old, new = (left, right) if draw.random() < 0.5 else (right, left)
        old, new = (old, new) if old in values else (new, old)
        gap = new - old + draw.choice((0, 0, 0, -1, 1))
        if old in values and draw.random() < 0.7:
            equal = [index for index, each in enumerate(values) if each == old]
            for index in equal if draw.random() < 0.25 else [draw.choice(equal)]:
                values[index] += gap
        else:
            values[draw.randrange(len(values))] += draw.choice((gap, -gap))

    def _within(self, index: int, size: int, *, is_signed: bool) -> int:
        """A number at most this far from the simplest one."""
        bounds = self._ranges[index]
        if self._variables[index].sort is CHAR and bounds[1] - bounds[0] > 128:
            bounds = (ord("a"), ord("z")) if size <= 8 else _PRINTABLE
        start = simplest(bounds)
        low, high = clip(start - size if is_signed or start == bounds[1] else start, bounds), clip(start + size, bounds)
        return self._random.randint(low, high)

    def _neighbor(self, index: int) -> int:
        """The index of a number that is held in the same way, more often of one nearby."""
        draw, variables = self._random, self._variables
        other = index + draw.choice((-2, -1, 1, 2)) if draw.random() < 0.5 else draw.randrange(len(variables))
        mine, theirs = variables[index].sort, variables[other % len(variables)].sort
        is_alike = mine is theirs or not (isinstance(mine, Floating) or isinstance(theirs, Floating))
        return other % len(variables) if is_alike else index

    def _span(self, index: int) -> slice:
        """Some or all of the numbers of its group around it."""
        variables, first, end = self._variables, index, index + 1
        reach = self._random.choice((2, 4, _MOST_CELLS))
        while first > max(0, index - reach) and variables[first - 1].group == variables[index].group:
            first -= 1
        while end < min(len(variables), index + reach) and variables[end].group == variables[index].group:
            end += 1
        return slice(first, end)
