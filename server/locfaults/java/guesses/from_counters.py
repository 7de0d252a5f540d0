"""Guesses about single variables, from how the guard limits them and how the body moves them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from locfaults.ir.sorts import BOOLEAN, INT, Reference, Scalar
from locfaults.java.guesses import linear, terms
from locfaults.java.guesses.facts import LoopFacts
from locfaults.java.guesses.goals import Goals
from locfaults.java.guesses.ranges import DOWN, UP
from locfaults.java.guesses.reading import NOTHING, Reader
from locfaults.java.guesses.terms import Kind, Term, operation
from locfaults.java.semantic import typed


def guesses(loop: LoopFacts, goals: Goals, reader: Reader) -> Iterator[Term]:
    yield from (operation("!=", each, NOTHING) for each in loop.variables if isinstance(each.sort, Reference))
    yield from _starts(loop)
    yield from _limits(loop)
    yield from _in_step(loop)
    yield from _growth(loop, goals)
    yield from _definitions(loop, reader)
    for variable, start in loop.variables.items():
        if variable.sort is BOOLEAN and start in (terms.TRUE, terms.FALSE):
            yield operation("==", variable, start)


def _starts(loop: LoopFacts) -> Iterator[Term]:
    for variable in loop.numbers:
        start, direction = loop.variables[variable], loop.direction(variable)
        if direction != DOWN:
            yield linear.at_most(start, variable)
        if direction != UP:
            yield linear.at_most(variable, start)


def _limits(loop: LoopFacts) -> Iterator[Term]:
    """The last iteration takes the guard past its limit by one step. A loop that starts beyond it makes none."""
    for slack in filter(loop.varies, loop.slacks):
        moving = {each: factor for each, factor in linear.summands(slack).items() if loop.varies(each)}
        steps = [loop.steps[each].value if each in loop.steps else None for each in moving]
        fall = -sum(factor * (step or 0) for factor, step in zip(moving.values(), steps, strict=True))
        if None in steps:
            yield linear.not_negative(slack)
        overshot = linear.plus(slack, max(fall, 1))
        yield (limit := linear.not_negative(overshot))
        first = linear.summands(loop.at_start(overshot))
        starts_within = all(factor > 0 and each.kind in (Kind.SIZE, Kind.NUMBER) for each, factor in first.items())
        if not starts_within and (variable := next((each for each in loop.numbers if each in terms.walk(slack)), None)):
            yield operation("||", operation("==", variable, loop.variables[variable]), limit)
    for each in loop.last_test:
        yield each
        if counter := loop.counter:
            yield operation("||", operation("==", counter.term, counter.start), each)
    for each in loop.guard:
        if each.applies("!=") and each.parts[0].is_integer and not terms.find(each, Kind.CELL):
            yield linear.at_most(*each.parts)
            yield linear.at_most(*each.parts[::-1])


def _in_step(loop: LoopFacts) -> Iterator[Term]:
    """Counters keep their ratio, and a counter keeps its remainder by its step."""
    for first, second in combinations(loop.steps, 2):
        for counter, other in ((first, second), (second, first)):
            if (direction := loop.steps[counter].value) in (1, -1) and direction:
                done = linear.times(direction, linear.minus(counter, loop.variables[counter]))
                yield operation("==", other, linear.plus(loop.variables[other], linear.times(loop.steps[other], done)))
                break
    for counter, step in loop.steps.items():
        if step.value is not None and abs(step.value) > 1:
            remainder = operation("%", linear.minus(counter, loop.variables[counter]), terms.number(abs(step.value)))
            yield operation("==", remainder, terms.ZERO)


def _growth(loop: LoopFacts, goals: Goals) -> Iterator[Term]:
    """A sum lies between the least and the greatest that its summands can add up to, which rules out an overflow."""
    counter = loop.counter
    if counter is None:
        return
    done = linear.times(counter.direction, linear.minus(counter.term, counter.start))
    for variable in loop.numbers:
        if variable in loop.steps or variable == counter.term:
            continue
        lows, highs = _amounts(loop, variable, goals)
        if not counter.stop and any(terms.mentions(each, (variable,)) for each in loop.guard):
            # What ends the loop limits the counter.
            lows, highs = [*lows, terms.ONE], [*highs, terms.number(-1)]
        start = loop.variables[variable]
        yield from (linear.at_most(linear.plus(start, linear.times(each, done)), variable) for each in lows)
        yield from (linear.at_most(variable, linear.plus(start, linear.times(each, done))) for each in highs)


def _amounts(loop: LoopFacts, variable: Term, goals: Goals) -> tuple[list[Term], list[Term]]:
    """What an iteration may add at least, and at most."""
    changes = loop.changes(variable)
    constants = [each.value for each in changes if each and each.value is not None]
    if len(constants) == len(changes):
        return [terms.number(min(constants, default=0))], [terms.number(max(constants, default=0))]
    lows, highs = list[Term](), list[Term]()
    for change in filter(None, changes):
        if change.value is not None or terms.mentions(change, (variable,)):
            continue
        for array in map(terms.root, terms.find(change, Kind.CELL)):
            for slack in _slacks_of_cells(goals, array):
                cell = next(each for each in terms.find(slack, Kind.CELL) if terms.root(each) == array)
                if (solved := linear.solve(slack, cell)) and not terms.find(solved[1], Kind.BOUND):
                    (lows if solved[0] > 0 else highs).append(solved[1])
        if isinstance(change.sort, Scalar) and change.sort.bits <= INT.bits and change.sort is not variable.sort:
            lows.append(terms.number(change.sort.bounds[0]))
            highs.append(terms.number(change.sort.bounds[1]))
        if (counter := loop.counter) and counter.stop and terms.mentions(change, (counter.term,)):
            highs += [counter.stop if counter.direction == UP else counter.start] * (change.kind is not Kind.CELL)
    for inner in loop.inner:
        if variable in inner.numbers and inner.counter and inner.counter.stop:
            length = linear.times(inner.counter.direction, linear.minus(inner.counter.stop, inner.counter.start))
            for found, amounts in zip((lows, highs), _amounts(inner, variable, goals), strict=True):
                found += [linear.times(each, length) for each in amounts if not loop.varies(length)]
    return lows, highs


def _slacks_of_cells(goals: Goals, array: Term) -> Iterator[Term]:
    for part in (each for clause in goals.given for each in terms.walk(clause)):
        slack = linear.slack(part)
        if slack and any(terms.root(each) == array for each in terms.find(slack, Kind.CELL)):
            yield slack


def _definitions(loop: LoopFacts, reader: Reader) -> Iterator[Term]:
    """A variable that the body computes from others, or from the cell that it has just passed, keeps that value."""
    for node in typed.walk(loop.visit.node.body):
        if isinstance(node, typed.Assign) and isinstance(node.target, typed.LocalRef):
            variable = loop.naming.locals.get(node.target.local)
            if variable and not typed.has_effects(node.value) and node.target.local not in typed.locals_in(node.value):
                value = loop.naming(reader.value(loop.visit.head.copy(), node.value))
                if value and value.applies("+", "-", "*", "/", "%", ">>", ">>>") and loop.varies(value):
                    yield operation("==", variable, value)
    if counter := loop.counter:
        for variable in (each for each in loop.variables if each not in loop.steps):
            values = {path.values.get(variable) for path in loop.paths}
            if len(values) == 1 and (value := values.pop()) and not terms.mentions(value, (variable,)):
                last = loop.in_iteration(value, counter, linear.plus(counter.term, -counter.direction))
                yield (kept := operation("==", variable, last))
                yield operation("||", operation("==", counter.term, counter.start), kept)
