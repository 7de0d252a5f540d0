"""`Verifier`: decides the obligations of a task whose loops are cut."""

from __future__ import annotations

from collections.abc import Collection, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Self

from locfaults.budget import Budget
from locfaults.inputs.domain import Domain
from locfaults.ir.bounds import Bound, BoundKind, in_order
from locfaults.ir.core import Routine
from locfaults.ir.loop_free import LoopFree
from locfaults.ir.sites import Site
from locfaults.ir.specifications import Hypothesis
from locfaults.prove.deciding import Decider
from locfaults.prove.encoder import Encoder
from locfaults.prove.models import find_model
from locfaults.prove.results import Model, Outcome, Result, Unprovable
from locfaults.prove.solver import Context
from locfaults.prove.terms import Terms
from locfaults.prove.theory import Axioms


class Verifier:
    """It encodes the task once, and answers for any set of hypotheses. Any method may raise `Unprovable`."""

    def __init__(self, program: LoopFree, domain: Domain, budget: Budget, effort: int = 1) -> None:
        self._program, self._domain, self._effort = program, domain, effort
        self._terms, self._context = Terms(budget), Context(budget)
        self._axioms = Axioms(self._terms)
        self._encoded: dict[tuple[Routine, int | None], Encoder] = {}
        self._goals = [program.task.entry, *program.lemmas]
        try:
            with self._guarded():
                steps = [step for each in self._goals for step in self._encoding(each).trail.steps]
        except BaseException:
            self.close()
            raise
        self.sites = list(dict.fromkeys(each.site for each in steps if each.site))
        """The obligations that do not fold away, in the order of a run."""
        self.hosts = {host for each in self._encoded.values() for host in _hosts(each)}
        """The hypotheses that call a loop or a recursion, and so bring further obligations when they are enabled."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._context.close()

    def check(
        self, sites: Iterable[Site], enabled: Collection[Hypothesis] = (), quick: bool = False
    ) -> dict[Site, Outcome]:
        """Those that are not proved. With `quick`, each gets one short attempt."""
        with self._guarded():
            return dict(self._failures(set(sites), enabled, quick))

    def verify(
        self,
        enabled: Collection[Hypothesis] = (),
        quick: bool = False,
        stop_early: bool = False,
        proved: Collection[Site] = (),
    ) -> Result:
        """`proved` has the obligations that `check` has passed with these very hypotheses."""
        failed, bounds = dict[Site, Outcome](), self._unlifted()
        with self._guarded():
            with closing(self._failures(set(self.sites).difference(proved), enabled, quick)) as failures:
                for site, outcome in failures:
                    if site.bound:
                        bounds.append(site.bound)
                        continue
                    failed[site] = outcome
                    if stop_early:
                        break
            is_vacuous = not failed and self._decider(self._encoding(self._goals[0]), enabled).is_vacuous()
        return Result(failed, in_order(bounds), is_vacuous)

    def verify_at_once(self, enabled: Collection[Hypothesis]) -> Result | None:
        """A proof by one short attempt. `None` if any obligation fails, even one that would only leave a bound."""
        with self._guarded():
            deciders = (self._decider(self._encoding(each), enabled, quick=True) for each in self._goals)
            is_proved = all(each.proves(set(self.sites)) for each in deciders)
        return Result({}, in_order(self._unlifted())) if is_proved else None

    def model(self, site: Site, enabled: Collection[Hypothesis] = (), size: int | None = 4) -> Model | None:
        """With a `size`, quantifiers over ranges up to that size are tried first, which are expanded and so exact."""
        with self._guarded():
            for limit in dict.fromkeys([size, None]):
                for routine in self._goals:
                    if any(each.site is site for each in self._encoding(routine).trail.steps):
                        goal = self._encoding(routine, limit)
                        if model := find_model(goal, self._decider(goal, enabled), site, self._effort):
                            return model
        return None

    def _failures(
        self, sites: set[Site], enabled: Collection[Hypothesis], quick: bool
    ) -> Generator[tuple[Site, Outcome], None, None]:
        for each in self._goals:
            with closing(self._decider(self._encoding(each), enabled, quick).failures(sites)) as failures:
                yield from failures

    def _unlifted(self) -> list[Bound]:
        """What the front end has left out of the task or of its inputs is left out of the proof too.

        Only the width of a `\\bigint` is lifted. The bounds of the search, on lengths, links and aliases, never arise.
        """
        uses = self._domain.task.uses
        bounds = [
            each for each in (*uses.bounds, *self._domain.schema.bounds) if each.kind is not BoundKind.BIGINT_BITS
        ]
        return [*bounds, Bound(BoundKind.UNCHECKED_CLAUSES, len(uses.unchecked))] if uses.unchecked else bounds

    def _encoding(self, goal: Routine, size: int | None = None) -> Encoder:
        if (goal, size) not in self._encoded:
            self._encoded[goal, size] = Encoder(self._program, self._domain, goal, self._terms, size)
        return self._encoded[goal, size]

    def _decider(self, goal: Encoder, enabled: Collection[Hypothesis], quick: bool = False) -> Decider:
        return Decider(self._context, self._axioms, goal, frozenset(enabled), self._effort, quick=quick)

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except RecursionError:
            raise Unprovable("the formula is nested too deeply") from None
        except self._context.error as error:
            raise Unprovable(f"Z3 has given up: {error}") from None


def _hosts(goal: Encoder) -> set[Hypothesis]:
    switched = {term: each for each, term in goal.memory.switches.items()}
    steps = (each for each in goal.trail.steps if each.hypothesis)
    return {host for step in steps for each in step.guard if (host := switched.get(each)) and host != step.hypothesis}
