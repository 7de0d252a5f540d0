"""Where the contract or a declaration is at fault, it is the first suspect, and gets the fix."""

import pytest


def first(result):
    """The one line that every failure puts first, with the line as its first fix leaves it."""
    suspects = [failure.suspects[0] for failure in result.failures]
    [found] = {(each.location.line, each.fixes[0].line_text.strip() if each.fixes else None) for each in suspects}
    return found


@pytest.mark.parametrize(
    ("wrong", "right", "method"),
    [
        ("total == total + n", "total == \\old(total) + n", "void f(byte n) { total += n; }"),
        (
            "a[0] == a[1] && a[1] == a[0]",
            "a[0] == \\old(a[1]) && a[1] == \\old(a[0])",
            "void f() { int t = a[0]; a[0] = a[1]; a[1] = t; }",
        ),
        ("\\result == p && q", "\\result == (p && q)", "boolean f(boolean p, boolean q) { return p && q; }"),
        ("p && q == \\result", "(p && q) == \\result", "boolean f(boolean p, boolean q) { return p && q; }"),
        (
            "(\\forall int k; 0 <= k < n; a[n] == 7)",
            "(\\forall int k; 0 <= k < n; a[k] == 7)",
            "void f(int n) { for (int i = 0; i < n && i < 2; i++) a[i] = 7; }",
        ),
    ],
    ids=["old", "old-twice", "precedence", "precedence-left", "quantifier"],
)
def test_a_slip_in_a_postcondition_is_undone(project, wrong, right, method):
    requires = "a.length == 2 && 0 <= total < 99" + (" && n <= 2" if "int n" in method else "")
    text = f"class A {{ int total; int[] a;\n//@ requires {requires};\n//@ ensures {wrong};\n{method}\n}}"
    assert first(project.method(text)) == (3, f"//@ ensures {right};")


def test_one_fix_adds_old_to_every_clause_that_lacks_it(project):
    text = "class A { int x, y;\n//@ ensures x == y;\n//@ ensures y == x;\nvoid f() { int t = x; x = y; y = t; }\n}"
    assert first(project.method(text)) == (2, "//@ ensures x == \\old(y);\n//@ ensures y == \\old(x);")


def test_an_exceptional_case_gets_the_condition_of_its_signals_clause(project):
    result = project.method("""
        class A {
            /*@ normal_behavior requires n >= 0; ensures \\result == n;
              @ also exceptional_behavior
              @ signals (IllegalArgumentException e) n < 0; @*/
            int f(int n) { if (n < 0) throw new IllegalArgumentException(); return n; }
        }
    """)
    assert first(result) == (3, "@ also exceptional_behavior requires n < 0;")


@pytest.mark.parametrize(("constructor", "words"), [("", "implicit constructor"), ("A() { }", "the constructor")])
def test_a_field_that_no_constructor_sets_is_blamed(project, constructor, words):
    result = project.method(
        f"class A {{\nint rank;\n//@ invariant rank * rank == 49 * 49;\n{constructor}\n}}", fixes=False
    )
    assert first(result) == (2, None)
    assert words in result.failures[0].suspects[0].reasons[0]


@pytest.mark.parametrize("modifier", ["static", "public"])
@pytest.mark.parametrize(("wrong_for", "line"), [(77, 7), (3, 3)])
def test_a_method_that_only_the_contract_calls_is_blamed_only_if_it_fails_in_that_call(
    project, wrong_for, line, modifier
):
    result = project.method(f"""
        class A {{
            //@ requires 0 <= n < 99; ensures \\result == 2 * n;
            {modifier} /*@ pure @*/ int twice(int n) {{ return n == {wrong_for} ? 2 * n + 1 : 2 * n; }}
            //@ requires n == 3;
            //@ ensures \\result == twice(n);
            {modifier} int f(int n) {{
                return n {"+" if line == 3 else "*"} n;
            }}
        }}
    """)
    assert first(result)[0] == line
