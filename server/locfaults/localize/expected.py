"""`differences`: what a failing run gave, beside what its contract or its test expected."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from locfaults.concrete.heap import Object
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.state import build_state
from locfaults.ir.core import Observe
from locfaults.ir.expectations import Expectation
from locfaults.ir.sites import Reason
from locfaults.java.edits import Watch
from locfaults.java.semantic import contracts, typed
from locfaults.localize.subject import Context, Subject
from locfaults.search.findings import Run
from locfaults.source import Span

_LINKING = 2_000
"""Units of work."""


class Difference(NamedTuple):
    """Two objects of a run that were meant to be equal."""

    actual: Any
    expected: Any


def differences(context: Context, subject: Subject, runs: Sequence[Run]) -> dict[int, Difference]:
    """A difference for each run that fails a test's assertion or an `equals` on `\\result`, by the run's index."""
    clauses = {
        each.root: sides for case in contracts.cases(subject.method) for each in case.ensures if (sides := _sides(each))
    }
    found = {index: Difference(*run.outcome.values[1::-1]) for index, run in enumerate(runs) if _is_assertion(run)}
    if not clauses:
        return found
    subject.budget.spend(_LINKING)
    linker = context.linker.edited({each: Watch() for each in clauses})
    domain = linker.link(subject.method).like(subject.findings.domain)
    machine = Machine(domain.task, subject.budget, traced=True)
    for index, run in enumerate(runs):
        outcome = machine.run(build_state(domain, run.input), fuel=8 * run.outcome.fuel + FUEL)
        events = outcome.trace.events if outcome.trace else []
        seen = {what.span: value for what, value in events if isinstance(what, Observe)}
        for root, sides in clauses.items():
            for actual, expected in sides if outcome.key and root.point.holds(outcome.key.span) else ():
                if actual in seen and expected in seen:
                    found[index] = Difference(seen[actual], seen[expected])
    return found


def _is_assertion(run: Run) -> bool:
    """Whether a test compared two objects. Its values are then the expected one, the actual one and its message."""
    site, compared = run.outcome.site, run.outcome.values[:2]
    is_of_test = site is not None and site.reason is Reason.TEST and site.names == (Expectation.EQUAL,)
    return is_of_test and all(isinstance(each, Object) for each in compared)


def _sides(clause: typed.Predicate) -> list[tuple[Span, Span]]:
    """For each `equals` that has `\\result` on one side: that side, and the other."""
    found = []
    for node in typed.walk(clause.root):
        if isinstance(node, typed.Call) and node.method.name == "equals":
            sides = sorted(filter(None, [node.target, *node.arguments]), key=_has_result, reverse=True)
            if list(map(_has_result, sides)) == [True, False]:
                found.append((sides[0].span, sides[1].span))
    return found


def _has_result(node: typed.Expr) -> bool:
    return any(isinstance(each, typed.Result) for each in typed.walk(node))
