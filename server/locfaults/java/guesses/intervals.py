"""`Intervals`: the numbers between which a term lies, by its types and by what the precondition says of its parts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product

from locfaults.ir.sorts import INT, Scalar
from locfaults.java.guesses import linear, terms
from locfaults.java.guesses.terms import HOLE, Kind, Term

Interval = tuple[int, int]


class Intervals:
    def __init__(self, given: Iterable[Term]) -> None:
        self._slacks = [slack for each in given for part in terms.walk(each) if (slack := linear.slack(part))]

    def limits(self, term: Term) -> Iterator[tuple[int, Term]]:
        """Pairs of a side, 1 for lower and -1 for upper, and a limit. What is said of one cell is taken for all."""
        for slack in self._slacks:
            for each in linear.summands(slack):
                solved = linear.solve(slack, each) if _any_cell(each) == _any_cell(term) else None
                if solved and not terms.find(solved[1], Kind.BOUND):
                    yield solved

    def of(self, term: Term) -> Interval | None:
        if term.value is not None:
            return term.value, term.value
        if term.kind is Kind.OPERATOR:
            return self._of_operation(term)
        if term.name == f"{HOLE}.abs({HOLE})" and (inner := self.of(term.parts[1])):
            return 0, max(-inner[0], inner[1])
        if not (isinstance(term.sort, Scalar) and term.is_integer):
            return None
        low, high = (0, INT.bounds[1]) if term.kind is Kind.SIZE else term.sort.bounds
        for side, limit in self.limits(term):
            if limit.value is not None:
                low, high = (max(low, limit.value), high) if side > 0 else (low, min(high, limit.value))
        return low, high

    def _of_operation(self, term: Term) -> Interval | None:
        operands = [self.of(each) for each in term.parts[term.name == "?" :]]
        if not (len(operands) == 2 and (left := operands[0]) and (right := operands[1])):
            return (-only[1], -only[0]) if term.name == "-" and len(operands) == 1 and (only := operands[0]) else None
        match term.name:
            case "?":
                return min(left[0], right[0]), max(left[1], right[1])
            case "+":
                return left[0] + right[0], left[1] + right[1]
            case "-":
                return left[0] - right[1], left[1] - right[0]
            case "*":
                corners = [each * other for each, other in product(left, right)]
                return 0 if term.parts[0] == term.parts[1] else min(corners), max(corners)
            case "/" if right[0] > 0:
                return min(left[0], 0), max(left[1], 0)
            case "%" if right[0] > 0:
                return 0 if left[0] >= 0 else 1 - right[1], right[1] - 1
            case "&" if right[0] >= 0:
                return 0, right[1]
        return None


def _any_cell(term: Term) -> Term:
    if term.kind is Kind.CELL:
        return term._replace(parts=(_any_cell(term.parts[0]), terms.K))
    return term._replace(parts=(_any_cell(term.parts[0]),)) if term.kind is Kind.SIZE else term
