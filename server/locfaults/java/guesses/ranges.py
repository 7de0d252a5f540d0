"""The ranges of quantified variables: `between` makes one, and `limit` and `limited` read and move its ends."""

from __future__ import annotations

from locfaults.java.guesses import linear, terms
from locfaults.java.guesses.terms import FORALL, K, Kind, Term

UP, DOWN = 1, -1
"""Directions, and so the upper and the lower end of a range."""


def between(low: Term, variable: Term, end: Term) -> Term:
    """From `low` to just before `end`."""
    if linear.at_most(end, low) == terms.TRUE:
        return terms.FALSE
    return terms.all_of([linear.at_most(low, variable), linear.less(variable, end)])


def for_all(low: Term, end: Term, body: Term, variable: Term = K) -> Term:
    return terms.quantifier(FORALL, variable, between(low, variable, end), body)


def limit(quantifier: Term, side: int) -> Term | None:
    """The least value of its variable, or the first that is too great, unless that names a bound variable."""
    within, _, variable = quantifier.parts
    return next(filter(None, (_stated(each, variable, side) for each in terms.conjuncts(within))), None)


def _stated(guard: Term, variable: Term, side: int) -> Term | None:
    slack = linear.slack(guard)
    solved = slack and linear.solve(slack, variable)
    if not solved or solved[0] == side or terms.find(solved[1], Kind.BOUND):
        return None
    return linear.plus(solved[1], 1) if side == UP else solved[1]


def limited(quantifier: Term, side: int, value: Term, *, keeps_old: bool = False) -> Term:
    """With another `limit` on that side."""
    within, body, variable = quantifier.parts
    guards = terms.conjuncts(within)
    new = linear.less(variable, value) if side == UP else linear.at_most(value, variable)
    stated = [at for at, each in enumerate(guards) if _stated(each, variable, side)]
    if stated and not keeps_old:
        guards[stated[0]] = new
    else:
        guards.insert(0 if side == DOWN else len(guards), new)
    return terms.quantifier(quantifier.name, variable, terms.all_of(guards), body)
