"""Failures past the bounds of the ordinary search."""

import pytest
from search_support import check

from locfaults.ir.bounds import BoundKind

SEARCH = """
    //@ requires (\\forall int i; 0 < i < a.length; a[i - 1] %s a[i]);
    //@ ensures 0 <= \\result <= a.length;
    static int f(int[] a, int key) {
        int low = 0, high = a.length;
        while (low < high) {
            int mid = %s;
            if (a[mid] < key) low = mid + 1; else high = mid;
        }
        return low;
    }"""
SHORT = "//@ ensures \\result;\nstatic boolean f(int[] a) { return a.length < 5_000_000; }"


@pytest.mark.parametrize(("order", "step"), [("<=", {}), ("<", {"step": 1})])
def test_a_midpoint_overflows_on_a_sorted_array(order, step):
    [failure] = check(SEARCH % (order, "(low + high) / 2")).failures
    assert failure.inputs["a"] == [{"@times": 2**30 + 1, "value": 0, **step}]
    assert "This failure takes an array of 1,073,741,825 cells. None was found on small inputs." in failure.details
    assert failure.suspects[0].location.line == 7


def test_a_safe_midpoint_raises_no_alarm():
    assert check(SEARCH % ("<=", "(low + high) >>> 1"), overflow="wrap").verdict == "holds-within-bounds"


def test_a_small_failure_is_reported_alone_and_gets_its_fix():
    members = """
        //@ ensures \\result == a.length + b.length;
        static int f(int[] a, int[] b) { return a.length - b.length; }"""
    [failure] = check(members, fixes=True).failures
    assert failure.inputs == {"a": [], "b": [0]}
    assert failure.suspects[0].fixes


def test_an_array_that_no_jvm_allows_is_not_sought():
    assert not check("//@ ensures true;\nstatic int f(int[] a) { return a.length + 1; }").failures


def test_the_inputs_of_a_huge_failure_can_be_given_back():
    [failure] = check(SHORT).failures
    assert failure.inputs == {"a": [{"@times": 5_000_000, "value": 0}]}
    assert check(SHORT, failure.inputs).failures[0].inputs == failure.inputs
    assert check(SHORT, {"a": [{"@times": 4_999_999, "value": 0}]}).verdict == "holds"


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ([{"@times": 0, "value": 0}], "cells such as"),
        ([{"@times": 3}], "cells such as"),
        ([{"@times": 2**31 - 1, "value": 0}, 1], "no array can have more"),
        ([{"@times": 2**30, "value": 0, "step": 4}], "leave the range of `int`"),
        ([{"@times": 3, "value": 0, "step": 0.5}], "must be a whole number"),
    ],
)
def test_wrong_segments_are_refused(cells, words):
    assert words in check(SHORT, {"a": cells}).reason


@pytest.mark.parametrize(
    ("members", "inputs"),
    [
        (
            "static int f(boolean[] a) { short n = 0; for (boolean each : a) if (each) n++; return n; }",
            {"a": [{"@times": 32_768, "value": True}]},
        ),
        ("static int f(String[] a) { return 4 * a.length; }", {"a": [{"@times": 2**29, "value": ""}]}),
        ("//@ requires n >= 0;\nstatic int f(int n) { return new long[n].length * 8; }", {"n": 2**28}),
        ("static int f(int n) { int s = 0; for (int i = 0; i < n; i++) s += 4; return s; }", {"n": 2**29}),
    ],
)
def test_an_overflow_is_found_at_its_least_size(members, inputs):
    [failure] = check(f"//@ ensures true;\n{members}").failures
    assert (failure.kind, failure.inputs) == ("overflow", inputs)


def test_a_size_that_the_program_names_is_tested():
    members = """
        //@ ensures (\\forall int k; 0 <= k < a.length; \\result[k] == a[k]);
        static int[] f(int[] a) {
            int[] b = new int[a.length];
            for (int i = 0; i < a.length && i < 400; i++) b[i] = a[i];
            return b;
        }"""
    assert len(check(members).failures[0].inputs["a"]) == 401


def test_a_demanded_length_is_tested_however_long():
    members = """
        //@ requires a.length == 1_000_000;
        //@ ensures \\result == a[999_999];
        static int f(int[] a) { return a[a.length - %d]; }"""
    assert [check(members % each).verdict for each in (1, 2)] == ["holds", "violated"]


def test_a_demanded_array_may_have_to_rise():
    members = """
        //@ requires a.length >= 200 && (\\forall int i; 0 < i < a.length; a[i - 1] < a[i]);
        //@ ensures \\result <==> (\\exists int i; 0 <= i < a.length; a[i] == key);
        static boolean f(int[] a, int key) {
            for (int i = 1; i < a.length; i++) if (a[i] == key) return true;
            return false;
        }"""
    [failure] = check(members).failures
    assert failure.inputs["a"][0] == failure.inputs["key"]


def test_quantifiers_have_a_bound_of_their_own():
    members = """
        //@ requires a.length > 0 && (\\forall int i; 0 <= i < a.length; a[i] > 0);
        //@ ensures \\result > 0;
        static int f(int[] a) { return a[0]; }"""
    bounds = {each.kind: each.limit for each in check(members, unwind=4).bounds}
    assert bounds[BoundKind.QUANTIFIED_VALUES] == 4
    assert BoundKind.ITERATIONS not in bounds


def test_the_solver_looks_past_a_precondition_without_limits():
    members = """
        //@ requires (\\forall int k; k > n ==> k > 0);
        //@ ensures \\result;
        static boolean f(int n) { return n / 7 != 111_111 - n % 7 || n % 7 != 3; }"""
    assert check(members).failures[0].inputs == {"n": 777_759}
