"""The text of guesses, and the algebra behind it."""

import itertools
from random import Random

import pytest

from locfaults.budget import Budget
from locfaults.engine.units import UnitCache, Units
from locfaults.ir.sorts import INT
from locfaults.java.guesses import linear, printing, terms
from locfaults.java.guesses.guesser import Guesser
from locfaults.java.guesses.intervals import Intervals
from locfaults.java.guesses.terms import Kind, Term, number, operation
from locfaults.java.semantic import typed, typer
from locfaults.java.semantic.members import all_methods
from locfaults.java.semantic.program import Program
from locfaults.workspace.disk import DiskFiles

X, Y = (Term(Kind.VARIABLE, name, INT) for name in "xy")
POINTS = [{"x": x, "y": y} for x, y in itertools.product(range(-3, 4), repeat=2)]


def random_term(random, depth=3):
    if depth == 0 or random.random() < 0.2:
        return random.choice([X, Y, number(random.randint(-2, 2))])
    return operation(random.choice("+-*"), random_term(random, depth - 1), random_term(random, depth - 1))


def values(term):
    """Python reads this much of JML as JML does."""
    code = compile(printing.text(term, ()), "", "eval")
    return [eval(code, {"true": True, "false": False}, each) for each in POINTS]


@pytest.mark.parametrize("seed", range(4))
def test_simplifying_keeps_the_meaning(seed):
    random = Random(seed)
    for _ in range(40):
        left, right = random_term(random), random_term(random)
        pairs = list(zip(values(left), values(right), strict=True))
        assert values(linear.tidy(left)) == values(left)
        assert values(linear.times(left, right)) == [a * b for a, b in pairs]
        assert values(linear.at_most(left, right)) == [a <= b for a, b in pairs]
        assert values(terms.negation(linear.less(left, right))) == [a >= b for a, b in pairs]
        assert values(linear.not_negative(left)) == [a >= 0 for a, _ in pairs]


def test_an_interval_holds_every_value():
    random = Random(0)
    known = Intervals(operation("<=", *pair) for each in (X, Y) for pair in ((number(-3), each), (each, number(3))))
    for _ in range(60):
        low, high = known.of(term := random_term(random))
        assert low <= min(values(term)) <= max(values(term)) <= high


def test_one_condition_has_one_normal_form():
    assert linear.normal_form(operation("<", terms.ZERO, X)) == linear.normal_form(operation(">=", X, terms.ONE))
    assert linear.normal_form(operation("<", X, Y)) != linear.normal_form(operation("<=", X, Y))


@pytest.fixture
def guessed(tmp_path):
    def of_last_loop(members):
        (tmp_path / "A.java").write_text(f"class A {{\n{members}\n}}", encoding="utf-8")
        units = Units(DiskFiles(), UnitCache())
        [owner] = Program(units).all_classes(units.unit(str(tmp_path / "A.java")))
        [method] = (each for each in all_methods(owner) if each.name == "f")
        *_, loop = (each for each in typed.walk(typer.body(method)) if isinstance(each, typed.Loop | typed.ForEach))
        found = [each.text for each in Guesser(Budget()).of_loop(loop).invariants]
        assert not loop.start.is_named, "guessing must not change the code that runs"
        return found

    return of_last_loop


@pytest.mark.parametrize(
    ("members", "wanted"),
    [
        ("void f(int[] a) { for (int k = 0; k < a.length; k++) a[k] = k; }", "int j; 0 <= j && j < k; a[j] == j)"),
        ("int n; void f(int n) { for (int i = 0; i < this.n; i++) n++; }", "i <= this.n"),
        ("int n; void f() { for (int i = 0; i < n; i++) {} }", "i <= n"),
        ("void f(int n) { int s = 0; while (n > 0) { n--; s += 3; } }", "s == 3 * \\old(n) - 3 * n"),
        ("void f(int[] a) { for (int x : a) if (x < 0) return; }", "0 <= k && k < \\count; a[k] >= 0)"),
        ("void f(int[] a) { int n = a.length; for (int i = n - 1; i >= 0; i--) a[i]++; }", "a[k] == \\old(a[k]) + 1)"),
        ("void f(String s) { int i = 0; while (s.charAt(i) != ';') i++; }", "k < i; s.charAt(k) != ';')"),
    ],
)
def test_a_guess_reads_as_a_person_would_write_it(guessed, members, wanted):
    assert any(each.endswith(wanted) for each in guessed(members))


def test_a_call_that_may_change_something_is_no_part_of_a_guess(guessed):
    found = guessed("""
        java.util.Random random;
        void f(int[] a) { for (int i = 0; i < a.length; i++) a[i] = random.nextInt(); }""")
    assert found
    assert not any("nextInt" in each for each in found)
