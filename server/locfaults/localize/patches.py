"""Patches as plain data. `repair` finds them, and the ranking takes each as evidence against its line."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from locfaults.ir.bounds import Bound
from locfaults.ir.sites import Key
from locfaults.localize.weights import score
from locfaults.search.findings import Findings
from locfaults.source import Span


class PatchKind(StrEnum):
    """The values are those of the JSON report."""

    CODE = "code"
    CONTRACT = "contract"
    PRECONDITION = "precondition"


class PatchSignal(Enum):
    """What speaks for or against a patch, beside the kinds of its edits."""

    CHANGES_RESULTS = auto()
    """The share of the passing runs that return or write something else."""
    CHANGES_OUTSIDE = auto()
    """The same among inputs outside the precondition, where that allows only one."""
    MENDS_OTHER_METHODS = auto()
    LEAVES_DEAD_BRANCH = auto()


class Change(Enum):
    """What an edit does with its `old` and `new` text."""

    REPLACE = auto()
    REMOVE = auto()
    SWAP = auto()
    ADD_PARENTHESES = auto()
    REMOVE_PARENTHESES = auto()
    ADD_CONJUNCT = auto()
    ADD_DISJUNCT = auto()
    ADD_PRECONDITION = auto()
    ADD_INVARIANT = auto()
    ADD_LOOP_INVARIANT = auto()
    ALLOW_NULL = auto()
    ADD_STATEMENT = auto()
    ADD_ELSE = auto()
    REMOVE_STATEMENT = auto()
    MOVE_BEFORE = auto()
    """It moves the statement `old` before the statement `new`."""
    MOVE_AFTER = auto()
    MOVE_INTO = auto()
    MOVE_INTO_ELSE = auto()
    GUARD = auto()
    """It runs the statement `old` only if `new` holds."""
    KEEP_VALUE = auto()
    """It keeps the value of `old` in the temporary `new`."""
    SEVERAL = auto()
    """Its `parts` say what it does."""


class TextEdit(NamedTuple):
    """It puts `text` in the place of `span`. The other fields describe that to the user."""

    span: Span
    text: str
    change: Change
    old: str = ""
    new: str = ""
    parts: tuple[TextEdit, ...] = ()
    """The edits that it spans, in the order of the text, if there are several."""

    @property
    def small(self) -> list[TextEdit]:
        """The edits without parts that make it up, in the order of the text."""
        found = [each for part in self.parts for each in part.small] or [self]
        return sorted(found, key=lambda each: each.span.order)


@dataclass(eq=False, kw_only=True)
class Patch:
    """An edit with which the known runs of some failures pass."""

    kind: PatchKind
    point: Span
    """The statement, condition or clause that it edits, or for an edit of a declaration, the one to show it at."""
    edit: TextEdit
    mends: frozenset[Key]
    signals: dict[Enum, float] = field(default_factory=dict)
    suspicion: float = 0.0
    """The score of its point."""
    verified: Findings | None = None
    """The full analysis of the edited method, if that passed and no other contract broke. Only then is it a fix."""
    left_open: tuple[Bound, ...] | None = None
    """If a proof of the edited method has succeeded, the bounds that remain."""
    tests_beyond: int = 0
    """Where the failure lay beyond the bounds of that analysis, how many tests of its size the fix has passed."""
    kills_a_branch: bool = False
    """Whether the full analysis passed only with a branch out of reach."""
    is_from_callee: bool = False
    """Whether it was found for a method that this one calls."""
    mends_callee: bool = False
    """Whether it is a fix of that method too, and so has passed the guards against overfitting."""

    @property
    def penalty(self) -> float:
        """The lower it is, the likelier this is the patch that the user wants."""
        return -score(self.signals) - self.suspicion

    @property
    def points(self) -> tuple[Span, ...]:
        """`point`, and for a patch of several places those of the others."""
        return (self.point,)
