"""`overflowing` tells a recursion that would fill the JVM's stack from one that is only deep."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Hashable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from locfaults import limits
from locfaults.budget import Budget
from locfaults.concrete.heap import Object
from locfaults.concrete.machine import Machine
from locfaults.concrete.outcome import Outcome
from locfaults.concrete.state import State
from locfaults.ir.core import Routine
from locfaults.ir.sites import Reason
from locfaults.ir.task import Task
from locfaults.source import Span

_JAVA_STACK = 50_000
"""More calls than the JVM's default stack holds, which is ten to twenty thousand."""
_STACK_BYTES = 250 << 20
"""The size of the thread's stack. Only the part that is used takes memory."""
_FRAMES_PER_CALL = 10
"""Python frames for each recursive Java call, counting the library functions that may lie between two calls."""
_COMPARED_DEPTHS = range(100, 132)
"""The depths at which states are compared."""
_MOST_VALUES = 5_000
"""A larger state is not compared."""


def overflowing(task: Task, budget: Budget, start: Callable[[], State], fuel: int) -> Span | None:
    """The name of the method that calls itself too often, if that is certain."""
    try:
        _Watcher(task, budget).run(start(), fuel=fuel, stack=_COMPARED_DEPTHS.stop)
    except _Repeats as repeats:
        return repeats.span
    outcome = _on_large_stack(lambda: Machine(task, budget).run(start(), fuel=4 * fuel, stack=_JAVA_STACK))
    return outcome.site.span if outcome and outcome.site and outcome.site.reason is Reason.STACK_OVERFLOW else None


class _Repeats(Exception):
    def __init__(self, span: Span) -> None:
        self.span = span


class _Watcher(Machine):
    """Finds endless recursion: a call that leads to the same call, on a state that differs only in object identity."""

    def __init__(self, task: Task, budget: Budget) -> None:
        super().__init__(task, budget)
        self._calls: list[Hashable] = []

    def wrapped(self, routine: Routine, run: Callable[..., Any]) -> Callable[..., Any]:
        if routine not in self.task.recursive or routine.is_library:
            return run

        def call(*arguments: Any) -> Any:
            is_compared = len(self._calls) in _COMPARED_DEPTHS
            shape = _shape([len(self._statics), *arguments, *self._statics.values()]) if is_compared else None
            if shape and (routine, shape) in self._calls:
                raise _Repeats(self.task.functions[routine].span)
            self._calls.append((routine, shape))
            self._spend(len(shape or ()))
            try:
                return run(*arguments)
            finally:
                self._calls.pop()

        return call


def _shape(roots: Iterable[Any]) -> tuple[Hashable, ...] | None:
    """All that the roots lead to, with the objects numbered in the order in which they are met."""
    numbers: dict[Object, int] = {}
    values, shape = list(roots), list[Hashable]()
    for value in values:
        if isinstance(value, Object) and value not in numbers:
            numbers[value] = len(numbers)
            values += value
        if len(values) > _MOST_VALUES:
            return None
        shape.append((numbers[value], value.sort, len(value)) if isinstance(value, Object) else value)
    return tuple(shape)


def _on_large_stack(work: Callable[[], Outcome]) -> Outcome | None:
    """`None` if there is no room for it."""
    if not limits.can_allocate(4 * _STACK_BYTES):
        return None
    size, frames = threading.stack_size(_STACK_BYTES), sys.getrecursionlimit()
    sys.setrecursionlimit(max(frames, _JAVA_STACK * _FRAMES_PER_CALL))
    try:
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(work).result()
    except RecursionError:
        return None
    finally:
        threading.stack_size(size)
        sys.setrecursionlimit(frames)
