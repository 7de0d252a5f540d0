"""`Folds`: `\\sum`, `\\product`, `\\min` and `\\max` as functions of their limits and of the outer variables.

A sum is defined by recursion, and is unfolded once at each end wherever the program names it. More would never end.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial
from math import inf

from locfaults.ir.specifications import Fold
from locfaults.prove.operators import Operators
from locfaults.prove.terms import Function, Term, Terms

_COMPARED = 6
"""A sum is compared with this many others."""


@dataclass(eq=False)
class _Body:
    fold: Fold
    variable: Term
    share: Term
    is_found: Term
    outer: tuple[Term, ...]
    named: Function = field(default_factory=Function)
    folded: Function = field(default_factory=Function)
    """Equal to `named`, but it is not unfolded."""


class Folds:
    def __init__(self, terms: Terms, operators: Operators) -> None:
        self._terms, self._operators = terms, operators
        self._bodies: dict[tuple[Fold, Term, Term, Term], _Body] = {}
        self._differences: dict[frozenset[_Body], Function] = {}

    def total(self, fold: Fold, variable: Term, share: Term, low: Term, high: Term) -> Term:
        body = self._body(fold, variable, self._terms.integer(share), self._terms.true)
        return self._terms.apply(body.named, low, high, *body.outer)

    def extreme(
        self, fold: Fold, variable: Term, share: Term, is_found: Term, low: Term, high: Term
    ) -> tuple[Term, Term]:
        """The value, and whether there is one."""
        t, body = self._terms, self._body(fold, variable, self._terms.integer(share), is_found)
        best = t.apply(body.named, low, high, *body.outer)
        return t.substitute(share, {variable: best}), t.and_(
            t.within(best, low, high), t.substitute(is_found, {variable: best})
        )

    def _body(self, fold: Fold, variable: Term, share: Term, is_found: Term) -> _Body:
        key = fold, variable, share, is_found
        if key not in self._bodies:
            outer = sorted((share.free | is_found.free) - {variable}, key=lambda each: each.id)
            body = self._bodies[key] = _Body(fold, variable, share, is_found, tuple(outer))
            body.named.axiom = partial(self._of_best if fold in (Fold.MIN, Fold.MAX) else self._unfold, body)
            body.named.is_exact = fold in (Fold.MIN, Fold.MAX)
            body.folded.axiom = partial(self._of_total, body)
        return self._bodies[key]

    def _at(self, body: _Body, term: Term, it: Term, value: Term) -> Term:
        return self._terms.substitute(term, {**dict(zip(body.outer, it.args[2:], strict=True)), body.variable: value})

    def _unfold(self, body: _Body, it: Term) -> Term:
        t, (low, high, *outer) = self._terms, it.args
        combine = t.add if body.fold is Fold.SUM else self._operators.multiply
        last = combine(t.apply(body.folded, low, t.plus(high, -1), *outer), self._at(body, body.share, it, high))
        first = combine(t.apply(body.folded, t.plus(low, 1), high, *outer), self._at(body, body.share, it, low))
        unfolded = t.implies(t.le(low, high), t.and_(t.eq(it, last), t.eq(it, first)))
        return t.and_(t.eq(it, t.apply(body.folded, *it.args)), unfolded)

    def _of_total(self, body: _Body, it: Term) -> Term:
        """Two totals differ only if their shares do somewhere. That carries a total past a write beyond its range."""
        t, (low, high, *_), share = self._terms, it.args, body.share
        count, is_empty = t.plus(t.sub(high, low), 1), t.lt(high, low)
        facts = [t.implies(is_empty, t.eq(it, t.zero if body.fold is Fold.SUM else t.one))]
        if body.fold is Fold.SUM:
            facts += [t.or_(is_empty, t.le(t.times(count, int(share.lo)), it))] if share.lo != -inf else []
            facts += [t.or_(is_empty, t.le(it, t.times(count, int(share.hi))))] if share.hi != inf else []
        alike = [
            each for each in self._bodies.values() if each.fold is body.fold and len(each.outer) == len(body.outer)
        ]
        at = alike.index(body)
        for other in sorted(alike, key=lambda each: abs(alike.index(each) - at))[1 : 1 + _COMPARED]:
            index = t.apply(self._differences.setdefault(frozenset([body, other]), Function()), *it.args)
            differs = t.not_(t.eq(self._at(body, share, it, index), self._at(other, other.share, it, index)))
            facts.append(t.or_(t.eq(it, t.apply(other.folded, *it.args)), t.and_(t.within(index, low, high), differs)))
        return t.and_(*facts)

    def _of_best(self, body: _Body, it: Term) -> Term:
        """The function gives the place of the extreme."""
        t, (low, high, *_), variable = self._terms, it.args, self._terms.variable("rival")
        best = self._at(body, body.share, it, it)

        def is_candidate(place: Term) -> Term:
            return t.and_(t.within(place, low, high), self._at(body, body.is_found, it, place))

        def is_beaten(place: Term) -> Term:
            value = self._at(body, body.share, it, place)
            is_better = t.le(value, best) if body.fold is Fold.MAX else t.le(best, value)
            return t.implies(is_candidate(place), t.and_(is_candidate(it), is_better))

        if variable in it.free:
            return t.and_(is_beaten(low), is_beaten(high))
        return t.and_(t.forall(variable, is_beaten(variable)), is_beaten(low), is_beaten(high))
