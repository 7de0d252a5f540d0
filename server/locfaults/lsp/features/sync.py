"""Opening, editing, saving and closing a buffer. `Sync` passes these on to the checker."""

from __future__ import annotations

from lsprotocol import types

from locfaults.engine.paths import path_key
from locfaults.lsp.checker import Checker
from locfaults.lsp.documents import Document


class Sync:
    def __init__(self, checker: Checker) -> None:
        self._checker = checker

    def opened(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        if item.language_id in ("java", "jml") or item.uri.endswith((".java", ".jml")):
            self._checker.open(item.uri, item.version, _without_bom(item.text))

    def changed(self, params: types.DidChangeTextDocumentParams) -> None:
        whole = [c for c in params.content_changes if isinstance(c, types.TextDocumentContentChangeWholeDocument)]
        if whole and (document := self._open(params.text_document.uri)):
            self._checker.edit(document, params.text_document.version, _without_bom(whole[-1].text))

    def will_save(self, params: types.WillSaveTextDocumentParams) -> None:
        if document := self._open(params.text_document.uri):
            typist = self._checker.typist
            typist.auto_save = params.reason == types.TextDocumentSaveReason.AfterDelay
            if not typist.auto_save and typist.is_in(path_key(document.path)):
                typist.stop()

    def saved(self, params: types.DidSaveTextDocumentParams) -> None:
        if document := self._open(params.text_document.uri):
            self._checker.save(document)

    def closed(self, params: types.DidCloseTextDocumentParams) -> None:
        if document := self._open(params.text_document.uri):
            self._checker.close(document)

    def _open(self, uri: str) -> Document | None:
        document = self._checker.document(uri)
        return document if document and document.is_open else None


def _without_bom(text: str) -> str:
    """Few editors leave a byte-order mark in the buffer. A space in its place keeps the columns."""
    return " " + text[1:] if text.startswith("\ufeff") else text
