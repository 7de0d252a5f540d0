"""`export`: from one failure of one method to the text of a test class."""

from __future__ import annotations

import re

from locfaults.engine.check import FileCheck
from locfaults.engine.interface import NotExportable
from locfaults.engine.junit.access import Access
from locfaults.engine.junit.code import block, quoted
from locfaults.engine.junit.inputs import Inputs
from locfaults.engine.junit.oracle import Oracle
from locfaults.engine.junit.past import Past
from locfaults.engine.junit.replay import replay
from locfaults.ir.shape import Shape, Valuation
from locfaults.java.symbols import ClassSymbol, MethodSymbol
from locfaults.report.results import ExportedTest, FileResult, Location, MethodResult

_ASSERTIONS = ("assertNotNull", "assertTimeoutPreemptively", "assertTrue", "fail")
_IMPORTS = ("java.math.BigInteger", "java.util.stream.IntStream", "java.util.stream.LongStream")
_STRING = re.compile(r'"(?:\\.|[^"\\])*"')


def export(check: FileCheck, result: FileResult, index: int) -> ExportedTest:
    """The failure with this index, of the one method that a finished check found violated."""
    violated = _violated(result)
    if not 0 <= index < len(violated.failures):
        count = len(violated.failures)
        raise NotExportable(f"{violated.name} has {'only one failure' if count == 1 else f'{count} failures'}")
    method = next(each for each in check.methods if Location.of(each.span) == violated.location)
    failure, subject = violated.failures[index], check.analysis.searched(method).subject
    assert subject
    runs = {(kind, Location.of(span)): run for (kind, span), run in subject.findings.failures.items()}
    access = Access(method.owner)
    body = _test_body(access, method, subject.findings.shape, runs[failure.kind, failure.location].values)
    own = "Constructor" if method.is_constructor else method.name[0].upper() + method.name[1:]
    name = f"{method.owner.name.replace('.', '')}{own}{index + 1 if index else ''}Test"
    title = f"{violated.name}: {failure.message}"
    return ExportedTest(f"{name}.java", _test_class(access, method.owner, name, title, body))


def _violated(result: FileResult) -> MethodResult:
    violated = [each for each in result.methods if each.failures]
    if len(violated) > 1:
        raise NotExportable(f"several methods fail, so name one of them: {', '.join(each.name for each in violated)}")
    if violated:
        return violated[0]
    for each in result.methods:
        raise NotExportable(f"{each.name} has no failure: its verdict is {each.verdict}" + _because(each.reason))
    errors = (f"line {each.location.line}: {each.message}" for each in result.problems if each.severity == "error")
    raise NotExportable("the file has no such method" + _because(next(errors, None)))


def _because(reason: str | None) -> str:
    return f" ({reason})" if reason else ""


def _test_body(access: Access, method: MethodSymbol, shape: Shape, values: Valuation) -> list[str]:
    run, inputs = replay(method, shape, values), Inputs(access, shape, values)
    arguments, target = list(inputs.parameters), None
    if method.is_constructor:
        if method.owner.is_abstract:
            raise NotExportable(f"`{method.owner.name}` is abstract, so a test cannot call its constructor")
        target = arguments.pop() if method.owner.outer_instance else None
    elif not method.is_static:
        target, actual = arguments.pop(0), inputs.first_class
        if isinstance(actual, ClassSymbol) and actual.implementation(method) is not method:
            raise NotExportable(f"it fails on a `{actual.name}`, which overrides the method")
    classes = [method.owner, *(each.owner for each in shape.task.uses.statics if isinstance(each.owner, ClassSymbol))]
    past = Past(access, None if method.is_constructor else target, inputs.parameters, classes)
    call = Oracle(access, past, method, arguments, target, run).lines()
    body = [*past.lines(), *call]
    if inputs.statics:
        # Other tests share the static fields, so they get their values back.
        saved = Past(access, None, [], [])
        restore = [access.write(each, None, saved.saved(access.read(each, None), each.name)) for each in inputs.statics]
        pin = [access.write(each, None, value) for each, value in inputs.statics.items()]
        body = [*saved.lines(), *block("try", [*pin, *body])[:-1], *block("} finally", restore)]
    return [*inputs.lines, *([""] if inputs.lines else []), *body]


def _test_class(access: Access, tested: ClassSymbol, name: str, title: str, body: list[str]) -> str:
    words = set(re.findall(r"[\w$]+", _STRING.sub("", "\n".join(body))))
    # An import would hide a class of the user's that has the same name.
    junit = {each: f"org.junit.jupiter.api.{each}" for each in ("DisplayName", "Test")}
    spelled = {each: full if each in words else each for each, full in junit.items()}
    imports = [
        *(each for each in _IMPORTS if each.rpartition(".")[2] in words),
        *(full for each, full in junit.items() if each not in words),
    ]
    test = [f"@{spelled['Test']}", f"@{spelled['DisplayName']}({quoted(title)})"]
    test += block("void counterexample() throws Throwable", body)
    sections = [
        [f"package {tested.unit.package};"] if tested.unit.package else [],
        [f"import static org.junit.jupiter.api.Assertions.{each};" for each in _ASSERTIONS if each in words],
        [f"import {each};" for each in imports],
        [
            "/** A counterexample that locfaults found. It fails until the fault is mended. */",
            *block(f"class {name}", [*test, *access.helper_lines()]),
        ],
    ]
    return "\n\n".join("\n".join(each) for each in sections if each) + "\n"
