"""`root` lowers a whole expression, or the text that an edit puts in its place."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir.core import TRUE, Assign, Const, Static, op
from locfaults.ir.graph import Block
from locfaults.ir.types import BOOLEAN, OpaqueType, Type
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower.context import Context, Value
from locfaults.java.lower.edits import CHOICE, Choices, Edit, Hole, Ignore, Replacement, Role, Survey, Watch
from locfaults.source import Span

Rule = Callable[[Context, tree.Expr], Value]


def root(cx: Context, node: tree.Expr, role: Role, rule: Rule, point: Span | None = None) -> Value:
    """Apply the rule to an expression that a fix may rewrite."""
    point = point or cx.point
    if point is None or cx.source is not cx.owner.source:
        return rule(cx, node)
    cx.code.uses.roots[node] = None
    if node not in cx.shared.holes:
        cx.shared.holes[node] = Hole(node, Span(cx.source, node.start, node.end), point, role, cx.owner, cx.method)
    return edited(cx, node, role, rule, cx.edits.get(node))


def edited(cx: Context, node: tree.Expr, role: Role, rule: Rule, edit: Edit | None) -> Value:
    match edit:
        case Replacement(source, expression):
            return _replace(cx.but(source=source), expression, role, rule)
        case Choices() as choices:
            return _choose(cx, node, role, rule, choices)
        case Survey():
            hole = cx.shared.holes[node]
            hole.variables = _variables(cx)
            return rule(cx.but(hole=hole), node)
        case Ignore():
            return Value(TRUE, BOOLEAN)
        case Watch():
            return rule(cx.but(is_observed=True), node)
    return rule(cx, node)


def _replace(cx: Context, node: tree.Expr, role: Role, rule: Rule) -> Value:
    value = rule(cx, node)
    if role in ("condition", "loop", "clause") and value.is_constant:
        raise cx.error(node, "a constant condition makes a path infeasible")
    return value


def _choose(cx: Context, node: tree.Expr, role: Role, rule: Rule, choices: Choices) -> Value:
    code, end = cx.code, Block()
    result = code.variable(Type("choice"))
    for index, option in enumerate(choices.options):
        checkpoint, others = code.checkpoint(), Block()
        try:
            code.require(op("eq", Static(CHOICE), Const(index)), others)
            value = _replace(cx.nested(source=option.source), option.expression, role, rule)
        except Refusal:
            choices.refused.add(index)
            code.roll_back(checkpoint)
        else:
            code.emit(Assign(result, value.expr))
            code.goto(end)
            code.start(others)
    original = rule(cx, node)
    result.type = original.storage
    code.emit(Assign(result, original.expr))
    code.start(end)
    return original.at(result)


def _variables(cx: Context) -> dict[str, Type]:
    """The nearest first. Only a local that is surely assigned may be read."""
    if cx.method is None:
        return {}  # What a field's initializer may read depends on the order of the fields.
    found = {
        name: local.type
        for name, local in reversed(cx.scope.items())
        if cx.code.assigned >> local.var.index & 1 and (cx.clause or not local.is_ghost)
    }
    # A constructor may not read a final field that it has yet to assign.
    is_early = cx.method.is_constructor
    for name, field in cx.owner.fields.items():
        is_visible = (field.is_static or cx.this) and (cx.clause or not field.is_for_jml)
        if is_visible and not (is_early and field.is_final and not field.declaration.init):
            found.setdefault(name if name not in cx.scope or field.is_static else f"this.{name}", field.type)
    return {name: type for name, type in found.items() if not isinstance(type, OpaqueType)}
