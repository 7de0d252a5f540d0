"""Switch statements and switch expressions. Each label is a condition of its own."""

from __future__ import annotations

from locfaults.ir.core import Assign, Const, Expr, op
from locfaults.ir.graph import Block
from locfaults.ir.types import NULL
from locfaults.java import tree
from locfaults.java.lower import conversions, statements, strings
from locfaults.java.lower.context import Context, Target, Value, lowers
from locfaults.java.lower.joins import Join
from locfaults.java.lower.roots import root
from locfaults.java.symbols import ClassSymbol


@lowers(tree.SwitchStatement)
def _switch_statement(cx: Context, node: tree.SwitchStatement) -> None:
    inner = statements.at_point(cx, node.switch.selector)
    selector = root(inner, node.switch.selector, "value", Context.value)
    _switch(inner, node.switch, selector, Target(Block()))


@lowers(tree.Switch)
def _switch_expression(cx: Context, node: tree.Switch) -> Value:
    join = Join(cx)
    _switch(cx, node, cx.value(node.selector), Target(Block(), takes_plain_break=False, deliver=join.add))
    return join.finish(node)


def _switch(cx: Context, node: tree.Switch, selector: Value, target: Target) -> None:
    code = cx.code
    labels = [label for arm in node.arms for label in arm.labels]
    if not any(isinstance(each, tree.Literal) and each.kind == "null" for each in labels):
        conversions.dereference(cx, selector, node.selector)
    selector = conversions.unbox(cx, selector, node.selector)
    selector = cx.hold(cx.soft(selector, "") if selector.type.bounds else selector)
    entries = [Block() for _ in node.arms]
    for arm, entry in zip(node.arms, entries, strict=True):
        for label in arm.labels:
            others = Block()
            code.branch(_matches(cx.but(point=None), selector, label), entry, others, cx.point and cx.point_at(label))
            code.start(others)
    default = next((entry for arm, entry in zip(node.arms, entries, strict=True) if arm.is_default), None)
    if default is None and target.deliver:
        # The compiler has made sure that some label matches; only a forced branch gets here.
        cx.stop(node, "exclude", "switch")
    code.goto(default or target.end)
    inner = cx.nested(exits=(*cx.exits, target), point=None, hole=None)
    declared = set(inner.scope)
    for arm, entry in zip(node.arms, entries, strict=True):
        # A jump to this arm skips the declarations in earlier ones, whose locals a loop or a label may yet copy.
        for name, local in inner.scope.items():
            if name not in declared:
                declared.add(name)
                code.prepend(Assign(local.var, Const(local.type.default)))
        code.start(entry)
        statements.sequence(inner, arm.body)
        if arm.is_arrow:
            code.goto(target.end)
    code.start(target.end)


def _matches(cx: Context, selector: Value, label: tree.Expr) -> Expr:
    type = selector.type
    if isinstance(type, ClassSymbol) and isinstance(label, tree.Name) and label.name in type.constants:
        return op("eq", selector.expr, Const(type.constants.index(label.name)))
    value = cx.value(label)
    if value.type is NULL:
        return conversions.is_null(selector)
    if conversions.is_string(type) and conversions.is_string(value.type):
        return strings.equal(cx, value, selector, label).expr
    if not (type.bounds and value.type.bounds):
        raise conversions.mismatch(cx, label, f"this label is no `{type}`", type)
    return op("eq", selector.expr, value.expr)
