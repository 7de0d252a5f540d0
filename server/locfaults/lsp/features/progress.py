"""`Progress` is the cancellable progress bar of one file's check."""

from __future__ import annotations

import asyncio
import os
import uuid

from lsprotocol import types

from locfaults.lsp import escape
from locfaults.lsp.editor import Editor
from locfaults.lsp.tasks import in_background
from locfaults.lsp.workers.messages import Working

_DELAY = 0.5
"""Most checks end sooner, and a bar would only flash."""


class Progress:
    def __init__(self, editor: Editor, path: str) -> None:
        self.token = f"locfaults/{uuid.uuid4()}"
        self._editor = editor
        self._title = escape.plain(f"Checking {os.path.basename(path)}")
        self._message: str | None = None
        self._percentage = 0
        self._begun = False
        self._beginning = in_background(self._begin())

    def report(self, step: Working) -> None:
        self._message = escape.plain(step.method, 100)
        # The protocol wants a figure that never falls, but one check may take several jobs.
        self._percentage = max(self._percentage, min(100 * step.done // max(step.total, 1), 100))
        if self._begun:
            self._send(types.WorkDoneProgressReport(message=self._message, percentage=self._percentage))

    def end(self) -> None:
        self._beginning.cancel()
        if self._begun:
            self._send(types.WorkDoneProgressEnd())

    async def _begin(self) -> None:
        if not self._editor.can("window.work_done_progress"):
            return
        await asyncio.sleep(_DELAY)
        request = types.WorkDoneProgressCreateParams(token=self.token)
        if await self._editor.ask_and_forget(self._editor.window_work_done_progress_create_async(request)):
            self._begun = True
            self._send(
                types.WorkDoneProgressBegin(
                    title=self._title, cancellable=True, message=self._message, percentage=self._percentage
                )
            )

    def _send(self, value: object) -> None:
        self._editor.progress(types.ProgressParams(token=self.token, value=value))
