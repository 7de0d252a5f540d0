"""Class invariants, which are assumed or checked, and what else a call must establish."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.core import FALSE, TRUE
from locfaults.ir.graph import Block, Return
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import BOOLEAN
from locfaults.java.lower import routines
from locfaults.java.lower.code import calls, references
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.contracts import clauses
from locfaults.java.semantic import contracts
from locfaults.java.semantic.contracts import ClassSpecification
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol


def specifications(owner: ClassSymbol) -> Iterator[tuple[ClassSymbol, ClassSpecification]]:
    """Those of a class and of its supertypes, the most general first."""
    return ((each, contracts.class_specification(each)) for each in reversed(owner.ancestors) if not each.is_library)


def has_invariants(owner: ClassSymbol) -> bool:
    """An enum's invariants are left to its own methods. A malformed clause counts, since it may be an invariant."""
    return not owner.is_enum and any(each.invariants or each.errors for _, each in specifications(owner))


def inside_each(cx: Context, owner: ClassSymbol) -> Iterator[tuple[Context, ClassSpecification]]:
    for written_in, specification in specifications(owner):
        if specification.errors:
            raise specification.errors[0]
        cx.code.uses.sources[written_in] = None
        yield cx.inside(written_in), specification


@lowers(routines.CheckInvariants, routines.AssumeInvariants)
def _invariants(cx: Context, routine: routines.OfClass) -> None:
    """A null reference meets all invariants."""
    cx.this = cx.code.parameter(routine.subject)
    with cx.code.when(references.not_null(Value(cx.this, routine.subject))):
        for inner, specification in inside_each(cx, routine.subject):
            for clause in specification.invariants:
                if isinstance(routine, routines.AssumeInvariants):
                    clauses.assume(inner, clause, is_defined=True)
                else:
                    clauses.demand(inner, clause, Reason.INVARIANT)


@lowers(routines.InvariantsHold)
def _invariants_hold(cx: Context, routine: routines.InvariantsHold) -> None:
    cx.this, cx.is_strict, broken = cx.code.parameter(routine.subject), True, Block()
    for inner, specification in inside_each(cx, routine.subject):
        for clause in specification.invariants:
            cx.code.require(clauses.holds(inner, clause), broken)
    cx.code.close(Return(TRUE))
    cx.code.start(broken)
    cx.code.close(Return(FALSE))


@lowers(routines.CheckStaticInvariants)
def _static_invariants(cx: Context, routine: routines.CheckStaticInvariants) -> None:
    check_static(cx, routine.subject)


def check_static(cx: Context, owner: ClassSymbol) -> None:
    for written_in, specification in specifications(owner):
        for clause in specification.static_invariants:
            clauses.demand(cx.inside(written_in), clause, Reason.INVARIANT)


def assume_static(cx: Context, owner: ClassSymbol) -> None:
    for written_in, specification in specifications(owner):
        for clause in (*specification.static_invariants, *specification.axioms):
            clauses.assume(cx.inside(written_in), clause, is_defined=True)


@lowers(calls.Obligations)
def _obligations(cx: Context, call: calls.Obligations) -> None:
    method = call.method
    # KeY's model methods define each other, and may be called before what guards them.
    is_definition = cx.owner.is_for_key and "model" in method.modifiers and method.has_body
    if has_precondition(cx, method) and not is_definition:
        site = cx.site(Reason.PRECONDITION, call.span, method.name)
        blame = cx.unless_silenced(site)
        cx.check(cx.code.call(routines.Precondition(method), *call.passed, result=BOOLEAN, blame=blame), site)
    if cx.is_checked and not cx.clause and "helper" not in method.modifiers:
        _establish(cx, call)


def has_precondition(cx: Context, method: MethodSymbol) -> bool:
    cases = [case for _, case in contracts.written_cases(method)]
    is_written = bool(cases) and all(any(each.keyword == "requires" for each in case.clauses) for case in cases)
    return is_written or (bool(cx.edits) and contracts.added_precondition(method) in cx.edits)


def _establish(cx: Context, call: calls.Obligations) -> None:
    """A call must find in place the invariants that the callee assumes: its class's, and those of its arguments."""
    method, passed, owner = call.method, call.passed, call.method.owner
    site = cx.unless_silenced(cx.site(Reason.INVARIANT_AT_CALL, call.span, method.name))
    # The arguments of a method without a contract are left alone: it was written with no thought of invariants.
    sorts = [each.sort for each in method.parameter_types] if contracts.written_cases(method) else []
    held = list(zip(sorts, passed[not method.is_static :], strict=False))
    if not (method.is_static or method.is_constructor):
        held.insert(0, (owner, passed[0]))
    for sort, value in held:
        if isinstance(sort, ClassSymbol) and has_invariants(sort):
            cx.code.call(routines.CheckInvariants(sort), value, blame=site)
    if any(each.static_invariants for _, each in specifications(owner)):
        cx.code.call(routines.CheckStaticInvariants(owner), blame=site)
