"""Warm worker processes, and who gets one next. `Pool.run` takes a job to its end."""

from __future__ import annotations

import asyncio
import contextlib
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Awaitable, Callable

from locfaults.engine.class_query import ClassQuery
from locfaults.lsp.tasks import in_background
from locfaults.lsp.workers import messages
from locfaults.lsp.workers.messages import HEADER, Job, LastWord, News
from locfaults.options import Loss
from locfaults.report.wording import LOSSES
from locfaults.workspace.memory import died_for_memory

# Two, so that a slow file does not hold up the one being edited. More would not fit beside an editor.
_SIZE = 2
_START_SECONDS = 60.0
_OVERRUN_SECONDS = 3.0
"""How long past its timeout a method may be silent."""
_PARSED_PER_SECOND = 20_000
"""Characters, on a slow machine. Parsing is no part of any method's timeout."""
_YIELD_SECONDS = 3.0
"""How long a cancelled job may take to stop."""
_PROMPT_SECONDS = 0.3
"""How long other jobs wait for that, before they get a new worker."""
_IDLE_SECONDS = 10.0
_BLOATED_BYTES = 150_000_000

Finder = Callable[[ClassQuery], Awaitable[list[str]]]


class WorkerLost(Exception):
    """The worker died, or hung and was killed."""

    def __init__(self, loss: Loss) -> None:
        super().__init__(LOSSES[loss])
        self.loss = loss


class Pool:
    def __init__(self) -> None:
        self._workers: list[_Worker] = []
        self._idle: list[_Worker] = []
        self._yielding: set[_Worker] = set()
        """Their jobs were just cancelled, so they should soon be free."""
        self._proving: list[_Worker] = []
        """Their jobs have only proofs left, which an urgent job may interrupt."""
        self._interrupted: set[_Worker] = set()
        self._waiting: deque[tuple[str, bool, asyncio.Future[_Worker]]] = deque()
        self._trim_timer: asyncio.TimerHandle | None = None

    async def run(self, job: Job, hear: Callable[[News], None], find: Finder, urgent: bool) -> LastWord:
        """Raises `WorkerLost`. Cancelling the call cancels the job.

        An urgent job goes ahead of those that wait, and interrupts one that has only proofs left. That one runs again.
        """
        while isinstance(word := await self._run(job, hear, find, urgent), messages.Stopped):
            urgent = False
        return word

    async def _run(self, job: Job, hear: Callable[[News], None], find: Finder, urgent: bool) -> LastWord:
        worker = await self._acquire(job.path, urgent)
        worker.paths.add(job.path)
        worker.send(job)
        patience = job.options.timeout + _OVERRUN_SECONDS + len(job.buffers[job.path]) / _PARSED_PER_SECOND
        try:
            word = await self._follow(worker, patience, hear, find)
        except WorkerLost:
            self._replace(worker)
            raise
        except BaseException:
            self._yielding.add(worker)
            in_background(self._recall(worker))
            raise
        self._release(worker)
        return word

    async def _follow(self, worker: _Worker, patience: float, hear: Callable[[News], None], find: Finder) -> LastWord:
        def note_proofs() -> None:
            self._proving.append(worker)
            self._dispatch()

        try:
            return await worker.last_word(patience, hear, find, note_proofs)
        finally:
            self._proving = [each for each in self._proving if each is not worker]
            self._interrupted.discard(worker)

    def kill(self) -> None:
        for worker in self._workers:
            worker.kill()

    async def _acquire(self, path: str, urgent: bool) -> _Worker:
        turn: asyncio.Future[_Worker] = asyncio.get_running_loop().create_future()
        self._waiting.insert(0 if urgent else len(self._waiting), (path, urgent, turn))
        self._dispatch()
        try:
            return await turn
        except asyncio.CancelledError:
            if not turn.cancelled():
                self._release(turn.result())
            raise

    def _dispatch(self) -> None:
        for worker in [worker for worker in self._idle if not worker.alive]:
            self._discard(worker)
        while self._waiting:
            path, urgent, turn = self._waiting[0]
            if not turn.cancelled():
                if (free := self._free_worker(path)) is None:
                    if urgent:
                        self._interrupt_proofs()
                    return
                turn.set_result(free)
            self._waiting.popleft()

    def _interrupt_proofs(self) -> None:
        """Stops one job that has only proofs left, unless a worker is about to be free anyway."""
        if self._proving and not (self._yielding or self._interrupted):
            self._interrupted.add(worker := self._proving.pop(0))
            worker.send(messages.Cancel())

    def _free_worker(self, path: str) -> _Worker | None:
        if self._idle:
            # The worker that has checked this file before holds its results.
            worker = max(self._idle, key=lambda worker: path in worker.paths)
            self._idle.remove(worker)
            return worker
        # One that is about to stop is free sooner than a new one is warm.
        if self._yielding or len(self._workers) == _SIZE:
            return None
        self._workers.append(_Worker())
        return self._workers[-1]

    async def _recall(self, worker: _Worker) -> None:
        worker.send(messages.Cancel())
        stopping = in_background(worker.last_word(_YIELD_SECONDS, lambda news: None, None))
        await asyncio.wait([stopping], timeout=_PROMPT_SECONDS)
        self._yielding.discard(worker)
        if not stopping.done():
            self._dispatch()
        try:
            await stopping
        except WorkerLost:
            self._replace(worker)
        else:
            self._release(worker)

    def _release(self, worker: _Worker) -> None:
        self._idle.append(worker)
        self._dispatch()
        if self._trim_timer:
            self._trim_timer.cancel()
        self._trim_timer = asyncio.get_running_loop().call_later(_IDLE_SECONDS, self._trim)

    def _discard(self, worker: _Worker) -> None:
        worker.kill()
        self._workers.remove(worker)
        if worker in self._idle:
            self._idle.remove(worker)

    def _replace(self, worker: _Worker) -> None:
        self._discard(worker)
        if not self._workers:
            self._workers.append(_Worker())
            self._idle.append(self._workers[0])
        self._dispatch()

    def _trim(self) -> None:
        """At rest one worker is enough. Python seldom gives memory back, so one that grew large is renewed."""
        for worker in self._idle[:-1]:
            self._discard(worker)
        if self._idle and self._idle[0].peak_bytes > _BLOATED_BYTES:
            self._replace(self._idle[0])


class _Worker:
    """The server's end of one process, which starts at once and lives until `kill` or the end of the event loop."""

    def __init__(self) -> None:
        self.alive = True
        self.paths: set[str] = set()
        self.peak_bytes = 0
        self._started = asyncio.Event()
        self._unsent: list[bytes] = []
        """The messages that came before the process had started."""
        self._inbox: asyncio.Queue[News | messages.Proving | ClassQuery | LastWord | Loss] = asyncio.Queue()
        self._process: asyncio.subprocess.Process | None = None
        self._life = in_background(self._live())

    def send(self, message: Job | messages.Found | messages.Cancel) -> None:
        if self._process is None:
            self._unsent.append(messages.frame(message))
        elif (stream := self._process.stdin) and not stream.is_closing():
            stream.write(messages.frame(message))

    async def last_word(
        self,
        patience: float,
        hear: Callable[[News], None],
        find: Finder | None,
        proving: Callable[[], None] = lambda: None,
    ) -> LastWord:
        """Passes on the news of the job until it ends. A worker that is silent for `patience` seconds is lost.

        The queries of a job that was cancelled need no answer.
        """
        try:
            async with asyncio.timeout(_START_SECONDS):
                await self._started.wait()
            while True:
                async with asyncio.timeout(patience):
                    message = await self._inbox.get()
                if isinstance(message, Loss):
                    raise WorkerLost(message)
                if isinstance(message, News):
                    hear(message)
                elif isinstance(message, messages.Proving):
                    proving()
                elif not isinstance(message, ClassQuery):
                    return message
                elif find:
                    self.send(messages.Found(await find(message)))
        except TimeoutError:
            raise WorkerLost(Loss.HUNG) from None

    def kill(self) -> None:
        self._life.cancel()
        if self._process:
            with contextlib.suppress(ProcessLookupError):
                self._process.kill()

    async def _live(self) -> None:
        loss = Loss.CRASHED
        try:
            # -P keeps the current folder, which is the user's project, off the import path.
            command = sys.executable, "-P", "-m", "locfaults.lsp.workers.main"
            process = self._process = await asyncio.create_subprocess_exec(
                *command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            assert process.stdin and process.stdout
            process.stdin.write(b"".join(self._unsent))
            self._unsent.clear()
            try:
                await self._read(process.stdout)
            finally:
                process.stdin.close()
                await process.communicate()
            if died_for_memory(process.returncode):
                loss = Loss.OUT_OF_MEMORY
        finally:
            self.alive = False
            self._started.set()
            self._inbox.put_nowait(loss)

    async def _read(self, stream: asyncio.StreamReader) -> None:
        with contextlib.suppress(asyncio.IncompleteReadError):
            while True:
                (size,) = HEADER.unpack(await stream.readexactly(HEADER.size))
                message = pickle.loads(await stream.readexactly(size))
                if isinstance(message, messages.Ready):
                    self._started.set()
                    continue
                if isinstance(message, messages.Checked):
                    self.peak_bytes = message.peak_bytes
                self._inbox.put_nowait(message)
