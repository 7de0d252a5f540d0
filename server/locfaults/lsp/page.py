"""`Page` builds a hover in Markdown or in plain text, and keeps it within its box."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from lsprotocol import types

from locfaults.lsp import escape
from locfaults.lsp.wording import shortened

ROWS = 11
COLUMNS = 90
"""What the smallest hover box of VS Code shows without scrolling."""
_LONGEST_TEXT = 3 * COLUMNS


class _Block(NamedTuple):
    title: str
    text: str
    is_item: bool
    is_optional: bool


def rows(text: str) -> int:
    return sum(math.ceil(len(line) / COLUMNS) for line in text.split("\n"))


class Page:
    """Every string that it is given is escaped. What is optional is shown if it fits, the earliest first."""

    def __init__(self, markdown: bool) -> None:
        self.room = ROWS
        self._markdown = markdown
        self._blocks: list[_Block] = []

    def paragraph(self, text: str = "", title: str = "", optional: bool = False, whole: bool = False) -> None:
        """The title is bold, and shares its line with the text. A long text is cut, unless it is wanted `whole`."""
        self._add(
            _Block(shortened(title, _LONGEST_TEXT), text if whole else shortened(text, _LONGEST_TEXT), False, optional)
        )

    def items(self, texts: Iterable[str]) -> None:
        for text in texts:
            self._add(_Block("", shortened(text, _LONGEST_TEXT), True, True))

    def finish(self) -> types.Hover | None:
        room = self.room - sum(_height(each) for each in self._blocks if not each.is_optional)
        value, is_in_list = "", False
        for block in self._blocks:
            if block.is_optional:
                if _height(block) > room:
                    continue
                room -= _height(block)
            value += ("\n" if block.is_item and is_in_list else "\n\n") + self._written(block)
            is_in_list = block.is_item
        kind = types.MarkupKind.Markdown if self._markdown else types.MarkupKind.PlainText
        return types.Hover(contents=types.MarkupContent(kind=kind, value=value.lstrip())) if value else None

    def _add(self, block: _Block) -> None:
        if block[:2] not in [each[:2] for each in self._blocks]:
            self._blocks.append(block)

    def _written(self, block: _Block) -> str:
        title, text = map(escape.markdown if self._markdown else escape.plain, (block.title, block.text))
        parts = "-" * block.is_item, f"**{title}**" if title and self._markdown else title, text
        return " ".join(filter(None, parts))


def _height(block: _Block) -> float:
    """A paragraph has a margin."""
    return rows(block.title + block.text) + (0 if block.is_item else 0.4)
