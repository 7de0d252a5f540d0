"""`Assistance` runs the engine's `Assistant` in a thread of the server, where no check can hold it up."""

from __future__ import annotations

import asyncio
import gc
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from functools import cached_property
from itertools import islice
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from lsprotocol import types

from locfaults.engine.interface import Unreadable
from locfaults.engine.paths import path_key
from locfaults.lsp.editor import Editor
from locfaults.lsp.texts import Snapshot
from locfaults.lsp.workers.overlay import Overlay
from locfaults.source import Source
from locfaults.workspace.class_index import ClassIndex
from locfaults.workspace.config import load_settings

if TYPE_CHECKING:
    from locfaults.engine.assistance.assistant import Assistant

T = TypeVar("T")

_SWITCH_SECONDS = 0.001
"""How long the thread may keep the interpreter from the event loop. A request needs it several times."""


class _RecordingOverlay(Overlay):
    def __init__(self) -> None:
        super().__init__()
        self.seen: dict[str, Source | None] = {}

    def read(self, path: str) -> str | None:
        text = super().read(path)
        self.seen[path_key(path)] = None if text is None else Source(path, text)
        return text


class Request(NamedTuple):
    """All that one job of the assistant takes."""

    assistant: Assistant
    files: _RecordingOverlay
    roots: Sequence[str]
    source: Source


class Assistance:
    def __init__(self, editor: Editor, overrides: Callable[[], Mapping[str, object]]) -> None:
        self._editor, self._overrides = editor, overrides
        self._classes = ClassIndex()

    async def ask(self, source: Source, job: Callable[[Request], T]) -> T | None:
        """`None` if the job fails."""
        path = source.path
        roots = load_settings(path, self._overrides(), self._editor.folder_of(path)).options.source_roots
        files = _RecordingOverlay()
        files.start(self._editor.texts.buffers(), self._classes.find)
        return await self._run(lambda: job(Request(self._assistant, files, roots, source)))

    async def gather(self, source: Source, job: Callable[[Request], Iterator[T]]) -> tuple[list[T], Snapshot] | None:
        """Takes a long job one step at a time, so that a question waits for one step at most.

        It gives what the steps yield, and the texts that they have read.
        """
        await self._run(self._classes.poll)
        if (begun := await self.ask(source, lambda request: (job(request), request.files.seen))) is None:
            return None
        steps, seen = begun
        found: list[T] = []
        while step := await self._run(lambda: list(islice(steps, 1))):
            found += step
        return None if step is None else (found, seen | {path_key(source.path): source})

    async def _run(self, work: Callable[[], T]) -> T | None:
        future: Future[T] = Future()
        self._jobs.put((work, future))
        try:
            return await asyncio.wrap_future(future)
        except (RecursionError, Unreadable):
            # The workers, which can afford a deep stack, report such a file when they check it.
            return None
        except Exception:
            failure = types.LogMessageParams(type=types.MessageType.Error, message=traceback.format_exc())
            self._editor.window_log_message(failure)
            return None

    @cached_property
    def _jobs(self) -> SimpleQueue[tuple[Callable[[], Any], Future[Any]]]:
        jobs: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        sys.setswitchinterval(_SWITCH_SECONDS)
        # An executor's thread would keep the server from exiting while it is at work.
        threading.Thread(target=_work, args=(jobs,), daemon=True).start()
        return jobs

    @cached_property
    def _assistant(self) -> Assistant:
        # Importing the typer would slow the server's start.
        from locfaults.engine.assistance.assistant import Assistant

        # A full collection over all the modules would take longer than an answer may.
        gc.freeze()
        return Assistant()


def _work(jobs: SimpleQueue[tuple[Callable[[], Any], Future[Any]]]) -> None:
    while True:
        work, future = jobs.get()
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)
