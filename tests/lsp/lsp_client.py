"""`connect` starts `locfaults serve` under a real LSP client, and gives a `User` who acts as one does in an editor."""

import asyncio
import contextlib
import copy
import itertools
import os
import re
import shutil
import sysconfig
from collections import Counter
from pathlib import Path

import psutil
import pytest_lsp
from lsprotocol import types
from lsprotocol.converters import get_converter
from pygls.uris import to_fs_path

LOCFAULTS = shutil.which("locfaults", path=sysconfig.get_path("scripts")) or "locfaults"
PATIENCE = 120
"""Seconds until a wait is given up. It is no measure of speed."""

FULL = {
    "textDocument": {
        "publishDiagnostics": {"relatedInformation": True, "versionSupport": True},
        "synchronization": {"willSave": True},
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "codeAction": {
            "isPreferredSupport": True,
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
        },
    },
    "workspace": {
        "applyEdit": True,
        "configuration": True,
        "workspaceEdit": {"documentChanges": True, "resourceOperations": ["create"]},
        "codeLens": {"refreshSupport": True},
        "inlayHint": {"refreshSupport": True},
        "didChangeWatchedFiles": {"dynamicRegistration": True},
    },
    "window": {"workDoneProgress": True, "showDocument": {"support": True}},
}
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


@contextlib.asynccontextmanager
async def connect(folder, capabilities=FULL, encoding="utf-16", settings=None, options=None):
    user = User(Path(folder), encoding)
    await user.client.start_io(LOCFAULTS, "serve", "--stdio", cwd=folder)
    capabilities = copy.deepcopy(capabilities)
    if encoding != "utf-16":
        capabilities["general"] = {"positionEncodings": [encoding]}
    params = types.InitializeParams(
        capabilities=get_converter().structure(capabilities, types.ClientCapabilities),
        root_uri=user.folder.as_uri(),
        initialization_options={"statusNotifications": True, "settings": settings, **(options or {})},
    )
    try:
        await user.client.initialize_session(params)
        yield user
        await asyncio.wait_for(user.client.shutdown_session(), PATIENCE)
    finally:
        if user.process.returncode is None:
            # A worker that a failed test left frozen would not notice the server's end.
            for process in [*user.workers(), user.process]:
                with contextlib.suppress(psutil.NoSuchProcess, ProcessLookupError):
                    process.kill()
        await user.client.stop()
    assert user.client.log_messages == []


class User:
    """Files are named relative to the folder, and lines are found by a piece of their text."""

    def __init__(self, folder, encoding):
        self.folder = folder
        self.buffers = {}
        self.status = {}
        self.requests = Counter()
        self.client = pytest_lsp.make_test_lsp_client()
        # lsprotocol takes every code action that has a command for a bare command.
        converter = self.client.protocol._converter
        converter.register_structure_hook(
            types.Command | types.CodeAction,
            lambda data, _: converter.structure(data, types.CodeAction if "kind" in data else types.Command),
        )
        self._encoding = encoding
        self._versions = {}
        self._next_version = itertools.count(1)
        self.client.feature("locfaults/status")(lambda status: self.status.update({status.uri: status}))
        self.client.feature(types.WORKSPACE_APPLY_EDIT)(lambda params: self._apply_edit(params))
        for method in (
            types.CLIENT_REGISTER_CAPABILITY,
            types.WORKSPACE_CODE_LENS_REFRESH,
            types.WORKSPACE_INLAY_HINT_REFRESH,
        ):
            self.client.feature(method)(lambda params, method=method: self.requests.update([method]))

    @property
    def process(self):
        return self.client._server

    def workers(self):
        return psutil.Process(self.process.pid).children()

    def megabytes(self):
        """The resident memory of the server and its workers."""
        total = 0
        for process in [psutil.Process(self.process.pid), *self.workers()]:
            with contextlib.suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
        return total / 1e6

    def uri(self, name):
        return (self.folder / name).as_uri()

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(text.encode())

    def open(self, name, text):
        self.write(name, text)
        self.buffers[name], self._versions[name] = text, next(self._next_version)
        item = types.TextDocumentItem(self.uri(name), "java", self._versions[name], text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def edit(self, name, text):
        self.buffers[name], self._versions[name] = text, next(self._next_version)
        document = types.VersionedTextDocumentIdentifier(uri=self.uri(name), version=self._versions[name])
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def replace(self, name, old, new):
        assert old in self.buffers[name]
        self.edit(name, self.buffers[name].replace(old, new))

    def save(self, name, reason=None):
        if reason:
            self.client.text_document_will_save(types.WillSaveTextDocumentParams(self._document(name), reason))
        self.write(name, self.buffers[name])
        self.client.text_document_did_save(types.DidSaveTextDocumentParams(self._document(name)))

    def close(self, name):
        del self.buffers[name]
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self._document(name)))

    async def until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not (found := condition()):
                await asyncio.sleep(0.002)
        return found

    async def settled(self):
        """Waits until the server has read all that was sent, and no check runs."""
        await self.lenses("Nowhere.java")
        await self.until(lambda: all(status.state == "done" for status in self.status.values()))

    async def opened(self, name, text):
        self.open(name, text)
        await self.settled()

    async def saved(self, name, reason=None):
        self.save(name, reason)
        await self.settled()

    async def command(self, command, name, at=None, **fields):
        argument = {"uri": self.uri(name), **fields} | ({} if at is None else {"line": self.line(name, at)})
        return await self.press(types.Command(title="", command=f"locfaults.{command}", arguments=[argument]))

    async def press(self, command):
        params = types.ExecuteCommandParams(command=command.command, arguments=command.arguments)
        return await self.client.workspace_execute_command_async(params)

    def diagnostics(self, name):
        return list(self.client.diagnostics.get(self.uri(name), ()))

    def marked(self, name, severity):
        """The text under each squiggle of this severity."""
        return [self.text_in(name, found.range) for found in self.diagnostics(name) if found.severity == severity]

    def verdicts(self, name):
        # pygls makes a named tuple of the counts, and so renames the one verdict that is no identifier.
        counts = self.status[self.uri(name)].counts._asdict()
        return {"holds-within-bounds" if verdict.startswith("_") else verdict: n for verdict, n in counts.items()}

    async def lenses(self, name, at=None):
        lenses = await self.client.text_document_code_lens_async(types.CodeLensParams(self._document(name)))
        return [lens.command for lens in lenses if at is None or lens.range.start.line == self.line(name, at)]

    async def placed_lenses(self, name):
        lenses = await self.client.text_document_code_lens_async(types.CodeLensParams(self._document(name)))
        return [(lens.range.start.line, lens.command.title) for lens in lenses]

    async def titles(self, name, at=None):
        return [command.title for command in await self.lenses(name, at)]

    async def hover(self, name, at):
        params = types.HoverParams(self._document(name), self._range(name, at).start)
        found = await self.client.text_document_hover_async(params)
        return found and found.contents

    async def completions(self, name, after):
        """By label, with the cursor at the end of a piece of text."""
        (codec, size), start = _CODECS[self._encoding], self._range(name, after).start
        cursor = types.Position(start.line, start.character + len(after.encode(codec)) // size)
        found = await self.client.text_document_completion_async(types.CompletionParams(self._document(name), cursor))
        return found and {item.label: item for item in found.items}

    async def definitions(self, name, at):
        """Each as its file and its text."""
        params = types.DefinitionParams(self._document(name), self._range(name, at).start)
        found = await self.client.text_document_definition_async(params) or ()
        return [(self._name(each.uri), self.text_in(self._name(each.uri), each.range)) for each in found]

    async def hints(self, name, at):
        params = types.InlayHintParams(self._document(name), self._range(name, at))
        return list(await self.client.text_document_inlay_hint_async(params))

    async def actions(self, name, at):
        params = types.CodeActionParams(self._document(name), self._range(name, at), types.CodeActionContext([]))
        return list(await self.client.text_document_code_action_async(params))

    def text(self, name):
        return self.buffers[name] if name in self.buffers else (self.folder / name).read_bytes().decode()

    def line(self, name, piece):
        return next(number for number, line in enumerate(self._lines(name)) if piece in line)

    def text_in(self, name, span):
        return self.text(name)[self._offset(name, span.start) : self._offset(name, span.end)]

    def _lines(self, name):
        return re.findall(r"[^\r\n]*(?:\r\n|\r|\n|\Z)", self.text(name))

    def _offset(self, name, position):
        (codec, size), lines = _CODECS[self._encoding], self._lines(name)
        before = lines[position.line].encode(codec)[: position.character * size].decode(codec)
        return sum(map(len, lines[: position.line])) + len(before)

    def _range(self, name, piece):
        (codec, size), line = _CODECS[self._encoding], self.line(name, piece)
        start = types.Position(line, len(self._lines(name)[line].partition(piece)[0].encode(codec)) // size)
        return types.Range(start, start)

    def _document(self, name):
        return types.TextDocumentIdentifier(self.uri(name))

    def _name(self, uri):
        return Path(os.path.relpath(to_fs_path(uri), self.folder)).as_posix()

    def _apply_edit(self, params):
        changes = [(uri, edits) for uri, edits in (params.edit.changes or {}).items()]
        for change in params.edit.document_changes or ():
            if isinstance(change, types.CreateFile):
                self.write(self._name(change.uri), "")
                continue
            document = change.text_document
            if document.version not in (None, self._versions.get(self._name(document.uri))):
                return types.ApplyWorkspaceEditResult(applied=False, failure_reason="the text has changed")
            changes.append((document.uri, change.edits))
        for uri, edits in changes:
            name = self._name(uri)
            text = self.text(name)
            for edit in reversed(edits):
                start, end = self._offset(name, edit.range.start), self._offset(name, edit.range.end)
                text = text[:start] + edit.new_text + text[end:]
            (self.edit if name in self.buffers else self.write)(name, text)
        return types.ApplyWorkspaceEditResult(applied=True)
