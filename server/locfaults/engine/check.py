"""Checks one file: chooses its methods, takes them through the stages, and collects the results."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from locfaults import limits
from locfaults.engine import outcomes
from locfaults.engine.analysis import Analysis
from locfaults.engine.choice import choose, holds_line
from locfaults.engine.interface import Listener
from locfaults.engine.job import Job
from locfaults.engine.memory import Memory
from locfaults.engine.reuse import Reuse
from locfaults.export.errors import NotExportable
from locfaults.ir.sites import Key
from locfaults.java import tree
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.options import Selection
from locfaults.report import methods, problems, runs
from locfaults.report.results import ExportedTest, FileResult, MethodResult, Problem, in_text_order

_PUBLISH_SECONDS = 0.5
"""Passing verdicts are sent along the way only when the whole file takes longer than this."""
_PREVIEW_SECONDS = 0.1
"""A failure is sent without its suspects only when they take longer than this."""


class _Cancelled(BaseException):
    """Carries what the listener raised past the guard against our own faults."""

    def __init__(self, error: Exception) -> None:
        self.error = error


class FileCheck:
    def __init__(self, analysis: Analysis, unit: tree.Unit, selection: Selection, listener: Listener) -> None:
        self._analysis, self._unit, self._selection, self._listener = analysis, unit, selection, listener
        analysis.abandoned, analysis.runner.heartbeat = selection.abandoned, self._heartbeat
        self._results: dict[MethodSymbol, MethodResult] = {}
        self._problems: dict[MethodSymbol, list[Problem]] = {}
        self._progress = "", 0, 1
        self._published = time.monotonic()
        self._previewed: MethodResult | None = None
        self._preview_due = 0.0
        self._methods: list[MethodSymbol] = []
        self._drivers: set[MethodSymbol] = set()
        self._exportable: set[tuple[MethodSymbol, Key]] = set()
        self._without_contract = 0
        self._reuse: Reuse | None = None
        self._mended: set[MethodSymbol] = set()
        self._open: set[MethodSymbol] = set()
        """The methods whose proofs are still to be tried."""

    def run(self, memory: Memory | None = None) -> FileResult:
        """A result in the `memory` is taken from there while it is current, and new ones are added."""
        try:
            self._run(memory)
        except _Cancelled as cancelled:
            raise cancelled.error from None
        finally:
            self._analysis.close()
        return self._result()

    def export(self, result: MethodResult, index: int) -> ExportedTest:
        """A failure that `run` has reported, as a JUnit test. Raises `NotExportable` with the reason."""
        from locfaults.export.junit import junit_test

        method = next(each for each, own in self._results.items() if own is result)
        findings, analysis = self._analysis.reported(method).findings, self._analysis
        assert findings
        key = runs.in_order(findings)[index]
        title = f"{result.name}: {result.failures[index].message}"
        # The JVM wraps, whatever the options say.
        linker = Linker(analysis.program, "wrap", analysis.options.nullness)
        return junit_test(method, linker, findings.failures[key], findings.recipes.get(key, {}), title, index + 1)

    def _select(self) -> list[MethodSymbol]:
        selection, analysis = self._selection, self._analysis
        chosen, self._drivers, self._without_contract = choose(analysis.methods(self._unit), selection)
        if selection.inputs:
            from locfaults.inputs.reading import accepts

            # Where several methods are checked, the inputs go to those that have them.
            domains = {each: analysis.linked(each).domain for each in chosen}
            fitting = [each for each, domain in domains.items() if domain and accepts(domain, selection.inputs)]
            analysis.inputs = dict.fromkeys(fitting or chosen[:1], selection.inputs)
        return chosen

    def _localized(self, method: MethodSymbol) -> Job:
        """A driver that reads a static field is not searched: the field would get values that no real run gives it."""
        job = self._analysis.linked(method)
        has_static_inputs = method in self._drivers and job.domain and job.domain.schema.statics
        return job if has_static_inputs else self._analysis.localized(method)

    def _heartbeat(self) -> None:
        if not limits.can_allocate(limits.SPARE_BYTES):
            raise MemoryError
        try:
            self._listener.working(*self._progress)
            if self._previewed and time.monotonic() > self._preview_due:
                result, previewed, self._preview_due = self._result(), self._previewed, math.inf
                shown = sorted([*result.methods, previewed], key=lambda each: each.location)
                self._listener.partial(replace(result, methods=tuple(shown)))
        except MemoryError:
            raise
        except Exception as error:
            raise _Cancelled(error) from None

    def _run(self, memory: Memory | None) -> None:
        self._methods = self._select()
        first, analysis = self._selection.first_line, self._analysis
        order = sorted(self._methods, key=lambda each: not (first and holds_line(each, first)))
        is_special = analysis.inputs or self._selection.wants_trial
        self._reuse = None if memory is None or is_special else Reuse(memory, analysis)
        if self._listener.wants_partial:
            self._failures_first(order)
        else:
            self._one_by_one(order)

    def _one_by_one(self, order: list[MethodSymbol]) -> None:
        """Where nobody waits for a first mark, a proof can save the rest of the search."""
        for done, method in enumerate(order):
            self._progress = repr(method), done, len(order)
            if not self._listener.takes(*self._progress):
                self._drivers.discard(method)
                if done == 0:  # The counts of all who share the file are added up, so only one may have this.
                    self._without_contract = 0
                continue
            if not (self._recall(method) or self._prove_early(method)) and self._search(method):
                self._mend(method)
            self._prove([method] if method in self._open else [], done)

    def _prove_early(self, method: MethodSymbol) -> bool:
        """Returns whether the method has its result."""
        if method not in self._drivers and self._stage(method, self._analysis.proved_early):
            self._remember(method, is_done=True)
        return method in self._results

    def _failures_first(self, order: list[MethodSymbol]) -> None:
        violated = []
        for done, method in enumerate(order):
            self._progress = repr(method), done, len(order) + 1
            if not self._recall(method) and self._search(method):
                violated.append(method)
        for method in violated:
            self._progress = repr(method), len(order), len(order) + 1
            self._mend(method)
        self._prove([each for each in order if each in self._open], len(order))

    def _recall(self, method: MethodSymbol) -> bool:
        kept = self._reuse.recall(method) if self._reuse else None
        if kept:
            self._results[method], self._problems[method] = outcomes.moved(kept.result, method), list(kept.problems)
            if not kept.is_final:
                self._open.add(method)
        return bool(kept)

    def _search(self, method: MethodSymbol) -> bool:
        """Returns whether the method is violated."""
        self._preview(method, self._reuse.last(method) if self._reuse else None)
        job = self._stage(method, self._localized)
        previewed, self._previewed = self._previewed, None
        is_violated = bool(job and job.diagnosis)
        if job and not is_violated and previewed and self._analysis.is_open(method):
            # Only the deeper search finds this failure, whose mark must not go away until then.
            self._results[method] = previewed
            self._open.add(method)
        elif job and not is_violated:
            self._remember(method)
        if is_violated or time.monotonic() > self._published + _PUBLISH_SECONDS:
            self._publish()
        return is_violated

    def _mend(self, method: MethodSymbol) -> None:
        if self._analysis.options.fixes:
            self._publish()
        is_whole = not self._analysis.options.fixes or self._stage(method, self._analysis.mended)
        if is_whole and (not self._listener.wants_partial or self._stage(method, self._try_exports)):
            self._mended.add(method)
            self._remember(method)

    def _prove(self, order: list[MethodSymbol], done: int) -> None:
        """All that the search has found is shown first, so that no mark and no fix waits for a proof."""
        if order:
            self._publish()
            self._listener.proving()
        for method in (each for each in order if each not in self._mended):
            self._progress = repr(method), done, done + 1
            was_violated = self._results[method].failures
            job = self._stage(method, self._analysis.mended if was_violated else self._analysis.settled)
            if job and job.diagnosis:
                self._mend(method)
            elif job:
                self._remember(method, is_done=True)
            if (job and job.diagnosis) or time.monotonic() > self._published + _PUBLISH_SECONDS:
                self._publish()
        for method in (each for each in order if each in self._mended):
            self._progress = repr(method), done, done + 1
            if self._stage(method, self._analysis.finished):
                self._remember(method, is_done=True)

    def _remember(self, method: MethodSymbol, *, is_done: bool = False) -> None:
        """A result is kept before its proofs too, since the next edit may cancel those."""
        if method not in self._results:
            return
        is_final = is_done or not self._analysis.is_open(method)
        if not is_final:
            self._open.add(method)
        if self._reuse:
            self._reuse.remember(method, self._results[method], self._problems[method], is_final=is_final)

    def _try_exports(self, method: MethodSymbol) -> Job:
        """An editor must not offer a test that would then be refused."""
        job, result = self._analysis.reported(method), self._results[method]
        assert job.findings
        self._publish()  # The fixes do not wait for this.
        for index, key in enumerate(runs.in_order(job.findings)):
            self._heartbeat()
            with suppress(NotExportable, RecursionError):
                self.export(result, index)
                self._exportable.add((method, key))
        return job

    def _preview(self, method: MethodSymbol, last: MethodResult | None) -> None:
        """Try the last counterexample first. If it still fails, that is shown while a slow analysis goes on."""
        if not (self._listener.wants_partial and last and last.failures):
            return
        if found := self._analysis.replayed(method, last.failures[0].inputs):
            failure = runs.unlocalized(*found)
            self._previewed = replace(methods.bare(method, "violated"), failures=(failure,))
            self._preview_due = time.monotonic() + _PREVIEW_SECONDS

    def _stage(self, method: MethodSymbol, stage: Callable[[MethodSymbol], Job | None]) -> Job | None:
        try:
            if job := stage(method):
                self._record(job)
            return job
        except MemoryError:
            pass  # It is reported below, since the exception keeps all alive that took the memory.
        except Exception as error:
            # A fault of ours must not cost the other methods, nor what is known of this one.
            if os.environ.get("LOCFAULTS_DEBUG"):
                raise
            problem = problems.internal(method, error)
            self._problems.setdefault(method, []).append(problem)
            self._results.setdefault(method, methods.bare(method, "unknown", problem.message))
            return None
        refusal = problems.out_of_memory(method)
        self._problems.setdefault(method, []).append(problems.of_refusal(refusal))
        self._results.setdefault(method, methods.refused(method, refusal))
        return None

    def _record(self, job: Job) -> None:
        method, is_unasked = job.method, job.method in self._drivers
        if is_unasked and not job.findings:
            return
        exportable = {key for each, key in self._exportable if each is method}
        result = outcomes.result(job, self._analysis.options, exportable, wants_trial=self._selection.wants_trial)
        if not is_unasked:
            self._results[method], self._problems[method] = result, outcomes.problems_of(job)
        elif result.verdict in ("violated", "holds", "holds-within-bounds"):
            # Nobody has asked for this check, so what it could not do is no news.
            self._results[method], self._problems[method] = result, []

    def _publish(self) -> None:
        self._published = time.monotonic()
        if self._listener.wants_partial:
            self._listener.partial(self._result())

    def _result(self) -> FileResult:
        source = self._unit.source
        found = [*problems.of_text(self._unit), *(each for own in self._problems.values() for each in own)]
        return FileResult(
            source.path,
            in_text_order(found),
            tuple(self._results[each] for each in self._methods if each in self._results),
            tuple(sorted(self._analysis.units.read.keys() - {source.path})),
            self._without_contract + len(self._drivers - self._results.keys()),
            is_repeatable=not (
                self._analysis.was_cut_short or any(each.code in ("internal", "limit") for each in found)
            ),
        )
