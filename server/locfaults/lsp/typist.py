"""`Typist` knows what the user is in the middle of, so that nothing nags them about it."""

from __future__ import annotations

import asyncio
from collections.abc import Callable

from locfaults.engine.paths import path_key
from locfaults.lsp.drafts import Draft, draft_of
from locfaults.report.results import Problem
from locfaults.source import Source

_OPEN_SECONDS = 8.0
"""How long one may think in the middle of a clause, before its errors are shown."""
_CLOSED_SECONDS = 3.0


class Typist:
    def __init__(self, on_pause: Callable[[], None]) -> None:
        self.draft: Draft | None = None
        self.auto_save = False
        """Whether the editor made the last save by itself, after a delay."""
        self._on_pause = on_pause
        self._timer: asyncio.TimerHandle | None = None

    def edited(self, old: Source, new: Source) -> None:
        self.stop()
        self.draft = draft_of(old, new)
        if self.draft and self.draft.lines:
            seconds = _OPEN_SECONDS if self.draft.is_open else _CLOSED_SECONDS
            self._timer = asyncio.get_running_loop().call_later(seconds, self._pause)

    def stop(self) -> None:
        if self._timer:
            self._timer.cancel()
        self.draft = self._timer = None

    def is_in(self, key: str | None) -> bool:
        return self.draft is not None and self.draft.key == key

    def holds_back(self, problem: Problem) -> bool:
        return bool(self._timer and self.draft and self.draft.excuses(problem))

    def postpones(self, path: str) -> bool:
        """Whether Auto Save came in the middle of a clause: `ensures x > 1` may be on its way to `x > 10`."""
        return bool(self.auto_save and self._timer and self.draft and self.draft.is_open and self.is_in(path_key(path)))

    def _pause(self) -> None:
        self._timer = None
        self._on_pause()
