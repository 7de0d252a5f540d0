"""`root` lowers a whole expression, or what an edit puts in its place."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir.core import TRUE, Assign
from locfaults.ir.sorts import BIGINT, BOOLEAN, VOID, Scalar
from locfaults.java.edits import Choices, Ignore, Replacement, Watch
from locfaults.java.errors import Refusal
from locfaults.java.lower.choices import choose
from locfaults.java.lower.context import Context, RefusedEdit, Value
from locfaults.java.semantic.typed import Expr, Role, Root

Rule = Callable[[Context, Expr], Value]


def root(cx: Context, node: Root, rule: Rule = Context.value) -> Value:
    if not offer(cx, node):
        return rule(cx, node.value)
    match cx.edits.get(node):
        case Replacement(value, is_watched):
            try:
                return rule(cx.but(is_strict=True, is_observed=is_watched), value)
            except Refusal as refusal:
                raise RefusedEdit(refusal.span, refusal.code, refusal.message) from None
        case Choices() as choices:
            return _choose(cx, node, rule, choices)
        case Ignore():
            return Value(TRUE, BOOLEAN)
        case Watch():
            return rule(cx.but(is_observed=True), node.value)
    return rule(cx, node.value)


def offer(cx: Context, node: Root) -> bool:
    """Record that the function rests on an expression, if a fix may rewrite that."""
    is_editable = node.is_editable and (node.role is Role.CLAUSE or not node.around.is_jml)
    if is_editable:
        cx.code.uses.sources[node] = None
    return is_editable


def _choose(cx: Context, node: Root, rule: Rule, choices: Choices) -> Value:
    code, result, values = cx.code, cx.code.variable(VOID), list[Value]()

    def lower(inner: Context, option: Expr) -> None:
        values.append(rule(inner, option))
        code.emit(Assign(result, values[-1].expr))

    end = choose(cx, choices, lower)
    original = rule(cx, node.value)
    code.emit(Assign(result, original.expr))
    code.start(end)
    sort = original.sort
    is_wider = isinstance(sort, Scalar) and not all(isinstance(v.sort, Scalar) and sort.covers(v.sort) for v in values)
    result.sort = BIGINT if is_wider and isinstance(sort, Scalar) and sort is not BOOLEAN else sort
    return Value(result, result.sort, any(each.may_be_null for each in (original, *values)))
