"""`rank` orders the suspects of a failure by the weighted sums of their signals. docs/ranking.md explains it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum, auto
from functools import cached_property

from locfaults.localize import weights
from locfaults.localize.clauses import Blame
from locfaults.localize.patches import Change, Patch, PatchKind
from locfaults.localize.signals import Signal
from locfaults.source import Span


class SuspectRole(StrEnum):
    """The values are those of the JSON report."""

    STATEMENT = "statement"
    CONDITION = "condition"
    CONTRACT = "contract"


class Repair(Enum):
    """How far repair has come with a patch."""

    CODE_PATCHED = auto()
    CODE_FIXED = auto()
    CLAUSE_FIXED = auto()
    MENDS_EVERY_FAILURE = auto()


@dataclass
class Suspect:
    """A point, with the evidence that it causes one failure."""

    span: Span
    role: SuspectRole
    signals: dict[Enum, float] = field(default_factory=dict)
    is_listed: bool = False
    """Whether there is a reason to show it, beyond its having run."""
    patches: tuple[Patch, ...] = ()
    blame: Blame | None = None
    """For a clause: why the contract may be at fault."""
    vectors: tuple[weights.Signals, ...] = ()
    """Once it is ranked, the signals of each point on its line, alone and with each patch. The best of them counts."""

    @cached_property
    def score(self) -> float:
        """Without its patches."""
        return weights.score(self.signals)

    @property
    def fixes(self) -> list[Patch]:
        return [each for each in self.patches if each.verified]

    @property
    def is_at_fault(self) -> bool:
        """For a clause: whether that is likelier than a fault in the code."""
        return self.blame is not None and self.blame.is_at_fault

    @property
    def line(self) -> tuple[str, int]:
        return self.span.source.path, self.span.line


def rank(suspects: Iterable[Suspect], order_in_run: Mapping[Span, int], failures: int) -> list[Suspect]:
    """Best first, and one for each line. Among equals, the later in the run is nearer to the failure."""

    def merit(suspect: Suspect) -> tuple[object, ...]:
        best = max(map(weights.score, suspect.vectors))
        return -round(best, 6), -order_in_run.get(suspect.span, -1), suspect.span.order

    listed = [
        replace(each, vectors=(each.signals, *(_with_patch(each, patch, failures) for patch in each.patches)))
        for each in suspects
        if each.is_listed or each.patches
    ]
    by_line: dict[tuple[str, int], Suspect] = {}
    for suspect in sorted(listed, key=merit):
        if (first := by_line.setdefault(suspect.line, suspect)) is not suspect:
            patches = tuple(dict.fromkeys((*first.patches, *suspect.patches)))
            by_line[suspect.line] = replace(first, patches=patches, vectors=(*first.vectors, *suspect.vectors))
    ranked = list(by_line.values())
    # A missing clause is worth a look, even where a line of the code comes first.
    for suspect in [each for each in ranked[1:] if any(map(_adds_a_clause, each.fixes))]:
        ranked.remove(suspect)
        ranked.insert(1, suspect)
    return ranked


def _adds_a_clause(patch: Patch) -> bool:
    return patch.kind is PatchKind.PRECONDITION or patch.edit.change is Change.ADD_INVARIANT


def _with_patch(suspect: Suspect, patch: Patch, failures: int) -> weights.Signals:
    signals = suspect.signals | patch.signals
    if suspect.role is not SuspectRole.CONTRACT:
        signals[Repair.CODE_PATCHED] = 1.0
        signals[Repair.CODE_FIXED] = float(patch.verified is not None)
        signals[Repair.MENDS_EVERY_FAILURE] = float(len(patch.mends) == failures)
    elif patch.kind is PatchKind.CONTRACT:
        signals[Repair.CLAUSE_FIXED] = 1.0
    if patch.is_from_callee:
        # A patch of the caller that works around a faulty callee comes after the callee.
        signals[Signal.BLAMED_IN_CALLEE] = 1.0
    return signals
