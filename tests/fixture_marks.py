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
from unittest import mock

from locfaults.engine.engine import Engine
from locfaults.options import Options, Selection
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


def settings_of(path):
    words = [word for _, mark, flags in marks_of(path) if mark == "FLAGS" for word in shlex.split(flags)]
    flags = dict(zip(words[::2], words[1::2], strict=True))
    selection = Selection(method=flags.pop("--method", None))
    # The budget of work decides every result; a slow machine must not.
    flags.pop("--timeout", None)
    named = {flag[2:].replace("-", "_"): int(value) if value.isdigit() else value for flag, value in flags.items()}
    return Options(timeout=120, proofs=path.is_relative_to(FIXTURES / "proofs"), **named), selection


@cache
def checked(path):
    """The tests that use it are in one `xdist_group`, so that each fixture is checked once."""
    with mock.patch.dict(os.environ, LOCFAULTS_DEBUG="1"):
        return Engine(Unmarked()).check(str(path), *settings_of(path))


def mismatches(path):
    marks, result = marks_of(path), checked(path)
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
