"""Contracts while tests run: each call of a method under contract is checked, as it is when that method is checked."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import FALSE, TRUE, Expr, Static, Var, op
from locfaults.ir.graph import Block, Return, Throw
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BOOLEAN, Field, Reference
from locfaults.java.lower import routines
from locfaults.java.lower.code import bodies, references
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.lower.contracts import cases, entry, invariants
from locfaults.java.semantic import contracts, library
from locfaults.java.semantic.symbols import MethodSymbol


@lowers(bodies.Monitor)
def _monitor(cx: Context, monitor: bodies.Monitor) -> None:
    """What a contract calls is not checked, since contracts may name each other."""
    code, method = cx.code, monitor.method
    if errors := contracts.fatal_errors(method):
        raise errors[0]
    passed, is_in_contract = list(code.parameters), Static(cx.shared.static("in contract", "in contract", BOOLEAN))
    with code.when(op("or", is_in_contract, _gets_null(cx, method, is_in_contract))):
        code.close(Return(code.call(routines.PlainBody(method), *passed, result=method.result.sort)))
    code.emit(core.Store(is_in_contract, TRUE))
    mark = cases.remember_entry(cx)
    exports: dict[str, Field] = {}
    cx.exports = exports
    opened, _ = cases.open_cases(cx, method, is_assumed=False)
    cases.fix_entry_values(opened)
    code.emit(core.Store(is_in_contract, FALSE))
    handler, result = Block(), code.variable(method.result.sort)
    code.handle_with(handler)
    code.emit(call := core.Call(result, routines.CheckedBody(method), tuple(passed)))
    code.handle_with(None)
    code.emit(core.Store(is_in_contract, TRUE))
    entry.check_return(cx, method, opened, Value(result, result.sort))
    _check_state(cx, method, opened, mark)
    code.emit(core.Store(is_in_contract, FALSE))
    code.close(Return(result))
    code.start(handler)
    exception = code.keep(code.caught, library.lang("Throwable"))
    code.emit(core.Store(is_in_contract, TRUE))
    for case in opened:
        with code.when(case.active):
            cases.enforce_signals(case, exception, is_assumed=False)
    if not method.is_constructor:
        _check_state(cx, method, opened, mark)
    code.emit(core.Store(is_in_contract, FALSE))
    code.close(Throw(exception))
    call.callee = routines.CheckedBody(method, tuple(exports.items()))


def _gets_null(cx: Context, method: MethodSymbol, is_in_contract: Expr) -> Expr:
    """Whether a non-null parameter gets null, which the checked body takes to be impossible.

    That is the caller's failure only if the method has a written contract.
    """
    found: Expr = FALSE
    for each in method.parameters:
        if isinstance(each.type.sort, Reference) and not each.nullable:
            is_null = references.is_null(Value(cx.variables[each], each.type.sort))
            found = op("or", found, is_null)
            if contracts.written_cases(method):
                site = Site(Reason.NULL_PASSED, each.span, names=(each.name,))
                cx.check(op("or", is_in_contract, op("not", is_null)), site)
    return found


def _check_state(cx: Context, method: MethodSymbol, opened: list[cases.Case], mark: Var) -> None:
    """The object of a constructor is older than the mark here, so a frame would forbid the writes to it."""
    if not method.is_constructor:
        entry.check_frames(cx, method, opened, mark)
    if "helper" in method.modifiers:
        return
    if cx.this and invariants.has_invariants(method.owner):
        cx.code.call(routines.CheckInvariants(method.owner), cx.this)
    invariants.check_static(cx, method.owner)
    entry.check_history(cx, method)
