"""Which methods a proved contract can stand in for, and in which methods it can.

Both are functions from numbers to a number that touch nothing else. So the contract covers all that a call does, and
no invariant of an object needs to hold for it.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeGuard

from locfaults.ir import core
from locfaults.ir.graph import instructions_in
from locfaults.ir.sorts import Scalar
from locfaults.ir.task import Task
from locfaults.java.lower import routines
from locfaults.java.semantic import contracts, typed
from locfaults.java.semantic.members import once
from locfaults.java.semantic.symbols import MethodSymbol

_EFFECTS = core.Store, core.New, core.NewArray, core.CopyCells, core.Native, core.Choose


@once
def is_scalar_function(method: MethodSymbol) -> bool:
    """A static method from numbers to a number, whose contract calls nothing."""
    if method.owner.is_library or not (
        method.is_static and method.declaration.body and contracts.written_cases(method)
    ):
        return False
    has_numbers = all(isinstance(each.sort, Scalar) for each in (method.result, *method.parameter_types))
    nodes = typed.walk(*contracts.cases(method))
    return has_numbers and not any(isinstance(each, typed.Call | typed.Definitions) for each in nodes)


def has_summary(routine: core.Routine) -> TypeGuard[routines.Body]:
    return type(routine) is routines.Body and is_scalar_function(routine.subject)


def is_self_contained(task: Task, stood_in_for: Iterable[MethodSymbol] = ()) -> bool:
    """Whether its code has no state, throws nothing and assumes nothing. An `assume` could leave a caller no run."""
    uses = task.uses
    if task.recursive or uses.statics or uses.initializers or uses.caught or uses.diverging:
        return False
    summaries = set(map(routines.Body, stood_in_for))
    code = (each for name, each in task.functions.items() if not (name.is_contract or name in summaries))
    return not any(
        isinstance(each, _EFFECTS) or (isinstance(each, core.Check) and each.site.is_assumed)
        for each in instructions_in(block for function in code for block in function.blocks)
    )
