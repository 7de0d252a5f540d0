"""Null, the class of an object, and identity."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.inputs.containers import Container, kind_of
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import FALSE, NOTHING, Const, Expr, IsInstance, Member, Same, SameClass, Static, op
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import BOOLEAN, NULL, ArraySort, ClassSort, Floating, Reference, Sort
from locfaults.java.errors import unsupported
from locfaults.java.lower.context import Context, Value
from locfaults.java.lower.library_inputs import MAY_BE_REUSED
from locfaults.java.semantic import library, typed
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.types import INT, Type, is_object
from locfaults.source import Span

_CACHED = Const(-128), Const(127)
"""The JVM keeps one box for each of these values, where the machines make a new one each time."""


def is_null(value: Value) -> Expr:
    return Same(value.expr, NOTHING) if value.may_be_null and isinstance(value.sort, Reference) else FALSE


def not_null(value: Value) -> Expr:
    return op("not", is_null(value))


def dereference(cx: Context, value: Value, span: Span) -> None:
    if value.may_be_null:
        cx.check(not_null(value), cx.site(Reason.NULL_DEREFERENCE, span, exception="NullPointerException"))


def forbid_null(cx: Context, value: Value, source: typed.Expr, reason: Reason, *names: str) -> None:
    """JML's references are non-null unless they are declared `nullable`. `source` has computed the value."""
    if value.may_be_null and isinstance(value.sort, Reference):
        cx.check(not_null(value), cx.site(reason, source.span, *names))


def is_surely(sort: Sort, wanted: Sort) -> bool:
    return sort is NULL or sort.is_subtype(wanted)


def is_vague(sort: Sort) -> bool:
    """Whether some of its supertypes are not known."""
    while isinstance(sort, ArraySort):
        sort = sort.element
    return sort.unknown_ancestor is not None if isinstance(sort, ClassSymbol) else type(sort) is Reference


def is_instance(cx: Context, value: Value, type: Type, span: Span) -> Expr:
    """A test that the text asks for. Inputs may then be of that type, unless the library only sorts arrays by it."""
    sort = type.sort
    if is_surely(value.sort, sort):
        return not_null(value)
    refuse_vague_test(value.sort, sort, span)
    is_local = isinstance(sort, ClassSymbol) and sort.nearest_block is not None  # No input can be one of those.
    if not is_local and (not cx.owner.is_library or (isinstance(sort, ClassSymbol) and sort.is_final)):
        cx.code.uses.tested[type] = None
    known = value.sort
    if isinstance(known, ClassSymbol) and known.is_abstract and not (sort.is_subtype(known) or _is_closed(known)):
        cx.leave_out(BoundKind.TYPE_ARGUMENT, known.name)  # An implementation that is not known may have both types.
    return IsInstance(value.expr, sort)


def refuse_vague_test(known: Sort, wanted: Sort, span: Span) -> None:
    is_ours = isinstance(wanted, ClassSymbol) and not wanted.is_library and not wanted.is_interface
    if not (is_ours or is_surely(known, wanted)) and (is_vague(wanted) or is_vague(known)):
        raise unsupported(span, f"a test for the type `{wanted.name}`")


def _is_closed(owner: ClassSymbol) -> bool:
    return owner.is_library or "sealed" in owner.modifiers


def same_class(cx: Context, left: Expr, right: Expr, types: Iterable[Type]) -> Expr:
    """Each of the two objects may then be of the other's type. Two of the type `Object` need a second class."""
    if not cx.owner.is_library:
        cx.code.uses.tested.update({library.boxed(INT) if is_object(each) else each: None for each in types})
    return SameClass(left, right)


def note_erasure(cx: Context, first: Sort, second: Sort) -> None:
    """Only where a sort meets `Object` can it matter that an input of the type `Object` is of that sort."""
    root = library.lang("Object")
    while isinstance(first, ArraySort) and isinstance(second, ArraySort):
        first, second = first.element, second.element
    if (first is root) != (second is root):
        cx.code.uses.erased[second if first is root else first] = None


def content(holder: Expr, box: ClassSort) -> Member:
    return Member(holder, box.layout[0], 0)


def has_new_boxes(cx: Context) -> Static:
    """Whether the run has made a box with `new`, which is not the shared one of its value."""
    return Static(cx.shared.static("new box", "has new boxes", BOOLEAN))


def rely_on_shared_boxes(cx: Context, when: Expr, span: Span) -> None:
    is_safe = op("not", op("and", has_new_boxes(cx), when))
    cx.limit(is_safe, span, Bound(BoundKind.NOT_ANALYZED, subject="new Integer(n) == box"))


def _leave_out_reuse(cx: Context, left: Expr, right: Expr, number: ClassSymbol, span: Span) -> None:
    """The JDK may give a constant or an operand where a model makes an equal object, as in `a.add(ZERO)`."""
    may_be_reused = op("and", IsInstance(left, number), IsInstance(right, number))
    for index, field in enumerate(number.layout):
        cx.code.uses.fields[field] = None
        both = Member(left, field, index), Member(right, field, index)
        may_be_reused = op("and", may_be_reused, op("or" if field.name == MAY_BE_REUSED else "eq", *both))
    bound = Bound(BoundKind.NOT_ANALYZED, subject=f"{number.name} == {number.name}")
    cx.limit(op("or", Same(left, right), op("not", may_be_reused)), span, bound)


def identical(cx: Context, left: Value, right: Value, span: Span) -> Expr:
    """`==` on references."""
    same: Expr = Same(left.expr, right.expr)
    are_shared: Expr = FALSE
    sides = left.sort, right.sort
    note_erasure(cx, left.sort, right.sort)
    if cx.owner.is_library or not all(isinstance(each, ClassSymbol) and each.is_library for each in sides):
        return same
    if all(map(library.lang("String").is_subtype, sides)):
        cx.leave_out(BoundKind.NO_LITERALS)
    for box in map(library.lang, library.BOXES):
        if all(map(box.is_subtype, sides)) and not isinstance(box.boxed, Floating):
            first, second = content(left.expr, box), content(right.expr, box)
            is_cached = op("and", op("eq", first, second), op("within", first, *_CACHED))
            both = op("and", IsInstance(left.expr, box), IsInstance(right.expr, box))
            are_shared = op("or", are_shared, op("and", both, is_cached))
    rely_on_shared_boxes(cx, op("and", are_shared, op("not", same)), span)
    for number in filter(None, (library.find("java.math", each) for each in ("BigInteger", "BigDecimal"))):
        # Most comparisons of two `Object`s are in files that have no big number, and must not pay for this.
        if (number in sides or number.name in span.source.text) and all(map(number.is_subtype, sides)):
            cx.leave_out(BoundKind.NO_LITERALS, number.name)
            _leave_out_reuse(cx, left.expr, right.expr, number, span)
    same = op("or", same, are_shared)
    for optional in dict.fromkeys(each for each in sides if kind_of(each) is Container.OPTIONAL):
        assert isinstance(optional, ClassSort)
        cx.code.uses.fields[optional.layout[0]] = None
        empty = (
            op("and", IsInstance(e, optional), Same(content(e, optional), NOTHING)) for e in (left.expr, right.expr)
        )
        same = op("or", same, op("and", *empty))  # The JDK has one empty optional of each class.
    return same
