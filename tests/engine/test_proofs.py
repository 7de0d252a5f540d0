"""The stage of proofs: what it does to verdicts and fixes, when it runs, and what a warm engine keeps of it."""

import pytest
from engine_support import Partials

from locfaults.budget import OutOfTime
from locfaults.engine.interface import Listener
from locfaults.engine.proving import Proving
from locfaults.ir.bounds import Bound, BoundKind

CLEAR = """
        //@ ensures (\\forall int k; 0 <= k < a.length; a[k] == 0);
        static void clear(int[] a) {
            for (int i = 0; i < a.length; i++) a[i] = 0;
        }
"""
FAULTY = CLEAR.replace("clear", "wipe").replace("int i = 0", "int i = 1")
COLLATZ = """
        //@ requires n > 0;
        //@ ensures \\result == 1;
        static long settle(long n) {
            while (n != 1) n = n % 2 == 0 ? n / 2 : n % 1000 + 1;
            return n;
        }
"""


def java(*members):
    return "    class A {" + "".join(members) + "    }\n"


def verdicts(result):
    return [each.verdict for each in result.methods]


@pytest.fixture
def attempts(monkeypatch):
    """The names of the methods of which a proof is tried, in that order."""
    names, prove = [], Proving.prove

    def counted(self):
        names.append(self._method.name)
        prove(self)

    monkeypatch.setattr(Proving, "prove", counted)
    return names


def test_a_proof_lifts_every_bound(proving):
    proved, searched = proving.method(java(CLEAR)), proving.method(proofs=False)
    assert (proved.verdict, proved.reason, proved.bounds) == ("holds", None, ())
    assert searched.verdict == "holds-within-bounds"


def test_with_only_termination_open_the_reason_says_that_all_else_is_proved(proving):
    result = proving.check(java(COLLATZ))
    [method] = result.methods
    assert method.verdict == "holds-within-bounds"
    assert method.reason == "the termination of `while (n != 1)` is not proved; all else is proved"
    assert method.bounds == (Bound(BoundKind.TERMINATION, subject="while (n != 1)"),)
    assert result.problems == ()


def test_a_proof_does_not_lift_a_clause_that_is_not_checked(proving):
    method = proving.method(java("\n        //@ duration 5;" + CLEAR))
    assert method.verdict == "holds-within-bounds"
    assert [each.kind for each in method.bounds] == [BoundKind.UNCHECKED_CLAUSES]


def test_given_inputs_get_no_proof(proving):
    text = java(CLEAR.replace("int[] a", "int[] a, int unused"))
    assert proving.method(text, inputs={"unused": 1}).verdict == "holds-within-bounds"


def test_a_contract_that_no_input_meets_is_not_proved(proving):
    never = "\n        //@ requires (\\exists int k; 0 <= k < a.length; a[k] != a[k]);"
    assert proving.method(java(never + CLEAR)).verdict in ("unknown", "vacuous")


def test_marks_and_fixes_are_shown_before_any_proof_is_tried(proving, attempts):
    class UntilProofs(Partials):
        def partial(self, result):
            if not attempts:
                super().partial(result)

    final = proving.check(java(CLEAR, FAULTY), listener=(listener := UntilProofs()))
    before = listener.seen[-1]
    assert (verdicts(before), verdicts(final)) == (["holds-within-bounds", "violated"], ["holds", "violated"])
    bounded, proved = (each.methods[1].failures[0].suspects for each in (before, final))
    assert [each.location for each in bounded] == [each.location for each in proved]
    assert bounded[0].fixes[0].checked.startswith("holds with ")
    assert (proved[0].fixes[0].text, proved[0].fixes[0].checked) == ("0", "proved: holds for all inputs")


def test_a_proved_fix_comes_before_one_that_is_only_bounded(proving, monkeypatch):
    text = java(CLEAR.replace("i < a.length; i++", "i > a.length; i++"))
    first, second, *_ = proving.failure(text, proofs=False).suspects[0].fixes
    monkeypatch.setattr(
        "locfaults.repair.proving.bounded_fixes", lambda found: found.ranked(*found.corrections)[0].fixes[1:2]
    )
    fixes = proving.failure().suspects[0].fixes
    assert [(each.title, each.is_proved) for each in fixes[:2]] == [(second.title, True), (first.title, False)]


def test_neither_order_nor_reuse_changes_a_result(proving):
    text = java(CLEAR, FAULTY)
    warm = [proving.check(text), proving.check(text)]
    proving.engine = type(proving.engine)(proving)
    assert warm == [proving.check(text, first_line=8)] * 2


def test_a_proof_is_kept_until_a_callee_changes(proving, attempts):
    text = java("\n        static int zero(int i) { return 0; }", CLEAR.replace("= 0;\n", "= zero(i);\n"))
    assert verdicts(proving.check(text)) == verdicts(proving.check(text.replace("{", "{\n", 1))) == ["holds"]
    assert attempts == ["clear"]
    assert verdicts(proving.check(text.replace("return 0", "return i / 1000000000"))) != ["holds"]


def test_a_cancelled_proof_is_tried_again_after_the_kept_result_is_shown(proving, attempts):
    class Cancels(Listener):
        wants_partial = True

        def working(self, method, done, total):
            if done == 1:
                raise InterruptedError

    with pytest.raises(InterruptedError):
        proving.check(java(CLEAR), listener=Cancels())
    runs = proving.engine.counts["runs"]

    class First(Partials):
        def partial(self, result):
            self.seen.append((verdicts(result), proving.engine.counts["runs"]))

    assert verdicts(proving.check(listener=(listener := First()))) == ["holds"]
    assert listener.seen[0] == (["holds-within-bounds"], runs)


@pytest.mark.parametrize("error", [MemoryError, OutOfTime])
def test_a_proof_that_reaches_a_limit_leaves_the_bounded_verdict(proving, monkeypatch, error):
    def fail(_):
        raise error

    with monkeypatch.context() as patched:
        patched.setattr(Proving, "prove", fail)
        result = proving.check(java(CLEAR))
    assert (verdicts(result), result.problems) == (["holds-within-bounds"], ())
    assert result.methods[0].reason.endswith("Time or memory ran out while looking beyond that")
    assert verdicts(proving.check()) == ["holds"]


LATE = """
        //@ ensures (\\forall int k; 0 <= k < a.length; a[k] == 0);
        static void most(int[] a) {
            for (int i = 0; i < a.length; i++) a[i] = i / 3 / 3 / 3 / 3 / 3;
        }
"""


def test_a_failure_found_after_the_proof_is_localized_and_keeps_its_mark_between_saves(proving, attempts):
    first = proving.check(java(LATE), fixes=False, unwind=2, listener=(listener := Partials()))
    assert attempts == ["most"] and verdicts(listener.seen[0]) == ["holds-within-bounds"]
    assert first.problems == () and first.methods[0].failures[0].suspects[0].location.line == 4
    assert proving.check(fixes=False, unwind=2) == first and attempts == ["most"]

    proving.check(java(LATE.replace("i++", "++i")), fixes=False, unwind=2, listener=(listener := Partials()))
    assert {verdict for each in listener.seen for verdict in verdicts(each)} == {"violated"}
