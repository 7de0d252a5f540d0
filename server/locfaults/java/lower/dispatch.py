"""What runs for an instance of one class: overrides, model fields, and contracts that stand in for missing bodies."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir import core
from locfaults.ir.core import FALSE, NOTHING, ONE, TRUE, Expr, Routine, Site, op
from locfaults.ir.graph import Block, Return
from locfaults.ir.types import INT, VOID, Field, Type
from locfaults.java import tree
from locfaults.java.lower import bodies, calls, contracts, conversions, invariants, names, specifications, statements
from locfaults.java.lower.context import Context, Value
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.walk import bare, conjuncts, names_in


def target(routine: Routine, actual: ClassSymbol) -> Routine:
    """What a dispatched call or the read of a model field runs, on an instance of exactly this class."""
    if isinstance(routine.subject, FieldSymbol):
        return Routine("represents", routine.subject, actual)
    assert isinstance(routine.subject, MethodSymbol)
    method = actual.implementation(routine.subject)
    if actual.declaration.kind == "record" and method.owner is not actual:
        is_accessor = method.name in actual.fields and not method.parameters
        if is_accessor or (method.name == "equals" and method.owner.is_root):
            return Routine("record", method, actual)
    return Routine("body", method) if method.declaration.body else Routine("stand-in", method, actual)


def switch(cx: Context, subject: MethodSymbol | FieldSymbol, targets: Sequence[tuple[ClassSymbol, Routine]]) -> None:
    """Branches on the class of `this`. The last target needs no test."""
    if isinstance(subject, MethodSymbol):
        bodies.enter(cx, subject)
    else:
        cx.this = cx.code.parameter(subject.owner)
    assert cx.this
    result = subject.result if isinstance(subject, MethodSymbol) else subject.type
    for index, (actual, callee) in enumerate(targets, 1):
        with cx.code.when(core.IsInstance(cx.this, actual, exactly=True) if index < len(targets) else TRUE):
            bodies.forward(cx, callee, result)
    cx.stop(subject.declaration, "exclude", "no-instance")


def represents(cx: Context, field: FieldSymbol, actual: ClassSymbol) -> None:
    """A model field without a `represents` clause is kept like any other field."""
    if not field.is_static:
        cx.this = cx.code.parameter(actual)
    for owner, clause in reversed(actual.clauses("represents")):
        named = bare(clause.expressions[0])
        if isinstance(named, tree.Name | tree.Select) and named.name == field.name:
            inner, value = specifications.in_clause(cx.inside(owner), clause), clause.expressions[1]
            cx.code.close(Return(conversions.convert(inner, inner.value(value), field.type, value).expr))
            return
    if not (actual.is_abstract or field.is_static):
        raise cx.unsupported(field.declaration, f"the model field `{field.name}` without a `represents` clause")
    cx.code.close(Return(names.member(cx, cx.this, actual, field) if cx.this else names.static(cx, field)))


def record_method(cx: Context, method: MethodSymbol, record: ClassSymbol) -> None:
    """An accessor or the `equals` that a record has without a declaration."""
    bodies.enter(cx, method)
    assert cx.this
    code, unequal = cx.code, Block()
    if not method.parameters:
        code.close(Return(names.member(cx, cx.this, record, record.fields[method.name])))
        return
    cx, other = cx.inside(record), code.parameters[1]
    code.require(core.IsInstance(other, record), unequal)
    for component in record.declaration.components:
        field = record.fields[component.name]
        pair = [Value(names.member(cx, each, record, field), field.type) for each in (cx.this, other) if each]
        if field.type.bounds:
            code.require(op("eq", pair[0].expr, pair[1].expr), unequal)
        else:
            code.require(
                calls.invoke(cx, cx.library("Objects").methods["equals"][0], None, pair, component).expr, unequal
            )
    code.close(Return(TRUE))
    code.start(unequal)
    code.close(Return(FALSE))


def stand_in(cx: Context, method: MethodSymbol, actual: ClassSymbol | None) -> None:
    """A method without a body may do whatever its contract allows."""
    code, name = cx.code, f"{method.owner.name}.{method.name}"
    where = tree.Node(method.span.start, method.span.end)
    if method.result is not VOID and method.result.bounds is None:
        raise cx.unsupported(where, f"`{name}`, which has no body and returns a reference,")
    bodies.enter(cx, method)
    cx.pasts[""] = statements.remember(cx)
    cases, _ = contracts.open_cases(cx, method, "fail")
    contracts.fix_entry_values(cases)
    if any(case.written.behavior == "exceptional" or case.clauses("signals_only") for case in cases):
        code.uses.limits[f"`{name}` throwing no exception"] = None
    version = core.Static(cx.shared.slot("version", "version", INT))
    key = (version, *code.parameters)
    if not method.is_pure:
        code.uses.limits[f"`{name}` changing only numbers in its own object"] = None
        code.emit(core.Store(version, op("add", version, ONE)))
        for field in actual.layout if actual and cx.this else ():
            if field.type.bounds and isinstance(field, FieldSymbol) and "final" not in field.declaration.modifiers:
                assert actual and cx.this
                _change(cx, cases, names.member(cx, cx.this, actual, field), f"{name}:{field.name}", key)
    result = _choose(cx, name, method.result, key) if method.result is not VOID else None
    for case in cases:
        with code.when(case.active):
            if case.written.behavior == "exceptional":
                cx.stop(where, "exclude", "assumption")
            inner = case.cx.but(result=result and Value(result, method.result))
            for clause in case.clauses("ensures"):
                if result:
                    _solve_for_result(inner, clause, result)
    for case in cases:
        with code.when(case.active):
            for clause in case.clauses("ensures"):
                specifications.assume(case.cx.but(result=result and Value(result, method.result)), clause)
    if actual and cx.this and not method.is_pure:
        invariants.apply(cx, cx.this, actual, "exclude", 0)
    code.close(Return(result or NOTHING))


def _choose(cx: Context, name: str, type: Type, key: tuple[Expr, ...]) -> core.Var:
    chosen = cx.code.variable(type)
    cx.code.emit(core.Choose(chosen, name, key))
    cx.check(op("not", conversions.is_null(Value(chosen, type))), Site("assumption", cx.code.span, action="exclude"))
    return chosen


def _change(cx: Context, cases: list[contracts.Case], place: core.Member, name: str, key: tuple[Expr, ...]) -> None:
    """Give a field any value, unless the frame of an active case forbids that."""
    allowed: Expr = TRUE
    for case in cases:
        if not all(_lists(regions, place.field) for regions in case.frames):
            allowed = op("and", allowed, op("not", case.active))
    with cx.code.when(allowed):
        site = Site("frame", cx.code.span, "`{code}` may write `{name}`, which the contract does not allow")
        site.name = place.field.name
        cx.code.emit(core.Store(place, _choose(cx, name, place.field.type, key), site))


def _lists(regions: Sequence[core.Region], field: Field) -> bool:
    return any(field in region.fields for region in regions)


def _solve_for_result(cx: Context, clause: tree.Clause, result: core.Var) -> None:
    """Where a clause says what the result is, take that, so that no search has to guess it."""
    for part in conjuncts(clause.expressions[0])[:1]:
        if isinstance(part, tree.Binary) and part.operator in ("==", "<==>"):
            for side, other in ((part.left, part.right), (part.right, part.left)):
                if isinstance(side, tree.Name) and side.name == "\\result" and "\\result" not in names_in(other):
                    inner = specifications.in_clause(cx, clause, "exclude")
                    cx.code.emit(
                        core.Assign(result, conversions.convert(inner, inner.value(other), result.type, other).expr)
                    )
