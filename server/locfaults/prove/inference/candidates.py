"""`Candidates`: the guesses for the loops of a task that no run refutes, with the relations that the runs show."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from locfaults.budget import Budget
from locfaults.inputs.domain import Domain
from locfaults.ir.loop_free import Termination
from locfaults.ir.specifications import Loop
from locfaults.java.guesses.clauses import Candidate
from locfaults.java.guesses.guesser import Guesser, LoopGuesser
from locfaults.java.lower.linker import Guesses
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.prove.inference import trials
from locfaults.search.findings import Run

_Node = typed.Loop | typed.ForEach
_Found = dict[_Node | MethodSymbol, list[Candidate]]


class Candidates:
    def __init__(
        self, link: Callable[[Guesses], Domain], runs: Callable[[], list[Run]], budget: Budget, effort: int
    ) -> None:
        self._link, self._runs, self._budget, self._effort = link, runs, budget, effort
        self._guesser = Guesser(budget)
        self._invariants: dict[_Node, list[Candidate]] = {}

    def of_counters(self, loops: Sequence[Loop], terminations: Sequence[Termination]) -> Guesses:
        """As `of`, but only the ranges of counters, which no run has tried.

        They are likely to be enough only if each loop has written invariants or only counts. Otherwise there are none.
        """
        guesses: _Found = {}
        for loop in loops:
            if not (isinstance(node := loop.origin, _Node) and (guesser := self._guesser.of_loop(node))):
                return {}
            if not ((loop.is_annotated or guesser.only_counts) and guesser.ranges):
                return {}
            guesses[node] = list(guesser.ranges)
        return self._with_measures(guesses, terminations) if guesses else {}

    def of(self, loops: Sequence[Loop], terminations: Sequence[Termination]) -> Guesses:
        """Invariants for these loops, and measures for all that must end."""
        nodes = [each.origin for each in loops if isinstance(each.origin, _Node)]
        new = {each: found for each in nodes if each not in self._invariants and (found := self._guesser.of_loop(each))}
        if new:
            self._try_out(new)
        return self._with_measures({each: list(self._invariants.get(each, ())) for each in nodes}, terminations)

    def _with_measures(self, guesses: _Found, terminations: Sequence[Termination]) -> Guesses:
        for origin in dict.fromkeys(each.origin for each in terminations):
            if isinstance(origin, MethodSymbol):
                guesses[origin] = self._guesser.of_recursion(origin)
            elif isinstance(origin, _Node) and (guesser := self._guesser.of_loop(origin)):
                guesses.setdefault(origin, []).extend(guesser.measures)
        return {origin: listed for origin, listed in guesses.items() if listed}

    def _try_out(self, guessers: dict[_Node, LoopGuesser]) -> None:
        domain = self._link({node: [*each.watches, *each.invariants] for node, each in guessers.items()})
        trial = trials.try_out(domain, trials.chosen(self._runs()), self._budget, self._effort)
        for node, guesser in guessers.items():
            self._invariants[node] = guesser.after_runs(trial.refuted, trial.seen)
