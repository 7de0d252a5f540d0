"""`Validator` turns plausible patches into fixes: the full analysis must pass, and no other contract may break."""

from __future__ import annotations

from locfaults.ir.sites import FailureKind
from locfaults.java.semantic.typed import Role
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.known_runs import KnownRuns
from locfaults.localize.patches import Patch, PatchKind
from locfaults.localize.recheck import Recheck, recheck, stops_terminating
from locfaults.localize.subject import Subject
from locfaults.repair import overfitting
from locfaults.repair.patches import TypedPatch
from locfaults.repair.trials import has_own_cause, make_trial
from locfaults.search.findings import Findings

_FIXES = 3
_TRIED_ON_OTHERS = 20
"""How many of the likeliest patches are tried on the known runs of other methods."""
_OTHERS = 4
"""On those of how many methods."""
_MENDS_ANOTHER = 0.5
"""By how much the penalty falls for each other method that a patch mends."""
_DEAD_BRANCH = 0.6
"""The penalty for leaving a branch that no run takes."""
_CLOSE = 0.75
"""After the best fix, only patches whose penalty is at most this much higher are worth a full analysis."""
# Allowances, in units of work
_RECHECKING = 1_500_000
_RECHECKING_AFTER_FIX = 350_000
# Charges for linking, which no machine counts
_PER_TRIAL_OF_ANOTHER = 1_000
_PER_RECHECK = 3_000


class Validator:
    def __init__(self, diagnosis: Diagnosis, known: KnownRuns, patches: list[Patch]) -> None:
        self._diagnosis, self._context, self._subject = diagnosis, diagnosis.context, diagnosis.subject
        self._known, self._patches, self._budget = known, patches, diagnosis.subject.budget
        self._considered: set[TypedPatch] = set()
        self._runs_of_others: dict[Subject, KnownRuns] = {}
        self._spent = 0

    def validate(self) -> None:
        """Analyze the likeliest of the new patches in full, and take those that are refuted out of the list."""
        patches = self._patches
        new = (each for each in patches if isinstance(each, TypedPatch) and each not in self._considered)
        pending = sorted(new, key=lambda each: each.penalty)
        self._considered.update(pending)
        for patch in pending[:_TRIED_ON_OTHERS]:
            if not patch.is_from_callee and not self._passes_runs_of_others(patch):
                patches.remove(patch)
        for patch in sorted((each for each in pending if each in patches), key=lambda each: each.penalty):
            fixes = [each.penalty for each in patches if each.verified]
            allowance = (_RECHECKING_AFTER_FIX if fixes else _RECHECKING) * self._context.options.effort
            if len(fixes) == _FIXES or self._spent > allowance:
                return
            is_close = not fixes or patch.penalty <= min(fixes) + _CLOSE
            if self._diagnosis.is_complete(patch) and is_close and not self._survives_recheck(patch):
                patches.remove(patch)

    def _affected(self, patch: TypedPatch) -> list[Subject]:
        """The other methods that read the edited text, in this method's file and in the edited one."""
        method = self._subject.method
        edited = method if patch.kind is PatchKind.PRECONDITION else patch.root
        affected = self._context.affected(edited, [method.owner, patch.root.around.owner])
        return [each for each in affected if each is not self._subject]

    def _runs_of(self, other: Subject) -> KnownRuns:
        if other not in self._runs_of_others:
            self._runs_of_others[other] = KnownRuns(other.findings)
        return self._runs_of_others[other]

    def _passes_runs_of_others(self, patch: TypedPatch) -> bool:
        """A patch must keep the passing runs of the other methods, and gains from each of them that it mends."""
        edited = patch.root.around.method
        for other in sorted(self._affected(patch), key=lambda each: each.method is not edited)[:_OTHERS]:
            self._budget.spend(_PER_TRIAL_OF_ANOTHER)
            trial = make_trial(self._context, other, patch.edits, self._runs_of(other), self._budget)
            if trial and trial.mended():
                patch.penalty -= _MENDS_ANOTHER
            elif not (trial and trial.keeps_passing()):
                return False
        return True

    def _survives_recheck(self, patch: TypedPatch) -> bool:
        """A patch that survives is a fix only if it is `verified` too. Otherwise it still speaks against its line."""
        own = self._recheck(self._subject, patch, self._known)
        if own.refutation:
            if (key := own.refutation.outcome.key) and has_own_cause(self._known, key, None):
                patch.mends = frozenset(each for each in patch.mends if each.kind is not FailureKind.OVERFLOW)
                return True
            self._known.passing.insert(0, own.refutation)  # Later edits must pass on this input too.
            return False
        if own.findings is None:
            return False
        patch.mends -= own.findings.failures.keys()
        if stops_terminating(self._subject.findings, own.findings, self._budget):
            return False
        patch.kills_a_branch = own.passes and self._kills_a_branch(patch, own.findings)
        if patch.kills_a_branch or not own.passes:
            return True
        if any(self._breaks(other, patch) for other in self._affected(patch)):
            return False
        patch.verified = own.findings
        return True

    def _breaks(self, other: Subject, patch: TypedPatch) -> bool:
        """Whether another method gains a failure, or is left without a run that passes."""
        checked = self._recheck(other, patch, self._runs_of(other))
        if checked.refutation or checked.findings is None:
            return True
        return other.findings.completes and not checked.findings.completes

    def _recheck(self, subject: Subject, patch: TypedPatch, known: KnownRuns) -> Recheck:
        """One that was made before is charged again, so that results do not depend on the order of the methods."""
        context, name = self._context, (subject.method, patch.root, patch.edit)
        if name not in context.rechecks:
            edited = context.linker.edited(patch.edits)
            checked = recheck(edited, subject.method, subject.findings, known, context.options, self._budget)
            context.rechecks[name] = checked
        self._spent += context.rechecks[name].cost + _PER_RECHECK
        return context.rechecks[name]

    def _kills_a_branch(self, patch: TypedPatch, edited: Findings) -> bool:
        """Whether a branch of the edited method was taken before and cannot be after. Any dead branch is penalized."""
        root, method = patch.root, patch.root.around.method
        if method is None or patch.kind is not PatchKind.CODE or edited.has_one_input:
            return False
        text = method.owner.at(method.declaration)
        # A `?:` inside the edited expression has moved, so nothing can be said of it.
        taken = {
            (point, outcome)
            for point, outcome in self._diagnosis.evidence.ways
            if text.holds(point) and (point == root.point or not root.span.holds(point))
        }
        own = {(root.point, each) for each in (False, True)} if root.role in (Role.CONDITION, Role.LOOP) else set()
        if not (dead := overfitting.dead_branches(edited, taken | own, self._budget)):
            return False
        patch.penalty += _DEAD_BRANCH
        # A `throw` that guards against what the precondition forbids is meant to be out of reach.
        is_defensive = all(each.kind is FailureKind.EXCEPTION for each in patch.mends)
        return not is_defensive and not dead.isdisjoint(taken)
