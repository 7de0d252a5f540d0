"""What the precondition says of each input by itself. Tests then hit it more often, and circuits get narrower."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.budget import Budget
from locfaults.inputs.domain import Domain
from locfaults.inputs.values import LENGTH, Path
from locfaults.ir import core
from locfaults.ir.bounds import LONGEST_RUN
from locfaults.ir.graph import Branch
from locfaults.ir.sites import FailureKind, Site, Status
from locfaults.ir.sorts import BIGINT, ArraySort, Field, Scalar
from locfaults.sat.bounds import implied_ranges
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic.machine import Frame, Machine
from locfaults.symbolic.memory import Memory, State
from locfaults.symbolic.unknown import InputBounds, UnknownInputs

_ALLOWANCE = 60_000
_HUGE = 1 << 200


class _Probe(Machine):
    """Lets each quantifier have any value."""

    def decided(self, branch: Branch, condition: Term, state: State, frame: Frame) -> Term:
        if not frame.block.is_quantifier:
            return condition
        first = frame.block.index
        blocks = frame.function.blocks[first : frame.function.loops.get(first, first) + 1]
        instructions = [each for block in blocks for each in block.instructions]
        if any(isinstance(each, core.Store) and isinstance(each.place, core.Cell) for each in instructions):
            return condition  # It fills an array, as `new int[n][m]` does, and what follows needs the cells.
        for each in instructions:
            if isinstance(each, core.Assign) and each.target in state.variables:
                sort = each.target.sort
                if isinstance(sort, Scalar):
                    bounds = (-_HUGE, _HUGE) if sort is BIGINT else sort.bounds
                    state.variables[each.target] = self.terms.var(*bounds)
        return self.terms.false


class _ShallowProbe(_Probe):
    """Stops at the first method of the user's that the precondition calls. What it has said before that stands."""

    def call(self, call: core.Call, state: State, frame: Frame) -> bool:
        if not call.blame or call.callee.is_library:
            return super().call(call, state, frame)
        self.stop(Site.cut(call.blame.span, LONGEST_RUN), self.here(state))
        return True


def narrow(domain: Domain, budget: Budget) -> list[Site]:
    """Fill in `domain.ranges`. Returns the clauses of the precondition that may be ill-defined on what is left out."""
    spent = budget.spent
    probe = _narrow(domain, budget, _Probe, _ALLOWANCE)
    # The many ways in which a called method can be cut short may hide what the plain clauses before it say.
    if not domain.ranges and (len(probe.cuts) > 1 or budget.spent - spent > _ALLOWANCE):
        _narrow(domain, budget, _ShallowProbe, _ALLOWANCE // 4)
    return [site for site, _ in probe.stops if site.kind is FailureKind.UNDEFINED_CONTRACT]


def _narrow(domain: Domain, budget: Budget, kind: type[_Probe], allowance: int) -> _Probe:
    terms = Terms(budget)
    inputs = UnknownInputs(domain, terms, InputBounds())
    probe = kind(domain.task, terms, inputs, unwind=1)
    with budget.allowance(allowance):
        probe.run(precondition_only=True)
        failing = [condition for site, condition in probe.stops if site.status is Status.FAIL]
        implied = implied_ranges(terms.any_of([probe.admitted, *failing, *(condition for _, condition in probe.cuts)]))
        if all(low <= high for low, high in implied.values()):
            domain.ranges = {path: implied[term] for path, term in inputs.unknowns.items() if term in implied}
            if any(term.op == "ite" for term in implied):
                for path, term in _through_aliases(probe.memory, inputs):
                    if term in implied and path not in domain.ranges:
                        own = inputs.unknowns[path]
                        low, high = max(own.lo, implied[term][0]), min(own.hi, implied[term][1])
                        domain.ranges |= {path: (low, high)} if low <= high else {}
    return probe


def _through_aliases(memory: Memory, inputs: UnknownInputs) -> Iterator[tuple[Path, Term]]:
    """What the precondition reads at each path.

    If `b` may be `a`, then `b.length` is a choice of two unknowns. What is true of that choice is true of the second
    one whenever it matters.
    """
    state, reads = State(inputs.terms.true, {}, {}), dict[Path, core.Expr]()
    for number, (root, value) in enumerate(inputs.roots.items()):
        variable = reads[root,] = core.Var(number, root.sort)
        state.variables[variable] = value
    for each in list(inputs.graph.objects.values()):
        if not (path := each.place.path) or path not in reads:
            continue
        holder, sort = reads[path], each.shape.sort
        inside: dict[Field | int, core.Expr]
        if isinstance(sort, ArraySort):
            indexes = [index.lo for index, _ in each.cells if index.lo == index.hi]
            inside = {LENGTH: core.Length(holder)}
            inside |= {index: core.Cell(holder, core.Const(index), sort.element) for index in indexes}
        else:
            inside = {field: core.Member(holder, field, sort.layout.index(field)) for field in each.fields}
        for step, read in inside.items():
            reads[*path, step] = read
            if (*path, step) in inputs.unknowns and isinstance(value := memory.evaluate(read, state), Term):
                yield (*path, step), value
