"""`replacement` turns the new text of an expression into a typed tree, unless nobody would write that text."""

from __future__ import annotations

from locfaults.java import tree
from locfaults.java.semantic import typed
from locfaults.java.semantic.typed import Role, Root
from locfaults.java.syntax import parse_expression
from locfaults.java.walk import children, has_effects, walk
from locfaults.repair.operands import literal_number
from locfaults.source import Source

_IDLE = {("+", 0), ("-", 0), ("*", 0), ("*", 1), ("/", 1), ("%", 1), ("%", -1), ("&", 0), ("&", -1), ("|", 0), ("^", 0)}
"""An operator and a right operand with which the result is the left operand, or zero."""
_SIMPLE = (tree.Name, tree.Literal, tree.This, tree.Select, tree.Index, tree.Unary, tree.Binary)


def replacement(root: Root, text: str) -> typed.Expr | None:
    source = Source(root.span.source.path, text)
    syntax = parse_expression(source, 0, len(text), jml=root.around.is_jml)
    if syntax is None or _adds_idle_operation(root, syntax):
        return None
    value = root.retype(syntax, source)
    return None if _is_ill_typed(value) or _is_constant_test(root, value) else value


def _is_ill_typed(value: typed.Expr) -> bool:
    return any(isinstance(each, typed.Invalid) for each in typed.walk(value))


def _is_constant_test(root: Root, value: typed.Expr) -> bool:
    """A constant condition only cuts a path off, and a constant clause says nothing."""
    return root.role in (Role.CONDITION, Role.LOOP, Role.CLAUSE) and value.constant is not None


def _adds_idle_operation(root: Root, edited: tree.Expr) -> bool:
    """Such as `x = x`, `n % 1` or `a - a`."""
    found = _idle_operations(edited)
    return found > 0 and found > _idle_operations(root.syntax)


def _idle_operations(syntax: tree.Expr) -> int:
    count = 0
    for node in walk(syntax):
        if isinstance(node, tree.Binary | tree.Assign):
            left, right = (node.left, node.right) if isinstance(node, tree.Binary) else (node.target, node.value)
            count += node.operator not in ("+", "*", "+=", "*=") and _is_same(left, right) and not has_effects(right)
            count += (node.operator.rstrip("="), literal_number(right)) in _IDLE
            count += node.operator in ("*", "/", "%") and literal_number(left) == 0
    return count


def _is_same(first: tree.Node, second: tree.Node) -> bool:
    """Parentheses and casts to `long` aside."""
    first, second = _unwrapped(first), _unwrapped(second)
    if type(first) is not type(second) or not isinstance(first, _SIMPLE):
        return False
    labels = ("name", "operator", "kind", "value", "is_super", "qualifier")
    is_alike = all(getattr(first, each, None) == getattr(second, each, None) for each in labels)
    return is_alike and all(map(_is_same, children(first), children(second)))


def _unwrapped(node: tree.Node) -> tree.Node:
    while isinstance(node, tree.Paren) or (isinstance(node, tree.Cast) and node.type.name == "long"):
        node = node.inner if isinstance(node, tree.Paren) else node.operand
    return node
