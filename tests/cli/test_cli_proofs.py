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


@pytest.fixture
def broken_z3(tmp_path_factory):
    """An environment in which loading Z3 fails, and leaves a file behind."""
    folder = tmp_path_factory.mktemp("path")
    (folder / "z3.py").write_text("open('loaded', 'w').close()\nraise ImportError('no library')\n")
    return {"PYTHONPATH": str(folder)}


def test_without_z3_the_verdict_stays_bounded(cli, weak, broken_z3):
    status, report = cli.report("--timeout=120", env=broken_z3)
    [file] = report["files"]
    assert (status, file["methods"][0]["verdict"], file["problems"]) == (0, "holds-within-bounds", [])
    assert Path("loaded").exists()


def test_z3_is_not_loaded_where_the_search_settles_everything(cli, shipping, broken_z3):
    assert cli.report("--timeout=120", env=broken_z3)[0] == 1
    assert not Path("loaded").exists()
