"""`Search` tries proposals on the known runs, the likeliest first, and keeps those that pass as patches."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable, Sequence
from itertools import count

from locfaults.ir.sites import Key
from locfaults.java.edits import Anchor
from locfaults.java.semantic.typed import Role
from locfaults.localize.evidence import Evidence
from locfaults.localize.patches import Patch, PatchKind
from locfaults.localize.weights import Signals
from locfaults.repair.flow import keeps_flow_rules
from locfaults.repair.guards import overfitting
from locfaults.repair.patches import Step, TypedPatch, merged
from locfaults.repair.proposals import Deferred, Proposal
from locfaults.repair.schemata import Schemata, size
from locfaults.repair.trials import Selection, Tester, Trial
from locfaults.source import Span

_BATCH = 150
"""How many proposals are compiled together."""
_BAND = 1.0
"""By how much the penalties in one batch may differ."""
_COMPLETE_PATCHES = 5
"""For each point."""
_GUARDED = 8
"""How many of the statements that mend a failure, but break passing runs, are tried under conditions."""
_PER_PROPOSAL = 90
"""The charge for parsing and typing one, which no machine counts."""
_PER_LISTED = 12


class Search:
    def __init__(self, tester: Tester, evidence: Evidence, patches: list[Patch]) -> None:
        self._tester, self._evidence, self._patches = tester, evidence, patches
        self.tried: list[Schemata] = []
        self._pending: list[tuple[float, int, Proposal | Deferred]] = []
        self._order, self._guarded = count(), 0
        self._lowest: dict[tuple[Span, frozenset[Key]], float] = {}

    def add(self, proposals: Iterable[Proposal | Deferred]) -> None:
        listed = []
        for each in proposals:
            self._tester.budget.spend(0)  # Listing those of a long method must not outlast the timeout.
            listed.append(each)
        for each in listed:
            heapq.heappush(self._pending, (round(each.penalty, 6), next(self._order), each))
        self._tester.budget.spend(_PER_LISTED * len(listed))

    def has_more(self, highest: float) -> bool:
        return bool(self._pending) and self._pending[0][0] <= highest

    def try_batch(self, highest: float) -> None:
        """The next proposals, up to the `highest` penalty."""
        batch, highest = list[Proposal](), min(highest, self._pending[0][0] + _BAND)
        while self.has_more(highest) and len(batch) < _BATCH:
            each = heapq.heappop(self._pending)[2]
            if isinstance(each, Deferred):
                self.add(each.expand())
                continue
            batch += [each] if self.is_well_typed(each) else []
        if not batch:
            return
        self.tried.append(schemata := Schemata(self._tester, batch))
        for each in schemata.proposals:
            assert schemata.trial
            self._try(schemata.trial, schemata.selection([each]), each)

    def is_well_typed(self, proposal: Proposal) -> bool:
        self._tester.budget.spend(_PER_PROPOSAL * size(proposal))
        return bool(proposal.steps)

    def _try(self, trial: Trial, selection: Selection, proposal: Proposal) -> None:
        if not (mends := trial.passed_failures(selection)) or self._has_enough(proposal.steps[0].point):
            return
        is_kept = trial.keeps_passing(selection) and self.keep(
            trial, selection, proposal.steps, mends, proposal.signals, proposal.suspicion
        )
        if not is_kept and proposal.guarded and self._guarded < _GUARDED:
            self._guarded += 1
            self.add(proposal.guarded())

    def _has_enough(self, point: Span) -> bool:
        standing = (each for each in self._patches if each.point == point and not each.kills_a_branch)
        return sum(each.mends == self._tester.known.failing.keys() for each in standing) >= _COMPLETE_PATCHES

    def keep(
        self,
        trial: Trial,
        selection: Selection,
        steps: Sequence[Step],
        mends: frozenset[Key],
        signals: Signals,
        suspicion: float,
    ) -> TypedPatch | None:
        """Make a patch of steps that pass the known runs, unless they break Java's rules of flow or overfit."""
        edits = merged(steps)
        if any(isinstance(each, Anchor) for each in edits) and not keeps_flow_rules(edits):
            return None
        found = overfitting.judge(trial, selection, steps, mends, self._evidence)
        if found is None:
            return None
        is_clause = any(each.root and each.root.role is Role.CLAUSE for each in steps)
        kind = PatchKind.CONTRACT if is_clause else PatchKind.CODE
        patch = TypedPatch.of(steps, kind, mends, {**signals, **found}, suspicion)
        if _edited_words(patch) in (_edited_words(each) for each in self._patches if each.point in patch.points):
            return None
        is_complete = mends == self._tester.known.failing.keys()
        # A partial patch cannot become a fix, so only the likeliest one for the same failures matters.
        if is_complete or patch.penalty < self._lowest.get((patch.point, mends), math.inf):
            self._lowest[patch.point, mends] = patch.penalty
            self._patches.append(patch)
        return patch


def _edited_words(patch: Patch) -> list[str]:
    """The words of the edited file, since edits of different kinds may give the same text."""
    source, start, end = patch.edit.span
    return (source.text[:start] + patch.edit.text + source.text[end:]).split()
