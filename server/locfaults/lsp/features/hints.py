"""Inlay hints. `hints` writes the failing run at the ends of the lines: their values, and the branches taken."""

from __future__ import annotations

from collections import defaultdict

from lsprotocol import types

from locfaults.lsp import escape
from locfaults.lsp.editor import Editor
from locfaults.report.results import Location, Step
from locfaults.source import Source

_MOST_STEPS = 4
"""Of a statement in a loop, the first ones and the last."""


def hints(editor: Editor, params: types.InlayHintParams) -> list[types.InlayHint]:
    marks = editor.marks(params.text_document.uri)
    labels: dict[int, list[str]] = defaultdict(list)
    for checked in marks.methods:
        for failure in checked.method.failures[:1]:
            if failure.inputs_text:
                labels[checked.method.location.line].append(f"with {failure.inputs_text}")
    for line, steps in marks.steps.items():
        labels[line] += _labels(steps, marks.source)
    return [
        types.InlayHint(
            position=editor.position(marks.source, line), label=escape.plain(" · ".join(texts), 80), padding_left=True
        )
        for line, texts in sorted(labels.items())
        if texts and params.range.start.line <= line - 1 <= params.range.end.line
    ]


def _labels(steps: list[Step], source: Source) -> list[str]:
    """One for each statement and condition of a line, as in `branch: true, true, false` and `i = 1, 2`."""
    executions: dict[tuple[Location, str], list[str]] = defaultdict(list)
    for step in steps:
        if step.kind == "branch":
            executions[step.location, "branch: "].append(step.text)
        elif not _is_evident(step, source):
            target, equals, value = step.text.partition(" = ")
            executions[step.location, target + equals if equals else ""].append(value if equals else step.text)
    return [head + _shortened(values) for (_, head), values in executions.items()]


def _is_evident(step: Step, source: Source) -> bool:
    """Whether the code itself says as much, as `int cents = 500;` and `return 0;` do."""
    code = source.line_text(step.location.line)[step.location.column - 1 : step.location.end_column - 1]
    return "".join(code.split()) == "".join(step.text.replace("returns ", "return ", 1).split())


def _shortened(texts: list[str]) -> str:
    return ", ".join(texts if len(texts) <= _MOST_STEPS else [*texts[: _MOST_STEPS - 2], "…", texts[-1]])
