"""`Obligations`: what a check or a write comes to, by the calls, the frames and the specifications around it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple

from locfaults.ir.loop_free import Demand, Slot, Suppose
from locfaults.ir.sites import Site, Status
from locfaults.ir.sorts import Sort
from locfaults.prove.frames import Frame
from locfaults.prove.paths import Guard
from locfaults.prove.term import Term
from locfaults.prove.terms import Terms
from locfaults.prove.trail import Extent, Step, Trail


class Binding(NamedTuple):
    """A frame that is in force."""

    applies: Term
    frame: Frame
    blame: Site | None
    outer_blame: Site | None
    """That of the calls around the frame. One between the frame and a write does not count."""
    demand: Demand | None


class Around(NamedTuple):
    blame: Site | None = None
    caller: Site | None = None
    specification: Demand | Suppose | None = None
    frames: tuple[Binding, ...] = ()


class Obligations:
    def __init__(self, terms: Terms, trail: Trail) -> None:
        self._terms, self._trail = terms, trail
        self.around = Around()

    @contextmanager
    def inside(self, **changes: Any) -> Iterator[None]:
        outer, self.around = self.around, self.around._replace(**changes)
        yield
        self.around = outer

    def specifying(self, node: Demand | Suppose) -> AbstractContextManager[None]:
        """What a hypothesis needs, such as the precondition of a method that it calls, is its own obligation."""
        outer = self.around.specification
        is_needed = isinstance(node, Demand) and not node.role.hypothesis
        is_inherited = is_needed and isinstance(outer, Demand) and outer.role.hypothesis
        return self.inside(specification=outer if is_inherited else node)

    def require(
        self, guard: Guard, condition: Term, site: Site, values: tuple[tuple[Term, Sort | None], ...] = ()
    ) -> bool:
        """Returns whether no run goes on."""
        trail, (blame, caller, specification, _) = self._trail, self.around
        if isinstance(specification, Suppose):
            trail.assume(guard, condition, Extent.ALL if site.status is Status.FAIL else Extent.EVALUATED)
        elif specification:
            # One wrong guess must not make all the others seem right.
            hypothesis = specification.role.hypothesis
            trail.demand(Step(guard, condition, specification.site, hypothesis is None, hypothesis, values))
            return condition is self._terms.false and hypothesis is None
        else:
            site = site.seen_from(caller)
            if blame and site.status is Status.FAIL:
                site, values = blame, ()
            if site.status is Status.EXCLUDE:
                trail.assume(guard, condition, Extent.EVALUATED)
            else:
                trail.demand(
                    Step(guard, condition, site, values=values), Extent.EVALUATED if site.bound else Extent.NONE
                )
        return condition is self._terms.false

    def write(self, guard: Guard, site: Site, slot: Slot, holder: Term, index: Term) -> None:
        site = site.seen_from(self.around.caller)
        for each in self.around.frames:
            with self.inside(
                blame=each.outer_blame, caller=None, specification=each.demand or self.around.specification
            ):
                self.require(guard, allowed_by(self._terms, (each,), slot, holder, index), each.blame or site)


def allowed_by(terms: Terms, frames: tuple[Binding, ...], slot: Slot, holder: Term, index: Term) -> Term:
    return terms.and_(*(terms.implies(each.applies, each.frame.allows(slot, holder, index)) for each in frames))
