"""A verdict states each of its bounds, and a method with errors has them all reported and no passing verdict."""

import pytest
from fixture_marks import FIXTURES

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.report.bounds import qualified

SEARCH = """
    class A {
        //@ requires (\\forall int i; 0 < i && i < a.length; a[i - 1] <= a[i]);
        //@ ensures \\result == -1 || a[\\result] == key;
        static int find(int[] a, int key) {
            int low = 0, high = a.length - 1;
            while (low <= high) {
                int middle = (low + high) >>> 1;
                if (a[middle] == key) return middle;
                if (a[middle] < key) low = middle + 1; else high = middle - 1;
            }
            return -1;
        }
    }
"""


def test_each_kind_of_bound_has_words_of_its_own():
    assert len({qualified("", [Bound(kind, 7, "it")]) for kind in BoundKind}) == len(BoundKind)


def test_bounds_of_one_kind_share_their_words():
    bounds = [Bound(BoundKind.ITERATIONS, 1), *(Bound(BoundKind.AS_INITIALIZED, subject=each) for each in "ab")]
    assert qualified("holds", bounds) == (
        "holds with loops of up to 1 iteration; not covered: changes to `a` and `b` after initialization"
    )


def test_the_reason_says_what_the_bounds_say_and_no_more(project):
    method = project.method(SEARCH, overflow="wrap")
    assert method.verdict == "holds-within-bounds"
    assert method.bounds
    assert method.reason == qualified("no failure", method.bounds)
    assert project.method(SEARCH.replace("class A", "\nclass  A"), overflow="wrap").bounds == method.bounds


@pytest.mark.parametrize("value", ["n", "0"])
def test_a_proof_and_a_violation_have_no_bounds(project, value):
    method = project.method(f"class A {{ //@ ensures \\result == n;\n int f(int n) {{ return {value}; }} }}")
    assert (method.reason, method.bounds) == (None, ())


def test_every_error_of_a_method_is_reported_once_at_its_token(project):
    result = project.check("""
        class A {
            //@ requires one > 0;
            //@ ensures \\result == two;
            static int f(int n) {
                return three + n;
            }
            //@ ensures true;
            static int caller(int n) { return f(n); }
            //@ ensures \\result == n;
            static int same(int n) { return n; }
        }
    """)
    places = [(each.location.line, each.location.column, each.code) for each in result.problems]
    assert places == [(2, 18, "jml-error"), (3, 28, "jml-error"), (5, 16, "java-error")]
    assert [each.verdict for each in result.methods] == ["unsupported", "unsupported", "holds"]
    assert result.methods[0].obstacle == result.problems[0]


def test_an_inherited_body_is_checked_again_when_it_changes(project):
    text = """
        interface Sized { //@ ensures \\result > 0;
            int size(); }
        class Base { public int size() { return 1; } }
        class A extends Base implements Sized {}
    """
    assert [(each.name, each.verdict) for each in project.check(text).methods] == [("A.size()", "holds")]
    assert project.method(text.replace("return 1", "return 0")).verdict == "violated"
    assert project.method(method="A.size").verdict == "violated"


def test_the_manual_names_each_kind_of_bound():
    page = (FIXTURES.parent / "docs/limits.md").read_text(encoding="utf-8")
    assert [kind for kind in BoundKind if f"`{kind}`" not in page] == []


@pytest.mark.parametrize(
    ("contract", "body", "options", "advice"),
    [
        ("ensures true", "", {"timeout": 0}, "a longer `timeout`"),
        ("requires n > 1000000000", "while (n > 0) n--;", {}, "a larger `unwind`"),
    ],
)
def test_an_unknown_says_what_to_try(project, contract, body, options, advice):
    method = project.method(f"class A {{ //@ {contract};\n static void f(int n) {{ {body} }} }}", **options)
    assert method.verdict == "unknown"
    assert f". Try {advice}" in method.reason


@pytest.mark.parametrize(
    ("clause", "body", "sentence"),
    [
        ("\\not_modified(a[0])", "a[0] = 7; return a;", "Here `a[0]` is 7 and was 0."),
        ("\\result == a", "return a.clone();", "These are two different objects."),
        ("\\fresh(\\result)", "return a;", "That object existed before the call."),
    ],
)
def test_a_note_does_not_mislead_about_time_or_identity(project, clause, body, sentence):
    text = f"class A {{ //@ requires a.length == 1; ensures {clause};\n static int[] f(int[] a) {{ {body} }} }}"
    assert sentence in project.failure(text).details


@pytest.mark.parametrize(
    "members",
    [
        "java.util.List<int> all;\n//@ ensures true;\nvoid f(int n) { all.add(n); }",
        "int size;\n//@ ensures true;\nstatic int f(Missing other) { A a = other; return a.size; }",
        "//@ ensures true;\nstatic int f(Missing other) { String s = other; return s.length(); }",
    ],
)
def test_a_value_of_a_type_that_is_not_known_gives_no_pass_and_no_alarm(project, members):
    assert project.method(f"class A {{\n{members}\n}}").verdict in ("unsupported", "unknown")
