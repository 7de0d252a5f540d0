"""The command "Check the project". `ProjectCheck` takes every Java file of the workspace through the checker."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Mapping

from lsprotocol import types

from locfaults.lsp.checker import Checker
from locfaults.lsp.editor import Editor
from locfaults.lsp.features.arguments import Arguments, Refusal
from locfaults.lsp.features.progress import Progress
from locfaults.lsp.status import tally
from locfaults.lsp.tasks import in_background
from locfaults.lsp.texts import path_of
from locfaults.lsp.workers.messages import Working
from locfaults.report.results import FileResult
from locfaults.report.wording import counted
from locfaults.workspace.walk import find_jobs

COMMAND = "locfaults.checkProject"


class ProjectCheck:
    def __init__(self, editor: Editor, checker: Checker) -> None:
        self._editor, self._checker = editor, checker
        self._running: tuple[Progress, asyncio.Task[None]] | None = None

    async def run(self, fields: Mapping[str, object]) -> None:
        folders = self._folders(Arguments(fields))
        if self._running:
            raise Refusal("The project is being checked already.")
        progress, outcome = Progress(self._editor, "the project"), _Outcome()
        task = in_background(self._check(folders, progress, outcome))
        self._running = progress, task
        try:
            await asyncio.wait([task])
        finally:
            task.cancel()
            progress.end()
            self._running = None
        if not task.cancelled():
            task.result()
        self._editor.tell(outcome.summary(is_cancelled=task.cancelled()))

    def cancel(self, params: types.WorkDoneProgressCancelParams) -> None:
        if self._running and self._running[0].token == params.token:
            self.stop()

    def stop(self) -> None:
        if self._running:
            self._running[1].cancel()

    def _folders(self, arguments: Arguments) -> list[str]:
        workspace = self._editor.workspace
        uris = [each.uri for each in workspace.folders.values()] or [workspace.root_uri]
        folders = [path_of(each) for each in ([arguments.text("uri")] if "uri" in arguments else uris) if each]
        if not folders:
            raise Refusal("Open a folder first.")
        if missing := [each for each in folders if not os.path.isdir(each)]:
            raise Refusal(f"{missing[0]} is no folder.")
        return folders

    async def _check(self, folders: list[str], progress: Progress, outcome: _Outcome) -> None:
        names: dict[str, str] = {}
        for folder in folders:
            base = self._editor.folder_of(os.path.join(folder, ""))
            jobs, troubles = await asyncio.to_thread(find_jobs, [folder], self._checker.overrides, base)
            names |= {each.path: os.path.relpath(each.path, folder) for each in jobs}
            outcome.troubles += troubles
        outcome.files = len(names)
        # One file at a time, which leaves a worker for the file that is being edited.
        for done, (path, name) in enumerate(names.items()):
            progress.report(Working(name, done, len(names)))
            task = self._checker.check_path(path)
            try:
                await asyncio.wait([task])
            finally:
                task.cancel()
            if not task.cancelled():
                outcome.results.append(task.result())


class _Outcome:
    def __init__(self) -> None:
        self.files = 0
        self.results: list[FileResult] = []
        self.troubles: list[FileResult] = []

    def summary(self, *, is_cancelled: bool) -> str:
        methods = [each for result in self.results for each in result.methods]
        problems = {each for result in self.results for each in result.problems}
        files, left = counted(self.files, "Java file"), self.files - len(self.results)
        if is_cancelled:
            parts = [f"Cancelled after {len(self.results)} of {files}" if self.files else "Cancelled"]
        elif left:
            parts = [f"Checked {len(self.results)} of {files}, since the others were edited or cancelled meanwhile"]
        else:
            parts = [f"Checked {files}"]
        if methods or not (left or is_cancelled):
            parts.append(tally(methods) if methods else "No method with a body has a JML contract")
        if errors := sum(each.severity == "error" for each in problems):
            parts.append(f"{counted(errors, 'error')} in the text")
        if skipped := sum(each.hides_contract and each.severity != "error" for each in problems):
            parts.append(f"{counted(skipped, 'place')} not checked")
        for trouble in (each for result in self.troubles for each in result.problems[:1]):
            parts.append(f"{os.path.basename(trouble.location.path)}: {trouble.message}")
        return ". ".join(parts) + "."
