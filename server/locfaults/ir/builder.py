"""`Builder`: makes a control-flow graph block by block, in the order of the source."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from locfaults.ir.core import ONE, ZERO, Assign, Call, Const, Expr, Instruction, Mark, New, Routine, Var, op
from locfaults.ir.graph import Block, Branch, Exit, Function, Goto, Subgraph, Uses
from locfaults.ir.sites import Site
from locfaults.ir.sorts import INT, MARK, VOID, ClassSort, Sort
from locfaults.ir.specifications import Enumeration, Fold, Quantify
from locfaults.source import Span


@dataclass
class Fragment:
    """Blocks that are built apart, for a lowering rule that must see the code before it decides where that goes."""

    first: Block
    last: Block
    blocks: list[Block] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return self.first is self.last and not self.first.instructions


class Builder:
    def __init__(self, span: Span) -> None:
        self.span = span
        self.variables = 0
        self.parameters: list[Var] = []
        self.caught = self.variable(MARK)
        self.uses = Uses()
        self.handler: Block | None = None
        self.block = Block()
        self.blocks = [self.block]
        self.has_nested = False
        """Whether some instruction holds code, so that the machines need the function expanded."""
        self._prologue: list[Instruction] = []

    def variable(self, sort: Sort) -> Var:
        self.variables += 1
        return Var(self.variables - 1, sort)

    def parameter(self, sort: Sort) -> Var:
        self.parameters.append(self.variable(sort))
        return self.parameters[-1]

    def emit(self, instruction: Instruction) -> None:
        self.block.instructions.append(instruction)

    def prepend(self, instruction: Instruction) -> None:
        """Emit at the start of the function."""
        self._prologue.append(instruction)

    def keep(self, value: Expr, sort: Sort) -> Var:
        """A new variable that holds the value as it is now."""
        variable = self.variable(sort)
        self.emit(Assign(variable, value))
        return variable

    def call(
        self,
        callee: Routine,
        *arguments: Expr,
        result: Sort = VOID,
        blame: Site | None = None,
        caller: Site | None = None,
    ) -> Var:
        """A new variable that holds what the callee returns."""
        variable = self.variable(result)
        self.emit(Call(variable, callee, arguments, blame, caller))
        return variable

    def new(self, sort: ClassSort) -> Var:
        """A new variable that holds a new object."""
        variable = self.variable(sort)
        self.uses.created[sort] = None
        self.emit(New(variable, sort))
        return variable

    def mark(self) -> Var:
        """A new variable that remembers the heap as it is now."""
        variable = self.variable(MARK)
        self.emit(Mark(variable))
        return variable

    def close(self, exit: Exit | None) -> None:
        """End the current block. What is emitted before the next `start` is dead code."""
        self.block.exit = exit
        self.block = Block()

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
        self.block = block

    def handle_with(self, handler: Block | None) -> None:
        """From here on, exceptions go to this block."""
        self.handler = handler
        self.start(Block())

    def require(self, condition: Expr, otherwise: Block, point: Span | None = None) -> None:
        """Go on if the condition holds."""
        following = Block()
        self.branch(condition, following, otherwise, point)
        self.start(following)

    @contextmanager
    def when(self, condition: Expr) -> Iterator[None]:
        """What the `with` block emits runs only if the condition holds."""
        if isinstance(condition, Const) and condition.value:
            yield
            return
        end = Block()
        self.require(condition, end)
        yield
        self.start(end)

    @contextmanager
    def counting(self, length: Expr) -> Iterator[Var]:
        """What the `with` block emits runs once for each index below the length."""
        header, end = Block(is_quantifier=True), Block()
        index = self.keep(ZERO, INT)
        self.start(header)
        self.require(op("lt", index, length), end)
        yield index
        self.emit(Assign(index, op("add", index, ONE)))
        self.goto(header)
        self.start(end)

    @contextmanager
    def apart(self) -> Iterator[Fragment]:
        """What the `with` block emits goes into a fragment, which `attach` adds to the function."""
        outside = self.block, self.blocks, self.handler
        self.block = Block(handler=self.handler)
        fragment = Fragment(self.block, self.block, [self.block])
        self.blocks = fragment.blocks
        try:
            yield fragment
        finally:
            fragment.last = self.block
            self.block, self.blocks, self.handler = outside

    @contextmanager
    def nested(self) -> Iterator[Subgraph]:
        """What the `with` block emits becomes the body of an instruction."""
        self.has_nested = True
        with self.apart() as fragment:
            yield fragment.blocks
        if fragment.last is not fragment.blocks[-1]:
            fragment.blocks.append(fragment.last)

    @contextmanager
    def for_all_below(
        self, length: Expr, fold: Fold = Fold.NONE, target: Var | None = None, found: Var | None = None
    ) -> Iterator[Var]:
        """Like `counting`, but emits a `Quantify`, so the body may change only `target` and `found`."""
        index = self.variable(INT)
        with self.nested() as body:
            yield index
        last = op("sub", length, ONE)
        self.emit(Quantify(fold, target, index, ZERO, last, body, found, Enumeration(length=length)))

    def attach(self, fragment: Fragment, condition: Expr, otherwise: Block) -> None:
        """Run the fragment if the condition holds, and go on at its end."""
        self.branch(condition, fragment.first, otherwise)
        self.blocks += fragment.blocks
        self.block = fragment.last

    def finish(self) -> Function:
        self.blocks[0].instructions[:0] = self._prologue
        return Function(self.span, self.parameters, self.caught, self.blocks, self.uses)
