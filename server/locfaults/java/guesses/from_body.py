"""Guesses about the cells that a loop has passed, from what its body writes there and tests there."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.sorts import ArraySort, Reference
from locfaults.java.guesses import linear, ranges, reading, sequences, terms
from locfaults.java.guesses.facts import Frontier, LoopFacts, Path
from locfaults.java.guesses.ranges import UP
from locfaults.java.guesses.states import Store
from locfaults.java.guesses.terms import EXISTS, HOLE, ZERO, K, Kind, Term, operation

_EXTREMES = {f"{HOLE}.max({HOLE}, {HOLE})": ">", f"{HOLE}.min({HOLE}, {HOLE})": "<"}


def guesses(loop: LoopFacts) -> Iterator[Term]:
    stores = dict.fromkeys(store for path in loop.paths for store in path.stores)
    if counter := loop.counter:
        yield from _no_early_exit(loop, counter)
        yield from _filled(loop, counter)
        yield from _chosen(loop, counter)
    yield from _unwritten(loop, list(stores))
    yield from _collected(loop, list(stores))
    yield from _narrowed(loop)


def _each_iteration(counter: Frontier, said: Term, name: str = terms.FORALL) -> Term:
    low, end = counter.swept()
    return terms.quantifier(name, K, ranges.between(low, K, end), said)


def _tests(loop: LoopFacts, path: Path, counter: Frontier) -> list[Term]:
    """What the path tests in the iteration `K`, apart from how far the counters have come."""
    tests = (each for each in path.conditions if terms.mentions(each, (*loop.steps, counter.term)))
    return [loop.in_iteration(each, counter, K) for each in tests if not _is_limit(each)]


def _is_limit(condition: Term) -> bool:
    if linear.slack(condition) is None:
        return False
    cells = (each for each in terms.find(condition, Kind.CELL) if not isinstance(each.sort, ArraySort))
    return not (any(cells) or any(each.kind is Kind.CALL or each.applies("%") for each in terms.walk(condition)))


def _no_early_exit(loop: LoopFacts, counter: Frontier) -> Iterator[Term]:
    """No earlier iteration has left the loop."""
    tests = [
        [each for each in _tests(loop, path, counter) if not terms.mentions(each, loop.variables)]
        for path in loop.paths
    ]
    for each in tests[0]:
        if all(each in listed for listed in tests):
            yield _each_iteration(counter, loop.with_first_cells(each))


def _filled(loop: LoopFacts, counter: Frontier) -> Iterator[Term]:
    yield from _values(loop, counter)
    for each in loop.paths[0].lengths:
        yield _each_iteration(counter, loop.in_iteration(operation("==", *each), counter, K))


def _values(loop: LoopFacts, counter: Frontier) -> Iterator[Term]:
    for written in dict.fromkeys(store.cell for path in loop.paths for store in path.stores):
        cell = loop.in_iteration(written, counter, K)
        if cell == written or terms.mentions(cell, loop.variables):
            continue
        if isinstance(cell.sort, Reference):
            yield _each_iteration(counter, operation("!=", cell, reading.NOTHING))
        for path in loop.paths:
            stored = next((each.value for each in reversed(path.stores) if each.cell == written), written)
            is_always = all(Store(written, stored) in each.stores for each in loop.paths)
            condition = terms.TRUE if is_always else loop.with_first_cells(terms.all_of(_tests(loop, path, counter)))
            value = loop.in_iteration(stored, counter, K)
            for meant in dict.fromkeys([loop.with_first_cells(value), value]):
                said = operation("==>", condition, operation("==", cell, meant))
                if not terms.mentions(said, loop.variables):
                    yield _each_iteration(counter, said)


def _chosen(loop: LoopFacts, counter: Frontier) -> Iterator[Term]:
    """A variable that only some iterations set: the best so far, where that is, or whether something was found."""
    for variable in loop.variables:
        for path, test, value in _assignments(loop, variable, counter):
            if terms.mentions(test, (variable,)):
                yield from _best(loop, counter, variable, test, value)
            elif not terms.mentions(test, loop.variables):
                yield from _found(loop, counter, variable, test, value)
            if value == counter.term:
                yield from _where(loop, counter, variable, path)


def _best(loop: LoopFacts, counter: Frontier, variable: Term, test: Term, value: Term) -> Iterator[Term]:
    """No cell so far beats the variable. It may have started with the cell before the counter's first, as `a[0]`."""
    lost, earlier = terms.negation(test), counter._replace(start=linear.plus(counter.start, -counter.direction))
    lost = lost._replace(name=f"{lost.name}=") if lost.applies("<", ">") else lost
    yield from (_each_iteration(each, lost) for each in (counter, earlier))
    if isinstance(value.sort, Reference):
        yield _each_iteration(earlier, operation("==", variable, loop.in_iteration(value, counter, K)), EXISTS)


def _found(loop: LoopFacts, counter: Frontier, variable: Term, test: Term, value: Term) -> Iterator[Term]:
    is_untouched = operation("==", variable, loop.variables[variable])
    yield operation("==>", is_untouched, _each_iteration(counter, terms.negation(test)))
    if value == counter.term:
        yield operation("||", is_untouched, terms.substitute(test, {K: variable}))
    elif not loop.varies(value):
        yield operation("||", is_untouched, _each_iteration(counter, test, EXISTS))
        is_here = [*map(linear.not_negative, loop.slacks), terms.substitute(test, {K: counter.term})]
        yield operation("||", is_untouched, terms.all_of(is_here))


def _where(loop: LoopFacts, counter: Frontier, index: Term, path: Path) -> Iterator[Term]:
    """An index that has been passed, and the variables that were given the cell there."""
    is_untouched, (low, end) = operation("==", index, loop.variables[index]), counter.swept()
    yield operation("||", is_untouched, ranges.between(low, index, end))
    for other, held in path.values.items():
        if held and terms.find(held, Kind.CELL):
            yield (same := operation("==", other, loop.in_iteration(held, counter, index)))
            yield operation("||", is_untouched, same)


def _assignments(loop: LoopFacts, variable: Term, counter: Frontier) -> Iterator[tuple[Path, Term, Term]]:
    """Each path that gives it a new value, with the test for that in the iteration `K`, and the value."""
    for path in loop.paths:
        value, test = path.values.get(variable), terms.all_of(_tests(loop, path, counter))
        if value and value.applies("?") and variable in value.parts[1:]:
            condition, then, otherwise = value.parts
            test, value = (condition, then) if otherwise == variable else (terms.negation(condition), otherwise)
        elif value and value.name in _EXTREMES and variable in value.parts[1:]:
            sign, value = _EXTREMES[value.name], value.parts[1] if value.parts[2] == variable else value.parts[2]
            test = operation(sign, value, variable)
        if value and test != terms.TRUE and not terms.mentions(value, (variable,)):
            yield path, loop.in_iteration(test, counter, K), value


def _unwritten(loop: LoopFacts, stores: list[Store]) -> Iterator[Term]:
    """The cells ahead of each index that is written, and those behind its start, are as they were."""
    for array in dict.fromkeys(each.cell.parts[0] for each in stores):
        own = [each.cell for each in stores if each.cell.parts[0] == array]
        cell = own[0]._replace(parts=(array, K))
        kept, size = operation("==", cell, loop.with_first_cells(cell)), sequences.size(array)
        moving = [each for cell in own for each in _frontiers_at(loop, cell.parts[1])]
        if loop.varies(array) or isinstance(cell.sort, ArraySort):
            continue
        for each in moving:
            low, end = each.swept()
            yield ranges.for_all(end, size, kept)
            yield ranges.for_all(ZERO, low, kept)
        ups, downs = ([each.term for each in moving if (each.direction == UP) == way] for way in (True, False))
        if ups and downs:
            yield ranges.for_all(ups[0], linear.plus(downs[0], 1), kept)


def _collected(loop: LoopFacts, stores: list[Store]) -> Iterator[Term]:
    """The values of a rising variable that have been stored are below its present one."""
    for cell, value in stores:
        if value in loop.numbers and loop.direction(value) == UP:
            for index in (each for each in _frontiers_at(loop, cell.parts[1]) if each.direction == UP):
                is_below = linear.less(cell._replace(parts=(cell.parts[0], K)), value)
                yield from (ranges.for_all(low, index.term, is_below) for low in (ZERO, index.start))


def _frontiers_at(loop: LoopFacts, index: Term) -> Iterator[Frontier]:
    for each in (*loop.frontiers, *loop.derived_frontiers):
        if (offset := linear.minus(index, each.term).value) is not None:
            yield each._replace(term=index, start=linear.plus(each.start, offset))
            return


def _narrowed(loop: LoopFacts) -> Iterator[Term]:
    """A search that moves a limit past the cell that it tested has learned the same of all the cells between."""
    for frontier in (each for each in loop.frontiers if each.term not in loop.steps):
        for path in loop.paths:
            value = path.values.get(frontier.term)
            for test in path.conditions if value and value != frontier.term else ():
                for cell in terms.find(test, Kind.CELL):
                    offset = linear.minus(cell.parts[1], value or ZERO).value
                    said = terms.substitute(test, {cell: cell._replace(parts=(cell.parts[0], K))})
                    if offset is not None and not loop.varies(said):
                        low, end = frontier.swept(offset + frontier.direction)
                        yield ranges.for_all(low, end, said)
