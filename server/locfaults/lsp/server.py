"""`serve` joins the features to the checker, and speaks LSP on standard input and output until the editor leaves."""

from __future__ import annotations

import asyncio
import logging
import os
import sys
import threading
from collections.abc import Awaitable, Callable
from typing import Any, NoReturn

from lsprotocol import types
from pygls.io_ import StdinAsyncReader, StdoutWriter, run_async

from locfaults.lsp.assistance import Assistance
from locfaults.lsp.checker import Checker
from locfaults.lsp.editor import Editor
from locfaults.lsp.features import actions, hints, hover, lenses, project, writing
from locfaults.lsp.features.commands import Commands
from locfaults.lsp.features.lifecycle import Lifecycle
from locfaults.lsp.features.live import LiveErrors
from locfaults.lsp.features.publisher import Publisher
from locfaults.lsp.features.settings import EditorSettings
from locfaults.lsp.features.sync import Sync


def serve() -> NoReturn:
    """The exit status is 0 after an orderly shutdown, as the protocol asks, and 1 otherwise."""
    # pygls logs a traceback for every refused request. Faults of our own reach the editor's log instead.
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    editor = Editor()
    publisher = Publisher(editor)
    checker = Checker(editor.texts, publisher, editor.folder_of)
    publisher.checker = checker
    settings = EditorSettings(editor, checker)
    lifecycle = Lifecycle(editor, checker, settings)
    sync = Sync(checker)
    assistance = Assistance(editor, lambda: checker.overrides)
    writer, live = writing.Writing(editor, assistance), LiveErrors(editor.texts, checker, assistance)
    project_check = project.ProjectCheck(editor, checker)

    def on(method: str, handler: Callable[[Any], object], options: object = None) -> None:
        # pygls sets attributes on a handler, which a bound method does not allow.
        editor.feature(method, options)(lambda params: handler(params))

    def on_all(method: str, *handlers: Callable[[Any], object]) -> None:
        def handle(params: Any) -> None:
            for each in handlers:
                each(params)

        on(method, handle)

    def on_async(method: str, handler: Callable[[Any], Awaitable[object]], options: object = None) -> None:
        async def handle(params: Any) -> object:
            return await handler(params)

        editor.feature(method, options)(handle)

    on(types.INITIALIZE, lifecycle.initialize)
    on(types.INITIALIZED, lifecycle.initialized)
    on_all(types.SHUTDOWN, lambda params: project_check.stop(), lifecycle.shutdown)
    on_all(types.TEXT_DOCUMENT_DID_OPEN, sync.opened, live.opened)
    on(types.TEXT_DOCUMENT_DID_CHANGE, sync.changed)
    on(types.TEXT_DOCUMENT_WILL_SAVE, sync.will_save)
    on(types.TEXT_DOCUMENT_DID_SAVE, sync.saved)
    on(types.TEXT_DOCUMENT_DID_CLOSE, sync.closed)
    on(
        types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
        lambda params: checker.changed_on_disk(each.uri for each in params.changes),
    )
    on(types.WORKSPACE_DID_CHANGE_CONFIGURATION, settings.changed)
    on_all(types.WINDOW_WORK_DONE_PROGRESS_CANCEL, publisher.cancel, project_check.cancel)
    on_async(types.TEXT_DOCUMENT_HOVER, lambda params: writer.hover(params, hover.hover(editor, params)))
    on_async(types.TEXT_DOCUMENT_COMPLETION, writer.complete, writing.OPTIONS)
    on_async(types.TEXT_DOCUMENT_DEFINITION, writer.definition)
    on(types.TEXT_DOCUMENT_CODE_LENS, lambda params: lenses.lenses(editor, params))
    on(types.TEXT_DOCUMENT_INLAY_HINT, lambda params: hints.hints(editor, params))
    on(
        types.TEXT_DOCUMENT_CODE_ACTION,
        lambda params: actions.actions(editor, params),
        types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix]),
    )
    editor.protocol.fm.commands.update(Commands(editor, checker, publisher).by_name())
    editor.protocol.fm.commands[project.COMMAND] = project_check.run

    def leave() -> NoReturn:
        # Closing the event loop would cancel asyncio's own tasks, and then wait in vain for a starting worker.
        checker.stop()
        os._exit(0 if lifecycle.shut_down else 1)

    asyncio.run(_speak(editor, leave))
    leave()


async def _speak(editor: Editor, leave: Callable[[], NoReturn]) -> None:
    editor.protocol.set_writer(StdoutWriter(sys.stdout.buffer))
    reader = StdinAsyncReader(sys.stdin.buffer, editor.thread_pool)
    try:
        await run_async(threading.Event(), reader, editor.protocol, error_handler=editor.report_server_error)
    finally:
        leave()
