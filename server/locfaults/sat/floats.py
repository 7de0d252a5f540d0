"""The constructors of `terms.Terms` for `float` and `double`. `ieee` has their circuits.

A number is its rank, so a comparison is one of integers, and the range of a term is an interval of numbers.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import product

from locfaults.ir import floating
from locfaults.ir.floating import MINUS_ZERO
from locfaults.ir.operators import concrete, floating_name
from locfaults.ir.sorts import Floating
from locfaults.sat.linear import Linear
from locfaults.sat.term import Term, ordered


class Floats(Linear):
    def floating_add(self, sort: Floating, a: Term, b: Term) -> Term:
        a, b = ordered(a, b)
        if b.lo == b.hi == MINUS_ZERO:
            return a
        if (left := self._as_integer(sort, a)) and (right := self._as_integer(sort, b)):
            return self.floating_of_integer(sort, self.add(left, right))
        return self._rounded(sort, "add", (a, b), product(_extremes(sort, a), _extremes(sort, b)))

    def floating_mul(self, sort: Floating, a: Term, b: Term) -> Term:
        a, b = ordered(a, b)
        if b.lo == b.hi == sort.encode(1):
            return a
        corners = product(_extremes(sort, a), _extremes(sort, b))
        return self._rounded(sort, "mul", (a, b), ((x, y) for x, y in corners if x == y or a is not b))

    def floating_div(self, sort: Floating, a: Term, b: Term) -> Term:
        if b.lo == b.hi:
            fraction, exponent = math.frexp(divisor := sort.decode(b.lo))
            if abs(fraction) == 0.5 and abs(exponent) < sort.bias:  # A power of two has an exact inverse.
                return self.floating_mul(sort, a, self.const(sort.encode(1 / divisor)))
        return self._rounded(sort, "div", (a, b), product(_extremes(sort, a), _extremes(sort, b)))

    def floating_neg(self, sort: Floating, a: Term) -> Term:
        if a.lo == a.hi or a.hi < sort.nan:
            return self.const(floating.neg(sort, a.lo)) if a.lo == a.hi else self._affine(a, -1, -1)
        name = floating_name(sort, "neg")
        return a.args[0] if a.op == name else self._make(name, (a,), *sort.bounds)

    def floating_lt(self, sort: Floating, a: Term, b: Term) -> Term:
        return self.and_(self._is_below(sort, a, b), self._is_number(sort, b))

    def floating_le(self, sort: Floating, a: Term, b: Term) -> Term:
        return self.and_(self.not_(self._is_below(sort, b, a)), self.and_(*(self._is_number(sort, x) for x in (a, b))))

    def floating_eq(self, sort: Floating, a: Term, b: Term) -> Term:
        if (left := self._as_integer(sort, a)) and (right := self._as_integer(sort, b)):
            return self.eq(left, right)
        a, b = ordered(a, b)
        are_zeros = self.and_(self._within(a, MINUS_ZERO, 0), self._within(b, MINUS_ZERO, 0))
        return are_zeros if _is_zero(b) else self.or_(self.and_(self.eq(a, b), self._is_number(sort, b)), are_zeros)

    def floating_of_integer(self, sort: Floating, a: Term) -> Term:
        return self._make(floating_name(sort, "of_integer"), (a,), sort.encode(a.lo), sort.encode(a.hi))

    def floating_of_rank(self, sort: Floating, a: Term) -> Term:
        """An `ite` with the range that it really has, since the other constructors rely on ranges of ranks."""
        is_rank = self._within(a, *sort.bounds)
        if is_rank.lo == is_rank.hi:
            return a if is_rank.lo else self.const(sort.nan)
        return self._make("ite", (is_rank, a, self.const(sort.nan)), max(a.lo, sort.bounds[0]), sort.nan)

    def floating_to_integer(self, sort: Floating, a: Term) -> Term:
        return self._as_integer(sort, a) or self._rounded(sort, "to_integer", (a,), zip(_extremes(sort, a)))

    def floating_resize(self, sort: Floating, a: Term) -> Term:
        target = floating.other(sort)
        if target.precision < sort.precision and a.op == floating_name(target, "resize"):
            return a.args[0]
        if whole := self._as_integer(sort, a):
            return self.floating_of_integer(target, whole)
        return self._rounded(sort, "resize", (a,), zip(_extremes(sort, a)))

    def _rounded(self, sort: Floating, name: str, args: tuple[Term, ...], corners: Iterable[tuple[int, ...]]) -> Term:
        """Each operator is monotone between the extremes of its operands, so its range is that of the corners."""
        name = floating_name(sort, name)
        results = [concrete(name)(*each) for each in corners]
        return self._make(name, args, min(results), max(results))

    def _is_number(self, sort: Floating, a: Term) -> Term:
        return self.lt(a, self.const(sort.nan))

    def _is_below(self, sort: Floating, a: Term, b: Term) -> Term:
        """The order of the ranks, but for the two zeros, which are equal."""
        if (left := self._as_integer(sort, a)) and (right := self._as_integer(sort, b)):
            return self.lt(left, right)
        if _is_zero(a) or _is_zero(b):
            return self.lt(self.false if _is_zero(a) else a, self.const(MINUS_ZERO) if _is_zero(b) else b)
        are_zeros = self.and_(self.eq(a, self.const(MINUS_ZERO)), self.eq(b, self.false))
        return self.and_(self.lt(a, b), self.not_(are_zeros))

    def _as_integer(self, sort: Floating, a: Term) -> Term | None:
        """The integer that this number surely is. Negative zero is none."""
        limit = 1 << sort.precision
        if a.lo == a.hi:
            number = sort.decode(a.lo)
            is_whole = a.lo != MINUS_ZERO and abs(number) <= limit and number.is_integer()
            return self.const(int(number)) if is_whole else None
        is_exact = a.op == floating_name(sort, "of_integer") and -limit <= a.args[0].lo and a.args[0].hi <= limit
        return a.args[0] if is_exact else None


def _extremes(sort: Floating, term: Term) -> list[int]:
    """The ends of its range, and the special numbers inside."""
    inside = (each for each in (MINUS_ZERO, 0, sort.infinity) if term.lo < each < term.hi)
    return list(dict.fromkeys([term.lo, *inside, term.hi]))


def _is_zero(term: Term) -> bool:
    return term.lo >= MINUS_ZERO and term.hi <= 0
