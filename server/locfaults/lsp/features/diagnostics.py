"""Squiggles. `diagnostics` gives those of one file, with one for each line however many failures share it."""

from __future__ import annotations

import os
from collections.abc import Iterable

from lsprotocol import types
from lsprotocol.types import DiagnosticSeverity as Severity

from locfaults.lsp import escape, wording
from locfaults.lsp.editor import Editor
from locfaults.lsp.marks import Blame, Broken, Marks, by_line
from locfaults.report.results import Location, Problem
from locfaults.report.wording import listing

_LEFT_TO_THE_COMPILER = ("java-syntax", "java-error")
_PROBLEMS = {"error": Severity.Error, "warning": Severity.Warning, "hint": Severity.Hint}
_VERDICTS = {"vacuous": Severity.Warning, "unknown": Severity.Information}
_MOST_LINKED = 4

Link = tuple[Location, str]


def diagnostics(editor: Editor, marks: Marks) -> list[types.Diagnostic]:
    found = [_on_problem(editor, problem) for problem in marked_problems(marks)]
    for method in (checked.method for checked in marks.methods if checked.current):
        if severity := _VERDICTS.get(method.verdict):
            found.append(_diagnostic(editor, method.location, severity, method.verdict, [wording.verdict(method)]))
    clauses, suspects = by_line(marks.broken), by_line(blame for blame in marks.blames if blame.shown)
    found += [_on_clause(editor, marks, broken, suspects.get(line, [])) for line, broken in clauses.items()]
    found += [_on_suspect(editor, blames) for line, blames in suspects.items() if line not in clauses]
    return sorted(found, key=lambda diagnostic: (diagnostic.range.start.line, diagnostic.range.start.character))


def marked_problems(marks: Marks) -> list[Problem]:
    latest = {(each.location, each.code, each.message): each for each in marks.problems}
    return [problem for problem in latest.values() if problem.code not in _LEFT_TO_THE_COMPILER]


def _on_problem(editor: Editor, problem: Problem) -> types.Diagnostic:
    lines = [wording.capitalized(problem.message), *problem.details]
    return _diagnostic(editor, problem.location, _PROBLEMS[problem.severity], problem.code, lines)


def _on_clause(editor: Editor, marks: Marks, failures: list[Broken], blames_here: list[Blame]) -> types.Diagnostic:
    """A failure whose cause is told elsewhere links to the first suspect alone."""
    lines, links, told = [], list[Link](), marks.one_for_each_cause(failures)
    stories = [marks.story_of(broken) for broken in told]
    for broken, story in zip(told, stories, strict=True):
        alike = (
            each.checked.method for each in failures if each.checked is not broken.checked and each in story.failures
        )
        others = list(dict.fromkeys(f"`{each.short_name}`" for each in alike))
        lines.append(_failure_text(broken) + (f"; likewise in {listing(others)}" if others else ""))
        if broken == story.primary:
            links += [(each.location, f"{each.label}: {wording.gist(each)}") for each in story.blames if each.shown]
        else:
            name = story.primary.checked.method.short_name
            links += [(each.location, f"Same cause as in `{name}`") for each in story.blames[:1]]
    links += [_to_clause(blame.broken) for blame in blames_here if not any(blame.story is each for each in stories)]
    first = told[0].failure
    return _diagnostic(editor, first.marked, Severity.Error, first.kind, lines, links)


def _on_suspect(editor: Editor, blames: list[Blame]) -> types.Diagnostic:
    best = blames[0]
    severity = Severity.Warning if best.rank == 1 else Severity.Information
    message = f"{best.label}: {best.suspect.reasons[0]}"
    links = []
    for first, *others in map(_explained_by, blames):
        links += [_to_clause(first), *((each.failure.marked, _in_short(each)) for each in others)]
    return _diagnostic(editor, best.location, severity, "suspect", [message], links)


def _failure_text(broken: Broken) -> str:
    run = wording.run(broken.failure)
    text = wording.headline(broken.failure) + ("," if run.startswith(" for") else "") + run
    return f"{text}, when checking {broken.checked.method.name}" if wording.is_outside(broken) else text


def _explained_by(blame: Blame) -> list[Broken]:
    """The failure that the reasons speak of, and then others of the same cause that have this suspect."""
    others = (each for each in blame.story.failures if each is not blame.broken)
    alike = [each for each in others if any(suspect.location == blame.location for suspect in each.failure.suspects)]
    return [blame.broken, *alike][:_MOST_LINKED]


def _in_short(broken: Broken) -> str:
    """The links stand in the box of the hover, which has room for one failure in full."""
    return f"The same cause breaks `{broken.checked.method.short_name}`"


def _to_clause(broken: Broken) -> Link:
    return broken.failure.marked, _failure_text(broken)


def _diagnostic(
    editor: Editor, location: Location, severity: Severity, code: str, lines: list[str], links: Iterable[Link] = ()
) -> types.Diagnostic:
    related = []
    for place, text in dict.fromkeys(links):
        if editor.can("text_document.publish_diagnostics.related_information"):
            target = types.Location(uri=editor.texts.uri(place.path), range=editor.range(place))
            related.append(types.DiagnosticRelatedInformation(location=target, message=escape.plain(text)))
        else:
            lines = [*lines, f"{os.path.basename(place.path)}:{place.line}: {text}"]
    return types.Diagnostic(
        range=editor.range(location),
        severity=severity,
        code=code,
        source="locfaults",
        message="\n".join(map(escape.plain, dict.fromkeys(lines))),
        related_information=related or None,
    )
