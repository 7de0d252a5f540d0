"""`Protocol` mends pygls where a bad message would go unanswered, or a long life would cost memory."""

from __future__ import annotations

import json
import os
from enum import Enum
from typing import Any

from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
    JsonRpcParseError,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import LanguageServerProtocol, default_converter, lsp_method


class _Malformed:
    def __init__(self, message: dict[str, Any]) -> None:
        self.message = message


def _with_unknown_values(initialize: dict[str, Any]) -> types.InitializeRequest | _Malformed:
    """LSP asks a server to pass over the values of an enumeration that are newer than it is."""
    converter = default_converter()  # type: ignore[no-untyped-call]
    for kind in vars(types).values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(
                kind, lambda value, kind: value if value not in list(kind) else kind(value)
            )
    try:
        request: types.InitializeRequest = converter.structure(initialize, types.InitializeRequest)
    except Exception:
        return _Malformed(initialize)
    return request


class Protocol(LanguageServerProtocol):
    def structure_message(self, data: dict[str, Any]) -> Any:
        if "jsonrpc" not in data:
            return data
        try:
            if data["jsonrpc"] == self.VERSION and isinstance(data.get("method", ""), str):
                return super().structure_message(dict(data))
        except JsonRpcException:
            if data.get("method") == types.INITIALIZE:
                return _with_unknown_values(data)
        return _Malformed(data)

    def handle_message(self, message: Any) -> None:
        if isinstance(message, _Malformed):
            self._refuse_malformed(message.message)
        elif not hasattr(message, "jsonrpc"):
            self._refuse(message.get("id") if isinstance(message, dict) else None, JsonRpcInvalidRequest())
        elif error := self._out_of_turn(getattr(message, "method", None)):
            if hasattr(message, "id"):
                self._refuse(message.id, error)
        else:
            super().handle_message(message)

    def refuse_unreadable(self) -> None:
        self._refuse(None, JsonRpcParseError())

    @lsp_method(types.WORKSPACE_EXECUTE_COMMAND)
    async def lsp_workspace__execute_command(self, params: types.ExecuteCommandParams) -> Any:  # type: ignore[override]
        """Unlike pygls' own handler, this one passes a cancellation on to the command."""
        if params.command not in self.fm.commands:
            raise JsonRpcInvalidParams(f"There is no command {json.dumps(params.command)}.")
        match params.arguments:
            case [dict(argument)]:
                return await self.fm.commands[params.command](argument)
        raise JsonRpcInvalidParams(f"{params.command} takes one argument, an object.")

    def _check_handler_result(self, future: Any) -> None:
        super()._check_handler_result(future)
        # pygls keeps a future for every notification that it has ever handled.
        for key in [key for key, held in self._request_futures.items() if held is future]:
            del self._request_futures[key]

    def _send_data(self, data: Any) -> None:
        try:
            super()._send_data(data)
        except BrokenPipeError:
            # The editor has gone. The workers follow when their pipes close.
            os._exit(1)

    def _out_of_turn(self, method: str | None) -> JsonRpcException | None:
        if method in (None, types.EXIT):
            return None
        if self._shutdown:
            return JsonRpcInvalidRequest("The server is shutting down.")
        if self._workspace is None:
            return None if method == types.INITIALIZE else JsonRpcServerNotInitialized()
        return JsonRpcInvalidRequest("The server is already initialized.") if method == types.INITIALIZE else None

    def _refuse_malformed(self, message: dict[str, Any]) -> None:
        if "id" not in message or "result" in message or "error" in message:
            return
        method = message.get("method")
        if message["jsonrpc"] != self.VERSION or not isinstance(method, str):
            self._refuse(message["id"], JsonRpcInvalidRequest())
        elif method in self.fm.features or method in self.fm.builtin_features:
            self._refuse(message["id"], JsonRpcInvalidParams(f"These are not the parameters of {method}."))
        else:
            self._refuse(message["id"], JsonRpcMethodNotFound.of(method))

    def _refuse(self, request: object, error: JsonRpcException) -> None:
        known = request if isinstance(request, int | str) else None
        self._send_data({"jsonrpc": self.VERSION, "id": known, "error": {"code": error.code, "message": error.message}})
