"""How tightly an expression binds, so that new text gets the parentheses that it needs and no others."""

from __future__ import annotations

from typing import NamedTuple

from locfaults.java import tree
from locfaults.java.syntax.vocabulary import LEVELS

LOOSEST, CONDITIONAL = -1, 0
UNARY = max(LEVELS.values()) + 1
PRIMARY = UNARY + 1


class Code(NamedTuple):
    """The text of an expression, with the level of its outermost operator."""

    text: str
    level: int = PRIMARY

    def at(self, level: int) -> str:
        """As it is written where nothing looser than this level may stand."""
        return self.text if self.level >= level else f"({self.text})"


def binary(left: Code, operator: str, right: Code) -> Code:
    level = LEVELS[operator]
    # Java needs no parentheses around an `&&` under an `||`, but readers do.
    least = LEVELS["&&"] + 1 if operator == "||" else level
    first = left.text if left.level == level else left.at(least)
    second = right.text if right.level == level and operator in ("&&", "||") else right.at(max(least, level + 1))
    return Code(f"{first} {operator} {second}", level)


def prefixed(prefix: str, operand: Code) -> Code:
    """With a unary operator or a cast."""
    would_join = prefix == "-" and operand.level == UNARY
    return Code(prefix + operand.at(PRIMARY if would_join else UNARY), UNARY)


def call(method: str, *arguments: Code) -> Code:
    return Code(f"{method}({', '.join(each.text for each in arguments)})")


def member(target: Code, rest: str) -> Code:
    """`rest` starts with its dot or bracket."""
    return Code(target.at(PRIMARY) + rest)


def number(value: int) -> Code:
    return Code(str(value), UNARY if value < 0 else PRIMARY)


def level_of(node: tree.Node) -> int:
    match node:
        case tree.Binary():
            return LEVELS[node.operator]
        case tree.InstanceOf():
            return LEVELS["instanceof"]
        case tree.Conditional():
            return CONDITIONAL
        case tree.Assign() | tree.Lambda():
            return LOOSEST
        case tree.Unary() | tree.Cast() | tree.Increment() | tree.Switch():
            return UNARY
    return PRIMARY


def level_needed(parent: tree.Node | None, node: tree.Node) -> int:
    """The loosest that may stand in the place of a node."""
    match parent:
        case tree.Binary():
            return LEVELS[parent.operator] + (node is parent.right and parent.operator not in ("&&", "||"))
        case tree.InstanceOf():
            return LEVELS["instanceof"]
        case tree.Conditional():
            return CONDITIONAL + (node is parent.condition)
        case tree.Unary(operator="-" | "+"):
            return PRIMARY
        case tree.Unary() | tree.Cast():
            return UNARY
        case tree.Select(target=target) | tree.Call(target=target) | tree.Index(array=target) if node is target:
            return PRIMARY
    return LOOSEST
