"""`Triggers` tells the solver when to instantiate each quantifier that it may assume.

A trigger is an application that takes the variable as it is, since the solver does not match modulo arithmetic. So
`b[k + n] == a[k]` is stated twice: for `a[k]`, and with `k - n` in place of `k` for `b[k]`. A quantifier without
such an application is instantiated with each value that is taken to refute a quantifier of the same depth.
"""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.prove.term import Function, Op, Term, compared_with, subterms
from locfaults.prove.terms import Terms

_MOST_COPIES = 3
_PLAIN = Op.APPLY, Op.VARIABLE, Op.NUMBER


class Triggers:
    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._done: dict[tuple[Term, bool], Term] = {}
        self._marks: dict[Term, Function] = {}

    def added(self, term: Term, is_positive: bool = True) -> Term:
        """A formula that is satisfiable just if this one is."""
        if not term.is_quantified:
            return term
        if (term, is_positive) not in self._done:
            self._done[term, is_positive] = self._add(term, is_positive)
        return self._done[term, is_positive]

    def _add(self, term: Term, is_positive: bool) -> Term:
        t = self._terms
        match term.op:
            case Op.NOT:
                return t.not_(self.added(term.args[0], not is_positive))
            case Op.AND:
                return t.and_(*[self.added(each, is_positive) for each in term.args])
            case Op.ITE:
                test, then, otherwise = term.args
                return self.added(t.and_(t.implies(test, then), t.or_(test, otherwise)), is_positive)
            case Op.FORALL if is_positive:
                return t.and_(*self._copies(term))
            case Op.FORALL:
                return t.triggered((term.data,), t.implies(self._mark(term.data), self.added(term.args[0], False)), ())
        return term

    def _mark(self, variable: Term) -> Term:
        """It is only ever asserted, so it may be true of everything."""
        return self._terms.apply(self._marks.setdefault(variable, Function(is_boolean=True)), variable)

    def _copies(self, quantifier: Term) -> Iterator[Term]:
        t, variable, body = self._terms, quantifier.data, quantifier.args[0]
        by_argument: dict[Term, list[tuple[Term, int]]] = {}
        for application, at in self._candidates(quantifier):
            by_argument.setdefault(application.args[at], []).append((application, at))
        # A cell that has been written is read without any application.
        for place in list(compared_with(variable, body, quantifier.free))[:_MOST_COPIES]:
            yield self.added(t.substitute(body, {variable: place}))
        if not by_argument:
            yield t.triggered((variable,), self.added(body), ())
            yield t.triggered((variable,), self.added(body), [self._mark(variable)])
        for argument in sorted(by_argument, key=lambda each: each is not variable)[:_MOST_COPIES]:
            sign = dict(t.summands(argument)[0])[variable]
            solved = t.linear(((variable, sign + 1), (argument, -sign)))
            shifted = self.added(t.substitute(body, {variable: solved}) if argument is not variable else body)
            by_wildcards: dict[tuple[Term, ...], dict[Term, None]] = {}
            for application, at in by_argument[argument]:
                trigger, wildcards = self._pattern(application, at, quantifier)
                by_wildcards.setdefault(wildcards, {})[trigger] = None
            for wildcards, triggers in by_wildcards.items():
                yield t.triggered((variable, *wildcards), shifted, triggers)

    def _pattern(self, application: Term, at: int, quantifier: Term) -> tuple[Term, tuple[Term, ...]]:
        """An argument that cannot be matched gives way to a variable, which matches anything."""
        variable, args, wildcards = quantifier.data, [], list[Term]()
        for index, each in enumerate(application.args):
            if index != at and not (each.free <= quantifier.free and _is_plain(each)):
                each = self._terms.variable(("any", len(wildcards)))
                wildcards.append(each)
            args.append(variable if index == at else each)
        return self._terms.apply(application.data, *args), tuple(wildcards)

    def _candidates(self, quantifier: Term) -> Iterator[tuple[Term, int]]:
        """The applications with an argument that is the variable, or its opposite, plus an offset."""
        variable, visible = quantifier.data, quantifier.free | {quantifier.data}
        seen, pending = set[Term](), list(reversed(quantifier.args))
        while pending:
            term = pending.pop()
            if term in seen or variable not in term.free:
                continue
            seen.add(term)
            pending += reversed(term.args)
            if term.op is Op.APPLY:
                for at, each in enumerate(term.args):
                    if self._is_offset(each, variable) and each.free <= visible:
                        yield term, at
                        break

    def _is_offset(self, term: Term, variable: Term) -> bool:
        found = [each for each in self._terms.summands(term)[0] if variable in each[0].free]
        return found in ([(variable, 1)], [(variable, -1)])


def _is_plain(term: Term) -> bool:
    return all(each.op in _PLAIN for each in subterms(term))
