"""Every Java file under fixtures/ says in comments what must be found, and nothing else may be.

    // FLAGS --overflow wrap   anywhere: the options for this file
    // PASSES                  on the line of a method's name: holds, or holds within bounds
    // VERDICT a|b             on that line: one of these verdicts
    // FAILS kind              on that line: violated, with a failure of this kind
    // FAULT                   this line is among the first three suspects of some failure
    // PROBLEM                 a problem is reported on this line

The engine sees each file without those comments.
"""

import re
import shlex
from pathlib import Path

import pytest

from locfaults.engine.engine import Engine
from locfaults.options import Options, Selection
from locfaults.workspace.disk import DiskFiles

FIXTURES = Path(__file__).parent.parent / "fixtures"
MARK = re.compile(r"// (FLAGS|PASSES|VERDICT|FAILS|FAULT|PROBLEM)\b *([^\r\n]*)")
MARKED = [path for path in sorted(FIXTURES.rglob("*.java")) if MARK.search(path.read_text(encoding="utf-8"))]


class Unmarked(DiskFiles):
    def read(self, path):
        text = super().read(path)
        return text and MARK.sub("", text)


def settings(words):
    flags = dict(zip(words[::2], words[1::2], strict=True))
    selection = Selection(method=flags.pop("--method", None))
    # The budget of work decides every result; a slow machine must not.
    flags.pop("--timeout", None)
    named = {flag[2:].replace("-", "_"): int(value) if value.isdigit() else value for flag, value in flags.items()}
    return Options(timeout=120, **named), selection


@pytest.mark.parametrize("path", MARKED, ids=lambda path: path.relative_to(FIXTURES).as_posix())
def test_fixture(path):
    text = DiskFiles().read(str(path))
    marks = [(text.count("\n", 0, each.start()) + 1, *each.groups()) for each in MARK.finditer(text)]
    words = [word for _, mark, flags in marks if mark == "FLAGS" for word in shlex.split(flags)]
    result = Engine(Unmarked()).check(str(path), *settings(words))
    methods = {method.location.line: method for method in result.methods}
    suspects = [each.location for method in result.methods for f in method.failures for each in f.suspects[:3]]
    problems = [each for each in result.problems if each.location.path == str(path)]

    for line, mark, expected in marks:
        method = methods.get(line)
        found = method and (method.verdict, method.reason, [each.message for each in method.failures])
        if mark == "PASSES":
            assert method and method.verdict in ("holds", "holds-within-bounds"), (line, found)
        elif mark == "VERDICT":
            assert method and method.verdict in expected.strip().split("|"), (line, found)
        elif mark == "FAILS":
            assert method and expected.strip() in [each.kind for each in method.failures], (line, found)
        elif mark == "FAULT":
            assert (str(path), line) in [(each.path, each.line) for each in suspects], line
        elif mark == "PROBLEM":
            assert line in [each.location.line for each in problems], line

    judged = {line for line, mark, _ in marks if mark in ("FAILS", "VERDICT")}
    assert [each.name for each in result.methods if each.failures and each.location.line not in judged] == []
    expected = {line for line, mark, _ in marks if mark == "PROBLEM"}
    assert [each for each in problems if each.severity != "hint" and each.location.line not in expected] == []
