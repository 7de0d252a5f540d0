"""`Terms`: formulas over unbounded integers and uninterpreted functions, shared and simplified as they are built.

Sums are kept in one linear form, and each integer term knows an interval, so most checks of a program fold away before
they reach the solver. An `or` is a negated `and`.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from math import inf
from typing import Any

from locfaults.budget import Budget
from locfaults.prove.results import Unprovable
from locfaults.prove.term import ANY, Function, Interval, Op, Term

_MOST_TERMS = 120_000
_UNITS_PER_TERM = 16
_HUGE = 1 << 256
"""An interval that ends beyond this is left open, since repeated products would make its ends ever longer."""
_FLATTENED = 8
_CLOSED: frozenset[Term] = frozenset()


class Terms:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._shared: dict[Hashable, Term] = {}
        self.false, self.true = (self._make(Op.TRUTH, (), each, (each, each), True) for each in (False, True))
        self.zero, self.one = self.number(0), self.number(1)

    def _make(self, op: Op, args: tuple[Term, ...], data: Any, interval: Interval, is_boolean: bool = False) -> Term:
        key = op, args, data
        if term := self._shared.get(key):
            return term
        term = self._shared[key] = Term()
        term.op, term.args, term.data, term.id, term.is_boolean = op, args, data, len(self._shared), is_boolean
        term.lo, term.hi = interval
        if op is not Op.NUMBER and not -_HUGE < term.lo <= term.hi < _HUGE:
            term.lo, term.hi = (-inf if abs(term.lo) > _HUGE else term.lo), (inf if abs(term.hi) > _HUGE else term.hi)
        free, is_quantified = _CLOSED, False
        for each in args:
            is_quantified |= each.is_quantified
            if each.free:
                free |= each.free
        term.free, term.is_quantified = free, is_quantified
        if not term.id % 64:
            if term.id > _MOST_TERMS:
                raise Unprovable("the formula is too large")
            self.budget.spend(64 * _UNITS_PER_TERM)
        return term

    # Leaves

    def number(self, value: int) -> Term:
        if not -_HUGE < value < _HUGE:
            raise Unprovable("a number is too large")
        return self._make(Op.NUMBER, (), int(value), (value, value))

    def truth(self, value: bool) -> Term:
        return self.true if value else self.false

    def variable(self, name: Hashable) -> Term:
        term = self._make(Op.VARIABLE, (), name, ANY)
        term.free = term.free or frozenset([term])
        return term

    def apply(self, function: Function, *args: Term) -> Term:
        interval = (0, 1) if function.is_boolean else function.interval
        return self._make(Op.APPLY, tuple(map(self.integer, args)), function, interval, function.is_boolean)

    def integer(self, term: Term) -> Term:
        """A truth value is 0 or 1."""
        if not term.is_boolean:
            return term
        return (
            self.number(term.data)
            if term.op is Op.TRUTH
            else self._make(Op.ITE, (term, self.one, self.zero), None, (0, 1))
        )

    def boolean(self, term: Term) -> Term:
        return term if term.is_boolean else self.not_(self.eq(term, self.zero))

    # Integers

    def linear(self, parts: Iterable[tuple[Term, int]], constant: int = 0) -> Term:
        factors: dict[Term, int] = {}
        for term, factor in parts:
            summands, offset = self.summands(term)
            constant += factor * offset
            for each, coefficient in summands:
                factors[each] = factors.get(each, 0) + factor * coefficient
        kept = sorted([(each.id, each, factor) for each, factor in factors.items() if factor])
        if not kept:
            return self.number(constant)
        if len(kept) == 1 and kept[0][2] == 1 and not constant:
            return kept[0][1]
        lo: float = constant
        hi: float = constant
        for _, each, factor in kept:
            if abs(factor) > _HUGE:
                raise Unprovable("a number is too large")
            lo += factor * (each.lo if factor > 0 else each.hi)
            hi += factor * (each.hi if factor > 0 else each.lo)
        args = tuple([each for _, each, _ in kept])
        return self._make(Op.SUM, args, (tuple([factor for _, _, factor in kept]), constant), (lo, hi))

    def summands(self, term: Term) -> tuple[list[tuple[Term, int]], int]:
        """The inverse of `linear`."""
        term = self.integer(term)
        if term.op is Op.SUM:
            return list(zip(term.args, term.data[0], strict=True)), term.data[1]
        return ([], term.data) if term.op is Op.NUMBER else ([(term, 1)], 0)

    def add(self, a: Term, b: Term) -> Term:
        return self.linear(((a, 1), (b, 1)))

    def sub(self, a: Term, b: Term) -> Term:
        return self.linear(((a, 1), (b, -1)))

    def plus(self, a: Term, constant: int) -> Term:
        return self.linear(((a, 1),), constant)

    def times(self, a: Term, factor: int) -> Term:
        return self.linear(((a, factor),))

    def product(self, a: Term, b: Term) -> Term:
        """The solver's own, which is nonlinear."""
        return self._make(Op.PRODUCT, (a, b), None, ANY)

    def floor(self, a: Term, divisor: int) -> Term:
        """The quotient by a positive constant, rounded down."""
        a = self.integer(a)
        lo, hi = (each if abs(each) == inf else each // divisor for each in (a.lo, a.hi))
        if lo == hi or divisor == 1:
            return self.number(int(lo)) if lo == hi else a
        return self._make(Op.FLOOR, (a,), divisor, (lo, hi))

    def modulo(self, a: Term, divisor: int) -> Term:
        a = self.integer(a)
        if divisor == 1:
            return self.zero
        if a.lo != -inf and a.hi != inf and a.lo // divisor == a.hi // divisor:
            return self.plus(a, -int(a.lo // divisor) * divisor)
        return self._make(Op.MODULO, (a,), divisor, (0, divisor - 1))

    def ite(self, condition: Term, a: Term, b: Term) -> Term:
        if condition.op is Op.NOT:
            condition, a, b = condition.args[0], b, a
        if a is b or condition.op is Op.TRUTH:
            return a if a is b or condition.data else b
        a = a.args[1] if a.op is Op.ITE and a.args[0] is condition else a
        b = b.args[2] if b.op is Op.ITE and b.args[0] is condition else b
        if not ((a.is_boolean or b.is_boolean) and min(a.lo, b.lo) >= 0 and max(a.hi, b.hi) <= 1):
            a, b = self.integer(a), self.integer(b)
            return a if a is b else self._make(Op.ITE, (condition, a, b), None, (min(a.lo, b.lo), max(a.hi, b.hi)))
        a, b, opposite = self.boolean(a), self.boolean(b), self.not_(condition)
        if a is self.true or a is condition:
            return self.or_(condition, b)
        if a is self.false or a is opposite:
            return self.and_(opposite, b)
        if b is self.false or b is condition:
            return self.and_(condition, a)
        if b is self.true or b is opposite:
            return self.or_(opposite, a)
        return a if a is b else self._make(Op.ITE, (condition, a, b), None, (0, 1), True)

    # Truth values

    def le(self, a: Term, b: Term, margin: int = 0) -> Term:
        """Whether `a + margin <= b`."""
        if a.hi + margin <= b.lo or a.lo + margin > b.hi:
            return self.truth(a.hi + margin <= b.lo)
        excess = self.linear(((a, 1), (b, -1)), margin)
        if excess.hi <= 0 or excess.lo > 0:
            return self.truth(excess.hi <= 0)
        summands, constant = self.summands(excess)
        if summands[0][1] > 0:
            return self._make(Op.AT_MOST, (self.linear(summands),), -constant, (0, 1), True)
        opposite = self.linear([(each, -factor) for each, factor in summands])
        return self.not_(self._make(Op.AT_MOST, (opposite,), constant - 1, (0, 1), True))

    def lt(self, a: Term, b: Term) -> Term:
        return self.le(a, b, 1)

    def within(self, a: Term, low: Term, high: Term) -> Term:
        return self.and_(self.le(low, a), self.le(a, high))

    def in_interval(self, a: Term) -> Term:
        """What every constructor here takes for granted, but the solver must be told."""
        limits = [] if a.hi == inf else [self._make(Op.AT_MOST, (a,), a.hi, (0, 1), True)]
        limits += [] if a.lo == -inf else [self.not_(self._make(Op.AT_MOST, (a,), a.lo - 1, (0, 1), True))]
        return self.and_(*limits)

    def eq(self, a: Term, b: Term) -> Term:
        if a is b or a.hi < b.lo or b.hi < a.lo:
            return self.truth(a is b)
        if (a.is_boolean or b.is_boolean) and min(a.lo, b.lo) >= 0 and max(a.hi, b.hi) <= 1:
            return self.ite(self.boolean(a), self.boolean(b), self.not_(self.boolean(b)))
        a, b = self.integer(a), self.integer(b)
        if a.op is Op.NUMBER or (b.op is not Op.NUMBER and b.id < a.id):
            a, b = b, a
        if a.op is Op.ITE and b.op is Op.NUMBER and a.args[1].op is a.args[2].op is Op.NUMBER:
            return self.ite(a.args[0], self.eq(a.args[1], b), self.eq(a.args[2], b))
        if a.op is Op.SUM or b.op is Op.SUM:
            difference = self.sub(a, b)
            if difference.lo > 0 or difference.hi < 0:
                return self.false
        return self._make(Op.EQUAL, (a, b), None, (0, 1), True)

    def not_(self, a: Term) -> Term:
        if a.op is Op.TRUTH:
            return self.truth(not a.data)
        return a.args[0] if a.op is Op.NOT else self._make(Op.NOT, (a,), None, (0, 1), True)

    def and_(self, *operands: Term) -> Term:
        kept: dict[Term, None] = {}
        for each in operands:
            if each is self.false:
                return each
            if each.op is Op.AND and len(each.args) < _FLATTENED:
                kept.update(dict.fromkeys(each.args))
            elif each is not self.true:
                kept[each] = None
        for each in [each for each in kept if each.op is Op.NOT]:
            denied = each.args[0]
            if denied in kept or (denied.op is Op.AND and all(part in kept for part in denied.args)):
                return self.false
        if len(kept) < 2:
            return next(iter(kept), self.true)
        return self._make(Op.AND, tuple(sorted(kept, key=_id)), None, (0, 1), True)

    def or_(self, *operands: Term) -> Term:
        return self.not_(self.and_(*[self.not_(each) for each in operands]))

    def implies(self, premise: Term, conclusion: Term) -> Term:
        return self.not_(self.and_(premise, self.not_(conclusion)))

    # Quantifiers

    def forall(self, variable: Term, body: Term, *beside: Term) -> Term:
        """The terms `beside` the body may lend it their triggers."""
        return self._bind(Op.FORALL, variable, (variable,), body, beside)

    def exists(self, variable: Term, body: Term) -> Term:
        return self.not_(self.forall(variable, self.not_(body)))

    def triggered(self, variables: tuple[Term, ...], body: Term, triggers: Iterable[Term]) -> Term:
        return self._bind(Op.TRIGGERED, variables, variables, body, tuple(triggers))

    def _bind(self, op: Op, data: Any, variables: tuple[Term, ...], body: Term, others: tuple[Term, ...]) -> Term:
        if body.free.isdisjoint(variables):
            return body
        term = self._make(op, (body, *others), data, (0, 1), True)
        term.free, term.is_quantified = term.free.difference(variables), True
        return term

    def substitute(self, term: Term, values: Mapping[Term, Term]) -> Term:
        done, brought = dict(values), _CLOSED.union(*(each.free for each in values.values()))

        def visit(term: Term) -> Term:
            if term.free.isdisjoint(values):
                return term
            if term not in done:
                if term.op is Op.FORALL and (term.data in values or term.data in brought):
                    renamed = self.variable(("renamed", len(self._shared)))
                    inner = [self.substitute(each, {**values, term.data: renamed}) for each in term.args]
                    done[term] = self.forall(renamed, *inner)
                else:
                    done[term] = self._rebuild(term, [visit(each) for each in term.args])
            return done[term]

        return visit(term)

    def _rebuild(self, term: Term, args: list[Term]) -> Term:
        match term.op:
            case Op.APPLY:
                return self.apply(term.data, *args)
            case Op.SUM:
                return self.linear(zip(args, term.data[0], strict=True), term.data[1])
            case Op.AT_MOST:
                return self.le(args[0], self.number(term.data))
            case Op.FLOOR:
                return self.floor(args[0], term.data)
            case Op.MODULO:
                return self.modulo(args[0], term.data)
            case Op.FORALL:
                return self.forall(term.data, *args)
        builders: dict[Op, Callable[..., Term]] = {
            Op.PRODUCT: self.product,
            Op.ITE: self.ite,
            Op.EQUAL: self.eq,
            Op.NOT: self.not_,
            Op.AND: self.and_,
        }
        return builders[term.op](*args)


def _id(term: Term) -> int:
    return term.id
