"""Java's conversions between types, and casts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeGuard

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import IsInstance, Store, op
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import ArraySort, ClassSort, Reference, Scalar, Sort
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.lower.code import numbers, references
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.typed import Math
from locfaults.source import Span


def value_as(cx: Context, node: typed.Expr, sort: Sort) -> Value:
    return coerce(cx, cx.value(node), sort, node.span)


def coerce(cx: Context, value: Value, sort: Sort, span: Span) -> Value:
    """Make sure of what the types promise: that an exact number fits, and that an erased value is of its class.

    As javac does, this casts a generic value only where it is used as more than its erasure.
    """
    if value.sort is sort:
        return value
    if isinstance(sort, Scalar):
        return numbers.narrow(cx, value, sort, span)
    if isinstance(value.sort, Scalar) and isinstance(sort, Reference):
        raise unsupported(span, f"the primitive value `{span.quote}` in place of an object")  # As in a `List<int>`.
    if cx.clause and isinstance(value.sort, ArraySort) and isinstance(sort, ArraySort):
        return value  # A contract may read the `Object[]` behind a `T[]`, and its cells are cast one by one.
    references.note_erasure(cx, value.sort, sort)
    is_checkable = isinstance(sort, Reference) and not (references.is_vague(sort) or references.is_vague(value.sort))
    if is_checkable and not references.is_surely(value.sort, sort):
        site = cx.site(Reason.HEAP_POLLUTION, span, sort.name, exception="ClassCastException")
        cx.check(op("or", references.is_null(value), IsInstance(value.expr, sort)), site, value.expr)
    elif references.is_vague(value.sort) and _has_own_fields(sort) and not references.is_surely(value.sort, sort):
        # An object of a class that was not found has no fields, even if the code takes it for one that has.
        fits = op("or", references.is_null(value), IsInstance(value.expr, sort))
        cx.limit(fits, span, Bound(BoundKind.NOT_ANALYZED, subject=span.quote))
    return Value(value.expr, sort, value.may_be_null)


def _has_own_fields(sort: Sort) -> TypeGuard[ClassSymbol]:
    """A class of the JDK that can be extended, such as `Exception`, does not count."""
    return isinstance(sort, ClassSymbol) and bool(sort.layout) and (sort.is_final or not sort.is_library)


def operands(cx: Context, nodes: Sequence[typed.Expr]) -> list[Value]:
    """Evaluate from left to right."""
    last = -1 if cx.clause else max((i for i, node in enumerate(nodes) if i and typed.has_effects(node)), default=-1)
    return [cx.hold(cx.value(node)) if index < last else cx.value(node) for index, node in enumerate(nodes)]


@lowers(typed.Convert)
def _convert(cx: Context, node: typed.Convert) -> Value:
    source, sort = node.operand.type.sort, node.type.sort
    if isinstance(sort, ClassSort):
        return box(cx, node.operand, sort)
    if isinstance(source, ClassSort):
        return unbox(cx, cx.value(node.operand), node.operand)
    return _to_number(cx, node, node.operand)


def box(cx: Context, node: typed.Expr, sort: ClassSort) -> Value:
    """Localization cannot try another box, but it can try another number in it."""
    assert sort.boxed
    value, made = cx.soft(value_as(cx, node, sort.boxed)), cx.code.new(sort)
    cx.code.emit(Store(references.content(made, sort), value.expr))
    return Value(made, sort, may_be_null=False)


def unbox(cx: Context, value: Value, source: typed.Expr) -> Value:
    sort = source.type.sort
    assert isinstance(sort, ClassSort) and sort.boxed
    references.dereference(cx, coerce(cx, value, sort, source.span), source.span)
    return Value(references.content(value.expr, sort), sort.boxed)


def _to_number(cx: Context, node: typed.Expr, operand: typed.Expr) -> Value:
    sort = node.type.sort
    assert isinstance(sort, Scalar)
    value = cx.value(operand)
    # A constant that is cast on purpose, as in `(byte) 0xff`, is no accident.
    is_deliberate = isinstance(node, typed.Cast) and operand.constant is not None
    return numbers.narrow(cx.but(math=Math.WRAP) if is_deliberate else cx, value, sort, node.span)


@lowers(typed.Cast)
def _cast(cx: Context, node: typed.Cast) -> Value:
    sort = node.type.sort
    if isinstance(sort, Scalar):
        return _to_number(cx, node, node.operand)
    value = cx.value(node.operand)
    if not references.is_surely(value.sort, sort):
        fits = op("or", references.is_null(value), references.is_instance(cx, value, node.type, node.span))
        cx.check(fits, cx.site(Reason.BAD_CAST, node.span, exception="ClassCastException"), value.expr)
    if node.forbids_null and (cx.is_checked or cx.clause):
        references.forbid_null(cx, value, node.operand, Reason.NULL_CAST)
    return Value(value.expr, sort, value.may_be_null)


@lowers(typed.Invalid, typed.UnknownCall)
def _invalid(cx: Context, node: typed.Invalid) -> Value:
    raise refusal_of(node)


def refusal_of(node: typed.Invalid) -> Refusal:
    """What could not be typed is blamed first on what is wrong inside it."""
    return next(iter(typed.refusals(node)), None) or unsupported(node.span, f"the type of `{node.span.quote}`")
