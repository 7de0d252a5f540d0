"""`unroll`: the pass that writes out the loops with a small constant bound, which then need no invariant."""

from __future__ import annotations

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import FALSE, Check
from locfaults.ir.graph import Block, Function, Goto, instructions_in
from locfaults.ir.sites import Site
from locfaults.ir.specifications import Loop, head_of
from locfaults.ir.splicing import Splicer

_MOST_INSTRUCTIONS = 1_500


def unroll(function: Function) -> Function:
    """Inner loops first. The copies share their instructions."""
    for header in sorted(function.loops, reverse=True):
        head, blocks = head_of(function.blocks[header]), function.blocks[header : function.loops[header] + 1]
        if head and head.loop.iterations is not None and not head.loop.is_annotated:
            size = sum(1 for _ in instructions_in(blocks))
            if size * head.loop.iterations <= _MOST_INSTRUCTIONS:
                function = _written_out(function, header, head.loop, head.loop.iterations)
    return function


def _written_out(function: Function, header: int, loop: Loop, iterations: int) -> Function:
    """One copy more than there are iterations, for the test that ends the loop."""
    splicer, end = Splicer(function.span), function.loops[header] + 1
    blocks = splicer.graph(function.blocks)
    first = blocks[header:end]
    copies = [first, *(splicer.graph(first) for _ in range(iterations))]
    beyond = Block([Check(FALSE, Site.cut(loop.span, Bound(BoundKind.ITERATIONS, iterations)))])
    for copy, following in zip(copies, [*(each[0] for each in copies[1:]), beyond], strict=True):
        copy[-1].exit = Goto(following)
    blocks[header:end] = [*(block for each in copies for block in each), beyond]
    return Function(function.span, function.parameters, function.caught, blocks, function.uses)
