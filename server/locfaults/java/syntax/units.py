"""Parses a whole file: `parse_compilation_unit`."""

from __future__ import annotations

from locfaults.java.syntax.cursor import Cursor, ParseError
from locfaults.java.syntax.headers import Header, parse_header, reject_contract, reset_nesting, warn_unchecked
from locfaults.java.syntax.lookahead import modifier_length, starts_class
from locfaults.java.syntax.members import parse_class
from locfaults.java.syntax.tokens import END_OF_FILE
from locfaults.java.syntax.vocabulary import KEY_DIALECT
from locfaults.java.tree import Import, Unit, empty_class


def parse_compilation_unit(cursor: Cursor) -> Unit:
    unit = Unit(cursor.source, "", [], [], cursor.notes)
    if not KEY_DIALECT.isdisjoint(cursor.values):
        unit.is_for_key = any(each.jml and each.value in KEY_DIALECT for each in cursor.stream)
    while cursor.value != END_OF_FILE:
        first = cursor.at
        try:
            _parse_top_level(cursor, unit)
            continue
        except RecursionError:
            error = cursor.error_at(first, "This is nested too deeply.", "limit")
        except ParseError as caught:
            error = caught
        cursor.notes.append(error.note)
        reset_nesting(cursor, 0)
        cursor.in_model = False
        _skip_to_declaration(cursor, first)
    cursor.notes.sort(key=lambda note: note.start)
    return unit


def _parse_top_level(cursor: Cursor, unit: Unit) -> None:
    outside, header = empty_class(cursor.token.position), Header()
    parse_header(cursor, outside, header)
    reject_contract(cursor, outside, header.contract)
    for clause in outside.clauses:
        if clause.keyword == "refines":
            unit.refines = True
            continue
        warn_unchecked(cursor, clause.start, clause.end, f"This `{clause.keyword}` is not checked outside a class.")
    if cursor.skip("package"):
        unit.package = cursor.parse_qualified_identifier()
        cursor.expect(";")
    elif cursor.value == "import":
        start = cursor.token.position
        found = cursor.parse_import_declaration()
        unit.imports.append(Import(start, cursor.last_end, found.path, found.static, found.wildcard))
    elif starts_class(cursor, cursor.at):
        unit.classes.append(parse_class(cursor, header))
    elif cursor.try_accept("open", "module") or cursor.skip("module"):
        cursor.parse_qualified_identifier()
        cursor.expect("{")
        cursor.seek(cursor.after_brackets(cursor.at - 1))
    elif cursor.value == "}":
        cursor.illegal("This `}` has no `{` to close.")
    elif not cursor.skip(";") and (cursor.value != END_OF_FILE or header.modifiers):
        cursor.expected("a class, an interface, an enum or a record")


def _skip_to_declaration(cursor: Cursor, first: int) -> None:
    index = max(cursor.at, first + 1)
    while cursor.values[index] not in (END_OF_FILE, "import"):
        if starts_class(cursor, index) and cursor.values[index - 1] != ".":
            while index - 1 > max(first, cursor.at - 1) and modifier_length(cursor, index - 1):
                index -= 1
            break
        index += 1
    cursor.seek(index)
