"""What one run shares between files, and the proofs that end a search early. None of it may change a result."""

from collections import Counter

import pytest

from locfaults.engine.engine import Engine
from locfaults.engine.interface import Listener
from locfaults.java.slots import Slot
from locfaults.localize.diagnosis import Diagnosis
from locfaults.options import Options
from locfaults.repair import quick_proofs, trials

OPTIONS = Options(timeout=120)
SMALL = "requires 0 <= x && x < 1000000;"


class Editor(Listener):
    wants_partial = True


def function(name, contract, body):
    return f"class {name} {{\n//@ {contract}\nstatic int f(int x) {{\n{body}\n}}\n}}\n"


def in_one_run(project, paths):
    engine = Engine(project, remembers=False)
    return [(found.methods, found.problems) for found in (engine.check(each, OPTIONS) for each in paths)]


def each_in_an_editor(project, paths):
    results = (Engine(project).check(each, OPTIONS, listener=Editor()) for each in paths)
    return [(each.methods, each.problems) for each in results]


def test_a_broken_callee_is_localized_once(project, monkeypatch):
    project.write("A.java", function("A", f"{SMALL} ensures \\result == x + 1;", "return x - 1;"))
    for name in "BC":
        project.write(f"{name}.java", function(name, f"{SMALL} ensures \\result > x;", "return A.f(x);"))
    paths, localized, real = ["B.java", "A.java", "C.java"], Counter(), Diagnosis.localize
    expected = each_in_an_editor(project, paths)
    monkeypatch.setattr(Diagnosis, "localize", lambda self: localized.update([repr(self.subject.method)]) or real(self))

    found = in_one_run(project, paths)

    assert localized == {"A.f(int)": 1, "B.f(int)": 1, "C.f(int)": 1}
    assert found == expected
    assert {methods[0].failures[0].suspects[0].fixes[0].line_text for methods, _ in found} == {"return x + 1;"}


def test_a_caller_does_not_inherit_the_proof_of_its_callees_fix(proving):
    loop = "int n = 0;\nfor (int i = 1; i < x; i++) n++;\nreturn n;"
    proving.write("A.java", function("A", f"{SMALL} ensures \\result == x;", loop))
    halving = "int n = A.f(x), y = x;\nwhile (y > 1) y = y % 2 == 0 ? y / 2 : 1;\nreturn n + y * y - y;"
    proving.write("B.java", function("B", f"{SMALL} ensures \\result == x;", halving))
    paths = ["A.java", "B.java"]
    assert in_one_run(proving, paths) == each_in_an_editor(proving, paths)


def test_a_file_is_reported_by_the_path_that_was_asked_for(project):
    project.write("A.java", function("A", f"{SMALL} ensures \\result == x + 1;", "return x - 1;"))
    project.write("B.java", function("B", f"{SMALL} ensures \\result > x;", "return A.f(x);"))
    project.texts["./A.java"] = project.texts["A.java"]
    paths = ["B.java", "./A.java", "B.java"]
    assert in_one_run(project, paths) == each_in_an_editor(project, paths)


def chain(project, length):
    for n in range(length):
        value = f"K{n - 1}.f(x) + 1" if n else "x"
        project.write(f"K{n}.java", function(f"K{n}", f"{SMALL} ensures \\result == x + {n};", f"return {value};"))
    engine = Engine(project, remembers=False)
    assert {engine.check(f"K{n}.java", OPTIONS).methods[0].verdict for n in range(length)} == {"holds"}
    return engine.counts["runs"]


def test_a_proved_contract_spares_its_callers_their_tests(project):
    assert chain(project, 30) - chain(project, 1) < 2 * 29


EXACT = f"{SMALL} ensures \\result == x;"


@pytest.mark.parametrize(
    ("contract", "body", "call", "verdict"),
    [
        pytest.param(EXACT, "return x;", "return A.f(x) + 1;", "violated", id="a wrong caller"),
        pytest.param(EXACT, "return x == 77777 ? 0 : x;", "return A.f(x);", "violated", id="a wrong callee"),
        pytest.param(f"{SMALL} ensures \\result >= 0;", "return x;", "return A.f(x);", "holds", id="a weak contract"),
        pytest.param(EXACT, "//@ assume x != 5;\nreturn x;", "return x + A.f(5) - 5;", "vacuous", id="assume"),
        pytest.param(
            f"{EXACT} signals_only RuntimeException;",
            "return x + 0 / (x - 5);",
            "return A.f(x);",
            "violated",
            id="an allowed exception",
        ),
        pytest.param(
            "requires x > 5; ensures \\result == x;",
            "return 0 * (9 / (x - 2)) + x;",
            "g(x);\nreturn x;\n}\nstatic void g(int x) { A.f(x);",
            "violated",
            id="an unchecked precondition",
        ),
        pytest.param(EXACT, "return x;", "//@ assume A.f(x) < 0;\nreturn A.f(x);", "vacuous", id="no run"),
    ],
)
def test_a_contract_stands_in_only_for_what_it_covers(project, contract, body, call, verdict):
    project.write("A.java", function("A", contract, body))
    project.write("B.java", function("B", EXACT, call))
    paths = ["A.java", "B.java"]
    found = in_one_run(project, paths)
    assert found[1][0][0].verdict == verdict
    assert found == each_in_an_editor(project, paths)


FIND = """
    class A {
        //@ ensures \\result == -1 || a[\\result] == x;
        static int find(int[] a, int x) {
            for (int i = 0; i < a.length; i++) if (a[i] == x) return i;
            return -1;
        }
    }
"""


def test_a_proof_ends_the_deepening(project):
    project.write("A.java", FIND)
    early, late = Engine(project), Engine(project)
    result = early.check("A.java", OPTIONS)
    assert result.methods[0].verdict == "holds"
    assert result == late.check("A.java", OPTIONS, listener=Editor())
    assert early.counts["clauses"] < late.counts["clauses"] / 2


def test_the_search_goes_on_after_an_early_proof_fails(proving):
    wrong = FIND.replace("return i;", "return i == 7 && x == 123456 && a[0] == x + 98765 ? 0 : i;")
    assert proving.method(wrong, fixes=False).verdict == "violated"


def test_the_rankings_of_a_chain_of_callers_are_not_made_again_for_each(project, monkeypatch):
    for n in range(12):
        value = f"K{n - 1}.f(x)" if n else "x - 1"
        project.write(f"K{n}.java", function(f"K{n}", EXACT, f"return {value};"))
    calls, real = Counter(), Diagnosis.ranked
    monkeypatch.setattr(Diagnosis, "ranked", lambda self, key: calls.update([self]) or real(self, key))
    assert project.failure(path="K11.java").suspects[0].location.path == "K0.java"
    assert max(calls.values()) < 30


def test_a_caller_tries_each_fix_of_its_callees_once(project, monkeypatch):
    """Each contract is too weak to prove the next."""
    for n in range(8):
        contract = f"{SMALL} ensures \\result >= x && \\result <= x + {8 - n};"
        project.write(f"K{n}.java", function(f"K{n}", contract, f"return K{n - 1}.f(x);" if n else "return x - 1;"))
    tried, real = Counter(), trials.Tester.trial
    monkeypatch.setattr(trials.Tester, "trial", lambda self, edits: tried.update([self]) or real(self, edits))
    fixes = project.failure(path="K7.java").suspects[0].fixes
    assert "return x;" in [each.line_text for each in fixes]
    assert list(tried.values())[1:] == [len(fixes)] * 7


def test_a_caller_that_contracts_prove_takes_its_callees_fix_without_a_check_of_its_own(project, monkeypatch):
    for n in range(8):
        project.write(f"K{n}.java", function(f"K{n}", EXACT, f"return K{n - 1}.f(x);" if n else "return x - 1;"))
    solved, real, tried, trial = set(), quick_proofs.quick_recheck, set(), trials.Tester.trial
    monkeypatch.setattr(quick_proofs, "quick_recheck", lambda *given: solved.add(repr(given[1])) or real(*given))
    monkeypatch.setattr(trials.Tester, "trial", lambda self, edits: tried.add(self) or trial(self, edits))
    [fix] = [each for each in project.failure(path="K7.java").suspects[0].fixes if each.line_text == "return x;"]
    assert fix.is_proved
    assert solved == {"K0.f(int)"} and len(tried) == 1


@pytest.mark.parametrize(
    ("other", "is_offered"),
    [
        pytest.param("return x;", True, id="the other callee is right"),
        pytest.param("return x == 76543 ? 0 : x;", False, id="it has a rare fault"),
        pytest.param("//@ assume x < 0;\nreturn x;", False, id="it leaves no run"),
    ],
)
def test_a_fix_rests_on_contracts_only_if_every_callee_keeps_its_own(project, other, is_offered):
    project.write("A.java", function("A", EXACT, "return x - 1;"))
    project.write("C.java", function("C", EXACT, other))
    project.write("B.java", function("B", EXACT, "int y = A.f(x);\nreturn y < x ? y : C.f(y);"))
    found = in_one_run(project, ["B.java"])
    fixes = [fix for failure in found[0][0][0].failures for each in failure.suspects for fix in each.fixes]
    assert any(each.location.path == "A.java" for each in fixes) == is_offered
    assert found == each_in_an_editor(project, ["B.java"])


@pytest.mark.parametrize(
    ("body", "is_offered"),
    [
        pytest.param("return A.f(x);", True, id="it mends the caller"),
        pytest.param("return x == 76543 ? 0 : A.f(x);", False, id="the caller has a rare fault of its own"),
        pytest.param(
            "return A.f(x);\n}\n//@ ensures \\result == 76542;\nstatic int g() { return A.f(76543);",
            False,
            id="another caller needs the fault",
        ),
    ],
)
def test_a_callees_fix_is_still_checked_for_its_caller(project, body, is_offered):
    project.write("A.java", function("A", EXACT, "return x - 1;"))
    project.write("B.java", function("B", EXACT, body))
    paths = ["A.java", "B.java"]
    found = in_one_run(project, paths)
    fixes = [fix for each in found[1][0][0].failures[0].suspects for fix in each.fixes]
    assert any(each.location.path == "A.java" for each in fixes) == is_offered
    assert found == each_in_an_editor(project, paths)


def test_a_right_method_without_loops_is_not_run(proving):
    assert proving.method(function("A", EXACT, "return x + 1 - 1;")).verdict == "holds"
    assert proving.engine.counts["runs"] == 0


@pytest.mark.parametrize(
    ("contract", "body"),
    [
        pytest.param("requires 10 / x > 0; ensures \\result > 0;", "return x;", id="an ill-defined precondition"),
        pytest.param("requires x > 0 && x < 0; ensures false;", "return x;", id="no input"),
        pytest.param("ensures \\result == x;", "if (x == 76543) Other.g();\nreturn x;", id="an unknown call"),
        pytest.param("ensures \\result <= 1;", "return (int) Math.sin(x);", id="a function that only tests run"),
    ],
)
def test_the_solver_alone_hides_nothing_that_the_whole_search_says(project, contract, body):
    project.write("A.java", function("A", contract, body))
    found = in_one_run(project, ["A.java"])
    [([method], problems)] = found
    assert problems or method.verdict != "holds"
    assert found == each_in_an_editor(project, ["A.java"])


def test_a_hint_is_the_same_whether_a_proof_or_the_search_ends_first(project):
    text = """
        class A {
            //@ requires 0 <= n && n <= 3 && 0 <= x && x <= 1000;
            //@ ensures \\result == x + 2 * n;
            static int f(int n, int x) {
                int s = x;
                //@ loop_invariant 0 <= i && i <= n;
                for (int i = 0; i < n; i++) s++;
                for (int j = 0; j < n; j++) s++;
                return s;
            }
        }
    """
    project.write("A.java", text)
    found = in_one_run(project, ["A.java"])
    assert 3 in [each.location.line for each in found[0][1]]
    assert found == each_in_an_editor(project, ["A.java"])


def test_the_edits_of_a_long_method_look_at_each_gap_only_a_few_times(project, monkeypatch):
    looks, real = Counter(), Slot.is_writable.fget
    monkeypatch.setattr(Slot, "is_writable", property(lambda self: looks.update([self]) or real(self)))
    body = "int s = x;\n" + "s = s + 1;\n" * 60 + "return s;"
    project.write("A.java", function("A", f"{SMALL} ensures \\result == x * x % 7;", body))
    assert project.method().verdict == "violated"
    assert len(looks) > 60 and max(looks.values()) < 20
