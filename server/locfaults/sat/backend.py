"""`Backend`: one incremental PySAT solver, run in slices so that the budget can stop it."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from itertools import repeat

from locfaults.budget import Budget

Clause = Sequence[int]

SOLVERS = {
    "minisat22": ("Minisat22", "minisat"),
    "minisatgh": ("MinisatGH", "minisat"),
    "glucose3": ("Glucose3", "glucose"),
    "glucose41": ("Glucose4", "glucose"),
    "glucose421": ("Glucose42", "glucose"),
    "maplesat": ("Maplesat", "maplesat"),
    "cadical195": ("Cadical195", "cadical"),
}
"""For each solver: its class in PySAT, and the attribute that holds its handle. `bench/solvers.py` compares them."""
DEFAULT_SOLVER = "minisat22"

_UNITS_PER_CALL = 10
_UNITS_PER_CONFLICT = 5
_PROPAGATIONS_PER_UNIT = 8
_FIRST_SLICE = 20_000
_LONGEST_SLICE = 200_000


class Backend:
    def __init__(self, budget: Budget, name: str = DEFAULT_SOLVER) -> None:
        # Imported late: it takes longer than checking most methods, and many never need a solver.
        import pysolvers  # type: ignore[import-not-found]
        from pysat import solvers

        self._budget = budget
        wrapper, handle = SOLVERS[name]
        self._solver = getattr(solvers, wrapper)()
        # PySAT's Python wrapper adds 60% to the cost of a clause, so clauses go straight to its extension module.
        self._add_clause = getattr(pysolvers, f"{name}_add_cl")
        self._handle = getattr(self._solver, handle)
        self._conflicts = 0
        self._propagations = 0

    def close(self) -> None:
        self._solver.delete()

    def add(self, clauses: list[Clause]) -> None:
        deque(map(self._add_clause, repeat(self._handle), clauses), maxlen=0)

    def solve(self, assumptions: list[int]) -> bool:
        budget, solver = self._budget, self._solver
        budget.counts["solver_calls"] += 1
        units = _FIRST_SLICE
        while True:
            allowed = int(max(min(units, budget.left), 0)) + 1
            solver.conf_budget(allowed // _UNITS_PER_CONFLICT + 1)
            with suppress(NotImplementedError):  # CaDiCaL counts only conflicts.
                solver.prop_budget(allowed * _PROPAGATIONS_PER_UNIT)
            # Without this flag PySAT takes over Ctrl-C, and jumps out of the solver with its memory half updated.
            answer: bool | None = solver.solve_limited(assumptions, expect_interrupt=True)
            self._charge()
            if answer is not None:
                return answer
            units = min(2 * units, _LONGEST_SLICE)

    def model(self) -> list[int]:
        """After a yes: the true literal of each variable that the solver has seen, starting with variable 1."""
        return self._solver.get_model() or []

    def core(self) -> list[int]:
        """After a no: assumptions that cannot all hold."""
        return self._solver.get_core() or []

    def _charge(self) -> None:
        totals = self._solver.accum_stats()
        conflicts, propagations = totals["conflicts"] - self._conflicts, totals["propagations"] - self._propagations
        self._conflicts += conflicts
        self._propagations += propagations
        self._budget.counts["conflicts"] += conflicts
        self._budget.spend(_UNITS_PER_CALL + conflicts * _UNITS_PER_CONFLICT + propagations // _PROPAGATIONS_PER_UNIT)
