"""`by_contracts` proves a method from the contracts of its callees, whose bodies then cost nothing."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from locfaults.engine.job import Job
from locfaults.java.errors import Refusal
from locfaults.java.lower.linker import Linker, is_scalar_function, is_self_contained
from locfaults.java.semantic import contracts
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.options import Options
from locfaults.search.findings import Findings
from locfaults.search.search import Search

_PROVING = 60_000
"""An allowance, in units of work."""


def by_contracts(
    job: Job, linker: Linker, options: Options, is_trusted: Callable[[MethodSymbol], bool]
) -> Findings | None:
    """`None` unless the method holds. A failure here may only show a weak contract, so the bodies decide then."""
    with suppress(Refusal), job.budget.allowance(_PROVING * options.effort):
        if not is_scalar_function(job.method) or any(contracts.errors(job.method)):
            return None
        domain, callees = linker.link_by_contracts(job.method)
        is_simple = is_self_contained(domain.task, callees) and not domain.task.has_loops
        if callees and is_simple and all(map(is_trusted, callees)):
            findings = Search(domain, options, job.budget).exhaust()
            return findings if _is_proof(findings) else None
    return None


def may_stand_in(job: Job) -> bool:
    """Whether a method whose proofs have been tried is known to do all that its contract says, and nothing else."""
    findings = job.proof or job.findings
    if job.is_modular:
        return True
    if job.refusals or job.loss or not findings or findings.failures or findings.domain.is_pinned:
        return False
    is_proved = _is_proof(findings) or bool(job.proving and job.proving.left_open == ())
    return is_proved and is_self_contained(findings.task)


def _is_proof(findings: Findings) -> bool:
    is_whole = findings.is_exhaustive and not (findings.bounds or findings.undecided or findings.timed_out)
    return is_whole and findings.completes and not (findings.failures or findings.task.uses.gaps)
