"""Hard limits, set well above real use. Past one, the answer is a refusal and not a verdict."""

FILE_BYTES = 4_000_000
NESTING = 500
"""Parentheses, brackets, blocks and prefix operators inside each other."""
CHAIN = 5_000
"""Operands of one sum, or arms of one `else if` chain."""
UNWIND = 10_000
PYTHON_FRAMES = 200_000
"""The recursion limit that lets trees within `NESTING` and `CHAIN` be walked."""
TERMS = 1_500_000
GATES = 1_500_000
"""In one formula. With `TERMS`, this keeps an analysis to about a gigabyte of memory."""


class TooLarge(Exception):
    """A formula has grown past `TERMS` or `GATES`."""
