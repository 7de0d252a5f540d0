"""The analysis of some files. Each stage of each method is done once, when it is first asked for.

Localization and repair are imported by the first failure, since they would add a third to the start of every check.
"""

from __future__ import annotations

import gc
import math
import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from locfaults import limits
from locfaults.budget import Budget, OutOfTime
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.engine import modular
from locfaults.engine.job import Job
from locfaults.engine.proofs import Proving
from locfaults.engine.units import Units
from locfaults.inputs.domain import Domain
from locfaults.inputs.reading import BadInput, read_pins
from locfaults.inputs.scripts import Builder
from locfaults.ir.sorts import ClassSort
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic import contracts, members
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.typed import Root
from locfaults.localize.subject import Subject
from locfaults.options import Loss, Options
from locfaults.report import problems
from locfaults.search.building import Building
from locfaults.search.findings import Findings, Run
from locfaults.search.search import Search, unpinned
from locfaults.source import Source, Span

if TYPE_CHECKING:
    from locfaults.localize.diagnosis import Diagnosis
    from locfaults.localize.recheck import Recheck

_VALUED_SUSPECTS = 3
"""How many of the first suspects are told with a value that would have worked."""
_EARLY_SHARE = 3
"""An early proof gets one part in so many of the timeout."""


class Analysis:
    def __init__(
        self,
        units: Units,
        options: Options,
        counts: Counter[str],
        program: type[Program] = Program,
    ) -> None:
        self.program = program(units, options.source_roots)
        self.linker = Linker(self.program, options.overflow, options.nullness)
        self.options = options
        self.rechecks: dict[Hashable, Recheck] = {}
        self.inputs: dict[MethodSymbol, Mapping[str, object]] = {}
        self.abandoned: Mapping[str, Loss] = {}
        self.units, self._counts = units, counts
        self.heartbeat: Callable[[], None] = lambda: None
        """That of the check which is at work."""
        self.has_lost_a_method = False
        """Whether memory has run out, after which a stage may be half done."""
        self._jobs: dict[MethodSymbol, Job] = {}
        self._methods: dict[Source, list[MethodSymbol]] = {}
        self._running: list[Job] = []
        self._since = 0.0

    def _heartbeat(self) -> None:
        self.heartbeat()

    def close(self) -> None:
        for job in self._all_jobs():
            if job.diagnosis:
                job.diagnosis.close()

    def _all_jobs(self) -> list[Job]:
        return [each for job in self._jobs.values() for each in (job, job.deeper) if each]

    @property
    def was_cut_short(self) -> bool:
        """Whether time or memory has run out for any method."""
        timeout = self.options.timeout
        return any(job.loss or job.is_unfinished or job.seconds >= timeout for job in self._all_jobs())

    def methods(self, unit: tree.Unit) -> list[MethodSymbol]:
        """In the order of the file."""
        if unit.source not in self._methods:
            found = (each for owner in self.program.all_classes(unit) for each in members.all_methods(owner))
            self._methods[unit.source] = sorted(found, key=lambda each: each.span.start)
        return self._methods[unit.source]

    # The stages

    def _job(self, method: MethodSymbol) -> Job:
        if method not in self._jobs:
            budget = Budget(counts=self._counts, pulse=self._heartbeat)
            self._jobs[method] = Job(method, budget, loss=self.abandoned.get(repr(method)))
        return self._jobs[method]

    def linked(self, method: MethodSymbol) -> Job:
        job = self._job(method)
        if not job.is_linked:
            job.is_linked = True
            self._work(job, self._link)
        return job

    def searched(self, method: MethodSymbol) -> Job:
        job = self.linked(method)
        while job.domain and not job.is_searched:
            self._search_on(job)
        return job

    def _search_on(self, job: Job) -> None:
        """To the pause of the search, or to its end."""

        def stage(job: Job) -> None:
            job.search = job.search or self._search(job)
            for _ in job.search:
                job.is_searched = False
                return

        job.is_searched = True
        self._work(job, stage)

    def proved_early(self, method: MethodSymbol) -> Job:
        """Tries the proofs before the search has ended. If they set `job.proof`, no other stage has more to say."""
        job = self._job(method)
        if job.search or not self._may_prove(job):
            return job
        self._by_contracts(job, lambda callee: self._is_known(callee) and self._is_trusted(callee))
        if not job.proof and self.linked(method).domain and not job.refusals:
            self._search_on(job)
        if job.paused and not job.is_searched:
            proving = self._proving(job, job.paused)
            # A failure that lies deeper must still have the time to be found and mended.
            self._work(job, lambda _: _optionally(proving.prove), seconds=self.options.timeout / _EARLY_SHARE)
            if proving.left_open == ():
                job.proof = job.paused
                self._try(job, proving.explain)
                proving.close()
        job.is_settled |= bool(job.proof)
        return job

    def localized(self, method: MethodSymbol) -> Job:
        return self._localized(self.searched(method))

    def _localized(self, job: Job) -> Job:
        if job.subject and job.subject.findings.failures and not job.diagnosis:
            from locfaults.localize.diagnosis import Diagnosis

            job.diagnosis = Diagnosis(self, job.subject)
            self._work(job, self._localize)
            job.diagnosis.close()
        return job

    def repaired(self, method: MethodSymbol) -> Job:
        return self._repaired(self.localized(method))

    def _repaired(self, job: Job) -> Job:
        if job.diagnosis and job.diagnosis.corrections and not job.repairer:
            from locfaults.repair.repairer import Repairer

            job.repairer = Repairer(job.diagnosis)
            self._work(job, self._repair)
            job.diagnosis.close()
        return job

    def is_open(self, method: MethodSymbol) -> bool:
        """Whether `settled` or `finished` may still add to what the stages above have found."""
        job = self.linked(method)
        if job.diagnosis:
            from locfaults.repair.proving import bounded_fixes

            return self._may_prove(job) and bool(bounded_fixes(job.diagnosis))
        if not job.subject or job.refusals or job.loss:
            return False
        return not job.subject.findings.is_exhaustive or Proving(self, job.subject).has_work

    def settled(self, method: MethodSymbol) -> Job:
        """Where the search has found no failure: a proof, else a deeper search, and else the hints."""
        job = self.localized(method)
        self._prove(job)
        if job.proving and not (job.diagnosis or job.proof or job.is_settled):
            job.is_settled = True
            if job.proving.left_open != ():
                self._try(job, partial(self._search_deeper, job))
            if not (job.deeper or job.is_unfinished):
                self._try(job, job.proving.explain)
            job.proving.close()
        if job.deeper and not job.deeper.diagnosis:
            job.deeper.seconds = job.seconds
        return self._localized(job.deeper or job)

    def _prove(self, job: Job) -> None:
        findings = job.findings
        if not (job.subject and findings) or findings.failures or job.refusals or job.proof or job.is_proof_tried:
            return
        job.is_proof_tried = True
        if self._may_prove(job) and not findings.is_exhaustive:
            self._by_contracts(job, self._is_trusted)
        if not job.proof:
            self._try(job, self._proving(job, findings).prove)

    def _proving(self, job: Job, findings: Findings) -> Proving:
        job.proving = job.proving or Proving(self, Subject(job.method, job.paused or findings, job.budget))
        job.proving.findings = findings
        return job.proving

    def _by_contracts(self, job: Job, is_trusted: Callable[[MethodSymbol], bool]) -> None:
        def stage() -> None:
            job.proof = modular.by_contracts(job, self.linker, self.options, is_trusted)
            job.is_modular = bool(job.proof)

        self._work(job, lambda _: _optionally(stage))

    def _is_known(self, method: MethodSymbol) -> bool:
        job = self._jobs.get(method)
        return bool(job and (job.proof or job.is_searched))

    def _is_trusted(self, method: MethodSymbol) -> bool:
        job = self._job(method)
        if job.is_trusted is None:
            job.is_trusted = False  # A recursion leads back here.
            if contracts.is_checked(method):
                self._prove(job if job.proof else self.searched(method))
                job.is_trusted = modular.may_stand_in(job)
        return job.is_trusted

    def mended(self, method: MethodSymbol) -> Job:
        """`repaired`, for a failure that either search has found."""
        job = self.settled(method)
        return self._repaired(job) if self.options.fixes else job

    def finished(self, method: MethodSymbol) -> Job:
        """The last stage proves fixes."""
        job = self.mended(method)
        if job.diagnosis and job.repairer and self._may_prove(job) and not job.is_settled:
            from locfaults.repair.proving import prove_fixes

            job.is_settled = True
            self._try(job, partial(prove_fixes, job.diagnosis, job.repairer.sources))
        return job

    def reported(self, method: MethodSymbol) -> Job:
        """The job that has the method's failures, as far as it has come."""
        job = self.searched(method)
        return job.deeper or job

    def _may_prove(self, job: Job) -> bool:
        return self.options.proofs and job.method not in self.inputs

    def replayed(self, method: MethodSymbol, inputs: Mapping[str, object]) -> tuple[Domain, Run] | None:
        """The run of an input that failed an earlier version of the method, if it fits this one and still fails."""
        found = []

        def replay(job: Job) -> None:
            with suppress(BadInput):
                if job.domain:
                    domain = job.domain.pinned(read_pins(job.domain, inputs))
                    state = build_state(domain, domain.pins)
                    # Not on the method's own budget, so that its result is that of a fresh check.
                    found.append((domain, Run(state.input, Machine(domain.task, job.budget.apart()).run(state))))

        self._work(self.linked(method), replay)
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
        assert job.domain
        try:
            pins = read_pins(job.domain, self.inputs.get(job.method, {}))
        except BadInput as error:
            job.refusals += [problems.bad_input(job.method, str(error))]
            return
        search = Search(job.domain.pinned(pins), self.options, job.budget)
        try:
            for _ in search.steps(Building(search.findings.domain, partial(self._builder, job), job.budget)):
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

    def _search_deeper(self, job: Job) -> None:
        from locfaults.search.deep import search_deeper

        assert job.findings and job.proving
        if found := search_deeper(job.findings, self.options, job.budget, job.proving.seeds()):
            subject = Subject(job.method, found, job.budget)
            job.deeper = Job(job.method, job.budget, domain=job.domain, findings=found, subject=subject)
            subject.findings = unpinned(found, self.options, job.budget)

    def _builder(self, job: Job, owner: ClassSort, domain: Domain) -> Builder | None:
        if builder := self.linker.builder(job.method, owner, domain):
            job.builders.append(builder)
        return builder

    def _localize(self, job: Job) -> None:
        from locfaults.engine.reads import fields_that_matter
        from locfaults.engine.watch import false_clauses

        diagnosis = job.diagnosis
        assert diagnosis
        others = [each.method for each in diagnosis.gather() if each.findings.failures]
        # Methods that call each other are diagnosed without each other's help, whichever is asked for first.
        others = [each for each in others if job.method not in self.linked(each).sources]
        diagnosis.callees = [found for each in others if (found := self.localized(each).diagnosis)]
        diagnosis.first_in_callees = [first for each in diagnosis.callees for first in each.first_before_repair]
        diagnosis.localize()
        findings = diagnosis.subject.findings
        for key, run in findings.failures.items():
            job.false_clauses[key] = false_clauses(diagnosis, run)
            if not findings.tests:
                job.fields[key] = fields_that_matter(findings.domain, run, job.false_clauses[key], job.budget.apart())
        _find_values(diagnosis)

    def _repair(self, job: Job) -> None:
        assert job.diagnosis and job.repairer
        _ = job.diagnosis.first_before_repair
        callees = [self.repaired(each.subject.method).repairer for each in job.diagnosis.callees]
        job.diagnosis.first_in_callees = [first for each in job.diagnosis.callees for first in each.first_after_repair]
        job.repairer.run([each for each in callees if each])
        _find_values(job.diagnosis)

    def _try(self, job: Job, step: Callable[[], None]) -> None:
        """A step that can only improve on a result, which therefore stands whatever limit the step reaches."""

        def stage(_: Job) -> None:
            if _optionally(step):
                job.is_unfinished = was_unfinished

        was_unfinished, job.is_unfinished = job.is_unfinished, True
        self._work(job, stage)

    def _work(self, job: Job, stage: Callable[[Job], object], seconds: float = math.inf) -> None:
        """Runs a stage until it ends or reaches a limit. What it has found by then stands."""
        if job.loss:
            return
        outer = self._running
        self._switch([*outer, job])
        job.budget.deadline = min(job.budget.deadline, self._since + seconds)
        try:
            self._heartbeat()
            stage(job)
        except OutOfTime:
            pass
        except limits.TooLarge as error:
            job.refusals += [problems.too_large(job.method, str(error))]
        except MemoryError:
            job.loss = Loss.OUT_OF_MEMORY  # Nothing can be allocated here, since the exception keeps all alive.
        except ImportError:
            if limits.can_allocate(limits.LIBRARY_BYTES):
                raise
            job.loss = Loss.OUT_OF_MEMORY
        finally:
            if job.loss:
                self.has_lost_a_method = True
                gc.collect()
            self._switch(outer)

    def _switch(self, running: list[Job]) -> None:
        """Time counts against one method at a time, even when it asks about another: that is the innermost one."""
        now = time.monotonic()
        if self._running:
            self._running[-1].seconds += now - self._since
        self._running, self._since = running, now
        if running:
            running[-1].budget.deadline = now + self.options.timeout - running[-1].seconds

    # What localization and repair ask

    def affected(self, edited: Root | MethodSymbol, near: Iterable[ClassSymbol]) -> list[Subject]:
        units = dict.fromkeys(each.file.unit for each in near)
        checked = [each for unit in units for each in self.methods(unit) if contracts.is_checked(each)]
        reading = [each for each in checked if edited in self.linked(each).sources]
        return [subject for each in reading if (subject := self.searched(each).subject)]

    def subject(self, method: MethodSymbol) -> Subject | None:
        return self.searched(method).subject if contracts.is_checked(method) else None

    def enclosing(self, point: Span) -> Subject | None:
        unit = self.units.read.get(point.source.path)
        for method in self.methods(unit) if unit else ():
            if method.declaration.start <= point.start < method.declaration.end:
                return self.subject(method)
        return None


def _optionally(step: Callable[[], None]) -> bool:
    """Whether it came to its end."""
    with suppress(MemoryError, RecursionError, limits.TooLarge):
        step()
        return True
    return False


def _find_values(diagnosis: Diagnosis) -> None:
    for key, corrections in diagnosis.corrections.items():
        for suspect in diagnosis.ranked(key)[:_VALUED_SUSPECTS]:
            corrections.wanted(suspect.span)
