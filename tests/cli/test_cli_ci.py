"""What a code scanning service, pre-commit and a build on Windows rely on."""

import json
import os
import re
import sys
from pathlib import Path

from locfaults.cli.pool import worker_count
from locfaults.cli.terminal import Terminal

TWINS = """class A {
//@ ensures \\result > 0;
int one() { return 0; }
//@ ensures \\result > 0;
int other() { return -1; }
}"""


def sarif(cli, *flags):
    [run] = json.loads(cli("check", "--format=sarif", "--no-fixes", *flags).stdout)["runs"]
    return run


def fingerprints(cli, text):
    Path("A.java").write_text(text)
    return [each["partialFingerprints"]["primaryLocationLineHash"] for each in sarif(cli)["results"]]


def test_a_fingerprint_outlasts_other_edits_and_tells_twins_apart(cli):
    one, other = fingerprints(cli, TWINS)
    assert one != other
    assert fingerprints(cli, "\n\n" + TWINS.replace("return 0", "return 1").replace("//@", "  //@")) == [other]


def test_only_a_shard_has_a_category(cli):
    Path("A.java").write_text("class A {}")
    found = [sarif(cli, f"--shard={each}/2")["automationDetails"]["id"] for each in (1, 2)]
    assert found == ["locfaults/check/shard-1-of-2/", "locfaults/check/shard-2-of-2/"]
    assert "automationDetails" not in sarif(cli)


def test_the_hook_checks_the_class_of_a_staged_specification_once(cli, repository):
    Path("A.java").write_text("class A { int one() { return 0; } }")
    Path("A.jml").write_text("class A { /*@ ensures \\result == 1; @*/ int one(); }")
    pattern = re.search(r"files: '(.*)'", (repository / ".pre-commit-hooks.yaml").read_text())[1]
    assert [each for each in ("A.java", "A.jml", "A.javascript") if re.search(pattern, each)] == ["A.java", "A.jml"]
    for staged in (["A.jml"], ["A.java", "A.jml"]):
        status, report = cli.report("--no-fixes", *staged)
        assert (status, [each["path"] for each in report["files"]]) == (1, ["A.java"])


def test_a_null_device_that_claims_to_be_a_terminal_is_written_to_as_a_file(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    with open(os.devnull, "w") as stream:
        stream.isatty = lambda: True
        terminal = Terminal(stream)
        assert (terminal.columns, terminal.paint("error", "plain")) == (None, "plain")


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    assert worker_count(128) == 128
    monkeypatch.setattr(sys, "platform", "win32")
    assert (worker_count(128), worker_count(4)) == (61, 4)
