"""The one object that a command takes. `Arguments` reads its fields, and names the one that is wrong."""

from __future__ import annotations

from collections.abc import Mapping

from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from locfaults.lsp import escape, wording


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

    def text_or_number(self, name: str) -> str | int:
        value = self._fields.get(name)
        return value if isinstance(value, str) else self.number(name)

    def line(self) -> int:
        """From 1, as in the engine."""
        return self.number("line") + 1

    def typed_inputs(self) -> str | None:
        value = self._fields.get("inputs")
        return value if isinstance(value, str) else None

    def inputs(self) -> Mapping[str, object]:
        value = self._fields.get("inputs")
        if isinstance(value, str):
            from locfaults.inputs.notation import BadNotation, read_notation

            try:
                return read_notation(value)
            except BadNotation as error:
                raise Refusal(f"{wording.capitalized(str(error))}. An example is `i = 0, a = [1, 2]`.") from None
        if not isinstance(value, dict):
            raise JsonRpcInvalidParams("`inputs` must be an object, or a string such as `i = 0, a = [1, 2]`.")
        return value
