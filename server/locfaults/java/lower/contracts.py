"""A method's contract: `entry`, the function that checks it, and `admits`, the precondition that callers must meet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from locfaults.ir import core
from locfaults.ir.core import FALSE, TRUE, Action, Assign, Expr, Region, Routine, Site, Var, op
from locfaults.ir.graph import Block, Return
from locfaults.ir.task import MAX_OBJECT_DEPTH
from locfaults.ir.types import BOOLEAN, HIDDEN, VOID, Field, OpaqueType, Primitive
from locfaults.java import tree
from locfaults.java.lower import assignments, bodies, calls, conversions, frames, invariants, names, statements
from locfaults.java.lower.context import Context, Local, Past, Value
from locfaults.java.lower.edits import Precondition
from locfaults.java.lower.roots import edited
from locfaults.java.lower.specifications import assume, demand, holds, in_clause, witness
from locfaults.java.symbols import PURE, ClassSymbol, MethodSymbol
from locfaults.java.walk import names_in

SETUP, _TEARDOWN = Routine("setup", None), Routine("teardown", None)
_CHECKED = {"requires", "ensures", "old", "assignable", "signals", "signals_only", "forall"}
_CLASS_CLAUSES = {"invariant", "initially", "constraint", "represents", "axiom"}


@dataclass
class Case:
    """A specification case while its method runs."""

    cx: Context
    written: tree.SpecCase
    active: Expr
    rest: list[tree.Clause]
    """The clauses after its last `requires`."""
    frames: list[tuple[Region, ...]] = field(default_factory=list)

    def clauses(self, keyword: str) -> list[tree.Clause]:
        return [each for each in self.written.clauses if each.keyword == keyword]


def is_checked(method: MethodSymbol) -> bool:
    """Whether a contract, a class invariant or a JML statement applies to the method."""
    owner, declaration = method.owner, method.declaration
    if declaration.body is None or "skipesc" in method.modifiers or declaration in owner.unit.foreign:
        return False
    if declaration.has_jml or method.cases or (PURE & method.modifiers and "model" not in method.modifiers):
        return True
    if "helper" in method.modifiers or "model" in method.modifiers or (method.is_implicit and declaration.is_compact):
        return False
    sees_instance = not method.is_static or any(each.type.name == owner.declaration.name for each in method.parameters)
    keywords = ("invariant", "initially" if method.is_constructor else "constraint")
    clauses = [clause for keyword in keywords for _, clause in owner.clauses(keyword)]
    is_malformed = not method.is_implicit and any(each.declaration.error for each in owner.ancestors)
    return is_malformed or any(sees_instance or "static" in clause.modifiers for clause in clauses)


def open_cases(cx: Context, method: MethodSymbol, undefined: Action) -> tuple[list[Case], Expr]:
    """Evaluate the preconditions. The method's own is that some case is active."""
    code, cases = cx.code, []
    for each in method.lineage:
        bodies.refuse(each.owner, each.declaration.contract_error)
    arguments = [cx.scope[each.name] for each in method.parameters]
    admitted: Expr = FALSE if method.cases else TRUE
    for written_on, written in method.cases:
        scope = {each.name: local for each, local in zip(written_on.parameters, arguments, strict=True)}
        inner = cx.inside(written_on.owner, method=written_on, scope=scope)
        count = max((index + 1 for index, each in enumerate(written.clauses) if each.keyword == "requires"), default=0)
        active, end = code.keep(FALSE, BOOLEAN), Block()
        skipped = _universal_clauses(written) if undefined == "fail" else []
        for clause in written.clauses[:count]:
            if clause in skipped:
                code.uses.unchecked[inner.span(clause)] = None
            elif clause.keyword == "requires":
                code.require(holds(inner, clause, undefined), end)
            else:
                _declare(inner, clause, undefined)
        code.emit(Assign(active, TRUE))
        code.start(end)
        cases.append(Case(inner, written, active, written.clauses[count:]))
        admitted = code.keep(op("or", admitted, active), BOOLEAN)
    code.uses.roots[method.declaration] = None
    if isinstance(edit := cx.edits.get(method.declaration), Precondition):
        admitted, where = code.keep(admitted, BOOLEAN), tree.Literal(method.span.start, method.span.end, "boolean", 1)
        with code.when(admitted):
            added = edited(in_clause(cx, where, undefined), where, "clause", conversions.truth, edit.condition)
            code.emit(Assign(admitted, added.expr))
    return cases, admitted


def _open_own_cases(cx: Context, method: MethodSymbol, arguments: Sequence[Expr]) -> tuple[list[Case], Expr]:
    """A precondition that leaves nothing behind is a function of its own, which runs that know it holds can skip."""
    if len(method.cases) != 1 or method.cases[0][0] is not method:
        return open_cases(cx, method, "exclude")
    written = method.cases[0][1]
    if any(each.keyword in ("old", "forall") for each in written.clauses):
        return open_cases(cx, method, "exclude")
    admitted = cx.code.call(Routine("admits", method, "exclude"), *arguments, result=BOOLEAN)
    return [Case(cx.nested(), written, TRUE, [])], admitted


def _universal_clauses(case: tree.SpecCase) -> list[tree.Clause]:
    """Those that rest on a `forall` variable. A caller need meet them for some value only, which is not searched."""
    found: list[tree.Clause] = []
    for clause in case.clauses:
        if clause.keyword == "forall" or names_in(clause) & {name.name for each in found for name in each.variables}:
            found.append(clause)
    return found


def _declare(cx: Context, clause: tree.Clause, undefined: Action) -> None:
    for variable in clause.variables if clause.keyword == "forall" else ():
        type = cx.resolve(variable.type)
        if not isinstance(type, Primitive):
            raise cx.unsupported(variable, f"a `forall` clause over `{type.name}`")
        cx.scope[variable.name] = Local(witness(cx, variable, type), type, is_final=True, is_ghost=True)
    for variable in clause.variables if clause.keyword == "old" else ():
        assignments.define(in_clause(cx, clause, undefined), variable)


def fix_entry_values(cases: list[Case]) -> None:
    """The remaining `old` clauses and the frames, of the cases that are active."""
    for case in cases:
        with case.cx.code.when(case.active):
            for clause in case.rest:
                _declare(case.cx, clause, "fail")
            allowed = [frames.regions(case.cx, clause) for clause in case.clauses("assignable")]
            case.frames = [each for each in allowed if each is not None]


def remember_entry(cx: Context) -> Var:
    """Mark the state that `\\old` names. The parameters need no copy: the body, which may assign them, is not here."""
    mark = cx.code.mark()
    cx.pasts[""] = Past(cx.code, {}, mark, copied=True)
    return mark


def admits(cx: Context, method: MethodSymbol, undefined: Action) -> None:
    bodies.enter(cx, method)
    cx.pasts[""] = Past(cx.code, {})
    cx.code.close(Return(open_cases(cx, method, undefined)[1]))


def parameters(method: MethodSymbol) -> list[Field]:
    """What the entry function takes. A constructor makes its own `this`."""
    owner = method.owner
    takes = [
        Field(each.name, type, method.is_nullable(each.modifiers, each.type))
        for each, type in zip(method.parameters, method.parameter_types, strict=True)
    ]
    if method.is_constructor:
        return [*takes, *filter(None, [owner.outer_instance])]
    return takes if method.is_static else [Field("this", owner, nullable=False), *takes]


def entry(cx: Context, method: MethodSymbol) -> None:
    code, owner = cx.code, method.owner
    bodies.refuse(owner, method.declaration.error)
    for each in owner.ancestors:
        bodies.refuse(each, each.declaration.error)
    if owner.is_enum and method.is_constructor:
        raise cx.unsupported(method.declaration, "the contract of an enum's constructor")
    bodies.enter(cx, method, with_this=not method.is_constructor)
    passed = list(code.parameters)
    link = owner.outer_instance if method.is_constructor else None
    outer = Value(code.parameter(link.type), link.type) if link else None
    if any(
        conversions.is_enum(each.type) and each.type.bounds == (-1, -1) and not each.nullable
        for each in parameters(method)
    ):
        # An enum without constants has no value that could be passed.
        cx.check(FALSE, Site("requires", method.span, action="exclude"))
    code.call(SETUP)
    _apply_invariants(cx, method, code.parameters, "exclude")
    mark = remember_entry(cx)
    if method.is_constructor:
        cx.this = made = code.keep(calls.allocate(cx, owner, outer, method.declaration).expr, owner)
        passed.insert(0, made)
    exports: dict[str, Field] = {}
    cx.exports = exports
    cases, admitted = _open_own_cases(cx, method, passed)
    cx.check(admitted, Site("requires", method.span, action="exclude"))
    code.emit(core.Admit())
    fix_entry_values(cases)
    _note_unchecked(cx, cases)
    handler, result = Block(), code.variable(method.result)
    code.handle_with(handler)
    code.emit(call := core.Call(result, Routine("checked", method), tuple(passed)))
    code.handle_with(None)
    code.emit(core.Observe(method.span, result, method.result))
    _check_frames(cx, method, cases, mark)
    _check_return(cx, method, cases, None if method.result is VOID else Value(result, method.result))
    _check_class_clauses(cx, method, passed, result)
    code.close(Return(result))
    code.start(handler)
    exception = code.keep(code.caught, cx.library("Throwable"))
    code.emit(core.Observe(method.span, exception, HIDDEN))
    _check_exception(cx, method, cases, exception)
    _check_frames(cx, method, cases, mark)
    if not method.is_constructor:
        _check_class_clauses(cx, method, passed, None)
    code.close(Return(exception))
    # Only now is it known which locals of the body the postconditions name.
    call.callee = Routine("checked", method, tuple(exports.items()))


def _note_unchecked(cx: Context, cases: list[Case]) -> None:
    unchecked = [case.cx.span(each) for case in cases for each in case.written.clauses if not _is_understood(each)]
    for owner in cx.owner.ancestors:
        unchecked += [owner.at(each) for each in owner.declaration.clauses if each.keyword not in _CLASS_CLAUSES]
    cx.code.uses.unchecked.update(dict.fromkeys(unchecked))


def _is_understood(clause: tree.Clause) -> bool:
    """A `diverges` with a condition counts as `diverges true`."""
    if clause.keyword == "diverges":
        return isinstance(clause.expressions[0], tree.Literal)
    return clause.keyword in _CHECKED


def _apply_invariants(cx: Context, method: MethodSymbol, values: list[Var], action: Action) -> None:
    is_helper = "helper" in method.modifiers
    if not is_helper:
        invariants.apply_static(cx, method.owner, action)
    for value in values:
        if not (is_helper and value is cx.this):
            invariants.apply(cx, value, value.type, action, MAX_OBJECT_DEPTH if action == "exclude" else 1)


def _check_frames(cx: Context, method: MethodSymbol, cases: list[Case], mark: Var) -> None:
    if method.is_pure:
        cx.code.emit(core.CheckFrame(mark, ()))
        return
    for case in cases:
        for regions in case.frames:
            with cx.code.when(case.active):
                cx.code.emit(core.CheckFrame(mark, regions))


def _check_return(cx: Context, method: MethodSymbol, cases: list[Case], result: Value | None) -> None:
    if method.is_constructor and not method.is_implicit:
        _check_fields_are_set(cx, method.owner)
    for case in cases:
        with cx.code.when(case.active):
            if case.written.behavior == "exceptional":
                template = "the method returns, but `{code}` demands an exception"
                cx.check(FALSE, Site("exception", case.cx.span(case.written.heading or case.written), template))
            for clause in case.clauses("ensures"):
                demand(case.cx.but(result=result), clause, "postcondition", "postcondition `{code}` does not hold")


def _check_fields_are_set(cx: Context, owner: ClassSymbol) -> None:
    assert cx.this
    for each in owner.fields.values():
        if not (each.nullable or each.is_static or each.is_for_jml or isinstance(each.type, Primitive | OpaqueType)):
            value = Value(names.member(cx, cx.this, owner, each), each.type)
            template = "the constructor leaves `{name}` null, but that field is not `nullable`"
            site = Site("nullness", owner.at(each.declaration), template, name=each.name)
            cx.check(conversions.not_null(value), site)


def _check_class_clauses(cx: Context, method: MethodSymbol, values: list[Var], result: Var | None) -> None:
    _apply_invariants(cx, method, [*values, *filter(None, [result])], "fail")
    if "helper" in method.modifiers:
        return
    cx.code.call(_TEARDOWN)
    keyword = "initially" if method.is_constructor else "constraint"
    for owner, clause in method.owner.clauses(keyword):
        if method.is_constructor:
            kind, applies = "postcondition", owner is method.owner
        else:
            kind, applies = "constraint", not method.is_static or "static" in clause.modifiers
        if applies:
            demand(cx.inside(owner), clause, kind, keyword + " `{code}` does not hold")


def _check_exception(cx: Context, method: MethodSymbol, cases: list[Case], exception: Var) -> None:
    """An exception from a check of the JVM's is a failure there, unless a `signals_only` lists it."""
    code = cx.code
    listed: Expr = FALSE
    for case in cases:
        for clause in case.clauses("signals_only"):
            types = statements.exception_types(case.cx, clause.types)
            code.uses.caught.update(dict.fromkeys(types))
            listed = code.keep(op("or", listed, op("and", case.active, statements.is_any(exception, types))), BOOLEAN)
    with code.when(op("not", listed)):
        code.emit(core.Escape(exception))
    for case in cases:
        with code.when(case.active):
            enforce_signals(case, exception, "fail")


def enforce_signals(case: Case, exception: Var, action: Action) -> None:
    """Check (`fail`) or assume (`exclude`) what a case says of an exception."""
    cx = case.cx
    if case.written.behavior == "normal":
        heading = cx.span(case.written.heading or case.written)
        cx.check(FALSE, Site("exception", heading, "`{code}` forbids exceptions, but {0} is thrown", action), exception)
    for clause in case.clauses("signals_only"):
        # JML's clauses speak of exceptions, and say nothing of an `Error`.
        allowed = statements.is_any(exception, [*statements.exception_types(cx, clause.types), cx.library("Error")])
        site = Site("exception", cx.span(clause), "{0} is thrown, which `{code}` does not allow", action)
        cx.check(allowed, site, exception)
    for clause in case.clauses("signals"):
        [variable] = clause.variables
        [type] = statements.exception_types(cx, [variable.type])
        local = Local(exception, type)
        inner = cx.but(scope=cx.scope | {variable.name: local, "\\exception": local})
        with cx.code.when(core.IsInstance(exception, type)):
            if action == "exclude":
                assume(inner, clause)
            else:
                demand(inner, clause, "exception", "exceptional postcondition `{code}` does not hold")
