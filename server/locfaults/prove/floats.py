"""The operators on `float` and `double`, whose values are ranks. Comparisons are exact, and of the rest only signs."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir import floating
from locfaults.ir.operators import OPERATORS, concrete
from locfaults.ir.sorts import LONG, Floating
from locfaults.prove.term import Function, Op, Term
from locfaults.prove.terms import Terms


def operator(t: Terms, name: str) -> Callable[..., Term]:
    _, row, sort = OPERATORS[name]
    assert sort
    if exact := _exact(t, sort).get(row):
        return exact
    intervals = {
        "floating_to_integer": (-floating.LARGEST_WHOLE, floating.LARGEST_WHOLE),
        "floating_resize": floating.other(sort).bounds,
    }
    sign = _signs(t, sort).get(row)
    unknown = Function(
        intervals.get(row, sort.bounds), (lambda it: sign(it, *it.args)) if sign else None, is_exact=False
    )

    def rounded(*operands: Term) -> Term:
        values = [each.data for each in map(t.integer, operands) if each.op is Op.NUMBER]
        # On a path that no run takes, a number may be no rank.
        are_valid = row == "floating_of_integer" or all(sort.bounds[0] <= each <= sort.bounds[1] for each in values)
        is_known = are_valid and len(values) == len(operands)
        return t.number(concrete(name)(*values)) if is_known else t.apply(unknown, *operands)

    return rounded


def _exact(t: Terms, sort: Floating) -> dict[str, Callable[..., Term]]:
    nan, minus_zero = t.number(sort.nan), t.number(floating.MINUS_ZERO)

    def are_zeros(a: Term, b: Term) -> Term:
        return t.and_(t.within(a, minus_zero, t.zero), t.within(b, minus_zero, t.zero))

    return {
        "floating_lt": lambda a, b: t.and_(t.lt(a, b), t.lt(b, nan), t.not_(are_zeros(a, b))),
        "floating_le": lambda a, b: t.or_(t.and_(t.le(a, b), t.lt(b, nan)), are_zeros(a, b)),
        "floating_eq": lambda a, b: t.or_(t.and_(t.eq(a, b), t.lt(b, nan)), are_zeros(a, b)),
        "floating_neg": lambda a: t.ite(t.eq(a, nan), a, t.linear(((a, -1),), -1)),
        "floating_of_rank": lambda a: t.ite(t.within(a, *map(t.number, sort.bounds)), a, nan),
    }


def _signs(t: Terms, sort: Floating) -> dict[str, Callable[..., Term]]:
    """Each takes the result and then the operands."""
    infinity, largest, minus_zero = t.number(sort.infinity), t.number(sort.infinity - 1), t.number(floating.MINUS_ZERO)

    def is_size(a: Term, most: Term = infinity) -> Term:
        """As in `0 <= a && a <= most`."""
        return t.within(a, minus_zero, most)

    def add(it: Term, a: Term, b: Term) -> Term:
        return t.implies(t.and_(is_size(a), is_size(b)), t.and_(t.le(a, it), t.le(b, it), t.le(it, infinity)))

    def mul(it: Term, a: Term, b: Term) -> Term:
        is_square = t.and_(t.eq(a, b), t.within(a, t.number(~sort.infinity), infinity))
        return t.implies(t.or_(is_square, t.and_(is_size(a, largest), is_size(b, largest))), is_size(it))

    def div(it: Term, a: Term, b: Term) -> Term:
        return t.implies(t.and_(is_size(a), t.within(b, t.one, largest)), is_size(it))

    def of_integer(it: Term, a: Term) -> Term:
        """Rounding keeps the order."""
        marks = [(t.number(each), t.number(sort.encode(each))) for each in (*LONG.bounds, -1, 0, 1)]
        above = (t.implies(t.le(whole, a), t.le(rank, it)) for whole, rank in marks)
        below = (t.implies(t.le(a, whole), t.le(it, rank)) for whole, rank in marks)
        return t.and_(*above, *below, t.le(it, infinity))

    return {"floating_add": add, "floating_mul": mul, "floating_div": div, "floating_of_integer": of_integer}
