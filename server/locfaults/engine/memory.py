"""`Memory`: the results of methods, each with what it rests on. It is plain data, so it can outlive a process."""

from __future__ import annotations

from collections import OrderedDict
from typing import NamedTuple

from locfaults.engine.class_query import ClassQuery
from locfaults.options import Options
from locfaults.report.results import MethodResult, Problem

Digest = str


class Name(NamedTuple):
    path: str
    method: str
    options: Options


class Kept(NamedTuple):
    result: MethodResult
    problems: tuple[Problem, ...]
    outlines: dict[str, Digest | None]
    """Of every file that the check had read."""
    found: dict[ClassQuery, list[str]]
    """The searches for classes that the check had made."""
    texts: frozenset[tuple[str, Digest]]
    """Of the methods that it reached."""
    setting: Digest | None
    """Of what else a result that names lines rests on."""
    is_final: bool
    """If not, it can be shown, but its proofs are still to be tried."""


Memory = OrderedDict[Name, Kept]


def digest(text: str) -> Digest:
    from hashlib import blake2b  # Most runs keep nothing.

    return blake2b(text.encode("utf-8", "surrogatepass"), digest_size=16).hexdigest()
