"""Minimal correction deviations: the fewest branches that, forced the other way, make a failing run pass."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from locfaults.concrete.outcome import Decision
from locfaults.ir.sites import Status
from locfaults.localize.evidence import Evidence, Traced

_SPARE_FUEL = 4_000


class Deviated(NamedTuple):
    forced: tuple[Decision, ...]
    """In the order of the run."""
    run: Traced
    last: int = -1
    """The place of the last forced decision among those of the run."""


def correcting_deviations(evidence: Evidence, failing: Traced, most: int) -> Iterator[Deviated]:
    """The subset-minimal sets of up to `most` deviations whose run passes, by rising size."""
    fuel = 4 * failing.outcome.fuel + _SPARE_FUEL
    found: list[frozenset[Decision]] = []
    frontier = [Deviated((), failing)]
    for size in range(1, most + 1):
        parents, frontier = frontier, []
        for parent in parents:
            # A later deviation leaves the run before it as it was, so each set is built in one order only.
            for place, (decision, _) in enumerate(parent.run.trace.decisions[parent.last + 1 :], parent.last + 1):
                forced = frozenset((*parent.forced, decision))
                if any(smaller <= forced for smaller in found):
                    continue
                child = Deviated((*parent.forced, decision), evidence.rerun(failing.input, fuel, forced), place)
                if child.run.outcome.status is Status.PASS:
                    found.append(forced)
                    yield child
                elif size < most:
                    frontier.append(child)
