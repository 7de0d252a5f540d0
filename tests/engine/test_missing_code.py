"""Where a write, a jump or a guard could be added, and how that is told."""

import pytest

from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.omissions import Missing

QUEUE = """
    class A {
        int head, size;
        //@ invariant 0 <= head && head < 4 && 0 <= size && size <= 4;
        //@ requires size > 0;
        //@ ensures size == \\old(size) - 1 && head == (\\old(head) + 1) % 4;
        void drop() {
            int old = head;
            head = (old + 1) % 4;
        }
    }
"""


def test_a_missing_update_is_named_and_the_innocent_lines_are_not(project):
    [suspect] = project.failure(QUEUE, fixes=False).suspects
    assert suspect.location.line == 8
    assert suspect.reasons[0].startswith("Nothing here changes `size`. If it went from 1 to 0 after this statement,")


def test_an_empty_body_is_blamed(project):
    text = "class A {\nboolean on;\n//@ ensures on;\nvoid start() { }\n}"
    [suspect] = project.failure(text, fixes=False).suspects
    assert suspect.location.line == 4
    assert "Nothing here changes `on`. If it went from false to true in this empty block" in suspect.reasons[0]


def test_a_write_that_the_frame_forbids_is_not_proposed(project):
    failure = project.failure(QUEUE.replace("requires size > 0;", "requires size > 0; assignable head;"), fixes=False)
    assert not any("`size`" in reason for each in failure.suspects for reason in each.reasons)


def test_a_wrong_expression_is_not_told_as_a_missing_write(project):
    contract = "//@ requires 0 <= a < 9; ensures \\result == a * a * a + 7 * a + 1234 % (a + 2);"
    failure = project.failure(f"class A {{\n{contract}\nstatic int f(int a) {{\nint x = a + 1;\nreturn x;\n}}\n}}")
    assert failure.suspects
    assert not any("Nothing here changes" in reason for each in failure.suspects for reason in each.reasons)


@pytest.fixture
def omissions(project, monkeypatch):
    """The best of each kind on each line, in a method of `int[] a`."""

    def find(ensures, body):
        found, localize = [], Diagnosis.localize
        monkeypatch.setattr(Diagnosis, "localize", lambda self: (localize(self), found.extend(self.omissions())))
        head = f"//@ requires a.length == 3 && (\\forall int k; 0 <= k < 3; -9 < a[k] < 9); ensures {ensures};"
        project.failure(f"class A {{\n{head}\nstatic int f(int[] a) {{\n{body}\n}}\n}}", fixes=False)
        return {(each.kind, each.point.line): each for each in found[::-1] if each.share == 1}

    return find


def test_a_missing_break_is_found_at_its_slot(omissions):
    body = "int at = -1;\nfor (int i = 0; i < 3; i++)\nif (a[i] > 0) {\nat = i;\n}\nreturn at;"
    found = omissions("\\result == (a[0] > 0 ? 0 : a[1] > 0 ? 1 : a[2] > 0 ? 2 : -1)", body)
    assert found[Missing.BREAK, 7].is_always


def test_a_missing_guard_is_found_at_its_statement(omissions):
    found = omissions(
        "\\result == (a[0] > 0 ? a[0] : 0) + a[1]", "int sum = 0;\nsum += a[0];\nsum += a[1];\nreturn sum;"
    )
    assert [line for kind, line in found if kind is Missing.SKIP] == [5]
