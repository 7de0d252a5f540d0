"""Guesses about single variables, from how the guard limits them and how the body moves them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product

from locfaults.ir.sorts import BOOLEAN, Reference
from locfaults.java.guesses import linear, terms
from locfaults.java.guesses.facts import LoopFacts
from locfaults.java.guesses.ranges import DOWN, UP
from locfaults.java.guesses.reading import NOTHING, Reader
from locfaults.java.guesses.terms import Kind, Term, operation
from locfaults.java.semantic import typed


def ranges(loop: LoopFacts) -> Iterator[Term]:
    """That each counter lies between its start and its limit."""
    return (each for each in (*_starts(loop), *_limits(loop)) if terms.mentions(each, loop.steps))


def guesses(loop: LoopFacts, reader: Reader) -> Iterator[Term]:
    yield from (operation("!=", each, NOTHING) for each in loop.variables if isinstance(each.sort, Reference))
    yield from _starts(loop)
    yield from _limits(loop)
    yield from _in_step(loop)
    yield from _definitions(loop, reader)
    yield from _tested(loop)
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


def _tested(loop: LoopFacts) -> Iterator[Term]:
    """A variable that is given a value only after a test of that value goes on to pass the test."""
    for path, variable in product(loop.paths, loop.numbers):
        value = path.values.get(variable) or variable
        moving = [each for each in linear.summands(value) if loop.varies(each)]
        if len(moving) == 1 and moving != [variable] and (offset := linear.minus(moving[0], value).value) is not None:
            for test in path.conditions:
                passed = linear.tidy(terms.substitute(test, {moving[0]: linear.plus(variable, offset)}))
                if passed != test and not terms.mentions(test, loop.steps) and not terms.find(test, Kind.CELL):
                    yield passed
                    yield operation("||", operation("==", variable, loop.variables[variable]), passed)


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
                is_first = operation("==", counter.term, counter.start)
                yield operation("||", is_first, kept)
                yield operation("==>", is_first, operation("==", variable, loop.variables[variable]))
