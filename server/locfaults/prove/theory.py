"""`Theory`: a solver that is told the axioms of each function that its formulas apply."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from locfaults.ir.core import Routine
from locfaults.prove.solver import Context, Settings, Solver
from locfaults.prove.term import Function, Op, Term
from locfaults.prove.terms import Terms
from locfaults.prove.triggers import Triggers

_NONE: frozenset[Term] = frozenset()


class Statement(NamedTuple):
    """What is known of an application, or of all the applications of a function, in the three parts of a `Function`."""

    axiom: Term
    definition: Term
    lemma: Callable[[], Term] | None


class Axioms:
    """An application without a bound variable gets an instance. Any other needs the axiom for all arguments."""

    def __init__(self, terms: Terms) -> None:
        self.terms, self.triggers = terms, Triggers(terms)
        self._found: dict[Term | Function, Statement] = {}

    def of(self, key: Term | Function, arity: int) -> Statement:
        if key not in self._found:
            t = self.terms
            variables = () if isinstance(key, Term) else tuple(t.variable(("argument", at)) for at in range(arity))
            it = key if isinstance(key, Term) else t.apply(key, *variables)
            function: Function = it.data

            def state(part: Callable[[Term], Term] | None, beside: Term = t.true) -> Term:
                return t.triggered(variables, self.triggers.added(t.and_(beside, part(it) if part else t.true)), [it])

            axiom = state(function.axiom, t.true if it.is_boolean else t.in_interval(it))
            lemma = partial(state, function.lemma) if function.lemma else None
            self._found[key] = Statement(axiom, state(function.definition), lemma)
        return self._found[key]


class Theory:
    def __init__(self, context: Context, axioms: Axioms, settings: Settings) -> None:
        self.solver, self._axioms, self._terms = Solver(context, settings), axioms, axioms.terms
        self.definitions: list[Term] = []
        """The nonlinear axioms, which the solver is told only by `define`."""
        self.lemmas: list[Callable[[], Term]] = []
        self.applications: list[Term] = []
        """Those without a bound variable."""
        self.is_quantified = False
        self.is_exact = True
        self.applied: set[Routine] = set()
        self._seen: set[Term | Function | tuple[Term, frozenset[Term]]] = set()

    def introduce(self, term: Term) -> Term:
        """State the axioms that the term needs, and return it with its triggers."""
        term = self._axioms.triggers.added(term)
        self._state_axioms(term)
        return term

    def assume(self, term: Term) -> None:
        self.solver.add(self.introduce(term))

    def define(self) -> None:
        for each in self.definitions:
            self.solver.add(each)

    def complete(self) -> None:
        """Tell the solver all that is known. It must not be popped afterwards."""
        while self.lemmas:
            self.solver.add(lemma := self.lemmas.pop()())
            self._state_axioms(lemma)
        self.define()

    def _state_axioms(self, term: Term) -> None:
        pending, true = [term], self._terms.true
        for each in pending:
            for axiom, definition, lemma in self._needs(each):
                if axiom is not true:
                    self.solver.add(axiom)
                    pending.append(axiom)
                self.definitions += [definition] * (definition is not true)
                self.lemmas += [lemma] if lemma else []

    def _needs(self, root: Term) -> Iterator[Statement]:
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
