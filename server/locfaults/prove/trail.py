"""`Trail`: the facts and the obligations of one goal, in the order of a run. Each may rest on those before it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from locfaults.ir.sites import Site
from locfaults.ir.sorts import Sort
from locfaults.ir.specifications import Hypothesis
from locfaults.prove.paths import Guard
from locfaults.prove.term import Op, Term
from locfaults.prove.terms import Terms


class Extent(Enum):
    """For which values of the quantified variables a fact is known once their quantifier has ended."""

    NONE = auto()
    """It is needed only inside, as a proved check is."""
    EVALUATED = auto()
    """Those that a run reaches before the quantifier is decided."""
    ALL = auto()


class Step(NamedTuple):
    guard: Guard
    condition: Term
    site: Site | None = None
    """Set on an obligation."""
    is_assumed: bool = True
    """Whether the later steps may rest on it."""
    hypothesis: Hypothesis | None = None
    values: tuple[tuple[Term, Sort | None], ...] = ()


@dataclass
class Scope:
    """The body of a quantifier, for an arbitrary value of its variable."""

    variable: Term
    depth: int
    """The length of the guard at the start of the body."""
    facts: list[tuple[Term, Extent]] = field(default_factory=list)


class Trail:
    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self.steps: list[Step] = []
        self._scopes: list[Scope] = []
        self._known: dict[Term, list[Guard]] = {}

    @property
    def variables(self) -> tuple[Term, ...]:
        """Whatever is unknown is a function of these."""
        return tuple(each.variable for each in self._scopes)

    @contextmanager
    def scope(self, variable: Term, guard: Guard) -> Iterator[Scope]:
        self._scopes.append(Scope(variable, len(guard)))
        yield self._scopes[-1]
        self._scopes.pop()

    def is_known(self, guard: Guard, condition: Term) -> bool:
        if condition is self._terms.true or condition in guard:
            return True
        if any(guard[: len(each)] == each for each in self._known.get(condition, ())):
            return True
        return condition.op is Op.AND and all(self.is_known(guard, each) for each in condition.args)

    def assume(self, guard: Guard, condition: Term, extent: Extent) -> None:
        if self.is_known(guard, condition):
            return
        if self._scopes:
            t, scope = self._terms, self._scopes[-1]
            scope.facts.append((t.implies(t.and_(*guard[scope.depth :]), condition), extent))
        else:
            self._add(Step(guard, condition))

    def demand(self, step: Step, extent: Extent = Extent.NONE) -> None:
        if self.is_known(step.guard, step.condition):
            return
        if not self._scopes:
            self._add(step)
            return
        local = (fact for scope in self._scopes for fact, _ in scope.facts)
        self.steps.append(step._replace(guard=(*step.guard, *local), is_assumed=False))
        self.assume(step.guard, step.condition, extent)

    def _add(self, step: Step) -> None:
        self.steps.append(step)
        if step.is_assumed:
            condition = step.condition
            for each in condition.args if condition.op is Op.AND else (condition,):
                self._known.setdefault(each, []).append(step.guard)
