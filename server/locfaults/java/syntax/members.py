"""Parses classes and their members: `parse_class`. An error costs only the member that has it."""

from __future__ import annotations

from locfaults.java import tree
from locfaults.java.syntax.clauses import end_clause
from locfaults.java.syntax.cursor import Cursor, ParseError
from locfaults.java.syntax.expressions import parse_variables
from locfaults.java.syntax.headers import (
    Header,
    finish_contract,
    parse_header,
    reject_contract,
    report_error,
    reset_nesting,
    warn_unchecked,
)
from locfaults.java.syntax.lookahead import after_modifiers, is_variable, starts_class
from locfaults.java.syntax.primaries import parse_arguments
from locfaults.java.syntax.recovery import (
    check_closing_brace,
    end_of_broken_member,
    holds_jml,
    indentation_at,
    starts_member,
)
from locfaults.java.syntax.statements import end_declaration, parse_block
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START
from locfaults.java.syntax.typenames import (
    parse_dimensions,
    parse_formal_parameters,
    parse_modifiers,
    parse_optional_type_parameters,
    parse_result_type,
    parse_type,
    parse_type_list,
)
from locfaults.java.tree import Class, Method, Note, empty_class

_VISIBILITIES = {"public", "protected", "private"}


def start_of(cursor: Cursor, header: Header) -> int:
    """The offset where a declaration starts, with the mark that opens its JML."""
    first = cursor.at if header.first is None else header.first
    return cursor.stream[first - 1 if cursor.values[first - 1] == JML_START else first].position


def parse_class(cursor: Cursor, header: Header) -> Class:
    """A class, an interface, an enum, a record or an annotation type."""
    owner = empty_class(start_of(cursor, header))
    owner.modifiers = frozenset(header.modifiers)
    indentation = indentation_at(cursor, cursor.at)
    was_in_model, cursor.in_model = cursor.in_model, cursor.token.jml
    owner.modifiers |= {"annotation"} if cursor.skip("@") else set()
    match cursor.advance().value:
        case "interface" | "enum" | "record" as kind:
            owner.kind = kind
    owner.name_start = cursor.token.position
    owner.name = cursor.parse_identifier()
    depth = cursor.depth
    try:
        _parse_supertypes(cursor, owner)
        cursor.expect("{")
    except ParseError as error:
        report_error(cursor, error, depth)
        _skip_to_class_body(cursor)
    _parse_class_body(cursor, owner, indentation)
    cursor.in_model = was_in_model
    return owner


def _parse_supertypes(cursor: Cursor, owner: Class) -> None:
    owner.type_parameters = parse_optional_type_parameters(cursor)
    if owner.kind == "record":
        owner.components = parse_formal_parameters(cursor)
    if owner.kind == "class" and cursor.skip("extends"):
        owner.superclass = parse_type(cursor)
    if cursor.skip("extends" if owner.kind == "interface" else "implements"):
        owner.interfaces = parse_type_list(cursor)
    if cursor.skip("permits"):
        owner.permits = parse_type_list(cursor)


def _skip_to_class_body(cursor: Cursor) -> None:
    while cursor.value != END_OF_FILE and not cursor.skip("{"):
        if cursor.starts_line(cursor.at) and (starts_member(cursor, cursor.at) or is_variable(cursor, cursor.at)):
            return
        cursor.advance()


def _parse_class_body(cursor: Cursor, owner: Class, indentation: int) -> None:
    """What follows the `{`."""
    cursor.descend()
    cursor.last_fields = ()
    if owner.kind == "enum":
        _parse_constants(cursor, owner)
    while _parse_member(cursor, owner, indentation):
        pass
    cursor.depth -= 1
    cursor.last_fields = ()
    if cursor.value == "}":
        cursor.advance()
    elif cursor.in_local_class or cursor.value != END_OF_FILE:
        cursor.expected("`}`")
    elif cursor.surplus_braces < 0 or not any(note.severity == "error" for note in cursor.notes):
        cursor.surplus_braces = 0
        cursor.notes.append(cursor.error_at(cursor.at, f"The {owner.kind} `{owner.name}` has no closing `}}`.").note)
    owner.end = cursor.last_end


def _parse_constants(cursor: Cursor, owner: Class) -> None:
    depth = cursor.depth
    try:
        while not cursor.skip(";") and cursor.value != "}":
            header = Header()
            parse_header(cursor, owner, header)
            reject_contract(cursor, owner, header.contract)
            if cursor.value in (",", ";", "}"):
                cursor.skip(",")
                continue
            start = cursor.token.position
            name = cursor.parse_identifier()
            arguments = parse_arguments(cursor) if cursor.value == "(" else []
            body = parse_anonymous_body(cursor) if cursor.value == "{" else None
            owner.constants.append(tree.EnumConstant(start, cursor.last_end, name, arguments, body))
            if not cursor.skip(",") and cursor.value not in (";", "}", JML_START):
                cursor.expected("`,`, `;` or `}`")
    except ParseError as error:
        report_error(cursor, error, depth)
        while cursor.value not in (";", "}", END_OF_FILE) and not starts_member(cursor, cursor.at):
            cursor.seek(cursor.after_brackets(cursor.at) if cursor.value == "{" else cursor.at + 1)


# Classes inside methods


def parse_anonymous_body(cursor: Cursor) -> Class:
    return _parse_local(cursor, None)


def parse_local_class(cursor: Cursor) -> Class:
    return _parse_local(cursor, Header(cursor.at, set(parse_modifiers(cursor))))


def _parse_local(cursor: Cursor, header: Header | None) -> Class:
    saved = cursor.in_local_class, cursor.in_model, cursor.jml_statements, cursor.last_fields
    cursor.in_local_class, cursor.in_model = True, cursor.token.jml
    try:
        if header:
            local = parse_class(cursor, header)
        else:
            local = empty_class(cursor.expect("{").position)
            _parse_class_body(cursor, local, 0)
    finally:
        cursor.in_local_class, cursor.in_model, cursor.jml_statements, cursor.last_fields = saved
    _warn_local(cursor, local)
    return local


def _warn_local(cursor: Cursor, local: Class) -> None:
    place = "in an anonymous or a local class"
    for method in local.methods:
        if method.has_jml:
            message = f"The JML of `{method.name}` is not checked, because the method is {place}."
            warn_unchecked(cursor, method.name_start, method.name_start + len(method.name), message)
    for clause in local.clauses:
        warn_unchecked(cursor, clause.start, clause.end, f"This `{clause.keyword}` is not checked {place}.")
    for inner in local.classes:
        _warn_local(cursor, inner)


# Members


def _parse_member(cursor: Cursor, owner: Class, indentation: int) -> bool:
    """Read one member into `owner`. False at the end of the class."""
    header = Header()
    first, depth, in_model, methods = cursor.at, cursor.depth, cursor.in_model, len(owner.methods)
    try:
        parse_header(cursor, owner, header)
        first = cursor.at
        if cursor.value in ("}", END_OF_FILE) or (in_model and not _is_inside_jml(cursor)):
            reject_contract(cursor, owner, header.contract)
            if header.modifiers and header.contract.start is None and not cursor.look(-1).jml:
                cursor.illegal("A declaration should follow this.", cursor.at - 1)
            return _is_extra_brace(cursor, indentation)
        _parse_declaration_into(cursor, owner, header, indentation)
        return True
    except RecursionError:
        error = cursor.error_at(first, "This is nested too deeply.", "limit")
    except ParseError as caught:
        error = caught
    if cursor.in_local_class or (in_model and not _is_inside_jml(cursor)):
        raise error
    cursor.in_model = in_model
    reset_nesting(cursor, depth)
    note = _recover(cursor, error, first, indentation)
    if len(owner.methods) > methods:
        _mark_broken(cursor, owner.methods[-1], header, note, first)
    elif cursor.stream[first].jml and note.code != "java-syntax":
        owner.error = owner.error or note
    return True


def _is_inside_jml(cursor: Cursor) -> bool:
    return cursor.token.jml and cursor.token.position < cursor.token.end


def _is_extra_brace(cursor: Cursor, indentation: int) -> bool:
    """At a `}` that would end the class: report and pass it if more members seem to follow."""
    if cursor.value != "}" or cursor.surplus_braces <= 0 or cursor.in_local_class:
        return False
    after = after_modifiers(cursor, cursor.at + 1)
    is_too_deep = cursor.starts_line(cursor.at) and indentation_at(cursor, cursor.at) > indentation
    is_outermost = cursor.depth == 1 and cursor.values[after] != END_OF_FILE and starts_member(cursor, cursor.at + 1)
    if cursor.values[cursor.at + 1] == JML_START:
        after = after_modifiers(cursor, cursor.after_jml(cursor.at + 1))
    if not is_too_deep and not (is_outermost and not starts_class(cursor, after)):
        return False
    cursor.surplus_braces -= 1
    cursor.notes.append(cursor.error_at(cursor.at, "This `}` has no `{` to close.").note)
    cursor.advance()
    return True


def _recover(cursor: Cursor, error: ParseError, first: int, indentation: int) -> Note:
    """Go to the end of the member at `first`, and report its error."""
    end = first if cursor.values[first] == "}" else end_of_broken_member(cursor, first, indentation)
    if error.note.code == "limit" and starts_class(cursor, first):
        end = cursor.after_brackets(error.at - 1)
    cursor.tokens_read_again += max(error.at - end, 0)
    if cursor.tokens_read_again > 4 * len(cursor.values):
        end = max(end, error.at)
    values = cursor.values[first:end]
    unclosed = values.count("{") - values.count("}")
    cursor.surplus_braces += unclosed
    note = error.note
    if error.at >= end > first:
        # The parser ran on into the next member, which is read again.
        boundary = cursor.stream[end].position
        while cursor.notes and cursor.notes[-1].code != "jml-inert" and cursor.notes[-1].start >= boundary:
            cursor.notes.pop()
        if unclosed > 0 and values[-1] in (";", "{", "}", JML_END) and note.code != "limit":
            note = cursor.error_at(end - 1, "A closing `}` is missing after this.", "java-syntax").note
        elif note.start >= boundary and note.code != "limit":
            note = cursor.error_at(end - 1, "This declaration is not finished.").note
    cursor.notes.append(note)
    cursor.seek(end)
    return note


def _mark_broken(cursor: Cursor, method: Method, header: Header, note: Note, first: int) -> None:
    method.error = note
    method.end = max(cursor.last_end, method.name_start + len(method.name))
    method.body = tree.Block(method.end, method.end, [])
    method.cases = header.contract.cases()
    method.contract_error = header.contract.error
    method.has_jml = header.contract.start is not None or holds_jml(cursor, first, cursor.at)


def _parse_declaration_into(cursor: Cursor, owner: Class, header: Header, indentation: int) -> None:
    first = cursor.at
    start = start_of(cursor, header)
    cursor.last_fields = ()
    if cursor.skip(";"):
        reject_contract(cursor, owner, header.contract)
    elif starts_class(cursor, first):
        reject_contract(cursor, owner, header.contract)
        if owner.kind == "interface":
            header.modifiers |= {"public", "static"}
        owner.classes.append(parse_class(cursor, header))
    elif cursor.value == "{" and (owner.kind != "record" or "static" in header.modifiers):
        body = parse_block(cursor)
        owner.initializers.append(tree.Initializer(start, body.end, "static" in header.modifiers, body))
        if cases := header.contract.cases():
            owner.clauses.append(tree.Clause(cases[0].start, cases[-1].end, "initializer"))
    else:
        type_parameters = parse_optional_type_parameters(cursor)
        header.modifiers |= parse_modifiers(cursor)
        after = cursor.values[cursor.at + 1]
        is_compact = after == "{" and owner.kind == "record" and cursor.value == owner.name
        is_constructor = cursor.is_name(cursor.at) and (after == "(" or is_compact)
        result = None if is_constructor else parse_result_type(cursor)
        if cursor.value == JML_START and not cursor.starts_line(cursor.at):
            header.modifiers |= parse_modifiers(cursor)
        if result and result.name != "void" and cursor.values[cursor.at + 1] not in ("(", "{"):
            _parse_fields(cursor, owner, header, result)
            return
        name_start = cursor.token.position
        name = cursor.parse_identifier()
        modifiers = frozenset(header.modifiers)
        method = Method(start, start, name, name_start, modifiers, type_parameters, [], result, [], None, [], False)
        method.is_compact = is_compact
        owner.methods.append(method)
        if is_constructor and name != owner.name:
            cursor.illegal(f"The method `{name}` needs a result type.", cursor.at - 1)
        _parse_method_rest(cursor, owner, header, method)
        if method.body and not cursor.in_local_class:
            check_closing_brace(cursor, first, indentation)


def _parse_fields(cursor: Cursor, owner: Class, header: Header, type_name: tree.TypeName) -> None:
    modifiers = header.modifiers
    if owner.kind == "interface" and "instance" not in modifiers:
        modifiers |= {"public", "static"} if cursor.token.jml else {"public", "static", "final"}
    fields = parse_variables(cursor, frozenset(modifiers), type_name)
    end_declaration(cursor)
    reject_contract(cursor, owner, header.contract)
    owner.fields += fields
    cursor.last_fields = tuple(fields)


def _parse_method_rest(cursor: Cursor, owner: Class, header: Header, method: Method) -> None:
    """What follows the name."""
    if not method.is_compact:
        method.parameters = parse_formal_parameters(cursor)
    if method.result and cursor.value == "[":
        method.result = parse_dimensions(cursor, method.result, after_name=True)
    if cursor.skip("throws"):
        method.throws = parse_type_list(cursor)
    if cursor.value == JML_START and cursor.values[cursor.after_jml(cursor.at)] in ("{", ";"):
        parse_header(cursor, owner, header)
    if owner.kind == "interface" and cursor.skip("default"):
        cursor.parse_element_value()
    finish_contract(cursor, header.contract)
    jml_statements = cursor.jml_statements
    if cursor.value == "{":
        method.body = parse_block(cursor)
    elif cursor.look(-1).jml and cursor.token.jml:
        end_clause(cursor)
    elif not cursor.skip(";"):
        cursor.expected("`{`")
    if owner.kind == "interface":
        header.modifiers |= set() if header.modifiers & _VISIBILITIES else {"public"}
        header.modifiers |= set() if method.body else {"abstract"}
    method.end = cursor.last_end
    method.modifiers = frozenset(header.modifiers)
    method.cases = header.contract.cases()
    method.contract_error = header.contract.error
    method.has_jml = bool(method.cases or method.contract_error) or cursor.jml_statements > jml_statements
