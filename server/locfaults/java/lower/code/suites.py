"""The method that runs the tests of a class, and the native methods of JUnit's models."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import FALSE, NOTHING, TRUE, Const, Expr, IsInstance, op
from locfaults.ir.expectations import Expectation
from locfaults.ir.graph import Block, Return
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import BOOLEAN
from locfaults.java.lower import routines
from locfaults.java.lower.code import calls, natives, references
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import library, members, typed
from locfaults.java.semantic.parameterized import Argument
from locfaults.java.semantic.suites import Level, Suite, Test
from locfaults.java.semantic.symbols import FieldSymbol, Local, MethodSymbol
from locfaults.java.semantic.types import Primitive
from locfaults.records import record
from locfaults.source import Span


@record(frozen=True, repr=False)
class _RunTest(routines.OfMethod):
    """Runs a test between its set-up and its tear-down. It takes the test's arguments."""

    test: Test


@lowers(Suite)
def _suite(cx: Context, suite: Suite) -> None:
    code = cx.code
    for number, (test, row) in enumerate(suite.cases):
        with code.when(op("eq", code.parameters[0], Const(number))):
            pairs = zip(test.rows[row], test.method.parameters, strict=True)
            passed = [_argument(cx, each, parameter) for each, parameter in pairs]
            code.call(_RunTest(test.method, test), *passed)
            code.close(Return(NOTHING))
    cx.dead_end(suite.span)


def _argument(cx: Context, value: Argument, parameter: Local) -> Expr:
    span, type = parameter.span, parameter.type
    if isinstance(value, FieldSymbol):
        return cx.value(typed.FieldRef(span, type, None, value)).expr
    if value is None:
        return NOTHING
    if isinstance(value, str):
        return cx.value(typed.Literal(span, library.lang("String").raw, constant=value)).expr
    literal = typed.Literal(span, library.unboxed(type), constant=value)
    return cx.value(literal if isinstance(type, Primitive) else typed.Convert(span, type, literal)).expr


@lowers(_RunTest)
def _run_test(cx: Context, routine: _RunTest) -> None:
    """A test that has failed stays so whatever its tear-down does, so that runs only after a pass."""
    code, test, handler = cx.code, routine.test, Block()
    passed = [code.parameter(each.sort) for each in test.method.parameter_types]
    code.handle_with(handler)
    instances: list[tuple[Level, Value]] = []
    for method in (each for level in test.levels for each in level.before_all if each.is_static):
        has_run = core.Static(cx.shared.static(("before all", method), "has run", BOOLEAN))
        with code.when(op("not", has_run)):
            code.emit(core.Store(has_run, TRUE))
            _call(cx, method, None)
    for level in test.levels:
        instance = calls.allocate(cx, level.constructor.owner, instances[-1][1] if instances else None)
        instances.append((level, instance))
        for method in (level.constructor, *(each for each in level.before_all if not each.is_static)):
            _call(cx, method, instance)
    for level, instance in instances:
        for method in level.before_each:
            _call(cx, method, instance)
    _call_test(cx, test, instances[-1][1], passed)
    for level, instance in reversed(instances):
        for method in level.after_each:
            _call(cx, method, instance)
    code.close(Return(NOTHING))
    code.handle_with(None)
    code.start(handler)
    _wrong_exception(cx, test.method.span, NOTHING, code.keep(code.caught, library.lang("Throwable")))


def _call(cx: Context, method: MethodSymbol, instance: Value | None, *arguments: Expr) -> None:
    receiver = [instance.expr] if instance and not method.is_static else []
    cx.code.call(routines.Body(method), *receiver, *arguments)


def _call_test(cx: Context, test: Test, instance: Value, passed: list[core.Var]) -> None:
    code, method, expected = cx.code, members.implementation(test.owner, test.method), test.expected
    if expected is None:
        _call(cx, method, instance, *passed)
        return
    outer, handler, throwable = code.handler, Block(), library.lang("Throwable")
    code.uses.caught[expected] = code.uses.tested[expected] = None
    thrown, end = code.keep(NOTHING, throwable), Block()
    code.handle_with(handler)
    _call(cx, method, instance, *passed)
    code.goto(end)
    code.handler = outer
    code.start(handler)
    code.emit(core.Assign(thrown, code.caught))
    code.start(end)
    with code.when(op("not", IsInstance(thrown, expected))):
        named = cx.value(typed.ClassLiteral(method.span, library.lang("Class").raw, expected.raw))
        _wrong_exception(cx, test.method.span, named.expr, thrown)


def _wrong_exception(cx: Context, span: Span, expected: Expr, thrown: core.Var) -> None:
    _escape(cx, thrown)
    cx.check(FALSE, Site(Reason.TEST, span, names=(Expectation.EXCEPTION,)), expected, thrown, NOTHING)
    cx.code.close(None)


def _escape(cx: Context, thrown: core.Var) -> None:
    """An exception from a check of the JVM's, or from an assertion, is a failure where it was thrown."""
    with cx.code.when(references.not_null(Value(thrown, thrown.sort))):
        cx.code.emit(core.Escape(thrown))


@natives.builds(*(f"Checks.{each}" for each in Expectation))
def _fail(cx: Context, method: MethodSymbol) -> None:
    expectation, values = Expectation(method.name), cx.code.parameters
    if expectation is Expectation.EXCEPTION:
        _escape(cx, values[1])
    error = library.lang("AssertionError")
    cx.check(FALSE, Site(Reason.TEST, method.span, names=(expectation,), exception=error, is_in_library=True), *values)
    cx.code.close(None)


@natives.builds("Checks.assume")
def _assume(cx: Context, method: MethodSymbol) -> None:
    cx.check(cx.code.parameters[0], Site(Reason.ASSUMPTION, method.span, is_assumed=True, is_in_library=True))
