"""Proofs with guessed invariants, without a search."""

from pathlib import Path

import pytest
from core.core_support import checked_methods

from locfaults.budget import Budget
from locfaults.java.guesses.clauses import Candidate
from locfaults.prove.inference import driver
from locfaults.prove.inference.driver import Attempt

PROGRAMS = Path(__file__).parent / "programs"
TWICE = """
    //@ requires 0 <= n < 100000;
    //@ ensures \\result == 2 * n;
    static int twice(int n) {
        int sum = 0;
        %s
        for (int i = 0; i < n; i++) sum += 2;
        return sum;
    }
"""


def attempts(path, budget=None):
    linker, methods = checked_methods(path)
    return {each.name: Attempt(linker, each, None, budget or Budget()) for each in methods}


@pytest.fixture
def attempt(tmp_path):
    def of(members, budget=None):
        (tmp_path / "A.java").write_text(f"class A {{\n{members}\n}}", encoding="utf-8")
        return next(iter(attempts(tmp_path / "A.java", budget).values()))

    return of


def texts(hypotheses):
    return [each.origin.text for each in hypotheses if isinstance(each.origin, Candidate)]


@pytest.mark.parametrize("name", ["Numbers", "Cells", "Sorts", "Library"])
def test_loops_without_annotations_are_proved_to_be_right_and_to_end(name):
    proofs = {method: each.prove() for method, each in attempts(PROGRAMS / f"{name}.java").items()}
    assert len(proofs) > 3
    assert [method for method, proof in proofs.items() if not (proof and proof.is_complete)] == []


def test_guesses_that_every_test_meets_prove_nothing_that_is_wrong():
    proofs = {method: each.prove() for method, each in attempts(PROGRAMS / "Wrong.java").items()}
    assert len(proofs) == 6
    assert [method for method, proof in proofs.items() if not proof.result.failed] == []


def test_a_measure_that_calls_a_method_counts_only_where_that_call_is_proved_too():
    found = attempts(PROGRAMS / "Measures.java")
    names = "right", "endlessMeasure", "falseInvariantInMeasure", "throwingMeasure"
    proofs = {each: found[each].prove() for each in names}
    assert all(each.result.is_proved for each in proofs.values())
    assert [method for method, proof in proofs.items() if proof.is_complete] == ["right"]


def test_a_guess_that_is_not_inductive_is_dropped():
    proof = attempts(PROGRAMS / "Wrong.java")["skipsOne"].prove()
    assert "sum == 2 * i" in texts(proof.program.hypotheses)
    assert "sum == 2 * i" not in texts(proof.enabled)


def test_runs_refute_guesses_before_the_solver_sees_them(attempt):
    offered = texts(attempt(TWICE % "").prove().program.hypotheses)
    assert "sum == 2 * i" in offered
    assert "sum == 2 * n" not in offered


def test_a_relation_that_only_runs_show_is_found(attempt):
    proof = attempt("""
        //@ requires 0 <= n < 1000;
        //@ ensures \\result;
        static boolean split(int n) {
            int left = 0, right = 0;
            for (int i = 0; i < n; i++) if (i % 3 == 0) left += 2; else right++;
            return left + 2 * right == 2 * n;
        }""").prove()
    assert proof.is_complete


def test_a_guess_that_is_ill_defined_is_dropped_and_not_blamed(attempt):
    """At the last visit of the head, `a[i]` of the postcondition lies past the end."""
    proof = attempt("""
        //@ ensures \\result < a.length ==> a[\\result] == 0;
        //@ ensures a.length > 0 && a[0] == 0 ==> a[\\result] == 0;
        static int firstZero(int[] a) {
            int i = 0;
            while (i < a.length && a[i] != 0) i++;
            return i;
        }""").prove()
    assert proof.is_complete


@pytest.mark.parametrize(
    "method",
    [
        "static int f(int n) { while (n != 1) n = n % 2 == 0 ? n / 2 : n < 9999 ? 3 * n + 1 : 1; return n; }",
        "static int f(int n) { while (n > 1) if (n != 77777) n--; return n; }",
        "static int f(int n) { return n == 1 ? 1 : f(n == 77777 ? n : n - 1); }",
    ],
)
def test_all_but_termination_may_be_proved(attempt, method):
    proof = attempt(f"//@ requires n > 0;\n//@ ensures \\result == 1;\n{method}").prove()
    assert proof.result.is_proved
    assert len(proof.unended) == 1


@pytest.mark.parametrize(
    "method",
    [
        "static int f(int a, int b) { return a == 0 ? 0 : f(a - 1, b); }",
        "static int f(int a, int b) { return a >= b ? 0 : f(a + 1, b); }",
        "static int f(int a, int b) { return b == 0 ? 0 : f(b, a % b); }",
        "static int f(int a, int b) { while (a > 0 || b > 0) if (a > 0) a--; else b--; return 0; }",
    ],
)
def test_a_measure_is_found(attempt, method):
    assert attempt(f"//@ requires a >= 0 && b >= 0;\n//@ ensures \\result == 0;\n{method}").prove().is_complete


def test_a_loop_in_a_callee_gets_invariants(attempt):
    proof = attempt("""
        //@ ensures \\result ==> (\\forall int k; 0 <= k < a.length; a[k] != 0);
        static boolean lacksZero(int[] a) { return find(a, 0) < 0; }

        static int find(int[] a, int x) {
            for (int i = 0; i < a.length; i++) if (a[i] == x) return i;
            return -1;
        }""").prove()
    assert proof.is_complete


def test_a_weak_invariant_is_completed_by_no_more_than_it_needs(attempt):
    weak = attempt(TWICE % "//@ loop_invariant 0 <= i && i <= n;")
    assert not weak.as_written().result.is_proved
    assert weak.prove().is_complete
    assert [(each.text, each.comes_first) for each in weak.completion()] == [("sum == 2 * i", False)]


def test_a_missing_bound_goes_before_the_invariant_that_reads_cells(attempt):
    weak = attempt("""
        //@ ensures (\\forall int k; 0 <= k < a.length; a[k] == 0);
        static void clear(int[] a) {
            //@ loop_invariant (\\forall int k; 0 <= k < i; a[k] == 0);
            for (int i = 0; i < a.length; i++) a[i] = 0;
        }""")
    assert [(each.text, each.comes_first) for each in weak.completion()] == [("0 <= i", True)]


def test_invariants_that_suffice_get_no_guesses(attempt):
    strong = attempt(TWICE % "//@ loop_invariant 0 <= i && i <= n && sum == 2 * i;")
    assert strong.prove().is_complete
    assert texts(each for each in strong.prove().program.hypotheses if not each.is_measure) == []
    assert strong.completion() == []


SCAN = """
    //@ ensures \\result == -1 || a[\\result] == x;
    static int find(int[] a, int x) {
        for (int i = 0; %s; i++) if (a[i] == x) return i;
        return -1;
    }
"""


def test_a_loop_that_only_counts_is_proved_without_a_run(attempt):
    budget = Budget()
    proof = attempt(SCAN % "i < a.length", budget).prove()
    assert proof.is_complete
    assert texts(proof.enabled) == ["0 <= i", "i <= a.length", "a.length - i"]
    assert budget.counts["runs"] == 0


def test_the_range_of_a_counter_proves_no_loop_that_goes_too_far(attempt):
    assert not attempt(SCAN % "i <= a.length").prove().result.is_proved


def test_the_range_of_a_counter_proves_no_end_of_an_inner_loop(attempt):
    waiting = "//@ requires 0 <= n;\nstatic void f(int n) { for (int i = 0; i < n; i++) while (i == 9999) {} }"
    assert not attempt(waiting).prove().is_complete


def test_a_hopeless_method_is_given_up_before_any_guess_is_proved():
    budget = Budget()
    proof = attempts(PROGRAMS / "Wrong.java", budget)["overflows"].prove()
    assert proof.result.failed
    assert len(proof.enabled) == sum(not each.is_measure for each in proof.program.hypotheses)
    assert budget.counts["proof_calls"] < 12  # Two of them try the range of the counter alone.


def test_a_proof_that_runs_out_of_work_is_none(attempt, monkeypatch):
    monkeypatch.setattr(driver, "_PER_PROOF", 8_000)
    assert attempt(TWICE % "").prove() is None


def test_the_same_work_is_done_each_time(attempt):
    budgets = Budget(), Budget()
    kept = [texts(attempt(TWICE % "", each).prove().enabled) for each in budgets]
    assert kept[0] == kept[1]
    assert budgets[0].spent == budgets[1].spent
