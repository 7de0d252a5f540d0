"""A `not-proved` hint in each format, and the setting that turns proofs off."""

import json
from pathlib import Path

import pytest

from locfaults.report.codes import EXPLANATIONS


@pytest.fixture
def weak(cli):
    Path("Example.java").write_text(EXPLANATIONS["not-proved"].example)


def test_a_hint_has_its_state_and_its_fix_and_fails_no_strict_run(cli, weak):
    status, report = cli.report("--strict", "--timeout=120")
    [file] = report["files"]
    hint = file["problems"][0]
    assert (status, file["methods"][0]["verdict"]) == (0, "holds")
    assert (hint["line"], hint["severity"], hint["code"]) == (3, "hint", "not-proved")
    assert "No real run was found to fail. The state `n = 0, sum = " in hint["message"]
    [fix] = hint["fixes"]
    assert (fix["kind"], fix["edit"]["text"]) == ("contract", "\n        //@ loop_invariant sum == 2 * i;")


def test_sarif_has_a_note_with_the_fix(cli, weak):
    result = json.loads(cli("check", "--format=sarif", "--timeout=120").stdout)["runs"][0]["results"][0]
    assert (result["ruleId"], result["level"]) == ("not-proved", "note")
    [replacement] = result["fixes"][0]["artifactChanges"][0]["replacements"]
    assert "sum == 2 * i" in replacement["insertedContent"]["text"]


def test_the_setting_turns_proofs_and_their_hints_off(cli, weak):
    Path("locfaults.toml").write_text("proofs = false\ntimeout = 120\n")
    [file] = cli.report()[1]["files"]
    assert (file["methods"][0]["verdict"], file["problems"]) == ("holds-within-bounds", [])
