"""Runs the JUnit tests of one file, localizes their failures, and collects a result for each test."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from locfaults.engine.analysis import Job
from locfaults.engine.check import FileCheck, answers_to
from locfaults.engine.interface import Listener
from locfaults.engine.paths import roots_under_test
from locfaults.engine.reuse import Memory
from locfaults.engine.suite_analysis import SuiteAnalysis
from locfaults.engine.units import Units
from locfaults.java import tree
from locfaults.java.semantic.suites import Case, Suite, Test
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.options import Loss, Options, Selection
from locfaults.report import failures, problems, tests
from locfaults.report.results import FileResult, Location, MethodResult
from locfaults.report.wording import LOSSES
from locfaults.search.suite import number_of


class SuiteCheck(FileCheck):
    def __init__(
        self,
        units: Units,
        unit: tree.Unit,
        options: Options,
        selection: Selection,
        listener: Listener,
        counts: Counter[str],
    ) -> None:
        options = replace(options, source_roots=(*options.source_roots, *roots_under_test(unit.source.path)))
        super().__init__(units, unit, options, selection, listener, counts)
        self._analysis = self._tests = SuiteAnalysis(units, options, counts, self._heartbeat)
        self._timed_out = f"time ran out after {options.timeout:g} s"
        self._diagnosed: dict[Case, tests.Diagnosed] = {}
        self._wanted: list[Test] = []
        self._verdicts: dict[Test, MethodResult] = {}

    def _run(self, memory: Memory | None) -> None:
        """All the tests of a class are evidence, even where only one is asked for."""
        found = {each: self._tests.tests(each) for each in self._tests.program.all_classes(self._unit)}
        self._wanted = [test for own in found.values() for test in own if self._is_wanted(test)]
        classes = [owner for owner, own in found.items() if any(each in self._wanted for each in own)]
        for done, owner in enumerate(classes):
            self._progress = owner.name, done, len(classes)
            self._check_class(owner, [each for each in found[owner] if not each.is_disabled])

    def _is_wanted(self, test: Test) -> bool:
        name, line = self._selection.method, self._selection.line
        is_here = line is None or (test.method.file.unit is self._unit and self._holds_line(test.method, line))
        return is_here and (name is None or answers_to(test.name, name))

    def _check_class(self, owner: ClassSymbol, enabled: list[Test]) -> None:
        analysis = self._tests
        whole = Suite(owner, [])
        job = self._stage(whole, lambda _: analysis.ran(owner))
        for test in (each for each in enabled if each not in self._verdicts):
            refusal = test.refusal or (job and next(iter(job.refusals), None))
            reason = (
                LOSSES[job.loss] if job and job.loss else self._results[whole].reason if not job else self._timed_out
            )
            self._verdicts[test] = tests.refused(test, refusal) if refusal else tests.bare(test, "unknown", reason)
        causes: list[Job] = []

        def find_causes(_: MethodSymbol) -> Job:
            causes.extend(analysis.by_cause(analysis.ran(owner), self._wanted))
            return analysis.ran(owner)

        if job:
            self._stage(whole, find_causes)
        for stage in (analysis.localized, analysis.repaired)[: 1 + analysis.options.fixes]:
            for each in causes:
                self._publish()
                self._stage(each.method, stage)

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
        unchecked = findings.task.uses.unchecked
        self._problems[suite] = [
            each
            for each in problems.of_findings(findings)
            if any(Location.of(s).holds(each.location) for s in unchecked)
        ]
        lost = LOSSES[job.loss] if job.loss else self._timed_out
        explained = [suite.cases[number_of(run.input)].test for run in findings.failures.values()]
        for test in dict.fromkeys(each.test for each in suite.cases if each in suite.chosen):
            why = tests.DEPENDS_ON_ORDER if test in self._tests.depending_on_order else lost
            result = tests.result(test, findings, self._tests.runs, self._diagnosed, why)
            seconds = self._tests.seconds[test] + job.seconds * (test in explained[:1])
            self._verdicts[test] = replace(result, seconds=seconds)

    def _result(self) -> FileResult:
        results = [self._verdicts[each] for each in self._wanted if each in self._verdicts]
        result = super()._result()
        found = {*result.problems, *(each.obstacle for each in results if each.obstacle)}
        return replace(
            result,
            problems=tuple(sorted(found, key=lambda each: (each.location, each.message))),
            methods=tuple(sorted(results, key=lambda each: each.location)),
            disabled=sum(each.is_disabled for each in self._wanted),
        )
