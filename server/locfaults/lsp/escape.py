"""Keeps the user's text from acting as anything but text. `markdown` is for hovers, and `plain` for all else."""

from __future__ import annotations

import re
from collections.abc import Iterable

# Besides the punctuation that Markdown acts on, this breaks what it would link unasked: `https://`, `www.`, `a@b.c`.
_ACTIVE = re.compile(r"[\\`*_\[\]<>&~|#!$@]|:(?=\S)|(?<=www)\.|^[-+=]", re.IGNORECASE)
_QUOTED = re.compile(r"`([^`]+)`")


def plain(text: str, longest: int = 1000) -> str:
    """One printable line. VS Code finds links in its notifications and icons in its lenses, so both are broken."""
    return _printable(text, longest).replace("](", "] (").replace("$(", "$ (")


def without_backticks(text: str) -> str:
    """For the title of a lens or a code action, where no editor renders them."""
    return _QUOTED.sub(r"“\1”", text)


def markdown(text: str) -> str:
    """A sentence with code between backticks, in which nothing else is markup."""
    parts = _QUOTED.split(_printable(text, 2000).strip())
    escaped = [code(part) if index % 2 else _ACTIVE.sub(r"\\\g<0>", part) for index, part in enumerate(parts)]
    # The fences of two code spans that touch would read as one longer fence.
    return "".join(part or (" " if 0 < index < len(parts) - 1 else "") for index, part in enumerate(escaped))


def code(text: str) -> str:
    """A code span that no backtick inside it can end."""
    text = _printable(text, 2000)
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}" if "`" in text else f"`{text}`"


def java_block(lines: Iterable[str]) -> str:
    """A code block that no line inside it can end."""
    text = "\n".join(_printable(each, 300) for each in lines)
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}java\n{text}\n{fence}"


def _printable(text: str, longest: int) -> str:
    if len(text) > longest:
        text = text[: longest - 1] + "…"
    return "".join(c if c.isprintable() else " " if c in "\t\r\n" else f"<U+{ord(c):04X}>" for c in text)
