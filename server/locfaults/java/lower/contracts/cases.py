"""Specification cases: which of them are active for a call, and what they say of an exception."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from locfaults.ir import core
from locfaults.ir.core import FALSE, TRUE, Assign, Expr, Region, Var, op
from locfaults.ir.graph import Block, Return
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BOOLEAN, Scalar
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import bodies, exceptions
from locfaults.java.lower.context import Context, Past, lowers
from locfaults.java.lower.contracts import clauses, frames
from locfaults.java.semantic import contracts, library, members, typed
from locfaults.java.semantic.symbols import ClassSymbol, Local, MethodSymbol
from locfaults.java.semantic.typed import Definitions, Predicate


@dataclass
class Case:
    """A specification case while its method runs."""

    cx: Context
    written: typed.Case
    active: Expr
    rest: list[Predicate | Definitions]
    """The `old` and `forall` clauses after its last `requires`."""
    frames: list[tuple[Region, ...]] = field(default_factory=list)


@lowers(routines.Precondition, routines.OwnPrecondition)
def _precondition(cx: Context, routine: routines.OfMethod) -> None:
    bodies.enter(cx, routine.subject)
    cx.code.close(Return(open_cases(cx, routine.subject, is_assumed=routine.only_assumes)[1]))


def open_cases(cx: Context, method: MethodSymbol, *, is_assumed: bool) -> tuple[list[Case], Expr]:
    """Evaluate the preconditions. The method's own is that some case is active."""
    for each in members.overridden(method):
        if note := each.declaration.contract_error:
            raise Refusal(each.owner.at(note), note.code, note.message)
    cases = [_open(cx, method, each, is_assumed=is_assumed) for each in contracts.cases(method)]
    admitted = cx.code.keep(op("not", none_active(cases)) if cases else TRUE, BOOLEAN)
    added = contracts.added_precondition(method)
    if added in cx.edits:
        with cx.code.when(admitted):
            cx.code.emit(Assign(admitted, clauses.holds(cx, Predicate(added.span, added), is_assumed=is_assumed)))
    return [each for each in cases if len(cases) == 1 or not _has_unknown_precondition(each)], admitted


def _has_unknown_precondition(case: Case) -> bool:
    """Where it is not known which of several cases applies, nothing can be demanded of this one."""
    written = case.written
    is_unknown = any(clauses.has_gap(case.cx, each) for each in written.requires)
    if is_unknown:
        promises = (*written.ensures, *written.signals, *written.frames)
        case.cx.code.uses.unchecked.update(dict.fromkeys(each.span for each in promises))
    return is_unknown


def inside(cx: Context, method: MethodSymbol, case: typed.Case) -> Context:
    """For the clauses of a case, which may be written on an overridden method with other names for the parameters."""
    given = (cx.variables[each] for each in method.parameters)
    return cx.inside(case.method.owner, case.method).but(
        variables=dict(zip(case.method.parameters, given, strict=True))
    )


def _open(outer: Context, method: MethodSymbol, written: typed.Case, *, is_assumed: bool) -> Case:
    cx, code = inside(outer, method, written), outer.code
    count = max((index + 1 for index, each in enumerate(written.entry) if isinstance(each, Predicate)), default=0)
    active, end = code.keep(FALSE, BOOLEAN), Block()
    skipped = [] if is_assumed else _universal_clauses(written)
    for clause in written.entry[:count]:
        if clause in skipped:
            code.uses.unchecked[clause.span] = None
        elif isinstance(clause, Predicate):
            code.require(clauses.holds(cx, clause, is_assumed=is_assumed), end)
        else:
            _define(cx, clause, is_assumed=is_assumed)
    code.emit(Assign(active, TRUE))
    code.start(end)
    return Case(cx, written, active, written.entry[count:])


def _universal_clauses(case: typed.Case) -> list[Predicate | Definitions]:
    """The clauses that rest on a `forall` variable. A caller need meet them for one value only, which is not sought."""
    found: list[Predicate | Definitions] = []
    unknown: set[Local] = set()
    for clause in case.entry:
        if is_universal(clause) or not unknown.isdisjoint(typed.locals_in(clause)):
            found.append(clause)
            unknown.update(each.local for each in typed.walk(clause) if isinstance(each, typed.Declare))
    return found


def is_universal(clause: Predicate | Definitions) -> bool:
    return isinstance(clause, Definitions) and any(each.init is None for each in clause.declarations)


def _define(cx: Context, clause: Definitions, *, is_assumed: bool) -> None:
    with clauses.watching(cx, clause):
        for each in () if clauses.is_passed_over(cx, clause) else clause.declarations:
            sort = each.local.type.sort
            if each.init:
                cx.in_clause(clause.span, is_assumed=is_assumed).lower(each)
            elif isinstance(sort, Scalar):
                cx.variables[each.local] = clauses.witness(cx, each.local, sort, sort.bounds)
            else:
                raise unsupported(each.span, f"a `forall` clause over `{sort.name}`")


def remember_entry(cx: Context) -> Var:
    """Mark the state that `\\old` names. The parameters need no copy: the body, which may assign them, is not here."""
    mark = cx.code.mark()
    cx.pasts[None] = Past(cx.code.prepend, 0, mark)
    return mark


def fix_entry_values(cases: list[Case]) -> None:
    """The remaining `old` clauses and the frames, of the cases that are active."""
    for case in cases:
        with case.cx.code.when(case.active):
            for clause in case.rest:
                assert isinstance(clause, Definitions)
                _define(case.cx, clause, is_assumed=False)
            allowed = [regions(case.cx, each) for each in case.written.frames]
            case.frames = [each for each in allowed if each is not None]


def regions(cx: Context, frame: typed.Frame) -> tuple[Region, ...] | None:
    """`None` if it allows all, or is not understood."""
    with clauses.watching(cx, frame):
        if clauses.is_passed_over(cx, frame):
            return None
        for each in frame.locations or ():
            if isinstance(each, typed.FieldRef) and _has_unknown_group(each, cx.checked_class):
                raise unsupported(
                    each.span, f"a frame with the model field `{each.field.name}` that nothing represents"
                )
        return frames.regions(cx, frame)


def _has_unknown_group(node: typed.FieldRef, actual: ClassSymbol) -> bool:
    """Without `represents` or `in`, a class does not say which of its fields stand behind an inherited model field."""
    field = node.field
    if not (field.is_model and isinstance(node.target, typed.This)) or actual.is_abstract or field.owner is actual:
        return False
    specifications = [contracts.class_specification(each) for each in actual.ancestors if not each.is_library]
    is_represented = any(clause.field is field for each in specifications for clause in each.represents)
    return not (is_represented or any(field in groups for each in specifications for groups in each.groups.values()))


def none_active(cases: Iterable[Case]) -> Expr:
    result: Expr = TRUE
    for case in cases:
        result = op("and", result, op("not", case.active))
    return result


def enforce_signals(case: Case, exception: Var, *, is_assumed: bool) -> None:
    """Check or assume what a case says of an exception."""
    cx, written = case.cx, case.written
    if written.behavior == "normal":
        cx.check(FALSE, Site(Reason.MUST_RETURN, written.span, is_assumed), exception)
    for clause in (each for each in written.signals if isinstance(each, typed.SignalsOnly)):
        # JML's clauses speak of exceptions, and say nothing of an `Error`.
        allowed = exceptions.is_any(
            exception, [*exceptions.classes(cx, clause.types, clause.span), library.lang("Error")]
        )
        cx.check(allowed, Site(Reason.SIGNALS_ONLY, clause.span, is_assumed), exception)
    for signals in (each for each in written.signals if isinstance(each, typed.Signals)):
        [caught] = exceptions.classes(cx, [signals.exception.type], signals.span)
        cx.variables[signals.exception] = exception
        if signals.predicate is None:
            continue
        with cx.code.when(core.IsInstance(exception, caught)):
            if is_assumed:
                clauses.assume(cx, signals.predicate)
            else:
                clauses.demand(cx, signals.predicate, Reason.SIGNALS)
