"""`Sweeper` frees what the check of one file leaves behind, before the next one adds to it."""

from __future__ import annotations

import gc
import sys
import time
from contextlib import suppress

_GROWTH = 300_000
"""In blocks of memory, which come to about 25 MB."""
_TRIM_SECONDS = 1.0


class Sweeper:
    def __init__(self) -> None:
        self._blocks = sys.getallocatedblocks()
        self._trimmed = time.monotonic()

    def sweep(self) -> None:
        """Young objects are cheap to free. Those of a long check have grown old, and take a scan of all."""
        gc.collect(0)
        if sys.getallocatedblocks() > self._blocks + _GROWTH:
            gc.collect()
            self._blocks = sys.getallocatedblocks()
        if time.monotonic() > self._trimmed + _TRIM_SECONDS:
            _trim()
            self._trimmed = time.monotonic()


def _trim() -> None:
    """glibc keeps what the solvers have freed, where Python's own allocator cannot use it."""
    if sys.platform == "linux":
        with suppress(AttributeError, ImportError, OSError):
            import ctypes

            ctypes.CDLL(None).malloc_trim(0)
