"""`Runner` holds the stages of each method to its time, and keeps a lack of memory from costing other methods."""

from __future__ import annotations

import gc
import math
import time
from collections.abc import Callable
from contextlib import suppress

from locfaults import limits
from locfaults.budget import OutOfTime
from locfaults.engine.job import Job
from locfaults.options import Loss
from locfaults.report import problems


class Runner:
    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self.heartbeat: Callable[[], None] = lambda: None
        """Set by the check that is running, which reports progress from it and may cancel by raising."""
        self.has_lost_a_method = False
        """Whether memory has run out, after which a stage may be half done."""
        self._running: list[Job] = []
        self._since = 0.0

    def pulse(self) -> None:
        self.heartbeat()

    def run(self, job: Job, stage: Callable[[Job], object], seconds: float = math.inf) -> None:
        """Runs a stage until it ends or reaches a limit. What it has found by then stands."""
        if job.loss:
            return
        outer = self._running
        self._switch([*outer, job])
        job.budget.deadline = min(job.budget.deadline, self._since + seconds)
        try:
            self.heartbeat()
            stage(job)
        except OutOfTime:
            pass
        except limits.TooLarge as error:
            job.refusals += [problems.too_large(job.method, str(error))]
        except MemoryError:
            job.loss = Loss.OUT_OF_MEMORY  # Nothing can be allocated here, since the exception keeps all alive.
        except ImportError:
            if limits.can_allocate(limits.LIBRARY_BYTES):
                raise
            job.loss = Loss.OUT_OF_MEMORY
        finally:
            if job.loss:
                self.has_lost_a_method = True
                gc.collect()
            self._switch(outer)

    def attempt(self, job: Job, step: Callable[[], object], seconds: float = math.inf) -> bool:
        """Runs an optional step: a limit that it reaches leaves the result as it was. Returns whether it finished."""
        has_ended = False

        def stage(_: Job) -> None:
            nonlocal has_ended
            with suppress(MemoryError, RecursionError, limits.TooLarge):
                step()
                has_ended = True

        self.run(job, stage, seconds)
        return has_ended

    def improve(self, job: Job, step: Callable[[], None]) -> None:
        """As `attempt`, for a step that no later one makes up for. If it is given up, the job `is_unfinished`."""
        was_unfinished, job.is_unfinished = job.is_unfinished, True
        if self.attempt(job, step):
            job.is_unfinished = was_unfinished

    def _switch(self, running: list[Job]) -> None:
        """Time counts against one method at a time, even when it asks about another: that is the innermost one."""
        now = time.monotonic()
        if self._running:
            self._running[-1].seconds += now - self._since
        self._running, self._since = running, now
        if running:
            running[-1].budget.deadline = now + self._timeout - running[-1].seconds
