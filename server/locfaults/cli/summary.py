"""What a run found in all. `Summary` counts the results as they pass, and decides the exit status."""

from __future__ import annotations

from typing import get_args

from locfaults.cli.arguments import FAILED, PASSED, WRONG
from locfaults.report.results import FileResult, Severity, Verdict

UNCHECKED: tuple[Verdict, ...] = ("vacuous", "unknown", "unsupported")


class Summary:
    def __init__(self, files: int) -> None:
        self.files = files
        """The Java files of this run. A report may also name settings files and folders, for their problems."""
        self.verdicts: dict[Verdict, int] = dict.fromkeys(get_args(Verdict), 0)
        self.problems: dict[Severity, int] = dict.fromkeys(get_args(Severity), 0)
        self.unchecked_clauses = 0

    def add(self, result: FileResult) -> None:
        for method in result.methods:
            self.verdicts[method.verdict] += 1
        for problem in result.problems:
            self.problems[problem.severity] += 1
            self.unchecked_clauses += problem.code == "unchecked-clause"

    @property
    def methods(self) -> int:
        return sum(self.verdicts.values())

    def exit_status(self, strict: bool) -> int:
        if self.problems["error"]:
            return WRONG
        unchecked = self.unchecked_clauses or any(self.verdicts[verdict] for verdict in UNCHECKED)
        return FAILED if self.verdicts["violated"] or (strict and unchecked) else PASSED
