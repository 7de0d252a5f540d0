"""The clause that the user is typing. `draft_of` finds it by the last edit."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass

from locfaults.engine.paths import path_key
from locfaults.java.syntax import may_hold_jml, vocabulary
from locfaults.java.syntax.lexer import Lexer
from locfaults.java.syntax.outline import between_braces
from locfaults.java.syntax.tokens import JML_END, JML_START, Token
from locfaults.lsp.drift import changed_lines
from locfaults.report.results import FileResult, Problem
from locfaults.source import Source

_MOST_LINES = 3
"""An edit of more lines is a paste or a reload."""
_ENDINGS = {";", "}", *vocabulary.MODIFIERS}
_OPENERS = {*vocabulary.KEYWORDS, *vocabulary.MODIFIERS, "public", "protected", "private", "static", "{|", "|}"}


@dataclass(frozen=True)
class Draft:
    key: str
    """The `path_key` of its file."""
    lines: range
    """Of the clause. It is empty where the user is typing Java."""
    is_open: bool = False
    """Whether the clause still lacks its `;`."""

    def excuses(self, problem: Problem) -> bool:
        """Whether this problem says no more than that the clause is not finished."""
        return self._has(problem) and (self.is_open or problem.code == "jml-syntax")

    def spoils(self, result: FileResult, auto_save: bool) -> bool:
        """Whether a check has stumbled over what is being typed. Auto Save catches any text half typed."""
        problems = [*result.problems, *filter(None, (method.obstacle for method in result.methods))]
        errors = [each for each in problems if each.severity == "error" and path_key(each.location.path) == self.key]
        return any(
            self.excuses(each) or (auto_save and (self._has(each) or each.code == "java-syntax")) for each in errors
        )

    def _has(self, problem: Problem) -> bool:
        place = problem.location
        return path_key(place.path) == self.key and (place.line in self.lines or place.end_line in self.lines)


def draft_of(old: Source, new: Source) -> Draft | None:
    edited, key = changed_lines(old, new), path_key(new.path)
    if len(edited) > _MOST_LINES:
        return None
    if not may_hold_jml(new.text):
        return Draft(key, range(0))
    line = edited[-1] if edited else edited.start - 1
    line_end = new.offset(line) + len(new.line_text(line)) if line else 0
    # This runs after each key, and completion waits for it.
    near = Lexer(new.text, *between_braces(new.text, line_end)).tokenize()
    tokens = [each for each in near if each.value != JML_END and each.position < each.end]
    first = last = bisect_left(tokens, line_end, key=lambda each: each.position) - 1
    # On a new line without a token, the clause above is still being typed.
    if first < 0 or not tokens[first].jml or new.position(tokens[first].position)[0] < line - 1:
        return Draft(key, range(0))
    while first > 0 and tokens[first].value != JML_START and not _starts_clause(new, tokens, first):
        first -= 1
    while last + 1 < len(tokens) and tokens[last + 1].jml and not _starts_clause(new, tokens, last + 1):
        last += 1
    values = [each.value for each in tokens[first : last + 1]]
    is_closed = values[-1] in _ENDINGS and values.count("(") <= values.count(")")
    lines = range(new.position(tokens[first].position)[0], max(new.position(tokens[last].end)[0], line) + 1)
    return Draft(key, lines, is_open=not is_closed)


def _starts_clause(source: Source, tokens: list[Token], index: int) -> bool:
    """Clauses that share a line count as one."""
    before, token = tokens[index - 1], tokens[index]
    if source.position(before.end)[0] == source.position(token.position)[0]:
        return False
    if token.value in _OPENERS:
        return True
    # A quantifier has semicolons of its own, inside its parentheses.
    depth = 0
    for each in reversed(tokens[max(index - 200, 0) : index]):
        depth += (each.value == "(") - (each.value == ")")
        if depth > 0:
            return False
        if not each.jml or each.value in vocabulary.KEYWORDS:
            break
    return before.value in (";", "}")
