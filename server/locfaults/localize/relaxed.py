"""Symbolic runs on one known input, in which each statement has a selector that sets it free."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from locfaults.ir import core
from locfaults.ir.graph import Branch
from locfaults.ir.shape import Shape, Valuation
from locfaults.run.inputs import build_state
from locfaults.run.outcome import Decision
from locfaults.sat.evaluate import evaluate
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.search.model_checking import Key
from locfaults.source import Span
from locfaults.symbolic.inputs import KnownInputs
from locfaults.symbolic.machine import Finished, Frame, Machine
from locfaults.symbolic.memory import State
from locfaults.symbolic.values import Ref, merge

_EXTRA_ITERATIONS = 3
"""How far a loop may be unwound past where the concrete run left it."""
_ON_NUMBERS = ("index-out-of-bounds", "division-by-zero", "overflow")
"""The checks after whose failure the machine still has a value to go on with."""


class Selectors:
    """One selector for each point, which covers all its executions. Runs that start alike share their terms."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.of: dict[Span, Term] = {}
        self.unrelaxed: dict[Term, int] = {}
        """The value of each term when no statement is set free."""
        self._freed: dict[tuple[Span, int, Term], Term] = {}

    def selector(self, point: Span) -> Term:
        if point not in self.of:
            self.of[point] = self.terms.var(0, 1)
        return self.of[point]

    def free(self, point: Span, execution: int, value: Term, bounds: tuple[int, int]) -> Term:
        if (key := (point, execution, value)) not in self._freed:
            self._freed[key] = self.terms.free(self.selector(point), value, *bounds)
        return self._freed[key]


class Relaxed(Machine):
    """A run whose assignments are relaxed."""

    def __init__(self, shape: Shape, values: Valuation, selectors: Selectors) -> None:
        terms = selectors.terms
        super().__init__(shape.task, terms, KnownInputs(terms, *build_state(shape, values)), _EXTRA_ITERATIONS)
        self.selectors = selectors
        self.freed: dict[Span, list[tuple[core.Assign, Term]]] = {}
        """The values that each statement gives in the concrete run."""
        self._executions: Counter[Span] = Counter()

    def happens(self, condition: Term) -> bool:
        """Whether this holds in the concrete run."""
        return bool(condition.lo or evaluate(condition, self.selectors.unrelaxed))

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
        point, type = instruction.point, instruction.target.type
        if self.blame or point is None:
            return value
        if type.bounds:
            value = self._free(point, value, type.bounds)
            if self.happens(self.here(state)):
                self.freed.setdefault(point, []).append((instruction, value))
            return value
        terms = self.terms
        others = [None, *(each for each in self.memory.instances(state) if each.type.is_subtype(type))]
        choice = terms.var(0, len(others))
        for number, other in enumerate(others, 1):
            is_chosen = terms.and_(self.selectors.selector(point), terms.eq(choice, terms.const(number)))
            value = merge(terms, is_chosen, Ref({other: terms.true}), value)
        return value

    def _free(self, point: Span, value: Term, bounds: tuple[int, int]) -> Term:
        self._executions[point] += 1
        return self.selectors.free(point, self._executions[point], value, bounds)


class WholeMethod(Relaxed):
    """The whole unwound method, with its conditions relaxed as well."""

    def __init__(self, shape: Shape, values: Valuation, selectors: Selectors) -> None:
        super().__init__(shape, values, selectors)
        exits = (block.exit for function in shape.task.functions.values() for block in function.blocks)
        self._conditions = {each.point for each in exits if isinstance(each, Branch)}

    def decided(self, branch: Branch, condition: Term, state: State, frame: Frame) -> Term:
        return condition if self.blame or branch.point is None else self._free(branch.point, condition, (0, 1))

    def check(self, instruction: core.Check, state: State, frame: Frame) -> bool:
        """A condition that is set free is not evaluated, so nothing in it can go wrong."""
        site, terms = instruction.site, self.terms
        is_in_condition = site.point in self._conditions and site.kind in _ON_NUMBERS
        if not (site.point and is_in_condition) or self.blame or self.task.may_catch(site.exception):
            return super().check(instruction, state, frame)
        is_met = terms.or_(self.memory.evaluate(instruction.condition, state), self.selectors.selector(site.point))
        self.stop(site, terms.and_(self.here(state), terms.not_(is_met)))
        return False


class AlongPath(Relaxed):
    """The assignments of one concrete path. Its branch conditions are not in the system."""

    def __init__(
        self, shape: Shape, values: Valuation, selectors: Selectors, decisions: Sequence[tuple[Decision, bool]]
    ) -> None:
        """The run ends at the first condition that comes after these decisions."""
        super().__init__(shape, values, selectors)
        self._decisions = decisions
        self._turns: list[tuple[Term, Term, Term]] = []
        """For each condition so far: that the run is alive, that it is here, and the condition itself."""
        self._failure: Key | None = None
        self._is_in_body = False
        self._goals: list[Term] = []

    def goal_of_deviation(self, place: int, outcome: bool) -> Term | None:
        """The decision at this place has this outcome. `None` if the run has not come so far."""
        if place >= len(self._turns):
            return None
        alive, here, condition = self._turns[place]
        return self.terms.all_of([alive, here, self.terms.eq(condition, self.terms.const(outcome))])

    def goals_of_failure(self, key: Key) -> list[Term]:
        """Run. The failed check passes; for a clause at the method's exit, first: the whole contract holds."""
        self._failure = key
        self.run()
        return [self.alive, *self._goals] if self._goals and not self._is_in_body else self._goals

    def decided(self, branch: Branch, condition: Term, state: State, frame: Frame) -> Term:
        here, place = self.here(state), len(self._turns)
        if self.blame or branch.point is None or not self.happens(here):
            return condition
        self._turns.append((self.alive, here, condition))
        if place == len(self._decisions):
            raise Finished
        return self.terms.const(self._decisions[place][1])

    def call(self, call: core.Call, state: State, frame: Frame) -> bool:
        if call.callee.kind != "checked":
            return super().call(call, state, frame)
        self._is_in_body = True
        ends = super().call(call, state, frame)
        self._is_in_body = False
        return ends

    def stop(self, site: core.Site, condition: Term) -> None:
        count = len(self.stops)
        super().stop(site, condition)
        if len(self.stops) > count and self.stops[-1][0].key == self._failure and self.happens(self.stops[-1][1]):
            self._goals.append(self.alive)
            if self._is_in_body:
                raise Finished
