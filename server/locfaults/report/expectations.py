"""`disappointment` says what a failed test expected, and what came."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, assert_never

from locfaults.inputs.printing import text_of
from locfaults.ir.expectations import Expectation
from locfaults.ir.sorts import NULL


def disappointment(expectation: Expectation, values: Sequence[Any]) -> str:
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
    if wanted != got or expected is None or actual is None:
        return words
    if expected.sort is not actual.sort:
        return f"expected the {expected.sort.name} `{wanted}`, but got the {actual.sort.name} `{got}`"
    return f"{words}, which is not equal to it"


def _shown(value: Any) -> str:
    return text_of(value, NULL if value is None else value.sort)
