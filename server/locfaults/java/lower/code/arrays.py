"""The creation of arrays."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.ir import core
from locfaults.ir.builder import Builder
from locfaults.ir.core import NOTHING, ZERO, Const, Expr, Var, op
from locfaults.ir.loop_free import Assume, Havoc, Slot, Written
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import INT, NULL, ArraySort, Scalar
from locfaults.ir.specifications import Abstraction
from locfaults.java.lower.code import conversions
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import typed
from locfaults.source import Span


@lowers(typed.ArrayLiteral)
def _literal(cx: Context, node: typed.ArrayLiteral) -> Value:
    sort = node.type.sort
    assert isinstance(sort, ArraySort)
    items = (cx.soft(conversions.value_as(cx, each, sort.element)) for each in node.items)
    return filled(cx, sort, len(node.items), items)


def filled(cx: Context, sort: ArraySort, length: int, items: Iterable[Value]) -> Value:
    """Each item is stored before the next is asked for."""
    array = cx.code.variable(sort)
    cx.code.emit(core.NewArray(array, sort, Const(length)))
    for index, item in enumerate(items):
        cx.code.emit(core.Store(core.Cell(array, Const(index), sort.element), item.expr))
    return Value(array, sort, may_be_null=False)


@lowers(typed.NewArray)
def _new(cx: Context, node: typed.NewArray) -> Value:
    # Where a string or a list outgrows an `int`, the JVM runs out of memory, which no proof is about.
    sizing = cx.but(math=typed.Math.ASSUME) if cx.shared.is_for_proof and cx.owner.is_library else cx
    sort, values = node.type.sort, conversions.operands(sizing, node.sizes)
    assert isinstance(sort, ArraySort)
    sizes = [
        cx.soft(conversions.coerce(cx, v, INT, size.span)).expr for v, size in zip(values, node.sizes, strict=True)
    ]
    for size in sizes:
        check_size(cx, size, node.span)
    return Value(_allocate(cx, sort, sizes), sort, may_be_null=False)


def check_size(cx: Context, size: Expr, span: Span) -> None:
    site = cx.site(Reason.NEGATIVE_ARRAY_SIZE, span, exception="NegativeArraySizeException")
    cx.check(op("le", ZERO, size), site, size)


def _allocate(cx: Context, sort: ArraySort, sizes: list[Expr]) -> Var:
    array = cx.code.variable(sort)
    cx.code.emit(core.NewArray(array, sort, sizes[0]))
    if len(sizes) > 1:
        assert isinstance(sort.element, ArraySort)
        with cx.code.nested() as loop, cx.code.counting(sizes[0]) as index:
            cx.code.emit(core.Store(core.Cell(array, index, sort.element), _allocate(cx, sort.element, sizes[1:])))
        with cx.code.nested() as summary:
            if cx.shared.is_for_proof:
                _summarize_rows(cx.code, array, sizes)
        cx.code.emit(Abstraction(loop, summary))
    return array


def _summarize_rows(code: Builder, array: Var, sizes: list[Expr]) -> None:
    """Each row is a new array of its size, and the last ones hold zeros. Only sibling rows are known to differ."""
    mark = code.mark()
    code.emit(Havoc((), (Written(Slot(element=NULL), (array,)),), allocates=True))

    def describe(outer: Var, depth: int) -> None:
        assert isinstance(outer.sort, ArraySort)
        element = outer.sort.element
        with code.for_all_below(sizes[depth]) as index:
            cell = code.keep(core.Cell(outer, index, element), element)
            if depth + 1 == len(sizes):
                code.emit(Assume(op("eq", cell, ZERO) if isinstance(element, Scalar) else core.Same(cell, NOTHING)))
                return
            is_new = op("and", core.IsInstance(cell, element, exactly=True), core.IsFresh(cell, mark))
            code.emit(Assume(op("and", is_new, op("eq", core.Length(cell), sizes[depth + 1]))))
            with code.for_all_below(index) as earlier:
                code.emit(Assume(op("not", core.Same(cell, core.Cell(outer, earlier, element)))))
            describe(cell, depth + 1)

    describe(array, 0)


def copy(cx: Context, array: Value) -> Value:
    assert isinstance(array.sort, ArraySort)
    made = cx.code.variable(array.sort)
    cx.code.emit(core.NewArray(made, array.sort, core.Length(array.expr), array.expr, copies=True))
    return Value(made, array.sort, may_be_null=False)
