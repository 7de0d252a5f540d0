"""What the precondition says of each input by itself. Tests then hit it more often, and circuits get narrower."""

from __future__ import annotations

from locfaults.budget import Budget
from locfaults.ir import core
from locfaults.ir.graph import Branch
from locfaults.ir.shape import Shape
from locfaults.ir.task import MAX_OBJECT_DEPTH
from locfaults.ir.types import BIGINT
from locfaults.sat.bounds import implied_ranges
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.inputs import InputBounds, Unbounded, UnknownInputs
from locfaults.symbolic.machine import Frame, Machine
from locfaults.symbolic.memory import State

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
                if (
                    isinstance(each, core.Assign)
                    and each.target in state.variables
                    and (type := each.target.type).bounds
                ):
                    state.variables[each.target] = self.terms.var(*((-_HUGE, _HUGE) if type is BIGINT else type.bounds))
        return self.terms.false


def narrow(shape: Shape, budget: Budget) -> list[core.Site]:
    """Fill in `shape.ranges`. Returns the clauses of the precondition that may be ill-defined on what is left out."""
    terms = Terms(budget)
    inputs = UnknownInputs(shape, terms, InputBounds(None, None, MAX_OBJECT_DEPTH))
    probe = _Probe(shape.task, terms, inputs, unwind=1)
    with budget.allowance(_ALLOWANCE):
        try:
            probe.run(precondition_only=True)
        except Unbounded:
            probe.admitted = probe.alive  # What has been read so far still holds.
        failing = [condition for site, condition in probe.stops if site.action == "fail"]
        implied = implied_ranges(terms.any_of([probe.admitted, *failing, *(condition for _, condition in probe.cuts)]))
        if all(low <= high for low, high in implied.values()):
            shape.ranges = {path: implied[term] for path, term in inputs.unknowns.items() if term in implied}
    return [site for site, _ in probe.stops if site.kind == "undefined-contract"]
