"""The typed tree as text, for tests and for debugging: `show`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields
from enum import Enum

from locfaults.java.errors import Refusal
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Local, MethodSymbol
from locfaults.java.semantic.typed import Expr, Node
from locfaults.java.semantic.types import Type


def show(node: Node) -> str:
    """One node a line, with its children indented below it. An expression ends with its type and its constant."""
    lines, pending = [], [(node, 0)]
    while pending:
        node, depth = pending.pop()
        if isinstance(node, typed.Root):
            node = node.value
        lines.append("  " * depth + " ".join([type(node).__name__, *_details(node)]))
        pending += [(each, depth + 1) for each in reversed(typed.children(node))]
    return "\n".join(lines)


def _details(node: Node) -> Iterator[str]:
    for name in (each.name for each in fields(node) if each.name not in ("type", "constant")):
        value = getattr(node, name)
        if value is True:
            yield name
        else:
            yield from filter(None, map(_detail, value if isinstance(value, list) else [value]))
    if isinstance(node, Expr):
        yield f": {node.type}"
        if node.constant is not None:
            yield f"= {node.constant!r}"


def _detail(value: object) -> str | None:
    match value:
        case Local():
            return value.name
        case Enum():
            return value.name.lower()
        case Refusal():
            return f"({value.code}: {value.message})"
        case str() | Type() | ClassSymbol() | FieldSymbol() | MethodSymbol():
            return str(value)
    return None
