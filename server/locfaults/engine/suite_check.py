"""Runs the JUnit tests of one file, localizes their failures, and collects a result for each test."""

from __future__ import annotations

import itertools
from dataclasses import replace

from locfaults.engine.check import FileCheck
from locfaults.engine.choice import answers_to, holds_line
from locfaults.engine.interface import Listener
from locfaults.engine.job import Job
from locfaults.engine.memory import Memory
from locfaults.engine.suite_analysis import SuiteAnalysis
from locfaults.java import tree
from locfaults.java.semantic.suites import Case, Suite, Test
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.options import Loss, Selection
from locfaults.report import failures, problems, tests
from locfaults.report.results import FileResult, Location, MethodResult, in_text_order
from locfaults.report.wording import LOSSES
from locfaults.search.suite import number_of


class SuiteCheck(FileCheck):
    def __init__(self, analysis: SuiteAnalysis, unit: tree.Unit, selection: Selection, listener: Listener) -> None:
        super().__init__(analysis, unit, selection, listener)
        self._tests = analysis
        self._diagnosed: dict[Case, tests.Diagnosed] = {}
        self._wanted: list[Test] = []
        self._verdicts: dict[Test, MethodResult] = {}

    def _run(self, memory: Memory | None) -> None:
        """All the tests of a class are evidence, even where only one is asked for."""
        found = {each: self._tests.tests(each) for each in self._tests.program.all_classes(self._unit)}
        self._wanted = [test for own in found.values() for test in own if self._is_wanted(test)]
        for owner, own in found.items():
            if any(each in self._wanted for each in own):
                self._check_class(owner, [each for each in own if not each.is_disabled])

    def _is_wanted(self, test: Test) -> bool:
        name, line = self._selection.method, self._selection.line
        is_here = line is None or (test.method.file.unit is self._unit and holds_line(test.method, line))
        return is_here and (name is None or answers_to(test.name, name))

    def _check_class(self, owner: ClassSymbol, enabled: list[Test]) -> None:
        analysis, whole, causes = self._tests, Suite(owner, []), list[Job]()

        def run(_: MethodSymbol) -> Job:
            causes.extend(analysis.by_cause(analysis.ran(owner), self._wanted))
            return analysis.ran(owner)

        self._progress = repr(whole), 0, 1
        job = self._stage(whole, run)
        for test in (each for each in enabled if each not in self._verdicts):
            refusal = test.refusal or (job and next(iter(job.refusals), None))
            reason = self._why_not_run(job) if job else self._results[whole].reason
            self._verdicts[test] = tests.refused(test, refusal) if refusal else tests.bare(test, "unknown", reason)
        stages = [analysis.localized, analysis.repaired] if analysis.options.fixes else [analysis.localized]
        steps = list(itertools.product(stages, causes))
        for done, (stage, cause) in enumerate(steps, 1):
            self._progress = repr(whole), done, len(steps) + 1
            self._publish()
            self._stage(cause.method, stage)

    def _why_not_run(self, job: Job) -> str:
        return LOSSES[job.loss] if job.loss else f"time ran out after {self._tests.options.timeout:g} s"

    def _record(self, job: Job) -> None:
        suite, findings, diagnosis = job.method, job.findings, job.diagnosis
        assert isinstance(suite, Suite)
        if findings is None:
            return
        for key, run in findings.failures.items() if diagnosis else ():
            assert diagnosis
            clauses, lacks_memory = job.false_clauses.get(key, ()), job.loss is Loss.OUT_OF_MEMORY
            failure = failures.failure(diagnosis, key, clauses, lacks_memory=lacks_memory)
            alike = (suite.cases[number_of(each.input)] for each in findings.runs if each.outcome.key == key)
            self._diagnosed |= dict.fromkeys(alike, tests.Diagnosed(suite.cases[number_of(run.input)], failure))
        # A test that passes has not needed what is not understood, unless that is a clause.
        clauses_left = [Location.of(each) for each in findings.task.uses.unchecked]
        found = problems.of_findings(findings)
        self._problems[suite] = [each for each in found if any(left.holds(each.location) for left in clauses_left)]
        explained = [suite.cases[number_of(run.input)].test for run in findings.failures.values()]
        for test in dict.fromkeys(each.test for each in suite.cases if each in suite.chosen):
            why = tests.DEPENDS_ON_ORDER if test in self._tests.depending_on_order else self._why_not_run(job)
            result = tests.result(test, findings, self._tests.runs, self._diagnosed, why)
            seconds = self._tests.seconds[test] + job.seconds * (test in explained[:1])
            self._verdicts[test] = replace(result, seconds=seconds)

    def _result(self) -> FileResult:
        results = [self._verdicts[each] for each in self._wanted if each in self._verdicts]
        result = super()._result()
        found = [*result.problems, *(each.obstacle for each in results if each.obstacle)]
        return replace(
            result,
            problems=in_text_order(found),
            methods=tuple(sorted(results, key=lambda each: each.location)),
            disabled=sum(each.is_disabled for each in self._wanted),
        )
