"""`not-proved`: what a hint says, and the invariants that its fix adds."""

import re

import pytest
from engine_support import applied

from locfaults.prove.verifier import Verifier

TWICE = """class A {
    //@ requires 0 <= n && n < 100000;
    //@ ensures \\result == 2 * n;
    static int twice(int n) {
        int sum = 0;
        //@ loop_invariant 0 <= i && i <= n;
        for (int i = 0; i < n; i++) sum += 2;
        return sum;
    }
}
"""
WRITTEN = "//@ loop_invariant 0 <= i && i <= n;"


def hints(project, text):
    project.texts["A.java"] = text
    return {each.location.line: each for each in project.check().problems}


def state(hint):
    return {name: int(value) for name, value in re.findall(r"(\w+) = (-?\d+)", hint.details[1])}


def test_a_hint_shows_a_state_that_meets_the_invariants_and_breaks_the_next_step(proving):
    found = hints(proving, TWICE)
    assert proving.method().verdict == "holds"
    assert {(each.code, each.severity, each.hides_contract) for each in found.values()} == {
        ("not-proved", "hint", False)
    }
    assert all(each.details[0] == "No real run was found to fail." for each in found.values())
    assert found[3].message == "postcondition `\\result == 2 * n` is not proved"
    at_end, in_loop = state(found[3]), state(found[7])
    assert at_end["i"] == at_end["n"] and at_end["sum"] != 2 * at_end["n"] and abs(at_end["sum"]) < 100
    assert in_loop["i"] < in_loop["n"] and in_loop["sum"] + 2 >= 2**31


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (WRITTEN, f"{WRITTEN}\n        //@ loop_invariant NEW;"),
        (f"{WRITTEN} // why", f"{WRITTEN} // why\n        //@ loop_invariant NEW;"),
        (f"{WRITTEN} decreases n - i;", f"{WRITTEN}\n        //@ loop_invariant NEW; decreases n - i;"),
        ("/*@ maintaining 0 <= i <= n; @*/", "/*@ maintaining 0 <= i <= n;\n          @ maintaining NEW; @*/"),
        ("; /*@ maintains 0 <= i <= n; */", "; /*@ maintains 0 <= i <= n; maintains NEW; */"),
    ],
)
def test_the_fix_adds_the_missing_invariant_in_the_layout_of_the_others(proving, written, expected):
    text = TWICE.replace(WRITTEN, written)
    [fix] = hints(proving, text)[3].fixes
    new = re.fullmatch(r"Add the loop invariant `(.*)`", fix.title)[1]
    assert (fix.kind, fix.checked) == ("contract", "proved: holds for all inputs")
    assert applied(text, fix) == TWICE.replace(WRITTEN, expected.replace("NEW", new))


def test_the_fix_keeps_tabs_and_line_ends_and_leaves_no_hint(proving):
    text = TWICE.replace("    ", "\t").replace("\n", "\r\n")
    [fix] = hints(proving, text)[3].fixes
    assert re.fullmatch(r"\r\n\t\t//@ loop_invariant [^;\n]*sum[^;\n]*;", fix.text)
    assert hints(proving, applied(text, fix)) == {}


def test_without_fixes_a_hint_has_none(proving):
    found = proving.check(TWICE, fixes=False).problems
    assert found and not any(each.fixes for each in found)


def test_a_loop_without_annotations_gets_no_hint(proving):
    assert hints(proving, TWICE.replace(WRITTEN, "")) == {}


def test_a_weak_invariant_gets_its_hint_where_the_search_has_covered_every_input(proving):
    assert 3 in hints(proving, TWICE.replace("100000", "5"))


def test_a_prover_that_gives_up_does_not_call_the_invariant_weak(proving, monkeypatch):
    monkeypatch.setattr(Verifier, "model", lambda *_, **__: None)
    assert hints(proving, TWICE)[3].details[1].startswith("The prover gave up")


def test_a_real_failure_is_no_hint(proving):
    assert hints(proving, TWICE.replace("sum += 2", "sum += 3")) == {}
    assert proving.method().verdict == "violated"


def test_a_hint_moves_with_its_method(proving):
    assert hints(proving, TWICE).keys() == {3, 7}
    moved = hints(proving, "\n" + TWICE)
    assert moved.keys() == {4, 8} and moved[4].fixes[0].location.line == 7


def test_a_weak_contract_in_a_mutual_recursion_is_not_laid_to_the_prover(proving):
    text = """class A {
        //@ requires n >= 0;
        //@ ensures \\result >= 0;
        static int one(int n) { return n == 0 ? 0 : two(n - 1) / 2; }
        //@ requires n >= 0;
        static int two(int n) { return n == 0 ? 0 : one(n - 1); }
    }"""
    assert "the contract of the recursive call allows" in hints(proving, text)[3].details[1]


def test_a_measure_that_a_recursive_call_does_not_lower_gets_a_hint(proving):
    proving.texts["A.java"] = """class A {
        //@ requires 0 <= at <= a.length;
        //@ ensures \\result >= at;
        //@ measured_by at;
        static int skip(int[] a, int at) { return at == a.length || a[at] != 0 ? at : skip(a, at + 1); }
    }"""
    [hint] = [each for each in proving.check().problems if each.code == "not-proved"]
    assert hint.message == "`measured_by at` is not proved to decrease"
    assert "does not lower this measure" in hint.details[1]


def test_a_state_shows_what_a_string_builder_holds(proving):
    text = """class A {
        //@ requires n >= 0;
        //@ ensures \\result.length() == n;
        static String stars(int n) {
            StringBuilder made = new StringBuilder();
            //@ loop_invariant 0 <= i && i <= n;
            for (int i = 0; i < n; i++) made.append('*');
            return made.toString();
        }
    }"""
    assert 'made = "' in hints(proving, text)[3].details[1]
