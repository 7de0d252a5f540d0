"""`LoopFacts`: what one loop does, in the terms that its invariants can use."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from locfaults.ir.sorts import ArraySort, ClassSort
from locfaults.java.guesses import linear, sequences, terms
from locfaults.java.guesses.naming import Naming
from locfaults.java.guesses.paths import Visit
from locfaults.java.guesses.ranges import DOWN, UP
from locfaults.java.guesses.states import State, Store
from locfaults.java.guesses.terms import LOOP_START, Kind, Term
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import Local


class Path(NamedTuple):
    """One way through the body and back to the head."""

    conditions: list[Term]
    values: dict[Term, Term | None]
    """What each variable ends with, if that can be written."""
    stores: list[Store]
    lengths: list[Store]
    """The lengths of the new arrays that it stores."""


class Frontier(NamedTuple):
    """A number that moves in one direction, and so parts the cells that are done from the others."""

    term: Term
    direction: int
    start: Term
    stop: Term | None
    """The value at which the guard ends the loop."""

    def swept(self, offset: int = 0) -> tuple[Term, Term]:
        """The values that it has had before its present one, each plus the offset: the least, and one past the last."""
        low, end = (self.start, self.term) if self.direction == UP else (self.term, self.start)
        shift = offset + (self.direction == DOWN)
        return linear.plus(low, shift), linear.plus(end, shift)


class LoopFacts:
    def __init__(self, visit: Visit, entry: State, outer: LoopFacts | None) -> None:
        self.visit, self.outer, self.naming = visit, outer, Naming(visit, entry)
        self.inner: list[LoopFacts] = []
        self.guard = self.naming.all(terms.conjuncts(visit.guard))
        self.last_test = self.guard if isinstance(visit.node, typed.Loop) and not visit.node.tests_first else []
        """The guard of a `do`, which holds at the head of each iteration but the first."""
        self.variables: dict[Term, Term] = {}
        """The locals, fields and sizes that the loop changes, each with the value that it starts with."""
        self.arrays: dict[Term, None] = {}
        """The arrays and collections whose cells it writes."""
        self._places: dict[Term, Local | Term] = {}
        for place in visit.head.written:
            self._add(place)
        self.paths = list(map(self._path, visit.ends))

    def _add(self, place: Local | Term) -> None:
        if isinstance(place, Term) and place.kind is Kind.CELL:
            self.arrays.update(dict.fromkeys(self.naming.all([terms.root(place)])))
            return
        variable = (
            self.naming.locals.get(place) if isinstance(place, Local) else self.naming(self.visit.head.read(place))
        )
        if variable and variable.kind is not Kind.OLD:
            self._places[variable] = place
            start = self.variables[variable] = self.naming(_value(self.visit.before, place)) or _first(variable)
            if isinstance(variable.sort, ArraySort) or (
                isinstance(variable.sort, ClassSort) and variable.sort.is_string
            ):
                has_size = start.kind is not Kind.CONSTANT or start.sort is variable.sort
                self.variables[sequences.size(variable)] = sequences.size(start) if has_size else terms.ZERO

    def _path(self, end: State) -> Path:
        values = {variable: self.naming(_value(end, place)) for variable, place in self._places.items()}
        stores, lengths = [], []
        for cell, value in end.stores:
            if place := self.naming(cell._replace(version=self.visit.head.version(cell))):
                stores.append(Store(place, self.naming(value) or end.unknown(value.sort)))
                if (length := end.values.get(sequences.size(value))) and (length := self.naming(length)):
                    lengths.append(Store(sequences.size(place), length))
        return Path(self.naming.all(end.conditions), values, stores, lengths)

    def varies(self, term: Term) -> bool:
        """Whether an iteration may change it."""
        if term in self.variables:
            return True
        if term.kind in (Kind.CELL, Kind.CALL) and any(terms.root(each) in self.arrays for each in term.parts):
            return True
        return term.kind is not Kind.OLD and any(map(self.varies, term.parts))

    def at_start(self, term: Term) -> Term:
        """Its value before the first iteration."""
        return self.with_first_cells(linear.tidy(terms.rewrite(term, self._start_of)))

    def _start_of(self, term: Term) -> Term | None:
        return term if term.kind is Kind.OLD else self.variables.get(term)

    def with_first_cells(self, term: Term) -> Term:
        """It reads the cells as they were before the first iteration."""

        def first(part: Term) -> Term | None:
            if part.kind is Kind.CELL and terms.root(part) in self.arrays and not isinstance(part.sort, ArraySort):
                return terms.old(part, "" if terms.root(part) in self._as_on_entry else LOOP_START)
            return part if part.kind is Kind.OLD else None

        return terms.rewrite(term, first)

    @cached_property
    def _as_on_entry(self) -> list[Term]:
        cells = [each for each in self.visit.head.written if isinstance(each, Term) and each.kind is Kind.CELL]
        untouched = [terms.root(each) for each in cells if not self.visit.before.version(each)]
        return self.naming.all(each for each in untouched if not any(part.version for part in terms.walk(each)))

    @cached_property
    def flags(self) -> list[Term]:
        """The parts of the guard that are a variable of the loop, or its negation."""
        return [each for each in self.guard if each in self.variables or terms.negation(each) in self.variables]

    @cached_property
    def numbers(self) -> list[Term]:
        return [each for each in self.variables if each.is_integer]

    def changes(self, variable: Term) -> list[Term | None]:
        """What each path adds to a number."""
        return [(value := path.values.get(variable)) and linear.minus(value, variable) for path in self.paths]

    @cached_property
    def steps(self) -> dict[Term, Term]:
        """The counters, each with what every iteration adds to it."""
        found = {each: set(self.changes(each)) for each in self.numbers}
        single = {each: step for each, steps in found.items() if len(steps) == 1 and (step := steps.pop())}
        return {each: step for each, step in single.items() if step != terms.ZERO and not self.varies(step)}

    @cached_property
    def counter(self) -> Frontier | None:
        """A frontier that moves in steps of one, preferably one that every iteration moves and that the guard tests."""
        units = (terms.ZERO, terms.ONE, terms.number(-1))
        counters = [each for each in self.frontiers if all(change in units for change in self.changes(each.term))]
        counters = [each for each in counters if each.stop or each.term in self.steps]
        return min(counters, key=lambda each: (each.term not in self.steps, each.stop is None), default=None)

    def direction(self, variable: Term) -> int | None:
        amounts = [each and each.value for each in self.changes(variable)]
        known = [each for each in amounts if isinstance(each, int)]
        if len(known) == len(amounts) and any(known):
            return UP if min(known) >= 0 else DOWN if max(known) <= 0 else None
        solved = (linear.solve(each, variable) for each in self.slacks)
        return next((-each[0] for each in solved if each), UP if variable.kind is Kind.SIZE else None)

    @cached_property
    def slacks(self) -> list[Term]:
        """The numbers that are at least 0 in each iteration that does not leave the loop."""
        common = [each for path in self.paths[:1] for each in path.conditions if all(each in p[0] for p in self.paths)]
        slacks = filter(None, map(linear.slack, dict.fromkeys([*self.guard, *common])))
        return [each for each in slacks if not terms.find(each, Kind.CELL) or not self._indexes(each)]

    def _indexes(self, term: Term) -> list[Term]:
        cells = (each for each in terms.find(term, Kind.CELL) if not isinstance(each.sort, ArraySort))
        return [each.parts[1] for each in cells if self.varies(each)]

    @cached_property
    def frontiers(self) -> list[Frontier]:
        directions = {each: self.direction(each) for each in self.numbers}
        return [Frontier(e, way, self.variables[e], self._stop(e, way)) for e, way in directions.items() if way]

    def _stop(self, variable: Term, direction: int) -> Term | None:
        for slack in self.slacks:
            solved = linear.solve(linear.plus(slack, 1), variable)
            if solved and solved[0] == -direction and not self.varies(solved[1]):
                return solved[1]
        for each in self.guard:
            solved = linear.solve(linear.minus(*each.parts), variable) if each.applies("!=") else None
            if solved and not self.varies(solved[1]):
                return solved[1]
        return None

    @cached_property
    def derived_frontiers(self) -> list[Frontier]:
        """The written indexes and the limits of inner loops that move with a counter, but are no variable."""
        indexes = [store.cell.parts[1] for path in self.paths for store in path.stores]
        limits = [each.stop for loop in self.inner for each in loop.frontiers if each.stop]
        found = {}
        for term in (*indexes, *limits):
            moving = [(each, factor) for each, factor in linear.summands(term).items() if self.varies(each)]
            if len(moving) == 1 and linear.minus(term, moving[0][0]).value is None:
                for each in self.frontiers:
                    if each.term == moving[0][0] and abs(moving[0][1]) == 1:
                        found[term] = Frontier(term, each.direction * moving[0][1], self.at_start(term), None)
        return list(found.values())

    def in_iteration(self, term: Term, counter: Frontier, value: Term) -> Term:
        """The term with all counters as they were in the iteration in which `counter` had the given value."""
        done = linear.times(counter.direction, linear.minus(value, counter.start))
        earlier = {e: linear.plus(self.variables[e], linear.times(step, done)) for e, step in self.steps.items()}
        earlier[counter.term] = value
        return linear.tidy(terms.rewrite(term, lambda each: each if each.kind is Kind.OLD else earlier.get(each)))

    def terms_used(self) -> Iterator[Term]:
        yield from self.guard
        for path in self.paths:
            yield from path.conditions
            yield from filter(None, path.values.values())
            yield from (part for store in path.stores for part in store if not terms.find(part, Kind.BOUND))


def _value(state: State, place: Local | Term) -> Term:
    return state.values[place] if isinstance(place, Local) else state.read(place)


def _first(variable: Term) -> Term:
    return terms.old(variable, LOOP_START)
