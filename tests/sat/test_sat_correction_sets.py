"""Correction sets and cores equal what trying every subset gives."""

import itertools
import random

import pytest

from locfaults.budget import Budget
from locfaults.sat.mcs import correction_sets, minimal_core
from locfaults.sat.solver import Solver
from locfaults.sat.terms import Terms

STATEMENTS = 5
SUBSETS = [subset for size in range(STATEMENTS + 1) for subset in itertools.combinations(range(STATEMENTS), size)]


class System:
    """A few relaxed assignments on two bits, and goals about them, as terms and in plain Python."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.terms = terms = Terms(Budget())
        self.selectors = [terms.var(0, 1) for _ in range(STATEMENTS)]
        self.start = [self.random.randrange(4) for _ in range(3)]
        self.operands = [self.random.choices(range(3 + line), k=2) for line in range(STATEMENTS)]
        self.cells = [terms.const(value) for value in self.start]
        for selector, (left, right) in zip(self.selectors, self.operands, strict=True):
            self.cells.append(terms.free(selector, self.low_bits(terms.add(self.cells[left], self.cells[right])), 0, 3))

    def low_bits(self, term):
        return self.terms.wrap(term, self.terms.const(0), self.terms.const(3))

    def goal(self):
        """A goal, and the sets of statements whose dropping lets it hold."""
        wanted = [(self.random.randrange(3, len(self.cells)), self.random.randrange(4)) for _ in range(3)]
        term = self.terms.all_of([self.terms.eq(self.cells[cell], self.terms.const(value)) for cell, value in wanted])
        mending = [
            dropped
            for dropped in SUBSETS
            if any(all(state[cell] == value for cell, value in wanted) for state in self.states(dropped))
        ]
        return term, mending

    def states(self, dropped):
        states = [self.start]
        for line, (left, right) in enumerate(self.operands):
            states = [[*s, v] for s in states for v in (range(4) if line in dropped else [(s[left] + s[right]) % 4])]
        return states


def minimal(sets):
    return [one for one in sets if one and not any(set(other) < set(one) for other in sets)]


@pytest.mark.parametrize("seed", range(30))
def test_correction_sets_are_the_minimal_ones_by_rising_size(seed):
    system = System(seed)
    with Solver(system.terms.budget) as solver:
        for max_size in (1, 2, 3, 9):
            goal, mending = system.goal()
            found = []
            for dropped in correction_sets(solver, goal, system.selectors, max_size):
                assert solver.value(goal) == 1
                assert all(solver.value(system.selectors[index]) for index in dropped)
                found.append(dropped)
            assert sorted(found) == sorted(one for one in minimal(mending) if len(one) <= max_size)
            assert found == sorted(found, key=len)


@pytest.mark.parametrize("seed", range(10))
def test_interleaved_enumerations_do_not_disturb_each_other(seed):
    system = System(seed)
    goals = [system.goal() for _ in range(3)]
    with Solver(system.terms.budget) as solver:
        rounds = list(itertools.zip_longest(*(correction_sets(solver, goal, system.selectors, 5) for goal, _ in goals)))
    for position, (_, mending) in enumerate(goals):
        assert sorted(row[position] for row in rounds if row[position]) == sorted(minimal(mending))


@pytest.mark.parametrize("seed", range(30))
def test_core_rules_the_goal_out_and_is_minimal(seed):
    system = System(seed)
    goal, mending = system.goal()
    with Solver(system.terms.budget) as solver:
        core = minimal_core(solver, goal, system.selectors)
    ruling_out = [kept for kept in SUBSETS if tuple(i for i in range(STATEMENTS) if i not in kept) not in mending]
    if () in mending:
        assert core is None
    else:
        assert core in (minimal(ruling_out) or [()])


def test_bigger_sizes_are_skipped_when_no_set_remains():
    terms = Terms(Budget())
    selectors = [terms.var(0, 1) for _ in range(8)]
    value = terms.const(0)
    for selector in selectors:
        value = terms.free(selector, terms.add(value, terms.const(1)), -128, 127)
    with Solver(terms.budget) as solver:
        found = list(correction_sets(solver, terms.eq(value, terms.const(50)), selectors, 8))
    assert sorted(found) == [(index,) for index in range(8)]
    assert terms.budget.counts["solver_calls"] <= len(found) + 3
