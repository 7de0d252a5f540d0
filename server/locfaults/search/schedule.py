"""The fixed schedule of bounds for model checking.

It starts shallow but with all inputs, since that can prove a method, and finds most faults at once. Then loops and
arrays grow together. Where a level is too much work, it is tried again on fewer inputs.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import NamedTuple

from locfaults.inputs.completion import is_linked
from locfaults.inputs.schema import ArrayShape, Schema
from locfaults.ir.bounds import LONGEST_ARRAY, MAX_LINKS, UNWOUND, Bound, BoundKind
from locfaults.options import Options
from locfaults.symbolic.unknown import InputBounds, holds_objects

_UNWINDINGS = (2, 4, 8, 16, 32, 64, 128, 256)
_NARROWINGS = ((None, False), (None, True), (8, True), (4, True))
"""The `bits` and `short_arrays` of a level, from all inputs to the fewest."""
_MOST_OBJECT_CELLS = 6
_FIRST_LINKS = 3
_LENGTHS = {BoundKind.ARRAY_LENGTH, BoundKind.EXTRA_CELLS}
_SIZES = {*_LENGTHS, BoundKind.OBJECT_CELLS, BoundKind.LINKS}
_SOLVING = 1.5
"""A level takes at least this many times the work of making its terms."""
# Allowances, in units of work
_ALL_FIRST_ANSWERS = 900_000
_LEAST_FIRST_ANSWER = 130_000
_UNWINDING_OBJECTS = 100_000
_MANY_TERMS = 40_000
_DEEPENING = 160_000
_FIRST_AFTER_FAILURE = 120_000
_DEEPENING_AFTER_FAILURE = 40_000


class Level(NamedTuple):
    unwind: int
    bits: int | None = None
    short_arrays: bool = False
    links: int = MAX_LINKS
    """It has fewer if it does not unwind that far."""
    has_sharing: bool = True
    values: int | None = None
    """How many values a quantifier may have, where that is not `unwind`."""

    @property
    def inputs(self) -> InputBounds:
        links = min(max(self.unwind, _FIRST_LINKS), self.links)
        if not self.short_arrays:
            return InputBounds(self.bits, links=links, has_sharing=self.has_sharing)
        # A short array of numbers is still long enough for a loop over it to reach the bound.
        cells = self.values or self.unwind + 1
        return InputBounds(self.bits, cells, min(self.unwind, _MOST_OBJECT_CELLS), links, self.has_sharing)


class Schedule:
    def __init__(self, options: Options, schema: Schema, *, has_rare_inputs: bool = False) -> None:
        """Inputs that no test has found are likely to have invariants about every cell, which rule out a proof."""
        deepest, self._effort = options.unwind, options.effort
        if deepest is None:
            self._unwindings = list(_UNWINDINGS[: 4 + options.effort])
        else:
            self._unwindings = [*(each for each in _UNWINDINGS if each < deepest), deepest]
        self._is_demanded = deepest is not None
        arrays = [each for each in schema.shapes if isinstance(each, ArrayShape)]
        self._has_arrays = bool(arrays)
        self._has_object_arrays = any(map(holds_objects, arrays))
        self._object_bounds = [(MAX_LINKS, True), *[(MAX_LINKS, False)] * self._has_object_arrays]
        """The `links` and `has_sharing` of this level, and those that are left to try until one level has ended."""
        if any(map(is_linked, schema.shapes)):
            self._object_bounds[1:] = [(links, not self._has_object_arrays) for links in (2, 1)]
        self._narrowing = int(has_rare_inputs and self._has_object_arrays)
        self._has_tried_all_lengths = bool(self._narrowing)
        """Whether arrays of any length have been too much work, or have had their second chance."""
        self._is_first = True
        self._last_cost = 0
        self._left = _DEEPENING * options.effort
        self._left_for_answer = _ALL_FIRST_ANSWERS * options.effort
        """For the levels before the first that says something. Each gets half, so that narrower ones have a turn."""

    @property
    def level(self) -> Level | None:
        """The next one, if there is any."""
        if not self._unwindings or self._narrowing == len(_NARROWINGS) or self._left_for_answer <= 0:
            return None
        (bits, short_arrays), (links, has_sharing) = _NARROWINGS[self._narrowing], self._object_bounds[0]
        return Level(self._unwindings[0], bits, short_arrays, links, has_sharing)

    def allowance(self, *, has_answer: bool, has_failure: bool) -> float:
        """A method that has failed gets less: only its other failures are still to be found."""
        if has_failure:
            self._left = min(self._left, _DEEPENING_AFTER_FAILURE * self._effort)
            return _FIRST_AFTER_FAILURE * self._effort if self._is_first else self._left
        if self._is_demanded:
            return math.inf
        return self._left if has_answer else max(self._left_for_answer / 2, _LEAST_FIRST_ANSWER * self._effort)

    @property
    def unwinding_allowance(self) -> float:
        """For making the terms. Objects that may all alias each other cost so much that fewer are tried soon."""
        has_many_objects = (self._has_object_arrays and not self._narrowing) or len(self._object_bounds) > 1
        return _UNWINDING_OBJECTS * self._effort if has_many_objects and not self._is_demanded else math.inf

    def charge(self, spent: int, *, has_answer: bool) -> None:
        """For a level, however it ended."""
        self._last_cost = spent
        if not (has_answer or self._is_demanded):
            self._left_for_answer -= spent

    def finished(self, reached: Collection[Bound], *, had_answer: bool, has_answer: bool) -> None:
        """The level was searched to its end, and `reached` are the bounds that cut it short."""
        kinds = {each.kind for each in reached if each != LONGEST_ARRAY}
        unwind, is_deeper_cut, was_short = self._unwindings[0], not kinds.isdisjoint(UNWOUND), bool(self._narrowing)
        self._is_first, self._left = False, self._left - self._last_cost * had_answer
        del self._object_bounds[1:]
        if kinds & _LENGTHS and not is_deeper_cut and not self._has_tried_all_lengths:
            # The loops do not follow the arrays, so arrays of any length may give a proof.
            self._narrowing, self._has_tried_all_lengths = 0, True
        elif is_deeper_cut or (unwind < 8 and kinds & _SIZES):
            self._unwindings.pop(0)
            self._narrowing = self._narrowing or int(self._has_arrays)
        else:
            self._unwindings.clear()
        # Twice as many objects take at least twice the work.
        is_hopeless = has_answer and self._has_object_arrays and was_short and 2 * self._last_cost > self._left
        if (self._left <= 0 or is_hopeless) and not self._is_demanded:
            self._unwindings.clear()

    def gave_up(self, *, has_answer: bool, has_failure: bool, unwinding: float) -> None:
        """`unwinding` is the cost of making the level's terms. Narrower numbers need as many."""
        if has_failure or (has_answer and _NARROWINGS[self._narrowing][0]):
            self._unwindings.clear()
        self._has_tried_all_lengths = True
        if self._narrowing == 0 and self._has_arrays:
            self._narrowing = 1
        elif unwinding > _MANY_TERMS * self._effort and len(self._object_bounds) > 1:
            self._object_bounds.pop(0)
        elif _SOLVING * unwinding < self.allowance(has_answer=has_answer, has_failure=has_failure):
            self._narrowing = max(self._narrowing, 1) + 1
        else:
            self._unwindings.clear()
