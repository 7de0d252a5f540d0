"""Hard limits, set well above real use. Past one, the answer is a refusal and not a verdict."""

import mmap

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
SPARE_BYTES = 12 << 20
"""With less left, memory counts as having run out, since with none left CPython can loop for ever.

It is several times what an analysis allocates between two pulses of its budget.
"""
LIBRARY_BYTES = 64 << 20
"""Enough to load the solver."""


class TooLarge(Exception):
    """A formula has grown past `TERMS` or `GATES`."""


def can_allocate(size: int) -> bool:
    try:
        mmap.mmap(-1, size, access=mmap.ACCESS_COPY).close()
    except OSError:
        return False
    return True
