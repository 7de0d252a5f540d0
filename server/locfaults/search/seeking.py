"""`admitted_inputs`: inputs that meet a precondition and invariants which random ones never do.

The solver is asked about the precondition alone, which is often within its reach where the whole method is not.
"""

from __future__ import annotations

import itertools

from locfaults.budget import Budget
from locfaults.inputs.domain import Domain
from locfaults.inputs.values import Input
from locfaults.search.model_checking import Model, prover
from locfaults.search.schedule import Level

_INPUTS = 8
_LEVELS = (
    Level(2, short_arrays=True, links=1, has_sharing=False),
    Level(2, short_arrays=True, links=2),
    *(Level(unwind, short_arrays=True, has_sharing=False) for unwind in (4, 8, 16)),
)
_ALLOWANCE = 220_000


def admitted_inputs(domain: Domain, budget: Budget, effort: int) -> list[Input]:
    """A few of the smallest."""
    found: list[Input] = []
    with budget.allowance(_ALLOWANCE * effort):
        for level in _LEVELS:
            with prover(budget) as fresh:
                for each in itertools.islice(Model(domain, level, fresh, precondition_only=True).admitted(), _INPUTS):
                    found.append(each)  # One by one, since the allowance may end at any time.
            if found:
                break
    return found
