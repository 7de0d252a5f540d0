"""Parses what stands before a declaration: modifiers, a contract and the JML of the class around it.

JML lets these come in any order and share comments, so `parse_header` reads them in one loop.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from locfaults import limits
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.clauses import STAND_ALONE, end_clause, malformed, parse_clause, skip_clause, unknown_keyword
from locfaults.java.syntax.contracts import Contract
from locfaults.java.syntax.cursor import Cursor, ParseError
from locfaults.java.syntax.expressions import parse_expression_list
from locfaults.java.syntax.lookahead import is_jml_keyword, modifier_length
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START, Token
from locfaults.java.syntax.typenames import parse_modifier
from locfaults.java.tree import Class, Clause, Note

_CONTRACT_WORDS = {*vocabulary.METHOD_CLAUSES, *vocabulary.HEADINGS, *vocabulary.REDUNDANT_SECTIONS, "also", "{|", "|}"}


@dataclass
class Header:
    first: int | None = None
    """The index of its first token."""
    modifiers: set[str] = field(default_factory=set)
    contract: Contract = field(default_factory=Contract)


def parse_header(cursor: Cursor, owner: Class, header: Header) -> None:
    """Read up to the type or the keyword of a declaration. Class-level JML goes to `owner`."""
    pending: set[str] = set()  # Modifiers in JML. Only the next word tells what they belong to.
    while True:
        first = cursor.at
        if cursor.value == JML_START or (cursor.value == JML_END and not cursor.in_model):
            header.modifiers |= pending
            pending = set()
            cursor.advance()
            continue
        if _parse_modifier_or_recover(cursor, pending if cursor.token.jml else header.modifiers):
            if header.first is None:
                header.first = first
            continue
        if not cursor.token.jml or _starts_jml_declaration(cursor, header.modifiers | pending):
            header.modifiers |= pending
            return
        _parse_specification(cursor, owner, header, pending)
        pending = set()


def _parse_modifier_or_recover(cursor: Cursor, modifiers: set[str]) -> bool:
    """A broken annotation does not cost the declaration after it."""
    depth = cursor.depth
    try:
        return parse_modifier(cursor, modifiers)
    except ParseError as error:
        report_error(cursor, error, depth)
    while cursor.value not in (JML_START, JML_END, END_OF_FILE) and not cursor.starts_line(cursor.at):
        if cursor.advance().value == ")" and cursor.value not in (")", ","):
            break
    return True


def report_error(cursor: Cursor, error: ParseError, depth: int) -> None:
    """Note an error, so that parsing can go on at the nesting `depth`. In a local class, raise it instead."""
    if cursor.in_local_class:
        raise error
    cursor.notes.append(error.note)
    reset_nesting(cursor, depth)


def _starts_jml_declaration(cursor: Cursor, modifiers: set[str]) -> bool:
    if cursor.value in ("{|", "|}", ";") or is_jml_keyword(cursor, cursor.at):
        return False
    return cursor.in_model or cursor.value == "import" or "model" in modifiers or "ghost" in modifiers


def _parse_specification(cursor: Cursor, owner: Class, header: Header, modifiers: set[str]) -> None:
    first, depth = cursor.at, cursor.depth
    keyword = vocabulary.KEYWORDS.get(cursor.value, cursor.value)
    is_class_level = keyword in vocabulary.CLASS_CLAUSES or _is_dependency(cursor, keyword)
    try:
        if keyword == ";":
            header.modifiers |= modifiers
            cursor.advance()
        elif is_class_level:
            _parse_class_clause(cursor, owner, keyword, frozenset(modifiers))
        elif keyword in _CONTRACT_WORDS or keyword == "decreases":
            header.modifiers |= modifiers - vocabulary.CASE_MODIFIERS
            _parse_contract_part(cursor, header.contract, keyword, frozenset(modifiers & vocabulary.CASE_MODIFIERS))
        else:
            is_class_level = _resembles_class_level(cursor)
            unknown_keyword(cursor, "outside a method's body")
    except ParseError as error:
        report_error(cursor, error, depth)
        _skip_broken_clause(cursor, first)
        if keyword in STAND_ALONE and error.note.code != "limit" and not _holds_next_clause(cursor, first):
            clause = malformed(cursor, first, keyword, error.note, frozenset(modifiers))
            if is_class_level:
                owner.clauses.append(clause)
            else:
                header.contract.add_clause(clause, frozenset(modifiers & vocabulary.CASE_MODIFIERS))
        elif is_class_level:
            owner.error = owner.error or error.note
        else:
            header.contract.error = header.contract.error or error.note
    contract = header.contract
    if not is_class_level and keyword != ";":
        contract.start = first if contract.start is None else contract.start
        header.first = first if header.first is None else header.first
    elif contract.start is None and not header.modifiers:
        header.first = None


def _holds_next_clause(cursor: Cursor, first: int) -> bool:
    """Whether what was skipped may hold a `requires` or an `also`, without which the other clauses promise too much."""
    words = map(vocabulary.KEYWORDS.get, cursor.values[first + 1 : cursor.at])
    return any(each in ("requires", "invariant", "also", *vocabulary.HEADINGS) for each in words)


def _is_dependency(cursor: Cursor, keyword: str) -> bool:
    """KeY's `accessible size : footprint` is about a model field or the invariant, and not about a method."""
    name = cursor.at + 1
    while keyword == "accessible" and cursor.values[name] == "<" and cursor.values[name + 2] == ">":
        name += 3
    return keyword == "accessible" and cursor.values[name + 1] == ":"


def _resembles_class_level(cursor: Cursor) -> bool:
    nearest = vocabulary.nearest_keyword(cursor.value) if cursor.is_name(cursor.at) else None
    return nearest in vocabulary.CLASS_CLAUSES or nearest in ("ghost", "model")


def reset_nesting(cursor: Cursor, depth: int) -> None:
    """Leave the constructs that an error broke out of."""
    cursor.depth, cursor.links, cursor.in_case_label = depth, 0, False


def _skip_broken_clause(cursor: Cursor, first: int) -> None:
    index = max(first + 1, cursor.at - 1)
    while cursor.values[index] not in (JML_END, END_OF_FILE, "{|", "|}"):
        is_start = cursor.values[index - 1] == ";" or cursor.starts_line(index)
        if is_start and (is_jml_keyword(cursor, index) or modifier_length(cursor, index)):
            break
        index += 1
    cursor.seek(index)


def _parse_contract_part(cursor: Cursor, contract: Contract, keyword: str, modifiers: frozenset[str]) -> None:
    token = cursor.token
    if keyword == "also":
        contract.separate()
        cursor.advance()
    elif keyword == "{|":
        if contract.nesting >= limits.NESTING and not contract.error:
            raise cursor.too_deep()
        contract.open(cursor.at)
        cursor.advance()
    elif keyword == "|}":
        _close_group(cursor, contract)
    elif keyword in vocabulary.HEADINGS:
        if contract.is_inside_case:
            cursor.oddity(token, f"`also` is missing before this `{keyword}`, which is read as a case of its own.")
        contract.add_heading(cursor.advance(), modifiers)
    elif keyword in vocabulary.REDUNDANT_SECTIONS:
        contract.start_redundant_section(skip_clause(cursor, keyword))
        contract.separate()
    else:
        clause = parse_clause(cursor, "measured_by" if keyword == "decreases" else keyword)
        if clause.keyword == "assignable" and not token.value.endswith("_redundantly"):
            _warn_of_second_frame(cursor, contract, clause, token)
        contract.add_clause(clause, modifiers)


def _warn_of_second_frame(cursor: Cursor, contract: Contract, clause: Clause, keyword: Token) -> None:
    def places(frame: Clause) -> set[str]:
        return {cursor.source.text[each.start : each.end] for each in frame.expressions}

    if any(each.keyword == "assignable" and places(each) != places(clause) for each in contract.open_clauses):
        advice = "To allow what either one lists, write one clause with commas."
        cursor.oddity(keyword, f"With two `{keyword.value}` clauses, only what both list may be written. {advice}")


def _close_group(cursor: Cursor, contract: Contract) -> None:
    if contract.open_group is None:
        cursor.illegal("This `|}` has no `{|` before it.")
    if contract.size_on_closing > limits.CHAIN:
        message = f"These nested cases multiply out to more than {limits.CHAIN:,} clauses."
        if not contract.error:
            raise cursor.error_at(cursor.at, message, "limit")
    else:
        contract.close()
    cursor.advance()


def finish_contract(cursor: Cursor, contract: Contract) -> None:
    if contract.open_group is not None and not contract.error:
        contract.error = cursor.error_at(contract.open_group, "This `{|` has no closing `|}`.").note
        cursor.notes.append(contract.error)


def reject_contract(cursor: Cursor, owner: Class, contract: Contract) -> None:
    """Report a contract that no method follows."""
    if contract.error:
        if not contract.cases():
            owner.error = owner.error or contract.error
    elif contract.start is not None and not contract.has_malformed_clause:
        cursor.notes.append(cursor.error_at(contract.start, "This contract has no method after it.").note)


def warn_unchecked(cursor: Cursor, start: int, end: int, message: str) -> None:
    cursor.notes.append(Note(start, end, "warning", "unchecked-clause", message, hides_contract=True))


def _parse_class_clause(cursor: Cursor, owner: Class, keyword: str, modifiers: frozenset[str]) -> None:
    if keyword == "in":
        if not cursor.last_fields:
            cursor.illegal("An `in` clause must follow the declaration of a field.")
        cursor.advance()
        groups = _parse_group_names(cursor)
        for variable in cursor.last_fields:
            owner.data_groups.setdefault(variable.name, []).extend(groups)
    elif keyword == "maps":
        cursor.advance()
        locations = parse_expression_list(cursor)
        cursor.expect("\\into")
        groups = _parse_group_names(cursor)
        owner.maps += [(location, groups) for location in locations]
    elif keyword == "accessible":
        owner.clauses.append(skip_clause(cursor, keyword, modifiers))
    else:
        owner.clauses.append(parse_clause(cursor, keyword, modifiers))


def _parse_group_names(cursor: Cursor) -> list[str]:
    names = []
    while True:
        if cursor.skip("this") or cursor.skip("super"):
            cursor.expect(".")
        names.append(cursor.parse_qualified_identifier())
        if not cursor.skip(","):
            end_clause(cursor)
            return names
