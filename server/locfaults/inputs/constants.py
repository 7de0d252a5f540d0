"""`constants_of`: the numbers that a task mentions, near which it is likely to behave differently."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from locfaults.ir import core
from locfaults.ir.graph import Branch, Function, Return
from locfaults.ir.operators import FLOATING_OPERANDS
from locfaults.ir.sites import FailureKind
from locfaults.ir.sorts import Floating, Sort
from locfaults.ir.task import Task


class Constants(NamedTuple):
    """Neither list is empty."""

    whole: list[int]
    floating: list[float]
    """Includes the whole numbers, since Java converts those."""


def constants_of(task: Task) -> Constants:
    found: set[tuple[int, Floating | None]] = set()
    for function in task.functions.values():
        if _numbers_in not in function.compiled:
            function.compiled[_numbers_in] = set(_numbers_in(function))
        found |= function.compiled[_numbers_in]
    whole = sorted(value for value, sort in found if sort is None) or [0]
    floating = {sort.decode(value) for value, sort in found if sort and value != sort.nan}
    return Constants(whole, sorted(floating | {each for each in whole if abs(each) < 1 << 64}) or [0])


def _numbers_in(function: Function) -> Iterator[tuple[int, Floating | None]]:
    """Each with its sort, if it is the rank of a floating-point number."""
    pending: list[tuple[core.Expr, Sort | None]] = []
    for block in function.blocks:
        if isinstance(block.exit, Branch | Return):
            pending.append((block.exit.condition if isinstance(block.exit, Branch) else block.exit.value, None))
        for instruction in block.instructions:
            if isinstance(instruction, core.Assign):
                pending.append((instruction.value, instruction.target.sort))
            elif isinstance(instruction, core.Check) and instruction.site.kind is not FailureKind.OVERFLOW:
                pending.append((instruction.condition, None))
            elif isinstance(instruction, core.Call):
                pending += [(each, None) for each in instruction.arguments]
    while pending:
        expr, sort = pending.pop()
        if isinstance(expr, core.Const) and expr.value is not None:
            yield expr.value, sort if isinstance(sort, Floating) else None
        operands = FLOATING_OPERANDS.get(expr.name) if isinstance(expr, core.Op) else None
        pending += [(each, operands) for each in core.parts(expr)]
