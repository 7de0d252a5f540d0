"""The analysis of a file of JUnit tests. The tests of a class are run, and their failures are diagnosed together."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from locfaults.concrete.machine import Machine
from locfaults.engine.analysis import Analysis, Job
from locfaults.engine.units import Units
from locfaults.ir.bounds import LONGEST_RUN
from locfaults.java.semantic.junit import ProgramWithTests
from locfaults.java.semantic.suites import Case, Suite, Test
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.localize.subject import Subject
from locfaults.options import Options
from locfaults.search import suite as running
from locfaults.search.findings import Run

_LONG_RUNS = 3
"""How many tests of a class may use up the fuel of a long run. Later ones get only that of a quick one."""


class TestAnalysis(Analysis):
    def __init__(self, units: Units, options: Options, counts: Counter[str], heartbeat: Callable[[], None]) -> None:
        super().__init__(units, options, counts, heartbeat, ProgramWithTests)
        self.runs: dict[Case, Run] = {}
        """A case is missing if the time or the memory ran out."""

    def ran(self, owner: ClassSymbol, tests: Sequence[Test]) -> Job:
        """Runs the tests. One that cannot be linked gets its `refusal`, and costs no other."""
        job = self._linked(owner, tests)
        if job.refusals:
            for test in tests:
                test.refusal = test.refusal or next(iter(self._linked(owner, [test]).refusals), None)
            job = self._linked(owner, tests)
        job.is_searched = True
        if job.domain:
            self._run_cases(job)
        return job

    def _linked(self, owner: ClassSymbol, tests: Sequence[Test]) -> Job:
        return self.linked(Suite(owner, [case for test in tests if not test.refusal for case in test.cases]))

    def _run_cases(self, job: Job) -> None:
        suite, domain = job.method, job.domain
        assert isinstance(suite, Suite) and domain
        machine, long_runs = Machine(domain.task, job.budget), _LONG_RUNS

        def run(number: int, fuel: int, _: Job) -> None:
            self.runs[suite.cases[number]] = running.run_test(machine, domain, number, fuel * self.options.effort)

        for number, case in enumerate(suite.cases):
            job.seconds = 0.0  # Each test has the time of a method.
            self._work(job, partial(run, number, running.LONG_FUEL if long_runs > 0 else running.QUICK_FUEL))
            long_runs -= case not in self.runs or self.runs[case].outcome.bound == LONGEST_RUN
        job.seconds = 0.0
        job.findings = running.findings_of(domain, filter(None, map(self.runs.get, suite.cases)))
        job.subject = Subject(suite, job.findings, job.budget)
