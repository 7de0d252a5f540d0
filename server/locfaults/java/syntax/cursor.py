"""`Cursor`: the parser's place among the tokens, its errors and its limits. Every rule of the grammar takes one.

It replaces the helpers that javalang's productions call, so those productions run on our tokens and raise our errors.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, NoReturn

from javalang.parser import Parser
from javalang.tokenizer import Identifier, Keyword, Literal

from locfaults import limits
from locfaults.java import tree
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START, LOOKAHEAD, Informal, Malformed, Token
from locfaults.java.tree import Note
from locfaults.source import Source

_DESCRIPTIONS = {JML_START: "a JML comment", JML_END: "the end of the JML comment", END_OF_FILE: "the end of the file"}
_ENDINGS = {";", "{", "}", JML_START, JML_END}


class ParseError(Exception):
    def __init__(self, note: Note, at: int) -> None:
        self.note = note
        self.at = at
        """The index of the token where the parser stopped."""


class Grammar(NamedTuple):
    """Java nests in circles: a class holds blocks, which hold expressions, which hold classes.

    A rule imports the smaller rules that it is made of, and reaches the larger ones through this table.
    """

    expression: Callable[[Cursor], tree.Expr]
    primary: Callable[[Cursor], tree.Expr]
    block: Callable[[Cursor], tree.Block]
    switch: Callable[[Cursor, bool], tree.Switch]
    class_body: Callable[[Cursor], tree.Class]
    local_class: Callable[[Cursor], tree.Class]


class Cursor(Parser):  # type: ignore[misc]
    def __init__(self, source: Source, stream: list[Token], notes: list[Note], grammar: Grammar) -> None:
        # javalang's constructor only wraps the tokens in the iterator that this class replaces.
        self.source = source
        self.grammar = grammar
        self.stream = stream
        self.values = [token.value for token in stream]
        self.notes = notes
        self.at = 0
        self.token = stream[0]
        self.value = self.token.value
        self.depth = 0
        """Open constructs, which `limits.NESTING` bounds."""
        self.links = 0
        """Open links of chains that lean to the right, which `limits.CHAIN` bounds."""
        self.in_case_label = False
        """In a `case` label, an arrow ends the label and starts no lambda."""
        self.in_local_class = False
        """Inside a local or anonymous class. An error there is passed up to the member around the class."""
        self.in_model = False
        """Inside a model class, whose Java is itself inside a JML comment."""
        self.last_fields: tuple[tree.Variable, ...] = ()
        """The fields of the latest declaration, which an `in` clause is about."""
        self.jml_statements = 0
        """How many have been read, loop specifications and ghost locals included."""
        self.tokens_read_again = 0
        """How many tokens error recovery has gone back over, to where a broken member seems to end."""
        self.surplus_braces = self.values.count("}") - self.values.count("{")
        """How many more `}` than `{` the file has, less those that have been reported."""

    # What javalang's productions for annotations call

    def parse_expressionl(self) -> tree.Expr:
        return self.grammar.expression(self)

    def parse_element_value(self) -> Any:
        self.descend()
        value = super().parse_element_value()
        self.depth -= 1
        return value

    # Moving

    @property
    def tokens(self) -> Cursor:
        """javalang's productions call `self.tokens.look`."""
        return self

    def look(self, ahead: int = 0) -> Token:
        return self.stream[self.at + ahead]

    def advance(self) -> Token:
        """Pass the current token, which the caller knows is not the end of the file, and return it."""
        passed = self.token
        self.at += 1
        self.token = token = self.stream[self.at]
        self.value = token.value
        return passed

    def seek(self, index: int) -> None:
        self.at = index
        self.token = self.stream[index]
        self.value = self.token.value

    @property
    def last_end(self) -> int:
        """Where the last token that was passed ends."""
        return self.stream[self.at - 1].end

    def expect(self, value: str) -> Token:
        if self.value != value:
            self.expected(f"`{value}`")
        return self.advance()

    def skip(self, value: str) -> bool:
        if self.value != value:
            return False
        self.advance()
        return True

    def is_name(self, index: int) -> bool:
        return type(self.stream[index]) is Identifier

    def accept(self, *accepts: Any) -> str:
        for wanted in accepts:
            if not self.would_accept(wanted):
                self.expected(f"`{wanted}`" if isinstance(wanted, str) else "a name")
            self.advance()
        return self.values[self.at - 1]

    def would_accept(self, *accepts: Any) -> bool:
        for index, wanted in enumerate(accepts, self.at):
            if self.values[index] != wanted and type(self.stream[index]) is not wanted:
                return False
        return True

    def try_accept(self, *accepts: Any) -> bool:
        if not self.would_accept(*accepts):
            return False
        self.seek(self.at + len(accepts))
        return True

    def parse_identifier(self) -> str:
        if type(self.token) is not Identifier or self.is_at_next_clause():
            self.expected("a name")
        return self.advance().value

    def is_at_next_clause(self) -> bool:
        """Whether a line starts here with a keyword that cannot be meant as a name."""
        if self.value not in vocabulary.OPENERS or not self.token.jml or not self.starts_line(self.at):
            return False
        after = self.look(1)
        if after.value in ("(", "+", "-"):
            is_call = after.value == "(" and after.position == self.token.end
            return self.value in ("requires", "ensures") or not (
                is_call or (after.value != "(" and self.value == "signals")
            )
        is_word = isinstance(after, Identifier | Keyword | Literal | Informal) and after.value != "instanceof"
        return is_word or after.value in ("!", "~", "{|", JML_END)

    def starts_line(self, index: int) -> bool:
        gap = self.source.text[self.stream[index - 1].end : self.stream[index].position]
        return index == 0 or "\n" in gap or "\r" in gap

    def after_brackets(self, index: int) -> int:
        """The index after the `)` or `}` that closes the bracket at `index`, or that of the end of the file."""
        return self._closers.get(index, len(self.values) - LOOKAHEAD - 1) + 1

    @cached_property
    def _closers(self) -> dict[int, int]:
        closers: dict[int, int] = {}
        parentheses: list[int] = []
        braces: list[int] = []
        for index, value in enumerate(self.values):
            if value in ("(", "{"):
                (parentheses if value == "(" else braces).append(index)
            elif value in (")", "}") and (opened := parentheses if value == ")" else braces):
                closers[opened.pop()] = index
        return closers

    def after_jml(self, index: int) -> int:
        """The index after the JML that starts at `index`."""
        return self.values.index(JML_END, index) + 1

    # Errors

    def error_at(self, index: int, message: str, code: str | None = None) -> ParseError:
        token = self.stream[index]
        code = code or ("jml-syntax" if token.jml else "java-syntax")
        while token.position == token.end and index > 0:
            index -= 1
            token = self.stream[index]
        return ParseError(Note(token.position, token.end, "error", code, message), self.at)

    def illegal(self, description: str, at: int | None = None) -> NoReturn:
        raise self.error_at(self.at if at is None else at, description)

    def expected(self, what: str) -> NoReturn:
        if isinstance(self.token, Malformed):
            self.illegal(self.value)
        if self.value == JML_START and not self.starts_line(self.after_jml(self.at)):
            self.illegal("This JML cannot stand here.")
        if self.at and self.values[self.at - 1] not in _ENDINGS and self.starts_line(self.at):
            # What is missing belongs at the end of the line before.
            self.illegal(f"Expected {what} after {self.describe(self.at - 1)}.", self.at - 1)
        code = "java-syntax" if self.value == JML_START else None
        raise self.error_at(self.at, f"Expected {what}, but found {self.describe(self.at)}.", code)

    def describe(self, index: int) -> str:
        token = self.stream[index]
        if isinstance(token, Informal | Malformed) or (isinstance(token, Literal) and token.value[0] in "\"'"):
            return "a literal" if isinstance(token, Literal) else "other text"
        return _DESCRIPTIONS.get(token.value) or f"`{token.value[:40]}`"

    def oddity(self, token: Token, message: str) -> None:
        self.notes.append(Note(token.position, token.end, "warning", "jml-oddity", message))

    # Limits

    def descend(self) -> None:
        """Enter a nested construct. The caller lowers `depth` again on leaving it."""
        self.depth += 1
        if self.depth > limits.NESTING:
            raise self.too_deep()

    def too_deep(self) -> ParseError:
        return self.error_at(self.at, f"This is nested more than {limits.NESTING} levels deep.", "limit")

    def check_chain(self, length: int) -> None:
        if length > limits.CHAIN:
            raise self.error_at(self.at, f"This chain has more than {limits.CHAIN:,} parts.", "limit")
