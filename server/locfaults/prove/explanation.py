"""`unproved`: what a method's invariants or recursive contract fail to prove, each with a state that shows it."""

from __future__ import annotations

from collections.abc import Container, Iterator
from contextlib import suppress
from typing import NamedTuple

from locfaults.budget import Budget
from locfaults.ir.loop_free import Role
from locfaults.ir.sites import Key, Reason, Site, Status
from locfaults.ir.specifications import Loop
from locfaults.java.lower.linker import runs_body
from locfaults.java.semantic import contracts
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.prove.annotations import are_named_in_clauses, is_measure_of, is_specified
from locfaults.prove.inference.driver import Proof
from locfaults.prove.results import Model, Unprovable
from locfaults.prove.verifier import Verifier

_MOST = 8
_PER_STATE = 400_000
"""An allowance, in units of work."""


class Unproved(NamedTuple):
    site: Site
    role: Role | None
    model: Model | None
    """States that meet all that the proof assumes and break the obligation. `None` if the prover has only given up."""
    rests_on_contracts: bool
    """Whether the proof has put a contract in the place of some call."""


class Blame(NamedTuple):
    """What a failed proof of a method may be laid to."""

    method: MethodSymbol
    is_recursive: bool
    provable: Container[Key]
    """What is proved once invariants are guessed for the annotated loops too, so that those loops are at fault."""


def unproved(written: Proof, blame: Blame, budget: Budget, effort: int) -> Iterator[Unproved]:
    """One for each clause or operation, in the order of a run. What fails for another reason is left out."""
    roles, told = written.program.roles, set[Key]()
    failed = [
        site
        for site in written.result.failed
        if site.status is Status.FAIL and not (site in roles and roles[site].hypothesis)
    ]
    if not failed:
        return
    with suppress(Unprovable), Verifier(written.program, written.domain, budget, effort) as verifier:
        for site in failed:
            if site.key in told or len(told) == _MOST:
                continue
            model, role = None, roles.get(site)
            with budget.allowance(_PER_STATE * effort):
                model = verifier.model(site, written.enabled)
            if _is_blamed(written, blame, site, role, model):
                told.add(site.key)
                yield Unproved(
                    site, role, model if _is_telling(written, blame, model) else None, bool(written.program.lemmas)
                )


def _is_telling(written: Proof, blame: Blame, model: Model | None) -> bool:
    """A state would mislead if it met a clause only by a made-up value of a recursive method in that clause."""
    task = written.domain.task
    partners = (one for each in task.summaries.values() if each.method is blame.method for one in each.recursion)
    own = [blame.method, *(e for e in partners if isinstance(e, MethodSymbol) and contracts.written_cases(e))]
    if model is None or not model.is_exact or (model.applied and are_named_in_clauses(own)):
        return False
    return all(runs_body(task, each) in own for each in model.applied)


def _is_blamed(written: Proof, blame: Blame, site: Site, role: Role | None, model: Model | None) -> bool:
    """The proof may also have lost track in a loop without annotations, or in a callee."""

    def is_own(loop: Loop) -> bool:
        return loop.method is blame.method and is_specified(loop.origin)

    if site.key in blame.provable or (site.reason is Reason.MEASURE_STAYS and is_measure_of(blame.method, site.span)):
        return True
    if model and model.loops:
        return is_own(model.loops[-1][0])
    if model:
        return blame.is_recursive and model.entry is not None
    if role and role.loop:
        return is_own(role.loop)
    return all(map(is_own, written.program.loops))
