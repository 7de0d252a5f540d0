"""Why a clause is false: the conjunct that failed, the values of its parts, and the witness of a `\\forall`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from locfaults.inputs.printing import text_of
from locfaults.ir.sites import Key
from locfaults.ir.sorts import Reference, Sort
from locfaults.java.semantic import typed
from locfaults.java.semantic.jml_nodes import old_span
from locfaults.java.semantic.jml_values import compared_elements, kind_of
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Expr, unconverted
from locfaults.java.semantic.types import JmlKind
from locfaults.report.wording import listing
from locfaults.source import Span

_MAX_CLAUSES = 2
_MAX_PARTS = 6
_NAMES = typed.LocalRef | typed.This | typed.FieldRef | typed.Length | typed.Result | typed.FinalValue | typed.Count
_QUERIES = typed.Index | typed.Call | typed.Old | typed.Quantifier | typed.HasProperty

Seen = Mapping[Span, tuple[Any, Sort]]
"""The last value of each part of a clause that a run evaluated."""


class FalseClause(NamedTuple):
    root: typed.Root
    seen: Seen


def explanation(clauses: Sequence[FalseClause], key: Key) -> Iterator[str]:
    for root, seen in clauses[:_MAX_CLAUSES]:
        yield from _sentences(root, seen, is_named=key.span == root.point)


def is_false(node: Expr, seen: Seen) -> bool:
    return node.span in seen and not seen[node.span][0]


def false_part(clause: typed.Root, seen: Seen) -> tuple[Expr, list[Local]]:
    """The innermost conjunct or conclusion that is false, and the variables of each `\\forall` around it."""
    node, witnesses = clause.value, []
    while True:
        if isinstance(node, typed.Quantifier) and node.quantity is typed.Quantity.FORALL:
            plain = (each for each in node.variables if kind_of(each.type) is not JmlKind.LOCSET)
            witnesses += [each for each in plain if each.span in seen]
            node = node.body
        elif isinstance(node, typed.Logical) and node.operator == "==>":
            node = node.right
        elif false := [each for each in typed.conjuncts(node) if each is not node and is_false(each, seen)]:
            node = false[0]
        else:
            return node, witnesses


def shown(name: str, span: Span, seen: Seen) -> str:
    return f"`{name}` is {text_of(*seen[span])}"


def _sentences(clause: typed.Root, seen: Seen, *, is_named: bool) -> Iterator[str]:
    """A clause that `is_named` is quoted in the failure's message already."""
    node, witnesses = false_part(clause, seen)
    if witnesses:
        yield f"The `\\forall` fails where {listing(shown(each.name, each.span, seen) for each in witnesses)}."
    if isinstance(node, typed.HasProperty) and node.property is typed.Property.NOT_MODIFIED:
        yield from changes(node, seen)
        return
    spans = [each.span for each in parts(unconverted(node)) if each.span in seen]
    values = list(dict.fromkeys(shown(each.quote, each, seen) for each in spans))[:_MAX_PARTS]
    if node is clause.value and is_named:
        yield from [f"Here {listing(values)}."] if values else ()
    else:
        yield f"`{node.span.quote}` is false" + (f": {listing(values)}." if values else ".")
    yield from identity(node, seen)


def changes(node: typed.HasProperty, seen: Seen) -> Iterator[str]:
    pairs = [(each.span, old_span(each)) for each in node.operands if old_span(each) in seen]
    texts = [
        (now.quote, text_of(*seen[now]), text_of(*seen[then])) for now, then in pairs if seen[now][0] != seen[then][0]
    ]
    if texts:
        yield f"Here {listing(f'`{name}` is {now} and was {then}' for name, now, then in texts)}."


def identity(node: Expr, seen: Seen) -> Iterator[str]:
    """What printed values cannot show: that two objects only look alike, or that an object is not fresh."""
    compared = [node.left, node.right] if isinstance(node, typed.Binary) and node.operator == "==" else []
    if compared := compared or compared_elements(node):
        sides = [seen[each.span] for each in compared if each.span in seen and isinstance(each.type.sort, Reference)]
        if len(sides) == 2 and text_of(*sides[0]) == text_of(*sides[1]):
            yield "These are two different objects."
    elif isinstance(node, typed.HasProperty) and node.property is typed.Property.FRESH:
        objects = [seen[each.span][0] for each in node.operands if each.span in seen]
        if len(objects) == 1 and objects[0] is not None:
            yield "That object existed before the call."


def parts(node: Expr) -> Iterator[Expr]:
    """The sides of a comparison and then the variables and calls in them, or the arguments of a call."""
    if isinstance(node, typed.Binary | typed.Logical):
        sides = [node.left, node.right]
        yield from (each for each in sides if any(_operands(each)))
        yield from (operand for each in sides for operand in _operands(each))
    elif isinstance(node, typed.Call):
        yield from (each for each in node.arguments if not isinstance(unconverted(each), typed.Literal))
    elif isinstance(node, typed.HasProperty):
        yield from node.operands
    else:
        yield from (each for each in _operands(node) if each is not node)


def _operands(node: typed.Node) -> Iterator[Expr]:
    if isinstance(node, typed.FieldRef) and node.field.ordinal is not None:
        return  # The name of an enum's constant is its value.
    if not isinstance(node, _NAMES | _QUERIES):
        yield from (operand for child in typed.children(node) for operand in _operands(child))
        return
    yield node
    if isinstance(node, typed.Index) and not isinstance(node.index, typed.Literal):
        yield node.index
