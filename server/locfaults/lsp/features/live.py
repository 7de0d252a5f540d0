"""`LiveErrors` marks unknown names, wrong types and bad syntax in JML after a pause in typing, without a check."""

from __future__ import annotations

import asyncio

from lsprotocol import types

from locfaults.engine.paths import path_key
from locfaults.java.syntax.markers import may_hold_jml
from locfaults.lsp.assistance import Assistance
from locfaults.lsp.checker import Checker
from locfaults.lsp.documents import Document
from locfaults.lsp.tasks import in_background
from locfaults.lsp.texts import Texts

_PAUSE_SECONDS = 0.6
_FIRST_CHECK_SECONDS = 2.0
"""How long the check of a file that was just opened has the processor to itself."""


class LiveErrors:
    def __init__(self, texts: Texts, checker: Checker, assistance: Assistance) -> None:
        self._texts, self._checker, self._assistance = texts, checker, assistance
        self._due: dict[Document, asyncio.Task[None]] = {}
        checker.on_edit.append(self._edited)

    def opened(self, params: types.DidOpenTextDocumentParams) -> None:
        if document := self._checker.document(params.text_document.uri):
            self._schedule(document, is_new=True)

    def _edited(self, document: Document) -> None:
        """The edit may declare a name that another file is marked for."""
        for each in self._checker.documents.values():
            if each is document or each.live:
                self._schedule(each, is_new=False)

    def _schedule(self, document: Document, *, is_new: bool) -> None:
        def forget(task: asyncio.Task[None]) -> None:
            if self._due.get(document) is task:
                del self._due[document]

        if document in self._due:
            self._due[document].cancel()
        self._due[document] = in_background(self._update(document, is_new))
        self._due[document].add_done_callback(forget)

    async def _update(self, document: Document, is_new: bool) -> None:
        if not is_new:
            await asyncio.sleep(_PAUSE_SECONDS)
        elif document.tasks:
            await asyncio.wait(document.tasks, timeout=_FIRST_CHECK_SECONDS)
        source = self._texts.source(document.path)
        if source is None or not document.is_open:
            return
        has_jml, found = may_hold_jml(source.text), None
        if has_jml and not document.settings.excludes(document.path):
            found = await self._assistance.gather(source, lambda r: r.assistant.errors(r.files, r.roots, r.source))
        if document.is_open and (found or document.live):
            steps, snapshot = found or ([], {path_key(document.path): source})
            self._checker.show_live(document, [each for step in steps for each in step], snapshot)
        if has_jml:
            await self._assistance.gather(source, lambda r: r.assistant.prepare(r.files, r.roots, r.source))
