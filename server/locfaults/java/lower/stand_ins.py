"""A method without a body may do whatever its contract allows: `stand_in`.

The search for inputs chooses what it does, and runs that break its contract are left out. The state behind an
interface is not known, so counters stand for it: a pure method gives equal results while they stay the same.
"""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.ir import core
from locfaults.ir.core import FALSE, NOTHING, ONE, TRUE, Const, Expr, Site, Static, Var, op
from locfaults.ir.graph import Block, Return, Throw
from locfaults.ir.types import BIGINT, BOOLEAN, INT, VOID, Field, OpaqueType, Type
from locfaults.java import tree
from locfaults.java.lower import (
    bodies,
    contracts,
    conversions,
    frames,
    invariants,
    names,
    operators,
    patterns,
    specifications,
    statements,
)
from locfaults.java.lower.context import Context, Value
from locfaults.java.lower.contracts import Case
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.walk import bare, conjuncts, names_in, walk

Key = tuple[Expr, ...]
"""All that a choice may depend on."""
_CALLS, _ANYTHING, _EVERYTHING = "calls", "anything", "everything"
"""Count the calls, those that may write something, and those that have no frame."""


def stand_in(cx: Context, method: MethodSymbol, actual: ClassSymbol | None) -> None:
    _refuse_what_cannot_be_chosen(cx, method)
    bodies.enter(cx, method)
    code, fields = cx.code, _own_numbers(cx, actual)
    key = (*code.parameters, *(_state_read(cx, method, fields) if _is_pure(method) else [_count(cx, _CALLS)]))
    key = tuple(code.keep(each, each.type if isinstance(each, Var) else BIGINT) for each in key)
    result = _any_result(cx, method, key)
    restores = _end_if_asked_again(cx, method, result)
    contracts.remember_entry(cx)
    cases, _ = contracts.open_cases(cx, method, "fail")
    contracts.fix_entry_values(cases)
    if not _is_pure(method):
        _write(cx, method, cases, fields, key)
        if actual and cx.this and "helper" not in method.modifiers:
            invariants.apply(cx, cx.this, actual, "exclude", 0)
    for type in _exceptions(cx, method, cases):
        with code.when(_throws(cx, method, cases, type, key)):
            exception = code.variable(type)
            code.emit(core.New(exception, type))
            for case in cases:
                with code.when(case.active):
                    contracts.enforce_signals(case, exception, "exclude")
            code.block.instructions += restores
            code.close(Throw(exception))
    _assume_return(cx, method, cases, result)
    code.block.instructions += restores
    code.close(Return(result or NOTHING))


def _name(method: MethodSymbol) -> str:
    return f"{method.owner.name}.{method.name}"


def _is_pure(method: MethodSymbol) -> bool:
    return method.is_pure or "model" in method.modifiers


def _refuse_what_cannot_be_chosen(cx: Context, method: MethodSymbol) -> None:
    where = method.name_node
    if isinstance(method.result, OpaqueType):
        raise cx.unsupported(where, f"the type `{method.result.name}`")
    for clause in _clauses(method):
        if clause.keyword == "forall":
            raise cx.unsupported(where, f"a `forall` clause on `{_name(method)}`, which has no body,")
        if any(isinstance(each, tree.Call) and each.name == "\\fresh" for each in walk(clause)):
            raise cx.unsupported(where, f"`\\fresh` on `{_name(method)}`, which has no body,")


def _clauses(method: MethodSymbol) -> list[tree.Clause]:
    return [clause for _, case in method.cases for clause in case.clauses]


def _assume(cx: Context, condition: Expr) -> None:
    cx.check(condition, Site("assumption", cx.code.span, action="exclude"))


def _choose(cx: Context, name: str, type: Type, key: Key) -> Var:
    chosen = cx.code.variable(type)
    cx.code.emit(core.Choose(chosen, name, key))
    return chosen


# The state


def _counter(cx: Context, what: str | Field) -> Static:
    return Static(cx.shared.slot(("counter", what), "counter", INT))


def _count(cx: Context, what: str | Field) -> Static:
    counter = _counter(cx, what)
    cx.code.emit(core.Store(counter, op("add", counter, ONE)))
    return counter


def _own_numbers(cx: Context, actual: ClassSymbol | None) -> list[core.Member]:
    if not (actual and cx.this):
        return []
    fields = [each for each in actual.layout if isinstance(each, FieldSymbol) and each.type.bounds]
    return [names.member(cx, cx.this, actual, each) for each in fields if "final" not in each.declaration.modifiers]


def _state_read(cx: Context, method: MethodSymbol, fields: list[core.Member]) -> list[Expr]:
    """What the result of a pure method rests on besides its arguments. A `reads` clause narrows that."""
    if any(type.bounds is None and not conversions.is_string(type) for type in method.parameter_types):
        cx.code.uses.limits[f"`{_name(method)}` not noticing writes to its arguments"] = None
    for written_on, case in method.cases:
        for clause in (each for each in case.clauses if each.keyword == "accessible"):
            if (read := frames.own_fields(cx.inside(written_on.owner), clause)) is not None:
                counters = [_counter(cx, _EVERYTHING), *(_counter(cx, each) for each in read)] if read else []
                return [*counters, *(each for each in fields if each.field in read)]
    return [*fields] if "no_state" in method.modifiers else [_counter(cx, _ANYTHING), *fields]


def _write(cx: Context, method: MethodSymbol, cases: list[Case], fields: list[core.Member], key: Key) -> None:
    """Give each number of the object any value, unless the frame of an active case forbids that."""
    code, name = cx.code, _name(method)
    regions = [region for case in cases for frame in case.frames for region in frame]
    if regions or not (cases and all(case.frames for case in cases)):
        code.uses.limits[f"`{name}` changing only numbers in its own object"] = None
    with code.when(_none_active(case for case in cases if () in case.frames)):
        _count(cx, _ANYTHING)
    with code.when(_none_active(case for case in cases if case.frames)):
        _count(cx, _EVERYTHING)
    for field in sorted({field for region in regions for field in region.fields}, key=lambda each: each.name):
        with code.when(_may_write(cases, field)):
            _count(cx, field)
    for place in fields:
        with code.when(_may_write(cases, place.field)):
            value = _choose(cx, f"{name}:{place.field.name}", place.field.type, key)
            if not place.field.nullable:
                _assume(cx, conversions.not_null(Value(value, value.type)))
            template = "`{code}` may write `{name}`, which the contract does not allow"
            code.emit(core.Store(place, value, Site("frame", code.span, template, name=place.field.name)))


def _may_write(cases: list[Case], field: Field) -> Expr:
    def forbids(case: Case) -> bool:
        return not all(any(field in region.fields for region in frame) for frame in case.frames)

    return _none_active(filter(forbids, cases))


def _none_active(cases: Iterable[Case]) -> Expr:
    result: Expr = TRUE
    for case in cases:
        result = op("and", result, op("not", case.active))
    return result


# Exceptions


def _exceptions(cx: Context, method: MethodSymbol, cases: list[Case]) -> list[ClassSymbol]:
    """Only what the contract or the `throws` list names is thrown."""
    found: list[ClassSymbol] = []
    for case in cases:
        listed = [each for clause in case.clauses("signals_only") for each in clause.types]
        listed += [each.type for clause in case.clauses("signals") for each in clause.variables]
        found += statements.exception_types(case.cx, listed)
    found += statements.exception_types(cx, method.declaration.throws)
    if not found and any(case.written.behavior == "exceptional" for case in cases):
        found.append(cx.library("RuntimeException"))
    return list(dict.fromkeys(found))


def _throws(cx: Context, method: MethodSymbol, cases: list[Case], type: ClassSymbol, key: Key) -> Expr:
    """The simplest choice is to return, or to throw where that is demanded, so that quick tests meet the contract."""
    may_return = _none_active(case for case in cases if case.written.behavior == "exceptional")
    may_throw = _none_active(case for case in cases if case.written.behavior == "normal")
    return op("and", may_throw, op("eq", _choose(cx, f"{_name(method)}@{type.name}", BOOLEAN, key), may_return))


# The result


def _any_result(cx: Context, method: MethodSymbol, key: Key) -> Var | None:
    if method.result is VOID:
        return None
    if method.result.bounds:
        return _choose(cx, _name(method), method.result, key)
    # A static field that nothing initializes is an input, and so may be any object, or the same as another input.
    assert method.declaration.result
    nullable = method.is_nullable(method.modifiers, method.declaration.result)
    field = cx.shared.hidden.setdefault(
        ("result", method), Field(f"{method.name}()", method.result, nullable, method.owner)
    )
    cx.code.uses.limits[f"`{_name(method)}` returning one object unless its contract names another"] = None
    return cx.code.keep(names.static(cx, field), method.result)


def _end_if_asked_again(cx: Context, method: MethodSymbol, result: Var | None) -> list[core.Instruction]:
    """Contracts may describe pure methods by each other, as `size` and `isEmpty`, so a call that is under way is
    answered at once. Returns what must run when this one ends."""
    code = cx.code
    if not (result and _is_pure(method)):
        return []
    if not any(isinstance(each, tree.Call) for clause in _clauses(method) for each in walk(clause)):
        return []
    values = [code.keep(TRUE, BOOLEAN), *code.parameters]
    slots = [Static(cx.shared.slot((method, index), "argument", each.type)) for index, each in enumerate(values)]
    is_new = Block()
    for slot, value in zip(slots, values, strict=True):
        code.require(op("eq", slot, value) if value.type.bounds else core.Same(slot, value), is_new)
    code.close(Return(result))
    code.start(is_new)
    restores: list[core.Instruction] = [core.Store(slot, code.keep(slot, slot.field.type)) for slot in slots]
    code.block.instructions += map(core.Store, slots, values)
    return restores


def _assume_return(cx: Context, method: MethodSymbol, cases: list[Case], result: Var | None) -> None:
    code, value = cx.code, result and Value(result, method.result)
    _assume(cx, _none_active(case for case in cases if case.written.behavior == "exceptional"))
    is_free = code.keep(TRUE, BOOLEAN)
    for case in cases:
        with code.when(case.active):
            for clause in case.clauses("ensures"):
                _establish(specifications.in_clause(case.cx.but(result=value), clause), clause.expressions[0], is_free)
    written = method.declaration.result
    if value and written and not method.is_nullable(method.modifiers, written):
        _assume(cx, conversions.not_null(value))


def _establish(cx: Context, node: tree.Expr, is_free: Var) -> None:
    """Assume a postcondition. While nothing has looked at the result, an equation sets it, and no search must guess."""
    code = cx.code
    for part in conjuncts(node):
        if isinstance(part, tree.Binary) and part.operator == "==>" and not _names_result(part.left):
            with code.when(conversions.truth(cx, part.left).expr):
                _establish(patterns.bind(cx, part.left, True), part.right, is_free)
            continue
        if cx.result and (definition := _definition(part)):
            value = cx.hold(cx.value(definition))
            with code.when(is_free):
                _set_result(cx, cx.result, value, definition)
            _assume(cx, operators.apply(cx, "==", cx.result, value, part).expr)
        else:
            _assume(cx, conversions.truth(cx, part).expr)
        if _names_result(part):
            code.emit(core.Assign(is_free, FALSE))
        cx = patterns.bind(cx, part, True)


def _names_result(node: tree.Expr) -> bool:
    return "\\result" in names_in(node)


def _definition(node: tree.Expr) -> tree.Expr | None:
    """The `e` of `\\result == e`."""
    if isinstance(node, tree.Binary) and node.operator in ("==", "<==>"):
        for side, other in ((bare(node.left), node.right), (bare(node.right), node.left)):
            if isinstance(side, tree.Name) and _names_result(side) and not _names_result(other):
                return other
    return None


def _set_result(cx: Context, result: Value, value: Value, node: tree.Expr) -> None:
    assert isinstance(result.expr, Var)
    type = result.type
    if conversions.is_number(value.type) and conversions.is_number(type):
        if type.bounds and type is not BIGINT:
            _assume(cx, op("within", value.expr, *map(Const, type.bounds)))
        cx.code.emit(core.Assign(result.expr, value.expr))
    elif conversions.widens(value.type, type):
        cx.code.emit(core.Assign(result.expr, conversions.convert(cx, value, type, node).expr))
