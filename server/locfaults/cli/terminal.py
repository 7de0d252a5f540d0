"""Writing for a person. `Terminal` adds color where it is wanted, and keeps the user's text from acting as more."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterable
from typing import TextIO

_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "hint": "1;36",
    "suspect": "1;35",
    "good": "1;32",
    "strong": "1",
    "margin": "34",
    "removed": "31",
    "added": "32",
}
_LONGEST_TEXT = 1000


class Terminal:
    """A text stream, which may also be a file or a pipe."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.interactive = _is_terminal(stream) and os.environ.get("TERM") != "dumb"
        self._color = self.interactive and not os.environ.get("NO_COLOR")
        self._encoding = stream.encoding or "utf-8"

    @property
    def columns(self) -> int | None:
        """`None` where lines should not be wrapped, so that a pipe gets each message on one line."""
        return (os.get_terminal_size(self.stream.fileno()).columns or 80) if self.interactive else None

    def complain(self, severity: str, message: str) -> None:
        """About the run itself, and not about a file."""
        self.write([f"locfaults: {self.paint(severity, severity)}: {self.safe(message)}"])

    def write(self, lines: Iterable[str]) -> None:
        self.stream.write("".join(f"{line}\n" for line in lines))
        self.stream.flush()

    def paint(self, style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self._color and text else text

    def safe(self, text: str) -> str:
        """The text as one line of bounded length. What could steer a terminal, or cannot be encoded, is spelled out."""
        if len(text) > _LONGEST_TEXT:
            text = text[:_LONGEST_TEXT] + "..."
        return text if text.isascii() and text.isprintable() else "".join(map(self._safe_character, text))

    def _safe_character(self, character: str) -> str:
        if character == "\t":
            return "    "
        if character.isprintable() and character.encode(self._encoding, "ignore"):
            return character
        return f"<U+{ord(character):04X}>"


def _is_terminal(stream: TextIO) -> bool:
    """On Windows, NUL claims to be one, but it has no size."""
    try:
        return stream.isatty() and os.get_terminal_size(stream.fileno()) is not None
    except OSError:
        return False


def width(text: str) -> int:
    """The number of cells that safe text takes on a screen."""
    if text.isascii():
        return len(text)
    spacing = (character for character in text if unicodedata.category(character) not in ("Mn", "Me"))
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in spacing)
