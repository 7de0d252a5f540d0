"""`Planner` says for which callees of a proof a contract stands in, and by which measures their recursions may end."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product

from locfaults.ir.core import Routine
from locfaults.ir.graph import Function, cycles, instructions_in
from locfaults.ir.sorts import BIGINT, Field
from locfaults.ir.specifications import Hypothesis, Summarize
from locfaults.ir.task import Summary, Task
from locfaults.java.errors import Refusal
from locfaults.java.lower import routines
from locfaults.java.lower.context import Gaps
from locfaults.java.lower.contracts.lemmas import Contract, Known, Lemma, Measure
from locfaults.java.lower.functions import Functions
from locfaults.java.lower.guesses import Guess
from locfaults.java.semantic import contracts, typed
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.source import Span

_MOST_MEASURES = 24
"""For one recursion. A mutual recursion has a measure for each combination of its methods' measures."""
_Recursion = tuple[MethodSymbol, ...]


class Planner:
    def __init__(self, lowered: Functions, gaps: Gaps, checked: MethodSymbol, *, contracts: bool) -> None:
        self._lowered, self._gaps, self._checked, self._uses_contracts = lowered, gaps, checked, contracts
        self._summaries: dict[tuple[MethodSymbol, _Recursion], Summary] = {}
        self._measures: dict[_Recursion, list[dict[MethodSymbol, Measure]]] = {}

    def plan(self, task: Task, bodies: Mapping[Routine, MethodSymbol]) -> dict[Routine, Summary]:
        """`bodies` are the routines that run the body of a method. An equal task gets the same summaries."""
        literals = tuple(each.text for each in task.uses.initializers if isinstance(each, routines.Literal))
        functions, known = task.functions, Known(frozenset(task.uses.fields), literals)
        chosen: dict[MethodSymbol, _Recursion] = {}
        edges = [(routine, callee) for routine, each in functions.items() for callee in each.callees]
        recursive = cycles(edges)
        for cycle in recursive:
            recursion = _cycle_breakers(cycle, edges, bodies)
            chosen.update(dict.fromkeys(recursion, recursion))
        on_cycles = {bodies.get(each) for cycle in recursive for each in cycle}
        for routine, method in bodies.items() if self._uses_contracts else ():
            is_wanted = method not in on_cycles and _has_postcondition(method) and _has_loop(routine, functions)
            if is_wanted and not self._lowered.refusal(self._summary(method, (), known).lemma):
                chosen[method] = ()
        summaries = {each: self._summary(m, chosen[m], known) for each, m in bodies.items() if m in chosen}
        return {routine: each for routine, each in summaries.items() if self._is_understood(each)}

    def _is_understood(self, summary: Summary) -> bool:
        """If a clause is not understood, the lemma or the contract is a stub that only cuts its runs short."""
        try:
            lemma, contract = (self._lowered.function(each, self._gaps) for each in (summary.lemma, summary.contract))
        except Refusal:
            return False
        stands_in = any(isinstance(each, Summarize) for each in instructions_in(contract.blocks))
        return stands_in and summary.definition in lemma.callees

    def checked_measures(self, summaries: Mapping[Routine, Summary], is_recursive: bool) -> list[Span]:
        """The `measured_by` clauses of the checked method that the proof covers. Without recursion they say nothing."""
        clauses = [each for case in contracts.cases(self._checked) for each in case.measures]
        if not is_recursive:
            return [each.span for each in clauses]
        sides = (each.contract for each in summaries.values() if isinstance(each.contract, Contract))
        shares = (one for each in sides if each.subject is self._checked for one in each.measures)
        demanded = {each.span.text for each in shares if each.hypothesis is None}
        return [each.span for each in clauses if each.span.text in demanded]

    def _summary(self, method: MethodSymbol, recursion: _Recursion, known: Known) -> Summary:
        if (method, recursion) not in self._summaries:
            if recursion not in self._measures:
                self._measures[recursion] = list(self._measures_of(recursion)) if recursion else []
            measures = tuple(each[method] for each in self._measures[recursion])
            hypotheses = tuple(each.hypothesis for each in measures if each.hypothesis)
            ends = not recursion or len(hypotheses) < len(measures) or all(map(contracts.may_diverge, recursion))
            self._summaries[method, recursion] = Summary(
                method,
                Lemma(method, known, measures),
                Contract(method, known, measures),
                routines.PlainBody(method),
                recursion,
                None if ends else hypotheses,
            )
        return self._summaries[method, recursion]

    def _measures_of(self, recursion: _Recursion) -> Iterator[dict[MethodSymbol, Measure]]:
        guesses = self._lowered.shared.guesses
        offers: list[list[typed.Measure | Guess]] = [
            [*_written(each), *(one for one in guesses.get(each, ()) if one.is_measure)] for each in recursion
        ]
        fitting = (each for each in product(*offers) if len({len(one.parts) for one in each}) == 1)
        for choice in islice(fitting, _MOST_MEASURES):
            is_written = all(isinstance(each, typed.Measure) for each in choice)
            pairs = list(zip(recursion, choice, strict=True))
            spans = {method: each.span if isinstance(each, typed.Measure) else method.span for method, each in pairs}
            is_demanded = is_written and self._checked in recursion
            hypothesis = None if is_demanded else Hypothesis(choice[0], spans[recursion[0]], True, is_written)
            at_entry = tuple(Field("measure", BIGINT) for _ in choice[0].parts)
            yield {method: Measure(hypothesis, spans[method], _parts(each), at_entry) for method, each in pairs}


def _written(method: MethodSymbol) -> list[typed.Measure]:
    return [each for case in contracts.cases(method) if case.method is method for each in case.measures][:1]


def _parts(measure: typed.Measure | Guess) -> tuple[typed.Expr, ...]:
    return measure.parts if isinstance(measure, Guess) else tuple(each.value for each in measure.parts)


def _cycle_breakers(
    cycle: Sequence[Routine], edges: Sequence[tuple[Routine, Routine]], bodies: Mapping[Routine, MethodSymbol]
) -> _Recursion:
    """Methods that break every cycle of calls, but for the cycles through the library, which are seldom taken.

    A helper without a contract is among them only if it must be.
    """
    ours = {each for each in cycle if not (bodies[each].owner if each in bodies else each).is_library}
    members = dict.fromkeys(
        each for part in cycles((a, b) for a, b in edges if a in ours and b in ours) for each in part
    )
    chosen = dict.fromkeys(bodies[each] for each in members if each in bodies and contracts.written_cases(bodies[each]))
    while True:
        rest = [(a, b) for a, b in edges if a in members and b in members and bodies.get(a) not in chosen]
        left = [bodies[each] for part in cycles(rest) for each in part if each in bodies]
        if not left:
            return tuple(chosen)
        chosen[left[0]] = None


def _has_postcondition(method: MethodSymbol) -> bool:
    return not method.owner.is_library and any(each.ensures for each in contracts.cases(method))


def _has_loop(routine: Routine, functions: Mapping[Routine, Function]) -> bool:
    reached = [routine]
    for each in reached:
        reached += [callee for callee in dict.fromkeys(functions[each].callees) if callee not in reached]
    return any(functions[each].loops for each in reached)
