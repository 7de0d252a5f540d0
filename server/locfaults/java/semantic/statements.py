"""Statements, with the JML between them. Each rule gives the typed statement and the scope that follows it."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.java import tree
from locfaults.java.semantic import alternatives, calls, clauses, flow, library, specifications, typed
from locfaults.java.semantic.conversions import alone, assigned
from locfaults.java.semantic.scope import Exit, Scope, types
from locfaults.java.semantic.subtyping import least_upper_bound, without_captures
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Expr, Moment, Role, Root, Stmt, Target
from locfaults.java.semantic.types import INT, UNKNOWN, VOID, ArrayType, Type
from locfaults.java.walk import EFFECTS
from locfaults.source import Span

Typed = tuple[Stmt, Scope]


def sequence(scope: Scope, nodes: Iterable[tree.Stmt]) -> tuple[list[Stmt], Scope]:
    statements = []
    for node in nodes:
        statement, scope = scope.statement(node)
        statements.append(statement)
    return statements, scope


def _only(scope: Scope, node: tree.Stmt) -> Stmt:
    return scope.statement(node)[0]


def _invalid(scope: Scope, node: tree.Stmt, message: str) -> Typed:
    return typed.InvalidStatement(scope.span(node), scope.error(node, message)), scope


def _without_semicolon(scope: Scope, node: tree.Stmt) -> Span:
    return scope.span(node)._replace(end=node.end - 1)


@types(tree.Block)
def _block(scope: Scope, node: tree.Block) -> Typed:
    return typed.Block(scope.span(node), sequence(scope, node.statements)[0]), scope


@types(tree.Declare)
def _declare(scope: Scope, node: tree.Declare) -> Typed:
    declarations, scope = specifications.declare_all(scope, node.variables)
    return declarations[0] if len(declarations) == 1 else typed.Block(scope.span(node), [*declarations]), scope


@types(tree.LocalClass)
def _local_class(scope: Scope, node: tree.LocalClass) -> Typed:
    symbol = calls.local_class(scope, node.declaration)
    return typed.LocalClass(scope.span(node), symbol), scope.declaring([symbol])


@types(tree.Evaluate)
def _evaluate(scope: Scope, node: tree.Evaluate) -> Typed:
    inner, span = scope.but(is_jml=True) if node.ghost else scope, scope.span(node if node.ghost else node.expression)
    return typed.Evaluate(span, inner.root(node.expression, Role.EFFECT, span, _effect)), scope


def _effect(scope: Scope, node: tree.Expr) -> Expr:
    value = scope.expression(node)
    return value if isinstance(node, EFFECTS) else scope.error(node, f"`{value.span.quote}` is no statement", value)


def _condition(scope: Scope, node: tree.Expr, role: Role) -> Root:
    return scope.root(node, role, scope.span(node), Scope.truth)


@types(tree.If)
def _if(scope: Scope, node: tree.If) -> Typed:
    condition = _condition(scope, node.condition, Role.CONDITION)
    holds, fails = scope.where(condition.value, True), scope.where(condition.value, False)
    then, otherwise = _only(holds, node.then), _only(fails, node.otherwise) if node.otherwise else None
    if holds is not fails:
        ends = flow.can_complete(then), otherwise is None or flow.can_complete(otherwise)
        scope = scope if ends[0] == ends[1] else holds if ends[0] else fails
    return typed.If(scope.span(node), condition, then, otherwise), scope


def _inside_loop(scope: Scope, target: Target, start: Moment) -> Scope:
    exits = (*scope.exits, Exit(target, is_loop=True))
    return scope.but(exits=exits, loop=start, moments={**scope.moments, "LoopInit": start})


@types(tree.Loop)
def _loop(scope: Scope, node: tree.Loop) -> Typed:
    init, inner = sequence(scope, node.init)
    target, start = Target(), Moment()
    inner = _inside_loop(inner, target, start)
    specification = clauses.loop_specification(inner, node, node.spec)
    condition = _condition(inner, node.condition, Role.LOOP) if node.condition else None
    inner = inner.where(condition.value, True) if condition and node.test_first else inner
    body, update = _only(inner, node.body), sequence(inner, node.update)[0]
    loop = typed.Loop(scope.span(node), init, condition, update, body, node.test_first, specification, start)
    target.statement = loop
    after = scope.where(condition.value, False) if condition else scope
    return loop, scope if after is scope or flow.is_left(loop) else after


@types(tree.ForEach)
def _for_each(scope: Scope, node: tree.ForEach) -> Typed:
    def rule(inner: Scope, written: tree.Expr) -> Expr:
        value = inner.expression(written)
        return value if calls.element_type(value.type) else inner.error(written, "a `for` cannot go over this", value)

    iterable = scope.root(node.iterable, Role.VALUE, scope.span(node.iterable), rule)
    element, is_inferred = calls.element_type(iterable.value.type) or UNKNOWN, node.variable.type.name == "var"
    local = scope.local(node.variable, without_captures(element) if is_inferred else None)
    if is_inferred and isinstance(array := iterable.value.type, ArrayType):
        local.nullable |= array.holds_null
    current = assigned(typed.Current(local.span, element), local.type, is_jml=scope.is_jml)
    target, start = Target(), Moment()
    inner = _inside_loop(scope, target, start)
    specification = clauses.loop_specification(inner, node, node.spec)
    body = _only(inner.declaring([local]), node.body)
    kinds = ("index", INT), ("source", iterable.value.type), ("iterator", library.lang("Object").raw)
    index, source, iterator = (Local(f"${name}{node.start}", type, local.span) for name, type in kinds)
    hidden = index, source, iterator
    target.statement = typed.ForEach(scope.span(node), local, iterable, current, body, specification, start, hidden)
    return target.statement, scope


@types(tree.SwitchStatement)
def _switch(scope: Scope, node: tree.SwitchStatement) -> Typed:
    written = node.switch.selector
    selector = scope.root(written, Role.VALUE, scope.span(written), Scope.expression)
    type = selector.value.type
    selector.retype = scope.root(
        written, Role.VALUE, selector.point, lambda s, n: s.expect(n, type), selector.value
    ).retype
    return typed.SwitchStatement(scope.span(node), alternatives.switch(scope, node.switch, selector, None)), scope


@types(tree.Labeled)
def _labeled(scope: Scope, node: tree.Labeled) -> Typed:
    target, moment = Target(), Moment()
    scope = scope.but(moments={**scope.moments, node.label: moment})
    body, after = scope.but(exits=(*scope.exits, Exit(target, node.label))).statement(node.body)
    target.statement = typed.Labeled(scope.span(node), moment, body)
    return target.statement, after.but(exits=scope.exits)


@types(tree.Jump)
def _jump(scope: Scope, node: tree.Jump) -> Typed:
    exits, is_break = scope.exits, node.keyword == "break"
    if node.label:
        named = [index for index, each in enumerate(exits) if each.label == node.label]
        # For `continue`, a label names the loop directly inside it.
        fitting = [each for each in exits[named[-1] :] if is_break or each.is_loop] if named else []
    else:
        fitting = [e for e in reversed(exits) if e.is_loop or (is_break and e.label is None and e.results is None)]
    if not fitting:
        return _invalid(scope, node, f"this `{node.keyword}` has nothing to leave")
    return (typed.Break if is_break else typed.Continue)(_without_semicolon(scope, node), fitting[0].target), scope


@types(tree.Leave)
def _leave(scope: Scope, node: tree.Leave) -> Typed:
    span, value = _without_semicolon(scope, node), node.value
    if node.keyword == "throw" and value:
        exception = assigned(scope.expression(value), library.lang("Throwable").raw, is_jml=scope.is_jml)
        return typed.Throw(span, exception), scope
    if node.keyword == "yield" and value:
        exit = next((each for each in reversed(scope.exits) if each.results is not None), None)
        if exit is None or exit.results is None:
            return _invalid(scope, node, "this `yield` is in no switch expression")
        exit.results.append(scope.pending(value, span))
        return typed.Yield(span, exit.target, exit.results[-1].root), scope
    type = scope.returns
    if not isinstance(type, Type):
        type += [scope.pending(value, span)] if value else []
        return typed.Return(span, type[-1].root if value else None), scope
    if (value is None) != (type is VOID):
        wanted = "nothing" if type is VOID else f"a value of type `{type}`"
        return _invalid(scope, node, f"this method must return {wanted}")
    root = scope.root(value, Role.VALUE, span, lambda s, n: s.expect(n, type)) if value else None
    return typed.Return(span, root), scope


@types(tree.Try)
def _try(scope: Scope, node: tree.Try) -> Typed:
    inner, resources = scope, []
    for each in node.resources:
        if isinstance(each, tree.Variable):
            [declaration], inner = specifications.declare_all(inner, [each])
        else:
            root = inner.root(each, Role.VALUE, inner.span(each), Scope.expression)
            declaration = typed.Declare(root.span, Local(root.span.quote, root.value.type, root.span), root)
        held = typed.LocalRef(declaration.span, declaration.local.type, declaration.local)
        resources.append(
            typed.Resource(declaration.span, declaration, alone(calls.call_on(inner, each, held, "close", [])))
        )
    body, catches = _only(inner, node.body), [_catch(scope, each) for each in node.catches]
    final = _only(scope, node.final) if node.final else None
    return typed.Try(scope.span(node), resources, body, catches, final), scope


def _catch(scope: Scope, node: tree.Catch) -> typed.Catch:
    caught = [scope.resolve(each) for each in node.types]
    local = scope.local(tree.Variable(node.start, node.body.start, node.name, node.types[0]), least_upper_bound(caught))
    return typed.Catch(scope.span(node), caught, local, _only(scope.declaring([local]), node.body))


@types(tree.Synchronized)
def _synchronized(scope: Scope, node: tree.Synchronized) -> Typed:
    return typed.Synchronized(scope.span(node), scope.expression(node.lock), _only(scope, node.body)), scope


@types(tree.SpecStatement)
def _specification(scope: Scope, node: tree.SpecStatement) -> Typed:
    clause, span = node.clause, scope.span(node.clause)
    if node.is_java:
        predicate = typed.Predicate(span, scope.root(clause.expressions[0], Role.CLAUSE, span, Scope.truth))
        detail = scope.expression(node.detail) if node.detail else None
        return typed.Assert(span, predicate, is_java=True, detail=detail), scope
    match clause.keyword:
        case "assert" | "check":
            return typed.Assert(span, clauses.predicate(scope, clause), is_java=False), scope
        case "assume":
            return typed.Assume(span, clauses.predicate(scope, clause)), scope
        case "unreachable":
            return typed.Unreachable(span), scope
    return typed.Unchecked(span), scope
