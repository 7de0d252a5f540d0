"""Inlay hints. `hints` writes a failing run at the ends of the lines: their values, and the branches taken."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from lsprotocol import types

from locfaults.engine.paths import path_key
from locfaults.lsp import escape
from locfaults.lsp.editor import Editor
from locfaults.lsp.texts import path_of
from locfaults.lsp.walk import Walk
from locfaults.report.results import Location, Step
from locfaults.source import Source

_MOST_STEPS = 4
"""Of a statement in a loop, the first ones and the last."""


def hints(editor: Editor, params: types.InlayHintParams) -> list[types.InlayHint]:
    if not (source := editor.texts.source(path_of(params.text_document.uri))):
        return []
    labels: Mapping[int, list[str]]
    if editor.walk:
        labels = _so_far(editor.walk, source)
    else:
        labels = {line: _labels(steps, source) for line, steps in editor.marks(params.text_document.uri).steps.items()}
    return [
        types.InlayHint(
            position=editor.position(source, line), label=escape.plain(" · ".join(texts), 80), padding_left=True
        )
        for line, texts in sorted(labels.items())
        if texts and params.range.start.line <= line - 1 <= params.range.end.line
    ]


def _so_far(walk: Walk, source: Source) -> dict[int, list[str]]:
    """While the user steps, each statement shows what it gave last, and an arrow marks the present one."""
    *past, present = walk.steps[: walk.position + 1]
    key, labels = path_key(source.path), defaultdict[int, list[str]](list)
    latest = {_subject(step): step for step in past if step.kind in ("value", "branch")}
    latest.pop(_subject(present), None)
    if path_key(present.location.path) == key:
        text = f"branch: {present.text}" if present.kind == "branch" else present.text
        labels[present.location.end_line].append(f"▶ {text}".rstrip())
    for step in latest.values():
        if path_key(step.location.path) == key:
            labels[step.location.end_line] += _labels([step], source)
    return labels


def _labels(steps: list[Step], source: Source) -> list[str]:
    """One for each statement and condition of a line, as in `branch: true, true, false` and `i = 1, 2`."""
    executions: dict[tuple[Location, str], list[str]] = defaultdict(list)
    for step in steps:
        if not _is_evident(step, source):
            subject = _subject(step)
            executions[subject].append(step.text.removeprefix(subject[1]))
    return [head + _shortened(values) for (_, head), values in executions.items()]


def _subject(step: Step) -> tuple[Location, str]:
    """What the executions of one statement share: its place, and the words before its value."""
    target, equals, _ = step.text.partition(" = ")
    if step.text.startswith("returns "):
        return step.location, "returns "
    return step.location, "branch: " if step.kind == "branch" else target + equals if equals else ""


def _is_evident(step: Step, source: Source) -> bool:
    """Whether the code itself says as much, as `int cents = 500;` and `return 0;` do."""
    code = source.line_text(step.location.line)[step.location.column - 1 : step.location.end_column - 1]
    return "".join(code.split()) == "".join(step.text.replace("returns ", "return ", 1).split())


def _shortened(texts: list[str]) -> str:
    return ", ".join(texts if len(texts) <= _MOST_STEPS else [*texts[: _MOST_STEPS - 2], "…", texts[-1]])
