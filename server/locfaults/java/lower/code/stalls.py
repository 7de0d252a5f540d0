"""While tests run: the check that a loop is not stuck, for one that changes the heap and so never repeats a state.

If its conditions read only locals and strings, and an iteration leaves those as they were, every later one does too.
Only an exception can then end the loop, which fails the test as well unless it is caught.
"""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir import core
from locfaults.ir.core import ONE, TRUE, ZERO, Assign, Const, Expr, Var, op
from locfaults.ir.graph import Block, Branch
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BOOLEAN, Scalar
from locfaults.java.lower import routines
from locfaults.java.lower.context import Context

_PATIENCE = Const(20)
"""An exception within so many iterations says more about the fault."""


def check(cx: Context, blocks: Sequence[Block], first_inner: int, stalled: Var, site: Site) -> None:
    """At the end of an iteration. `stalled` counts those in a row that have changed nothing of what steers the loop."""
    code, instructions = cx.code, [each for block in blocks for each in block.instructions]
    writes = any(isinstance(each, core.Call | core.Store) for each in instructions)
    if not writes or (steering := _steering(blocks, instructions)) is None:
        return
    is_stalled: Expr = TRUE
    for variable in (each for each in steering if each.index < first_inner):
        before = code.variable(variable.sort)
        code.prepend(Assign(before, Const(variable.sort.default)))
        is_same = op("eq", before, variable) if isinstance(variable.sort, Scalar) else core.Same(before, variable)
        is_stalled = code.keep(op("and", is_stalled, is_same), BOOLEAN)
        code.emit(Assign(before, variable))
    code.emit(Assign(stalled, op("ite", is_stalled, op("add", stalled, ONE), ZERO)))
    cx.check(op("lt", stalled, _PATIENCE), site)


def _steering(blocks: Sequence[Block], instructions: Sequence[core.Instruction]) -> list[Var] | None:
    """The variables that the loop changes and that its conditions rest on, unless those rest on the heap too."""
    sources: dict[Var, list[core.Instruction]] = {}
    for each in instructions:
        if isinstance(target := getattr(each, "target", None), Var):
            sources.setdefault(target, []).append(each)
    pending: list[Expr] = [each.exit.condition for each in blocks if isinstance(each.exit, Branch)]
    found: dict[Var, None] = {}
    for expr in pending:
        if isinstance(expr, core.Static | core.Member | core.Cell):
            return None
        pending += core.parts(expr)
        if isinstance(expr, Var) and expr in sources and expr not in found:
            found[expr] = None
            if not all(isinstance(each, Assign) or _only_reads_text(each) for each in sources[expr]):
                return None
            pending += (operand for each in sources[expr] for operand in core.operands(each))
    return list(found)


def _only_reads_text(instruction: core.Instruction) -> bool:
    callee = instruction.callee if isinstance(instruction, core.Call) else None
    if not (isinstance(callee, routines.Body) and callee.owner.is_string):
        return False
    return all(isinstance(each.sort, Scalar) for each in (callee.subject.result, *callee.subject.parameter_types))
