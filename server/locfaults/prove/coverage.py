"""`left_open`: the bounds of a method once it is proved."""

from __future__ import annotations

from typing import TYPE_CHECKING

from locfaults.ir.bounds import UNWOUND, Bound, BoundKind, in_order
from locfaults.ir.loop_free import Termination
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.search.findings import Findings
from locfaults.source import Span

if TYPE_CHECKING:
    from locfaults.prove.inference.driver import Proof

_OF_THE_TASK = (BoundKind.SILENCED, BoundKind.UNCHECKED_CLAUSES, BoundKind.NOT_ANALYZED)
"""They leave out of a proof what they leave out of a search."""


def may_be_lifted(findings: Findings) -> bool:
    """Whether a proof could say more than the search that found no failure. Only a proof checks `measured_by`."""
    if findings.undecided or not findings.is_covered or (findings.task.recursive and findings.task.uses.unchecked):
        return True
    return any(each.kind not in _OF_THE_TASK and each not in findings.task.uses.bounds for each in findings.bounds)


def left_open(proof: Proof | None) -> tuple[Bound, ...] | None:
    """`None` unless the proof has succeeded. One that cuts a recursion short says less than the search."""
    if proof is None or not proof.result.is_proved or any(each.kind in UNWOUND for each in proof.result.bounds):
        return None
    subjects = {each.span: _subject(proof, each) for each in proof.program.terminations}
    unended = (Bound(BoundKind.TERMINATION, subject=subjects.get(each)) for each in proof.unended)
    return in_order([*proof.result.bounds, *unended])


def _subject(proof: Proof, termination: Termination) -> str:
    """The head of a loop, or the name of a method. No line is named, since a pass is kept while its lines move."""
    origin = termination.origin
    if not isinstance(origin, typed.Loop | typed.ForEach):
        return repr(origin)
    method = next((each.method for each in proof.program.loops if each.origin is origin), None)
    if isinstance(method, MethodSymbol) and method.owner.is_library:
        return repr(method)
    source, start, end = origin.span
    if isinstance(origin, typed.Loop) and not origin.tests_first:
        return f"do ... {Span(source, origin.body.span.end, end - 1).quote}"
    return Span(source, start, origin.body.span.start).quote
