"""`Forcing` asks, of many failing runs, which one condition mends each if it goes the other way.

The published algorithm asks that of one run. This needs no solver, and tells a condition that explains every failing
run from one that happens to mend a single one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from locfaults.concrete.outcome import Decision
from locfaults.inputs.values import Input
from locfaults.ir.sites import Status
from locfaults.localize.evidence import Traced
from locfaults.source import Span

_EXECUTIONS = 4
"""Of a condition that runs more often, this many executions are forced: half from each end."""
_SPARE_FUEL = 4_000

Rerun = Callable[[Input, int, Container[Decision]], Traced]


class _Forced(NamedTuple):
    """What forcing one condition does for one run."""

    point: Span
    is_always: bool
    """Whether the run passes with every execution forced. If not, it does with a single one."""


class Forcing:
    """Counts only the runs that were tried to their end, so that running out of work favors no condition."""

    def __init__(self) -> None:
        self.runs = 0
        self.mended: Counter[Span] = Counter()
        self.always: Counter[Span] = Counter()

    def add(self, run: Traced, rerun: Rerun, points: Container[Span] | None = None) -> None:
        found = list(_mending(run, rerun, points))
        self.runs += 1
        self.mended.update(each.point for each in found)
        self.always.update(each.point for each in found if each.is_always)

    def share(self, point: Span) -> float:
        return self.mended[point] / max(1, self.runs)


@dataclass
class _Every:
    """All the executions of a condition."""

    point: Span

    def __contains__(self, decision: object) -> bool:
        return isinstance(decision, Decision) and decision.point == self.point


def _mending(run: Traced, rerun: Rerun, points: Container[Span] | None) -> Iterator[_Forced]:
    fuel, executions = 3 * run.outcome.fuel + _SPARE_FUEL, dict[Span, list[Decision]]()
    for decision, _ in run.trace.decisions:
        if points is None or decision.point in points:
            executions.setdefault(decision.point, []).append(decision)

    def passes(forced: Container[Decision]) -> bool:
        return rerun(run.input, fuel, forced).outcome.status is Status.PASS

    for point, own in executions.items():
        if len(own) > 1 and passes(_Every(point)):
            yield _Forced(point, is_always=True)
        elif any(passes({each}) for each in _ends(own)):
            yield _Forced(point, is_always=len(own) == 1)


def _ends(decisions: Sequence[Decision]) -> Sequence[Decision]:
    half = _EXECUTIONS // 2
    return [*decisions[: -half - 1 : -1], *decisions[:half]] if len(decisions) > _EXECUTIONS else decisions[::-1]
