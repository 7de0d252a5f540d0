"""The constructors of `terms.Terms` that join truth values and choose between terms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import attrgetter

from locfaults.budget import Budget
from locfaults.sat.term import Term, TermTable


def cell_position(index: int, count: int) -> int:
    """Which of `count` cells a `select` term reads. An index outside them reads the one that costs no gates."""
    return min(index & ((1 << (count - 1).bit_length()) - 1), count - 1)


class Logic(TermTable):
    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self._opposite = {self.true: self.false, self.false: self.true}

    def release(self) -> None:
        self._opposite.clear()
        super().release()

    def not_(self, a: Term) -> Term:
        term = self._opposite.get(a)
        if term is None:
            term = self._opposite[a] = self._fresh("not", (a,), 0, 1)
            self._opposite[term] = a
        return term

    def and_(self, a: Term, b: Term) -> Term:
        if a.lo or not b.hi or a is b:
            return b
        if b.lo or not a.hi:
            return a
        return self._join("and", "or", self.false, a, b)

    def or_(self, a: Term, b: Term) -> Term:
        if b.lo or not a.hi or a is b:
            return b
        if a.lo or not b.hi:
            return a
        return self._join("or", "and", self.true, a, b)

    def all_of(self, conditions: Iterable[Term]) -> Term:
        return self._join_many("and", "or", self.false, conditions)

    def any_of(self, conditions: Iterable[Term]) -> Term:
        return self._join_many("or", "and", self.true, conditions)

    def ite(self, condition: Term, a: Term, b: Term) -> Term:
        if condition.lo or a is b:
            return a
        if not condition.hi:
            return b
        if condition.op == "not":
            condition, a, b = condition.args[0], b, a
        if a.op == "ite" and a.args[0] is condition:
            a = a.args[1]
        if b.op == "ite" and b.args[0] is condition:
            b = b.args[2]
        if a is b:
            return a
        lo = a.lo if a.lo < b.lo else b.lo
        hi = a.hi if a.hi > b.hi else b.hi
        if hi == 1 and lo == 0:
            if a.lo or a is condition:
                return self.or_(condition, b)
            if not b.hi or b is condition:
                return self.and_(condition, a)
            if not a.hi:
                return self.and_(self.not_(condition), b)
            if b.lo:
                return self.or_(self.not_(condition), a)
        return self._make("ite", (condition, a, b), lo, hi)

    def select(self, index: Term, cells: Sequence[Term]) -> Term:
        """`cells[index]`, and any value where there is no such cell."""
        first, last = max(index.lo, 0), min(index.hi, len(cells) - 1)
        if first >= last:
            return cells[first] if first == last else self.false
        reachable = cells[first : last + 1]
        distinct = set(reachable)
        if len(distinct) == 1:
            return cells[first]
        self.budget.spend(len(reachable) // 4)
        lo, hi = min(cell.lo for cell in distinct), max(cell.hi for cell in distinct)
        return self._make("select", (index, *[cells[first]] * first, *reachable), lo, hi)

    def _join(self, op: str, dual: str, decisive: Term, a: Term, b: Term) -> Term:
        """`and` or `or` of two open operands. `decisive` is the constant that settles `op` by itself."""
        if a.id > b.id:
            a, b = b, a
        key = (op, a, b)
        term = self._shared.get(key)
        if term is not None:
            return term
        opposite = self._opposite.get
        not_a = opposite(a)
        if not_a is b or (a.op == op and opposite(b) in a.args):
            return decisive
        # Only the younger operand can contain the other.
        if b.op == op:
            if a in b.args:
                return b
            if not_a in b.args:
                return decisive
        elif b.op == dual:
            if a in b.args:
                return a
            if a.op == dual and len(a.args) == 2 == len(b.args):
                # The guards of two branches meet again: (g and c) or (g and not c) is g.
                x, y = a.args
                if x in b.args and opposite(y) in b.args:
                    return x
                if y in b.args and opposite(x) in b.args:
                    return y
        term = self._shared[key] = self._fresh(op, (a, b), 0, 1)
        return term

    def _join_many(self, op: str, dual: str, decisive: Term, conditions: Iterable[Term]) -> Term:
        neutral = self._opposite[decisive]
        operands = set(conditions)
        operands.discard(neutral)
        if decisive in operands or not operands.isdisjoint(map(self._opposite.get, operands)):
            return decisive
        if len(operands) < 2:
            return operands.pop() if operands else neutral
        if len(operands) == 2:
            return self._join(op, dual, decisive, *operands)
        return self._make(op, tuple(sorted(operands, key=attrgetter("id"))), 0, 1)
