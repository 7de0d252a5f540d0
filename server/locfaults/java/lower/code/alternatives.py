"""`?:`, switch expressions and switch statements. Each label is a condition of its own."""

from __future__ import annotations

from locfaults.ir.core import Assign, Const, Expr, Same, op
from locfaults.ir.graph import Block
from locfaults.ir.sorts import BIGINT, BOOLEAN, NULL, ClassSort, Scalar, Sort
from locfaults.java.lower import anchors
from locfaults.java.lower.code import conversions, patterns, references, strings
from locfaults.java.lower.context import Context, Exit, Value, can_be_relaxed, lowers
from locfaults.java.lower.roots import root
from locfaults.java.semantic import library, typed
from locfaults.source import Span


class _Join:
    """The one value of an expression that has several arms."""

    def __init__(self, cx: Context, sort: Sort) -> None:
        self._cx, self._result = cx, cx.code.variable(sort)

    def add(self, value: Value, span: Span) -> None:
        result = self._result
        if value.sort is BIGINT:
            result.sort = BIGINT
        elif not isinstance(result.sort, Scalar):
            value = conversions.coerce(self._cx, value, result.sort, span)
        self._cx.code.emit(Assign(result, value.expr))

    @property
    def value(self) -> Value:
        return Value(self._result, self._result.sort)


@lowers(typed.Conditional)
def _conditional(cx: Context, node: typed.Conditional) -> Value:
    code, join, otherwise, end = cx.code, _Join(cx, node.type.sort), Block(), Block()
    code.require(cx.value(node.condition).expr, otherwise, cx.point and node.point)
    join.add(cx.value(node.then), node.then.span)
    code.goto(end)
    code.start(otherwise)
    join.add(cx.value(node.otherwise), node.otherwise.span)
    code.start(end)
    return join.value


@lowers(typed.SwitchStatement)
def _switch_statement(cx: Context, node: typed.SwitchStatement) -> None:
    selector = node.switch.selector
    assert isinstance(selector, typed.Root)
    inner = cx.at(selector.point)
    _switch(inner, node.switch, root(inner, selector), selector.value, Exit(node.switch, Block()))


@lowers(typed.Switch)
def _switch_expression(cx: Context, node: typed.Switch) -> Value:
    assert isinstance(node.selector, typed.Expr)
    join = _Join(cx, node.type.sort)
    _switch(cx, node, cx.value(node.selector), node.selector, Exit(node, Block(), deliver=join.add))
    return join.value


def _switch(cx: Context, node: typed.Switch, selector: Value, written: typed.Expr, exit: Exit) -> None:
    code, entries = cx.code, [Block() for _ in node.arms]
    labels = [label for arm in node.arms for label in arm.labels]
    for label in labels:
        if isinstance(label, typed.Pattern):
            patterns.refuse_unknown(written.type.sort, label)
    selector = _selected(cx, selector, written, labels)
    for arm, entry in zip(node.arms, entries, strict=True):
        for label in arm.labels:
            others, matched = Block(), Block() if arm.guard else entry
            code.branch(_matches(cx.but(point=None), selector, label), matched, others, cx.point and label.span)
            if arm.guard:
                code.start(matched)
                guard = cx.at(arm.guard.span) if cx.point else cx
                code.branch(guard.value(arm.guard).expr, entry, others, guard.point)
            code.start(others)
    default = next((entry for arm, entry in zip(node.arms, entries, strict=True) if arm.is_default), None)
    if default is None and exit.deliver:
        cx.dead_end(node.span)
    code.goto(default or exit.end)
    inner, known = cx.but(exits=(*cx.exits, exit), point=None), len(cx.variables)
    for arm, entry in zip(node.arms, entries, strict=True):
        # A jump to this arm skips the declarations in earlier ones, whose locals a loop or a label may yet copy.
        for variable in list(cx.variables.values())[known:]:
            code.prepend(Assign(variable, Const(variable.sort.default)))
        known = len(cx.variables)
        code.start(entry)
        for statement in arm.body:
            anchors.statement(inner, statement)
        if arm.is_arrow:
            code.goto(exit.end)
    code.start(exit.end)


def _selected(cx: Context, value: Value, written: typed.Expr, labels: list[typed.Expr]) -> Value:
    sort = written.type.sort
    if isinstance(sort, ClassSort) and sort.boxed and all(isinstance(each.type.sort, Scalar) for each in labels):
        value = conversions.unbox(cx, value, written)
    elif not isinstance(sort, Scalar):
        value = conversions.coerce(cx, value, sort, written.span)
        if not any(each.type.sort is NULL for each in labels):
            references.dereference(cx, value, written.span)
    return cx.hold(cx.soft(value) if can_be_relaxed(value.sort) else value)


def _matches(cx: Context, selector: Value, label: typed.Expr) -> Expr:
    if isinstance(label, typed.Pattern):
        return patterns.matches(cx, selector, label)
    value = cx.value(label)
    if isinstance(value.sort, Scalar) and isinstance(selector.sort, ClassSort):
        is_equal = cx.code.keep(references.not_null(selector), BOOLEAN)
        with cx.code.when(is_equal):
            cx.code.emit(Assign(is_equal, op("eq", references.content(selector.expr, selector.sort), value.expr)))
        return is_equal
    if isinstance(value.sort, ClassSort) and value.sort.is_string:
        return strings.call(cx, strings.model("equals", library.lang("Object")), label.span, value, selector).expr
    return op("eq", selector.expr, value.expr) if isinstance(value.sort, Scalar) else Same(selector.expr, value.expr)
