"""The result for one JUnit test: its verdict, and for each case that fails, what the diagnosis of its class says."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from locfaults.inputs.printing import scalar_json, text_of
from locfaults.ir.bounds import LONGEST_RUN, Bound, BoundKind
from locfaults.ir.expectations import Expectation
from locfaults.ir.sites import Reason, Status
from locfaults.ir.sorts import Floating, Scalar
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.semantic import library, typed, typer
from locfaults.java.semantic.parameterized import Argument
from locfaults.java.semantic.suites import Case, Test
from locfaults.java.semantic.symbols import FieldSymbol, Local
from locfaults.report import methods
from locfaults.report.bounds import qualified
from locfaults.report.results import Failure, Location, MethodResult, Verdict
from locfaults.report.runs import message as failure_message
from locfaults.report.wording import line_of, listing
from locfaults.search.findings import Findings, Run
from locfaults.search.suite import DRAWS, outside_sources

DEPENDS_ON_ORDER = "the outcome depends on what other tests leave in static fields"


class Diagnosed(NamedTuple):
    """The case that was diagnosed for all that fail in the same way."""

    case: Case
    failure: Failure


def result(
    test: Test, findings: Findings, runs: Mapping[Case, Run], diagnosed: Mapping[Case, Diagnosed], lost: str
) -> MethodResult:
    """`lost` says why a case may have no run."""
    own = [(case, runs[case]) for case in test.cases if case in runs]
    if failed := [_failure(case, run, diagnosed.get(case)) for case, run in own if run.outcome.key]:
        return replace(bare(test, "violated"), failures=tuple(failed))
    for _, run in own:
        if refusal := _obstacle(test, findings, run):
            return refused(test, refusal)
    if len(own) < len(test.cases):
        return bare(test, "unknown", lost)
    if reason := next(filter(None, (_why_unknown(run) for _, run in own)), None):
        return bare(test, "unknown", reason)
    if any(run.outcome.status is Status.PASS for _, run in own):
        return _passed(test, list(dict.fromkeys(name for _, run in own for name in outside_sources(run))))
    site = own[0][1].outcome.site
    if not (site and site.span.source.text):
        return bare(test, "unknown", "the test was not run to its end")
    return bare(test, "vacuous", f"it is skipped by the assumption on {line_of(site.span, test.method.span.source)}")


def bare(test: Test, verdict: Verdict, reason: str | None = None) -> MethodResult:
    return _named(test, methods.bare(test.method, verdict, reason))


def refused(test: Test, refusal: Refusal) -> MethodResult:
    return _named(test, methods.refused(test.method, refusal))


def _named(test: Test, result: MethodResult) -> MethodResult:
    """A test that is inherited from another file stands at the name of the class that runs it."""
    result = replace(result, name=test.name, is_test=True)
    if test.method.file is test.owner.file:
        return result
    return replace(result, location=Location.of(test.owner.span), extent=Location.of(test.owner.span))


def _obstacle(test: Test, findings: Findings, run: Run) -> Refusal | None:
    """What was not understood where the run was cut short."""
    site, bound = run.outcome.site, run.outcome.bound
    if site is None or bound is None or bound == LONGEST_RUN or bound.kind is BoundKind.SILENCED:
        return None
    gap = findings.task.uses.gaps.get(site.span)
    if isinstance(gap, Refusal):
        return gap
    span = site.span if site.span.source.text else test.method.span
    if bound.kind is BoundKind.NOT_ANALYZED:
        return unsupported(span, f"this use of `{span.quote}`")
    return Refusal(span, "unsupported", qualified("the test cannot be run to its end", [bound]))


def _why_unknown(run: Run) -> str | None:
    outcome = run.outcome
    if outcome.bound == LONGEST_RUN:
        return "the test was stopped after a long run: it may be slow, or endless"
    if outcome.bound:
        return qualified("the test was not run to its end", [outcome.bound])
    return f"the outcome depends on {_quoted(outside_sources(run))}" if outcome.status is Status.CUT else None


def _passed(test: Test, sources: list[str]) -> MethodResult:
    if not sources:
        return bare(test, "holds")
    result = bare(test, "holds-within-bounds", f"it passes for {DRAWS} draws of {_quoted(sources)}")
    return replace(result, bounds=tuple(Bound(BoundKind.TESTED, DRAWS, each) for each in sources))


def _quoted(names: list[str]) -> str:
    return listing([f"`{each}`" for each in names])


def _failure(case: Case, run: Run, diagnosed: Diagnosed | None) -> Failure:
    """The paths and the chain are those of one run, but the suspects hold for all."""
    site, key, parameters = run.outcome.site, run.outcome.key, case.test.method.parameters
    assert site and key
    given = {each.name: _shown(value, each) for each, value in zip(parameters, case.test.rows[case.row], strict=True)}
    inputs, text = {name: each[0] for name, each in given.items()}, ", ".join(f"{n} = {e[1]}" for n, e in given.items())
    message = failure_message(_with_literal_as_expected(case.test, run))
    own = Failure(key.kind, Location.of(site.span), message, inputs, text)
    if diagnosed is None:
        return own
    chosen, failure = diagnosed
    if chosen == case:
        account = failure.short_account and replace(failure.short_account, inputs=text, outcome=None)
        return replace(
            failure, message=own.message, inputs=inputs, inputs_text=text, outcome=None, short_account=account
        )
    return replace(own, suspects=failure.suspects, explained_by=chosen.test.name)


def _with_literal_as_expected(test: Test, run: Run) -> Run:
    """Many tests pass the result first and the literal second, for which JUnit's own message is upside down."""
    site, values = run.outcome.site, run.outcome.values
    if not (site and site.reason is Reason.TEST and site.names == (Expectation.EQUAL,)):
        return run
    calls = (each for each in typed.walk(typer.body(test.method)) if isinstance(each, typed.Call))
    for call in (each for each in calls if each.span == site.span):
        passed = dict(zip((each.name for each in call.method.parameters), call.arguments, strict=True))
        if passed.keys() >= {"a", "b"} and _is_literal(passed["b"]) and not _is_literal(passed["a"]):
            return Run(run.input, replace(run.outcome, values=(values[1], values[0], values[2])))
    return run


def _is_literal(node: typed.Expr) -> bool:
    """Whether it is made of constants, by the library alone."""
    for each in typed.walk(node):
        called = (
            each.method if isinstance(each, typed.Call) else each.constructor if isinstance(each, typed.New) else None
        )
        is_variable = isinstance(each, typed.LocalRef | typed.FieldRef) and each.constant is None
        if is_variable or (called and not called.owner.is_library):
            return False
    return True


def _shown(value: Argument, parameter: Local) -> tuple[object, str]:
    """As JSON and as text."""
    type = library.unboxed(parameter.type)
    if isinstance(value, FieldSymbol):
        return value.name, value.name
    if value is None or isinstance(value, str):
        return value, json.dumps(value, ensure_ascii=False)
    assert isinstance(type.sort, Scalar)
    number = type.sort.encode(value) if isinstance(type.sort, Floating) else int(value)
    return scalar_json(number, type.sort), text_of(number, type.sort)
