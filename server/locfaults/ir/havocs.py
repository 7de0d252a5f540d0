"""The code that stands for what a loop or a callee may have done: `havoc`, and `try_writes` for the frames around."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from locfaults.ir import core
from locfaults.ir.builder import Builder
from locfaults.ir.core import FALSE, NOTHING, TRUE, ZERO, Expr, Instruction, Region, Var, op
from locfaults.ir.effects import Effect
from locfaults.ir.graph import Block
from locfaults.ir.loop_free import Assume, Frame, Framed, Havoc, Slot, Written
from locfaults.ir.sorts import BOOLEAN, INT, NULL, Reference, Scalar, Sort
from locfaults.ir.specifications import Fold, Loop

Place = core.Static | core.Member | core.Cell


def framed(instruction: Instruction, frames: Sequence[Frame]) -> Instruction:
    return Framed([Block([instruction])], tuple(frames)) if frames else instruction


def held(code: Builder, effect: Effect) -> list[Written]:
    """What is written, with the holders in variables of their own."""
    return [
        Written(slot, holders and tuple(code.keep(each, _sort_of(each)) for each in holders))
        for slot, holders in effect.written()
    ]


def regions(written: Sequence[Written]) -> tuple[Region, ...]:
    """The places whose holders are known."""
    statics = [
        Region(None, frozenset([each.slot.field])) for each in written if each.slot.field and each.slot.is_static
    ]
    return *statics, *(
        Region(holder, frozenset([slot.field])) if slot.field else Region(holder, high=core.Length(holder))
        for slot, holders in written
        for holder in holders or ()
    )


def havoc(
    code: Builder,
    effect: Effect,
    written: Sequence[Written],
    variables: Sequence[Var],
    frames: Sequence[Frame],
    loop: Loop | None = None,
) -> None:
    renewed = [place for each in written if effect.stores_only_new(each.slot) for place in references(each)]
    before = [code.keep(each, each.field.sort) for each in renewed]
    mark = code.mark() if renewed else None
    free = tuple(each for each in written if not effect.obeys_frames(each.slot))
    bound = tuple(each for each in written if effect.obeys_frames(each.slot))
    if free:
        code.emit(Havoc((), free, effect.allocates))
    last = Havoc(tuple(variables), bound, effect.allocates and not free, obeys_frames=bool(bound), loop=loop)
    code.emit(framed(last, frames if bound else ()))
    for place, old in zip(renewed, before, strict=True):
        assert mark
        is_new = op("or", core.Same(place, NOTHING), core.IsFresh(place, mark))
        code.emit(Assume(op("or", _lacks_holder(place), op("or", core.Same(place, old), is_new))))


def _sort_of(holder: Expr) -> Sort:
    if isinstance(holder, core.Cell):
        array = _sort_of(holder.target)
        return getattr(array, "element", array)
    assert isinstance(holder, Var | core.Member | core.Static)
    return holder.sort if isinstance(holder, Var) else holder.field.sort


def references(written: Written) -> Iterator[core.Static | core.Member]:
    """The fields among these places that hold references, as far as their holders are known."""
    field = written.slot.field
    if field and isinstance(field.sort, Reference) and written.slot.is_static:
        yield core.Static(field)
    elif field and isinstance(field.sort, Reference) and field.owner and field in field.owner.layout:
        yield from (core.Member(each, field, field.owner.layout.index(field)) for each in written.holders or ())


def _lacks_holder(place: Place) -> Expr:
    return FALSE if isinstance(place, core.Static) else core.Same(place.target, NOTHING)


def not_null(code: Builder, variables: Sequence[Var], written: Sequence[Written]) -> Iterator[Callable[[], Expr]]:
    """For each reference that changes, a function that emits the test that it is not null, which is JML's default."""
    values: list[Expr] = [each for each in variables if isinstance(each.sort, Reference)]
    for value in [*values, *(place for each in written for place in references(each))]:
        absent = _lacks_holder(value) if isinstance(value, core.Member) else FALSE
        yield partial(op, "or", absent, op("not", core.Same(value, NOTHING)))
    for array in (array for each in written if each.slot.element is NULL for array in each.holders or ()):
        yield partial(_has_no_null, code, array)


def _has_no_null(code: Builder, array: Expr) -> Expr:
    result = code.keep(TRUE, BOOLEAN)
    with (
        code.when(op("not", core.Same(array, NOTHING))),
        code.for_all_below(core.Length(array), Fold.FORALL, result) as at,
    ):
        is_set = op("not", core.Same(core.Cell(array, at, NULL), NOTHING))
        code.emit(core.Assign(result, op("and", result, is_set)))
    return result


def try_writes(code: Builder, effect: Effect, frames: Sequence[Frame]) -> None:
    """On paths that then end, write to an arbitrary place among those that a callee with these frames may write.

    So the caller's own frames are checked, and may then be relied on.
    """
    examples = {write.slot: each for write, each in effect.writes.items() if write.is_framed}
    for slot, holders in (each for each in effect.written() if each.slot in examples):
        example = examples[slot]
        is_tried, index, holder = code.variable(BOOLEAN), code.variable(INT), code.variable(_holder_sort(slot))
        code.emit(Havoc((is_tried, index) if slot.is_static else (is_tried, index, holder)))
        with code.when(is_tried):
            place = _place(slot, example, holder, index)
            code.emit(Assume(op("not", _lacks_holder(place))))
            if holders and not slot.is_static:
                code.emit(Assume(_any(core.Same(holder, each) for each in holders)))
            if isinstance(place, core.Cell):
                code.emit(Assume(op("and", op("le", ZERO, index), op("lt", index, core.Length(holder)))))
            for each in frames:
                code.emit(Assume(op("or", op("not", each.applies), _any(_covers(one, place) for one in each.regions))))
            code.emit(core.Store(place, place, example.site))
            code.emit(Assume(FALSE))
            code.close(None)


def _holder_sort(slot: Slot) -> Sort:
    """`NULL` is any class. The arrays of references share one slot, so one write says nothing of the others."""
    if slot.field:
        return slot.field.owner or NULL
    return slot.element.array if isinstance(slot.element, Scalar) else NULL


def _place(slot: Slot, example: core.Store | core.CopyCells, holder: Var, index: Var) -> Place:
    if isinstance(example, core.Store) and not isinstance(example.place, core.Cell):
        return example.place if isinstance(example.place, core.Static) else replace(example.place, target=holder)
    assert slot.element
    return core.Cell(holder, index, slot.element)


def _covers(region: Region, place: Place) -> Expr:
    """The condition under which the region holds the place. A set or a range of rows is taken to hold every place."""
    if region.is_set or region.rows:
        return TRUE
    if isinstance(place, core.Static):
        return TRUE if place.field in region.fields else FALSE
    if region.target is None or (isinstance(place, core.Member) and place.field not in region.fields):
        return FALSE
    is_holder = core.Same(place.target, region.target)
    if isinstance(place, core.Member):
        return is_holder
    return op("and", is_holder, op("and", op("le", region.low, place.index), op("le", place.index, region.high)))


def _any(conditions: Iterable[Expr]) -> Expr:
    result: Expr = FALSE
    for each in conditions:
        result = op("or", result, each)
    return result
