"""What is to be shown in each file. `gather` sorts the findings of all open files by the file that they point into."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from locfaults.engine.paths import path_key, specification_path
from locfaults.lsp import inert
from locfaults.lsp.documents import Document, Finding
from locfaults.lsp.present import Present
from locfaults.report.causes import causes
from locfaults.report.results import Failure, Fix, Location, MethodResult, Problem, Step, Suspect
from locfaults.source import Source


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
    exportable: tuple[bool, ...]
    """Which failures have a JUnit test. That is known last, and results that differ only in it are equal."""

    @property
    def is_implicit(self) -> bool:
        """Whether it is a constructor or an accessor that the source leaves out."""
        return self.method.extent == self.method.location

    @property
    def broken(self) -> list[Broken]:
        return [Broken(self, index) for index in range(len(self.method.failures))]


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


@dataclass(frozen=True)
class Story:
    """The failures that share a cause, with their one ranking."""

    failures: tuple[Broken, ...]
    ranking: tuple[tuple[Suspect, Broken], ...]
    """Each suspect with the failure that its reasons speak of."""
    best: int
    """How many suspects are marked until the user asks for all."""
    has_rival: bool
    """Whether another cause is told in the same method."""

    @property
    def primary(self) -> Broken:
        """The failure nearest to the fault, which is told in full."""
        return self.failures[0]

    @property
    def blames(self) -> list[Blame]:
        return [Blame(self, rank) for rank in range(1, len(self.ranking) + 1)]


@dataclass(frozen=True)
class Blame:
    """A suspect of a cause. The best has the rank 1."""

    story: Story
    rank: int

    @property
    def suspect(self) -> Suspect:
        return self.story.ranking[self.rank - 1][0]

    @property
    def broken(self) -> Broken:
        return self.story.ranking[self.rank - 1][1]

    @property
    def location(self) -> Location:
        return self.suspect.location

    @property
    def shown(self) -> bool:
        return self.rank <= self.story.best or self.story.primary.checked.expanded

    @property
    def label(self) -> str:
        which = f" for line {self.story.primary.location.line}" if self.story.has_rival else ""
        return f"Suspect {self.rank}{which}"


@dataclass
class Marks:
    """All that points into one file."""

    source: Source = field(compare=False)
    methods: list[Checked] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    broken: list[Broken] = field(default_factory=list)
    stories: list[Story] = field(default_factory=list)
    """The stories with a failure that is marked in this file, or that belongs to one of its methods."""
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
        suspects = (
            s for each in self.methods if each.exact for failure in each.method.failures for s in failure.suspects
        )
        return [*(fix for each in suspects for fix in each.fixes), *(f for each in self.problems for f in each.fixes)]

    def story_of(self, broken: Broken) -> Story:
        return next(
            story
            for story in self.stories
            for each in story.failures
            if each.checked is broken.checked and each.index == broken.index
        )

    def stories_of(self, checked: Checked) -> list[Story]:
        return [story for story in self.stories if any(each.checked is checked for each in story.failures)]

    def one_for_each_cause(self, failures: Iterable[Broken]) -> list[Broken]:
        found: dict[int, Broken] = {}
        for broken in failures:
            story = self.story_of(broken)
            if id(story) not in found or broken == story.primary:
                found[id(story)] = broken
        return list(found.values())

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
            expanded, exportable = method.name in document.expanded, tuple(f.is_exportable for f in method.failures)
            checked = Checked(method, finding, finding.is_exact(present), current, expanded, exportable)
            own.methods.append(checked)
            for broken in checked.broken:
                marks(broken.location.path).broken.append(broken)
        shown = {each.method.name for each in own.methods if each.current or each.method.failures}
        own.changed = len((document.verdicts().keys() | document.withheld) - shown)
        own.is_complete = document.is_covered(present)
    methods = (checked for key in sorted(board) for checked in board[key].methods)
    _tell(_stories([broken for checked in methods for broken in checked.broken]), marks)
    for file_marks in board.values():
        file_marks.blames.sort(key=lambda blame: blame.rank)
    return board


Placed = TypeVar("Placed", Broken, Blame)


def by_line(marks: Iterable[Placed]) -> dict[int, list[Placed]]:
    lines = defaultdict(list)
    for mark in marks:
        lines[mark.location.line].append(mark)
    return dict(lines)


def hidden_lines(stories: Iterable[Story]) -> int:
    """How many suspect lines are marked only on request."""
    blames = [blame for story in stories for blame in story.blames]
    first = {(each.location.path, each.location.line) for each in blames if each.rank <= each.story.best}
    return len({(each.location.path, each.location.line) for each in blames} - first)


def _stories(failures: list[Broken]) -> list[Story]:
    found = causes([(each.checked.method, each.failure) for each in failures])
    told = Counter(id(failures[cause.members[0]].checked) for cause in found if cause.ranking)
    return [
        Story(
            tuple(failures[each] for each in cause.members),
            tuple((suspect, failures[member]) for suspect, member in cause.ranking),
            cause.best,
            has_rival=told[id(failures[cause.members[0]].checked)] > 1,
        )
        for cause in found
    ]


def _tell(stories: list[Story], marks: Callable[[str], Marks]) -> None:
    """Adds the stories, their suspects and their runs to the marks of each file.

    Values from two runs would mislead. So a method shows one run: its own, or else one that calls it.
    """
    for story in stories:
        paths = (path for each in story.failures for path in (each.location.path, each.checked.method.location.path))
        for file_marks in {id(found): found for found in map(marks, paths)}.values():
            file_marks.stories.append(story)
        for blame in story.blames:
            marks(blame.location.path).blames.append(blame)
    primaries = {id(story.primary.checked): story.primary for story in reversed(stories)}.values()
    runs = [(primary.checked.method.extent, _steps_by_line(primary.failure)) for primary in reversed(primaries)]
    for is_own in (True, False):
        for extent, run in runs:
            part = {place: steps for place, steps in run.items() if extent.holds(steps[0].location) == is_own}
            if is_own or not any(line in marks(path).steps for path, line in part):
                for (path, line), steps in part.items():
                    marks(path).steps.setdefault(line, steps)


def _steps_by_line(failure: Failure) -> dict[tuple[str, int], list[Step]]:
    lines = defaultdict(list)
    for step in failure.trace:
        lines[step.location.path, step.location.end_line].append(step)
    return lines
