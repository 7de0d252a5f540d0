"""`Splicer`: the base of the passes that copy a graph, and put code of their own in place of some instructions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from locfaults.ir.builder import Builder
from locfaults.ir.core import Instruction
from locfaults.ir.graph import Block, Branch, Exit, Function, Goto, Subgraph
from locfaults.source import Span


class Splicer:
    """It never changes the graph that it copies, since other tasks share that graph."""

    def __init__(self, span: Span) -> None:
        self.code = Builder(span)

    def instruction(self, instruction: Instruction) -> None:
        """Emit what stands for it."""
        self.code.emit(instruction)

    def block(self, block: Block) -> None:
        for each in block.instructions:
            self.instruction(each)

    def leave(self, block: Block, exit: Exit | None) -> None:
        """End the copy of a block. The exit leads to copies."""
        self.code.close(exit)

    def function(self, function: Function) -> Function:
        return Function(function.span, function.parameters, function.caught, self.graph(function.blocks), function.uses)

    def graph(self, blocks: Sequence[Block]) -> list[Block]:
        """Copy the blocks. A jump or a handler that leads outside them keeps its target."""
        code, copies = self.code, _copies(blocks)
        code.blocks = []
        for block in blocks:
            copies[block].handler = code.handler = block.handler and copies.get(block.handler, block.handler)
            self._fill(block, copies, is_new=True)
            self.leave(block, redirected(block.exit, copies))
        return code.blocks

    def splice(self, body: Subgraph) -> None:
        """Emit a copy of the subgraph inline, and go on at its end."""
        copies = _copies(body)
        for block in body:
            copies[block].handler = self.code.handler
            self._fill(block, copies, is_new=block is not body[0])
            if block is not body[-1]:
                self.leave(block, redirected(block.exit, copies))

    def subgraph(self, body: Subgraph) -> Subgraph:
        with self.code.nested() as copy:
            self.splice(body)
        return copy

    def _fill(self, block: Block, copies: Mapping[Block, Block], *, is_new: bool) -> None:
        code, first = self.code, len(self.code.blocks)
        if is_new:
            code.block = copies[block]
            code.blocks.append(code.block)
        self.block(block)
        for made in code.blocks[first:] if block.is_option else ():
            made.is_option = True


def _copies(blocks: Sequence[Block]) -> dict[Block, Block]:
    return {each: Block(is_quantifier=each.is_quantifier) for each in blocks}


def redirected(exit: Exit | None, targets: Mapping[Block, Block]) -> Exit | None:
    if isinstance(exit, Goto):
        return Goto(targets.get(exit.target, exit.target))
    if isinstance(exit, Branch):
        then, otherwise = (targets.get(each, each) for each in (exit.then, exit.otherwise))
        return Branch(exit.condition, then, otherwise, exit.point)
    return exit
