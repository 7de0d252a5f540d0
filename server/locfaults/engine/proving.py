"""`Proving`: the proof of a method in which the search has found no failure, and the hints where that fails."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from locfaults.inputs.values import Path
from locfaults.ir.bounds import Bound
from locfaults.ir.sites import Status
from locfaults.localize.subject import Context, Subject
from locfaults.prove.annotations import has_loop_invariants, has_recursive_contract
from locfaults.prove.coverage import left_open, may_be_lifted
from locfaults.report import problems
from locfaults.report.results import Fix, Problem
from locfaults.source import Span

if TYPE_CHECKING:
    from locfaults.prove.inference.driver import Attempt, Proof


class Proving:
    """The steps are `prove`, `seeds` and `explain`. The prover is imported by the first that has work to do."""

    def __init__(self, context: Context, subject: Subject) -> None:
        self._context, self._method, self._budget = context, subject.method, subject.budget
        self._sample = self.findings = subject.findings
        """`findings` is replaced as the search goes on. The proof tests its guesses on the runs of `_sample`, which
        stays, so that it is the same whether it is tried at the pause of the search or after its end."""
        self._proof: Proof | None = None
        self.left_open: tuple[Bound, ...] | None = None
        """Once the method is proved, the bounds that remain."""
        self.also_checked: set[Span] = set()
        """The clauses that it has proved and that no run checks, as with `measured_by`."""
        self.hints: list[Problem] = []
        self.sources: set[Hashable] = set()
        """What the proof has read, which includes the contracts of callees."""

    @property
    def has_work(self) -> bool:
        return self._may_prove or self._may_explain

    @property
    def _is_possible(self) -> bool:
        """A proof of a method that no run is known to get through could be vacuous."""
        findings = self.findings
        has_run = findings.completes or bool(findings.undecided and findings.undecided.outcome.finish)
        is_malformed = any(each.is_error for each in problems.gaps(findings))
        is_wanted = self._context.options.proofs and not findings.domain.is_pinned
        return is_wanted and has_run and not (is_malformed or findings.timed_out)

    @property
    def _may_prove(self) -> bool:
        return self._is_possible and may_be_lifted(self.findings)

    @cached_property
    def _is_recursive(self) -> bool:
        return has_recursive_contract(self._method, self.findings.task)

    @property
    def _may_explain(self) -> bool:
        if not self._is_possible or self.findings.task.uses.gaps:
            return False
        return self._is_recursive or has_loop_invariants(self._method)

    @cached_property
    def _attempt(self) -> Attempt:
        from locfaults.prove.inference.driver import Attempt

        return Attempt(self._context.linker, self._method, self._sample, self._budget, self._context.options.effort)

    def prove(self) -> None:
        self._proof = self._attempt.prove() if self._may_prove else None
        self.left_open, self.also_checked = left_open(self._proof), set()
        if self._proof and self.left_open is not None:
            self.also_checked = self.findings.task.uses.unchecked.keys() - self._proof.domain.task.uses.unchecked

    def seeds(self) -> Sequence[Mapping[Path, int]]:
        if self._proof is None or not self._proof.result.failed:
            return ()
        from locfaults.prove.seeds import seeds

        return seeds(self._proof, self.findings.domain, self._budget, self._context.options.effort)

    def explain(self) -> None:
        """Call it only once the search for a real failure has ended, since each hint says that there is none."""
        written = self._attempt.as_written() if self._may_explain else None
        # A clause that is passed over may be just the one that the proof lacks.
        if written is None or not written.result.failed or written.domain.task.uses.unchecked:
            return
        from locfaults.prove.explanation import Blame, unproved
        from locfaults.report.proofs import hint

        # The search may have made a proof needless. The hints must be the same as where a proof has ended the search.
        helped = self._proof or self._attempt.prove() or written
        keys = [{each.key for each in one.result.failed if each.status is Status.FAIL} for one in (written, helped)]
        blame = Blame(self._method, self._is_recursive, keys[0] - keys[1])
        found = list(unproved(written, blame, self._budget, self._context.options.effort))
        self.hints = [hint(self._method, each, ()) for each in found]
        if found and self._context.options.fixes and (fix := self._missing_invariants()):
            self.hints = [hint(self._method, each, [fix]) for each in found]

    def _missing_invariants(self) -> Fix | None:
        from locfaults.repair.declarations.loop_invariants import insertion
        from locfaults.repair.proving import check_invariants
        from locfaults.report.fixes import completing

        if not (additions := self._attempt.completion()):
            return None
        edit = insertion(additions)
        bounds = check_invariants(self._context, self._method, edit, self._budget)
        return None if bounds is None else completing(edit, bounds)

    def close(self) -> None:
        """Lets go of the formulas, of which a file with many methods would else keep many."""
        if attempt := vars(self).pop("_attempt", None):
            self.sources.update(attempt.sources)
        self._proof = None
