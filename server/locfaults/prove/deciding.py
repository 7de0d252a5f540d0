"""`Decider`: goes through the steps of a goal with one incremental solver, and tries harder where that fails."""

from __future__ import annotations

from collections.abc import Collection, Container, Generator, Iterator
from contextlib import closing
from itertools import groupby
from typing import NamedTuple

from locfaults.ir.sites import Site
from locfaults.ir.specifications import Hypothesis
from locfaults.prove.encoder import Encoder
from locfaults.prove.results import Outcome
from locfaults.prove.solver import Answer, Context, Settings
from locfaults.prove.term import Op, Term, subterms
from locfaults.prove.theory import Axioms, Theory
from locfaults.prove.trail import Step

MATCHING: Settings = {"mbqi": False, "qi.eager_threshold": 6.0, "qi.lazy_threshold": 6.0}
"""Quantifiers are instantiated by their triggers alone, and not for the terms of deep instances."""
MODEL_BASED: Settings = {"mbqi": True, "mbqi.max_iterations": 12, "qi.eager_threshold": 6.0, "qi.lazy_threshold": 6.0}


class _Attempt(NamedTuple):
    settings: Settings
    units: int


# Allowances for one question to the solver, in units of work
_QUICK = 40_000
_FIRST = 150_000
_FURTHER = (
    _Attempt(MODEL_BASED, 150_000),
    _Attempt({"mbqi": False, "relevancy": 0, "random_seed": 1}, 150_000),
)


class Decider:
    def __init__(
        self,
        context: Context,
        axioms: Axioms,
        goal: Encoder,
        enabled: Collection[Hypothesis],
        effort: int,
        *,
        quick: bool,
    ) -> None:
        self._context, self._axioms, self._terms, self._goal = context, axioms, goal.terms, goal
        self._effort, self._is_quick = effort, quick
        t, switches = self._terms, goal.memory.switches
        self._switches = [term if each in enabled else t.not_(term) for each, term in switches.items()]
        off = {t.not_(each) for each in self._switches}
        self.steps = [
            (at, each)
            for at, each in enumerate(goal.trail.steps)
            if off.isdisjoint(each.guard) and (each.hypothesis is None or each.hypothesis in enabled)
        ]

    def failures(self, sites: Container[Site]) -> Generator[tuple[Site, Outcome], None, None]:
        """Each site once."""
        wanted = [index for index, (_, each) in enumerate(self.steps) if each.site in sites]
        if not wanted:
            return
        theory = self._theory(MATCHING)
        with closing(theory.solver):
            yield from self._failures(theory, self.steps[: wanted[-1] + 1], sites)

    def is_vacuous(self) -> bool:
        theory = self.before(len(self._goal.trail.steps), MATCHING)
        with closing(theory.solver):
            return self._has_no_end(theory)

    def proves(self, sites: Container[Site]) -> bool:
        """Whether none fails, and not for want of a run. One solver answers both, and stops at the first failure."""
        theory = self._theory(MATCHING)
        with closing(theory.solver):
            return not (any(self._failures(theory, self.steps, sites)) or self._has_no_end(theory))

    def _failures(
        self, theory: Theory, trail: list[tuple[int, Step]], sites: Container[Site]
    ) -> Iterator[tuple[Site, Outcome]]:
        failed = set[Site | None]()
        for is_obligation, run in groupby(trail, lambda each: each[1].site in sites):
            steps = [each for each in run if not (each[1].site in failed and not each[1].is_assumed)]
            if not is_obligation or self._hold_together(theory, [each for _, each in steps]):
                self._assume(theory, steps)
                continue
            broken: dict[int, Outcome] = {}
            for index, (at, step) in enumerate(steps):
                if step.site and step.site not in failed:
                    outcome = broken.get(at) or self._decide(theory, at, steps[index + 1 :], broken)
                    if outcome is not Outcome.PROVED:
                        failed.add(step.site)
                        yield step.site, outcome
                self._assume(theory, [(at, step)])

    def _has_no_end(self, theory: Theory) -> bool:
        theory.assume(self._goal.ends)
        return theory.solver.check(_QUICK * self._effort) is Answer.UNSATISFIABLE

    def before(self, position: int, settings: Settings, guard: tuple[Term, ...] = ()) -> Theory:
        """A new solver with the facts before a step, but for those of the branches that its guard rules out."""
        theory, others = self._theory(settings), {self._terms.not_(each) for each in guard}
        self._assume(theory, [each for each in self.steps if each[0] < position and others.isdisjoint(each[1].guard)])
        return theory

    def breach(self, step: Step) -> Term:
        return self._terms.and_(*step.guard, self._terms.not_(step.condition))

    def _theory(self, settings: Settings) -> Theory:
        theory = Theory(self._context, self._axioms, settings)
        for each in self._switches:
            theory.assume(each)
        for each in self._goal.arguments:
            theory.introduce(each)  # One that is never read may still have no possible value.
        return theory

    def _assume(self, theory: Theory, steps: list[tuple[int, Step]]) -> None:
        for _, each in steps:
            if each.is_assumed:
                theory.assume(self._terms.not_(self.breach(each)))

    def _hold_together(self, theory: Theory, steps: list[Step]) -> bool:
        """Most obligations are easy, and one question about many costs little more than one about each."""
        if len(steps) < 2:
            return not steps
        either = theory.introduce(self._terms.or_(*map(self.breach, steps)))
        theory.solver.push()
        theory.solver.add(either)
        answer = theory.solver.check(_QUICK * self._effort)
        theory.solver.pop()
        return answer is Answer.UNSATISFIABLE

    def _decide(self, theory: Theory, at: int, later: list[tuple[int, Step]], broken: dict[int, Outcome]) -> Outcome:
        step, solver = self._goal.trail.steps[at], theory.solver
        breach, units = theory.introduce(self.breach(step)), (_QUICK if self._is_quick else _FIRST) * self._effort
        solver.push()
        solver.add(breach)
        answer = solver.check(units)
        if answer is not Answer.UNSATISFIABLE and theory.definitions:
            theory.define()
            answer = solver.check(_QUICK * self._effort)
        is_refuted = answer is Answer.SATISFIABLE and not theory.lemmas
        outcome = Outcome.REFUTED if is_refuted else Outcome.UNKNOWN
        has_model = answer in (Answer.SATISFIABLE, Answer.SATURATED) and (is_refuted or self._is_quick)
        if has_model and later and not step.is_assumed and solver.take_model():
            broken.update(dict.fromkeys(self._broken_too(theory, later), outcome))
        solver.pop()
        if answer is Answer.UNSATISFIABLE:
            return Outcome.PROVED
        return outcome if is_refuted or self._is_quick else self._try_harder(at, step)

    def _broken_too(self, theory: Theory, later: list[tuple[int, Step]]) -> Iterator[int]:
        """A model says nothing of a cell for which no quantifier has been instantiated."""
        for at, step in later:
            breach = self.breach(step)
            is_plain = not (theory.is_quantified and _reads_cells(step.condition))
            if is_plain and not breach.is_quantified and theory.solver.value(breach):
                yield at
            if step.is_assumed:
                return

    def _try_harder(self, at: int, step: Step) -> Outcome:
        for settings, units in _FURTHER:
            theory = self.before(at, settings, step.guard)
            with closing(theory.solver):
                theory.assume(self.breach(step))
                theory.complete()
                answer = theory.solver.check(units * self._effort)
            if answer in (Answer.SATISFIABLE, Answer.UNSATISFIABLE):
                return Outcome.REFUTED if answer is Answer.SATISFIABLE else Outcome.PROVED
        return Outcome.UNKNOWN


def _reads_cells(term: Term) -> bool:
    return any(each.op is Op.APPLY and len(each.args) > 1 for each in subterms(term))
