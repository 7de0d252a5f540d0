"""`false_clauses` runs a failing input once more, to learn the value of each part of the clause that it breaks."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.outcome import Event
from locfaults.concrete.state import build_state
from locfaults.ir.core import Observe
from locfaults.ir.sites import FailureKind
from locfaults.java.edits import Watch
from locfaults.java.semantic import contracts
from locfaults.java.semantic.typed import Role, Root
from locfaults.localize.diagnosis import Diagnosis
from locfaults.report.clauses import FalseClause, is_false
from locfaults.search.findings import Run

_LINKING = 2_000
"""Units of work."""


def false_clauses(diagnosis: Diagnosis, run: Run) -> list[FalseClause]:
    clauses, subject = _candidates(diagnosis, run), diagnosis.subject
    if not clauses:
        return []
    subject.budget.spend(_LINKING)
    linker = diagnosis.context.linker.edited({each: Watch() for each in clauses})
    domain = linker.link(subject.method).like(subject.findings.domain)
    machine = Machine(domain.task, subject.budget, traced=True)
    outcome = machine.run(build_state(domain, run.input), fuel=8 * run.outcome.fuel + FUEL)
    if not (outcome.key and outcome.key == run.outcome.key and outcome.trace):
        return []
    is_of_callee = outcome.key.kind is FailureKind.PRECONDITION
    events = outcome.trace.consulted if is_of_callee or outcome.cause else outcome.trace.events
    seen = {what.span: (value, what.sort) for what, value in events if isinstance(what, Observe)}
    if is_of_callee:
        clauses = _of_last_call(clauses, events)
    return [FalseClause(each, seen) for each in clauses if is_false(each.value, seen)]


def _candidates(diagnosis: Diagnosis, run: Run) -> list[Root]:
    outcome = run.outcome
    assert outcome.key
    if outcome.key.kind is FailureKind.PRECONDITION:
        return [each for roots in diagnosis.roots.values() for each in roots if _is_requires(each)]
    if outcome.key.kind is FailureKind.UNDEFINED_CONTRACT or outcome.values:
        return []  # The message has the values.
    broken = outcome.cause.site.span if outcome.cause and outcome.cause.site else outcome.key.span
    return [each for each in diagnosis.roots.get(broken, ()) if each.role is Role.CLAUSE]


def _is_requires(root: Root) -> bool:
    cases = contracts.cases(root.around.method) if root.role is Role.CLAUSE and root.around.method else []
    return any(each.root is root for case in cases for each in case.requires)


def _of_last_call(clauses: list[Root], events: Iterable[Event]) -> list[Root]:
    """An earlier call may have left the `requires` of one of its cases false, and met another."""
    names = {each.value.span: each.around.method.name for each in clauses if each.around.method}
    called = [names[what.span] for what, _ in events if isinstance(what, Observe) and what.span in names]
    return [each for each in clauses if [names.get(each.value.span)] == called[-1:]]
