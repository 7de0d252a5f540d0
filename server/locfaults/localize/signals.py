"""`weigh` gives each point of a failure's runs its signals. docs/ranking.md explains them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from locfaults.concrete.outcome import Decision
from locfaults.ir.core import RESULT, Assign, Observe
from locfaults.ir.sites import FailureKind, Key
from locfaults.java.semantic.typed import Root
from locfaults.localize.corrections import Corrections
from locfaults.localize.evidence import Evidence
from locfaults.localize.outputs import WrongPart
from locfaults.localize.shapes import Shape, is_opaque, shape
from locfaults.localize.slicing import Slice
from locfaults.source import Span

if TYPE_CHECKING:
    from locfaults.localize.omissions import Omission

_OFTEN = 64
"""The number of passing runs through a statement at which `OFTEN_RIGHT` is about 1."""
_TAIL = 0.5
"""The share of an endless run after which it is taken to repeat itself."""
_RARELY = 0.5
"""A line that runs in every failing run stands out if at most this share of the passing ones run it."""


class Signal(Enum):
    """What the runs show of a point. Each is a number from 0 to 1."""

    EXPLAINS_FAILURE = auto()
    MAY_EXPLAIN_FAILURE = auto()
    EXPLAINS_OTHER_FAILURES = auto()
    SMALL_CORRECTION = auto()
    FORCING_MENDS = auto()
    PARTLY_PATCHED = auto()
    LACKS_WRITE = auto()
    LACKS_JUMP = auto()
    OCHIAI = auto()
    MISSES_FAILING_RUNS = auto()
    ONLY_IN_FAILING_RUNS = auto()
    OFTEN_RIGHT = auto()
    OUTCOME_TELLS_FAILURE = auto()
    ONE_OUTCOME = auto()
    FAILS_HERE = auto()
    NEAR_FAILURE = auto()
    OUTSIDE_SLICE = auto()
    WRITES_WRONG_PART = auto()
    KEEPS_REPEATING = auto()
    LATE = auto()
    ONLY_RETURNS = auto()
    IN_CORRECT_CALLEE = auto()
    CALLED_BY_CONTRACT = auto()
    BLAMED_IN_CALLEE = auto()


_REASONS = (
    Signal.EXPLAINS_FAILURE,
    Signal.SMALL_CORRECTION,
    Signal.FORCING_MENDS,
    Signal.PARTLY_PATCHED,
    Signal.LACKS_WRITE,
    Signal.LACKS_JUMP,
    Signal.FAILS_HERE,
    Signal.WRITES_WRONG_PART,
    Signal.KEEPS_REPEATING,
    Signal.BLAMED_IN_CALLEE,
)
"""Each of these is reason enough to show a line."""


class Hints(NamedTuple):
    """What is known of one failure beside its runs and correction sets."""

    roots: Mapping[Span, Sequence[Root]]
    slice: Slice
    wrong_part: WrongPart | None
    omissions: Mapping[Span, Omission]
    partial: Mapping[Span, float]
    blamed_in_callees: Collection[Span]
    """The first suspects of the methods on the way that break their own contracts."""
    in_correct_callees: Collection[Span]
    """The points of those that keep them."""


class Weighed(NamedTuple):
    signals: dict[Enum, float]
    is_condition: bool
    has_reason: bool


def weigh(evidence: Evidence, key: Key, corrections: Mapping[Key, Corrections], hints: Hints) -> dict[Span, Weighed]:
    """The points of the failing runs, and those that the published algorithm names."""
    weigher = _Weigher(evidence, key, corrections, hints)
    own, runs = corrections[key], evidence.failing[key]
    points = [*own.run.trace.points, *own.sizes, *filter(None, [own.run.failed_at]), *hints.blamed_in_callees]
    points += [*(point for run in runs for point in run.trace.points), *hints.omissions]
    return {point: weigher.weigh(point) for point in dict.fromkeys(points)}


def stands_out(evidence: Evidence, key: Key, point: Span) -> bool:
    """Whether the spectrum alone is a reason to look at a point."""
    failed, passed = evidence.spectrum(key, point)
    return failed == len(evidence.failing[key]) and passed <= _RARELY * len(evidence.passing) > 0


class _Weigher:
    def __init__(self, evidence: Evidence, key: Key, corrections: Mapping[Key, Corrections], hints: Hints) -> None:
        self._evidence, self._key, self._hints, self._own = evidence, key, hints, corrections[key]
        self._others = [each for other, each in corrections.items() if other != key]
        events = [what for what, _ in self._own.run.trace.events if not isinstance(what, Observe)]
        traces = [
            *(each.deviated.run.trace for each in self._own.paths),
            *(each.trace for each in evidence.failing[key]),
        ]
        self._conditions = {point for trace in traces for point in trace.decided_points}
        self._returns = {what.point for what in events if isinstance(what, Assign) and what.label == RESULT}
        self._lateness = {what.point: (place + 1) / len(events) for place, what in enumerate(events)}
        executions = Counter(what.point if isinstance(what, Decision) else what for what in events)
        self._repeated = {each if isinstance(each, Span) else each.point for each, n in executions.items() if n > 1}

    def weigh(self, point: Span) -> Weighed:
        own, hints, roots = self._own, self._hints, self._hints.roots.get(point, ())
        signals = {**shape(roots), **self._corrections(point), **self._spectrum(point), **self._run(point)}
        signals[Signal.ONLY_RETURNS] = point in self._returns and bool(signals.get(Shape.NOTHING_TO_GET_WRONG))
        # Other failures speak for a point only as far as it explains this one. Any `return x` explains them all.
        own_share = max(signals[Signal.EXPLAINS_FAILURE], signals[Signal.MAY_EXPLAIN_FAILURE])
        most = 0.0 if signals[Signal.ONLY_RETURNS] else own_share
        signals[Signal.EXPLAINS_OTHER_FAILURES] = min(most, signals[Signal.EXPLAINS_OTHER_FAILURES])
        signals[Signal.IN_CORRECT_CALLEE] = point in hints.in_correct_callees
        signals[Signal.BLAMED_IN_CALLEE] = point in hints.blamed_in_callees
        signals[Signal.CALLED_BY_CONTRACT] = point in own.run.trace.consulted_points
        # A line in no correction set is cleared only if the solver could try all that the line might do instead.
        is_cleared = own.is_conclusive and (any(own.singles) or hints.omissions) and not is_opaque(roots)
        is_involved = not signals[Signal.OUTSIDE_SLICE] or stands_out(self._evidence, self._key, point)
        has_reason = any(map(signals.get, _REASONS)) or (is_involved and not is_cleared)
        present = {signal: float(value) for signal, value in signals.items() if value}
        return Weighed(present, point in self._conditions, has_reason)

    def _corrections(self, point: Span) -> dict[Enum, float]:
        own, hints = self._own, self._hints
        is_solved = any(own.singles) or point == own.run.failed_at
        is_unseen = not is_solved or is_opaque(hints.roots.get(point, ()))
        explains = self._explains(own, point) if is_solved else 0.0
        others = [self._explains(each, point) for each in self._others]
        signals: dict[Enum, float] = {
            Signal.EXPLAINS_FAILURE: explains,
            Signal.MAY_EXPLAIN_FAILURE: self._share_of_runs(own, point) if is_unseen and not explains else 0.0,
            Signal.EXPLAINS_OTHER_FAILURES: sum(others) / max(1, len(others)),
            Signal.SMALL_CORRECTION: 1 / own.sizes[point] if point in own.sizes else 0.0,
            Signal.FORCING_MENDS: own.forcing.share(point),
            Signal.PARTLY_PATCHED: hints.partial.get(point, 0.0),
        }
        if not any(others) and self._leads_into_other_fault(point):
            signals[Signal.SMALL_CORRECTION] = signals[Signal.FORCING_MENDS] = 0.0
        if omission := hints.omissions.get(point):
            signals[Signal.LACKS_WRITE if omission.variable else Signal.LACKS_JUMP] = omission.share
        return signals

    def _leads_into_other_fault(self, point: Span) -> bool:
        """Whether forcing this condition mends the run by way of code that stands out in another failure."""
        own = self._own
        forced = (each.deviated for each in own.paths if [one.point for one in each.deviated.forced] == [point])
        detours = [[at for at in each.run.trace.points if at not in own.run.trace.points] for each in forced]
        return bool(detours) and all(
            any(stands_out(self._evidence, other.key, at) for other in self._others for at in each) for each in detours
        )

    def _explains(self, corrections: Corrections, point: Span) -> float:
        """The share of a failure's inputs that a change at this point alone could mend."""
        if point == corrections.run.failed_at:
            return 1.0
        runs = self._share_of_runs(corrections, point)
        analyzed = [each for each in corrections.singles if each]
        return min(runs, sum(point in each for each in analyzed) / len(analyzed)) if analyzed else runs

    def _share_of_runs(self, corrections: Corrections, point: Span) -> float:
        return self._evidence.spectrum(corrections.key, point)[0] / len(self._evidence.failing[corrections.key])

    def _spectrum(self, point: Span) -> dict[Enum, float]:
        evidence, key = self._evidence, self._key
        failed, passed = evidence.spectrum(key, point)
        outcomes = [way for way in ((point, False), (point, True)) if way in evidence.ways]
        return {
            Signal.OCHIAI: evidence.ochiai(key, point),
            Signal.MISSES_FAILING_RUNS: 1 - self._share_of_runs(self._own, point),
            Signal.ONLY_IN_FAILING_RUNS: bool(failed and evidence.passing and not passed),
            Signal.OFTEN_RIGHT: 0.0 if point in self._conditions else min(1.0, math.log(1 + passed, _OFTEN)),
            Signal.OUTCOME_TELLS_FAILURE: max([0.0, *(evidence.excess(key, way) for way in outcomes)]),
            Signal.ONE_OUTCOME: len(outcomes) == 1 and len(evidence.failing[key]) + len(evidence.passing) > 1,
        }

    def _run(self, point: Span) -> dict[Enum, float]:
        (data, control), wrong = self._hints.slice, self._hints.wrong_part
        fails_here, is_endless = point == self._own.run.failed_at, self._key.kind is FailureKind.TERMINATION
        return {
            Signal.FAILS_HERE: fails_here,
            Signal.NEAR_FAILURE: 1 / data[point] if point in data else 0.0,
            Signal.OUTSIDE_SLICE: not (point in data or point in control or fails_here),
            Signal.WRITES_WRONG_PART: bool(wrong and wrong.point == point),
            Signal.KEEPS_REPEATING: is_endless and point in self._repeated and self._lateness[point] > _TAIL,
            Signal.LATE: self._lateness.get(point, 0.0),
        }
