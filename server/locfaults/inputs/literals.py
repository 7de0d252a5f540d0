"""The classes of the library whose objects are written as one number or one text, such as `BigInteger`."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from random import Random
from typing import NamedTuple

from locfaults.inputs.notation import Numeral
from locfaults.ir.sorts import INT, ClassSort, Field, Sort

_SECOND = 10**9


class Literal(NamedTuple):
    members: tuple[str, ...]
    """The fields of the model, which are all numbers."""
    write: Callable[..., int | str]
    parse: Callable[[object], Sequence[int] | None]
    wanted: str
    """What `parse` takes."""
    draw: Callable[[Random], Sequence[int]] | None = None
    simplest: Sequence[int] = ()
    """`draw` and `simplest` are set where most values of the fields make no valid or usual object, as for a date."""

    def fields(self, sort: ClassSort) -> list[Field]:
        layout = {each.name: each for each in sort.layout}
        return [layout[each] for each in self.members]


def literal_of(sort: Sort) -> Literal | None:
    if not (isinstance(sort, ClassSort) and sort.is_library) or sort.is_opaque:
        return None
    return _LITERALS.get(sort.qualified_name)


def _parse_integer(value: object) -> Sequence[int] | None:
    return (value,) if isinstance(value, int) and not isinstance(value, bool) else None


def _write_date(year: int, month: int, day: int) -> str:
    return f"{'-' if year < 0 else '+' if year > 9999 else ''}{abs(year):04}-{month:02}-{day:02}"


def _parse_date(value: object) -> Sequence[int] | None:
    written = re.fullmatch(r"([-+]?[0-9]{4,9})-([0-9]{2})-([0-9]{2})", value) if isinstance(value, str) else None
    if not written:
        return None
    year, month, day = map(int, written.groups())
    return (year, month, day) if 1 <= month <= 12 and 1 <= day <= _days(year, month) else None


def _draw_date(draw: Random) -> Sequence[int]:
    """Often at an end of a month or of a year."""
    year, month = draw.choice((2000, 2000, 2001, 2023, 2024, 2024, 1900, 1970)), draw.choice((1, 2, 2, 3, 6, 7, 12))
    last = _days(year, month)
    return year, month, draw.choice((1, 2, last - 1, last, draw.randint(1, last)))


def _days(year: int, month: int) -> int:
    first = datetime.date(2000 + year % 400, month, 1)  # The calendar repeats every 400 years.
    return ((first + datetime.timedelta(31)).replace(day=1) - first).days


def _write_decimal(unscaled: int, scale: int) -> str:
    return str(Decimal(f"{unscaled}E{-scale}"))


def _parse_decimal(value: object) -> Sequence[int] | None:
    pattern = r"(-?[0-9]{1,999})(?:\.([0-9]{1,999}))?(?:[eE]([-+]?[0-9]{1,10}))?"
    written = re.fullmatch(pattern, str(value)) if isinstance(value, str | int | Numeral) else None
    if not written:
        return None
    whole, fraction, exponent = written.groups("")
    scale = len(fraction) - int(exponent or 0)
    return (int(whole + fraction), scale) if INT.bounds[0] <= scale <= INT.bounds[1] else None


def _draw_decimal(draw: Random) -> Sequence[int]:
    return draw.choice((0, 1, 5, 10, 100, -1, draw.randint(-999, 9999))), draw.choice((0, 0, 1, 2, 2, 3))


def _write_time(nanos: int) -> str:
    seconds, fraction = divmod(nanos, _SECOND)
    text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}"
    return f"{text}:{seconds % 60:02}.{fraction:09}".removesuffix(".000000000") if nanos % (60 * _SECOND) else text


def _parse_time(value: object) -> Sequence[int] | None:
    pattern = r"([01][0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:\.([0-9]{1,9}))?)?"
    written = re.fullmatch(pattern, value) if isinstance(value, str) else None
    if not written:
        return None
    hour, minute, second, fraction = written.groups("0")
    return (((int(hour) * 60 + int(minute)) * 60 + int(second)) * _SECOND + int(fraction.ljust(9, "0")),)


def _draw_time(draw: Random) -> Sequence[int]:
    return ((60 * draw.randrange(24) + draw.choice((0, 0, 1, 30, 59))) * 60 * _SECOND,)


_LITERALS = {
    "java.math.BigDecimal": Literal(
        ("unscaled", "scale"),
        _write_decimal,
        _parse_decimal,
        'a number in quotes such as "0.05"',
        _draw_decimal,
        (0, 0),
    ),
    "java.time.LocalTime": Literal(("nanos",), _write_time, _parse_time, 'a time such as "17:30"', _draw_time, (0,)),
    "java.math.BigInteger": Literal(("value",), int, _parse_integer, "a whole number"),
    "java.time.LocalDate": Literal(
        ("year", "month", "day"), _write_date, _parse_date, 'a date such as "2024-02-29"', _draw_date, (2000, 1, 1)
    ),
}
