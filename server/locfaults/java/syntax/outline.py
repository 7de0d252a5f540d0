"""`outline`: the JML annotation at an offset and the braces around it, found without parsing, so in any text."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from locfaults.java.syntax import markers

_PIECE = re.compile(
    r"""[{}] | //[^\r\n]* | /\* | "{3}(?:[^"\\]|\\.|"(?!""))*+"{3}
      | "(?:[^"\\\r\n]|\\[^\r\n])*+"? | '(?:[^'\\\r\n]|\\[^\r\n])*+'?""",
    re.VERBOSE | re.DOTALL,
)
_END_OF_MARGIN = re.compile(r"[\r\n](?!\n?[ \t]*[@*]\s)|\Z")
_CLASS_HEADER = re.compile(
    r"(?<![\w$.])(?:(?:class|interface|enum)\s+[\w$]|record\s+[\w$]+\s*[(<]|new\s[\w$.<>,?\s]+\([^()]*\)\s*\Z)"
)
_METHOD_HEADER = re.compile(r"\)\s*(?:throws\s[\w$.,\s]+)?\Z")
_LOOP = re.compile(r"(?:\s|//[^\r\n]*|/\*.*?\*/|[\w$]+\s*:)*+(?:for|while|do)\b", re.DOTALL)
_ESCAPED_ASCII = re.compile(r"\\u+00[0-7]")
_LONGEST_HEADER = 2000


class Comment(NamedTuple):
    """A JML comment, whose text without the marks is `content..close`."""

    start: int
    content: int
    close: int
    end: int
    is_unclosed: bool


@dataclass(frozen=True)
class Outline:
    comments: list[Comment]
    """The one at the offset, and its neighbours with no Java between them."""
    in_block: bool
    """Whether they stand among statements, and not among the members of a class."""
    in_declaration: bool
    """Whether they follow a part of a declaration on their line, where only modifiers can stand."""
    before_loop: bool
    far_bodies: list[tuple[int, int]]
    """The insides of the methods that have no bearing on the annotation."""


class _Brace(NamedTuple):
    offset: int
    is_class: bool
    is_method: bool


@lru_cache(maxsize=1)
def outline(text: str, offset: int) -> Outline | None:
    """`None` outside JML."""
    braces: list[_Brace] = []
    bodies: list[tuple[int, int]] = []
    run: list[Comment] = []
    found: tuple[list[Comment], bool] | None = None
    at, code, is_balanced = 0, "", True
    while piece := _PIECE.search(text, at):
        start, mark = piece.start(), piece[0][0]
        if not found and start > offset:
            return None
        between, at = text[at:start], piece.end()
        code += between
        if mark != "/" or between.strip():
            run = []
        if mark == "/":
            at, comment = _read_comment(text, start, at)
            run += [comment] if comment else []
            if comment and comment.content <= offset <= comment.close:
                found = run, bool(braces) and not braces[-1].is_class
        elif mark == "{":
            braces.append(_opening(at, code, braces))
            code = ""
        elif mark == "}":
            code, is_balanced = "", is_balanced and bool(braces)
            if braces and (brace := braces.pop()).is_method:
                while bodies and bodies[-1][0] > brace.offset and not brace.offset <= offset <= start:
                    bodies.pop()
                bodies += [] if brace.offset <= offset <= start else [(brace.offset, start)]
    if not found:
        return None
    comments, in_block = found
    # A postcondition may name the locals of the method after it.
    following = next((each for each in bodies if each[0] > offset), None)
    far = [each for each in bodies if each != following] if is_balanced and not braces else []
    before_loop = in_block and bool(_LOOP.match(text, comments[-1].end))
    return Outline(comments, in_block, _in_declaration(text, comments[0].start, in_block), before_loop, far)


def between_braces(text: str, offset: int) -> tuple[int, int]:
    """The text around an offset, up to Java's nearest braces. It can be tokenized alone, and cuts no annotation."""
    start = at = 0
    while piece := _PIECE.search(text, at):
        at = _read_comment(text, *piece.span())[0] if piece[0][0] == "/" else piece.end()
        if piece[0] in ("{", "}"):
            if piece.start() >= offset:
                return start, piece.start()
            start = at
    return start, len(text)


def following_methods(text: str) -> list[tuple[int, int]] | None:
    """Each method that follows another with no Java between them, from the end of that one to its own.

    The text is as well formed without any of them. `None` if a brace, a comment or a text block is not closed, or an
    escape may stand for one.
    """
    if _ESCAPED_ASCII.search(text):
        return None
    braces: list[_Brace] = []
    found: list[tuple[int, int]] = []
    at, code, last_end = 0, "", None
    while piece := _PIECE.search(text, at):
        code += text[at : piece.start()]
        at = piece.end()
        if piece[0][0] == "/":
            at, _ = _read_comment(text, *piece.span())
            if piece[0] == "/*" and not text.endswith("*/", piece.end(), at):
                return None
        elif piece[0] == '""' and text.startswith('"', at):
            return None
        elif piece[0] == "{":
            brace = _opening(at, code, braces)
            if all(each.is_class for each in braces) and (";" in code or not brace.is_method):
                last_end = None
            braces, code = [*braces, brace], ""
        elif piece[0] == "}":
            if not braces:
                return None
            brace, code = braces.pop(), ""
            if all(each.is_class for each in braces):
                found += [(last_end, at)] if last_end and brace.is_method else []
                last_end = at if brace.is_method else None
    return None if braces else found


def _opening(offset: int, code: str, around: list[_Brace]) -> _Brace:
    """`code` is the Java since the last brace."""
    header = code.rpartition(";")[2][-_LONGEST_HEADER:]
    is_class = bool(_CLASS_HEADER.search(header))
    is_member = bool(around) and around[-1].is_class and not is_class
    return _Brace(offset, is_class, is_member and bool(_METHOD_HEADER.search(header)))


def _read_comment(text: str, start: int, end: int) -> tuple[int, Comment | None]:
    """Where the comment at `start` ends, and its parts if it is JML."""
    close, is_unclosed = end, False
    marker = markers.MARKER.match(text, start)
    if text[start + 1] == "*":
        close = text.find("*/", start + 2)
        end = close + 2
        # An annotation that is being typed would otherwise run to the end of the next comment.
        if close < 0 or (marker and "/*" in text[start + 2 : close]):
            margin = _END_OF_MARGIN.search(text, start)
            assert margin
            if close < 0 or margin.start() < close:
                close, end, is_unclosed = margin.start(), margin.start(), True
    if not marker or not markers.is_active(marker[1]):
        return end, None
    content = text[marker.end() : close]
    # `//@req` may yet become `//@requires`, but `//@Override` and `//@author me` are no JML.
    if (word := markers.foreign_word(content)) and not (word.islower() and content.strip("@ ") == word):
        return end, None
    return end, Comment(start, marker.end(), close, end, is_unclosed)


def _in_declaration(text: str, start: int, in_block: bool) -> bool:
    line = text[max(text.rfind("\n", 0, start), text.rfind("\r", 0, start)) + 1 : start].strip()
    return bool(line) and not line.endswith((";", "{", "}", ")", "*/", *((":", "else", "do") if in_block else ())))
