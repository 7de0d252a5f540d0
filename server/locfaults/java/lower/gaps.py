"""Gaps that show only once a task is linked: clauses and static fields that rest on a function that is not analyzed."""

from __future__ import annotations

from collections.abc import Mapping

from locfaults.ir import core
from locfaults.ir.core import Routine
from locfaults.ir.graph import Block, Function, Return, Throw
from locfaults.java.errors import Refusal, unsupported
from locfaults.source import Span


def first_gap(function: Function) -> Refusal | None:
    return next((each for each in function.uses.gaps.values() if isinstance(each, Refusal)), None)


def hopeless_clauses(functions: Mapping[Routine, Function]) -> dict[Span, Refusal]:
    """The clauses that call a function in which every run is cut short. Evaluating one would cut the whole run."""
    hopeless: dict[Routine, Refusal | None] = {}
    size = -1
    while size != (size := len(hopeless)):
        for routine, function in functions.items():
            if routine not in hopeless and not _can_end(function, hopeless):
                inherited = (hopeless[each] for each in function.callees if each in hopeless)
                hopeless[routine] = first_gap(function) or next(filter(None, inherited), None)
    calls = (each for function in functions.values() for each in calls_in(function))
    return {
        call.blame.span: hopeless[call.callee] or unsupported(call.blame.span, "what this clause calls")
        for call in calls
        if call.blame and call.callee in hopeless and _is_cut(call.callee, functions, hopeless)
    }


def calls_in(function: Function) -> list[core.Call]:
    return [each for block in function.blocks for each in _calls(block)]


def _calls(block: Block) -> list[core.Call]:
    return [each for each in block.instructions if isinstance(each, core.Call)]


def _can_end(function: Function, hopeless: Mapping[Routine, object]) -> bool:
    reached = {function.blocks[0]}
    for block in function.blocks:
        if block in reached and not any(each.callee in hopeless for each in _calls(block)):
            if isinstance(block.exit, Return | Throw):
                return True
            reached.update(block.successors)
    return False


def _is_cut(routine: Routine, functions: Mapping[Routine, Function], hopeless: Mapping[Routine, object]) -> bool:
    """A function may also have no end because it always fails, or because it has no instance to run on."""
    reached = [routine]
    for each in reached:
        checks = (one for block in functions[each].blocks for one in block.instructions if isinstance(one, core.Check))
        if any(check.site.bound for check in checks):
            return True
        reached += [callee for callee in functions[each].callees if callee in hopeless and callee not in reached]
    return False
