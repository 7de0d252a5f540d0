"""Each way of leaving a run out is stated as a bound, and a method from which nothing is left out has none."""

import pytest
from search_support import check

from locfaults.ir.bounds import MAX_CELLS, MAX_LINKS, Bound, BoundKind

NODE = "static class Node { int value; /*@ nullable @*/ Node next; }"
CELL = "static class Cell { int value; }"
NEEDLE = "(key ^ 0x5a5a5a) == 0x123456"
"""No test hits this, so only model checking finds a failure behind it."""


def limits(result):
    assert result.verdict == "holds-within-bounds", result.reason
    return {each.kind: each.limit for each in result.bounds}


PROVED = {
    "a cell at any index": """
        //@ requires 0 <= i && i < cells.length;
        //@ ensures \\result == cells[i];
        static Object f(Object[] cells, int i) { return cells[i]; }""",
    "a row of any matrix": """
        //@ requires 0 <= i && i < m.length && m[i].length > 0;
        //@ assignable m[*][*];
        //@ ensures m[i][0] == 7;
        static void f(int[][] m, int i) { m[i][0] = 7; }""",
    "the head of any list": f"""{NODE}
        //@ ensures \\result == head.next;
        static /*@ nullable @*/ Node f(Node head) {{ return head.next; }}""",
    "a list that the precondition keeps short": f"""{NODE}
        //@ requires head.next == null || head.next.next == null;
        //@ ensures \\result <= 2;
        static int f(Node head) {{
            int n = 0;
            for (/*@ nullable @*/ Node at = head; at != null; at = at.next) n++;
            return n;
        }}""",
    "a loop that the precondition keeps short": """
        //@ requires 0 <= n && n <= 3;
        //@ ensures \\result == key;
        static int f(int n, int key) { for (int i = 0; i < n; i++) key = key ^ 0; return key; }""",
    "every constant of an enum": """
        enum Suit { CLUBS, DIAMONDS, HEARTS, SPADES }
        //@ ensures \\result == (a == b ? key : 0);
        static int f(Suit a, Suit b, int key) { return a.ordinal() == b.ordinal() ? key : 0; }""",
}


@pytest.mark.parametrize("members", PROVED.values(), ids=PROVED)
def test_a_method_from_which_nothing_is_left_out_is_proved(members):
    result = check(members)
    assert (result.verdict, result.bounds) == ("holds", ())


def test_a_loop_is_bounded_by_its_iterations():
    members = """
        //@ requires n >= 0;
        //@ ensures \\result == n;
        static int f(int n) { int i = 0; while (i < n) i++; return i; }"""
    assert limits(check(members, unwind=4)) == {BoundKind.ITERATIONS: 4}


def test_a_recursion_is_bounded_by_its_depth():
    members = """
        //@ requires n >= 0;
        //@ ensures \\result == 0;
        static int f(int n) { return n == 0 ? 0 : f(n - 1); }"""
    assert limits(check(members, unwind=4)) == {BoundKind.RECURSION: 4}


SUM = """
    //@ requires {};
    //@ ensures \\result == 0;
    static int f(int[] a, char[] b) {{
        int s = 0;
        for (int i = 0; i < a.length; i++) s &= a[i] & b.length;
        return s;
    }}"""


def test_short_arrays_are_stated_with_the_iterations():
    assert limits(check(SUM.format("true"), unwind=4)) == {BoundKind.ITERATIONS: 4, BoundKind.ARRAY_LENGTH: 5}


def test_arrays_of_different_least_lengths_are_bounded_by_their_extra_cells():
    found = limits(check(SUM.format("b.length >= 100"), unwind=4))
    assert found == {BoundKind.ITERATIONS: 4, BoundKind.EXTRA_CELLS: 5}


def test_a_binary_search_states_the_length_of_its_array():
    result = check("""
        //@ requires (\\forall int i; 0 < i && i < a.length; a[i - 1] <= a[i]);
        //@ ensures \\result == -1 || a[\\result] == key;
        static int f(int[] a, int key) {
            int low = 0, high = a.length - 1;
            while (low <= high) {
                int middle = low + (high - low) / 2;
                if (a[middle] == key) return middle;
                if (a[middle] < key) low = middle + 1; else high = middle - 1;
            }
            return -1;
        }""")
    assert BoundKind.ARRAY_LENGTH in limits(result)
    assert "any inputs" not in result.reason


def test_a_failure_that_needs_an_array_too_long_for_a_jvm_is_a_bound():
    result = check("""
        //@ ensures \\result;
        static boolean f(int[] a) { return a.length < Integer.MAX_VALUE; }""")
    assert result.bounds == (Bound(BoundKind.ARRAY_LENGTH, MAX_CELLS),)


def test_a_list_is_bounded_by_its_links():
    result = check(f"""{NODE}
        //@ requires a.next != null && a.next.next != null && a.next.next.next != null;
        //@ ensures true;
        static /*@ nullable @*/ Node f(Node a) {{ return a.next.next.next.next; }}""")
    assert limits(result) == {BoundKind.LINKS: MAX_LINKS}


def test_a_wide_tree_is_bounded_by_its_number_of_objects():
    result = check(
        """
        static class Tree { /*@ nullable @*/ Tree a, b, c, d; }
        static int size(/*@ nullable @*/ Tree t, int depth) {
            if (t == null || depth == 0) return 0;
            return 1 | size(t.a, depth - 1) | size(t.b, depth - 1) | size(t.c, depth - 1) | size(t.d, depth - 1);
        }
        //@ ensures true;
        static int f(Tree t) { return size(t, 3); }""",
        unwind=4,
    )
    assert BoundKind.LINKED_OBJECTS in limits(result)


def test_an_array_of_objects_is_bounded_by_its_cells():
    members = f"""{CELL}
        //@ ensures true;
        static void f(Cell[] cells) {{ for (Cell each : cells) each.value = 0; }}"""
    assert limits(check(members, unwind=4))[BoundKind.OBJECT_CELLS] == 4


def test_an_array_of_enums_is_as_long_as_one_of_numbers():
    members = """
        enum Light { OFF, ON }
        //@ ensures \\result <= lights.length;
        static int f(Light[] lights) { int n = 0; for (Light each : lights) if (each == Light.ON) n++; return n; }"""
    assert limits(check(members, unwind=8)) == {BoundKind.ITERATIONS: 8, BoundKind.ARRAY_LENGTH: 9}


def test_many_cells_are_bounded_by_their_aliases():
    result = check(f"""{CELL}
        //@ requires cells.length == 20;
        //@ ensures cells[19].value == 0;
        static void f(Cell[] cells) {{ for (Cell each : cells) each.value = 0; }}""")
    assert limits(result) == {BoundKind.ALIASES: None}


def test_a_walk_round_a_cycle_is_a_bound():
    result = check(f"""{NODE}
        //@ ensures true;
        static void f(/*@ nullable @*/ Node at) {{ while (at != null) at = at.next; }}""")
    assert BoundKind.NO_CYCLES in limits(result)


def test_a_walk_round_a_cycle_does_not_hide_another_endless_run():
    result = check(f"""{NODE}
        //@ ensures true;
        static void f(/*@ nullable @*/ Node at, int key) {{
            while (at != null) if (!({NEEDLE})) at = at.next;
        }}""")
    assert [each.kind for each in result.failures] == ["termination"]


@pytest.mark.parametrize("fault", ["true", NEEDLE], ids=["met by tests", "met by the solver alone"])
def test_a_quantifier_that_cannot_be_decided_is_no_pass(fault):
    result = check(f"""
        //@ ensures \\result ==> (\\exists int half; (half ^ 1) == half);
        static boolean f(int key) {{ return {fault}; }}""")
    assert result.verdict == "unknown"


def test_a_clause_that_is_too_long_to_evaluate_on_a_small_input_is_no_pass():
    result = check("""
        //@ ensures n == 0 || (\\forall int i; 0 <= i && i < 1_000_000_000; (i ^ n | 1) != 0);
        static void f(int n) {}""")
    assert result.verdict == "unknown"


@pytest.mark.parametrize("holder", ["java.util.List.of(new Odd())", "java.util.Optional.of(new Odd())"])
def test_printing_a_container_of_our_objects_is_no_proof(holder):
    result = check(f"""
        static class Odd {{ int zero; public String toString() {{ return "" + 1 / zero; }} }}
        //@ ensures true;
        static void f() {{ System.out.println({holder}); }}""")
    assert BoundKind.NOT_ANALYZED in limits(result)
