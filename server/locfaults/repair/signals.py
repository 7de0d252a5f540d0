"""What speaks for or against a patch of a declaration or a clause, and what the guards against overfitting find."""

from __future__ import annotations

from enum import Enum, auto


class Declaration(Enum):
    NULLABLE_LOCAL = auto()
    """Null in a local harms nobody, so this comes before any edit of the code."""
    NULLABLE_MEMBER = auto()
    """Callers see the change."""
    INVARIANT = auto()
    PRECONDITION = auto()
    CONDITION_OF_CASE = auto()
    """The `requires` of an exceptional case."""
    RULES_OUT_PASSING = auto()
    """The share of the passing runs that a new precondition does not allow."""


class ClauseSlip(Enum):
    PRECEDENCE = auto()
    QUANTIFIED_VARIABLE = auto()
    OLD_ON_THE_RIGHT = auto()
    """People write the new value first, as in an assignment."""
    OLD_ELSEWHERE = auto()


class Sense(Enum):
    LEAVES_UNREAD = auto()
    """It takes away the last use of a variable."""
    READS_UNREAD = auto()
    """It uses a variable that the method declared and never read."""
    OVERWRITES_INPUT = auto()
    """It assigns a number that came from outside, and that the method only read."""
    FITS_ONE_TEST = auto()
    """It changes a number or compares with a new one, and only one test fails. Some number fits almost any one test."""
