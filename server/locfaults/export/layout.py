"""`wrapped` breaks long lines of Java where a person would: between arguments, before operators, and inside texts."""

from __future__ import annotations

import re
from collections.abc import Iterator

WIDTH = 120
_CONTINUED = " " * 8
_LEAST = 24
"""A break leaves at least so many characters on its line, if any break does."""
_TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|, | (?:[?:+]|\|\||&&|[=!<>]=|=|->) |\)\.|[(){}\[\]]""")
_IN_TEXT = re.compile(r"\\u....|\\.|.")
_STRENGTHS = {",": 0, "=": 1, "->": 1, "?": 2, ":": 2, "||": 3, "&&": 4, ").": 7, "(": 8, "{": 8}


def wrapped(text: str) -> str:
    return "\n".join(piece for line in text.split("\n") for piece in _pieces(line))


def _pieces(line: str) -> Iterator[str]:
    indent = line[: len(line) - len(line.lstrip())] + _CONTINUED
    while len(line) > WIDTH and not line.lstrip().startswith(("/", "*")):
        start = len(line) - len(line.lstrip())
        breaks = [each for each in _breaks(line) if len(indent) < each[2] <= WIDTH]
        late = [each for each in breaks if each[2] - start >= _LEAST]
        if not late and (halves := _split_text(line)):
            head, tail = halves
        elif breaks:
            _, _, at = min(late or breaks, key=lambda each: (*each[:2], -each[2]))
            head, tail = line[:at].rstrip(), line[at:].lstrip()
        else:
            break
        yield head
        line = indent + tail
    yield line


def _breaks(line: str) -> Iterator[tuple[int, int, int]]:
    """Each place for a line break: how deep it lies in brackets, how tightly its operator binds, and its column."""
    depth = 0
    for token in _TOKEN.finditer(line):
        word = token[0].strip()
        depth += (word in "({[") - (word[0] in ")}]")
        if word in (",", "=", "->") or (word in "({" and line[token.end() : token.end() + 1] not in ")}"):
            yield depth, _STRENGTHS[word], token.start() + len(token[0].rstrip())
        elif word == ")." or token[0].startswith(" "):
            yield depth, _STRENGTHS.get(word, 5), token.start() + 1


def _split_text(line: str) -> tuple[str, str] | None:
    """Splits the line in the last string literal that starts before the margin, unless a method is called on it."""
    texts = [each for each in _TOKEN.finditer(line) if each[0][0] == '"' and each.start() < WIDTH]
    if not texts or line.startswith(".", texts[-1].end()):
        return None
    starts = [each.start() for each in _IN_TEXT.finditer(line, texts[-1].start() + 1, texts[-1].end() - 1)]
    if not (fitting := [each for each in starts[1:] if each < WIDTH]):
        return None
    at = max((each for each in fitting[-_LEAST:] if line[each - 1] == " "), default=fitting[-1])
    return f'{line[:at]}"', f'+ "{line[at:]}'
