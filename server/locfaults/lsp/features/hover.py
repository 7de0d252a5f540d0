"""Hovers. `hover` explains the broken clause, the suspect, the verdict or the problem on a line.

VS Code shows a hover below the line's diagnostics, in a box a dozen lines high. So what they lack comes first.
"""

from __future__ import annotations

from collections.abc import Iterable

from lsprotocol import types

from locfaults.lsp import escape, wording
from locfaults.lsp.editor import Editor
from locfaults.lsp.features.diagnostics import marked_problems
from locfaults.lsp.marks import Blame, Broken, Marks
from locfaults.report.codes import EXPLANATIONS
from locfaults.report.results import Location, MethodResult

_MOST_FAILURES = 3
_LONGEST_CHAIN = 8


def hover(editor: Editor, params: types.HoverParams) -> types.Hover | None:
    marks, line = editor.marks(params.text_document.uri), params.position.line + 1
    page = _Page(editor.offers("text_document.hover.content_format", types.MarkupKind.Markdown), marks)
    codes: list[str] = []
    failures = [broken for broken in marks.broken if _covers(broken.location, line)][:_MOST_FAILURES]
    for broken in failures:
        _describe_failure(page, broken)
        codes.append(broken.failure.kind)
    for blame in [blame for blame in marks.blames if blame.shown and _covers(blame.location, line)][:_MOST_FAILURES]:
        _describe_suspect(page, blame, introduced=blame.broken in failures)
        # A checked fix says more than the general advice on suspects does.
        if not _best_fix(blame):
            codes.append("suspect")
    # The rest of a method's first line is left to the Java extension.
    for method in (
        checked.method for checked in marks.methods if checked.current and checked.method.location.line == line
    ):
        name = editor.range(method.location)
        if name.start <= params.position <= name.end:
            _describe_verdict(page, method)
            codes.append(method.verdict)
    for problem in (each for each in marked_problems(marks) if _covers(each.location, line)):
        for fix in problem.fixes[:1]:
            page.section("Fix", f"{fix.title} ({fix.checked})")
        codes.append(problem.code)
    for code in dict.fromkeys(codes):
        if explanation := EXPLANATIONS.get(code):
            page.section(f"{explanation.title} ({code})")
            page.paragraph(explanation.summary)
    return page.finish()


def _describe_failure(page: _Page, broken: Broken) -> None:
    failure = broken.failure
    first = next(iter(broken.blames), None)
    # A suspect on this very line has a section of its own below.
    if first and (place := page.place(first.location)) != page.place(broken.location):
        page.section("Fails here", _best_fix(first, f"Fix at {place}"))
    else:
        page.section("Fails here")
    page.items(failure.details)
    page.paragraph(f"{wording.capitalized(failure.message)}{wording.run(failure, quote='`')}.")
    if failure.chain:
        page.paragraph("These steps force the failure:")
        page.items(f"{page.place(step.location)}: `{step.text}`" for step in failure.chain[-_LONGEST_CHAIN:])
    if shown := [blame for blame in broken.blames if blame.shown]:
        page.paragraph(f"Suspects, best first: {', '.join(page.place(blame.location) for blame in shown)}.")


def _describe_suspect(page: _Page, blame: Blame, introduced: bool) -> None:
    page.section(blame.label, _best_fix(blame))
    if not introduced:
        name, place = blame.broken.checked.method.name.partition("(")[0], page.place(blame.broken.location)
        page.paragraph(f"`{name}` fails at {place}{wording.run(blame.broken.failure, quote='`')}.")
    page.items(blame.suspect.reasons)


def _describe_verdict(page: _Page, method: MethodResult) -> None:
    page.section(wording.verdict(method))
    page.items(f"{page.place(failure.location)}: {wording.failure(failure)}" for failure in method.failures)


def _best_fix(blame: Blame, label: str = "Fix") -> str | None:
    if not (blame.broken.checked.exact and blame.suspect.fixes):
        return None
    fix = blame.suspect.fixes[0]
    return f"{label}: {fix.title} ({fix.checked})"


def _covers(location: Location, line: int) -> bool:
    return location.line <= line <= location.end_line


class _Page:
    """Builds a hover in Markdown or in plain text. Every string that it is given is escaped."""

    def __init__(self, markdown: bool, marks: Marks) -> None:
        self._markdown = markdown
        self._escape = escape.markdown if markdown else escape.plain
        self._path = marks.source.path
        self._blocks: list[str] = []

    def place(self, location: Location) -> str:
        return wording.place(location, self._path)

    def section(self, title: str, lead: str | None = None) -> None:
        """The lead shares the title's line."""
        if self._blocks:
            self._blocks.append("---")
        heading = f"**{self._escape(title)}**" if self._markdown else self._escape(title)
        self._blocks.append(f"{heading} · {self._escape(lead)}" if lead else heading)

    def paragraph(self, text: str) -> None:
        self._blocks.append(self._escape(text))

    def items(self, texts: Iterable[str]) -> None:
        if lines := [f"- {self._escape(text)}" for text in texts]:
            self._blocks.append("\n".join(lines))

    def finish(self) -> types.Hover | None:
        if not self._blocks:
            return None
        kind = types.MarkupKind.Markdown if self._markdown else types.MarkupKind.PlainText
        return types.Hover(contents=types.MarkupContent(kind=kind, value="\n\n".join(self._blocks)))
