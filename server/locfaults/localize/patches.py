"""Patches as plain data. `repair` finds them, and the ranking takes each as evidence against its line."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from locfaults.ir.sites import Key
from locfaults.search.findings import Findings
from locfaults.source import Span


class PatchKind(StrEnum):
    """The values are those of the JSON report."""

    CODE = "code"
    CONTRACT = "contract"
    PRECONDITION = "precondition"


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
    ALLOW_NULL = auto()


class TextEdit(NamedTuple):
    """It puts `text` in the place of `span`. The other fields describe that to the user."""

    span: Span
    text: str
    change: Change
    old: str = ""
    new: str = ""


@dataclass(eq=False, kw_only=True)
class Patch:
    """An edit with which the known runs of some failures pass."""

    kind: PatchKind
    point: Span
    """The statement, condition or clause that it edits, or for an edit of a declaration, the one to show it at."""
    edit: TextEdit
    mends: frozenset[Key]
    penalty: float
    """The lower it is, the likelier this is the patch that the user wants."""
    verified: Findings | None = None
    """The full analysis of the edited method, if that passed and no other contract broke. Only then is it a fix."""
    kills_a_branch: bool = False
    """Whether the full analysis passed only with a branch out of reach."""
    is_from_callee: bool = False
    """Whether it was found for a method that this one calls."""
