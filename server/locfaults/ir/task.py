"""One method with its contract, linked with all that it calls: the unit that the machines run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from locfaults.ir.core import Routine
from locfaults.ir.graph import Function, Uses, on_cycles
from locfaults.ir.types import ClassType, Field, Type

MAX_OBJECT_DEPTH = 4
"""Input objects lie at most this many references away from a parameter."""
NO_LITERAL_INPUTS = "no input being the very object of a string literal"
"""What the inputs leave out, which matters where `==` compares strings."""


@dataclass(eq=False)
class Task:
    entry: Routine
    """Assumes the precondition, runs the method and checks the rest of the contract."""
    functions: Mapping[Routine, Function]
    parameters: tuple[Field, ...]
    """What `entry` takes, `this` first."""
    statics: tuple[Field, ...]
    """The static fields that are inputs."""
    instances: Mapping[Type, tuple[Type, ...]]
    """The types that an input of each declared type may have."""
    uses: Uses

    @cached_property
    def recursive(self) -> set[Routine]:
        return on_cycles((name, callee) for name, function in self.functions.items() for callee in function.callees)

    def may_catch(self, exception: ClassType | None) -> bool:
        """If not, a check that would throw this exception fails at once, which is the same and cheaper."""
        return exception is not None and any(exception.is_subtype(caught) for caught in self.uses.caught)
