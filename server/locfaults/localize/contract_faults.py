"""Signs that the contract is at fault, and not the code."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.shape import Shape, Valuation
from locfaults.java.lower.edits import Hole, Ignore
from locfaults.localize import dodging, trials
from locfaults.localize.subject import Subject, Surroundings
from locfaults.run.inputs import build_state
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.search.model_checking import Key
from locfaults.source import Span
from locfaults.symbolic.inputs import KnownInputs
from locfaults.symbolic.machine import Frame, Machine
from locfaults.symbolic.memory import State

_ALLOWANCE = 30_000


class _AnyResult(Machine):
    """Skips the method's body, and lets it return anything."""

    def __init__(self, shape: Shape, values: Valuation, terms: Terms) -> None:
        super().__init__(shape.task, terms, KnownInputs(terms, *build_state(shape, values)), 8)
        self.demands: dict[Span, list[Term]] = {}

    def call(self, call: core.Call, state: State, frame: Frame) -> bool:
        if call.callee.kind != "checked":
            return super().call(call, state, frame)
        assert call.target.type.bounds
        state.variables[call.target] = self.terms.var(*call.target.type.bounds)
        return False

    def stop(self, site: core.Site, condition: Term) -> None:
        if site.kind == "postcondition" and not self.blame:
            self.demands.setdefault(site.span, []).append(self.terms.not_(condition))


def contradicting_clauses(subject: Subject, key: Key) -> list[Span]:
    """A minimal set of postconditions that no result could meet on the failing input, if there is one.

    Only a method that changes nothing is asked, since otherwise a write could be what is missing.
    """
    shape, budget = subject.findings.shape, subject.budget
    instructions = (each for f in shape.task.functions.values() for block in f.blocks for each in block.instructions)
    if key[0] != "postcondition" or not subject.method.result.bounds or shape.task.statics:
        return []
    if any(isinstance(each, core.Store) for each in instructions) or _may_change_state(subject):
        return []
    with budget.allowance(_ALLOWANCE), Solver(budget) as solver:
        machine = _AnyResult(shape, subject.findings.failures[key].values, Terms(budget))
        machine.run()
        demands = {span: machine.terms.all_of(each) for span, each in machine.demands.items()}
        if machine.cuts or solver.solve(list(demands.values())):
            return []
        for span in list(demands):
            if not solver.solve([each for other, each in demands.items() if other != span]):
                del demands[span]
        return list(demands)
    return []


def _may_change_state(subject: Subject) -> bool:
    """Whether the contract seems to speak of a change: it compares with an old state, or allows a write."""
    for method, case in subject.method.cases if not subject.method.is_pure else ():
        for clause in case.clauses:
            text = method.owner.at(clause).text
            if "\\old" in text or (clause.keyword == "assignable" and "\\nothing" not in text):
                return True
            if clause.keyword == "ensures" and "\\result" not in text:
                return True
    return False


def holds_without(around: Surroundings, subject: Subject, clause: Hole) -> bool:
    """Whether the rest of the contract holds when this loop invariant, measure or assertion is ignored."""
    promises = (each.keyword == "ensures" for _, case in subject.method.cases for each in case.clauses)
    is_measure = clause.point.text.startswith("decreas")
    first = trials.KnownRuns(subject.findings).all
    if not (is_measure or any(promises)):
        return False
    checked = trials.check(around, subject, {clause.root: Ignore()}, first, subject.budget)
    if not (checked.findings and checked.passes):
        return False
    return not dodging.runs_away(subject.findings, checked.findings, subject.budget)
