"""The typed nodes of JML that only contracts need, beside those of `typed.py`."""

from __future__ import annotations

from locfaults.java.semantic.typed import Expr
from locfaults.source import Span


def old_span(operand: Expr) -> Span:
    """Where a trace has the old value of an operand of `\\not_modified`, whose own span has the present one."""
    return operand.span._replace(start=operand.span.end)
