"""The server's start and end, and the watch that it keeps in between: on the disk, and on the editor's process."""

from __future__ import annotations

import asyncio
import os
import sys

from lsprotocol import types

from locfaults.lsp.checker import Checker
from locfaults.lsp.editor import Editor
from locfaults.lsp.features.settings import EditorSettings
from locfaults.lsp.tasks import in_background
from locfaults.workspace.config import FILE_NAME

_POLL_SECONDS = 1.0


class Lifecycle:
    def __init__(self, editor: Editor, checker: Checker, settings: EditorSettings) -> None:
        self.shut_down = False
        self._editor = editor
        self._checker = checker
        self._settings = settings

    def initialize(self, params: types.InitializeParams) -> None:
        options = params.initialization_options
        if isinstance(options, dict):
            self._editor.wants_status = options.get("statusNotifications") is True
            self._editor.hover_has_diagnostics = options.get("hoverHasDiagnostics") is True
            self._settings.adopt(options.get("settings"))
        in_background(self._watch(params.process_id))

    def initialized(self, params: types.InitializedParams) -> None:
        self._settings.fetch()
        wanted: dict[str, object] = {}
        if self._editor.can("workspace.did_change_configuration.dynamic_registration"):
            wanted[types.WORKSPACE_DID_CHANGE_CONFIGURATION] = {"section": "locfaults"}
        if self._editor.can("workspace.did_change_watched_files.dynamic_registration"):
            watchers = [{"globPattern": f"**/{name}"} for name in ("*.java", "*.jml", FILE_NAME)]
            wanted[types.WORKSPACE_DID_CHANGE_WATCHED_FILES] = {"watchers": watchers}
        if wanted:
            registrations = [types.Registration(id=m, method=m, register_options=wanted[m]) for m in wanted]
            request = types.RegistrationParams(registrations=registrations)
            self._editor.ask_and_forget(self._editor.client_register_capability_async(request))

    def shutdown(self, params: None) -> None:
        self.shut_down = True
        for document in self._checker.documents.values():
            document.cancel()

    async def _watch(self, editor_process: int | None) -> None:
        """Not every editor reports changes on disk, and none reports those outside its workspace."""
        # From inside a container the editor's process cannot be seen, which must not be taken for its end.
        watched = editor_process if editor_process and _is_running(editor_process) else None
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            if watched and not _is_running(watched):
                # Another process may hold the pipe open, and the thread that reads it cannot be interrupted.
                os._exit(1)
            if not self.shut_down:
                self._checker.poll()


def _is_running(process: int) -> bool:
    if sys.platform == "win32":
        # There signal 0 is Ctrl-C, so the closing of the pipe is all that the server goes by.
        return False
    try:
        os.kill(process, 0)
    except (ProcessLookupError, PermissionError):
        return False
    return True
