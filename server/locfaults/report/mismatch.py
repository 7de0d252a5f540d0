"""`mismatch` says of a false clause what was expected and what came, and repeats nothing that the inputs show."""

from __future__ import annotations

from collections.abc import Mapping
from operator import ge, gt, le, lt
from typing import NamedTuple

from locfaults.inputs.printing import text_of
from locfaults.ir.sorts import Floating
from locfaults.java.semantic import typed
from locfaults.java.semantic.typed import Expr, unconverted
from locfaults.report import clauses
from locfaults.report.clauses import FalseClause, Seen
from locfaults.report.wording import listing
from locfaults.source import Span

_RELATIONS = {"==": "", "<": "less than ", "<=": "at most ", ">": "greater than ", ">=": "at least "}
_ORDERS = {"<": lt, "<=": le, ">": gt, ">=": ge}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_SYNONYMS = {"<==>": "==", "<=!=>": "!="}
_MOST_PARTS = 4


class Mismatch(NamedTuple):
    part: Span | None
    """What is false, unless that is the whole clause."""
    expected: str
    """As in "`\\result` to be 7, but it is 12"."""
    shows_result: bool
    notes: list[str]


def mismatch(clause: FalseClause, inputs: Mapping[str, str]) -> Mismatch:
    """`inputs` has the text of each value that is shown among the inputs, by its name."""
    seen = clause.seen
    node, witnesses = clauses.false_part(clause.root, seen)
    if isinstance(node, typed.Chain):
        node = next((each for each in node.links if _is_false_link(each, seen)), node)
    part = None if node is clause.root.value else node.span
    expected, told = _expected(unconverted(node), seen)
    if witnesses:
        expected += f", where {listing(clauses.shown(each.name, each.span, seen) for each in witnesses)}"
    if isinstance(node, typed.HasProperty) and node.property is typed.Property.NOT_MODIFIED:
        return Mismatch(part, expected, False, list(clauses.changes(node, seen)))
    said = {each.span.quote for each in told} | {each.name for each in witnesses}
    spans = [each.span for each in clauses.parts(unconverted(node)) if each.span in seen]
    new = [each for each in spans if each.quote not in said and not _is_input(each, seen, inputs)]
    values = list(dict.fromkeys(clauses.shown(each.quote, each, seen) for each in new))[:_MOST_PARTS]
    notes = [*([f"Here {listing(values)}."] if values else ()), *clauses.identity(node, seen)]
    return Mismatch(part, expected, any(isinstance(each, typed.Result) for each in told), notes)


def _is_false_link(link: typed.Binary, seen: Seen) -> bool:
    """A run tells only the operands of a chain such as `0 <= i < n`."""
    sides = [seen.get(unconverted(each).span) for each in (link.left, link.right)]
    numbers = [each[0] for each in sides if each and isinstance(each[0], int) and not isinstance(each[1], Floating)]
    return len(numbers) == 2 and link.operator in _ORDERS and not _ORDERS[link.operator](*numbers)


def _expected(node: Expr, seen: Seen) -> tuple[str, list[Expr]]:
    """The words that follow "expected", and the parts of the clause whose values they give."""
    if isinstance(node, typed.Unary) and node.operator == "!":
        return f"`{node.operand.span.quote}` to be false, but it is true", [unconverted(node.operand)]
    if comparison := _comparison(node):
        actual, operator, wanted = comparison
        if _outcome_score(wanted, actual) > _outcome_score(actual, wanted):
            actual, wanted, operator = wanted, actual, _MIRRORED.get(operator, operator)
        if actual.span in seen and wanted.span in seen:
            name, got, goal = actual.span.quote, text_of(*seen[actual.span]), text_of(*seen[wanted.span])
            if operator == "!=":
                return f"`{name}` not to be {goal}, but it is", [actual, wanted]
            if operator != "==" or got != goal:
                return f"`{name}` to be {_RELATIONS[operator]}{goal}, but it is {got}", [actual, wanted]
    return f"`{node.span.quote}` to be true, but it is false", [node]


def _comparison(node: Expr) -> tuple[Expr, str, Expr] | None:
    sides, operator = list[Expr](), ""
    if isinstance(node, typed.Binary):
        sides, operator = [node.left, node.right], _SYNONYMS.get(node.operator, node.operator)
    elif isinstance(node, typed.Call) and node.method.name == "equals":
        sides, operator = [*filter(None, [node.target]), *node.arguments], "=="
    is_known = len(sides) == 2 and operator in (*_RELATIONS, "!=")
    return (unconverted(sides[0]), operator, unconverted(sides[1])) if is_known else None


def _outcome_score(side: Expr, other: Expr) -> tuple[bool, bool, bool]:
    """How surely this side of a comparison is what the method made, and the other is what it should have made."""
    is_constant = side.constant is not None or isinstance(side, typed.Literal)
    is_constant |= isinstance(side, typed.FieldRef) and side.field.ordinal is not None
    is_new = _has(side, typed.FieldRef, typed.Index, typed.Call) and not _has(side, typed.Old)
    return _has(side, typed.Result), not is_constant, is_new and _has(other, typed.Old)


def _has(node: Expr, *kinds: type[Expr]) -> bool:
    return any(isinstance(each, kinds) for each in typed.walk(node))


def _is_input(span: Span, seen: Seen, inputs: Mapping[str, str]) -> bool:
    name = span.quote
    if name.startswith("\\old(") and name.endswith(")"):
        name = name[len("\\old(") : -1]
    return text_of(*seen[span]) in (inputs.get(name), inputs.get(f"this.{name}"))
