"""Calls and the creation of objects."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from locfaults.ir import core
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import NOTHING, Expr, op
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import BOOLEAN, VOID, ArraySort, Sort
from locfaults.java.errors import unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import arrays, conversions, places, printing, references, strings, virtual
from locfaults.java.lower.code.library import messages
from locfaults.java.lower.context import Context, Value, can_be_relaxed, lowers
from locfaults.java.semantic import contracts, library, members, typed, typenames, typer
from locfaults.java.semantic.symbols import ClassSymbol, Implicit, MethodSymbol
from locfaults.source import Span


class Obligations(NamedTuple):
    """What code asks of the contracts before a call: to check what the callee may assume."""

    method: MethodSymbol
    passed: Sequence[Expr]
    span: Span


class InitializeInstance(routines.OfClass):
    """Runs the initializers of an anonymous class, which has no constructor to do that."""


@lowers(typed.Call)
def _call(cx: Context, node: typed.Call) -> Value:
    method, target = node.method, node.target
    if printing.prints(node):
        return printing.output(cx, node)
    if method.is_constructor:
        assert cx.this
        construct(cx, method, Value(cx.this, method.owner, may_be_null=False), node.arguments, node.span)
        return Value(NOTHING, VOID)
    values = conversions.operands(cx, [*filter(None, [target]), *node.arguments])
    if target is None or method.is_static:
        return invoke(cx, method, None, values[target is not None :], node.arguments, node.span)
    declared = target.type.sort if target.type.sort.is_subtype(method.owner) else method.owner
    receiver = conversions.coerce(cx, values[0], declared, target.span)
    references.dereference(cx, receiver, target.span)
    if isinstance(declared, ArraySort) and method.name == "clone":
        return arrays.copy(cx, receiver)
    if method.owner.is_root and method.name == "equals" and isinstance(declared, ArraySort):
        return Value(references.identical(cx, receiver, values[1], node.span), BOOLEAN)
    if method.implicit is Implicit.ACCESSOR:
        return call_accessor(cx, method, receiver, node.span)
    if node.is_super and method.owner.is_library and isinstance(declared, ClassSymbol):
        method = members.implementation(declared, method)
    result = invoke(cx, method, receiver, values[1:], node.arguments, node.span, None if node.is_super else declared)
    return result if method.has_body else _as_declared(cx, result, node)


def call_accessor(cx: Context, method: MethodSymbol, record: Value, span: Span) -> Value:
    if method.implicit is not Implicit.ACCESSOR or contracts.written_cases(method):
        return invoke(cx, method, record, [], [], span, method.owner)
    field = method.owner.fields[method.name]
    return Value(places.member(cx, record.expr, method.owner, field), field.sort)


def _as_declared(cx: Context, result: Value, node: typed.Call) -> Value:
    """A stand-in makes up its result by the erased type, so that may not fit the type arguments."""
    sort = node.type.sort
    if can_be_relaxed(result.sort) or result.sort is VOID or result.sort.is_subtype(sort) or references.is_vague(sort):
        return result
    fits = op("or", references.is_null(result), references.is_instance(cx, result, node.type, node.span))
    cx.limit(fits, node.span, Bound(BoundKind.STAND_IN_RESULT, subject=f"{node.method.owner.name}.{node.method.name}"))
    return Value(result.expr, sort)


def invoke(
    cx: Context,
    method: MethodSymbol,
    receiver: Value | None,
    values: Sequence[Value],
    written: Sequence[typed.Expr],
    span: Span,
    declared: Sort | None = None,
) -> Value:
    """`written` are the nodes of the values. The call is virtual if the receiver's `declared` sort is given."""
    code, is_ours = cx.code, not method.owner.is_library
    callee = virtual.callee(cx, method, declared, span)
    code.uses.sources[method] = None
    passed = (*([receiver.expr] if receiver else []), *_pass(cx, method, values, written))
    if cx.point:
        code.emit(core.Visit(cx.point))
    if is_ours:
        cx.lower(Obligations(method, passed, span))
    may_write = cx.clause and is_ours and not (members.is_pure(method) or method.is_constructor or cx.method is method)
    mark = code.mark() if may_write else None
    may_be_library = isinstance(callee, routines.Dispatch) or callee.owner.is_library
    caller = strings.caller(cx, span) if may_be_library or method.implicit is Implicit.VALUE_OF else None
    result = code.call(callee, *passed, result=method.result.sort, blame=cx.clause, caller=caller)
    if mark:
        code.emit(core.CheckFrame(mark, (), cx.site(Reason.SIDE_EFFECT, span)))
    return Value(result, method.result.sort)


def _pass(cx: Context, method: MethodSymbol, values: Sequence[Value], written: Sequence[typed.Expr]) -> list[Expr]:
    passed = []
    for index, (value, source, parameter) in enumerate(zip(values, written, method.parameters, strict=True)):
        value = conversions.coerce(cx, value, parameter.type.sort, source.span)
        value = cx.soft(value) if can_be_relaxed(value.sort) else value
        if (cx.is_checked or cx.clause) and not parameter.nullable and _demands_non_null(method, index):
            references.forbid_null(cx, value, source, Reason.NULL_PASSED, parameter.name)
        passed.append(value.expr)
    return passed


def _demands_non_null(method: MethodSymbol, index: int) -> bool:
    """A method without a contract was written with no thought of JML's default."""
    written = method.written_parameters[index]
    stated = typenames.stated_nullness(written.type, method, method.file.modifiers(written.modifiers))[0]
    return stated is False or bool(contracts.written_cases(method))


@lowers(typed.New)
def _new(cx: Context, node: typed.New) -> Value:
    made = node.anonymous or node.constructor.owner
    if made.boxed and not cx.owner.is_library:
        return _new_box(cx, made, node)
    outer = cx.value(node.outer) if node.outer else None
    if outer and node.outer:
        references.dereference(cx, outer, node.outer.span)
    instance = allocate(cx, made, outer)
    construct(cx, node.constructor, instance, node.arguments, node.span)
    if node.anonymous and typer.initializers(made, False):
        cx.code.call(InitializeInstance(made), instance.expr, blame=cx.clause)
    return instance


def _new_box(cx: Context, box: ClassSymbol, node: typed.New) -> Value:
    if [each.sort for each in node.constructor.parameter_types] != [box.boxed]:
        raise unsupported(node.span, f"the constructor of `{box.name}`")
    made = conversions.box(cx, node.arguments[0], box)
    cx.code.emit(core.Store(references.has_new_boxes(cx), core.TRUE))
    return made


def allocate(cx: Context, made: ClassSymbol, outer: Value | None) -> Value:
    instance = cx.code.new(made)
    for ancestor in made.ancestors:
        for local, field in ancestor.captured.items():
            cx.code.emit(core.Store(core.Member(instance, field, made.layout.index(field)), places.variable(cx, local)))
        if not ancestor.is_opaque and ancestor.outer and (link := ancestor.outer_instance):
            # The outer instance that is given to an anonymous class is that of its superclass.
            is_given = outer and ancestor.declaration.name and (ancestor is made or outer.sort.is_subtype(link.sort))
            around = outer if outer and is_given else places.enclosing(cx, ancestor.outer, or_subclass=True)
            # This is no use of the field: an instance that is never asked for its outer one needs none as an input.
            cx.code.emit(core.Store(core.Member(instance, link, made.layout.index(link)), around.expr))
    return Value(instance, made, may_be_null=False)


def construct(
    cx: Context, constructor: MethodSymbol, instance: Value, arguments: Sequence[typed.Expr], span: Span
) -> None:
    owner = constructor.owner
    if owner.is_library and owner.is_subtype(library.lang("Throwable")):
        messages.construct(cx, constructor, instance, arguments)
    elif not (owner.is_root or (owner.is_opaque and owner.file.package == "java.util" and not arguments)):
        invoke(cx, constructor, instance, conversions.operands(cx, arguments), arguments, span)
