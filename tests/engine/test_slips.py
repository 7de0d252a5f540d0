"""A malformed clause gets a message that names the likely slip, and costs only itself."""

import pytest


def check(project, contract, result="0"):
    return project.check(f"class A {{\nint a, b;\n{contract}\nint f(int x, int y) {{ return {result}; }}\n}}")


@pytest.mark.parametrize(
    ("contract", "line", "words"),
    [
        ("//@ ensures \\result == x ^ y;", 3, "`==` binds tighter. Did you mean `(x ^ y)`?"),
        ("//@ ensures x & 1 != 0;", 3, "`!=` binds tighter. Did you mean `(x & 1)`?"),
        ("//@ ensures \\nothing;", 3, "Did you mean `assignable \\nothing`?"),
        ("//@ ensures a = 1;", 3, "Did you mean `==`?"),
        ("/*@requires x > 0\n *@ensures true;\n */", 3, "should end with `;`"),
        ("/*@ requires x > 0;\n * ensures true;\n */", 4, "Only `@` may start a line"),
        ("//@ assignable a;\n//@ modifies b;", 4, "only what both list may be written"),
    ],
)
def test_the_message_names_the_slip(project, contract, line, words):
    assert [each.location.line for each in check(project, contract).problems if words in each.message] == [line]


@pytest.mark.parametrize(
    "contract",
    ["/*@ ensures \\result == 2\n * 3; */", "//@ assignable a; also assignable b;", "//@ assignable a; assignable a;"],
)
def test_what_only_looks_like_a_slip(project, contract):
    result = check(project, contract, "6")
    assert (result.problems, result.methods[0].verdict) == ((), "holds")


@pytest.mark.parametrize("broken", ["ensures x +;", "ensures nobody;", "assignable a b;", "constraint a >;"])
def test_the_other_clauses_can_still_fail_but_not_pass(project, broken):
    contract = f"//@ {broken}\n//@ ensures \\result == 1;"
    for result, verdict in (("0", "violated"), ("1", "unsupported")):
        found = check(project, contract, result)
        assert [(each.location.line, each.severity) for each in found.problems] == [(3, "error")]
        assert found.methods[-1].verdict == verdict


@pytest.mark.parametrize("broken", ["requires x >;", "invariant a >;", "ensures x + requires x > 0;", "requirs x > 0;"])
def test_a_malformed_assumption_raises_no_alarm(project, broken):
    assert check(project, f"//@ {broken}\n//@ ensures \\result > 0;", "x + a").methods[-1].verdict == "unsupported"
