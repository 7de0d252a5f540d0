"""`Theory`: a solver that is told the axioms of each function that its formulas apply."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.core import Routine
from locfaults.prove.solver import Context, Settings, Solver
from locfaults.prove.terms import Function, Op, Term, Terms
from locfaults.prove.triggers import Triggers

_NONE: frozenset[Term] = frozenset()


class Axioms:
    """An application without a bound variable gets an instance. Any other needs the axiom for all arguments."""

    def __init__(self, terms: Terms) -> None:
        self.terms, self.triggers = terms, Triggers(terms)
        self._found: dict[Term | Function, tuple[Term, Term]] = {}

    def of(self, key: Term | Function, arity: int) -> tuple[Term, Term]:
        """The linear part and the rest."""
        if key not in self._found:
            t = self.terms
            variables = () if isinstance(key, Term) else tuple(t.variable(("argument", at)) for at in range(arity))
            it = key if isinstance(key, Term) else t.apply(key, *variables)
            function: Function = it.data
            linear = t.and_(
                t.true if it.is_boolean else t.in_interval(it), function.axiom(it) if function.axiom else t.true
            )
            rest = function.definition(it) if function.definition else t.true
            first, second = (t.triggered(variables, self.triggers.added(each), [it]) for each in (linear, rest))
            self._found[key] = first, second
        return self._found[key]


class Theory:
    def __init__(self, context: Context, axioms: Axioms, settings: Settings) -> None:
        self.solver, self._axioms, self._terms = Solver(context, settings), axioms, axioms.terms
        self.definitions: list[Term] = []
        """The nonlinear axioms, which the solver is told only by `define`."""
        self.applications: list[Term] = []
        """Those without a bound variable."""
        self.is_quantified = False
        self.is_exact = True
        self.applied: set[Routine] = set()
        self._seen: set[Term | Function | tuple[Term, frozenset[Term]]] = set()

    def introduce(self, term: Term) -> Term:
        """State the axioms that the term needs, and return it with its triggers."""
        term = self._axioms.triggers.added(term)
        pending = [term]
        for each in pending:
            for linear, rest in self._needs(each):
                if linear is not self._terms.true:
                    self.solver.add(linear)
                    pending.append(linear)
                if rest is not self._terms.true:
                    self.definitions.append(rest)
        return term

    def assume(self, term: Term) -> None:
        self.solver.add(self.introduce(term))

    def define(self) -> None:
        for each in self.definitions:
            self.solver.add(each)

    def _needs(self, root: Term) -> Iterator[tuple[Term, Term]]:
        seen, pending, before = self._seen, [(root, _NONE)], len(self._seen)
        while pending:
            term, bound = pending.pop()
            bound = bound and bound & term.free
            key = (term, bound) if bound else term
            if key in seen:
                continue
            seen.add(key)
            if term.op is Op.APPLY:
                self.is_exact &= term.data.is_exact
                if term.data.routine:
                    self.applied.add(term.data.routine)
                if not bound:
                    self.applications.append(term)
                    yield self._axioms.of(term, 0)
                elif term.data not in seen:
                    seen.add(term.data)
                    yield self._axioms.of(term.data, len(term.args))
            elif term.op is Op.FORALL or term.op is Op.TRIGGERED:
                self.is_quantified = True
                pending.append((term.args[0], bound.union([term.data] if term.op is Op.FORALL else term.data)))
                continue
            pending += [(each, bound) for each in term.args]
        self._terms.budget.spend(len(seen) - before)
