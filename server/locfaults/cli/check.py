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
from locfaults.cli.progress import Progress
from locfaults.cli.summary import Summary
from locfaults.cli.terminal import Terminal
from locfaults.options import Selection
from locfaults.report.results import FileResult
from locfaults.report.wording import counted, listing
from locfaults.workspace.disk import DiskFiles
from locfaults.workspace.memory import is_memory_capped
from locfaults.workspace.reading import describe_error
from locfaults.workspace.walk import Job, find_jobs

_LONG_FILE = 3_000
"""Bytes. A shorter file is seldom worth the start of a second process."""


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
    cache = _usable(getattr(arguments, "cache", None))
    with closing(_results(jobs, selection, arguments.jobs or usable_cores(), cache, progress)) as results:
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


def _results(
    jobs: list[Job], selection: Selection, processes: int, cache: str | None, progress: Progress
) -> Generator[FileResult]:
    is_divisible = len(jobs) > 1 or (selection == Selection() and any(map(_is_long, jobs)))
    # A solver that is refused memory ends its process, so under a cap even one file is left to a worker.
    if (processes > 1 and is_divisible) or (jobs and is_memory_capped()):
        from locfaults.cli.pool import check_in_parallel

        yield from check_in_parallel(jobs, selection, processes, cache, progress)
    elif jobs:
        from locfaults.cli.checker import Checker

        checker = Checker(cache)
        for job in jobs:
            yield checker.check(job, selection, progress)
            progress.files_done += 1
            progress.show(job.path)


def _is_long(job: Job) -> bool:
    return os.path.isfile(job.path) and os.path.getsize(job.path) > _LONG_FILE


def _usable(cache: str | None) -> str | None:
    """A cache only saves time, so one that cannot be had costs no result."""
    if cache is None:
        return None
    try:
        os.makedirs(cache, exist_ok=True)
    except OSError as error:
        Terminal(sys.stderr).complain("warning", f"the cache `{cache}` is not used: {describe_error(error)}")
        return None
    return cache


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


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
