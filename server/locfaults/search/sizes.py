"""A precondition may demand arrays on which no run ends within the usual fuel. Tests then get what they need."""

from __future__ import annotations

from itertools import islice

from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.sampling import PATTERN_CELLS, Sampler
from locfaults.inputs.values import LENGTH
from locfaults.ir.bounds import LONGEST_RUN

_MOST_FUEL = 200 * FUEL
"""About a second."""
_SAMPLES = 24
_MEASURED = 2


def demands_large_arrays(domain: Domain) -> bool:
    return any(path[-1] is LENGTH and low > PATTERN_CELLS for path, (low, _) in domain.ranges.items())


def fuel_for_tests(domain: Domain, machine: Machine, effort: int) -> int:
    """Twice that of the first runs that the precondition lets through, if the usual fuel is too little for those."""
    used: list[int] = []
    for input in islice(Sampler(domain).samples(), _SAMPLES):
        outcome = machine.run(build_state(domain, input), fuel=FUEL if input.is_sparse else _MOST_FUEL * effort)
        if outcome.bound == LONGEST_RUN:
            break
        used += [outcome.fuel] * outcome.admitted
        if len(used) == _MEASURED or outcome.fuel > _MOST_FUEL // 8:
            break
    return 2 * most if (most := max(used, default=0)) > FUEL else FUEL
