"""`prefer_revealing` trades an empty counterexample for a small one that runs the most suspicious line.

The smallest failing input is usually the best, since all that it skips is cleared. But where most failing runs share a
line that few passing ones run, an empty array that skips that line fails by chance, or for a lesser reason.
"""

from __future__ import annotations

from locfaults.budget import Budget
from locfaults.concrete.machine import FUEL
from locfaults.inputs.shrinking import shrink
from locfaults.inputs.values import Array, Input
from locfaults.ir.sites import Key
from locfaults.localize.evidence import Evidence, Traced
from locfaults.search.findings import Findings, Run
from locfaults.source import Span

_SHRINKING = 30_000
"""An allowance, in units of work."""


def prefer_revealing(findings: Findings, budget: Budget) -> None:
    """A run that the user has given, or whose objects come from known calls, is kept."""
    empty = [key for key, run in findings.failures.items() if _is_empty(run.input) and key not in findings.recipes]
    if not empty or findings.domain.is_pinned:
        return
    evidence = Evidence(findings, budget)
    evidence.gather()
    for key in empty:
        reported, *others = evidence.failing[key]
        ran = {point: evidence.ochiai(key, point) for run in (reported, *others) for point in run.trace.points}
        suspect = max(ran, key=ran.__getitem__, default=None)
        if suspect and all(ran[each] < ran[suspect] for each in reported.trace.points):
            start = min((run for run in others if suspect in run.trace.points), key=lambda run: run.outcome.fuel)
            findings.failures[key] = _shrunk(evidence, key, start, suspect, budget)


def _is_empty(input: Input) -> bool:
    arrays = [each for each in input.nodes if isinstance(each, Array)]
    return bool(arrays) and not any(each.cells for each in arrays)


def _shrunk(evidence: Evidence, key: Key, smallest: Traced, point: Span, budget: Budget) -> Run:
    fuel = max(FUEL, 2 * smallest.outcome.fuel)

    def still_fails(input: Input) -> bool:
        nonlocal smallest
        run = evidence.rerun(input, fuel)
        if is_kept := run.outcome.key == key and point in run.trace.points:
            smallest = run
        return is_kept

    with budget.allowance(_SHRINKING):
        shrink(evidence.domain, smallest.input, still_fails)
    return Run(smallest.input, smallest.outcome)
