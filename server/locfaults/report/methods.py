"""The result for one method: its verdict and the reason, by what a search has found or why there was none."""

from __future__ import annotations

from dataclasses import replace

from locfaults.inputs.printing import inputs_text
from locfaults.ir.bounds import BoundKind
from locfaults.java.errors import Refusal
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.report import problems
from locfaults.report.bounds import within
from locfaults.report.results import Location, MethodResult, Verdict
from locfaults.report.wording import line_of
from locfaults.search.findings import Findings, Run


def without_failure(method: MethodSymbol, findings: Findings, timeout: float) -> MethodResult:
    if findings.undecided:
        return bare(method, "unknown", _undecided(method, findings, findings.undecided))
    bounds = findings.bounds if findings.is_covered else ()
    verdict, reason = _without_passing_run(findings) or _otherwise(findings, timeout)
    return replace(bare(method, verdict, reason), bounds=() if verdict == "vacuous" else bounds)


def refused(method: MethodSymbol, refusal: Refusal) -> MethodResult:
    reason = f"{line_of(refusal.span, method.span.source)}: {refusal.message}"
    return replace(bare(method, "unsupported", reason), obstacle=problems.of_refusal(refusal))


def bare(method: MethodSymbol, verdict: Verdict, reason: str | None = None) -> MethodResult:
    extent = method.span if method.implicit else method.owner.at(method.declaration)
    parameters = tuple((each.name, each.type.name + "[]" * each.type.dimensions) for each in method.written_parameters)
    return MethodResult(repr(method), Location.of(method.span), Location.of(extent), verdict, reason, (), parameters)


def _undecided(method: MethodSymbol, findings: Findings, run: Run) -> str:
    site, given = run.outcome.site, inputs_text(findings.domain, run.input)
    what = f"the clause on {line_of(site.span, method.span.source)}" if site else "the contract"
    return f"{what} could not be evaluated" + (f" for {given}" if given else "")


def _without_passing_run(findings: Findings) -> tuple[Verdict, str] | None:
    if findings.completes or not findings.is_covered:
        return None
    if not findings.is_exhaustive:
        sought = "no run that ends" if findings.is_admitted else "no input that meets the precondition"
        return "unknown", f"{sought} was found {within(findings.bounds)}"
    # A clause that is passed over rules out no run.
    if any(each.kind is not BoundKind.UNCHECKED_CLAUSES for each in findings.bounds):
        return "unknown", f"no run meets the precondition and the assumptions {within(findings.bounds)}"
    if findings.is_admitted:
        return "vacuous", "every run that meets the precondition is ruled out by an assumption"
    return "vacuous", f"no input{' with the given values' if findings.domain.is_pinned else ''} meets the precondition"


def _otherwise(findings: Findings, timeout: float) -> tuple[Verdict, str | None]:
    stopped = f"time ran out after {timeout:g} s" if findings.timed_out else "the budget of work ran out"
    if not findings.is_covered:
        return "unknown", stopped
    if findings.timed_out:
        return "unknown", stopped + (f"; no failure {within(findings.bounds)}" if findings.bounds else "")
    if findings.bounds:
        return "holds-within-bounds", f"no failure {within(findings.bounds)}"
    return "holds", "for the given inputs" if findings.domain.is_pinned else None
