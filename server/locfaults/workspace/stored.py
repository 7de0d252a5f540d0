"""Results as JSON text and back. Reading makes nothing but the plain classes that are listed here."""

from __future__ import annotations

import json
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

from locfaults.engine.class_query import ClassQuery, Mention, Relation
from locfaults.engine.memory import Kept
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.sites import FailureKind
from locfaults.report import results

_RESULTS = (each for each in vars(results).values() if getattr(each, "__module__", None) == results.__name__)
_CLASSES: dict[str, Any] = {
    each.__name__: each
    for each in (*_RESULTS, Bound, BoundKind, FailureKind, ClassQuery, Mention, Relation, Kept)
    if isinstance(each, type)
}
_CONTAINERS: dict[str, Any] = {each.__name__: each for each in (list, tuple, frozenset, dict)}


def to_text(value: object) -> str:
    """One line."""
    return json.dumps(_encoded(value), separators=(",", ":"))


def from_text(text: str) -> Any:
    """Raises `ValueError` if `to_text` has not written it."""
    try:
        return _decoded(json.loads(text))
    except (LookupError, TypeError, RecursionError) as error:
        raise ValueError(error) from None


def _encoded(value: Any) -> object:
    """Whatever is no JSON scalar becomes a list that starts with the name of its class."""
    if isinstance(value, Enum):
        parts = [value.value]
    elif value is None or isinstance(value, str | int | float):
        return value
    elif is_dataclass(value):
        parts = [getattr(value, each.name) for each in fields(value)]
    else:
        parts = list(value.items() if isinstance(value, dict) else value)
    return [type(value).__name__, *map(_encoded, parts)]


def _decoded(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    name, parts = value[0], map(_decoded, value[1:])
    return _CONTAINERS[name](parts) if name in _CONTAINERS else _CLASSES[name](*parts)
