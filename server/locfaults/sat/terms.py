"""`Terms`, the factory of terms, with one constructor for each row of the operator table.

Constructors simplify, and equal terms are one object, so a contract that repeats what the code computes is proved
before any clause is made. Truth values are in `logic`, sums and comparisons in `linear`, floating point in
`floats`, and the rest is here.
"""

from __future__ import annotations

from locfaults.ir import operators
from locfaults.sat.floats import Floats
from locfaults.sat.linear import Sum
from locfaults.sat.term import Term, ordered, signed_width

__all__ = ["Term", "Terms"]

_LONGEST_SHIFT = 63
_SPARE_BITS = 6
"""How much wider than its `wrap` a sum may grow, for the sake of its normal form."""


class Terms(Floats):
    def mul(self, a: Term, b: Term) -> Term:
        if a.lo == a.hi:
            return self._times(b, a.lo)
        if b.lo == b.hi:
            return self._times(a, b.lo)
        if a.id > b.id:
            a, b = b, a
        corners = (a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi)
        lo = max(min(corners), 0) if a is b else min(corners)
        return self._make("mul", (a, b), lo, max(corners))

    def div(self, a: Term, b: Term) -> Term:
        if b.lo == b.hi:
            if -1 <= b.lo <= 1:
                return self._affine(a, b.lo, 0)
            if b.lo < 0:
                return self.neg(self.div(a, self.const(-b.lo)))
            if a.op == "div" and a.args[1].op == "const":
                return self.div(a.args[0], self.const(a.args[1].lo * b.lo))
            if split := self._split_multiples(a, b.lo):
                return self.add(split[0], self.div(split[1], b))
            return self._make("div", (a, b), operators.div(a.lo, b.lo), operators.div(a.hi, b.lo))
        divisors = [divisor for divisor in (b.lo, -1, 0, 1, b.hi) if b.lo <= divisor <= b.hi]
        corners = [operators.div(dividend, divisor) for dividend in (a.lo, a.hi) for divisor in divisors]
        return self._make("div", (a, b), min(corners), max(corners))

    def rem(self, a: Term, b: Term) -> Term:
        if b.lo == b.hi:
            if not b.lo:
                return a
            if b.lo < 0:
                return self.rem(a, self.const(-b.lo))
            quotient = operators.div(a.lo, b.lo)
            if quotient == operators.div(a.hi, b.lo):
                return self._plus(a, -quotient * b.lo)
            if a.op == "rem" and a.args[1].op == "const" and not a.args[1].lo % b.lo:
                return self.rem(a.args[0], b)
            if split := self._split_multiples(a, b.lo):
                return self.rem(split[1], b)
        lo, hi = min(a.lo, 0), max(a.hi, 0)
        if b.lo > 0 or b.hi < 0:
            if max(-lo, hi) < min(abs(b.lo), abs(b.hi)):
                return a
            largest = max(-b.lo, b.hi) - 1
            lo, hi = max(lo, -largest), min(hi, largest)
        return self._make("rem", (a, b), lo, hi)

    def bit_and(self, a: Term, b: Term) -> Term:
        a, b = ordered(a, b)
        if b.lo == b.hi:
            if a.lo == a.hi:
                return self.const(a.lo & b.lo)
            if not b.lo & (b.lo + 1):
                return a if b.lo < 0 else self._wrap(a, 0, b.lo)
        if a is b:
            return a
        if _are_truths(a, b):
            return self.and_(a, b)
        if a.lo >= 0 or b.lo >= 0:
            return self._make("bit_and", (a, b), 0, min(term.hi for term in (a, b) if term.lo >= 0))
        return self._make("bit_and", (a, b), _bit_range(a, b)[0], max(a.hi, b.hi))

    def bit_or(self, a: Term, b: Term) -> Term:
        a, b = ordered(a, b)
        if a.lo == a.hi:
            return self.const(a.lo | b.lo)
        if a is b or b is self.false:
            return a
        if _are_truths(a, b):
            return self.or_(a, b)
        if a.hi < 0 or b.hi < 0:
            return self._make("bit_or", (a, b), max(term.lo for term in (a, b) if term.hi < 0), -1)
        return self._make("bit_or", (a, b), min(a.lo, b.lo), _bit_range(a, b)[1])

    def bit_xor(self, a: Term, b: Term) -> Term:
        a, b = ordered(a, b)
        if a.lo == a.hi:
            return self.const(a.lo ^ b.lo)
        if a is b:
            return self.false
        if b is self.false:
            return a
        if _are_truths(a, b):
            return self.not_(self.eq(a, b))
        if b.op == "bit_xor" and a in b.args:
            a, b = b, a
        if a.op == "bit_xor" and b in a.args:
            return a.args[a.args[0] is b]
        return self._make("bit_xor", (a, b), *_bit_range(a, b))

    def shl(self, a: Term, distance: Term) -> Term:
        distance = self.assume_range(distance, 0, _LONGEST_SHIFT)
        if distance.lo == distance.hi:
            return self._times(a, 1 << distance.lo)
        near, far = distance.lo, distance.hi
        return self._make("shl", (a, distance), min(a.lo << near, a.lo << far), max(a.hi << near, a.hi << far))

    def shr(self, a: Term, distance: Term) -> Term:
        distance = self.assume_range(distance, 0, _LONGEST_SHIFT)
        if distance is self.false:
            return a
        near, far = distance.lo, distance.hi
        return self._make("shr", (a, distance), min(a.lo >> near, a.lo >> far), max(a.hi >> near, a.hi >> far))

    def wrap(self, term: Term, lo: Term, hi: Term) -> Term:
        low, high = lo.lo, hi.lo
        if low <= term.lo and term.hi <= high:
            return term
        if low == 0 or low == ~high:
            return self._wrap(term, low, high)
        return self._plus(self._wrap(self._plus(term, -low), 0, high - low), low)

    def assume_range(self, term: Term, lo: int, hi: int) -> Term:
        """Equals `term` whenever that lies in `lo..hi`, and has no more bits than that range needs."""
        if lo <= term.lo and term.hi <= hi:
            return term
        low, high = max(lo, term.lo), min(hi, term.hi)
        if low >= high:
            return self.const(min(low, hi))
        half = 1 << (signed_width(low, high) - 1)
        return self._wrap(term, 0 if low >= 0 else -half, half - 1)

    def free(self, selector: Term, term: Term, lo: int, hi: int) -> Term:
        """A fresh unknown in `lo..hi`, which equals `term` as long as `selector` is 0 and `term` is in that range."""
        tied = self.assume_range(term, lo, hi)
        if tied.lo < lo or tied.hi > hi:
            # The tie must never be impossible, or it would rule out inputs on paths that do not even run it.
            tied = self.ite(self._within(tied, lo, hi), tied, self.const(lo))
        return self._fresh("free", (selector, tied), lo, hi)

    def _split_multiples(self, term: Term, divisor: int) -> tuple[Term, Term] | None:
        """Write a sum as `whole * divisor + rest`, if it can be divided piece by piece: (60 * m + s) / 60."""
        if type(term) is not Sum:
            return None
        whole = tuple([(atom, coefficient // divisor) for atom, coefficient in term.parts if not coefficient % divisor])
        if not whole:
            return None
        laps, offset = divmod(term.offset, divisor)
        rest = self._from_parts(tuple([part for part in term.parts if part[1] % divisor]), offset)
        # Rounding toward zero goes the same way for the sum and for its rest only if their signs agree.
        if rest is self.false or (term.lo >= 0 and rest.lo >= 0):
            return self._from_parts(whole, laps), rest
        return None

    def _times(self, term: Term, factor: int) -> Term:
        if term.op == "div":
            dividend, divisor = term.args
            size = divisor.lo
            if size == divisor.hi and not factor % size:
                # x / 60 * 60 is x - x % 60, and in that form it cancels against the other digits of x.
                rest = self.rem(dividend, divisor)
                term, factor = self._combine(dividend, rest, -1, term.lo * size, term.hi * size), factor // size
        return self._affine(term, factor, 0)

    def _wrap(self, term: Term, lo: int, hi: int) -> Term:
        """Keep the low bits, where `lo..hi` is all that some number of bits can hold, signed or unsigned."""
        size = hi - lo + 1
        laps = (term.lo - lo) // size
        if laps == (term.hi - lo) // size:
            return self._plus(term, -laps * size)
        if _keeps_low_bits(term, size):
            return self._wrap(term.args[0], lo, hi)
        if type(term) is Sum and (args := tuple([_unwrapped_sum(arg, size) for arg in term.args])) != term.args:
            # Wrapping once at the end gives the same bits, and the sum then meets the contract's unwrapped one.
            exact = self.const(term.constant)
            for arg, weight in zip(args, term.weights, strict=True):
                exact = self.add(exact, self._affine(arg, weight, 0))
            if exact.hi - exact.lo < size << _SPARE_BITS:
                return self._wrap(exact, lo, hi)
        return self._make("wrap", (term, self.const(lo), self.const(hi)), lo, hi)


def _keeps_low_bits(term: Term, size: int) -> bool:
    """Is this a `wrap` that changes nothing modulo `size`?"""
    return term.op == "wrap" and term.hi - term.lo >= size - 1


def _unwrapped_sum(term: Term, size: int) -> Term:
    return term.args[0] if _keeps_low_bits(term, size) and type(term.args[0]) is Sum else term


def _are_truths(a: Term, b: Term) -> bool:
    return a.lo >= 0 and a.hi <= 1 and b.lo >= 0 and b.hi <= 1


def _bit_range(a: Term, b: Term) -> tuple[int, int]:
    """All that can be written with the bits of the wider operand."""
    lo = min(a.lo, b.lo)
    half = 1 << (signed_width(lo, max(a.hi, b.hi)) - 1)
    return 0 if lo >= 0 else -half, half - 1
