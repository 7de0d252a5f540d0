"""Text to tokens, with `Lexer.tokenize`. JML comments give tokens too, and offsets are those of the original text."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from typing import Any

from javalang import tokenizer as java

from locfaults.java.syntax import markers, silences
from locfaults.java.syntax.tokens import (
    END_OF_FILE,
    JML_END,
    JML_START,
    LOOKAHEAD,
    Boundary,
    Informal,
    Malformed,
    Token,
)
from locfaults.java.syntax.vocabulary import KEYWORDS, PRIMITIVE_TYPES
from locfaults.java.tree import Note
from locfaults.source import LINE_END

_JML_OPERATORS = {"==>", "<==", "<==>", "<=!=>", "<:", "<:=", "..", "{|", "|}"}
_JAVA_SYMBOLS = java.Operator.VALUES | java.Separator.VALUES | {"@"}
_KINDS: dict[str, Any] = {
    value: kind
    for kind, values in (
        (java.Keyword, java.Keyword.VALUES),
        (java.Modifier, java.Modifier.VALUES),
        (java.BasicType, java.BasicType.VALUES | PRIMITIVE_TYPES),
        (java.Boolean, java.Boolean.VALUES),
        (java.Null, ["null"]),
        (java.Operator, java.Operator.VALUES | _JML_OPERATORS),
        (java.Separator, java.Separator.VALUES),
        (java.Annotation, ["@"]),
    )
    for value in values
}

_PLAIN, _NUMBER, _COMMENT, _TEXT_BLOCK, _QUOTED, _FOREIGN_WORD, _INFORMAL, _STRAY = range(1, 9)


def _token_pattern(space: str, word_start: str, symbols: set[str], informal: str) -> re.Pattern[str]:
    """Space and then one token, in the group that the constants above name. At the end, no group matches."""
    long = "|".join(re.escape(symbol) for symbol in sorted(symbols, key=lambda s: (-len(s), s)) if len(symbol) > 1)
    short = re.escape("".join(sorted(symbol for symbol in symbols if len(symbol) == 1 and symbol not in "./(")))
    return re.compile(
        rf"""{space}(?:
            ({word_start}[\w$]*(?![\w$]|[^\0-\x7f]) | [;,)] | \((?!{informal})
                | {long} | [{short}] | \.(?!\d) | /(?![/*]))
          | (0[xX][\da-fA-F_.]*[pP][+-]?\w+ | 0[xX]\w* | (?:\d[\d_]*(?:\.(?!\.)[\d_]*)?|\.\d[\d_]*)(?:[eE][+-])?\w*)
          | (/[/*])
          | ("{{3}})
          | ("[^"\\\r\n]*(?:\\[^\r\n][^"\\\r\n]*)*"? | '[^'\\\r\n]*(?:\\[^\r\n][^'\\\r\n]*)*'?)
          | ((?:[\w$]|[^\0-\x7f])+)
          | (\({informal}.*?(?:\*\)|\Z))
          | (.) | \Z)""",
        re.VERBOSE | re.DOTALL | re.ASCII,
    )


_JAVA = _token_pattern(r"[ \t\f\r\n]*", "[A-Za-z_$]", _JAVA_SYMBOLS, informal="(?!)")
_JML = _token_pattern(
    r"(?:[ \t\f]+|[\r\n][ \t\f]*@*|@{0,80}\*/(?![/*])|@{1,80}[ \t]*\Z)*",
    r"\\?[A-Za-z_$]",
    _JAVA_SYMBOLS | _JML_OPERATORS,
    informal=r"\*",
)
_TEXT_BLOCK_REST = re.compile(r'[^"\\]*(?:(?:\\.|"(?!""))[^"\\]*)*(""")?', re.DOTALL)
_UNICODE_ESCAPE = re.compile(r"\\\\|\\u+([0-9a-fA-F]{4})")
_END_OF_MARGIN = re.compile(r"[\r\n](?!\n?[ \t]*[@*]\s)")
_STARRED_LINE = re.compile(r"[\r\n][ \t]*\*")
_NEVER_NAMES = {"*", "requires", "ensures", "assignable", "signals", "invariant", "also"}
_CLAUSE_SO_FAR = 200
"""How many tokens to look back for an open bracket."""


class Lexer(java.JavaTokenizer):  # type: ignore[misc]
    """Reads `text[start:end]`. It never raises: what is wrong becomes a `Malformed` token."""

    def __init__(self, text: str, start: int, end: int) -> None:
        # javalang's constructor only builds tables for the loop that `tokenize` replaces.
        self.data = text
        self.start = start
        self.end = end
        self.notes: list[Note] = []
        self.silences: list[silences.Silence] = []
        self._tokens: list[Token] = []
        self._unclosed: set[str] = set()
        """The closing marks that the rest of the text is known to lack, so that it is searched only once."""

    def tokenize(self, *, jml: bool = False) -> list[Token]:
        origin, end = self.start, self.end
        escapes, shifts = self.pre_tokenize()
        if self.data.startswith("\ufeff", self.start):
            self.start += 1
        if self.data.endswith("\x1a", self.start, self.end):
            self.end -= 1
        self._scan(self.start, self.end, jml)
        if escapes:
            for token in self._tokens:
                token.position += origin + shifts[bisect_left(escapes, token.position)]
                token.end += origin + shifts[bisect_left(escapes, token.end)]
            for note in (*self.notes, *self.silences):
                note.start += origin + shifts[bisect_left(escapes, note.start)]
                note.end += origin + shifts[bisect_left(escapes, note.end)]
        self._add(java.EndOfInput, END_OF_FILE, end, end, jml)
        return self._tokens + self._tokens[-1:] * (LOOKAHEAD - 1)

    def pre_tokenize(self) -> tuple[list[int], list[int]]:
        """Translate Unicode escapes. Gives where each now lies, and how far the text before each has moved."""
        escapes: list[int] = []
        shifts = [0]

        def translate(match: re.Match[str]) -> str:
            if not match[1]:
                return match[0]
            escapes.append(match.start() - shifts[-1])
            shifts.append(shifts[-1] + len(match[0]) - 1)
            return chr(int(match[1], 16))

        if self.data.find("\\u", self.start, self.end) >= 0:
            translated = _UNICODE_ESCAPE.sub(translate, self.data[self.start : self.end])
            if escapes:
                self.data, self.start, self.end = translated, 0, len(translated)
        return escapes, shifts

    def _add(self, kind: Any, value: str, start: int, end: int, jml: bool) -> None:
        token = kind(value, start)
        token.end = end
        token.jml = jml
        self._tokens.append(token)

    def _scan(self, at: int, end: int, jml: bool) -> None:
        text, append, kind_of, identifier = self.data, self._tokens.append, _KINDS.get, java.Identifier
        match_at: Any = (_JML if jml else _JAVA).match
        while group := (match := match_at(text, at, end)).lastindex:
            start, at = match.span(group)
            if group == _PLAIN:
                value = text[start:at]
                token = kind_of(value, identifier)(value, start)
                token.end = at
                token.jml = jml
                append(token)
            elif group == _COMMENT:
                at = self._read_nested_comment(start, end) if jml else self._read_comment(start, end)
            elif group == _TEXT_BLOCK:
                at = self._read_text_block(start, end, jml)
            else:
                self._add(*self._classify(group, text[start:at]), start, at, jml)

    def _classify(self, group: int, value: str) -> tuple[Any, str]:
        if group == _NUMBER:
            return java.Literal, value
        if group == _QUOTED:
            return (java.String if value[0] == '"' else java.Character), value
        if group == _INFORMAL:
            return (Informal, value) if value.endswith("*)") else (Malformed, "This `(*` has no closing `*)`.")
        stray = value[0]
        if group == _FOREIGN_WORD and self.is_java_identifier_start(stray):
            name = "".join(char for char in value if unicodedata.category(char) != "Cf")
            stray = next((char for char in name if unicodedata.category(char) not in self.IDENT_PART_CATEGORIES), "")
            if not stray:
                return _KINDS.get(name, java.Identifier), name
        shown = f"`{stray}`" if "!" <= stray <= "~" and stray != "`" else f"U+{ord(stray):04X}"
        return Malformed, f"The character {shown} cannot be used here."

    def _line_end(self, start: int, end: int) -> int:
        match = LINE_END.search(self.data, start, end)
        return match.start() if match else end

    def _read_text_block(self, start: int, end: int, jml: bool) -> int:
        match = None if '"""' in self._unclosed else _TEXT_BLOCK_REST.match(self.data, start + 3, end)
        if match and match[1]:
            self._add(java.String, self.data[start : match.end()], start, match.end(), jml)
            return match.end()
        if end == self.end:
            self._unclosed.add('"""')
        self._add(Malformed, 'This text block has no closing `"""`.', start, start + 3, jml)
        return start + 3

    def _read_comment(self, start: int, end: int) -> int:
        text = self.data
        if text[start + 1] == "/":
            close = after = self._line_end(start, end)
        else:
            close = -1 if "*/" in self._unclosed else text.find("*/", start + 2, end)
            if close < 0:
                return self._read_unclosed_comment(start, end)
            after = close + 2
        if marker := markers.MARKER.match(text, start, close):
            if not marker[1] or markers.is_active(marker[1]):
                self._read_jml(start, marker.end(), close, after)
        elif spaced := markers.spaced_keyword(text, start, close):
            opening = text[start : start + 2]
            message = f"This is a plain comment, so it is not checked. JML starts with `{opening}@`, without a space."
            self.notes.append(Note(start, spaced.end(), "hint", "jml-inert", message, hides_contract=True))
        return after

    def _read_unclosed_comment(self, start: int, end: int) -> int:
        """It is taken to end with its margin, so that the code after it can still be read."""
        self._unclosed.add("*/")
        margin_ends = _END_OF_MARGIN.search(self.data, start, end)
        after = margin_ends.start() if margin_ends else end
        is_jml = self.data.startswith("/*@", start, end)
        if is_jml:
            self._open_jml(start, start + 3)
        self._add(Malformed, "This comment has no closing `*/`.", start, start + 2, is_jml)
        if is_jml:
            self._add(Boundary, JML_END, after, after, True)
        return after

    def _open_jml(self, start: int, end: int) -> None:
        if self._tokens and self._tokens[-1].value == JML_END:
            self._tokens.pop()
        else:
            self._add(Boundary, JML_START, start, end, True)

    def _read_nested_comment(self, start: int, end: int) -> int:
        """Inside JML, another JML marker is only a margin."""
        marker = markers.MARKER.match(self.data, start, end)
        if marker and markers.is_active(marker[1]):
            return marker.end()
        if self.data[start + 1] == "/":
            return self._line_end(start, end)
        close = self.data.find("*/", start + 2, end)
        return end if close < 0 else close + 2

    def _read_jml(self, start: int, content: int, close: int, after: int) -> None:
        tokens = self._tokens
        continues = bool(tokens) and tokens[-1].value == JML_END
        word = markers.foreign_word(self.data[content:close])
        if word and not (continues and self._is_inside_clause()):
            message = f"`@{word}` is not JML, so this comment is ignored. A space before the `@` makes that plain."
            self.notes.append(Note(start, after, "hint", "jml-inert", message))
            return
        self._open_jml(start, content)
        first = len(tokens)
        self._scan(content, close, True)
        if _STARRED_LINE.search(self.data, content, close):
            self._drop_starred_margin(first)
        if silences.WORD.search(self.data, content, close):
            self.silences += silences.take(tokens, first, self.notes)
        if tokens[-1].value == JML_START:
            tokens.pop()
        else:
            self._add(Boundary, JML_END, after, after, True)

    def _drop_starred_margin(self, first: int) -> None:
        """Editors continue a comment with `*`, which JML does not allow. It is dropped where it cannot be a product."""
        tokens, margins = self._tokens, list[Token]()
        for before, star, after in zip(tokens[first - 1 :], tokens[first:], [*tokens[first + 1 :], None], strict=False):
            if star.value != "*" or not LINE_END.search(self.data, before.end, star.position):
                continue
            if after and after.value == "@" and after.position == star.end:
                margins += star, after
            elif not after or after.value in _NEVER_NAMES or not _may_end_operand(before):
                margins.append(star)
        if margins:
            message = "Only `@` may start a line of a JML comment. This `*` is read as if it were one."
            self.notes.append(Note(margins[0].position, margins[0].end, "warning", "jml-oddity", message))
            dropped = set(map(id, margins))
            tokens[first:] = [each for each in tokens[first:] if id(each) not in dropped]

    def _is_inside_clause(self) -> bool:
        """Whether the JML read so far cannot end where it does."""
        last = self._tokens[-2]
        if last.value in (",", ".", "model", "ghost") or KEYWORDS.get(last.value) in ("requires", "ensures"):
            return True
        if isinstance(last, java.Operator) and last.value != "|}":
            return True
        depth = 0
        for token in reversed(self._tokens[-_CLAUSE_SO_FAR:]):
            depth += (token.value in ("(", "[", "{")) - (token.value in (")", "]", "}"))
            if depth > 0 or token.value == JML_START:
                break
        return depth > 0


def _may_end_operand(token: Token) -> bool:
    is_word = isinstance(token, java.Identifier | java.Literal) and token.value not in KEYWORDS
    return is_word or token.value in (")", "]")
