"""Guesses from the clauses around a loop: that it keeps them, or has met them as far as it has come."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.java.guesses import from_order, linear, ranges, terms
from locfaults.java.guesses.facts import Frontier, LoopFacts
from locfaults.java.guesses.goals import Goals, quantifiers
from locfaults.java.guesses.ranges import DOWN
from locfaults.java.guesses.terms import EXISTS, FORALL, Kind, Term, operation

_OF_SOME = (EXISTS, "\\max", "\\min")
"""The quantifiers that need a value in their range."""


def guesses(loop: LoopFacts, goals: Goals) -> Iterator[Term]:
    yield from (each for each in (*goals.given, *goals.wanted) if not from_order.covers(loop, each))
    for goal in dict.fromkeys(goals.wanted):
        yield from (operation("||", each, goal) for each in loop.flags if loop.varies(goal))
        yield from _with_progress(loop, goal)
        yield from _with_rest(loop, goal)
        for each in () if from_order.covers(loop, goal) else (goal, *_current_rows(loop, goal)):
            yield from so_far(loop, each)


def so_far(loop: LoopFacts, goal: Term) -> Iterator[Term]:
    """With the quantifiers cut down to the part that is done."""
    found = quantifiers(goal)
    for frontier in (*_frontiers_in(loop, goal), *loop.derived_frontiers) if found else ():
        for choice in range(2):
            cut = {each: _cut(loop, each, frontier, _ends(loop, each, frontier)[choice]) for each in found}
            yield (partial := terms.substitute(goal, cut))
            if frontier == loop.counter and loop.varies(goal) and any(each.name in _OF_SOME for each in found):
                yield from _once_started(loop, frontier, partial)
            yield from _alone(goal, cut)
            yield from _totals(loop, cut)
            yield terms.substitute(goal, {whole: _square(whole, part, frontier) for whole, part in cut.items()})
        for each in found:
            yield from _untouched(loop, each, frontier)


def _frontiers_in(loop: LoopFacts, goal: Term) -> list[Frontier]:
    """Those by which the loop goes through the arrays of the goal, if any does."""
    arrays = set(map(terms.root, terms.find(goal, Kind.CELL)))
    used = (term for each in (loop, *loop.inner) for term in each.terms_used())
    indexes = [cell.parts[1] for term in used for cell in terms.find(term, Kind.CELL) if terms.root(cell) in arrays]
    indexing = [each for each in loop.frontiers if any(each.term in terms.walk(index) for index in indexes)]
    sizes = [each for each in loop.frontiers if each.term.kind is Kind.SIZE and each.term.parts[0] in arrays]
    return list(dict.fromkeys([*indexing, *sizes])) or loop.frontiers


def _square(whole: Term, part: Term, frontier: Frontier) -> Term:
    """Of a quantifier over pairs from one range, with the second variable cut down as the first is."""
    within, inner, variable = part.parts
    side, end = frontier.direction, ranges.limit(part, frontier.direction)
    if inner.name != whole.name or end is None or ranges.limit(whole, side) not in (None, ranges.limit(inner, side)):
        return part
    return terms.quantifier(whole.name, variable, within, ranges.limited(inner, side, end))


def _once_started(loop: LoopFacts, counter: Frontier, goal: Term) -> Iterator[Term]:
    """No value can be the greatest of none, so before the first iteration the variables are just as they started."""
    is_first = operation("==", counter.term, counter.start)
    yield operation("||", is_first, goal)
    for variable, start in loop.variables.items():
        if variable != counter.term and terms.mentions(goal, (variable,)):
            yield operation("==>", is_first, operation("==", variable, start))


def _cut(loop: LoopFacts, quantifier: Term, frontier: Frontier, end: Term) -> Term:
    """A counter with longer steps may end beyond the range, so that keeps its own limit too."""
    step = loop.steps.get(frontier.term)
    may_overshoot = step is not None and step.value not in (1, -1)
    return ranges.limited(quantifier, frontier.direction, end, keeps_old=may_overshoot)


def _ends(loop: LoopFacts, quantifier: Term, frontier: Frontier) -> tuple[Term, Term]:
    """Where the done part may end. If the guard says where the frontier stops, the whole range is done there."""
    plain = linear.plus(frontier.term, frontier.direction == DOWN)
    limit = ranges.limit(quantifier, frontier.direction)
    if limit and frontier.stop:
        offset = linear.minus(limit, frontier.stop)
        return linear.plus(frontier.term, offset), plain
    is_exact = frontier.term in loop.steps and frontier in loop.frontiers
    return plain, plain if is_exact and not frontier.stop else linear.plus(plain, frontier.direction)


def _alone(goal: Term, cut: dict[Term, Term]) -> Iterator[Term]:
    """A quantifier under a condition: a search goes on while it has found no witness."""
    for whole, part in cut.items():
        if whole != goal and part.name in (FORALL, EXISTS):
            yield part if part.name == FORALL else terms.negation(part)


def _totals(loop: LoopFacts, cut: dict[Term, Term]) -> Iterator[Term]:
    """A sum or a count that the goal goes on to compute with may be in any variable."""
    for part in (each for each in cut.values() if each.name in (terms.SUM, terms.NUM_OF)):
        for variable in (each for each in loop.numbers if each not in loop.steps):
            yield operation("==", variable, linear.plus(loop.variables[variable], part))


def _untouched(loop: LoopFacts, quantifier: Term, frontier: Frontier) -> Iterator[Term]:
    """The rows that are still to come are as they were. For single cells, the body says that more exactly."""
    if quantifier.name != FORALL or quantifier.parts[1].name != FORALL:
        return
    inner = quantifier.parts[1]
    for cell in terms.find(inner.parts[1], Kind.CELL):
        if (first := loop.with_first_cells(cell)) != cell:
            row = terms.quantifier(FORALL, inner.parts[2], inner.parts[0], operation("==", cell, first))
            rows = terms.quantifier(FORALL, quantifier.parts[2], quantifier.parts[0], row)
            ahead = linear.plus(frontier.term, frontier.direction == DOWN)
            if cell.parts[0].kind is Kind.CELL:
                yield ranges.limited(rows, -frontier.direction, ahead)
                yield ranges.limited(rows, -frontier.direction, linear.plus(ahead, frontier.direction))


def _current_rows(loop: LoopFacts, goal: Term) -> Iterator[Term]:
    """What a goal about a matrix says of the row, or the column, at which an outer loop stands."""
    outer = loop.outer
    if outer is None or outer.counter is None:
        return
    counter = outer.counter.term
    for whole in quantifiers(goal):
        within, body, variable = whole.parts
        if whole.name not in (FORALL, EXISTS):
            if body.name == whole.name and whole.name == terms.SUM:
                done = ranges.limited(whole, outer.counter.direction, counter)
                row = terms.substitute(body, {variable: counter})
                for frontier in loop.frontiers:
                    cut = _cut(loop, row, frontier, _ends(loop, row, frontier)[0])
                    yield terms.substitute(goal, {whole: operation("+", done, cut)})
        elif quantifiers(body):
            row = linear.tidy(terms.substitute(body, {variable: counter}))
            yield terms.substitute(goal, {whole: row})
            yield from _current_rows(outer, row)
            if body.name == whole.name and not terms.mentions(within, (body.parts[2],)):
                column = linear.tidy(terms.substitute(body.parts[1], {body.parts[2]: counter}))
                if not terms.mentions(body.parts[0], (variable,)):
                    yield terms.substitute(goal, {whole: terms.quantifier(whole.name, variable, within, column)})


def _with_progress(loop: LoopFacts, goal: Term) -> Iterator[Term]:
    """The goal as if the loop ended now: `sum == f(n)` becomes `sum == f(i)` where `i` counts up to `n`."""
    if not loop.varies(goal):
        return
    in_ranges = [part for each in terms.find(goal, Kind.QUANTIFIER) for part in terms.walk(each.parts[0])]
    for frontier in (each for each in loop.frontiers if each.stop):
        assert frontier.stop
        length, done = (linear.minus(each, frontier.start) for each in (frontier.stop, frontier.term))
        for limit in (each for each in linear.summands(length) if each.value is None and each in terms.walk(goal)):
            if limit in in_ranges:
                continue
            # The limit may be where the counter starts, and so be a part of what is done too.
            solved = linear.solve(linear.minus(terms.substitute(length, {limit: terms.K}), done), terms.K)
            for offset in (0, -1, 1) if terms.find(goal, Kind.CALL) else (0,):
                if solved:
                    yield linear.tidy(terms.substitute(goal, {limit: linear.plus(solved[1], offset)}))


def _with_rest(loop: LoopFacts, goal: Term) -> Iterator[Term]:
    """Where the result is to be a function of the inputs, the loop may keep that function of its own variables."""
    current = {start: each for each, start in loop.variables.items() if start.value is None}
    for result, wanted in (goal.parts, goal.parts[::-1]) if goal.applies("==") else ():
        rest = terms.substitute(wanted, current)
        if rest != wanted and wanted.is_integer and not loop.varies(wanted):
            yield operation("==", rest, wanted)
            if result.is_integer and result not in terms.walk(rest):
                yield from (operation("==", operation(sign, result, rest), wanted) for sign in "+*")
