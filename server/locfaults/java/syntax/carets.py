"""`read_caret`: what may stand at an offset in a JML clause. It goes by tokens, since the clause is seldom finished."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum, auto

from javalang.tokenizer import BasicType, Identifier, Literal

from locfaults.java.syntax import cursor_over, vocabulary
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.lookahead import after_modifiers, is_jml_keyword, is_quantifier_body, modifier_length
from locfaults.java.syntax.outline import Outline, outline
from locfaults.java.syntax.tokens import END_OF_FILE, Informal, Malformed
from locfaults.source import Source

_WORD = re.compile(r"\\[\w$]*|[\w$]+|<=!=>|<==>|==>|<==|<:=?")
_PLAIN_COMMENT = re.compile(r"//(?![\w.+-]*@)")
_CLOSERS = {"(": ")", "[": "]"}
_SEPARATORS = {"also", "{|", "|}", *vocabulary.HEADINGS, *vocabulary.REDUNDANT_SECTIONS}
_HOLE = "$"


class Slot(Enum):
    KEYWORD = auto()
    """A keyword or a modifier."""
    TYPE = auto()
    NEW_NAME = auto()
    OPERAND = auto()
    MEMBER = auto()
    OPERATOR = auto()


@dataclass(frozen=True)
class Caret:
    outline: Outline
    start: int
    end: int
    """`start..end` is the word at the offset, which may be empty."""
    slot: Slot
    keyword: str | None
    """The keyword of its clause, without synonyms. `ghost` stands for any declaration."""
    modifiers: frozenset[str]
    in_block: bool
    """Whether it is among statements, which may be those of a model method."""
    clause: tuple[int, int]
    """The text of the clause. That of a `signals` starts after the exception that it declares."""
    operand: int
    """Where the chain of names, calls and indexes starts that ends with the word."""
    dot: int
    """Where the dot before a member stands."""
    call_end: int | None
    """The end of the arguments after the word, or of their `(` if they are not closed."""
    contexts: list[tuple[int, str]]
    """The clause as finished expressions, each with its offset, in which one name at `operand` replaces the chain.

    The first has all that stands before the chain. The second has only the quantifiers around it.
    """


def read_caret(source: Source, offset: int) -> Caret | None:
    """`None` outside JML, and in a literal or a plain `//` comment within JML."""
    text = source.text
    if (around := outline(text, offset)) is None:
        return None
    comment = next(each for each in around.comments if each.content <= offset <= each.close)
    line = max(source.offset(source.position(offset)[0]), comment.content)
    words = [each for each in _WORD.finditer(text, line, comment.close) if each.start() <= offset <= each.end()]
    # Between a name and an operator, it is the name that is being typed.
    start, end = min(words, key=lambda each: each[0][0] in "<=").span() if words else (offset, offset)
    if text[start : start + 1] in "<=" and offset == end:
        start = end
    read = cursor_over(source, around.comments[0].start, around.comments[-1].close, jml=True)
    before = [each for each in read.stream if each.position < start and each.value != END_OF_FILE]
    after = [each for each in read.stream if each.position >= end]
    if (
        text[start:end][:1].isdigit()
        or not after
        or _PLAIN_COMMENT.search(text, max(line, before[-1].end if before else 0), start)
    ):
        return None
    if before and isinstance(before[-1], Literal | Informal | Malformed) and before[-1].end >= start:
        return None
    # The start of a name may spell a keyword, as `in` starts `index`.
    is_followed = after[0].value != END_OF_FILE and source.position(after[0].position)[0] == source.position(end)[0]
    is_keyword = start < end and is_followed and is_jml_keyword(read, len(before))
    hole = Identifier(text[start:end] if is_keyword else _HOLE, start)
    hole.end, hole.jml = end, True
    return _Reader(Cursor(source, [*before, hole, *after], [], read.grammar), len(before), around).caret()


class _Reader:
    def __init__(self, cursor: Cursor, hole: int, around: Outline) -> None:
        self._cursor, self._values, self._tokens = cursor, cursor.values, cursor.stream
        self._hole, self._around = hole, around
        self._braces = 0
        """How many braces of a model method are open at the clause."""
        self._first, self._last = 0, self._clause_end(0)
        while self._last <= hole:
            self._braces += (self._values[self._last - 1] == "{") - (self._values[self._last - 1] == "}")
            self._first, self._last = self._last, self._clause_end(self._last)
        self._head = min(after_modifiers(cursor, self._first), hole)

    def caret(self) -> Caret:
        values, tokens, hole = self._values, self._tokens, self._hole
        modifiers = frozenset(values[self._first : self._head])
        keyword = vocabulary.KEYWORDS.get(values[self._head]) if self._head < hole else None
        keyword = keyword or (None if modifiers.isdisjoint(("ghost", "model")) else "ghost")
        first = self._expression_start(keyword)
        operand = self._operand_start(first)
        start = first if keyword == "signals" and first <= hole else self._first
        last = self._last - (values[self._last - 1] in ("{", "}"))
        call_end = None
        if values[hole + 1] == "(":
            after = self._cursor.after_brackets(hole + 1)
            call_end = tokens[after - 1 if after <= self._last and values[after - 1] == ")" else hole + 1].end
        return Caret(
            self._around,
            tokens[hole].position,
            tokens[hole].end,
            self._slot(keyword, first),
            keyword,
            modifiers,
            self._around.in_block or self._braces > 0,
            (tokens[start].position, tokens[last - 1].end),
            tokens[operand].position,
            tokens[hole - 1].position,
            call_end,
            self._contexts(first, operand) if first <= operand else [],
        )

    # Clauses

    def _clause_end(self, first: int) -> int:
        """The index after the clause that starts at `first`."""
        values, head = self._values, after_modifiers(self._cursor, first)
        depth = semicolons = 0  # How many `;` may still belong to a quantifier without parentheses.
        index = first
        while (value := values[index]) != END_OF_FILE:
            if index > head and self._opens_clause(index, head, depth):
                return index
            index += 1
            depth = max(depth + (value in _CLOSERS) - (value in (")", "]")), 0)
            if value in vocabulary.QUANTIFIERS and not depth:
                semicolons = 1 if value == "\\let" else 3 if value in vocabulary.COUNTING else 2
            elif value == ";" and not depth:
                if not (semicolons and self._goes_on(index, head)):
                    return index
                semicolons -= 1
            elif (value in ("{", "}") and not depth) or (value in _SEPARATORS and index == head + 1):
                return index
        return index

    def _opens_clause(self, index: int, head: int, depth: int) -> bool:
        """Whether another clause starts here, though the one before it is not finished."""
        cursor = self._cursor
        if self._values[index] == "|}":
            return True
        is_first = cursor.starts_line(index) or (self._values[index - 1] == "*" and cursor.starts_line(index - 1))
        if self._values[index] == _HOLE:
            return is_first and not depth and index > head + 1 and self._ends_operand(index - 1)
        may_open = is_first or self._values[index - 1] == ";"
        return may_open and (is_jml_keyword(cursor, index) or modifier_length(cursor, index) > 0)

    def _goes_on(self, index: int, head: int) -> bool:
        """Whether a quantifier goes on after its `;`. On a new line, only the indentation can tell."""
        if index != self._hole or not self._cursor.starts_line(index):
            return is_quantifier_body(self._cursor, index)
        column, position = self._cursor.source.position, self._tokens[index].position
        return column(position)[1] > column(self._tokens[head].position)[1]

    def _expression_start(self, keyword: str | None) -> int:
        """Where the clause's last expression before the word starts; past the word, if that is in a declaration."""
        values, hole = self._values, self._hole
        first = self._head + (keyword is not None or values[self._head] == "return")
        if keyword == "signals":
            return next((index + 1 for index in range(first, hole) if values[index] == ")"), hole + 1)
        start, depth = hole + 1 if keyword in ("ghost", "old", "forall", "signals_only") else first, 0
        for index in range(first, hole):
            depth += (values[index] in _CLOSERS) - (values[index] in (")", "]"))
            if not depth and values[index] in vocabulary.QUANTIFIERS:
                break
            if not depth and (values[index] == "=" or (values[index] == "," and start <= hole)):
                start = index + 1
        return start

    # Expressions

    def _slot(self, keyword: str | None, first: int) -> Slot:
        values, hole = self._values, self._hole
        if values[hole - 1] == "*" and hole - 1 == self._head and self._cursor.starts_line(hole - 1):
            return Slot.KEYWORD  # After the margin that editors add to a comment
        if hole == self._head:
            return Slot.TYPE if keyword else Slot.OPERAND if self._braces > 0 else Slot.KEYWORD
        last = values[hole - 1]
        if last == ".":
            return Slot.MEMBER
        if last in ("instanceof", "new") or values[hole - 2 : hole] == ["\\type", "("]:
            return Slot.TYPE
        binder = self._open(first, hole).binders[-1:]
        if first > hole or (binder and {";", "="}.isdisjoint(values[binder[0] : hole])):
            is_after_keyword = hole == self._head + 1 and keyword != "ghost"
            follows_type = self._ends_operand(hole - 1) or isinstance(self._tokens[hole - 1], BasicType) or last == ">"
            is_new = follows_type and not (is_after_keyword or last in vocabulary.MODIFIERS)
            return Slot.NEW_NAME if is_new else Slot.TYPE
        return Slot.OPERATOR if hole > first and self._ends_operand(hole - 1) else Slot.OPERAND

    def _ends_operand(self, index: int) -> bool:
        values, token = self._values, self._tokens[index]
        if token.value == ")":
            is_type = isinstance(self._tokens[index - 1], BasicType) or values[index - 1][0].isupper()
            is_call = self._cursor.is_name(index - 3) and values[index - 3] not in vocabulary.KEYWORDS
            return is_call or not (is_type and values[index - 2] == "(")
        is_word = isinstance(token, Identifier | Literal) and token.value not in vocabulary.QUANTIFIERS
        return is_word or token.value in ("]", "this")

    def _operand_start(self, first: int) -> int:
        values, index = self._values, self._hole
        while index > first:
            if values[index] in (")", "]"):
                depth = 1
                while depth and index > first:
                    index -= 1
                    depth += (values[index] in (")", "]")) - (values[index] in _CLOSERS)
                is_indexed = values[index] == "[" and values[index - 1] in (")", "]")
                if index == first or not (is_indexed or self._cursor.is_name(index - 1)):
                    return index
                index -= 1
            elif values[index - 1] == "." and index - 2 >= first:
                index -= 2
            else:
                return index - (values[index - 1] == "new" and index < self._hole)
        return index

    def _open(self, first: int, end: int) -> _Open:
        found = _Open([], [])
        starts: list[int] = []
        for index in range(first, end):
            value = self._values[index]
            if value in _CLOSERS:
                found.endings.append(_CLOSERS[value])
                starts.append(index)
            elif value in (")", "]") and starts:
                start = starts.pop()
                found.binders = [each for each in found.binders if each < start]
                while found.endings.pop() not in (")", "]"):
                    pass
            elif value == "?" and self._values[index - 1] not in ("<", ","):
                found.endings.append(": 0")
            elif value == ":" and found.endings[-1:] == [": 0"]:
                found.endings.pop()
            elif value in vocabulary.QUANTIFIERS:
                found.binders.append(index)
        return found

    def _contexts(self, first: int, operand: int) -> list[tuple[int, str]]:
        text, tokens, opened = self._cursor.source.text, self._tokens, self._open(first, operand)
        start, end = tokens[first].position, tokens[operand].position
        # Each part keeps its offset, so that a variable is found where it is declared.
        binders = ""
        for index in opened.binders:
            if ";" in self._values[index:operand] and tokens[index].position >= start + len(binders):
                binders = binders.ljust(tokens[index].position - start) + "\\let"
                after = tokens[index + (self._values[index + 1] == "(")].end
                binders = binders.ljust(after - start) + text[after : tokens[self._values.index(";", index)].end]
        whole = text[start:end] + _HOLE + " ".join(reversed(opened.endings))
        return [(start, whole), (start, binders.ljust(end - start) + _HOLE)]


@dataclass
class _Open:
    """What the tokens so far have begun and not ended."""

    endings: list[str]
    """The text that would end each bracket and each `?`, the outermost first."""
    binders: list[int]
    """The indexes of the quantifiers."""
