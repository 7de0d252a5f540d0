"""`read_notation` takes inputs as they are printed, or as JSON, and gives the values that `reading` takes."""

from __future__ import annotations

import json
import re
from collections.abc import Callable

from locfaults.inputs.names import ARGUMENTS, CLASS, SAME, STEP, TIMES, VALUE, entry_path

_SPACE = re.compile(r"\s*")
_NAME = re.compile(r"((?:[^=,(){}\[\]]|\([^()]*\))++)=")
_WORD = r"(?:[^\W\d]|\$)[\w$]*(?:\.(?:[^\W\d]|\$)[\w$]*)*"
_CLASS = rf"({_WORD}(?:\.?\d+)?)"
_SAME = re.compile(r"the same object as\s+((?:[\w$.]|\[\d+\])+)")
_DATE_OR_TIME = re.compile(r"[-+]?[0-9]{4,9}-[0-9]{2}-[0-9]{2}|[0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?")
_NUMBER = re.compile(r"([-+]?[0-9]{1,999})((?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)[LlFfDd]?(?![\w.])")
_CHARACTER = re.compile(r"'(\\u[0-9a-fA-F]{4}|\\.|[^\\])'")
_STRING = re.compile(r'"(?:\\.|[^"\\])*"')
_PROGRESSION = re.compile(r"(-?[0-9]{1,19})\s*,\s*(-?[0-9]{1,19})\s*,\s*\.\.\.\s*,\s*(-?[0-9]{1,19})")
_MOST_LISTED = 2_000
_LONGEST_PATH = 10_000
"""Characters. Each level of nesting keeps its own path, so memory grows with the square of the depth."""
_CONSTANTS = {"true": True, "false": False, "null": None}


class BadNotation(Exception):
    """The message says where the text is wrong, and why."""


class Word(str):
    """A text without quotes, which is read as an enum constant if it can be, and else as a string."""

    __slots__ = ()


class Letter(str):
    """A text in single quotes, which is read as a `Character` if it can be, and else as a string."""

    __slots__ = ()


class Numeral(float):
    """A number that keeps its digits, since `0.50` and `0.5` differ as a `BigDecimal`."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __str__(self) -> str:
        return self.text


def read_notation(text: str) -> dict[str, object]:
    """As in `i = 0, a = [1, 2], this.owner = Person{age = 3}`. A series such as `3 then 0` gives a tuple."""
    try:
        return _Parser(text).inputs()
    except RecursionError:
        raise BadNotation("the inputs are nested too deeply") from None


class _Parser:
    """A path is the name of the place that is being read, by which a repeated object refers to its first."""

    def __init__(self, text: str) -> None:
        self._text, self._at = text, 0

    def inputs(self) -> dict[str, object]:
        inputs: dict[str, object] = {}
        while not self._take(r"\Z"):
            name = self._expect(_NAME, "a name and `=`")[1].strip()
            if name in inputs:
                raise BadNotation(f"`{name}` is given twice")
            values = [self._value(name)]
            while self._take(r"then\b"):
                values.append(self._value(name))
            inputs[name] = tuple(values) if values[1:] else values[0]
            self._expect(r",|\Z", "a comma")
        return inputs

    def _value(self, path: str) -> object:
        if len(path) > _LONGEST_PATH:
            raise RecursionError
        self._refuse_excerpt()
        if same := self._take(_SAME):
            return {SAME: same[1]}
        if self._take(r"\[|Optional\w*\["):
            return self._cells(path)
        if self._take(r"Optional\w*\.empty\b"):
            return []
        if self._take(r"\{"):
            return self._entries(path)
        if made := self._take(rf"new\s+{_CLASS}\s*\("):
            arguments: list[object] = []
            self._items(r"\)", lambda: arguments.append(self._value(path)))
            return {CLASS: made[1], ARGUMENTS: arguments}
        if made := self._take(rf"{_CLASS}\s*\{{"):
            return {CLASS: made[1], **self._fields(path)}
        return self._scalar()

    def _scalar(self) -> object:
        start = self._at
        if quoted := self._take(_STRING):
            self._refuse_excerpt()
            return self._unescaped(quoted[0], start)
        if quoted := self._take(_CHARACTER):
            inner = {"\\'": "'", '"': '\\"'}.get(quoted[1], quoted[1])
            return Letter(self._unescaped(f'"{inner}"', start))
        if written := self._take(_DATE_OR_TIME):
            return written[0]
        if number := self._take(_NUMBER):
            return Numeral(number[1] + number[2]) if number[2] else int(number[1])
        if word := self._take("NaN\\b|-?Infinity\\b"):
            return Numeral(word[0])
        name = self._expect(_WORD, 'a value such as 3, true, "text" or [1, 2]')[0]
        return _CONSTANTS[name] if name in _CONSTANTS else Word(name)

    def _unescaped(self, quoted: str, start: int) -> str:
        try:
            return str(json.loads(quoted, strict=False))
        except ValueError:
            raise self._wrong("escapes such as \\n or \\u00e9", start) from None

    def _cells(self, path: str) -> list[object]:
        cells: list[object] = []
        count = 0

        def read() -> None:
            nonlocal count
            name = f"{path}[{count}]"
            items, length = self._progression() or self._repetition(name, self._value(name))
            cells.extend(items)
            count += length

        self._items(r"\]", read)
        return cells

    def _progression(self) -> tuple[list[object], int] | None:
        """`0, 2, ..., 98`, as items and their number of cells."""
        if not (found := self._take(_PROGRESSION)):
            return None
        first, second, last = map(int, found.groups())
        steps, rest = divmod(last - first, second - first) if second != first else (0, 0)
        if steps < 1 or rest:
            raise self._wrong("a series such as 0, 2, ..., 98", found.start())
        return [{TIMES: steps + 1, VALUE: first, STEP: second - first}], steps + 1

    def _repetition(self, path: str, cell: object) -> tuple[list[object], int]:
        """Only an array can be so long that it needs the short form, and a collection takes none."""
        times = int(found[1]) if (found := self._take(r"\(([1-9][0-9]{0,9}) times\)")) else 1
        if times > _MOST_LISTED:
            return [{TIMES: times, VALUE: cell}], times
        is_object = isinstance(cell, list) or type(cell) is str or (isinstance(cell, dict) and SAME not in cell)
        return [cell, *[{SAME: path} if is_object else cell] * (times - 1)], times

    def _entries(self, path: str) -> object:
        """A map, a JSON object, or the fields of an object whose class is not named."""
        if re.compile(rf"\s*{_WORD}\s*=").match(self._text, self._at):
            return self._fields(path)
        pairs: list[list[object]] = []

        def read() -> None:
            key = self._value(entry_path(path, len(pairs), 0))
            self._expect(":", "a colon")
            pairs.append([key, self._value(entry_path(path, len(pairs), 1))])

        self._items(r"\}", read)
        return {str(key): held for key, held in pairs} if all(type(key) is str for key, _ in pairs) else pairs

    def _fields(self, path: str) -> dict[str, object]:
        fields: dict[str, object] = {}

        def read() -> None:
            name = self._expect(_NAME, "the name of a field and `=`")[1].strip()
            fields[name] = self._value(f"{path}.{name}")

        self._items(r"\}", read)
        return fields

    def _items(self, end: str, read: Callable[[], None]) -> None:
        if self._take(end):
            return
        read()
        while self._take(","):
            read()
        self._expect(end, f"a comma or `{end[-1]}`")

    def _refuse_excerpt(self) -> None:
        if dots := self._take(r"\.\.\.|…"):
            raise BadNotation(f"the dots at column {dots.start() + 1} stand for what was left out. Write it in full")

    def _take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        found = re.compile(pattern).match(self._text, self._past_spaces(self._at))
        if found:
            self._at = found.end()
        return found

    def _expect(self, pattern: str | re.Pattern[str], wanted: str) -> re.Match[str]:
        if found := self._take(pattern):
            return found
        raise self._wrong(wanted, self._at)

    def _wrong(self, wanted: str, offset: int) -> BadNotation:
        return BadNotation(f"expected {wanted} at column {self._past_spaces(offset) + 1} of the inputs")

    def _past_spaces(self, offset: int) -> int:
        spaces = _SPACE.match(self._text, offset)
        return spaces.end() if spaces else offset
