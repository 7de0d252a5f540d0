"""Checked fixes as edits. `button` offers one, and `apply` makes it, but only to the text that it was checked on."""

from __future__ import annotations

import hashlib

from lsprotocol import types

from locfaults.lsp import escape
from locfaults.lsp.editor import Editor
from locfaults.lsp.features.arguments import Refusal
from locfaults.report.results import Fix


def button(editor: Editor, title: str, fix: Fix) -> types.Command:
    return editor.button(escape.without_backticks(title), "applyFix", fix.location.path, id=_identity(editor, fix))


def edit(editor: Editor, fix: Fix) -> types.WorkspaceEdit:
    uri = editor.texts.uri(fix.location.path)
    changes = [types.TextEdit(editor.range(each.location), each.text) for each in fix.edits]
    if not editor.can("workspace.workspace_edit.document_changes"):
        return types.WorkspaceEdit(changes={uri: changes})
    # With the version, the editor refuses the edit if the user has typed while it was on its way.
    target = types.OptionalVersionedTextDocumentIdentifier(uri=uri, version=editor.texts.version(fix.location.path))
    return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(text_document=target, edits=changes)])


async def apply(editor: Editor, identity: str) -> None:
    current = (fix for marks in editor.board.values() for fix in marks.fixes)
    fix = next((fix for fix in current if _identity(editor, fix) == identity), None)
    if fix is None:
        raise Refusal("The code has changed since this fix was checked. Save the file to check it again.")
    await send_edit(editor, escape.without_backticks(fix.title), edit(editor, fix))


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
