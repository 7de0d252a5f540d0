"""`Modular` proves a method from the contracts of its callees, whose bodies then cost nothing."""

from __future__ import annotations

from contextlib import suppress

from locfaults.engine.job import Job
from locfaults.java.errors import Refusal
from locfaults.java.lower.linker import Linker, is_scalar_function, is_self_contained
from locfaults.java.semantic import contracts
from locfaults.localize.subject import Conditional
from locfaults.options import Options
from locfaults.search.shortcut import solver_proof


class Modular:
    def __init__(self, linker: Linker, options: Options) -> None:
        self._linker, self._options = linker, options
        self._proofs: dict[Job, Conditional | None] = {}

    def proof(self, job: Job) -> Conditional | None:
        """`None` does not mean that the method fails, since a callee's contract may just be too weak."""
        if job not in self._proofs:
            self._proofs[job] = self._prove(job)
        return self._proofs[job]

    def _prove(self, job: Job) -> Conditional | None:
        with suppress(Refusal):
            if not is_scalar_function(job.method) or any(contracts.errors(job.method)):
                return None
            domain, callees = self._linker.link_by_contracts(job.method)
            if callees and is_self_contained(domain.task, callees):
                findings = solver_proof(domain, self._options, job.budget.apart())
                return Conditional(findings, callees) if findings else None
        return None
