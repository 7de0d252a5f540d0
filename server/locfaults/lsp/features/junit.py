"""`create_test` puts an exported test into a new file, and shows it."""

from __future__ import annotations

import os

from lsprotocol import types

from locfaults.lsp.editor import Editor
from locfaults.lsp.features.arguments import Refusal
from locfaults.lsp.features.fixes import send_edit
from locfaults.report.results import ExportedTest
from locfaults.workspace.reading import describe_error

_MAIN, _TEST = (os.path.join(os.sep, "src", name, "java", "") for name in ("main", "test"))


async def create_test(editor: Editor, source_path: str, test: ExportedTest) -> None:
    if not os.path.isdir(folder := os.path.dirname(source_path)):
        raise Refusal("Save this file first, so that its test has a folder to go in.")
    # Maven and Gradle keep tests in a tree of their own. Elsewhere a test goes beside its class.
    path = os.path.join(_TEST.join(os.path.join(folder, "").rsplit(_MAIN, 1)), test.file_name)
    uri = editor.texts.uri(path)
    if os.path.lexists(path) or editor.texts.source(path):
        raise Refusal(f"{path} exists, and was left as it is.")
    if _can_create(editor):
        start = types.Position(line=0, character=0)
        content = types.TextDocumentEdit(
            text_document=types.OptionalVersionedTextDocumentIdentifier(uri=uri, version=None),
            edits=[types.TextEdit(range=types.Range(start=start, end=start), new_text=test.text)],
        )
        creation = types.CreateFile(uri=uri, options=types.CreateFileOptions(overwrite=False))
        await send_edit(editor, "Create a JUnit test", types.WorkspaceEdit(document_changes=[creation, content]))
    else:
        _write(path, test.text)
    if editor.can("window.show_document.support"):
        await editor.ask_and_forget(editor.window_show_document_async(types.ShowDocumentParams(uri, take_focus=True)))
    else:
        editor.tell(f"Created {path}")


def _can_create(editor: Editor) -> bool:
    operations = "workspace.workspace_edit.resource_operations"
    return editor.can("workspace.apply_edit") and editor.offers(operations, types.ResourceOperationKind.Create)


def _write(path: str, text: str) -> None:
    try:
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "x", encoding="utf-8", newline="") as file:
            file.write(text)
    except OSError as error:
        raise Refusal(f"Cannot write {path}: {describe_error(error)}.") from None
