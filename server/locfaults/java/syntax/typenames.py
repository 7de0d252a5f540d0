"""Parses types, modifiers and the names of variables."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from javalang.tokenizer import BasicType, Identifier

from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.lookahead import ANNOTATION_STARTS, after_modifiers, is_modifier_boundary, modifier_length
from locfaults.java.syntax.tokens import JML_START
from locfaults.java.tree import TypeName, Variable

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
        name = cursor.parse_annotation().name.rpartition(".")[2]
        if name in vocabulary.ANNOTATIONS:
            modifiers.add(vocabulary.ANNOTATIONS[name])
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
    start = cursor.token.position
    arguments: tuple[TypeName, ...] = ()
    if type(cursor.token) is BasicType:
        name = cursor.advance().value
    elif type(cursor.token) is Identifier:
        name, arguments = _parse_class_name(cursor)
        while cursor.skip("."):
            modifiers |= parse_modifiers(cursor)
            last, arguments = _parse_class_name(cursor)
            name += "." + last
    else:
        cursor.expected("a type")
    return _with_nullness(TypeName(start, cursor.last_end, name, arguments=arguments), modifiers)


def _parse_class_name(cursor: Cursor) -> tuple[str, tuple[TypeName, ...]]:
    name = cursor.parse_identifier()
    return name, tuple(parse_type_arguments(cursor)) if cursor.value == "<" else ()


def parse_dimensions(cursor: Cursor, element: TypeName, *, after_name: bool = False) -> TypeName:
    """`element` with the brackets that come next. Those after a name are no part of the type's text."""
    while True:
        bracket = after_modifiers(cursor, cursor.at) if cursor.value in ANNOTATION_STARTS else cursor.at
        if cursor.values[bracket] != "[" or cursor.values[bracket + 1] != "]":
            return element
        modifiers = parse_modifiers(cursor)
        cursor.accept("[", "]")
        end = element.end if after_name else cursor.last_end
        array = TypeName(element.start, end, element.name, element.dimensions + 1, element.nullness, element.arguments)
        element = _with_nullness(array, modifiers)


def parse_type_list(cursor: Cursor, separator: str = ",") -> list[TypeName]:
    types = [parse_type(cursor)]
    while cursor.skip(separator):
        types.append(parse_type(cursor))
    return types


def parse_type_arguments(cursor: Cursor) -> list[TypeName]:
    return [] if cursor.try_accept("<", ">") else _parse_angled(cursor, parse_type_argument)


def _parse_angled(cursor: Cursor, parse_item: Callable[[Cursor], _Item]) -> list[_Item]:
    cursor.expect("<")
    items = [parse_item(cursor)]
    while not cursor.skip(">"):
        cursor.expect(",")
        items.append(parse_item(cursor))
    return items


def parse_type_argument(cursor: Cursor) -> TypeName:
    cursor.descend()
    parse_modifiers(cursor)
    argument = TypeName(cursor.token.position, cursor.token.end, "?")
    if not cursor.skip("?") or cursor.skip("extends"):
        argument = parse_type(cursor)
    elif cursor.skip("super"):
        parse_type(cursor)
    cursor.depth -= 1
    return argument


def parse_type_parameter(cursor: Cursor) -> tuple[str, TypeName | None]:
    parse_modifiers(cursor)
    name = cursor.parse_identifier()
    return name, parse_type_list(cursor, "&")[0] if cursor.skip("extends") else None


def parse_optional_type_parameters(cursor: Cursor) -> dict[str, TypeName | None]:
    return dict(_parse_angled(cursor, parse_type_parameter)) if cursor.value == "<" else {}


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
        modifiers |= parse_modifiers(cursor)
        if cursor.skip("..."):
            type_name.dimensions += 1
            type_name.end = cursor.last_end
            modifiers |= {"varargs"}
        # A receiver parameter only carries annotations.
        if not (cursor.skip("this") or cursor.try_accept(Identifier, ".", "this")):
            parameters.append(parse_variable_name(cursor, type_name, modifiers))
        if not cursor.skip(","):
            break
        if cursor.value == ")":
            cursor.expected("a parameter")
    cursor.expect(")")
    return parameters


def _with_nullness(type_name: TypeName, modifiers: frozenset[str]) -> TypeName:
    if "nullable" in modifiers:
        type_name.nullness = "nullable"
    elif "non_null" in modifiers and not type_name.nullness:
        type_name.nullness = "non_null"
    return type_name
