"""What the server and a worker say to each other. `frame` puts a message on the wire.

The server sends one job at a time, and may follow it with `Cancel`. The worker answers with any number of `Working`
and `Partial`, and then with exactly one last word: `Checked`, `Exported`, `Refused` or `Stopped`. On the way it may
send `Proving`, or a `ClassQuery`, after which it waits for `Found` or `Cancel`.
"""

from __future__ import annotations

import pickle
import struct
from collections.abc import Mapping
from dataclasses import dataclass

from locfaults.options import Options, Selection
from locfaults.report.results import ExportedTest, FileResult

HEADER = struct.Struct("!I")
"""The length of the pickle that follows."""


def frame(message: object) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return HEADER.pack(len(body)) + body


@dataclass(frozen=True)
class Job:
    path: str
    options: Options
    selection: Selection
    buffers: Mapping[str, str]
    """The text of the open files, by path."""
    export: int | None = None
    """Asks for this failure as a test, in place of a check."""


class Cancel:
    """The job in hand is no longer wanted."""


@dataclass(frozen=True)
class Found:
    """The files on disk that match the worker's query."""

    paths: list[str]


class Ready:
    """The engine is loaded."""


@dataclass(frozen=True)
class Working:
    method: str
    done: int
    total: int


@dataclass(frozen=True)
class Partial:
    result: FileResult
    texts: Mapping[str, str | None]
    """The files that the result rests on, as they were read, apart from those already sent for this job."""


class Proving:
    """Only proofs are left, which can wait."""


@dataclass(frozen=True)
class Checked:
    result: FileResult
    texts: Mapping[str, str | None]
    peak_bytes: int
    """The most memory that the worker has ever held; 0 where the system does not say."""


@dataclass(frozen=True)
class Exported:
    test: ExportedTest


@dataclass(frozen=True)
class Refused:
    reason: str


class Stopped:
    """The job was cancelled."""


News = Working | Partial
LastWord = Checked | Exported | Refused | Stopped
