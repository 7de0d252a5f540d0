"""`instanceof`, and the scope of the variables that its patterns declare."""

from __future__ import annotations

from locfaults.ir.core import Assign
from locfaults.ir.types import BOOLEAN
from locfaults.java import tree
from locfaults.java.lower.context import Context, Local, Value, lowers
from locfaults.java.lower.conversions import is_instance
from locfaults.java.walk import bare


@lowers(tree.InstanceOf)
def _instance_of(cx: Context, node: tree.InstanceOf) -> Value:
    type, value = cx.resolve(node.type), cx.value(node.operand)
    test = is_instance(cx, value, type, node)
    if node.binding:
        local = cx.patterns[node] = Local(cx.code.variable(type), type, arguments=cx.type_arguments(node.type))
        cx.code.emit(Assign(local.var, value.expr))
    return Value(test, BOOLEAN)


def bindings(cx: Context, node: tree.Expr, outcome: bool) -> dict[str, Local]:
    """The variables that are in scope where a condition, already lowered, had this outcome."""
    node = bare(node)
    if isinstance(node, tree.InstanceOf) and node.binding and outcome and node in cx.patterns:
        return {node.binding: cx.patterns[node]}
    if isinstance(node, tree.Unary) and node.operator == "!":
        return bindings(cx, node.operand, not outcome)
    if isinstance(node, tree.Binary) and node.operator == ("&&" if outcome else "||"):
        return bindings(cx, node.left, outcome) | bindings(cx, node.right, outcome)
    return {}


def bind(cx: Context, node: tree.Expr, outcome: bool) -> Context:
    found = bindings(cx, node, outcome) if cx.patterns else None
    return cx.but(scope=cx.scope | found) if found else cx
