"""Java and JML text to the syntax tree: `parse`, `parse_expression` and the quick test `may_hold_jml`.

The tokenizer and the parser's `Cursor` extend javalang's. The grammar is plain functions of a cursor, from the smallest
rules to the largest: `typenames`, `expressions`, `primaries`, `clauses`, `statements`, `headers`, `members`, `units`.
"""

from __future__ import annotations

from locfaults.java.syntax import expressions, members, primaries, statements, units
from locfaults.java.syntax.cursor import Cursor, Grammar, ParseError
from locfaults.java.syntax.lexer import Lexer
from locfaults.java.syntax.markers import may_have_contracts, may_hold_jml
from locfaults.java.syntax.tokens import END_OF_FILE
from locfaults.java.tree import Expr, Unit
from locfaults.source import Source

__all__ = ["may_have_contracts", "may_hold_jml", "parse", "parse_expression"]

_GRAMMAR = Grammar(
    expressions.parse_expression,
    primaries.parse_primary,
    statements.parse_block,
    statements.parse_switch,
    members.parse_anonymous_body,
    members.parse_local_class,
)


def parse(source: Source) -> Unit:
    """Read as much of a file as can be read. Errors are among the unit's notes, and are never raised."""
    lexer = Lexer(source.text, 0, len(source.text))
    unit = units.parse_compilation_unit(Cursor(source, lexer.tokenize(), lexer.notes, _GRAMMAR))
    unit.silenced = [each.with_line(source) for each in lexer.silences]
    return unit


def parse_expression(source: Source, start: int, end: int, *, jml: bool) -> Expr | None:
    """The expression that fills `start..end`, or `None`. With `jml`, that range lies inside a JML comment."""
    cursor = cursor_over(source, start, end, jml=jml)
    try:
        expression = expressions.parse_expression(cursor)
    except (ParseError, RecursionError):
        return None
    return expression if cursor.value == END_OF_FILE else None


def cursor_over(source: Source, start: int, end: int, *, jml: bool) -> Cursor:
    return Cursor(source, Lexer(source.text, start, end).tokenize(jml=jml), [], _GRAMMAR)
