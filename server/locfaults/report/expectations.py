"""`unmet_expectation` says what a failed test expected, and what came."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, assert_never

from locfaults.inputs.containers import Container, kind_of, model_of
from locfaults.inputs.printing import text_of
from locfaults.ir.expectations import Expectation
from locfaults.ir.sorts import ArraySort, ClassSort, Scalar

_MOST_ITEMS = 16
_DEEPEST = 3
_OBVIOUS = 8
"""A difference before this index is seen at a glance."""


def unmet_expectation(expectation: Expectation, values: Sequence[Any]) -> str:
    expected, actual, message = values
    words = _words(expectation, expected, actual)
    return words if message is None else f"{words}: {_shown(message)}"


def _words(expectation: Expectation, expected: Any, actual: Any) -> str:
    match expectation:
        case Expectation.EQUAL:
            return _inequality(expected, actual)
        case Expectation.UNEQUAL:
            return f"expected anything but `{_shown(expected)}`, but got `{_shown(actual)}`"
        case Expectation.SAME:
            return f"expected the very object `{_shown(expected)}`, but got `{_shown(actual)}`"
        case Expectation.DISTINCT:
            return f"expected two objects, but both are the one `{_shown(actual)}`"
        case Expectation.INSTANCE:
            return f"expected an instance of `{expected.sort.name}`, but got `{_shown(actual)}`"
        case Expectation.EXCEPTION:
            wanted, thrown = (None if each is None else f"`{each.sort.name}`" for each in (expected, actual))
            return f"expected {wanted or 'no exception'}, but {thrown or 'nothing'} was thrown"
        case Expectation.UNREACHED:
            return "the test fails here"
    assert_never(expectation)


def _inequality(expected: Any, actual: Any) -> str:
    wanted, got = _shown(expected), _shown(actual)
    words = f"expected `{wanted}`, but got `{got}`"
    if expected is None or actual is None:
        return words
    if expected.sort is actual.sort and (index := _first_difference(expected, actual)) is not None:
        return f"{words}, which first differs at index {index}" if index >= _OBVIOUS else words
    if wanted != got:
        return words
    if expected.sort is not actual.sort:
        return f"expected the {expected.sort.name} `{wanted}`, but got the {actual.sort.name} `{got}`"
    return f"{words}, which is not equal to it"


def _first_difference(expected: Any, actual: Any) -> int | None:
    """Of two strings, or of two arrays of numbers."""
    if isinstance(expected.sort, ArraySort):
        if not isinstance(expected.sort.element, Scalar):
            return None
    elif expected.sort.is_string:
        expected, actual = expected[0], actual[0]
    else:
        return None
    pairs = enumerate(zip(expected, actual, strict=False))
    shorter = None if len(expected) == len(actual) else min(len(expected), len(actual))
    return next((index for index, (a, b) in pairs if a != b), shorter)


def _shown(value: Any, depth: int = 0) -> str:
    """Unlike an input, it does not say which parts are one object."""
    if value is None:
        return "null"
    sort, kind = value.sort, kind_of(value.sort)
    if isinstance(sort, ClassSort) and sort.is_library and (inner := _fields(value).get("inner")) is not None:
        return _shown(inner, depth)  # It is only a read-only view of that.
    holds_objects = isinstance(sort, ArraySort) and not isinstance(sort.element, Scalar)
    if depth > _DEEPEST or not (holds_objects or kind in (Container.SEQUENCE, Container.SET, Container.MAP)):
        return text_of(value, sort)
    rows = [[each] for each in value] if holds_objects else _rows(value)
    if rows is None:
        return "[...]"
    items = ["=".join(_shown(each, depth + 1) for each in row) for row in rows[:_MOST_ITEMS]]
    text = ", ".join(items + [f"... {len(rows) - _MOST_ITEMS} more"] * (len(rows) > _MOST_ITEMS))
    return f"{{{text}}}" if kind is Container.MAP else f"[{text}]"


def _rows(container: Any) -> list[Any] | None:
    """The elements, or the keys with their values. `None` for a view that computes them."""
    fields, model = _fields(container), model_of(container.sort)
    assert model
    columns = [fields["array"]] if "array" in fields else [fields[each.name] for each in model.fields]
    return None if any(each is None for each in columns) else list(zip(*columns, strict=False))


def _fields(instance: Any) -> dict[str, Any]:
    return {field.name: held for field, held in zip(instance.sort.layout, instance, strict=True)}
