"""Floating-point inputs: how they are drawn, made simpler and written. Each is held as its rank in its sort."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from random import Random

from locfaults.inputs.values import Range, simplest
from locfaults.ir.sorts import Floating, Sort

WORDS = {"NaN": math.nan, "Infinity": math.inf, "-Infinity": -math.inf}
"""JSON has no numbers for these."""


def floating_text(rank: int, sort: Floating) -> str:
    """As `Double.toString` and `Float.toString` write it."""
    number = _shortest(rank, sort)
    if not math.isfinite(number):
        return "NaN" if math.isnan(number) else "Infinity" if number > 0 else "-Infinity"
    if number == 0 or 1e-3 <= abs(number) < 1e7:
        return repr(number)
    decimal = Decimal(repr(abs(number))).normalize()
    first, *rest = decimal.as_tuple().digits
    return f"{'-' * (number < 0)}{first}.{''.join(map(str, rest)) or 0}E{decimal.adjusted()}"


def floating_json(rank: int, sort: Floating) -> float | str:
    number = _shortest(rank, sort)
    return number if math.isfinite(number) else floating_text(rank, sort)


def _shortest(rank: int, sort: Floating) -> float:
    """The decimal with the fewest digits, but at least two, that rounds to this number."""
    number = sort.decode(rank)
    rounded = (float(f"{number:.{digits}g}") for digits in range(2, 18))
    return next(each for each in rounded if sort.encode(each) == rank)


def small(draw: Random, bounds: Range, sort: Floating, least: int, most: int) -> int:
    """A whole number, a half or a tenth, within these offsets of the simplest number."""
    parts = draw.choice((1, 1, 2, 10))
    number = sort.decode(simplest(bounds)) + draw.randint(least * parts, most * parts) / parts
    return _within(draw, sort.encode(number), bounds, sort)


def mixed(draw: Random, bounds: Range, sort: Floating, constants: Sequence[float]) -> int:
    """A special value, one at or beside a constant of the program, or one of any size."""
    style = draw.random()
    if style < 0.35:
        top = sort.infinity
        rank = draw.choice((sort.nan, sort.nan, ~0, ~0, top, ~top, top - 1, ~(top - 1), 1, *bounds))
    elif style < 0.65:
        rank = sort.encode(draw.choice(constants) + draw.choice((0, 0, 0, 0.5, -0.5))) + draw.choice((-1, 0, 0, 1))
    elif style < 0.9:
        rank = sort.encode(round(draw.uniform(-0.3, 1) * 10 ** draw.choice((0, 1, 2, 3, 10, 19)), 2))
    else:
        rank = draw.randint(*bounds)
    return _within(draw, rank, bounds, sort)


def _within(draw: Random, rank: int, bounds: Range, sort: Floating) -> int:
    """What lies outside is drawn again, since ranks near an end are all much alike."""
    if bounds[0] <= rank <= bounds[1]:
        return rank
    low, high = map(sort.decode, bounds)
    if math.isfinite(high - low):
        rank = sort.encode(float(f"{draw.uniform(low, high):.2g}"))
    return min(max(rank, bounds[0]), bounds[1])


def moved(value: int, sort: Sort, distance: float) -> int:
    """`value + distance` for a number of any sort. A floating-point value and its result are ranks."""
    return sort.encode(sort.decode(value) + distance) if isinstance(sort, Floating) else value + int(distance)


def simpler(rank: int, sort: Floating) -> Iterator[int]:
    """Numbers that are easier to read than this one, the easiest first."""
    number = sort.decode(rank)
    easy = [0, 1, -1, 2, 0.5, -0.5, 1.5, 3, 0.1, 10, 100]
    if math.isfinite(number) and abs(number) > 0:
        size = math.floor(math.log10(abs(number)))
        step = 1 if size >= 0 else -1
        exponents = dict.fromkeys(step * each for each in (1, 2, 3, 5, 7, 10, 16, 19, 39, 155) if each < abs(size))
        easy += [math.copysign(10.0**each, number) for each in exponents]
        for digits in range(1, 18):
            nearest = Decimal(f"{number:.{digits - 1}e}")
            unit = Decimal(1).scaleb(size - digits + 1)
            easy += float(nearest), float(nearest - unit), float(nearest + unit)
    for each in dict.fromkeys(map(sort.encode, easy)):
        if each == rank:
            return
        if math.isfinite(sort.decode(each)):
            yield each
