"""Inputs for quick tests: small values, boundary values, and the constants of the program. The seed is fixed."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from random import Random
from typing import Any, NamedTuple, cast

from locfaults.inputs import environment, floats
from locfaults.inputs.completion import Filler, NoValue, complete
from locfaults.inputs.constants import Constants, constants_of
from locfaults.inputs.domain import Domain
from locfaults.inputs.literals import Literal
from locfaults.inputs.places import Place, Places, may_hold
from locfaults.inputs.schema import EnumShape, Number, Reference, Shape
from locfaults.inputs.sharing import can_share, is_shareable, share
from locfaults.inputs.values import (
    CELLS,
    MOST_LISTED,
    NODES,
    OPEN,
    Array,
    Chosen,
    Constant,
    Input,
    Instance,
    Path,
    Range,
    Value,
    clip,
    simplest,
)
from locfaults.ir.core import Choice, Native
from locfaults.ir.sorts import CHAR, INT, Floating, Scalar

Pick = Callable[[Range, Scalar], int]
_LONG_ARRAY = 130
PATTERN_CELLS = 11
"""A longer array repeats so many numbers, unless the precondition demands its length."""
_LARGE_COLLECTION = 12
_DRAWS = 12
"""A sample has this many values of each choice from the environment. Any more are the simplest."""
_LETTERS = [ord(each) for each in "abaAzZ09 "]
_TEXTS = ("0", "7", "12", "-3", "+5", "007", "2147483648", "1.5", " 1", "a b", "a  b ", "a,b", "1,2,3", ",a,", "Ab1")
_TEXT_CHANCE = 0.35
"""The chance that a string is a literal of the task, has one inside, or is one of the texts above."""
_NULL_CHANCE = 0.2
_SHARING = (0.0, 0.0, 0.2, 0.5)
"""Each sample draws one of these as the chance that a reference takes the object of another, or a copy of it."""


class _Style(NamedTuple):
    """How one input is drawn."""

    pick: Pick
    """Draws each number."""
    reach: int
    """How much longer than it must be an array may get."""
    has_long_arrays: bool = False


class Sampler:
    def __init__(self, domain: Domain, seed: int = 0) -> None:
        self._domain = domain
        self._random = Random(seed)
        self._sharing = Random(seed + 1)
        """A second generator, so that adding a reference to a method does not change the numbers that it gets."""
        self._filler = _RandomFiller(domain, self._random, self._mixed)

    def samples(self) -> Iterator[Input]:
        """Simple ones first. They never end, unless the domain has none."""
        if self._simplest is None:
            return
        yield self._simplest
        has_sharing = can_share(self._domain.schema)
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
            sample = self._simplest
            if self._template:
                draft, numbers = self._template
                for holder, key, bounds, sort in numbers:
                    holder[key] = pick(bounds, sort)
                sample = draft.copy()
            else:
                with suppress(NoValue):
                    sample = self._filler.draw(self._domain.pins.copy(), _Style(pick, 1 if is_long else reach, is_long))
            if self._sources:
                sample = Input(sample.roots, self._environment(pick) | self._domain.pins.choices)
            yield self._with_sharing(sample) if has_sharing else sample

    def all_inputs(self, most: int) -> list[Input] | None:
        """Every input, if there are few enough and they differ only in numbers and enum constants."""
        if self._simplest is None:
            return None
        draft = self._simplest.copy()
        places = Places(self._domain, draft)
        free = [each for each in places if not each.is_pinned and not self._has_one_object(each, draft)]
        spans = [self._every_value(each, most) for each in free]
        if places.has_free_arrays() or not all(spans) or math.prod(map(len, spans)) > most:
            return None
        inputs = []
        for values in itertools.product(*spans):
            for place, value in zip(free, values, strict=True):
                place.put(value)
            inputs.append(draft.copy())
        return inputs

    @property
    def varies_only_in_length(self) -> bool:
        """Whether the precondition pins every number and every cell that it asks for, so that tests add little."""
        if self._simplest is None or self._sources:
            return False
        places = Places(self._domain, self._simplest)
        for place in places:
            is_fixed = place.is_pinned or self._has_one_object(place, self._simplest)
            if not is_fixed and len(self._every_value(place, 1)) != 1:
                return False
        for array, path in places.arrays().items():
            fixed = sum(low == high for _, (low, high) in self._filler.cell_ranges[path])
            if not (array.holds_numbers and 0 < self._domain.lengths(path)[0] <= fixed):
                return False
        return not places.arrays(sparse=True)

    def adjacent(self, given: Input) -> Iterator[Input]:
        """The inputs that differ from this one by 1 in one number."""
        draft = self._draft(given)
        for counter in self._counters(draft):
            for value in (counter.moved(-1), counter.moved(1)):
                if counter.bounds[0] <= value <= counter.bounds[1]:
                    counter.put(value)
                    yield draft.copy()
            counter.put(counter.value)

    def around(self, given: Input) -> Iterator[Input]:
        """Endless: inputs that keep most numbers of this one, and take the others from it or from the program."""
        draw, draft = self._random, self._draft(given)
        counters = self._counters(draft)
        numbers = [*self._constants.whole, *(each.value for each in counters if not each.floating)]
        while True:
            for counter in counters:
                (low, high), value = counter.bounds, counter.value
                if (is_changed := draw.random() < 0.35) and counter.floating:
                    value = clip(counter.moved(draw.randint(-6, 6) / 2), counter.bounds)
                elif is_changed:
                    is_small = abs(value) < 4
                    near = (
                        draw.randint(0, 3)
                        if is_small
                        else draw.choice(numbers) + int(value * draw.uniform(-0.25, 0.25))
                    )
                    value = draw.randint(low, high) if high - low < 4 else clip(near, counter.bounds)
                counter.put(value)
            yield draft.copy()

    def wander(self, known: Sequence[Input]) -> Iterator[Input]:
        """Endless: neighbors of the known inputs, whose number may grow. They are likelier to be valid than samples."""
        for count in itertools.count():
            # In a large input, the arguments are few among the parts.
            yield self.neighbor(self._random.choice(known), depth=2 if count % 2 else math.inf)

    def neighbor(self, given: Input, depth: float = math.inf) -> Input:
        """The same input but for one or two of its parts, whose paths are no longer than `depth`."""
        draft, draw = self._draft(given), self._random
        places = Places(self._domain, draft)
        near = (each for each in places if len(each.path) <= depth)
        parts: list[Place | tuple[Array, Path]] = [each for each in near if self._is_free(each)]
        parts += [(array, path) for array, path in places.arrays().items() if array.holds_numbers]
        taken = [
            each for each in draft.choices if each.choice in self._sources and each not in self._domain.pins.choices
        ]
        if taken and draw.randrange(len(taken) + len(parts)) < len(taken):
            chosen = draw.choice(taken)
            nearby = floats.moved(draft.choices[chosen], chosen.choice.sort, draw.choice((-2, -1, 1, 2)))
            is_near, bounds = draw.random() < 0.6, chosen.choice.bounds
            draft.choices[chosen] = clip(nearby, bounds) if is_near else self._mixed(bounds, chosen.choice.sort)
            return draft
        redrawn = []
        for part in draw.sample(parts, min(len(parts), draw.choice((1, 1, 2)))):
            if not isinstance(part, Place):
                self._nudge_cell(*part)
            elif isinstance(part.slot, Number):
                bounds = self._domain.bounds(part.path, part.slot)
                nearby = floats.moved(cast(int, part.get()), part.slot.sort, draw.choice((-2, -1, 1, 2)))
                part.put(clip(nearby, bounds) if draw.random() < 0.6 else self._mixed(bounds, part.slot.sort))
            else:
                redrawn.append(part)
        if not redrawn:
            places.tidy()
            return draft
        for place in redrawn:
            place.put(OPEN)
        try:
            self._filler.draw(draft, _Style(self._small(-3, 4), reach=4))
        except NoValue:
            return given
        changed = [each for each in redrawn if is_shareable(each) and self._sharing.random() < 0.4]
        share(changed, list(places), self._sharing)
        places.tidy()
        return draft if places.is_well_formed() else given

    @cached_property
    def _simplest(self) -> Input | None:
        with suppress(NoValue):
            return Filler(self._domain).fill(self._domain.pins.copy())
        return None

    @cached_property
    def _template(self) -> tuple[Input, list[tuple[Any, object, Range, Scalar]]] | None:
        """If all inputs have the same objects, as they often do: one of them, and where its free numbers lie."""
        assert self._simplest
        draft, numbers = self._simplest.copy(), []
        places = Places(self._domain, draft)
        for place in (each for each in places if not each.is_pinned):
            if isinstance(slot := place.slot, Number):
                numbers.append((place.holder, place.path[-1], self._domain.bounds(place.path, slot), slot.sort))
            elif not self._has_one_object(place, draft):
                return None
        return None if places.has_free_arrays() else (draft, list(numbers))

    @cached_property
    def _constants(self) -> Constants:
        return constants_of(self._domain.task)

    @cached_property
    def _sources(self) -> list[Choice]:
        return list(environment.sources(self._domain.task).values())

    def _environment(self, pick: Pick) -> dict[Chosen, int]:
        drawn = {}
        for choice in self._sources:
            for number in range(_DRAWS):
                # Text comes as characters, and its pieces must end now and then.
                is_text = choice.sort is CHAR and self._random.random() < 0.9
                value = self._random.choice((*_LETTERS, 0, 0, 0, 0)) if is_text else pick(choice.bounds, choice.sort)
                drawn[Chosen(choice, number)] = clip(value, choice.bounds)
        return drawn

    def _draft(self, given: Input) -> Input:
        return complete(self._domain, given).copy()

    def _with_sharing(self, sample: Input) -> Input:
        chance = self._sharing.choice(_SHARING)
        if not chance or not sample.nodes:
            return sample
        draft = sample.copy()
        places = Places(self._domain, draft)
        references = list(filter(is_shareable, places))
        changed = [each for each in references if not each.is_pinned and self._sharing.random() < chance]
        if not changed or len(references) < 2:
            return sample
        share(changed, references, self._sharing)
        places.tidy()
        return draft if places.is_well_formed() else sample

    def _has_one_object(self, place: Place, given: Input) -> bool:
        """Whether a reference can only hold an object of its own, of one shape."""
        slot, node = place.slot, place.get()
        if not isinstance(slot, Reference) or slot.is_nullable or len(slot.shapes) != 1:
            return False
        if not isinstance(node, NODES) or (isinstance(node, Instance) and node.shape.is_linked):
            return False
        return not any(each is not node and may_hold(slot, each) for each in given.nodes)

    def _every_value(self, place: Place, most: int) -> Sequence[Value]:
        """The simplest first. There are none if there would be too many, or if some would be objects."""
        slot = place.slot
        if isinstance(slot, Number):
            low, high = self._domain.bounds(place.path, slot)
            numbers: list[int] = sorted(range(low, high + 1), key=abs) if high - low < most else []
            return numbers
        if slot.aliases or not all(isinstance(each, EnumShape) for each in slot.shapes):
            return ()
        enums = [each.sort for each in slot.shapes if isinstance(each, EnumShape)]
        ordinals = {each: self._domain.ordinals(place.path, each) for each in enums}
        constants = [Constant(sort, each) for sort, (low, high) in ordinals.items() for each in range(low, high + 1)]
        return [None, *constants] if self._domain.may_be_null(place.path, slot) else constants

    def _is_free(self, place: Place) -> bool:
        if isinstance(place.slot, Number) and len(set(self._domain.bounds(place.path, place.slot))) == 1:
            return False
        return not place.is_pinned

    def _counters(self, draft: Input) -> list[_Counter]:
        counters = []
        for place in Places(self._domain, draft):
            value = place.get()
            if isinstance(place.slot, Number) and isinstance(value, int) and not place.is_pinned:
                counters.append(_Counter(place, value, self._domain.bounds(place.path, place.slot)))
            elif isinstance(value, Constant) and not place.is_pinned:
                counters.append(_Counter(place, value.ordinal, self._domain.ordinals(place.path, value.sort)))
        return counters

    def _nudge_cell(self, array: Array, path: Path) -> None:
        assert isinstance(array.shape.element, Number)
        if cells := cast(list[int], array.cells):
            index = self._random.randrange(min(len(cells), 6))
            bounds = self._domain.bounds((*path, index), array.shape.element)
            cells[index] = clip(
                floats.moved(cells[index], array.shape.element.sort, self._random.choice((-1, 1, 2))), bounds
            )

    def _small(self, least: int, most: int) -> Pick:
        """Draws numbers within these offsets of the simplest one, and mostly letters for a `char`."""
        draw = self._random.random

        def pick(bounds: Range, sort: Scalar) -> int:
            if isinstance(sort, Floating):
                return floats.small(self._random, bounds, sort, least, most)
            if sort is CHAR and draw() < 0.8 and bounds[1] - bounds[0] > 128:
                return clip(_LETTERS[int(draw() * min(most, len(_LETTERS)))], bounds)
            low, count = _window(bounds, least, most)
            return low + int(draw() * count)

        return pick

    def _mixed(self, bounds: Range, sort: Scalar) -> int:
        """A number beside a constant of the program, at an end of its range, small, or of any size."""
        draw, (low, high) = self._random, bounds
        if isinstance(sort, Floating):
            return floats.mixed(draw, bounds, sort, self._constants.floating)
        style = draw.random()
        if high - low <= 12:
            return draw.randint(low, high)
        if style < 0.4:
            return clip(draw.choice(self._constants.whole) + draw.choice((-1, 0, 0, 1)), bounds)
        if style < 0.55:
            return draw.choice((low, low + 1, high - 1, high))
        if style < 0.7:
            return clip(draw.randint(-2, 6) + simplest(bounds), bounds)
        size = 1 << draw.randint(4, 11 if style < 0.9 else max(11, (high - low).bit_length()))
        return draw.randint(clip(simplest(bounds) - size // 4, bounds), clip(simplest(bounds) + size, bounds))


@lru_cache(maxsize=1024)
def _window(bounds: Range, least: int, most: int) -> tuple[int, int]:
    """The numbers within these offsets of the simplest one: the lowest of them, and how many there are."""
    low, high = bounds
    if high - low > 12:
        low, high = clip(simplest(bounds) + least, bounds), clip(simplest(bounds) + most, bounds)
        low = low if low < high else max(bounds[0], high - most)
    return low, high - low + 1


class _Counter(NamedTuple):
    """A place that holds a number, or an enum constant taken as its ordinal."""

    place: Place
    value: int
    """What it held at first."""
    bounds: Range

    @property
    def floating(self) -> bool:
        return isinstance(self.place.slot.sort, Floating)

    def moved(self, distance: float) -> int:
        return floats.moved(self.value, self.place.slot.sort, distance)

    def put(self, value: int) -> None:
        old = self.place.get()
        self.place.put(Constant(old.sort, value) if isinstance(old, Constant) else value)


class _RandomFiller(Filler):
    def __init__(self, domain: Domain, random: Random, mixed: Pick) -> None:
        super().__init__(domain)
        self._random, self._mixed = random, mixed
        self._style = _Style(mixed, 0)
        self._last_length: int | None = None
        self._draws = 0
        self.cell_ranges: defaultdict[Path, list[tuple[int, Range]]] = defaultdict(list)
        """For each array, the cells that the precondition names."""
        for path, bounds in domain.ranges.items():
            if isinstance(index := path[-1], int):
                self.cell_ranges[path[:-1]].append((index, bounds))

    def draw(self, draft: Input, style: _Style) -> Input:
        self._style, self._last_length = style, None
        self._draws += 1
        return self.fill(draft)

    def number(self, bounds: Range, sort: Scalar) -> int:
        return self._style.pick(bounds, sort)

    def literal(self, form: Literal) -> Sequence[int]:
        return form.draw(self._random) if form.draw else ()

    def text(self) -> str | None:
        draw, literals = self._random, self.domain.schema.texts
        if not (literals or self._reads_text) or draw.random() > _TEXT_CHANCE:
            return None
        if not literals or (self._reads_text and draw.random() < 0.5):
            return draw.choice(_TEXTS)
        literal, (before, after) = draw.choice(literals), draw.choices(("a", "b", "1", "12", ""), k=2)
        return literal if draw.random() < 0.6 else before + literal + after

    @cached_property
    def _reads_text(self) -> bool:
        """Whether the task may parse or match strings where the solver cannot follow."""
        return any(isinstance(each, Native) for each in self.domain.task.instructions())

    def options(self, slot: Reference, shapes: list[Shape]) -> list[Shape | None]:
        usual = super().options(slot, shapes)
        if (self._random.random() < _NULL_CHANCE and slot.is_nullable) or not shapes:
            return usual
        first = self._random.choice(shapes)
        return [first, *(each for each in usual if each is not first)]

    def length(self, array: Array, path: Path) -> int:
        low, high = bounds = self.domain.lengths(path)
        if array.shape.is_contents and len(path) <= 3 and not any(isinstance(each, int) for each in path):
            most = _LARGE_COLLECTION if self._style.has_long_arrays or self._style.reach > 6 else self._style.reach
            return clip(self._random.randint(0, most), bounds)
        if (
            isinstance(path[-1], int)
            and array.holds_numbers
            and (rows := self.domain.lengths(path[:-1])[0]) > PATTERN_CELLS
        ):
            return clip(self._width(rows), bounds)
        is_near_root = len(path) <= 2 and not isinstance(path[-1], int)
        if self._style.has_long_arrays and array.holds_numbers and is_near_root:
            return clip(min(abs(self._mixed((0, _LONG_ARRAY), INT)), _LONG_ARRAY), bounds)
        if self._last_length is not None and self._random.random() < 0.6:
            # Many contracts want arrays of one length. A long array of objects would cost too much.
            return clip(self._last_length if array.holds_numbers else min(self._last_length, 9), bounds)
        return self._random.randint(low, min(high, low + min(self._style.reach, 6 if array.holds_numbers else 3)))

    def numbers(self, element: Number, path: Path, length: int) -> list[int]:
        self._last_length = length
        bounds = self.domain.bounds((*path, CELLS), element)
        is_demanded = length > PATTERN_CELLS and self.domain.lengths(path)[0] > PATTERN_CELLS
        drawn = _LONG_ARRAY if is_demanded else PATTERN_CELLS
        cells = [self._style.pick(bounds, element.sort) for _ in range(min(length, drawn))]
        cells = (cells * (length // drawn + 1))[:length]
        style = self._random.random()
        if is_demanded and not isinstance(path[-1], int) and (distinct := self._distinct(min(cells), length, element)):
            cells = distinct
        elif style < 0.35:
            cells.sort()
        elif style < 0.42:
            cells[length // 2 :] = cells[: (length + 1) // 2][::-1]  # A palindrome.
        for index, narrow in self.cell_ranges.get(path, ()):
            if 0 <= index < length:
                cells[index] = clip(cells[index], narrow)
        return cells

    def _distinct(self, first: int, length: int, element: Number) -> list[int]:
        """Distinct cells that are shuffled, rising or falling, or none if this draw is not one of their turns.

        Chance would never give these to a long array. They come in fixed turns, since there may be few tests.
        """
        turn = self._draws % 7
        if turn not in (1, 3, 4, 6) or isinstance(element.sort, Floating) or first + length > element.sort.bounds[1]:
            return []
        cells = [*range(first, first + length)]
        if turn in (1, 6):
            self._random.shuffle(cells)
        return cells[::-1] if turn == 4 else cells

    def _width(self, rows: int) -> int:
        """The length of all the rows of a large matrix: it is square, or has a size that the contract names."""
        named = [each for each in constants_of(self.domain.task).whole if 1 < each <= MOST_LISTED // 4 and each != rows]
        return named[self._draws // 2 % len(named)] if named and self._draws % 2 == 0 else min(rows, MOST_LISTED // 4)
