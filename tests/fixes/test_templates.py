"""The edits that are tried on an expression, and the silly or uncompilable ones that are not."""

import pytest
from jvm.jvm_runs import NoOtherFiles

from locfaults.java.semantic import contracts, members, typed, typer
from locfaults.java.semantic.program import Program
from locfaults.java.syntax import parse
from locfaults.repair.replacements import replacement
from locfaults.repair.templates import Hints, candidates, double_edits
from locfaults.source import Source


def edits(text, expression, hints=None, listed=candidates):
    """The new texts that are tried for the last whole expression in a class that is written as `expression`."""
    [owner, *_] = Program(NoOtherFiles()).all_classes(parse(Source("A.java", f"class A {{\n{text}\n}}")))
    nodes = [node for each in members.all_methods(owner) for node in (*contracts.cases(each), typer.body(each))]
    assert typed.refusals(*nodes) == []
    root = [each for each in typed.walk(*nodes) if isinstance(each, typed.Root) and each.span.text == expression][-1]
    texts = [each.apply(root) for each in listed(root, hints)]
    return [each for each in texts if replacement(root, each)]


@pytest.mark.parametrize(
    ("text", "expression", "tried", "refused"),
    [
        ("int f(int a, int b) { return a - b; }", "a - b", "a + b", "a - a"),
        ("long f(int a, int b) { return a - (long) b; }", "a - (long) b", "a + (long) b", "a - (long) a"),
        ("int f(int a) { return a + 1; }", "a + 1", "a + 2", "a * 1"),
        ("int f(int a) { return a & 255; }", "a & 255", "a & 254", "a & 0"),
        ("int f(int a) { return 1 / a; }", "1 / a", "2 / a", "0 / a"),
        ("int f(int a) { return a * 3 + 0; }", "a * 3 + 0", "a * 4 + 0", "a * 1 + 0"),
        ("int f(int a, long b) { return a; }", "a", "-a", "b"),
        ("int f(boolean a) { if (a == true) return 1; return 0; }", "a == true", "a", "true"),
        ("//@ requires a == true;\nvoid f(boolean a) {}", "a == true", "a", "true"),
        ("//@ requires a && b;\nvoid f(boolean a, boolean b) {}", "a && b", "a && !b", "a || b"),
        (
            "//@ requires (\\forall int i; 0 <= i && i < n; i < 5);\nvoid f(int n) {}",
            "(\\forall int i; 0 <= i && i < n; i < 5)",
            "(\\forall int i; 0 <= i && i <= n; i < 5)",
            "(\\forall int i; 0 <= i; i < 5)",
        ),
    ],
    ids=[
        "same-operands",
        "same-operands-but-for-a-cast",
        "idle-operand",
        "empty-mask",
        "zero-dividend",
        "one-more-idle-operation",
        "ill-typed",
        "constant-condition",
        "constant-clause",
        "weakened-clause",
        "unbounded-quantifier",
    ],
)
def test_a_silly_edit_is_not_tried(text, expression, tried, refused):
    found = edits(text, expression)
    assert tried in found
    assert refused not in found


@pytest.mark.parametrize(
    ("text", "expression", "tried", "refused"),
    [
        ("int f(int a) { int b, c; c = 1; if (a > 0) b = 1; return a; }", "a", "c", "b"),
        ("void f(int a, int c) { int b = a; }", "a", "c", "b"),
        ("final int n; int m; A(int a) { int b = a; n = b; }", "a", "m", "n"),
        ("void f(int a, int c) { int b; b = a; }", "b = a", "b = c", "b += a"),
        ("int f(int a, int c) { int b; b = a; return b; }", "b = a", "b = c", "c = a"),
        (
            "int f(int a) { int b; if ((b = a) > 0 && a < 9) return b; return 0; }",
            "(b = a) > 0 && a < 9",
            "(b = a) > 0 && a <= 9",
            "a < 9",
        ),
        (
            "int g() { return 1; } int h() throws Exception { return 2; } int k() { return 3; } void f() { g(); }",
            "g()",
            "k()",
            "h()",
        ),
        ("int g() { return 1; } int k() { return 3; } int f() { return g(); }", "g()", "k()", "f()"),
    ],
    ids=[
        "unassigned-local",
        "local-in-its-own-initializer",
        "unassigned-final-field",
        "update-of-an-unassigned-local",
        "first-assignment-moved",
        "assignment-dropped",
        "checked-exception",
        "endless-recursion",
    ],
)
def test_an_edit_that_could_not_compile_or_run_is_not_tried(text, expression, tried, refused):
    found = edits(text, expression)
    assert tried in found
    assert refused not in found


def test_an_edit_does_not_join_the_word_before_it():
    assert " a" in edits("int f(int a) { return-a; }", "-a")


def test_a_hidden_field_is_named_through_this():
    assert "this.size" in edits("int size; int f(int size) { return size; }", "size")


def test_a_variable_of_a_generic_type_may_stand_for_another():
    assert "second" in edits("<T> T f(T first, T second) { return first; }", "first")


@pytest.mark.parametrize(
    ("text", "expression", "tried"),
    [
        ("double f(int sum) { return sum / 2; }", "sum / 2", "sum / 2.0"),
        ("float f(int sum) { return 1 + sum / 2; }", "1 + sum / 2", "1 + sum / 2.0f"),
        ("double f(int a, int n) { return (double) (a / n); }", "(double) (a / n)", "(double) ((double) a / n)"),
        ("double f(double x) { return x * 0.7; }", "x * 0.7", "x * 0.07"),
        ("double f(double x) { return x; }", "x", "-x"),
        ("double f(double x) { return Math.floor(x); }", "Math.floor(x)", "Math.ceil(x)"),
        ("int f(java.util.List<Integer> a) { return a.get(0); }", "a.get(0)", "a.get(a.size() - 1)"),
        (
            "boolean f(java.util.List<Integer> a) { return a.get(0) == a.get(1); }",
            "a.get(0) == a.get(1)",
            "a.get(0).equals(a.get(1))",
        ),
    ],
)
def test_a_mistake_with_a_fraction_or_a_collection_is_undone(text, expression, tried):
    assert tried in edits(text, expression)


def test_a_division_whose_result_stays_an_integer_is_left_one():
    found = edits("boolean f(int a) { return a / 2 > 1; }", "a / 2 > 1")
    assert "a / 3 > 1" in found
    assert "a / 2.0 > 1" not in found


LAMBDA = "void f(int low, int high) { int count = 0; count++; java.util.function.IntPredicate p = x -> x > low; }"


def test_a_lambda_is_edited_from_inside_only():
    assert "x >= low" in edits(LAMBDA, "x > low")
    assert edits(LAMBDA, "x -> x > low") == []


def test_an_edit_keeps_what_a_lambda_reads_effectively_final():
    assert "x > high" in edits(LAMBDA, "x > low")
    assert "x > count" not in edits(LAMBDA, "x > low")
    assert "high++" in edits(LAMBDA, "count++")
    assert "low++" not in edits(LAMBDA, "count++")


@pytest.mark.parametrize(
    ("text", "expression", "tried"),
    [
        ('String f(int a) { return a > 0 ? "up" : "down"; }', 'a > 0 ? "up" : "down"', 'a > 0 ? "Up" : "Down"'),
        ("char f(int i) { return (char) (97 + i); }", "(char) (97 + i)", "(char) (65 + i)"),
        ('String f(int i) { return "" + (char) 65 + i; }', '"" + (char) 65 + i', '"" + (char) 97 + i'),
        ('String f(double x) { return x + "m"; }', 'x + "m"', '(int) x + "m"'),
        ("int f(int i) { return (char) 'A' + i; }", "(char) 'A' + i", "(char) ('A' + i)"),
        ("long f(int k) { return 1 << k; }", "1 << k", "1L << k"),
        ("long f(int a, int b) { return (long) (a * b); }", "(long) (a * b)", "(long) a * b"),
        ("int f(char c) { return 2 * c; }", "2 * c", "2 * (c - '0')"),
        ("boolean f(char c) { return c == 0; }", "c == 0", "c == '0'"),
        ("int f(int a, int b) { return a / b; }", "a / b", "(a + b - 1) / b"),
        ("int f(int a) { return a / 8; }", "a / 8", "(a + 7) / 8"),
        ("int f(int a, int b) { return a - b; }", "a - b", "Integer.compare(a, b)"),
        ("int f(long a, long b) { return (int) (a - b); }", "(int) (a - b)", "Long.compare(a, b)"),
        ("int f(int a, int b) { return 2 * (a - b); }", "2 * (a - b)", "2 * Math.abs(a - b)"),
        ("void f(int best, int x) { best = x; }", "best = x", "best = Math.max(best, x)"),
        ("boolean f(int[] a, int[] b) { return a == b; }", "a == b", "java.util.Arrays.equals(a, b)"),
        ("int[] f(int[] a) { return a; }", "a", "a.clone()"),
        ("Object f(java.util.List<String> a) { return a; }", "a", "new java.util.ArrayList<>(a)"),
        ("String f(String s, int i) { return s.substring(i); }", "s.substring(i)", "s.substring(0, i)"),
        ("String f(String s, int i) { return s.substring(1, i); }", "s.substring(1, i)", "s.substring(i)"),
        ("void f(StringBuilder s) { s.append(1).append(2); }", "s.append(1).append(2)", "s.append(1)"),
        ("String f(String s, String t) { return s + t; }", "s + t", "t + s"),
        ("int f(int[] a, int i) { return a[i] + 1; }", "a[i] + 1", "a[i + 1]"),
        ("int f(int[] a, int i) { return 2 * a[i + 1]; }", "2 * a[i + 1]", "2 * (a[i] + 1)"),
        ("boolean f(int a, int b) { return a % 4 == b % 4; }", "a % 4 == b % 4", "a % 3 == b % 3"),
        ("boolean f(int[] a) { return a[0] > 1; }", "a[0] > 1", "a.length > 0 && a[0] > 1"),
        ("boolean f(int a, int b) { return a > 1 || b > 1; }", "a > 1 || b > 1", "(a > 1 || b > 1) && a != 0"),
        ("int n;\n//@ ensures n == \\old(n) + 2 * k;\nvoid f(int k) { n = k; }", "n = k", "n = n + 2 * k"),
    ],
)
def test_a_mistake_with_a_literal_a_type_a_call_or_an_idiom_is_undone(text, expression, tried):
    assert tried in edits(text, expression)


@pytest.mark.parametrize(
    ("text", "expression", "tried"),
    [
        ("boolean f(int a, int b) { return a < 5 && b == 1; }", "a < 5 && b == 1", "a <= 5 && b != 1"),
        ("int f(int a, int b) { return a * b; }", "a * b", "Math.abs(a) * Math.abs(b)"),
        ("boolean f(char c) { return c == 'y'; }", "c == 'y'", "c == 'y' || c == 'Y'"),
        ("boolean f(int x, int y, int z) { return x + y == z; }", "x + y == z", "x + y == z || x + z == y"),
        ("boolean f(int a, int b, int c) { return a + b > c; }", "a + b > c", "a + b > c && a + c > b && c + b > a"),
    ],
)
def test_two_mistakes_or_a_missing_case_are_undone(text, expression, tried):
    assert tried in edits(text, expression, listed=double_edits)


@pytest.mark.parametrize(
    ("expression", "actual", "expected", "tried"),
    [
        ('"No"', "3 No\n4 No\n", "3 none\n4 none\n", '"none"'),
        ("','", "1,2,3", "1;2;3", "';'"),
        ("a", "123", "1, 2, 3", 'a + ", "'),
        ('"a"', "a", 'a "b"\n', '"a \\"b\\"\\n"'),
    ],
    ids=["word", "character", "separator", "escapes"],
)
def test_the_expected_text_says_what_to_write(expression, actual, expected, tried):
    text, call = f"void f(StringBuilder s, int a) {{ s.append({expression}); }}", f"s.append({expression})"
    assert f"s.append({tried})" in edits(text, call, Hints(texts=[(actual, expected)]))
    assert f"s.append({tried})" not in edits(text, call)


def test_a_method_that_only_the_contract_calls_is_not_taken_from_it():
    oracle = "/*@ pure @*/ int oracle(int a) { return a; }\n"
    found = edits(oracle + "//@ ensures \\result == oracle(a * a);\nint f(int a) { return 7; }", "7")
    assert "a * a" in found
    assert not [each for each in found if "oracle" in each]


def test_an_operand_with_an_effect_is_not_replaced():
    text = "int at; int next() { return at++; } int f(int[] a) { int n = a.length; return next(); }"
    assert not {"n", "a.length"} & set(edits(text, "next()"))


def test_a_start_value_is_a_likelier_mistake_for_a_running_maximum_than_for_a_sum():
    text = "int f(int[] a) {{ int v = 0; for (int x : a) {} return v; }}"
    for_maximum, for_sum = (edits(text.format(each), "0") for each in ("if (x > v) v = x;", "v += x;"))
    assert for_maximum.index("a[0]") < for_maximum.index("-1")
    assert for_sum.index("a[0]") > for_sum.index("-1")


def test_only_an_inner_loop_starts_after_another_counter():
    text = "void f(int n) {{ for (int i = 1; i < n; i++) {} }}"
    assert "i + 1" in edits(text.format("for (int j = 0; j < n; j++);"), "0")
    assert "i + 1" not in edits(text.format("{ int j = 0; }"), "0")
