"""`Folds`: `\\sum`, `\\product`, `\\min` and `\\max` as functions of their limits and of the outer variables.

A sum is defined by recursion, and is unfolded once at each end wherever the program names it. More would never end.
What would take an induction is stated outright: its bounds, how it splits, and how writes to a few cells change it.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial
from math import inf

from locfaults.ir.specifications import Fold
from locfaults.prove.operators import Operators
from locfaults.prove.term import Function, Op, Term, compared_with, subterms
from locfaults.prove.terms import Terms

_COMPARED = 6
"""A sum is compared with this many others."""
_WRITES = 4


@dataclass(eq=False)
class _Body:
    fold: Fold
    variable: Term
    share: Term
    is_found: Term
    outer: tuple[Term, ...]
    height: int
    """How deeply folds are nested in it. Were it compared with one that it holds, the axioms would never end."""
    named: Function = field(default_factory=Function)
    folded: Function = field(default_factory=Function)
    """Equal to `named`, but it is not unfolded."""
    least: Function = field(default_factory=Function)
    greatest: Function = field(default_factory=Function)
    """Where in a range the share is so."""
    totals: dict[Term, None] = field(default_factory=dict)
    """Those that the program names."""

    def is_like(self, other: _Body) -> bool:
        return (self.fold, self.height) == (other.fold, other.height) and len(other.outer) in (0, len(self.outer))


class Folds:
    def __init__(self, terms: Terms, operators: Operators) -> None:
        self._terms, self._operators = terms, operators
        self._bodies: dict[tuple[Fold, Term, Term, Term], _Body] = {}
        self._differences: dict[tuple[_Body, _Body], Function] = {}

    def total(self, fold: Fold, variable: Term, share: Term, low: Term, high: Term) -> Term:
        body = self._body(fold, variable, self._terms.integer(share), self._terms.true)
        total = self._terms.apply(body.named, low, high, *body.outer)
        body.totals[total] = None
        return total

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
            applied = {each.data for each in subterms(share) if each.op is Op.APPLY}
            height = 1 + max((each.height for each in self._bodies.values() if each.named in applied), default=0)
            body = self._bodies[key] = _Body(fold, variable, share, is_found, tuple(outer), height)
            body.named.axiom = partial(self._of_best if fold in (Fold.MIN, Fold.MAX) else self._unfold, body)
            body.named.is_exact = fold in (Fold.MIN, Fold.MAX)
            body.folded.axiom = partial(self._of_total, body)
            if fold is Fold.SUM:
                body.named.lemma = partial(self._splits, body)
                body.folded.lemma = partial(self._bounds, body) if share.hi - share.lo > 1 else None
        return self._bodies[key]

    def _at(self, body: _Body, term: Term, it: Term, value: Term) -> Term:
        return self._terms.substitute(term, {**dict(zip(body.outer, it.args[2:], strict=False)), body.variable: value})

    def _unfold(self, body: _Body, it: Term) -> Term:
        t, (low, high, *outer) = self._terms, it.args
        combine = t.add if body.fold is Fold.SUM else self._operators.multiply
        last = combine(t.apply(body.folded, low, t.plus(high, -1), *outer), self._at(body, body.share, it, high))
        first = combine(t.apply(body.folded, t.plus(low, 1), high, *outer), self._at(body, body.share, it, low))
        unfolded = t.implies(t.le(low, high), t.and_(t.eq(it, last), t.eq(it, first)))
        return t.and_(t.eq(it, t.apply(body.folded, *it.args)), unfolded)

    def _splits(self, body: _Body, it: Term) -> Term:
        others = [each for each in body.totals if each is not it and not each.free] if it in body.totals else []
        pairs = (pair for each in others[:_COMPARED] for pair in ((it, each), (each, it)))
        return self._terms.and_(*(self._split(body, *each) for each in pairs))

    def _split(self, body: _Body, whole: Term, part: Term) -> Term:
        """Of two totals that start or end at one place, the longer is the shorter and a rest."""
        t, (low, high), (first, last) = self._terms, whole.args[:2], part.args[:2]
        if body.outer or not (low is first or high is last):
            return t.true
        rest = (t.plus(last, 1), high) if low is first else (low, t.plus(first, -1))
        is_part = t.and_(t.le(low, first), t.le(first, last, -1), t.le(last, high))
        total = t.add(t.apply(body.folded, first, last), t.apply(body.named, *rest))
        return t.implies(is_part, t.eq(t.apply(body.folded, low, high), total))

    def _of_total(self, body: _Body, it: Term) -> Term:
        t, (low, high, *_), share = self._terms, it.args, body.share
        count, is_empty = t.plus(t.sub(high, low), 1), t.lt(high, low)
        facts = [t.implies(is_empty, t.eq(it, t.zero if body.fold is Fold.SUM else t.one))]
        if body.fold is Fold.SUM:
            facts += [t.or_(is_empty, t.le(t.times(count, int(share.lo)), it))] if share.lo != -inf else []
            facts += [t.or_(is_empty, t.le(it, t.times(count, int(share.hi))))] if share.hi != inf else []
        alike = [each for each in self._bodies.values() if body.is_like(each)]
        nearest = sorted(alike, key=lambda each: abs(alike.index(each) - alike.index(body)))[1 : 1 + _COMPARED]
        return t.and_(*facts, *(self._difference(body, each, it) for each in nearest))

    def _bounds(self, body: _Body, it: Term) -> Term:
        """A sum lies between so many times its least share and as many times its greatest."""
        t, (low, high, *_) = self._terms, it.args
        places = [t.apply(each, *it.args) for each in (body.least, body.greatest)]
        count = t.plus(t.sub(high, low), 1)
        limits = [self._operators.product(count, self._at(body, body.share, it, each)) for each in places]
        return t.implies(t.le(low, high), t.and_(t.within(it, *limits), *(t.within(e, low, high) for e in places)))

    def _difference(self, body: _Body, other: _Body, it: Term) -> Term:
        """Two totals differ by their shares at the places that were written, unless those differ elsewhere too."""
        t, (low, high, *_) = self._terms, it.args

        def gain(place: Term) -> Term:
            return t.sub(self._at(body, body.share, it, place), self._at(other, other.share, it, place))

        written = [
            self._at(each, place, it, t.zero)
            for each in (body, other)
            for place in compared_with(each.variable, each.share, each.outer)
        ]
        places = sorted(set(written), key=lambda each: each.id)[: _WRITES if body.fold is Fold.SUM else 0]

        def is_new(place: Term, earlier: list[Term]) -> Term:
            return t.and_(t.within(place, low, high), *(t.not_(t.eq(place, each)) for each in earlier))

        gains = [(t.ite(is_new(each, places[:at]), gain(each), t.zero), 1) for at, each in enumerate(places)]
        elsewhere = t.apply(self._differences.setdefault((body, other), Function()), *it.args)
        agree = t.eq(it, t.linear([(t.apply(other.folded, *it.args[: 2 + len(other.outer)]), 1), *gains]))
        return t.or_(agree, t.and_(is_new(elsewhere, places), t.not_(t.eq(gain(elsewhere), t.zero))))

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
