"""`solver_proof`: for a right method without loops, one question to the solver is quicker than the tests before it."""

from __future__ import annotations

from contextlib import suppress

from locfaults.budget import Budget
from locfaults.inputs.domain import Domain
from locfaults.limits import TooLarge
from locfaults.options import Options
from locfaults.search import ranges
from locfaults.search.findings import Findings
from locfaults.search.model_checking import Model, prover
from locfaults.search.schedule import Level

_ALLOWANCE = 60_000
"""In units of work. It is lost if there is no proof, since the ordinary search starts afresh."""


def solver_proof(domain: Domain, options: Options, budget: Budget) -> Findings | None:
    """`None` unless the method is proved. The findings hold no runs, so they serve a verdict but no diagnosis."""
    task, own = domain.task, domain.pinned(domain.pins)
    findings = Findings(own, covered=frozenset(), is_admitted=True, completes=True)
    if task.has_loops or task.recursive or not findings.is_proof:
        return None
    with suppress(TooLarge), budget.allowance(_ALLOWANCE * options.effort), prover(budget) as fresh:
        # A precondition that may be ill-defined needs a warning with a real input.
        if not ranges.narrow(own, budget):
            model = Model(own, Level(2), fresh)
            is_right = not any(model.counterexamples((), ())) and model.can_complete()
            if is_right and not (model.unsettled() or model.bounds_reached()):
                return findings
    return None
