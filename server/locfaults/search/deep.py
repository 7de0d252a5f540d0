"""`search_deeper` looks for the failures that lie past the bounds of the ordinary search.

It is for a method that has neither a failure nor a proof. Small inputs come first, and it ends at the first step that
finds a failure. So a failure that needs a billion cells is reported only where no other is known.
"""

from __future__ import annotations

import itertools
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from locfaults.budget import Budget, OutOfTime
from locfaults.concrete.coverage import CoveringMachine
from locfaults.concrete.machine import FUEL
from locfaults.concrete.state import build_state
from locfaults.inputs.constants import constants_of
from locfaults.inputs.domain import Domain
from locfaults.inputs.schema import ArrayShape
from locfaults.inputs.stretching import Indexes, stretchable, stretched, with_values
from locfaults.inputs.values import MOST_LISTED, Input, Path
from locfaults.ir.bounds import LONGEST_ARRAY, LONGEST_RUN, MOST_SOUGHT_CELLS, BoundKind
from locfaults.ir.sites import Key, Status
from locfaults.options import Options
from locfaults.search.findings import Findings, Run
from locfaults.search.model_checking import Model, prover
from locfaults.search.schedule import Level
from locfaults.search.search import Refuted, Search

Seed = Mapping[Path, int]
"""Numbers, lengths and cells of an input at which a proof has failed."""

_WIDE_BITS = 6, 8, None
"""Those of the levels with few iterations and long quantifiers. Narrow ones find a failure several times sooner."""
_WIDE_ENOUGH = 8
_SHORT, _USUAL_SIZE = 16, 300
_SIZES = 4
_STRETCHED_INPUTS = 8
"""How many small inputs are stretched."""
_CUT_RUNS = 8
_STARVED = 2
"""A size is given up after more runs than this were too long."""
_MEDIUM_FUEL = 6 * FUEL
_HUGE_FUEL = 3 * FUEL
# Allowances, in units of work
_CHOOSING = 20_000
_WIDENING = 2_400_000
"""Divided by the square of the values that the quantifiers have had: the more, the less is left to gain."""
_STRETCHING = 120_000
_SOLVING = 80_000


def search_deeper(findings: Findings, options: Options, budget: Budget, seeds: Sequence[Seed] = ()) -> Findings | None:
    """New findings, if a failure is found. Raises `OutOfTime` only if none was by then."""
    if findings.failures or findings.is_exhaustive or findings.tests or findings.timed_out:
        return None
    search = DeepSearch(findings.domain, options, budget)
    search.take_over(findings)
    search.deepen(seeds, may_be_huge=True)
    return search.explained() if search.findings.failures else None


def search_for_edit(edited: Domain, original: Findings, options: Options, budget: Budget) -> Search:
    """The search that checks an edit. It looks as deep as the failures of the original lie, and no deeper."""
    domain = edited.pinned(original.domain.pins)
    domain.is_huge |= original.has_huge_failure
    search = (DeepSearch if original.is_deep else Search)(domain, options, budget)
    search.findings.fuel, search.findings.is_deep = original.fuel, original.is_deep
    return search


class DeepSearch(Search):
    def take_over(self, findings: Findings) -> None:
        """Go on from an ordinary search, whose findings stay as they are."""
        self._domain.ranges = findings.domain.ranges
        self._has_tried_all = findings.has_one_input
        self.findings = replace(findings.copy(), domain=self._domain, is_deep=True)

    def refute(self, first: Iterable[Input], tolerated: Container[Key] = ()) -> Run | None:
        if (refutation := super().refute(first, tolerated)) or self.findings.is_exhaustive:
            return refutation
        try:
            self.deepen((), may_be_huge=self._domain.is_huge)
        except Refuted as refuted:
            return refuted.run
        return None

    def deepen(self, seeds: Sequence[Seed], *, may_be_huge: bool) -> None:
        findings, budget, effort = self.findings, self._budget, self._options.effort
        originals, cut = self._inputs_to_stretch(), sorted(findings.cut, key=_magnitude, reverse=True)
        base = next(itertools.chain(originals, (run.input for run in findings.runs)), Input())
        given = [with_values(self._domain, base, seed) for seed in seeds]
        with budget.allowance(_STRETCHING * effort):
            self._try((each for each in given if not each.is_sparse), _MEDIUM_FUEL)
            for size in self._sizes(seeds):
                self._try(self._variants(originals, size), _MEDIUM_FUEL)
        self._widen()
        if findings.failures or not may_be_huge:
            return
        self._domain.is_huge = True
        with budget.allowance(_STRETCHING * effort):
            self._try(self._variants(originals, MOST_SOUGHT_CELLS), _HUGE_FUEL)
        with budget.allowance(_STRETCHING * effort / 2):
            self._try(given, _HUGE_FUEL)
            self._try(cut[:_CUT_RUNS], FUEL)
        if not findings.failures and (LONGEST_ARRAY in findings.bounds or self._has_arrays):
            with budget.allowance(_SOLVING * effort), prover(budget) as fresh:
                model = Model(self._domain, Level(2), fresh, guesses_quantifiers=True)
                self._try((each for _, each in model.counterexamples((), ())), _HUGE_FUEL)
                self._try(model.guesses(()), _HUGE_FUEL)

    def explained(self) -> Findings:
        """The failures shrunk, and with more runs around them."""
        findings = self.findings
        try:
            self._shrink()
            if not (findings.has_huge_failure or self._domain.pins.is_sparse):
                self._domain.is_huge = False
                findings.runs = [each for each in findings.runs if not each.outcome.is_huge]
            self._explore()
            self._shrink()
        except OutOfTime:
            findings.timed_out = True
        return findings

    @property
    def _has_arrays(self) -> bool:
        return any(isinstance(each, ArrayShape) and not each.is_contents for each in self._domain.schema.shapes)

    def _try(self, inputs: Iterable[Input], fuel: int) -> None:
        """Until one fails, or a few have been too long."""
        starved = 0
        for input in inputs if not self.findings.failures else ():
            starved += self._attempt(input, fuel).bound == LONGEST_RUN
            if self.findings.failures or starved > _STARVED:
                return

    def _inputs_to_stretch(self) -> list[Input]:
        """Short inputs with an array that have passed, and between them make the comparisons come out in many ways."""
        found: list[Input] = []
        machine, gone = CoveringMachine(self._domain.task, self._budget), set[object]()
        passing = (each for each in self.findings.runs if each.outcome.status is Status.PASS and self._has_arrays)
        with self._budget.allowance(_CHOOSING):
            for run in sorted(passing, key=lambda each: each.outcome.fuel):
                self._budget.spend(5 * run.input.size)
                if not run.input.is_sparse and stretchable(self._domain, run.input):
                    machine.cover(build_state(self._domain, run.input))
                    ways = {(site, min(max(way, -1), 1)) for site, way in machine.hits}
                    found += [run.input] * (not ways <= gone or len(found) < 3)
                    gone |= ways
        return found[:: 1 + len(found) // (_STRETCHED_INPUTS + 1)]

    def _sizes(self, seeds: Sequence[Seed]) -> list[int]:
        """Just past the numbers of the program and of the failed proof."""
        numbers = [*constants_of(self._domain.task).whole, *(each for seed in seeds for each in seed.values())]
        sizes = dict.fromkeys(each + 1 for each in numbers if _SHORT < each < MOST_LISTED)
        return sorted({*itertools.islice(sizes, _SIZES), _USUAL_SIZE})

    def _variants(self, originals: list[Input], size: int) -> Iterator[Input]:
        """Where the precondition refuses blocks of equal cells, distinct ones are tried."""
        for indexes, original in itertools.product(Indexes, originals):
            for is_strict in (False, True):
                input = stretched(self._domain, original, size, indexes, is_strict=is_strict)
                self._budget.spend(60 + 10 * input.size + min(size, MOST_LISTED) // 10)
                if input not in self._seen:
                    self._seen.add(input)
                    yield input
                if input in self._admitted:
                    break

    def _widen(self) -> None:
        """Where the loops have kept the quantifiers short, these get a turn by themselves."""
        limits = [each.limit or 0 for each in self.findings.covered or () if each.kind is BoundKind.QUANTIFIED_VALUES]
        if not limits or (values := min(limits)) >= _WIDE_ENOUGH:
            return
        with self._budget.allowance(_WIDENING * self._options.effort / max(values, 2) ** 2):
            for bits in _WIDE_BITS:
                if not self.findings.failures:
                    with prover(self._budget) as fresh:
                        model = Model(self._domain, Level(2, bits, short_arrays=True, values=2 * values + 2), fresh)
                        self._try((each for _, each in model.counterexamples((), ())), _MEDIUM_FUEL)


def _magnitude(input: Input) -> int:
    return max(map(abs, input.numbers()), default=0)
