"""Methods whose inputs are too large or too rare for the first level of model checking."""

import pytest

from locfaults.ir.bounds import BoundKind

ONE_HOT = """
    class A {
        //@ requires a.length == 12 && b.length == 12;
        //@ requires (\\exists int i; 0 <= i < 12; a[i] == 1 && (\\forall int j; 0 <= j < 12 && j != i; a[j] == 0));
        //@ requires (\\forall int i; 0 <= i < 12; b[i] == a[i] + 77);
        //@ ensures %s;
        static double norm(double[] a, double[] b) {
            double sum = 0;
            for (int i = 0; i < 12; i++) sum += a[i] * b[i] / (b[i] * b[i] + 1);
            return sum;
        }
    }
"""


def test_tests_get_their_inputs_from_the_precondition_alone(project):
    assert project.method(ONE_HOT % "\\result > 1", fixes=False).verdict == "violated"


def test_the_length_of_an_array_that_may_be_another_is_known(project):
    method = project.method("""
        class A {
            //@ requires a.length == 40 && b.length == 40 && a != b;
            //@ ensures \\result == 40;
            static int count(int[] a, int[] b) { int n = 0; while (n < b.length) n++; return n; }
        }
    """)
    assert method.verdict == "holds"


def test_a_range_is_not_taken_from_an_alias_to_its_owner(project):
    failure = project.failure("""
        class A {
            //@ requires b.length == 3;
            //@ ensures \\result == 3;
            static int f(int[] a, int[] b) { return a.length; }
        }
    """)
    assert failure.inputs["a"] == []


def test_a_method_that_is_too_much_for_the_solver_counts_its_tests(project):
    method = project.method("""
        class A {
            //@ requires 1 < n && n < 1000;
            //@ ensures \\result != 1000002; // No square leaves this remainder.
            static long f(long n) {
                long h = n;
                for (int i = 0; i < 300; i++) h = (h * h + n) % 1000003;
                return h * h % 1000003;
            }
        }
    """)
    [bound] = method.bounds
    assert (method.verdict, bound.kind) == ("holds-within-bounds", BoundKind.TESTED)
    assert f"the {bound.limit} tested" in method.reason


@pytest.mark.parametrize(("name", "verdict"), [("Rook", "violated"), ("Other", "holds-within-bounds")])
def test_a_class_is_an_input(project, name, verdict):
    method = project.method(f"""
        class Piece {{}}
        class Rook extends Piece {{}}
        class Other {{}}
        class A {{
            //@ ensures !\\result;
            static boolean f(Class<? extends Piece> type) {{ return type.getSimpleName().equals("{name}"); }}
        }}
    """)
    assert method.verdict == verdict


def test_overloads_without_a_body_are_told_apart(project):
    failure = project.failure("""
        interface Sized { /*@ pure @*/ int size(); /*@ pure @*/ int size(int level); }
        class A {
            //@ ensures \\result;
            static boolean f(Sized s) { return s.size() != 71234 || s.size(2) != -9876; }
        }
    """)
    told = " ".join(failure.details)
    assert "71234" in told and "-9876" in told
