"""Each operator of a proof against the operator table: on constants, which fold, and on unknowns that Z3 is given."""

import itertools
import random
from contextlib import closing

import pytest

from locfaults.budget import Budget
from locfaults.ir.operators import FLOATING_OPERANDS, OPERATORS, concrete
from locfaults.ir.sorts import BYTE, CHAR, INT, LONG
from locfaults.prove.deciding import MATCHING
from locfaults.prove.operators import Operators
from locfaults.prove.solver import Answer, Context
from locfaults.prove.term import ANY, Function
from locfaults.prove.terms import Terms
from locfaults.prove.theory import Axioms, Theory

EDGES = [0, 1, -1, 2, -2, 7, -7, 255, -256, *INT.bounds, INT.bounds[1] + 1, *LONG.bounds, 1 << 70]
UNARY = ("neg", "not", "of_integer", "of_rank", "to_integer", "resize")
ROUNDED = ("add", "mul", "div", "of_integer", "to_integer", "resize")


def cases(name, count):
    choose, sort = random.Random(name), FLOATING_OPERANDS.get(name)
    numbers = [*EDGES, *(choose.randint(-(1 << bits), 1 << bits) for bits in (3, 5, 9, 20, 31, 40, 63))]
    if sort:
        numbers = [0, -1, 1, sort.nan, sort.infinity, ~sort.infinity, *map(sort.encode, (1.5, -1.5, 3.0, 1e30))]
    if name == "wrap":
        every = [(each, *sort.bounds) for each in numbers for sort in (BYTE, CHAR, INT, LONG)]
    else:
        columns = {
            "not": [(0, 1)],
            "and": [(0, 1)] * 2,
            "or": [(0, 1)] * 2,
            "ite": [(0, 1), numbers, numbers],
            "within": [numbers] * 3,
            "shl": [numbers, (0, 1, 5, 31, 63)],
            "shr": [numbers, (0, 1, 5, 31, 63)],
        }
        every = list(itertools.product(*columns.get(name, [numbers] * (1 if name.endswith(UNARY) else 2))))
    return choose.sample(every, min(count, len(every)))


def is_exact(name):
    return not (name.startswith("bit_") or (OPERATORS[name].floating and name.endswith(ROUNDED)))


@pytest.mark.parametrize("name", OPERATORS)
def test_constants_fold_to_the_value_in_the_table(name):
    terms = Terms(Budget())
    operators = Operators(terms)
    for values in cases(name, 2_000):
        result, wanted = operators.apply(name, *map(terms.number, values)), concrete(name)(*values)
        assert result.lo <= wanted <= result.hi, values
        assert result.lo == result.hi, values


@pytest.mark.parametrize("name", OPERATORS)
def test_unknowns_can_have_the_value_in_the_table_and_no_other(name):
    """An operator that is not exact may have other values too, unless it is bitwise and an operand is constant."""
    budget, choose = Budget(), random.Random(name)
    terms = Terms(budget)
    operators, axioms = Operators(terms), Axioms(terms)
    with closing(Context(budget)) as context:
        for values in cases(name, 20 if OPERATORS[name].floating else 40):
            constant = {1, 2} if name == "wrap" else {choose.randrange(-len(values), len(values))}
            widths = [choose.choice([ANY, (each - 3, each + 200), (min(each, 0), max(each, 1))]) for each in values]
            if name in ("not", "and", "or", "ite"):
                widths[0] = 0, 1
            operands = [
                terms.number(each) if at in constant else terms.apply(Function(widths[at]))
                for at, each in enumerate(values)
            ]
            theory = Theory(context, axioms, MATCHING)
            is_right = theory.introduce(
                terms.eq(operators.apply(name, *operands), terms.number(concrete(name)(*values)))
            )
            for operand, value in zip(operands, values, strict=True):
                theory.assume(terms.eq(operand, terms.number(value)))
            theory.define()
            assert theory.solver.check(1e6, [is_right]) is Answer.SATISFIABLE, values
            if is_exact(name) or (name.startswith("bit_") and min(constant) >= 0):
                assert theory.solver.check(1e6, [terms.not_(is_right)]) is Answer.UNSATISFIABLE, values
            theory.solver.close()
