"""Tests that coverage guides find the faults that lie behind comparisons, where the solver cannot follow."""

import pytest
from search_support import check

OPAQUE = 'if (("" + 0.5 * (n & 7)).isEmpty()) return false;'
"""The solver cannot go past this."""
HIDDEN = {
    "a sum": ("", "n + 5000 == 3 * m && m > 40"),
    "one comparison after another": ("", "n / 7 == 1234 && m - n == 4321 && a.length == 3 && a[2] == m"),
    "cells in a range": (
        "a.length == 12 && (\\forall int i; 0 <= i && i < 12; 500 <= a[i] && a[i] < 900)",
        "a[3] == a[7] && a[0] + a[1] == 1500 && a[11] == 899",
    ),
    "a long array": ("", "a.length > 10 && a[9] == a[10] + 70 && a[0] == 3 * 333"),
}


@pytest.mark.parametrize(("precondition", "condition"), HIDDEN.values(), ids=HIDDEN)
def test_a_fault_behind_comparisons_is_found(precondition, condition):
    text = f"""//@ requires {precondition or "true"};
        //@ ensures !\\result;
        static boolean f(int n, int m, int[] a) {{ {OPAQUE} return {condition}; }}"""
    assert [each.kind for each in check(text, overflow="wrap").failures] == ["postcondition"]


def test_a_run_that_needs_much_fuel_gets_it():
    text = """//@ requires n >= 0;
        //@ ensures \\result < n;
        static int f(int n) {
            int sum = 0;
            for (int i = 0; i < 70; i++) for (int j = 0; j < 70; j++) sum = (sum * 31 + n + j) % 1000;
            return sum;
        }"""
    assert [each.kind for each in check(text, overflow="wrap").failures] == ["postcondition"]


def test_a_precondition_that_makes_a_matrix_rules_out_no_input():
    text = """/*@ pure @*/ static int corner(int n) { return (new int[n][n])[0][0]; }
        //@ requires corner(n) == 0;
        //@ ensures \\result != 2;
        static int f(int n) { return n; }"""
    assert [each.inputs for each in check(text).failures] == [{"n": 2}]


ENDLESS = {
    "a byte": "for (byte i = 0; i < 200; i++) {}",
    "a step that is undone": "for (int i = 0; i < 9; i++) { if (i == 5) i--; }",
    "steps that cancel": "for (int i = 0; i < 9; i += 2, i -= 2) {}",
    "a step from another variable": "int j = 0; for (int i = 0; i < 9; i = j + 1) {}",
}


@pytest.mark.parametrize("loop", ENDLESS.values(), ids=ENDLESS)
def test_a_loop_that_only_seems_to_count_is_found_to_be_endless(loop):
    result = check(f"//@ ensures true;\nstatic void f() {{ {loop} }}", overflow="wrap")
    assert [each.kind for each in result.failures] == ["termination"]


def test_cells_that_lead_back_to_their_array_do_not_blow_up_an_input():
    text = f"""A[] parts;
        //@ requires parts.length > 0 && parts[0] == this;
        //@ ensures true;
        boolean f(int n) {{ {OPAQUE} return parts.length > 23; }}"""
    assert check(text).verdict == "holds-within-bounds"
