"""Parses single JML clauses and statements: `parse_clause`."""

from __future__ import annotations

from typing import NoReturn

from locfaults.java import tree
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.expressions import parse_expression, parse_expression_list, parse_variables
from locfaults.java.syntax.lookahead import is_jml_keyword, is_quantifier_body, modifier_length
from locfaults.java.syntax.primaries import parse_primary
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, Malformed
from locfaults.java.syntax.typenames import parse_modifiers, parse_type, parse_type_list, parse_variable_name
from locfaults.java.tree import Clause

_ONE_EXPRESSION = {"requires", "ensures", "diverges", "loop_invariant", "invariant", "initially", "constraint", "axiom"}
STAND_ALONE = {"requires", "ensures", "assignable", "invariant", "initially", "constraint"}
"""A syntax error in one of these does not change what the other clauses mean."""
_ASSERTIONS = {"assert", "check", "assume"}
_LISTS = {"assignable", "accessible", "loop_writes", "decreases", "measured_by"}


def parse_clause(cursor: Cursor, keyword: str, modifiers: frozenset[str] = frozenset()) -> Clause:
    """The clause whose first word is the current token, and means `keyword`."""
    token = cursor.token
    clause = Clause(token.position, token.end, keyword, modifiers=modifiers)
    if token.value in vocabulary.FREE:
        clause.modifiers |= {"free"}
    if _is_about_other_heaps(cursor):
        return _skip_other_heaps(cursor, clause)
    if keyword in _ASSERTIONS:
        cursor.advance()
        clause.expressions = [parse_expression(cursor)]
    elif keyword in _ONE_EXPRESSION:
        _pass_keyword(cursor)
        clause.expressions = [parse_expression(cursor)]
    elif keyword in _LISTS:
        _pass_keyword(cursor)
        clause.expressions = parse_expression_list(cursor)
    elif keyword in ("old", "forall"):
        cursor.advance()
        clause.variables = parse_variables(cursor, parse_modifiers(cursor))
    elif keyword == "signals":
        _parse_signals(cursor, clause)
    elif keyword == "signals_only":
        cursor.advance()
        clause.types = [] if cursor.skip("\\nothing") else parse_type_list(cursor)
    elif keyword == "represents":
        _parse_represents(cursor, clause)
    elif keyword == "unreachable":
        cursor.advance()
    else:
        return skip_clause(cursor, keyword, modifiers)
    clause.end = cursor.last_end
    if keyword in _ASSERTIONS and cursor.skip(":"):
        parse_expression(cursor)
    elif keyword in _ASSERTIONS and cursor.try_accept("\\by", "{"):
        cursor.seek(cursor.after_brackets(cursor.at - 1))  # KeY's script of a proof
        if cursor.value != ";":
            return clause
    elif keyword == "constraint" and cursor.skip("for"):
        _parse_constrained(cursor, clause)
    elif (keyword, cursor.value) == ("measured_by", "if"):
        # The condition changes what the clause means, so none of it can be checked.
        rest = skip_clause(cursor, f"{keyword} ... {cursor.value}", modifiers)
        rest.start = clause.start
        return rest
    end_clause(cursor)
    return clause


def _is_about_other_heaps(cursor: Cursor) -> bool:
    """In KeY, `assignable<heap>` is a plain clause, and `assignable<permissions>` is about a state that Java lacks."""
    ahead = cursor.values[cursor.at + 1 : cursor.at + 5]
    return ahead[0] == "<" and ahead[2] == ">" and (ahead[1] != "heap" or ahead[3] == "<")


def _skip_other_heaps(cursor: Cursor, clause: Clause) -> Clause:
    skipped = skip_clause(cursor, f"{clause.keyword}<...>", clause.modifiers)
    if clause.keyword == "requires":
        skipped.keyword, skipped.expressions = "requires", [tree.Opaque(skipped.start, skipped.end, "a second heap")]
    return skipped


def malformed(cursor: Cursor, first: int, keyword: str, note: tree.Note, modifiers: frozenset[str]) -> Clause:
    """The clause from the token `first` up to the cursor, which could not be read."""
    start = cursor.stream[first].position
    end = max(note.end, cursor.stream[cursor.at - 1 - (cursor.values[cursor.at - 1] == ";")].end)
    return Clause(start, end, keyword, [tree.Malformed(start, end, note)], modifiers=modifiers)


def _pass_keyword(cursor: Cursor) -> None:
    cursor.advance()
    cursor.try_accept("<", "heap", ">")
    # OpenJML lets a clause have a name: `ensures positive: \result > 0`.
    if cursor.values[cursor.at + 1] == ":" and cursor.is_name(cursor.at):
        cursor.seek(cursor.at + 2)


def _parse_constrained(cursor: Cursor, clause: Clause) -> None:
    """The methods that a constraint is about."""
    if cursor.skip("\\everything"):
        return
    clause.methods, clause.is_negated = [], cursor.skip("!")
    while not cursor.skip("\\nothing"):
        start = cursor.token.position
        if cursor.skip("this") or cursor.skip("super"):
            cursor.expect(".")
        name, types = cursor.parse_qualified_identifier().rpartition(".")[2], None
        if cursor.skip("("):
            types = [] if cursor.value == ")" else parse_type_list(cursor)
            cursor.expect(")")
        clause.methods.append(tree.MethodName(start, cursor.last_end, name, types))
        if not cursor.skip(","):
            return


def _parse_signals(cursor: Cursor, clause: Clause) -> None:
    cursor.advance()
    cursor.expect("(")
    type_name = parse_type(cursor)
    if cursor.value == ")":
        clause.variables = [tree.Variable(type_name.end, type_name.end, "", type_name)]
    else:
        clause.variables = [parse_variable_name(cursor, type_name, frozenset())]
    cursor.expect(")")
    if cursor.value not in (";", JML_END):
        clause.expressions = [parse_expression(cursor)]


def _parse_represents(cursor: Cursor, clause: Clause) -> None:
    cursor.advance()
    field = parse_primary(cursor)
    if cursor.value == "\\such_that":
        start = cursor.advance().position
        clause.expressions = [field, tree.Opaque(start, parse_expression(cursor).end, "`\\such_that`")]
        return
    if not cursor.try_accept("<", "-"):
        cursor.expect("=")
    value, *more = parse_expression_list(cursor)
    if more:  # KeY lists the members of a set of locations.
        value = tree.Call(value.start, more[-1].end, None, "\\locset", [value, *more], value.start)
    clause.expressions = [field, value]


def skip_clause(cursor: Cursor, keyword: str, modifiers: frozenset[str] = frozenset()) -> Clause:
    """A clause that is not checked, without its parts."""
    token = cursor.advance()
    clause = Clause(token.position, token.end, keyword, modifiers=modifiers)
    if keyword in vocabulary.BARE or keyword in vocabulary.HEADINGS:
        return clause
    depth = 0
    has_quantifier = False
    while cursor.value not in (JML_END, END_OF_FILE):
        if isinstance(cursor.token, Malformed):
            cursor.illegal(cursor.value)
        if depth == 0:
            has_quantifier |= cursor.value in vocabulary.QUANTIFIERS
            if cursor.value == ";" and not (has_quantifier and is_quantifier_body(cursor, cursor.at + 1)):
                break
            if _starts_next_clause(cursor):
                break
        depth += (cursor.value in ("(", "[", "{")) - (cursor.value in (")", "]", "}"))
        if depth < 0:
            cursor.expected("`;`")
        clause.end = cursor.advance().end
        if depth == 0 and keyword == "model_program":
            return clause
    if depth:
        cursor.expected("a closing bracket")
    end_clause(cursor)
    return clause


def end_clause(cursor: Cursor) -> None:
    """The `;`, which the last clause of a comment may drop."""
    if cursor.skip(";") or cursor.value == JML_END:
        return
    if not _starts_next_clause(cursor):
        cursor.expected("`;`")
    cursor.oddity(cursor.stream[cursor.at - 1], "This clause should end with `;`.")


def _starts_next_clause(cursor: Cursor) -> bool:
    if cursor.value == "|}":
        return True
    return cursor.starts_line(cursor.at) and (
        is_jml_keyword(cursor, cursor.at) or modifier_length(cursor, cursor.at) > 0
    )


def unknown_keyword(cursor: Cursor, place: str) -> NoReturn:
    """Fail at a token that starts no clause. `place` says where it stands, as in "inside a method"."""
    if cursor.value in vocabulary.KEYWORDS:
        cursor.illegal(f"`{cursor.value}` cannot be used {place}.")
    if not cursor.is_name(cursor.at) or cursor.value[0] == "\\":
        cursor.expected("a JML keyword")
    nearest = vocabulary.nearest_keyword(cursor.value)
    advice = f" Did you mean `{nearest}`?" if nearest and nearest != cursor.value else ""
    cursor.illegal(f"{cursor.describe(cursor.at)} is not a JML keyword.{advice}")
