"""`Gates`: Boolean gates as clauses. Constants fold, and a gate that is asked for twice is built once.

A literal is a variable's number, or minus that number for its negation. Variable 1 is always true.
"""

# ruff: noqa: SIM109 (these are the hottest functions, and `in` would build a tuple on each call)

from __future__ import annotations

from collections.abc import Iterable

from locfaults import limits
from locfaults.budget import Budget
from locfaults.sat.backend import Clause

TRUE = 1
FALSE = -1


class Gates:
    def __init__(self, budget: Budget) -> None:
        self.top = TRUE
        """The highest variable in use."""
        self.clauses: list[Clause] = [(TRUE,)]
        """The clauses that no solver has been given yet."""
        self._budget = budget
        self._charged = 0
        self._ands: dict[tuple[int, ...], int] = {}
        self._xors: dict[tuple[int, int], int] = {}
        self._muxes: dict[tuple[int, int, int], int] = {}
        self._majorities: dict[tuple[int, int, int], int] = {}
        self._parities: dict[int, int] = {}
        """Filed under the majority gate of the same inputs."""

    def charge(self, work: int) -> None:
        """Pay for the new clauses and for `work` more units. The budget may raise, so call it between gates."""
        count = len(self.clauses) - self._charged
        self._charged += count
        self._budget.counts["clauses"] += count
        self._budget.spend(count + work)
        if self.top > limits.GATES:
            raise limits.TooLarge(f"its formula has more than {limits.GATES:,} gates")

    def take_clauses(self) -> list[Clause]:
        self.charge(0)
        clauses, self.clauses, self._charged = self.clauses, [], 0
        return clauses

    def fresh(self) -> int:
        self.top += 1
        return self.top

    def fresh_bits(self, count: int) -> list[int]:
        self.top += count
        return list(range(self.top - count + 1, self.top + 1))

    def and_(self, a: int, b: int) -> int:
        if a == TRUE or a == b:
            return b
        if b == TRUE:
            return a
        if a == FALSE or b == FALSE or a == -b:
            return FALSE
        key = (a, b) if a < b else (b, a)
        out = self._ands.get(key)
        if out is None:
            out = self._ands[key] = self.top = self.top + 1
            self.clauses += ((-out, a), (-out, b), (out, -a, -b))
        return out

    def or_(self, a: int, b: int) -> int:
        return -self.and_(-a, -b)

    def all_of(self, literals: Iterable[int]) -> int:
        inputs = set(literals)
        inputs.discard(TRUE)
        negated = [-literal for literal in inputs]
        if FALSE in inputs or not inputs.isdisjoint(negated):
            return FALSE
        if len(inputs) < 2:
            return inputs.pop() if inputs else TRUE
        key = tuple(sorted(inputs))
        out = self._ands.get(key)
        if out is None:
            out = self._ands[key] = self.top = self.top + 1
            negated.append(out)
            self.clauses += [(-out, literal) for literal in key]
            self.clauses.append(negated)
        return out

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of([-literal for literal in literals])

    def xor(self, a: int, b: int) -> int:
        sign = 1
        if a < 0:
            a, sign = -a, -1
        if b < 0:
            b, sign = -b, -sign
        if a > b:
            a, b = b, a
        if a == b:
            return FALSE * sign
        if a == TRUE:
            return -b * sign
        out = self._xors.get((a, b))
        if out is None:
            out = self._xors[a, b] = self.top = self.top + 1
            self.clauses += ((-out, a, b), (-out, -a, -b), (out, -a, b), (out, a, -b))
        return out * sign

    def mux(self, condition: int, a: int, b: int) -> int:
        """`a` if the condition holds, else `b`."""
        if condition < 0:
            condition, a, b = -condition, b, a
        if a == b or condition == TRUE:
            return a
        if b == FALSE or b == condition:
            return self.and_(condition, a)
        if a == FALSE or a == -condition:
            return self.and_(-condition, b)
        if a == TRUE or a == condition:
            return -self.and_(-condition, -b)
        if b == TRUE or b == -condition:
            return -self.and_(condition, -a)
        if a == -b:
            return self.xor(condition, b)
        key = (condition, a, b)
        out = self._muxes.get(key)
        if out is None:
            out = self._muxes[key] = self.top = self.top + 1
            self.clauses += ((-condition, -a, out), (-condition, a, -out), (condition, -b, out), (condition, b, -out))
        return out

    def majority(self, a: int, b: int, c: int) -> int:
        """The carry of `a + b + c`."""
        if a == b or b == -c:
            return a
        if a == -b or a == c or b == c:
            return c
        if a == -c:
            return b
        if FALSE <= c <= TRUE:
            return -c * self.and_(-c * a, -c * b)
        if FALSE <= b <= TRUE:
            return -b * self.and_(-b * a, -b * c)
        if FALSE <= a <= TRUE:
            return -a * self.and_(-a * b, -a * c)
        # Negating every input negates the output, so one gate serves both.
        sign = 1
        if c < 0:
            a, b, c, sign = -a, -b, -c, -1
        key = (a, b, c) if a < b else (b, a, c)
        out = self._majorities.get(key)
        if out is None:
            out = self._majorities[key] = self.top = self.top + 1
            no, na, nb, nc = -out, -a, -b, -c
            self.clauses += ((no, a, b), (no, a, c), (no, b, c), (out, na, nb), (out, na, nc), (out, nb, nc))
        return out * sign

    def parity(self, a: int, b: int, c: int, carry: int) -> int:
        """The low bit of `a + b + c`. Its clauses are shorter, and propagate more, for knowing the `majority`."""
        if FALSE <= a <= TRUE or b == c or b == -c:
            return self.xor(a, self.xor(b, c))
        if FALSE <= b <= TRUE or a == c or a == -c:
            return self.xor(b, self.xor(a, c))
        if FALSE <= c <= TRUE or a == b or a == -b:
            return self.xor(c, self.xor(a, b))
        out = self._parities.get(carry)
        if out is None:
            out = self._parities[carry] = self.top = self.top + 1
            self._parities[-carry] = no = -out
            na, nb, nc, no_carry = -a, -b, -c, -carry
            self.clauses += ((no, no_carry, a), (no, no_carry, b), (no, no_carry, c), (no, a, b, c))
            self.clauses += ((out, carry, na), (out, carry, nb), (out, carry, nc), (out, na, nb, nc))
        return out
