"""The analysis of a file of JUnit tests. The tests of a class are run, and their failures are diagnosed together."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import partial

from locfaults.concrete.machine import Machine
from locfaults.engine.analysis import Analysis
from locfaults.engine.class_query import Mention, Relation, in_own_root
from locfaults.engine.job import Job
from locfaults.engine.units import Units
from locfaults.ir.sorts import Scalar
from locfaults.java.semantic.junit import ProgramWithTests
from locfaults.java.semantic.suites import Case, Suite, Test, find_tests, may_catch_overflow, methods_under_test
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.java.semantic.typed import Root
from locfaults.localize.causes import by_cause
from locfaults.localize.subject import Subject
from locfaults.options import Options
from locfaults.search import suite as running
from locfaults.search.findings import Run

_LONG_RUNS = 3
"""How many tests of a class may take long. Later ones are stopped sooner."""
_OTHER_FILES = 6
"""How many files of tests, its own among them, a fix is tried on."""
# Allowances, in units of work
_GROUPING = 300_000
_REORDERING = 1_000_000


class SuiteAnalysis(Analysis):
    def __init__(self, units: Units, options: Options, counts: Counter[str]) -> None:
        super().__init__(units, options, counts, ProgramWithTests)
        self.runs: dict[Case, Run] = {}
        """A case is missing if the time or the memory ran out, or if its outcome depends on the order."""
        self.depending_on_order: set[Test] = set()
        self.seconds = defaultdict[Test, float](float)
        """Those of running each test."""
        self._classes: dict[ClassSymbol, Job] = {}
        self._tests: dict[ClassSymbol, list[Test]] = {}

    def tests(self, owner: ClassSymbol) -> list[Test]:
        if owner not in self._tests:
            self._tests[owner] = list(find_tests(owner))
        return self._tests[owner]

    def ran(self, owner: ClassSymbol) -> Job:
        if owner not in self._classes:
            self._classes[owner] = self._run_class(owner, [each for each in self.tests(owner) if not each.is_disabled])
        return self._classes[owner]

    def _run_class(self, owner: ClassSymbol, tests: Sequence[Test]) -> Job:
        """A test that cannot be linked gets its `refusal`, and costs no other."""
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
            self.runner.run(job, split)
        failed = [[cases[running.number_of(run.input)] for run in each] for each in groups]
        others = [each for each in cases if not any(each in group for group in failed)]
        asked = [group for group in failed if any(each.test in wanted for each in group)]
        jobs = [self._part(job, [*group, *others]) if len(groups) > 1 else job for group in asked]
        for each in jobs:
            self._conclude(each, wanted)
        return jobs

    def affected(self, edited: Root | MethodSymbol, near: Iterable[ClassSymbol]) -> list[MethodSymbol]:
        """With the other classes of tests that name the edited class: a fix must keep their tests passing too."""
        near = list(near)
        owner = edited.around.owner if isinstance(edited, Root) else edited.owner
        mention, found = Mention(Relation.TESTS, owner.top_level.name), super().affected(edited, near)
        sources = (each.file.unit.source for each in near if each.is_test_code)
        paths = [path for each in sources for path in self.units.find(in_own_root(mention, each.path, each.text))]
        paths.sort(key=lambda path: mention.name not in os.path.basename(path))
        units = filter(None, map(self.units.unit, paths[:_OTHER_FILES]))
        others = (each for unit in units for each in self.program.all_classes(unit) if each not in near)
        jobs = (self.ran(each) for each in others if self.tests(each))
        return found + [job.method for job in jobs if edited in job.sources]

    def subject(self, method: MethodSymbol) -> Subject | None:
        return self.job(method).subject if isinstance(method, Suite) else super().subject(method)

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
            self.runner.run(job, partial(run, number))
            self.seconds[cases[number].test] += job.seconds
            long_runs += job.budget.spent - spent > running.LONG_WORK * self.options.effort
        job.seconds = 0.0
        if any(map(_may_change, job.sources)):
            self.runner.run(job, self._check_order)

    def _check_order(self, job: Job) -> None:
        """What a test does alone is no verdict if it does something else in the run of its class."""
        assert job.domain
        cases = cases_of(job)
        alone = [self.runs[each] for each in cases if each in self.runs]
        with job.budget.allowance(_REORDERING * self.options.effort):
            for number in running.depending_on_order(job.domain, alone, job.budget):
                self.runs.pop(cases[number], None)
                self.depending_on_order.add(cases[number].test)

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


def _may_change(source: object) -> bool:
    """Whether it is a static field of the user's that is no constant."""
    if not isinstance(source, FieldSymbol) or source.owner.is_library:
        return False
    return source.is_static and not (source.is_final and isinstance(source.sort, Scalar))
