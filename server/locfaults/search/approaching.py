"""`Approach`: inputs that bring the operands of a comparison together, by the secant method on one number at a time."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Generator, Iterator, Mapping
from random import Random

from locfaults.concrete.coverage import Way
from locfaults.inputs.mutation import Template
from locfaults.inputs.values import Input, Range, clip
from locfaults.ir.core import Op
from locfaults.ir.sorts import Floating

Operands = Mapping[Way, tuple[int, int]]
_STEPS = 4
_VARIABLES = 12
"""So many are tried, since most have no part in a comparison."""


class Approach:
    def __init__(
        self,
        template: Template,
        ranges: list[Range],
        operands: Operands,
        last_run: Callable[[], Operands],
        draw: Random,
    ) -> None:
        """`operands` are those of the template's own run, and `last_run` gives those of the input last yielded."""
        self._template, self._ranges, self._operands = template, ranges, operands
        self._last_run, self._draw = last_run, draw
        self._values = template.values[:]

    def inputs(self, site: Op, wanted: int) -> Iterator[Input]:
        """They aim at this difference of the operands."""
        yield from self._close(site, wanted, _gap(self._operands, site, wanted), fixed=None)

    def _close(self, site: Op, wanted: int, gap: int | None, fixed: int | None) -> Iterator[Input]:
        """Each number brings the operands as near as it can. The one at the index `fixed` stays as it is."""
        for index in self._candidates(site, fixed):
            if not gap:
                return
            gap = yield from self._move(index, site, wanted, gap, may_mend=fixed is None)

    def _move(self, index: int, site: Op, wanted: int, gap: int, *, may_mend: bool) -> Generator[Input, None, int]:
        """Returns the least gap that it has reached, and leaves the values that have that."""
        step, bounds, best, best_values = -gap, self._ranges[index], gap, self._values[:]
        for count in range(_STEPS):
            old = self._values[index]
            new = clip(old + step if count or clip(old + step, bounds) != old else old - step, bounds)
            if new == old:
                break
            self._values[index] = new
            yield self._template.filled(self._values)
            if may_mend and _gap(self._last_run(), site, wanted) is None:
                yield from self._mend(index)
            new_gap = _gap(self._last_run(), site, wanted)
            if new_gap is not None and abs(new_gap) < abs(best):
                best, best_values = new_gap, self._values[:]
            if not new_gap or new_gap == gap:
                break
            step, gap = new_gap * (new - old) // (gap - new_gap) or 1, new_gap
        self._values = best_values
        return best

    def _mend(self, changed: int) -> Iterator[Input]:
        """An equation on the way to the comparison may have ceased to hold. Another number is to make up for that."""
        run = self._last_run()
        for site, way in self._operands:
            if type(site) is Op and site.name == "eq" and way == 0 and (gap := _gap(run, site, 0)):
                yield from self._close(site, 0, gap, fixed=changed)
                return

    def _candidates(self, site: Op, fixed: int | None) -> list[int]:
        """Those come first whose number was an operand, and then the parameters."""
        operands, variables = set(itertools.chain(*_pairs(self._operands, site))), self._template.variables
        free = [at for at, each in enumerate(variables) if at != fixed and not isinstance(each.sort, Floating)]
        self._draw.shuffle(free)
        free.sort(key=lambda index: (self._template.values[index] not in operands, variables[index].is_nested))
        return free[:_VARIABLES]


def _gap(operands: Operands, site: Op, wanted: int) -> int | None:
    """By how little a run has missed the wanted difference, if it has made the comparison."""
    return min((left - right - wanted for left, right in _pairs(operands, site)), key=abs, default=None)


def _pairs(operands: Operands, site: Op) -> list[tuple[int, int]]:
    return [operands[site, way] for way in range(-2, 3) if (site, way) in operands]
