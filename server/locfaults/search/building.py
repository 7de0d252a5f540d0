"""`Building`: objects that are built by a constructor and some calls, as inputs of the method under check.

They meet invariants that random fields never do. A failure on one of them can really happen, and a failure on none
of them suggests that the class lacks an invariant.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from locfaults.budget import Budget
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.state import build_state
from locfaults.inputs import scripts
from locfaults.inputs.domain import Domain
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.schema import THIS, ObjectShape, Reference, Shape
from locfaults.inputs.scripts import Argument, Builder, Recipe
from locfaults.inputs.shrinking import shrink
from locfaults.inputs.values import Input, Instance, Value, copy_values, reachable
from locfaults.ir.sites import Key
from locfaults.ir.sorts import ClassSort, Field
from locfaults.search.findings import Findings, Run
from locfaults.search.workshop import SCRIPTS, Built, Goal, Workshop

_ARGUMENTS = 3
"""How many samples of the other inputs are tried with each object."""
_MOST_PARTS = 4
"""The objects that a script passes to its calls are built too, unless there are more."""
# Allowances, in units of work
_TRYING = 260_000
_SHRINKING = 60_000
_ALL_ARGUMENTS = 400_000


@dataclass
class _Failure:
    key: Key
    run: Run
    built: dict[Field, Built] = field(default_factory=dict)
    """The roots of its input that calls have built so far."""

    def goal(self, root: Field) -> Goal:
        this = self.run.input.roots[root]
        assert isinstance(this, Instance)
        return Goal(this, self.run.input)

    @property
    def pins(self) -> dict[Field, Value]:
        return {root: self.run.input.roots[root] for root in self.built}


class Building:
    def __init__(self, domain: Domain, link: Callable[[ClassSort, Domain], Builder | None], budget: Budget) -> None:
        """`link` gives the builder of a class for a domain. Most methods never need one."""
        self._domain, self._link, self._budget = domain, link, budget
        self._roots = [] if domain.is_pinned else list(domain.schema.parameters)
        self._receiver = next((each for each in self._roots if each.name == THIS), None)
        self._workshops: dict[tuple[Domain, Shape], Workshop | None] = {}

    def samples(self, *, with_arguments: bool = False) -> Iterator[Input]:
        """Inputs whose receivers, and maybe arguments, were built by calls."""
        pools: dict[Field, list[Built]] = {}
        for root in (each for each in self._roots if with_arguments or each is self._receiver):
            for workshop in self._workshops_of(root):
                if not workshop.objects:
                    workshop.build([])
                if objects := workshop.objects:
                    pools.setdefault(root, []).extend(objects)
        if with_arguments and pools.keys() <= {self._receiver}:
            return
        for count, sample in enumerate(self._sampled(max(map(len, pools.values()), default=0))):
            # Each pool is walked at its own pace, so that the objects meet in many ways.
            picked = (pool[(count + at * (count // 3)) % len(pool)] for at, pool in enumerate(pools.values()))
            yield _with(sample, {root: _copy(each.this) for root, each in zip(pools, picked, strict=True)})

    def pins(self) -> list[Input]:
        """A few of the receivers that `samples` has built, from the simplest to the one that took most calls."""
        if not (self._receiver and self._workshops):
            return []
        objects = [built for each in self._workshops_of(self._receiver) for built in each.objects]
        places = dict.fromkeys([0, len(objects) // 2, len(objects) - 1] if objects else ())
        return [Input({self._receiver: objects[each].this}) for each in places]

    def explain(self, findings: Findings) -> None:
        """Look for calls that lead to each failure, and if there are some, make their run the failure's."""
        failures = [_Failure(key, run) for key, run in findings.failures.items()]
        if self._receiver:
            self._explain_root(self._receiver, failures, findings)
        with self._budget.allowance(_ALL_ARGUMENTS):
            for root in (each for each in self._roots if each is not self._receiver):
                unexplained = (each for each in failures if each.key not in {*findings.unreached, *findings.suspicious})
                self._explain_root(root, [each for each in unexplained if _is_apart(each.run.input, root)], findings)

    # Workshops

    def _workshops_of(self, root: Field) -> list[Workshop]:
        slot = self._domain.roots[root]
        shapes = slot.shapes if isinstance(slot, Reference) else []
        found = (self._workshop(self._domain, each, is_receiver=root is self._receiver) for each in shapes)
        return list(filter(None, found))

    def _workshop(self, domain: Domain, shape: Shape, *, is_receiver: bool = False) -> Workshop | None:
        if not (isinstance(shape, ObjectShape) and shape.fields):
            return None
        if (domain, shape) not in self._workshops:
            builder = self._link(shape.sort, domain)
            self._workshops[domain, shape] = builder and Workshop(builder, domain, shape, self._budget)
        workshop = self._workshops[domain, shape]
        # A builder takes the type arguments that a receiver has, and those may not fit any other place.
        return workshop if workshop and (is_receiver or not workshop.builder.is_generic) else None

    # Runs

    @cached_property
    def _machine(self) -> Machine:
        return Machine(self._domain.task, self._budget)

    def _sampled(self, objects: int) -> Iterator[Input]:
        """Enough samples for so many objects."""
        count = objects and objects * max(_ARGUMENTS, SCRIPTS // objects)
        for sample in itertools.islice(Sampler(self._domain, seed=2).samples(), count):
            self._budget.spend(15 + 3 * sample.size)
            yield sample

    def _run(self, input: Input, fuel: int = FUEL) -> Run:
        self._budget.spend(10 + input.size)
        state = build_state(self._domain, input)
        outcome = self._machine.run(state, fuel=fuel)
        return Run(state.input, outcome)

    def _still_fails(self, failure: _Failure, input: Input) -> bool:
        """If it does, that is the failure's run from here on."""
        run = self._run(input, max(FUEL, 2 * failure.run.outcome.fuel))
        failure.run = run if run.outcome.key == failure.key else failure.run
        return failure.run is run

    def _leads_there(self, failure: _Failure, root: Field, built: Built) -> bool:
        if does := self._still_fails(failure, _with(failure.run.input, {root: built.this})):
            failure.built[root] = built
        return does

    # Explaining

    def _explain_root(self, root: Field, failures: list[_Failure], findings: Findings) -> None:
        by_shape: dict[ObjectShape, list[_Failure]] = {}
        for each in failures:
            if isinstance(this := each.run.input.roots[root], Instance) and this.shape.is_encapsulated:
                by_shape.setdefault(this.shape, []).append(each)
        for shape, group in by_shape.items():
            if not (workshop := self._workshop(self._domain, shape, is_receiver=root is self._receiver)):
                continue
            admitted: list[Run] = []
            is_thorough = self._reach(workshop, root, group, admitted) and bool(admitted)
            findings.built += admitted if root is self._receiver else ()
            for each in group:
                if root in each.built:
                    self._shrink(workshop, root, each)
                    self._describe(workshop, root, each, findings)
                elif is_thorough and root is self._receiver:
                    findings.unreached.add(each.key)
                elif is_thorough:
                    findings.suspicious[each.key] = root.name, shape.sort.name

    def _reach(self, workshop: Workshop, root: Field, failures: list[_Failure], admitted: list[Run]) -> bool:
        """Returns whether a failure that has not been reached is unlikely to be reachable."""
        workshop.build([each.goal(root) for each in failures])
        left = {each.key: each for each in failures}
        with self._budget.allowance(_TRYING):
            for built, tried_for, input in self._trials(workshop, root, left):
                run = self._run(_with(input, tried_for.pins | {root: _copy(built.this)}))
                admitted += [run] * run.outcome.admitted
                failure = left.get(run.outcome.key) if run.outcome.key else None
                if failure and (failure is tried_for or not failure.built):
                    failure.run, failure.built[root] = run, built
                    del left[failure.key]
                if not left:
                    break
            return workshop.has_tried_every_way
        return False

    def _trials(
        self, workshop: Workshop, root: Field, left: dict[Key, _Failure]
    ) -> Iterator[tuple[Built, _Failure, Input]]:
        """Objects, each with a failure to look for and with the other inputs. `left` shrinks meanwhile."""

        def with_failing(objects: Iterator[Built] | list[Built]) -> Iterator[tuple[Built, _Failure, Input]]:
            return ((built, each, each.run.input) for built in objects for each in list(left.values()))

        def with_samples(objects: list[Built]) -> Iterator[tuple[Built, _Failure, Input]]:
            for count, sample in enumerate(self._sampled(len(objects))):
                yield objects[count % len(objects)], list(left.values())[count % len(left)], sample

        known = workshop.objects
        yield from with_failing(known)
        yield from with_samples(known)
        for failure in list(left.values()):
            nearer = workshop.approach(failure.goal(root)) if failure.key in left else ()
            yield from ((built, failure, failure.run.input) for built in nearer)
        yield from with_failing(workshop.grow())
        yield from with_samples([each for each in workshop.objects if not any(each is old for old in known)])

    def _shrink(self, workshop: Workshop, root: Field, failure: _Failure) -> None:
        """First the calls, and then the other inputs."""
        with self._budget.allowance(_SHRINKING):
            for _ in range(2):
                workshop.shrink(failure.built[root], lambda built: self._leads_there(failure, root, built))
                pinned = self._domain.pinned(Input(failure.pins))
                shrink(pinned, failure.run.input, lambda input: self._still_fails(failure, input))

    def _describe(self, workshop: Workshop, root: Field, failure: _Failure, findings: Findings) -> None:
        """The objects that the calls take are built too, one by one, and then go by the names of their parameters."""
        domain, key, names = workshop.builder.domain, failure.key, dict[Argument, str]()
        recipes: dict[Argument, Recipe] = {}

        def record() -> None:
            calls = scripts.call_texts(domain, failure.built[root].script, names)
            findings.failures[key] = failure.run
            findings.recipes.setdefault(key, {})[root] = Recipe(domain, failure.built[root].script, recipes)
            if root is self._receiver:
                findings.calls[key] = calls
            else:
                findings.origins.setdefault(key, {})[root.name] = calls

        record()
        parts = scripts.object_arguments(failure.built[root].script)
        with self._budget.allowance(_TRYING):
            for (index, parameter), shape in parts.items() if len(parts) <= _MOST_PARTS else ():
                if not (shape.is_encapsulated and (inner := self._workshop(domain, shape))):
                    continue
                part = _Part(workshop, inner, index, parameter, failure.built[root])
                if made := part.build(lambda built: self._leads_there(failure, root, built)):
                    taken = {*findings.origins.get(key, ()), *(each.name for each in self._roots)}
                    name = names[index, parameter] = _unused(parameter.name, taken)
                    findings.origins.setdefault(key, {})[name] = scripts.call_texts(inner.builder.domain, made.script)
                    recipes[index, parameter] = Recipe(inner.builder.domain, made.script, {})
                    record()
                elif inner.objects and inner.has_tried_every_way:
                    findings.suspicious.setdefault(key, (parameter.name, shape.sort.name))
        record()


@dataclass
class _Part:
    """An object that one call of a script takes."""

    outer: Workshop
    inner: Workshop
    index: int
    parameter: Field
    whole: Built

    def build(self, accepts: Callable[[Built], bool]) -> Built | None:
        """One that is built itself, and with which the whole is accepted."""
        found: list[Built] = []
        calls = scripts.calls_of(self.whole.script)
        this = calls[self.index].fields[self.parameter]
        assert isinstance(this, Instance)

        def fits(part: Built) -> bool:
            changed = Instance(calls[self.index].shape, calls[self.index].fields | {self.parameter: part.this})
            given = [*calls[: self.index], changed, *calls[self.index + 1 :]]
            whole = self.outer.made(scripts.script(self.outer.builder.domain, given, self.whole.script))
            if whole and len(scripts.calls_of(whole.script)) == len(calls) and accepts(whole):
                found[:] = [part]
                return True
            return False

        goal = Goal(this, self.whole.script)
        self.inner.build([goal])
        if any(map(fits, itertools.chain(self.inner.objects, self.inner.approach(goal), self.inner.grow()))):
            self.inner.shrink(found[0], fits)
        return found[0] if found else None


def _with(given: Input, roots: dict[Field, Value]) -> Input:
    return Input(given.roots | roots, given.choices)


def _copy(value: Value) -> Value:
    return copy_values([value], {})[0]


def _is_apart(given: Input, root: Field) -> bool:
    """Whether it shares no object with another root. No built object does, so a failure may need that."""
    others = reachable(value for each, value in given.roots.items() if each is not root)
    return set(reachable([given.roots[root]])).isdisjoint(others)


def _unused(name: str, taken: set[str]) -> str:
    numbered = (f"{name}{number}" for number in itertools.count(2))
    return next(each for each in itertools.chain([name], numbered) if each not in taken)
