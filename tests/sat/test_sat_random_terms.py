"""Random term graphs mean the same to plain Python, to `evaluate` and to the solver."""

import itertools
import random

import pytest

from locfaults.budget import Budget
from locfaults.ir.operators import OPERATORS, concrete
from locfaults.sat.bounds import implied_ranges
from locfaults.sat.evaluate import evaluate
from locfaults.sat.solver import Solver
from locfaults.sat.terms import Terms

ARITHMETIC = ["add", "add", "add", "sub", "sub", "sub", "mul", "div", "rem", "bit_and", "bit_or", "bit_xor"]
WRAPS = [(-4, 3), (0, 3), (0, 1), (-1, 0), (-8, 7), (0, 15), (3, 6)]


class Graph:
    """Random terms, each beside its value under every assignment of the variables."""

    def __init__(self, seed, size=45):
        self.random = random.Random(seed)
        self.terms = Terms(Budget())
        starts = [self.random.randint(-9, 5) for _ in range(3)]
        ranges = [(lo, lo + self.random.randint(1, 6)) for lo in starts] + [(0, 1)]
        self.vars = [self.terms.var(lo, hi) for lo, hi in ranges]
        self.points = list(itertools.product(*(range(lo, hi + 1) for lo, hi in ranges)))
        self.numbers = list(zip(self.vars, zip(*self.points, strict=True), strict=True))
        self.truths = [self.numbers[-1], self.constant(self.random.randint(0, 1))]
        for _ in range(size):
            self.grow()

    def constant(self, value):
        return self.terms.const(value), [value] * len(self.points)

    def number(self):
        if self.random.random() < 0.3:
            return self.constant(self.random.randint(-6, 8))
        return self.random.choice(self.random.choice([self.numbers, self.numbers[-3:]]))

    def truth(self):
        return self.random.choice(self.random.choice([self.truths, self.truths[-4:]]))

    def apply(self, name, *operands):
        term = getattr(self.terms, OPERATORS[name].term)(*(term for term, _ in operands))
        return term, [int(value) for value in map(concrete(name), *(values for _, values in operands))]

    def grow(self):
        pick = self.random.choice
        kind = pick(["arithmetic"] * 5 + ["compare"] * 2 + ["logic"] * 3 + ["other"] * 3)
        if kind == "arithmetic":
            node = self.apply(pick(ARITHMETIC), self.number(), self.number())
        elif kind == "compare":
            node = self.apply(pick(["eq", "lt", "le"]), self.number(), self.number())
        elif kind == "logic":
            name, count = pick([("and", 2), ("or", 2), ("and", 2), ("or", 2), ("not", 1), ("eq", 2), ("ite", 3)])
            node = self.apply(name, *(self.truth() for _ in range(count)))
        else:
            node = self.other(pick(["neg", "ite", "ite", "wrap", "within", "shl", "shr", "select", "many"]))
        term = node[0]
        if term.lo >= 0 and term.hi <= 1:
            self.truths.append(node)
        if term.hi - term.lo < 10**6 and (kind != "logic" or self.random.random() < 0.2):
            self.numbers.append(node)

    def other(self, name):
        number = self.number()
        if name == "neg":
            return self.apply(name, number)
        if name == "ite":
            return self.apply(name, self.truth(), number, self.number())
        if name in ("wrap", "within"):
            return self.apply(name, number, *map(self.constant, self.random.choice(WRAPS)))
        small = self.apply("bit_and", self.number(), self.constant(3))
        if name in ("shl", "shr"):
            return self.apply(name, number, small)
        if name == "select":
            cells = [self.number() for _ in range(self.random.randint(4, 6))]
            term = self.terms.select(small[0], [term for term, _ in cells])
            return term, [cells[index][1][point] for point, index in enumerate(small[1])]
        build, fold = self.random.choice([(self.terms.all_of, min), (self.terms.any_of, max)])
        parts = [self.truth() for _ in range(3)]
        return build([term for term, _ in parts]), list(map(fold, *(values for _, values in parts)))


@pytest.mark.parametrize("seed", range(40))
def test_evaluation_and_ranges_agree_with_python(seed):
    graph = Graph(seed)
    for position, point in enumerate(graph.points):
        memo = dict(zip(graph.vars, point, strict=True))
        for term, values in graph.numbers + graph.truths:
            assert term.lo <= values[position] <= term.hi
            assert evaluate(term, memo) == values[position]


@pytest.mark.parametrize("seed", range(40, 80))
def test_solver_agrees_with_python(seed):
    graph = Graph(seed)
    terms = graph.terms
    with Solver(terms.budget) as solver:
        for term, values in reversed(graph.numbers + graph.truths):
            for wanted in (graph.random.choice(values), graph.random.randint(term.lo, term.hi)):
                # An unknown in between keeps the comparison from being simplified away.
                result = terms.var(term.lo - 1, term.hi + 1)
                found = solver.solve([terms.eq(result, term), terms.eq(result, terms.const(wanted))])
                assert found == (wanted in values)
                if found:
                    position = graph.points.index(tuple(map(solver.value, graph.vars)))
                    assert values[position] == wanted
                    other, expected = graph.number()
                    assert solver.value(other) == expected[position]


@pytest.mark.parametrize("seed", range(80, 120))
def test_implied_ranges_keep_every_solution(seed):
    graph = Graph(seed)
    for condition, values in graph.truths:
        for var, (lo, hi) in implied_ranges(condition).items():
            column = graph.vars.index(var)
            assert all(lo <= point[column] <= hi for point in itertools.compress(graph.points, values))
