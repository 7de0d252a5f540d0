"""`surely_advances`: the loops whose state cannot repeat within a run, so that nothing need watch for that."""

from __future__ import annotations

from locfaults.ir.core import Assign, Const, Expr, Op, Progress, Var
from locfaults.ir.graph import Block, Function, Goto
from locfaults.ir.sorts import INT, LONG

_LONGEST_STEP = 16
"""With such steps, an `int` comes round to its first value only after more iterations than any run has."""


def surely_advances(progress: Progress, latch: Block, function: Function) -> bool:
    """Whether a watched variable is changed only by a small step in the block that ends each iteration."""
    if not (isinstance(latch.exit, Goto) and latch.exit.target.index <= latch.index):
        return False
    earlier = (each for block in function.blocks[latch.exit.target.index : latch.index] for each in block.instructions)
    changed = {getattr(each, "target", None) for each in earlier}
    offsets: dict[Expr | None, tuple[Var, int] | None] = {each: (each, 0) for each in progress.watched}
    for each in latch.instructions:
        offsets[getattr(each, "target", None)] = _offset(each.value, offsets) if isinstance(each, Assign) else None
    moves = [(each, offsets[each]) for each in progress.watched if each.sort in (INT, LONG) and each not in changed]
    return any(move and move[0] is each and 0 < abs(move[1]) <= _LONGEST_STEP for each, move in moves)


def _offset(value: Expr, offsets: dict[Expr | None, tuple[Var, int] | None]) -> tuple[Var, int] | None:
    """The value as that of a variable at the start of the block, plus a number."""
    match value:
        case Op(name="wrap", operands=(inner, Const(value=int(low)), _)) if low <= INT.bounds[0]:
            return _offset(inner, offsets)
        case Op(name="add" | "sub", operands=(inner, Const(value=int(step)))) if known := _offset(inner, offsets):
            return known[0], known[1] + (step if value.name == "add" else -step)
    return offsets.get(value)
