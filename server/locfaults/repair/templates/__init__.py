"""`candidates` lists the small edits of one expression. Each template undoes a mistake that people make.

A module for each family of mistakes has a function `edits`. Its texts need not be well typed: `replacements.py` tells.
"""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.java.semantic.typed import Root
from locfaults.repair.templates import (
    calls,
    casts,
    conditions,
    idioms,
    numbers,
    operators,
    several,
    starts,
    texts,
    variables,
)
from locfaults.repair.templates.editor import Candidate, Editor, Hints

__all__ = ["Candidate", "Hints", "candidates", "double_edits"]

_FAMILIES = (operators, numbers, starts, texts, variables, calls, casts, idioms, conditions)


def candidates(root: Root, hints: Hints | None = None) -> list[Candidate]:
    """The cheapest first."""
    return _single(Editor(root, hints or Hints()))


def double_edits(root: Root, hints: Hints | None = None) -> list[Candidate]:
    """Two of the commonest edits at once, or one in a copy of a test. The cheapest come first."""
    editor = Editor(root, hints or Hints())
    single = _single(editor)
    known = {each.apply(root) for each in single}
    found = _distinct(root, [*several.pairs(single), *conditions.missing_cases(editor, single)])
    return [each for each in found if each.apply(root) not in known]


def _single(editor: Editor) -> list[Candidate]:
    found = _distinct(editor.root, (each for family in _FAMILIES for each in family.edits(editor)))
    return _distinct(editor.root, [*found, *several.repeated(found)])


def _distinct(root: Root, found: Iterable[Candidate]) -> list[Candidate]:
    best: dict[str, Candidate] = {}
    for each in sorted(found, key=lambda each: (each.cost, each.edit.span.order)):
        best.setdefault(each.apply(root), each)
    best.pop(root.span.text, None)
    return list(best.values())
