"""Every Java file under fixtures/ says in comments what must be found, and nothing else may be."""

import pytest
from fixture_marks import FIXTURES, MARKED, mismatches


@pytest.mark.parametrize("path", MARKED, ids=lambda path: path.relative_to(FIXTURES).as_posix())
def test_fixture(path, monkeypatch):
    monkeypatch.setenv("LOCFAULTS_DEBUG", "1")
    assert list(mismatches(path)) == []


@pytest.mark.parametrize(
    ("method", "complaint"),
    [
        ("int f(int a) { return a; } // BOUNDED", "expected holds-within-bounds"),
        ("int f(int a) { for (int i = 0; i < a; ) i++; return a; } // HOLDS", "expected holds, found"),
        ("int f(int a) { return a + 1; } // FAILS postcondition", "expected failures of the kinds"),
        ("int f(int a) { return 0; }", "a failure without a mark"),
        ("int f(int a) { return b; }", "a problem without a mark"),
    ],
)
def test_a_wrong_mark_is_noticed(tmp_path, method, complaint):
    path = tmp_path / "A.java"
    path.write_text(f"class A {{\n//@ ensures \\result == a;\n{method}\n}}")
    [mismatch] = mismatches(path)
    assert complaint in mismatch
