"""The comments in which a fixture says what must be found. `mismatches` holds a file to them.

    // FLAGS --overflow wrap   anywhere: the options for this file
    // HOLDS                   on the line of a method's name: it is proved
    // BOUNDED                 on that line: it holds within bounds
    // FAILS kind other-kind   on that line: it is violated, with failures of exactly these kinds
    // VERDICT a|b             on that line: it has one of these other verdicts; `absent` if it is not checked
    // FAULT                   this line is among the first three suspects of some failure
    // PROBLEM code            a problem is reported on this line, with this code if one is given

A failure, a warning or an error that has no mark is a mismatch too. The engine sees each file without the marks.
Proofs by induction are tried only under fixtures/proofs, where each `not-proved` hint needs its mark too.
"""

import os
import re
import shlex
from functools import cache
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from locfaults.engine.check import FileCheck
from locfaults.engine.engine import Engine
from locfaults.engine.memory import Memory
from locfaults.export.errors import NotExportable
from locfaults.options import Options
from locfaults.report.results import ExportedTest, Failure, FileResult, MethodResult
from locfaults.workspace.disk import DiskFiles

FIXTURES = Path(__file__).parent.parent / "fixtures"
MARK = re.compile(r"// (FLAGS|HOLDS|BOUNDED|VERDICT|FAILS|FAULT|PROBLEM)\b *((?:(?!// )[^\r\n])*)")
MARKED = [path for path in sorted(FIXTURES.rglob("*.java")) if MARK.search(path.read_text(encoding="utf-8"))]
_VERDICTS = {"HOLDS": "holds", "BOUNDED": "holds-within-bounds"}


class Unmarked(DiskFiles):
    def read(self, path):
        text = super().read(path)
        return text and MARK.sub("", text)


def marks_of(path):
    """Each mark as its line, its word and the rest."""
    text = DiskFiles().read(str(path))
    return [(text.count("\n", 0, each.start()) + 1, each[1], each[2].strip()) for each in MARK.finditer(text)]


def options_of(path):
    words = [word for _, mark, flags in marks_of(path) if mark == "FLAGS" for word in shlex.split(flags)]
    flags = dict(zip(words[::2], words[1::2], strict=True))
    named = {flag[2:].replace("-", "_"): int(value) if value.isdigit() else value for flag, value in flags.items()}
    # The budget of work decides every result; a slow machine must not.
    return Options(timeout=120, proofs=path.is_relative_to(FIXTURES / "proofs"), **named)


class Checked(NamedTuple):
    result: FileResult
    memory: Memory
    exports: list[tuple[MethodResult, Failure, ExportedTest | str]]


@cache
def checked(path):
    """The tests that use it are in one `xdist_group`, so that each fixture is checked once."""
    engine = Engine(Unmarked())
    spy = mock.patch.object(FileCheck, "run", autospec=True, side_effect=FileCheck.run)
    with mock.patch.dict(os.environ, LOCFAULTS_DEBUG="1"), spy as run:
        result = engine.check(str(path), options_of(path))
    # Only the check that found a failure can export it, and that is too large to keep.
    return Checked(result, engine.memory, list(exports_of(run.call_args.args[0], result)) if run.called else [])


def exports_of(check, result):
    """Each failure with its method, and with its JUnit test or the reason why there is none."""
    for method in result.methods:
        for index, failure in enumerate(method.failures):
            try:
                yield method, failure, check.export(method, index)
            except NotExportable as error:
                yield method, failure, str(error)


def mismatches(path):
    marks, result = marks_of(path), checked(path).result
    methods = {method.location.line: method for method in result.methods}
    suspects = [each.location for method in result.methods for f in method.failures for each in f.suspects[:3]]
    problems = [each for each in result.problems if each.location.path == str(path)]

    for line, mark, expected in marks:
        method = methods.get(line)
        verdict, kinds = (method.verdict, {each.kind for each in method.failures}) if method else ("absent", set())
        found = f"{verdict}: {method and (method.reason or [each.message for each in method.failures])}"
        if mark in ("HOLDS", "BOUNDED", "VERDICT") and verdict not in _VERDICTS.get(mark, expected).split("|"):
            yield f"line {line}: expected {_VERDICTS.get(mark, expected)}, found {found}"
        elif mark == "FAILS" and (not kinds or kinds != set(expected.split())):
            yield f"line {line}: expected failures of the kinds {expected}, found {found}"
        elif mark == "FAULT" and (str(path), line) not in [(each.path, each.line) for each in suspects]:
            yield f"line {line}: not among the first suspects"
        elif mark == "PROBLEM" and not any(p.location.line == line and expected in ("", p.code) for p in problems):
            yield f"line {line}: expected a problem {expected}"

    failing, troubled = ({line for line, mark, _ in marks if mark == word} for word in ("FAILS", "PROBLEM"))
    for line, method in methods.items():
        if method.failures and line not in failing:
            yield f"line {line}: a failure without a mark: {method.failures[0].message}"
    for each in problems:
        if (each.severity != "hint" or each.code == "not-proved") and each.location.line not in troubled:
            yield f"line {each.location.line}: a problem without a mark: {each.message}"
