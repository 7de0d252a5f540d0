"""Stepping through a failing run. `Stepper` moves the cursor, and the hints and lenses follow `Editor.walk`."""

from __future__ import annotations

from dataclasses import replace

from pygls.exceptions import JsonRpcInvalidParams

from locfaults.engine.paths import path_key
from locfaults.lsp import escape, wording
from locfaults.lsp.editor import Editor
from locfaults.lsp.features.arguments import Arguments, Refusal
from locfaults.lsp.features.publisher import Publisher
from locfaults.lsp.walk import Walk

_MOVES = {"next": 1, "previous": -1}


class Stepper:
    def __init__(self, editor: Editor, publisher: Publisher) -> None:
        self._editor = editor
        self._publisher = publisher
        publisher.listeners.append(self._end_if_outdated)

    async def step(self, arguments: Arguments) -> None:
        to = arguments.text_or_number("to") if "to" in arguments else "start"
        walk = self._editor.walk
        if to == "stop":
            self._set(None)
            return
        if isinstance(to, int):
            walk = replace(self._start(arguments), position=to)
        elif to in _MOVES and walk:
            walk = replace(walk, position=walk.position + _MOVES[to])
        elif to in _MOVES and "uri" not in arguments:
            raise Refusal("No run is being stepped through.")
        elif to == "start" or to in _MOVES:
            walk = self._start(arguments)
            walk = replace(walk, position=len(walk.steps) - 1) if to == "previous" else walk
        else:
            raise JsonRpcInvalidParams("`to` must be `start`, `next`, `previous`, `stop` or the index of a step.")
        walk = replace(walk, position=min(max(walk.position, 0), len(walk.steps) - 1))
        self._set(walk)
        if not await self._editor.reveal(walk.steps[walk.position].location):
            self._editor.tell(f"{walk.label}, {wording.place(walk.steps[walk.position].location, '')}: {_text(walk)}")

    def _start(self, arguments: Arguments) -> Walk:
        """Without an index, the failure is the one that is marked on the line, or else the method's first."""
        marks, line = self._editor.marks(arguments.text("uri")), arguments.line()
        checked = marks.method_at(line)
        choices = checked.broken if checked else []
        if "failure" in arguments:
            choices = choices[arguments.number("failure") :]
        else:
            choices = [*marks.failures_in(line, line), *choices]
        if not choices:
            raise Refusal("No failing run is at this line. Put the cursor in a violated method, or on a suspect.")
        broken = choices[0]
        if broken.failure.explained_by:
            broken = self._editor.board[path_key(broken.location.path)].story_of(broken).primary
        if not broken.checked.current:
            raise Refusal("The code has changed since it was checked. Save the file to check it again.")
        if not broken.failure.short_account:
            raise Refusal("This run has not been traced yet. Try again when the check has ended.")
        return Walk(broken.checked.method, broken.failure)

    def _end_if_outdated(self) -> None:
        if walk := self._editor.walk:
            marks = self._editor.board.get(path_key(walk.method.location.path))
            if not (marks and any(each.current and walk.is_of(each.method) for each in marks.methods)):
                self._set(None)

    def _set(self, walk: Walk | None) -> None:
        editor = self._editor
        editor.walk = walk
        self._publisher.refresh()
        step = None
        if walk:
            location = walk.steps[walk.position].location
            place = {"uri": editor.texts.uri(location.path), "range": editor.range(location)}
            step = {**place, "index": walk.position, "count": len(walk.steps), "text": escape.plain(_text(walk), 200)}
        editor.protocol.notify("locfaults/step", {"step": step})


def _text(walk: Walk) -> str:
    step = walk.steps[walk.position]
    if walk.position == len(walk.steps) - 1:
        return escape.without_backticks(wording.headline(walk.failure))
    if walk.position == 0:
        inputs = walk.failure.account.inputs
        return f"{walk.method.short_name} starts" + (f" with {inputs}" if inputs else "")
    return f"the condition is {step.text}" if step.kind == "branch" else step.text or "this statement runs"
