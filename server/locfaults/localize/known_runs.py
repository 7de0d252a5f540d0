"""`KnownRuns`: the runs of the unedited method, which serve as the test suite for every edit."""

from __future__ import annotations

from locfaults.search.findings import Findings, Run

_FAILING = 16
"""For each failure."""
_PASSING = 48


class KnownRuns:
    def __init__(self, findings: Findings) -> None:
        self.failing = {key: [run] for key, run in findings.failures.items()}
        self.passing: list[Run] = []
        for run in findings.runs:
            key = run.outcome.key
            if len(group := self.failing[key] if key else self.passing) < (_FAILING if key else _PASSING):
                group.append(run)
        self.passing.sort(key=lambda run: run.outcome.fuel)

    @property
    def all(self) -> list[Run]:
        return [*(run for group in self.failing.values() for run in group), *self.passing]
