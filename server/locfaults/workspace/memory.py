"""What the system says about the memory of a process that checks files."""

from __future__ import annotations

import signal
import sys


def is_memory_capped() -> bool:
    """As by `ulimit -v` or `ulimit -d`. A child process inherits the cap."""
    if sys.platform == "win32":
        return False
    import resource

    caps = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return any(cap != resource.RLIM_INFINITY for cap in caps)


def died_for_memory(exit_status: int | None) -> bool:
    """A solver that is refused memory aborts. Under a cap, other native code dies or hangs in ways of its own."""
    return exit_status == -signal.SIGABRT or is_memory_capped()
