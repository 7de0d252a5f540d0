"""Proofs of edited text: of a method with one of its fixes, and of a method with the invariants that it lacked."""

from __future__ import annotations

from collections.abc import Hashable

from locfaults.budget import Budget
from locfaults.ir.bounds import Bound
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.patches import Patch, TextEdit
from locfaults.localize.subject import Context
from locfaults.prove.coverage import left_open, may_be_lifted
from locfaults.repair.declarations.reanalysis import edited_method

_SUSPECTS = 3
_CANDIDATES = 3
# Allowances, in units of work
_PER_FIX = 800_000
_ALL_FIXES = 1_200_000


def bounded_fixes(diagnosis: Diagnosis) -> list[Patch]:
    """The fixes that are worth a proof, in the order in which they are shown."""
    suspects = (each for key in diagnosis.corrections for each in diagnosis.ranked(key)[:_SUSPECTS])
    fixes = dict.fromkeys(fix for each in suspects for fix in each.fixes)
    return [each for each in fixes if each.verified and may_be_lifted(each.verified)][:_CANDIDATES]


def prove_fixes(diagnosis: Diagnosis, sources: set[Hashable]) -> None:
    """Sets `Patch.left_open`. No rank depends on that: a real fault's fix may need an invariant that nobody guesses."""
    from locfaults.prove.inference.driver import Attempt

    context, (method, budget) = diagnosis.context, (diagnosis.subject.method, diagnosis.subject.budget)
    effort = context.options.effort
    with budget.allowance(_ALL_FIXES * effort):
        for patch in bounded_fixes(diagnosis):
            if edited := edited_method(context, method, patch.edit):
                attempt = Attempt(edited.linker, edited.method, None, budget, effort)
                try:
                    with budget.allowance(_PER_FIX * effort):
                        patch.left_open = left_open(attempt.prove())
                finally:
                    sources.update(edited.originals(attempt.sources))


def check_invariants(
    context: Context, method: MethodSymbol, edit: TextEdit, budget: Budget
) -> tuple[Bound, ...] | None:
    """What the edited text leaves open, if its annotations prove it with no help from guesses."""
    from locfaults.prove.inference.driver import Attempt

    edited = edited_method(context, method, edit)
    if edited is None:
        return None
    return left_open(Attempt(edited.linker, edited.method, None, budget, context.options.effort).as_written())
