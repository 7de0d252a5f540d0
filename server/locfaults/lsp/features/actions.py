"""Code actions. `actions` offers the checked fixes of a line, best first, and then a test of its failure."""

from __future__ import annotations

from lsprotocol import types

from locfaults.engine.paths import path_key
from locfaults.lsp import wording
from locfaults.lsp.editor import Editor
from locfaults.lsp.features import fixes
from locfaults.lsp.marks import Blame, Broken, Marks
from locfaults.report.results import Fix

Action = types.CodeAction | types.Command


def actions(editor: Editor, params: types.CodeActionParams) -> list[Action]:
    if params.context.only and not {"", types.CodeActionKind.QuickFix} & set(params.context.only):
        return []
    marks = editor.marks(params.text_document.uri)
    first, last = params.range.start.line + 1, params.range.end.line + 1
    failures = [broken for broken in marks.failures_in(first, last) if broken.checked.exact]
    ours = [diagnostic for diagnostic in params.context.diagnostics if diagnostic.source == "locfaults"]
    found = []
    for index, fix in enumerate(_fixes(marks, failures, first, last)):
        title = wording.capitalized(fix.title)
        elsewhere = path_key(fix.location.path) != path_key(marks.source.path)
        if elsewhere or fix.location.end_line < first or last < fix.location.line:
            title += f" at {wording.place(fix.location, marks.source.path)}"
        action = _action(fixes.button(editor, title, fix, elsewhere), ours)
        if editor.can("text_document.code_action.is_preferred_support"):
            action.is_preferred = index == 0
        if not editor.can("workspace.apply_edit") and _takes_literals(editor):
            action.edit, action.command = fixes.edit(editor, fix), None
        found.append(action)
    for broken in (each for each in failures if each.failure.is_exportable):
        name, inputs = broken.checked.method.location, broken.failure.account.inputs
        title = "Create a JUnit test" + (f" for {inputs}" if inputs else "")
        found.append(
            _action(editor.button(title, "createTest", name.path, line=name.line - 1, failure=broken.index), ours)
        )
    if _takes_literals(editor):
        return list(found)
    return [action.command for action in found if action.command]


def _fixes(marks: Marks, failures: list[Broken], first: int, last: int) -> list[Fix]:
    """A suspect or a problem offers its own fixes. A clause or a method's name offers those of all its suspects."""
    blames: list[Blame] = [b for b in marks.blames if b.broken.checked.exact and first <= b.location.line <= last]
    headed = marks.failures_in(first, last, by_suspects=False)
    ranked = [(blame.rank, blame.suspect) for blame in blames]
    ranked += [each for broken in failures if broken in headed for each in enumerate(broken.failure.suspects, 1)]
    offered = [fix for _, suspect in sorted(ranked, key=lambda each: each[0]) for fix in suspect.fixes]
    offered.sort(key=lambda each: not each.is_proved)
    problems = (each for each in marks.problems if each.location.line <= last and first <= each.location.end_line)
    offered += [fix for problem in problems for fix in problem.fixes]
    distinct: dict[object, Fix] = {}
    for fix in offered:
        distinct.setdefault((fix.location, fix.text), fix)
    return list(distinct.values())


def _action(command: types.Command, diagnostics: list[types.Diagnostic]) -> types.CodeAction:
    kind = types.CodeActionKind.QuickFix
    return types.CodeAction(title=command.title, kind=kind, diagnostics=diagnostics or None, command=command)


def _takes_literals(editor: Editor) -> bool:
    return editor.can("text_document.code_action.code_action_literal_support")
