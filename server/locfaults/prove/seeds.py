"""`seeds`: the inputs from which a proof's failed steps start. A real run that fails may lie near them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from locfaults.budget import Budget
from locfaults.inputs.domain import Domain
from locfaults.inputs.names import root_name
from locfaults.inputs.values import LENGTH, Path
from locfaults.prove.inference.driver import Proof
from locfaults.prove.results import Object, Outcome, State, Unprovable, Value
from locfaults.prove.verifier import Verifier

_MOST = 3
_DEEPEST = 4
_ALLOWANCE = 300_000
"""In units of work."""


def seeds(proof: Proof, domain: Domain, budget: Budget, effort: int) -> list[dict[Path, int]]:
    """The paths are those of the domain that was searched."""
    refuted = [site for site, outcome in proof.result.failed.items() if outcome is Outcome.REFUTED][:_MOST]
    found: list[dict[Path, int]] = []
    if refuted:
        with (
            suppress(Unprovable),
            budget.allowance(_ALLOWANCE * effort),
            Verifier(proof.program, proof.domain, budget, effort) as verifier,
        ):
            for site in refuted:
                if (model := verifier.model(site, proof.enabled, size=None)) and model.entry:
                    found.append(dict(_of_state(model.entry, domain)))
    return found


def _of_state(state: State, domain: Domain) -> Iterator[tuple[Path, int]]:
    for root in domain.schema.parameters:
        yield from _numbers((root,), state.variables.get(root_name(root)))
    for root in domain.schema.statics:
        yield from _numbers((root,), state.statics.get(root))


def _numbers(path: Path, value: Value) -> Iterator[tuple[Path, int]]:
    if isinstance(value, int):
        yield path, value
    elif isinstance(value, Object) and len(path) <= _DEEPEST:
        if value.length is not None:
            yield (*path, LENGTH), value.length
        for field, held in value.fields.items():
            yield from _numbers((*path, field), held)
        for index, held in value.cells.items():
            yield from _numbers((*path, index), held)
