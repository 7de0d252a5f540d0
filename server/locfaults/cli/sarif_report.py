"""`--format sarif`: SARIF 2.1.0, for code scanning services. `SarifReport` writes one run."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections import Counter
from importlib.metadata import version
from pathlib import Path
from typing import TextIO
from urllib.parse import quote

from locfaults.cli.sources import Sources
from locfaults.cli.summary import UNCHECKED, Summary
from locfaults.engine.interface import Files
from locfaults.report.codes import EXPLANATIONS
from locfaults.report.results import Failure, FileResult, Fix, Location, MethodResult

Json = dict[str, object]

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "hint": "note"}
_ROOT = "SRCROOT"


class SarifReport:
    def __init__(self, stream: TextIO, files: Files, category: str | None = None) -> None:
        """A service keeps the latest run of each `category`, so runs that must stand side by side need their own."""
        self._stream, self._category = stream, category
        self._fingerprints: Counter[str] = Counter()
        self._sources = Sources(files)
        self._results: list[Json] = []
        self._rules: list[str] = []

    def add(self, result: FileResult) -> None:
        for problem in result.problems:
            level, fixes = _LEVELS[problem.severity], [self._fix(fix) for fix in problem.fixes]
            self._add_result(problem.code, level, problem.location, problem.full_message, fixes=fixes)
        for method in result.methods:
            if method.verdict in UNCHECKED:
                message = f"{method.name} is not checked: {method.reason}"
                self._add_result(method.verdict, "warning", method.location, message, method.name)
            for failure in method.failures:
                self._add_failure(method, failure)
        self._sources.clear()

    def finish(self, summary: Summary) -> None:
        driver = {"name": "locfaults", "version": version("locfaults"), "rules": [_rule(code) for code in self._rules]}
        run: Json = {
            "tool": {"driver": driver},
            "invocations": [{"executionSuccessful": not summary.problems["error"]}],
            "originalUriBaseIds": {_ROOT: {"uri": Path.cwd().as_uri().removesuffix("/") + "/"}},
            "columnKind": "utf16CodeUnits",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "results": self._results,
        }
        if self._category:
            run["automationDetails"] = {"id": f"{self._category}/"}  # What follows the last slash names one run.
        self._stream.write(json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}) + "\n")
        self._stream.flush()

    def _add_failure(self, method: MethodResult, failure: Failure) -> None:
        inputs = f" for {failure.inputs_text}" if failure.inputs_text else ""
        outcome = f" ({failure.outcome})" if failure.outcome else ""
        message = " ".join([f"In {method.name}, {failure.message}{inputs}{outcome}.", *failure.details])
        related = [
            {"id": rank, **self._location(suspect.location, f"Suspect {rank}: {' '.join(suspect.reasons)}")}
            for rank, suspect in enumerate(failure.suspects, 1)
        ]
        steps: list[Json] = [{"location": self._location(step.location, step.text)} for step in failure.trace]
        steps.append({"location": self._location(failure.location, failure.message), "importance": "essential"})
        fixes = dict.fromkeys(fix for suspect in failure.suspects for fix in suspect.fixes)
        self._add_result(
            failure.kind,
            "error",
            failure.location,
            message,
            method.name,
            relatedLocations=related,
            codeFlows=[{"message": _message(f"The failing run{inputs}."), "threadFlows": [{"locations": steps}]}],
            fixes=[self._fix(fix) for fix in sorted(fixes, key=lambda each: not each.is_proved)],
        )

    def _add_result(
        self, code: str, level: str, location: Location, message: str, method: str = "", **more: list[Json]
    ) -> None:
        if code not in self._rules:
            self._rules.append(code)
        result = {
            "ruleId": code,
            "ruleIndex": self._rules.index(code),
            "level": level,
            "message": _message(message),
            "locations": [self._location(location)],
            "partialFingerprints": {"primaryLocationLineHash": self._fingerprint(code, location, method)},
        }
        self._results.append(result | {name: values for name, values in more.items() if values})

    def _fingerprint(self, code: str, location: Location, method: str) -> str:
        """It outlasts edits of other lines, a new indentation and another counterexample."""
        words = self._sources[location.path].line_text(location.line).split()
        identity = json.dumps([code, _artifact(location.path)["uri"], method, words])
        digest = hashlib.sha256(identity.encode()).hexdigest()[:16]
        self._fingerprints[digest] += 1
        return f"{digest}:{self._fingerprints[digest]}"

    def _fix(self, fix: Fix) -> Json:
        replacements = [
            {"deletedRegion": self._region(each.location), "insertedContent": {"text": each.text}} for each in fix.edits
        ]
        return {
            "description": _message(f"{fix.title} ({fix.checked})"),
            "artifactChanges": [{"artifactLocation": _artifact(fix.location.path), "replacements": replacements}],
        }

    def _location(self, location: Location, message: str | None = None) -> Json:
        physical = {"artifactLocation": _artifact(location.path), "region": self._region(location)}
        return {"physicalLocation": physical, **({"message": _message(message)} if message else {})}

    def _region(self, location: Location) -> Json:
        """SARIF also allows columns in code points, but its viewers mostly assume UTF-16 whatever the log says."""

        def utf16(line: int, column: int) -> int:
            before = self._sources[location.path].line_text(line)[: column - 1]
            return column if before.isascii() else column + sum(character > "\uffff" for character in before)

        return {
            "startLine": location.line,
            "startColumn": utf16(location.line, location.column),
            "endLine": location.end_line,
            "endColumn": utf16(location.end_line, location.end_column),
        }


def _rule(code: str) -> Json:
    explanation = EXPLANATIONS[code]
    return {
        "id": code,
        "shortDescription": {"text": explanation.title},
        "fullDescription": {"text": explanation.summary},
        "help": {"text": f"{explanation.summary} See also `locfaults explain {code}`."},
    }


def _artifact(path: str) -> Json:
    """Services match results to a repository by relative paths, so a file under the current folder gets one."""
    whole, root = Path(os.path.abspath(path)), Path.cwd()
    if not whole.is_relative_to(root):
        return {"uri": whole.as_uri()}
    return {"uri": quote(os.fsencode(whole.relative_to(root).as_posix())), "uriBaseId": _ROOT}


def _message(text: str) -> Json:
    """Even in a plain message, `[text](target)` is a link and `{0}` is a placeholder (sections 3.11.5 and 3.11.6)."""
    if "](" in text:
        text = re.sub(r"[\\\[\]]", r"\\\g<0>", text)
    return {"text": text.replace("{", "{{").replace("}", "}}")}
