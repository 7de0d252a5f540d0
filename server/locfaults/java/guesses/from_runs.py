"""Guesses from the numbers that runs had at a loop's head: linear equalities, orderings and signs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm

from locfaults.java.guesses import linear, sequences, terms
from locfaults.java.guesses.facts import LoopFacts
from locfaults.java.guesses.goals import Goals
from locfaults.java.guesses.terms import ONE, ZERO, Kind, Term, operation

_MOST_CHANGED, _MOST_FIXED = 6, 6
_LARGEST_FACTOR = 10_000
Column = Sequence[int]
"""The values of one term, a value for each time that a run was at the head."""


def watched(loop: LoopFacts, goals: Goals) -> list[Term]:
    """The numbers that the loop changes, and the others that they may be related to."""
    changed = loop.numbers[:_MOST_CHANGED]
    used = [*(loop.variables[each] for each in changed), *loop.terms_used()]
    fixed = [each for term in used for each in _numbers_in(term)]
    fixed += [sequences.size(cell.parts[0]) for term in used for cell in terms.find(term, Kind.CELL)]
    fixed += [each for term in goals.wanted for each in _numbers_in(term)]
    fixed = [each for each in dict.fromkeys(fixed) if not (loop.varies(each) or _is_unnamed(each))]
    return [*changed, *fixed[:_MOST_FIXED]] if changed else []


def _numbers_in(term: Term) -> Iterator[Term]:
    if term.is_integer and term.kind in (Kind.VARIABLE, Kind.FIELD, Kind.SIZE, Kind.OLD):
        yield term
    else:
        yield from (each for part in term.parts for each in _numbers_in(part))


def _is_unnamed(term: Term) -> bool:
    return any(each.version for each in terms.walk(term))


def guesses(loop: LoopFacts, columns: dict[Term, Column]) -> Iterator[Term]:
    changed = [each for each in columns if each in loop.variables]
    fixed = [each for each in columns if each not in loop.variables]
    counters_first = sorted(changed, key=lambda each: each not in loop.steps)
    yield from _equalities(loop, {each: columns[each] for each in (*fixed, *counters_first)})
    distinct = {tuple(columns[each]): each for each in reversed(changed) if len(set(columns[each])) > 1}
    changed = [each for each in changed if each in distinct.values()]
    for at, variable in enumerate(changed):
        values = columns[variable]
        if min(values) >= -1:
            yield from (linear.at_most(terms.number(low), variable) for low in (1, 0, -1) if _is_near(min(values), low))
        if max(values) <= 0:
            yield linear.at_most(variable, ZERO)
        for other in (*changed[at + 1 :], *fixed):
            gaps = [right - left for left, right in zip(values, columns[other], strict=True)]
            if min(gaps) < max(gaps):
                yield from _orderings(variable, other, min(gaps))
                yield from _orderings(other, variable, -max(gaps))


def _is_near(least: int, limit: int) -> bool:
    """Runs seldom reach a limit, so the next weaker one is tried too."""
    return limit <= least and (limit >= 0 or least < 0)


def _orderings(low: Term, high: Term, least_gap: int) -> Iterator[Term]:
    for gap in (1, 0, -1):
        if _is_near(least_gap, gap):
            yield linear.at_most(low, linear.plus(high, -gap))


def _equalities(loop: LoopFacts, columns: dict[Term, Column]) -> Iterator[Term]:
    """Gaussian elimination finds each column that is a sum of multiples of earlier ones."""
    rows = len(next(iter(columns.values())))
    basis: list[tuple[int, list[Fraction], dict[Term, Fraction]]] = []
    """Each has its pivot, its values, and the sum of columns that it is."""
    for term, column in {ONE: [1] * rows, **columns}.items():
        values, factors = list(map(Fraction, column)), {term: Fraction(1)}
        for pivot, known, made_of in basis:
            if ratio := values[pivot] / known[pivot]:
                values = [each - ratio * other for each, other in zip(values, known, strict=True)]
                for part, factor in made_of.items():
                    factors[part] = factors.get(part, Fraction(0)) - ratio * factor
        if any(values):
            basis.append((next(at for at, each in enumerate(values) if each), values, factors))
        elif term in loop.variables:
            scale = lcm(*(each.denominator for each in factors.values()))
            others = {each: int(-factor * scale) for each, factor in factors.items() if each != term}
            if max(scale, *map(abs, others.values()), 0) <= _LARGEST_FACTOR:
                yield operation("==", linear.times(scale, term), linear.total(others))
