"""Guesses that rule out an overflow: a sum lies between the least and the most that its summands can add up to."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.sorts import Scalar
from locfaults.java.guesses import linear, terms
from locfaults.java.guesses.facts import Frontier, LoopFacts
from locfaults.java.guesses.goals import Goals
from locfaults.java.guesses.intervals import Intervals
from locfaults.java.guesses.ranges import UP
from locfaults.java.guesses.terms import Term


def guesses(loop: LoopFacts, goals: Goals) -> Iterator[Term]:
    counter = loop.counter
    if counter is None:
        return
    known = Intervals([*goals.given, *_counter_ranges(loop, Intervals(goals.given))])
    done = linear.times(counter.direction, linear.minus(counter.term, counter.start))
    for total, changes in _totals(loop, counter):
        lows, highs = _amounts(loop, total, changes, known)
        if not counter.stop and any(terms.mentions(each, (total,)) for each in loop.guard):
            # What ends the loop limits the counter.
            lows, highs = [*lows, terms.ONE], [*highs, terms.number(-1)]
        start = loop.at_start(total)
        yield from (linear.at_most(linear.plus(start, linear.times(each, done)), total) for each in lows)
        yield from (linear.at_most(total, linear.plus(start, linear.times(each, done))) for each in highs)


def _counter_ranges(loop: LoopFacts, known: Intervals) -> Iterator[Term]:
    """The counters of the loop and of those in it lie between where they start and where they stop."""
    for each in (frontier for part in (loop, *loop.inner) for frontier in part.frontiers):
        if each.stop and (start := known.of(each.start)) and (stop := known.of(each.stop)):
            yield linear.at_most(terms.number(start[0] if each.direction == UP else stop[0]), each.term)
            yield linear.at_most(each.term, terms.number(stop[1] if each.direction == UP else start[1]))


def _totals(loop: LoopFacts, counter: Frontier) -> Iterator[tuple[Term, list[Term | None]]]:
    """The variables, and the cell from which the next one is computed, each with what the paths add to it."""
    for variable in loop.numbers:
        if variable not in loop.steps and variable != counter.term:
            yield variable, loop.changes(variable)
    for cell, value in loop.paths[0].stores:
        last = loop.in_iteration(cell, counter, linear.plus(counter.term, -counter.direction))
        if last != cell and cell.is_integer and last in linear.summands(value):
            yield last, [linear.minus(value, last)]


def _amounts(
    loop: LoopFacts, variable: Term, added: list[Term | None], known: Intervals
) -> tuple[list[Term], list[Term]]:
    """What an iteration may add at least, and at most."""
    changes = [each for each in added if each and not terms.mentions(each, (variable,))]
    lows, highs = list[Term](), list[Term]()
    intervals = list(filter(None, map(known.of, changes)))
    if intervals and len(intervals) == len(added) and isinstance(variable.sort, Scalar):
        low, high = min(each[0] for each in intervals), max(each[1] for each in intervals)
        lows += [terms.number(low)] if low > variable.sort.bounds[0] else []
        highs += [terms.number(high)] if high < variable.sort.bounds[1] else []
    for change in changes:
        for side, limit in known.limits(change):
            (lows if side > 0 else highs).append(limit)
        if (counter := loop.counter) and counter.stop and linear.minus(change, counter.term).value is not None:
            highs.append(counter.stop if counter.direction == UP else counter.start)
    for inner in loop.inner:
        if variable in inner.numbers and inner.counter and inner.counter.stop:
            length = linear.times(inner.counter.direction, linear.minus(inner.counter.stop, inner.counter.start))
            longest = known.of(length) if loop.varies(length) else None
            for found, amounts in zip(
                (lows, highs), _amounts(inner, variable, inner.changes(variable), known), strict=True
            ):
                found += [linear.times(each, terms.number(longest[1]) if longest else length) for each in amounts]
    return lows, highs
