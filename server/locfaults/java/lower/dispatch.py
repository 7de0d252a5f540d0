"""What runs for an instance of one class: overrides, model fields, and the methods that a record is born with."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir import core
from locfaults.ir.core import FALSE, TRUE, Routine, op
from locfaults.ir.graph import Block, Return
from locfaults.java import tree
from locfaults.java.lower import bodies, calls, conversions, names, specifications
from locfaults.java.lower.context import Context, Value
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.walk import bare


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
    """A ghost field of an interface, or a model field that has no `represents` clause yet, is kept like any other."""
    if not field.is_static:
        cx.this = cx.code.parameter(actual)
    for owner, clause in reversed(actual.clauses("represents")):
        named = bare(clause.expressions[0])
        if isinstance(named, tree.Name | tree.Select) and named.name == field.name:
            inner, value = specifications.in_clause(cx.inside(owner), clause), clause.expressions[1]
            cx.code.close(Return(conversions.convert(inner, inner.value(value), field.type, value).expr))
            return
    if field.is_model and not (actual.is_abstract or field.is_static):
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
            equals = cx.library("Objects").methods["equals"][0]
            code.require(calls.invoke(cx, equals, None, pair, component).expr, unequal)
    code.close(Return(TRUE))
    code.start(unequal)
    code.close(Return(FALSE))
