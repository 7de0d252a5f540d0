"""The analysis of one file. Each stage of each method is done once, when it is first asked for."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

from locfaults.budget import Budget, OutOfTime
from locfaults.engine import pins
from locfaults.engine.explain import explain
from locfaults.engine.units import Units
from locfaults.ir.shape import ImpossiblePin, Shape
from locfaults.ir.task import Task
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.linker import Linker
from locfaults.java.lower.contracts import is_checked
from locfaults.java.program import Program
from locfaults.java.symbols import ClassSymbol, MethodSymbol
from locfaults.limits import TooLarge
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.subject import Subject
from locfaults.options import Options
from locfaults.run.inputs import build_state
from locfaults.run.machine import Machine
from locfaults.search.model_checking import Key
from locfaults.search.search import Findings, Run, Search, unpinned
from locfaults.source import Source, Span

_VALUED_SUSPECTS = 3
"""How many of the first suspects are told with a value that would have worked."""


@dataclass(eq=False)
class Job:
    """What is known of one method."""

    method: MethodSymbol
    budget: Budget
    seconds: float = 0.0
    task: Task | None = None
    refusal: Refusal | None = None
    findings: Findings | None = None
    """What is reported. With given inputs, those of `subject` cover the other inputs too."""
    subject: Subject | None = None
    diagnosis: Diagnosis | None = None
    explanations: dict[Key, list[str]] = field(default_factory=dict)
    is_mended: bool = False


class Analysis:
    def __init__(self, units: Units, options: Options, counts: Counter[str], heartbeat: Callable[[], None]) -> None:
        self.program = Program(units, options.source_roots)
        self.linker = Linker(self.program, options.overflow)
        self.options = options
        self.checks: dict[Hashable, Any] = {}
        self.inputs: dict[MethodSymbol, Mapping[str, object]] = {}
        self._units, self._counts, self._heartbeat = units, counts, heartbeat
        self._jobs: dict[MethodSymbol, Job] = {}
        self._methods: dict[Source, list[MethodSymbol]] = {}
        self._running: list[Job] = []
        self._since = 0.0

    def close(self) -> None:
        for job in self._jobs.values():
            if job.diagnosis:
                job.diagnosis.close()

    @property
    def has_timed_out(self) -> bool:
        return any(job.seconds >= self.options.timeout for job in self._jobs.values())

    def methods(self, unit: tree.Unit) -> list[MethodSymbol]:
        """In the order of the file."""
        if unit.source not in self._methods:
            found = (
                each for owner in self.program.all_classes(unit) for group in owner.methods.values() for each in group
            )
            self._methods[unit.source] = sorted(found, key=lambda each: each.span.start)
        return self._methods[unit.source]

    @contextmanager
    def _clock(self, job: Job) -> Iterator[None]:
        """Time counts against one method at a time, even when it asks about another."""
        self._switch([*self._running, job])
        try:
            self._heartbeat()
            with suppress(OutOfTime):
                yield
        finally:
            self._switch(self._running[:-1])

    def _switch(self, running: list[Job]) -> None:
        """Charge the time so far to the innermost job, and give the new innermost one what remains of its own."""
        now = time.monotonic()
        if self._running:
            self._running[-1].seconds += now - self._since
        self._running, self._since = running, now
        if running:
            running[-1].budget.deadline = now + self.options.timeout - running[-1].seconds

    def linked(self, method: MethodSymbol) -> Job:
        if method not in self._jobs:
            job = self._jobs[method] = Job(method, Budget(counts=self._counts, pulse=self._heartbeat))
            with self._clock(job):
                try:
                    job.task = self.linker.link(method)
                except Refusal as refusal:
                    job.refusal = refusal
                except RecursionError:
                    job.refusal = Refusal(method.span, "limit", "this method is nested too deeply")
        return self._jobs[method]

    def searched(self, method: MethodSymbol) -> Job:
        job = self.linked(method)
        if job.task and not job.subject and not job.refusal:
            with self._clock(job):
                try:
                    given = pins.pin(job.task, self.inputs.get(method, {}))
                    job.findings = Search(job.task, given, self.options, job.budget).run()
                    job.subject = Subject(method, job.findings, job.budget)
                    job.subject.findings = unpinned(job.findings, self.options, job.budget)
                except (pins.BadInput, ImpossiblePin) as error:
                    job.refusal = Refusal(method.span, "bad-input", f"wrong input for {method}: {error}")
                except (TooLarge, MemoryError) as error:
                    why = str(error) or "memory ran out"
                    job.refusal = Refusal(method.span, "limit", f"{method} is too large to check: {why}")
        return job

    def replayed(self, method: MethodSymbol, inputs: Mapping[str, object]) -> tuple[Shape, Run] | None:
        """The run of an input that failed an earlier version of the method, if it fits this one and still fails."""
        job = self.linked(method)
        with self._clock(job), suppress(pins.BadInput, ImpossiblePin):
            if job.task:
                shape = Shape(job.task, pins.pin(job.task, inputs))
                # Not on the method's own budget, so that its result is that of a fresh check.
                outcome = Machine(job.task, job.budget.apart()).run(build_state(shape, shape.pins))
                return (shape, Run(shape.pins, outcome)) if outcome.key else None
        return None

    def localized(self, method: MethodSymbol) -> Job:
        job = self.searched(method)
        if job.subject and job.subject.findings.failures and not job.diagnosis:
            diagnosis = job.diagnosis = Diagnosis(self, job.subject)
            with self._clock(job):
                others = [each.method for each in diagnosis.gather() if each.findings.failures]
                # Methods that call each other are diagnosed without each other's help, whichever is asked for first.
                others = [each for each in others if not self._reaches(each, method)]
                diagnosis.callees = [found for each in others if (found := self.localized(each).diagnosis)]
                diagnosis.localize()
                for key, run in job.subject.findings.failures.items():
                    job.explanations[key] = explain(diagnosis, run)
                self._find_values(diagnosis)
        return job

    def mended(self, method: MethodSymbol) -> Job:
        job = self.localized(method)
        if (diagnosis := job.diagnosis) and diagnosis.corrections and self.options.fixes and not job.is_mended:
            job.is_mended = True
            for callee in diagnosis.callees:
                self.mended(callee.subject.method)
            with self._clock(job):
                diagnosis.mend()
                self._find_values(diagnosis)
        return job

    @staticmethod
    def _find_values(diagnosis: Diagnosis) -> None:
        for key, corrections in diagnosis.corrections.items():
            for lead in diagnosis.ranked(key)[:_VALUED_SUSPECTS]:
                corrections.wanted(lead.span)

    def _reaches(self, caller: MethodSymbol, callee: MethodSymbol) -> bool:
        task = self.linked(caller).task
        return task is not None and any(function.span == callee.span for function in task.functions.values())

    # What localization asks

    def affected(self, root: tree.Node, near: Iterable[ClassSymbol]) -> list[Subject]:
        units = dict.fromkeys(each.unit for each in near)
        jobs = [self.linked(each) for unit in units for each in self.methods(unit) if is_checked(each)]
        reading = [job.method for job in jobs if job.task and root in job.task.uses.roots]
        return [subject for each in reading if (subject := self.searched(each).subject)]

    def enclosing(self, point: Span) -> Subject | None:
        unit = self._units.read.get(point.source.path)
        for method in self.methods(unit) if unit else ():
            if method.declaration.start <= point.start < method.declaration.end:
                return self.searched(method).subject if is_checked(method) else None
        return None
