"""Inlay hints. `hints` writes the failing run beside the code: each line's values, and each condition's branch."""

from __future__ import annotations

from collections import defaultdict

from lsprotocol import types

from locfaults.lsp import escape
from locfaults.lsp.editor import Editor

_MOST_STEPS = 4
"""Of a line in a loop, the first ones and the last."""


def hints(editor: Editor, params: types.InlayHintParams) -> list[types.InlayHint]:
    marks = editor.marks(params.text_document.uri)
    # By line and column, where no column is the end of the line.
    labels: dict[tuple[int, int | None], list[str]] = defaultdict(list)
    for checked in marks.methods:
        for failure in checked.method.failures[:1]:
            if failure.inputs_text:
                labels[checked.method.location.line, None].append(f"with {failure.inputs_text}")
    for line, steps in marks.steps.items():
        for step in steps:
            labels[line, step.location.end_column if step.kind == "branch" else None].append(step.text)
    found = [
        types.InlayHint(
            position=editor.position(marks.source, line, column),
            label=escape.plain(("" if column is None else "→ ") + _shortened(texts), 80),
            padding_left=True,
        )
        for (line, column), texts in labels.items()
        if params.range.start.line <= line - 1 <= params.range.end.line
    ]
    return sorted(found, key=lambda hint: (hint.position.line, hint.position.character))


def _shortened(texts: list[str]) -> str:
    return ", ".join(texts if len(texts) <= _MOST_STEPS else [*texts[: _MOST_STEPS - 2], "…", texts[-1]])
