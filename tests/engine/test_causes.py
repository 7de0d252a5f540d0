"""One cause is told once: with what was expected, the false conjunct, and only the fields that matter."""

import pytest

from locfaults.report.causes import causes, failures_of

TWO_FAULTS = r"""
    class A {
        int size, limit, visits;
        //@ invariant 0 <= size && size <= limit && limit < 9 && 0 <= visits;

        //@ ensures \result == (size < limit);
        boolean hasRoom() { return !isFull(); }

        //@ ensures \result == (size == limit);
        /*@ pure @*/ boolean isFull() {
            return size > limit;
        }

        void add() { if (!isFull()) size++; }

        //@ ensures \result == (n >= 10);
        static boolean passes(int n) { return n > 10; }
    }
"""


def told(result):
    failed = failures_of(result.methods)
    return [[failed[each][0].name.partition("(")[0] for each in cause.members] for cause in causes(failed)]


@pytest.mark.parametrize("fixes", [True, False])
def test_the_method_that_holds_the_fault_leads_those_that_it_breaks(project, fixes):
    result = project.check(TWO_FAULTS, fixes=fixes)
    assert told(result) == [["A.isFull", "A.hasRoom", "A.add"], ["A.passes"]]
    first = causes(failures_of(result.methods))[0]
    lines = [each.suspect.location.line for each in first.ranking]
    assert lines[: first.best] == [10] and len(lines) == len(set(lines)) > 1
    for _, failure in failures_of(result.methods):
        fixed = [(fix.location, fix.text) for suspect in failure.suspects for fix in suspect.fixes]
        assert len(fixed) == len(set(fixed))


def test_failures_that_need_different_fixes_stay_apart_on_one_line(project):
    result = project.check(r"""
        class A {
            static int pick(boolean low, int n) { return low ? n - 2 : n + 2; }
            //@ requires 0 <= n && n < 9;
            //@ ensures \result == n - 1;
            static int before(int n) { return pick(true, n); }
            //@ requires 0 <= n && n < 9;
            //@ ensures \result == n + 1;
            static int after(int n) { return pick(false, n); }
        }
    """)
    assert told(result) == [["A.before"], ["A.after"]]


def test_of_an_object_only_the_fields_that_matter_are_told(project):
    for _, failure in failures_of(project.check(TWO_FAULTS, fixes=False).methods[:-1]):
        assert failure.account.inputs == "this.size = 0, this.limit = 0"
        assert failure.inputs == {"this": {"size": 0, "limit": 0, "visits": 0}}


@pytest.mark.parametrize(
    ("clause", "part", "expected"),
    [
        (r"\result == 7", None, r"`\result` to be 7, but it is 3"),
        (r"n >= 0 && 5 <= \result", r"5 <= \result", r"`\result` to be at least 5, but it is 3"),
        (r"n == 3 ==> n < \result", r"n < \result", r"`\result` to be greater than 3, but it is 3"),
        (r"\result != n", None, r"`\result` not to be 3, but it is"),
        (r"0 <= \result < 3", r"\result < 3", r"`\result` to be less than 3, but it is 3"),
        (r"n > 0 <==> \result > 5", None, r"`\result > 5` to be true, but it is false"),
        (r"\old(n) < n", None, r"`\old(n)` to be less than 3, but it is 3"),
        (r'"4".equals("" + \result)', None, r'`"" + \result` to be "4", but it is "3"'),
        (r"!(\result > 0)", None, r"`\result > 0` to be false, but it is true"),
        (r"\result < 0 || n < 0", None, r"`\result < 0 || n < 0` to be true, but it is false"),
        (
            r"(\forall int k; 0 <= k < 9; k < \result)",
            r"k < \result",
            r"`\result` to be greater than 3, but it is 3, where `k` is 3",
        ),
    ],
)
def test_what_was_expected_and_what_came(project, clause, part, expected):
    text = f"class A {{\n//@ requires n == 3;\n//@ ensures {clause};\nstatic int f(int n) {{ return n; }} }}"
    failure = project.failure(text, fixes=False)
    account, marked = failure.account, failure.marked
    assert account.expected == expected
    assert text.splitlines()[2][marked.column - 1 : marked.end_column - 1] == (part or f"ensures {clause}")
    assert not any("`n` is" in note for note in account.notes)
    assert (account.outcome is None) == expected.startswith("`\\result` ")


def test_a_call_stays_marked_where_it_breaks_a_precondition(project):
    failure = project.failure(
        """
        class A {
            //@ requires 0 <= n && n < 5;
            static void g(int n) {}
            //@ requires n == 4;
            static void f(int n) { g(n + 1); }
        }""",
        fixes=False,
    )
    assert failure.marked == failure.location
    assert failure.account.expected == "`n` to be less than 5, but it is 5"


def test_the_walk_has_the_calls_and_says_where_a_long_run_is_cut(project):
    failure = project.failure(
        r"""
        class A {
            static void rest() {}
            //@ ensures \result == 0;
            static int f() {
                rest();
                int sum = 0;
                for (int i = 0; i < 300; i++) sum++;
                return sum;
            }
        }""",
        fixes=False,
    )
    assert [(step.kind, step.location.line) for step in failure.walk[:2]] == [("visit", 5), ("value", 6)]
    assert [step.text for step in failure.walk if step.kind == "gap"] == ["505 steps left out"]
    assert {step.kind for step in failure.trace} == {"value", "branch"}
