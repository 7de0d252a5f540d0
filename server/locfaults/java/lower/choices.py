"""`choose` lowers all the options of one place, so that a static field can say which of them runs."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from locfaults.ir.core import TRUE, ZERO, Const, Static, op
from locfaults.ir.graph import Block
from locfaults.java.edits import Options
from locfaults.java.errors import Refusal
from locfaults.java.lower.context import Context

_Option = TypeVar("_Option")


def choose(cx: Context, choices: Options[_Option], lower: Callable[[Context, _Option], None]) -> Block:
    """Each option ends in the block that is returned. What is emitted next runs if none of them is chosen."""
    code, end, original, chosen = cx.code, Block(), Block(), Static(choices.selector)

    def among(first: int, after: int) -> None:
        if after - first > 1:
            middle, upper = (first + after) // 2, Block()
            code.require(op("le", chosen, Const(middle)), upper)
            among(first, middle)
            code.start(upper)
            among(middle, after)
            return
        try:
            with code.apart() as fragment:
                lower(cx.but(is_strict=True), choices.options[first])
        except Refusal:
            choices.refused.add(first)
            code.goto(original)
        else:
            code.attach(fragment, TRUE, original)
            code.goto(end)

    if choices.options:
        known = len(code.blocks)
        code.require(op("lt", ZERO, chosen), original)
        among(0, len(choices.options))
        for block in code.blocks[known:]:
            block.is_option = True
        code.start(original)
    return end
