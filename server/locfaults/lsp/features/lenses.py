"""Code lenses. `lenses` puts the verdict over each checked method, and the fix or a reason over each suspect."""

from __future__ import annotations

from lsprotocol import types

from locfaults.lsp import escape, wording
from locfaults.lsp.editor import Editor
from locfaults.lsp.features import fixes
from locfaults.lsp.marks import Blame, Checked, by_line


def lenses(editor: Editor, params: types.CodeLensParams) -> list[types.CodeLens]:
    marks = editor.marks(params.text_document.uri)
    placed = [
        (checked.method.location, command) for checked in marks.methods for command in _on_method(editor, checked)
    ]
    for blames in by_line(blame for blame in marks.blames if blame.shown).values():
        placed.append((blames[0].location, _on_suspect(editor, blames[0])))
    placed.sort(key=lambda pair: pair[0].line)
    # A lens may only span one line.
    starts = [(editor.range(location).start, command) for location, command in placed]
    return [types.CodeLens(range=types.Range(start=start, end=start), command=command) for start, command in starts]


def _on_method(editor: Editor, checked: Checked) -> list[types.Command]:
    method = checked.method
    if not (checked.current or method.failures):
        return [_button(editor, checked, "Out of date: check again", "localizeFault")]
    if checked.is_implicit and not method.failures:
        return _on_implicit(editor, checked)
    if method.verdict in ("holds-within-bounds", "unknown"):
        return [_button(editor, checked, f"{wording.verdict(method, with_reason=False)}: look deeper", "lookDeeper")]
    if not method.failures:
        return [_button(editor, checked, escape.without_backticks(wording.verdict(method)), "localizeFault")]
    inputs = method.failures[0].inputs_text
    title = f"Violated for {inputs}" if 0 < len(inputs) <= 40 else "Violated"
    title += "" if checked.current else " (out of date)"
    buttons = [_button(editor, checked, title, "localizeFault")]
    if checked.hidden:
        title = "Show fewer suspects" if checked.expanded else f"Show all suspects ({checked.hidden} more)"
        buttons.append(_button(editor, checked, title, "showAllSuspects"))
    if checked.exact and not method.is_test:
        buttons.append(_button(editor, checked, "Create test", "createTest"))
    return buttons


def _on_implicit(editor: Editor, checked: Checked) -> list[types.Command]:
    """It stands on the class, where a bare verdict would seem to be that of all its methods."""
    *owners, name = checked.method.name.partition("(")[0].split(".")
    subject = "Default constructor" if name in owners[-1:] or not owners else f"{name}()"
    verdict = wording.verdict(checked.method, with_reason=False).lower()
    return [editor.button(f"{subject}: {verdict}", "localizeFault", checked.method.location.path)]


def _on_suspect(editor: Editor, blame: Blame) -> types.Command:
    checked = blame.broken.checked
    if checked.exact and blame.suspect.fixes:
        best = blame.suspect.fixes[0]
        return fixes.button(editor, f"{blame.label} · Fix: {best.title}", best)
    reason = escape.without_backticks(wording.suspect(blame))
    if checked.exact and checked.hidden:
        action = "Show fewer" if checked.expanded else "Show all"
        return _button(editor, checked, f"{reason} · {action}", "showAllSuspects")
    return _button(editor, checked, f"{reason} · Check again", "localizeFault")


def _button(editor: Editor, checked: Checked, title: str, command: str) -> types.Command:
    name = checked.method.location
    return editor.button(title, command, name.path, line=name.line - 1)
