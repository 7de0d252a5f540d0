"""`Operators`: each row of the operator table, on the terms of a proof.

A product or a quotient of two unknowns is a function with linear axioms, which serves as a trigger and often suffices.
What has no exact encoding, such as `a & b`, is a function of which only some bounds are known.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

from locfaults.prove import floats
from locfaults.prove.term import Function, Op, Term
from locfaults.prove.terms import Terms

_LONGEST_SHIFT = 63
_EXPANDED = 12
"""A product of two sums is multiplied out if it has no more terms than this."""
_FEW_BITS = 8
"""A bitwise operation on a number this narrow is encoded bit by bit."""


class Operators:
    def __init__(self, terms: Terms) -> None:
        self._terms = t = terms
        self._product = Function(axiom=self._of_product, definition=lambda it: t.eq(it, t.product(*it.args)))
        self._quotient = Function(axiom=self._of_quotient)
        self._remainder = Function(axiom=self._of_remainder)
        self._conjunction = Function(axiom=self._of_conjunction, is_exact=False)
        self._rows: dict[str, Callable[..., Term]] = {
            "add": t.add,
            "sub": t.sub,
            "mul": self.multiply,
            "div": self._divide,
            "rem": self._rest,
            "neg": lambda a: t.times(a, -1),
            "bit_and": self._bit_and,
            "bit_or": lambda a, b: t.linear(((a, 1), (b, 1), (self._bit_and(a, b), -1))),
            "bit_xor": lambda a, b: t.linear(((a, 1), (b, 1), (self._bit_and(a, b), -2))),
            "shl": partial(self._shift, t.times),
            "shr": partial(self._shift, t.floor),
            "wrap": self._wrap,
            "within": t.within,
            "eq": t.eq,
            "lt": t.lt,
            "le": t.le,
            "not": lambda a: t.not_(t.boolean(a)),
            "and": lambda a, b: t.and_(t.boolean(a), t.boolean(b)),
            "or": lambda a, b: t.or_(t.boolean(a), t.boolean(b)),
            "ite": self._choose,
        }

    def apply(self, name: str, *operands: Term) -> Term:
        if name not in self._rows:
            self._rows[name] = floats.operator(self._terms, name)
        return self._rows[name](*operands)

    def _choose(self, condition: Term, a: Term, b: Term) -> Term:
        return self._terms.ite(self._terms.boolean(condition), a, b)

    def _magnitude(self, a: Term) -> Term:
        t = self._terms
        return t.ite(t.le(t.zero, a), a, t.times(a, -1))

    # Products and quotients

    def multiply(self, a: Term, b: Term) -> Term:
        t = self._terms
        (left, c), (right, d) = t.summands(a), t.summands(b)
        if len(left) * len(right) > _EXPANDED:
            return self.product(a, b)
        parts = [(self._monomial(x, y), p * q) for x, p in left for y, q in right]
        return t.linear([*parts, *((x, p * d) for x, p in left), *((y, q * c) for y, q in right)], c * d)

    def product(self, a: Term, b: Term) -> Term:
        """As `multiply`, but sums are not multiplied out, so that the sign follows from those of the two."""
        is_linear = a.op is Op.NUMBER or b.op is Op.NUMBER
        return (
            self.multiply(a, b)
            if is_linear
            else self._terms.apply(self._product, *sorted((a, b), key=lambda each: each.id))
        )

    def _monomial(self, a: Term, b: Term) -> Term:
        factors = self._factors(a) + self._factors(b)
        factors = sorted([a, b] if len(factors) > _EXPANDED else factors, key=lambda each: each.id)
        return reduce(partial(self._terms.apply, self._product), factors)

    def _factors(self, a: Term) -> list[Term]:
        if a.op is Op.APPLY and a.data is self._product:
            return [*self._factors(a.args[0]), a.args[1]]
        return [a]

    def _of_product(self, it: Term) -> Term:
        t, (a, b) = self._terms, it.args
        facts = [t.eq(t.eq(it, t.zero), t.or_(t.eq(a, t.zero), t.eq(b, t.zero)))]
        facts += t.implies(t.eq(a, t.one), t.eq(it, b)), t.implies(t.eq(b, t.one), t.eq(it, a))
        for p, q in (1, 1), (1, -1), (-1, 1), (-1, -1):
            x, y = t.times(a, p), t.times(b, q)
            facts.append(t.implies(t.and_(t.le(t.one, x), t.le(t.one, y)), t.le(t.add(x, y), t.times(it, p * q), -1)))
        if (most := max(-a.lo, a.hi, 1) * max(-b.lo, b.hi, 1)) < 1 << 128:
            facts.append(t.within(it, t.number(-int(most)), t.number(int(most))))
        return t.and_(*facts)

    def _divide(self, a: Term, b: Term) -> Term:
        t, b = self._terms, self._terms.integer(b)
        if b.op is not Op.NUMBER:
            return t.apply(self._quotient, a, b)
        if not b.data:
            return t.zero
        size = abs(b.data)
        rounded = t.ite(t.le(t.zero, a), t.floor(a, size), t.times(t.floor(t.times(a, -1), size), -1))
        return t.times(a if size == 1 else rounded, 1 if b.data > 0 else -1)

    def _rest(self, a: Term, b: Term) -> Term:
        t, b = self._terms, self._terms.integer(b)
        if b.op is not Op.NUMBER:
            return t.apply(self._remainder, a, b)
        if not b.data:
            return a
        size = abs(b.data)
        return t.ite(t.le(t.zero, a), t.modulo(a, size), t.times(t.modulo(t.times(a, -1), size), -1))

    def _of_quotient(self, it: Term) -> Term:
        t, (a, b) = self._terms, it.args
        return t.eq(a, t.add(t.apply(self._product, b, it), t.apply(self._remainder, a, b)))

    def _of_remainder(self, it: Term) -> Term:
        t, (a, b) = self._terms, it.args
        quotient, size = t.apply(self._quotient, a, b), self._magnitude(b)
        return t.and_(
            t.implies(t.and_(t.le(t.zero, a), t.lt(a, size)), t.and_(t.eq(it, a), t.eq(quotient, t.zero))),
            t.implies(t.and_(t.le(size, a), t.lt(a, t.times(size, 2))), t.eq(it, t.sub(a, size))),
            self._of_successor(it),
            t.ite(t.eq(b, t.zero), t.eq(quotient, t.zero), t.and_(t.lt(it, size), t.lt(t.times(it, -1), size))),
            t.ite(t.le(t.zero, a), t.within(it, t.zero, a), t.within(it, a, t.zero)),
            t.implies(t.eq(self._magnitude(a), size), t.eq(it, t.zero)),
            self._of_quotient(quotient),
        )

    def _of_successor(self, it: Term) -> Term:
        """How `(n + 1) % b` follows from `n % b`, as it does in a ring buffer."""
        t, (a, b) = self._terms, it.args
        if t.summands(a)[1] != 1:
            return t.true
        following = t.plus(t.apply(self._remainder, t.plus(a, -1), b), 1)
        return t.implies(
            t.and_(t.lt(t.zero, a), t.lt(t.zero, b)), t.eq(it, t.ite(t.eq(following, b), t.zero, following))
        )

    # Bits

    def _wrap(self, a: Term, low: Term, high: Term) -> Term:
        t, size = self._terms, high.data - low.data + 1
        if low.data - size <= a.lo and a.hi <= high.data + size:
            return t.ite(t.lt(a, low), t.plus(a, size), t.ite(t.le(a, high), a, t.plus(a, -size)))
        return t.ite(t.within(a, low, high), a, t.add(t.modulo(t.sub(a, low), size), low))

    def _shift(self, scale: Callable[[Term, int], Term], a: Term, distance: Term) -> Term:
        t = self._terms
        first, last = (int(min(max(each, 0), _LONGEST_SHIFT)) for each in (distance.lo, distance.hi))
        shifted = scale(a, 1 << last)
        for each in range(last - 1, first - 1, -1):
            shifted = t.ite(t.eq(distance, t.number(each)), scale(a, 1 << each), shifted)
        return shifted

    def _bit_and(self, a: Term, b: Term) -> Term:
        t = self._terms
        a, b = sorted((t.integer(a), t.integer(b)), key=lambda each: (each.hi - each.lo, each.id))
        if a is b:
            return a
        if a.op is Op.NUMBER:
            return self._masked(b, a.data) if a.data >= 0 else t.sub(b, self._masked(b, ~a.data))
        if a.lo >= 0 and a.hi < 1 << _FEW_BITS:
            bits = [1 << each for each in range(int(a.hi).bit_length())]
            return t.linear((t.ite(t.boolean(self._masked(a, bit)), self._masked(b, bit), t.zero), 1) for bit in bits)
        return t.apply(self._conjunction, a, b)

    def _masked(self, a: Term, mask: int) -> Term:
        """Each run of ones in the mask takes some digits of the number."""
        t, parts = self._terms, []
        while mask:
            lowest = mask & -mask
            above = (mask + lowest) & ~mask
            parts.append((t.modulo(t.floor(a, lowest), above // lowest), lowest))
            mask -= above - lowest
        return t.linear(parts)

    def _of_conjunction(self, it: Term) -> Term:
        t, (a, b) = self._terms, it.args
        are_negative = t.and_(t.lt(a, t.zero), t.lt(b, t.zero))
        facts = [t.ite(are_negative, t.and_(t.le(it, a), t.le(it, b), t.lt(t.add(a, b), it)), t.le(t.zero, it))]
        for x, y in (a, b), (b, a):
            facts.append(t.implies(t.le(t.zero, x), t.le(it, x)))
            facts.append(t.implies(t.or_(t.eq(y, t.number(-1)), t.eq(x, y)), t.eq(it, x)))
        for width in (31, 63):
            least, most = t.number(-1 << width), t.number((1 << width) - 1)
            union = t.linear(((a, 1), (b, 1), (it, -1)))
            results = (t.within(each, least, most) for each in (it, union, t.sub(union, it)))
            facts.append(t.implies(t.and_(t.within(a, least, most), t.within(b, least, most)), t.and_(*results)))
        facts.append(t.implies(t.or_(t.lt(a, t.zero), t.lt(b, t.zero)), t.lt(t.add(a, b), it)))
        return t.and_(*facts, t.eq(it, t.apply(self._conjunction, b, a)))
