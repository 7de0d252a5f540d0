"""`Sweeper` frees what the check of one file leaves behind, before the next one adds to it."""

from __future__ import annotations

import gc
import sys
import time
from contextlib import suppress

# In blocks of memory, of which 100,000 come to about 8 MB
_HEAVY_FILE = 100_000
_GROWTH = 700_000
_TRIM_SECONDS = 1.0
_MALLOC_OPTIONS = {-1: 40 << 20, -3: 9 << 20}
"""`M_TRIM_THRESHOLD` and `M_MMAP_THRESHOLD`. With less, each Z3 context gets its 16 MB anew from the system, which
takes longer than a small proof."""


class Sweeper:
    def __init__(self) -> None:
        self._at_last_file = self._least = sys.getallocatedblocks()
        self._trimmed = time.monotonic()
        self._files = 0

    def sweep(self) -> None:
        """Young objects are cheap to free. Those of a long check have grown old, and take a scan of all."""
        self._files += 1
        if self._files == 2:  # The check of one file does not pay for importing ctypes.
            for option in _MALLOC_OPTIONS.items():
                _call_glibc("mallopt", *option)
        if sys.getallocatedblocks() > self._at_last_file + _HEAVY_FILE:
            gc.collect(0)
        if sys.getallocatedblocks() > self._least + _GROWTH:
            gc.collect()
            self._least = sys.getallocatedblocks()
        self._at_last_file = sys.getallocatedblocks()
        self._least = min(self._least, self._at_last_file)
        if time.monotonic() > self._trimmed + _TRIM_SECONDS:
            # glibc keeps what the solvers have freed, where Python's own allocator cannot use it.
            _call_glibc("malloc_trim", 0)
            self._trimmed = time.monotonic()


def _call_glibc(function: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError, ImportError, OSError):
            import ctypes

            getattr(ctypes.CDLL(None), function)(*arguments)
