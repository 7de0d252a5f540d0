"""`find_model`: the states on the way to an obligation that fails, with numbers and arrays as small as they can be."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing

from locfaults.ir.loop_free import Slot
from locfaults.ir.sites import Site
from locfaults.ir.sorts import ArraySort, ClassSort, Scalar, Sort
from locfaults.prove.deciding import MODEL_BASED, Decider
from locfaults.prove.encoder import Encoder, Head
from locfaults.prove.heap import Heap
from locfaults.prove.memory import cells_of
from locfaults.prove.results import Model, Object, State, Value
from locfaults.prove.solver import Answer, Solver
from locfaults.prove.term import Term
from locfaults.prove.theory import Theory
from locfaults.prove.trail import Step

_UNITS = 100_000
_PLACES = 4
"""Of the places at which a site is reached, so many are tried."""
_ROUNDS = 12
_SIZES = (0, 3), (-3, 3), (-100, 100)
"""A number is kept within the least of these that allows a model."""
_LENGTHS = 0, 1, 2, 3, 4, 8, 100
_SHORT = 16
_MOST_OBJECTS = 200


def find_model(goal: Encoder, decider: Decider, site: Site, effort: int) -> Model | None:
    steps = [each for each in decider.steps if each[1].site is site]
    # A clause is checked last, after all that makes it well-defined.
    for at, step in list(dict.fromkeys([*steps[-1:], *steps]))[:_PLACES]:
        theory = decider.before(at, MODEL_BASED, step.guard)
        with closing(theory.solver):
            theory.assume(decider.breach(step))
            _introduce_states(goal, theory)
            theory.define()
            answer = theory.solver.check(_UNITS * effort)
            if answer in (Answer.SATISFIABLE, Answer.SATURATED) and theory.solver.take_model():
                answer = _shrink(goal, theory, effort) or answer
                model = _Reader(goal, theory.solver).model(at, step, answer is Answer.SATISFIABLE and theory.is_exact)
                return model._replace(applied=frozenset(theory.applied))
    return None


def _introduce_states(goal: Encoder, theory: Theory) -> None:
    """A variable that the proof does not read must still have a value of its sort."""
    for head in goal.heads:
        for variable in head.loop.variables.values() if head.loop else goal.parameters:
            value = head.path.variables.get(variable)
            if isinstance(value, Term) and not value.is_quantified:
                theory.introduce(goal.objects.length(value) if isinstance(variable.sort, ArraySort) else value)


def _shrink(goal: Encoder, theory: Theory, effort: int) -> Answer | None:
    """Short arrays come first, and then small numbers. Returns the answer for the last model that was taken."""
    t, length, answer = goal.terms, goal.objects.length_function, None
    lengths = [[t.le(each, t.number(size)) for size in _LENGTHS] for each in theory.applications if each.data is length]
    chosen = [each for each in theory.applications if each.data.is_chosen and each.data is not length]
    numbers = [[t.within(each, *map(t.number, size)) for size in _SIZES] for each in chosen]
    for limits in lengths, numbers:
        if found := _widen(theory.solver, limits, effort):
            answer = found
            for each in filter(None, limits):
                theory.solver.add(each[0])
    return answer


def _widen(solver: Solver, limits: list[list[Term]], effort: int) -> Answer | None:
    """Drop the tightest limits that stand in the way of a model: one at a time at first, and then all of a core."""
    for round in range(2 * _ROUNDS):
        tightest = list(dict.fromkeys(each[0] for each in limits if each))
        answer = solver.check(_UNITS * effort // 4, tightest)
        if answer is not Answer.UNSATISFIABLE:
            return answer if answer is not Answer.UNKNOWN and solver.take_model() else None
        core = solver.core(tightest)
        blocking = [each for each in limits if each and each[0] in core]
        for widened in blocking if round >= _ROUNDS else sorted(blocking, key=len)[-1:]:
            del widened[0]
    return None


class _Reader:
    def __init__(self, goal: Encoder, solver: Solver) -> None:
        self._goal, self._terms, self._solver = goal, goal.terms, solver
        self._sorts = {number: sort for sort, number in goal.objects.numbers.items()}
        self._places: dict[int, dict[tuple[Slot, int], None]] = {}
        for slot, holder, index in goal.memory.places:
            if (address := solver.value(holder)) is not None and (at := solver.value(index)) is not None:
                self._places.setdefault(address, {})[slot, at] = None
        self._objects: dict[int, Object] = {}

    def model(self, position: int, step: Step, is_exact: bool) -> Model:
        goal = self._goal
        heads = [each for each in goal.heads if each.position <= position and self._is_taken(each.path.guard, step)]
        states = [(each.loop, self._state(each)) for each in heads]
        choices = (
            each for each in goal.effects.choices if each.position <= position and self._is_taken(each.guard, step)
        )
        return Model(
            next((state for loop, state in states if loop is None), None),
            tuple((loop, state) for loop, state in states if loop),
            tuple(self._solver.value(each) for each, _ in step.values),
            tuple((each.choice, self._solver.value(each.value) or 0) for each in choices),
            is_exact,
        )

    def _is_taken(self, guard: tuple[Term, ...], step: Step) -> bool:
        return all(each in step.guard or self._solver.value(each) != 0 for each in guard)

    def _state(self, head: Head) -> State:
        self._objects, t, path, goal = {}, self._terms, head.path, self._goal
        names = (each.name for each in goal.domain.schema.parameters)
        variables = head.loop.variables if head.loop else dict(zip(names, goal.parameters, strict=True))
        held = ((name, path.variables.get(each), each.sort) for name, each in variables.items())
        statics = (
            (each, path.heap.layer(Slot(each, is_static=True)).read(t.zero, t.zero), each.sort)
            for each in goal.domain.schema.statics
        )
        return State(
            {
                name: value
                for name, term, sort in held
                if isinstance(term, Term)
                for value in self._value(term, sort, path.heap)
            },
            {field: value for field, term, sort in statics for value in self._value(term, sort, path.heap)},
        )

    def _value(self, term: Term, sort: Sort, heap: Heap) -> Iterator[Value]:
        """None at all where the model gives nothing of that sort, since the proof does not read the place."""
        number = self._solver.value(term)
        if number is None:
            return
        if isinstance(sort, Scalar):
            yield number if term.lo <= number <= term.hi else 0
        elif not number:
            yield from [None] * (term.hi >= 0)
        elif constant := self._goal.objects.constant_at(number):
            yield from [constant] * constant.sort.is_subtype(sort)
        elif number in self._objects:
            yield from [self._objects[number]] * self._objects[number].sort.is_subtype(sort)
        elif len(self._objects) < _MOST_OBJECTS:
            actual = self._sorts.get(self._solver.value(self._goal.objects.class_of(term)) or 0)
            if actual and actual.is_subtype(sort):
                yield self._object(term, number, actual, heap)

    def _object(self, term: Term, address: int, sort: Sort, heap: Heap) -> Object:
        t, made, places = self._terms, Object(sort), self._places.get(address, {})
        self._objects[address] = made
        if isinstance(sort, ArraySort):
            length = made.length = max(self._solver.value(self._goal.objects.length(term)) or 0, 0)
            read = {at for slot, at in places if not slot.field and 0 <= at < length}
            layer = heap.layer(cells_of(sort.element))
            for at in range(length) if length <= _SHORT else sorted(read):
                made.cells.update(
                    (at, each) for each in self._value(layer.read(term, t.number(at)), sort.element, heap)
                )
            return made
        for field in sort.layout if isinstance(sort, ClassSort) else ():
            if (Slot(field), 0) in places:
                value = heap.layer(Slot(field)).read(term, t.zero)
                made.fields.update((field, each) for each in self._value(value, field.sort, heap))
        return made
