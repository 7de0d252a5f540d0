"""`Walk`: how far the user has stepped through a failing run."""

from __future__ import annotations

from dataclasses import dataclass

from locfaults.report.results import Failure, MethodResult, Step


@dataclass(frozen=True)
class Walk:
    method: MethodResult
    failure: Failure
    position: int = 0
    """An index into `steps`."""

    @property
    def steps(self) -> tuple[Step, ...]:
        """From the entry of the method to the failure."""
        entry, end = Step(self.method.location, "visit", "starts"), Step(self.failure.marked, "visit", "fails here")
        return entry, *self.failure.walk, end

    @property
    def label(self) -> str:
        return f"Step {self.position + 1} of {len(self.steps)}"

    def is_of(self, method: MethodResult) -> bool:
        """A new check of the same text, or one that has gone on to find fixes, still has this run."""
        own = self.failure.marked, self.failure.inputs_text, self.failure.walk
        runs = ((each.marked, each.inputs_text, each.walk) for each in method.failures)
        return (method.name, method.location) == (self.method.name, self.method.location) and own in runs
