"""`Proposal`: an edit that has yet to be tried. It is typed only when the search gets to it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from locfaults.localize.weights import Signals, score
from locfaults.repair.patches import Step


@dataclass(eq=False)
class Proposal:
    signals: Signals
    suspicion: float
    build: Callable[[], Sequence[Step] | None]
    """Gives `None` if the edit is ill-typed."""
    kin: Hashable = None
    """Proposals that share this undo the same slip in different places."""
    guarded: Callable[[], Iterable[Proposal]] | None = None
    """The same edit under conditions, which are worth trying if it mends a failure but breaks passing runs."""
    stands_alone: bool = False
    """Whether it is not to be combined with another, as when it replaces or cuts off all that follows."""

    @cached_property
    def cost(self) -> float:
        return -score(self.signals)

    @property
    def penalty(self) -> float:
        """The penalty of its patch, before anything is known of its runs."""
        return self.cost - self.suspicion

    @cached_property
    def steps(self) -> Sequence[Step]:
        return self.build() or ()


class Deferred(NamedTuple):
    """Proposals that are listed only once the search has come to their lowest penalty."""

    penalty: float
    expand: Callable[[], Iterable[Proposal | Deferred]]
