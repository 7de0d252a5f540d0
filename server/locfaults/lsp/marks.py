"""What is to be shown in each file. `gather` sorts the findings of all open files by the file that they point into."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from locfaults.engine.paths import path_key, specification_path
from locfaults.lsp import inert
from locfaults.lsp.documents import Document, Finding
from locfaults.lsp.present import Present
from locfaults.report.results import Failure, Fix, Location, MethodResult, Problem, Step, Suspect
from locfaults.source import Source

SHOWN = 3
"""The suspects of a failure that are marked until the user asks for all."""


@dataclass(frozen=True)
class Checked:
    """A method whose result still stands, in today's lines."""

    method: MethodResult
    finding: Finding = field(compare=False)
    exact: bool
    """No file that was analyzed has changed at all, so the fixes may be applied."""
    current: bool
    """Nothing that the verdict rests on has changed. Otherwise it is out of date, and a pass must not be shown."""
    expanded: bool

    @property
    def is_implicit(self) -> bool:
        """Whether it is a constructor or an accessor that the source leaves out."""
        return self.method.extent == self.method.location

    @property
    def broken(self) -> list[Broken]:
        return [Broken(self, index) for index in range(len(self.method.failures))]

    @property
    def hidden(self) -> int:
        """How many suspect lines are marked only on request."""
        failures = self.method.failures
        first = {(s.location.path, s.location.line) for failure in failures for s in failure.suspects[:SHOWN]}
        return len({(s.location.path, s.location.line) for failure in failures for s in failure.suspects} - first)


@dataclass(frozen=True)
class Broken:
    """A failure, which is marked on its clause."""

    checked: Checked
    index: int

    @property
    def failure(self) -> Failure:
        return self.checked.method.failures[self.index]

    @property
    def location(self) -> Location:
        return self.failure.location

    @property
    def blames(self) -> list[Blame]:
        return [Blame(self, rank) for rank in range(1, len(self.failure.suspects) + 1)]


@dataclass(frozen=True)
class Blame:
    """A suspect of a failure. The best has the rank 1."""

    broken: Broken
    rank: int

    @property
    def suspect(self) -> Suspect:
        return self.broken.failure.suspects[self.rank - 1]

    @property
    def location(self) -> Location:
        return self.suspect.location

    @property
    def shown(self) -> bool:
        return self.rank <= SHOWN or self.broken.checked.expanded

    @property
    def label(self) -> str:
        return f"Suspect {self.rank} of {len(self.broken.failure.suspects)}"


@dataclass
class Marks:
    """All that points into one file."""

    source: Source = field(compare=False)
    methods: list[Checked] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    broken: list[Broken] = field(default_factory=list)
    blames: list[Blame] = field(default_factory=list)
    """Best first, with those that are not shown."""
    steps: dict[int, list[Step]] = field(default_factory=dict)
    """By line, the events of one failing run."""
    changed: int = 0
    """How many of its methods have no verdict to show, as they or what they rest on changed since their check."""
    is_complete: bool = False
    """Whether all its methods have been through a check."""

    @property
    def fixes(self) -> list[Fix]:
        """Those that were checked on today's text."""
        suspects = (blame.suspect for blame in self.blames if blame.broken.checked.exact)
        return [*(fix for each in suspects for fix in each.fixes), *(f for each in self.problems for f in each.fixes)]

    def method_at(self, line: int) -> Checked | None:
        """The innermost method that holds this line, or else the one with a mark on it."""
        around = [c for c in self.methods if c.method.extent.line <= line <= c.method.extent.end_line]
        if around:
            return max(around, key=lambda c: (c.method.location.line == line, c.method.extent.line))
        return next((broken.checked for broken in self.failures_in(line, line)), None)

    def failures_in(self, first: int, last: int, by_suspects: bool = True) -> list[Broken]:
        """Those whose clause, method name or suspect lies on these lines."""
        found = [broken for broken in self.broken if broken.location.line <= last and first <= broken.location.end_line]
        found += [
            b for checked in self.methods if first <= checked.method.location.line <= last for b in checked.broken
        ]
        if by_suspects:
            found += [blame.broken for blame in self.blames if blame.shown and first <= blame.location.line <= last]
        return list({(id(broken.checked), broken.index): broken for broken in found}.values())


def gather(documents: Iterable[Document], present: Present, held_back: Callable[[Problem], bool]) -> dict[str, Marks]:
    """The marks by `path_key`. A file that has none is left out."""
    board: dict[str, Marks] = {}

    def marks(path: str) -> Marks:
        if (key := path_key(path)) not in board:
            board[key] = Marks(present.source(path) or Source(path, ""))
        return board[key]

    for document in sorted(documents, key=lambda document: document.path):
        if not any(
            (document.findings, document.problems, document.live, document.withheld, document.settings.problems)
        ):
            continue
        own = marks(document.path)
        own.problems += inert.with_fixes([p for p in document.problems_now(present) if not held_back(p)], own.source)
        if beside := specification_path(document.path):
            for problem in document.problems_now(present, beside):
                marks(beside).problems += [] if held_back(problem) else [problem]
        for problem in document.settings.problems:
            if problem.location.path == document.settings.file:
                marks(problem.location.path).problems.append(problem)
        standing = [(method, finding) for finding in document.findings if (method := finding.now(present))]
        for method, finding in sorted(standing, key=lambda pair: pair[0].location):
            current = finding.is_current(present, document.settings.options)
            checked = Checked(method, finding, finding.is_exact(present), current, method.name in document.expanded)
            own.methods.append(checked)
            for broken in checked.broken:
                marks(broken.location.path).broken.append(broken)
                for blame in broken.blames:
                    marks(blame.location.path).blames.append(blame)
            # Values from two runs side by side would mislead, so a method shows its first failure only.
            for (path, line), steps in _steps_by_line(method.failures[:1]).items():
                marks(path).steps.setdefault(line, steps)
        shown = {each.method.name for each in own.methods if each.current or each.method.failures}
        own.changed = len((document.verdicts().keys() | document.withheld) - shown)
        own.is_complete = document.is_covered(present)
    for file_marks in board.values():
        file_marks.blames.sort(key=lambda blame: blame.rank)
    return board


Placed = TypeVar("Placed", Broken, Blame)


def by_line(marks: Iterable[Placed]) -> dict[int, list[Placed]]:
    lines = defaultdict(list)
    for mark in marks:
        lines[mark.location.line].append(mark)
    return dict(lines)


def _steps_by_line(failures: Iterable[Failure]) -> dict[tuple[str, int], list[Step]]:
    lines = defaultdict(list)
    for failure in failures:
        for step in failure.trace:
            lines[step.location.path, step.location.end_line].append(step)
    return lines
