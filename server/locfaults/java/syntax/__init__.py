"""Java and JML text to the syntax tree: `parse`, `parse_expression` and the quick test `may_hold_jml`.

The tokenizer and the parser extend javalang's. The parser is one class built in layers, each in its own module:
`cursor`, `typenames`, `expressions`, `primaries`, `clauses`, `statements`, `headers`, `recovery`, `members`, `units`.
"""

from __future__ import annotations

from locfaults.java.syntax.cursor import ParseError
from locfaults.java.syntax.lexer import Lexer
from locfaults.java.syntax.markers import may_have_contracts, may_hold_jml
from locfaults.java.syntax.tokens import END_OF_FILE
from locfaults.java.syntax.units import UnitParser
from locfaults.java.tree import Expr, Unit
from locfaults.source import Source

__all__ = ["may_have_contracts", "may_hold_jml", "parse", "parse_expression"]


def parse(source: Source) -> Unit:
    """Read as much of a file as can be read. Errors are among the unit's notes, and are never raised."""
    lexer = Lexer(source.text, 0, len(source.text))
    return UnitParser(source, lexer.tokenize(), lexer.notes).parse_compilation_unit()


def parse_expression(source: Source, start: int, end: int, *, jml: bool) -> Expr | None:
    """The expression that fills `start..end`, or `None`. With `jml`, that range lies inside a JML comment."""
    parser = UnitParser(source, Lexer(source.text, start, end).tokenize(jml=jml), [])
    try:
        expression = parser.parse_expression()
    except (ParseError, RecursionError):
        return None
    return expression if parser.value == END_OF_FILE else None
