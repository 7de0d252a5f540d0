"""The classes of the library whose objects are written as one number or one text, such as `BigInteger`."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

from locfaults.ir.sorts import ClassSort, Field, Sort


class Literal(NamedTuple):
    members: tuple[str, ...]
    """The fields of the model, which are all numbers."""
    write: Callable[..., int | str]
    parse: Callable[[object], Sequence[int] | None]
    wanted: str
    """What `parse` takes."""
    draw: Callable[[Random], Sequence[int]] | None = None
    simplest: Sequence[int] = ()
    """These two are set where few values of the fields make an object."""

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


_LITERALS = {
    "java.math.BigInteger": Literal(("value",), int, _parse_integer, "a whole number"),
    "java.time.LocalDate": Literal(
        ("year", "month", "day"), _write_date, _parse_date, 'a date such as "2024-02-29"', _draw_date, (2000, 1, 1)
    ),
}
