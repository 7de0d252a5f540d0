"""One line on a terminal that tells how far a long run has come. `Progress` draws it and wipes it."""

from __future__ import annotations

import time

from locfaults.cli.terminal import Terminal, width
from locfaults.engine.interface import Listener

FIRST_DELAY = 0.5
"""Seconds before the line first shows, so that a quick run does not flicker."""
_INTERVAL = 0.1
_WIPE = "\r\x1b[K"


class Progress(Listener):
    def __init__(self, terminal: Terminal, files: int) -> None:
        self.files_done = 0
        self._files = files
        self._terminal = terminal
        self._due = time.monotonic() + FIRST_DELAY
        self._visible = False

    def working(self, method: str, done: int, total: int) -> None:
        self.show(method)

    def show(self, subject: str) -> None:
        if not self._terminal.interactive or time.monotonic() < self._due:
            return
        count = f"[{self.files_done}/{self._files} files] " if self._files > 1 else ""
        line = f"{count}Checking {self._terminal.safe(subject)}"
        # A line that wraps could not be wiped again.
        columns = self._terminal.columns or 0
        while line and width(line) >= columns:
            line = line[:-1]
        self._draw(line)
        self._due = time.monotonic() + _INTERVAL

    def clear(self) -> None:
        if self._visible:
            self._draw("")

    def _draw(self, line: str) -> None:
        self._terminal.stream.write(_WIPE + line)
        self._terminal.stream.flush()
        self._visible = bool(line)
