"""Small pieces of English that messages share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from locfaults.ir.core import Site
from locfaults.ir.types import INT
from locfaults.report.values import text_of
from locfaults.source import Source, Span


def site_message(site: Site, values: Sequence[Any]) -> str:
    """What went wrong at a site. An object among the values is named by its class."""
    shown = [text_of(each, INT) if each is None or isinstance(each, int) else f"`{each.type.name}`" for each in values]
    padded = [*shown, "?", "?", "?"]
    return site.template.format(*padded, code=(site.operation or site.span).quote, name=site.name)


def listing(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" + ("" if number == 1 else "s")


def line_of(span: Span, seen_from: Source) -> str:
    name = span.source.path.replace("\\", "/").rpartition("/")[2]
    return f"line {span.line}" + ("" if span.source is seen_from else f" of {name}")
