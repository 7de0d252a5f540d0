"""KeY's sets of locations as values, which the model `JmlLocations` works on, and the sets that an input is given."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import NOTHING, ONE, TRUE, ZERO, Assign, Const, Expr, op
from locfaults.ir.graph import Block
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BIGINT, BOOLEAN, INT, ArraySort
from locfaults.java.errors import unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import arrays, bodies, conversions, places, references
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.contracts import clauses, expressions
from locfaults.java.semantic import contracts, jml_nodes, jml_values, library, locations, set_definitions, typed
from locfaults.java.semantic.set_definitions import Definition
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.typed import AllFields, FieldRef, Index, Slice
from locfaults.records import record

_LAST = Const(INT.bounds[1])


@lowers(jml_nodes.LocationSet)
def _location_set(cx: Context, node: jml_nodes.LocationSet) -> Value:
    listed = [each for each in node.locations if not locations.is_set(each)]
    ranges = [made for each in listed for made in _ranges(cx.but(is_observed=False), each)]
    result = arrays.filled(cx, _array_sort(), len(ranges), ranges).expr if ranges else NOTHING
    for each in filter(locations.is_set, node.locations):
        members = cx.hold(cx.value(each)).expr
        result = members if result is NOTHING else union(cx, result, members)
    return Value(result, _array_sort())


def union(cx: Context, first: Expr, second: Expr) -> Expr:
    return _call(cx, jml_values.model("concat"), first, second)


def _ranges(cx: Context, node: typed.Expr) -> list[Value]:
    match node:
        case typed.Invalid():
            raise conversions.refusal_of(node)
        case FieldRef(target=target, field=field):
            of = holder(cx, target).expr if target and not field.is_static else NOTHING
            return [_range(cx, of, Const(field.number), Const(field.number))]
        case AllFields(target=None):
            numbers = [Const(each.number) for each in node.owner.fields.values() if each.is_static]
            return [_range(cx, NOTHING, each, each) for each in numbers]
        case AllFields(target=typed.Expr() as target):
            return [_range(cx, holder(cx, target).expr, ZERO, _LAST)]
        case Index() | Slice():
            return [_range(cx, cx.hold(holder(cx, node.array)).expr, *limits(cx, node))]
    raise unsupported(node.span, f"the local `{node.span.quote}` in a set of locations")


def holder(cx: Context, node: typed.Expr) -> Value:
    """The object before the last part of a location."""
    if any(isinstance(each, Slice | AllFields) for each in typed.walk(node)):
        raise unsupported(node.span, "a frame with a range before its last two parts")
    return conversions.value_as(cx, node, node.type.sort)


def limits(cx: Context, node: Slice | Index) -> tuple[Expr, Expr]:
    if isinstance(node, Index):
        return (index := cx.hold(cx.value(node.index)).expr), index
    low = cx.hold(cx.value(node.low)).expr if node.low else ZERO
    return low, cx.hold(cx.value(node.high)).expr if node.high else _LAST


def _range(cx: Context, *values: Expr) -> Value:
    sort = _range_sort()
    made = cx.code.new(sort)
    for field, value in zip(sort.layout, values, strict=True):
        cx.code.emit(core.Store(places.member(cx, made, sort, field), value))
    return Value(made, sort)


def _range_sort() -> ClassSymbol:
    return jml_values.of_sets("covers").owner


def _array_sort() -> ArraySort:
    return library.lang("Object").array


def _call(cx: Context, method: MethodSymbol, *arguments: Expr) -> Expr:
    return cx.code.call(routines.Body(method), *arguments, result=method.result.sort, blame=cx.clause)


@lowers(jml_nodes.HeldBy)
def _held_by(cx: Context, node: jml_nodes.HeldBy) -> Value:
    code, sort = cx.code, _range_sort()
    members = cx.hold(cx.value(node.locations))
    exempt = cx.hold(cx.but(is_observed=False).value(node.exempt)).expr if node.exempt else NOTHING
    result = code.keep(TRUE, BOOLEAN)
    with code.when(references.not_null(members)), code.counting(core.Length(members.expr)) as index:
        each = code.keep(core.Cell(members.expr, index, library.lang("Object")), sort)
        of = places.member(cx, each, sort, sort.layout[0])
        fits = (
            core.IsInstance(of, node.holders.sort)
            if node.holders
            else core.IsFresh(of, expressions.mark_of(cx, cx.pasts[None]))
        )
        with code.when(op("and", result, op("not", fits))):
            code.emit(Assign(result, _call(cx, jml_values.of_sets("covers"), exempt, each)))
    return Value(result, BOOLEAN)


@lowers(jml_nodes.Reachable)
def _reachable(cx: Context, node: jml_nodes.Reachable) -> Value:
    code, owner, header, end = cx.code, node.field.owner, Block(is_quantifier=True), Block()
    current = Value(code.keep(conversions.value_as(cx, node.start, owner).expr, owner), owner)
    left = code.keep(cx.value(node.steps).expr, BIGINT) if node.steps else None
    found = code.keep(NOTHING, _array_sort())

    def add() -> None:
        code.emit(Assign(found, _call(cx, jml_values.model("append"), found, current.expr)))

    code.start(header)
    code.require(references.not_null(current), end)
    if left:
        code.require(op("lt", ZERO, left), end)
        code.emit(Assign(left, op("sub", left, ONE)))
    else:
        code.require(op("not", _call(cx, jml_values.model("contains"), found, current.expr)), end)
        add()
    assert isinstance(current.expr, core.Var)
    code.emit(Assign(current.expr, places.member(cx, current.expr, owner, node.field)))
    code.goto(header)
    code.start(end)
    if left:
        with code.when(op("and", references.not_null(current), op("eq", left, ZERO))):
            add()
    return Value(found, _array_sort())


# Inputs


@record(frozen=True, repr=False)
class DeriveSets(routines.Named):
    """Gives the ghost sets of an input the values that a class's invariants or a method's precondition demand."""

    subject: ClassSymbol | MethodSymbol


def derive(cx: Context, subject: ClassSymbol | MethodSymbol, *arguments: Expr) -> None:
    if _definitions(subject):
        cx.code.call(DeriveSets(subject), *arguments, blame=Site.assumption(subject.span))


def _definitions(subject: ClassSymbol | MethodSymbol) -> list[Definition]:
    return (
        set_definitions.in_precondition(subject)
        if isinstance(subject, MethodSymbol)
        else set_definitions.in_invariants(subject)
    )


@lowers(DeriveSets)
def _derive_sets(cx: Context, routine: DeriveSets) -> None:
    """The clauses are assumed afterwards like any other, so a set that does not meet them only loses its input."""
    subject = routine.subject
    if isinstance(subject, MethodSymbol):
        bodies.enter(cx, subject, with_this=not subject.is_constructor)
        cx.variables = dict(
            zip(contracts.cases(subject)[0].method.parameters, cx.code.parameters[cx.this is not None :], strict=True)
        )
    else:
        cx.this = cx.code.parameter(subject)
    for each in _definitions(subject):
        clause, around = each.clause, each.clause.root.around
        cx.code.uses.sources[around.method or around.owner] = None
        with clauses.watching(cx, clause):
            if not any(clauses.has_gap(cx, clause, part) for part in (*each.guards, each.target, each.value)):
                _derive(cx.inside(around.owner, around.method).in_clause(clause.span, is_assumed=True), each)


def _derive(cx: Context, definition: Definition) -> None:
    code, end, target = cx.code, Block(), definition.target
    for guard in definition.guards:
        code.require(cx.value(guard).expr, end)
    place, value = places.locate(cx, target), cx.hold(cx.value(definition.value))
    places.guard(cx, place)
    if place.holder and isinstance(target.target, typed.This) and target.field.owner.is_interface:
        address = places.member(cx, place.holder.expr, cx.checked_class, target.field)
        code.emit(core.Store(address, union(cx, address, value.expr) if definition.is_partial else value.expr))
    else:
        value = value.at(union(cx, places.load(cx, place).expr, value.expr)) if definition.is_partial else value
        places.store(cx, place, value, definition.value)
    code.start(end)
