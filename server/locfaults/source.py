"""Source text, and places in it."""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

# Java and LSP end lines here and nowhere else; `str.splitlines` also breaks at a form feed or U+2028.
LINE_END = re.compile(r"\r\n|\r|\n")
_MARGIN = re.compile(r"[\r\n]\s*(?://)?@+")


class Source:
    """The decoded text of one file, with its line ends as they were saved."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = text

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in LINE_END.finditer(self.text))]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column of an offset. Both count from 1, and columns count code points."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def offset(self, line: int, column: int = 1) -> int:
        return self._line_starts[line - 1] + column - 1

    def line_text(self, line: int) -> str:
        """One line without its line end; empty where the file has no such line."""
        starts = self._line_starts
        if not 1 <= line <= len(starts):
            return ""
        return self.text[starts[line - 1] : starts[line] if line < len(starts) else None].rstrip("\r\n")

    @property
    def newline(self) -> str:
        """The line end that this file uses."""
        match = LINE_END.search(self.text)
        return match.group() if match else "\n"


class Span(NamedTuple):
    """The half-open range of offsets `start..end` in a source."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def order(self) -> tuple[str, int, int]:
        """A sort key that does not depend on where objects lie in memory."""
        return self.source.path, self.start, self.end

    def holds(self, other: Span) -> bool:
        return self.source is other.source and self.start <= other.start and other.end <= self.end

    @property
    def quote(self) -> str:
        """The text on one line, without the margins of a JML comment, and short enough for a message."""
        text = " ".join(_MARGIN.sub(" ", self.text).split())
        return text if len(text) <= 120 else text[:117] + "..."


def searched_root(root: str, package: str) -> str:
    """The folder to search for the packages of a source root.

    `package hw;` in `~/hw` makes a root of the home folder, of which only `~/hw` belongs to the project.
    """
    whole = os.path.abspath(root)
    is_shared = whole in (os.path.abspath(os.path.expanduser("~")), os.path.dirname(whole))
    return os.path.join(root, package.partition(".")[0]) if is_shared else root
