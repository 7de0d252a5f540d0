"""Checks one file: chooses its methods, takes them through the stages, and collects the results."""

from __future__ import annotations

import os
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from locfaults.engine import failures, pins
from locfaults.engine.analysis import Analysis, Job
from locfaults.engine.inputs import inputs_text
from locfaults.engine.interface import Listener
from locfaults.engine.reuse import Reuse
from locfaults.engine.units import Units
from locfaults.engine.verdicts import verdict
from locfaults.java import tree
from locfaults.java.lower.contracts import is_checked
from locfaults.java.symbols import MethodSymbol
from locfaults.options import Options, Selection
from locfaults.report.results import Failure, FileResult, Location, MethodResult, Problem, Severity, Verdict
from locfaults.report.wording import line_of

_PUBLISH_SECONDS = 0.5
"""Passing verdicts are sent along the way only when the whole file takes longer than this."""
_PREVIEW_SECONDS = 0.1
"""A failure is sent without its suspects only when they take longer than this."""


class _Cancelled(BaseException):
    """Carries what the listener raised past the guard against our own faults."""

    def __init__(self, error: Exception) -> None:
        self.error = error


class FileCheck:
    def __init__(
        self,
        units: Units,
        unit: tree.Unit,
        options: Options,
        selection: Selection,
        listener: Listener,
        counts: Counter[str],
    ) -> None:
        self._units, self._unit, self._selection, self._listener = units, unit, selection, listener
        self.analysis = Analysis(units, options, counts, self._heartbeat)
        self._results: dict[MethodSymbol, MethodResult] = {}
        self._problems: dict[MethodSymbol, list[Problem]] = {}
        self._progress = "", 0, 1
        self._published = time.monotonic()
        self._previewed: MethodResult | None = None
        self._preview_due = 0.0
        self.methods: list[MethodSymbol] = []

    def _select(self) -> list[MethodSymbol]:
        selection = self._selection
        methods = [each for each in self.analysis.methods(self._unit) if each.declaration.body]
        if selection.line is not None:
            methods = [each for each in methods if self._holds_line(each, selection.line)]
        if selection.method is not None:
            methods = [each for each in methods if _answers_to(each, selection.method)]
        if selection.line is None and selection.method is None:
            methods = [each for each in methods if is_checked(each)]
        if selection.inputs:
            # Where several methods are checked, the inputs go to those that have them.
            tasks = {each: self.analysis.linked(each).task for each in methods}
            fitting = [each for each, task in tasks.items() if task and pins.fit(task, selection.inputs)]
            self.analysis.inputs = dict.fromkeys(fitting or methods[:1], selection.inputs)
        return methods

    def _holds_line(self, method: MethodSymbol, line: int) -> bool:
        extent = Location.of(method.owner.at(method.declaration))
        return extent.line <= line <= extent.end_line and not method.is_implicit

    def _heartbeat(self) -> None:
        try:
            self._listener.working(*self._progress)
            if self._previewed and time.monotonic() > self._preview_due:
                result, previewed, self._previewed = self._result(), self._previewed, None
                methods = sorted([*result.methods, previewed], key=lambda each: each.location)
                self._listener.partial(replace(result, methods=tuple(methods)))
        except Exception as error:
            raise _Cancelled(error) from None

    def run(self, reuse: Reuse | None) -> FileResult:
        try:
            self._run(reuse)
        except _Cancelled as cancelled:
            raise cancelled.error from None
        finally:
            self.analysis.close()
        return self._result()

    def _run(self, reuse: Reuse | None) -> None:
        self.methods = self._select()
        first, analysis = self._selection.first_line, self.analysis
        order = sorted(self.methods, key=lambda each: not (first and self._holds_line(each, first)))
        violated, reuse = [], None if analysis.inputs else reuse
        for done, method in enumerate(order):
            self._progress = repr(method), done, len(order) + 1
            if reuse and (kept := reuse.recall(method)):
                moved = self._method_result(method, kept.result.verdict, kept.result.reason)
                self._results[method] = replace(moved, failures=kept.result.failures)
                self._problems[method] = list(kept.problems)
                continue
            self._preview(method, reuse.last(method) if reuse else None)
            job = self._stage(method, analysis.localized)
            self._previewed = None
            if job and job.diagnosis:
                violated.append(method)
            elif job and reuse:
                reuse.remember(method, self._results[method], self._problems[method])
            if method in violated or time.monotonic() > self._published + _PUBLISH_SECONDS:
                self._publish()
        for method in violated:
            self._progress = repr(method), len(order), len(order) + 1
            if analysis.options.fixes:
                self._publish()
            if (not analysis.options.fixes or self._stage(method, analysis.mended)) and reuse:
                reuse.remember(method, self._results[method], self._problems[method])

    def _preview(self, method: MethodSymbol, last: MethodResult | None) -> None:
        """Try the last counterexample first. If it still fails, that is shown while a slow analysis goes on."""
        if not (self._listener.wants_partial and last and last.failures):
            return
        if found := self.analysis.replayed(method, last.failures[0].inputs):
            failure = failures.unlocalized(*found)
            self._previewed = replace(self._method_result(method, "violated", None), failures=(failure,))
            self._preview_due = time.monotonic() + _PREVIEW_SECONDS

    def _stage(self, method: MethodSymbol, stage: Callable[[MethodSymbol], Job]) -> Job | None:
        try:
            job = stage(method)
            self._record(job)
        except Exception as error:
            # A fault of ours must not cost the other methods, nor what is known of this one.
            if os.environ.get("LOCFAULTS_DEBUG"):
                raise
            message = f"locfaults failed on {method}: {type(error).__name__}: {error}"
            self._problems.setdefault(method, []).append(
                Problem(Location.of(method.span), "error", "internal", message)
            )
            self._results.setdefault(method, self._method_result(method, "unknown", message))
            return None
        return job

    def _record(self, job: Job) -> None:
        method, problems = job.method, []
        if refusal := job.refusal:
            severity: Severity = "warning" if refusal.code == "unsupported" else "error"
            problems.append(Problem(Location.of(refusal.span), severity, refusal.code, refusal.message))
            reason = f"{line_of(refusal.span, self._unit.source)}: {refusal.message}"
            self._results[method] = self._method_result(method, "unsupported", reason, job.seconds)
        elif findings := job.findings:
            found: tuple[Failure, ...] = ()
            if diagnosis := job.diagnosis:
                keys = sorted(findings.failures, key=lambda key: (key[0] == "overflow", key[1].order, key[0]))
                found = tuple(failures.failure(diagnosis, key, job.explanations.get(key, ())) for key in keys)
            judged = verdict(findings, self.analysis.options.timeout)
            self._results[method] = replace(self._method_result(method, *judged, job.seconds), failures=found)
            for span in findings.shape.task.uses.unchecked:
                problems.append(
                    Problem(Location.of(span), "warning", "unchecked-clause", f"`{span.quote}` is not checked")
                )
            for span, run in findings.ill_defined.items():
                given = inputs_text(findings.shape, run.values)
                message = f"{failures.message(run)}. Such inputs are left out" + (f", as in {given}" if given else "")
                problems.append(Problem(Location.of(span), "warning", "ill-defined-requires", message))
        self._problems[method] = problems

    @staticmethod
    def _method_result(method: MethodSymbol, judged: Verdict, reason: str | None, seconds: float = 0.0) -> MethodResult:
        extent = method.span if method.is_implicit else method.owner.at(method.declaration)
        parameters = tuple((each.name, each.type.name + "[]" * each.type.dimensions) for each in method.parameters)
        return MethodResult(
            repr(method), Location.of(method.span), Location.of(extent), judged, reason, (), parameters, seconds
        )

    def _publish(self) -> None:
        self._published = time.monotonic()
        if self._listener.wants_partial:
            self._listener.partial(self._result())

    def _result(self) -> FileResult:
        source = self._unit.source
        notes = [Problem(Location.of(self._unit.at(n)), n.severity, n.code, n.message) for n in self._unit.notes]
        problems = dict.fromkeys([*notes, *(each for found in self._problems.values() for each in found)])
        return FileResult(
            source.path,
            tuple(sorted(problems, key=lambda each: (each.location, each.message))),
            tuple(self._results[each] for each in self.methods if each in self._results),
            tuple(sorted(self._units.read.keys() - {source.path})),
        )


def _answers_to(method: MethodSymbol, name: str) -> bool:
    wanted, full = "".join(name.split()), "".join(repr(method).split())
    own = full if "(" in wanted else full.partition("(")[0]
    return own == wanted or own.endswith(f".{wanted}")
