"""`Building`: objects that are built by a constructor and some calls, as the receiver of the method under check.

They meet invariants that random fields never do. A failure on one of them can really happen, and a failure on none
of them suggests that the class lacks an invariant.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from functools import cached_property
from random import Random
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.state import build_state
from locfaults.inputs import scripts
from locfaults.inputs.domain import Domain
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.schema import THIS, Number, ObjectShape, Reference
from locfaults.inputs.scripts import Builder
from locfaults.inputs.shrinking import shrink
from locfaults.inputs.values import Input, Instance, copy_values
from locfaults.ir.sites import Key, Status
from locfaults.search.capture import capture
from locfaults.search.findings import Findings, Run

_SCRIPTS = 80
_LENGTHS = (0, 1, 1, 2, 2, 3, 3, 4, 6, 8, 12, 20, 40)
_REPEATS = (0.0, 0.3, 0.8)
"""Each script draws one of these as the chance that a call is the same as the one before."""
_RETRIES = 6
"""How many calls that fail or throw are taken out of a script before it is given up."""
_PATIENCE = 24
"""How many changes to a script in a row may fail to bring its object nearer to a failing one."""
_STRIDES = (1, 1, 2, 8, 32, -1, -2)
"""How many times a call is added in one step. A step that went too far is taken back by the negative ones."""
_LONGEST_SCRIPT = 300
_ARGUMENTS = 3
"""How many samples of the other inputs are tried with each object."""
# Allowances, in units of work
_BUILDING = 40_000
_TRYING = 200_000
_SHRINKING = 60_000


class _Built(NamedTuple):
    script: Input
    this: Instance


class Building:
    def __init__(self, domain: Domain, link: Callable[[], Builder | None], budget: Budget) -> None:
        """The builder is linked only if it is needed, which for most methods it is not."""
        self._domain, self._link, self._budget = domain, link, budget
        self._random = Random(0)
        self._receiver = next((each for each in domain.schema.parameters if each.name == THIS), None)
        slot = domain.roots[self._receiver] if self._receiver else None
        shape = slot.shapes[0] if isinstance(slot, Reference) and slot.shapes else None
        self._shape = shape if isinstance(shape, ObjectShape) and shape.fields and not domain.is_pinned else None
        """That of a receiver with a state to build."""
        self._built: dict[Input, _Built] = {}
        """The shortest script for each state."""
        self._later: list[Instance] = []
        """Samples of the calls on an object."""

    def samples(self) -> Iterator[Input]:
        """Inputs whose receivers were built by calls."""
        if self._builder:
            self._build([])
            yield from (each for _, each in self._with_sampled_arguments())

    def pins(self) -> list[Input]:
        """A few of the receivers that `samples` has built, from the simplest to the one that took most calls."""
        objects = self._shortest()
        places = dict.fromkeys([0, len(objects) // 2, len(objects) - 1] if objects else ())
        return [self._with(Input(), objects[each]) for each in places]

    def explain(self, findings: Findings) -> None:
        """Look for calls that lead to each failure, and if there are some, make their run the failure's."""
        if not (findings.failures and self._shape and self._shape.is_encapsulated and self._builder):
            return
        self._build([each.input for each in findings.failures.values()])
        reached: dict[Key, tuple[_Built, Run]] = {}
        failing = [each.input for each in findings.failures.values()]
        given = ((built, self._with(each, built)) for built in self._shortest() for each in failing)
        nearer = (
            (built, self._with(run.input, built))
            for key, run in findings.failures.items()
            if key not in reached
            for built in self._approach(run.input)
        )
        has_tried_all = False
        with self._budget.allowance(_TRYING):
            for built, input in itertools.chain(given, self._with_sampled_arguments(), nearer):
                run = self._run(input)
                findings.built += [run] * run.outcome.admitted
                if (key := run.outcome.key) and key in findings.failures:
                    reached.setdefault(key, (built, run))
                if len(reached) == len(findings.failures):
                    break
            has_tried_all = True
        for key, (built, run) in reached.items():
            script, findings.failures[key] = self._shrunk(key, built.script, run)
            findings.calls[key] = scripts.call_texts(self._builder.domain, script)
        if has_tried_all and self._builder.is_complete and findings.built:
            findings.unreached = {key for key in findings.failures if key not in reached}

    @cached_property
    def _builder(self) -> Builder | None:
        return self._link() if self._shape else None

    @cached_property
    def _machines(self) -> tuple[Machine, Machine]:
        """That of the builder, and that of the method."""
        assert self._builder
        return Machine(self._builder.domain.task, self._budget), Machine(self._domain.task, self._budget)

    def _shortest(self) -> list[_Built]:
        return sorted(self._built.values(), key=lambda each: len(scripts.calls_of(each.script)))

    def _with_sampled_arguments(self) -> Iterator[tuple[_Built, Input]]:
        samples, objects = Sampler(self._domain, seed=2).samples(), self._shortest()
        for built, sample in zip(objects * max(_ARGUMENTS, _SCRIPTS // max(len(objects), 1)), samples, strict=False):
            self._budget.spend(15 + 3 * sample.size)
            yield built, self._with(sample, built)

    def _with(self, given: Input, built: _Built) -> Input:
        assert self._receiver
        return Input(given.roots | {self._receiver: built.this}, given.choices)

    def _run(self, input: Input, fuel: int = FUEL) -> Run:
        self._budget.spend(10 + input.size)
        state = build_state(self._domain, input)
        outcome = self._machines[1].run(state, fuel=fuel)
        return Run(state.input, outcome)

    # Scripts

    def _build(self, failing: list[Input]) -> None:
        """Some arguments are numbers of the failing inputs, since a setter or a constructor often stores just those."""
        assert self._builder
        domain, draw = self._builder.domain, self._random
        with self._budget.allowance(_BUILDING):
            samples = list(itertools.islice(Sampler(domain, seed=len(failing)).samples(), _SCRIPTS))
            later = self._later = [each for sample in samples for each in scripts.calls_of(sample)[1:]]
            for number, sample in enumerate(samples):
                calls, repeats = scripts.calls_of(sample)[:1], draw.choice(_REPEATS)
                for index in range(_LENGTHS[number % len(_LENGTHS)] if later else 0):
                    calls.append(calls[-1] if index and draw.random() < repeats else draw.choice(later))
                script = scripts.script(domain, calls, sample)
                if failing and number % 2:
                    self._borrow_numbers(scripts.calls_of(script), draw.choice(failing))
                if built := self._made(script, _RETRIES):
                    state = Input({scripts.FIRST: built.this})
                    known = self._built.setdefault(state, built)
                    self._built[state] = min(known, built, key=lambda each: each.script.size)

    def _approach(self, failing: Input) -> Iterator[_Built]:
        """Objects that come ever nearer to the failing one, which a counter needs many calls to reach."""
        assert self._builder and self._receiver
        goal, draw = Input({scripts.FIRST: failing.roots[self._receiver]}), self._random

        def gap(built: _Built) -> int:
            return Input({scripts.FIRST: built.this}).distance(goal)[1]

        best, misses = min(self._shortest(), key=gap, default=None), 0
        while best and self._later and gap(best) and misses < _PATIENCE:
            calls = scripts.calls_of(best.script)
            [call] = copy_values([draw.choice(self._later)], {})
            assert isinstance(call, Instance)
            if draw.random() < 0.5:
                self._borrow_numbers([call], failing)
            count = min(draw.choice(_STRIDES), _LONGEST_SCRIPT - len(calls))
            calls = calls + [call] * count if count >= 0 else calls[: max(1, len(calls) + count)]
            built, misses = self._made(scripts.script(self._builder.domain, calls, best.script), 1), misses + 1
            if built and gap(built) < gap(best):
                best, misses = built, 0
                yield built

    def _borrow_numbers(self, calls: list[Instance], failing: Input) -> None:
        numbers = list(itertools.islice(failing.numbers(), _SCRIPTS))
        this = failing.roots[self._receiver] if self._receiver else None
        named = {each.name: value for each, value in this.fields.items()} if isinstance(this, Instance) else {}
        for call in calls:
            for parameter, slot in call.shape.fields.items():
                if isinstance(slot, Number) and numbers and self._random.random() < 0.7:
                    value = named.get(parameter.name)
                    value = value if isinstance(value, int) else self._random.choice(numbers)
                    if slot.sort.bounds[0] <= value <= slot.sort.bounds[1]:
                        call.fields[parameter] = value

    def _made(self, script: Input, retries: int = 0) -> _Built | None:
        """The script without the calls that were not made, and its object."""
        assert self._builder and self._receiver
        domain, calls = self._builder.domain, scripts.calls_of(script)
        self._budget.spend(10 + 3 * script.size)
        state = build_state(domain, script)
        outcome = self._machines[0].run(state)
        progress = [state.objects[each][0] for each in scripts.calls_of(state.input)]
        if outcome.status is Status.PASS:
            this = capture(self._domain, outcome.result, self._domain.roots[self._receiver])
            made = [call for call, each in zip(calls, progress, strict=True) if each == scripts.MADE]
            kept = script if made == calls else scripts.script(domain, made, script)
            return _Built(kept, this) if isinstance(this, Instance) else None
        if not retries or scripts.BEGUN not in progress[1:]:
            return None
        failed = progress.index(scripts.BEGUN)
        rest = calls[failed + 1 :] if retries > 1 else []
        return self._made(scripts.script(domain, calls[:failed] + rest, script), retries - 1)

    def _shrunk(self, key: Key, script: Input, run: Run) -> tuple[Input, Run]:
        """First the calls, and then the other inputs."""
        assert self._builder and self._receiver
        fuel = max(FUEL, 2 * run.outcome.fuel)

        def still_fails(input: Input) -> bool:
            nonlocal run
            tried = self._run(input, fuel)
            run = tried if tried.outcome.key == key else run
            return run is tried

        def still_leads_there(shorter: Input) -> bool:
            nonlocal script
            built = self._made(shorter)
            if built is None or not still_fails(self._with(run.input, built)):
                return False
            script = built.script
            return True

        with self._budget.allowance(_SHRINKING):
            for _ in range(2):
                shrink(self._builder.domain, script, still_leads_there)
                pins = Input({self._receiver: run.input.roots[self._receiver]})
                shrink(self._domain.pinned(pins), run.input, still_fails)
        return script, run
