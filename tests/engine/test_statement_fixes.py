"""Fixes that change statements, and fixes of several places."""

import difflib
import textwrap

import pytest
from engine_support import applied, fixture

ARRAY = "requires a.length <= 5 && (\\forall int k; 0 <= k < a.length; 0 <= a[k] && a[k] <= 9);"
SUM = f"{ARRAY} ensures \\result == (\\sum int k; 0 <= k < a.length; a[k]);"
SMALL = "requires 0 <= n && n <= 30;"
CASES = {
    "promised-write": (
        "requires size > 0; ensures size == \\old(size) - 1 && \\result == \\old(size);",
        """int f() {
            int before = size;
            return before;
        }""",
        ["+size--;"],
    ),
    "empty-body": ("ensures size == n;", "void f(int n) {\n        }", ["+size = n;"]),
    "break": (
        "ensures \\result == (n == 1 ? 70 : n == 2 ? 34 : 15);",
        """int f(int n) {
            int cents = 15;
            switch (n) {
                case 1:
                    cents = 70;
                case 2:
                    cents = 34;
            }
            return cents;
        }""",
        ["+break;"],
    ),
    "early-return": (
        f"{SMALL} ensures n == 0 ==> \\result == 7; ensures n > 0 ==> \\result == 60 / n;",
        """int f(int n) {
            int each = 60 / n;
            return each;
        }""",
        ["+if (n == 0) return 7;"],
    ),
    "temporary": (
        "requires a.length == 2; ensures a[0] == \\old(a[1]) && a[1] == \\old(a[0]);",
        """void f(int[] a) {
            a[0] = a[1];
            a[1] = a[0];
        }""",
        ["+int tmp = a[0];", "-a[1] = a[0];", "+a[1] = tmp;"],
    ),
    "while-for-if": (
        f"{SMALL} ensures \\result == (n < 2 ? n : 1);",
        """int f(int n) {
            if (n >= 2) n /= 2;
            return n;
        }""",
        ["-if (n >= 2) n /= 2;", "+while (n >= 2) n /= 2;"],
    ),
    "else-if": (
        "ensures \\result == (n > 80 ? 30 : n > 50 ? 21 : n > 10 ? 17 : 0);",
        """int f(int n) {
            int rate = 0;
            if (n > 80) rate = 30;
            if (n > 50) rate = 21;
            if (n > 10) rate = 17;
            return rate;
        }""",
        [
            "-if (n > 50) rate = 21;",
            "-if (n > 10) rate = 17;",
            "+else if (n > 50) rate = 21;",
            "+else if (n > 10) rate = 17;",
        ],
    ),
    "wider-type": (
        "ensures \\result == ((long) a + b + c) / 3;",
        """int f(int a, int b, int c) {
            int sum = a;
            sum += b;
            sum += c;
            return sum / 3;
        }""",
        ["-int sum = a;", "+long sum = a;", "-return sum / 3;", "+return (int) (sum / 3);"],
    ),
    "two-slips": (
        SUM,
        """int f(int[] a) {
            int sum = 0;
            for (int i = 1; i < a.length; i++)
                sum -= a[i];
            return sum;
        }""",
        [
            "-for (int i = 1; i < a.length; i++)",
            "-sum -= a[i];",
            "+for (int i = 0; i < a.length; i++)",
            "+sum += a[i];",
        ],
    ),
    "overflow-beside-slip": (
        "requires 0 <= a && a <= 9; ensures \\result == (a < 5 ? 0 : (long) a * b);",
        """long f(int a, int b) {
            if (a <= 5) return 0;
            return a * b;
        }""",
        ["-if (a <= 5) return 0;", "-return a * b;", "+if (a < 5) return 0;", "+return (long) a * b;"],
    ),
}


def source(contract, method):
    indented = textwrap.indent(textwrap.dedent(" " * 8 + method), "    ")
    return f"class A {{\n    int size;\n    //@ {contract}\n{indented}\n}}\n"


def changed_lines(text, fix):
    difference = list(difflib.unified_diff(text.splitlines(), applied(text, fix).splitlines(), n=0))[2:]
    return [each[0] + each[1:].strip() for each in difference if each[0] in "+-"]


@pytest.mark.parametrize("name", CASES)
def test_the_first_fix(project, name):
    contract, method, expected = CASES[name]
    text = source(contract, method)
    [first, *_] = project.method(text).failures[0].suspects[0].fixes
    assert (first.kind, changed_lines(text, first)) == ("code", expected)


def test_a_fix_of_two_places_is_offered_at_both_and_lists_its_edits(project):
    failures = project.method(fixture("ranking/TwoFaults.java")).failures
    [fix] = {each.suspects[0].fixes[0] for each in failures}
    assert fix.title == "Change `high` to `low` on line 9, and change `low` to `high` on line 12"
    assert [(each.location.line, each.text) for each in fix.edits] == [(9, "low"), (12, "high")]


@pytest.mark.parametrize(
    ("contract", "method"),
    [
        (SMALL, "int f(int n) { return 60 / n; }"),
        ("invariant size >= 0;", "void f() { size--; }"),
    ],
    ids=["crash", "invariant"],
)
def test_no_case_is_invented_where_nothing_prescribes_its_outcome(project, contract, method):
    failure = project.failure(source(contract, method))
    assert {fix.kind for each in failure.suspects for fix in each.fixes} == {"precondition"}


def test_a_fix_may_turn_an_overflow_into_a_long_run(project):
    method = """int f(int n) {
            int steps = 0;
            //@ decreases n;
            while (n > 0) {
                steps++;
                n = n + 1;
            }
            return steps;
        }"""
    failures = project.method(source("requires n >= 0; ensures \\result == n;", method)).failures
    assert {each.kind for each in failures} == {"termination", "overflow"}
    assert {each.suspects[0].fixes[0].line_text.strip() for each in failures} == {"n = n - 1;"}
