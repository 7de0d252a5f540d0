"""A worker process: one warm engine that takes jobs until the server goes. The pool starts it with `python -m`."""

from __future__ import annotations

import faulthandler
import gc
import os
import pickle
import sys
import threading
import time
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import BinaryIO

from locfaults.engine.class_query import ClassQuery
from locfaults.engine.engine import Engine
from locfaults.engine.interface import Listener
from locfaults.engine.preload import preload
from locfaults.export.errors import NotExportable
from locfaults.lsp.workers import messages
from locfaults.lsp.workers.messages import HEADER, Job
from locfaults.lsp.workers.overlay import Overlay
from locfaults.report.results import FileResult

_ORPHAN_SECONDS = 60.0
_LULL_SECONDS = 0.2
_REPEAT_SECONDS = 1.0
"""One step can outlast the timeout, since each method that it asks about has its own. So it is reported again."""
_NICENESS = 5
"""The server's answers go first. Much more, and a build beside the editor would make checks run out of time."""


@dataclass
class _Order:
    """A job, with what the server has said about it since."""

    job: Job
    cancelled: threading.Event = field(default_factory=threading.Event)
    replies: SimpleQueue[messages.Found | messages.Cancel] = field(default_factory=SimpleQueue)


def main() -> None:
    # Messages get descriptors of their own, so that a library that prints or reads cannot disturb them.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if sys.platform != "win32":
        os.nice(_NICENESS)
    preload()
    orders: SimpleQueue[_Order] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, orders), daemon=True).start()
    files = Overlay()
    engine = Engine(files)
    # An analysis makes many objects that live to its end, so garbage is best collected in a lull between jobs.
    gc.freeze()
    gc.set_threshold(100_000)
    _send(outgoing, messages.Ready())
    while True:
        try:
            order = orders.get(timeout=_LULL_SECONDS)
        except Empty:
            gc.collect()
            order = orders.get()
        _send(outgoing, _Run(engine, files, order, outgoing).finish())


def _listen(incoming: BinaryIO, orders: SimpleQueue[_Order]) -> None:
    """Reads beside the analysis, so that a cancellation or the server's end is noticed during a job."""
    order = None
    try:
        while header := incoming.read(HEADER.size):
            message = pickle.loads(incoming.read(*HEADER.unpack(header)))
            if isinstance(message, Job):
                orders.put(order := _Order(message))
            elif order:
                if isinstance(message, messages.Cancel):
                    order.cancelled.set()
                order.replies.put(message)
    finally:
        os._exit(0)


def _send(outgoing: BinaryIO, message: object) -> None:
    try:
        outgoing.write(messages.frame(message))
        outgoing.flush()
    except OSError:
        os._exit(0)


class _Cancelled(BaseException):
    """Not an `Exception`, which the engine would report as a fault of its own."""


class _Run(Listener):
    """One job, and the listener that reports on it."""

    wants_partial = True

    def __init__(self, engine: Engine, files: Overlay, order: _Order, outgoing: BinaryIO) -> None:
        self._engine = engine
        self._files = files
        self._order = order
        self._outgoing = outgoing
        self._step: messages.Working | None = None
        self._repeat_at = 0.0

    def finish(self) -> messages.LastWord:
        job = self._order.job
        self._files.start(job.buffers, self._ask_server)
        try:
            self._stop_if_cancelled()
            self._reset_watchdog()
            if job.export is not None:
                return messages.Exported(self._engine.export_test(job.path, job.options, job.selection, job.export))
            result = self._engine.check(job.path, job.options, job.selection, self)
            return messages.Checked(result, self._files.take_texts(result), _peak_bytes())
        except _Cancelled:
            return messages.Stopped()
        except NotExportable as error:
            return messages.Refused(str(error))
        finally:
            faulthandler.cancel_dump_traceback_later()

    def working(self, method: str, done: int, total: int) -> None:
        self._stop_if_cancelled()
        step, now = messages.Working(method, done, total), time.monotonic()
        if step != self._step or now > self._repeat_at:
            self._step, self._repeat_at = step, now + _REPEAT_SECONDS
            self._reset_watchdog()
            _send(self._outgoing, step)

    def proving(self) -> None:
        _send(self._outgoing, messages.Proving())

    def partial(self, result: FileResult) -> None:
        _send(self._outgoing, messages.Partial(result, self._files.take_texts(result)))

    def _ask_server(self, query: ClassQuery) -> list[str]:
        """The server keeps the index of classes, since it outlives its workers and it watches the disk."""
        _send(self._outgoing, query)
        reply = self._order.replies.get()
        if isinstance(reply, messages.Cancel):
            raise _Cancelled
        self._reset_watchdog()
        return reply.paths

    def _stop_if_cancelled(self) -> None:
        if self._order.cancelled.is_set():
            raise _Cancelled

    def _reset_watchdog(self) -> None:
        # Native code that hangs with the interpreter's lock also stops `_listen`. If the server has gone too, only
        # this timer, which needs no lock, is left to end the process.
        faulthandler.dump_traceback_later(self._order.job.options.timeout + _ORPHAN_SECONDS, exit=True)


def _peak_bytes() -> int:
    if sys.platform == "win32":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


if __name__ == "__main__":
    main()
