"""Patches that make every check pass, and that nobody would write."""

import pytest


def fixes(result):
    """The lines as each fix would leave them."""
    assert result.failures
    suspects = (suspect for failure in result.failures for suspect in failure.suspects)
    return [fix.line_text.strip() for suspect in suspects for fix in suspect.fixes]


def in_class(*members):
    return "class A {\n" + "\n".join(members) + "\n}"


def test_a_helper_is_not_made_to_give_one_answer(project):
    text = in_class(
        "static boolean isRush(int hour) { return hour == 8 || hour == 17; }",
        "//@ requires 0 <= hour && hour < 24; ensures \\result <= 9;",
        "static int fare(int hour) { int extra = isRush(hour) ? hour : 0; return 1 + extra * extra / 33 * 2; }",
    )
    assert not [each for each in fixes(project.method(text)) if "hour == 8 &&" in each]


def test_a_computation_does_not_shrink_to_its_literal(project):
    text = in_class(
        "int side; int area() { return side * side; }",
        "//@ requires 0 <= side && side < 9; ensures \\result == 2;",
        "int half() { return area() / 2; }",
    )
    assert not [each for each in fixes(project.method(text)) if "{ return 2; }" in each]


def test_aliases_get_a_precondition_and_no_edit_that_changes_other_runs(project):
    text = in_class(
        "static final int[] SPARE = {1};",
        "//@ requires from.length == 1 && to.length == 1;",
        "//@ ensures \\result == 1;",
        "static int mark(int[] from, int[] to) { from[0] = 1; to[0] = 2; return from[0]; }",
    )
    found = fixes(project.method(text))
    assert any("requires from != to;" in each for each in found)
    assert not [each for each in found if "SPARE" in each or "to[0] = 1" in each or "return 1" in each]


def test_a_write_is_not_sent_elsewhere_to_get_rid_of_it(project):
    text = in_class("int level, spare;", "//@ ensures level == \\old(level);", "void touch() {\nlevel = 0;\n}")
    assert "spare = 0;" not in fixes(project.method(text))


def test_a_write_goes_to_the_variable_that_needs_it(project):
    contract = "//@ ensures level == n && spare == \\old(spare);"
    text = in_class("int level, spare;", contract, "void set(int n) {\nspare = n;\n}")
    assert "level = n;" in fixes(project.method(text))


@pytest.mark.parametrize(("label", "is_offered"), [("3", False), ("5", True)])
def test_a_constant_does_not_take_the_value_of_another_label(project, label, is_offered):
    text = in_class(
        "static final int LOW = 2;",
        f"static int cost(int k) {{ switch (k) {{ case LOW: return 7; case {label}: return 8; }} return 0; }}",
        "//@ ensures \\result == 3;",
        "static int low() { return LOW; }",
    )
    assert ("static final int LOW = 3;" in fixes(project.method(text))) == is_offered


def test_a_failure_beyond_the_bounds_is_not_just_put_off(project):
    body = "int n = 0; for (int v : a) if (v > 0) n++; return n;"
    assert fixes(project.method(in_class("//@ ensures \\result <= 40;", f"static int f(int[] a) {{ {body} }}"))) == []


def test_a_fix_for_a_failure_beyond_the_bounds_says_how_it_was_tested(project):
    body = "int sum = 0; for (int i = 0; i < n; i++) sum += i == 70 ? 1 : 2; return sum;"
    text = in_class("//@ requires 0 <= n < 999; ensures \\result == 2 * n;", f"static int f(int n) {{ {body} }}")
    assert "as large as the failing input" in project.failure(text).suspects[0].fixes[0].checked


def test_a_result_is_not_clamped_to_meet_a_bound(project):
    text = in_class("//@ requires -9 < a < 9; ensures \\result >= 0;", "static int f(int a) { return a % 7; }")
    assert not [each for each in fixes(project.method(text)) if "Math.max" in each or "Math.abs" in each]


def test_a_postcondition_does_not_lose_the_part_that_fails(project):
    contract = "//@ requires 0 <= n < 9; ensures \\result <= n & n * n > 99;"
    found = fixes(project.method(in_class(contract, "int f(int n) { return n / 2; }")))
    assert not [each for each in found if "|" in each or each.endswith("ensures \\result <= n;")]


def test_a_clause_is_not_made_to_hold_whatever_the_code_does(project):
    text = in_class("//@ requires 0 < n < 9;", "//@ ensures \\result < \\result - n;", "int f(int n) { return n; }")
    assert not [each for each in fixes(project.method(text)) if each.count("\\result") == 2]


@pytest.mark.parametrize("case", ["b == 0 ==> {}", "b != 0 ? \\result == a / b : {}"])
def test_a_precondition_leaves_every_case_of_the_postcondition_possible(project, case):
    contract = f"//@ requires 0 <= a < 9 && 0 <= b < 9; ensures {case};".format("\\result % 77 * 3 == 45 + 3 * a")
    text = in_class(contract, "int f(int a, int b) { return a / b; }")
    assert not [each for each in fixes(project.method(text)) if "requires b" in each]


def test_a_number_is_not_moved_until_its_comparison_is_always_true(project):
    contract = "//@ requires 0 <= a < 40 && 0 <= b < 40; ensures \\result <==> a > 5;"
    found = fixes(project.method(in_class(contract, "boolean f(int a, int b) {\nreturn a > 5 && b > 7;\n}")))
    assert found[0] == "return a > 5;"
    assert "return a > 5 && b > -7;" not in found


@pytest.mark.parametrize(
    "contract",
    ["invariant stock >= 0;\n//@ requires 0 < sold;", "requires 0 < sold && 0 <= stock; ensures stock >= 0;"],
)
def test_a_bound_alone_does_not_vouch_for_another_computation(project, contract):
    text = in_class("int stock; A() { }", f"//@ {contract}", "void sell(int sold) { stock -= sold; }")
    assert [each for each in fixes(project.method(text)) if "requires" not in each] == []


def test_a_loop_that_runs_past_an_array_is_shortened_and_not_wrapped(project):
    text = in_class(
        "//@ requires a.length == 4 && 0 <= n && n <= 4; ensures \\result >= 0;",
        "static int f(int[] a, int n) { int count = 0;\nfor (int i = 0; i <= n; i++)\nif (a[i] != 0) count++;",
        "return count; }",
    )
    assert fixes(project.method(text)) == ["for (int i = 0; i < n; i++)"]


def test_a_helper_does_not_put_an_endless_loop_beyond_the_bounds(project):
    text = in_class(
        "static boolean isLong(int lap) { return lap % 3 == 0 && lap % 100 != 0; }",
        "//@ requires 0 <= left; ensures \\result >= 1;",
        "static int laps(int left) { int lap = 1;",
        "while (left > 4) { if (!isLong(lap)) { left -= 4; lap++; } else if (left > 5) { left -= 5; lap++; } }",
        "return lap; }",
    )
    assert not [each for each in fixes(project.method(text)) if "isLong(int lap)" in each]


def test_a_wrong_sign_is_not_moved_into_a_divisor(project):
    text = in_class(
        "//@ requires 0 <= price && price < 100000; ensures \\result == price - price / 100 * 2;",
        "static int reduced(int price) {",
        "int discount = (price / 100) * 2;",
        "return price + discount; }",
    )
    found = fixes(project.method(text))
    assert found[0] == "return price - discount; }"
    assert not any("-100" in each for each in found)
