"""Which inputs are found and shown, what each verdict says, and how `--input` is read."""

import pytest

LIMIT = """
    class A {
        //@ ensures \\result < 1000;
        static int same(int x) { return x; }
    }
"""
KINDS = """
    class A {
        enum Color { RED, GREEN }
        int size;
        //@ ensures size + a.length + text.length() + letter + other.size < 0 && color != null && flag;
        void f(int[] a, String text, char letter, Color color, boolean flag, A other) {}
    }
"""


def test_an_input_that_was_found_is_shrunk_and_a_pinned_one_is_not(project):
    assert project.failure(LIMIT).inputs == {"x": 1000}
    assert project.failure(LIMIT, inputs={"x": 123456}).inputs == {"x": 123456}


def test_a_pinned_input_that_passes_says_that_it_was_the_only_one(project):
    method = project.method(LIMIT, inputs={"x": 3})
    assert (method.verdict, method.reason) == ("holds", "for the given inputs")


def test_arrays_shrink_to_the_cells_that_matter(project):
    failure = project.failure("""
        class A {
            //@ ensures (\\forall int i; 0 <= i < a.length; a[i] != 7);
            static void f(int[] a) {}
        }
    """)
    assert failure.inputs == {"a": [7]}
    assert "The `\\forall` fails where `i` is 0." in failure.details


def test_every_kind_of_input_comes_back_as_it_was_given(project):
    inputs = {
        "this": {"size": 2},
        "a": [4, 5],
        "text": "hé",
        "letter": "x",
        "color": "GREEN",
        "flag": True,
        "other": {"@same": "this"},
    }
    failure = project.failure(KINDS, inputs=inputs)
    assert failure.inputs == inputs
    assert failure.inputs_text == (
        "this.size = 2, a = [4, 5], text = \"h\\u00e9\", letter = 'x', color = GREEN, flag = true, "
        "other = the same object as this"
    )


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"flg": True}, "did you mean `flag`?"),
        ({"flag": 1}, "`flag` must be true or false, not 1"),
        ({"a": [2**31]}, "`a[0]` must be a whole number"),
        ({"a": None}, "`a` cannot be null"),
        ({"color": "BLUE"}, "one of RED, GREEN"),
        ({"this": {"sise": 1}}, "did you mean `size`?"),
        ({"other": {"@same": "a"}}, "can be the same only as"),
    ],
)
def test_a_wrong_input_is_named_on_the_line_of_its_method(project, inputs, message):
    [problem] = project.check(KINDS, inputs=inputs).problems
    assert (problem.code, problem.location.line) == ("bad-input", 5)
    assert message in problem.message


def test_a_bounded_verdict_states_its_bound_and_a_deeper_one_finds_more(project):
    text = """
        class A {
            //@ requires 0 <= n && n <= 1000000;
            //@ ensures \\result;
            static boolean f(int n, int key) {
                boolean fine = true;
                for (int i = 0; i < n; i++) if (i == 5 && (key ^ 12345) + 77 == 987654) fine = false;
                return fine;
            }
        }
    """
    shallow = project.method(text, unwind=4, overflow="wrap")
    assert shallow.verdict == "holds-within-bounds"
    assert "up to 4 iterations" in shallow.reason
    assert project.failure(text, unwind=6, overflow="wrap").inputs == {"n": 6, "key": (987654 - 77) ^ 12345}


def test_no_time_is_unknown_and_never_a_pass(project):
    method = project.method(LIMIT, timeout=0)
    assert method.verdict == "unknown"
    assert "time ran out" in method.reason


def test_an_overflow_is_told_apart_from_a_logic_error(project):
    logic, overflow = project.method("""
        class A {
            //@ ensures \\result == a + b;
            static int add(int a, int b) { return a - b; }
        }
    """).failures
    assert (logic.kind, overflow.kind) == ("postcondition", "overflow")
    a, b = overflow.inputs.values()
    assert overflow.message == f"`a - b` overflows: {a} - {b} is {a - b}, which does not fit in `int`"


def test_an_ill_defined_precondition_leaves_inputs_out_with_a_warning(project):
    result = project.check("""
        class A {
            //@ requires a[2] == 7;
            //@ ensures \\result == 7;
            static int third(int[] a) { return a[2]; }
        }
    """)
    assert result.methods[0].verdict == "holds"
    assert [(each.code, each.location.line) for each in result.problems] == [("ill-defined-requires", 2)]


def test_a_formula_past_the_limit_is_refused(project, monkeypatch):
    monkeypatch.setattr("locfaults.limits.GATES", 100)
    result = project.check("""
        class A {
            //@ ensures \\result == a * b + a;
            static long f(int a, int b) { return a * (b + 1L); }
        }
    """)
    assert [(each.code, each.severity) for each in result.problems] == [("limit", "error")]
    assert result.methods[0].verdict == "unsupported"


def test_a_field_can_be_given_as_it_is_printed(project):
    assert project.failure(KINDS, inputs={"this.size": 7}).inputs["this"] == {"size": 7}


def test_a_bound_on_objects_is_not_said_to_cover_any_inputs(project):
    result = project.method("""
        class A {
            /*@ nullable @*/ A next;
            //@ ensures \\result >= 0;
            static int last(A a, int[] b) { for (int i = 0; i < b.length && a.next != null; i++) a = a.next; return 0; }
        }
    """)
    assert "references deep" in result.reason
    assert "any inputs" not in result.reason


@pytest.mark.parametrize(
    ("members", "inputs"),
    [
        (
            """int n;
            //@ requires all.length == 6;
            //@ ensures all[4].n == 1;
            static void f(A[] all) { all[4].n = 1; all[5].n = 2; }""",
            {"all": [*[{"n": 0}] * 5, {"@same": "all[4]"}]},
        ),
        (
            """//@ ensures \\result == a.equals(b);
            static <T> boolean f(T a, T b) { return a == b; }""",
            {name: {"@class": "Integer", "value": 128} for name in "ab"},  # Smaller ones are cached.
        ),
        (
            """enum Color { RED, GREEN }
            static class Box<T> { T value; }
            //@ ensures \\result;
            static boolean f(Box<Color> box) { return box.value == Color.RED; }""",
            {"box": {"value": "GREEN"}},
        ),
        (
            """record Even(int n) { Even { n = n % 100 * 2; } }
            //@ ensures \\result < 10;
            static int f(Even even) { return even.n(); }""",
            {"even": {"n": 5}},
        ),
        (
            """//@ ensures \\result < 2;
            static int f(double[] xs, double x, java.io.File file) { return xs.length; }""",
            {"xs": [0.0, 0.0], "x": 0.0},
        ),
    ],
)
def test_the_simplest_structured_input_is_found_and_can_be_passed_back(project, members, inputs):
    text = f"class A {{\n{members}\n}}"
    assert project.failure(text).inputs == project.failure(text, inputs=inputs).inputs == inputs


def test_endless_recursion_through_the_library_is_reported_in_the_file(project):
    failure = project.failure("""
        class A {
            public /*@ pure @*/ int hashCode() { return java.util.Objects.hashCode(this); }
            //@ ensures \\result == 0;
            static int f(A a) { return java.util.Objects.hashCode(a); }
        }
    """)
    assert (failure.kind, failure.location.path) == ("termination", "A.java")


@pytest.mark.parametrize(
    ("type", "element"),
    [("List<A>", "all.get(0)"), ("Optional<A>", "all.get()"), ("Map<Integer, List<A>>", "all.get(0).get(0)")],
)
def test_the_elements_of_a_collection_must_keep_their_invariants(project, type, element):
    text = f"""
        import java.util.*;
        class A {{
            int balance;
            //@ invariant balance >= 0;
            //@ requires {element} != null;
            static void overdraw({type} all) {{ {element}.balance = -1; }}
        }}
    """
    assert project.failure(text, fixes=False).kind == "invariant"


def test_the_message_of_an_exception_that_is_an_input_is_not_made_up(project):
    method = project.method("""
        class A {
            static class Named extends RuntimeException { Named() { super("named"); } }
            //@ ensures \\result;
            static boolean f(Named e) { return "named".equals(e.getMessage()); }
        }
    """)
    assert method.failures == ()
