"""`first_wrong_part`: which statement wrote the first character or element of a result that is not as expected."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from locfaults.concrete.heap import Log, Object
from locfaults.concrete.outcome import Trace
from locfaults.ir.core import Assign
from locfaults.ir.sorts import ArraySort, ClassSort, Sort
from locfaults.localize.expected import Difference
from locfaults.source import Span

_DEPTH = 4


class WrongPart(NamedTuple):
    point: Span
    position: int
    is_text: bool


def first_wrong_part(difference: Difference, trace: Trace, writes: Log) -> WrongPart | None:
    """`None` if the result only ends too early, since nothing wrote what is missing."""
    actual, expected = _parts(difference.actual), _parts(difference.expected)
    same = next((at for at, (a, b) in enumerate(zip(actual, expected, strict=False)) if a != b), len(expected))
    if same >= len(actual):
        return None
    stages = (point for point, value in _stages(trace, writes) if _parts(value)[: same + 1] == actual[: same + 1])
    point = next(stages, None)
    return WrongPart(point, same, _is_text(difference.actual.sort)) if point else None


def _stages(trace: Trace, writes: Log) -> Iterator[tuple[Span, Any]]:
    """What the code made of builders and lists by each write, and then the strings that it assigned."""
    later: dict[tuple[int, Any], Any] = {}
    grown = []
    for holder, key, old, site in reversed(writes):
        if isinstance(old, Object):
            if site and site.point and site.point in trace.points:
                grown.append((site.point, later.get((id(holder), key), holder[key])))
            later[id(holder), key] = old
    yield from reversed(grown)
    for what, value in trace.events:
        if isinstance(what, Assign) and what.point and _is_text(what.target.sort):
            yield what.point, value


def _is_text(sort: Sort) -> bool:
    return isinstance(sort, ClassSort) and sort.is_string


def _parts(value: Any) -> list[Any]:
    """The cells of an array, or of the one array that a string or a list keeps."""
    if isinstance(value, Object) and not isinstance(value.sort, ArraySort):
        inner = [each for each in value if isinstance(each, Object)]
        value = inner[0] if len(inner) == 1 and isinstance(inner[0].sort, ArraySort) else None
    return _contents(value, _DEPTH) if isinstance(value, Object) else []


def _contents(value: Any, depth: int) -> Any:
    if not isinstance(value, Object):
        return value
    return [_contents(each, depth - 1) for each in value] if depth else []
