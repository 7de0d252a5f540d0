"""`try_out` runs a task with its guesses: most false ones fail at once, where a solver would think long about each."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, islice

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.domain import Domain
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.values import Input
from locfaults.ir import core
from locfaults.ir.expand import expand
from locfaults.ir.graph import Function, Nested
from locfaults.ir.sites import Reason, Site, Status
from locfaults.ir.sorts import BOOLEAN, Field
from locfaults.ir.specifications import Hypothesis, Invariant
from locfaults.ir.splicing import Splicer
from locfaults.search.findings import Run
from locfaults.search.ranges import narrow

_MOST_RUNS, _ALIKE = 24, 6
_USUAL_FUEL = 2_500
"""A run that has taken more is too long to repeat with all the guesses."""
_SAMPLES = 120
_MOST_VALUES = 12
"""Of one number in one run."""
_FUEL = 300_000
_ALLOWANCE = 80_000


@dataclass
class Trial:
    refuted: set[Hashable] = field(default_factory=set)
    """The guesses that were false or ill-defined in some run."""
    seen: dict[object, list[int]] = field(default_factory=dict)
    """The values of each watched guess. Those of one loop were taken together."""


def chosen(runs: Iterable[Run]) -> list[Input]:
    """The inputs of passing runs of all lengths, the short ones first."""
    passing = sorted((each for each in runs if each.outcome.status is Status.PASS), key=lambda each: each.outcome.fuel)
    lengths = groupby(passing, key=lambda each: each.outcome.fuel)
    passing = [each for fuel, runs in lengths if fuel <= _USUAL_FUEL for each in islice(runs, _ALIKE)] or passing[:3]
    return [each.input for each in passing[:: 1 + len(passing) // _MOST_RUNS]]


def sampled(domain: Domain, budget: Budget) -> list[Run]:
    """For a method that has not been searched."""
    narrow(domain, budget)
    machine, runs = Machine(domain.task, budget), []
    for each in islice(Sampler(domain).samples(), _SAMPLES):
        runs.append(Run(each, machine.run(build_state(domain, each), fuel=4 * _USUAL_FUEL)))
    return runs


def try_out(domain: Domain, inputs: Iterable[Input], budget: Budget, effort: int) -> Trial:
    """The domain is that of a proof."""
    switches, trial = _Switches(), Trial()
    functions = {routine: switches.runnable(each) for routine, each in domain.task.functions.items()}
    machine = Machine(replace(domain.task, functions=functions), budget, traced=True)
    off: dict[Field, int] = {}
    with budget.allowance(_ALLOWANCE * effort):
        for given in inputs:
            while True:
                state = build_state(domain, given)
                state.statics.update(off)
                outcome = machine.run(state, fuel=_FUEL)
                if outcome.site not in switches.sites:
                    break
                hypothesis, switch = switches.sites[outcome.site]
                off[switch] = 1
                trial.refuted.add(hypothesis.origin)
            if outcome.finish and outcome.trace:
                _keep_values(trial, switches, (*outcome.trace.events, *outcome.trace.consulted))
    trial.seen = {each: values for each, values in trial.seen.items() if each not in trial.refuted}
    return trial


def _keep_values(trial: Trial, switches: _Switches, events: Sequence[tuple[object, int]]) -> None:
    values: dict[Hashable, list[int]] = {}
    for what, value in events:
        if isinstance(what, core.Observe) and what in switches.watches:
            values.setdefault(switches.watches[what], []).append(value)
    for guess, listed in values.items():
        kept = listed if len(listed) <= _MOST_VALUES else listed[: _MOST_VALUES // 2] + listed[-_MOST_VALUES // 2 :]
        trial.seen.setdefault(guess, []).extend(kept)


class _Switches:
    def __init__(self) -> None:
        self.sites: dict[Site | None, tuple[Hypothesis, Field]] = {}
        """Where each guess ends a run, and the static field that turns it off."""
        self.watches: dict[core.Observe, Hashable] = {}

    def runnable(self, function: Function) -> Function:
        return expand(_Switcher(self, function).function(function))


class _Switcher(Splicer):
    def __init__(self, switches: _Switches, function: Function) -> None:
        super().__init__(function.span)
        self._switches = switches
        self._site: Site | None = None

    def instruction(self, instruction: core.Instruction) -> None:
        code, site = self.code, self._site
        match instruction:
            case Invariant(body, Hypothesis(is_written=False) as hypothesis):
                self._site, switch = Site(Reason.LOOP_INVARIANT, hypothesis.span), Field("is off", BOOLEAN)
                self._switches.sites[self._site] = hypothesis, switch
                with code.when(core.op("not", core.Static(switch))):
                    self.splice(body)
                self._site = None
            case core.Check() if site:
                code.emit(replace(instruction, site=site))
            case core.Call() | core.CheckFrame() if site:
                code.emit(replace(instruction, blame=site))
            case Nested() if site:
                code.emit(replace(instruction, body=self.subgraph(instruction.body)))  # type: ignore[type-var]
            case core.Observe() if site:
                self._switches.watches[instruction] = self._switches.sites[site][0].origin
                code.emit(instruction)
            case _:
                code.emit(instruction)
