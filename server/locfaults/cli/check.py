"""`locfaults check` and `test`: find the files, analyze them, and report each as soon as its turn has come."""

from __future__ import annotations

import os
import sys
import zlib
from argparse import Namespace
from collections.abc import Generator
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import Protocol

from locfaults.cli.arguments import WrongCall, overrides_of, selection_of
from locfaults.cli.garbage import Sweeper
from locfaults.cli.progress import Progress
from locfaults.cli.summary import Summary
from locfaults.cli.terminal import Terminal
from locfaults.options import Selection
from locfaults.report.results import FileResult
from locfaults.report.wording import counted, listing
from locfaults.workspace.disk import DiskFiles
from locfaults.workspace.memory import is_memory_capped
from locfaults.workspace.walk import Job, find_jobs


class Report(Protocol):
    def add(self, result: FileResult) -> None: ...

    def finish(self, summary: Summary) -> None: ...


def check(arguments: Namespace, report: Report | None = None) -> int:
    """Without a `report` of the caller's, it writes the one that the arguments ask for."""
    selection = selection_of(arguments)
    jobs, troubles = find_jobs(arguments.paths or [os.curdir], overrides_of(arguments))
    if arguments.shard:
        part, parts = arguments.shard
        jobs = [job for job in jobs if _shard_of(job.path, parts) == part]
    summary, report = Summary(len(jobs), selection.tests), report or _report(arguments)
    progress = Progress(Terminal(sys.stderr), len(jobs))
    with closing(_results(jobs, selection, arguments.jobs or _cores(), progress)) as results:
        for result in chain(troubles, results):
            progress.clear()
            news = summary.add(result)
            # In JSON the entry of a file stands alone, so it keeps a problem that an earlier entry has too.
            report.add(result if arguments.format == "json" else news)
    report.finish(summary)
    # The method may be in another shard, or in the part of a file that an error hides.
    is_empty = not (summary.methods or summary.disabled_tests or arguments.shard or summary.problems["error"])
    if is_empty and selection.method is not None:
        what = "test" if selection.tests else "method"
        raise WrongCall(f"no {what} matches `{selection.method}`; write name, Class.name or 'Class.name(int, int)'")
    if is_empty and selection.tests:
        where = listing([f"`{each}`" for each in arguments.paths] or [f"`{os.getcwd()}`"])
        raise WrongCall(f"found no test of JUnit 4 or 5 in {where}, after looking at {counted(len(jobs), 'Java file')}")
    return summary.exit_status(arguments.strict)


def _results(jobs: list[Job], selection: Selection, processes: int, progress: Progress) -> Generator[FileResult]:
    # A solver that is refused memory ends its process, so under a cap even one file is left to a worker.
    if min(processes, len(jobs)) > 1 or (jobs and is_memory_capped()):
        from locfaults.cli.pool import check_in_parallel

        yield from check_in_parallel(jobs, selection, processes, progress)
    elif jobs:
        from locfaults.engine.engine import Engine

        engine, sweeper = Engine(DiskFiles(), remembers=False), Sweeper()
        for job in jobs:
            sweeper.sweep()
            yield engine.check(job.path, job.options, selection, progress)
            progress.files_done += 1
            progress.show(job.path)


def _report(arguments: Namespace) -> Report:
    if arguments.format == "json":
        from locfaults.cli.json_report import JsonReport

        return JsonReport(sys.stdout)
    if arguments.format == "sarif":
        from locfaults.cli.sarif_report import SarifReport

        category = arguments.shard and "locfaults/{}/shard-{}-of-{}".format(arguments.command, *arguments.shard)
        return SarifReport(sys.stdout, DiskFiles(), category)
    from locfaults.cli.text_report import TextReport

    return TextReport(Terminal(sys.stdout), DiskFiles(), arguments.all_suspects)


def _shard_of(path: str, parts: int) -> int:
    """It depends on the path from the current folder alone, so machines with checkouts in different places agree."""
    whole, here = Path(os.path.abspath(path)), Path.cwd()
    name = whole.relative_to(here) if whole.is_relative_to(here) else whole
    return zlib.crc32(os.fsencode(name.as_posix())) % parts + 1


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
