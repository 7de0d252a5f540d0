"""`on_large_stack` makes room for a run that recurses as deep as the JVM can."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from locfaults import limits

JAVA_STACK = 50_000
"""More calls than the JVM's default stack holds, which is ten to twenty thousand."""
_BYTES = 250 << 20
"""Only what is used of it takes memory."""
_FRAMES_PER_CALL = 10
"""Python's, with the functions of the library that may lie between two calls."""

_Result = TypeVar("_Result")


def on_large_stack(work: Callable[[], _Result]) -> _Result | None:
    """`None` if there is no room for it."""
    if not limits.can_allocate(4 * _BYTES):
        return None
    size, frames = threading.stack_size(_BYTES), sys.getrecursionlimit()
    sys.setrecursionlimit(max(frames, JAVA_STACK * _FRAMES_PER_CALL))
    try:
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(work).result()
    except RecursionError:
        return None
    finally:
        threading.stack_size(size)
        sys.setrecursionlimit(frames)
