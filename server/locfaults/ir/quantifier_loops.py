"""How the machines tell the loops that evaluate quantifiers apart."""

from __future__ import annotations

from locfaults.ir.bounds import BoundKind
from locfaults.ir.core import Assign, Check, Expr, parts
from locfaults.ir.graph import Function
from locfaults.ir.sorts import BIGINT


def tries_of_quantifier(function: Function, header: int) -> Expr | None:
    """The variable in which a quantifier without limits counts the values that it has tried. Other loops have none."""
    if not function.blocks[header].is_quantifier:
        return None
    for block in function.blocks[header : function.loops[header] + 1]:
        if block.index != header and block.index in function.loops:
            break  # It counts before any loop of its body.
        for each in block.instructions:
            if isinstance(each, Check) and each.site.bound and each.site.bound.kind is BoundKind.QUANTIFIER:
                return parts(each.condition)[0]
    return None


def is_written_quantifier(function: Function, header: int) -> bool:
    """Whether the user wrote it. The front end's own loops, as over the cells of a frame, count in an `int`."""
    last = function.blocks[function.loops[header]].instructions[-1:]
    return function.blocks[header].is_quantifier and any(type(it) is Assign and it.target.sort is BIGINT for it in last)
