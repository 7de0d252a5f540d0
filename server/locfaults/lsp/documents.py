"""What the server knows of one file. `Document.take` stores a result, and `Finding.now` says what is left of it."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from locfaults import limits
from locfaults.engine.class_query import ClassQuery
from locfaults.engine.paths import path_key
from locfaults.lsp.differences import edited_methods
from locfaults.lsp.drift import Versions, follow_location, follow_method
from locfaults.lsp.present import Present
from locfaults.lsp.texts import Snapshot, same_text
from locfaults.options import Options, Selection
from locfaults.report.results import FileResult, MethodResult, Problem, Verdict
from locfaults.source import Source
from locfaults.workspace.config import Settings

Searches = Mapping[ClassQuery, frozenset[str]]
"""The files that each search for classes has found, by `path_key`."""

PASSING = ("holds", "holds-within-bounds")
_FOUND_WHILE_TYPING = ("jml-syntax", "jml-error")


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
    searches: Searches
    is_provisional: bool = False
    """It passed within bounds, and the search past those bounds had not ended."""
    is_abandoned: bool = False
    """That search was cancelled."""
    _followed: tuple[list[Source | None], MethodResult | None] | None = None

    def now(self, present: Present) -> MethodResult | None:
        """The result in today's lines, or `None` if its code changed."""
        if self.is_exact(present):
            return self.method
        sources = list(map(present.source, self.snapshot))
        if self._followed is None or self._followed[0] != sources:
            self._followed = sources, follow_method(self.method, _versions(self.snapshot, present.source))
        return self._followed[1]

    def is_exact(self, present: Present) -> bool:
        """Whether no file that was analyzed has changed at all."""
        return all(same_text(then, present.source(path)) for path, then in self.snapshot.items())

    def is_current(self, present: Present, options: Options) -> bool:
        """Whether a new check would give the same verdict, because nothing that it rests on has changed."""
        if self.is_abandoned or self.question.options != deepened(options, self.question.options.effort):
            return False
        if any(present.find(query) != paths for query, paths in self.searches.items()):
            return False
        reached = self.method.reaches
        for path, then in self.snapshot.items():
            if not same_text(then, now := present.source(path)):
                edited = edited_methods(then, now)
                if edited is None or (edited and (reached is None or not edited.isdisjoint(reached))):
                    return False
        return True


@dataclass(eq=False)
class Document:
    path: str
    settings: Settings
    is_open: bool = True
    findings: list[Finding] = field(default_factory=list)
    problems: dict[Problem, Snapshot] = field(default_factory=dict)
    live: dict[Problem, Snapshot] = field(default_factory=dict)
    """The JML errors that were found after a pause in typing."""
    depends_on: dict[str, Source | None] = field(default_factory=dict)
    """The other files that the last check read or looked for, as they were."""
    found: dict[ClassQuery, frozenset[str]] = field(default_factory=dict)
    """What the searches for classes have found since the last check began."""
    asked: Source | None = None
    """Its text when the last check of the whole file began."""
    answered: Source | None = None
    """Its text at the last such check that ran to its end."""
    withheld: set[str] = field(default_factory=set)
    """The methods whose newest result was ignored, since half-typed text had spoiled it."""
    spoiled_by: str | None = None
    """The `path_key` of the file that held that half-typed text."""
    watched: set[str] = field(default_factory=set)
    """The methods for whose faults a closed file is kept."""
    in_project: bool = False
    """Whether a check of the project has asked for it, so that it is kept for any mark."""
    unsaved: bool = False
    edited_line: int | None = None
    expanded: set[str] = field(default_factory=set)
    """The methods that show all their suspects."""
    efforts: dict[str, int] = field(default_factory=dict)
    """The methods that only a deeper look showed to be violated, and how deep it was."""
    tasks: set[asyncio.Task[Any]] = field(default_factory=set)

    def take(
        self, question: Question, result: FileResult, snapshot: Snapshot, searches: Searches, final: bool, spoiled: bool
    ) -> None:
        """Until the final result for the whole file is in, what is known of the other methods stands.

        Of a result that half-typed text has `spoiled`, only the passes and the first failures are taken. A failure
        that is not yet localized replaces none that still stands.
        """
        complete = final and question.whole_file
        failing = {
            each.method.name
            for each in self.findings
            if (spoiled or not final)
            and each.method.failures
            and follow_method(each.method, _versions(each.snapshot, snapshot.get))
        }

        def is_taken(method: MethodResult) -> bool:
            if not method.failures:
                return not spoiled or method.verdict in PASSING
            return method.name not in failing or (not spoiled and any(each.suspects for each in method.failures))

        taken = list(filter(is_taken, result.methods))
        named = {method.name for method in taken}
        kept = [
            each
            for each in self.findings
            if each.question.serial > question.serial
            or (each.method.name not in named and (spoiled or not complete or each.method.is_test))
        ]
        newer = {finding.method.name for finding in kept}
        self.findings = kept + [
            Finding(each, question, snapshot, searches, not final and each.verdict == "holds-within-bounds")
            for each in taken
            if each.name not in newer
        ]
        if complete:
            self.answered = snapshot.get(path_key(self.path))
            self.problems.clear()
            self.depends_on.clear()
            self.withheld.clear()
            self.expanded &= named | newer
        self.withheld = (self.withheld | {method.name for method in result.methods}) - named
        self.problems.update(dict.fromkeys(result.problems, snapshot))
        # The oldest text counts: until the whole file is checked again, some results still rest on it.
        for texts in (*(each.snapshot for each in kept if complete and each.method.is_test), snapshot):
            for path in texts.keys() - {path_key(self.path)}:
                self.depends_on.setdefault(path, texts[path])

    def take_live(self, problems: Iterable[Problem], snapshot: Snapshot) -> None:
        """Stores the errors found while typing. They also replace the JML errors of a check of an older text."""
        key = path_key(self.path)
        self.live = dict.fromkeys(problems, snapshot)
        self.problems = {
            problem: then
            for problem, then in self.problems.items()
            if problem.code not in _FOUND_WHILE_TYPING or same_text(then.get(key), snapshot.get(key))
        }

    def problems_now(self, present: Present, path: str | None = None) -> list[Problem]:
        """Those in this file, or at `path`, whose lines have not changed, in today's lines. An edit voids fixes."""
        key, found = path_key(path or self.path), []
        for problem, snapshot in [*self.problems.items(), *self.live.items()]:
            changed = {path for path, then in snapshot.items() if not same_text(then, present.source(path))}
            # No check replaces a live error that an edit to another file has mended.
            if path_key(problem.location.path) != key or (changed - {key} and snapshot is self.live.get(problem)):
                continue
            if location := follow_location(problem.location, _versions(snapshot, present.source)):
                found.append(replace(problem, location=location, fixes=() if changed else problem.fixes))
        return list(dict.fromkeys(found))

    def is_covered(self, present: Present) -> bool:
        """Whether a check of the whole file has ended, and no method or contract has been added since."""
        return self.answered is not None and edited_methods(self.answered, present.source(self.path)) is not None

    def verdicts(self) -> dict[str, Verdict]:
        return {finding.method.name: finding.method.verdict for finding in self.findings}

    def forget(self) -> None:
        self.cancel()
        for known in (self.findings, self.problems, self.live, self.depends_on, self.found, self.withheld):
            known.clear()

    def cancel(self) -> None:
        for task in self.tasks:
            task.cancel()

    def end_work(self) -> bool:
        """Call it when no job runs any more. It says whether a result has been given up."""
        unfinished = [each for each in self.findings if each.is_provisional and not each.is_abandoned]
        for finding in unfinished:
            finding.is_abandoned = True
        return bool(unfinished)


def deepened(options: Options, effort: int) -> Options:
    if effort == options.effort == 1:
        return options
    unwind = options.unwind and min(options.unwind * effort, limits.UNWIND)
    return replace(options, effort=effort, timeout=options.timeout * effort, unwind=unwind)


def _versions(then: Snapshot, now: Callable[[str], Source | None]) -> Versions:
    return lambda path: (then.get(path_key(path)), now(path_key(path)))
