"""`Searches` has the job of each method, and its first two stages: the link and the search for failures.

The modules of the full search are imported when it is first needed, since the solver alone proves many small files.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.engine.job import Job
from locfaults.engine.modular import Modular
from locfaults.engine.runner import Runner
from locfaults.inputs.domain import Domain
from locfaults.inputs.scripts import Builder
from locfaults.ir.sorts import ClassSort
from locfaults.java.errors import Refusal
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic import contracts
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.localize.subject import Conditional, Subject
from locfaults.options import Loss, Options
from locfaults.report import problems
from locfaults.search.findings import Run


class Searches:
    def __init__(self, linker: Linker, options: Options, counts: Counter[str]) -> None:
        self.linker, self.options, self._counts = linker, options, counts
        self.runner = Runner(options.timeout)
        self.modular = Modular(linker, options)
        self.inputs: dict[MethodSymbol, Mapping[str, object]] = {}
        self.abandoned: Mapping[str, Loss] = {}
        self._jobs: dict[MethodSymbol, Job] = {}

    @property
    def jobs(self) -> list[Job]:
        return [each for job in self._jobs.values() for each in (job, job.deeper) if each]

    @property
    def was_cut_short(self) -> bool:
        """Whether time or memory has run out for any method."""
        return any(job.loss or job.is_unfinished or job.seconds >= self.options.timeout for job in self.jobs)

    def job(self, method: MethodSymbol) -> Job:
        if method not in self._jobs:
            budget = Budget(counts=self._counts, pulse=self.runner.pulse)
            self._jobs[method] = Job(method, budget, loss=self.abandoned.get(repr(method)))
        return self._jobs[method]

    def linked(self, method: MethodSymbol) -> Job:
        job = self.job(method)
        if not job.is_linked:
            job.is_linked = True
            self.runner.run(job, self._link)
        return job

    def searched(self, method: MethodSymbol) -> Job:
        job = self.linked(method)
        while job.domain and not job.is_searched:
            self.search_on(job)
        return job

    def search_on(self, job: Job) -> None:
        """Runs the search until it pauses for a proof, or ends."""

        def stage(job: Job) -> None:
            job.search = job.search or self._search(job)
            for _ in job.search:
                job.is_searched = False
                return

        job.is_searched = True
        self.runner.run(job, stage)

    def proof_by_contracts(self, method: MethodSymbol) -> Conditional | None:
        job = self.linked(method)
        if job.domain is None or job.domain.task.recursive:
            return None
        proof = self.modular.proof(job) if self.runner.attempt(job, partial(self.modular.proof, job)) else None
        return proof if proof and all(map(contracts.is_checked, proof.callees)) else None

    def replayed(self, method: MethodSymbol, inputs: Mapping[str, object]) -> tuple[Domain, Run] | None:
        """The run of an input that failed an earlier version of the method, if it fits this one and still fails."""
        from locfaults.inputs.reading import BadInput, read_pins

        found = []

        def replay(job: Job) -> None:
            with suppress(BadInput):
                if job.domain:
                    domain = job.domain.pinned(read_pins(job.domain, inputs))
                    state = build_state(domain, domain.pins)
                    # Not on the method's own budget, so that its result is that of a fresh check.
                    found.append((domain, Run(state.input, Machine(domain.task, job.budget.apart()).run(state))))

        self.runner.run(self.linked(method), replay)
        return next((each for each in found if each[1].outcome.key), None)

    def _link(self, job: Job) -> None:
        try:
            job.refusals = list(contracts.errors(job.method))
            job.domain = self.linker.link(job.method)
        except Refusal as refusal:
            job.refusals = job.refusals or [refusal]
        except RecursionError:
            job.refusals = [problems.too_deep(job.method)]

    def _search(self, job: Job) -> Iterator[None]:
        from locfaults.inputs.reading import BadInput, read_pins
        from locfaults.search.building import Building
        from locfaults.search.search import Search, unpinned

        assert job.domain
        try:
            pins = read_pins(job.domain, self.inputs.get(job.method, {}))
        except BadInput as error:
            job.refusals += [problems.bad_input(job.method, str(error))]
            return
        search = Search(job.domain.pinned(pins), self.options, job.budget)
        building = Building(search.findings.domain, partial(self._builder, job), job.budget)
        try:
            # Where a failure must be that of a callee, the search of that callee gathers the evidence.
            for _ in search.steps(building, wants_evidence=lambda: not self.proof_by_contracts(job.method)):
                job.paused = search.findings.copy()
                yield
            job.findings = search.findings
        finally:
            # A failure has been replayed, so it stands even if the search that found it could not go on.
            if job.findings or search.findings.failures:
                job.findings = search.findings
                job.subject = Subject(job.method, job.findings, job.budget)
        assert job.subject
        if job.findings.failures:
            from locfaults.localize.counterexamples import prefer_revealing

            job.paused = job.proving = None
            prefer_revealing(job.findings, job.budget)
        job.subject.findings = unpinned(job.findings, self.options, job.budget)

    def _builder(self, job: Job, owner: ClassSort, domain: Domain) -> Builder | None:
        if builder := self.linker.builder(job.method, owner, domain):
            job.builders.append(builder)
        return builder
