"""The two sides of a contract that stands in for a callee in a proof.

The `Lemma` supposes that a call is admissible, runs the body and checks the rest. The `Contract` demands that it is
admissible, and supposes what the lemma has checked. Nothing else is assumed, so neither rests on the schema of inputs.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from locfaults.ir import core
from locfaults.ir.core import FALSE, NOTHING, Static, Var, op
from locfaults.ir.graph import Block, Return, Subgraph
from locfaults.ir.loop_free import Demand, Role, Stage, Suppose
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import ArraySort, Field, Reference
from locfaults.ir.specifications import Hypothesis, Summarize
from locfaults.java.lower import routines
from locfaults.java.lower.code import bodies, places, references, strings
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.contracts import cases, clauses, entry, hypotheses, invariants
from locfaults.java.lower.contracts.cases import Case
from locfaults.java.semantic import contracts, library, members, typed
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.semantic.types import ArrayType, Type, upper_bound
from locfaults.records import record
from locfaults.source import Span

_DEPTH = 2
"""How far from an argument the references that JML takes to be non-null are known to be so."""


class Measure(NamedTuple):
    """One method's share in a measure of a recursion."""

    hypothesis: Hypothesis | None
    """`None` for the clause of the method under check, which must hold."""
    span: Span
    parts: tuple[typed.Expr, ...]
    at_entry: tuple[Field, ...]
    """The static fields in which a lemma leaves the measure of the call that it is about."""


class Known(NamedTuple):
    """The fields that the task reads, and its string literals. A lemma may suppose what every run finds in them."""

    fields: frozenset[Field]
    literals: tuple[str, ...]


@record(frozen=True, repr=False)
class _Side(routines.OfMethod):
    is_contract = True
    known: Known
    measures: tuple[Measure, ...]


class Lemma(_Side):
    pass


class Contract(_Side):
    pass


@lowers(Lemma)
def _lemma(cx: Context, routine: Lemma) -> None:
    code, method = cx.code, _enter(cx, routine)
    with code.nested() as admissible:
        _admissible(cx, method, routine.known)
    code.emit(Suppose(admissible))
    for each in routine.measures:
        role, numbers = Role(Stage.MEASURE, hypothesis=each.hypothesis), hypotheses.numbers(each.parts)
        values = hypotheses.measure(cx, each.span, role, numbers, len(each.parts))
        code.block.instructions += map(core.Store, map(Static, each.at_entry), values)
    opened = _open(cx, method)
    mark, handler, result = cases.remember_entry(cx), Block(), code.variable(method.result.sort)
    code.handle_with(handler)
    code.emit(core.Call(result, routines.PlainBody(method), tuple(code.parameters)))
    code.handle_with(None)
    entry.check_frames(cx, method, opened, mark)
    for body, site in _promises(cx, method, opened, result):
        code.emit(Demand(body, site, Role(Stage.PROMISE)))
    code.close(Return(result))
    code.start(handler)
    exception = code.keep(code.caught, library.lang("Throwable"))
    code.emit(core.Escape(exception))
    code.emit(core.Check(FALSE, Site(Reason.MUST_RETURN, method.span), (exception,)))
    code.close(None)


@lowers(Contract)
def _contract(cx: Context, routine: Contract) -> None:
    code, method = cx.code, _enter(cx, routine)
    site = Site(Reason.PRECONDITION, method.span, names=(method.name,))
    with code.nested() as admissible:
        _admissible(cx, method, routine.known)
        opened = _open(cx, method)
    code.emit(Demand(admissible, site, Role(Stage.CALL)))
    for each in routine.measures:
        role, before = Role(Stage.MEASURE, hypothesis=each.hypothesis), list(map(Static, each.at_entry))
        hypotheses.demand_decrease(cx, each.span, role, before, hypotheses.numbers(each.parts))
    mark, result = cases.remember_entry(cx), code.variable(method.result.sort)
    code.emit(Summarize(result, routines.PlainBody(method), tuple(code.parameters), site))
    if not method.owner.is_for_key:  # KeY's frames allow a write that is undone, so they say less.
        entry.check_frames(cx, method, opened, mark)
    for body, _ in _promises(cx, method, opened, result):
        code.emit(Suppose(body))
    code.close(Return(result))


def _enter(cx: Context, routine: _Side) -> MethodSymbol:
    cx.is_strict = True
    cx.code.uses.sources[routine.subject] = None
    bodies.enter(cx, routine.subject)
    return routine.subject


def _admissible(cx: Context, method: MethodSymbol, known: Known) -> None:
    """The proof is about the calls that must return. Any other leaves its caller unproved."""
    code, site = cx.code, Site(Reason.PRECONDITION, method.span, names=(method.name,))
    has_contract, fields = bool(contracts.written_cases(method)), known.fields
    _require_literals(cx, known.literals)
    bodies.cast_arguments(cx.in_clause(method.span), method)  # A lemma takes them to be of their declared classes.
    if cx.this:
        _require_object(cx, Value(cx.this, method.owner), method.owner.generic, fields, _DEPTH)
    for each in method.parameters:
        value = Value(cx.variables[each], each.type.sort)
        if isinstance(value.sort, Reference):
            # A method without a contract was written with no thought of JML's default, but few pass a null array.
            is_optional = each.nullable or not (has_contract or isinstance(value.sort, ArraySort))
            with code.when(references.not_null(value) if is_optional else core.TRUE):
                _require_object(cx, value, each.type, fields, _DEPTH if has_contract else 0)
    _check_invariants(cx, method)
    opened, admitted = cases.open_cases(cx, method, is_assumed=False)
    throwing = (each for each in opened if each.written.behavior == "exceptional")
    code.emit(core.Check(op("and", admitted, cases.none_active(throwing)), site))


def _require_object(cx: Context, value: Value, type: Type, fields: frozenset[Field], depth: int) -> None:
    code, bound, owner = cx.code, upper_bound(type), value.sort
    code.emit(core.Check(references.not_null(value), Site(Reason.NULL_PASSED, code.span)))
    if depth and isinstance(bound, ArrayType) and isinstance(bound.element.sort, Reference) and not bound.holds_null:
        with code.for_all_below(core.Length(value.expr)) as index:
            cell = cx.hold(Value(core.Cell(value.expr, index, bound.element.sort), bound.element.sort))
            _require_object(cx, cell, bound.element, fields, depth - 1)
    if depth and isinstance(owner, ClassSymbol):
        for each in owner.layout:
            if each in fields and isinstance(each, FieldSymbol) and _is_never_null(each):
                held = cx.hold(Value(places.member(cx, value.expr, owner, each), each.sort))
                _require_object(cx, held, each.type, fields, depth - 1)


def _is_never_null(field: FieldSymbol) -> bool:
    return isinstance(field.sort, Reference) and not (field.nullable or field.is_model or field.owner.is_library)


def _require_literals(cx: Context, texts: tuple[str, ...]) -> None:
    for text in texts:
        string, site = strings.literal(cx, text).expr, Site(Reason.PRECONDITION, cx.code.span)
        length = core.Length(references.content(string, library.lang("String")))
        cx.code.emit(core.Check(op("not", core.Same(string, NOTHING)), site))
        cx.code.emit(core.Check(op("eq", length, core.Const(len(text))), site))


def _check_invariants(cx: Context, method: MethodSymbol) -> None:
    """Those of `this`, of the arguments and of the class."""
    if "helper" in method.modifiers or not contracts.written_cases(method):
        return
    for each in cx.code.parameters:
        if isinstance(each.sort, ClassSymbol) and invariants.has_invariants(each.sort):
            cx.code.call(routines.CheckInvariants(each.sort), each)
    invariants.check_static(cx, method.owner)


def _open(cx: Context, method: MethodSymbol) -> list[Case]:
    opened, _ = cases.open_cases(cx, method, is_assumed=False)
    cases.fix_entry_values(opened)
    return opened


def _promises(cx: Context, method: MethodSymbol, opened: list[Case], result: Var) -> Iterator[tuple[Subgraph, Site]]:
    """What the method ensures. No run evaluates these, so a lemma must show that they exclude none."""
    code, value = cx.code, Value(result, result.sort)
    if opened and isinstance(result.sort, Reference) and not contracts.may_return_null(method):
        site = Site(Reason.NULL_RETURNED, method.span)
        yield [Block([core.Check(references.not_null(value), site)])], site
    for case in opened:
        for clause in case.written.ensures:
            with code.nested() as body, code.when(case.active):
                clauses.demand(case.cx.but(result=value), clause, Reason.POSTCONDITION)
            yield body, Site(Reason.POSTCONDITION, clause.span, operation=clause.root.span)
    if not members.is_pure(method):
        with code.nested() as body:
            _check_invariants(cx, method)
        yield body, Site(Reason.INVARIANT, method.span)
