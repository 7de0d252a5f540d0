"""What a run found in all. `Summary` counts the results as they pass, and decides the exit status."""

from __future__ import annotations

from dataclasses import replace
from typing import get_args

from locfaults.cli.arguments import FAILED, PASSED, WRONG
from locfaults.report.results import FileResult, Problem, Severity, Verdict

UNCHECKED: tuple[Verdict, ...] = ("vacuous", "unknown", "unsupported")


class Summary:
    def __init__(self, files: int, runs_tests: bool = False) -> None:
        self.runs_tests = runs_tests
        self.disabled_tests = 0
        self.files = files
        """The Java files of this run. A report may also name settings files and folders, for their problems."""
        self.verdicts: dict[Verdict, int] = dict.fromkeys(get_args(Verdict), 0)
        self.problems: dict[Severity, int] = dict.fromkeys(get_args(Severity), 0)
        self.methods_without_contract = 0
        """In the files that have JML or a checked method. The others are mostly not even parsed."""
        self._seen: set[Problem] = set()

    def add(self, result: FileResult) -> FileResult:
        """Count a result, and return what is new in it: a problem in a helper comes with each file that calls it."""
        for method in result.methods:
            self.verdicts[method.verdict] += 1
        self.methods_without_contract += result.without_contract
        self.disabled_tests += result.disabled
        new = tuple(problem for problem in result.problems if problem not in self._seen)
        for problem in new:
            self.problems[problem.severity] += 1
        self._seen.update(new)
        return replace(result, problems=new)

    @property
    def methods(self) -> int:
        return sum(self.verdicts.values())

    def exit_status(self, strict: bool) -> int:
        if self.problems["error"]:
            return WRONG
        unchecked = any(self.verdicts[verdict] for verdict in UNCHECKED)
        unchecked |= any(problem.hides_contract for problem in self._seen)
        return FAILED if self.verdicts["violated"] or (strict and unchecked) else PASSED
