"""The verifier alone, with written invariants and no search.

Under programs/, a method whose name starts with `wrong` has a run that fails, and each other one must be proved.
"""

import subprocess
import sys
import threading
from pathlib import Path

import pytest
from core.core_support import checked_methods

from locfaults.budget import Budget, OutOfTime, OutOfWork
from locfaults.ir.bounds import BoundKind
from locfaults.ir.induction import cut
from locfaults.ir.sites import Reason
from locfaults.prove import deciding, solver
from locfaults.prove.results import Outcome, Unprovable
from locfaults.prove.verifier import Verifier

PROGRAMS = sorted((Path(__file__).parent / "programs").glob("*.java"))
FERMAT = """
    //@ requires x > 0 && y > 0 && z > 0;
    //@ ensures x * x * x + y * y * y != z * z * z;
    static void fermat(int x, int y, int z) {}
"""


def domains_of(path):
    linker, methods = checked_methods(path)
    return {repr(each): linker.link_for_proof(each) for each in methods}


def verify(domain, budget=None):
    program = cut(domain.task)
    with Verifier(program, domain, budget or Budget()) as verifier:
        enabled = {each for each in program.hypotheses if not each.is_measure}
        owners = {site: role.hypothesis for site, role in program.roles.items() if role.hypothesis}
        while failed := verifier.check(owners, enabled):
            enabled -= {owners[each] for each in failed}
        return verifier.verify(enabled)


@pytest.fixture
def linked(tmp_path):
    def link(members):
        (tmp_path / "A.java").write_text(f"class A {{\n{members}\n}}", encoding="utf-8")
        [domain] = domains_of(tmp_path / "A.java").values()
        return domain

    return link


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_what_is_right_is_proved_and_what_is_wrong_is_not(path):
    results = {name: verify(each) for name, each in domains_of(path).items()}
    assert {name for name, each in results.items() if each.failed} == {name for name in results if ".wrong" in name}
    assert not [name for name, each in results.items() if each.bounds or each.is_vacuous]


def test_the_work_does_not_depend_on_what_was_proved_before():
    domains, spent = list(domains_of(PROGRAMS[-1]).values())[:5], []
    for order in domains, domains[::-1]:
        budgets = {each: Budget() for each in order}
        for domain, budget in budgets.items():
            verify(domain, budget)
        spent.append({domain: budget.spent for domain, budget in budgets.items()})
    assert spent[0] == spent[1]


@pytest.mark.parametrize(
    "method",
    [
        "//@ requires n > 0 && n < 0;\n//@ ensures false;\nstatic void f(int n) {}",
        "//@ ensures false;\nstatic void f(int n) { /*@ assume n * 2 == 1; @*/ }",
        "//@ requires a.length > 0 && a[0] < 0 && (\\forall int k; 0 <= k < a.length; a[k] > 0);\nvoid f(int[] a) {}",
        "enum None {}\n//@ ensures false;\nstatic void f(None none) {}",
        "//@ ensures false;\nstatic void f(int n) { while (true) {} }",
    ],
)
def test_a_method_without_a_run_that_ends_is_not_proved(linked, method):
    result = verify(linked(method))
    assert result.is_vacuous and not result.is_proved


@pytest.mark.parametrize(
    ("method", "kinds"),
    [
        ("//@ ensures true;\nvoid f(int n) { if (n > 0) Unknown.call(); }", [BoundKind.NOT_ANALYZED]),
        ("//@ requires n < 0;\nvoid f(int n) { if (n > 0) Unknown.call(); }", []),
        ("//@ ensures true;\nint f(int n) { return n + 1; //@ nowarn;\n}", [BoundKind.SILENCED]),
        ("//@ ensures (\\forall Object o; o == o);\nvoid f() {}", [BoundKind.UNCHECKED_CLAUSES]),
        (
            "static final int[] T = {1};\n//@ ensures \\result == 1;\nint f() { return T[0]; }",
            [BoundKind.AS_INITIALIZED],
        ),
        ("//@ ensures true;\ndouble f(double x) { return Math.sin(x); }", [BoundKind.NOT_COVERED]),
        ("//@ ensures (\\forall \\bigint n; n * n >= 0);\nvoid f() {}", []),
    ],
)
def test_what_a_proof_leaves_out_stays_a_bound(linked, method, kinds):
    result = verify(linked(method))
    assert result.is_proved and [each.kind for each in result.bounds] == kinds


def test_a_model_is_small_and_meets_the_invariants(linked):
    domain = linked("""
        //@ ensures (\\forall int k; 0 <= k < a.length; a[k] >= 0);
        static void clamp(int[] a) {
            //@ loop_invariant 0 <= i && i <= a.length && (\\forall int k; 0 <= k < i - 1; a[k] >= 0);
            for (int i = 0; i < a.length; i++) if (a[i] < 0) a[i] = 0;
        }""")
    with Verifier(cut(domain.task), domain, Budget()) as verifier:
        model = verifier.model(next(each for each in verifier.verify().failed if each.reason is Reason.LOOP_INVARIANT))
    [(_, state)] = model.loops
    assert model.is_exact and state.variables["i"] == 1
    assert state.variables["a"].length == 2 and -3 <= state.variables["a"].cells[0] < 0


def test_a_model_may_have_an_array_of_any_length(linked):
    domain = linked(
        "//@ ensures true;\nstatic int f(int[] a) { return a.length > 0 && a[a.length - 1] == 7 ? 2 * a.length : 0; }"
    )
    with Verifier(cut(domain.task), domain, Budget()) as verifier:
        [site] = verifier.verify().failed
        array = verifier.model(site, size=None).entry.variables["a"]
    assert array.length >= 1 << 30 and array.cells == {array.length - 1: 7}


def test_a_nonlinear_obligation_ends_within_its_allowance(linked):
    domain, budget = linked(FERMAT), Budget()
    assert list(verify(domain, budget).failed.values()) == [Outcome.UNKNOWN]
    assert budget.spent < 600_000
    tight = Budget()
    with tight.allowance(50_000), pytest.raises(OutOfWork):
        verify(domain, tight)
    assert tight.spent < 60_000


class Cancelled(Exception):
    pass


@pytest.mark.parametrize("error", [Cancelled, OutOfTime])
def test_z3_is_stopped_from_outside(linked, monkeypatch, error):
    """Only the pulse that comes while Z3 works raises, and nothing else would end that work."""
    monkeypatch.setattr(deciding, "_FURTHER", [deciding._Attempt(deciding.MATCHING, 2_000_000_000)])
    threads = threading.active_count()

    def pulse():
        if threading.active_count() > threads:
            raise error

    with pytest.raises(error):
        verify(linked(FERMAT), Budget(pulse=pulse))
    assert threading.active_count() == threads


def test_without_z3_nothing_is_proved(linked, monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    monkeypatch.setattr(solver, "_library", solver._library.__wrapped__)
    with pytest.raises(Unprovable, match="cannot be loaded"):
        verify(linked(FERMAT))


def test_a_library_in_the_working_directory_is_not_taken_for_z3(tmp_path):
    """The loader is watched, since it would pass over a file that is no library in silence."""
    for each in (Path(solver._library().__file__).parent / "lib").iterdir():
        (tmp_path / each.name).write_bytes(b"")
    script = (
        "import sys; from locfaults.prove import solver\n"
        "sys.addaudithook(lambda event, details: event == 'ctypes.dlopen' and print(details[0], file=sys.stderr))\n"
        "assert solver._library()"
    )
    loaded = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "z3" in loaded.stderr and tmp_path.name not in loaded.stderr
