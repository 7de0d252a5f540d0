"""`Workshop`: the objects of one class that a constructor and some calls can build."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs import scripts
from locfaults.inputs.domain import Domain
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.schema import Number, ObjectShape, Reference, Shape
from locfaults.inputs.scripts import Builder
from locfaults.inputs.shrinking import shrink
from locfaults.inputs.values import Array, Input, Instance, Node, copy_values
from locfaults.ir.sites import Status
from locfaults.search.capture import capture

SCRIPTS = 80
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
_LONGEST_GROWN = 8
_GROWING_ROUNDS = 24
_BUILDING = 40_000
"""An allowance, in units of work."""


class Built(NamedTuple):
    script: Input
    this: Instance

    @property
    def state(self) -> Input:
        return Input({scripts.FIRST: self.this})


class Goal(NamedTuple):
    """An object on which a method fails."""

    this: Instance
    input: Input
    """What it is a part of."""


class Workshop:
    def __init__(self, builder: Builder, domain: Domain, shape: ObjectShape, budget: Budget) -> None:
        """The objects come out in this shape, as inputs of the domain."""
        self.builder, self._domain, self._budget = builder, domain, budget
        self._slot = Reference(shape.sort, False, [shape])
        self._machine = Machine(builder.domain.task, budget)
        self._random = Random(0)
        self._built: dict[Input, Built] = {}
        """The shortest script for each state."""
        self._later: list[Instance] = []
        """Samples of the calls on an object."""
        self._by_calls: dict[frozenset[Shape], Built] = {}
        """The shortest script for each set of methods. A call may change only what the objects' shape leaves out."""

    @property
    def objects(self) -> list[Built]:
        """Those with the fewest calls first."""
        return sorted(self._built.values(), key=lambda each: len(scripts.calls_of(each.script)))

    @property
    def has_tried_every_way(self) -> bool:
        """A call that has never succeeded may be the very one that leads to a state."""
        made = {each for calls in self._by_calls for each in calls}
        return self.builder.is_complete and made.issuperset(scripts.later_shapes(self.builder.domain))

    def build(self, goals: list[Goal]) -> None:
        domain, draw = self.builder.domain, self._random
        with self._budget.allowance(_BUILDING):
            samples = list(itertools.islice(Sampler(domain, seed=len(goals)).samples(), SCRIPTS))
            later = self._later = [each for sample in samples for each in scripts.calls_of(sample)[1:]]
            for number, sample in enumerate(samples):
                calls, repeats = scripts.calls_of(sample)[:1], draw.choice(_REPEATS)
                for index in range(_LENGTHS[number % len(_LENGTHS)] if later else 0):
                    calls.append(calls[-1] if index and draw.random() < repeats else draw.choice(later))
                script = scripts.script(domain, calls, sample)
                if goals and number % 2:
                    self._borrow(scripts.calls_of(script), draw.choice(goals))
                if built := self.made(script, _RETRIES):
                    self._keep(built)

    def grow(self) -> Iterator[Built]:
        """New objects, each one call beyond an earlier one.

        Where most calls need others before them, as those that take the key of an entry do, a random script gets
        nowhere. Here each kind of call gets its turn, on objects that have changed and with the numbers in them.
        """
        draw, by_shape = self._random, dict[Shape, list[Instance]]()
        for call in self._later:
            by_shape.setdefault(call.shape, []).append(call)
        for calls in list(by_shape.values()) * _GROWING_ROUNDS:
            known = self.objects if draw.random() < 0.5 else self._by_calls.values()
            short = [each for each in known if len(scripts.calls_of(each.script)) < _LONGEST_GROWN]
            if not short:
                continue
            base = short[max(draw.randrange(len(short)), draw.randrange(len(short)))]
            built = next(filter(None, (self._extended(base, calls) for _ in range(_RETRIES))), None)
            if built and self._keep(built):
                yield built

    def _extended(self, base: Built, samples: list[Instance]) -> Built | None:
        calls = [*scripts.calls_of(base.script), self._fresh_call(samples, Goal(base.this, base.script))]
        return self.made(scripts.script(self.builder.domain, calls, base.script))

    def approach(self, goal: Goal) -> Iterator[Built]:
        """Objects that come ever nearer to the goal, which a counter needs many calls to reach."""
        wanted = Input({scripts.FIRST: goal.this})

        def gap(built: Built) -> int:
            return built.state.distance(wanted)[1]

        best, misses = min(self.objects, key=gap, default=None), 0
        while best and self._later and gap(best) and misses < _PATIENCE:
            calls, call = scripts.calls_of(best.script), self._fresh_call(self._later, goal)
            count = min(self._random.choice(_STRIDES), _LONGEST_SCRIPT - len(calls))
            calls = calls + [call] * count if count >= 0 else calls[: max(1, len(calls) + count)]
            built, misses = self.made(scripts.script(self.builder.domain, calls, best.script), 1), misses + 1
            if built and gap(built) < gap(best):
                best, misses = built, 0
                yield built

    def made(self, script: Input, retries: int = 0) -> Built | None:
        """The script without the calls that were not made, and its object."""
        domain, calls = self.builder.domain, scripts.calls_of(script)
        self._budget.spend(10 + 3 * script.size)
        state = build_state(domain, script)
        outcome = self._machine.run(state)
        progress = [state.objects[each][0] for each in scripts.calls_of(state.input)]
        if outcome.status is Status.PASS:
            this = capture(self._domain, outcome.result, self._slot)
            made = [call for call, each in zip(calls, progress, strict=True) if each == scripts.MADE]
            kept = script if made == calls else scripts.script(domain, made, script)
            return Built(kept, this) if isinstance(this, Instance) else None
        if not retries or scripts.BEGUN not in progress[1:]:
            return None
        failed = progress.index(scripts.BEGUN)
        rest = calls[failed + 1 :] if retries > 1 else []
        return self.made(scripts.script(domain, calls[:failed] + rest, script), retries - 1)

    def shrink(self, built: Built, accepts: Callable[[Built], bool]) -> None:
        """Offers ever simpler scripts."""
        shrink(self.builder.domain, built.script, lambda script: bool((made := self.made(script)) and accepts(made)))

    def _keep(self, built: Built) -> bool:
        """Returns whether its state is new."""
        state, calls = built.state, frozenset(each.shape for each in scripts.calls_of(built.script))
        is_new = state not in self._built
        self._built[state] = min(self._built.get(state, built), built, key=lambda each: each.script.size)
        self._by_calls[calls] = min(self._by_calls.get(calls, built), built, key=lambda each: each.script.size)
        return is_new

    def _fresh_call(self, samples: list[Instance], goal: Goal) -> Instance:
        [call] = copy_values([self._random.choice(samples)], {})
        assert isinstance(call, Instance)
        if self._random.random() < 0.5:
            self._borrow([call], goal)
        return call

    def _borrow(self, calls: list[Instance], goal: Goal) -> None:
        """A setter or a constructor often stores just what it is given, so the goal's parts make good arguments."""
        self._borrow_numbers(calls, goal)
        self._borrow_objects(calls, goal)

    def _borrow_numbers(self, calls: list[Instance], goal: Goal) -> None:
        numbers = list(itertools.islice(goal.input.numbers(), SCRIPTS))
        named = {each.name: value for each, value in goal.this.fields.items()}
        for call in calls:
            for parameter, slot in call.shape.fields.items():
                if isinstance(slot, Number) and numbers and self._random.random() < 0.7:
                    value = named.get(parameter.name)
                    value = value if isinstance(value, int) else self._random.choice(numbers)
                    if slot.sort.bounds[0] <= value <= slot.sort.bounds[1]:
                        call.fields[parameter] = value

    def _borrow_objects(self, calls: list[Instance], goal: Goal) -> None:
        held = [each for each in goal.input.nodes[:SCRIPTS] if each is not goal.this and _is_portable(each)]
        for call in calls:
            for parameter, slot in call.shape.fields.items():
                sorts = [each.sort for each in slot.shapes] if isinstance(slot, Reference) else []
                if (fitting := [each for each in held if each.sort in sorts]) and self._random.random() < 0.7:
                    [call.fields[parameter]] = copy_values([self._random.choice(fitting)], {})


def _is_portable(node: Node) -> bool:
    """Whether its class says all about its type. A list of one task may have other elements in another."""
    return node.holds_numbers if isinstance(node, Array) else node.sort.is_string or not node.sort.is_library
