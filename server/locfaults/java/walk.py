"""Walks the syntax tree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields
from functools import cache
from typing import Any

from locfaults.java import tree

_PLAIN = ("int", "str", "bool", "frozenset[str]", "OneOf[")
_LEAVES = (tree.Name, tree.Literal)
EFFECTS = (tree.Assign, tree.Increment, tree.Call, tree.New)
_OPERATIONS = (tree.Unary, tree.Binary, tree.Conditional, tree.Cast)
_CONSTANT_SYNTAX = (*_LEAVES, *_OPERATIONS, tree.Select, tree.Paren, tree.TypeName)


@cache
def _slots(kind: Any) -> list[str]:
    """The names of the fields of a node class that may hold nodes."""
    return [field.name for field in fields(kind) if not str(field.type).startswith(_PLAIN)]


def children(node: tree.Node) -> list[tree.Node]:
    found = []
    kind: Any = type(node)
    for slot in _slots(kind):
        value = getattr(node, slot)
        if isinstance(value, tree.Node):
            found.append(value)
        elif isinstance(value, list | tuple):
            found += [each for each in value if isinstance(each, tree.Node)]
    return found


def walk(node: tree.Node) -> Iterator[tree.Node]:
    """The node and all below it, parents first."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        if type(node) is tree.Binary:  # With the leaves, these are most of any tree.
            pending += node.right, node.left
        elif type(node) not in _LEAVES:
            pending += children(node)[::-1]


def bare(node: tree.Expr) -> tree.Expr:
    """The expression without the parentheses around it."""
    while isinstance(node, tree.Paren):
        node = node.inner
    return node


def has_effects(node: tree.Expr) -> bool:
    """Whether evaluating it could change what an earlier operand has read."""
    return not isinstance(node, _LEAVES) and any(isinstance(each, EFFECTS) for each in walk(node))


def dotted_name(expression: tree.Expr) -> str | None:
    """The `a.b.c` that an expression is, if it is nothing but names and dots."""
    names = []
    while isinstance(expression, tree.Select):
        names.append(expression.name)
        expression = expression.target
    return ".".join([expression.name, *reversed(names)]) if isinstance(expression, tree.Name) else None


def may_be_constant(node: tree.Expr) -> bool:
    """Whether it is made only of what a constant expression may be made of."""
    return all(isinstance(each, _CONSTANT_SYNTAX) for each in walk(node))
