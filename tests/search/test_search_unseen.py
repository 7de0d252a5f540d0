"""Failures that no test meets are found behind a slip, a native and a copy of cells."""

import pytest
from search_support import check

from locfaults.ir.bounds import BoundKind

IS_RARE = "(key ^ 0x5a5a5a) == 0x123456"


def kinds(result):
    return sorted(each.kind for each in result.failures)


@pytest.mark.parametrize("fault", ["key == 0", IS_RARE], ids=["met by tests", "met by the solver alone"])
@pytest.mark.parametrize(("slip", "kind"), [("String none = null;", "nullness"), ("count++;", "frame")])
def test_a_slip_hides_no_wrong_result(slip, kind, fault):
    result = check(f"""
        static byte count;
        //@ requires count == 0;
        //@ assignable \\nothing;
        //@ ensures \\result;
        static boolean f(int key) {{ {slip} return !({fault}); }}""")
    assert kinds(result) == [kind, "postcondition"]


def test_a_native_on_constants_is_computed():
    result = check("""
        //@ ensures \\result == key;
        static long f(int key) { return key + 1024L - (long) Math.pow(2, 10); }""")
    assert result.verdict == "holds"


def test_a_guess_for_a_native_is_no_failure_and_no_proof():
    result = check("""
        //@ requires 0 <= n && n <= 1_000_000;
        //@ ensures \\result <= 1000;
        static int f(int n) { return (int) Math.sqrt(n); }""")
    assert (result.verdict, [each.kind for each in result.bounds]) == ("holds-within-bounds", [BoundKind.TESTED])


def test_a_failure_before_a_native_is_found():
    result = check(f"""
        static double f(int key, double x) {{ int n = {IS_RARE} ? 0 : 1; return 1 / n + Math.sqrt(x); }}""")
    assert kinds(result) == ["division-by-zero"]


@pytest.mark.parametrize(("index", "verdict"), [("at + 1", "holds-within-bounds"), ("at", "violated")])
def test_a_removal_moves_the_later_cells_down(index, verdict):
    result = check(f"""
        //@ requires 0 <= at && at < list.size() - 1 && {IS_RARE};
        //@ ensures list.get(at).equals(\\old(list.get({index})));
        static void f(java.util.List<Integer> list, int at, int key) {{ list.remove(at); }}""")
    assert result.verdict == verdict
    assert BoundKind.ITERATIONS not in [each.kind for each in result.bounds]
