"""`cut_failures`: a pass that turns some failures of a function into cuts, where they could be false alarms."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from locfaults.ir import core
from locfaults.ir.bounds import Bound
from locfaults.ir.graph import Block, Function
from locfaults.ir.sites import Reason, Site, Status
from locfaults.ir.splicing import redirected

BoundFor = Callable[[Block, core.Instruction, Site], Bound | None]
"""Gives the bound that replaces a failure, or `None` to keep the failure."""


def cut_failures(function: Function, bound_for: BoundFor) -> Function:
    """The function itself if nothing changes, and else a copy, since other tasks share it."""
    rewritten = {block: [_cut(block, each, bound_for) for each in block.instructions] for block in function.blocks}
    if all(instructions == block.instructions for block, instructions in rewritten.items()):
        return function
    copies = {block: replace(block, instructions=instructions) for block, instructions in rewritten.items()}
    for block in copies.values():
        block.handler = block.handler and copies[block.handler]
        block.exit = redirected(block.exit, copies)
    return Function(function.span, function.parameters, function.caught, list(copies.values()), function.uses)


def _cut(block: Block, instruction: core.Instruction, bound_for: BoundFor) -> core.Instruction:
    def cut(site: Site | None) -> Site | None:
        bound = bound_for(block, instruction, site) if site and site.status is Status.FAIL else None
        return Site(Reason.BOUND, site.span, bound=bound, is_in_library=site.is_in_library) if site and bound else None

    match instruction:
        case core.Check() | core.Store() | core.CopyCells() | core.Progress() if site := cut(instruction.site):
            return replace(instruction, site=site)
        case core.Call() | core.CheckFrame() if site := cut(instruction.blame):
            return replace(instruction, blame=site)
    return instruction
