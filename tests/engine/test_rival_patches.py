"""Patches that pass every test, and that only tests vouch for."""

import json
import subprocess
import sys

import pytest

from locfaults.repair.guards.arguments import Arguments


@pytest.fixture
def fixes(tmp_path):
    def run(code, *calls):
        """Each call of `A.f` is a test, with the result that it expects. Returns the lines as each fix leaves them."""
        tests = (f"@Test public void t{at}() {{ assertEquals({each}); }}" for at, each in enumerate(calls))
        imports = "import java.util.*; import org.junit.*; import static org.junit.Assert.*;"
        (tmp_path / "A.java").write_text(f"import java.util.*;\nclass A {{\n{code}\n}}")
        (tmp_path / "ATest.java").write_text(f"{imports}\npublic class ATest {{ {' '.join(tests)} }}")
        command = [sys.executable, "-m", "locfaults", "test", "--jobs=1", "--timeout=120", "--format=json", tmp_path]
        report = json.loads(subprocess.run(command, capture_output=True, timeout=300).stdout)
        methods = (method for file in report["files"] for method in file["methods"])
        [failure, *_] = (failure for method in methods for failure in method["failures"])
        return [fix["line_text"].strip() for suspect in failure["suspects"] for fix in suspect["fixes"]]

    return run


def test_a_patch_that_crashes_on_a_call_like_those_of_the_tests_is_no_fix(fixes):
    loop = "for (int i = 0; i < a.size(); i++)\nsum += a.get(i);"
    code = f"static int f(List<Integer> a) {{\nint sum = 0;\n{loop}\nreturn sum; }}"
    found = fixes(
        code, "7, A.f(Arrays.asList(4, 7))", "9, A.f(Arrays.asList(5, 3, 8, 6))", "2, A.f(Arrays.asList(3, 2))"
    )
    assert not [each for each in found if "i++;" in each or "++i" in each or "get(i++" in each]


def test_equally_likely_patches_that_differ_are_withheld(fixes):
    code = "static int f(int a, int b, int c) {\nreturn a * 10; }"
    assert fixes(code, "20, A.f(1, 2, 2)", "50, A.f(9, 5, 5)", "70, A.f(3, 7, 7)") == []
    assert fixes(code, "20, A.f(1, 2, 4)", "50, A.f(9, 5, 6)", "70, A.f(3, 7, 7)") == ["return b * 10; }"]


def test_the_calls_of_an_instance_method_are_varied_too(fixes):
    code = "int f(int a, int b, int c) {\nreturn a * 10; }"
    assert fixes(code, "20, new A().f(1, 2, 2)", "50, new A().f(9, 5, 5)", "70, new A().f(3, 7, 7)") == []


def test_a_number_is_not_tuned_to_one_test(fixes):
    code = "static int f(int[] a) {\nint most = 0;\nfor (int each : a) if (each > most) most = each;\nreturn most; }"
    found = fixes(code, "3, A.f(new int[] {1, 3})", "-1, A.f(new int[] {-4, -1, -2})")
    assert found[0] in ("int most = a[0];", "int most = Integer.MIN_VALUE;")
    assert "int most = -1;" not in found


def test_one_truth_value_does_not_vouch_for_a_rare_edit(fixes):
    code = "static boolean f(String s, int n) {\nreturn s.length() > n; }"
    assert (
        fixes(code, 'true, A.f("abc", 2)', 'false, A.f("ab", 7)', 'false, A.f("abcdef", 4)', 'true, A.f("abcdefg", 1)')
        == []
    )


def test_a_call_without_arguments_can_take_the_place_of_a_varied_one():
    assert Arguments().varied([], [], "clear", seed=1) == []
