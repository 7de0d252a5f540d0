"""Finds the parser's way after an error: `end_of_broken_member` and `check_closing_brace`.

Braces cannot be trusted in half-typed code, so it also goes by indentation and by how a member starts.
"""

from __future__ import annotations

from javalang.tokenizer import Operator

from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.lookahead import (
    after_modifiers,
    after_type,
    after_type_arguments,
    is_jml_keyword,
    is_variable,
    modifier_length,
    starts_class,
)
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START

_MEMBER_MODIFIERS = {"public", "protected", "private", "static", "abstract", "native"}
_MEMBER_JML = {*vocabulary.METHOD_CLAUSES, *vocabulary.CLASS_CLAUSES, *vocabulary.HEADINGS, "also"}
_BODY_JML = vocabulary.STATEMENTS | vocabulary.LOOP_CLAUSES
_STATEMENT_WORDS = {"if", "else", "for", "while", "do", "switch", "try", "return", "throw", "assert", "this", "super"}
_EFFECTS = Operator.ASSIGNMENT | Operator.POSTFIX
_AFTER_PARAMETERS = {"{", ";", "throws", JML_START}
_WIDEST_MARGIN = 200


def indentation_at(cursor: Cursor, index: int) -> int:
    """That of the line where the token at `index` starts."""
    position = cursor.stream[index].position
    line_start = position - cursor.source.position(position)[1] + 1
    margin = cursor.source.text[line_start : min(position, line_start + _WIDEST_MARGIN)]
    return len(margin[: len(margin) - len(margin.lstrip())].expandtabs(4))


def end_of_broken_member(cursor: Cursor, first: int, class_indentation: int) -> int:
    """The index after the member whose type, name or keyword is at `first`."""
    if cursor.stream[first].jml:
        return _end_of_jml_member(cursor, first)
    indentation = indentation_at(cursor, first)
    has_own_class = False
    depth = 0
    index = first
    while (value := cursor.values[index]) != END_OF_FILE:
        has_own_class |= _opens_anonymous_class(cursor, index) or (depth > 0 and starts_class(cursor, index))
        if index > first and value == "}":
            if _closes_class(cursor, index, depth, indentation, class_indentation):
                break
        elif index > first and cursor.starts_line(index):
            may_nest = depth > 0 and (has_own_class or cursor.surplus_braces >= 0)
            is_nested = may_nest and indentation_at(cursor, index) > indentation
            if not is_nested and (start := _member_within(cursor, index)):
                return start
            if depth == 0 and _starts_next_field(cursor, index, indentation):
                break
        depth += (value == "{") - (value == "}")
        index = cursor.after_jml(index) if value == JML_START else index + 1
        if depth <= 0 and value in (";", "}") and not _goes_on(cursor, index, depth, indentation):
            break
    return index


def _starts_next_field(cursor: Cursor, index: int, indentation: int) -> bool:
    if (
        cursor.surplus_braces > 0
        or cursor.values[index - 1] in ("(", ",")
        or indentation_at(cursor, index) > indentation
    ):
        return False
    return is_variable(cursor, after_modifiers(cursor, index))


def _opens_anonymous_class(cursor: Cursor, index: int) -> bool:
    after = after_type(cursor, index + 1) if cursor.values[index] == "new" else 0
    return after > 0 and cursor.values[after] == "(" and cursor.values[cursor.after_brackets(after)] == "{"


def _closes_class(cursor: Cursor, index: int, depth: int, indentation: int, class_indentation: int) -> bool:
    """Whether the `}` at `index` is that of the class, when `depth` braces of the member are open."""
    if cursor.starts_line(index) and indentation > class_indentation:
        return indentation_at(cursor, index) <= class_indentation and (depth <= 0 or cursor.surplus_braces < 0)
    if cursor.surplus_braces < 0 and depth > 0:
        return cursor.values[index + 1] == END_OF_FILE
    return depth + cursor.surplus_braces <= 0


def _goes_on(cursor: Cursor, index: int, depth: int, indentation: int) -> bool:
    """Whether the member goes on at `index`, though its braces are closed."""
    if starts_member(cursor, index):
        return False
    if depth + cursor.surplus_braces > 0 or _starts_statement(cursor, index):
        return True
    if not cursor.starts_line(index):
        return not (cursor.values[index - 1] == ";" and is_variable(cursor, index))
    return indentation_at(cursor, index) > indentation and not is_variable(cursor, index)


def _starts_statement(cursor: Cursor, index: int) -> bool:
    if cursor.values[index] == JML_START:
        return vocabulary.KEYWORDS.get(cursor.values[index + 1]) in _BODY_JML
    return cursor.values[index] in _STATEMENT_WORDS or (cursor.is_name(index) and cursor.values[index + 1] in _EFFECTS)


def _end_of_jml_member(cursor: Cursor, index: int) -> int:
    depth = 0
    while (value := cursor.values[index]) not in (JML_END, END_OF_FILE):
        depth += (value == "{") - (value == "}")
        index += 1
        if depth <= 0 and value in (";", "}") and (is_jml_keyword(cursor, index) or modifier_length(cursor, index)):
            break
    return index


def _member_within(cursor: Cursor, index: int) -> int:
    """Where a member starts, at `index` or in the JML there; 0 if none does."""
    if cursor.values[index] != JML_START or not _starts_statement(cursor, index):
        return index if starts_member(cursor, index) else 0
    # With no `}` between them, a method's last JML statement and the next contract are one piece of JML.
    after = cursor.after_jml(index)
    if starts_member(cursor, after):
        for inner in range(index + 2, after):
            if cursor.starts_line(inner) and _jml_word(cursor, inner) in _MEMBER_JML:
                return inner
    return 0


def _jml_word(cursor: Cursor, index: int) -> str | None:
    return vocabulary.KEYWORDS.get(cursor.values[after_modifiers(cursor, index)])


def starts_member(cursor: Cursor, index: int) -> bool:
    """Whether what starts at `index` can be a member of a class, and hardly a statement."""
    after = after_modifiers(cursor, index)
    modifiers = cursor.values[index:after]
    if _MEMBER_MODIFIERS.intersection(modifiers) or "model" in modifiers or cursor.values[after] == "void":
        return True
    if cursor.stream[after].jml:
        word = _jml_word(cursor, after + (cursor.values[after] == JML_START))
        if word in vocabulary.CLASS_CLAUSES:
            return True
        end = cursor.after_jml(after)
        return word not in _BODY_JML and ("model" in cursor.values[after:end] or starts_member(cursor, end))
    if cursor.values[after] == "<":
        after = after_type_arguments(cursor, after) or after
    name = after + 1 if cursor.values[after] == "void" else after_type(cursor, after)
    if name and cursor.is_name(name) and cursor.values[name + 1] == "(":
        return cursor.values[after] != "yield" and cursor.values[cursor.after_brackets(name + 1)] in _AFTER_PARAMETERS
    if cursor.is_name(after) and cursor.values[after + 1] == "(":
        return cursor.values[cursor.after_brackets(after + 1)] in ("{", "throws")
    return starts_class(cursor, after)


def holds_jml(cursor: Cursor, first: int, end: int) -> bool:
    """Whether these tokens have JML other than modifiers."""
    return cursor.stream[first].jml or any(
        cursor.values[index] == JML_START and cursor.stream[after_modifiers(cursor, index)].jml
        for index in range(first, end)
    )


def check_closing_brace(cursor: Cursor, first: int, class_indentation: int) -> None:
    """After a body that was read without an error: fail if it is where the file's braces go wrong."""
    if not cursor.surplus_braces or cursor.stream[first].jml:
        return
    closing = cursor.at - 1
    indentation = indentation_at(cursor, first)
    if cursor.surplus_braces < 0:
        if cursor.starts_line(closing) and indentation_at(cursor, closing) <= class_indentation < indentation:
            cursor.expected("`}`")
    elif _starts_statement(cursor, cursor.at) or _is_closed_early(cursor, indentation, class_indentation):
        extra = cursor.at if cursor.value == "}" else closing
        cursor.illegal("The braces do not match here: there is one `}` too many, or a `{` is missing.", extra)


def _is_closed_early(cursor: Cursor, indentation: int, class_indentation: int) -> bool:
    if cursor.value == END_OF_FILE or starts_member(cursor, cursor.at) or indentation <= class_indentation:
        return False
    if cursor.value == "}":
        return indentation_at(cursor, cursor.at) >= indentation
    return indentation_at(cursor, cursor.at - 1) > indentation
