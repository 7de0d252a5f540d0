"""What a term is, and the table that makes equal terms one object. `terms.Terms` is the factory to use."""

from __future__ import annotations

from collections.abc import Hashable

from locfaults import limits
from locfaults.budget import Budget

_BATCH = 64
_UNITS_PER_TERM = 3


class Term:
    """An unbounded integer that surely lies in `lo..hi`. A truth value lies in 0..1; a constant has `lo == hi`."""

    __slots__ = ("args", "hi", "id", "lo", "op")

    def __init__(self, op: str, args: tuple[Term, ...], lo: int, hi: int, id: int) -> None:
        self.op = op
        self.args = args
        self.lo = lo
        self.hi = hi
        self.id = id
        """Rises with the order of creation, so it is greater than that of each operand."""

    def __repr__(self) -> str:
        if self.lo == self.hi:
            return str(self.lo)
        operands = "".join(f" {arg.lo}" if arg.lo == arg.hi else f" #{arg.id}" for arg in self.args)
        return f"#{self.id}({self.op}{operands} in {self.lo}..{self.hi})"


def signed_width(lo: int, hi: int) -> int:
    """How many bits of two's complement hold `lo..hi`, the sign included."""
    return (hi if hi > ~lo else ~lo).bit_length() + 1


def ordered(a: Term, b: Term) -> tuple[Term, Term]:
    """The operands of a commutative operator: a constant comes last, and otherwise the younger term."""
    return (b, a) if b.lo != b.hi and (a.lo == a.hi or a.id > b.id) else (a, b)


class TermTable:
    """Makes constants and variables, and keeps one copy of each compound term."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.false = Term("const", (), 0, 0, 0)
        self.true = Term("const", (), 1, 1, 1)
        self._by_id = [self.false, self.true]
        self._constants = {0: self.false, 1: self.true}
        self._shared: dict[Hashable, Term] = {}

    def const(self, value: int) -> Term:
        term = self._constants.get(value)
        if term is None:
            term = self._constants[value] = Term("const", (), value, value, self._next_id())
            self._by_id.append(term)
        return term

    def var(self, lo: int, hi: int) -> Term:
        """A fresh unknown."""
        return self._fresh("var", (), lo, hi)

    def release(self) -> None:
        """Free most of the memory at once, though cycles may still hold the table. No term can be used after this."""
        self._shared.clear()
        for term in self._by_id:
            term.args = ()
        self._by_id.clear()

    def _next_id(self) -> int:
        count = len(self._by_id)
        if not count % _BATCH:
            self.budget.spend(_BATCH * _UNITS_PER_TERM)
            if count > limits.TERMS:
                raise limits.TooLarge(f"its formula has more than {limits.TERMS:,} terms")
        return count

    def _fresh(self, op: str, args: tuple[Term, ...], lo: int, hi: int) -> Term:
        if lo == hi:
            return self.const(lo)
        term = Term(op, args, lo, hi, self._next_id())
        self._by_id.append(term)
        return term

    def _make(self, op: str, args: tuple[Term, ...], lo: int, hi: int) -> Term:
        key = (op, args)
        term = self._shared.get(key)
        if term is None:
            term = self._shared[key] = self._fresh(op, args, lo, hi)
        return term
