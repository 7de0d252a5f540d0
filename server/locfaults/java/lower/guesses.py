"""The invariants and measures that a proof is offered beside the written ones."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import MethodSymbol


@dataclass(eq=False, frozen=True)
class Guess:
    """Typed JML, in the scope of a loop's invariants or of a method's precondition. It may name `\\count`."""

    text: str
    parts: tuple[typed.Expr, ...]
    """One truth value, or the numbers of a measure in lexicographic order, the most significant first."""
    is_measure: bool = False
    is_watched: bool = False
    """Whether its parts are only observed at the head of the loop, for runs that look for relations among them."""
    reads_cells: bool = False
    """If so, it comes after the written invariants, which may be what makes it well-defined. Else it comes before."""


Guesses = Mapping[typed.Loop | typed.ForEach | MethodSymbol, Sequence[Guess]]
"""A method takes only measures, for its recursion."""
