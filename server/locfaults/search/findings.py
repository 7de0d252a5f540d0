"""`Findings`: what a search has found, and within which bounds it found nothing else."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from locfaults.concrete.machine import FUEL
from locfaults.concrete.outcome import Outcome
from locfaults.inputs.domain import Domain
from locfaults.inputs.scripts import Calls, Recipe
from locfaults.inputs.values import Input
from locfaults.ir.bounds import Bound, BoundKind, in_order
from locfaults.ir.sites import Key
from locfaults.ir.sorts import Field
from locfaults.ir.task import Task
from locfaults.source import Span


class Run(NamedTuple):
    input: Input
    outcome: Outcome


@dataclass
class Findings:
    domain: Domain
    failures: dict[Key, Run] = field(default_factory=dict)
    """A replayed run for each failure."""
    runs: list[Run] = field(default_factory=list)
    """All the runs that passed or failed."""
    cut: list[Input] = field(default_factory=list)
    """The inputs whose runs a bound ended."""
    covered: frozenset[Bound] | None = None
    """Every run within these bounds has been searched. `None` until some part of the search has come to its end."""
    cut_sites: set[Bound] = field(default_factory=set)
    """The bounds of the sites at which a test was cut, which may lie beyond what is covered."""
    undecided: Run | None = None
    """A run on which a clause could not be evaluated. While there is one, the method has no passing verdict."""
    has_one_input: bool = False
    """Whether the precondition or the user pins all that the method reads, as far as can be told."""
    is_admitted: bool = False
    """Whether some input is known to meet the precondition."""
    completes: bool = False
    """Whether some run is known to pass."""
    tests: bool = False
    """Whether the runs are the user's own tests, beyond which nothing was searched."""
    timed_out: bool = False
    fuel: int = FUEL
    """That of a test. It is more where the precondition demands large arrays."""
    is_deep: bool = False
    """Whether the ordinary search had found no failure, and `search_deeper` has."""
    ill_defined: dict[Span, Run] = field(default_factory=dict)
    """The clauses of the precondition that are ill-defined on some input."""
    calls: dict[Key, Calls] = field(default_factory=dict)
    """The calls that build the receiver of a failure's run."""
    origins: dict[Key, dict[str, Calls]] = field(default_factory=dict)
    """Those that build its arguments, and the arguments of those calls, by name."""
    recipes: dict[Key, dict[Field, Recipe]] = field(default_factory=dict)
    """All those calls as data, for each parameter that they build."""
    unreached: set[Key] = field(default_factory=set)
    """The failures to which no calls were found to lead, though a client has no other way to change the receiver."""
    suspicious: dict[Key, tuple[str, str]] = field(default_factory=dict)
    """The same for an argument: its name, and that of its class."""
    built: list[Run] = field(default_factory=list)
    """The admitted runs on receivers that were built while looking for those calls."""

    def copy(self) -> Findings:
        """A snapshot, which stays as it is while the search goes on."""
        copies: dict[str, Any] = {
            name: each.copy() for name, each in vars(self).items() if isinstance(each, list | set | dict)
        }
        return replace(self, **copies)

    @property
    def task(self) -> Task:
        return self.domain.task

    @property
    def is_covered(self) -> bool:
        return self.covered is not None

    @property
    def has_huge_failure(self) -> bool:
        return any(each.outcome.is_huge for each in self.failures.values())

    @property
    def is_exhaustive(self) -> bool:
        """Whether the search has left no run out. The task and its schema still may."""
        return self.is_covered and not self.covered

    @property
    def is_proof(self) -> bool:
        """Whether these findings alone show that the method holds."""
        is_whole = self.is_exhaustive and not (self.bounds or self.undecided or self.timed_out or self.task.uses.gaps)
        return is_whole and self.completes and not self.failures

    @property
    def bounds(self) -> tuple[Bound, ...]:
        """All that leaves a run out. A search that is covered and has none is a proof."""
        uses = self.task.uses
        unchecked = [Bound(BoundKind.UNCHECKED_CLAUSES, len(uses.unchecked))] if uses.unchecked else []
        return _tightest([*(self.covered or ()), *self.cut_sites, *uses.bounds, *self.domain.schema.bounds, *unchecked])


def _tightest(bounds: Iterable[Bound]) -> tuple[Bound, ...]:
    """Of two limits on one thing, only the lower is worth stating."""
    kept: dict[tuple[BoundKind, str | None], Bound] = {}
    for each in in_order(bounds):
        kept.setdefault((each.kind, each.subject), each)
    return tuple(kept.values())
