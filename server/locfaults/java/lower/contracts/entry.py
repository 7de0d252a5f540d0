"""The function that checks one method against its contract, and the inputs that it takes."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.inputs.schema import THIS
from locfaults.ir import core
from locfaults.ir.core import FALSE, NOTHING, TRUE, Expr, Var, op
from locfaults.ir.graph import Block, Return
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BOOLEAN, Field, Reference
from locfaults.java.errors import unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import bodies, calls, exceptions, places, references
from locfaults.java.lower.context import Context, InputField, Value, declared_in, lowers
from locfaults.java.lower.contracts import cases, clauses, invariants, location_sets
from locfaults.java.lower.contracts.cases import Case
from locfaults.java.semantic import contracts, library, members, typed
from locfaults.java.semantic.members import once
from locfaults.java.semantic.symbols import ClassSymbol, Implicit, MethodSymbol


@once
def parameters(method: MethodSymbol) -> list[InputField]:
    """What the entry function takes. A constructor makes its own `this`."""
    owner = method.owner
    takes = [InputField(each.name, each.type, nullable=each.nullable) for each in method.parameters]
    if not method.is_constructor:
        return takes if method.is_static else [InputField(THIS, owner.generic, nullable=False), *takes]
    around, link = owner.enclosing_class, owner.outer_instance
    return [*takes, InputField(link.name, around.generic, nullable=False)] if around and link else takes


@lowers(routines.Entry)
def _entry(cx: Context, routine: routines.Entry) -> None:
    code, method, owner = cx.code, routine.subject, routine.owner
    if errors := contracts.fatal_errors(method):
        raise errors[0]
    if owner.is_enum and method.is_constructor:
        raise unsupported(owner.at(method.declaration), "the contract of an enum's constructor")
    bodies.enter(cx, method, with_this=not method.is_constructor)
    passed = list(code.parameters)
    link = owner.outer_instance if method.is_constructor else None
    outer = Value(code.parameter(link.sort), link.sort) if link else None
    location_sets.derive(cx, method, *passed)
    code.call(routines.Setup(method), *code.parameters)
    mark = cases.remember_entry(cx)
    if method.is_constructor:
        cx.this = made = code.keep(calls.allocate(cx, owner, outer).expr, owner)
        passed.insert(0, made)
    exports: dict[str, Field] = {}
    cx.exports = exports
    opened = _admit(cx, method, passed)
    handler, result = Block(), code.variable(method.result.sort)
    code.handle_with(handler)
    code.emit(call := core.Call(result, routines.CheckedBody(method), tuple(passed)))
    code.handle_with(None)
    code.emit(core.Finish(result, result.sort, threw=False))
    check_frames(cx, method, opened, mark)
    check_return(cx, method, opened, Value(result, result.sort))
    _check_class_clauses(cx, method, [*passed, result if isinstance(result.sort, Reference) else NOTHING])
    code.close(Return(result))
    code.start(handler)
    exception = code.keep(code.caught, library.lang("Throwable"))
    code.emit(core.Finish(exception, exception.sort, threw=True))
    _check_exception(cx, opened, exception)
    check_frames(cx, method, opened, mark)
    if not method.is_constructor:
        _check_class_clauses(cx, method, [*passed, NOTHING])
    code.close(Return(exception))
    # Only now is it known which locals of the body the postconditions name.
    call.callee = routines.CheckedBody(method, tuple(exports.items()))


def _admit(cx: Context, method: MethodSymbol, passed: Sequence[Expr]) -> list[Case]:
    written = contracts.cases(method)
    admitted: Expr
    # A precondition that leaves nothing behind is a function of its own, which runs that know it holds can skip.
    if len(written) == 1 and len(written[0].requires) == len(written[0].entry):
        admitted = cx.code.call(routines.OwnPrecondition(method), *passed, result=BOOLEAN)
        opened = [Case(cases.inside(cx, method, written[0]), written[0], TRUE, [])]
    else:
        opened, admitted = cases.open_cases(cx, method, is_assumed=True)
    cx.assume(admitted, method.span)
    cx.code.emit(core.Admit())
    cases.fix_entry_values(opened)
    defined = declared_in(*(each for case in written for each in case.entry if isinstance(each, typed.Definitions)))
    if not method.is_constructor and any(isinstance(each.type.sort, Reference) for each in defined):
        cases.remember_entry(cx)  # What an `old` clause has built must be there inside `\\old` too.
    unchecked = [span for case in written for span in case.unchecked]
    unchecked += [span for _, each in invariants.specifications(method.owner) for span in each.unchecked]
    cx.code.uses.unchecked.update(dict.fromkeys(unchecked))
    return opened


def check_frames(cx: Context, method: MethodSymbol, opened: list[Case], mark: Var) -> None:
    by_value = method.owner.is_for_key
    if members.is_pure(method):
        cx.code.emit(core.CheckFrame(mark, (), by_value=by_value))
        return
    for case in opened:
        for regions in case.frames:
            with cx.code.when(case.active):
                cx.code.emit(core.CheckFrame(mark, regions, by_value=by_value, applies=case.active))


def check_return(cx: Context, method: MethodSymbol, opened: list[Case], result: Value) -> None:
    if method.is_constructor and method.implicit is not Implicit.CONSTRUCTOR:
        _check_fields_are_set(cx, method.owner)
    for case in opened:
        with cx.code.when(case.active):
            if case.written.behavior == "exceptional":
                cx.check(FALSE, Site(Reason.MUST_THROW, case.written.span))
            for clause in case.written.ensures:
                clauses.demand(case.cx.but(result=result), clause, Reason.POSTCONDITION)


def _check_fields_are_set(cx: Context, owner: ClassSymbol) -> None:
    assert cx.this
    for each in owner.fields.values():
        is_analyzed = isinstance(each.sort, Reference) and not (
            isinstance(each.sort, ClassSymbol) and each.sort.is_opaque
        )
        if is_analyzed and not (each.nullable or each.is_static or each.is_for_jml):
            value = Value(places.member(cx, cx.this, owner, each), each.sort)
            with cx.code.when(references.is_null(value)):
                # A run that has gone on after storing this null has been told of it already.
                went_on = cx.code.variable(BOOLEAN)
                cx.code.emit(core.Choose(went_on, core.GO_ON, ()))
                cx.assume(op("not", went_on), each.span)
            cx.check(references.not_null(value), Site(Reason.FIELD_LEFT_NULL, each.span, names=(each.name,)))


def _check_class_clauses(cx: Context, method: MethodSymbol, values: list[Expr]) -> None:
    cx.code.call(routines.Teardown(method), *values)
    check_history(cx, method)


def check_history(cx: Context, method: MethodSymbol) -> None:
    """The `initially` and `constraint` clauses."""
    for owner, specification in () if "helper" in method.modifiers else invariants.specifications(method.owner):
        for clause in specification.initially if method.is_constructor and owner is method.owner else ():
            clauses.demand(cx.inside(owner), clause, Reason.INITIALLY)
        for constraint in specification.constraints:
            if constraint.applies_to(method):
                clauses.demand(cx.inside(owner), constraint.predicate, Reason.CONSTRAINT)


def _check_exception(cx: Context, opened: list[Case], exception: Var) -> None:
    """An exception from a check of the JVM's is a failure there, unless a `signals_only` lists it."""
    code = cx.code
    listed: Expr = FALSE
    for case in opened:
        for clause in (each for each in case.written.signals if isinstance(each, typed.SignalsOnly)):
            allowed = exceptions.classes(cx, clause.types, clause.span)
            code.uses.caught.update(dict.fromkeys(allowed))
            listed = code.keep(op("or", listed, op("and", case.active, exceptions.is_any(exception, allowed))), BOOLEAN)
    with code.when(op("not", listed)):
        code.emit(core.Escape(exception))
    for case in opened:
        with code.when(case.active):
            cases.enforce_signals(case, exception, is_assumed=False)
