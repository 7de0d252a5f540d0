"""Parses operands: literals, names, calls, selectors and `new`. Its entry is `parse_primary`."""

from __future__ import annotations

from javalang.tokenizer import BasicType, Identifier, Literal

from locfaults.java import tree
from locfaults.java.syntax import literals
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.expressions import parse_array_initializer, parse_expression_list, parse_nested_expression
from locfaults.java.syntax.lookahead import after_modifiers, after_type, after_type_arguments, is_jml_keyword
from locfaults.java.syntax.tokens import Informal
from locfaults.java.syntax.typenames import (
    parse_dimensions,
    parse_element_type,
    parse_result_type,
    parse_type,
    parse_type_arguments,
    parse_variable_name,
)
from locfaults.java.tree import Expr
from locfaults.java.walk import dotted_name

_SELECTORS = {".", "[", "++", "--", "::"}
_LABELS = {"\\lbl", "\\lblpos", "\\lblneg"}


def parse_primary(cursor: Cursor) -> Expr:
    token = cursor.token
    operand: Expr
    if type(token) is Identifier:
        operand = _parse_named(cursor)
    elif isinstance(token, Literal):
        operand = parse_literal(cursor)
    elif token.value == "(":
        cursor.advance()
        inner = parse_nested_expression(cursor)
        operand = tree.Paren(token.position, cursor.expect(")").end, inner)
    else:
        operand = _parse_keyword_operand(cursor)
    selectors = 0
    while cursor.value in _SELECTORS:
        selectors += 1
        cursor.check_chain(selectors)
        operand = parse_selector(cursor, operand)
    return operand


def parse_literal(cursor: Cursor) -> Expr:
    token = cursor.token
    try:
        kind, value = literals.decode(token.value, negated=_follows_negation(cursor))
    except literals.BadLiteral as error:
        raise cursor.error_at(cursor.at, str(error)) from None
    cursor.advance()
    return tree.Literal(token.position, token.end, kind, value)


def _follows_negation(cursor: Cursor) -> bool:
    if cursor.values[cursor.at - 1] != "-":
        return False
    before = cursor.stream[cursor.at - 2]
    ends_operand = isinstance(before, Identifier | Literal) or before.value == "]"
    return not ends_operand or before.jml or before.value == "yield"


def _parse_named(cursor: Cursor) -> Expr:
    token = cursor.token
    after = cursor.values[cursor.at + 1]
    if token.value[0] == "\\" and (special := _parse_jml_form(cursor)):
        return special
    is_keyword = token.jml and cursor.is_name(cursor.at + 1) and is_jml_keyword(cursor, cursor.at)
    if (is_keyword and cursor.starts_line(cursor.at)) or cursor.is_at_next_clause():
        cursor.expected("an expression")  # The clause before this one is not finished.
    if after == "(":
        return _parse_call(cursor, token.position, None)
    if after in ("<", "[", ".") and (end := after_type(cursor, cursor.at)):
        is_generic_or_array = cursor.values[end - 1] in ("]", ">")
        if is_generic_or_array and (cursor.values[end] == "::" or cursor.values[end : end + 2] == [".", "class"]):
            return _parse_type_operand(cursor)
    cursor.advance()
    return tree.Name(token.position, token.end, token.value)


def _parse_jml_form(cursor: Cursor) -> Expr | None:
    """The JML words whose arguments are not all expressions."""
    token = cursor.token
    if token.value == "\\type" and cursor.try_accept(token.value, "("):
        type_name = parse_result_type(cursor)
        return tree.TypeLiteral(token.position, cursor.expect(")").end, type_name)
    if token.value in _LABELS and cursor.is_name(cursor.at + 1):
        cursor.seek(cursor.at + 2)
        labeled = parse_nested_expression(cursor)
        return tree.Paren(token.position, cursor.last_end, labeled)
    if token.value in _LABELS and cursor.values[cursor.at + 1] == "(":
        cursor.advance()
        if not (arguments := parse_arguments(cursor)):
            cursor.illegal(f"`{token.value}` needs an expression.", cursor.at - 1)
        return tree.Paren(token.position, cursor.last_end, arguments[-1])
    return None


def _parse_keyword_operand(cursor: Cursor) -> Expr:
    token = cursor.token
    if token.value in ("this", "super"):
        if cursor.values[cursor.at + 1] == "(":
            return _parse_call(cursor, token.position, None)
        cursor.advance()
        return tree.This(token.position, token.end, token.value == "super")
    if token.value == "new":
        return parse_creator(cursor, token.position, None)
    if token.value == "switch":
        return cursor.grammar.switch(cursor, True)
    if token.value == "<" and cursor.values[after_type_arguments(cursor, cursor.at)] in ("this", "super"):
        parse_type_arguments(cursor)
        return _parse_call(cursor, token.position, None)
    if isinstance(token, Informal):
        cursor.advance()
        return tree.Opaque(token.position, token.end, "an informal description")
    if type(token) is BasicType and token.value[0] == "\\" and cursor.values[cursor.at + 1] == ".":
        cursor.advance()
        return tree.Name(token.position, token.end, token.value)
    after = cursor.at + 1 if token.value == "void" else after_type(cursor, cursor.at)
    if not after or cursor.values[after] not in (".", "::"):
        cursor.expected("an expression")
    return _parse_type_operand(cursor)


def _parse_type_operand(cursor: Cursor) -> Expr:
    """A type that no expression looks like, before `.class` or `::`."""
    type_name = parse_result_type(cursor)
    if cursor.value == "::":
        return _parse_method_reference(cursor, type_name)
    cursor.accept(".", "class")
    return tree.ClassLiteral(type_name.start, cursor.last_end, type_name)


def _parse_method_reference(cursor: Cursor, target: Expr | tree.TypeName) -> Expr:
    cursor.advance()
    type_arguments = parse_type_arguments(cursor)
    name = "new" if cursor.skip("new") else cursor.parse_identifier()
    return tree.MethodReference(target.start, cursor.last_end, target, name, type_arguments)


def _parse_call(
    cursor: Cursor, start: int, target: Expr | None, type_arguments: tuple[tree.TypeName, ...] = ()
) -> Expr:
    name = cursor.advance()
    arguments = parse_arguments(cursor)
    return tree.Call(start, cursor.last_end, target, name.value, arguments, name.position, type_arguments)


def parse_arguments(cursor: Cursor) -> list[Expr]:
    cursor.expect("(")
    cursor.descend()
    in_case_label, cursor.in_case_label = cursor.in_case_label, False
    arguments = [] if cursor.value == ")" else parse_expression_list(cursor)
    cursor.in_case_label = in_case_label
    cursor.depth -= 1
    cursor.expect(")")
    return arguments


def parse_selector(cursor: Cursor, target: Expr) -> Expr:
    if cursor.value == "::":
        return _parse_method_reference(cursor, target)
    token = cursor.advance()
    if token.value == "[":
        return _parse_index(cursor, target)
    if token.value == ".":
        return _parse_after_dot(cursor, target)
    return tree.Increment(target.start, token.end, token.value, token.position, target, False)


def _parse_index(cursor: Cursor, array: Expr) -> Expr:
    if cursor.token.jml and cursor.skip("*"):
        return tree.Slice(array.start, cursor.expect("]").end, array, None, None)
    low = None if cursor.value == ".." else parse_nested_expression(cursor)
    if low and cursor.value != "..":
        return tree.Index(array.start, cursor.expect("]").end, array, low)
    cursor.advance()
    high = None if cursor.value == "]" or cursor.skip("*") else parse_nested_expression(cursor)
    return tree.Slice(array.start, cursor.expect("]").end, array, low, high)


def _parse_after_dot(cursor: Cursor, target: Expr) -> Expr:
    type_arguments = parse_type_arguments(cursor)
    if cursor.is_at_next_clause():
        cursor.expected("a name")
    token = cursor.token
    is_call = cursor.values[cursor.at + 1] == "("
    if is_call and (type(token) is Identifier or token.value == "super"):
        return _parse_call(cursor, target.start, target, type_arguments)
    if type(token) is Identifier or (token.jml and token.value == "*"):
        cursor.advance()
        return tree.Select(target.start, token.end, target, token.value)
    if token.value == "new":
        return parse_creator(cursor, target.start, target)
    if token.value not in ("class", "this", "super") or not (qualifier := dotted_name(target)):
        cursor.expected("a name")
    cursor.advance()
    if token.value == "class":
        return tree.ClassLiteral(target.start, token.end, tree.TypeName(target.start, target.end, qualifier))
    return tree.This(target.start, token.end, token.value == "super", qualifier)


def parse_creator(cursor: Cursor, start: int, outer: Expr | None) -> Expr:
    cursor.advance()
    parse_type_arguments(cursor)
    type_name = parse_element_type(cursor)
    if cursor.values[after_modifiers(cursor, cursor.at)] == "[":
        return _parse_new_array(cursor, start, type_name)
    if cursor.value == "{" and cursor.token.jml:
        cursor.advance()
        parse_variable_name(cursor, parse_type(cursor), frozenset())
        cursor.expect("|")
        parse_nested_expression(cursor)
        return tree.Opaque(start, cursor.expect("}").end, "a set comprehension")
    arguments = parse_arguments(cursor)
    body = cursor.grammar.class_body(cursor) if cursor.value == "{" else None
    return tree.New(start, cursor.last_end, type_name, arguments, outer, body)


def _parse_new_array(cursor: Cursor, start: int, type_name: tree.TypeName) -> Expr:
    sizes = []
    while cursor.values[bracket := after_modifiers(cursor, cursor.at)] == "[" and cursor.values[bracket + 1] != "]":
        cursor.seek(bracket + 1)
        sizes.append(parse_nested_expression(cursor))
        cursor.expect("]")
    type_name.dimensions = len(sizes)
    type_name.modifiers += (frozenset[str](),) * len(sizes) if type_name.modifiers else ()
    type_name = parse_dimensions(cursor, type_name, after_name=bool(sizes))
    init = None if sizes else parse_array_initializer(cursor)
    return tree.NewArray(start, cursor.last_end, type_name, sizes, init)
