"""`fails_when_consulted`: a method that only a contract calls is a suspect only if it fails in that very call."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from locfaults.budget import Budget
from locfaults.concrete.machine import FUEL, Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.values import Input
from locfaults.ir.core import Routine
from locfaults.java.lower.linker import runs_body
from locfaults.localize.evidence import Traced
from locfaults.localize.subject import Subject
from locfaults.search.capture import capture

_CALLS = 24
_ALLOWANCE = 30_000


def fails_when_consulted(subject: Subject, run: Traced, callee: Subject) -> bool:
    """Runs the callee's own check on the arguments that it got. If that cannot be done, it is taken to fail."""
    own, budget = callee.findings.domain, subject.budget
    if not callee.findings.failures:
        return False
    if run.outcome.cause or own.schema.statics or callee.method.is_constructor:
        return True
    with budget.allowance(_ALLOWANCE):
        domain = subject.findings.domain
        watcher = _CallWatcher(domain, budget, callee)
        watcher.run(build_state(domain, run.input), fuel=2 * run.outcome.fuel + FUEL)
        machine = Machine(own.task, budget)
        return any(each is None or machine.run(build_state(own, each)).key for each in watcher.inputs)
    return True


class _CallWatcher(Machine):
    def __init__(self, domain: Domain, budget: Budget, callee: Subject) -> None:
        super().__init__(domain.task, budget)
        self._callee = callee
        self.inputs: dict[Input | None, None] = {}

    def wrapped(self, routine: Routine, run: Callable[..., Any]) -> Callable[..., Any]:
        def watched(*arguments: Any) -> Any:
            self.inputs[self._input(arguments) if len(self.inputs) < _CALLS else None] = None
            return run(*arguments)

        return watched if runs_body(self.task, routine) is self._callee.method else run

    def _input(self, arguments: tuple[Any, ...]) -> Input | None:
        domain = self._callee.findings.domain
        slots = domain.schema.parameters
        values = [capture(domain, each, slot) for each, slot in zip(arguments, slots.values(), strict=True)]
        is_lost = any(value is None and each is not None for value, each in zip(values, arguments, strict=True))
        return None if is_lost else Input(dict(zip(slots, values, strict=True)))
