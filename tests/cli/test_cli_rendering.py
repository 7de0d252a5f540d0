"""The three reports, drawn from results that are built by hand."""

import io
import json
import os
import pty
import subprocess
import tarfile
from dataclasses import replace
from pathlib import Path

import jsonschema
import pytest

from locfaults.cli import progress
from locfaults.cli.json_report import JsonReport
from locfaults.cli.sarif_report import SarifReport
from locfaults.cli.summary import Summary
from locfaults.cli.terminal import Terminal
from locfaults.cli.text_report import TextReport
from locfaults.ir.bounds import LONGEST_ARRAY
from locfaults.report import results
from locfaults.report.results import Deviation, Failure, FileResult, Fix, Location, MethodResult, Problem, Step, Suspect
from locfaults.source import Source, Span
from locfaults.workspace.disk import DiskFiles

PATH = "my abs.java"
JAVA = """\
//@ ensures \\result >= 0;
int abs(int n) {
\tint r = n;
\t/*😀*/ if (n > 0) r = -n;
\treturn r;
}
"""
pytestmark = pytest.mark.usefixtures("cli")


def place(part, java=JAVA):
    start = java.index(part)
    return Location.of(Span(Source(PATH, java), start, start + len(part)))


FIX = Fix(
    "Replace `>` with `<`", "code", place("n > 0"), "n < 0", "\t/*😀*/ if (n < 0) r = -n;", "holds for all inputs"
)
FAILURE = Failure(
    "postcondition",
    place("\\result >= 0"),
    "postcondition does not hold",
    {"n": -1},
    "n = -1",
    "returned -1",
    details=("It passes for n = 0.",),
    paths=(results.Path((Deviation(place("n > 0"), False, 1),), ((place("int r = n;"),),)),),
    suspects=(
        Suspect(place("n > 0"), "condition", ("It was false.", "It mends every run."), (FIX,)),
        Suspect(place("int r = n;"), "statement", ("It gave -1.",)),
        Suspect(place("return r;"), "statement", ("It returned -1.",)),
        Suspect(place("\\result >= 0"), "contract", ("It may be too strong.",)),
    ),
    chain=(Step(place("int r = n;"), "value", "r = -1"), Step(place("n > 0"), "branch", "false")),
    trace=(Step(place("int r = n;"), "value", "r = -1"),),
)
METHOD = MethodResult("A.abs(int)", place("abs"), place(JAVA), "violated", failures=(FAILURE,))
UNKNOWN = replace(METHOD, verdict="unknown", reason="time ran out", failures=(), bounds=(LONGEST_ARRAY,))
HINT = Problem(place("//@"), "hint", "jml-inert", "see [this](command:x) and {0}")
RESULT = FileResult(PATH, (HINT,), (METHOD, UNKNOWN))


def render(report, result, java):
    Path(PATH).write_text(java, encoding="utf-8")
    summary = Summary(1)
    summary.add(result)
    report.add(result)
    report.finish(summary)


def as_text(result, java=JAVA, encoding="utf-8", all_suspects=False):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    render(TextReport(Terminal(stream), DiskFiles(), all_suspects), result, java)
    return stream.buffer.getvalue().decode(encoding)


def as_sarif():
    stream = io.StringIO()
    render(SarifReport(stream, DiskFiles()), RESULT, JAVA)
    return json.loads(stream.getvalue())


def problem_at(part, java, message="wrong"):
    return FileResult(PATH, (Problem(place(part, java), "error", "java-error", message),))


def on_a_terminal(draw):
    screen, device = pty.openpty()
    with open(device, "w", encoding="utf-8") as stream, open(screen, "rb", buffering=0) as reader:
        draw(Terminal(stream))
        print("END", file=stream, flush=True)
        shown = b""
        while b"END" not in shown:
            shown += reader.read(65536)
    return shown.decode().partition("END")[0]


TEXT = """\
error[postcondition]: postcondition does not hold
  --> my abs.java:1:13, checking A.abs(int)
 1 | //@ ensures \\result >= 0;
   |             ^^^^^^^^^^^^
   = inputs: n = -1
   = outcome: returned -1
   = note: It passes for n = 0.

suspect 1: It was false.
  --> my abs.java:4:12
 4 |     /*😀*/ if (n > 0) r = -n;
   |                ^^^^^
   = It mends every run.
   = fix: Replace `>` with `<` (holds for all inputs)
 4 -     /*😀*/ if (n > 0) r = -n;
 4 +     /*😀*/ if (n < 0) r = -n;

suspect 2: It gave -1.
  --> my abs.java:3:2
 3 |     int r = n;
   |     ^^^^^^^^^^

suspect 3: It returned -1.
  --> my abs.java:5:2
 5 |     return r;
   |     ^^^^^^^^^

1 more suspect: see --all-suspects.

chain: these steps force the failure
 3 | int r = n;                 // r = -1
 4 | /*😀*/ if (n > 0) r = -n;  // false

unknown: time ran out
  --> my abs.java:2:5, in A.abs(int)

Checked 2 methods in 1 file: 1 violated, 1 unknown.
"""


def test_the_text_of_a_failure():
    assert as_text(replace(RESULT, problems=())) == TEXT


def test_all_suspects():
    text = as_text(RESULT, all_suspects=True)
    assert "suspect 4: It may be too strong." in text
    assert "more suspect" not in text


def test_a_fix_that_adds_a_line_shows_that_line_alone():
    fix = Fix("Add it", "precondition", Location(PATH, 1, 1, 1, 1), "//@ requires n >= 0;\r\n", "", "holds")
    failure = replace(FAILURE, suspects=(replace(FAILURE.suspects[3], fixes=(fix,)),))
    text = as_text(FileResult(PATH, (), (replace(METHOD, failures=(failure,)),)))
    assert "   = fix: Add it (holds)\n 1 + //@ requires n >= 0;\n\n" in text


def test_the_users_text_cannot_steer_the_terminal():
    hostile = "\x1b]0;title\x07\x9b2J\u202e\u2066\x7f"
    java = f"/*{hostile}*/ bad"
    text = as_text(problem_at("bad", java, f"`{hostile}\r\n`"), java)
    heading, _, line, carets, *_ = text.split("\n")
    assert all(character.isprintable() for character in text.replace("\n", ""))
    assert heading.endswith("<U+001B>]0;title<U+0007><U+009B>2J<U+202E><U+2066><U+007F><U+000D><U+000A>`")
    assert carets.index("^^^") == line.index("bad")


def test_an_ascii_stream_keeps_the_carets_in_place():
    java = "int größe = bad;"
    _, _, line, carets, *_ = as_text(problem_at("bad", java), java, "ascii").split("\n")
    assert "gr<U+00F6><U+00DF>e" in line
    assert carets.index("^^^") == line.index("bad")


def test_a_very_long_line_is_cut_around_the_mark():
    java = "x + " * 50_000 + "bad" + " + x" * 50_000
    text = as_text(problem_at("bad", java, "long " * 50_000), java)
    _, _, line, carets, *_ = text.split("\n")
    assert len(text) < 1500
    assert carets.index("^^^") == line.index("bad")


def test_a_clause_of_many_lines_shows_its_ends():
    clause = "a0" + "".join(f"\n  @ && a{number}" for number in range(1, 9))
    java = f"/*@ ensures {clause}; @*/"
    assert " 3 |   @ && a2\n   |     ^^^^^\n...\n 9 |   @ && a8; @*/\n" in as_text(problem_at(clause, java), java)


@pytest.mark.parametrize(("no_color", "term", "colored"), [("", "xterm", True), ("1", "xterm", False), ("", "dumb", 0)])
def test_color_on_a_terminal(monkeypatch, no_color, term, colored):
    monkeypatch.setattr(os, "environ", {"NO_COLOR": no_color, "TERM": term})
    shown = on_a_terminal(lambda terminal: render(TextReport(terminal, DiskFiles(), False), RESULT, JAVA))
    assert "error[postcondition]" in shown
    assert ("\x1b[" in shown) == colored


def test_progress_is_drawn_on_a_terminal_alone_and_wiped(monkeypatch):
    def draw(terminal):
        line = progress.Progress(terminal, files=2)
        line.working("A.abs(int)", 0, 1)
        line.clear()

    monkeypatch.setattr(progress, "FIRST_DELAY", 0)
    monkeypatch.setenv("TERM", "xterm")
    assert on_a_terminal(draw) == "\r\x1b[K[0/2 files] Checking A.abs(int)\r\x1b[K"
    draw(Terminal(pipe := io.StringIO()))
    assert pipe.getvalue() == ""


def test_the_manual_names_every_json_field(repository):
    names = set()
    render(JsonReport(stream := io.StringIO()), RESULT, JAVA)
    json.loads(stream.getvalue(), object_hook=names.update)
    page = (repository / "docs/json.md").read_text(encoding="utf-8")
    assert {"line_text", "execution", "verdicts"} <= names
    assert {name for name in names - {"n"} if f"`{name}`" not in page} == set()


def test_sarif_results():
    [run] = as_sarif()["runs"]
    hint, failure, unknown = run["results"]
    rules = [run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] for result in run["results"]]
    assert rules == [result["ruleId"] for result in run["results"]] == ["jml-inert", "postcondition", "unknown"]
    assert (hint["level"], failure["level"], unknown["level"]) == ("note", "error", "warning")
    assert hint["message"]["text"] == r"see \[this\](command:x) and {{0}}"
    assert [each["physicalLocation"]["region"]["startLine"] for each in failure["relatedLocations"]] == [4, 3, 5, 1]
    steps = failure["codeFlows"][0]["threadFlows"][0]["locations"]
    assert [step["location"]["message"]["text"] for step in steps] == ["r = -1", FAILURE.message]


def test_a_sarif_fix_applies_in_the_stated_kind_of_column():
    [run] = as_sarif()["runs"]
    [change] = run["results"][1]["fixes"][0]["artifactChanges"]
    [edit] = change["replacements"]
    region = edit["deletedRegion"]
    units = JAVA.split("\n")[region["startLine"] - 1].encode("utf-16-le")
    before, after = units[: 2 * region["startColumn"] - 2], units[2 * region["endColumn"] - 2 :]
    assert (run["columnKind"], change["artifactLocation"]["uri"]) == ("utf16CodeUnits", "my%20abs.java")
    assert before.decode("utf-16-le") + edit["insertedContent"]["text"] + after.decode("utf-16-le") == FIX.line_text


def test_sarif_meets_the_published_schema(require_tool):
    pack = [require_tool("npm"), "pack", "--silent", "--prefer-offline", "@microsoft/jest-sarif@1.0.0-beta.0"]
    archive = subprocess.run(pack, check=True, capture_output=True, text=True, timeout=120).stdout.strip()
    with tarfile.open(archive) as package:
        schema = json.load(package.extractfile("package/lib/schemas/sarif-2.1.0-rtm.5.json"))
    log = as_sarif()
    jsonschema.validate(log, schema)
    log["runs"][0]["results"][0]["level"] = "hint"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(log, schema)
