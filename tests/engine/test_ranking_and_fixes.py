"""The first suspect, its reasons, and the fixes that are offered. test_overfitting.py has those that are refused."""

import pytest
from engine_support import fixture


def fixes(failure):
    return [(fix.kind, fix.line_text.strip()) for suspect in failure.suspects for fix in suspect.fixes]


def method(contract, body, parameters="int a, int b", result="int"):
    return f"class A {{\n//@ {contract}\nstatic {result} f({parameters}) {{\n{body}\n}}\n}}"


SMALL = "requires 0 <= a && a < 90 && 0 <= b && b < 90;"


@pytest.mark.parametrize(
    ("ensures", "wrong", "right"),
    [
        ("a + b", "return a * b;", "return a + b;"),
        ("a + 37", "return a + 73;", "return a + 37;"),
        ("a + 1", "return a;", "return a + 1;"),
        ("2 * b", "return 2 * a;", "return 2 * b;"),
        ("-a", "return a;", "return -a;"),
        ("a - 2 * b", "return 2 * b - a;", "return a - 2 * b;"),
        ("(a > 5 ? 1 : 0)", "if (a > 5 && b > 7) return 1; return 0;", "if (a > 5) return 1; return 0;"),
        ("(b > 7 && a > 5 ? 1 : 0)", "if (a > 5) return 1; return 0;", "if (a > 5 && b > 7) return 1; return 0;"),
    ],
    ids=["operator", "constant", "off-by-one", "variable", "negation", "swap", "extra-conjunct", "missing-conjunct"],
)
def test_each_kind_of_slip_is_mended(project, ensures, wrong, right):
    failure = project.failure(method(f"{SMALL} ensures \\result == {ensures};", wrong))
    assert fixes(failure)[0] == ("code", right)


def test_a_fix_keeps_the_formatting_and_says_how_far_it_was_checked(project):
    failure = project.failure(fixture("demo/Shipping.java").replace("grams >= 2000", "grams>=2000 /* kg */"))
    fix = failure.suspects[0].fixes[0]
    assert (fix.line_text, fix.checked) == ("        if (grams>2000 /* kg */) {", "holds for all inputs")
    assert any(each.startswith("It fails for `grams = 2000`, and passes for `grams = ") for each in failure.details)


def test_a_wrong_constant_is_blamed_where_it_is_declared(project):
    failure = project.failure("""
        class A {
            static final int DOZEN = 13;
            //@ requires 0 <= boxes && boxes < 100;
            //@ ensures \\result == 12 * boxes;
            static int eggs(int boxes) { return boxes * DOZEN; }
        }
    """)
    assert fixes(failure)[0] == ("code", "static final int DOZEN = 12;")


def test_two_faults_are_both_named(project):
    """Forcing line 11 mends the first failure too, but only by running the other faulty line."""
    failures = project.method(fixture("ranking/TwoFaults.java"), fixes=False).failures
    assert [each.suspects[0].location.line for each in failures] == [9, 12]
    assert any("two faults: on line 9 and on line 12" in each for each in failures[0].details)


@pytest.mark.parametrize("with_fixes", [True, False])
def test_failures_with_one_cause_agree_across_files(project, with_fixes):
    project.write(
        "B.java",
        """
        class B {
            //@ requires 0 <= x && x < 1000;
            //@ ensures \\result == 2 * x;
            static int twice(int x) {
                return x + 2;
            }
        }
        """,
    )
    body = "int sum = a + b;\nreturn B.twice(sum);"
    failure = project.failure(method(f"{SMALL} ensures \\result == 2 * (a + b);", body), fixes=with_fixes)
    first = failure.suspects[0].location
    assert (first.path, first.line) == ("B.java", 5)


def test_a_wrong_loop_invariant_gets_the_nearest_true_one(project):
    failure = project.failure(fixture("ranking/WrongInvariant.java"))
    assert failure.suspects[0].role == "contract"
    assert fixes(failure)[0][1].startswith("//@ maintaining 0 <= i && i <= n;")


def test_clauses_that_contradict_each_other_are_blamed(project):
    failures = project.method("""
        class A {
            //@ requires 0 <= a && a < 9;
            //@ ensures \\result > a;
            //@ ensures \\result != 77;
            //@ ensures \\result < a;
            static int f(int a) { return a + 1; }
        }
    """).failures
    assert {each.location.line for each in failures[0].suspects[:2]} == {3, 5}


def test_a_missing_precondition_is_proposed(project):
    failure = project.failure(method("requires a >= 0 && b >= 0;\n//@ ensures \\result == a / b;", "return a / b;"))
    assert failure.suspects[0].location.line == 5
    assert fixes(failure)[0] == ("precondition", "//@ requires b != 0;\n//@ ensures \\result == a / b;")


def test_the_explanation_names_the_conjunct_the_value_and_the_chain(project):
    body = "int unused = b;\nint low = a - 1;\nint kept = low;\nreturn kept;"
    failure = project.failure(method("ensures \\result < 50 && \\result == a;", body), inputs={"a": 5, "b": 0})
    assert "`\\result == a` is false: `\\result` is 4 and `a` is 5." in failure.details
    assert failure.suspects[0].reasons[0] == "It sets `low` to 4. With 5, the postcondition would hold for this input."
    assert [step.text for step in failure.chain] == ["low = 4", "kept = 4", "returns 4"]


def test_a_condition_that_is_wrong_on_many_iterations_is_a_suspect(project):
    body = "int found = 0;\nfor (int i = 0; i < a.length; i++)\nif (a[i] > 0)\nfound++;\nreturn found;"
    text = method("ensures \\result == (\\num_of int i; 0 <= i < a.length; a[i] == 0);", body, "int[] a")
    failure = project.failure(text, inputs={"a": [0] * 6}, fixes=False)
    assert not any(each.location.line == 6 for path in failure.paths for each in path.deviations)
    assert 6 in [each.location.line for each in failure.suspects]


def test_a_fix_does_not_join_the_word_before_it(project):
    failure = project.failure(method(f"{SMALL} ensures \\result == a;", "return-a;"))
    assert fixes(failure)[0] == ("code", "return a;")


def test_a_condition_that_the_run_never_met_is_not_said_to_have_been_taken(project):
    body = "if (a > 0) {\nif (b > 0)\nreturn 1;\n}\nreturn 0;"
    failure = project.failure(method("requires a == 0 && b == 0; ensures \\result == 1;", body), fixes=False)
    reasons = {each.location.line: each.reasons[0] for each in failure.suspects}
    assert reasons[4].startswith("The run took the false branch.")
    assert reasons[5].startswith("With an earlier branch changed, the run would take the false branch.")


def test_a_parameter_whose_name_ends_in_this_is_shown_as_any_other(project):
    failure = project.failure(method("ensures \\result > 0;", "return sortthis.length;", "int[] sortthis"), fixes=False)
    assert failure.inputs_text == "sortthis = []"


def test_a_call_that_is_spelled_with_an_escape_is_still_localized(project):
    failure = project.failure(method(f"{SMALL} ensures \\result == (a < b ? a : b);", "return Math.m\\u0061x(a, b);"))
    assert failure.suspects[0].location.line == 4


def test_a_constant_is_never_mended_with_a_field_of_an_instance(project):
    result = project.check("""
        class A {
            static final int MOST = 5;
            int room;
            //@ ensures \\result == room;
            int most() { return MOST; }
            //@ ensures \\result > 0;
            static int limit() { return MOST; }
        }
    """)
    assert result.problems == ()
    assert fixes(result.methods[0].failures[0]) == [("code", "int most() { return room; }")]


@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("greatest", "int best = a[0];"),
        ("reverse", "for (int i = 0; i < a.length / 2; i++) {"),
        ("swap", "a[j] = kept;"),
        ("last", "return a[a.length - 1];"),
        ("has", "if (a[i] == wanted) {"),
        ("copy", "to[i++] = from[j++];"),
        ("mean", "return (x + y) / 2;"),
        ("same", "return a.equals(b);"),
    ],
)
def test_a_slip_that_people_make_is_mended_on_the_first_suspect(project, name, right):
    failure = project.failure(fixture("ranking/Slips.java"), method=name)
    assert failure.suspects[0].fixes[0].line_text.strip() == f"{right} // FAULT"


def test_like_edits_on_one_line_get_titles_that_tell_them_apart(project):
    failure = project.failure(fixture("ranking/Slips.java"), method="copy")
    titles = [fix.title for fix in failure.suspects[0].fixes]
    assert titles == ["Change `j` to `i` at column 16", "Change `j` to `i` at column 28"]


def test_a_condition_is_a_suspect_though_its_next_evaluation_would_fail(project):
    contract = "requires a.length == 1 && a[0] == 5; ensures \\result == 1;"
    body = "int i = 0;\nwhile (a.length <= i && a[i] != 0)\ni++;\nreturn i;"
    failure = project.failure(method(contract, body, "int[] a"), fixes=False)
    assert 5 in [suspect.location.line for suspect in failure.suspects]


def test_a_null_in_a_local_says_how_to_allow_it(project):
    failure = project.failure(method("ensures true;", "String s = t;\nreturn 0;", "/*@ nullable @*/ String t"))
    assert failure.kind == "nullness"
    assert "`/*@ nullable @*/`" in failure.details[0]


def test_an_overflow_is_not_mended_by_changing_the_other_results(project):
    failure = project.failure(method("ensures \\result >= 0;", "return x < 0 ? -x : x;", "int x"))
    assert {kind for kind, _ in fixes(failure)} == {"precondition"}


def test_a_remainder_that_must_not_be_negative_becomes_floor_mod(project):
    failure = project.failure(method("ensures \\result >= 0;", "return a % 7;", "int a"))
    assert fixes(failure) == [("code", "return Math.floorMod(a, 7);")]


def test_a_wrong_enum_constant_is_told_with_the_right_one(project):
    failure = project.failure("""
        class A {
            enum Light { RED, AMBER, GREEN }
            //@ ensures \\result == (go ? Light.GREEN : Light.RED);
            static Light show(boolean go) {
                Light light = Light.RED;
                if (go)
                    light = Light.AMBER;
                return light;
            }
        }
    """)
    assert fixes(failure)[0] == ("code", "light = Light.GREEN;")
    assert failure.suspects[0].reasons[0].startswith("It sets `light` to AMBER. With GREEN,")


def test_an_increment_whose_value_is_used_may_change_sides(project):
    failure = project.failure(method(f"{SMALL} ensures \\result == a + 1;", "return a++;"))
    assert fixes(failure)[0] == ("code", "return ++a;")


def test_a_null_guard_that_is_the_wrong_way_round_is_mended(project):
    body = "if (s != null || s.isEmpty()) return 0;\nreturn s.length();"
    failure = project.failure(method("ensures \\result >= 0;", body, "/*@ nullable @*/ String s"))
    assert fixes(failure)[0] == ("code", "if (s == null || s.isEmpty()) return 0;")


def test_no_value_is_promised_to_work_where_it_only_escapes_one_witness(project):
    failure = project.failure(method("ensures (\\forall int i; i > 100; i != \\result);", "return 100000;", ""))
    assert not any("100001" in reason for reason in failure.suspects[0].reasons)


def test_an_edit_that_only_kills_a_branch_is_not_named(project):
    failure = project.failure(
        method(f"{SMALL} ensures \\result == b;", "if (a > 50)\nreturn a * a - 3 * b;\nelse return b;")
    )
    [reasons] = [each.reasons for each in failure.suspects if each.location.line == 4]
    assert "The failure goes away if this line keeps every run out of a branch." in reasons
    assert not any("no checked fix" in each for each in reasons)


def test_a_fault_in_a_lambda_is_mended_in_the_lambda(project):
    body = "java.util.function.IntPredicate p =\nx -> x > 18;\nreturn p.test(a);"
    failure = project.failure(method(f"{SMALL} ensures \\result == (a >= 18);", body, result="boolean"))
    assert (failure.suspects[0].location.line, fixes(failure)[0]) == (5, ("code", "x -> x >= 18;"))


def test_a_division_that_drops_its_fraction_is_mended(project):
    text = method(f"{SMALL} ensures \\result == (a + b) / 2.0;", "return (a + b) / 2;", result="double")
    assert fixes(project.failure(text))[0] == ("code", "return (a + b) / 2.0;")


def test_a_nan_is_told_with_a_round_number_and_ruled_out(project):
    failure = project.failure(method("ensures \\result >= 0;", "return x < 0 ? -x : x;", "double x", "double"))
    assert failure.suspects[0].reasons[0].startswith("It returns NaN. With 0.0,")
    assert fixes(failure)[0][1].startswith("//@ requires !Double.isNaN(x);")


def test_a_fault_is_followed_through_a_library_call_that_has_no_circuit(project):
    body = "int square = a * a - 1;\nreturn (int) Math.sqrt(square);"
    failure = project.failure(method("requires 1 <= a < 90; ensures \\result == a;", body, "int a"), fixes=False)
    assert 4 in [each.location.line for each in failure.suspects]
    assert not any("It sets `square`" in reason for each in failure.suspects for reason in each.reasons)


def test_a_loop_that_must_ask_again_is_mended(project):
    body = "int choice = in.nextInt();\nwhile (choice < 1 && choice > 9)\nchoice = in.nextInt();\nreturn choice;"
    failure = project.failure(method("ensures 1 <= \\result && \\result <= 9;", body, "java.util.Scanner in"))
    assert fixes(failure)[0] == ("code", "while (choice < 1 || choice > 9)")


def test_the_bound_for_a_compound_assignment_keeps_its_operand_together(project):
    text = """
        class A {
            //@ requires 0 <= a && a <= 1000 && 0 <= b && b <= 1000;
            //@ ensures \\result == total - a - b;
            static int f(int total, int a, int b) {
                total -= a + b;
                return total;
            }
        }
    """
    assert any("Integer.MIN_VALUE <= total - (a + b)" in each for _, each in fixes(project.failure(text)))
