"""`Checker` checks one file after another in one process."""

from __future__ import annotations

from typing import TYPE_CHECKING

from locfaults.cli.garbage import Sweeper
from locfaults.engine.engine import Engine
from locfaults.engine.interface import Listener
from locfaults.options import Selection
from locfaults.report.results import FileResult
from locfaults.workspace.disk import DiskFiles
from locfaults.workspace.walk import Job

if TYPE_CHECKING:
    from locfaults.workspace.cache import Cache


class Checker:
    def __init__(self, cache: str | None) -> None:
        self._sweeper = Sweeper()
        self._engine: Engine | Cache
        if cache is None:
            self._engine = Engine(DiskFiles(), remembers=False)
        else:
            from locfaults.workspace import cache as stored

            self._engine = stored.Cache(cache, DiskFiles())

    def check(self, job: Job, selection: Selection, listener: Listener) -> FileResult:
        self._sweeper.sweep()
        return self._engine.check(job.path, job.options, selection, listener)
