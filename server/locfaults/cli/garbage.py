"""`Sweeper` frees what the check of one file leaves behind, before the next one adds to it."""

from __future__ import annotations

import gc
import sys

_GROWTH = 300_000
"""In blocks of memory, which come to about 25 MB."""


class Sweeper:
    def __init__(self) -> None:
        self._blocks = sys.getallocatedblocks()

    def sweep(self) -> None:
        """Young objects are cheap to free. Those of a long check have grown old, and take a scan of all."""
        gc.collect(0)
        if sys.getallocatedblocks() > self._blocks + _GROWTH:
            gc.collect()
            self._blocks = sys.getallocatedblocks()
