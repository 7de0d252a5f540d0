"""Simplifying a term never changes its value, and its interval holds that value."""

import math
import random

import pytest

from locfaults.budget import Budget
from locfaults.ir.operators import concrete
from locfaults.prove.operators import Operators
from locfaults.prove.term import ANY, Function, Op
from locfaults.prove.terms import Terms
from locfaults.prove.triggers import Triggers

INTERVALS = [ANY, (0, 1), (-4, 4), (0, math.inf), (2, 9), (-math.inf, -1)]
RANGE = range(-12, 13)


def evaluate(term, values):
    """A quantifier goes through `RANGE`, and a function of arguments is an arbitrary but fixed one."""
    if term.op in (Op.FORALL, Op.TRIGGERED):
        variable = term.data if term.op is Op.FORALL else term.data[0]
        return all(evaluate(term.args[0], {**values, variable: each}) for each in RANGE)
    args = [evaluate(each, values) for each in term.args]
    meanings = {
        Op.NUMBER: lambda: term.data,
        Op.TRUTH: lambda: term.data,
        Op.VARIABLE: lambda: values[term],
        Op.APPLY: lambda: (args[0] * args[0] + 3 * args[0]) % 5 if args else values[term],
        Op.SUM: lambda: sum(a * b for a, b in zip(args, term.data[0], strict=True)) + term.data[1],
        Op.FLOOR: lambda: args[0] // term.data,
        Op.MODULO: lambda: args[0] % term.data,
        Op.ITE: lambda: args[1] if args[0] else args[2],
        Op.AT_MOST: lambda: args[0] <= term.data,
        Op.EQUAL: lambda: args[0] == args[1],
        Op.NOT: lambda: not args[0],
        Op.AND: lambda: all(args),
    }
    return meanings[term.op]()


@pytest.mark.parametrize("seed", range(40))
def test_random_expressions_keep_their_value(seed):
    choose, terms = random.Random(seed), Terms(Budget())
    operators, unknowns = Operators(terms), [terms.apply(Function(each)) for each in INTERVALS]
    values = {each: choose.choice([n for n in range(-9, 10) if each.lo <= n <= each.hi]) for each in unknowns}
    numbers, truths = list(values.items()), [(terms.true, 1), (terms.false, 0), (unknowns[1], values[unknowns[1]])]

    def constant(*options):
        value = choose.choice(options)
        return terms.number(value), value

    def number():
        return choose.choice(numbers + truths[-3:]) if choose.random() < 0.8 else constant(-3, -1, 0, 1, 2, 5)

    def truth():
        return choose.choice(truths[-8:])

    rows = {
        **dict.fromkeys(("add", "sub", "eq", "lt", "le"), lambda: (number(), number())),
        **dict.fromkeys(
            ("mul", "div", "rem", "bit_and", "bit_or", "bit_xor"), lambda: (number(), constant(-6, -1, 0, 1, 3, 4))
        ),
        **dict.fromkeys(("shl", "shr"), lambda: (number(), constant(0, 1, 3))),
        **dict.fromkeys(("and", "or"), lambda: (truth(), truth())),
        "not": lambda: (truth(),),
        "wrap": lambda: (number(), constant(-4), constant(3)),
        "within": lambda: (number(), number(), number()),
        "ite": lambda: (truth(), *choose.choice([(number(), number()), (truth(), truth())])),
    }
    for _ in range(120):
        name = choose.choice(list(rows))
        operands, given = zip(*rows[name](), strict=True)
        term, value = operators.apply(name, *operands), int(concrete(name)(*given))
        assert evaluate(term, values) == value and term.lo <= value <= term.hi, (name, operands)
        if len(repr(term)) < 600:
            (truths if term.is_boolean else numbers).append((term, value))


def test_a_substitution_does_not_capture_a_variable():
    t = Terms(Budget())
    x, y = t.variable(0), t.variable(1)
    is_least = t.forall(y, t.le(x, y))
    assert [evaluate(t.substitute(is_least, {x: y}), {y: each}) for each in (RANGE[0], 0)] == [True, False]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("high", range(-2, 3))
def test_a_quantifier_with_shifted_triggers_means_the_same(sign, high):
    t, cell = Terms(Budget()), Function()
    k, n = t.variable(0), t.apply(Function())
    rises = t.le(t.apply(cell, k), t.apply(cell, t.add(t.times(k, sign), n)))
    formula = t.forall(k, t.implies(t.within(k, t.number(-2), t.number(high)), rises))
    triggered = Triggers(t).added(formula)
    assert [each.args[1:] for each in triggered.args] == [(t.apply(cell, k),)] * 2
    for offset in range(-3, 4):
        assert {evaluate(each, {n: offset}) for each in triggered.args} == {evaluate(formula, {n: offset})}
