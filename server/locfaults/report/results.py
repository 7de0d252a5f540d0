"""What an analysis answers: frozen plain data that the command line and the server both render.

Every string is plain text that may hold the user's own text, so a renderer escapes all of it. Code is quoted
between backticks.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from locfaults.ir.bounds import Bound
from locfaults.ir.sites import FailureKind
from locfaults.records import record
from locfaults.source import Span

Verdict = Literal["violated", "holds", "holds-within-bounds", "vacuous", "unknown", "unsupported"]
Severity = Literal["error", "warning", "hint"]


@dataclass(frozen=True, order=True)
class Location:
    """Lines and columns count from 1, columns count code points, and the end is exclusive."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int

    @staticmethod
    def of(span: Span) -> Location:
        return Location(span.source.path, *span.source.position(span.start), *span.source.position(span.end))

    def holds(self, other: Location) -> bool:
        starts_before = (self.line, self.column) <= (other.line, other.column)
        ends_after = (other.end_line, other.end_column) <= (self.end_line, self.end_column)
        return self.path == other.path and starts_before and ends_after


@record(frozen=True)
class Problem:
    """Something that is wrong with the input, or that could not be read."""

    location: Location
    severity: Severity
    code: str
    """One of the problem codes in `report.codes`."""
    message: str
    hides_contract: bool = False
    """Whether a clause, or code under a contract, stands here and is not checked."""
    details: tuple[str, ...] = ()
    """Sentences that go on from the message."""
    fixes: tuple[Fix, ...] = ()

    @property
    def full_message(self) -> str:
        return " ".join([f"{self.message}.", *self.details]) if self.details else self.message


@record(frozen=True)
class Edit:
    """It replaces `location` with `text`."""

    location: Location
    text: str


@record(frozen=True)
class Fix:
    """One edit after which the analysis passed. It replaces `location` with `text`."""

    title: str
    kind: Literal["code", "contract", "precondition"]
    location: Location
    text: str
    line_text: str
    """The whole line after the edit. A fix that adds a line holds both, with the file's line end between them."""
    checked: str
    """How far it was checked, as in "holds for all inputs"."""
    parts: tuple[Edit, ...] = ()
    """If it changes several places: the small edits that it spans, in the order of the text."""
    is_proved: bool = False
    """Whether the edited method holds with no bound left."""

    @property
    def edits(self) -> tuple[Edit, ...]:
        return self.parts or (Edit(self.location, self.text),)


@record(frozen=True)
class Suspect:
    location: Location
    role: Literal["statement", "condition", "contract"]
    reasons: tuple[str, ...]
    """Whole sentences, the strongest first. There is at least one."""
    fixes: tuple[Fix, ...] = ()
    """Best first."""
    signals: tuple[Mapping[str, float], ...] = field(default=(), compare=False)
    """What the ranking weighed, for `bench/collect_signals.py`."""


@record(frozen=True)
class Deviation:
    location: Location
    taken: bool
    """The value that the condition had; the deviation forces the other."""
    execution: int
    """Which execution of the condition is meant, from 1."""


@record(frozen=True)
class Path:
    """One row of the published algorithm's answer."""

    deviations: tuple[Deviation, ...]
    mcs: tuple[tuple[Location, ...], ...]


@record(frozen=True)
class Step:
    """One event of the failing run."""

    location: Location
    kind: Literal["value", "branch", "visit", "gap"]
    """A visit is a statement without a value, and a gap is the middle of a long run. Only a `walk` has either."""
    text: str
    """`k = 2` or `returns 1` for a value, and `true` or `false` for a branch."""


@record(frozen=True)
class Account:
    """A failure as a person is told it, with nothing said twice."""

    inputs: str
    """With only those fields of an object that matter to the failure."""
    outcome: str | None
    """`None` also where `expected` says as much."""
    notes: tuple[str, ...]
    expected: str | None = None
    """As in "`\\result` to be 7, but it is 12". `None` where no clause is false, so the message has the values."""
    false_part: Location | None = None
    """The conjunct that is false, if that is a part of the failure's own clause."""


@record(frozen=True)
class Failure:
    kind: FailureKind
    location: Location
    """The broken clause, or the operation whose check failed. It may lie in another file than the method."""
    message: str
    """One line without the inputs, as in "postcondition `\\result >= 0` does not hold"."""
    inputs: Mapping[str, object]
    """JSON values, in the form that `--input` takes."""
    inputs_text: str
    """As in `i = 0, j = 1`; empty where the method has no input."""
    outcome: str | None = None
    """As in "returned -1" or "threw IllegalStateException"; `None` where the run ended at the failure."""
    details: tuple[str, ...] = ()
    """Sentences: the conjunct that failed with its parts, a witness, the nearest passing input, two faults."""
    paths: tuple[Path, ...] = ()
    suspects: tuple[Suspect, ...] = ()
    """Best first, and a line at most once. They may lie in other files."""
    chain: tuple[Step, ...] = ()
    """A minimal set of statements that forces the failure, in the order of the run."""
    trace: tuple[Step, ...] = ()
    """The failing run; of a long one, its start and its end."""
    explained_by: str | None = None
    """The name of the test that fails in the same way, and whose run the reasons of the suspects speak of."""
    walk: tuple[Step, ...] = ()
    """The failing run, for stepping through it."""
    short_account: Account | None = None
    """`None` until the run has been traced. `account` then falls back on the full data."""
    is_exportable: bool = field(default=False, compare=False)
    """Whether it is known to have a JUnit test. Only an editor's check finds that out."""

    @property
    def account(self) -> Account:
        return self.short_account or Account(self.inputs_text, self.outcome, self.details)

    @property
    def marked(self) -> Location:
        """What is underlined."""
        return self.account.false_part or self.location


@record(frozen=True)
class Trial:
    """A passing run on the inputs that the user gave."""

    inputs_text: str
    outcome: str | None
    is_only_run: bool
    """If not, the user left some values open, and these are one choice of them."""


@record(frozen=True)
class MethodResult:
    name: str
    """As in `Abs.distance(int, int)`."""
    location: Location
    """The method's name."""
    extent: Location
    """The whole method, from the start of its contract."""
    verdict: Verdict
    reason: str | None = None
    failures: tuple[Failure, ...] = ()
    seconds: float = field(default=0.0, compare=False)
    bounds: tuple[Bound, ...] = ()
    """What a search that found no failure has left out. `reason` says the same in words."""
    obstacle: Problem | None = None
    """The first problem that kept the method from being checked."""
    is_test: bool = False
    trial: Trial | None = None
    """Set if the selection wants one, and no run failed."""
    reaches: frozenset[str] | None = field(default=None, compare=False)
    """The simple names of the methods whose contracts or bodies the verdict rests on, if those are known."""

    @property
    def short_name(self) -> str:
        """`distance` for `Abs.distance(int, int)`."""
        return self.name.partition("(")[0].rpartition(".")[2]


@record(frozen=True)
class FileResult:
    path: str
    problems: tuple[Problem, ...] = ()
    methods: tuple[MethodResult, ...] = ()
    """In the order of the file."""
    depends_on: tuple[str, ...] = ()
    """The other files that were read for this result, and those that were looked for and not found."""
    without_contract: int = 0
    """How many of its other methods have a body, and no JML that applies to them."""
    disabled: int = 0
    """How many of its tests are disabled, and so are not among the methods."""
    is_repeatable: bool = field(default=True, compare=False)
    """False if time or memory has run out, so that another run may say more."""


def in_text_order(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """Sorted by their places, without duplicates."""
    return tuple(sorted(dict.fromkeys(problems), key=lambda each: (each.location, each.message)))


def file_problem(path: str, code: str, message: str) -> FileResult:
    """The result for a file of which nothing could be checked."""
    return FileResult(path, (Problem(Location(path, 1, 1, 1, 1), "error", code, message),), is_repeatable=False)


@record(frozen=True)
class ExportedTest:
    """A counterexample as a JUnit 5 test class."""

    file_name: str
    text: str
