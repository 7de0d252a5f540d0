"""The result for one method: its verdict and the reason, by what a search has found or why there was none."""

from __future__ import annotations

from dataclasses import replace

from locfaults.inputs.printing import inputs_text
from locfaults.ir.bounds import UNWOUND, Bound, BoundKind
from locfaults.java.errors import Refusal
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.report import problems
from locfaults.report.bounds import proved_but, qualified
from locfaults.report.results import Location, MethodResult, Verdict
from locfaults.report.wording import line_of
from locfaults.search.findings import Findings, Run

# What an `unknown` says to try next
_MORE_TIME = "Try a longer `timeout`, or narrow the inputs with `requires`"
_LESS_WORK = "Try to narrow the inputs with `requires`, or set `unwind` so that only the time limits the search"
_DEEPER = "Try a larger `unwind`, or give an input that meets the precondition"
_GIVE_INPUT = "Try giving an input that meets the precondition"
_LIMIT_QUANTIFIER = "Try giving each quantifier a smaller range"


def without_failure(method: MethodSymbol, findings: Findings, timeout: float) -> MethodResult:
    gaps = problems.gaps(findings)
    if gaps and (gaps[0].is_error or not (findings.completes or findings.timed_out)):
        # A gap in the code has cut the runs short, where one in a clause has only been passed over.
        in_code = (gap for gap in gaps if not any(each.holds(gap.span) for each in findings.task.uses.unchecked))
        return refused(method, gaps[0] if gaps[0].is_error else next(in_code, gaps[0]))
    if findings.undecided:
        return bare(method, "unknown", _undecided(method, findings, findings.undecided))
    bounds = findings.bounds if findings.is_covered else ()
    verdict, reason = _without_passing_run(findings) or _otherwise(findings, timeout)
    return replace(bare(method, verdict, reason), bounds=() if verdict == "vacuous" else bounds)


def proved(searched: MethodResult, left_open: tuple[Bound, ...]) -> MethodResult:
    """The result of a search without a failure, after a proof. It is unchanged if the proof removes no bound."""
    says_more = searched.verdict == "unknown" or not set(searched.bounds) <= set(left_open)
    if searched.verdict not in ("holds-within-bounds", "unknown") or not says_more:
        return searched
    if left_open:
        return replace(searched, verdict="holds-within-bounds", reason=proved_but(left_open), bounds=left_open)
    return replace(searched, verdict="holds", reason=None, bounds=())


def unfinished(searched: MethodResult) -> MethodResult:
    """Another run may get further, so the reason says that this one was stopped."""
    if searched.verdict != "holds-within-bounds":
        return searched
    return replace(searched, reason=f"{searched.reason}. Time or memory ran out while looking beyond that")


def refused(method: MethodSymbol, refusal: Refusal) -> MethodResult:
    reason = f"{line_of(refusal.span, method.span.source)}: {refusal.message}"
    return replace(bare(method, "unsupported", reason), obstacle=problems.of_refusal(refusal))


def bare(method: MethodSymbol, verdict: Verdict, reason: str | None = None) -> MethodResult:
    extent = method.span if method.implicit else method.owner.at(method.declaration)
    return MethodResult(repr(method), Location.of(method.span), Location.of(extent), verdict, reason)


def _undecided(method: MethodSymbol, findings: Findings, run: Run) -> str:
    site, given = run.outcome.site, inputs_text(findings.domain, run.input)
    what = f"the clause on {line_of(site.span, method.span.source)}" if site else "the contract"
    return f"{what} could not be evaluated" + (f" for {given}" if given else "") + f". {_LIMIT_QUANTIFIER}"


def _without_passing_run(findings: Findings) -> tuple[Verdict, str] | None:
    if findings.completes or not findings.is_covered:
        return None
    if not findings.is_exhaustive:
        sought = "no run that ends" if findings.is_admitted else "no input that meets the precondition"
        return "unknown", _advised(f"{sought} was found", findings)
    # A clause that is passed over rules out no run.
    if any(each.kind is not BoundKind.UNCHECKED_CLAUSES for each in findings.bounds):
        return "unknown", _advised("no run meets the precondition and the assumptions", findings)
    if findings.is_admitted:
        return "vacuous", "every run that meets the precondition is ruled out by an assumption"
    return "vacuous", f"no input{' with the given values' if findings.domain.is_pinned else ''} meets the precondition"


def _advised(statement: str, findings: Findings) -> str:
    is_shallow = any(each.kind in UNWOUND for each in findings.bounds)
    return f"{qualified(statement, findings.bounds)}. {_DEEPER if is_shallow else _GIVE_INPUT}"


def _otherwise(findings: Findings, timeout: float) -> tuple[Verdict, str | None]:
    stopped = f"time ran out after {timeout:g} s" if findings.timed_out else "the budget of work ran out"
    if not findings.is_covered:
        return "unknown", f"{stopped}. {_MORE_TIME if findings.timed_out else _LESS_WORK}"
    if findings.timed_out:
        return "unknown", f"{qualified(f'{stopped}, and no failure was found', findings.bounds)}. {_MORE_TIME}"
    if findings.bounds:
        return "holds-within-bounds", qualified("no failure", findings.bounds)
    return "holds", "for the given inputs" if findings.domain.is_pinned else None
