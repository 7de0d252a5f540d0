"""`Houdini` finds the greatest set of hypotheses that are inductive together (Flanagan and Leino, 2001)."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.ir.loop_free import LoopFree, Termination
from locfaults.ir.sites import Site
from locfaults.ir.specifications import Hypothesis
from locfaults.prove.results import Result
from locfaults.prove.verifier import Verifier


class Houdini:
    def __init__(self, program: LoopFree, verifier: Verifier) -> None:
        self._verifier = verifier
        self._owners: dict[Site, Hypothesis] = {}
        self._goals: list[Site] = []
        """The obligations that no hypothesis takes with it when it is dropped."""
        for site in verifier.sites:
            if site in program.roles and (hypothesis := program.roles[site].hypothesis):
                self._owners[site] = hypothesis
            else:
                self._goals.append(site)

    def inductive(self, hypotheses: Iterable[Hypothesis]) -> list[Hypothesis]:
        """One that the solver cannot decide quickly is dropped like a false one."""
        enabled = list(hypotheses)
        while failed := self._failing(enabled, enabled):
            enabled = [each for each in enabled if each not in failed]
        return enabled

    def _failing(self, asked: list[Hypothesis], enabled: list[Hypothesis]) -> set[Hypothesis]:
        sites = [site for site, owner in self._owners.items() if owner in asked]
        return {self._owners[each] for each in self._verifier.check(sites, enabled, quick=True)} if sites else set()

    def suffices(self, enabled: list[Hypothesis]) -> bool:
        return not self._verifier.check(self._goals, enabled, quick=True)

    def result(self, enabled: list[Hypothesis]) -> Result:
        return self._verifier.verify(enabled)

    def measure(self, termination: Termination, enabled: list[Hypothesis]) -> Hypothesis | None:
        return next((each for each in termination.measures if not self._failing([each], [*enabled, each])), None)
