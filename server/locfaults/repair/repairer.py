"""`Repairer` decides what to edit: first the code, then a clause that is a suspect, and last a missing clause."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property

from locfaults.ir.sites import Key
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.patches import Change, Patch, PatchKind, TextEdit
from locfaults.repair.declarations import clause_edits, exceptional, invariants, nullable, preconditions
from locfaults.repair.declarations.reanalysis import Reanalysis
from locfaults.repair.guards import overfitting
from locfaults.repair.patches import TypedPatch
from locfaults.repair.quick_proofs import quick_proof
from locfaults.repair.strategy import Strategy
from locfaults.repair.trials import Tester
from locfaults.repair.validation import Validator

_UNVERIFIED_FOR_CALLERS = 2


class Repairer:
    def __init__(self, diagnosis: Diagnosis) -> None:
        self.diagnosis = diagnosis
        self._patches: list[Patch] = []
        diagnosis.patches = self._patches  # One list, so that the ranking has them all if time runs out.
        self._tester = Tester(diagnosis.context, diagnosis.subject)
        self._validator = Validator(diagnosis, self._tester.known, self._patches)
        self._strategy = Strategy(diagnosis, self._tester, self._validator, self._patches)
        self._reanalysis = Reanalysis(diagnosis.context, diagnosis.subject, self.sources)

    @property
    def sources(self) -> set[Hashable]:
        """What went into any edited version, which may call methods that the original does not."""
        return self._tester.sources

    def run(self, callees: Sequence[Repairer]) -> None:
        diagnosis = self.diagnosis
        self._adopt(callees)
        is_in_callees = all(diagnosis.blamed_in_callees(key) for key in diagnosis.corrections)
        findings = diagnosis.subject.findings
        # Where no calls lead to the failing states, an edit of the code would mend what is not broken.
        is_unreached = findings.unreached >= findings.failures.keys()
        if is_unreached:
            self._propose_invariant()
        self._patches += exceptional.propose(diagnosis.subject, self._reanalysis)
        clauses = [each for suspects in diagnosis.clause_suspects.values() for each in suspects]
        is_clause_at_fault = any(each.is_at_fault for each in clauses)
        # The code must not be bent to meet a clause that cannot be what was meant.
        if not (is_in_callees or diagnosis.has_complete_patch or clause_edits.has_evident_slip(diagnosis)):
            self._strategy.edit_code(is_thorough=not (is_clause_at_fault or is_unreached))
        self._validator.validate()
        self._drop_needless_additions()
        if is_clause_at_fault:
            self._drop_workarounds()
        if is_in_callees:
            return
        self._patches += nullable.propose(diagnosis.subject, self._reanalysis)
        if needs_aliases := overfitting.needs_aliases(diagnosis.evidence) and not diagnosis.callees:
            self._propose_precondition()
        # A clause that all small inputs meet has no slip in it.
        if diagnosis.has_complete_patch or findings.is_deep:
            return
        self._patches += clause_edits.propose(diagnosis, self._tester)
        self._validator.validate()
        if diagnosis.has_complete_patch:
            return
        points = dict.fromkeys(each.span for each in clauses)
        self._strategy.edit_clauses(root for point in points for root in diagnosis.roots.get(point, ()))
        if not (is_unreached or self._patches):
            self._propose_invariant()
        if self._may_add_clause and not needs_aliases:
            self._propose_precondition()

    def _propose_precondition(self) -> None:
        self._patches += preconditions.propose(self.diagnosis.subject, self._tester, self.diagnosis.evidence)
        self._validator.validate()

    @property
    def _may_add_clause(self) -> bool:
        """Not where there is a fix already, nor to hide a callee that breaks its own contract."""
        return not any(each.verified for each in self._patches) and not self.diagnosis.callees

    def _propose_invariant(self) -> None:
        if self._may_add_clause:
            context, subject = self.diagnosis.context, self.diagnosis.subject
            self._patches += invariants.propose(context, subject, self._tester, self._reanalysis)

    @cached_property
    def patches_for_callers(self) -> list[TypedPatch]:
        """The patches of the code that stand on a first suspect, once `run` has ended."""
        rankings = map(self.diagnosis.ranked, self.diagnosis.corrections)
        on_first = dict.fromkeys(patch for ranked in rankings for first in ranked[:1] for patch in first.patches)
        patches = [each for each in on_first if isinstance(each, TypedPatch) and each.kind is PatchKind.CODE]
        likeliest = sorted(patches, key=lambda each: each.penalty)[:_UNVERIFIED_FOR_CALLERS]
        return [each for each in patches if each.verified] or likeliest

    def _adopt(self, callees: Sequence[Repairer]) -> None:
        """Try what mended a callee. Callees that call each other offer the same edits, and the likeliest counts."""
        sources = self.diagnosis.subject.findings.task.uses.sources
        by_edit: dict[TextEdit, list[TypedPatch]] = {}
        for callee in callees:
            for each in callee.patches_for_callers:
                by_edit.setdefault(each.edit, []).append(each)
            self.sources.update(callee.sources)
        for alike in by_edit.values():
            each = min(alike, key=lambda one: (not one.verified, one.penalty))
            if any(step.subject in sources for step in each.steps) and (mends := self._mended_by(each)):
                is_fix = bool(each.verified)
                self._patches.append(
                    replace(each, mends=mends, verified=None, left_open=None, is_from_callee=True, mends_callee=is_fix)
                )

    def _mended_by(self, patch: TypedPatch) -> frozenset[Key] | None:
        """The failures that a callee's patch mends. If it mends none, the diagnosis learns which stay as they are."""
        context, subject, failing = self.diagnosis.context, self.diagnosis.subject, self._tester.known.failing
        may_be_proved = patch.verified and context.proof_by_contracts(subject.method)
        if may_be_proved and quick_proof(context, subject.method, patch, subject.budget).findings:
            return frozenset(failing)
        trial = self._tester.trial(patch.edits)
        mends = trial.mended() if trial else None
        if trial and not mends:
            unmoved = [key for key, runs in failing.items() if trial.outcome(runs[0]).key == key]
            self.diagnosis.ineffective.update((patch.edit, key) for key in unmoved)
        return mends

    def _drop_needless_additions(self) -> None:
        """A statement is added in its likeliest place only, and not beside a likelier fix of the line itself."""
        for fix in sorted((each for each in self._patches if each.verified), key=lambda each: each.penalty):
            if fix in self._patches:
                self._patches[:] = [each for each in self._patches if not _makes_needless(fix, each)]

    def _drop_workarounds(self) -> None:
        """Where a clause is at fault, a patch that kills a branch or takes several edits only hides that."""
        self._patches[:] = [each for each in self._patches if not _is_workaround(each)]


def _is_workaround(patch: Patch) -> bool:
    return patch.kills_a_branch or (patch.kind is PatchKind.CODE and patch.edit.change is Change.SEVERAL)


def _makes_needless(fix: Patch, other: Patch) -> bool:
    if (
        other is fix
        or other.edit.change is not Change.ADD_STATEMENT
        or (other.verified and other.penalty < fix.penalty)
    ):
        return False
    if fix.edit.change is Change.ADD_STATEMENT:
        return fix.edit.new == other.edit.new
    return fix.kind is PatchKind.CODE and (fix.point.source, fix.point.line) == (other.point.source, other.point.line)
