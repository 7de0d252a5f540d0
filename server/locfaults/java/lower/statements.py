"""Statements other than loops and switches."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir import core
from locfaults.ir.core import FALSE, NOTHING, Expr, Site, op
from locfaults.ir.graph import Block, Return, Throw
from locfaults.ir.types import VOID
from locfaults.java import tree
from locfaults.java.lower import assignments, conversions, patterns, specifications
from locfaults.java.lower.context import Cleanup, Context, Local, Past, Target, Value, lowers
from locfaults.java.lower.conversions import convert, truth
from locfaults.java.lower.roots import root
from locfaults.java.symbols import ClassSymbol
from locfaults.java.walk import EFFECTS, names_in
from locfaults.source import Span

_LIBRARY_FAILURES = {"IndexOutOfBounds": "index-out-of-bounds", "Arithmetic": "overflow", "Null": "null-dereference"}


def at_point(cx: Context, node: tree.Node) -> Context:
    """The context of a statement or condition that may be blamed, without the semicolon that ends it."""
    point = cx.point_at(node)
    if point and cx.source.text[node.end - 1] == ";":
        point = Span(point.source, point.start, node.end - 1)
    return cx.but(point=point)


def sequence(cx: Context, statements: Sequence[tree.Stmt]) -> None:
    for statement in statements:
        cx.statement(statement)


@lowers(tree.Block)
def _block(cx: Context, node: tree.Block) -> None:
    sequence(cx.nested(), node.statements)


@lowers(tree.OpaqueStatement)
def _opaque(cx: Context, node: tree.OpaqueStatement) -> None:
    raise cx.unsupported(node, node.what)


@lowers(tree.Declare)
def _declare(cx: Context, node: tree.Declare) -> None:
    for variable in node.variables:
        is_ghost = "ghost" in variable.modifiers
        inner = specifications.in_clause(cx, variable) if is_ghost else at_point(cx, variable)
        assignments.define(inner, variable)


@lowers(tree.Evaluate)
def _evaluate(cx: Context, node: tree.Evaluate) -> None:
    if node.ghost:
        specifications.set_ghost(cx, node)
    elif not assignments.sets_idle_field(cx, node.expression):
        root(at_point(cx, node), node.expression, "effect", _for_effect)


def _for_effect(cx: Context, node: tree.Expr) -> Value:
    if not isinstance(node, EFFECTS):
        raise cx.error(node, f"`{cx.span(node).quote}` is no statement")
    cx.value(node)
    return Value(NOTHING, VOID)


def test(cx: Context, node: tree.Expr, otherwise: Block, *, is_loop: bool = False) -> None:
    """Go on if a condition of the code holds."""
    inner = at_point(cx, node)
    value = root(inner, node, "loop" if is_loop else "condition", truth)
    cx.code.require(value.expr, otherwise, None if isinstance(value.expr, core.Const) else inner.point)


@lowers(tree.If)
def _if(cx: Context, node: tree.If) -> None:
    code, otherwise, end = cx.code, Block(), Block()
    test(cx, node.condition, otherwise)
    patterns.bind(cx, node.condition, True).statement(node.then)
    then_ends = code.is_reachable
    code.goto(end)
    code.start(otherwise)
    if node.otherwise:
        patterns.bind(cx, node.condition, False).statement(node.otherwise)
    if cx.patterns and then_ends != code.is_reachable:
        cx.scope.update(patterns.bindings(cx, node.condition, then_ends))
    code.start(end)


@lowers(tree.Labeled)
def _labeled(cx: Context, node: tree.Labeled) -> None:
    if cx.method and cx.method.declaration.has_jml and node.label in names_in(cx.method.declaration):
        cx.pasts[node.label] = remember(cx)
    target = Target(Block(), (node.label,), takes_plain_break=False)
    cx.but(exits=(*cx.exits, target)).statement(node.body)
    cx.code.start(target.end)


def remember(cx: Context) -> Past:
    """The present state, for `\\old` to name later."""
    mark = cx.code.mark()
    copies = {
        name: Local(cx.code.keep(each.var, each.type), each.type, arguments=each.arguments)
        for name, each in cx.scope.items()
    }
    return Past(cx.code, copies, mark, copied=True)


def _unwind(cx: Context, depth: int, exit: Block | Return) -> None:
    """Leave the statements from `depth` inward, through their `finally` blocks."""
    code, handler = cx.code, cx.code.handler
    for each in reversed(cx.exits[depth:]):
        if isinstance(each, Cleanup):
            code.handle_with(each.handler)
            each.context.statement(each.body)
    if isinstance(exit, Block):
        code.goto(exit)
    else:
        code.close(exit)
    code.handler = handler


@lowers(tree.Jump)
def _jump(cx: Context, node: tree.Jump) -> None:
    _visit(at_point(cx, node))
    targets = [(depth, each) for depth, each in enumerate(cx.exits) if isinstance(each, Target)]
    if node.label:
        named = [index for index, (_, each) in enumerate(targets) if node.label in each.labels]
        # A label names the loop directly inside it.
        targets = targets[named[-1] :] if named else []
    else:
        targets = [pair for pair in reversed(targets) if pair[1].takes_plain_break]
    for depth, target in targets:
        if block := (target.end if node.keyword == "break" else target.next):
            _unwind(cx, depth, block)
            return
    raise cx.error(node, f"this `{node.keyword}` has nothing to leave")


def _visit(cx: Context) -> None:
    if cx.point:
        cx.code.emit(core.Visit(cx.point))


@lowers(tree.Leave)
def _leave(cx: Context, node: tree.Leave) -> None:
    {"return": _return, "throw": _throw, "yield": _yield}[node.keyword](at_point(cx, node), node)


def _return(cx: Context, node: tree.Leave) -> None:
    method = cx.method
    written = method.declaration.result if method else None
    type = cx.resolve(written) if written else VOID
    if (node.value is None) != (type is VOID):
        raise cx.error(node, f"this method must return {'nothing' if type is VOID else f'a value of type `{type}`'}")
    result: Expr = NOTHING
    if method and written and node.value:
        value = root(cx, node.value, "value", lambda inner, each: convert(inner, inner.value(each), type, each))
        value = cx.soft(value, "\\result") if cx.point else cx.hold(value)
        if cx.is_checked and not method.is_nullable(method.modifiers, written):
            conversions.forbid_null(cx, value, node.value, "the result")
        result = value.expr
    else:
        _visit(cx)
    _unwind(cx, 0, Return(result))


def _yield(cx: Context, node: tree.Leave) -> None:
    for depth, target in reversed(list(enumerate(cx.exits))):
        if isinstance(target, Target) and target.deliver and node.value:
            value = root(cx, node.value, "value", Context.value)
            target.deliver(cx.soft(value, "") if value.type.bounds else value)
            _unwind(cx, depth, target.end)
            return
    raise cx.error(node, "this `yield` is in no switch expression")


def _throw(cx: Context, node: tree.Leave) -> None:
    assert node.value
    if cx.owner.is_library and isinstance(node.value, tree.New):
        # The library's exceptions are failures at the user's call, as those of the JVM's own checks are.
        name = node.value.type.name
        kind = next((kind for part, kind in _LIBRARY_FAILURES.items() if part in name), "exception")
        cx.check(FALSE, Site(kind, cx.span(node), "`{code}` throws {name}", name=name, exception=cx.library(name)))
        cx.code.close(None)
        return
    _visit(cx)
    exception = cx.value(node.value)
    if not conversions.widens(exception.type, cx.library("Throwable")):
        raise conversions.mismatch(cx, node.value, f"`{exception.type}` is no exception", exception.type)
    conversions.dereference(cx, exception, node.value)
    cx.code.close(Throw(exception.expr))


@lowers(tree.Try)
def _try(cx: Context, node: tree.Try) -> None:
    code, outer = cx.code, cx.code.handler
    if node.final is None:
        _try_catch(cx, node)
        return
    throwable, cleanup, end = cx.library("Throwable"), Block(), Block()
    code.uses.caught[throwable] = None
    code.handle_with(cleanup)
    _try_catch(cx.but(exits=(*cx.exits, Cleanup(node.final, cx, outer))), node)
    code.handle_with(outer)
    cx.statement(node.final)
    code.goto(end)
    code.start(cleanup)
    pending = code.keep(code.caught, throwable)
    cx.statement(node.final)
    code.close(Throw(pending))
    code.start(end)


def _try_catch(cx: Context, node: tree.Try) -> None:
    code, outer, handler, end = cx.code, cx.code.handler, Block(), Block()
    code.handle_with(handler)
    cx.statement(node.body)
    code.goto(end)
    code.handler = outer
    code.start(handler)
    exception = code.keep(code.caught, cx.library("Throwable"))
    for catch in node.catches:
        types, others = exception_types(cx, catch.types), Block()
        code.uses.caught.update(dict.fromkeys(types))
        code.require(is_any(exception, types), others)
        common = next(each for each in types[0].ancestors if all(type.is_subtype(each) for type in types))
        cx.but(scope=cx.scope | {catch.name: Local(code.keep(exception, common), common)}).statement(catch.body)
        code.goto(end)
        code.start(others)
    code.close(Throw(exception))
    code.start(end)


def exception_types(cx: Context, written: Sequence[tree.TypeName]) -> list[ClassSymbol]:
    found = []
    for name in written:
        type = cx.resolve(name)
        if not isinstance(type, ClassSymbol):
            raise cx.unsupported(name, f"the exception `{name.name}`")
        found.append(type)
    return found


def is_any(exception: Expr, types: Sequence[ClassSymbol]) -> Expr:
    result: Expr = FALSE
    for type in types:
        result = op("or", result, core.IsInstance(exception, type))
    return result


@lowers(tree.Synchronized)
def _synchronized(cx: Context, node: tree.Synchronized) -> None:
    if not isinstance(node.lock, tree.Opaque):
        conversions.dereference(cx, cx.value(node.lock), node.lock)
    cx.statement(node.body)


@lowers(tree.SpecStatement)
def _specification(cx: Context, node: tree.SpecStatement) -> None:
    """A callee's JML assertions are left to its own check. Java's `assert` is code, and counts wherever it runs."""
    clause, span = node.clause, cx.span(node.clause)
    if node.is_java:
        inner = cx.but(point=None)
        site = Site("assertion", span, "assertion `{code}` does not hold", operation=cx.span(clause.expressions[0]))
        if cx.owner.is_library:
            site = Site("library", span, "the characters that the built-in library knows", "cut")
        inner.check(root(inner, clause.expressions[0], "clause", truth, cx.point_at(clause)).expr, site)
    elif clause.keyword == "assume":
        specifications.assume(cx, clause)
    elif not cx.is_checked:
        return
    elif clause.keyword in ("assert", "check"):
        specifications.demand(cx, clause, "assertion", "assertion `{code}` does not hold")
    elif clause.keyword == "unreachable":
        cx.check(FALSE, Site("assertion", span, "`unreachable` is reached"))
    else:
        cx.code.uses.unchecked[span] = None
