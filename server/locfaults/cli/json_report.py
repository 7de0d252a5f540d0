"""`--format json`, as docs/json.md describes it. `JsonReport` writes a file to a line, so memory stays flat.

Every field is named here, and none comes from the result classes by reflection: the format is a promise.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TextIO

from locfaults.cli.summary import Summary
from locfaults.report.causes import causes, failures_of
from locfaults.report.results import Failure, FileResult, Fix, Location, MethodResult, Path, Problem, Step, Suspect

Json = dict[str, object]


class JsonReport:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._separator = ""
        stream.write('{"schema": 1, "files": [')
        stream.flush()

    def add(self, result: FileResult) -> None:
        self._stream.write(f"{self._separator}\n{json.dumps(_file(result))}")
        self._stream.flush()
        self._separator = ","

    def finish(self, summary: Summary) -> None:
        counts = {
            "files": summary.files,
            "methods": summary.methods,
            "verdicts": summary.verdicts,
            "problems": summary.problems,
            "without_contract": summary.methods_without_contract,
            "disabled": summary.disabled_tests,
        }
        self._stream.write(f'\n], "summary": {json.dumps(counts)}}}\n')
        self._stream.flush()


def _file(result: FileResult) -> Json:
    failed = failures_of(result.methods)
    numbers = {id(failed[each][1]): number for number, cause in enumerate(causes(failed), 1) for each in cause.members}
    return {
        "path": result.path,
        "problems": [_problem(problem) for problem in result.problems],
        "methods": [_method(method, numbers) for method in result.methods],
    }


def _problem(problem: Problem) -> Json:
    fixes = [_fix(fix) for fix in problem.fixes]
    return _place(
        problem.location, severity=problem.severity, code=problem.code, message=problem.full_message, fixes=fixes
    )


def _method(method: MethodResult, cause_numbers: Mapping[int, int]) -> Json:
    """The causes are given by the `id` of each failure."""
    return {
        "name": method.name,
        "line": method.location.line,
        "column": method.location.column,
        "verdict": method.verdict,
        "reason": method.reason,
        "bounds": [{"kind": each.kind, "limit": each.limit, "subject": each.subject} for each in method.bounds],
        "seconds": round(method.seconds, 3),
        "failures": [_failure(failure, cause_numbers[id(failure)]) for failure in method.failures],
    }


def _failure(failure: Failure, cause: int) -> Json:
    account = failure.account
    return {
        "kind": failure.kind,
        **_place(failure.location),
        "message": failure.message,
        "inputs": dict(failure.inputs),
        "outcome": failure.outcome,
        "details": failure.details,
        "expected": account.expected,
        "false_part": _place(account.false_part) if account.false_part else None,
        "cause": cause,
        "explained_by": failure.explained_by,
        "paths": [_path(path) for path in failure.paths],
        "suspects": [_suspect(suspect) for suspect in failure.suspects],
        "chain": [_step(step) for step in failure.chain],
        "trace": [_step(step) for step in failure.trace],
    }


def _path(path: Path) -> Json:
    return {
        "deviations": [_place(each.location, taken=each.taken, execution=each.execution) for each in path.deviations],
        "mcs": [[_place(location) for location in mcs] for mcs in path.mcs],
    }


def _suspect(suspect: Suspect) -> Json:
    fixes = [_fix(fix) for fix in suspect.fixes]
    return _place(suspect.location, role=suspect.role, reasons=suspect.reasons, fixes=fixes)


def _fix(fix: Fix) -> Json:
    return {
        "title": fix.title,
        "kind": fix.kind,
        "checked": fix.checked,
        "line_text": fix.line_text,
        "edit": _place(fix.location, text=fix.text),
        "edits": [_place(each.location, text=each.text) for each in fix.edits],
    }


def _step(step: Step) -> Json:
    return _place(step.location, kind=step.kind, text=step.text)


def _place(location: Location, **fields: object) -> Json:
    return {
        "path": location.path,
        "line": location.line,
        "column": location.column,
        "end_line": location.end_line,
        "end_column": location.end_column,
        **fields,
    }
