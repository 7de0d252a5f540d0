"""`frames_of`: the frames that bind each write of a function.

A machine looks back over its log of writes when it comes to a `CheckFrame`. A path that is cut at the end of an
iteration never gets there, so a proof checks each write where it is made.
"""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir import core
from locfaults.ir.core import TRUE, Instruction, Var
from locfaults.ir.graph import Function, instructions_in
from locfaults.ir.loop_free import Frame
from locfaults.ir.origins import assigned


def frames_of(function: Function) -> dict[Instruction, list[Frame]]:
    """A frame binds each instruction from its mark up to the last `CheckFrame` that checks it."""
    instructions = list(instructions_in(function.blocks))
    places = {each: at for at, each in enumerate(instructions)}
    checks = [each for each in instructions if isinstance(each, core.CheckFrame) and not each.by_value]
    if not checks:
        return {}
    last_assigned = {variable: at for at, each in enumerate(instructions) for variable in assigned(each)}
    loops = [_extent(function, header, places) for header in function.loops]
    ends: dict[Frame, int] = {}
    for check in checks:
        # A jump out of an inner loop checks the frame there, and the rest of that loop may have run before.
        around = (last for first, last in loops if last_assigned[check.mark] < first <= places[check] <= last)
        ends[Frame(check.applies, check.mark, check.regions, check.blame)] = max(places[check], 0, *around)
    found: dict[Instruction, list[Frame]] = {}
    for frame, end in ends.items():
        known = max((last_assigned.get(each, -1) for each in _variables(frame)), default=-1)
        for at in range(last_assigned[frame.mark] + 1, end + 1):
            # Until it is known what the frame allows, nothing may be written.
            found.setdefault(instructions[at], []).append(
                frame if at > known else frame._replace(applies=TRUE, regions=())
            )
    return found


def _extent(function: Function, header: int, places: dict[Instruction, int]) -> tuple[int, int]:
    inside = [places[each] for each in instructions_in(function.blocks[header : function.loops[header] + 1])]
    return min(inside, default=0), max(inside, default=-1)


def _variables(frame: Frame) -> Sequence[Var]:
    parts = (part for each in frame.regions for part in (each.target, each.low, each.high, *(each.rows or ())))
    found = [frame.applies, *filter(None, parts)]
    for each in found:
        found += core.parts(each)
    return [each for each in found if isinstance(each, Var)]
