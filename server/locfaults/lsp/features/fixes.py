"""Checked fixes as edits. `button` offers one, and `Fixer.apply` makes it on the text that it was checked on."""

from __future__ import annotations

import hashlib
import time
from typing import NamedTuple

from lsprotocol import types

from locfaults.lsp import escape
from locfaults.lsp.editor import Editor
from locfaults.lsp.features.arguments import Refusal
from locfaults.report.results import Fix
from locfaults.source import Source

_ECHO_SECONDS = 2.0
"""How long an editor may take to report the edit that it has made."""


def button(editor: Editor, title: str, fix: Fix, elsewhere: bool = False) -> types.Command:
    """`elsewhere` says that it is offered in another file than the one that it edits."""
    fields = {"id": _identity(editor, fix)} | ({"show": True} if elsewhere else {})
    return editor.button(escape.without_backticks(title), "applyFix", fix.location.path, **fields)


def edit(editor: Editor, fix: Fix) -> types.WorkspaceEdit:
    uri = editor.texts.uri(fix.location.path)
    changes = [types.TextEdit(editor.range(each.location), each.text) for each in fix.edits]
    if not editor.can("workspace.workspace_edit.document_changes"):
        return types.WorkspaceEdit(changes={uri: changes})
    # With the version, the editor refuses the edit if the user has typed while it was on its way.
    target = types.OptionalVersionedTextDocumentIdentifier(uri=uri, version=editor.texts.version(fix.location.path))
    return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(text_document=target, edits=changes)])


class _Applied(NamedTuple):
    identity: str
    before: Source | None
    at: float


class Fixer:
    """The second click of a double click does nothing, whether it comes during the edit or after it."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._pending: set[str] = set()
        self._last: _Applied | None = None

    async def apply(self, identity: str, show: bool) -> None:
        editor = self._editor
        current = (fix for marks in editor.board.values() for fix in marks.fixes)
        fix = next((fix for fix in current if _identity(editor, fix) == identity), None)
        if identity in self._pending or self._was_applied(identity, fix):
            return
        if fix is None:
            raise Refusal("The code has changed since this fix was checked. Save the file to check it again.")
        path, start = fix.location.path, editor.range(fix.edits[0].location).start
        before, is_closed = editor.texts.source(path), editor.texts.version(path) is None
        self._pending.add(identity)
        try:
            await send_edit(editor, escape.without_backticks(fix.title), edit(editor, fix))
        finally:
            self._pending.remove(identity)
        self._last = _Applied(identity, before, time.monotonic())
        if not (show or is_closed):
            return
        if editor.can("window.show_document.support"):
            place = types.Range(start=start, end=start)
            request = types.ShowDocumentParams(uri=editor.texts.uri(path), take_focus=True, selection=place)
            await editor.ask_and_forget(editor.window_show_document_async(request))
        else:
            editor.tell(f"Edited line {start.line + 1} of {path}")

    def _was_applied(self, identity: str, fix: Fix | None) -> bool:
        """After an undo the fix is on offer again, but then the editor has reported a new text."""
        last = self._last
        if last is None or last.identity != identity:
            return False
        if fix is None:
            return True
        return (
            self._editor.texts.source(fix.location.path) is last.before and time.monotonic() < last.at + _ECHO_SECONDS
        )


async def send_edit(editor: Editor, label: str, change: types.WorkspaceEdit) -> None:
    if not editor.can("workspace.apply_edit"):
        raise Refusal("This editor takes no edits from a command. Use the quick fix on the line instead.")
    answer = await editor.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit=change, label=label))
    if not answer.applied:
        raise Refusal(f"The editor did not make the edit: {answer.failure_reason or 'it gave no reason'}.")


def _identity(editor: Editor, fix: Fix) -> str:
    """It covers the file's whole text, so an old lens cannot name a fix that was found for another text."""
    source = editor.texts.source(fix.location.path)
    return hashlib.sha256(ascii((fix.location, fix.text, source and source.text)).encode()).hexdigest()[:16]
