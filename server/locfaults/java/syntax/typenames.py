"""Parses types, modifiers and the names of variables."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from javalang.tokenizer import BasicType, Identifier

from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.lookahead import ANNOTATION_STARTS, after_modifiers, is_modifier_boundary, modifier_length
from locfaults.java.syntax.tokens import JML_START
from locfaults.java.tree import TypeName, TypeParameter, Variable

_Item = TypeVar("_Item")


def parse_modifiers(cursor: Cursor) -> frozenset[str]:
    modifiers: set[str] = set()
    while True:
        if is_modifier_boundary(cursor, cursor.at):
            cursor.advance()
        elif not parse_modifier(cursor, modifiers):
            return frozenset(modifiers)


def parse_modifier(cursor: Cursor, modifiers: set[str]) -> bool:
    """Add one modifier or annotation to `modifiers`, if one is next."""
    if length := modifier_length(cursor, cursor.at):
        modifiers.add("".join(cursor.values[cursor.at : cursor.at + length]))
        cursor.seek(cursor.at + length)
    elif cursor.value == "@" and cursor.is_annotation():
        is_jml, name = cursor.token.jml, cursor.parse_annotation().name
        # Outside JML, only the imports tell whose annotation it is.
        modifiers.add((is_jml and vocabulary.ANNOTATIONS.get(name.rpartition(".")[2])) or f"@{name}")
    else:
        return False
    return True


# Types


def parse_type(cursor: Cursor) -> TypeName:
    type_name = parse_element_type(cursor)
    return parse_dimensions(cursor, type_name) if cursor.value in ("[", "@", JML_START) else type_name


def parse_result_type(cursor: Cursor) -> TypeName:
    if cursor.value != "void":
        return parse_type(cursor)
    token = cursor.advance()
    return TypeName(token.position, token.end, "void")


def parse_element_type(cursor: Cursor) -> TypeName:
    """A type without its brackets."""
    token = cursor.token
    if type(token) is BasicType:
        cursor.advance()
        return TypeName(token.position, token.end, token.value)
    modifiers = parse_modifiers(cursor)
    type_name = TypeName(cursor.token.position, cursor.token.end, cursor.value)
    if type(cursor.token) is BasicType:
        cursor.advance()
    elif type(cursor.token) is Identifier:
        type_name = _parse_class_name(cursor, None)
        while cursor.skip("."):
            modifiers |= parse_modifiers(cursor)
            type_name = _parse_class_name(cursor, type_name)
    else:
        cursor.expected("a type")
    type_name.modifiers = (modifiers,) if modifiers else ()
    return type_name


def _parse_class_name(cursor: Cursor, before: TypeName | None) -> TypeName:
    start, name = cursor.token.position, cursor.parse_identifier()
    is_diamond = cursor.try_accept("<", ">")
    type_name = TypeName(start, start, name, arguments=parse_type_arguments(cursor), is_diamond=is_diamond)
    type_name.end = cursor.last_end
    if before:
        type_name.start, type_name.name = before.start, f"{before.name}.{name}"
        type_name.qualifier = before if before.arguments else before.qualifier
    return type_name


def parse_dimensions(cursor: Cursor, element: TypeName, *, after_name: bool = False) -> TypeName:
    """`element` with the brackets that come next. Those after a name are no part of the type's text."""
    brackets: list[frozenset[str]] = []
    while True:
        bracket = after_modifiers(cursor, cursor.at) if cursor.value in ANNOTATION_STARTS else cursor.at
        if cursor.values[bracket] != "[" or cursor.values[bracket + 1] != "]":
            return _array_of(element, brackets, element.end if after_name else cursor.last_end)
        brackets.append(parse_modifiers(cursor))
        cursor.accept("[", "]")


def _array_of(element: TypeName, brackets: list[frozenset[str]], end: int) -> TypeName:
    if not brackets:
        return element
    modifiers = element.modifiers or (frozenset[str](),) * (1 + element.dimensions)
    modifiers = (*modifiers, *brackets) if any(brackets) or element.modifiers else ()
    return replace(element, end=end, dimensions=element.dimensions + len(brackets), modifiers=modifiers)


def parse_type_list(cursor: Cursor, separator: str = ",") -> list[TypeName]:
    types = [parse_type(cursor)]
    while cursor.skip(separator):
        types.append(parse_type(cursor))
    return types


def parse_type_arguments(cursor: Cursor) -> tuple[TypeName, ...]:
    """Empty unless a `<` is next."""
    return tuple(_parse_angled(cursor, _parse_type_argument)) if cursor.value == "<" else ()


def _parse_angled(cursor: Cursor, parse_item: Callable[[Cursor], _Item]) -> list[_Item]:
    cursor.expect("<")
    items = [parse_item(cursor)]
    while not cursor.skip(">"):
        cursor.expect(",")
        items.append(parse_item(cursor))
    return items


def _parse_type_argument(cursor: Cursor) -> TypeName:
    cursor.descend()
    if cursor.values[after_modifiers(cursor, cursor.at)] == "?":
        parse_modifiers(cursor)
        start, name, bounds = cursor.advance().position, "?", list[TypeName]()
        if cursor.value in ("extends", "super"):
            name, bounds = f"? {cursor.advance().value}", [parse_type(cursor)]
        argument = TypeName(start, cursor.last_end, name, arguments=tuple(bounds))
    else:
        argument = parse_type(cursor)
    cursor.depth -= 1
    return argument


def _parse_type_parameter(cursor: Cursor) -> TypeParameter:
    parse_modifiers(cursor)
    start, name = cursor.token.position, cursor.parse_identifier()
    bounds = parse_type_list(cursor, "&") if cursor.skip("extends") else []
    return TypeParameter(start, cursor.last_end, name, bounds)


def parse_optional_type_parameters(cursor: Cursor) -> list[TypeParameter]:
    return _parse_angled(cursor, _parse_type_parameter) if cursor.value == "<" else []


# Variables


def parse_variable_name(cursor: Cursor, type_name: TypeName, modifiers: frozenset[str]) -> Variable:
    start = cursor.token.position
    name = cursor.parse_identifier()
    if cursor.value == "[":
        type_name = parse_dimensions(cursor, type_name, after_name=True)
    return Variable(start, cursor.last_end, name, type_name, modifiers)


def parse_formal_parameters(cursor: Cursor) -> list[Variable]:
    cursor.expect("(")
    parameters: list[Variable] = []
    while cursor.value != ")":
        modifiers = parse_modifiers(cursor)
        type_name = parse_type(cursor)
        after_type = parse_modifiers(cursor)
        if cursor.skip("..."):
            type_name = _array_of(type_name, [after_type], cursor.last_end)
        modifiers |= {"varargs"} if cursor.look(-1).value == "..." else after_type
        # A receiver parameter only carries annotations.
        if not (cursor.skip("this") or cursor.try_accept(Identifier, ".", "this")):
            parameters.append(parse_variable_name(cursor, type_name, modifiers))
        if not cursor.skip(","):
            break
        if cursor.value == ")":
            cursor.expected("a parameter")
    cursor.expect(")")
    return parameters
