"""`TypedPatch`: a patch with all that it takes to lower the edited method."""

from __future__ import annotations

from dataclasses import dataclass

from locfaults.java.edits import Edits, Replacement
from locfaults.java.semantic import typed
from locfaults.localize.patches import Patch


@dataclass(eq=False, kw_only=True)
class TypedPatch(Patch):
    root: typed.Root
    value: typed.Expr
    """What takes the place of the root's own."""

    @property
    def edits(self) -> Edits:
        return {self.root: Replacement(self.value)}
