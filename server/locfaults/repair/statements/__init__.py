"""`proposals` lists the edits of one method's statements. Each family of mistakes has a module with `edits`."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.slots import outline
from locfaults.repair.proposals import Deferred, Proposal
from locfaults.repair.statements import additions, exchanges, keywords, moves, removals, temporaries, types
from locfaults.repair.statements.drafter import Clues, Drafter

__all__ = ["Clues", "proposals"]

_FAMILIES = (additions, removals, moves, exchanges, keywords, temporaries, types)


def proposals(method: MethodSymbol, clues: Clues) -> Iterator[Proposal | Deferred]:
    if outline(method).slots:
        drafter = Drafter(method, clues)
        for family in _FAMILIES:
            yield from family.edits(drafter)
