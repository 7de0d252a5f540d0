"""Inputs as JSON and as text, and the values of a run as text. `reading` and `notation` take them back."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

from locfaults.inputs import environment
from locfaults.inputs.completion import complete
from locfaults.inputs.containers import Container, elements, entries, kind_of, natural_key
from locfaults.inputs.domain import Domain
from locfaults.inputs.floats import floating_json, floating_text
from locfaults.inputs.literals import Literal, literal_of
from locfaults.inputs.names import (
    CLASS,
    CONSTANT,
    ELEMENTS,
    SAME,
    STEP,
    TIMES,
    VALUE,
    entry_path,
    field_names,
    is_receiver,
    root_name,
    usual_container,
)
from locfaults.inputs.places import Places
from locfaults.inputs.schema import ArrayShape, Number, Reference, Slot
from locfaults.inputs.sparse import Segment, listed, merged, with_starts
from locfaults.inputs.values import NODES, Array, Constant, Input, Instance, Value
from locfaults.ir.bounds import MAX_CELLS
from locfaults.ir.sorts import BIGINT, BOOLEAN, CHAR, NULL, ArraySort, Field, Floating, Scalar, Sort

_MAX_ITEMS = 16
_MAX_DEPTH = 6
_MAX_CHARACTERS = 80


def inputs_json(domain: Domain, given: Input) -> dict[str, object]:
    printer = _InputPrinter(domain, given)
    found = {root: printer.json(root_name(root), value, slot) for root, value, slot in printer.roots()}
    named = {root_name(root): value for root, value in found.items() if value != {} or not is_receiver(root)}
    taken = {name: _series_json(values, sort) for name, values, sort in _environment(domain, given)}
    return named | {environment.ENVIRONMENT: taken} if taken else named


def inputs_text(domain: Domain, given: Input, only: Collection[Field] | None = None) -> str:
    return ", ".join(assignments(domain, given, only))


def assignments(domain: Domain, given: Input, only: Collection[Field] | None = None) -> list[str]:
    """Each input as `name = value`, and `this` field by field. It may show `only` some fields."""
    printer, found = _InputPrinter(domain, given, only), []
    for root, value, slot in printer.roots():
        name = root_name(root)
        if (
            is_receiver(root)
            and isinstance(value, Instance)
            and not _is_arguments(value)
            and printer.introduce(name, value)
        ):
            members = [(f"{name}.{member}", held, sort) for member, held, sort in printer.members(value)]
        else:
            members = [(name, value, slot.sort)]
        found += [f"{path} = {printer.text(path, held, sort)}" for path, held, sort in members]
    return found + [f"{name} = {_series_text(values, sort)}" for name, values, sort in _environment(domain, given)]


def leaves(domain: Domain, given: Input, only: Collection[Field] | None = None) -> dict[str, str]:
    """The text of each value by its name, with the user's objects taken apart field by field."""
    printer, found = _InputPrinter(domain, given, only), {}
    pending = [(root_name(root), value, slot.sort) for root, value, slot in printer.roots()]
    for path, value, sort in pending:
        if isinstance(value, Instance) and not value.sort.is_library and printer.introduce(path, value):
            found[f"{path}.{CLASS}"] = value.sort.name
            pending += [(f"{path}.{name}", held, each) for name, held, each in printer.members(value)]
        else:
            found[path] = printer.text(path, value, sort)
    return found | {name: _series_text(values, sort) for name, values, sort in _environment(domain, given)}


def _environment(domain: Domain, given: Input) -> list[tuple[str, list[int], Scalar]]:
    sources = environment.sources(domain.task) if given.choices else {}
    return [(name, values, each.sort) for name, each in sources.items() if (values := environment.series(given, each))]


def _series_json(values: list[int], sort: Scalar) -> object:
    return _pieces(values) if sort is CHAR else [scalar_json(each, sort) for each in values]


def _series_text(values: list[int], sort: Scalar) -> str:
    items = (
        [f'"{_escaped(each)}"' for each in _pieces(values)]
        if sort is CHAR
        else [_scalar_text(each, sort) for each in values]
    )
    more = [f"... {len(items) - _MAX_ITEMS} more"] * (len(items) > _MAX_ITEMS)
    return " then ".join(items[:_MAX_ITEMS] + more)


def _pieces(characters: list[int]) -> list[str]:
    """The environment gives text as characters, and ends each piece with a control character."""
    pieces = "".join(chr(each) if each >= environment.FIRST_CHARACTER else "\n" for each in characters).split("\n")
    return pieces if pieces[-1] else pieces[:-1]


def member_texts(domain: Domain, given: Input, instance: Instance) -> list[str]:
    """The values of all the fields of one object of a complete input."""
    printer = _InputPrinter(domain, given)
    return [printer.text(field.name, held, field.sort) for field, held in instance.fields.items()]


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
            return self._cells(path, _segments(value), actual.element, depth)
        if actual.is_string:
            string = _string(value, _MAX_CHARACTERS + 1)
            return f'"{_escaped(string[:_MAX_CHARACTERS])}"' + ("..." if len(string) > _MAX_CHARACTERS else "")
        if actual.boxed:
            return _scalar_text(_content(value), actual.boxed)
        if form := literal_of(actual):
            written = _written(value, form)
            return written if isinstance(written, str) else _scalar_text(written, BIGINT)
        if kind := kind_of(actual):
            return self._container(path, value, kind, depth)
        shown = {name: self.text(f"{path}.{name}", held, each, depth + 1) for name, held, each in self.members(value)}
        if _is_arguments(value):
            return f"new {actual.name}({', '.join(shown.values())})"
        return f"{actual.name}{{{', '.join(f'{name} = {text}' for name, text in shown.items())}}}"

    def _container(self, path: str, value: Any, kind: Container, depth: int) -> str:
        if kind is not Container.MAP:
            cells = self._cells(path, _segments(elements(value)), NULL, depth)
            if kind is Container.OPTIONAL:
                return f"{value.sort.name}{cells if elements(value) else '.empty'}"
            return cells
        pairs = entries(value)
        items = [
            ": ".join(self.text(entry_path(path, index, side), each, NULL, depth + 1) for side, each in enumerate(pair))
            for index, pair in enumerate(pairs[:_MAX_ITEMS])
        ]
        return "{" + ", ".join(items + [f"... {len(pairs) - _MAX_ITEMS} more"] * (len(pairs) > _MAX_ITEMS)) + "}"

    def _cells(self, path: str, segments: Sequence[Segment], element: Sort, depth: int) -> str:
        items: list[str] = []
        for start, segment in with_starts(segments):
            if len(items) >= _MAX_ITEMS:
                return f"[{', '.join(items)}, ... {sum(each.length for each in segments) - start} more]"
            offsets = range(min(segment.length, 5))
            shown = [self.text(f"{path}[{start + at}]", segment.at(at), element, depth + 1) for at in offsets]
            if segment.length <= 5:
                items += shown
            elif segment.step:
                items.append(f"{shown[0]}, {shown[1]}, ..., {_scalar_text(segment.last, element)}")
            else:
                items.append(f"{shown[0]} ({segment.length} times)")
        return f"[{', '.join(items)}]"


class _InputPrinter(_Printer):
    def __init__(self, domain: Domain, given: Input, only: Collection[Field] | None = None) -> None:
        super().__init__()
        self._domain, self._given, self._only = domain, complete(domain, given), only
        self._holders = Counter(place.get() for place in Places(domain, self._given))

    def roots(self) -> list[tuple[Field, Value, Slot]]:
        found = [(root, self._given.roots[root], slot) for root, slot in self._domain.roots.items()]
        return [each for each in found if self._is_shown(*each[1:])]

    def members(self, value: Instance) -> list[tuple[str, Any, Sort]]:
        return [(name, held, slot.sort) for name, held, slot in self._fields(value)]

    def json(self, path: str, value: Value, slot: Slot) -> object:
        if isinstance(slot, Number):
            assert isinstance(value, int)
            return scalar_json(value, slot.sort)
        if isinstance(value, Constant):
            name = value.sort.constants[value.ordinal]
            return name if value.sort is slot.sort else {CLASS: value.sort.name, CONSTANT: name}
        if not isinstance(value, NODES):
            return None
        if not self.introduce(path, value):
            return {SAME: self.names[id(value)]}
        if isinstance(value, Array):
            cells = self._items(path, value)
            return cells if _is_only_array(slot, value) else {CLASS: value.sort.name, ELEMENTS: cells}
        if value.sort.is_string:
            return _string(value)
        if value.sort.boxed and value.sort is slot.sort:
            return scalar_json(_content(value), value.sort.boxed)
        if form := literal_of(value.sort):
            written = _written(value, form)
            return written if value.sort is slot.sort else {CLASS: value.sort.name, VALUE: written}
        if kind_of(value.sort):
            contents = self._contents(path, value)
            return contents if value.sort is usual_container(slot) else {CLASS: value.sort.name, ELEMENTS: contents}
        members = {name: self.json(f"{path}.{name}", held, inner) for name, held, inner in self._fields(value)}
        return members if value.sort is slot.sort else {CLASS: value.sort.name, **members}

    def _items(self, path: str, array: Array) -> list[object]:
        """One JSON item for each cell, or for each segment of a sparse array."""
        items: list[object] = []
        segments = array.segments if array.layout else [Segment(1, each) for each in array.cells]
        for start, (length, first, step) in with_starts(segments):
            cell = self.json(f"{path}[{start}]", first, array.shape.element)
            items.append(cell if length == 1 else {TIMES: length, VALUE: cell, **({STEP: step} if step else {})})
        return items

    def _contents(self, path: str, value: Instance) -> object:
        """A map is a JSON object if its keys can be written as text, and otherwise a list of pairs."""
        if not elements(value):
            return {} if kind_of(value.sort) is Container.MAP else []
        slots = self._domain.element_slots(value.shape)
        if len(slots) == 1:
            return [self.json(f"{path}[{index}]", each, slots[0]) for index, each in enumerate(elements(value))]
        pairs = [
            [self.json(entry_path(path, index, side), each, slots[side]) for side, each in enumerate(pair)]
            for index, pair in enumerate(entries(value))
        ]
        are_plain = all(natural_key(key) and key.sort is slots[0].sort for key in elements(value))
        if not are_plain or any(isinstance(key, dict) or key in (SAME, CLASS) for key, _ in pairs):
            return pairs
        return {key if isinstance(key, str) else json.dumps(key): held for key, held in pairs}

    def _fields(self, value: Instance) -> list[tuple[str, Value, Slot]]:
        names = field_names(value.sort)
        given = [field for field in names if field in value.fields]
        if self._only is not None and not (value.sort.is_library or _is_arguments(value)):
            given = [field for field in given if field in self._only]
        found = [(names[field], value.fields[field], self._domain.slot(value.shape, field)) for field in given]
        return [each for each in found if self._is_shown(*each[1:])]

    def _is_shown(self, value: Value, slot: Slot) -> bool:
        """Nothing can be said of an object of the library that has no state and is simply there."""
        if isinstance(slot, Number) or not isinstance(value, Instance) or value.sort is not slot.sort:
            return True
        sort = value.sort
        is_blank = sort.is_opaque or (sort.is_library and not (sort.is_root or value.fields or kind_of(sort)))
        return not is_blank or slot.is_nullable or len(slot.shapes) > 1 or self._holders[value] > 1


def _is_arguments(value: Any) -> bool:
    """Whether it is an input record that prints as `new R(...)`, since its constructor may change the arguments."""
    return isinstance(value, Instance) and value.sort.is_record and any(not each.owner for each in value.sort.layout)


def _is_only_array(slot: Reference, array: Array) -> bool:
    """Whether a plain list will be read as an array of this sort."""
    sorts = {each.sort for each in (*slot.shapes, *slot.aliases) if isinstance(each, ArrayShape)}
    return array.sort is slot.sort or sorts == {array.sort}


def _segments(array: Any) -> list[Segment]:
    """The segments of an input's array, of a run's array, or of a plain list."""
    return merged(array.segments if hasattr(array, "segments") else (Segment(1, each) for each in array))


def _content(value: Any) -> Any:
    """The first field, which is all that a string or a box has."""
    return value.fields[value.sort.layout[0]] if isinstance(value, Instance) else value[0]


def _written(value: Any, form: Literal) -> int | str:
    layout, is_input = value.sort.layout, isinstance(value, Instance)
    return form.write(
        *(value.fields[each] if is_input else value[layout.index(each)] for each in form.fields(value.sort))
    )


def _string(value: Any, most: int = MAX_CELLS) -> str:
    segments = _segments(_content(value) or ())
    return "".join(map(chr, listed(each.part(0, min(each.length, most)) for each in segments)))


def scalar_json(value: int, sort: Scalar) -> object:
    if isinstance(sort, Floating):
        return floating_json(value, sort)
    return bool(value) if sort is BOOLEAN else chr(value) if sort is CHAR else int(value)


def _scalar_text(value: int, sort: Sort) -> str:
    if isinstance(sort, Floating):
        return floating_text(value, sort)
    if sort is CHAR and 0 <= value <= 0xFFFF:
        return "'" + _escaped(chr(value)).replace('\\"', '"').replace("'", "\\'") + "'"
    if sort is BOOLEAN:
        return "true" if value else "false"
    return str(int(value)) if value.bit_length() < 1000 else f"a number of {value.bit_length()} bits"


def _escaped(text: str) -> str:
    # A backtick is escaped too, since messages quote code between backticks.
    return json.dumps(text)[1:-1].replace("`", "\\u0060").replace("\x7f", "\\u007f")
