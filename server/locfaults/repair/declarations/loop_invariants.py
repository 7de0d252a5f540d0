"""`insertion` writes new invariants beside those of a loop, in their layout."""

from __future__ import annotations

import re
from collections.abc import Iterable

from locfaults.java.semantic import typed
from locfaults.localize.patches import Change, TextEdit
from locfaults.repair.patches import spanning
from locfaults.source import LINE_END, Span

_MARGIN = re.compile(r"\s*(//@+|/\*@+|@+)?\s*")
_REST_OF_LINE = re.compile(r"[ \t]*;[ \t]*(//.*)?")
_KEYWORDS = ("maintaining", "maintains")
"""The other spellings of `loop_invariant`."""


def insertion(additions: Iterable[tuple[typed.Loop | typed.ForEach, str, bool]]) -> TextEdit:
    """An addition is a loop, a condition, and whether that goes before the loop's other invariants.

    Each loop has an invariant already, and all are in one file.
    """
    edits = [
        _beside(loop.specification.invariants[0 if first else -1].span, text, first) for loop, text, first in additions
    ]
    return edits[0] if len(edits) == 1 else spanning(edits, Change.SEVERAL)


def _beside(clause: Span, condition: str, is_before: bool) -> TextEdit:
    source, start, end = clause
    keyword = next((each for each in _KEYWORDS if source.text.startswith(each, start)), "loop_invariant")
    margin = source.text[source.offset(clause.line) : start]
    line_end = found.start() if (found := LINE_END.search(source.text, end)) else len(source.text)
    separator = source.newline + margin.replace("/*", "  ") if _MARGIN.fullmatch(margin) else " "
    if is_before:
        at, text = start, f"{keyword} {condition};{separator}"
    elif separator != " " and _REST_OF_LINE.fullmatch(source.text, end, line_end):
        at, text = line_end, f"{separator}{keyword} {condition};"
    else:
        at, text = end, f";{separator}{keyword} {condition}"  # The old clause's semicolon ends the new one.
    return TextEdit(Span(source, at, at), text, Change.ADD_LOOP_INVARIANT, new=condition)
