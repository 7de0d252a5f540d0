"""`number_text` shows a number of the solver or of a trace as the user's value."""

from __future__ import annotations

from locfaults.inputs.printing import text_of
from locfaults.inputs.values import Constant
from locfaults.ir.sorts import ClassSort, Sort


def number_text(value: int, sort: Sort) -> str:
    """The value of an enum is its ordinal, or -1 for null."""
    if isinstance(sort, ClassSort):
        return text_of(Constant(sort, value) if value >= 0 else None, sort)
    return text_of(value, sort)
