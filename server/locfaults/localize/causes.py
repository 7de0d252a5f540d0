"""`by_cause` sorts the failing tests of a class into groups that one fault each could explain."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from locfaults.budget import Budget
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.state import build_state
from locfaults.search.findings import Findings, Run
from locfaults.source import Span


def by_cause(findings: Findings, alike: Sequence[Sequence[Run]], budget: Budget) -> list[list[Run]]:
    """Failing runs that are `alike` stay together. The point with the best Ochiai score takes all that ran it."""
    machine = Machine(findings.task, budget, traced=True)

    def points(run: Run) -> dict[Span, None]:
        """Of a long run, those of its start."""
        trace = machine.run(build_state(findings.domain, run.input), fuel=FUEL).trace
        assert trace
        return trace.points

    passed = Counter(point for run in findings.runs if not run.outcome.key for point in points(run))
    left = []
    for runs in alike:
        ran = Counter(point for run in runs for point in points(run))
        left.append((runs, {point: count for point, count in ran.items() if count == len(runs)}))
    groups = []
    while left:
        failed = sum((Counter(common) for _, common in left), Counter[Span]())
        scores = {point: (count * count / (count + passed[point]), count) for point, count in failed.items()}
        best = max(scores, key=scores.__getitem__, default=None)
        groups.append([run for runs, common in left if best is None or best in common for run in runs])
        left = [(runs, common) for runs, common in left if best is not None and best not in common]
    return groups
