"""What the verifier answers, as plain data. An obligation is named by its `Site`: no run may end there."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from locfaults.inputs.values import Constant
from locfaults.ir.bounds import Bound
from locfaults.ir.core import Choice, Routine
from locfaults.ir.sites import Site
from locfaults.ir.sorts import Field, Sort
from locfaults.ir.specifications import Loop


class Unprovable(Exception):
    """No proof can be tried, for the reason given: Z3 cannot be loaded, or the task is too large."""


class Outcome(Enum):
    PROVED = auto()
    REFUTED = auto()
    """Some state meets all that is assumed and breaks the obligation. No real run need reach that state.

    Where an operation has no exact encoding, as a product of doubles has not, the state may rest on a wrong result.
    """
    UNKNOWN = auto()


@dataclass(frozen=True)
class Result:
    """Of all the obligations of a task, under one set of hypotheses."""

    failed: Mapping[Site, Outcome]
    """The obligations that are not proved, in the order of a run. Each is assumed in the proofs of the later ones."""
    bounds: tuple[Bound, ...] = ()
    """What the proof leaves out even if nothing has failed, such as the runs that reach what is not analyzed."""
    is_vacuous: bool = False
    """Whether the assumptions leave no run that ends. Nothing is proved then."""

    @property
    def is_proved(self) -> bool:
        """Whether no run within `bounds` fails. It says nothing of the loops and recursions that have no measure."""
        return not (self.failed or self.is_vacuous)


@dataclass(eq=False)
class Object:
    """An object or an array in one `State`. Two references are aliases if they hold the same one."""

    sort: Sort
    fields: dict[Field, Value] = field(default_factory=dict)
    """Those that the proof reads."""
    length: int | None = None
    cells: dict[int, Value] = field(default_factory=dict)
    """By rising index: all those of a short array, and of a long one those that the proof reads."""


Value = int | Constant | Object | None


class State(NamedTuple):
    variables: Mapping[str, Value]
    """At the entry, the parameters by name. At the head of a loop, those of `Loop.variables` that have a value."""
    statics: Mapping[Field, Value]


class Model(NamedTuple):
    """The states on the way to an obligation that fails."""

    entry: State | None
    """`None` if the obligation lies in a lemma."""
    loops: tuple[tuple[Loop, State], ...]
    """At the head of each cut loop on the way, after any number of iterations. The last is nearest to the failure."""
    values: tuple[Value, ...]
    """Those of the `Check`."""
    choices: tuple[tuple[Choice, int], ...]
    """Those on the way, in their order."""
    is_exact: bool
    """If not, it may break a quantified assumption, or give a wrong result to an operation on doubles."""
    applied: frozenset[Routine] = frozenset()
    """The methods of whose results it knows only what their contracts say, and at most one step of their bodies."""
