"""What the precondition says of each input by itself. Tests then hit it more often, and circuits get narrower."""

from __future__ import annotations

from locfaults.budget import Budget
from locfaults.inputs.domain import Domain
from locfaults.ir import core
from locfaults.ir.graph import Branch
from locfaults.ir.sites import FailureKind, Site, Status
from locfaults.ir.sorts import BIGINT, Scalar
from locfaults.sat.bounds import implied_ranges
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.machine import Frame, Machine
from locfaults.symbolic.memory import State
from locfaults.symbolic.unknown import InputBounds, UnknownInputs

_ALLOWANCE = 60_000
_HUGE = 1 << 200


class _Probe(Machine):
    """Lets each quantifier have any value."""

    def decided(self, branch: Branch, condition: Term, state: State, frame: Frame) -> Term:
        if not frame.block.is_quantifier:
            return condition
        first = frame.block.index
        for block in frame.function.blocks[first : frame.function.loops.get(first, first) + 1]:
            for each in block.instructions:
                if isinstance(each, core.Assign) and each.target in state.variables:
                    sort = each.target.sort
                    if isinstance(sort, Scalar):
                        bounds = (-_HUGE, _HUGE) if sort is BIGINT else sort.bounds
                        state.variables[each.target] = self.terms.var(*bounds)
        return self.terms.false


def narrow(domain: Domain, budget: Budget) -> list[Site]:
    """Fill in `domain.ranges`. Returns the clauses of the precondition that may be ill-defined on what is left out."""
    terms = Terms(budget)
    inputs = UnknownInputs(domain, terms, InputBounds())
    probe = _Probe(domain.task, terms, inputs, unwind=1)
    with budget.allowance(_ALLOWANCE):
        probe.run(precondition_only=True)
        failing = [condition for site, condition in probe.stops if site.status is Status.FAIL]
        implied = implied_ranges(terms.any_of([probe.admitted, *failing, *(condition for _, condition in probe.cuts)]))
        if all(low <= high for low, high in implied.values()):
            domain.ranges = {path: implied[term] for path, term in inputs.unknowns.items() if term in implied}
    return [site for site, _ in probe.stops if site.kind is FailureKind.UNDEFINED_CONTRACT]
