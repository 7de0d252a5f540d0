"""`constants_of`: the numbers that a task mentions, near which it is likely to behave differently."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir import core
from locfaults.ir.graph import Branch, Function, Return
from locfaults.ir.sites import FailureKind
from locfaults.ir.task import Task


def constants_of(task: Task) -> list[int]:
    found: set[int] = set()
    for function in task.functions.values():
        if _numbers_in not in function.compiled:
            function.compiled[_numbers_in] = set(_numbers_in(function))
        found |= function.compiled[_numbers_in]
    return sorted(found)


def _numbers_in(function: Function) -> Iterator[int]:
    pending = [each.exit.condition for each in function.blocks if isinstance(each.exit, Branch)]
    pending += [each.exit.value for each in function.blocks if isinstance(each.exit, Return)]
    for instruction in (each for block in function.blocks for each in block.instructions):
        if isinstance(instruction, core.Assign):
            pending.append(instruction.value)
        elif isinstance(instruction, core.Check) and instruction.site.kind is not FailureKind.OVERFLOW:
            pending.append(instruction.condition)
        elif isinstance(instruction, core.Call):
            pending += instruction.arguments
    while pending:
        expr = pending.pop()
        if isinstance(expr, core.Const) and expr.value is not None:
            yield expr.value
        pending += core.parts(expr)
