"""Problems: what is wrong with the text, and what kept a method from being checked in full."""

from __future__ import annotations

from collections.abc import Container, Iterator

from locfaults.inputs.printing import inputs_text
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.options import Loss
from locfaults.report import runs
from locfaults.report.results import Location, Problem, Severity
from locfaults.report.wording import LOSSES
from locfaults.search.findings import Findings
from locfaults.source import Span


def of_text(unit: tree.Unit) -> Iterator[Problem]:
    for note in unit.notes:
        yield Problem(Location.of(unit.at(note)), note.severity, note.code, note.message, note.hides_contract)


def of_refusal(refusal: Refusal) -> Problem:
    severity: Severity = "error" if refusal.is_error else "warning"
    return Problem(Location.of(refusal.span), severity, refusal.code, refusal.message, not refusal.is_error)


def gaps(findings: Findings) -> list[Refusal]:
    """What the task does not understand, the errors first."""
    found = [each for each in findings.task.uses.gaps.values() if isinstance(each, Refusal)]
    return sorted(found, key=lambda each: (not each.is_error, each.span.order))


def of_findings(findings: Findings, proved: Container[Span] = ()) -> Iterator[Problem]:
    explained = gaps(findings)
    yield from map(of_refusal, explained)
    for span in findings.task.uses.unchecked:
        if span not in proved and not any(span.holds(each.span) for each in explained):
            message = f"`{span.quote}` is not checked"
            yield Problem(Location.of(span), "warning", "unchecked-clause", message, hides_contract=True)
    for span, run in findings.ill_defined.items():
        given = inputs_text(findings.domain, run.input)
        message = f"{runs.message(run)}. Such inputs are left out" + (f", as in {given}" if given else "")
        yield Problem(Location.of(span), "warning", "ill-defined-requires", message)


def internal(method: MethodSymbol, error: Exception) -> Problem:
    message = f"locfaults failed on {method}: {type(error).__name__}: {error}"
    return Problem(Location.of(method.span), "error", "internal", message)


def too_deep(method: MethodSymbol) -> Refusal:
    return Refusal(method.span, "limit", "this method is nested too deeply")


def too_large(method: MethodSymbol, why: str) -> Refusal:
    return Refusal(method.span, "limit", f"{method} is too large to check: {why}")


def out_of_memory(method: MethodSymbol) -> Refusal:
    return too_large(method, LOSSES[Loss.OUT_OF_MEMORY])


def bad_input(method: MethodSymbol, why: str) -> Refusal:
    return Refusal(method.span, "bad-input", f"wrong input for {method}: {why}")
