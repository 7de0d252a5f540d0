"""`fields_that_matter` runs a failing input once more, to learn which fields of its objects the failure rests on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from locfaults.budget import Budget
from locfaults.concrete.heap import Object
from locfaults.concrete.machine import FUEL, Machine, Thrown
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.values import Instance
from locfaults.ir.core import Routine
from locfaults.ir.sites import FailureKind
from locfaults.ir.sorts import ClassSort, Field
from locfaults.ir.task import Task
from locfaults.java.semantic import typed
from locfaults.report.clauses import FalseClause, false_part
from locfaults.search.findings import Run


def fields_that_matter(domain: Domain, run: Run, clauses: Sequence[FalseClause], budget: Budget) -> set[Field] | None:
    """Those that the code reads, and those that the broken clause names. `None` if that cannot be told.

    The invariants read every field, so what the other clauses read is left out.
    """
    state = build_state(domain, run.input)
    instances = [each for each in state.objects if isinstance(each, Instance) and not each.sort.is_library]
    if not any(each.fields for each in instances):
        return None
    machine = _Watcher(domain.task, budget)

    class Watched(Object):
        __slots__ = ()

        def __getitem__(self, index: Any) -> Any:
            if machine.is_in_code and isinstance(self.sort, ClassSort):
                machine.read.add(self.sort.layout[index])
            return super().__getitem__(index)

    for each in instances:
        state.objects[each].__class__ = Watched
    outcome = machine.run(state, fuel=run.outcome.fuel + FUEL)
    if not outcome.key or outcome.key != run.outcome.key:
        return None
    if not clauses and (not machine.is_in_code or outcome.key.kind is FailureKind.UNDEFINED_CONTRACT):
        return None
    return machine.read | {field for each in clauses for field in _named(each)}


def _named(clause: FalseClause) -> set[Field]:
    """Those of the false part, and of what guards it, but not those of the conjuncts beside it."""
    part, _ = false_part(clause.root, clause.seen)
    beside = {
        id(inner)
        for node in typed.walk(clause.root.value)
        if isinstance(node, typed.Logical) and node.operator == "&&" and node.span.holds(part.span)
        for conjunct in typed.conjuncts(node)
        if not conjunct.span.holds(part.span)
        for inner in typed.walk(conjunct)
    }
    nodes = (each for each in typed.walk(clause.root.value) if id(each) not in beside)
    return {each.field for each in nodes if isinstance(each, typed.FieldRef)}


class _Watcher(Machine):
    def __init__(self, task: Task, budget: Budget) -> None:
        super().__init__(task, budget)
        self.read: set[Field] = set()
        self.is_in_code = False
        """After a failure, it tells where the run has stopped."""

    def wrapped(self, routine: Routine, run: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            outer, self.is_in_code = self.is_in_code, self._admitted and not routine.is_contract
            try:
                result = run(*arguments)
            except Thrown:
                self.is_in_code = outer
                raise
            self.is_in_code = outer
            return result

        return call
