"""`expand`: the pass that turns quantifiers into loops and invariants into checks, which is what the machines run."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir.core import ONE, ZERO, Assign, Check, Const, Instruction, op
from locfaults.ir.graph import Block, Function
from locfaults.ir.loop_free import Assume, Demand
from locfaults.ir.sorts import BIGINT
from locfaults.ir.specifications import Abstraction, Invariant, LoopHead, Quantify
from locfaults.ir.splicing import Splicer
from locfaults.source import Span


def expand(function: Function) -> Function:
    """What only a proof reads is left out."""
    return _Expander(function.span).function(function)


def expanded(blocks: Sequence[Block], span: Span) -> list[Block]:
    """The same for a part of a function that is still being built."""
    return _Expander(span).graph(blocks)


class _Expander(Splicer):
    def instruction(self, instruction: Instruction) -> None:
        match instruction:
            case Quantify():
                self._loop(instruction)
            case Invariant(hypothesis=None) | Abstraction():
                self.splice(instruction.body)
            case Invariant() | LoopHead() | Demand() | Assume():
                pass
            case _:
                self.code.emit(instruction)

    def _loop(self, quantify: Quantify) -> None:
        code, header, end, variable = self.code, Block(is_quantifier=True), Block(), quantify.variable
        step, goes_on, tried, too_many, length = quantify.enumeration
        low, high = quantify.low or Const(BIGINT.bounds[0]), quantify.high or Const(BIGINT.bounds[1])
        code.emit(Assign(variable, {1: low, -1: high, 0: ZERO}[step]))
        if tried:
            code.emit(Assign(tried, ZERO))
        code.start(header)
        if length:
            code.require(op("lt", variable, length), end)
        else:
            code.require(op("le", low, variable) if step < 0 else op("le", variable, high), end)
        if goes_on:
            code.require(goes_on, end)
        if tried and too_many and too_many.bound:
            code.emit(Check(op("lt", tried, Const(too_many.bound.limit)), too_many))
            code.emit(Assign(tried, op("add", tried, ONE)))
        self.splice(quantify.body)
        if step:
            following = op("add", variable, Const(step))
        else:  # 0, -1, 1, -2 and so on, which passes the highest value just after the lowest.
            following = op("sub", op("ite", op("lt", variable, ZERO), ZERO, Const(-1)), variable)
        code.emit(Assign(variable, following))
        code.goto(header)
        code.start(end)
