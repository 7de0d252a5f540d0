"""Inputs as JSON and as text, and the values of a run as text. `reading` takes that JSON back."""

from __future__ import annotations

import itertools
import json
import math
import struct
from collections import Counter
from collections.abc import Sequence
from typing import Any

from locfaults.inputs.completion import complete
from locfaults.inputs.domain import Domain
from locfaults.inputs.names import CLASS, CONSTANT, ELEMENTS, SAME, field_names, is_receiver, root_name
from locfaults.inputs.places import Places
from locfaults.inputs.schema import ArrayShape, Number, Reference, Slot
from locfaults.inputs.values import NODES, Array, Constant, Input, Instance, Value
from locfaults.ir.sorts import BOOLEAN, CHAR, FLOAT, ArraySort, Field, Floating, Scalar, Sort

_MAX_ITEMS = 16
_MAX_DEPTH = 6
_MAX_CHARACTERS = 80


def inputs_json(domain: Domain, given: Input) -> dict[str, object]:
    printer = _InputPrinter(domain, given)
    found = {root: printer.json(root_name(root), value, slot) for root, value, slot in printer.roots()}
    return {root_name(root): value for root, value in found.items() if value != {} or not is_receiver(root)}


def inputs_text(domain: Domain, given: Input) -> str:
    return ", ".join(assignments(domain, given))


def assignments(domain: Domain, given: Input) -> list[str]:
    """Each input as `name = value`, and `this` field by field."""
    printer, found = _InputPrinter(domain, given), []
    for root, value, slot in printer.roots():
        name = root_name(root)
        if is_receiver(root) and isinstance(value, Instance) and printer.introduce(name, value):
            members = [(f"{name}.{member}", held, sort) for member, held, sort in printer.members(value)]
        else:
            members = [(name, value, slot.sort)]
        found += [f"{path} = {printer.text(path, held, sort)}" for path, held, sort in members]
    return found


def text_of(value: Any, sort: Sort) -> str:
    """A value of a run, where an object is a list of its fields or cells that has a `sort`."""
    return _Printer().text("it", value, sort, _MAX_DEPTH - 2)


class _Printer:
    """Names each object where it first meets it, and refers to that name afterwards."""

    def __init__(self) -> None:
        self.names: dict[int, str] = {}

    def introduce(self, path: str, value: Any) -> bool:
        """Whether this is the object's first name."""
        return self.names.setdefault(id(value), path) == path

    def members(self, value: Any) -> list[tuple[str, Any, Sort]]:
        """The fields to show. One without an owner is the front end's own."""
        pairs = zip(field_names(value.sort).items(), value, strict=True)
        return [(name, held, field.sort) for (field, name), held in pairs if field.owner]

    def text(self, path: str, value: Any, sort: Sort, depth: int = 0) -> str:
        if isinstance(value, int):
            return _scalar_text(value, sort)
        if value is None:
            return "null"
        actual = value.sort
        if not isinstance(actual, ArraySort) and actual.is_enum:
            return str(actual.constants[value.ordinal if isinstance(value, Constant) else value[0]])
        if not self.introduce(path, value):
            return f"the same object as {self.names[id(value)]}"
        if depth > _MAX_DEPTH:
            return "..."
        if isinstance(actual, ArraySort):
            return self._cells(path, _cells_of(value), actual.element, depth)
        if actual.is_string:
            string = _string(value)
            return f'"{_escaped(string[:_MAX_CHARACTERS])}"' + ("..." if len(string) > _MAX_CHARACTERS else "")
        if actual.boxed:
            return _scalar_text(_content(value), actual.boxed)
        members = [
            f"{name} = {self.text(f'{path}.{name}', held, kind, depth + 1)}" for name, held, kind in self.members(value)
        ]
        return f"{actual.name}{{{', '.join(members)}}}"

    def _cells(self, path: str, cells: Sequence[Any], element: Sort, depth: int) -> str:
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


class _InputPrinter(_Printer):
    def __init__(self, domain: Domain, given: Input) -> None:
        super().__init__()
        self._domain, self._given = domain, complete(domain, given)
        self._holders = Counter(place.get() for place in Places(domain, self._given))

    def roots(self) -> list[tuple[Field, Value, Slot]]:
        found = [(root, self._given.roots[root], slot) for root, slot in self._domain.roots.items()]
        return [each for each in found if self._is_shown(*each[1:])]

    def members(self, value: Instance) -> list[tuple[str, Any, Sort]]:
        return [(name, held, slot.sort) for name, held, slot in self._fields(value)]

    def json(self, path: str, value: Value, slot: Slot) -> object:
        if isinstance(slot, Number):
            assert isinstance(value, int)
            return _scalar_json(value, slot.sort)
        if isinstance(value, Constant):
            name = value.sort.constants[value.ordinal]
            return name if value.sort is slot.sort else {CLASS: value.sort.name, CONSTANT: name}
        if not isinstance(value, NODES):
            return None
        if not self.introduce(path, value):
            return {SAME: self.names[id(value)]}
        if isinstance(value, Array):
            cells = [self.json(f"{path}[{index}]", cell, value.shape.element) for index, cell in enumerate(value.cells)]
            return cells if _is_only_array(slot, value) else {CLASS: value.sort.name, ELEMENTS: cells}
        if value.sort.is_string:
            return _string(value)
        if value.sort.boxed and value.sort is slot.sort:
            return _scalar_json(_content(value), value.sort.boxed)
        members = {name: self.json(f"{path}.{name}", held, inner) for name, held, inner in self._fields(value)}
        return members if value.sort is slot.sort else {CLASS: value.sort.name, **members}

    def _fields(self, value: Instance) -> list[tuple[str, Value, Slot]]:
        names = field_names(value.sort)
        given = [field for field in names if field in value.fields]
        found = [(names[field], value.fields[field], self._domain.slot(value.shape, field)) for field in given]
        return [each for each in found if self._is_shown(*each[1:])]

    def _is_shown(self, value: Value, slot: Slot) -> bool:
        """Nothing can be said of a floating-point number, nor of an opaque object that is simply there."""
        if isinstance(slot, Number):
            return not isinstance(slot.sort, Floating)
        is_opaque = isinstance(value, Instance) and value.sort.is_opaque and value.sort is slot.sort
        return not is_opaque or slot.is_nullable or len(slot.shapes) > 1 or self._holders[value] > 1


def _is_only_array(slot: Reference, array: Array) -> bool:
    """Whether a plain list will be read as an array of this sort."""
    sorts = {each.sort for each in (*slot.shapes, *slot.aliases) if isinstance(each, ArrayShape)}
    return array.sort is slot.sort or sorts == {array.sort}


def _cells_of(array: Any) -> Sequence[Any]:
    cells: Sequence[Any] = array.cells if isinstance(array, Array) else array
    return cells


def _content(value: Any) -> Any:
    """The first field, which is all that a string or a box has."""
    return value.fields[value.sort.layout[0]] if isinstance(value, Instance) else value[0]


def _string(value: Any) -> str:
    return "".join(map(chr, _cells_of(_content(value) or ())))


def _scalar_json(value: int, sort: Scalar) -> object:
    if isinstance(sort, Floating):
        return _floating(value, sort)
    return bool(value) if sort is BOOLEAN else chr(value) if sort is CHAR else int(value)


def _scalar_text(value: int, sort: Sort) -> str:
    if isinstance(sort, Floating):
        number = _floating(value, sort)
        return "NaN" if math.isnan(number) else str(number).replace("inf", "Infinity")
    if sort is CHAR and 0 <= value <= 0xFFFF:
        return "'" + _escaped(chr(value)).replace('\\"', '"').replace("'", "\\'") + "'"
    if sort is BOOLEAN:
        return "true" if value else "false"
    return str(int(value)) if value.bit_length() < 1000 else f"a number of {value.bit_length()} bits"


def _floating(bits: int, sort: Floating) -> float:
    """The number with the fewest digits that has these bits."""
    data = (bits & (1 << sort.bits) - 1).to_bytes(sort.bits // 8, "big")
    number: float = struct.unpack(">f" if sort is FLOAT else ">d", data)[0]
    if sort is not FLOAT or not abs(number) < 1e38:
        return number
    rounded = (float(f"{number:.{digits}g}") for digits in range(1, 10))
    return next(each for each in rounded if struct.pack(">f", each) == data)


def _escaped(text: str) -> str:
    # A backtick is escaped too, since messages quote code between backticks.
    return json.dumps(text)[1:-1].replace("`", "\\u0060").replace("\x7f", "\\u007f")
