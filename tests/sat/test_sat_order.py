"""Comparisons between wide inputs, which get the clauses for transitivity, keep their meaning and prove quickly."""

import itertools
import random

import pytest

from locfaults.budget import Budget
from locfaults.sat.evaluate import evaluate
from locfaults.sat.solver import Solver
from locfaults.sat.terms import Terms

INT = (-(2**31), 2**31 - 1)


@pytest.mark.parametrize("seed", range(25))
def test_comparisons_of_choices_mean_what_they_evaluate_to(seed):
    rng = random.Random(seed)
    terms = Terms(Budget())
    inputs = [terms.var(-100, 100) for _ in range(4)]
    numbers, conditions = [*inputs, terms.const(1)], []
    for _ in range(30):
        conditions.append(rng.choice([terms.lt, terms.le, terms.eq])(*rng.sample(numbers, 2)))
        if rng.random() < 0.3:
            numbers.append(terms.ite(rng.choice(conditions), *rng.sample(numbers, 2)))
        elif rng.random() < 0.2:
            numbers.append(terms.select(rng.choice(numbers), rng.sample(numbers, 3)))
    with Solver(terms.budget) as solver:
        for point in itertools.product(range(4), repeat=4):
            memo = dict(zip(inputs, point, strict=True))
            facts = [condition if evaluate(condition, memo) else terms.not_(condition) for condition in conditions]
            pins = list(map(terms.eq, inputs, map(terms.const, point)))
            assert solver.solve(facts + pins)
            assert not solver.solve([terms.not_(terms.all_of(facts)), *pins])


@pytest.mark.parametrize(("passes", "sorts"), [(3, True), (2, False)])
def test_bubble_sort_is_settled_without_searching_the_bits(passes, sorts):
    terms = Terms(Budget())
    cells = [terms.var(*INT) for _ in range(4)]
    for i in [0, 1, 2] * passes:
        a, b = cells[i : i + 2]
        cells[i : i + 2] = terms.ite(terms.lt(b, a), b, a), terms.ite(terms.lt(b, a), a, b)
    unsorted = terms.any_of(map(terms.lt, cells[1:], cells))
    with Solver(terms.budget) as solver:
        assert solver.solve([unsorted]) != sorts
        assert sorts or solver.value(unsorted)
    assert terms.budget.counts["conflicts"] < 500
