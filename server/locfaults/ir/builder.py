"""`Builder`: makes a control-flow graph block by block, in the order of the source."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from locfaults.ir.core import Assign, Call, Const, Expr, Instruction, Mark, Routine, Site, Var
from locfaults.ir.graph import Block, Branch, Exit, Function, Goto, Uses
from locfaults.ir.types import HIDDEN, VOID, Type
from locfaults.source import Span


class Checkpoint(NamedTuple):
    blocks: int
    block: Block
    instructions: int
    assigned: int
    handler: Block | None


class Builder:
    def __init__(self, span: Span) -> None:
        self.span = span
        self.variables = 0
        self.parameters: list[Var] = []
        self.caught = self.variable(HIDDEN)
        self.uses = Uses()
        self.handler: Block | None = None
        self.block = Block(assigned=0)
        self.blocks = [self.block]
        self.assigned = 0
        """A bit for each variable that is surely assigned here; negative in code that cannot be reached."""
        self._prologue: list[Instruction] = []
        """Kept apart until the end, since it would shift the instructions that a checkpoint has counted."""

    def variable(self, type: Type) -> Var:
        self.variables += 1
        return Var(self.variables - 1, type)

    def parameter(self, type: Type) -> Var:
        self.parameters.append(self.variable(type))
        self.assigned |= 1 << self.parameters[-1].index
        return self.parameters[-1]

    def emit(self, instruction: Instruction) -> None:
        self.block.instructions.append(instruction)

    def prepend(self, instruction: Instruction) -> None:
        """Emit at the start of the function."""
        self._prologue.insert(0, instruction)

    def keep(self, value: Expr, type: Type) -> Var:
        """A new variable that holds the value as it is now."""
        variable = self.variable(type)
        self.emit(Assign(variable, value))
        return variable

    def call(self, callee: Routine, *arguments: Expr, result: Type = VOID, blame: Site | None = None) -> Var:
        """A new variable that holds what the callee returns."""
        variable = self.variable(result)
        self.emit(Call(variable, callee, arguments, blame))
        return variable

    def mark(self) -> Var:
        """A new variable that remembers the heap as it is now."""
        variable = self.variable(HIDDEN)
        self.emit(Mark(variable))
        return variable

    @property
    def is_reachable(self) -> bool:
        return self.assigned >= 0

    def close(self, exit: Exit | None) -> None:
        """End the current block. What is emitted before the next `start` is dead code."""
        self.block.exit = exit
        for successor in self.block.successors:
            if successor is not self.handler:
                successor.assigned &= self.assigned
        self.block, self.assigned = Block(), -1

    def goto(self, target: Block) -> None:
        self.close(Goto(target))

    def branch(self, condition: Expr, then: Block, otherwise: Block, point: Span | None = None) -> None:
        if isinstance(condition, Const) and point is None:
            self.goto(then if condition.value else otherwise)
        else:
            self.close(Branch(condition, then, otherwise, point))

    def start(self, block: Block) -> None:
        """Go on in this block. An open block falls through to it."""
        self.goto(block)
        block.handler = self.handler
        self.blocks.append(block)
        self.block, self.assigned = block, block.assigned

    def handle_with(self, handler: Block | None) -> None:
        """From here on, exceptions go to this block."""
        following = Block()
        if handler:
            handler.assigned &= self.assigned
        self.goto(following)
        self.handler = handler
        self.start(following)

    def require(self, condition: Expr, otherwise: Block, point: Span | None = None) -> None:
        """Go on if the condition holds."""
        following = Block()
        self.branch(condition, following, otherwise, point)
        self.start(following)

    @contextmanager
    def when(self, condition: Expr) -> Iterator[None]:
        """What the `with` block emits runs only if the condition holds."""
        end = Block()
        self.require(condition, end)
        yield
        self.start(end)

    def checkpoint(self) -> Checkpoint:
        return Checkpoint(len(self.blocks), self.block, len(self.block.instructions), self.assigned, self.handler)

    def roll_back(self, checkpoint: Checkpoint) -> None:
        """Forget all that was emitted since the checkpoint."""
        blocks, self.block, instructions, self.assigned, self.handler = checkpoint
        del self.blocks[blocks:], self.block.instructions[instructions:]
        self.block.exit = None

    def finish(self) -> Function:
        self.blocks[0].instructions[:0] = self._prologue
        return Function(self.span, self.parameters, self.caught, self.blocks, self.uses)
