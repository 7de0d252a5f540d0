"""Wherever memory runs out, that is a `limit` problem, and what was found elsewhere stands."""

import pkgutil

import pytest

from locfaults.options import Loss, Options, Selection

TEXT = """
    class A {
        //@ ensures \\result == x;
        static int wrong(int x) { return 0; }
        //@ ensures \\result == x;
        static int same(int x) { return x; }
    }
"""


def exhaust_once(monkeypatch, owner, name):
    def exhausted(*_, **__):
        monkeypatch.setattr(owner + "." + name, real)
        raise MemoryError

    real = getattr(pkgutil.resolve_name(owner), name)
    monkeypatch.setattr(owner + "." + name, exhausted)


@pytest.mark.parametrize(
    ("owner", "name", "verdict", "has_suspects"),
    [
        ("locfaults.java.lower.linker.Linker", "link", "unsupported", False),
        ("locfaults.search.search.Search", "steps", "unsupported", False),
        ("locfaults.search.search.Search", "_shrink", "violated", False),
        ("locfaults.localize.diagnosis.Diagnosis", "localize", "violated", False),
        ("locfaults.repair.repairer.Repairer", "run", "violated", True),
        ("locfaults.report.failures", "failure", "unsupported", False),
    ],
)
def test_it_costs_only_what_was_not_yet_found(project, monkeypatch, owner, name, verdict, has_suspects):
    exhaust_once(monkeypatch, owner, name)
    result = project.check(TEXT)
    assert [(each.code, each.location.line) for each in result.problems] == [("limit", 3)]
    assert [each.verdict for each in result.methods] == [verdict, "holds"]
    assert any(each.suspects for each in result.methods[0].failures) == has_suspects
    again = project.check()
    assert not again.problems
    assert again.methods[0].failures[0].suspects[0].fixes


def test_a_file_that_cannot_be_parsed_for_memory_has_one_problem(project, monkeypatch):
    exhaust_once(monkeypatch, "locfaults.engine.units", "parse")
    assert [each.code for each in project.check(TEXT).problems] == ["limit"]


@pytest.mark.parametrize(
    ("loss", "verdict", "codes"), [(Loss.OUT_OF_MEMORY, "unsupported", ["limit"]), (Loss.CRASHED, "unknown", [])]
)
def test_a_method_that_cost_a_process_is_not_tried_again(project, loss, verdict, codes):
    project.write("A.java", TEXT)
    result = project.engine.check("A.java", Options(timeout=120), Selection(abandoned={"A.wrong(int)": loss}))
    assert [each.verdict for each in result.methods] == [verdict, "holds"]
    assert [each.code for each in result.problems] == codes
