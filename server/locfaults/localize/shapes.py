"""`shape` says what the text of a point shows, whatever runs: some kinds of line are wrong more often than others."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum, auto

from locfaults.java import tree
from locfaults.java.semantic import typed
from locfaults.java.semantic.typed import Role, Root
from locfaults.java.walk import bare, walk
from locfaults.localize.relaxed import numbers_of

_OPERATORS = {tree.Binary, tree.Unary, tree.Increment, tree.Conditional}
_NUMBERS = ("int", "long", "float", "double")
_ORDERINGS = ("<", "<=", ">", ">=")


class Shape(Enum):
    OPERATORS = auto()
    """How many it has. Each is a place for a mistake."""
    NUMBERS = auto()
    """The same for its literal numbers."""
    TEXT = auto()
    """It has a literal string."""
    BOUNDARY = auto()
    """It compares by order, and so may be off by one."""
    CALLS_WITH_ARGUMENTS = auto()
    PASSES_ON = auto()
    """It only assigns, passes or returns what was computed elsewhere."""
    NOTHING_TO_GET_WRONG = auto()
    """It has no operator, literal or argument, as `new ArrayList<>()`, `in.nextInt()` and `return sum` have none."""


def shape(roots: Sequence[Root]) -> dict[Enum, float]:
    if not roots:
        return {}
    nodes = [each for root in roots for each in _own_nodes(root)]
    operators = sum(type(each) in _OPERATORS or (type(each) is tree.Assign and each.operator != "=") for each in nodes)
    literals = [each for each in nodes if isinstance(each, tree.Literal)]
    numbers = sum(each.kind in _NUMBERS for each in literals)
    has_text = any(isinstance(each.value, str) for each in literals)
    has_arguments = any(isinstance(each, tree.Call | tree.New) and each.arguments for each in nodes)
    role, whole = roots[0].role, bare(roots[0].syntax)
    value = bare(whole.value) if isinstance(whole, tree.Assign) else whole
    is_literal = isinstance(value, tree.Literal)
    is_statement = role in (Role.VALUE, Role.EFFECT)
    return {
        Shape.OPERATORS: min(1.0, math.log2(1 + operators) / 3),
        Shape.NUMBERS: min(1.0, math.log2(1 + numbers) / 2),
        Shape.TEXT: has_text,
        Shape.BOUNDARY: any(isinstance(each, tree.Binary) and each.operator in _ORDERINGS for each in nodes),
        Shape.CALLS_WITH_ARGUMENTS: has_arguments,
        Shape.PASSES_ON: is_statement and not (operators or numbers or has_text or is_literal),
        Shape.NOTHING_TO_GET_WRONG: is_statement and not (operators or literals or has_arguments),
    }


def is_opaque(roots: Sequence[Root]) -> bool:
    """Whether the solver cannot try all that a statement might do instead: it makes or changes an object."""
    return any(
        not numbers_of(each.value.type.sort) or (each.role is Role.EFFECT and isinstance(each.value, typed.Call))
        for each in roots
    )


def _own_nodes(root: Root) -> list[tree.Node]:
    """Those in a lambda count for its own points."""
    inner = {each for node in walk(root.syntax) if isinstance(node, tree.Lambda | tree.Class) for each in walk(node)}
    return [each for each in walk(root.syntax) if each not in inner]
