"""Work is counted, so that results repeat; the clock is only the backstop."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_PULSE_SECONDS = 0.05


class OutOfWork(Exception):
    """The step that was given an allowance has used it up."""


class OutOfTime(Exception):
    """The method's `--timeout` has passed."""


class Budget:
    """Counts the work done for one method. A unit is about a microsecond on an ordinary machine."""

    def __init__(
        self, seconds: float = math.inf, counts: Counter[str] | None = None, pulse: Callable[[], None] | None = None
    ) -> None:
        self.deadline = time.monotonic() + seconds
        self.spent = 0
        self.counts: Counter[str] = Counter() if counts is None else counts
        """Figures for benchmarks: `runs`, `clauses`, `solver_calls`, `conflicts` and `proof_calls`."""
        self._limit = math.inf
        self._pulse = pulse
        """Called now and then while work goes on, so that the caller can cancel it."""
        self._next_pulse = 0.0 if pulse else math.inf

    def apart(self) -> Budget:
        """A budget with the same deadline, and with allowances of its own."""
        return Budget(self.seconds_left, self.counts, self._pulse)

    def spend(self, units: int) -> None:
        self.spent += units
        if self.spent > self._limit:
            raise OutOfWork
        now = time.monotonic()
        if now >= self.deadline:
            raise OutOfTime
        if now > self._next_pulse and self._pulse:
            self._next_pulse = now + _PULSE_SECONDS
            self._pulse()

    @property
    def left(self) -> float:
        """The units that remain of the tightest allowance."""
        return self._limit - self.spent

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @contextmanager
    def allowance(self, units: float) -> Iterator[None]:
        """Let the block spend this much at most. Past that it is abandoned, and the code after it goes on."""
        outer = self._limit
        self._limit = min(outer, self.spent + units)
        try:
            yield
        except OutOfWork:
            if self.spent > outer:
                raise
        finally:
            self._limit = outer
