"""The mistakes that no edit of one expression undoes. Each is a signal, with its weight in the table."""

from __future__ import annotations

from enum import Enum, auto


class StatementMistake(Enum):
    MISSING_PROMISED_WRITE = auto()
    """One that the postcondition spells out."""
    MISSING_PROMISED_WRITES = auto()
    """All of those whose targets the method never sets."""
    MISSING_REPETITION = auto()
    """A statement that stands elsewhere in the method, or its inverse."""
    MISSING_STEP = auto()
    """`n++`, `done = true`, `sum = 0` and the like."""
    MISSING_WRITE = auto()
    """A copy of one variable to another, or a write into a collection."""
    NEVER_FILLED = auto()
    """The only statement that would add to a collection."""
    MISSING_CALL = auto()
    """One that sorts, trims or resets."""
    MISSING_BREAK_IN_SWITCH = auto()
    MISSING_JUMP = auto()
    MISSING_RETURN = auto()
    MISSING_GUARD = auto()
    MISSING_TEMPORARY = auto()
    EXTRA_STATEMENT = auto()
    STRAY_SEMICOLON = auto()
    MISPLACED = auto()
    EXCHANGED = auto()
    """Two statements or conditions each have what the other should."""
    MISSING_ELSE = auto()
    """Between two `if` statements."""
    WRONG_KEYWORD = auto()
    """`if` for `while`, `break` for `continue`, or the other way round, or `else if` for `if`."""
    WRONG_DIRECTION = auto()
    WRONG_TYPE = auto()
    # What an edit may have besides
    UNDER_CONDITION = auto()
    UNDER_KNOWN_CONDITION = auto()
    """One that the contract or the method tests already."""
    FAR_AWAY = auto()
    IN_NEW_ELSE = auto()
    WANTED_BY_SOLVER = auto()
