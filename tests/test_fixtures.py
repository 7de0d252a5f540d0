"""A marked file under fixtures/ says in comments what must be found, and nothing else may be."""

from collections import Counter

import pytest
from fixture_marks import FIXTURES, MARKED, Unmarked, checked, mismatches, options_of

from locfaults.engine.analysis import Analysis
from locfaults.engine.units import UnitCache, Units
from locfaults.search.shortcut import solver_proof

pytestmark = pytest.mark.xdist_group("fixtures")


@pytest.mark.parametrize("path", MARKED, ids=lambda path: path.relative_to(FIXTURES).as_posix())
def test_fixture(path):
    assert list(mismatches(path)) == []


def test_what_the_solver_alone_proves_also_holds_after_tests():
    proved = 0
    for path in MARKED:
        options, units = options_of(path), Units(Unmarked(), UnitCache())
        analysis, results = (
            Analysis(units, options, Counter()),
            {each.name: each for each in checked(path).result.methods},
        )
        for method in analysis.methods(units.unit(str(path))):
            job = repr(method) in results and analysis.linked(method)
            if job and job.domain and not job.refusals and solver_proof(job.domain, options, job.budget):
                assert results[repr(method)].verdict == "holds", (path, method)
                proved += 1
    assert proved > 150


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
