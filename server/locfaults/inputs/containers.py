"""Collections, maps and optionals as what they hold, apart from the fields in which their models keep that.

The functions that only read take an object of a run too, which is a list of its fields with a `sort`.
"""

from __future__ import annotations

from collections.abc import Hashable
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple

from locfaults.inputs.values import Array, Constant, Instance, Value
from locfaults.ir.sorts import ClassSort, Field, Sort


class Container(Enum):
    SEQUENCE = auto()
    SET = auto()
    MAP = auto()
    OPTIONAL = auto()


class Order(Enum):
    ANY = auto()
    SORTED = auto()
    HEAP = auto()


class Model(NamedTuple):
    kind: Container
    order: Order
    fields: tuple[Field, ...]
    """Those that hold the contents: arrays of one length, or the nullable value of an optional."""


_KINDS = {
    "java.util.Map": (Container.MAP, "keys", "values"),
    "java.util.Set": (Container.SET, "cells"),
    "java.util.Collection": (Container.SEQUENCE, "cells"),
    **{f"java.util.Optional{each}": (Container.OPTIONAL, "value") for each in ("", "Int", "Long", "Double")},
}
_ORDERS = {
    "java.util.SortedMap": Order.SORTED,
    "java.util.SortedSet": Order.SORTED,
    "java.util.PriorityQueue": Order.HEAP,
}


@cache
def _library_model(sort: ClassSort) -> Model | None:
    names = [each.qualified_name for each in sort.ancestors]
    kind, *wanted = next((found for name, found in _KINDS.items() if name in names), (None,))
    fields = {each.name: each for each in sort.layout}
    if not isinstance(kind, Container) or not fields.keys() >= set(wanted):
        return None
    order = next((_ORDERS[each] for each in names if each in _ORDERS), Order.ANY)
    return Model(kind, order, tuple(fields[str(each)] for each in wanted))


def model_of(sort: Sort) -> Model | None:
    """The model of a collection, a map or an optional of the library. A subclass of the user's has none."""
    return _library_model(sort) if isinstance(sort, ClassSort) and sort.is_library and not sort.is_opaque else None


def kind_of(sort: Sort) -> Container | None:
    model = model_of(sort)
    return model.kind if model else None


def elements(container: Any) -> list[Any]:
    """The elements of a collection or an optional, or the keys of a map."""
    return _columns(container)[0]


def entries(container: Any) -> list[tuple[Any, Any]]:
    keys, values = _columns(container)
    return list(zip(keys, values, strict=False))


def arrays_of(container: Instance) -> list[Array]:
    """The arrays that hold the contents. A task that never looks at the contents has none."""
    model = model_of(container.sort)
    held = map(container.fields.get, model.fields) if model and model.kind is not Container.OPTIONAL else ()
    return [each for each in held if isinstance(each, Array)]


def _columns(container: Any) -> list[list[Any]]:
    model, layout = model_of(container.sort), container.sort.layout
    assert model
    is_input = isinstance(container, Instance)
    held = [container.fields.get(each) if is_input else container[layout.index(each)] for each in model.fields]
    if model.kind is Container.OPTIONAL:
        return [[each for each in held if each is not None]]
    return [list(each.cells if isinstance(each, Array) else each or ()) for each in held]


def tidy(container: Instance) -> None:
    """Drop repeated keys and put the rest in order, as far as that can be told without running the user's code."""
    model, arrays = model_of(container.sort), arrays_of(container)
    if not (model and arrays):
        return
    rows = list(zip(*(each.cells for each in arrays), strict=False))
    if model.kind is not Container.SEQUENCE:
        distinct: dict[Hashable, tuple[Value, ...]] = {}
        for row in rows:
            distinct.setdefault(row[0] if (key := natural_key(row[0])) is None else key, row)
        rows = list(distinct.values())
    keys = [natural_key(row[0]) for row in rows] if model.order is not Order.ANY else []
    if keys and None not in keys and not (model.order is Order.HEAP and _is_heap(keys)):
        rows.sort(key=lambda row: natural_key(row[0]) or ())
    for column, array in enumerate(arrays):
        array.cells[:] = [row[column] for row in rows]


def _is_heap(keys: list[Any]) -> bool:
    return all(keys[(index - 1) // 2] <= keys[index] for index in range(1, len(keys)))


def natural_key(value: Value) -> tuple[Any, ...] | None:
    """For a box, a string or an enum constant: what compares and sorts as the value does."""
    if isinstance(value, Constant):
        return value.sort.name, value.ordinal
    if not (isinstance(value, Instance) and (value.sort.boxed or value.sort.is_string)):
        return None
    content = value.fields[value.sort.layout[0]]
    return (value.sort.name, *content.cells) if isinstance(content, Array) else (value.sort.name, content)
