"""`quick_proof`: a proof of a method with a patch that needs no tests, and no search of the original."""

from __future__ import annotations

from locfaults.budget import Budget
from locfaults.java.lower.linker import is_self_contained
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.localize.patches import PatchKind
from locfaults.localize.recheck import Recheck, quick_recheck
from locfaults.localize.subject import Context
from locfaults.repair.patches import TypedPatch


def quick_proof(context: Context, method: MethodSymbol, patch: TypedPatch, budget: Budget) -> Recheck:
    """It has findings only if the edited method is proved: from the contracts of its callees, or by the solver."""
    name = method, patch.edit
    if name not in context.rechecks:
        made = _by_contracts(context, method, patch, budget)
        context.rechecks[name] = made or quick_recheck(
            context.linker.edited(patch.edits), method, context.options, budget
        )
    return context.rechecks[name]


def _by_contracts(context: Context, method: MethodSymbol, patch: TypedPatch, budget: Budget) -> Recheck | None:
    """A proof that has not read the edited code stands, if the edited callees keep their contracts."""
    proof = context.proof_by_contracts(method) if patch.kind is PatchKind.CODE else None
    if proof is None or any(step.subject in proof.findings.task.uses.sources for step in patch.steps):
        return None
    is_proved = all(_keeps_contract(context, each, patch, budget) for each in proof.callees)
    return Recheck(proof.findings, None, 0) if is_proved else None


def _keeps_contract(context: Context, callee: MethodSymbol, patch: TypedPatch, budget: Budget) -> bool:
    """Whether it does all that its contract says, and nothing else."""
    if (findings := quick_proof(context, callee, patch, budget).findings) is None:
        return False
    own = context.proof_by_contracts(callee)
    return is_self_contained(findings.task, own.callees if own and own.findings is findings else ())
