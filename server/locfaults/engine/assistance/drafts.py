"""`Draft`: a file in which a stand-in replaces the clause at the caret, so that it parses and has a scope there.

The stand-in does not depend on what is typed, so one parse serves all the keys that are pressed in a clause.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from locfaults.java import tree
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.carets import Caret
from locfaults.source import Source, Span

_PREDICATE = "$;"
"""A keyword with a name after it tells the parser that an unfinished clause on the line before has ended."""
_BLANKED = re.compile(r"(/\*@*|\*/|[{}])|.")


class _Cut(NamedTuple):
    start: int
    end: int
    text: str


class Draft:
    def __init__(self, source: Source, caret: Caret) -> None:
        self._original = source
        (start, end), stand_in = caret.clause, f" {_keyword(caret)} {_PREDICATE} "
        cuts = [_Cut(*each, "") for each in caret.outline.far_bodies]
        place = None
        for comment in caret.outline.comments:
            if comment.content <= end and start <= comment.close:
                cuts.append(_Cut(max(start, comment.content), min(end, comment.close), "" if place else stand_in))
                place = place or cuts[-1]
            if comment.is_unclosed:
                cuts.append(_Cut(comment.close, comment.close, "*/"))
        self._cuts = sorted(cuts)
        self.text, self.offset, at = "", 0, 0
        """`offset` is that of the stand-in's predicate."""
        for cut in self._cuts:
            self.text += source.text[at : cut.start] + cut.text
            at = cut.end
            if cut is place:
                self.offset = len(self.text) - len(_PREDICATE) - 1
        self.text += source.text[at:]

    def original(self, span: Span) -> Span:
        """A span of the draft, in the user's text."""
        return Span(self._original, self._moved(span.start, is_end=False), self._moved(span.end, is_end=True))

    def mend(self, unit: tree.Unit) -> bool:
        """Blanks the line of an error that costs the method around the stand-in. False if there is none."""
        source, pending = unit.source, list(unit.classes)
        for owner in pending:
            pending += owner.classes
            for method in owner.methods:
                if method.error and method.start <= self.offset <= method.end:
                    line = source.position(method.error.start)[0]
                    start, text = source.offset(line), source.line_text(line)
                    blank = _BLANKED.sub(lambda match: match[1] or " ", text)
                    if blank == text or any(
                        0 <= each - start <= len(text) for each in (self.offset, method.name_start)
                    ):
                        return False
                    self.text = self.text[:start] + blank + self.text[start + len(text) :]
                    return True
        return False

    def _moved(self, offset: int, *, is_end: bool) -> int:
        for cut in self._cuts:
            if offset <= cut.start:
                break
            if offset < cut.start + len(cut.text):
                return cut.end if is_end else cut.start
            offset += cut.end - cut.start - len(cut.text)
        return offset


def _keyword(caret: Caret) -> str:
    """That of a clause with one predicate, which has the scope that the user's clause has."""
    keyword = caret.keyword
    if caret.in_block:
        is_of_loop = keyword in vocabulary.LOOP_CLAUSES or keyword == "assignable"
        return "loop_invariant" if is_of_loop and caret.outline.before_loop else "assert"
    if keyword == "signals":
        return "" if caret.contexts else "requires"
    if keyword in vocabulary.METHOD_CLAUSES or keyword == "decreases":
        return "ensures" if keyword == "ensures" else "requires"
    is_static = "static" in caret.modifiers or keyword == "axiom"
    return "static " * is_static + (keyword if keyword in ("constraint", "initially") else "invariant")
