"""Code lenses. `lenses` puts the verdict over each checked method, and the fix or a reason over each suspect."""

from __future__ import annotations

from lsprotocol import types

from locfaults.lsp import escape, wording
from locfaults.lsp.editor import Editor
from locfaults.lsp.features import fixes
from locfaults.lsp.marks import Blame, Checked, Marks, Story, by_line, hidden_lines
from locfaults.report.results import Failure

_LONGEST_INPUTS = 56
_LONGEST_FIX = 60


def lenses(editor: Editor, params: types.CodeLensParams) -> list[types.CodeLens]:
    marks = editor.marks(params.text_document.uri)
    placed = [
        (checked.method.location, command)
        for checked in marks.methods
        for command in _on_method(editor, marks, checked)
    ]
    for blames in by_line(blame for blame in marks.blames if blame.shown).values():
        placed.append((blames[0].location, _on_suspect(editor, blames[0])))
    placed.sort(key=lambda pair: pair[0].line)
    # A lens may only span one line.
    starts = [(editor.range(location).start, command) for location, command in placed]
    return [types.CodeLens(range=types.Range(start=start, end=start), command=command) for start, command in starts]


def _on_method(editor: Editor, marks: Marks, checked: Checked) -> list[types.Command]:
    method = checked.method
    if not (checked.current or method.failures):
        return [_button(editor, checked, "Out of date: check again", "localizeFault")]
    if checked.is_implicit and not method.failures:
        return _on_implicit(editor, checked)
    if method.verdict in ("holds-within-bounds", "unknown"):
        return [_button(editor, checked, f"{wording.verdict(method, with_reason=False)}: look deeper", "lookDeeper")]
    if not method.failures:
        return [_button(editor, checked, escape.without_backticks(wording.verdict(method)), "localizeFault")]
    return _on_violated(editor, checked, marks.stories_of(checked))


def _on_violated(editor: Editor, checked: Checked, stories: list[Story]) -> list[types.Command]:
    """A method whose causes are all told elsewhere only points there."""
    method, walk, age = checked.method, editor.walk, "" if checked.current else " (out of date)"
    if walk and walk.is_of(method):
        # The buttons come first, so that they stay under the mouse.
        moves = {"Back": "previous", "Next": "next", "Stop": "stop", walk.label + _inputs(walk.failure): walk.position}
        index = next(index for index, each in enumerate(method.failures) if each.walk == walk.failure.walk)
        return [_button(editor, checked, title, "step", to=to, failure=index) for title, to in moves.items()]
    own = [story for story in stories if story.primary.checked is checked]
    if not own:
        place = wording.place(stories[0].blames[0].location, method.location.path)
        return [_button(editor, checked, escape.without_backticks(f"Violated{age} · cause: {place}"), "showCause")]
    primary = own[0].primary
    buttons = [_button(editor, checked, f"Violated{_inputs(primary.failure)}{age}", "localizeFault")]
    if checked.current and primary.failure.walk:
        buttons.append(_button(editor, checked, "Step through", "step", failure=primary.index))
    if checked.exact and checked.exportable[primary.index]:
        buttons.append(_button(editor, checked, "Create test", "createTest", failure=primary.index))
    if hidden := hidden_lines(own):
        title = "Show fewer suspects" if checked.expanded else f"Show all suspects ({hidden} more)"
        buttons.append(_button(editor, checked, title, "showAllSuspects"))
    return buttons


def _inputs(failure: Failure) -> str:
    return f" for {wording.short_inputs(failure.account.inputs, _LONGEST_INPUTS)}" if failure.account.inputs else ""


def _on_implicit(editor: Editor, checked: Checked) -> list[types.Command]:
    """It stands on the class, where a bare verdict would seem to be that of all its methods."""
    *owners, name = checked.method.name.partition("(")[0].split(".")
    subject = "Default constructor" if name in owners[-1:] or not owners else f"{name}()"
    verdict = wording.verdict(checked.method, with_reason=False).lower()
    return [editor.button(f"{subject}: {verdict}", "localizeFault", checked.method.location.path)]


def _on_suspect(editor: Editor, blame: Blame) -> types.Command:
    """Without a fix, a click steps to the failing run's last visit of this line."""
    checked, walk = blame.broken.checked, blame.broken.failure.walk
    if checked.exact and blame.suspect.fixes:
        best = blame.suspect.fixes[0]
        return fixes.button(editor, f"{blame.label} · Fix: {wording.shortened(best.title, _LONGEST_FIX)}", best)
    title = escape.without_backticks(f"{blame.label}: {wording.gist(blame)}")
    if not checked.current:
        return _button(editor, checked, title, "localizeFault")
    here = blame.location.path, blame.location.line
    visits = [index for index, step in enumerate(walk, 1) if (step.location.path, step.location.line) == here]
    return _button(editor, checked, title, "step", failure=blame.broken.index, to=max(visits, default=len(walk) + 1))


def _button(editor: Editor, checked: Checked, title: str, command: str, **fields: object) -> types.Command:
    name = checked.method.location
    return editor.button(title, command, name.path, line=name.line - 1, **fields)
