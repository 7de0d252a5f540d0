"""`Guesser` gives the candidates for the invariants and the measure of a loop, and for the measure of a recursion."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import filterfalse

from locfaults.budget import Budget
from locfaults.java.guesses import (
    from_body,
    from_counters,
    from_goals,
    from_order,
    from_runs,
    from_sums,
    linear,
    measures,
    terms,
)
from locfaults.java.guesses.clauses import Candidate, Clauses, Use, reads_cells
from locfaults.java.guesses.facts import LoopFacts
from locfaults.java.guesses.goals import Goals
from locfaults.java.guesses.naming import hidden_locals
from locfaults.java.guesses.paths import Loop, Visit, Visits, visit_loops
from locfaults.java.guesses.sequences import POSITIONS
from locfaults.java.guesses.terms import Term
from locfaults.java.semantic import contracts, library, typed, typer
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.symbols import MethodSymbol

_MOST_PLAIN, _MOST_QUANTIFIED, _MOST_RELATED, _MOST_MEASURES = 40, 48, 30, 8
_UNITS_PER_GUESS = 150


class Guesser:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._visits: dict[MethodSymbol, Visits] = {}
        self._loops: dict[Loop, LoopGuesser] = {}

    def of_loop(self, node: Loop) -> LoopGuesser | None:
        """There is none for a loop in a lambda or an initializer."""
        if method := node.specification.around.method:
            self._visited(method)
        return self._loops.get(node)

    def of_recursion(self, method: MethodSymbol) -> list[Candidate]:
        if (visits := self._visited(method)) is None:
            return []
        clauses = Clauses(typer.method_scope(method).but(is_jml=True), self._budget)
        return list(clauses.new(measures.of_recursion(visits), Use.MEASURE, _MOST_MEASURES).values())

    def _visited(self, method: MethodSymbol) -> Visits | None:
        if method not in self._visits and method.declaration.body:
            visits, known = visit_loops(method, self._budget), list[LoopGuesser]()
            for each in visits.loops:
                known.append(LoopGuesser(method, visits, each, known, self._budget))
                self._loops[each.node] = known[-1]
            self._visits[method] = visits
        return self._visits.get(method)


class LoopGuesser:
    def __init__(
        self, method: MethodSymbol, visits: Visits, visit: Visit, earlier: list[LoopGuesser], budget: Budget
    ) -> None:
        self._method, self._reader, self._budget = method, visits.reader, budget
        self._visit: Visit = visit
        self._outer: LoopGuesser | None = next((each for each in earlier if each._visit is visit.outer), None)
        before = [each for each in earlier if each._visit.outer is visit.outer][-1:]
        self._related: list[LoopGuesser] = [*filter(None, [self._outer]), *before]
        """The loop around it and the one before it, whose invariants it may have to keep."""
        outer = self._outer._facts if self._outer else None
        self._facts: LoopFacts = LoopFacts(visit, visits.reader.entry, outer)
        if outer:
            outer.inner.append(self._facts)
        node, around = visit.node, visit.node.specification.around
        scope = Scope(around.owner, method, is_static=around.is_static).but(visible=around.visible, is_jml=True)
        scope = scope.declaring(
            [*hidden_locals(visit), *filter(None, [library.find_model("java.util", POSITIONS)])]
        ).but(has_old=True, loop=node.start)
        scope = scope.but(moments={terms.LOOP_START[1:]: node.start})
        self._new_clauses = partial(Clauses, scope, budget, node.hidden[0] if isinstance(node, typed.ForEach) else None)
        self._clauses = self._new_clauses()

    @property
    def only_counts(self) -> bool:
        """Whether it changes nothing but counters, and no postcondition of its method speaks of a whole range."""
        promised = [clause for each in contracts.cases(self._method) for clause in each.ensures]
        is_quantified = any(isinstance(each, typed.Quantifier) for each in typed.walk(*promised))
        facts = self._facts
        return facts.variables.keys() == facts.steps.keys() and not (facts.arrays or facts.inner or is_quantified)

    @cached_property
    def ranges(self) -> list[Candidate]:
        """The few invariants about counters that nearly every proof needs, and that are enough for many."""
        found = filterfalse(reads_cells, from_counters.ranges(self._facts))
        return list(self._new_clauses().new(found, Use.INVARIANT, _MOST_PLAIN).values())

    @property
    def invariants(self) -> list[Candidate]:
        """The candidates for runs to try. Those that read no cell come first: they make the others well-defined."""
        return list(self._invariants.values())

    @cached_property
    def measures(self) -> list[Candidate]:
        return list(self._clauses.new(measures.of_loop(self._facts), Use.MEASURE, _MOST_MEASURES).values())

    @property
    def watches(self) -> list[Candidate]:
        """The numbers that runs observe at the head of the loop. `after_runs` takes their values."""
        return list(self._watched.values())

    def after_runs(self, refuted: Container[object], seen: Mapping[object, Sequence[int]]) -> list[Candidate]:
        """The invariants that the runs have left standing or have suggested, but for weaker forms of the former."""
        standing = {term: each for term, each in self._invariants.items() if each not in refuted}
        columns = {term: seen[each] for term, each in self._watched.items() if seen.get(each)}
        rows = min(map(len, columns.values()), default=0)  # A run may have been cut short between two of them.
        columns = {term: values[:rows] for term, values in columns.items()}
        self._budget.spend(rows * len(columns) ** 2)

        def is_needed(term: Term) -> bool:
            return not (columns and any(linear.implies(each, term) for each in standing))

        related = filter(is_needed, from_runs.guesses(self._facts, columns) if columns else ())
        found = {term: each for term, each in standing.items() if is_needed(term) or not term.applies("||")}
        found |= self._clauses.new(related, Use.INVARIANT, _MOST_RELATED)
        return sorted(found.values(), key=lambda each: each.reads_cells)

    @cached_property
    def _invariants(self) -> dict[Term, Candidate]:
        plain = self._clauses.new(filterfalse(reads_cells, self._terms), Use.INVARIANT, _MOST_PLAIN)
        return plain | self._clauses.new(filter(reads_cells, self._terms), Use.INVARIANT, _MOST_QUANTIFIED)

    @cached_property
    def _watched(self) -> dict[Term, Candidate]:
        found = from_runs.watched(self._facts, self._goals)
        return self._clauses.new(found, Use.WATCH, len(found))

    @cached_property
    def _goals(self) -> Goals:
        return Goals(self._method, self._reader, self._facts)

    @cached_property
    def _terms(self) -> list[Term]:
        found = {}
        for each in self._guess() if self._facts.paths else ():
            self._budget.spend(_UNITS_PER_GUESS)
            found[each] = self._facts.varies(each)
        return [each for each, varies in found.items() if varies]

    def _guess(self) -> Iterator[Term]:
        loop, goals = self._facts, self._goals
        yield from from_counters.guesses(loop, self._reader)
        yield from from_sums.guesses(loop, goals)
        yield from from_goals.guesses(loop, goals)
        yield from from_body.guesses(loop)
        yield from from_order.guesses(loop, goals)
        for other in self._related:
            yield from other._terms if other is self._outer else filter(_is_free_of_loop_start, other._terms)


def _is_free_of_loop_start(term: Term) -> bool:
    return all(each.name != terms.LOOP_START for each in terms.walk(term))
