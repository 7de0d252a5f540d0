"""Guesses for a loop that sorts: a part is in order, a part is in its final place, or one cell is on its way."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from locfaults.java.guesses import linear, ranges, sequences, terms
from locfaults.java.guesses.facts import LoopFacts
from locfaults.java.guesses.goals import Goals, quantifiers
from locfaults.java.guesses.ranges import DOWN, UP, for_all
from locfaults.java.guesses.terms import FORALL, J, K, Kind, Term, operation


class _Order(NamedTuple):
    """A goal that says that the cells from `low` to just before `end` are sorted."""

    cell: Term
    sign: str
    """How a cell compares with a later one."""
    low: Term
    end: Term

    def at(self, index: Term) -> Term:
        return self.cell._replace(parts=(self.cell.parts[0], index))

    def before(self, first: Term, second: Term) -> Term:
        return operation(self.sign, first, second)

    def pairs(self, low: Term, end: Term, second_low: Term, second_end: Term, condition: Term = terms.TRUE) -> Term:
        ordered = operation("==>", condition, self.before(self.at(K), self.at(J)))
        return for_all(low, end, for_all(second_low, second_end, ordered, J))

    def sorted(self, low: Term, end: Term, condition: Term = terms.TRUE) -> Term:
        return self.pairs(low, end, linear.plus(K, 1), end, condition)


def guesses(loop: LoopFacts, goals: Goals) -> Iterator[Term]:
    for order in dict.fromkeys(each for goal in goals.wanted for each in _orders(goal)):
        if terms.root(order.cell) in loop.arrays:
            yield from _inside(loop, order) if loop.outer else _parts(loop, order)
            yield from _merged(loop, order)


def covers(loop: LoopFacts, goal: Term) -> bool:
    """Whether the goal says only that an array which the loop rearranges is sorted."""
    orders = _orders(goal) if goal.name == FORALL else ()
    return any(terms.root(each.cell) in loop.arrays for each in orders)


def _parts(loop: LoopFacts, order: _Order) -> Iterator[Term]:
    yield order.sorted(order.low, order.end)
    indexes = [store.cell.parts[1] for path in loop.paths for store in path.stores]
    written = [each for each in loop.frontiers if any(each.term in terms.walk(index) for index in indexes)]
    for frontier in (*(written or loop.frontiers), *loop.derived_frontiers):
        for split in (frontier.term, linear.plus(frontier.term, 1)):
            yield order.sorted(order.low, split) if frontier.direction == UP else order.sorted(split, order.end)
            yield order.pairs(order.low, split, split, order.end)


def _merged(loop: LoopFacts, order: _Order) -> Iterator[Term]:
    """What has been written comes before the next cell of each array that it is taken from."""
    for cell, value in dict.fromkeys(store for path in loop.paths for store in path.stores):
        if value.kind is Kind.CELL and terms.root(value) not in loop.arrays:
            source, index = value.parts
            is_next = for_all(order.low, cell.parts[1], order.before(order.at(K), value))
            yield operation("==>", linear.less(index, sequences.size(source)), is_next)


def _inside(loop: LoopFacts, order: _Order) -> Iterator[Term]:
    """An inner loop carries one cell along, or a gap for a value that it holds."""
    indexes = dict.fromkeys(store.cell.parts[1] for path in loop.paths for store in path.stores)
    compared = [each.parts for path in loop.paths for each in path.conditions if each.applies("<", "<=", ">", ">=")]
    held = [one for pair in compared for one, other in (pair, pair[::-1]) if other.kind is Kind.CELL]
    for index in indexes if loop.counter else ():
        assert loop.counter
        if not loop.varies(index):
            ends = order.at(index), order.at(K)
            yield for_all(*loop.counter.swept(), order.before(*ends))
            yield for_all(*loop.counter.swept(), order.before(*ends[::-1]))
            continue
        after, start = linear.plus(index, 1), loop.at_start(index)
        for value in dict.fromkeys([order.at(index), *(each for each in held if not loop.varies(each))]):
            if loop.counter.direction == UP:
                yield for_all(start, index, order.before(order.at(K), value))
            else:
                yield for_all(after, linear.plus(start, 1), order.before(value, order.at(K)))
        elsewhere = terms.all_of(operation("!=", each, index) for each in (K, J))
        if loop.counter.direction == DOWN:
            yield order.sorted(order.low, linear.plus(start, 1), elsewhere)
        else:
            yield order.sorted(start, order.end, elsewhere)


def _orders(goal: Term) -> Iterator[_Order]:
    for whole in (each for each in quantifiers(goal) if each.name == FORALL):
        inner = whole.parts[1] if whole.parts[1].name == FORALL else whole
        body = inner.parts[1]
        if not (body.applies("<=", ">=") and all(each.kind is Kind.CELL for each in body.parts)):
            continue
        (array, first), (other, second) = (each.parts for each in body.parts)
        low, end = (
            ranges.limit(whole, DOWN) or ranges.limit(inner, DOWN),
            ranges.limit(inner, UP) or ranges.limit(whole, UP),
        )
        if array != other or not (low and end):
            continue
        offsets = [linear.minus(each, whole.parts[2]).value for each in (first, second)]
        if offsets[0] is not None and offsets[1] is not None:
            is_forward = offsets[0] < offsets[1]
            low, end = linear.plus(low, min(offsets[0], offsets[1])), linear.plus(end, max(offsets[0], offsets[1]))
        else:
            earlier = linear.minus(second, first)
            slacks = [linear.slack(e) for q in (whole, inner) for e in terms.conjuncts(q.parts[0])]
            is_forward = any(each and linear.minus(each, earlier).value is not None for each in slacks)
        cell = body.parts[0]._replace(parts=(array, K))
        yield _Order(cell, body.name if is_forward else terms.MIRRORED[body.name], low, end)
