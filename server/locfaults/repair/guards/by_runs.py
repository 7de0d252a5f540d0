"""`Guards`: the signs of overfitting that take runs of their own, and so are sought only for the likeliest patches."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from locfaults.concrete.outcome import Outcome
from locfaults.ir.sites import FailureKind
from locfaults.ir.sorts import VOID
from locfaults.java.edits import Edits, Replacement, added_code
from locfaults.java.semantic import typed
from locfaults.java.semantic.typed import Role
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.evidence import Way
from locfaults.localize.known_runs import KnownRuns
from locfaults.localize.patches import PatchKind, PatchSignal
from locfaults.localize.relaxed import numbers_of
from locfaults.localize.slips import postconditions
from locfaults.repair.guards import changes, coverage
from locfaults.repair.operands import is_integer
from locfaults.repair.patches import Step, TypedPatch
from locfaults.repair.trials import Trial, make_trial
from locfaults.search.findings import Findings
from locfaults.source import Span

_WRONG_RESULT = {FailureKind.POSTCONDITION}
_ORDERS = ("<", "<=", ">", ">=")
_PER_TRIAL = 1_000
"""The charge for linking, which no machine counts."""


class Guards:
    def __init__(self, diagnosis: Diagnosis, known: KnownRuns) -> None:
        self._diagnosis, self._subject, self._budget = diagnosis, diagnosis.subject, diagnosis.subject.budget
        self._known = known

    def redirects_write(self, patch: TypedPatch) -> bool:
        """Whether it only gets a write out of the way: the known runs pass as well if that goes nowhere."""
        for step in patch.steps:
            if step.root and (value := changes.redirected_write(step)):
                edits = {**patch.edits, step.root: Replacement(value)}
                trial = self._trial(edits)
                if trial and trial.mended() == patch.mends:
                    return True
        return False

    def makes_constant(self, patch: TypedPatch, edited: Findings) -> bool:
        """Whether a comparison or a method comes to give one result, or a clause to hold whatever the code does."""
        original, budget = self._subject.findings, self._budget
        if patch.kind is PatchKind.CONTRACT:
            return any(coverage.is_vacuous(each.point, original, edited, budget) for each in patch.steps)
        if not edited.has_one_input and any(self._makes_test_constant(patch, each, edited) for each in patch.steps):
            return True
        methods = dict.fromkeys(filter(None, (self._subject.method, *(each.method for each in patch.steps))))
        valued = (each for each in methods if numbers_of(each.result.sort))
        return any(coverage.makes_result_constant(each, original, edited, budget) for each in valued)

    def _makes_test_constant(self, patch: TypedPatch, step: Step, edited: Findings) -> bool:
        """As `b > -7` does in `a > 5 && b > 7`, where `b` is never negative."""
        if not (step.root and step.value and (comparison := changes.moved_comparison(step))):
            return False
        edits = {**patch.edits, step.root: Replacement(step.value, is_watched=True)}
        trial = self._trial(edits)
        return trial is not None and coverage.has_one_value(comparison.span, trial.domain, edited.runs, self._budget)

    def makes_up_result(self, patch: TypedPatch) -> bool:
        """Whether it overfits a contract that only bounds the result, by a clamp, a special case or a new term."""
        kinds = {each.kind for each in patch.mends}
        if patch.kind is not PatchKind.CODE or FailureKind.OVERFLOW in kinds:
            return False
        is_special = changes.adds_case(patch.steps) and not kinds.isdisjoint(_WRONG_RESULT)
        is_new_term = all(each.root for each in patch.steps) and changes.adds_arithmetic(patch.steps)
        return (is_special or (is_new_term and FailureKind.LOOP_INVARIANT not in kinds)) and self._has_loose_results

    @cached_property
    def _has_loose_results(self) -> bool:
        method = self._subject.method
        if method.result.sort is VOID:
            return _only_bounds(postconditions(method))
        return is_integer(method.result.sort) and coverage.has_loose_results(self._subject.findings, self._budget)

    def kills_a_branch(self, patch: TypedPatch, edited: Findings, unseen: Iterable[Outcome]) -> bool:
        """Whether it puts code out of reach, or makes a condition constant. Any dead branch is penalized."""
        if patch.kind is not PatchKind.CODE or edited.has_one_input:
            return False
        evidence, steps = self._diagnosis.evidence, patch.steps
        taken = {way for way in evidence.ways if _stays(way[0], steps)}
        conditions = [each.point for each in steps if each.root and each.root.role in (Role.CONDITION, Role.LOOP)]
        own, added = _both_ways(conditions), _both_ways(_added_conditions(steps))
        dead, reached = coverage.dead_branches(edited, taken | own | added, self._budget, unseen)
        if not dead:
            return False
        patch.signals = {**patch.signals, PatchSignal.LEAVES_DEAD_BRANCH: 1.0}
        if not dead.isdisjoint(added):
            return True
        # A `throw` that guards against what the precondition forbids is meant to be out of reach.
        if all(each.kind is FailureKind.EXCEPTION for each in patch.mends):
            return False
        if edited.tests:
            # A test shows few of the ways that the code can take, and the fault alone may have led to this one.
            return any(way in own or any(way in run.trace.ways for run in evidence.passing) for way in dead & taken)
        if patch.signals.get(PatchSignal.CHANGES_RESULTS) or {each.kind for each in patch.mends} != _WRONG_RESULT:
            return not dead.isdisjoint(taken)
        # Where the contract pins the results, the last test of an `else if` chain may be true whenever it is reached.
        runs = (run for runs in (evidence.passing, *evidence.failing.values()) for run in runs)
        loses_code = any(_stays(each, steps) for each in {each for run in runs for each in run.trace.points} - reached)
        return any(outcome or loses_code or point in conditions for point, outcome in dead & taken)

    def _trial(self, edits: Edits) -> Trial | None:
        self._budget.spend(_PER_TRIAL)
        return make_trial(self._diagnosis.context, self._subject, edits, self._known, self._budget)


def _only_bounds(clauses: list[typed.Root]) -> bool:
    demands = [each for clause in clauses for each in typed.conjuncts(clause.value)]
    comparisons = (link for each in demands for link in (each.links if isinstance(each, typed.Chain) else [each]))
    return bool(demands) and all(isinstance(each, typed.Binary) and each.operator in _ORDERS for each in comparisons)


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
