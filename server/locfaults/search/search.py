"""The search for counterexamples: quick tests, then model checking at deeper and deeper bounds.

Every step has a fixed allowance of work, so the same method always gets the same answer.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from locfaults.budget import Budget, OutOfTime
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.outcome import Outcome
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.shrinking import shrink, without_cells
from locfaults.inputs.values import Chosen, Input
from locfaults.ir.bounds import LONGEST_ARRAY, LONGEST_RUN, UNWOUND, Bound, BoundKind
from locfaults.ir.core import GO_ON, Choose
from locfaults.ir.graph import Branch
from locfaults.ir.operators import floating_name
from locfaults.ir.sites import FailureKind, Key, Site, Status
from locfaults.ir.sorts import DOUBLE, FLOAT
from locfaults.options import Options
from locfaults.search import ranges
from locfaults.search.building import Building
from locfaults.search.findings import Findings, Run
from locfaults.search.model_checking import Model, prover
from locfaults.search.schedule import Level, Schedule
from locfaults.search.seeking import admitted_inputs
from locfaults.search.sizes import demands_large_arrays, fuel_for_tests
from locfaults.symbolic.objects import NO_CYCLES

if TYPE_CHECKING:
    from locfaults.search.guiding import Guide

REPLAY_FUEL = 50 * FUEL
_UNSOLVABLE_FUEL = 10 * FUEL
"""Where tests need more, no allowance lets the solver follow a run to its end."""
_TESTS = 48
_PATIENCE = 120
"""Guided tests end when so many tries in a row have found no new way."""
_PATIENCE_ALONE = 600
"""Where the solver says little."""
_PATIENCE_FEW_WAYS = 50
"""Where a failure is known, and the method has no loop and at most `_FEW_BRANCHES`."""
_FEW_BRANCHES = 24
_KEPT_RUNS = 24
"""Of the guided runs that pass, or that fail in one way, so many are kept though they go no new way."""
_FEW_RUNS = 4
"""If fewer samples meet the invariants and the precondition, the receiver is built by calls too."""
_RUNS_FOR_PROOF = 16
"""A proof tries its guesses on the runs. With fewer, it waits for the guided tests."""
_LEAST_EVIDENCE = 12
"""The runs of a method whose failure is known to be that of a callee."""
_TESTS_BUILT = 160
_ALL_INPUTS = 512
_SMALL_NUMBER = 16
_FEW_NUMBERS = 16
_DEEP_ENOUGH = 4
"""A level that unwinds this far on inputs of full width says more than a deeper one on narrow inputs."""
_TESTABLE = (
    *(*UNWOUND, BoundKind.INPUT_BITS, BoundKind.ARRAY_LENGTH, BoundKind.EXTRA_CELLS),
    *(BoundKind.OBJECT_CELLS, BoundKind.BUILT_OBJECTS, BoundKind.BIGINT_BITS, BoundKind.TESTED),
)
"""The bounds of the solver that a test can go beyond."""
# Allowances, in units of work
_TESTING = 40_000
_TESTING_BUILT = 160_000
_TESTING_LARGE = 1_200_000
_RECEIVERS = 240_000
_WANDERING = 60_000
_SHRINKING = 30_000
_SHRINKING_LARGE = 400_000
_TESTING_ALL = 400_000
_GUESSING = 60_000
_GUIDING = 25_000
_GUIDING_NARROW = 110_000
_GUIDING_ALONE = 200_000
_WARNINGS = 30_000


class Refuted(Exception):
    def __init__(self, run: Run) -> None:
        self.run = run


class _Tried(NamedTuple):
    """One level."""

    reached: frozenset[Bound] | None
    """The bounds that cut it short, or `None` if it was given up."""
    unwinding: float
    """The cost of making its terms."""
    too_hard: str | None = None


class Search:
    def __init__(self, domain: Domain, options: Options, budget: Budget) -> None:
        """It searches the inputs that agree with the domain's pins, and works out the ranges by itself."""
        self._options, self._budget = options, budget
        self._domain = domain.pinned(domain.pins)
        self._machine = Machine(domain.task, budget)
        self.findings = Findings(self._domain)
        self._unshrunk: list[Key] = []
        self._maybe_ill_defined: list[Site] = []
        """Clauses of the precondition."""
        self._tolerated: Container[Key] | None = None
        self._seen: set[Input] = set()
        self._has_tried_all = False
        self._has_tested_alone = False
        self._has_sought = False
        self._admitted: list[Input] = []
        """The inputs that have met the precondition."""
        self._guide: Guide | None = None
        self._too_hard: str | None = None
        """The floating-point operation for which a level has been given up."""
        self._excused: set[Key] = set()
        """The endless loops for which the solver has given a cyclic input."""
        self._unevaluated: list[Input] = []
        """The small inputs on which the method ended, and its contract then ran out of fuel."""
        self._wants_evidence: Callable[[], bool] = lambda: True

    def run(self) -> Findings:
        """Search until the schedule or the time ends, and shrink what is found."""
        for _ in self.steps(None):
            pass
        return self.findings

    def steps(self, building: Building | None, wants_evidence: Callable[[], bool] = lambda: True) -> Iterator[None]:
        """As `run`, but it pauses at most once: where loops are left, and a proof is likely to cost less than going on.

        After a failure, `wants_evidence` says whether to gather more runs for the ranking and the fixes.
        """
        self._wants_evidence = cache(wants_evidence)
        try:
            self._test(())
            if building and len(self.findings.runs) < _FEW_RUNS and not self._has_tried_all:
                with self._budget.allowance(_TESTING_BUILT * self._options.effort):
                    self._sample(building.samples(), _TESTS_BUILT * self._options.effort)
            self._guide_to_runs()
            levels = self._levels()
            if any(self._is_time_for_proof for _ in levels):
                self._find_ill_defined()
                yield
            self._model_check(levels)
            if building and not (self.findings.runs or self.findings.is_exhaustive):
                with self._budget.allowance(_TESTING_BUILT * self._options.effort):
                    self._sample(building.samples(with_arguments=True), _TESTS_BUILT * self._options.effort)
            if building and not (self.findings.is_covered or self.findings.failures):
                self._check_built(building.pins())
            self._rest_on_tests()
            self._settle_for_tests()
            self._finish_evaluating()
            self._shrink()
            if self.findings.failures and self._wants_evidence():
                self._explore()
            self._shrink()
            self._find_ill_defined()
            if building:
                building.explain(self.findings)
        except OutOfTime:
            self.findings.timed_out = True

    def refute(self, first: Iterable[Input], tolerated: Container[Key] = ()) -> Run | None:
        """The same search, which starts with these inputs and ends at the first failure that is not tolerated."""
        self._tolerated = tolerated
        try:
            self._test(first)
            self._model_check()
            self._rest_on_tests()
            if self.findings.is_deep or demands_large_arrays(self._domain):
                self._settle_for_tests()
            self._finish_evaluating()
        except Refuted as refuted:
            return refuted.run
        return None

    @property
    def _has_real_failure(self) -> bool:
        """A slip, such as a write outside the frame, does not count: the JVM goes on, maybe to a wrong result."""
        return any(run.outcome.site and not run.outcome.site.is_slip for run in self.findings.failures.values())

    def _attempt(self, input: Input, fuel: int = FUEL) -> Outcome:
        findings, state = self.findings, build_state(self._domain, input)
        fuel = max(fuel, findings.fuel)
        outcome = self._machine.run(state, fuel=fuel)
        run = Run(state.input, outcome)
        if run.input.chosen(GO_ON, 0) and not outcome.key and Chosen(GO_ON, 0) in state.choices:
            return outcome  # It has passed over a slip, so it is no passing run.
        findings.is_admitted |= outcome.admitted
        self._admitted += [run.input] * outcome.admitted
        findings.completes |= outcome.status is Status.PASS
        if outcome.bound:
            self._note_cut(run, outcome.bound, fuel)
        if outcome.status in (Status.PASS, Status.FAIL):
            findings.runs.append(run)
        if outcome.key and self._tolerated is not None and outcome.key not in self._tolerated:
            raise Refuted(run)
        if outcome.key and outcome.key not in findings.failures:
            findings.failures[outcome.key] = run
            self._unshrunk.append(outcome.key)
        self._note_ill_defined(run)
        if outcome.key and outcome.site and outcome.site.is_slip and not run.input.chosen(GO_ON, 0):
            # A slip must not hide a wrong result.
            self._attempt(Input(run.input.roots, run.input.choices | {Chosen(GO_ON, 0): 1}), fuel)
        return outcome

    def _note_cut(self, run: Run, bound: Bound, fuel: int) -> None:
        findings = self.findings
        findings.cut.append(run.input)
        if run.outcome.site and run.outcome.site.bound:
            findings.cut_sites.add(bound)
        if bound.kind is BoundKind.QUANTIFIER:
            findings.undecided = findings.undecided or run
        elif bound == LONGEST_RUN and run.outcome.finish and is_small(run.input):
            if fuel < REPLAY_FUEL:
                self._unevaluated.append(run.input)
            else:
                findings.undecided = findings.undecided or run

    def _note_ill_defined(self, run: Run) -> None:
        site = run.outcome.site
        if run.outcome.status is Status.EXCLUDE and site and site.kind is FailureKind.UNDEFINED_CONTRACT:
            self.findings.ill_defined.setdefault(site.span, run)

    def _test(self, first: Iterable[Input]) -> None:
        budget, findings, effort, task = self._budget, self.findings, self._options.effort, self._domain.task
        with budget.allowance(self._testing_allowance):
            for input in first:
                self._attempt(input)
        self._maybe_ill_defined = ranges.narrow(self._domain, budget)
        sampler = Sampler(self._domain)
        makes_choices = any(isinstance(each, Choose) for each in task.instructions())
        every = None if makes_choices else sampler.all_inputs(_ALL_INPUTS * effort)
        findings.has_one_input = sampler.varies_only_in_length
        if findings.has_one_input:
            # The one run is likely to be traced anyway, and then one compilation serves both.
            self._machine = Machine(task, budget, traced=True)
        if every is not None:
            with budget.allowance(_TESTING_ALL * effort):
                fuel = REPLAY_FUEL * effort if len(every) == 1 else FUEL * effort
                if Status.CUT not in {self._attempt(input, fuel).status for input in every}:
                    findings.covered = frozenset()
        self._has_tried_all = findings.is_exhaustive or findings.has_one_input
        if not findings.is_exhaustive:
            if demands_large_arrays(self._domain) and findings.fuel == FUEL:
                findings.fuel = fuel_for_tests(self._domain, self._machine, effort)
            with budget.allowance(self._testing_allowance):
                self._sample(sampler.samples(), 1 if self._has_tried_all else _TESTS * effort)

    @property
    def _testing_allowance(self) -> int:
        return min(_TESTING * self.findings.fuel // FUEL, _TESTING_LARGE) * self._options.effort

    def _check_built(self, receivers: list[Input]) -> None:
        """Where all receivers at once are too much for the solver, a few that were built by calls may not be."""
        covered: list[frozenset[Bound]] = []
        for pins in receivers:
            search = Search(self._domain.pinned(pins), self._options, self._budget)
            search._has_sought = search._has_tested_alone = True
            with self._budget.allowance(_RECEIVERS * self._options.effort / len(receivers)):
                search._model_check()
            for run in search.findings.failures.values():
                self._attempt(run.input, REPLAY_FUEL)
            if search.findings.covered is not None and search.findings.completes:
                covered.append(search.findings.covered | search.findings.cut_sites)
                self.findings.completes = self.findings.is_admitted = True
        if covered:
            self.findings.covered = frozenset([Bound(BoundKind.BUILT_OBJECTS, len(covered))]).union(*covered)

    def _seek_runs(self) -> None:
        """Where neither samples nor a whole level have given runs, the solver may still give inputs for tests."""
        findings, effort = self.findings, self._options.effort
        if self._has_sought or findings.failures or len(findings.runs) >= _FEW_RUNS:
            return
        self._has_sought = True
        for input in admitted_inputs(self._domain, self._budget, effort):
            self._attempt(input)
        if self._admitted:
            with self._budget.allowance(_WANDERING * effort):
                self._sample(Sampler(self._domain, seed=3).wander(self._admitted), _TESTS * effort)

    def _rest_on_tests(self) -> None:
        """A few products of doubles can be too much for the solver at any level. The verdict then says so."""
        self._test_further()
        if self._too_hard and self.findings.completes and not self.findings.is_covered:
            self.findings.covered = frozenset([Bound(BoundKind.TESTED, subject=self._too_hard)])

    def _settle_for_tests(self) -> None:
        """Where no level has come to its end, the verdict counts the tests."""
        findings = self.findings
        if findings.runs and not (findings.is_covered or findings.failures):
            tests = max(len({run.input for run in findings.runs}), self._guide.tests if self._guide else 0)
            findings.covered = frozenset([Bound(BoundKind.TESTED, tests)])

    def _guide_to_runs(self) -> None:
        """Without loops, the solver is likely to settle the method sooner than tests can meet its precondition."""
        task = self._domain.task
        if len(self.findings.runs) < _FEW_RUNS and task.has_loops:
            self._test_guided(_GUIDING, _PATIENCE)

    def _test_further(self) -> None:
        """Tests look beyond the bounds of the solver, and for longer where those are narrow."""
        covered = self.findings.covered
        limits = [each for each in covered or () if each.kind in _TESTABLE and each != LONGEST_ARRAY]
        if covered is None or any(map(_is_narrow, limits)):
            self._test_alone()
        elif limits and not self._has_real_failure:
            self._test_guided(_GUIDING, _PATIENCE)

    def _test_alone(self) -> None:
        has_hope = self._admitted or (self._guide and self._guide.is_starved)
        if has_hope and not (self._has_tested_alone or self._has_real_failure):
            self._has_tested_alone = True
            covered = self.findings.covered
            has_answer = covered is not None and all(each.kind is not BoundKind.TESTED for each in covered)
            self._test_guided(_GUIDING_NARROW if has_answer else _GUIDING_ALONE, _PATIENCE_ALONE)

    def _test_guided(self, allowance: int, patience: int) -> None:
        """It ends at a first failure. It keeps few of its runs, since each later stage goes through those."""
        if self._has_tried_all:
            return
        from locfaults.search.guiding import Guide

        findings, effort, had_failure = self.findings, self._options.effort, self._has_real_failure
        guide = self._guide = self._guide or Guide(self._domain, self._budget)
        kept = Counter(run.outcome.key for run in findings.runs)
        known = [*(run.input for run in findings.failures.values()), *self._admitted]
        for input, outcome in guide.runs(known, allowance * effort, patience * effort):
            is_wanted = input in guide.diverse or kept[outcome.key] < _KEPT_RUNS
            if is_wanted and (outcome.fuel < FUEL or kept[outcome.key] < _FEW_RUNS):
                kept[outcome.key] += 1
                self._attempt(input, max(FUEL, 2 * outcome.fuel))
                if self._has_real_failure and not had_failure:
                    return

    def _finish_evaluating(self) -> None:
        """A pass must not rest on leaving out the runs on which the contract is too hard to evaluate."""
        findings = self.findings
        if self._unevaluated and not (findings.failures or findings.undecided or findings.is_exhaustive):
            self._attempt(self._unevaluated[0], REPLAY_FUEL)

    def _explore(self) -> None:
        """More runs, as evidence for the ranking and as tests for fixes. Those that go different ways come first."""
        findings = self.findings
        if not findings.failures or self._has_tried_all:
            return
        sampler, failing = Sampler(self._domain), [run.input for run in findings.failures.values()]
        with self._budget.allowance(_TESTING * self._options.effort / 4):
            self._sample(itertools.chain.from_iterable(map(sampler.adjacent, failing)), _TESTS * self._options.effort)
        self._test_guided(_TESTING, _PATIENCE_FEW_WAYS if _has_few_ways(findings) else _PATIENCE)
        assert self._guide
        diverse = self._guide.diverse
        findings.runs.sort(key=lambda run: run.input not in diverse)

    def _sample(self, samples: Iterator[Input], count: int) -> None:
        """Go on for longer while few inputs meet the precondition, and stop early where all inputs are alike."""
        admitted, seen, known = 0, self._seen, len(self._seen)
        for tried, input in enumerate(itertools.islice(samples, 4 * count)):
            self._budget.spend(15 + 5 * input.size)
            if input not in seen:
                seen.add(input)
                admitted += self._attempt(input).admitted
            if admitted >= count or len(seen) - known < tried // 4 - 4:
                return
            if admitted >= _LEAST_EVIDENCE and self.findings.failures and not self._wants_evidence():
                return

    @property
    def _is_time_for_proof(self) -> bool:
        findings, task = self.findings, self._domain.task
        if findings.failures or len(findings.runs) < _RUNS_FOR_PROOF or self._options.unwind is not None:
            return False
        # A proof through the models of collections takes seconds and often fails, and the search would lack that time.
        if any(name.is_library and function.loops for name, function in task.functions.items()):
            return False
        if findings.covered is None:
            return bool(task.recursive) or task.has_loops
        return any(each.kind in UNWOUND for each in findings.covered)

    def _model_check(self, levels: Iterator[Level] | None = None) -> None:
        for _ in levels or self._levels():
            pass

    def _levels(self) -> Iterator[Level]:
        """Yields each level after it has been searched or given up."""
        findings, budget = self.findings, self._budget
        is_rare = not findings.is_admitted and self._domain.task.has_loops
        schedule, has_wide_level = Schedule(self._options, self._domain.schema, has_rare_inputs=is_rare), False
        while (level := schedule.level) and not findings.is_exhaustive:
            has_answer, spent = findings.is_covered and bool(findings.completes or findings.failures), budget.spent
            if findings.fuel > _UNSOLVABLE_FUEL and findings.runs and self._options.unwind is None:
                return
            allowance = schedule.allowance(has_answer=has_answer, has_failure=self._has_real_failure)
            reached, unwinding, too_hard = self._try_level(level, allowance, schedule.unwinding_allowance)
            schedule.charge(budget.spent - spent, has_answer=has_answer)
            if reached is None:
                self._seek_runs()
            self._too_hard = self._too_hard or too_hard
            if too_hard or (reached is None and not has_answer):
                self._test_alone()
            if reached is None:
                schedule.gave_up(has_answer=has_answer, has_failure=self._has_real_failure, unwinding=unwinding)
                yield level
                continue
            schedule.finished(reached, had_answer=has_answer, has_answer=bool(findings.completes or findings.failures))
            # What each level covers is true by itself, so the verdict states the one that says most.
            is_wide = all(each.kind is not BoundKind.INPUT_BITS for each in reached)
            if is_wide or not has_wide_level:
                findings.covered = reached
                has_wide_level = is_wide and level.unwind >= _DEEP_ENOUGH
            yield level

    def _try_level(self, level: Level, allowance: float, for_unwinding: float) -> _Tried:
        budget, start = self._budget, self._budget.spent
        model, unwinding = None, math.inf
        with prover(budget) as fresh:
            with budget.allowance(allowance):
                with budget.allowance(for_unwinding):
                    model = Model(self._domain, level, fresh)
                if model:
                    unwinding = budget.spent - start
                    return _Tried(self._search_level(model), unwinding)
            return _Tried(None, unwinding, _dearest_rounding(fresh.solver.floating))

    def _search_level(self, model: Model) -> frozenset[Bound]:
        """Returns the bounds that cut the level short."""
        findings, unconfirmed = self.findings, set[Bound]()
        for site, input in model.counterexamples(findings.failures, self._excused):
            outcome = self._attempt(input, REPLAY_FUEL)
            if site.key not in findings.failures:
                unconfirmed.add(outcome.bound or LONGEST_RUN)
            if outcome.bound == NO_CYCLES:
                self._excused.add(site.key)
        with self._budget.allowance(min(_GUESSING, self._budget.left / 4)):
            for input in model.guesses(findings.failures):
                self._attempt(input)
        if not (findings.completes or findings.failures):
            if passing := model.passing():
                self._attempt(passing, REPLAY_FUEL)
            findings.completes |= model.can_complete()
            findings.is_admitted |= findings.completes or model.can_be_admitted()
        if not (findings.failures or findings.undecided):
            with self._budget.allowance(_TESTING):
                if unsettled := model.unsettled():
                    self._attempt(unsettled)
        return frozenset(model.bounds_reached() | unconfirmed)

    def _shrink(self) -> None:
        findings = self.findings
        while self._unshrunk:
            key = self._unshrunk.pop(0)
            findings.failures[key] = self._shrunk(key, findings.failures[key])

    def _shrunk(self, key: Key, run: Run) -> Run:
        smallest, fuel = run, max(FUEL, 2 * run.outcome.fuel)
        is_large = run.outcome.is_huge or demands_large_arrays(self._domain)

        def still_fails(input: Input) -> bool:
            nonlocal smallest
            self._budget.spend(10 + input.size)
            state = build_state(self._domain, input)
            outcome = self._machine.run(state, fuel=fuel)
            if outcome.key == key:
                smallest = Run(state.input, outcome)
            return outcome.key == key

        with self._budget.allowance(
            (_SHRINKING_LARGE if is_large else _SHRINKING) + min(run.outcome.fuel, 2 * _SHRINKING_LARGE)
        ):
            shrink(self._domain, run.input, still_fails)
        return smallest

    def _find_ill_defined(self) -> None:
        """The narrowed ranges hide the inputs that are left out, so this asks about a domain without them."""
        findings = self.findings
        if not self._maybe_ill_defined:
            return
        domain, sites, self._maybe_ill_defined = self._domain.pinned(self._domain.pins), self._maybe_ill_defined, []

        def note(input: Input) -> None:
            self._note_ill_defined(Run(input, self._machine.run(build_state(domain, input))))

        with self._budget.allowance(_WARNINGS), prover(self._budget) as fresh:
            for run in findings.runs[:1]:
                note(without_cells(domain, run.input))  # Most often an array is too short.
            if spans := [site.span for site in sites if site.span not in findings.ill_defined]:
                model = Model(domain, Level(1), fresh, precondition_only=True)
                for found in filter(None, map(model.ill_defined, dict.fromkeys(spans))):
                    note(found)


def unpinned(findings: Findings, options: Options, budget: Budget) -> Findings:
    """The failures of given inputs, among the runs of all inputs: a ranking and a fix must not rest on one alone."""
    if not (findings.domain.is_pinned and findings.failures) or findings.timed_out:
        return findings
    wider, given = Search(findings.domain.pinned(Input()), options, budget).run(), findings.failures
    if wider.timed_out:
        return findings
    wider.failures = given | {key: run for key, run in wider.failures.items() if key not in given}
    return wider


def _has_few_ways(findings: Findings) -> bool:
    """Whether the solver has searched all runs, and guided tests soon have nothing new to find."""
    task = findings.task
    branches = sum(isinstance(block.exit, Branch) for each in task.functions.values() for block in each.blocks)
    return findings.is_exhaustive and not (task.has_loops or task.recursive) and branches <= _FEW_BRANCHES


def _is_narrow(bound: Bound) -> bool:
    is_shallow = bound.kind in UNWOUND and (bound.limit or 0) < _DEEP_ENOUGH
    return is_shallow or bound.kind in (BoundKind.TESTED, BoundKind.INPUT_BITS, BoundKind.BUILT_OBJECTS)


def _dearest_rounding(operators: Container[str]) -> str | None:
    """One of these operators, as it is written in Java."""
    for (name, symbol), sort in itertools.product((("div", "/"), ("mul", "*"), ("add", "+")), (DOUBLE, FLOAT)):
        if floating_name(sort, name) in operators:
            return f"{sort.name} {symbol} {sort.name}"
    return None


def is_small(input: Input) -> bool:
    """Whether a run on it has no excuse for being long."""
    numbers = list(input.numbers())
    return len(numbers) <= _FEW_NUMBERS and all(abs(each) <= _SMALL_NUMBER for each in numbers)
