"""What a proof is told of sums, products and extremes is true: it allows the values that they really have."""

import math
import random
from contextlib import closing

import pytest

from locfaults.budget import Budget
from locfaults.ir.specifications import Fold
from locfaults.prove.deciding import MATCHING
from locfaults.prove.folds import Folds
from locfaults.prove.operators import Operators
from locfaults.prove.solver import Answer, Context
from locfaults.prove.term import Function
from locfaults.prove.terms import Terms
from locfaults.prove.theory import Axioms, Theory


@pytest.mark.parametrize("seed", range(12))
def test_the_axioms_allow_the_real_values(seed):
    choose, t = random.Random(seed), Terms(Budget())
    folds, k, array = Folds(t, Operators(t)), t.variable(0), Function((-3, 3))
    fold = choose.choice([Fold.SUM, Fold.SUM, Fold.SUM, Fold.PRODUCT, Fold.MIN, Fold.MAX])
    cells = {at: choose.randint(-3, 3) for at in range(-1, 6)}
    facts = [t.eq(t.apply(array, t.number(at)), t.number(each)) for at, each in cells.items()]

    def unknown(value):
        facts.append(t.eq(term := t.apply(Function()), t.number(value)))
        return term, value

    share, places = t.apply(array, k), [unknown(choose.randint(0, 4)) for _ in range(3)]
    for _ in range(3):
        for (low, first), (high, last) in (choose.sample(places, 2) for _ in range(2)):
            values = [cells[at] for at in range(first, last + 1)]
            if fold in (Fold.SUM, Fold.PRODUCT):
                real = sum(values) if fold is Fold.SUM else math.prod(values)
                facts.append(t.eq(folds.total(fold, k, share, low, high), t.number(real)))
            else:
                best, is_found = folds.extreme(fold, k, share, t.true, low, high)
                real = (min if fold is Fold.MIN else max)(values, default=0)
                facts.append(t.and_(is_found, t.eq(best, t.number(real))) if values else t.not_(is_found))
        place, at = choose.choice(places)
        cells[at] = choose.randint(-3, 3)
        share = t.ite(t.eq(k, place), t.number(cells[at]), share)
    with closing(Context(t.budget)) as context:
        theory = Theory(context, Axioms(t), MATCHING)
        theory.assume(t.and_(*facts))
        theory.complete()
        assert theory.solver.check(20_000) is not Answer.UNSATISFIABLE
