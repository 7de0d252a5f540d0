"""One method with its contract, linked with all that it calls: the unit that the machines run."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from locfaults.ir.core import Instruction, Routine
from locfaults.ir.graph import Function, Uses, instructions_in, on_cycles
from locfaults.ir.sorts import ClassSort
from locfaults.ir.specifications import Hypothesis


@dataclass(eq=False, frozen=True)
class Summary:
    """In a proof, the functions by which a contract stands in for a method."""

    method: Hashable
    lemma: Routine
    """Proves the contract."""
    contract: Routine
    """Is called in place of the method."""
    definition: Routine
    """The method's body."""
    recursion: tuple[Hashable, ...]
    """The methods with a summary that call each other, if this is one of them."""
    measures: tuple[Hypothesis, ...] | None
    """One of these must show that the recursion ends. `None` if that needs no proof."""


@dataclass(eq=False)
class Task:
    entry: Routine
    """Assumes the precondition, runs the method and checks the rest of the contract."""
    body: Routine
    """The method itself."""
    functions: Mapping[Routine, Function]
    uses: Uses
    needs_setup: bool
    """Whether static fields or inputs must be prepared before the body can run."""
    summaries: Mapping[Routine, Summary] = field(default_factory=dict)

    @cached_property
    def recursive(self) -> set[Routine]:
        callers = {name: function.callees for name, function in self.functions.items() if function.callees}
        return on_cycles((name, each) for name, callees in callers.items() for each in callees if each in callers)

    @property
    def has_loops(self) -> bool:
        return any(each.loops for each in self.functions.values())

    def instructions(self) -> Iterator[Instruction]:
        return instructions_in(block for function in self.functions.values() for block in function.blocks)

    def may_catch(self, exception: ClassSort | None) -> bool:
        """If not, a check that would throw this exception fails at once, which is the same and cheaper."""
        return exception is not None and any(exception.is_subtype(caught) for caught in self.uses.caught)
