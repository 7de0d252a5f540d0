"""`Validator` turns plausible patches into fixes: the full analysis must pass, and no other contract may break."""

from __future__ import annotations

from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from locfaults.ir.sites import FailureKind
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.known_runs import KnownRuns
from locfaults.localize.patches import Patch, PatchKind, PatchSignal
from locfaults.localize.recheck import Recheck, recheck, stops_terminating
from locfaults.localize.subject import Subject
from locfaults.repair.guards.by_runs import Guards
from locfaults.repair.guards.changes import wastes_write
from locfaults.repair.guards.compiling import compiles
from locfaults.repair.guards.further_tests import lies_beyond, try_further
from locfaults.repair.patches import TypedPatch
from locfaults.repair.quick_proofs import quick_proof
from locfaults.repair.trials import has_own_cause, make_trial
from locfaults.search.findings import Findings, Run

if TYPE_CHECKING:
    from locfaults.repair.guards.rivals import Rivals

_FIXES = 3
_RIVALS = 6
"""Of the patches that only tests vouch for, so many are compared."""
_TRIED_ON_OTHERS = 20
"""How many of the likeliest patches are tried on the known runs of other methods."""
_OTHERS = 4
"""On those of how many methods."""
_CLOSE = 0.75
"""After the best fix, only patches whose penalty is at most this much higher are worth a full analysis."""
# Allowances, in units of work
_RECHECKING = 1_500_000
_RECHECKING_AFTER_FIX = 350_000
# Charges for linking, which no machine counts
_PER_TRIAL = 1_000
_PER_RECHECK = 3_000


class Validator:
    def __init__(self, diagnosis: Diagnosis, known: KnownRuns, patches: list[Patch]) -> None:
        self._diagnosis, self._context, self._subject = diagnosis, diagnosis.context, diagnosis.subject
        self._known, self._patches, self._budget = known, patches, diagnosis.subject.budget
        self._guards = Guards(diagnosis, known)
        self._considered: set[TypedPatch] = set()
        self._passed: set[TypedPatch] = set()
        """Those that have passed every check, whether or not their rivals let them be fixes."""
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
            passed = (each for each in patches if each.verified or each in self._passed)
            fixes = [each.penalty for each in passed if each.kind is patch.kind and each.penalty <= patch.penalty]
            allowance = (_RECHECKING_AFTER_FIX if fixes else _RECHECKING) * self._context.options.effort
            if len(fixes) >= (_RIVALS if self._subject.findings.tests else _FIXES) or self._spent > allowance:
                return
            is_close = not fixes or patch.penalty <= min(fixes) + _CLOSE
            if self._diagnosis.is_complete(patch) and is_close and not self._survives(patch):
                patches.remove(patch)

    def _survives(self, patch: TypedPatch) -> bool:
        """A patch that survives is a fix only if it is `verified` too. Otherwise it still speaks against its line."""
        subject, budget = self._subject, self._budget
        if patch.mends_callee and not subject.findings.is_deep and (proof := self._proof(subject.method, patch)):
            if not self._breaks_others(patch):
                patch.verified = proof
            return bool(patch.verified)
        if not compiles(self._context, patch, subject.method.owner.file.unit):
            return False
        if wastes_write(patch.steps) or self._guards.redirects_write(patch) or self._guards.makes_up_result(patch):
            return False
        own = self._recheck(subject, patch, self._known)
        if own.refutation:
            return self._learn(own.refutation, patch)
        if (edited := own.findings) is None or stops_terminating(subject.findings, edited, budget):
            return False
        patch.mends -= edited.failures.keys()
        if not own.passes:
            return True
        failing = [runs[0] for runs in self._diagnosis.evidence.failing.values()]
        if not edited.has_one_input and lies_beyond(edited, failing):
            patch.tests_beyond, refutation = try_further(edited, failing, budget)
            if refutation:
                return self._learn(refutation, patch)
        if self._guards.makes_constant(patch, edited):
            return False
        unseen = self._rivals.unseen.traced(edited.domain) if edited.tests else ()
        patch.kills_a_branch = self._guards.kills_a_branch(patch, edited, unseen)
        if patch.kills_a_branch:
            return True
        if self._breaks_others(patch):
            return False
        self._passed.add(patch)
        if edited.tests:
            return self._rivals.enter(patch, edited)
        patch.verified = edited
        return True

    @cached_property
    def _rivals(self) -> Rivals:
        from locfaults.repair.guards.rivals import Rivals

        return Rivals(self._subject.findings, self._budget)

    def _learn(self, refutation: Run, patch: TypedPatch) -> bool:
        """Later edits must pass on this input too. Returns whether the patch may still mend some failure."""
        key, known = refutation.outcome.key, self._known
        if key in known.failing:
            known.failing[key].insert(0, refutation)
            patch.mends -= {key}
        if key and has_own_cause(known, key, None):
            patch.mends = frozenset(each for each in patch.mends if each.kind is not FailureKind.OVERFLOW)
            return True
        if key in known.failing:
            return True
        known.passing.insert(0, refutation)
        return False

    def _recheck(self, subject: Subject, patch: TypedPatch, known: KnownRuns) -> Recheck:
        """A cached analysis is charged again, so that results do not depend on the order of the methods."""
        context, is_own = self._context, subject is self._subject
        made, name = context.rechecks, (subject, patch.edit, is_own)
        if name not in made:
            # An analysis that found no failure at all is the same whichever failures it would have tolerated.
            other = made.get((subject, patch.edit, not is_own))
            if other and other.findings and not (other.refutation or other.findings.failures):
                made[name] = other
            else:
                edited, options = context.linker.edited(patch.edits), context.options
                made[name] = recheck(
                    edited, subject.method, subject.findings, known, options, self._budget, must_pass=is_own
                )
        self._spent += made[name].cost + _PER_RECHECK
        return made[name]

    def _proof(self, method: MethodSymbol, patch: TypedPatch) -> Findings | None:
        made = quick_proof(self._context, method, patch, self._budget)
        self._spent += made.cost + _PER_RECHECK if made.findings else 0
        return made.findings

    # The other methods

    def _affected(self, patch: TypedPatch) -> list[MethodSymbol]:
        """The other methods that read the edited text, in this method's file and in the edited one."""
        method, found = self._subject.method, dict[MethodSymbol, None]()
        for step in patch.steps:
            edited = method if patch.kind is PatchKind.PRECONDITION else step.subject
            found.update(dict.fromkeys(self._context.affected(edited, [method.owner, step.owner])))
        return [each for each in found if each is not method]

    def _runs_of(self, other: Subject) -> KnownRuns:
        if other not in self._runs_of_others:
            self._runs_of_others[other] = KnownRuns(other.findings)
        return self._runs_of_others[other]

    def _passes_runs_of_others(self, patch: TypedPatch) -> bool:
        """A patch must keep the passing runs of the other methods, and gains from each of them that it mends."""
        edited, mended = {each.method for each in patch.steps}, 0
        others = sorted(self._affected(patch), key=lambda each: each not in edited)
        for other in islice(filter(None, map(self._context.subject, others)), _OTHERS):
            self._budget.spend(_PER_TRIAL)
            trial = make_trial(self._context, other, patch.edits, self._runs_of(other), self._budget)
            if trial and trial.mended():
                mended += 1
            elif not (trial and trial.keeps_passing()):
                return False
        patch.signals = {**patch.signals, PatchSignal.MENDS_OTHER_METHODS: mended / _OTHERS}
        return True

    def _breaks_others(self, patch: TypedPatch) -> bool:
        unproved = (each for each in self._affected(patch) if not self._proof(each, patch))
        return any(self._breaks(other, patch) for other in filter(None, map(self._context.subject, unproved)))

    def _breaks(self, other: Subject, patch: TypedPatch) -> bool:
        """Whether another method gains a failure, or is left without a run that passes."""
        checked = self._recheck(other, patch, self._runs_of(other))
        if checked.refutation or checked.findings is None:
            return True
        return other.findings.completes and not checked.findings.completes
