"""What the interpreter must know of a loop before it can skip iterations of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from locfaults.ir import core
from locfaults.ir.core import Expr, Var
from locfaults.ir.graph import Block, Branch, Function, Return, Throw
from locfaults.ir.quantifier_loops import tries_of_quantifier


@dataclass(eq=False)
class Loop:
    function: Function
    header: int
    end: int
    carried: tuple[Var, ...]
    """The variables that an iteration may assign, and whose values may be read after it."""
    is_unlimited: bool
    """Whether it evaluates a quantifier whose range has no limits."""


def loop_at(function: Function, header: int) -> Loop:
    key = Loop, header
    if key not in function.compiled:
        end = function.loops[header]
        steps = (each for block in function.blocks[header : end + 1] for each in block.instructions)
        assigned = dict.fromkeys(getattr(each, "target", None) for each in steps)
        # Values that are skipped do not count as tried, in this quantifier or in one inside it.
        tries = [tries_of_quantifier(function, each) for each in function.loops if header <= each <= end]
        carried = tuple(
            each
            for each in assigned
            if isinstance(each, Var) and each not in tries and _is_live(each, function.blocks[header])
        )
        function.compiled[key] = Loop(function, header, end, carried, bool(tries_of_quantifier(function, header)))
    loop: Loop = function.compiled[key]
    return loop


def _is_live(variable: Var, start: Block) -> bool:
    """Whether some path from here reads the variable before it assigns it."""
    reached = [start]
    seen = {start}
    for block in reached:
        following = block.successors
        for each in block.instructions:
            if variable in _variables(_read_by(each)):
                return True
            if getattr(each, "target", None) is variable:
                following = [block.handler] if block.handler else []
                break
        else:
            exit = block.exit
            read = (
                [exit.condition] if type(exit) is Branch else [exit.value] if isinstance(exit, Return | Throw) else []
            )
            if variable in _variables(read):
                return True
        reached += [each for each in following if each not in seen]
        seen.update(following)
    return False


def _read_by(instruction: core.Instruction) -> Iterable[Expr]:
    """Unlike `core.operands`, this includes marks, regions and the values that are only reported."""
    match instruction:
        case core.Check(condition, _, values):
            return condition, *values
        case core.Observe(value=value) | core.Finish(value=value) | core.Rewind(mark=value) | core.Resume(value):
            return (value,)
        case core.CheckFrame(mark, regions):
            parts = (part for each in regions for part in (each.target, each.low, each.high, *(each.rows or ())))
            return mark, *filter(None, parts)
    return core.operands(instruction)


def _variables(exprs: Iterable[Expr]) -> Iterator[Var]:
    for each in exprs:
        if isinstance(each, Var):
            yield each
        elif isinstance(each, core.IsFresh):
            yield each.mark
        yield from _variables(core.parts(each))
