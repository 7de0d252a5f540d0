"""Patches that meet the contract without mending anything. In each test, one guard alone keeps such a patch out."""

import pytest
from engine_support import method

from locfaults.limits import TooLarge
from locfaults.search.search import Search

SMALL = "requires 0 <= a && a < 90;"


def fixes(failure, kind=None):
    """The lines as each fix would leave them."""
    found = [fix for suspect in failure.suspects for fix in suspect.fixes if kind in (None, fix.kind)]
    return [fix.line_text.strip() for fix in found]


def fixed_lines(failure):
    return {suspect.location.line for suspect in failure.suspects if suspect.fixes}


def patched_lines(failure):
    """Those with a patch that is no fix."""
    return {each.location.line for each in failure.suspects if any("no checked fix" in why for why in each.reasons)}


def preconditions(project, text, **settings):
    """Those that are proposed for the last method, which must be violated."""
    failures = project.method(text, **settings).failures
    assert failures
    return [each for failure in failures for each in fixes(failure, "precondition")]


# The known runs


def test_throwing_for_the_failing_input_is_no_fix(project):
    body = "if (a > 90) throw new IllegalArgumentException();\nreturn a % 90;"
    failure = project.failure(method("requires 0 <= a < 99; ensures \\result == a;", body))
    assert fixed_lines(failure) == {5}


def test_throwing_for_the_failing_input_is_a_fix_where_the_contract_asks_for_it(project):
    contract = "requires 0 <= a < 99; ensures \\result < 90; signals (IllegalArgumentException) a >= 90;"
    failure = project.failure(method(contract, "if (a > 90) throw new IllegalArgumentException();\nreturn a;"))
    assert fixes(failure)[0] == "if (a >= 90) throw new IllegalArgumentException();"


def test_throwing_where_a_passing_run_returned_is_no_fix(project):
    contract = "requires 0 <= a < 16; ensures \\result >= 10; signals (IllegalArgumentException) true;"
    failure = project.failure(method(contract, "if (a > 12) throw new IllegalArgumentException();\nreturn a * a;"))
    thrown = [each for each in fixes(failure) if each.startswith(("if (a >= 0)", "if (a < 12)", "if (a != 12)"))]
    assert failure.suspects
    assert thrown == []


def test_ruling_out_some_runs_by_an_assumption_is_no_fix(project):
    body = "int k = 3;\n//@ assume a < 4 * k;\nreturn k * a;"
    failure = project.failure(method("requires 0 <= a < 12; ensures \\result == 2 * a;", body))
    assert fixed_lines(failure) == {6}


def test_an_edit_with_which_every_failing_run_overflows_is_no_patch(project):
    contract = "requires a > 0; ensures (a == 5 ==> \\result == 77) && (a == 6 ==> \\result == -9);"
    failures = project.method(method(contract, "int k = 3;\nreturn a + k;")).failures
    assert {each.kind: patched_lines(each) for each in failures} == {"postcondition": set(), "overflow": set()}


def test_an_edit_that_breaks_a_passing_run_is_no_patch(project):
    contract = "ensures a == 7 ==> \\result == 8; ensures a == 8 ==> \\result == 77; ensures a > 8 ==> \\result == a;"
    failures = project.method(method(f"{SMALL} {contract}", "return a;")).failures
    reasons = [why for failure in failures for suspect in failure.suspects for why in suspect.reasons]
    assert reasons
    assert not any("`a + 1`" in why for why in reasons)


# What a weak contract allows


def test_dropping_the_operation_that_fails_is_no_fix(project):
    failure = project.failure(method("requires -50 <= a <= 50; ensures \\result != 777;", "return 100 / a;"))
    assert fixes(failure, "code") == []
    assert fixes(failure, "precondition")


def test_an_overflow_is_not_mended_by_changing_any_other_result(project):
    failure = project.failure(
        method("requires a >= -5; ensures \\result >= 0;", "return a < 0 ? 7 : a + a / 2000000000;")
    )
    assert fixes(failure, "code") == []


def test_an_edit_that_makes_the_result_constant_is_no_fix(project):
    failure = project.failure(method("requires -9 < a < 90; ensures \\result >= 0;", "int r = a;\nreturn r;"))
    assert fixes(failure, "code") == []


def test_an_edit_that_keeps_the_other_results_comes_first(project):
    failure = project.failure(
        method("requires 0 <= a <= 50; ensures \\result < 60;", "int b = a + 10;\nreturn b % 61;")
    )
    assert fixes(failure)[0] == "return b % 60;"


def test_with_one_input_an_edit_that_keeps_the_results_of_others_comes_first(project):
    body = "int r = a + 1;\nif (a == 21) r = 19;\nreturn r;"
    failure = project.failure(method("requires a == 20; ensures \\result == 19;", body))
    assert fixes(failure)[0] == "if (a == 20) r = 19;"


def test_a_method_that_the_contract_calls_is_not_bent_to_fit_the_code(project):
    failure = project.failure("""
        class A {
            //@ requires 0 <= a && a < 90;
            //@ pure
            static int next(int a) { return a + 1; }
            //@ requires 0 <= a && a < 90;
            //@ ensures \\result == next(a);
            static int f(int a) {
                int n = next(a);
                return a;
            }
        }
    """)
    assert fixed_lines(failure) == {9}


def test_a_clause_is_not_edited_where_the_code_has_a_fix(project):
    failure = project.failure(method(SMALL, "int b = a;\n//@ assert b > 0;\nreturn b;"))
    assert (fixes(failure)[0], fixes(failure, "contract")) == ("int b = a + 1;", [])


# The full analysis


def test_an_edit_that_passes_the_tests_but_not_the_analysis_is_no_fix(project):
    body = "int r = a - b;\nif ((a ^ 4660) == 305419896) r = 0;\nreturn r;"
    contract = "requires 0 <= a < 999999999 && 0 <= b < 9; ensures \\result == a + b;"
    failure = project.failure(method(contract, body, "int a, int b"))
    assert failure.suspects
    assert "int r = a + b;" not in fixes(failure)


def test_an_edit_that_the_analysis_finds_a_new_failure_in_is_no_patch(project):
    body = "int r = a - b;\n//@ assert r != 305419896 || b != 7 || a > r;\nreturn r;"
    contract = "requires 0 <= a < 999999999 && 0 <= b < 9; ensures \\result == a + b;"
    failure = project.failure(method(contract, body, "int a, int b"))
    assert "int r = a + b;" not in fixes(failure)
    assert 4 not in patched_lines(failure)


def test_a_fix_for_a_given_input_must_hold_for_the_others(project):
    text = method(f"{SMALL} requires 0 <= b < 90; ensures \\result == a + b;", "return a * b;", "int a, int b")
    failure = project.failure(text, inputs={"a": 1, "b": 1})
    assert (failure.inputs, fixes(failure)) == ({"a": 1, "b": 1}, ["return a + b;"])


def test_an_edit_that_is_too_large_to_check_is_no_fix(project, monkeypatch):
    def too_large(*_, **__):
        raise TooLarge

    monkeypatch.setattr(Search, "refute", too_large)
    failure = project.failure(method(f"{SMALL} ensures \\result == a;", "return -a;"))
    assert failure.suspects
    assert fixed_lines(failure) | patched_lines(failure) == set()


@pytest.mark.parametrize("gap", ["covered", "completes", "undecided"])
def test_an_edit_whose_analysis_gives_no_passing_verdict_is_no_fix(project, monkeypatch, gap):
    refute = Search.refute

    def with_gap(search, *arguments, **keywords):
        refutation, found = refute(search, *arguments, **keywords), search.findings
        setattr(found, gap, {"covered": None, "completes": False, "undecided": found.runs[0]}[gap])
        return refutation

    monkeypatch.setattr(Search, "refute", with_gap)
    failure = project.failure(method(f"{SMALL} ensures \\result == a;", "return -a;"))
    assert (fixed_lines(failure), patched_lines(failure)) == (set(), {4})


def test_an_edit_with_which_a_small_input_never_ends_is_no_fix(project):
    body = "long i = 0;\nwhile (i > n)\ni += 2;\nreturn i;"
    failure = project.failure(method("requires 2 <= n <= 9; ensures \\result == n;", body, "int n", "long"))
    assert "while (i != n)" not in fixes(failure)


def test_a_measure_is_not_blamed_for_a_loop_that_never_ends(project):
    body = "long i = n;\n//@ decreases i;\nwhile (i > 0)\ni++;\nreturn 0;"
    failure = project.failure(method("requires 0 <= n <= 9;", body, "int n"), fixes=False)
    assert failure.suspects[0].role != "contract"


def test_an_assertion_is_not_blamed_where_it_is_the_whole_contract(project):
    failure = project.failure(method(SMALL, "int b = a - 1;\n//@ assert b >= 0;\nreturn b;"), fixes=False)
    assert failure.suspects[0].location.line == 4


# Dead branches


def test_an_edit_that_makes_a_branch_dead_is_no_fix(project):
    text = method(
        f"{SMALL} ensures \\result == b;",
        "if (a > 50) {\nint c = a * a;\nreturn c - 3 * b; }\nreturn b;",
        "int a, byte b",
    )
    assert 4 not in fixed_lines(project.failure(text))


def test_the_way_to_a_forbidden_throw_may_become_dead(project):
    body = "if (a <= 0) throw new IllegalArgumentException();\nreturn a;"
    failure = project.failure(method(f"normal_behavior {SMALL} ensures \\result == a;", body))
    assert fixes(failure)[0] == "if (a < 0) throw new IllegalArgumentException();"


def test_a_patch_that_leaves_a_dead_branch_comes_after_one_that_does_not(project):
    body = "if (a >= 0) {\nif (a < 5)\nreturn a - 1 + 2;\nreturn a + 2;\n}\nreturn a;"
    contract = f"{SMALL} ensures a < 5 ==> \\result == a; ensures a >= 5 ==> \\result == a;"
    failure = project.method(method(contract, body)).failures[0]
    assert [each.location.line for each in failure.suspects if each.location.line in (4, 6)] == [6, 4]


def test_killing_a_branch_does_not_hide_a_wrong_assertion(project):
    body = "if (a > 50) {\n//@ assert a * a < 7;\n}\nreturn a;"
    failure = project.failure(method(f"{SMALL} ensures \\result == a;", body))
    assert failure.suspects[0].location.line == 5


# Other contracts

SHARED_HELPER = """
    class A {
        static int step() { return 2; }
        //@ ensures \\result == 2;
        static int two() { return step(); }
        //@ ensures \\result == 3;
        static int three() { return step(); }
    }
"""


def test_an_edit_that_breaks_the_known_runs_of_another_method_is_no_patch(project):
    contract = "ensures a ==> \\result == 3; ensures !a ==> \\result == 40;"
    text = SHARED_HELPER.replace("ensures \\result == 3;", contract).replace("three()", "three(boolean a)")
    assert [2 in patched_lines(each) for each in project.method(text).failures] == [False, False]


def test_an_edit_that_breaks_another_contract_on_a_rare_input_is_no_fix(project):
    failure = project.failure("""
        class A {
            static int step() { return 2; }
            //@ ensures \\result != 305419896;
            static int other(int a) { return (a ^ 4660) == 98765432 ? 305419893 + step() : 0; }
            //@ ensures \\result == 3;
            static int three() { return step(); }
        }
    """)
    assert fixed_lines(failure) == {6}


def test_an_edit_that_leaves_another_method_no_passing_run_is_no_fix(project, monkeypatch):
    monkeypatch.setattr("locfaults.repair.validation._TRIED_ON_OTHERS", 0)
    failure = project.failure(SHARED_HELPER.replace("ensures \\result == 2", "requires step() == 2"))
    assert fixed_lines(failure) == {6}


def test_an_edit_of_a_constant_must_keep_the_contracts_of_its_own_file(project):
    project.write(
        "B.java", "class B {\nstatic final int N = 2;\n//@ ensures \\result == 2;\nstatic int n() { return N; }\n}"
    )
    failure = project.failure(method(f"{SMALL} ensures \\result == 3 * a;", "return B.N * a;"))
    assert "B.java" in {each.location.path for each in failure.suspects}
    assert not any(each.fixes for each in failure.suspects if each.location.path == "B.java")


# Preconditions

DIVIDES = "int f(int a) { return 100 / a; }"


def test_a_precondition_is_proposed_for_a_plain_method(project):
    assert preconditions(project, f"class A {{\n//@ ensures \\result <= 100;\n{DIVIDES}\n}}")


def test_no_precondition_is_proposed_for_one_of_several_cases(project):
    contract = "requires a > 5; ensures \\result < 20; also requires a <= 5; ensures \\result <= 100;"
    assert preconditions(project, f"class A {{\n//@ {contract}\n{DIVIDES}\n}}") == []


def test_an_override_may_not_demand_more(project):
    text = (
        f"interface I {{ int f(int a); }}\nclass A implements I {{\n//@ ensures \\result <= 100;\npublic {DIVIDES}\n}}"
    )
    assert preconditions(project, text) == []


def test_no_precondition_goes_into_a_class_that_has_a_specification_file(project):
    project.write("A.jml", "class A {\n//@ ensures true;\nint g();\n}")
    text = f"class A {{\nint g() {{ return 1; }}\n{DIVIDES}\n}}"
    assert preconditions(project, text, method="f") == []


def test_no_precondition_goes_on_a_constructor_that_is_not_written(project):
    assert preconditions(project, "record A(int n) {\n//@ invariant n != 0;\n}") == []


def test_no_precondition_hides_a_callee_that_breaks_its_own_contract(project):
    text = """
        class A {
            //@ ensures true;
            static int g(int a) { int n = 100; return n / a; }
            //@ requires -9 < b < 9;
            static int f(int b) {
                int c = 100 / (b - 1);
                return c + g(b);
            }
        }
    """
    assert preconditions(project, text) == []


def test_a_precondition_must_keep_most_passing_runs(project):
    assert preconditions(project, method("requires -50 <= a <= 9;", "int b = a + 3;\nreturn 100 / b;")) == []


def test_a_precondition_that_is_ill_defined_on_the_failing_input_is_no_fix(project):
    text = method("ensures true;", "return a.length;", "/*@ nullable @*/ int[] a")
    assert [each.splitlines()[0] for each in preconditions(project, text)] == ["//@ requires a != null;"]


def test_a_precondition_must_not_just_avoid_the_faulty_line(project):
    contract = f"{SMALL} requires 0 <= b < 9; ensures \\result == (a == 0 ? 7 * b * b + 3 : 100 / a);"
    assert preconditions(project, method(contract, "if (a == 0)\nreturn b;\nreturn 100 / a;", "int a, int b")) == []


def test_a_precondition_must_not_break_a_caller(project):
    text = f"class A {{\n//@ ensures \\result <= 100;\n{DIVIDES}\n//@ ensures true;\nint g() {{ try {{ return f(0); }}"
    text += " catch (ArithmeticException e) { return 0; } }\n}"
    assert preconditions(project, text, method="f") == []
