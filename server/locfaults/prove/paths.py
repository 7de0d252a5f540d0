"""`Path`: all the runs that are at one place, and `merge`, which joins those that meet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from locfaults.ir.core import Var
from locfaults.prove.heap import Heap, join
from locfaults.prove.term import Term
from locfaults.prove.terms import Terms

Guard = tuple[Term, ...]
"""The conditions of the branches that lead to a place, the outermost first."""


class Snapshot(NamedTuple):
    """The value of a mark."""

    heap: Heap
    clock: Term
    rewound_to: Heap | None = None


@dataclass(slots=True)
class Path:
    guard: Guard
    variables: dict[Var, Term | Snapshot]
    heap: Heap

    def fork(self, *conditions: Term) -> Path:
        return Path((*self.guard, *conditions), dict(self.variables), self.heap)


def merge(terms: Terms, paths: Sequence[Path]) -> Path:
    """No run is on two of the paths. Those that parted last are joined first, so that their conditions cancel."""
    merged: list[Path] = []
    ordered = sorted(paths, key=lambda path: [each.id for each in path.guard])
    for path, following in zip(ordered, [*ordered[1:], None], strict=True):
        shared = _shared(path.guard, following.guard) if following else -1
        while merged and _shared(merged[-1].guard, path.guard) >= shared:
            path = _join(terms, merged.pop(), path)
        merged.append(path)
    return merged[0]


def _shared(first: Guard, second: Guard) -> int:
    differences = (at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a is not b)
    return next(differences, min(len(first), len(second)))


def _join(terms: Terms, first: Path, second: Path) -> Path:
    shared = _shared(first.guard, second.guard)
    rests = first.guard[shared:], second.guard[shared:]
    either = terms.or_(terms.and_(*rests[0]), terms.and_(*rests[1]))
    are_opposite = all(rests) and rests[0][0] is terms.not_(rests[1][0])
    condition = rests[0][0] if are_opposite else terms.and_(*rests[0])
    terms.budget.spend(5 + len(first.variables) // 8)
    variables = second.variables
    for variable, value in first.variables.items():
        other = variables.setdefault(variable, value)
        if other is value:
            continue
        if isinstance(value, Term) and isinstance(other, Term):
            variables[variable] = terms.ite(condition, value, other)
        elif isinstance(value, Snapshot) and isinstance(other, Snapshot):
            heap = join(terms, condition, value.heap, other.heap)
            variables[variable] = Snapshot(heap, terms.ite(condition, value.clock, other.clock))
        elif isinstance(value, Snapshot):
            variables[variable] = value
    guard = first.guard[:shared] if either is terms.true else (*first.guard[:shared], either)
    return Path(guard, variables, join(terms, condition, first.heap, second.heap))
