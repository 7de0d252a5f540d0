"""`Repairer` decides what to edit: first the code, then a clause that is a suspect, and last a missing clause."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from locfaults.java.semantic.typed import Role, Root
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.patches import Patch, PatchKind
from locfaults.repair import invariants, nullable, overfitting, preconditions
from locfaults.repair.hints import HintFinder
from locfaults.repair.patches import TypedPatch
from locfaults.repair.reanalysis import Reanalysis
from locfaults.repair.search import plausible_patches
from locfaults.repair.trials import Tester
from locfaults.repair.validation import Validator
from locfaults.source import Span

_EDITED_ROOTS = 24
_UNVERIFIED_FOR_CALLERS = 2
# Allowances, in units of work
_SEARCHING = 500_000
_SEARCHING_AFTER_PATCH = 200_000


class Repairer:
    def __init__(self, diagnosis: Diagnosis) -> None:
        self.diagnosis = diagnosis
        self._patches: list[Patch] = []
        diagnosis.patches = self._patches  # One list, so that the ranking has them all if time runs out.
        self._tester = Tester(diagnosis.context, diagnosis.subject)
        self._hints = HintFinder(diagnosis)
        self._validator = Validator(diagnosis, self._tester.known, self._patches)
        self._reanalysis = Reanalysis(diagnosis.context, diagnosis.subject, self.sources)

    @property
    def sources(self) -> set[Hashable]:
        """What went into any edited version, which may call methods that the original does not."""
        return self._tester.sources

    def run(self, callees: Sequence[Repairer]) -> None:
        diagnosis = self.diagnosis
        self._adopt(patch for each in callees for patch in each.patches_for_callers())
        is_in_callees = all(diagnosis.blamed_in_callees(key) for key in diagnosis.corrections)
        findings = diagnosis.subject.findings
        # Where no calls lead to the failing states, an edit of the code would mend what is not broken.
        is_unreached = findings.unreached >= findings.failures.keys()
        if is_unreached:
            self._propose_invariant()
        if not is_in_callees and not diagnosis.has_complete_patch:
            self._search(self._suspect_code())
        self._validator.validate()
        clauses = [each for suspects in diagnosis.clause_suspects.values() for each in suspects]
        if any(each.is_at_fault for each in clauses):
            self._drop_branch_killers()
        if is_in_callees:
            return
        self._patches += nullable.propose(diagnosis.subject, self._reanalysis)
        if diagnosis.has_complete_patch:
            return
        points = dict.fromkeys(each.span for each in clauses)
        if roots := [(root, 0.0) for point in points for root in diagnosis.roots.get(point, ())]:
            self._search(roots)
            self._validator.validate()
        if not (is_unreached or self._patches):
            self._propose_invariant()
        if self._may_add_clause:
            self._patches += preconditions.propose(diagnosis.subject, self._tester, diagnosis.evidence)
            self._validator.validate()

    @property
    def _may_add_clause(self) -> bool:
        """Not where there is a fix already, nor to hide a callee that breaks its own contract."""
        return not any(each.verified for each in self._patches) and not self.diagnosis.callees

    def _propose_invariant(self) -> None:
        if self._may_add_clause:
            context, subject = self.diagnosis.context, self.diagnosis.subject
            self._patches += invariants.propose(context, subject, self._tester, self._reanalysis)

    def patches_for_callers(self) -> list[TypedPatch]:
        """The patches of the code that stand on a first suspect."""
        rankings = map(self.diagnosis.ranked, self.diagnosis.corrections)
        on_first = dict.fromkeys(patch for ranked in rankings for first in ranked[:1] for patch in first.patches)
        patches = [each for each in on_first if isinstance(each, TypedPatch) and each.kind is PatchKind.CODE]
        likeliest = sorted(patches, key=lambda each: each.penalty)[:_UNVERIFIED_FOR_CALLERS]
        return [each for each in patches if each.verified] or likeliest

    def _adopt(self, patches: Iterable[TypedPatch]) -> None:
        """Try what mended a callee."""
        sources, failing = self.diagnosis.subject.findings.domain.task.uses.sources, self._tester.known.failing
        for each in patches:
            trial = self._tester.trial(each.edits) if each.root in sources else None
            if trial and (mends := trial.mended()):
                self._patches.append(replace(each, mends=mends, verified=None, is_from_callee=True))
            elif trial:
                unmoved = [key for key, runs in failing.items() if trial.outcome(runs[0]).key == key]
                self.diagnosis.ineffective.update((each.edit, key) for key in unmoved)

    def _suspect_code(self) -> list[tuple[Root, float]]:
        """The expressions that are worth editing, the best first, each with its share of the best score."""
        diagnosis = self.diagnosis
        scores: dict[Span, float] = {}
        for key in diagnosis.corrections:
            for each in diagnosis.weighed(key):
                scores[each.span] = max(each.score, scores.get(each.span, each.score))
        # An edit of a method that the contract calls may just weaken the contract.
        consulted = {point for each in diagnosis.corrections.values() for point in each.run.trace.consulted_points}
        best = max([1.0, *scores.values()])
        roots = [
            (root, max(0.0, score) / best - (point in consulted))
            for point, score in scores.items()
            for root in diagnosis.roots.get(point, ())
            if root.role is not Role.CLAUSE
        ]
        return sorted(roots, key=lambda each: (-round(each[1], 6), each[0].span.order))[:_EDITED_ROOTS]

    def _search(self, roots: Sequence[tuple[Root, float]]) -> None:
        diagnosis = self.diagnosis
        budget, effort = diagnosis.subject.budget, diagnosis.context.options.effort
        start = budget.spent
        with budget.allowance(_SEARCHING * effort):
            for root, suspicion in roots:
                if budget.spent - start > _SEARCHING_AFTER_PATCH * effort and diagnosis.has_complete_patch:
                    return
                is_guard = overfitting.is_broken_null_guard(diagnosis.evidence, root)
                hints = self._hints.hints(root)
                for patch in plausible_patches(self._tester, root, suspicion, hints, is_broken_guard=is_guard):
                    self._patches.append(patch)

    def _drop_branch_killers(self) -> None:
        """Where a clause is at fault, a patch that kills a branch only hides that."""
        self._patches[:] = [each for each in self._patches if not each.kills_a_branch]
