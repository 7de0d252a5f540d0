"""What code and contract both compute becomes one term, and ranges stay tight."""

import pytest

from locfaults.budget import Budget
from locfaults.sat.bounds import implied_ranges
from locfaults.sat.evaluate import evaluate
from locfaults.sat.terms import Terms

INT = (-(2**31), 2**31 - 1)


@pytest.fixture
def t():
    return Terms(Budget())


def ints(t, count):
    return [t.var(*INT) for _ in range(count)]


def test_sums_have_a_normal_form(t):
    a, b, c = ints(t, 3)
    two = t.const(2)
    assert t.sub(t.add(a, b), b) is a
    assert t.sub(a, a) is t.false
    assert t.neg(t.neg(a)) is t.mul(a, t.true) is t.add(t.false, a) is a
    assert t.add(t.add(a, t.true), t.true) is t.add(two, a)
    assert t.add(t.add(a, b), c) is t.add(t.add(c, a), b)
    assert t.mul(two, t.add(a, b)) is t.add(t.mul(a, two), t.shl(b, t.true))
    assert t.mul(a, b) is t.mul(b, a)


def test_a_long_sum_is_still_right(t):
    cells = ints(t, 20)
    total = t.false
    for cell in cells:
        total = t.add(total, cell)
    assert evaluate(t.sub(total, cells[0]), dict(zip(cells, range(1, 21), strict=True))) == 209


def test_comparisons_have_a_normal_form(t):
    a, b, c = ints(t, 3)
    after = t.add(a, t.true)
    assert t.eq(after, a) is t.false
    assert t.lt(a, after) is t.true
    assert t.le(after, b) is t.lt(a, b) is t.not_(t.le(b, a)) is t.lt(t.add(a, c), t.add(c, b))
    assert t.eq(t.sub(a, b), t.false) is t.eq(b, a)
    assert t.le(t.const(5), a) is t.lt(t.const(4), a) is t.lt(t.const(9), t.mul(a, t.const(2)))


def test_a_wrapped_result_is_exact_just_when_it_is_in_range(t):
    product = t.mul(*ints(t, 2))
    lo, hi = map(t.const, INT)
    assert t.eq(t.wrap(product, lo, hi), product) is t.within(product, lo, hi)


def test_wrapped_sums_have_a_normal_form(t):
    a, b, c = ints(t, 3)

    def as_int(term):
        return t.wrap(term, *map(t.const, INT))

    assert as_int(t.sub(as_int(t.add(a, b)), b)) is a
    assert as_int(t.add(as_int(t.add(a, b)), c)) is as_int(t.add(a, t.add(b, c)))


def test_digits_add_up_again(t):
    total = t.var(*INT)
    hour, minute = t.const(3600), t.const(60)
    hours, minutes = t.div(total, hour), t.div(t.rem(total, hour), minute)
    assert t.add(t.add(t.mul(hours, hour), t.mul(minutes, minute)), t.rem(total, minute)) is total


def test_digits_come_back_out(t):
    minutes, seconds, sixty = t.var(0, 999), t.var(0, 59), t.const(60)
    total = t.add(t.mul(minutes, sixty), seconds)
    assert (t.div(total, sixty), t.rem(total, sixty)) == (minutes, seconds)


def test_guards_meet_again(t):
    g, c = t.var(0, 1), t.var(0, 1)
    assert t.or_(t.and_(g, c), t.and_(t.not_(c), g)) is g
    assert t.or_(g, t.and_(g, c)) is t.not_(t.not_(g)) is g
    assert t.and_(t.and_(g, c), t.not_(c)) is t.all_of([g, c, t.not_(g)]) is t.any_of([]) is t.false


def test_choices_fold(t):
    a, b = ints(t, 2)
    c, d = t.var(0, 1), t.var(0, 1)
    assert t.ite(c, t.true, t.false) is c
    assert t.ite(c, t.ite(c, a, b), b) is t.ite(t.not_(c), b, a)
    kind = t.ite(c, t.const(3), t.ite(d, t.const(5), t.const(7)))
    assert t.eq(kind, t.const(3)) is c
    assert t.lt(kind, t.const(6)) is t.or_(c, d)
    assert t.select(t.var(1, 2), [b, a, a, b]) is t.select(t.true, [b, a]) is a


@pytest.mark.parametrize(
    ("name", "constant", "expected"),
    [("rem", 10, (-9, 9)), ("div", 2**30, (-2, 1)), ("bit_and", 12, (0, 12)), ("shr", 31, (-1, 0))],
)
def test_ranges_are_tight(t, name, constant, expected):
    term = getattr(t, name)(t.var(*INT), t.const(constant))
    assert (term.lo, term.hi) == expected


def test_missing_unknowns_have_default_values(t):
    assert [evaluate(t.var(*span), {}) for span in [(-5, 5), (3, 9), (-9, -3)]] == [0, 3, -3]
    assert evaluate(t.free(t.var(0, 1), t.const(7), *INT), {}) == 7


def test_ranges_pass_along_a_chain_of_comparisons(t):
    i, n = ints(t, 2)
    condition = t.all_of([t.le(t.false, i), t.lt(i, n), t.le(n, t.const(20))])
    assert implied_ranges(condition) == {i: (0, 19), n: (1, 20)}


def test_ranges_come_from_cases_flags_and_sums(t):
    a, b, c = ints(t, 3)
    flag = t.var(0, 1)
    either = t.or_(t.eq(a, t.const(3)), t.within(a, t.const(7), t.const(9)))
    scaled = t.within(t.add(t.mul(b, t.const(-2)), t.true), t.false, t.const(10))
    guarded = t.or_(flag, t.lt(c, a))
    assert implied_ranges(t.all_of([guarded, either, scaled, t.not_(flag)])) == {
        a: (3, 9),
        b: (-4, 0),
        c: (INT[0], 8),
        flag: (0, 0),
    }


def test_ranges_drop_the_cases_that_another_fact_rules_out(t):
    a, b, length = ints(t, 3)
    guard = t.and_(t.lt(a, b), t.lt(t.mul(a, b), length))
    in_bounds = t.not_(t.and_(guard, t.lt(length, t.const(5))))
    assert implied_ranges(t.all_of([guard, in_bounds]))[length][0] == 5
