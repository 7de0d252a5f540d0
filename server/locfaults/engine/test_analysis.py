"""The analysis of a file of JUnit tests. The tests of a class are run, and their failures are diagnosed together."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from functools import partial

from locfaults.concrete.machine import Machine
from locfaults.engine.analysis import Analysis, Job
from locfaults.engine.units import Units
from locfaults.java.semantic.junit import ProgramWithTests
from locfaults.java.semantic.suites import Case, Suite, Test, may_catch_overflow, methods_under_test
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.localize.causes import by_cause
from locfaults.localize.subject import Subject
from locfaults.options import Options
from locfaults.search import suite as running
from locfaults.search.findings import Run

_LONG_RUNS = 3
"""How many tests of a class may take long. Later ones are stopped sooner."""
_GROUPING = 300_000
"""An allowance, in units of work."""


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
        if job.domain:
            self._run_cases(job)
        self._conclude(job)
        return job

    def by_cause(self, job: Job, wanted: Collection[Test]) -> list[Job]:
        """A job for each cause of the wanted failures. It has the tests that fail by it, and all that do not fail."""
        cases = cases_of(job)
        failing = defaultdict[frozenset[MethodSymbol], list[Run]](list)
        for run in job.findings.runs if job.findings else ():
            if run.outcome.key:
                failing[methods_under_test(cases[running.number_of(run.input)].test)].append(run)
        groups = [[run for runs in failing.values() for run in runs]]

        def split(job: Job) -> None:
            assert job.findings
            with job.budget.allowance(_GROUPING * self.options.effort):
                groups[:] = by_cause(job.findings, list(failing.values()), job.budget)

        if len(failing) > 1:
            self._work(job, split)
        failed = [[cases[running.number_of(run.input)] for run in each] for each in groups]
        others = [each for each in cases if not any(each in group for group in failed)]
        asked = [group for group in failed if any(each.test in wanted for each in group)]
        jobs = [self._part(job, [*group, *others]) if len(groups) > 1 else job for group in asked]
        for each in jobs:
            self._conclude(each, wanted)
        return jobs

    def _linked(self, owner: ClassSymbol, tests: Sequence[Test]) -> Job:
        return self.linked(Suite(owner, [case for test in tests if not test.refusal for case in test.cases]))

    def _part(self, whole: Job, cases: Collection[Case]) -> Job:
        """The numbers of the cases stay, so that their runs do too."""
        return self.linked(Suite(whole.method.owner, cases_of(whole), chosen=cases))

    def _run_cases(self, job: Job) -> None:
        cases, domain = cases_of(job), job.domain
        assert domain
        machine, long_runs = Machine(domain.task, job.budget), 0

        def run(number: int, _: Job) -> None:
            fuel = (running.LONG_FUEL if long_runs < _LONG_RUNS else running.QUICK_FUEL) * self.options.effort
            may_catch = partial(may_catch_overflow, cases[number].test)
            self.runs[cases[number]] = running.first_run(machine, domain, number, fuel, may_catch)

        for number in range(len(cases)):
            job.seconds, spent = 0.0, job.budget.spent  # Each test has the time of a method.
            self._work(job, partial(run, number))
            long_runs += job.budget.spent - spent > running.LONG_WORK * self.options.effort
        job.seconds = 0.0

    def _conclude(self, job: Job, wanted: Collection[Test] = ()) -> None:
        """Where it can be, a failure is diagnosed on a test that was asked for."""
        suite, job.is_searched = job.method, True
        assert isinstance(suite, Suite)
        if job.domain:
            own = [each for each in suite.cases if each in self.runs and each in suite.chosen]
            own.sort(key=lambda each: (each.test not in wanted, self.runs[each].outcome.fuel))
            runs = [running.in_domain(job.domain, self.runs[each]) for each in own]
            job.findings = running.findings_of(job.domain, runs)
            job.subject = Subject(suite, job.findings, job.budget)


def cases_of(job: Job) -> Sequence[Case]:
    assert isinstance(job.method, Suite)
    return job.method.cases
