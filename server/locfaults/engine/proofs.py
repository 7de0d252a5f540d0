"""`Proofs` decides which proof of a method is tried when, and what follows where they all fail."""

from __future__ import annotations

from functools import partial

from locfaults.engine.job import Job
from locfaults.engine.proving import Proving
from locfaults.engine.searches import Searches
from locfaults.java.lower.linker import is_self_contained
from locfaults.java.semantic import contracts
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.localize.subject import Context, Subject
from locfaults.search.findings import Findings
from locfaults.search.shortcut import solver_proof

_EARLY_SHARE = 3
"""A proof that is tried while the search pauses gets the timeout divided by this."""


class Proofs:
    def __init__(self, searches: Searches, context: Context) -> None:
        self._searches, self._context = searches, context
        self._runner, self._options = searches.runner, searches.options
        self._tried: set[Job] = set()
        """The jobs whose proofs have been tried after their search."""
        self._trusted: dict[MethodSymbol, bool] = {}
        """For each method, whether its contract may stand in for its body in the proof of a caller."""

    def are_wanted(self, job: Job) -> bool:
        return self._options.proofs and job.method not in self._searches.inputs

    def try_early(self, job: Job) -> None:
        """Tries the proofs that need no finished search. If one sets `job.proof`, no other stage has more to say."""
        if job.search or job.proof or not self.are_wanted(job):
            return
        self._runner.attempt(job, partial(self._by_contracts, job))
        if job.proof or not self._searches.linked(job.method).domain or job.refusals:
            return
        if not self._searches.proof_by_contracts(job.method):  # With one, a callee is broken or too hard.
            self._runner.attempt(job, partial(self._by_solver, job))
        if not job.proof:
            self._searches.search_on(job)
        if job.paused and not job.is_searched:
            proving = self._proving(job, job.paused)
            # A failure that lies deeper must still have the time to be found and mended.
            self._runner.attempt(job, proving.prove, self._options.timeout / _EARLY_SHARE)
            if proving.left_open == ():
                job.proof = job.paused
                self._runner.improve(job, proving.explain)
                proving.close()

    def settle(self, job: Job) -> None:
        """Where the search has found no failure: a proof, else a deeper search, and else the hints."""
        self._prove(job)
        if job.proving and not (job.diagnosis or job.proof or job.is_settled):
            job.is_settled = True
            if job.proving.left_open != ():
                self._runner.improve(job, partial(self._search_deeper, job))
            if not (job.deeper or job.is_unfinished):
                self._runner.improve(job, job.proving.explain)
            job.proving.close()

    def _prove(self, job: Job) -> None:
        findings = job.findings
        if not (job.subject and findings) or findings.failures or job.refusals or job.proof or job in self._tried:
            return
        self._tried.add(job)
        if self.are_wanted(job) and not findings.is_exhaustive:
            self._runner.attempt(job, partial(self._by_contracts, job))
        if not job.proof:
            self._runner.improve(job, self._proving(job, findings).prove)

    def _proving(self, job: Job, findings: Findings) -> Proving:
        job.proving = job.proving or Proving(self._context, Subject(job.method, job.paused or findings, job.budget))
        job.proving.findings = findings
        return job.proving

    def _by_solver(self, job: Job) -> None:
        assert job.domain
        job.proof = solver_proof(job.domain, self._options, job.budget)

    def _by_contracts(self, job: Job) -> None:
        if (proof := self._searches.modular.proof(job)) and all(map(self._is_trusted, proof.callees)):
            job.proof, self._trusted[job.method] = proof.findings, True

    def _is_trusted(self, method: MethodSymbol) -> bool:
        if method not in self._trusted:
            self._trusted[method] = False  # A recursion leads back here.
            if contracts.is_checked(method):
                job = self._searches.job(method)
                self.try_early(job)
                self._prove(job if job.proof else self._searches.searched(method))
                self._trusted[method] |= _may_stand_in(job)
        return self._trusted[method]

    def _search_deeper(self, job: Job) -> None:
        from locfaults.search.deep import search_deeper
        from locfaults.search.search import unpinned

        assert job.findings and job.proving
        if found := search_deeper(job.findings, self._options, job.budget, job.proving.seeds()):
            subject = Subject(job.method, found, job.budget)
            job.deeper = Job(job.method, job.budget, domain=job.domain, findings=found, subject=subject)
            subject.findings = unpinned(found, self._options, job.budget)


def _may_stand_in(job: Job) -> bool:
    """Whether a method whose proofs have been tried is known to do all that its contract says, and nothing else."""
    findings = job.proof or job.findings
    if job.refusals or job.loss or not findings or findings.failures or findings.domain.is_pinned:
        return False
    is_proved = findings.is_proof or bool(job.proving and job.proving.left_open == ())
    return is_proved and is_self_contained(findings.task)
