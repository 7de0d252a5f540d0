"""`Houdini` finds the greatest set of hypotheses that are inductive together (Flanagan and Leino, 2001)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from locfaults.ir.loop_free import LoopFree, Termination
from locfaults.ir.sites import Site
from locfaults.ir.specifications import Hypothesis
from locfaults.prove.results import Outcome, Result
from locfaults.prove.verifier import Verifier


class Houdini:
    def __init__(self, program: LoopFree, verifier: Verifier) -> None:
        self._verifier = verifier
        self._owners: dict[Site, Hypothesis] = {}
        self._goals: list[Site] = []
        """The obligations that no hypothesis takes with it when it is dropped."""
        self.was_hasty = False
        """Whether a hypothesis may have been dropped only for want of patience."""
        self._checked: dict[frozenset[Hypothesis], dict[Site, Outcome]] = {}
        """What fails if these hypotheses are enabled, where all the obligations were checked at once."""
        self._open_goals: dict[frozenset[Hypothesis], dict[Site, Outcome]] = {}
        for site in verifier.sites:
            if site in program.roles and (hypothesis := program.roles[site].hypothesis):
                self._owners[site] = hypothesis
            else:
                self._goals.append(site)

    def check_at_once(self, enabled: list[Hypothesis]) -> None:
        """One solver answers for the goals and the hypotheses. In a small proof, starting one is most of the work."""
        sites = [*self._goals, *(site for site, owner in self._owners.items() if owner in enabled)]
        failed = self._checked[frozenset(enabled)] = self._verifier.check(sites, enabled, quick=True)
        self._open_goals[frozenset(enabled)] = {site: each for site, each in failed.items() if site not in self._owners}

    def inductive(self, hypotheses: Iterable[Hypothesis], *, is_patient: bool = False) -> list[Hypothesis]:
        """Unless it is patient, one that the solver cannot decide quickly is dropped like a false one."""
        enabled = list(hypotheses)
        while failed := self._failing(enabled, enabled, is_patient=is_patient):
            enabled = [each for each in enabled if each not in failed]
        return enabled

    def _failing(self, asked: list[Hypothesis], enabled: list[Hypothesis], *, is_patient: bool) -> set[Hypothesis]:
        sites = [site for site, owner in self._owners.items() if owner in asked]
        if (checked := self._checked.get(frozenset(enabled))) is not None:
            failed = {site: checked[site] for site in sites if site in checked}
        else:
            failed = self._verifier.check(sites, enabled, quick=True) if sites else {}
        refuted = {self._owners[site] for site, outcome in failed.items() if outcome is Outcome.REFUTED}
        self.was_hasty |= any(self._owners[each] not in refuted for each in failed)
        if is_patient and failed:
            return refuted or {self._owners[each] for each in self._verifier.check(failed, enabled)}
        return {self._owners[each] for each in failed}

    def open_goals(self, enabled: list[Hypothesis]) -> dict[Site, Outcome]:
        """The goals that a quick attempt does not prove, if these hypotheses are taken for true."""
        key = frozenset(enabled)
        if key not in self._open_goals:
            self._open_goals[key] = self._verifier.check(self._goals, enabled, quick=True)
        return self._open_goals[key]

    def failures(self, enabled: list[Hypothesis]) -> dict[Site, Outcome]:
        """The open goals that would fail a proof, and not just leave a bound on it."""
        return {site: outcome for site, outcome in self.open_goals(enabled).items() if not site.bound}

    def result(self, inductive: list[Hypothesis], *, lists_all: bool) -> Result:
        """Unless it `lists_all` that fails, it tries hard only as long as a proof is still possible."""
        open_goals = self.open_goals(inductive)
        if not lists_all and Outcome.REFUTED in (failures := self.failures(inductive)).values():
            return Result(failures)
        proved = [each for each in self._verifier.sites if each not in open_goals]
        return self._verifier.verify(inductive, stop_early=not lists_all, proved=proved)

    def unended(self, terminations: Sequence[Termination], inductive: list[Hypothesis]) -> list[Termination]:
        """Those without a measure. One that calls a loop counts only if what is supposed of that loop holds there."""
        hosts = self._verifier.hosts

        def suffices(measure: Hypothesis) -> bool:
            enabled = [*inductive, measure]
            return measure not in hosts and not self._failing([measure], enabled, is_patient=measure.is_written)

        left = [each for each in terminations if not any(map(suffices, each.measures))]
        if left and all(hosts.intersection(each.measures) for each in left):
            kept = set(self.inductive([*inductive, *(one for each in terminations for one in each.measures)]))
            return [] if all(kept.intersection(each.measures) for each in terminations) else left
        return left
