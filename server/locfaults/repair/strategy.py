"""`Strategy` spends the allowance for edits: on single ones by rising penalty, on synthesis, and on several places.

Each stage ends as soon as a patch that has survived validation is clearly likelier than all that is left to try.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial

from locfaults.ir.sites import FailureKind
from locfaults.java.semantic import contracts
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.semantic.typed import Role, Root
from locfaults.java.slots import editable_methods
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.patches import Patch
from locfaults.repair import templates
from locfaults.repair.hints import HintFinder
from locfaults.repair.patches import Step
from locfaults.repair.proposals import Deferred, Proposal
from locfaults.repair.replacements import replacement
from locfaults.repair.search import Search
from locfaults.repair.trials import Tester
from locfaults.repair.validation import Validator
from locfaults.source import Span

_EDITED_ROOTS = 40
_EDITED_METHODS = 4
_SYNTHESIZED_ROOTS = 8
_SYNTHESIS_ROUNDS = 3
_LONGEST_SYNTHESIZED = 300_000
"""In fuel. If every reported run is longer, nothing is synthesized, except under JUnit tests."""
_LONGEST_EXPRESSION = 2_000
"""Characters. Listing an expression's edits takes time and memory that grow with the square of its length."""
_CLOSE = 0.75
"""After a patch, only edits whose penalty is at most this much higher are tried."""
# The costs at which the search takes up each kind of edit
_EXPRESSIONS = 1.0
_STATEMENTS = 2.1
_TWO_IN_ONE_EXPRESSION = 2.6
_SYNTHESIS = 3.1
_SEVERAL_PLACES = 2.0
# Allowances, in units of work
_SEARCHING = 400_000
_SEARCHING_FURTHER = 800_000
_LAST_BATCH = 150_000
_WITH_PATCH = 200_000
_AFTER_PATCH = 50_000
_SYNTHESIZING = 90_000
"""For each expression."""
_COMBINING = 900_000
_PER_ROOT = 1_500
"""The charge for listing its edits, which no machine counts."""
_ABOUT_OUTCOMES = {FailureKind.POSTCONDITION, FailureKind.ASSERTION, FailureKind.TERMINATION}


class Strategy:
    def __init__(self, diagnosis: Diagnosis, tester: Tester, validator: Validator, patches: list[Patch]) -> None:
        self._diagnosis, self._tester, self._validator, self._patches = diagnosis, tester, validator, patches
        self._budget, self._effort = diagnosis.subject.budget, diagnosis.context.options.effort
        self._hints = HintFinder(diagnosis)
        self._kinds = {each.kind for each in diagnosis.subject.findings.failures}

    def edit_clauses(self, roots: Iterable[Root]) -> None:
        search = self._new_search()
        search.add(self._edits_of(root, 0.0) for root in roots)
        self._work_through(search, _SEARCHING)

    def edit_code(self, *, is_thorough: bool) -> None:
        """Without `is_thorough`, the fault is likelier to be elsewhere, and only the first stage is worth its time."""
        search = self._new_search()
        search.add(self._edits_of(root, suspicion) for root, suspicion in self._roots)
        search.add(Deferred(_STATEMENTS - each, partial(self._statements, method)) for method, each in self._methods())
        self._work_through(search, _SEARCHING)
        if not (is_thorough and self._are_results_prescribed()):
            return
        self._synthesize()
        if self._highest() == math.inf:
            self._diagnosis.omissions()  # The ranking needs them, even if the search never gets to the statements.
            self._work_through(search, _SEARCHING_FURTHER)
        self._combine(search)

    def _new_search(self) -> Search:
        return Search(self._tester, self._diagnosis.evidence, self._patches)

    def _are_results_prescribed(self) -> bool:
        """If they are not, a long search can only find a way around the failing check."""
        subject = self._diagnosis.subject
        if self._kinds <= {FailureKind.OVERFLOW, FailureKind.NULLNESS}:
            return False
        return self._is_outcome_wrong or any(each.ensures for each in contracts.cases(subject.method))

    @property
    def _is_outcome_wrong(self) -> bool:
        return self._diagnosis.subject.findings.tests or not self._kinds.isdisjoint(_ABOUT_OUTCOMES)

    # The stages

    def _work_through(self, search: Search, allowance: float) -> None:
        """A refuted patch adds a known run, and the search goes on from where it was."""
        left = allowance * self._effort
        while left > 0 and search.has_more(self._highest()):
            start = self._budget.spent
            self._find_patches(search, left)
            left -= self._budget.spent - start
            self._validator.validate()
            if self._highest() < math.inf:
                return

    def _find_patches(self, search: Search, allowance: float) -> None:
        """It ends between two batches if it can, so that a later stage finds no edit skipped."""
        budget = self._budget
        start, end = budget.spent, budget.spent + allowance
        with budget.allowance(allowance + _LAST_BATCH):
            while budget.spent < end and search.has_more(self._highest()):
                search.try_batch(self._highest())
                if self._highest() < math.inf:
                    end = min(end, max(start + _WITH_PATCH * self._effort, budget.spent + _AFTER_PATCH))

    def _synthesize(self) -> None:
        """It costs little, so it also competes with a patch of a rare kind. But it records each step of a run."""
        findings = self._diagnosis.subject.findings
        if not findings.tests and min(each.outcome.fuel for each in findings.failures.values()) > _LONGEST_SYNTHESIZED:
            return
        for root, suspicion in self._roots[:_SYNTHESIZED_ROOTS]:
            if _SYNTHESIS - suspicion >= self._highest() - _CLOSE:
                return
            if _is_too_long(root):
                continue
            from locfaults.repair.synthesis.synthesizer import Synthesizer

            synthesizer = Synthesizer(
                self._tester, root, self._hints.hints(root), self._diagnosis.subject.findings.runs
            )
            for _ in range(_SYNTHESIS_ROUNDS):
                known, search = len(self._tester.known.all), self._new_search()
                with self._budget.allowance(_SYNTHESIZING * self._effort):
                    for each in synthesizer.candidates():
                        search.add([_proposal(root, suspicion, each)])
                self._work_through(search, _SYNTHESIZING)
                if len(self._tester.known.all) == known:
                    break  # None was refuted, so there is no new run to build on.

    def _combine(self, search: Search) -> None:
        if not (self._roots and self._is_open_to(_SEVERAL_PLACES - self._roots[0][1])):
            return
        from locfaults.repair.combinations import Combiner

        with self._budget.allowance(_COMBINING * self._effort):
            combiner = Combiner(self._tester, search, self._effort)
            self._diagnosis.partial = combiner.partial
            combiner.run(self._beyond_failures(), self._highest() - _CLOSE)
        self._validator.validate()

    def _is_open_to(self, penalty: float) -> bool:
        """Whether a later stage is worth starting. Tests leave so much room that the patch found may be an accident."""
        highest = self._highest()
        return highest == math.inf or (self._diagnosis.subject.findings.tests and penalty < highest - _CLOSE)

    def _highest(self) -> float:
        """The penalty above which no edit is worth a try."""
        found = (each for each in self._patches if self._diagnosis.is_complete(each) and not each.kills_a_branch)
        return min((each.penalty for each in found), default=math.inf) + _CLOSE

    # What is edited

    @cached_property
    def _suspicion(self) -> dict[Span, float]:
        """Of each point of the failing runs, its best score."""
        diagnosis = self._diagnosis
        scores: dict[Span, float] = {}
        for key in diagnosis.corrections:
            for each in diagnosis.weighed(key):
                if diagnosis.too_narrow(key) in (None, each.span):
                    scores[each.span] = max(each.score, scores.get(each.span, each.score))
        return scores

    @cached_property
    def _roots(self) -> list[tuple[Root, float]]:
        """The expressions that are worth editing, the best first."""
        roots = [(root, each) for point, each in self._suspicion.items() for root in self._code_at(point)]
        return sorted(roots, key=lambda each: (-round(each[1], 6), each[0].span.order))[:_EDITED_ROOTS]

    def _code_at(self, point: Span) -> list[Root]:
        return [each for each in self._diagnosis.roots.get(point, ()) if each.role is not Role.CLAUSE]

    def _methods(self) -> list[tuple[MethodSymbol, float]]:
        """Those whose statements are worth editing, each with its highest suspicion."""
        found: dict[MethodSymbol, float] = {}
        for root, suspicion in self._roots:
            if root.around.method:
                found.setdefault(root.around.method, suspicion)
        for method in editable_methods(self._diagnosis.subject.findings.domain.task):
            if not (method.declaration.body and method.declaration.body.statements):
                found.setdefault(method, 0.0)
        return list(found.items())[:_EDITED_METHODS]

    def _beyond_failures(self) -> Iterator[Proposal]:
        """Edits of what the failing runs reach only once a first slip is mended."""
        methods, usual = dict(self._methods()), self._roots[len(self._roots) // 2][1]
        unreached = (point for point in self._diagnosis.roots if point not in self._suspicion)
        roots = [root for point in unreached for root in self._code_at(point) if root.around.method in methods]
        for root in roots[: _EDITED_ROOTS // 2]:
            self._budget.spend(_PER_ROOT)
            if not _is_too_long(root):
                yield from (_proposal(root, usual, each) for each in templates.candidates(root))

    def _edits_of(self, root: Root, suspicion: float) -> Deferred:
        def listed(*, are_double: bool) -> Iterator[Proposal | Deferred]:
            if _is_too_long(root):
                return
            self._budget.spend(_PER_ROOT)
            found = (templates.double_edits if are_double else templates.candidates)(root, self._hints.hints(root))
            yield from (_proposal(root, suspicion, each) for each in found)
            if not are_double and root.role is not Role.CLAUSE:
                yield Deferred(_TWO_IN_ONE_EXPRESSION - suspicion, partial(listed, are_double=True))

        return Deferred(_EXPRESSIONS - suspicion, partial(listed, are_double=False))

    def _statements(self, method: MethodSymbol) -> Iterator[Proposal | Deferred]:
        from locfaults.repair import statements

        omissions = self._diagnosis.omissions() if self._highest() == math.inf else []
        never_ends = FailureKind.TERMINATION in self._kinds
        clues = statements.Clues(self._suspicion, omissions, self._is_outcome_wrong, never_ends)
        return statements.proposals(method, clues)


def _is_too_long(root: Root) -> bool:
    return root.span.end - root.span.start > _LONGEST_EXPRESSION


def _proposal(root: Root, suspicion: float, candidate: templates.Candidate) -> Proposal:
    def build() -> Sequence[Step] | None:
        value = replacement(root, candidate.apply(root))
        return [Step.of_root(root, value, candidate.edit)] if value else None

    return Proposal(candidate.signals, suspicion, build, candidate.kin)
