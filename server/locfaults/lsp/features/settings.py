"""The editor's settings, which override `locfaults.toml`. `EditorSettings` hands them to the checker."""

from __future__ import annotations

import os

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from locfaults.lsp.checker import Checker
from locfaults.lsp.editor import Editor
from locfaults.lsp.tasks import in_background
from locfaults.workspace.config import load_settings

_SECTION = "locfaults"
_OF_THE_CLIENT = ("serverPath", "pythonPath", "trace")
"""VS Code keeps these in the same section."""


class EditorSettings:
    def __init__(self, editor: Editor, checker: Checker) -> None:
        self._editor = editor
        self._checker = checker

    def changed(self, params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and _SECTION in params.settings:
            # Lua cannot tell an empty object from an empty list.
            self.adopt(params.settings[_SECTION] or {})
        else:
            self.fetch()

    def fetch(self) -> None:
        if self._editor.can("workspace.configuration"):
            in_background(self._fetch())

    def adopt(self, section: object) -> None:
        """A section replaces the one before it, so a setting that the user removes is unset."""
        if not isinstance(section, dict):
            return
        overrides = {key: value for key, value in section.items() if value is not None and key not in _OF_THE_CLIENT}
        if overrides == self._checker.overrides:
            return
        self._checker.overrides = overrides
        # These settings stand in no file that could be marked, so their problems are told.
        settings = load_settings(os.sep, overrides)
        for problem in settings.problems:
            if problem.location.path != settings.file:
                self._editor.tell(f"In the editor's locfaults settings, {problem.message}", types.MessageType.Warning)
        self._checker.sweep()

    async def _fetch(self) -> None:
        request = types.ConfigurationParams(items=[types.ConfigurationItem(section=_SECTION)])
        try:
            sections = await self._editor.workspace_configuration_async(request)
        except JsonRpcException:
            return
        for section in sections or ():
            self.adopt(section)
