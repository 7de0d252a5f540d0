"""The signals that need no solver, the reasons that they give, and the table of their weights."""

import importlib
import pkgutil
import tomllib
from enum import Enum

import pytest
from engine_support import method

from locfaults import localize, repair
from locfaults.localize.weights import TABLE


def reasons(failure):
    return {each.location.line: each.reasons for each in failure.suspects}


def test_the_table_has_a_row_for_each_signal_and_keeps_the_signs():
    for package in (localize, repair):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
    ours = [each for each in Enum.__subclasses__() if each.__module__.startswith((localize.__name__, repair.__name__))]
    for section, rows in tomllib.loads(TABLE.read_text()).items():
        [signals] = [each for each in ours if each.__name__ == section]
        assert rows.keys() == signals.__members__.keys()
        assert all(row["prior"] * row.get("fitted", row["prior"]) >= 0 for row in rows.values())


@pytest.mark.parametrize(
    ("start", "add", "end"),
    [("StringBuilder s = new StringBuilder();", "s.append({});", "s.toString()"), ('String s = "";', "s += {};", "s")],
    ids=["builder", "string"],
)
def test_the_statement_that_writes_the_first_wrong_character_is_told(project, start, add, end):
    body = "\n".join([start, *(add.format(each) for each in ('"ab"', '"cX"', '"ef"')), f"return {end};"])
    failure = project.failure(method('ensures \\result.equals("abcdef");', body, result="String"), fixes=False)
    told = [line for line, own in reasons(failure).items() if "It writes the first wrong character, at index 3." in own]
    assert told == [6]


def test_the_slice_leaves_out_what_the_result_does_not_come_from(project):
    body = 'String unused = "x" + a;\nString kept = "y" + a;\nString copy = kept + "!";\nreturn copy;'
    failure = project.failure(method("ensures \\result.length() == 77;", body, result="String"), fixes=False)
    assert reasons(failure).keys() == {5, 6, 7}
    assert reasons(failure)[5][0] == "It sets `kept`, from which the wrong value is computed."


def test_a_forced_branch_is_counted_on_several_runs(project):
    body = 'String text = "" + a;\nif (text.matches(".*[0-4]"))\nreturn 1;\nreturn 0;'
    contract = "requires 0 <= a < 90; ensures \\result == (a % 10 < 4 ? 1 : 0);"
    failure = project.failure(method(contract, body), fixes=False)
    assert failure.suspects[0].location.line == 5
    assert failure.suspects[0].signals[0]["Signal.FORCING_MENDS"] == 1


def test_a_boxed_argument_is_told_with_a_value_that_works(project):
    body = "java.util.Map<Integer, Integer> map = new java.util.HashMap<>();\nmap.put(1, a + 2);\nreturn map.get(1);"
    failure = project.failure(method("requires a == 3; ensures \\result == 4;", body), fixes=False)
    assert reasons(failure)[5][0].startswith("It passes 5. With 4,")


def test_a_counterexample_runs_the_code_in_doubt(project):
    contract = "requires a.length < 4; ensures a.length > 0 && \\result == 0;"
    body = "int found = 0;\nfor (int each : a)\nif (each > 0)\nfound = 1;\nreturn found;"
    assert project.failure(method(contract, body, "int[] a"), fixes=False).inputs == {"a": [1]}


def test_an_empty_counterexample_stays_if_it_runs_the_fault(project):
    body = "int count = 1;\nfor (int each : a)\ncount++;\nreturn count;"
    assert project.failure(method("ensures \\result == a.length;", body, "int[] a"), fixes=False).inputs == {"a": []}
