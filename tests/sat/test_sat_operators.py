"""Each circuit computes what the operator table says."""

import itertools

import pytest

from locfaults.budget import Budget
from locfaults.ir.operators import OPERATORS, concrete
from locfaults.sat.evaluate import evaluate
from locfaults.sat.solver import Solver
from locfaults.sat.terms import Terms

SMALL = [(-8, 7), (0, 7), (-3, 2), (1, 5), (-6, -2), (0, 1), (-1, 0)]
CONSTANTS = [(value, value) for value in (-8, -3, -1, 0, 1, 2, 3, 4, 6, 7, 11)]
TRUTHS = [(0, 1), (0, 0), (1, 1)]
BINARY = ["add", "sub", "mul", "div", "rem", "bit_and", "bit_or", "bit_xor", "eq", "lt", "le"]
BOUNDS = [(0, 0), (0, 1), (-1, 0), (0, 3), (-2, 1), (-4, 3), (0, 15), (3, 6), (-7, -4)]


def every_value(lo, hi):
    return range(lo, hi + 1)


def edge_values(lo, hi):
    candidates = {lo, lo + 1, -3601, -1, 0, 1, 100, 46341, hi - 1, hi}
    return sorted(value for value in candidates if lo <= value <= hi)


def check(build, expected, ranges, values=every_value):
    """With the operands pinned, the circuit can give the expected value and no other."""
    terms = Terms(Budget())
    operands = [terms.var(lo, hi) for lo, hi in ranges]
    term = build(terms, *operands)
    # The circuit is read through an unknown, because `value` would work the term out from the operands.
    result = terms.var(term.lo - 1, term.hi + 1)
    tied = terms.eq(result, term)
    with Solver(terms.budget) as solver:
        for point in itertools.product(*(values(lo, hi) for lo, hi in ranges)):
            wanted = int(expected(*point))
            assert term.lo <= wanted <= term.hi, (ranges, point)
            assert evaluate(term, dict(zip(operands, point, strict=True))) == wanted, (ranges, point)
            pins = [tied, *map(terms.eq, operands, map(terms.const, point))]
            assert solver.solve(pins), (ranges, point)
            assert not solver.solve([*pins, terms.not_(terms.eq(result, terms.const(wanted)))]), (ranges, point)


def check_operator(name, *choices, values=every_value):
    for ranges in itertools.product(*choices):
        check(getattr(Terms, OPERATORS[name].term), concrete(name), ranges, values)


@pytest.mark.parametrize("name", BINARY)
def test_binary_operator_on_all_small_inputs(name):
    check_operator(name, SMALL + CONSTANTS, SMALL + CONSTANTS)


@pytest.mark.parametrize("name", BINARY)
def test_binary_operator_on_one_term_twice(name):
    for span in SMALL:
        check(lambda terms, a: getattr(terms, name)(a, a), lambda a: concrete(name)(a, a), [span])


@pytest.mark.parametrize("name", BINARY)
@pytest.mark.parametrize("bits", [32, 64])
def test_binary_operator_on_edge_values(name, bits):
    span = (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
    constants = [(value, value) for value in (span[0], -100, 4, 3600, span[1])]
    check_operator(name, [span], [span, *constants], values=edge_values)
    check_operator(name, constants[::2], [span], values=edge_values)


@pytest.mark.parametrize("name", ["shl", "shr"])
def test_shifts(name):
    check_operator(name, SMALL + CONSTANTS, [(0, 7), (2, 5), (0, 1), (0, 0), (3, 3), (63, 63)])
    for wide in [(-(2**31), 2**31 - 1), (-(2**63), 2**63 - 1)]:
        check(
            getattr(Terms, name),
            concrete(name),
            [wide, (-1000, 1000)],
            lambda lo, hi: (0, 1, 31, 32, 63) if hi == 1000 else edge_values(lo, hi),
        )


@pytest.mark.parametrize("name", ["wrap", "within"])
@pytest.mark.parametrize(("lo", "hi"), BOUNDS)
def test_operators_with_bounds(name, lo, hi):
    check_operator(name, [*SMALL, *CONSTANTS, (-20, 20)], [(lo, lo)], [(hi, hi)])


@pytest.mark.parametrize("name", ["add", "mul", "div", "shl"])
@pytest.mark.parametrize(("lo", "hi"), BOUNDS)
def test_wrapped_operator(name, lo, hi):
    def build(terms, a, b):
        return terms.wrap(getattr(terms, name)(a, b), terms.const(lo), terms.const(hi))

    check(
        build, lambda a, b: concrete("wrap")(concrete(name)(a, b), lo, hi), [(-8, 7), (0 if name == "shl" else -4, 5)]
    )


def test_negation_and_logic():
    check_operator("neg", SMALL + CONSTANTS)
    check_operator("not", TRUTHS)
    check_operator("and", TRUTHS, TRUTHS)
    check_operator("or", TRUTHS, TRUTHS)
    check_operator("ite", TRUTHS, [*TRUTHS, (-3, 2), (5, 5)], [*TRUTHS, (1, 5), (-2, -2)])


@pytest.mark.parametrize("count", range(1, 10))
@pytest.mark.parametrize("span", [(0, 8), (-20, 20), (2, 5)])
def test_select(count, span):
    def build(terms, index, a, b):
        cells = [a, terms.const(-5), b, a, terms.const(9), terms.neg(b), b, terms.false, a][:count]
        return terms.ite(terms.within(index, terms.false, terms.const(count - 1)), terms.select(index, cells), b)

    def expected(index, a, b):
        return [a, -5, b, a, 9, -b, b, 0, a][index] if 0 <= index < count else b

    check(build, expected, [span, (-1, 1), (2, 3)])


@pytest.mark.parametrize("count", [2, 3, 5, 8])
def test_select_outside_its_cells_agrees_with_evaluation(count):
    def build(terms, index):
        return terms.select(index, [terms.const(10 + cell) for cell in range(count)])

    terms = Terms(Budget())
    index = terms.var(-20, 20)
    check(build, lambda value: evaluate(build(terms, index), {index: value}), [(-20, 20)])


@pytest.mark.parametrize("span", [*SMALL, (-20, 20), (9, 12)])
@pytest.mark.parametrize(("lo", "hi"), [(-4, 3), (0, 5), (2, 2), (-5, -1)])
def test_assume_range_and_free_keep_a_value_that_is_in_range(span, lo, hi):
    terms = Terms(Budget())
    operand, selector = terms.var(*span), terms.var(0, 1)
    narrowed, free = terms.assume_range(operand, lo, hi), terms.free(selector, operand, lo, hi)
    assert narrowed.hi - narrowed.lo < 16
    with Solver(terms.budget) as solver:
        for value in every_value(*span):
            pins = [terms.eq(operand, terms.const(value)), terms.not_(selector)]
            assert solver.solve([*pins, terms.eq(terms.var(-99, 99), free)])
            assert lo <= solver.value(free) <= hi
            if lo <= value <= hi:
                assert solver.value(narrowed) == solver.value(free) == value


@pytest.mark.parametrize("span", [*SMALL, (5, 11), (-13, 9), (-9, -8), (8, 15)])
def test_unknowns_take_all_of_their_range_and_nothing_else(span):
    terms = Terms(Budget())
    for unknown in (terms.var(*span), terms.free(terms.var(0, 1), terms.const(span[0]), *span)):
        probe = terms.var(-32, 31)
        with Solver(terms.budget) as solver:
            tied = terms.eq(probe, unknown)
            possible = [n for n in range(-32, 32) if solver.solve([tied, terms.eq(probe, terms.const(n))])]
        assert possible == list(every_value(*span))
