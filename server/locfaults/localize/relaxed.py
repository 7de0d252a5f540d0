"""Symbolic runs on one known input, in which each statement has a selector that relaxes it: any value may result."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from locfaults.concrete.outcome import Decision
from locfaults.inputs.domain import Domain
from locfaults.inputs.values import Input, Range
from locfaults.ir import core
from locfaults.ir.graph import Branch
from locfaults.ir.sites import FailureKind, Key, Site
from locfaults.ir.sorts import ClassSort, Floating, Scalar, Sort
from locfaults.sat.evaluate import evaluate
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.source import Span
from locfaults.symbolic.known import KnownInputs
from locfaults.symbolic.machine import Finished, Frame, Machine
from locfaults.symbolic.memory import State
from locfaults.symbolic.values import Ref, merge

_EXTRA_ITERATIONS = 3
"""How far a loop may be unwound past where the concrete run left it."""
_ON_NUMBERS = (FailureKind.INDEX_OUT_OF_BOUNDS, FailureKind.DIVISION_BY_ZERO, FailureKind.OVERFLOW)
"""The checks after whose failure the machine still has a value to go on with."""


def numbers_of(sort: Sort) -> Range | None:
    """The values of a scalar, or the ordinals of an enum with -1 for null."""
    if isinstance(sort, ClassSort) and sort.is_enum:
        return -1, len(sort.constants) - 1
    return sort.bounds if isinstance(sort, Scalar) else None


class Selectors:
    """One selector for each point, which covers all its executions. Runs that start alike share their terms."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.of: dict[Span, Term] = {}
        self.unrelaxed: dict[Term, int] = {}
        """The value of each term when no statement is relaxed."""
        self._relaxed: dict[tuple[Span, int, Term], Term] = {}

    def selector(self, point: Span) -> Term:
        if point not in self.of:
            self.of[point] = self.terms.var(0, 1)
        return self.of[point]

    def relax(self, point: Span, execution: int, value: Term, bounds: Range) -> Term:
        if (key := (point, execution, value)) not in self._relaxed:
            self._relaxed[key] = self.terms.free(self.selector(point), value, *bounds)
        return self._relaxed[key]


class Relaxed(Machine):
    """A run whose assignments are relaxed."""

    def __init__(self, domain: Domain, input: Input, selectors: Selectors) -> None:
        terms = selectors.terms
        super().__init__(domain.task, terms, KnownInputs(domain, terms, input), _EXTRA_ITERATIONS)
        self.selectors = selectors
        self.given: dict[Span, list[tuple[core.Assign, Term]]] = {}
        """The numbers that each statement gives, where the concrete run comes to it."""
        self._executions: Counter[Span] = Counter()

    def happens(self, condition: Term) -> bool:
        """Whether this holds in the concrete run."""
        return bool(condition.lo or evaluate(condition, self.selectors.unrelaxed))

    def expected(self, term: Term) -> int:
        return evaluate(term, self.selectors.unrelaxed)

    def is_certain(self, state: State) -> bool:
        return self.happens(self.here(state)) and self.happens(self.alive)

    def call(self, call: core.Call, state: State, frame: Frame) -> bool:
        if not (call.callee.only_assumes and frame.function is self.task.functions[self.task.entry]):
            return super().call(call, state, frame)
        state.variables[call.target] = self.terms.true  # The concrete run got past it, on the same input.
        return False

    def progress(self, instruction: core.Progress, state: State, frame: Frame) -> None:
        if self.is_certain(state):
            super().progress(instruction, state, frame)

    def assigned(self, instruction: core.Assign, value: Any, state: State) -> Any:
        point, sort = instruction.point, instruction.target.sort
        if self.blame or point is None:
            return value
        if not (bounds := numbers_of(sort)):
            return self._relax_reference(point, value, sort, state)
        number = self._relax(point, self.memory.ordinal(value, sort) if isinstance(sort, ClassSort) else value, bounds)
        if self.happens(self.here(state)):
            self.given.setdefault(point, []).append((instruction, number))
        return self.memory.constant(sort, number) if isinstance(sort, ClassSort) else number

    def _relax(self, point: Span, value: Term, bounds: Range) -> Term:
        self._executions[point] += 1
        return self.selectors.relax(point, self._executions[point], value, bounds)

    def _relax_reference(self, point: Span, value: Any, sort: Sort, state: State) -> Any:
        """It may become null, or any object of its sort that exists by then."""
        terms = self.terms
        others = [None, *(each for each in self.memory.instances(state) if each.sort.is_subtype(sort))]
        choice = terms.var(0, len(others))
        for number, other in enumerate(others, 1):
            is_chosen = terms.and_(self.selectors.selector(point), terms.eq(choice, terms.const(number)))
            value = merge(terms, is_chosen, Ref({other: terms.true}), value)
        return value


class WholeMethod(Relaxed):
    """The whole unwound method, with its conditions relaxed as well."""

    def __init__(self, domain: Domain, input: Input, selectors: Selectors) -> None:
        super().__init__(domain, input, selectors)
        exits = (block.exit for function in domain.task.functions.values() for block in function.blocks)
        self._conditions = {each.point for each in exits if isinstance(each, Branch)}

    def decided(self, branch: Branch, condition: Term, state: State, frame: Frame) -> Term:
        return condition if self.blame or branch.point is None else self._relax(branch.point, condition, (0, 1))

    def check(self, instruction: core.Check, state: State, frame: Frame) -> bool:
        """A condition that is relaxed is not evaluated, so nothing in it can go wrong."""
        site, terms = instruction.site.seen_from(self.caller), self.terms
        is_in_condition = site.point in self._conditions and site.kind in _ON_NUMBERS
        if not (site.point and is_in_condition) or self.blame or self.task.may_catch(site.exception):
            return super().check(instruction, state, frame)
        is_met = terms.or_(self.memory.evaluate(instruction.condition, state), self.selectors.selector(site.point))
        self.stop(site, terms.and_(self.here(state), terms.not_(is_met)))
        return False


class AlongPath(Relaxed):
    """The assignments of one concrete path. Its branch conditions are not in the system."""

    def __init__(
        self, domain: Domain, input: Input, selectors: Selectors, decisions: Sequence[tuple[Decision, bool]]
    ) -> None:
        """The run ends at the first condition that comes after these decisions."""
        super().__init__(domain, input, selectors)
        self._decisions = decisions
        self._conditions: list[tuple[Term, Term, Term]] = []
        """For each condition so far: that the run is alive, that it is here, and the condition itself."""
        self._failure: Key | None = None
        self._is_in_body = False
        self._goals: list[Term] = []

    def goal_of_deviation(self, place: int, outcome: bool) -> Term | None:
        """The decision at this place has this outcome. `None` if the run has not come so far."""
        if place >= len(self._conditions):
            return None
        alive, here, condition = self._conditions[place]
        return self.terms.all_of([alive, here, self.terms.eq(condition, self.terms.const(outcome))])

    def goals_of_failure(self, key: Key) -> list[Term]:
        """Runs the path. The goal is that the failed check passes, or first, at the method's exit, that all do."""
        self._failure = key
        self.run()
        return [self.alive, *self._goals] if self._goals and not self._is_in_body else self._goals

    def decided(self, branch: Branch, condition: Term, state: State, frame: Frame) -> Term:
        here, place = self.here(state), len(self._conditions)
        if self.blame or branch.point is None or not self.happens(here):
            return condition
        self._conditions.append((self.alive, here, condition))
        if place == len(self._decisions):
            raise Finished
        return self.terms.const(self._decisions[place][1])

    def call(self, call: core.Call, state: State, frame: Frame) -> bool:
        if not calls_body(self, call, frame):
            return super().call(call, state, frame)
        self._is_in_body = True
        ends = super().call(call, state, frame)
        self._is_in_body = False
        return ends

    def stop(self, site: Site, condition: Term) -> None:
        count = len(self.stops)
        super().stop(site, condition)
        if len(self.stops) == count:
            return
        stopped_at, is_stopped = self.stops[-1]
        if stopped_at.kind and stopped_at.key == self._failure and self.happens(is_stopped):
            self._goals.append(self.alive)
            if self._is_in_body:
                raise Finished


def calls_body(machine: Machine, call: core.Call, frame: Frame) -> bool:
    """Whether this is the one call of the method under check, which its contract surrounds."""
    task = machine.task
    return call.callee == task.body and frame.function is task.functions[task.entry] and not call.blame


def nearest(machine: Machine, solver: Solver, goals: Sequence[Term], term: Term, sort: Sort, near: int) -> int | None:
    """A value of the term, close to `near`, that meets the goals without a guess at a library call or a quantifier."""
    terms = machine.terms
    for low, high in _ranges_to_try(sort, near):
        if solver.solve([*goals, machine.is_exact, terms.within(term, terms.const(low), terms.const(high))]):
            value = solver.value(term)
            return value if value != near else None
    return None


def _ranges_to_try(sort: Sort, computed: int) -> list[Range]:
    """The nearest values first. For a floating-point number, round ones read better than its neighbors."""
    if isinstance(sort, Floating):
        return [*((sort.encode(each),) * 2 for each in (0.0, 1.0, -1.0)), sort.bounds]
    return [(computed - distance, computed + distance) for distance in (1, 16, 4096, 1 << 64)]
