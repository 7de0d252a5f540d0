"""Small pieces of English that messages share."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.options import Loss
from locfaults.source import Source, Span

LOSSES = {
    Loss.OUT_OF_MEMORY: "memory ran out",
    Loss.CRASHED: "the analysis stopped unexpectedly",
    Loss.HUNG: "the analysis ran past its timeout and was stopped",
}


def listing(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def line_of(span: Span, seen_from: Source) -> str:
    name = span.source.path.replace("\\", "/").rpartition("/")[2]
    return f"line {span.line}" + ("" if span.source is seen_from else f" of {name}")
