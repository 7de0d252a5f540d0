"""Statements other than declarations, loops, switches and those of exceptions."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import NOTHING, RESULT, Expr
from locfaults.ir.graph import Block, Return
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import VOID
from locfaults.java.edits import Side
from locfaults.java.lower import anchors
from locfaults.java.lower.code import conversions, logs, printing, references
from locfaults.java.lower.context import Cleanup, Context, Exit, Past, Value, can_be_relaxed, lowers
from locfaults.java.lower.roots import root
from locfaults.java.semantic import contracts, typed
from locfaults.java.semantic.typed import Root


@lowers(typed.Block)
def _block(cx: Context, node: typed.Block) -> None:
    anchors.sequence(cx, node, node.statements)


@lowers(typed.InvalidStatement)
def _invalid(cx: Context, node: typed.InvalidStatement) -> None:
    raise conversions.refusal_of(node.problem)


@lowers(typed.LocalClass)
def _local_class(cx: Context, node: typed.LocalClass) -> None:
    """Its code is lowered where it is instantiated."""


@lowers(typed.Evaluate)
def _evaluate(cx: Context, node: typed.Evaluate) -> None:
    is_ghost = node.root.around.is_jml and not cx.clause
    root(cx.in_clause(node.span) if is_ghost else cx.at(node.span), node.root, _for_effect)


def _for_effect(cx: Context, node: typed.Expr) -> Value:
    if not logs.skip(cx, node):
        cx.value(node)
    return Value(NOTHING, VOID)


def test(cx: Context, condition: Root, otherwise: Block) -> None:
    """Go on if a condition of the code holds."""
    inner = cx.at(condition.point)
    value = root(inner, condition)
    if isinstance(value.expr, core.Const):
        visit(inner)
    cx.code.require(value.expr, otherwise, None if isinstance(value.expr, core.Const) else inner.point)


@lowers(typed.If)
def _if(cx: Context, node: typed.If) -> None:
    code, otherwise, end = cx.code, Block(), Block()
    test(cx, node.condition, otherwise)
    anchors.statement(cx, node.then)
    code.goto(end)
    code.start(otherwise)
    if node.otherwise:
        anchors.statement(cx, node.otherwise)
    else:
        anchors.insert(cx, node, Side.ELSE)
    code.start(end)


@lowers(typed.Labeled)
def _labeled(cx: Context, node: typed.Labeled) -> None:
    remember(cx, node.moment)
    exit = Exit(node, Block())
    cx.but(exits=(*cx.exits, exit)).lower(node.body)
    cx.code.start(exit.end)


def remember(cx: Context, moment: typed.Moment) -> None:
    """Keep a place here for what `\\old` will need of the present state."""
    if moment.is_named or cx.shared.is_for_proof:
        cx.pasts[moment] = Past(cx.code.block.instructions.append, cx.code.variables)
        cx.code.start(Block())


def visit(cx: Context) -> None:
    if cx.point:
        cx.code.emit(core.Visit(cx.point))


def _exit_to(cx: Context, target: typed.Target) -> tuple[int, Exit]:
    exits = reversed(list(enumerate(cx.exits)))
    return next((depth, each) for depth, each in exits if isinstance(each, Exit) and each.statement is target.statement)


def _unwind(cx: Context, depth: int, exit: Block | Return) -> None:
    """Leave the statements from `depth` inward, through their `finally` blocks."""
    code, handler = cx.code, cx.code.handler
    for each in reversed(cx.exits[depth:]):
        if isinstance(each, Cleanup):
            code.handle_with(each.handler)
            each.emit()
    if isinstance(exit, Block):
        code.goto(exit)
    else:
        code.close(exit)
    code.handler = handler


@lowers(typed.Break, typed.Continue)
def _jump(cx: Context, node: typed.Stmt) -> None:
    assert isinstance(node, typed.Break | typed.Continue)
    visit(cx.at(node.span))
    depth, exit = _exit_to(cx, node.target)
    _unwind(cx, depth, exit.next if exit.next and isinstance(node, typed.Continue) else exit.end)


@lowers(typed.Yield)
def _yield(outer: Context, node: typed.Yield) -> None:
    cx, (depth, exit) = outer.at(node.span), _exit_to(outer, node.target)
    assert exit.deliver
    value = root(cx, node.value)
    exit.deliver(cx.soft(value) if can_be_relaxed(value.sort) else value, node.value.span)
    _unwind(cx, depth, exit.end)


@lowers(typed.Return)
def _return(outer: Context, node: typed.Return) -> None:
    cx, method = outer.at(node.span), outer.method
    result: Expr = NOTHING
    if node.value and cx.is_printed:
        visit(cx)
        root(cx, node.value, _for_printing)
    elif node.value and method:
        value = root(cx, node.value, lambda inner, each: conversions.value_as(inner, each, method.result.sort))
        value = cx.soft(value, RESULT) if cx.point else cx.hold(value)
        if cx.is_checked and not contracts.may_return_null(method):
            references.forbid_null(cx, value, node.value.value, Reason.NULL_RETURNED)
        result = value.expr
    else:
        visit(cx)
    _unwind(cx, 0, Return(result))


def _for_printing(cx: Context, node: typed.Expr) -> Value:
    printing.discard(cx, [node])
    return Value(NOTHING, VOID)


@lowers(typed.Synchronized)
def _synchronized(cx: Context, node: typed.Synchronized) -> None:
    if not isinstance(node.lock, typed.ClassLiteral):
        references.dereference(cx, cx.value(node.lock), node.lock.span)
    cx.lower(node.body)
