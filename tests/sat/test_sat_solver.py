"""The solver's door: answers, models, cores, and the budget that stops it."""

import signal
import sys
import threading

import pytest

from locfaults.budget import Budget, OutOfTime, OutOfWork
from locfaults.sat.solver import Solver
from locfaults.sat.terms import Terms

SEMIPRIME = 2147483647 * 4294967291


def factoring(terms):
    a, b = terms.var(2, 2**62), terms.var(2, 2**62)
    return a, b, terms.eq(terms.mul(a, b), terms.const(SEMIPRIME))


def test_constant_questions_need_no_solver():
    terms = Terms(Budget())
    x = terms.var(3, 9)
    solver = Solver(terms.budget)
    assert not solver.solve([terms.eq(x, terms.const(4)), terms.false])
    assert solver.solve([terms.true])
    assert solver.value(x) == 3
    assert not terms.budget.counts


def test_core_leaves_out_what_does_not_matter():
    terms = Terms(Budget())
    x, y = terms.var(0, 99), terms.var(0, 99)
    low, high = terms.lt(x, terms.const(10)), terms.lt(terms.const(20), x)
    with Solver(terms.budget) as solver:
        assert not solver.solve([terms.eq(y, terms.const(5)), low, high])
        assert solver.failed_literals() == {solver.literal(low), solver.literal(high)}


@pytest.fixture
def shallow_stack():
    """`conftest.py` raises the limit so far that a recursion over a deep term would pass."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(1000)
    yield
    sys.setrecursionlimit(limit)


def test_a_deep_term_needs_no_recursion(shallow_stack):
    terms = Terms(Budget())
    condition = terms.true
    for _ in range(5000):
        condition = terms.and_(condition, terms.var(0, 1))
    with Solver(terms.budget) as solver:
        assert solver.solve([condition])
        assert solver.value(condition) == 1


def test_the_low_bits_of_a_product_are_shared_with_its_wrap():
    def clauses(*questions):
        terms = Terms(Budget())
        product = terms.mul(terms.var(-128, 127), terms.var(-128, 127))
        wrapped = terms.wrap(product, terms.const(-128), terms.const(127))
        with Solver(terms.budget) as solver:
            for question in questions:
                assert solver.solve([terms.eq(wrapped if question == "wrapped" else product, terms.const(6))])
        return terms.budget.counts["clauses"]

    assert clauses("wrapped") < clauses("exact") / 2
    assert clauses("wrapped", "exact") < clauses("exact") + 50


@pytest.mark.parametrize("units", [5_000, 150_000], ids=["while blasting", "while solving"])
def test_the_budget_stops_factoring_promptly_and_repeatably(units):
    def attempt():
        terms = Terms(Budget())
        a, b, hard = factoring(terms)
        with Solver(terms.budget) as solver:
            with terms.budget.allowance(units), pytest.raises(OutOfWork):
                solver.solve([hard])
            spent = terms.budget.spent
            # What was left half built does no harm.
            assert solver.solve([hard, terms.eq(a, terms.const(2147483647))])
            assert solver.value(b) == 4294967291
        return spent

    assert units < attempt() == attempt() < units + 3000


def test_the_budget_stops_the_building_of_terms():
    terms = Terms(Budget())
    x = total = terms.var(0, 9)
    with terms.budget.allowance(1000), pytest.raises(OutOfWork):
        for _ in range(10_000):
            total = terms.add(total, terms.var(0, 9))
    assert terms.sub(terms.add(x, total), total) is x


def test_the_deadline_stops_factoring():
    terms = Terms(Budget(0.2))
    with Solver(terms.budget) as solver, pytest.raises(OutOfTime):
        solver.solve([factoring(terms)[2]])


def test_ctrl_c_is_an_ordinary_keyboard_interrupt():
    terms = Terms(Budget(30))
    a, _, hard = factoring(terms)
    press = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with Solver(terms.budget) as solver:
        easy = [hard, terms.eq(a, terms.const(2147483647))]
        assert solver.solve(easy)
        try:
            with pytest.raises(KeyboardInterrupt):
                press.start()
                solver.solve([hard, terms.lt(a, terms.const(2147483647))])
        finally:
            press.cancel()
            signal.signal(signal.SIGINT, previous)
        assert solver.solve(easy)
