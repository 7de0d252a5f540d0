"""Java values as JSON and as text. An object is a list of its fields or cells with a `type`, as in `run.heap`."""

from __future__ import annotations

import itertools
import json
from collections.abc import Collection
from typing import Any

from locfaults.ir.types import BOOLEAN, CHAR, ArrayType, ClassType, Field, Type

_MAX_ITEMS = 16
_MAX_DEPTH = 6


class Describer:
    """Names each object where it first meets it, and refers to that name afterwards."""

    def __init__(self, shown: Collection[Field] | None = None) -> None:
        self._shown = shown
        self._names: dict[int, str] = {}

    def introduce(self, path: str, value: Any) -> bool:
        """Whether this is the object's first name."""
        return self._names.setdefault(id(value), path) == path

    def fields(self, value: Any) -> list[tuple[Field, Any]]:
        pairs = zip(value.type.layout, value, strict=True)
        return [(field, held) for field, held in pairs if self._shown is None or field in self._shown]

    def json(self, path: str, value: Any, type: Type) -> object:
        if type.bounds:
            if isinstance(type, ClassType):
                return type.constants[value] if value >= 0 else None
            return bool(value) if type is BOOLEAN else chr(value) if type is CHAR else int(value)
        if value is None:
            return None
        if not self.introduce(path, value):
            return {"@same": self._names[id(value)]}
        actual = value.type
        if isinstance(actual, ArrayType):
            return [self.json(f"{path}[{index}]", cell, actual.element) for index, cell in enumerate(value)]
        if actual.is_string:
            return _string(value)
        if actual.boxed and actual.name == type.name:
            return self.json(path, value[0], actual.boxed)
        members = {
            field.name: self.json(f"{path}.{field.name}", held, field.type) for field, held in self.fields(value)
        }
        return members if actual is type else {"@class": actual.name, **members}

    def text(self, path: str, value: Any, type: Type, depth: int = 0) -> str:
        if isinstance(value, int):
            if isinstance(type, ClassType):
                return type.constants[value] if value >= 0 else "null"
            if type is CHAR and 0 <= value <= 0xFFFF:
                return "'" + _escaped(chr(value)).replace('\\"', '"').replace("'", "\\'") + "'"
            return str(bool(value)).lower() if type is BOOLEAN else _number(value)
        if value is None:
            return "null"
        if not self.introduce(path, value):
            return f"the same object as {self._names[id(value)]}"
        actual = value.type
        if depth > _MAX_DEPTH:
            return "..."
        if isinstance(actual, ArrayType):
            return self._cells(path, value, actual.element, depth)
        if actual.is_string:
            return f'"{_escaped(_string(value)[:80])}"' + ("..." if len(value[0] or ()) > 80 else "")
        if actual.boxed:
            return self.text(path, value[0], actual.boxed)
        members = [f"{f.name} = {self.text(f'{path}.{f.name}', v, f.type, depth + 1)}" for f, v in self.fields(value)]
        return f"{actual.name}{{{', '.join(members)}}}"

    def _cells(self, path: str, cells: list[Any], element: Type, depth: int) -> str:
        items: list[str] = []
        index = 0
        for cell, run in itertools.groupby(cells):
            count = len(list(run))
            if len(items) >= _MAX_ITEMS:
                return f"[{', '.join(items)}, ... {len(cells) - index} more]"
            shown = [self.text(f"{path}[{index + each}]", cell, element, depth + 1) for each in range(min(count, 5))]
            items += shown if count <= 5 else [f"{shown[0]} ({count} times)"]
            index += count
        return f"[{', '.join(items)}]"


def text_of(value: Any, type: Type) -> str:
    return Describer().text("it", value, type, _MAX_DEPTH - 2)


def _number(value: int) -> str:
    return str(int(value)) if value.bit_length() < 1000 else f"a number of {value.bit_length()} bits"


def _string(value: Any) -> str:
    return "".join(map(chr, value[0] or ()))


def _escaped(text: str) -> str:
    # A backtick is escaped too, since messages quote code between backticks.
    return json.dumps(text)[1:-1].replace("`", "\\u0060").replace("\x7f", "\\u007f")
