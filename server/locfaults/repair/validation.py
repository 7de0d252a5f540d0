"""`Validator` turns plausible patches into fixes: the full analysis must pass, and no other contract may break."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from locfaults.ir.sites import FailureKind
from locfaults.java.edits import Replacement, added_code
from locfaults.java.semantic import typed
from locfaults.java.semantic.typed import Role
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.evidence import Way
from locfaults.localize.known_runs import KnownRuns
from locfaults.localize.patches import Patch, PatchKind, PatchSignal
from locfaults.localize.recheck import Recheck, recheck, stops_terminating
from locfaults.localize.relaxed import numbers_of
from locfaults.localize.subject import Subject
from locfaults.repair import coverage, silliness
from locfaults.repair.compiling import compiles
from locfaults.repair.further_tests import lies_beyond, try_further
from locfaults.repair.operands import is_integer
from locfaults.repair.patches import Step, TypedPatch
from locfaults.repair.trials import has_own_cause, make_trial
from locfaults.search.findings import Findings, Run
from locfaults.source import Span

if TYPE_CHECKING:
    from locfaults.repair.rivals import Rivals

_FIXES = 3
_TRIED_ON_OTHERS = 20
"""How many of the likeliest patches are tried on the known runs of other methods."""
_OTHERS = 4
"""On those of how many methods."""
_WRONG_RESULT = {FailureKind.POSTCONDITION}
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
            fixes = [each.penalty for each in patches if each.verified and each.kind is patch.kind]
            allowance = (_RECHECKING_AFTER_FIX if fixes else _RECHECKING) * self._context.options.effort
            if len(fixes) == _FIXES or self._spent > allowance:
                return
            is_close = not fixes or patch.penalty <= min(fixes) + _CLOSE
            if self._diagnosis.is_complete(patch) and is_close and not self._survives(patch):
                patches.remove(patch)

    def _survives(self, patch: TypedPatch) -> bool:
        """A patch that survives is a fix only if it is `verified` too. Otherwise it still speaks against its line."""
        subject, budget = self._subject, self._budget
        if not compiles(self._context, patch, subject.method.owner.file.unit) or self._redirects_write(patch):
            return False
        own = self._recheck(subject, patch, self._known)
        if own.refutation:
            return self._learn(own.refutation, patch)
        if (edited := own.findings) is None or stops_terminating(subject.findings, edited, budget):
            return False
        patch.mends -= edited.failures.keys()
        if not own.passes:
            return True
        if not (edited.is_exhaustive or edited.has_one_input):
            failing = [runs[0] for runs in self._diagnosis.evidence.failing.values()]
            passed, refutation = try_further(edited, failing, budget)
            if refutation:
                return self._learn(refutation, patch)
            patch.tests_beyond = passed if lies_beyond(edited, failing) else 0
        if self._makes_constant(patch, edited) or self._makes_up_result(patch, edited):
            return False
        patch.kills_a_branch = self._kills_a_branch(patch, edited)
        if patch.kills_a_branch:
            return True
        if any(self._breaks(other, patch) for other in self._affected(patch)):
            return False
        if edited.tests:
            return self._rivals.enter(patch, edited)
        patch.verified = edited
        return True

    @cached_property
    def _rivals(self) -> Rivals:
        from locfaults.repair.rivals import Rivals

        return Rivals(self._subject.findings, self._budget)

    def _learn(self, refutation: Run, patch: TypedPatch) -> bool:
        """Later edits must pass on this input too. Returns whether the patch may still mend some failure."""
        key, known = refutation.outcome.key, self._known
        if key and has_own_cause(known, key, None):
            patch.mends = frozenset(each for each in patch.mends if each.kind is not FailureKind.OVERFLOW)
            return True
        if key in known.failing:
            known.failing[key].insert(0, refutation)
            patch.mends -= {key}
            return True
        known.passing.insert(0, refutation)
        return False

    def _recheck(self, subject: Subject, patch: TypedPatch, known: KnownRuns) -> Recheck:
        """One that was made before is charged again, so that results do not depend on the order of the methods."""
        context, is_own = self._context, subject is self._subject
        made, name = context.rechecks, (subject.method, patch.edit, is_own)
        if name not in made:
            # An analysis that found no failure at all is the same whichever failures it would have tolerated.
            other = made.get((subject.method, patch.edit, not is_own))
            if other and other.passes:
                made[name] = other
            else:
                edited, options = context.linker.edited(patch.edits), context.options
                made[name] = recheck(
                    edited, subject.method, subject.findings, known, options, self._budget, must_pass=is_own
                )
        self._spent += made[name].cost + _PER_RECHECK
        return made[name]

    # The other methods

    def _affected(self, patch: TypedPatch) -> list[Subject]:
        """The other methods that read the edited text, in this method's file and in the edited one."""
        method, found = self._subject.method, dict[Subject, None]()
        for step in patch.steps:
            edited = method if patch.kind is PatchKind.PRECONDITION else step.subject
            found.update(dict.fromkeys(self._context.affected(edited, [method.owner, step.owner])))
        return [each for each in found if each is not self._subject]

    def _runs_of(self, other: Subject) -> KnownRuns:
        if other not in self._runs_of_others:
            self._runs_of_others[other] = KnownRuns(other.findings)
        return self._runs_of_others[other]

    def _passes_runs_of_others(self, patch: TypedPatch) -> bool:
        """A patch must keep the passing runs of the other methods, and gains from each of them that it mends."""
        edited, mended = {each.method for each in patch.steps}, 0
        for other in sorted(self._affected(patch), key=lambda each: each.method not in edited)[:_OTHERS]:
            self._budget.spend(_PER_TRIAL)
            trial = make_trial(self._context, other, patch.edits, self._runs_of(other), self._budget)
            if trial and trial.mended():
                mended += 1
            elif not (trial and trial.keeps_passing()):
                return False
        patch.signals = {**patch.signals, PatchSignal.MENDS_OTHER_METHODS: mended / _OTHERS}
        return True

    def _breaks(self, other: Subject, patch: TypedPatch) -> bool:
        """Whether another method gains a failure, or is left without a run that passes."""
        checked = self._recheck(other, patch, self._runs_of(other))
        if checked.refutation or checked.findings is None:
            return True
        return other.findings.completes and not checked.findings.completes

    # What a patch takes away

    def _redirects_write(self, patch: TypedPatch) -> bool:
        """Whether it only gets a write out of the way: the known runs pass as well if that goes nowhere."""
        for step in patch.steps:
            if step.root and (value := silliness.redirected_write(step)):
                self._budget.spend(_PER_TRIAL)
                edits = {**patch.edits, step.root: Replacement(value)}
                trial = make_trial(self._context, self._subject, edits, self._known, self._budget)
                if trial and trial.mended() == patch.mends:
                    return True
        return False

    def _makes_constant(self, patch: TypedPatch, edited: Findings) -> bool:
        """Whether an edited method comes to give one result, or an edited clause to hold whatever the code does."""
        original, budget = self._subject.findings, self._budget
        if patch.kind is PatchKind.CONTRACT:
            return any(coverage.is_vacuous(each.point, original, edited, budget) for each in patch.steps)
        methods = dict.fromkeys(filter(None, (self._subject.method, *(each.method for each in patch.steps))))
        valued = (each for each in methods if numbers_of(each.result.sort))
        return any(coverage.fixes_result(each, original, edited, budget) for each in valued)

    def _makes_up_result(self, patch: TypedPatch, edited: Findings) -> bool:
        """Where the contract only bounds the result, a clamp or a special case meets it and hides the fault."""
        if not (is_integer(self._subject.method.result.sort) and silliness.adds_case(patch.steps)):
            return False
        failing = (run for key, run in self._subject.findings.failures.items() if key.kind in _WRONG_RESULT)
        return any(coverage.has_loose_result(edited, each, self._budget) for each in failing)

    def _kills_a_branch(self, patch: TypedPatch, edited: Findings) -> bool:
        """Whether it puts code out of reach, or makes a condition constant. Any dead branch is penalized."""
        if patch.kind is not PatchKind.CODE or edited.has_one_input:
            return False
        evidence, steps = self._diagnosis.evidence, patch.steps
        taken = {way for way in evidence.ways if _stays(way[0], steps)}
        conditions = [each.point for each in steps if each.root and each.root.role in (Role.CONDITION, Role.LOOP)]
        own, added = _both_ways(conditions), _both_ways(_added_conditions(steps))
        unseen = self._rivals.unseen.traced(edited.domain) if edited.tests else ()
        dead, reached = coverage.dead_branches(edited, taken | own | added, self._budget, unseen)
        if not dead:
            return False
        patch.signals = {**patch.signals, PatchSignal.LEAVES_DEAD_BRANCH: 1.0}
        if not dead.isdisjoint(added):
            return True
        # A `throw` that guards against what the precondition forbids is meant to be out of reach.
        if all(each.kind is FailureKind.EXCEPTION for each in patch.mends):
            return False
        if patch.signals.get(PatchSignal.CHANGES_RESULTS) or {each.kind for each in patch.mends} != _WRONG_RESULT:
            return not dead.isdisjoint(taken)
        # Where the contract pins the results, the last test of an `else if` chain may be true whenever it is reached.
        runs = (run for runs in (evidence.passing, *evidence.failing.values()) for run in runs)
        loses_code = any(_stays(each, steps) for each in {each for run in runs for each in run.trace.points} - reached)
        return any(outcome or loses_code or point in conditions for point, outcome in dead & taken)


def _stays(point: Span, steps: tuple[Step, ...]) -> bool:
    """Whether a point lies in an edited method, and is still there after the edit. A `?:` in a new text has moved."""
    is_inside = any(each.method and each.owner.at(each.method.declaration).holds(point) for each in steps)
    rewritten = (each.root.span for each in steps if each.root and each.root.point != point)
    removed = (small.span for each in steps if not each.root for small in each.edit.small)
    return is_inside and not any(each.holds(point) for each in (*rewritten, *removed))


def _added_conditions(steps: tuple[Step, ...]) -> list[Span]:
    added = (node for step in steps for edit in step.edits.values() for node in typed.walk(*added_code(edit)))
    conditions = (each.condition.point for each in added if isinstance(each, typed.If))
    return [each for each in conditions if each.source is not steps[0].point.source]


def _both_ways(conditions: list[Span]) -> set[Way]:
    return {(point, outcome) for point in conditions for outcome in (False, True)}
