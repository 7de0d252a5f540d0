"""The one object that a command takes. `Arguments` reads its fields, and names the one that is wrong."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping

from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from locfaults.lsp import escape

_NAME = re.compile(r"\s*([^\s=,]+)\s*=\s*")
_SEPARATOR = re.compile(r"\s*(?:,\s*|\Z)")


class Refusal(JsonRpcException):
    """A command was well formed, but cannot be carried out. Editors show the message to the user."""

    CODE = -32803

    def __init__(self, message: str) -> None:
        super().__init__(escape.plain(message))


class Arguments:
    def __init__(self, fields: Mapping[str, object]) -> None:
        self._fields = fields

    def __contains__(self, name: str) -> bool:
        return self._fields.get(name) is not None

    def text(self, name: str) -> str:
        if not isinstance(value := self._fields.get(name), str):
            raise JsonRpcInvalidParams(f"`{name}` must be a string.")
        return value

    def number(self, name: str) -> int:
        value = self._fields.get(name)
        if type(value) is not int or value < 0:
            raise JsonRpcInvalidParams(f"`{name}` must be a whole number from 0 up.")
        return value

    def line(self) -> int:
        """From 1, as in the engine."""
        return self.number("line") + 1

    def inputs(self) -> Mapping[str, object]:
        value = self._fields.get("inputs")
        if isinstance(value, str):
            return _read_inputs(value)
        if not isinstance(value, dict):
            raise JsonRpcInvalidParams("`inputs` must be an object, or a string such as `i = 0, a = [1, 2]`.")
        return value


def _read_inputs(text: str) -> dict[str, object]:
    """Names with JSON values, as in `i = 0, a = [1, 2]`."""
    inputs: dict[str, object] = {}
    offset = 0
    while text[offset:].strip():
        if not (name := _NAME.match(text, offset)):
            raise _misread("a name and `=`", offset)
        if name[1] in inputs:
            raise Refusal(f"`{name[1]}` is given twice.")
        try:
            inputs[name[1]], offset = json.JSONDecoder().raw_decode(text, name.end())
        except (ValueError, RecursionError):
            raise _misread('a JSON value such as 3, true, "text" or [1, 2]', name.end()) from None
        if not (separator := _SEPARATOR.match(text, offset)):
            raise _misread("a comma", offset)
        offset = separator.end()
    return inputs


def _misread(wanted: str, offset: int) -> Refusal:
    return Refusal(f"Expected {wanted} at column {offset + 1} of the inputs. Write them as in `i = 0, a = [1, 2]`.")
