"""`Solver`: can these conditions hold together, and with which values?

No question leaves a constraint behind: the clauses only define terms. So one solver serves any series of questions,
and stays usable after the budget has cut one short.
"""

from __future__ import annotations

from collections.abc import Sequence, Set

from locfaults.budget import Budget
from locfaults.sat.backend import DEFAULT_SOLVER, Backend
from locfaults.sat.blast import Blaster
from locfaults.sat.evaluate import evaluate
from locfaults.sat.gates import FALSE, TRUE, Gates
from locfaults.sat.term import Term


class Solver:
    def __init__(self, budget: Budget, backend: str = DEFAULT_SOLVER) -> None:
        self.budget = budget
        self._backend_name = backend
        self._backend: Backend | None = None
        self._reset()

    def _reset(self) -> None:
        self.gates = Gates(self.budget)
        self._blaster = Blaster(self.gates)
        self._asked: Backend | None = None
        """The backend, if the last question got as far as that."""
        self._model: list[int] | None = None
        self._values: dict[Term, int] = {}

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Free the solver's memory. A later question starts afresh."""
        if self._backend:
            self._backend.close()
            self._backend = None
        self._reset()

    def solve(self, assumptions: Sequence[Term]) -> bool:
        """Can all of these be true at once?"""
        if not all(term.hi for term in assumptions):
            return self.solve_literals([FALSE])
        return self.solve_literals(list(dict.fromkeys(self.literal(term) for term in assumptions if not term.lo)))

    def value(self, term: Term) -> int:
        """After a yes: the value of any term in the model that was found."""
        return term.lo if term.lo == term.hi else evaluate(term, self._values, self._read)

    @property
    def floating(self) -> Set[str]:
        """The floating-point operators that the questions so far have met."""
        return self._blaster.floating

    def literal(self, condition: Term) -> int:
        """The literal of a condition, for callers that add clauses of their own through `gates`."""
        return self._blaster.literal(condition)

    def solve_literals(self, literals: list[int]) -> bool:
        self._asked = self._model = None
        self._values = {}
        if FALSE in literals:
            return False
        if literals.count(TRUE) == len(literals):
            return True
        if self._backend is None:
            self._backend = Backend(self.budget, self._backend_name)
        self._backend.add(self.gates.take_clauses())
        answer = self._backend.solve(literals)
        self._asked = self._backend
        return answer

    def failed_literals(self) -> set[int]:
        """After a no: assumed literals that cannot all be true."""
        return set(self._asked.core()) if self._asked else {FALSE}

    def true_among(self, literals: Sequence[int]) -> list[int]:
        """After a yes: the positions of the literals that the model makes true."""
        if self._model is None:
            self._model = self._asked.model() if self._asked else [TRUE]
            self.budget.spent += len(self._model) // 32  # Not `spend`: reading an answer must never raise.
        model, size = self._model, len(self._model)
        # A variable that is in no clause is missing from the model, and counts as false.
        return [
            position
            for position, literal in enumerate(literals)
            if (model[abs(literal) - 1] == literal if abs(literal) <= size else literal < 0)
        ]

    def _read(self, unknown: Term) -> int | None:
        word = self._blaster.words.get(unknown)
        if word is None or not self._asked:
            return None
        bits = sum([1 << place for place in self.true_among(word)])
        return bits - (bits >> (len(word) - 1) << len(word))
