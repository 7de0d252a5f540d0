"""What the user can set for an analysis."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal

Overflow = Literal["check", "wrap", "assume"]


@dataclass(frozen=True)
class Options:
    deviations: int = 3
    mcs_size: int = 3
    unwind: int | None = None
    """The deepest unwinding of loops and recursion. `None` deepens by the default schedule."""
    overflow: Overflow = "check"
    nullness: bool = True
    """Whether it is a failure to store, pass or return null where JML's default forbids it."""
    timeout: float = 10.0
    """Seconds for each method."""
    fixes: bool = True
    proofs: bool = True
    """Whether a method that holds within bounds gets a proof by induction."""
    effort: int = 1
    """Multiplies the budget of work and lengthens the schedule of bounds: "look deeper" raises it."""
    source_roots: tuple[str, ...] = ()
    """Folders in which packages are looked up, after the file's own folder and source root."""


class Loss(Enum):
    """How a process was lost while it checked a method."""

    OUT_OF_MEMORY = auto()
    CRASHED = auto()
    HUNG = auto()


@dataclass(frozen=True)
class Selection:
    """Which methods of a file to check, and on which inputs. The default is every method that has JML."""

    method: str | None = None
    """`name`, `Class.name` or `Class.name(int, int)`. A method that is named is checked even without JML."""
    line: int | None = None
    """Names the method that holds this line (from 1), contract included."""
    inputs: Mapping[str, object] = field(default_factory=dict)
    """JSON values that pin parameters, `this` or static fields."""
    wants_trial: bool = False
    """Whether a method that does not fail is to tell what one of its runs gave."""
    first_line: int | None = None
    """Changes no result: the method that holds this line is checked first."""
    tests: bool = False
    """Whether to run the file's JUnit tests instead. `method` and `line` then choose among those."""
    abandoned: Mapping[str, Loss] = field(default_factory=dict)
    """The methods, by their names in a result, that cost an earlier process its life. They are not tried again."""
