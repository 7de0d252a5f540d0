"""What the models of arrays and collections cannot say in Java: their native methods, and their part in a frame."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import NOTHING, Choice, ChoiceKind
from locfaults.ir.graph import Return
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import INT, ArraySort, Field, Sort
from locfaults.java.lower.code import natives, references
from locfaults.java.lower.context import Context
from locfaults.java.semantic import library
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol

_IDENTITY_HASH = Choice(ChoiceKind.ENVIRONMENT, "identity hash code", (0, INT.bounds[1]))
_PLACE = Choice(ChoiceKind.ENVIRONMENT, "order of iteration", (0, 15))
_WITH_STATE = {
    "java.lang.Iterable": ("HashSet",),
    "java.util.Map": ("HashMap",),
    "java.util.Iterator": ("ListCursor", "Walk"),
}
"""For each kind of type, the models that have all the fields that a method of it can write."""


def contents(sort: Sort) -> frozenset[Field]:
    """The fields that change when a collection, a map or an iterator of this declared sort does."""
    ancestors = sort.ancestors if isinstance(sort, ClassSymbol) else ()
    names = (name for each in ancestors for name in _WITH_STATE.get(each.qualified_name, ()))
    models = (library.find("java.util", name) or library.find_model("java.util", name) for name in names)
    return frozenset(field for model in models if model for field in model.layout)


@natives.builds("Cells.copy", "Arrays.copyIntoNew", "String.copyIntoNew")
def _copy_into_new(cx: Context, _: MethodSymbol) -> None:
    source, start, destination, at, count = cx.code.parameters
    cx.code.emit(core.CopyCells(source, start, destination, at, count, is_new=True))
    cx.code.close(Return(NOTHING))


@natives.builds("System.copyAtOnce")
def _copy_at_once(cx: Context, method: MethodSymbol) -> None:
    source, start, destination, at, count = cx.code.parameters
    site = Site(Reason.WRITE, method.span, is_in_library=True)
    cx.code.emit(core.CopyCells(source, start, destination, at, count, site))
    cx.code.close(Return(NOTHING))


@natives.builds("Checks.relyOnSharedBoxes")
def _rely_on_shared_boxes(cx: Context, method: MethodSymbol) -> None:
    references.rely_on_shared_boxes(cx, core.TRUE, method.span)
    cx.code.close(Return(NOTHING))


@natives.builds("Checks.leaveOutEqualNumbers")
def _leave_out_equal_numbers(cx: Context, method: MethodSymbol) -> None:
    cx.limit(core.FALSE, method.span, Bound(BoundKind.NOT_ANALYZED, subject="assertSame on equal big numbers"))
    cx.code.close(Return(NOTHING))


@natives.builds("Cells.store")
def _store(cx: Context, _: MethodSymbol) -> None:
    cells, at, element = cx.code.parameters
    assert isinstance(cells.sort, ArraySort)
    cx.code.emit(core.Store(core.Cell(cells, at, cells.sort.element), element))
    cx.code.close(Return(NOTHING))


@natives.builds("System.chosenHash", "Hashing.place")
def _choose(cx: Context, method: MethodSymbol) -> None:
    """The same arguments give the same number for the whole run."""
    value = cx.code.variable(INT)
    cx.code.emit(core.Choose(value, _PLACE if method.name == "place" else _IDENTITY_HASH, tuple(cx.code.parameters)))
    cx.code.close(Return(value))
