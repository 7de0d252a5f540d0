"""The floating-point circuits, the ranges of their terms and the operator table agree."""

import itertools
import math
from random import Random

import pytest

from locfaults.budget import Budget
from locfaults.ir.operators import FLOATING_OPERANDS, OPERATORS, concrete
from locfaults.ir.sorts import DOUBLE, FLOAT
from locfaults.sat.solver import Solver
from locfaults.sat.terms import Terms

NAMES = [name for name, row in OPERATORS.items() if row.floating]
WHOLE = [
    0,
    1,
    -1,
    7,
    -100,
    2**24 + 1,
    2**24 + 3,
    2**53 + 1,
    2**60 + 2**36 + 1,
    2**63 - 1,
    -(2**63),
    2**128 - 1,
    -(2**200),
]


def ranks(sort):
    """The special numbers, the ends of the subnormal and the normal ones, and some that make ties."""
    least_normal, one = 1 << sort.precision - 1, sort.encode(1)
    tie = sort.encode(2.0**-sort.precision)
    plain = map(sort.encode, (0.5, 3, 0.1, 2.0**31, 2.0**63, 2.0**64, 1e-40, 2.0**128 - 2.0**103))
    positive = [0, 1, 3, least_normal - 1, least_normal, one - 1, one, one + 1, tie, tie + 1, *plain]
    positive += [sort.infinity - 1, sort.infinity]
    return [*positive, *(~each for each in positive), sort.nan]


def points(name, random, count):
    sort = OPERATORS[name].floating
    if name not in FLOATING_OPERANDS:
        return [(each,) for each in (*WHOLE, *(random.getrandbits(random.randrange(1, 70)) for _ in range(count)))]
    if "{1}" not in OPERATORS[name].python:
        return [(each,) for each in (*ranks(sort), *(sort.encode(random.uniform(-9, 9) ** 9) for _ in range(count)))]
    special = [0, -1, sort.encode(3), sort.infinity, ~sort.infinity, sort.nan]
    near = [(sort.encode(random.uniform(-4, 4)), sort.encode(random.uniform(-4, 4))) for _ in range(count)]
    edges = [tuple(random.choices(ranks(sort), k=2)) for _ in range(count)]
    return [*itertools.product(special, special), *near, *edges]


def build(terms, name, *operands):
    return getattr(terms, OPERATORS[name].term)(OPERATORS[name].floating, *operands)


def check(name, ranges, points):
    """The clauses only define the result, so the one that a model has is the only one."""
    terms = Terms(Budget())
    operands = [terms.var(*each) for each in ranges]
    term = build(terms, name, *operands)
    result = terms.var(term.lo - 1, term.hi + 1)
    with Solver(terms.budget) as solver:
        for point in points:
            assert solver.solve([terms.eq(result, term), *map(terms.eq, operands, map(terms.const, point))]), point
            assert solver.value(result) == concrete(name)(*point), (ranges, point)


@pytest.mark.parametrize("name", NAMES)
def test_a_circuit_on_any_operands(name):
    chosen = points(name, Random(0), 60)
    bounds = (-(2**200), 2**200) if name not in FLOATING_OPERANDS else OPERATORS[name].floating.bounds
    check(name, [bounds] * len(chosen[0]), chosen)


@pytest.mark.parametrize("name", [each for each in NAMES if OPERATORS[each].floating is FLOAT])
def test_a_circuit_on_constants_and_narrow_ranges(name):
    random = Random(1)
    chosen = points(name, random, 20)
    for _ in range(25):
        first, second = random.sample(chosen, 2)
        second = [a if random.random() < 0.3 else b for a, b in zip(first, second, strict=True)]
        ranges = [sorted(each) for each in zip(first, second, strict=True)]
        check(name, ranges, [first, second, [random.randint(*each) for each in ranges]])


@pytest.mark.parametrize("name", [each for each in NAMES if each in FLOATING_OPERANDS])
def test_the_range_of_a_term_holds_its_values(name):
    random, terms, known = Random(2), Terms(Budget()), sorted(ranks(OPERATORS[name].floating))
    for _ in range(300):
        spans = [sorted(random.choices(range(len(known)), k=2)) for _ in range(OPERATORS[name].python.count("{"))]
        term = build(terms, name, *(terms.var(known[low], known[high]) for low, high in spans))
        for _ in range(10):
            point = [known[random.randint(*each)] for each in spans]
            assert term.lo <= concrete(name)(*point) <= term.hi, point


@pytest.mark.parametrize("operation", ["add", "lt", "le", "eq"])
@pytest.mark.parametrize("limit", [2**24, 2**24 + 3])
def test_integers_are_computed_as_integers_only_while_they_are_exact(operation, limit):
    terms, name = Terms(Budget()), f"float_{operation}"
    operands = [terms.var(-limit, limit) for _ in range(2)]
    term = build(terms, name, *(terms.floating_of_integer(FLOAT, each) for each in operands))
    with Solver(terms.budget) as solver:
        for point in itertools.product([0, 1, -limit, limit - 3, limit - 2, limit], repeat=2):
            assert solver.solve(list(map(terms.eq, operands, map(terms.const, point))))
            assert solver.value(term) == concrete(name)(*map(FLOAT.encode, point))


@pytest.mark.parametrize("sort", [FLOAT, DOUBLE])
def test_ranks_are_in_the_order_of_the_numbers(sort):
    numbers = [-math.inf, -1.5, -(2.0**-149), -0.0, 0.0, 2.0**-149, 1.5, math.inf, math.nan]
    encoded = list(map(sort.encode, numbers))
    assert encoded == sorted(set(encoded))
    assert (encoded[0], encoded[-1]) == sort.bounds
    assert [repr(sort.decode(each)) for each in encoded] == list(map(repr, numbers))


@pytest.mark.parametrize("sign", [1, -1])
def test_an_integer_is_rounded_once(sign):
    assert FLOAT.decode(FLOAT.encode(sign * (2**60 + 2**36 + 1))) == sign * (2**60 + 2**37)
    assert FLOAT.decode(FLOAT.encode(sign * (2**60 + 2**36))) == sign * 2**60
    assert DOUBLE.decode(DOUBLE.encode(sign * 2**1024)) == sign * math.inf
