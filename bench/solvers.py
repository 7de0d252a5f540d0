"""Race PySAT's solvers and cardinality encodings on formulas like those that locfaults makes.

    python bench/solvers.py [solvers | encodings] [--repeat N]

A figure is the best processor time in milliseconds, from the first term to closing the solver.
"""

from __future__ import annotations

import argparse
import math
import random
import time
from collections.abc import Callable, Iterable
from functools import partial
from unittest.mock import patch

from pysat.card import CardEnc, EncType

from locfaults.budget import Budget, OutOfTime
from locfaults.sat import mcs
from locfaults.sat.backend import DEFAULT_SOLVER, SOLVERS
from locfaults.sat.gates import Gates
from locfaults.sat.solver import Solver
from locfaults.sat.terms import Term, Terms

INT = (-(2**31), 2**31 - 1)
PATIENCE_SECONDS = 3
ENCODINGS = ("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer")

Workload = Callable[[Terms, Solver], None]


def as_int(t: Terms, term: Term) -> Term:
    return t.wrap(term, t.const(INT[0]), t.const(INT[1]))


def expect(solver: Solver, satisfiable: bool, *conditions: Term) -> None:
    if solver.solve(conditions) != satisfiable:
        raise AssertionError("the solver gave a wrong answer")


def start_up(t: Terms, solver: Solver) -> None:
    expect(solver, True, t.lt(t.var(0, 3), t.var(0, 3)))


def relaxed_chain(t: Terms, solver: Solver) -> None:
    """25 assignments that may each be dropped, and the correction sets of six goals about them."""
    rng = random.Random(1)
    cells = [t.const(rng.randrange(1000)) for _ in range(6)]
    selectors = [t.var(0, 1) for _ in range(25)]
    for selector in selectors:
        a, b, c = rng.sample(cells[-9:], 3)
        value = rng.choice([t.add(a, b), t.sub(a, b), t.add(a, t.const(100)), t.ite(t.lt(a, b), c, a)])
        cells.append(t.free(selector, as_int(t, value), *INT))
    for _ in range(6):
        a, b, c = rng.sample(cells[-12:], 3)
        goal = t.and_(t.lt(t.add(a, t.const(9000)), b), t.eq(c, t.const(7)))
        list(mcs.correction_sets(solver, goal, selectors, 3))


def relaxed_flags(t: Terms, solver: Solver) -> None:
    """Many small questions: 60 Boolean assignments, and the correction sets of 20 goals."""
    rng = random.Random(2)
    cells = [t.free(t.var(0, 1), t.const(rng.randrange(2)), 0, 1) for _ in range(12)]
    for _ in range(48):
        cells.append(t.free(t.var(0, 1), rng.choice([t.and_, t.or_])(*rng.sample(cells[-16:], 2)), 0, 1))
    selectors = [cell.args[0] for cell in cells]
    for _ in range(20):
        a, b, c = rng.sample(cells[-25:], 3)
        list(mcs.correction_sets(solver, t.all_of([a, t.not_(b), c]), selectors, 3))


def sorting(t: Terms, solver: Solver) -> None:
    """Bubble sort orders six ints."""
    cells = [t.var(*INT) for _ in range(6)]
    for end in (5, 4, 3, 2, 1):
        for i in range(end):
            a, b = cells[i : i + 2]
            cells[i : i + 2] = t.ite(t.lt(b, a), b, a), t.ite(t.lt(b, a), a, b)
    expect(solver, False, t.any_of(map(t.lt, cells[1:], cells)))


def maximum(t: Terms, solver: Solver) -> None:
    """A running maximum of five ints is no less than any."""
    cells = [t.var(*INT) for _ in range(5)]
    best = cells[0]
    for cell in cells:
        best = t.ite(t.lt(best, cell), cell, best)
    expect(solver, False, t.any_of([t.lt(best, cell) for cell in cells]))


def midpoint(t: Terms, solver: Solver) -> None:
    low, high = t.var(0, INT[1]), t.var(0, INT[1])
    middle = as_int(t, t.add(low, t.div(t.sub(high, low), t.const(2))))
    expect(solver, False, t.le(low, high), t.or_(t.lt(middle, low), t.lt(high, middle)))


def leap_years(t: Terms, solver: Solver) -> None:
    """A multiple of 400 is a multiple of 100, and that is a multiple of 4."""
    year = t.var(*INT)
    by_4, by_100, by_400 = (t.eq(t.rem(year, t.const(n)), t.false) for n in (4, 100, 400))
    expect(solver, False, by_100, t.not_(by_4))
    expect(solver, False, by_400, t.not_(by_100))


def percent(t: Terms, solver: Solver) -> None:
    """A discount is no more than the price, until the product overflows."""
    price = t.var(0, INT[1])
    product = t.mul(price, t.const(15))
    expect(solver, False, t.lt(price, t.div(product, t.const(100))))
    expect(solver, True, t.lt(t.div(as_int(t, product), t.const(100)), t.false))


def weekday(t: Terms, solver: Solver) -> None:
    """Tomorrow's weekday follows from today's."""
    day, week = t.var(0, 2**16), t.const(7)
    tomorrow = t.rem(t.add(day, t.true), week)
    expect(solver, False, t.not_(t.eq(tomorrow, t.rem(t.add(t.rem(day, week), t.true), week))))


def triangle(t: Terms, solver: Solver) -> None:
    """The triangle inequality, for the distances between three shorts."""
    a, b, c = (t.var(-(2**15), 2**15 - 1) for _ in range(3))
    ab, bc, ac = (t.ite(t.lt(x, y), t.sub(y, x), t.sub(x, y)) for x, y in ((a, b), (b, c), (a, c)))
    expect(solver, False, t.lt(t.add(ab, bc), ac))


def digits(t: Terms, solver: Solver) -> None:
    """Find an int whose digits add up to 60."""
    rest, total = t.var(0, INT[1]), t.false
    for _ in range(10):
        rest, total = t.div(rest, t.const(10)), t.add(total, t.rem(rest, t.const(10)))
    expect(solver, True, t.eq(total, t.const(60)))


def product(t: Terms, solver: Solver) -> None:
    """Find an overflowing product, and a quotient and remainder that were asked for."""
    a, b = t.var(*INT), t.var(*INT)
    expect(solver, True, t.not_(t.within(t.mul(a, b), *map(t.const, INT))))
    expect(solver, True, t.eq(t.div(a, b), t.const(12)), t.eq(t.rem(a, b), t.const(345)))


def lookup(t: Terms, solver: Solver) -> None:
    """Two reads from 100 positive cells are positive, and may differ."""
    cells = [t.var(*INT) for _ in range(100)]
    a, b = t.select(t.var(0, 99), cells), t.select(t.var(0, 99), cells)
    positive = t.all_of([t.lt(t.false, cell) for cell in cells])
    expect(solver, True, positive, t.lt(a, b))
    expect(solver, False, positive, t.le(a, t.false))


CORRECTIONS = [relaxed_chain, relaxed_flags]
PROOFS = [sorting, maximum, midpoint, triangle, leap_years, percent, weekday]
WORKLOADS = [start_up, *CORRECTIONS, *PROOFS, digits, product, lookup]


def milliseconds(workload: Workload, repeat: int, backend: str = DEFAULT_SOLVER) -> float:
    best = math.inf
    for _ in range(repeat):
        budget = Budget(PATIENCE_SECONDS)
        start = time.process_time()
        try:
            with Solver(budget, backend) as solver:
                workload(Terms(budget), solver)
        except OutOfTime:
            break
        best = min(best, (time.process_time() - start) * 1000)
    return best


def count_with(encoding: str, gates: Gates, literals: list[int], most: int) -> list[int]:
    """What `mcs._count` gives, from an encoding that needs its own clauses for each bound."""
    exceeds = gates.fresh_bits(most + 1)
    for bound in range(1, most + 1):
        formula = CardEnc.atmost(literals, bound, top_id=gates.top, encoding=getattr(EncType, encoding))
        gates.top = max(gates.top, formula.nv)
        gates.clauses += [[exceeds[bound], *clause] for clause in formula.clauses]
    return exceeds


def print_row(name: str, cells: Iterable[str | float]) -> None:
    print(f"{name:14}", *(f"{cell:>11}" if isinstance(cell, str) else f"{cell:11.2f}" for cell in cells), flush=True)


def race_solvers(repeat: int) -> None:
    print_row("", SOLVERS)
    for workload in WORKLOADS:
        print_row(workload.__name__, [milliseconds(workload, repeat, backend) for backend in SOLVERS])


def race_encodings(repeat: int) -> None:
    print_row("", ["ITotalizer", *ENCODINGS])
    for workload in CORRECTIONS:
        row = [milliseconds(workload, repeat)]
        for encoding in ENCODINGS:
            with patch.object(mcs, "_count", partial(count_with, encoding)):
                row.append(milliseconds(workload, repeat))
        print_row(workload.__name__, row)


def main() -> None:
    races = {"solvers": race_solvers, "encodings": race_encodings}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("race", nargs="?", choices=races, help="run only this race")
    parser.add_argument("--repeat", type=int, default=3, help="runs for each figure")
    arguments = parser.parse_args()
    for name, race in races.items():
        if arguments.race in (None, name):
            race(arguments.repeat)


if __name__ == "__main__":
    main()
