"""One ranking of the lines: `weigh` scores them, and `rank` orders them. docs/ranking.md explains the signals."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, StrEnum, auto
from functools import cached_property
from typing import NamedTuple

from locfaults.concrete.outcome import Decision
from locfaults.ir.core import RESULT, Assign
from locfaults.ir.sites import Key
from locfaults.localize.clauses import Blame
from locfaults.localize.corrections import Corrections
from locfaults.localize.evidence import Evidence
from locfaults.localize.patches import Change, Patch, PatchKind
from locfaults.source import Span


class SuspectRole(StrEnum):
    """The values are those of the JSON report."""

    STATEMENT = "statement"
    CONDITION = "condition"
    CONTRACT = "contract"


class Signal(Enum):
    """Each is a number from 0 to 1."""

    EXPLAINS_FAILURE = auto()
    EXPLAINS_OTHER_FAILURES = auto()
    OCHIAI = auto()
    SMALL_CORRECTION = auto()
    FAILS_HERE = auto()
    OPERATIONS = auto()
    ONLY_RETURNS = auto()
    IN_CORRECT_CALLEE = auto()
    BLAMED_IN_CALLEE = auto()


WEIGHTS = {
    Signal.EXPLAINS_FAILURE: 3.0,
    Signal.EXPLAINS_OTHER_FAILURES: 1.0,
    Signal.OCHIAI: 3.0,
    Signal.SMALL_CORRECTION: 0.6,
    Signal.FAILS_HERE: 0.4,
    Signal.OPERATIONS: 0.8,
    Signal.ONLY_RETURNS: -0.8,
    Signal.IN_CORRECT_CALLEE: -2.5,
    Signal.BLAMED_IN_CALLEE: 6.0,
}
"""docs/ranking.md says on which faults they were tuned."""
_ADDS_A_CLAUSE = (Change.ADD_PRECONDITION, Change.ADD_INVARIANT)
_EXPLAINS_IN_PART = 0.6
"""What a point counts for where only the paths of one input are known, and none is corrected by it alone."""


class Tier(IntEnum):
    """A higher tier outweighs any score."""

    SCORED = auto()
    CLAUSE_AT_FAULT = auto()
    CLAUSE_FIXED = auto()
    CODE_PATCHED = auto()
    CODE_FIXED = auto()


@dataclass
class Suspect:
    """A point, with the evidence that it causes one failure."""

    span: Span
    role: SuspectRole
    signals: dict[Signal, float] = field(default_factory=dict)
    is_listed: bool = False
    """Whether there is a reason to show it, beyond its having run."""
    patches: tuple[Patch, ...] = ()
    blame: Blame | None = None
    """For a clause: why the contract may be at fault."""
    is_at_fault: bool = False
    """For a clause: whether that is likelier than a fault in the code."""

    @cached_property
    def score(self) -> float:
        return sum(WEIGHTS[signal] * value for signal, value in self.signals.items())

    @property
    def fixes(self) -> list[Patch]:
        return [each for each in self.patches if each.verified]

    @property
    def tier(self) -> Tier:
        if self.role is not SuspectRole.CONTRACT:
            return Tier.CODE_FIXED if self.fixes else Tier.CODE_PATCHED if self.patches else Tier.SCORED
        if any(each.kind is PatchKind.CONTRACT for each in self.fixes):
            return Tier.CLAUSE_FIXED
        return Tier.CLAUSE_AT_FAULT if self.is_at_fault else Tier.SCORED

    @property
    def line(self) -> tuple[str, int]:
        return self.span.source.path, self.span.line


class Hints(NamedTuple):
    """What is known beside the runs: of the text, and of the other methods that a failing run went through."""

    blamed_in_callees: Collection[Span]
    """The first suspects of those that break their own contracts."""
    in_correct_callees: Collection[Span]
    """The points of those that keep them."""
    operations: Mapping[Span, int]
    """How many operators and literals each point has. Each is a place for a mistake."""


def weigh(evidence: Evidence, key: Key, corrections: Mapping[Key, Corrections], hints: Hints) -> list[Suspect]:
    """A suspect for each point of the failing run, and for each that the published algorithm names."""
    own = corrections[key]
    run, sizes, blamed = own.run, own.sizes, hints.blamed_in_callees
    conditions = {
        what.point for path in own.paths for what, _ in path.deviated.run.trace.events if isinstance(what, Decision)
    }
    returns = [what.point for what, _ in run.trace.events if isinstance(what, Assign) and what.label == RESULT]
    others = [each for other, each in corrections.items() if other != key]
    consulted = [each for each in run.trace.consulted_points if each in blamed]
    suspects = []
    for point in dict.fromkeys([*run.trace.points, *sizes, *filter(None, [run.failed_at]), *consulted]):
        signals = {
            Signal.EXPLAINS_FAILURE: _explains(evidence, own, point),
            Signal.OCHIAI: evidence.ochiai(key, point),
            Signal.SMALL_CORRECTION: 1 / sizes[point] if point in sizes else 0.0,
            Signal.FAILS_HERE: point == run.failed_at,
            Signal.OPERATIONS: min(1.0, math.log2(1 + hints.operations.get(point, 0)) / 2),
            Signal.ONLY_RETURNS: point in returns and not hints.operations.get(point),
            Signal.IN_CORRECT_CALLEE: point in hints.in_correct_callees,
            Signal.BLAMED_IN_CALLEE: point in blamed,
        }
        if others:
            shares = [_explains(evidence, each, point) for each in others]
            signals[Signal.EXPLAINS_OTHER_FAILURES] = sum(shares) / len(shares)
        is_single = any(point in each for each in own.singles)
        is_listed = is_single or point in sizes or point == run.failed_at or point in blamed or not any(own.singles)
        role = SuspectRole.CONDITION if point in conditions else SuspectRole.STATEMENT
        suspects.append(Suspect(point, role, signals, is_listed))
    return suspects


def _explains(evidence: Evidence, corrections: Corrections, point: Span) -> float:
    """The share of a failure's inputs that a change at this point alone could mend."""
    if point == corrections.run.failed_at:
        return 1.0
    runs = evidence.spectrum(corrections.key, point)[0] / len(evidence.failing[corrections.key])
    if analyzed := [each for each in corrections.singles if each]:
        return min(runs, sum(point in each for each in analyzed) / len(analyzed))
    # The whole method was too large to solve, so the paths of the one input stand in.
    return runs * (1.0 if corrections.sizes.get(point) == 1 else _EXPLAINS_IN_PART)


def rank(suspects: Sequence[Suspect], order_in_run: Mapping[Span, int]) -> list[Suspect]:
    """Best first, and one for each line. Among equals, the later in the run is nearer to the failure."""

    def merit(suspect: Suspect) -> tuple[object, ...]:
        best = suspect.fixes or suspect.patches if suspect.tier is not Tier.SCORED else ()
        # A patch of the caller that works around a faulty callee comes after the callee.
        is_in_callee = suspect.signals.get(Signal.BLAMED_IN_CALLEE) or any(p.is_from_callee for p in suspect.patches)
        return (
            not is_in_callee,
            -suspect.tier,
            round(min((each.penalty for each in best), default=0.0), 6),
            -round(suspect.score, 6),
            -order_in_run.get(suspect.span, -1),
            suspect.span.order,
        )

    by_line: dict[tuple[str, int], Suspect] = {}
    for suspect in sorted((each for each in suspects if each.is_listed or each.patches), key=merit):
        first = by_line.setdefault(suspect.line, suspect)
        if first is not suspect and suspect.patches:
            by_line[suspect.line] = replace(first, patches=(*first.patches, *suspect.patches))
    ranked = list(by_line.values())
    # A missing clause is worth a look, even where a line of the code comes first.
    for suspect in [each for each in ranked[1:] if any(fix.edit.change in _ADDS_A_CLAUSE for fix in each.fixes)]:
        ranked.remove(suspect)
        ranked.insert(1, suspect)
    return ranked
