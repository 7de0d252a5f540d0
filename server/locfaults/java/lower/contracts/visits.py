"""What is done to all the objects around a method: before it runs (`Prepare`), and after it (`Conclude`)."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.bounds import BoundKind
from locfaults.ir.core import NOTHING, ONE, Const, Expr, IsInstance, op
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BOOLEAN, ArraySort, Field
from locfaults.java.lower import library_inputs, routines
from locfaults.java.lower.code import places, startup
from locfaults.java.lower.context import Context, lowers
from locfaults.java.lower.contracts import invariants, location_sets
from locfaults.java.lower.routines import Phase, Visit, Visits
from locfaults.java.semantic import finality, library, names, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol


@lowers(routines.Prepare)
def _prepare(cx: Context, routine: routines.Prepare) -> None:
    method = routine.subject
    has_first = method.owner.outer_instance is not None if method.is_constructor else not method.is_static
    _take(cx, len(method.parameters) + has_first)
    startup.run(cx, routine.startup)
    _visit_roots(cx, routine.built)
    for owner in routine.classes:
        invariants.assume_static(cx, owner)
    _visit_roots(cx, routine.assumed)


@lowers(routines.Conclude)
def _conclude(cx: Context, routine: routines.Conclude) -> None:
    _take(cx, len(routine.subject.parameters) + (not routine.subject.is_static) + 1)
    for owner in routine.classes:
        invariants.check_static(cx, owner)
    _visit_roots(cx, routine.checked)


def _take(cx: Context, count: int) -> None:
    for _ in range(count):
        cx.code.parameter(library.lang("Object"))


def _visit_roots(cx: Context, roots: Visits) -> None:
    for root, visits in roots:
        _visit_each(cx, cx.code.parameters[root] if isinstance(root, int) else core.Static(root), visits)


def _visit_each(cx: Context, value: Expr, visits: tuple[Visit, ...]) -> None:
    for each in visits:
        with cx.code.when(IsInstance(value, each.sort, exactly=not isinstance(each.sort, ArraySort))):
            cx.code.call(each, value)


@lowers(Visit)
def _visit(cx: Context, visit: Visit) -> None:
    code, sort, owner = cx.code, visit.sort, visit.subject
    this = code.parameter(sort)
    if isinstance(sort, ArraySort):
        walk = code.counting if visit.phase is Phase.BUILD else code.for_all_below
        with walk(core.Length(this)) as index:
            _visit_each(cx, code.keep(core.Cell(this, index, sort.element), sort.element), visit.held[0][1])
        return
    if visit.phase is Phase.ASSUME:
        _assume_lengths(cx, this, owner, [field for field, _ in visit.held if field])
    if visit.phase is not Phase.BUILD and invariants.has_invariants(owner):
        code.call((routines.AssumeInvariants if visit.phase is Phase.ASSUME else routines.CheckInvariants)(owner), this)
    for field, visits in visit.held:
        assert field
        _visit_each(cx, places.member(cx, this, owner, field), visits)
    if visit.phase is Phase.BUILD:
        location_sets.derive(cx, owner, this)
    if visit.phase is Phase.BUILD and owner.is_built:
        _build(cx, this, owner, owner.is_built)
    if visit.phase is Phase.BUILD and (check := library_inputs.well_formedness(owner)):
        site = Site.assumption(check.span)
        cx.check(code.call(routines.Body(check), this, result=BOOLEAN, blame=site), site)


def fixed_length(field: Field) -> int | None:
    """The constant length of the array that a final field's initializer creates."""
    if not (isinstance(field, FieldSymbol) and isinstance(field.sort, ArraySort)):
        return None
    initializer = names.initializer(field) if finality.is_effectively_final(field) else None
    match initializer and initializer.value:
        case typed.ArrayLiteral(items=items):
            return len(items)
        case typed.NewArray(sizes=[size, *_]) | typed.Cast(operand=typed.NewArray(sizes=[size, *_])):
            length = finality.value_of(size)
            return length if isinstance(length, int) else None
    return None


def _assume_lengths(cx: Context, this: Expr, owner: ClassSymbol, fields: list[Field]) -> None:
    for field in fields:
        if isinstance(field, FieldSymbol) and (length := fixed_length(field)) is not None:
            array = places.member(cx, this, owner, field)
            cx.code.uses.sources[field] = None
            cx.assume(op("not", core.Same(array, NOTHING)), field.span)
            cx.assume(op("eq", core.Length(array), Const(length)), field.span)


def _build(cx: Context, this: Expr, record: ClassSymbol, is_built: Field) -> None:
    """An input holds the arguments of the canonical constructor, which runs in place and may rule them out."""
    code, constructor = cx.code, record.canonical_constructor
    assert constructor
    flag, site = core.Member(this, is_built, record.layout.index(is_built)), Site.assumption(constructor.span)
    written = (
        each.target for each in typed.walk(typer.body(constructor)) if isinstance(each, typed.Assign | typed.Update)
    )
    if not places.is_immutable(record) or any(
        isinstance(each, typed.FieldRef) and each.field.is_static for each in written
    ):
        cx.leave_out(BoundKind.AS_INITIALIZED, record.name)
    with code.when(op("eq", flag, Const(0))):
        code.emit(core.Store(flag, ONE))
        given = [code.keep(places.member(cx, this, record, each), each.sort) for each in record.components()]
        code.uses.sources[constructor] = None
        if invariants.has_precondition(cx, constructor):
            cx.check(code.call(routines.Precondition(constructor), this, *given, result=BOOLEAN, blame=site), site)
        code.call(routines.Body(constructor), this, *given, blame=site)
