"""`shape` tells whether two typed expressions are the same but for layout and parentheses."""

from __future__ import annotations

from collections.abc import Hashable

from locfaults.java.semantic import typed

_LABELS = ("operator", "local", "field", "method", "constructor", "owner", "name", "moment", "quantity")


def shape(node: typed.Node) -> Hashable:
    return label(node), *map(shape, typed.children(node))


def label(node: typed.Node) -> Hashable:
    """What a node is, apart from its children."""
    if isinstance(node, typed.Literal):
        return node.type, node.constant
    parts: tuple[object, ...] = (type(node), *(getattr(node, each, None) for each in _LABELS))
    return parts
