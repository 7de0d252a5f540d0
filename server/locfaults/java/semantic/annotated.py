"""`annotations_of` reads the annotations of a declaration with their arguments, which the syntax tree leaves out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from locfaults.java import tree
from locfaults.java.semantic.members import once
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.syntax import parse_expression
from locfaults.java.syntax.lexer import Lexer
from locfaults.java.syntax.tokens import Token
from locfaults.source import Source, Span

_NESTING = {"(": 1, "{": 1, "[": 1, ")": -1, "}": -1, "]": -1}


class Annotation(NamedTuple):
    name: str
    """As it is written."""
    span: Span
    elements: dict[str, list[tree.Expr]]
    """A single value counts as a list of one. What is no expression, as an inner annotation, is `Opaque`."""


def names(declared: ClassSymbol | MethodSymbol | FieldSymbol) -> list[str]:
    """The names of its annotations, as they are written."""
    return sorted(each[1:] for each in declared.declaration.modifiers if each[0] == "@")


@once
def annotations_of(declared: ClassSymbol | MethodSymbol) -> list[Annotation]:
    source, declaration = declared.file.unit.source, declared.declaration
    if not names(declared):
        return []
    tokens = [each for each in Lexer(source.text, declaration.start, declaration.name_start).tokenize() if not each.jml]
    found, index = [], 0
    while index < len(tokens):
        if tokens[index].value == "@" and index + 2 < len(tokens):
            annotation, index = _read(source, tokens, index)
            found.append(annotation)
        else:
            index += 1
    return found


def _read(source: Source, tokens: Sequence[Token], start: int) -> tuple[Annotation, int]:
    end = start + 2
    while end + 2 < len(tokens) and tokens[end].value == ".":
        end += 2
    name, elements = "".join(each.value for each in tokens[start + 1 : end]), {}
    if tokens[end].value == "(":
        inside = _enclosed(tokens[end:])
        for element in _split(inside):
            is_named = len(element) > 2 and element[1].value == "="
            value = element[2:] if is_named else element
            items = _split(_enclosed(value)) if value[0].value == "{" else [value]
            elements[element[0].value if is_named else "value"] = [_expression(source, each) for each in items]
        end = min(end + len(inside) + 2, len(tokens))
    return Annotation(name, Span(source, tokens[start].position, tokens[end - 1].end), elements), end


def _enclosed(tokens: Sequence[Token]) -> Sequence[Token]:
    """What lies between the first token and the bracket that closes it."""
    depth = 0
    for index, token in enumerate(tokens):
        if not (depth := depth + _NESTING.get(token.value, 0)):
            return tokens[1:index]
    return tokens[1:]


def _split(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    depth = start = 0
    for index, token in enumerate(tokens):
        depth += _NESTING.get(token.value, 0)
        if token.value == "," and not depth:
            yield from filter(None, [tokens[start:index]])
            start = index + 1
    yield from filter(None, [tokens[start:]])


def _expression(source: Source, tokens: Sequence[Token]) -> tree.Expr:
    start, end = tokens[0].position, tokens[-1].end
    return parse_expression(source, start, end, jml=False) or tree.Opaque(start, end, "this value")
