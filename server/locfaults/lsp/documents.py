"""What the server knows of one open file. `Document.take` files a result, and `Finding.now` says what is left of it."""

from __future__ import annotations

import asyncio
from dataclasses import dataclass, field, replace
from typing import Any

from locfaults.engine.class_query import ClassQuery
from locfaults.engine.paths import path_key
from locfaults.lsp.drift import Versions, follow_location, follow_method
from locfaults.lsp.texts import Snapshot, Texts, same_text
from locfaults.options import Options, Selection
from locfaults.report.results import FileResult, MethodResult, Problem
from locfaults.source import Source
from locfaults.workspace.config import Settings


@dataclass(frozen=True)
class Question:
    """What one run of the engine was asked."""

    options: Options
    selection: Selection
    serial: int
    """Rises with each question, so that the answer to an old one never replaces that to a new one."""

    @property
    def whole_file(self) -> bool:
        return self.selection.method is None and self.selection.line is None and not self.selection.tests


@dataclass(eq=False)
class Finding:
    """The result for one method, in the lines of the text that was analyzed."""

    method: MethodResult
    question: Question
    snapshot: Snapshot
    _followed: tuple[list[Source | None], MethodResult | None] | None = None

    def now(self, present: Snapshot) -> MethodResult | None:
        """The result in today's lines, or `None` if its code changed. `present` has the snapshot's files."""
        sources = [present[path] for path in self.snapshot]
        if all(map(same_text, self.snapshot.values(), sources)):
            return self.method
        if self._followed is None or self._followed[0] != sources:
            self._followed = sources, follow_method(self.method, _versions(self.snapshot, present))
        return self._followed[1]


@dataclass(eq=False)
class Document:
    path: str
    settings: Settings
    findings: list[Finding] = field(default_factory=list)
    problems: dict[Problem, Snapshot] = field(default_factory=dict)
    depends_on: dict[str, Source | None] = field(default_factory=dict)
    """The other files that the last check read or looked for, as they were."""
    found: dict[ClassQuery, list[str]] = field(default_factory=dict)
    """What the index of classes has answered since the last check began."""
    unsaved: bool = False
    edited_line: int | None = None
    expanded: set[str] = field(default_factory=set)
    """The methods that show all their suspects."""
    efforts: dict[str, int] = field(default_factory=dict)
    """The methods that only a deeper look showed to be violated, and how deep it was."""
    tasks: set[asyncio.Task[Any]] = field(default_factory=set)

    def take(self, question: Question, result: FileResult, snapshot: Snapshot, final: bool) -> None:
        """Until the final result for the whole file is in, what is known of the other methods stands."""
        complete = final and question.whole_file
        named = {method.name for method in result.methods}
        kept = [
            finding
            for finding in self.findings
            if finding.question.serial > question.serial or not (complete or finding.method.name in named)
        ]
        newer = {finding.method.name for finding in kept}
        self.findings = kept + [Finding(m, question, snapshot) for m in result.methods if m.name not in newer]
        if complete:
            self.problems.clear()
            self.depends_on.clear()
            self.expanded &= named
        self.problems.update(dict.fromkeys(result.problems, snapshot))
        # The oldest text counts: until the whole file is checked again, some results still rest on it.
        for path in snapshot.keys() - {path_key(self.path)}:
            self.depends_on.setdefault(path, snapshot[path])

    def present(self, texts: Texts) -> Snapshot:
        """Today's text of all the files that the results rest on."""
        snapshots = [finding.snapshot for finding in self.findings] + list(self.problems.values())
        distinct = {id(snapshot): snapshot for snapshot in snapshots}.values()
        return {path: texts.source(path) for snapshot in distinct for path in snapshot}

    def problems_now(self, present: Snapshot) -> list[Problem]:
        """Those in this file whose lines have not changed, in today's lines. Any edit voids their fixes."""
        return [
            replace(problem, location=location, fixes=problem.fixes if _is_exact(snapshot, present) else ())
            for problem, snapshot in self.problems.items()
            if path_key(problem.location.path) == path_key(self.path)
            and (location := follow_location(problem.location, _versions(snapshot, present)))
        ]

    def cancel(self) -> None:
        for task in self.tasks:
            task.cancel()


def _is_exact(then: Snapshot, present: Snapshot) -> bool:
    return all(same_text(source, present[path]) for path, source in then.items())


def _versions(then: Snapshot, present: Snapshot) -> Versions:
    return lambda path: (then.get(path_key(path)), present.get(path_key(path)))
