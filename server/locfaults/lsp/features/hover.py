"""Hovers. `hover` explains the broken clause, the suspect, the verdict or the problem on a line.

It starts with what was expected and what came. VS Code puts the diagnostics under the mouse at the top of the same
box, so there it leaves out what they say.
"""

from __future__ import annotations

from lsprotocol import types

from locfaults.lsp import wording
from locfaults.lsp.editor import Editor
from locfaults.lsp.features.diagnostics import diagnostics, marked_problems
from locfaults.lsp.marks import Blame, Broken, Marks, Story
from locfaults.lsp.page import Page, rows
from locfaults.report.codes import EXPLANATIONS
from locfaults.report.results import Location, MethodResult
from locfaults.report.wording import listing

_MOST_CAUSES = 2
_MOST_NAMES = 4


def hover(editor: Editor, params: types.HoverParams) -> types.Hover | None:
    marks, line = editor.marks(params.text_document.uri), params.position.line + 1
    above = diagnostics(editor, marks) if editor.hover_has_diagnostics else []
    above = [each for each in above if each.range.start <= params.position <= each.range.end]
    page = _Hover(editor.offers("text_document.hover.content_format", types.MarkupKind.Markdown), marks, above)
    failures = marks.one_for_each_cause(each for each in marks.broken if _covers(each.location, line))[:_MOST_CAUSES]
    blames = [blame for blame in marks.blames if blame.shown and _covers(blame.location, line)][:_MOST_CAUSES]
    for broken in failures:
        story = marks.story_of(broken)
        page.failure(broken, story, next((each for each in blames if each.story is story), None))
    for blame in blames:
        if not any(broken in blame.story.failures for broken in failures):
            page.suspect(blame)
    # The rest of a method's first line is left to the Java extension.
    for method in (each.method for each in marks.methods if each.current and each.method.location.line == line):
        name = editor.range(method.location)
        if name.start <= params.position <= name.end:
            page.verdict(method)
    for problem in (each for each in marked_problems(marks) if _covers(each.location, line)):
        for fix in problem.fixes[:1]:
            page.paragraph(f"{fix.title} ({fix.checked})", title="Fix:")
        # Elsewhere on its line, the user is asking about another word.
        marked = editor.range(problem.location)
        if marked.start <= params.position <= marked.end:
            page.explain(problem.code, optional=False)
    return page.finish()


def _covers(location: Location, line: int) -> bool:
    return location.line <= line <= location.end_line


class _Hover(Page):
    def __init__(self, markdown: bool, marks: Marks, above: list[types.Diagnostic]) -> None:
        """The editor shows the diagnostics `above` the hover, in its box."""
        super().__init__(markdown)
        self._path = marks.source.path
        self._codes_above = {each.code for each in above}
        self._has_failure_above = any(each.severity == types.DiagnosticSeverity.Error for each in above)
        for each in above:
            self.room -= rows(each.message) + sum(rows(link.message) for link in each.related_information or ())

    def failure(self, broken: Broken, story: Story, here: Blame | None) -> None:
        """`here` is a suspect of the same cause on this very line."""
        if not self._has_failure_above:
            self._headline(broken, named=wording.is_outside(broken))
        first = next(iter(story.blames), None)
        if first and not self._fix(first, elsewhere=first != here) and not self._has_failure_above and first != here:
            self.paragraph(f"{self._place(first.location)}: {wording.gist(first)}.", title="First suspect:")
        if here and here != first:
            self._fix(here, elsewhere=False)
        if broken == story.primary:
            self._others(story)
        self.items(broken.failure.account.notes)
        self.items(here.suspect.reasons if here else ())
        # What a false clause means is plain from what was expected.
        if not broken.failure.account.expected:
            self.explain(broken.failure.kind)

    def suspect(self, blame: Blame) -> None:
        strongest, *others = blame.suspect.reasons
        if "suspect" not in self._codes_above:
            self._headline(blame.broken, named=True)
            self.paragraph(strongest, title=f"{blame.label}:")
        has_fix = self._fix(blame, elsewhere=False)
        if blame.rank == 1 and "suspect" not in self._codes_above:
            self._others(blame.story)
        self.items(others)
        if not has_fix:
            self.explain("suspect")

    def verdict(self, method: MethodResult) -> None:
        for failure in method.failures[:_MOST_CAUSES]:
            self.paragraph(f"({self._place(failure.marked)})", title=wording.headline(failure))
        self.items(f"{self._place(each.marked)}: {each.message}" for each in method.failures[_MOST_CAUSES:])
        if not method.failures:
            if method.verdict not in self._codes_above:
                self.paragraph(title=wording.verdict(method))
            # The explanation's title would only say the verdict again.
            if explanation := EXPLANATIONS.get(method.verdict):
                self.paragraph(explanation.summary, optional=True, whole=True)

    def explain(self, code: str, optional: bool = True) -> None:
        if explanation := EXPLANATIONS.get(code):
            self.paragraph(explanation.summary, title=f"{explanation.title}.", optional=optional, whole=True)

    def _headline(self, broken: Broken, named: bool) -> None:
        where = f" in `{broken.checked.method.short_name}`" if named else ""
        run = wording.run(broken.failure, quote="`")
        age = "" if broken.checked.current else " (out of date)"
        self.paragraph(f"{where}{run}{age}".strip(), title=wording.headline(broken.failure))

    def _fix(self, blame: Blame, elsewhere: bool) -> bool:
        if not (blame.broken.checked.exact and blame.suspect.fixes):
            return False
        fix = blame.suspect.fixes[0]
        title = f"Fix at {self._place(blame.location)}:" if elsewhere else "Fix:"
        self.paragraph(f"{fix.title} ({fix.checked})", title=title)
        return True

    def _others(self, story: Story) -> None:
        _, *others = dict.fromkeys(each.checked.method.short_name for each in story.failures)
        names = [f"`{each}`" for each in others]
        if len(names) > _MOST_NAMES:
            names[_MOST_NAMES - 1 :] = [f"{len(names) - _MOST_NAMES + 1} more"]
        if names:
            self.paragraph(f"The same cause breaks {listing(names)}.", optional=True)

    def _place(self, location: Location) -> str:
        return wording.place(location, self._path)
