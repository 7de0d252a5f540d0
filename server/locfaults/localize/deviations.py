"""Minimal correction deviations: the fewest branches that, forced the other way, make a failing run pass."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from locfaults.localize.evidence import Evidence, Traced
from locfaults.run.outcome import Decision

_SPARE_FUEL = 4_000


class Deviated(NamedTuple):
    forced: tuple[Decision, ...]
    """In the order of the run."""
    run: Traced

    @property
    def last(self) -> int:
        """The place of the last forced decision among those of the run."""
        places = (index for index, (each, _) in enumerate(self.run.trace.decisions) if each == self.forced[-1])
        return next(places) if self.forced else -1


def correcting_deviations(evidence: Evidence, failing: Traced, most: int) -> Iterator[Deviated]:
    """The subset-minimal sets of up to `most` deviations whose run passes, by rising size."""
    fuel = 4 * failing.outcome.fuel + _SPARE_FUEL
    found: list[frozenset[Decision]] = []
    frontier = [Deviated((), failing)]
    for size in range(1, most + 1):
        parents, frontier = frontier, []
        for parent in parents:
            # A later deviation leaves the run before it as it was, so each set is built in one order only.
            for decision, _ in parent.run.trace.decisions[parent.last + 1 :]:
                forced = frozenset((*parent.forced, decision))
                if any(smaller <= forced for smaller in found):
                    continue
                child = Deviated((*parent.forced, decision), evidence.rerun(failing.values, fuel, forced))
                if child.run.outcome.status == "pass":
                    found.append(forced)
                    yield child
                elif size < most:
                    frontier.append(child)
