"""Minimal correction sets and minimal cores, over selectors: 0..1 variables that drop a statement when they are 1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from locfaults.sat.gates import Gates
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term


def correction_sets(solver: Solver, goal: Term, selectors: Sequence[Term], max_size: int) -> Iterator[tuple[int, ...]]:
    """The minimal sets of selectors, as indexes, whose dropping lets the goal hold, by rising size.

    This is the algorithm of Liffiton and Sakallah. Right after each set, `solver.value` reads a model for it.
    """
    indexes, literals = _relevant(solver, goal, selectors)
    if not literals or max_size < 1:
        return
    wanted = solver.literal(goal)
    if solver.solve_literals([wanted, *[-literal for literal in literals]]):
        return
    if solver.failed_literals().isdisjoint([-literal for literal in literals]):
        return
    gates = solver.gates
    max_size = min(max_size, len(literals))
    # The blocking clauses bind only while this literal is assumed, so other enumerations never feel them.
    active = gates.fresh()
    exceeds = _count(gates, literals, max_size)
    counters = range(active + 1, gates.top + 1)
    try:
        for size in range(1, max_size + 1):
            if size > 1 and not solver.solve_literals([active, wanted]):
                return
            bound = [-literal for literal in exceeds[size : size + 1]]
            while solver.solve_literals([active, wanted, *bound]):
                dropped = solver.true_among(literals)
                # This also blocks every superset, which is why all later sets are minimal.
                gates.clauses.append([-active, *[-literals[position] for position in dropped]])
                yield tuple(indexes[position] for position in dropped)
            if solver.failed_literals().isdisjoint(bound):
                return
    finally:
        # These satisfy all the clauses that were added here, so the solver throws those away.
        gates.clauses += [(-active,), *zip(counters)]


def minimal_core(solver: Solver, goal: Term, selectors: Sequence[Term]) -> tuple[int, ...] | None:
    """A minimal set of selectors, as indexes, whose keeping rules the goal out. None if keeping them all does not."""
    indexes, literals = _relevant(solver, goal, selectors)
    wanted = solver.literal(goal)
    index_of = {-literal: index for literal, index in zip(literals, indexes, strict=True)}
    if solver.solve_literals([wanted, *index_of]):
        return None
    failed = solver.failed_literals()
    untried = [kept for kept in index_of if kept in failed]
    needed: list[int] = []
    while untried:
        candidate = untried.pop()
        if solver.solve_literals([wanted, *needed, *untried]):
            needed.append(candidate)
        else:
            failed = solver.failed_literals()
            untried = [kept for kept in untried if kept in failed]
    return tuple(sorted(index_of[kept] for kept in needed))


def _relevant(solver: Solver, goal: Term, selectors: Sequence[Term]) -> tuple[list[int], list[int]]:
    """The indexes and the literals of the selectors that the goal depends on."""
    cone = {goal}
    frontier = {goal}
    while frontier:
        frontier = {arg for term in frontier for arg in term.args} - cone
        cone |= frontier
    solver.budget.spend(len(cone) // 4)
    indexes = [index for index, selector in enumerate(selectors) if selector in cone and selector.lo != selector.hi]
    return indexes, [solver.literal(selectors[index]) for index in indexes]


def _count(gates: Gates, literals: list[int], most: int) -> list[int]:
    """A totalizer: its k-th literal, from 0 up to `most`, is forced true when more than k of the literals are.

    It forbids nothing until the negation of one of those is assumed.
    """
    from pysat.card import ITotalizer  # Imported late, for the reason given in `backend`.

    with ITotalizer(literals, ubound=most, top_id=gates.top) as totalizer:
        gates.top = max(gates.top, totalizer.top_id)
        gates.clauses += totalizer.cnf.clauses
        return list(totalizer.rhs)
