"""`assignments` shows a state of a failed proof in the user's names. Of an object, it has what the proof reads."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from locfaults.inputs.containers import Container, model_of
from locfaults.inputs.printing import text_of
from locfaults.ir.sorts import CHAR, NULL, ArraySort, ClassSort, Field, Sort
from locfaults.java.semantic import library
from locfaults.prove.results import Object, State, Value

_MOST_CELLS = 16
_DEEPEST = 4
_THIS = "this"


def assignments(state: State, sorts: Mapping[str, Sort]) -> dict[str, str]:
    """The text of each variable that has a sort here, of each field of `this`, and of each static field."""
    printer, found = _Printer(), dict[str, str]()
    for name, value, sort in _roots(state, sorts, printer):
        found[name] = printer.text(name, value, sort)
    return found


def _roots(state: State, sorts: Mapping[str, Sort], printer: _Printer) -> Iterator[tuple[str, Value, Sort]]:
    for name, value in state.variables.items():
        if name == _THIS and isinstance(value, Object):
            printer.names[value] = name
            yield from ((f"{name}.{field.name}", held, field.sort) for field, held in _members(value))
        elif name in sorts:
            yield name, value, sorts[name]
    for field, held in state.statics.items():
        if field.owner and not field.owner.is_library:
            yield f"{field.owner.name}.{field.name}", held, field.sort


def _members(value: Object) -> list[tuple[Field, Value]]:
    """A field without an owner is the front end's own."""
    return [(field, held) for field, held in value.fields.items() if field.owner]


class _Printer:
    def __init__(self) -> None:
        self.names: dict[Object, str] = {}

    def text(self, path: str, value: Value, sort: Sort, depth: int = 0) -> str:
        if not isinstance(value, Object):
            return text_of(value, sort)
        is_box = isinstance(value.sort, ClassSort) and value.sort.boxed
        if not is_box and self.names.setdefault(value, path) != path:
            return f"the same object as {self.names[value]}"
        if depth > _DEEPEST:
            return "..."
        if isinstance(value.sort, ArraySort):
            return self._cells(path, value, depth)
        assert isinstance(value.sort, ClassSort)
        if value.sort.is_library and (text := self._contents(path, value, value.sort, depth)):
            return text
        members = (
            f"{field.name} = {self.text(f'{path}.{field.name}', held, field.sort, depth + 1)}"
            for field, held in _members(value)
            if not value.sort.is_library
        )
        return f"{value.sort.name}{{{', '.join(members) or '...'}}}"

    def _cells(self, path: str, array: Object, depth: int) -> str:
        items = self._items(path, array, depth)
        if len(items) == array.length:
            return f"[{', '.join(items.values())}]"
        known = ", ".join(f"[{index}] = {text}" for index, text in items.items())
        size = "an array" if array.length is None else f"an array of length {array.length}"
        return f"{size} with {{{known}}}" if known else size

    def _items(self, path: str, array: Object, depth: int) -> dict[int, str]:
        element = array.sort.element if isinstance(array.sort, ArraySort) else NULL
        cells = list(array.cells.items())[:_MOST_CELLS]
        return {index: self.text(f"{path}[{index}]", held, element, depth + 1) for index, held in cells}

    def _contents(self, path: str, value: Object, sort: ClassSort, depth: int) -> str | None:
        """What a box, a string or a collection holds, and not the fields of its model."""
        first = value.fields.get(sort.layout[0]) if sort.layout else None
        if sort.boxed and isinstance(first, int):
            return text_of(first, sort.boxed)
        if sort.is_string and isinstance(first, Object):
            if len(first.cells) != first.length:
                return f"a string of length {first.length}"
            characters = (text_of(each, CHAR)[1:-1] for each in first.cells.values())
            return '"' + "".join({"\\'": "'", '"': '\\"'}.get(each, each) for each in characters) + '"'
        if sort is library.lang("StringBuilder") and isinstance(first, Object):
            assert isinstance(first.sort, ClassSort)
            return self._contents(path, first, first.sort, depth)
        model = model_of(sort)
        arrays = [value.fields.get(each) for each in model.fields] if model else []
        match arrays:
            case [Object() as cells] if model and model.kind is not Container.OPTIONAL:
                return self._cells(path, cells, depth)
            case [Object() as keys, Object() as values] if len(keys.cells) == len(values.cells) == keys.length:
                pairs = zip(*(self._items(path, each, depth).values() for each in (keys, values)), strict=True)
                return "{" + ", ".join(map(": ".join, pairs)) + "}"
        return None
