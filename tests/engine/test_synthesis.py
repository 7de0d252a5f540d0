"""Fixes that no template gives, which are built from the values of the known runs."""

import pytest

SMALL = "requires 0 <= a && a < 40 && 1 <= b && b < 40;"


def first_fix(project, contract, header, body):
    failure = project.failure(f"class A {{\n//@ {contract}\nstatic {header} {{\n{body}\n}}\n}}")
    return [fix.line_text for fix in failure.suspects[0].fixes][:1]


@pytest.mark.parametrize(
    ("contract", "header", "body", "right"),
    [
        (f"{SMALL} ensures \\result + a == b;", "int f(int a, int b)", "return a;", "return b - a;"),
        (
            f"{SMALL} ensures \\result + b - 1 == 3 * a;",
            "int f(int a, int b)",
            "return a + a + a;",
            "return a + a + a - b + 1;",
        ),
        (
            f"{SMALL} ensures \\result <==> (\\exists int k; 0 < k && k < 40; k * b == a);",
            "boolean f(int a, int b)",
            "return a > 0;",
            "return a > 0 && a % b == 0;",
        ),
        (
            "requires a.length < 4 && (\\forall int k; 0 <= k && k < a.length; 0 <= a[k] && a[k] < 9);"
            " ensures \\result == (\\sum int k; 0 <= k && k < a.length; k * a[k]);",
            "int f(int[] a)",
            "int sum = 0;\nfor (int i = 0; i < a.length; i++)\nsum += a[i];\nreturn sum;",
            "sum += a[i] * i;",
        ),
    ],
    ids=["operation", "two-operands", "test", "in-a-loop"],
)
def test_a_missing_term_is_built(project, contract, header, body, right):
    assert first_fix(project, contract, header, body) == [right]


def test_an_expected_string_is_written_for_a_wrong_one(project):
    contract = 'ensures \\result.equals(new StringBuilder("ward").reverse().toString());'
    assert first_fix(project, contract, "String f()", 'return "drow";') == ['return "draw";']


def test_a_term_is_built_beside_boxes_that_are_null(project):
    body = "/*@ nullable @*/ Integer none = null;\nreturn a;"
    assert first_fix(project, f"{SMALL} ensures \\result + a == b;", "int f(int a, int b)", body) == ["return b - a;"]
