"""What the engine asks of its callers. It does no input or output of its own."""

from __future__ import annotations

from typing import Protocol

from locfaults.engine.class_query import ClassQuery
from locfaults.report.results import FileResult


class Unreadable(Exception):
    """A file exists but its text cannot be had. The message says why."""

    def __init__(self, message: str, code: str = "unreadable") -> None:
        super().__init__(message)
        self.code = code


class Files(Protocol):
    def read(self, path: str) -> str | None:
        """The decoded text without a byte-order mark, or `None` if there is no such file. May raise `Unreadable`."""

    def find(self, query: ClassQuery) -> list[str]:
        """The paths of the files that match, sorted. Each check asks again, so the answer should be cheap."""


class Listener:
    """Hears of an analysis while it runs. To cancel it, raise an exception from `working`."""

    wants_partial = False

    def takes(self, method: str, number: int, total: int) -> bool:
        """Whether to check this method, which another process may have taken. Not asked if `wants_partial`."""
        return True

    def working(self, method: str, done: int, total: int) -> None:
        """Work on this method starts or goes on, and `done` of `total` steps are finished."""

    def proving(self) -> None:
        """Only proofs are left to try. If the check is cancelled now, the next one on this engine goes on from here."""

    def partial(self, result: FileResult) -> None:
        """The methods that have a result so far, which later calls refine. Only called if `wants_partial`."""
