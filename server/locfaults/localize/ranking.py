"""One ranking of the lines, from a few signals that a person could be told. docs/ranking.md explains them."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from locfaults.ir.core import Assign
from locfaults.localize.corrections import Corrections
from locfaults.localize.evidence import Evidence
from locfaults.localize.fixes import Repair
from locfaults.run.outcome import Decision
from locfaults.search.model_checking import Key
from locfaults.source import Span

Role = Literal["statement", "condition", "contract"]
WEIGHTS = {
    "explains": 3.0,
    "explains_others": 1.0,
    "spectrum": 3.0,
    "small": 0.6,
    "fails_here": 0.4,
    "computes": 0.8,
    "only_returns": -0.8,
    "is_trusted": -2.5,
    "is_broken": 6.0,
}
# A line's tier outweighs its score.
_FIXED, _MENDED, _CONTRACT_FIXED, _CONTRACT_BLAMED = 4, 3, 2, 1


@dataclass
class Lead:
    """A point, and what speaks for it as the cause of one failure."""

    span: Span
    role: Role
    signals: dict[str, float] = field(default_factory=dict)
    is_listed: bool = False
    """Whether there is a reason to show it, beyond its having run."""
    repairs: tuple[Repair, ...] = ()
    blame: str = ""
    """For a clause: why the contract may be at fault."""
    is_blamed: bool = False

    @cached_property
    def score(self) -> float:
        return sum(WEIGHTS[name] * value for name, value in self.signals.items())

    @property
    def tier(self) -> int:
        if self.role != "contract":
            return _FIXED if any(each.passed for each in self.repairs) else _MENDED if self.repairs else 0
        if any(each.passed and each.kind == "contract" for each in self.repairs):
            return _CONTRACT_FIXED
        return _CONTRACT_BLAMED if self.is_blamed else 0

    @property
    def line(self) -> tuple[str, int]:
        return self.span.source.path, self.span.line


@dataclass
class Hints:
    """What is known beside the runs: of the text, and of the other methods that a failing run went through."""

    broken: Collection[Span] = ()
    """The first suspects of those that break their own contracts."""
    trusted: Collection[Span] = ()
    """The points of those that keep them."""
    operations: Mapping[Span, int] = field(default_factory=dict)
    """How many operators and literals each point has, in any of which a slip could lie."""


def weigh(evidence: Evidence, key: Key, corrections: Mapping[Key, Corrections], hints: Hints) -> list[Lead]:
    """A lead for each point of the failing run, and for each that the published algorithm names."""
    own = corrections[key]
    run, sizes = own.run, own.sizes
    conditions = {
        what.point for path in own.paths for what, _ in path.deviated.run.trace.events if isinstance(what, Decision)
    }
    failed_at = run.failed_at
    returned = [what.point for what, _ in run.trace.events if isinstance(what, Assign) and what.label == "\\result"]
    others = [each for other, each in corrections.items() if other != key]
    consulted = [each for each in run.trace.consulted_points if each in hints.broken]
    leads = []
    for point in dict.fromkeys([*run.trace.points, *sizes, *filter(None, [failed_at]), *consulted]):
        explains = 1.0 if point == failed_at else _explains(evidence, key, own, point)
        lead = Lead(point, "condition" if point in conditions else "statement")
        lead.signals = {
            "explains": explains,
            "spectrum": evidence.ochiai(key, point),
            "small": 1 / sizes[point] if point in sizes else 0.0,
            "fails_here": point == failed_at,
            "computes": min(1.0, math.log2(1 + hints.operations.get(point, 0)) / 2),
            "only_returns": point in returned and not hints.operations.get(point),
            "is_trusted": point in hints.trusted,
            "is_broken": point in hints.broken,
        }
        if others:
            shares = [
                1.0 if point == each.run.failed_at else _explains(evidence, each.key, each, point) for each in others
            ]
            lead.signals["explains_others"] = sum(shares) / len(shares)
        is_single = any(point in each for each in own.singles)
        lead.is_listed = (
            is_single or point in sizes or point == failed_at or point in hints.broken or not any(own.singles)
        )
        leads.append(lead)
    return leads


def _explains(evidence: Evidence, key: Key, corrections: Corrections, point: Span) -> float:
    """The share of a failure's inputs that a change at this point alone could mend."""
    runs = evidence.spectrum(key, point)[0] / len(evidence.failing[key])
    if any(corrections.singles):
        analyzed = [each for each in corrections.singles if each]
        return min(runs, sum(point in each for each in analyzed) / len(analyzed))
    # The whole method was too large to ask, so the paths of the one input stand in.
    return runs * (1.0 if corrections.sizes.get(point) == 1 else 0.6)


def rank(leads: Sequence[Lead], order_run: Mapping[Span, int]) -> list[Lead]:
    """Best first, and one for each line. Among equals, the later in the run is nearer to the failure."""

    def merit(lead: Lead) -> tuple[object, ...]:
        best = [each for each in lead.repairs if each.passed] or lead.repairs
        doubt = min((each.doubt for each in best), default=0.0) if lead.tier else 0.0
        # An edit of the caller that works around a broken callee comes after the callee.
        is_inherited = bool(lead.signals.get("is_broken")) or any(each.is_inherited for each in lead.repairs)
        return (
            -is_inherited,
            -lead.tier,
            round(doubt, 6),
            -round(lead.score, 6),
            -order_run.get(lead.span, -1),
            lead.span.order,
        )

    by_line: dict[tuple[str, int], Lead] = {}
    for lead in sorted((each for each in leads if each.is_listed or each.repairs), key=merit):
        first = by_line.setdefault(lead.line, lead)
        if first is not lead and lead.repairs:
            by_line[lead.line] = replace(first, repairs=(*first.repairs, *lead.repairs))
    ranked = list(by_line.values())
    # A checked precondition is worth a look, but the line that fails is still what the user wants to see first.
    for lead in [each for each in ranked[1:] if any(r.passed and r.kind == "precondition" for r in each.repairs)]:
        ranked.remove(lead)
        ranked.insert(1, lead)
    return ranked
