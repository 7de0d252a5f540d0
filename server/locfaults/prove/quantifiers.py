"""`Quantifiers`: a `Quantify` as the solver's own quantifier, or for a small model as so many copies of its body."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir.graph import Subgraph
from locfaults.ir.sorts import INT
from locfaults.ir.specifications import Fold, Quantify
from locfaults.prove.folds import Folds
from locfaults.prove.memory import Memory
from locfaults.prove.paths import Path, merge
from locfaults.prove.results import Unprovable
from locfaults.prove.term import Op, Term, subterms
from locfaults.prove.trail import Extent

Run = Callable[[Subgraph, Path], Path | None]
_SHORT_RANGE = 8
_FIXED_RANGE = 32
"""For a small model, a range of constant size is expanded up to this size."""


class Quantifiers:
    def __init__(self, memory: Memory, size: int | None) -> None:
        """With a `size`, only the runs count in which no range is longer, unless it has to be."""
        self._terms, self._memory, self._trail = memory.terms, memory, memory.trail
        self._folds, self._size = Folds(memory.terms, memory.operators), size

    def encode(self, node: Quantify, path: Path, run: Run) -> None:
        t = self._terms
        low, high = (t.integer(self._memory.evaluate(each, path)) if each else None for each in (node.low, node.high))
        if node.fold is Fold.OTHER or not ((low and high) or node.fold in (Fold.FORALL, Fold.EXISTS, Fold.NONE)):
            raise Unprovable("a proof does not cover this kind of quantifier")
        if low and high and t.lt(high, low) is t.true:
            return
        if low and high and (count := self._copies(node, low, high)):
            self._expand(node, low, high, count, path, run)
        else:
            _Quantifier(self._memory, self._folds, node, low, high).encode(path, run)

    def _copies(self, node: Quantify, low: Term, high: Term) -> int:
        width = self._terms.sub(high, low)
        if width.hi < _SHORT_RANGE and node.fold not in (Fold.FORALL, Fold.EXISTS):
            return int(width.hi + 1)  # A run goes through all of it too.
        is_open = any(each.op is Op.NUMBER and abs(each.data) >= INT.bounds[1] for each in (low, high))
        if self._size is None or is_open or width.lo >= _FIXED_RANGE:
            return 0
        return int(min(width.hi + 1, max(self._size, width.lo + 1)))

    def _expand(self, node: Quantify, low: Term, high: Term, count: int, path: Path, run: Run) -> None:
        t = self._terms
        self._trail.assume(path.guard, t.lt(high, t.plus(low, count)), Extent.ALL)
        for offset in range(count):
            value = t.plus(low, offset)
            is_inside = t.le(value, high)
            inside = path.fork(is_inside)
            inside.variables[node.variable] = value
            ends = [path.fork(t.not_(is_inside)), *filter(None, [run(node.body, inside)])]
            merged = merge(t, ends)
            self._trail.assume(path.guard, t.and_(*merged.guard[len(path.guard) :]), Extent.EVALUATED)
            path.variables, path.heap = merged.variables, merged.heap


class _Quantifier:
    """Its body is run once, for an arbitrary value."""

    def __init__(self, memory: Memory, folds: Folds, node: Quantify, low: Term | None, high: Term | None) -> None:
        self._terms = t = memory.terms
        self._memory, self._objects, self._operators, self._trail = (
            memory,
            memory.objects,
            memory.operators,
            memory.trail,
        )
        self._folds = folds
        self._node, self._low, self._high = node, low, high
        # Named by its depth, so that a clause gives the same term wherever the state is the same.
        self._variable = variable = t.variable(len(self._trail.variables))
        self._range = t.and_(t.le(low, variable) if low else t.true, t.le(variable, high) if high else t.true)

    def encode(self, path: Path, run: Run) -> None:
        t, node, clock = self._terms, self._node, self._objects.clock
        inside = path.fork(self._range)
        inside.variables[node.variable] = self._variable
        neutral = t.one if node.fold in (Fold.FORALL, Fold.PRODUCT) else t.zero
        inside.variables.update({each: neutral for each in (node.target, node.found) if each})
        with self._trail.scope(self._variable, inside.guard) as scope:
            end = run(node.body, inside)
        self._objects.clock = clock
        share, is_found = (
            self._memory.evaluate(each, end) if each and end else neutral for each in (node.target, node.found)
        )
        evaluated, universal = list[Term](), list[Term]()
        for fact, extent in scope.facts:
            if extent is Extent.EVALUATED:
                evaluated.append(fact)
            elif extent is Extent.ALL:
                universal.append(t.implies(t.and_(*evaluated), fact))
        evaluated.append(t.and_(*end.guard[scope.depth :]) if end else t.false)
        self._trail.assume(path.guard, self._of_all(universal, share), Extent.ALL)
        is_whole = self._fold(path, share, t.boolean(is_found), t.and_(*evaluated))
        self._trail.assume(path.guard, t.implies(is_whole, self._of_all(evaluated, share)), Extent.EVALUATED)

    def _fold(self, path: Path, share: Term, is_found: Term, is_evaluated: Term) -> Term:
        """Returns the condition under which a run has gone through the whole range."""
        t, node, variable, low, high = self._terms, self._node, self._variable, self._low, self._high
        if node.target is None or node.fold is Fold.NONE:
            return t.true
        before = self._memory.evaluate(node.target, path)
        if node.fold in (Fold.FORALL, Fold.EXISTS):
            flip = t.not_ if node.fold is Fold.EXISTS else lambda it: it
            is_open = self._forall(t.implies(is_evaluated, flip(t.boolean(share))))
            is_open = t.and_(flip(t.boolean(before)), is_open)
            path.variables[node.target] = flip(is_open)
            return is_open
        assert low and high
        if node.fold in (Fold.SUM, Fold.PRODUCT):
            combine = t.add if node.fold is Fold.SUM else self._operators.multiply
            path.variables[node.target] = combine(before, self._folds.total(node.fold, variable, share, low, high))
            return t.true
        assert node.found
        best, has_best = self._folds.extreme(node.fold, variable, share, is_found, low, high)
        had_one = self._memory.holds(node.found, path)
        stays = t.and_(
            had_one, t.implies(has_best, t.le(best, before) if node.fold is Fold.MAX else t.le(before, best))
        )
        path.variables[node.target], path.variables[node.found] = t.ite(stays, before, best), t.or_(had_one, has_best)
        return t.true

    def _forall(self, body: Term, *beside: Term) -> Term:
        t = self._terms
        if self._variable not in body.free:
            return t.implies(t.le(self._low, self._high), body) if self._low and self._high else body
        return t.forall(self._variable, t.implies(self._range, body), *beside)

    def _of_all(self, facts: list[Term], share: Term) -> Term:
        """A fact such as `k < a.length` has no trigger, so it is also stated of both ends of the range."""
        t, variable = self._terms, self._variable
        parts = [part for fact in facts for part in (fact.args if fact.op is Op.AND else (fact,))]
        plain = t.implies(self._range, t.and_(*(each for each in parts if not _applies_to(each, variable))))
        ends = (t.substitute(plain, {variable: each}) for each in (self._low, self._high) if each)
        return t.and_(self._forall(t.and_(*facts), share), *ends)


def _applies_to(term: Term, variable: Term) -> bool:
    return any(each.op in (Op.APPLY, Op.FORALL) and variable in each.free for each in subterms(term))
