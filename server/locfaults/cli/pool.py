"""Checking files in several processes. `check_in_parallel` yields their results in the order of the jobs.

The pools of the standard library fail every task when one worker dies, and cannot keep a folder with the worker
that has already parsed it. So each worker here has a pipe and a queue of its own. A worker that finds no file
left takes methods from a file that another is at.
"""

from __future__ import annotations

import gc
import multiprocessing
import os
import sys
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from multiprocessing.connection import Connection, wait

from locfaults.cli.checker import Checker
from locfaults.cli.parts import JOINING_DELAY, Claim, Parts
from locfaults.cli.progress import Progress
from locfaults.engine.interface import Listener
from locfaults.options import Loss, Selection
from locfaults.report.results import FileResult, file_problem
from locfaults.report.wording import LOSSES
from locfaults.workspace.memory import died_for_memory
from locfaults.workspace.walk import Job

GRACE = 120.0
"""Seconds past a method's timeout after which a silent worker counts as hung."""
_TICK = 1.0
_MOST = 256
_MOST_ON_WINDOWS = 61
"""Windows cannot wait for more pipes at once."""

# A forked worker starts at once, but only Linux forks safely.
_CONTEXT = multiprocessing.get_context("fork") if sys.platform == "linux" else multiprocessing.get_context("spawn")


def check_in_parallel(
    jobs: list[Job], selection: Selection, processes: int, cache: str | None, progress: Progress
) -> Iterator[FileResult]:
    by_folder = groupby(range(len(jobs)), key=lambda index: os.path.dirname(jobs[index].path))
    folders = deque(deque(indices) for _, indices in by_folder)
    workers = [_Worker(selection, cache) for _ in range(worker_count(processes))]
    in_hand: dict[int, Parts] = {}
    results: dict[int, FileResult] = {}
    gc.freeze()  # Else the collector writes to every page that the workers share.
    try:
        for turn in range(len(jobs)):
            while turn not in results:
                for worker in (each for each in workers if each.index is None):
                    if (index := _next_job(worker, folders, workers, in_hand)) is not None:
                        in_hand.setdefault(index, Parts()).joined.add(worker)
                        worker.start(index, jobs[index])
                busy = [(worker.index, worker) for worker in workers if worker.index is not None]
                wait([worker.pipe for _, worker in busy], _TICK if len(busy) == len(workers) else JOINING_DELAY / 3)
                for index, worker in busy:
                    part = worker.listen(jobs[index], in_hand[index], progress)
                    if result := part and in_hand[index].add(part):
                        del in_hand[index]
                        results[index] = result
                        progress.files_done += 1
                        progress.show(result.path)
            yield results.pop(turn)
    finally:
        for worker in workers:
            worker.stop()


def worker_count(wanted: int) -> int:
    return min(wanted, _MOST_ON_WINDOWS if sys.platform == "win32" else _MOST)


def _next_job(
    worker: _Worker, folders: deque[deque[int]], workers: list[_Worker], in_hand: dict[int, Parts]
) -> int | None:
    if worker.queue or _refill(worker, folders, workers):
        return worker.queue.popleft()
    wanting = [index for index, parts in in_hand.items() if parts.wants_help(worker)]
    return min(wanting, key=lambda index: len(in_hand[index].joined), default=None)


def _refill(worker: _Worker, folders: deque[deque[int]], workers: list[_Worker]) -> bool:
    """Take the next whole folder or, once there is none, the later half of the longest queue."""
    if folders:
        worker.queue = folders.popleft()
    else:
        longest = max((other.queue for other in workers), key=len)
        worker.queue.extendleft([longest.pop() for _ in range((len(longest) + 1) // 2)])
    return bool(worker.queue)


class _Worker:
    """The parent's side of one process, which is started when it is first needed and again after it dies."""

    pipe: Connection

    def __init__(self, selection: Selection, cache: str | None) -> None:
        self.queue: deque[int] = deque()
        self.index: int | None = None
        """The job in hand."""
        self._selection, self._cache = selection, cache
        self._method: str | None = None
        """The method that the process is checking."""
        self._abandoned: dict[str, Loss] = {}
        """The methods of the job in hand for which memory ran out."""
        self._process: multiprocessing.process.BaseProcess | None = None
        self._last_look = self._silence = 0.0

    def start(self, index: int, job: Job) -> None:
        self._abandoned = {}
        self._start(job)
        self.index = index

    def _start(self, job: Job) -> None:
        if self._process is None or not self._process.is_alive():
            self.stop()
            self.pipe, far_end = _CONTEXT.Pipe()
            self._process = _CONTEXT.Process(target=_work, args=(far_end, self._cache), daemon=True)
            self._process.start()
            far_end.close()
        self._last_look, self._silence, self._method = time.monotonic(), 0.0, None
        with suppress(OSError):  # It has just died, which `listen` reports.
            self.pipe.send((job, replace(self._selection, abandoned=self._abandoned)))

    def listen(self, job: Job, parts: Parts, progress: Progress) -> FileResult | None:
        """Take one message, if there is one. The answer is this worker's result once it is done with the job."""
        # A long gap between two looks means that the whole run was suspended, as by Ctrl-Z.
        now = time.monotonic()
        self._silence += min(now - self._last_look, 2 * _TICK)
        self._last_look = now
        if not self.pipe.poll():
            return self._recover(job, "stopped answering") if self._silence > job.options.timeout + GRACE else None
        try:
            message: str | Claim | FileResult = self.pipe.recv()
        except (EOFError, OSError):
            return self._recover(job, "ended before it had a result")
        self._silence = 0.0
        if isinstance(message, Claim):
            with suppress(OSError):
                self.pipe.send(parts.grant(message, self))
            return None
        if isinstance(message, str):
            self._method = message
            progress.show(message)
            return None
        self.index = None
        return message

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self.pipe.close()
        self._process = None

    def _recover(self, job: Job, what_happened: str) -> FileResult | None:
        """The process is lost. If one method took all its memory, a new process checks the others."""
        process = self._process
        assert process
        self.stop()
        if not died_for_memory(process.exitcode):
            problem = "internal", f"the process that was checking this file {what_happened}"
        elif self._method is None or self._method in self._abandoned:
            problem = "limit", LOSSES[Loss.OUT_OF_MEMORY]
        else:
            self._abandoned[self._method] = Loss.OUT_OF_MEMORY
            self._start(job)
            return None
        self.index = None
        return file_problem(job.path, *problem)


def _work(pipe: Connection, cache: str | None) -> None:
    """A parent that is killed cannot stop its workers, so each worker watches for the parent's end.

    It uses no thread for that, whose stack and heap would take half of a small cap on memory.
    """
    parent = multiprocessing.parent_process()
    assert parent is not None
    checker = Checker(cache)
    with suppress(EOFError, OSError, KeyboardInterrupt, MemoryError):
        while parent.sentinel not in wait([pipe, parent.sentinel]):
            job, selection = pipe.recv()
            # The cache stores whole files, so with a cache no file is shared between workers.
            pipe.send(checker.check(job, selection, _Relay(pipe, parent, shares=cache is None)))


class _Relay(Listener):
    """Tells the parent of each new step, for the progress line and as a sign of life."""

    def __init__(self, pipe: Connection, parent: multiprocessing.process.BaseProcess, *, shares: bool) -> None:
        self._pipe, self._parent, self._shares = pipe, parent, shares
        self._step = "", 0

    def takes(self, method: str, number: int, total: int) -> bool:
        if not self._shares or total == 1:
            return True
        self._pipe.send(Claim(method, number, total))
        if self._parent.sentinel in wait([self._pipe, self._parent.sentinel]):
            os._exit(1)
        return bool(self._pipe.recv())

    def working(self, method: str, done: int, total: int) -> None:
        if (method, done) != self._step:
            self._step = method, done
            self._pipe.send(method)
        elif not self._parent.is_alive():
            os._exit(1)
