"""The constructors of `terms.Terms` for sums and comparisons.

A sum is known by its normal form, so `a + b + c` and `c + a + b` are one term. It still keeps the operands that it
was first built from, so a running total costs one adder a step, and not one for each of its atoms.
"""

from __future__ import annotations

from locfaults.budget import Budget
from locfaults.sat.logic import Logic
from locfaults.sat.term import Term

Parts = tuple[tuple[int, int], ...]
"""The id and the coefficient of each atom, by rising id. An atom is a term that is not taken apart further."""

_MOST_ATOMS = 8
_DEEPEST_CHOICE = 16


class Sum(Term):
    """`constant` plus each operand times its weight. Its normal form is `offset` plus `parts`."""

    __slots__ = ("constant", "offset", "parts", "weights")
    weights: tuple[int, ...]
    constant: int
    parts: Parts
    offset: int


def _normal_form(term: Term) -> tuple[Parts, int]:
    if type(term) is Sum:
        return term.parts, term.offset
    if term.lo == term.hi:
        return (), term.lo
    return ((term.id, 1),), 0


def _scaled(parts: Parts, factor: int) -> Parts:
    return tuple([(atom, coefficient * factor) for atom, coefficient in parts])


def _merge(a: Term, b: Term, sign: int) -> tuple[Parts, int, bool]:
    """The normal form of `a + sign * b`, and whether an atom cancelled."""
    if type(a) is not Sum and type(b) is not Sum and a.lo != a.hi and b.lo != b.hi and a is not b:
        left, right = (a.id, 1), (b.id, sign)
        return (left, right) if a.id < b.id else (right, left), 0, False
    parts, offset = _normal_form(a)
    others, other_offset = _normal_form(b)
    offset += sign * other_offset
    if not others:
        return parts, offset, False
    coefficients = dict(parts)
    cancelled = False
    for atom, coefficient in others:
        total = coefficients[atom] = coefficients.get(atom, 0) + sign * coefficient
        if not total:
            del coefficients[atom]
            cancelled = True
    return tuple(sorted(coefficients.items())), offset, cancelled


class Linear(Logic):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self._orderings: dict[tuple[Parts, int], tuple[Term, bool]] = {}

    def add(self, a: Term, b: Term) -> Term:
        if b.lo == b.hi:
            return self._plus(a, b.lo)
        if a.lo == a.hi:
            return self._plus(b, a.lo)
        return self._combine(a, b, 1, a.lo + b.lo, a.hi + b.hi)

    def sub(self, a: Term, b: Term) -> Term:
        if b.lo == b.hi:
            return self._plus(a, -b.lo)
        if a.lo == a.hi:
            return self._affine(b, -1, a.lo)
        return self._combine(a, b, -1, a.lo - b.hi, a.hi - b.lo)

    def neg(self, a: Term) -> Term:
        return self._affine(a, -1, 0)

    def eq(self, a: Term, b: Term) -> Term:
        if a is b:
            return self.true
        if a.hi < b.lo or b.hi < a.lo:
            return self.false
        if b.lo == b.hi and type(a) is not Sum:
            return self._against("eq", a, b.lo)
        if a.id > b.id:
            a, b = b, a
        if b.op == "wrap" and b.args[0] is a:
            return self._within(a, b.lo, b.hi)
        parts, offset, cancelled = _merge(a, b, -1)
        if not parts:
            return self.false if offset else self.true
        if parts[0][1] < 0:
            parts, offset = _scaled(parts, -1), -offset
        if len(parts) == 1:
            ((atom, coefficient),) = parts
            value, rest = divmod(-offset, coefficient)
            return self.false if rest else self._against("eq", self._by_id[atom], value)
        key = ("eq", parts, offset)
        term = self._shared.get(key)
        if term is None:
            if cancelled:
                a, b = self._sides(parts, offset)
            apart = a.hi < b.lo or b.hi < a.lo
            term = self._shared[key] = self.false if apart else self._fresh("eq", (a, b), 0, 1)
        return term

    def lt(self, a: Term, b: Term) -> Term:
        if a.hi < b.lo:
            return self.true
        if a.lo >= b.hi or a is b:
            return self.false
        if b.lo == b.hi and type(a) is not Sum:
            return self._against("lt", a, b.lo)
        if a.lo == a.hi and type(b) is not Sum:
            return self.not_(self._against("lt", b, a.lo + 1))
        parts, offset, cancelled = _merge(a, b, -1)
        if not parts:
            return self.true if offset < 0 else self.false
        if len(parts) == 1:
            ((atom, coefficient),) = parts
            if coefficient > 0:
                return self._against("lt", self._by_id[atom], -(offset // coefficient))
            return self.not_(self._against("lt", self._by_id[atom], offset // -coefficient + 1))
        # `d < 0` is the opposite of `-d - 1 < 0`, so both are filed under the one that starts with a plus.
        flipped = parts[0][1] < 0
        key = (_scaled(parts, -1), -offset - 1) if flipped else (parts, offset)
        known = self._orderings.get(key)
        if known is not None:
            return known[0] if known[1] == flipped else self.not_(known[0])
        if cancelled:
            a, b = self._sides(parts, offset)
        term = self._fresh("lt", (a, b), int(a.hi < b.lo), int(a.lo < b.hi))
        self._orderings[key] = term, flipped
        return term

    def le(self, a: Term, b: Term) -> Term:
        if a.lo == a.hi and b.lo != b.hi and type(b) is not Sum:
            return self.not_(self._against("lt", b, a.lo))
        return self.not_(self.lt(b, a))

    def within(self, term: Term, lo: Term, hi: Term) -> Term:
        return self._within(term, lo.lo, hi.lo)

    def _within(self, term: Term, lo: int, hi: int) -> Term:
        if lo <= term.lo:
            return self.true if term.hi <= hi else self.lt(term, self.const(hi + 1))
        if term.hi <= hi:
            return self.not_(self.lt(term, self.const(lo)))
        if lo >= hi:
            return self.eq(term, self.const(lo)) if lo == hi else self.false
        return self._make("within", (term, self.const(lo), self.const(hi)), 0, 1)

    def _against(self, op: str, atom: Term, value: int, depth: int = 0) -> Term:
        """`atom == value` or `atom < value`."""
        lo, hi = atom.lo, atom.hi
        if op == "lt":
            if not lo < value <= hi:
                return self.true if hi < value else self.false
            if lo == 0 and hi == 1:
                return self.not_(atom)
        elif not lo <= value <= hi:
            return self.false
        elif lo == hi:
            return self.true
        elif lo == 0 and hi == 1:
            return atom if value else self.not_(atom)
        key = (op, atom, value)
        term = self._shared.get(key)
        if term is None:
            term = self._shared[key] = self._compare(op, atom, value, depth)
        return term

    def _compare(self, op: str, atom: Term, value: int, depth: int) -> Term:
        if atom.op == "ite" and depth < _DEEPEST_CHOICE:
            # A constant arm settles its side, and the choice is then between bits, not words.
            condition, a, b = atom.args
            if a.lo == a.hi or b.lo == b.hi:
                depth += 1
                return self.ite(condition, self._against(op, a, value, depth), self._against(op, b, value, depth))
        return self._fresh(op, (atom, self.const(value)), 0, 1)

    def _plus(self, term: Term, constant: int) -> Term:
        if term.lo == term.hi:
            return self.const(term.lo + constant)
        return self._affine(term, 1, constant)

    def _affine(self, term: Term, factor: int, constant: int) -> Term:
        """`term * factor + constant`."""
        if factor == 1 and not constant:
            return term
        lo, hi = term.lo * factor + constant, term.hi * factor + constant
        if lo == hi:
            return self.const(lo)
        if factor < 0:
            lo, hi = hi, lo
        if type(term) is not Sum:
            return self._sum((term,), (factor,), constant, ((term.id, factor),), constant, lo, hi)
        parts = term.parts if factor == 1 else _scaled(term.parts, factor)
        offset = term.offset * factor + constant
        if len(term.args) == 1:
            factor, constant = term.weights[0] * factor, term.constant * factor + constant
            term = term.args[0]
            if factor == 1 and not constant:
                return term
        return self._sum((term,), (factor,), constant, parts, offset, lo, hi)

    def _combine(self, a: Term, b: Term, sign: int, lo: int, hi: int) -> Term:
        """`a + sign * b`, which lies in `lo..hi`."""
        parts, offset, cancelled = _merge(a, b, sign)
        if cancelled or len(parts) == 1:
            return self._from_parts(parts, offset, (lo, hi))
        return self._sum((a, b), (1, sign), 0, parts, offset, lo, hi)

    def _sides(self, parts: Parts, offset: int) -> tuple[Term, Term]:
        """Two terms that subtract no atom, and whose difference has this normal form."""
        left = tuple([part for part in parts if part[1] > 0])
        right = tuple([(atom, -coefficient) for atom, coefficient in parts if coefficient < 0])
        if left:
            return self._from_parts(left, 0), self._from_parts(right, -offset)
        return self.const(offset), self._from_parts(right, 0)

    def _from_parts(self, parts: Parts, offset: int, known: tuple[int, int] | None = None) -> Term:
        atoms = tuple([self._by_id[atom] for atom, _ in parts])
        weights = tuple([coefficient for _, coefficient in parts])
        lo = hi = offset
        for atom, weight in zip(atoms, weights, strict=True):
            lo += weight * (atom.lo if weight > 0 else atom.hi)
            hi += weight * (atom.hi if weight > 0 else atom.lo)
        if known:
            lo, hi = max(lo, known[0]), min(hi, known[1])
        return self._sum(atoms, weights, offset, parts, offset, lo, hi)

    def _sum(
        self,
        args: tuple[Term, ...],
        weights: tuple[int, ...],
        constant: int,
        parts: Parts,
        offset: int,
        lo: int,
        hi: int,
    ) -> Term:
        if lo == hi:
            return self.const(lo)
        if not offset and len(parts) == 1 and parts[0][1] == 1:
            return self._by_id[parts[0][0]]
        key = (parts, offset)
        known = self._shared.get(key)
        if known is not None:
            return known
        term = self._shared[key] = Sum("sum", args, lo, hi, self._next_id())
        self._by_id.append(term)
        term.weights = weights
        term.constant = constant
        if len(parts) > _MOST_ATOMS:
            parts, offset = ((term.id, 1),), 0
        term.parts = parts
        term.offset = offset
        return term
