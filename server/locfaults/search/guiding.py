"""`Guide`: tests that coverage guides. An input whose run goes a new way is kept, and later inputs are made from those.

A way is a comparison with how its operands stood, and about how often. So to come nearer to a boundary counts, and so
does one more turn of a loop.
"""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from random import Random

from locfaults.budget import Budget
from locfaults.concrete.coverage import CoveringMachine, Way
from locfaults.concrete.machine import FUEL
from locfaults.concrete.outcome import Outcome
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.mutation import Mutator, Template
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.values import Input
from locfaults.ir.bounds import LONGEST_RUN
from locfaults.ir.core import Cell, Const, Member, Op
from locfaults.ir.sites import Key, Reason, Status
from locfaults.ir.sorts import Floating
from locfaults.search.approaching import Approach, Operands
from locfaults.search.findings import Run

_MOST_AIMS = 8
_FIRST_FUEL = FUEL // 4
_MOST_FUEL = 25 * FUEL
_MORE_FUEL = 2.5
"""While no run has ended, each that is starved gives the next this many times the fuel."""


@dataclass(eq=False)
class _Entry:
    template: Template
    operands: Operands
    cost: int
    """Of its run, and later of those of its mutants too. The cheaper an entry, the more often it is chosen."""


class Guide:
    def __init__(self, domain: Domain, budget: Budget, seed: int = 4) -> None:
        self._domain, self._budget, self._random = domain, budget, Random(seed)
        self._machine = CoveringMachine(domain.task, budget)
        self._mutator, self._sampler = Mutator(domain, self._random), Sampler(domain, seed)
        self._samples = self._sampler.samples()
        self._seen: set[Input] = set()
        self._covered: defaultdict[tuple[Status, Key | None], set[tuple[Way, int]]] = defaultdict(set)
        """Apart for the runs that pass, those with each failure, and the others, so that each kind is diverse."""
        self._gone: set[Way] = set()
        self._aimed: Counter[Way] = Counter()
        self._last_operands: Operands = {}
        self._ended: dict[Key | None, list[_Entry]] = {}
        self._unended: list[_Entry] = []
        """Those that the precondition or a bound has stopped."""
        self._guessed: set[Op] = set()
        self._fuel: float = _FIRST_FUEL
        self._has_starved = False
        self.tests = 0
        """How many runs have passed or failed."""
        self.diverse: set[Input] = set()
        """The inputs of those among them that went a new way."""

    def runs(self, known: Iterable[Input], allowance: int, patience: int) -> Iterator[Run]:
        """New runs that pass or fail, until the work is done or so many tries in a row have found no new way.

        A run that has begun is ended, so that none that fails is lost. A later call goes on from there.
        """
        idle, start = 0, self._budget.spent
        for input in known:
            if self._budget.spent - start < allowance // 2:
                self._try(input)
        while idle < patience and self._budget.spent - start < allowance:
            parent, spent, diverse = self._parent(), self._budget.spent, len(self.diverse)
            idle += 1
            for input in self._mutants(parent) if parent else itertools.islice(self._samples, 1):
                self._budget.spend(25 + 4 * input.size)
                if run := self._try(input):
                    yield run
                if self._budget.spent - start >= allowance:
                    break
            if parent:
                parent.cost += self._budget.spent - spent
            if len(self.diverse) > diverse:
                idle = 0

    @property
    def is_starved(self) -> bool:
        """Whether it may be for want of fuel that no run has ended."""
        return self._has_starved and not self._ended

    def _parent(self) -> _Entry | None:
        draw, entries = self._random, self._unended
        if self._ended and (draw.random() < 0.9 or not entries):
            entries = draw.choice(list(self._ended.values()))
        if not entries or draw.random() < (0.05 if self._ended else 0.2):
            return None
        return min(draw.choices(entries, k=3), key=lambda each: each.cost)

    def _mutants(self, parent: _Entry) -> Iterable[Input]:
        template, mutator, draw = parent.template, self._mutator, self._random
        compared = [(site, pair) for (site, _), pair in parent.operands.items() if type(site) is Op]
        style = draw.random()
        if template.variables and style < 0.15 and (goals := self._goals(site for site, _ in compared)):
            self._aimed[goal := min(draw.choices(goals, k=4), key=self._aimed.__getitem__)] += 1
            ranges = mutator.likely_ranges(template)
            return Approach(template, ranges, parent.operands, lambda: self._last_operands, draw).inputs(*goal)
        pairs = [pair for _, pair in compared]
        if template.variables and style < 0.55:
            return [mutator.mutated(template, pairs)]
        if template.variables and (style < 0.85 or not template.can_change_shape):
            return [mutator.redrawn(template)]
        self._budget.spend(12 * template.input.size)
        return [(style < 0.93 and mutator.resized(template.input, pairs)) or self._sampler.neighbor(template.input)]

    def _goals(self, sites: Iterable[Op]) -> list[tuple[Op, int]]:
        """The differences that these comparisons have yet to have, unless they have often been aimed at in vain."""
        near = ((site, way) for site in dict.fromkeys(sites) for way in ((0,) if site.name == "eq" else (-1, 0, 1)))
        return [each for each in near if each not in self._gone and self._aimed[each] < _MOST_AIMS]

    def _try(self, input: Input) -> Run | None:
        """Runs a new input, and keeps it if it goes a new way. Returns its run if that passes or fails."""
        self._last_operands = {}
        if input in self._seen:
            return None
        self._seen.add(input)
        machine, state, spent = self._machine, build_state(self._domain, input), self._budget.spent
        outcome = machine.cover(state, int(self._fuel))
        self._budget.spend(20 + 2 * input.size + len(machine.hits) // 2 + sum(machine.hits.values()) // 3)
        self._last_operands = machine.operands
        has_ended = outcome.status in (Status.PASS, Status.FAIL)
        self.tests += has_ended
        if outcome.bound != LONGEST_RUN:
            # A run may take about a twelfth of the work so far, so long runs get their turn, but never most of it.
            self._fuel += self._budget.spent - spent
        elif not self._ended:
            self._has_starved, self._fuel = True, min(self._fuel * _MORE_FUEL, _MOST_FUEL)
        ways = {(way, count.bit_length()) for way, count in machine.hits.items()}
        kind = outcome.status, outcome.key
        if kind not in self._covered or not ways <= self._covered[kind]:
            self._covered[kind] |= ways
            self._keep(state.input, outcome, has_ended=has_ended)
        return Run(state.input, outcome) if has_ended else None

    def _keep(self, input: Input, outcome: Outcome, *, has_ended: bool) -> None:
        template = Template(self._domain, input)
        work = 20 * input.size + 8 * len(template.variables)
        entry = _Entry(template, self._machine.operands, outcome.fuel + work)
        if has_ended:
            self._ended.setdefault(outcome.key, []).append(entry)
            self.diverse.add(input)
            self._gone.update(entry.operands)
            self._mutator.admit(template)
        else:
            self._unended.append(entry)
            if outcome.site and outcome.site.reason is Reason.ASSUMPTION and not outcome.admitted:
                self._guess_ranges(entry)
        self._budget.spend(work)

    def _guess_ranges(self, excluded: _Entry) -> None:
        """If the precondition has found a cell beyond a constant, it is likely to want all such cells within that."""
        template = excluded.template
        for (site, _), (left, right) in excluded.operands.items():
            if type(site) is not Op or site.name == "eq" or site in self._guessed:
                continue
            margin, kinds = int(site.name == "lt"), [type(each) for each in site.operands]
            if left + margin <= right or Const not in kinds or not (Cell in kinds or Member in kinds):
                continue
            self._guessed.add(site)
            is_lower = kinds[0] is Const
            for variable, value in zip(template.variables, template.values, strict=True):
                is_cell = variable.is_nested and not isinstance(variable.sort, Floating)
                if is_cell and value == (right if is_lower else left):
                    low, high = variable.sort.bounds
                    self._mutator.prefer(variable, (left + margin, high) if is_lower else (low, right - margin))
