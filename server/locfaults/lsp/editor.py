"""The editor at the other end. `Editor` knows what it can do, how it counts columns, and what it is being shown."""

from __future__ import annotations

import asyncio
import json
import os
from collections.abc import Awaitable, Callable
from importlib.metadata import version

from lsprotocol import types
from pygls.capabilities import get_capability  # type: ignore[attr-defined]
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from locfaults.engine.paths import path_key
from locfaults.lsp import escape
from locfaults.lsp.marks import Marks
from locfaults.lsp.protocol import Protocol
from locfaults.lsp.tasks import in_background
from locfaults.lsp.texts import Texts, path_of
from locfaults.lsp.walk import Walk
from locfaults.report.results import Location
from locfaults.source import Source


class Editor(LanguageServer):
    protocol: Protocol

    def __init__(self) -> None:
        # pygls applies incremental edits to the wrong line after a form feed or U+2028, hence full sync.
        super().__init__("locfaults", version("locfaults"), types.TextDocumentSyncKind.Full, protocol_cls=Protocol)
        self.texts = Texts()
        self._board: dict[str, Marks] = {}
        """The marks of each file, by `path_key`."""
        self.catch_up: Callable[[], None] | None = None
        """Set while the board is behind an edit. Reading `board` calls it, which brings the marks up to date."""
        self.wants_status = False
        self.hover_has_diagnostics = False
        """Whether it shows the diagnostics under the mouse in the box of the hover."""
        self.walk: Walk | None = None

    def can(self, capability: str) -> bool:
        return bool(get_capability(self.client_capabilities, capability))

    def offers(self, capability: str, choice: str) -> bool:
        """Whether a capability that is a list holds this choice."""
        return choice in (get_capability(self.client_capabilities, capability) or ())

    @property
    def board(self) -> dict[str, Marks]:
        if self.catch_up:
            self.catch_up()
        return self._board

    @board.setter
    def board(self, marks: dict[str, Marks]) -> None:
        self._board = marks

    def marks(self, uri: str) -> Marks:
        path = path_of(uri)
        return self.board.get(path_key(path)) or Marks(Source(path, ""))

    def range(self, location: Location) -> types.Range:
        source = self.texts.source(location.path) or Source(location.path, "")
        return types.Range(
            start=self.position(source, location.line, location.column),
            end=self.position(source, location.end_line, location.end_column),
        )

    def position(self, source: Source, line: int, column: int | None = None) -> types.Position:
        """Without a column, the end of the line."""
        before = source.line_text(line)[: None if column is None else max(column - 1, 0)]
        return types.Position(line=max(line - 1, 0), character=self.workspace.position_codec.client_num_units(before))

    def button(self, title: str, name: str, path: str, **fields: object) -> types.Command:
        """A call of one of our commands, for a lens or a code action."""
        argument = {"uri": self.texts.uri(path), **fields}
        return types.Command(title=escape.plain(title, 100), command=f"locfaults.{name}", arguments=[argument])

    def folder_of(self, path: str) -> str:
        """The workspace folder from which the relative paths in the editor's settings count."""
        folders = [path_of(folder.uri) for folder in self.workspace.folders.values()]
        around = [folder for folder in folders if path_key(path).startswith(os.path.join(path_key(folder), ""))]
        return max(around, key=len, default=self.workspace.root_path or os.path.dirname(path))

    def tell(self, message: str, kind: types.MessageType = types.MessageType.Info) -> None:
        self.window_show_message(types.ShowMessageParams(type=kind, message=escape.plain(message)))

    async def reveal(self, location: Location) -> bool:
        """Puts the cursor there, if the editor can be asked to."""
        if not self.can("window.show_document.support"):
            return False
        start, uri = self.range(location).start, self.texts.uri(location.path)
        request = types.ShowDocumentParams(uri=uri, take_focus=True, selection=types.Range(start=start, end=start))
        return await self.ask_and_forget(self.window_show_document_async(request))

    def ask_and_forget(self, request: Awaitable[object]) -> asyncio.Task[bool]:
        """For a request whose failure changes nothing. The task says whether it succeeded."""

        async def wait() -> bool:
            try:
                await request
            except JsonRpcException:
                return False
            return True

        return in_background(wait())

    def report_server_error(self, error: Exception, source: type[Exception]) -> None:
        if isinstance(error, json.JSONDecodeError | UnicodeDecodeError | RecursionError):
            self.protocol.refuse_unreadable()
        elif isinstance(error, JsonRpcException) and error.data:
            trace = "".join(error.data.get("traceback", ()))
            self.window_log_message(types.LogMessageParams(type=types.MessageType.Error, message=f"{trace}{error}"))
