"""Guesses of a number that is not negative and that falls with each iteration, or with each recursive call."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from locfaults.ir.sorts import INT, LONG, ArraySort, ClassSort
from locfaults.java.guesses import linear, sequences, terms
from locfaults.java.guesses.facts import LoopFacts
from locfaults.java.guesses.paths import Visits
from locfaults.java.guesses.ranges import UP
from locfaults.java.guesses.terms import ONE, ZERO, Kind, Term, operation


def of_loop(loop: LoopFacts) -> Iterator[Term]:
    """The likeliest come first."""
    distances = [each for each in map(_distance, loop.slacks) if loop.varies(each)]
    yield from distances
    for condition in loop.guard:
        if condition.applies("||"):
            slacks = [slack for each in terms.walk(condition) if (slack := linear.slack(each))]
            yield linear.total(linear.summands(_sum(list(map(_distance, slacks)))))
        elif condition.applies("!=") and condition.parts[0].is_integer and not terms.find(condition, Kind.CELL):
            left, right = condition.parts
            yield from (gap := linear.minus(left, right), linear.minus(right, left), linear.plus(left, right))
            yield operation("?", operation("<", gap, ZERO), linear.times(-1, gap), gap)
    if loop.counter and loop.counter.stop and loop.counter.term in loop.steps:
        return
    if len(distances) > 1:
        yield linear.tidy(_sum(distances))
    yield from (operation("?", flag, linear.plus(each, 1), ZERO) for flag in loop.flags for each in distances)
    for frontier in loop.frontiers:
        variable = frontier.term
        cells = (cell for term in loop.terms_used() for cell in terms.find(term, Kind.CELL))
        indexed = [sequences.size(each.parts[0]) for each in cells if variable in terms.walk(each.parts[1])]
        name = "Integer" if variable.sort is INT else "Long"
        extreme = Term(Kind.CONSTANT, f"{name}.{'MAX' if frontier.direction == UP else 'MIN'}_VALUE", LONG)
        for limit in (*indexed[:1], extreme) if frontier.direction == UP else (ZERO, extreme):
            yield linear.times(frontier.direction, linear.minus(limit, variable))
    yield from (
        each for each in loop.numbers if loop.direction(each) is None and any(each in terms.walk(g) for g in loop.guard)
    )


def _distance(slack: Term) -> Term:
    """`n - i` for `i < n`, as a person would write it, and `n - i` for `i * i <= n` too."""
    factors = linear.summands(slack)
    factors[ONE] = factors.get(ONE, 0) + (factors.get(ONE, 0) < 0)
    is_square = {each: each.applies("*") and each.parts[0] == each.parts[1] for each in factors}
    return linear.total({each.parts[0] if is_square[each] else each: factor for each, factor in factors.items()})


def _sum(summands: list[Term]) -> Term:
    result = ZERO
    for each in summands:
        result = linear.plus(result, each)
    return result


def of_recursion(visits: Visits) -> Iterator[Term]:
    """From the parameters that the method changes when it calls itself, and what it compares them with."""
    parameters = list(visits.reader.entry.values.values())
    passed = [arguments for _, arguments in visits.calls]
    changed = [e for at, e in enumerate(parameters) if not passed or any(each[at : at + 1] != [e] for each in passed)]
    numbers = [each for each in changed if each.is_integer]
    for condition in dict.fromkeys(each for conditions, _ in visits.calls for each in conditions):
        if terms.mentions(condition, numbers) and not any(each.version for each in terms.walk(condition)):
            if terms.find(condition, Kind.CELL):
                continue
            if slack := linear.slack(condition):
                yield _distance(slack)
            elif condition.applies("!=") and condition.parts[0].is_integer:
                yield from (linear.minus(*condition.parts), linear.minus(*condition.parts[::-1]))
    yield from numbers
    for first, second in combinations(numbers[:3], 2):
        yield from (linear.plus(linear.minus(second, first), 1), linear.plus(first, second))
    for each in parameters:
        sort = each.sort
        is_library = isinstance(sort, ClassSort) and sort.is_library and not (sort.boxed or sort.is_root)
        if isinstance(sort, ArraySort) or is_library:
            size = sequences.size(each)
            yield from [size] if each in changed or is_library else []
            yield from (linear.minus(size, index) for index in numbers[:2])
