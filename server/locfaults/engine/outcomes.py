"""What is known of one method so far, as its `result` and its problems."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

from locfaults.engine.job import Job
from locfaults.engine.reach import behind_verdict
from locfaults.ir.sites import Key
from locfaults.java.errors import Refusal
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.options import Loss, Options
from locfaults.report import methods, problems, runs
from locfaults.report.results import MethodResult, Problem
from locfaults.report.wording import LOSSES


def result(job: Job, options: Options, exportable: Container[Key], *, wants_trial: bool) -> MethodResult:
    method, findings = job.method, job.proof or job.findings
    if findings and (diagnosis := job.diagnosis):
        from locfaults.report import failures

        told, lacks_memory = [], job.loss is Loss.OUT_OF_MEMORY
        for key in runs.in_order(findings):
            clauses, fields = job.false_clauses.get(key, ()), job.fields.get(key)
            failure = failures.failure(diagnosis, key, clauses, fields, lacks_memory=lacks_memory)
            told.append(replace(failure, is_exportable=key in exportable))
        found = replace(methods.bare(method, "violated"), failures=tuple(told))
    elif refusals := _refusals(job):
        found = methods.refused(method, refusals[0])
    elif findings:
        found = methods.without_failure(method, findings, options.timeout)
        if job.proving and job.proving.left_open is not None:
            found = methods.proved(found, job.proving.left_open)
        elif job.is_unfinished:
            found = methods.unfinished(found)
        if wants_trial:
            found = replace(found, trial=runs.trial(findings))
    else:
        assert job.loss
        found = methods.bare(method, "unknown", LOSSES[job.loss])
    if findings and job.domain:
        found = replace(found, reaches=frozenset(each.name for each in behind_verdict(job)))
    return replace(found, seconds=job.seconds)


def problems_of(job: Job) -> list[Problem]:
    findings = job.proof or job.findings
    also_checked = job.proving.also_checked if job.proving else ()
    return [
        *map(problems.of_refusal, _refusals(job)),
        *(problems.of_findings(findings, also_checked) if findings else ()),
        *(job.proving.hints if job.proving else ()),
    ]


def moved(kept: MethodResult, method: MethodSymbol) -> MethodResult:
    """A result of an earlier check, at the place that its method has now."""
    now = methods.bare(method, kept.verdict, kept.reason)
    return replace(now, failures=kept.failures, bounds=kept.bounds, reaches=kept.reaches)


def _refusals(job: Job) -> list[Refusal]:
    return [*job.refusals, *([problems.out_of_memory(job.method)] if job.loss is Loss.OUT_OF_MEMORY else [])]
