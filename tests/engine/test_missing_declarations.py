"""Fixes that add `nullable` or a class invariant."""

import pytest


def fixes(failure):
    return [fix for suspect in failure.suspects for fix in suspect.fixes]


def declared(result):
    """The edited lines of the fixes that add either, for all failures."""
    found = (fix for failure in result.failures for fix in fixes(failure))
    return [fix.line_text.strip() for fix in found if fix.title.startswith(("Declare", "Add the invariant"))]


def in_class(members):
    return f"class A {{\n{members}\n}}"


@pytest.mark.parametrize(
    ("members", "edited"),
    [
        ("int f() {\nString s = null;\nreturn 0; }", "/*@ nullable @*/ String s = null;"),
        ("int f(String t) {\nfinal String s;\ns = null;\nreturn 0; }", "final /*@ nullable @*/ String s;"),
        ("String f() {\nreturn null; }", "/*@ nullable @*/ String f() {"),
        ("void f() { g(null); }\n//@ requires true;\nvoid g(Object o) {}", "void g(/*@ nullable @*/ Object o) {}"),
        ("void f() { next = null; }\nA next = this;", "/*@ nullable @*/ A next = this;"),
        ("void f() {\nA[] all = {this};\nall[0] = null; }", "/*@ nullable @*/ A[] all = {this};"),
    ],
    ids=["declaration", "assignment", "result", "parameter", "field", "cell"],
)
def test_nullable_is_offered_where_null_does_no_harm(project, members, edited):
    failure = project.failure(in_class(f"//@ ensures true;\n{members}"), method="f")
    assert edited in [fix.line_text.strip() for fix in failure.suspects[0].fixes]


@pytest.mark.parametrize("field", ["A next;", "A next = null;"])
def test_a_field_that_a_constructor_leaves_null_may_be_nullable(project, field):
    result = project.method(in_class(f"{field}\n//@ ensures true;\nA() {{}}"))
    assert set(declared(result)) == {f"/*@ nullable @*/ {field}"}


def test_nullable_comes_before_another_value_for_a_local(project):
    failure = project.failure(in_class("//@ ensures true;\nint f(String t) {\nString s = null;\nreturn 0; }"))
    assert (failure.suspects[0].location.line, fixes(failure)[0].title) == (4, "Declare `s` as `nullable`")


def test_one_fix_allows_all_the_nulls_of_a_method(project):
    body = "if (b) {\nString s = null;\n} else {\nA t = null;\n}"
    result = project.method(in_class(f"//@ ensures true;\nvoid f(boolean b) {{\n{body}\n}}"))
    assert [each.suspects[0].location.line for each in result.failures] == [5, 7]
    assert declared(result) == 2 * ["/*@ nullable @*/ String s = null;\n} else {\n/*@ nullable @*/ A t = null;"]


def test_nullable_is_no_fix_where_the_null_is_then_dereferenced(project):
    assert (
        declared(project.method(in_class("//@ ensures true;\nint f() { String s = null; return s.length(); }"))) == []
    )


def test_nullable_is_no_fix_where_it_lets_in_an_input_that_fails(project):
    result = project.method(in_class("//@ ensures true;\nvoid f(int[] a) { int n = a.length; a = null; }"))
    assert [each.kind for each in result.failures] == ["nullness"]
    assert declared(result) == []


def test_nullable_is_no_fix_where_another_method_relies_on_the_field(project):
    members = (
        "int[] a = {};\n//@ ensures true;\nint size() { return a.length; }\n//@ ensures true;\nvoid f() { a = null; }"
    )
    result = project.method(in_class(members))
    assert result.failures
    assert declared(result) == []


def test_an_override_may_not_return_null_where_its_interface_forbids_it(project):
    text = (
        "interface I { String f(); }\nclass A implements I {\n//@ ensures true;\npublic String f() { return null; } }"
    )
    result = project.method(text)
    assert result.failures
    assert declared(result) == []


COUNTER = """
    class A {
        private /*@ spec_public @*/ int size; // How many.
        %s
        //@ requires size < 100;
        void grow() { size++; }
        //@ ensures \\result >= 0;
        int size() { return size; }
    }
"""


def test_a_missing_invariant_is_the_first_suspect(project):
    [first, *_] = project.failure(COUNTER % "").suspects
    assert (first.location.line, first.role, first.fixes[0].kind) == (2, "contract", "contract")
    assert first.fixes[0].line_text.endswith("int size; // How many.\n    //@ public invariant size >= 0;")


@pytest.mark.parametrize(
    "breaks_it",
    ["A(int n) { size = n; }", "void shrink() { if (size > -9) size--; }", "static void spoil(A a) { a.size = -5; }"],
    ids=["constructor", "method", "static-method"],
)
def test_an_invariant_that_the_class_does_not_keep_is_no_fix(project, breaks_it):
    result = project.method(COUNTER % breaks_it)
    assert result.failures
    assert declared(result) == []


def test_a_public_field_gets_no_invariant(project):
    result = project.method((COUNTER % "").replace("private /*@ spec_public @*/", "public"))
    assert result.failures
    assert declared(result) == []


def test_an_invariant_may_take_several_facts(project):
    result = project.method("""
        class A {
            private final int[] cells = new int[4]; private int top; void clear() { top = 0; }
            void push(int x) { if (top < cells.length) cells[top++] = x; }
            //@ ensures true;
            int peek() { return top == 0 ? 0 : cells[top - 1]; }
        }
    """)
    [line] = set(declared(result))
    assert "/*@ private invariant top >= 0; @*/" in line
    assert "/*@ private invariant top <= cells.length; @*/" in line


def test_two_bounds_that_meet_are_written_as_an_equality(project):
    result = project.method("""
        class A {
            private int opened, closed;
            void visit() { if (opened < 9) { opened++; closed++; } }
            //@ ensures \\result;
            boolean isBalanced() { return opened - (long) closed == 0; }
        }
    """)
    assert declared(result) == ["private int opened, closed;\n    //@ private invariant opened == closed;"]


def test_the_code_is_left_alone_where_no_calls_lead_to_the_failure(project):
    failure = project.failure("""
        class A {
            private int size;
            void grow() { if (size < 9) size++; }
            //@ ensures \\result == (size != 0);
            boolean hasSome() { return size > 0; }
        }
    """)
    assert [fix.title for fix in fixes(failure)] == ["Add the invariant `size >= 0`"]


def test_an_invariant_is_also_found_for_fields_that_the_package_sees(project):
    result = project.method((COUNTER % "").replace("private /*@ spec_public @*/ ", ""))
    assert [each.splitlines()[-1].strip() for each in declared(result)] == ["//@ invariant size >= 0;"]


def test_an_invariant_is_no_fix_where_a_rare_call_breaks_it(project):
    result = project.method(COUNTER % "void reset(int key) { size = (key ^ 4660) == 305419896 ? -7 : 0; }")
    assert result.failures
    assert declared(result) == []


def test_an_invariant_is_no_fix_where_a_method_that_is_not_analyzed_may_break_it(project):
    result = project.method(COUNTER % "void load(org.lib.Store store) { size = store.read(); }")
    assert result.failures
    assert declared(result) == []
