"""`paths` is the published algorithm's answer. Each expectation here was worked out from its definition."""

DISTANCE = """
    class A {
        //@ ensures \\result == (from < to ? to - from : from - to);
        static int distance(int from, int to) {
            int sign = 0;
            if (from < to) {
                sign = sign + 2;
            }
            int gap;
            if (sign == 1) {
                gap = to - from;
            } else {
                gap = from - to;
            }
            return gap;
        }
    }
"""
BOTH = """
    class A {
        //@ ensures \\result == 3;
        static int both(boolean a, boolean b) {
            int total = 0;
            if (a) total += 1;
            if (b) total += 2;
            return total;
        }
    }
"""


def rows(failure):
    return [
        ([each.location.line for each in path.deviations], [[each.line for each in found] for found in path.mcs])
        for path in failure.paths
    ]


def test_the_path_and_each_deviation_have_their_correction_sets(project):
    failure = project.failure(DISTANCE, inputs={"from": 0, "to": 1})
    assert failure.inputs == {"from": 0, "to": 1}
    assert rows(failure) == [([], [[12], [14]]), ([9], [[4], [6]])]
    assert failure.paths[1].deviations[0].taken is False


def test_only_minimal_sets_of_deviations_within_the_bound_count(project):
    inputs = {"a": False, "b": False}
    assert rows(project.failure(BOTH, inputs=inputs)) == [([], [[4], [7]]), ([5, 6], [])]
    assert rows(project.failure(BOTH, inputs=inputs, deviations=1)) == [([], [[4], [7]])]


def test_a_correction_set_may_need_several_statements(project):
    text = """
        class A {
            //@ ensures low == 1 && high == 2;
            static void split() {
                int unused;
                int low = 0;
                int high = 0;
            }
        }
    """
    assert rows(project.failure(text)) == [([], [[5, 6]])]
    assert rows(project.failure(text, mcs_size=1)) == [([], [])]


def test_returning_a_local_that_the_contract_names_is_no_suspect(project):
    failure = project.failure("""
        class A {
            //@ ensures twice == 4;
            static int f() {
                int twice = 2 * 3;
                return twice;
            }
        }
    """)
    assert [each.location.line for each in failure.suspects] == [4]


def test_a_deviation_names_one_execution_and_a_selector_all(project):
    failure = project.failure(
        """
        class A {
            //@ ensures \\result == n;
            static int count(int n) {
                int i = 0;
                while (i < n - 1) i++;
                return i;
            }
        }
        """,
        inputs={"n": 3},
    )
    assert [(each.location.line, each.execution) for each in failure.paths[1].deviations] == [(5, 3)]
    assert rows(failure)[0] == ([], [[4], [5], [6]])


def test_operands_of_a_condition_are_not_deviated_apart(project):
    failure = project.failure(
        """
        class A {
            //@ ensures \\result == 1;
            static int f(int[] a) {
                if (a[0] > 0 && a[1] > 0) return 1;
                return 0;
            }
        }
        """,
        inputs={"a": [0, 0]},
    )
    assert rows(failure) == [([], [[5]]), ([4], [])]


def test_for_a_runtime_check_the_check_is_the_hard_constraint(project):
    failure = project.failure(
        """
        class A {
            //@ ensures \\result == 99;
            static int last(int[] a) {
                int other = 5;
                int at = a.length;
                return a[at];
            }
        }
        """,
        inputs={"a": [1]},
    )
    assert (failure.kind, rows(failure)) == ("index-out-of-bounds", [([], [[5]])])
