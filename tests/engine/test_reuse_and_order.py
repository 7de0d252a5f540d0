"""A warm engine answers as a fresh one does, and does less work."""

import pytest
from engine_support import Partials

from locfaults.engine.engine import Engine
from locfaults.engine.interface import Listener

TEXT = """
    class A {
        static int step() { return 1; }
        //@ requires 0 <= x && x < 100000;
        //@ ensures \\result == x + 1;
        static int next(int x) { return x + step(); }
        //@ requires 0 <= x && x < 100000;
        //@ ensures \\result == x;
        static int same(int x) { return x; }
    }
"""


def work(project, text):
    before = project.engine.counts["runs"]
    verdicts = [each.verdict for each in project.check(text, fixes=False).methods]
    return verdicts, project.engine.counts["runs"] - before


def test_methods_that_only_moved_are_not_checked_again(project):
    assert work(project, TEXT)[1] > 0
    assert work(project, TEXT.replace("class A {", "class A {\n\n")) == (["holds", "holds"], 0)
    assert project.check().methods[0].location.line == 7


@pytest.mark.parametrize(("old", "new"), [("return 1", "return 2"), ("x + 1", "x + 2"), ("x + step", "x - step")])
def test_a_change_in_the_code_the_contract_or_a_callee_is_seen(project, old, new):
    work(project, TEXT)
    assert work(project, TEXT.replace(old, new))[0] == ["violated", "holds"]


def test_a_change_in_another_file_is_seen(project):
    text = TEXT.replace("x + step()", "x + B.STEP")
    project.write("B.java", "class B { static final int STEP = 1; }")
    assert work(project, text)[0] == ["holds", "holds"]
    assert "B.java" in project.check().depends_on
    project.write("B.java", "class B { static final int STEP = 2; }")
    assert work(project, text)[0] == ["violated", "holds"]


def test_the_order_of_work_changes_no_result(project):
    text = TEXT.replace("return 1", "return 2").replace("return x;", "return x + step() - 1;")
    last_first = project.check(text, first_line=8)
    project.engine = Engine(project)
    assert project.check(text) == last_first


def test_squiggles_come_before_fixes(project):
    final = project.check(TEXT.replace("return 1", "return 2"), listener=(listener := Partials()))
    first = listener.seen[0].methods[0].failures[0].suspects
    assert first and not any(each.fixes for each in first)
    assert final.methods[0].failures[0].suspects[0].fixes


def test_a_listener_cancels_by_raising(project):
    class Cancels(Listener):
        def working(self, method, done, total):
            raise InterruptedError

    with pytest.raises(InterruptedError):
        project.check(TEXT, listener=Cancels())


def test_a_violation_is_kept_until_its_lines_move_or_its_code_gains_a_caller(project):
    faulty = TEXT.replace("return 1", "return 2")
    first = project.check(faulty)
    runs = project.engine.counts["runs"]
    assert project.check(faulty) == first
    assert project.engine.counts["runs"] == runs

    moved = project.check(faulty.replace("class A {", "class A {\n"))
    assert moved.methods[0].failures[0].suspects[0].location.line == 3

    relied_on = project.check(faulty.replace("return x;", "return x + step() - 2;"))
    assert not any(each.fixes for each in relied_on.methods[0].failures[0].suspects if each.location.line == 2)


def test_the_last_counterexample_is_shown_while_a_slow_analysis_goes_on(project, monkeypatch):
    monkeypatch.setattr("locfaults.engine.check._PREVIEW_SECONDS", -1)
    before = project.check(TEXT.replace("return 1", "return 2")).methods[0].failures[0]
    project.check(TEXT.replace("return 1", "return 3"), listener=(listener := Partials()))
    [preview] = listener.seen[0].methods[0].failures
    assert (preview.inputs, preview.suspects) == (before.inputs, ())


def test_a_pasted_copy_of_a_method_gets_its_own_result(project):
    copy = "//@ ensures \\result == 1;\nstatic int one() { return 1; }\n"
    text = "class A {\n" + copy + copy.replace("return 1", "return 2") + "}"
    assert work(project, text)[0] == ["holds", "violated"]


def test_a_fix_that_calls_another_method_is_not_kept_when_that_changes(project):
    def titles(text):
        return [fix.title for each in project.failure(text).suspects for fix in each.fixes]

    text = """
        class A {
            //@ requires 0 <= x && x < 1000;
            //@ ensures \\result == x * x + 7;
            static int f(int x) { return low(x); }
            static int low(int x) { return x; }
            static int high(int x) { return x * x + 7; }
        }
    """
    assert "Change `low` to `high`" in titles(text)
    assert "Change `low` to `high`" not in titles(text.replace("return x * x + 7", "return x * x + 8"))


def test_an_assignment_in_an_unrelated_method_is_seen(project):
    text = """
        class A {
            private int limit = 3;
            //@ ensures \\result == 3;
            int limit() { return limit; }
            void other() {}
        }
    """
    assert project.method(text).verdict == "holds"
    assert project.method(text.replace("other() {}", "other() { limit++; }")).verdict == "violated"


def test_a_change_in_an_overload_that_was_not_called_is_seen(project):
    text = """
        class A {
            static class Box<T> {}
            static int f(Object any) { return 1; }
            static int f(Box<Integer> box) { return 2; }
            //@ ensures \\result == 1;
            static int g(Box<String> box) { return f(box); }
        }
    """
    assert project.method(text).verdict == "holds"
    assert project.method(text.replace("Box<Integer>", "Box<String>")).verdict == "violated"


def test_a_nowarn_that_leaves_its_line_is_seen(project):
    text = "class A { //@ ensures true;\n int next(int x) { return x + 1; } //@ nowarn;\n}"
    assert project.method(text).verdict == "holds-within-bounds"
    assert project.method(text.replace("} //@", "}\n//@")).verdict == "violated"
