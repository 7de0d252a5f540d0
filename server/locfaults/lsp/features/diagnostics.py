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

_LEFT_TO_THE_COMPILER = ("java-syntax", "java-error")
_PROBLEMS = {"error": Severity.Error, "warning": Severity.Warning, "hint": Severity.Hint}
_VERDICTS = {"vacuous": Severity.Warning, "unknown": Severity.Information}

Link = tuple[Location, str]


def diagnostics(editor: Editor, marks: Marks) -> list[types.Diagnostic]:
    found = [_on_problem(editor, problem) for problem in marked_problems(marks)]
    for method in (checked.method for checked in marks.methods if checked.current):
        if severity := _VERDICTS.get(method.verdict):
            found.append(_diagnostic(editor, method.location, severity, method.verdict, [wording.verdict(method)]))
    clauses, suspects = by_line(marks.broken), by_line(blame for blame in marks.blames if blame.shown)
    found += [_on_clause(editor, broken, suspects.get(line, [])) for line, broken in clauses.items()]
    found += [_on_suspect(editor, blames) for line, blames in suspects.items() if line not in clauses]
    return sorted(found, key=lambda diagnostic: (diagnostic.range.start.line, diagnostic.range.start.character))


def marked_problems(marks: Marks) -> list[Problem]:
    latest = {(each.location, each.code, each.message): each for each in marks.problems}
    return [problem for problem in latest.values() if problem.code not in _LEFT_TO_THE_COMPILER]


def _on_problem(editor: Editor, problem: Problem) -> types.Diagnostic:
    lines = [wording.capitalized(problem.message), *problem.details]
    return _diagnostic(editor, problem.location, _PROBLEMS[problem.severity], problem.code, lines)


def _on_clause(editor: Editor, failures: list[Broken], blames_here: list[Blame]) -> types.Diagnostic:
    lines = [_failure_text(broken) for broken in failures]
    blames = [blame for broken in failures for blame in broken.blames if blame.shown]
    links = [(blame.location, wording.suspect(blame)) for blame in blames]
    links += [_to_clause(blame) for blame in blames_here if blame.broken not in failures]
    first = failures[0].failure
    return _diagnostic(editor, first.location, Severity.Error, first.kind, lines, links)


def _on_suspect(editor: Editor, blames: list[Blame]) -> types.Diagnostic:
    best = blames[0]
    severity = Severity.Warning if best.rank == 1 else Severity.Information
    message = f"{best.label}: {best.suspect.reasons[0]}"
    return _diagnostic(editor, best.location, severity, "suspect", [message], map(_to_clause, blames))


def _failure_text(broken: Broken) -> str:
    """A failure that lies outside its method, as in a callee or an invariant, names that method."""
    text, method, place = wording.failure(broken.failure), broken.checked.method, broken.location
    inside = place.path == method.extent.path and method.extent.line <= place.line <= method.extent.end_line
    return text if inside else f"{text}, when checking {method.name}"


def _to_clause(blame: Blame) -> Link:
    return blame.broken.location, _failure_text(blame.broken)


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
