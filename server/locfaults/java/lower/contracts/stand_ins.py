"""A method without a body may do whatever its contract allows.

The search for inputs chooses what it does, and runs that break its contract are left out. The state behind an
interface is not known, so counters stand for it: a pure method gives equal results while they stay the same.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto

from locfaults.ir import core
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import FALSE, NOTHING, ONE, TRUE, Choice, ChoiceKind, Const, Expr, Static, Var, op
from locfaults.ir.graph import Block, Return, Throw
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BIGINT, BOOLEAN, INT, VOID, ClassSort, Field, Scalar, Sort
from locfaults.java.errors import unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import bodies, conversions, exceptions, numbers, operators, places, references
from locfaults.java.lower.context import Context, InputField, Value, can_be_relaxed, lowers
from locfaults.java.lower.contracts import cases, frames, invariants
from locfaults.java.lower.contracts.cases import Case, none_active
from locfaults.java.semantic import contracts, library, members, typed
from locfaults.java.semantic.members import once
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol

Key = tuple[Expr, ...]
"""All that a choice may depend on."""


class _Calls(Enum):
    """What a counter counts, unless it is the calls that may write one field."""

    ALL = auto()
    WRITING = auto()
    WITHOUT_FRAME = auto()


@lowers(routines.StandIn)
def _stand_in(cx: Context, routine: routines.StandIn) -> None:
    method, actual, code = routine.subject, routine.actual, cx.code
    cx.is_strict = True
    _refuse_what_cannot_be_chosen(method)
    bodies.enter(cx, method)
    fields = _own_numbers(cx, actual)
    key = (*code.parameters, *(_state_read(cx, method, fields) if _is_pure(method) else [_count(cx, _Calls.ALL)]))
    key = tuple(code.keep(each, _sort_of(each)) for each in key)
    result = _any_result(cx, method, key)
    restores = _return_if_reentered(cx, method, result)
    cases.remember_entry(cx)
    opened, _ = cases.open_cases(cx, method, is_assumed=False)
    cases.fix_entry_values(opened)
    if not _is_pure(method):
        _write(cx, method, opened, fields, key)
        if actual and cx.this and "helper" not in method.modifiers and invariants.has_invariants(actual):
            code.call(routines.AssumeInvariants(actual), cx.this)
    for thrown in _exceptions(cx, method, opened):
        with code.when(_throws(cx, method, opened, thrown, key)):
            exception = code.new(thrown)
            for case in opened:
                with code.when(case.active):
                    cases.enforce_signals(case, exception, is_assumed=True)
            code.block.instructions += restores
            code.close(Throw(exception))
    _assume_return(cx, method, opened, result)
    code.block.instructions += restores
    code.close(Return(result or NOTHING))


@lowers(routines.Proved)
def _proved(cx: Context, routine: routines.Proved) -> None:
    """Nothing is known of a call that breaks the precondition, so that run is cut."""
    method, code = routine.subject, cx.code
    cx.is_strict = True
    bodies.enter(cx, method)
    result = _any_result(cx, method, tuple(code.keep(each, each.sort) for each in code.parameters))
    cases.remember_entry(cx)
    opened, is_admitted = cases.open_cases(cx, method, is_assumed=False)
    cx.limit(is_admitted, code.span, Bound(BoundKind.NOT_ANALYZED, subject=_name(method)))
    cases.fix_entry_values(opened)
    _assume_return(cx, method, opened, result)
    code.close(Return(result or NOTHING))


def _name(method: MethodSymbol) -> str:
    return f"{method.owner.name}.{method.name}"


def _is_pure(method: MethodSymbol) -> bool:
    return members.is_pure(method) or "model" in method.modifiers


def _sort_of(expr: Expr) -> Sort:
    return expr.sort if isinstance(expr, Var) else expr.field.sort if isinstance(expr, core.Member) else BIGINT


def _contract(method: MethodSymbol) -> Iterator[typed.Node]:
    return typed.walk(*contracts.cases(method))


def _refuse_what_cannot_be_chosen(method: MethodSymbol) -> None:
    # It has one implementation, which we cannot see. To let that do anything would raise false alarms.
    if "native" in method.modifiers and not contracts.written_cases(method):
        raise unsupported(method.span, f"the native method `{_name(method)}`, which has no contract,")
    for node in _contract(method):
        if isinstance(node, typed.Definitions) and cases.is_universal(node):
            raise unsupported(method.span, f"a `forall` clause on `{_name(method)}`, which has no body,")
        if isinstance(node, typed.HasProperty) and node.property is typed.Property.FRESH:
            raise unsupported(method.span, f"`\\fresh` on `{_name(method)}`, which has no body,")


def _choose(cx: Context, kind: ChoiceKind, name: str, sort: Sort, key: Key, *, nullable: bool = False) -> Var:
    """A number, or a constant of an enum."""
    number = sort if isinstance(sort, Scalar) else INT
    bounds = (-nullable, len(sort.constants) - 1) if isinstance(sort, ClassSort) else number.bounds
    chosen = cx.code.variable(number)
    cx.assume(Const(bounds[0] <= bounds[1]), cx.code.span)
    cx.code.emit(core.Choose(chosen, Choice(kind, name, (min(bounds), max(bounds))), key))
    return cx.code.keep(places.enum_constant(cx, sort, chosen).expr, sort) if isinstance(sort, ClassSort) else chosen


# The state


def _counter(cx: Context, what: _Calls | Field) -> Static:
    return Static(cx.shared.static(("counter", what), "counter", INT))


def _count(cx: Context, what: _Calls | Field) -> Static:
    counter = _counter(cx, what)
    cx.code.emit(core.Store(counter, op("add", counter, ONE)))
    return counter


def _own_numbers(cx: Context, actual: ClassSymbol | None) -> list[core.Member]:
    if not (actual and cx.this):
        return []
    fields = [each for each in actual.layout if isinstance(each, FieldSymbol) and can_be_relaxed(each.sort)]
    return [places.member(cx, cx.this, actual, each) for each in fields if not each.is_final]


def _state_read(cx: Context, method: MethodSymbol, fields: list[core.Member]) -> list[Expr]:
    """What the result of a pure method rests on besides its arguments. A `reads` clause narrows that."""
    if not all(places.is_immutable(each.sort) for each in method.parameter_types):
        cx.leave_out(BoundKind.STAND_IN_READS, _name(method))
    for case in contracts.cases(method):
        for clause in case.reads:
            if (read := frames.own_fields(cx.inside(case.method.owner), clause)) is not None:
                counters = [_counter(cx, _Calls.WITHOUT_FRAME), *(_counter(cx, each) for each in read)] if read else []
                return [*counters, *(each for each in fields if each.field in read)]
    return [*fields] if "no_state" in method.modifiers else [_counter(cx, _Calls.WRITING), *fields]


def _write(cx: Context, method: MethodSymbol, opened: list[Case], fields: list[core.Member], key: Key) -> None:
    """Give each number of the object any value, unless the frame of an active case forbids that."""
    code, name = cx.code, _name(method)
    regions = [region for case in opened for frame in case.frames for region in frame]
    if regions or not (opened and all(case.frames for case in opened)):
        cx.leave_out(BoundKind.STAND_IN_WRITES, name)
    with code.when(none_active(case for case in opened if () in case.frames)):
        _count(cx, _Calls.WRITING)
    with code.when(none_active(case for case in opened if case.frames)):
        _count(cx, _Calls.WITHOUT_FRAME)
    for field in sorted({field for region in regions for field in region.fields}, key=lambda each: each.name):
        with code.when(_may_write(opened, field)):
            _count(cx, field)
    for place in fields:
        field = place.field
        with code.when(_may_write(opened, field)):
            nullable = isinstance(field, FieldSymbol) and field.nullable
            value = _choose(cx, ChoiceKind.WRITE, f"{name}:{field.name}", field.sort, key, nullable=nullable)
            code.emit(core.Store(place, value, Site(Reason.STAND_IN_WRITE, code.span, names=(field.name,))))


def _may_write(opened: list[Case], field: Field) -> Expr:
    def forbids(case: Case) -> bool:
        return not all(any(field in region.fields for region in frame) for frame in case.frames)

    return none_active(filter(forbids, opened))


# Exceptions


def _exceptions(cx: Context, method: MethodSymbol, opened: list[Case]) -> list[ClassSymbol]:
    """Only what the contract or the `throws` list names is thrown."""
    found: list[ClassSymbol] = []
    for clause in (each for case in opened for each in case.written.signals):
        types = clause.types if isinstance(clause, typed.SignalsOnly) else [clause.exception.type]
        found += exceptions.classes(cx, types, clause.span)
    found += exceptions.classes(cx, method.throws, method.span)
    if not found and any(case.written.behavior == "exceptional" for case in opened):
        found.append(library.lang("RuntimeException"))
    return list(dict.fromkeys(found))


def _throws(cx: Context, method: MethodSymbol, opened: list[Case], thrown: ClassSymbol, key: Key) -> Expr:
    """The simplest choice is to return, or to throw where that is demanded, so that quick tests meet the contract."""
    may_return = none_active(case for case in opened if case.written.behavior == "exceptional")
    may_throw = none_active(case for case in opened if case.written.behavior == "normal")
    chosen = _choose(cx, ChoiceKind.THROW, f"{_name(method)}:{thrown.name}", BOOLEAN, key)
    return op("and", may_throw, op("eq", chosen, may_return))


# The result


def _any_result(cx: Context, method: MethodSymbol, key: Key) -> Var | None:
    sort = method.result.sort
    if sort is VOID:
        return None
    if isinstance(sort, Scalar) or can_be_relaxed(sort):
        return _choose(cx, ChoiceKind.RESULT, _name(method), sort, key, nullable=method.returns_nullable)
    cx.leave_out(BoundKind.STAND_IN_RESULT, _name(method))
    return cx.code.keep(places.static(cx, _returned(method)), sort)


@once
def _returned(method: MethodSymbol) -> InputField:
    """A static field that nothing initializes is an input, and so may be any object, or the same as another input."""
    return InputField(f"{method.name}()", method.result, nullable=method.returns_nullable, owner=method.owner)


def _return_if_reentered(cx: Context, method: MethodSymbol, result: Var | None) -> list[core.Instruction]:
    """Contracts may describe pure methods by each other, as `size` and `isEmpty`, so a call that is under way is
    answered at once. Returns what must run when this one ends."""
    code = cx.code
    if not (result and _is_pure(method) and any(isinstance(each, typed.Call) for each in _contract(method))):
        return []
    values = [code.keep(TRUE, BOOLEAN), *code.parameters]
    slots = [Static(cx.shared.static((method, index), "argument", each.sort)) for index, each in enumerate(values)]
    is_new = Block()
    for slot, value in zip(slots, values, strict=True):
        code.require(op("eq", slot, value) if isinstance(value.sort, Scalar) else core.Same(slot, value), is_new)
    code.close(Return(result))
    code.start(is_new)
    restores: list[core.Instruction] = [core.Store(slot, code.keep(slot, slot.field.sort)) for slot in slots]
    code.block.instructions += map(core.Store, slots, values)
    return restores


def _assume_return(cx: Context, method: MethodSymbol, opened: list[Case], result: Var | None) -> None:
    code, value = cx.code, Value(result, result.sort) if result else None
    cx.assume(none_active(case for case in opened if case.written.behavior == "exceptional"), code.span)
    is_free = code.keep(TRUE, BOOLEAN)
    for case in opened:
        with code.when(case.active):
            for clause in case.written.ensures:
                _establish(case.cx.but(result=value).in_clause(clause.span), clause.root.value, is_free)
    if value and not method.returns_nullable:
        cx.assume(references.not_null(value), code.span)


def _establish(cx: Context, node: typed.Expr, is_free: Var) -> None:
    """Assume a postcondition. While nothing has looked at the result, an equation sets it, and no search must guess."""
    code = cx.code
    for part in typed.conjuncts(node):
        if isinstance(part, typed.Logical) and part.operator == "==>" and not _names_result(part.left):
            with code.when(cx.value(part.left).expr):
                _establish(cx, part.right, is_free)
            continue
        if cx.result and isinstance(part, typed.Binary) and (definition := _definition(part)):
            value = cx.hold(cx.value(definition))
            with code.when(is_free):
                _set_result(cx, cx.result, value, definition)
            cx.assume(operators.apply(cx, part, cx.result, value).expr, code.span)
        else:
            cx.assume(cx.value(part).expr, code.span)
        if _names_result(part):
            code.emit(core.Assign(is_free, FALSE))


def _names_result(node: typed.Expr) -> bool:
    return any(isinstance(each, typed.Result) for each in typed.walk(node))


def _definition(node: typed.Binary) -> typed.Expr | None:
    """The `e` of `\\result == e`."""
    if node.operator in ("==", "<==>") and not numbers.is_floating(node.left, node.right):
        for side, other in ((node.left, node.right), (node.right, node.left)):
            if isinstance(side, typed.Result) and not _names_result(other):
                return other
    return None


def _set_result(cx: Context, result: Value, value: Value, node: typed.Expr) -> None:
    assert isinstance(result.expr, Var)
    sort = result.sort
    if isinstance(sort, Scalar):
        if sort is not BIGINT:
            cx.assume(op("within", value.expr, *map(Const, sort.bounds)), cx.code.span)
        cx.code.emit(core.Assign(result.expr, value.expr))
    elif references.is_surely(node.type.sort, sort):
        cx.code.emit(core.Assign(result.expr, conversions.coerce(cx, value, sort, node.span).expr))
