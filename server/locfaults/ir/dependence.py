"""`Dependence`: which instructions of a task may depend on some of its inputs, through data or through control.

It takes no account of the order of instructions, so it may see a dependence where there is none.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from locfaults.ir import core, sorts
from locfaults.ir.core import Expr, Instruction, Routine, Var
from locfaults.ir.graph import Block, Branch, Function, Return, Throw
from locfaults.ir.sorts import Field, Reference, Sort

_Holder = Var | Field | Sort | Function | Block
"""A variable, a field, the cells of a sort, the result of a function, or whether a block runs."""


class Dependence:
    def __init__(
        self, functions: Mapping[Routine, Function], sources: Iterable[Var | Field], ignored: Collection[Routine]
    ) -> None:
        """What is passed to the `ignored` functions counts for nothing."""
        self._functions, self._ignored = functions, ignored
        self._dependent: set[_Holder] = set(sources)
        self._throwing: set[Function] = set()
        size = -1
        while size != (size := len(self._dependent) + len(self._throwing)):
            for function in dict.fromkeys(functions.values()):
                for block in function.blocks:
                    self._follow(function, block)

    def affects(self, block: Block, instruction: Instruction) -> bool:
        if block in self._dependent:
            return True
        if isinstance(instruction, core.Call) and self._functions[instruction.callee] in self._dependent:
            return True
        return any(map(self._reads, core.operands(instruction)))

    def _reads(self, expr: Expr) -> bool:
        holder = expr if isinstance(expr, Var) else _holder(expr)
        return holder in self._dependent or any(map(self._reads, core.parts(expr)))

    def _follow(self, function: Function, block: Block) -> None:
        dependent = self._dependent
        for instruction in block.instructions:
            if isinstance(instruction, core.Call):
                if instruction.callee not in self._ignored:
                    self._call(function, block, instruction)
            elif self.affects(block, instruction):
                if isinstance(instruction, core.Store):
                    dependent.update(filter(None, [_holder(instruction.place)]))
                elif isinstance(instruction, core.CopyCells):
                    dependent.update(_ALL_CELLS)
                elif isinstance(instruction, core.Assign | core.NewArray | core.Choose | core.Native):
                    dependent.add(instruction.target)
                elif isinstance(instruction, core.Check) and instruction.site.exception and block.handler:
                    dependent.add(block.handler)
        match block.exit:
            case Branch(condition) if block in dependent or self._reads(condition):
                dependent.update(function.controlled_by(block))
            case Return(value) if block in dependent or self._reads(value):
                dependent.add(function)
            case Throw() if block in dependent:
                self._may_throw(function, block)

    def _call(self, caller: Function, block: Block, call: core.Call) -> None:
        callee, dependent = self._functions[call.callee], self._dependent
        dependent.update(
            each for each, given in zip(callee.parameters, call.arguments, strict=True) if self._reads(given)
        )
        if block in dependent:
            dependent.update(callee.blocks)
        if callee in dependent or block in dependent:
            dependent.add(call.target)
        if callee in self._throwing:
            self._may_throw(caller, block)

    def _may_throw(self, function: Function, block: Block) -> None:
        self._throwing.add(function)
        self._dependent.update(function.blocks[block.index :])


def _holder(expr: Expr) -> Field | Sort | None:
    if isinstance(expr, core.Cell):
        return _OBJECT_CELLS if isinstance(expr.element, Reference) else expr.element
    return expr.field if isinstance(expr, core.Static | core.Member) else None


_OBJECT_CELLS = Reference("cells")
"""One array may be read through several sorts."""
_ALL_CELLS = (_OBJECT_CELLS, *(each for each in vars(sorts).values() if isinstance(each, sorts.Scalar)))
