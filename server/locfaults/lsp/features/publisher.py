"""All that the server sends unasked. `Publisher` hears from the checker, and keeps the editor's picture current."""

from __future__ import annotations

import asyncio
from collections.abc import Callable

from lsprotocol import types

from locfaults.engine.paths import path_key
from locfaults.lsp.checker import Checker
from locfaults.lsp.documents import Document
from locfaults.lsp.editor import Editor
from locfaults.lsp.features.diagnostics import diagnostics
from locfaults.lsp.features.progress import Progress
from locfaults.lsp.marks import gather
from locfaults.lsp.status import status
from locfaults.lsp.workers.messages import Working

_REFRESH_DELAY = 0.05
"""Results come in bursts, and each refresh makes the editor ask again for every file that it shows."""
_EDIT_DELAY = 0.05
"""After a keystroke the marks wait this long, unless they are read, so that completion is answered first."""


class Publisher:
    checker: Checker

    def __init__(self, editor: Editor) -> None:
        self.listeners: list[Callable[[], None]] = []
        """They are called when the marks have been gathered anew."""
        self._editor = editor
        self._progress: dict[Document, Progress] = {}
        self._published: dict[str, tuple[str, list[types.Diagnostic]]] = {}
        self._refresh_due = False

    def edited(self) -> None:
        if self._editor.catch_up is None:
            self._editor.catch_up = self.changed
            asyncio.get_running_loop().call_later(_EDIT_DELAY, lambda: self._editor.board)

    def changed(self) -> None:
        checker, self._editor.catch_up = self.checker, None
        old, new = self._editor.board, gather(checker.documents.values(), checker.present(), checker.typist.holds_back)
        self._editor.board = new
        for key in old.keys() | new.keys():
            # An editor moves its squiggles as it sees fit, so they are sent again after any edit.
            edited = key in old and key in new and old[key].source is not new[key].source
            if edited or old.get(key) != new.get(key):
                self._publish(key, again=edited and key in self._published)
                self._refresh_soon()
                if (document := checker.documents.get(key)) and not document.tasks:
                    self._send_status(document)
        for listener in self.listeners:
            listener()

    def started(self, document: Document) -> None:
        if document.is_open:
            self._progress[document] = Progress(self._editor, document.path)
        self._send_status(document, "checking")

    def working(self, document: Document, step: Working) -> None:
        if progress := self._progress.get(document):
            progress.report(step)

    def finished(self, document: Document, answered: bool) -> None:
        if progress := self._progress.pop(document, None):
            progress.end()
        if self.checker.documents.get(key := path_key(document.path), document) is document:
            if answered and document.is_open and key not in self._published:
                # Even a clean file gets an answer, for the tools that wait for one.
                self._send(self._editor.texts.uri(document.path), document.path, [])
            self._send_status(document)

    def cancel(self, params: types.WorkDoneProgressCancelParams) -> None:
        for document, progress in self._progress.items():
            if progress.token == params.token:
                document.cancel()

    def _publish(self, key: str, again: bool) -> None:
        marks = self._editor.board.get(key)
        found = diagnostics(self._editor, marks) if marks else []
        last_uri, last = self._published.pop(key, (None, []))
        uri = self._editor.texts.uri(marks.source.path) if marks else last_uri
        if uri is None:
            return
        if last_uri not in (None, uri):
            self._send(last_uri, key, [])
        if again or found != last:
            self._send(uri, key, found)
        if found:
            self._published[key] = uri, found

    def _send(self, uri: str, path: str, found: list[types.Diagnostic]) -> None:
        versioned = self._editor.can("text_document.publish_diagnostics.version_support")
        version = self._editor.texts.version(path) if versioned else None
        params = types.PublishDiagnosticsParams(uri=uri, diagnostics=found, version=version)
        self._editor.text_document_publish_diagnostics(params)

    def _send_status(self, document: Document, state: str = "done") -> None:
        if self._editor.wants_status:
            uri = self._editor.texts.uri(document.path)
            fields = {"uri": uri, "state": state, **status(self._editor.marks(uri))}
            self._editor.protocol.notify("locfaults/status", fields)

    def _refresh_soon(self) -> None:
        if not self._refresh_due:
            self._refresh_due = True
            asyncio.get_running_loop().call_later(_REFRESH_DELAY, self.refresh)

    def refresh(self) -> None:
        """Has the editor ask again for lenses and hints."""
        self._refresh_due = False
        editor = self._editor
        if editor.can("workspace.code_lens.refresh_support"):
            editor.ask_and_forget(editor.workspace_code_lens_refresh_async(None))
        if editor.can("workspace.inlay_hint.refresh_support"):
            editor.ask_and_forget(editor.workspace_inlay_hint_refresh_async(None))
