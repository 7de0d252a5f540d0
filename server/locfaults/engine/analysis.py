"""The analysis of some files. Each stage of each method is done once, when it is first asked for.

Localization and repair are imported by the first failure, since they would add a third to the start of every check.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from locfaults.engine.job import Job
from locfaults.engine.proofs import Proofs
from locfaults.engine.proving import Proving
from locfaults.engine.searches import Searches
from locfaults.engine.units import Units
from locfaults.java import tree
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic import contracts, members
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.typed import Root
from locfaults.localize.subject import Subject
from locfaults.options import Options
from locfaults.source import Source, Span

if TYPE_CHECKING:
    from locfaults.localize.diagnosis import Diagnosis
    from locfaults.localize.recheck import Recheck

_VALUED_SUSPECTS = 3
"""How many of the first suspects are told with a value that would have worked."""


class Analysis(Searches):
    def __init__(self, units: Units, options: Options, counts: Counter[str], program: type[Program] = Program) -> None:
        self.units, self.program = units, program(units, options.source_roots)
        super().__init__(Linker(self.program, options.overflow, options.nullness), options, counts)
        self.rechecks: dict[Hashable, Recheck] = {}
        self.shares_faults = False
        """Whether a method has been diagnosed with the help of a callee in another file."""
        self._proofs = Proofs(self, self)
        self._methods: dict[Source, list[MethodSymbol]] = {}

    def close(self) -> None:
        for job in self.jobs:
            if job.diagnosis:
                job.diagnosis.close()

    def methods(self, unit: tree.Unit) -> list[MethodSymbol]:
        """In the order of the file."""
        if unit.source not in self._methods:
            found = (each for owner in self.program.all_classes(unit) for each in members.all_methods(owner))
            self._methods[unit.source] = sorted(found, key=lambda each: each.span.start)
        return self._methods[unit.source]

    # The stages

    def proved_early(self, method: MethodSymbol) -> Job | None:
        """`None` unless a proof makes the rest of the search needless."""
        job = self.job(method)
        self._proofs.try_early(job)
        return job if job.proof else None

    def localized(self, method: MethodSymbol) -> Job:
        return self._localized(self.searched(method))

    def _localized(self, job: Job) -> Job:
        if job.subject and job.subject.findings.failures and not job.diagnosis:
            from locfaults.localize.diagnosis import Diagnosis

            job.diagnosis = Diagnosis(self, job.subject)
            self.runner.run(job, self._localize)
            job.diagnosis.close()
        return job

    def repaired(self, method: MethodSymbol) -> Job:
        return self._repaired(self.localized(method))

    def _repaired(self, job: Job) -> Job:
        if job.diagnosis and job.diagnosis.corrections and not job.repairer:
            from locfaults.repair.repairer import Repairer

            job.repairer = Repairer(job.diagnosis)
            self.runner.run(job, self._repair)
            job.diagnosis.close()
        return job

    def is_open(self, method: MethodSymbol) -> bool:
        """Whether `settled` or `finished` may still add to what the stages above have found."""
        job = self.linked(method)
        if job.diagnosis:
            from locfaults.repair.proving import bounded_fixes

            return self._proofs.are_wanted(job) and bool(bounded_fixes(job.diagnosis))
        if not job.subject or job.refusals or job.loss:
            return False
        return not job.subject.findings.is_exhaustive or Proving(self, job.subject).has_work

    def settled(self, method: MethodSymbol) -> Job:
        """Where the search has found no failure: a proof, else a deeper search, and else the hints."""
        job = self.localized(method)
        self._proofs.settle(job)
        if job.deeper and not job.deeper.diagnosis:
            job.deeper.seconds = job.seconds
        return self._localized(job.deeper or job)

    def mended(self, method: MethodSymbol) -> Job:
        """`repaired`, for a failure that either search has found."""
        job = self.settled(method)
        return self._repaired(job) if self.options.fixes else job

    def finished(self, method: MethodSymbol) -> Job:
        """The last stage proves fixes."""
        job = self.mended(method)
        if job.diagnosis and job.repairer and self._proofs.are_wanted(job) and not job.is_settled:
            from locfaults.repair.proving import prove_fixes

            job.is_settled = True
            self.runner.improve(job, partial(prove_fixes, job.diagnosis, job.repairer.sources))
        return job

    def reported(self, method: MethodSymbol) -> Job:
        """The job that has the method's failures, as far as it has come."""
        job = self.searched(method)
        return job.deeper or job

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
        self.shares_faults |= any(each.file is not job.method.file for each in others)
        diagnosis.localize()
        findings = diagnosis.subject.findings
        for key, run in findings.failures.items():
            job.false_clauses[key] = false_clauses(diagnosis, run)
            if not findings.tests:
                job.fields[key] = fields_that_matter(findings.domain, run, job.false_clauses[key], job.budget.apart())
        _find_values(diagnosis)

    def _repair(self, job: Job) -> None:
        assert job.diagnosis and job.repairer
        _ = job.diagnosis.first_before_repair  # It is cached now, for the callers that are localized later.
        callees = [self.repaired(each.subject.method).repairer for each in job.diagnosis.callees]
        job.diagnosis.first_in_callees = [first for each in job.diagnosis.callees for first in each.first_after_repair]
        job.repairer.run([each for each in callees if each])
        _find_values(job.diagnosis)

    # What localization and repair ask

    def affected(self, edited: Root | MethodSymbol, near: Iterable[ClassSymbol]) -> list[MethodSymbol]:
        units = dict.fromkeys(each.file.unit for each in near)
        checked = [each for unit in units for each in self.methods(unit) if contracts.is_checked(each)]
        return [each for each in checked if edited in self.linked(each).sources]

    def subject(self, method: MethodSymbol) -> Subject | None:
        return self.searched(method).subject if contracts.is_checked(method) else None

    def enclosing(self, point: Span) -> Subject | None:
        unit = self.units.read.get(point.source.path)
        for method in self.methods(unit) if unit else ():
            if method.declaration.start <= point.start < method.declaration.end:
                return self.subject(method)
        return None


def _find_values(diagnosis: Diagnosis) -> None:
    for key, corrections in diagnosis.corrections.items():
        for suspect in diagnosis.ranked(key)[:_VALUED_SUSPECTS]:
            corrections.wanted(suspect.span)
