"""`cut`: the pass from a task to functions without loops or recursion, of which a proof can be asked.

A call runs its callee's body, unless the task has a `Summary` of that callee. Its contract then stands in for it, and
its lemma becomes a further goal. Inside the lemma the contract stands in too, which is an induction on the depth of
calls. The clauses of a contract may call the methods whose proofs rest on it. There such a call is only a function
symbol, so that no contract is assumed in its own proof.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from locfaults.ir import core, havocs
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import FALSE, Instruction, Routine, op
from locfaults.ir.cutting import Ledger, LoopCutter
from locfaults.ir.effects import Effects
from locfaults.ir.graph import Block, Function, Subgraph, cycles, instructions_in, reached
from locfaults.ir.loop_free import Apply, Assume, Demand, Havoc, LoopFree, NotInductive, Stage, Suppose, Termination
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BOOLEAN, VOID, Scalar
from locfaults.ir.specifications import Summarize
from locfaults.ir.task import Summary, Task
from locfaults.ir.unrolling import unroll
from locfaults.records import record


def cut(task: Task) -> LoopFree:
    """The task is one that was linked for a proof. Raises `NotInductive`."""
    return _Induction(task).run()


class _Mode(NamedTuple):
    """How the calls in a function are read."""

    symbols: frozenset[Summary] = frozenset()
    """The callees that are only function symbols."""
    lemma: Summary | None = None
    """The method whose body is being proved, so that a call within its recursion must decrease the measure."""
    is_nested: bool = False
    """Whether a recursion that has no summary has been entered, so that a run is cut if it comes round."""


@record(frozen=True, repr=False)
class _Variant(Routine):
    routine: Routine
    mode: _Mode

    @property
    def is_library(self) -> bool:
        return self.routine.is_library

    def __repr__(self) -> str:
        notes = " in a clause", " in a lemma", " in a recursion"
        return "".join([str(self.routine), *(note for note, is_set in zip(notes, self.mode, strict=True) if is_set)])


class _Induction:
    def __init__(self, task: Task) -> None:
        self.task, self.effects, self.ledger = task, Effects(task), Ledger()
        self._functions: dict[Routine, Function | None] = {}
        self._used: list[Summary] = []
        self._reached: dict[Routine, dict[Routine, None]] = {}

    def run(self) -> LoopFree:
        self.instance(self.task.entry, _Mode())
        lemmas = tuple(self.instance(each.lemma, _Mode(self.group(each)), each) for each in self._used)
        functions = {routine: each for routine, each in self._functions.items() if each}
        ledger = self.ledger
        hypotheses = tuple(dict.fromkeys(each.hypothesis for each in ledger.roles.values() if each.hypothesis))
        return LoopFree(
            self.task,
            functions,
            lemmas,
            ledger.roles,
            hypotheses,
            tuple(ledger.terminations.values()),
            tuple(ledger.loops),
        )

    def instance(self, routine: Routine, mode: _Mode, summary: Summary | None = None) -> Routine:
        """The name of the function as it is cut in this mode. `summary` is given with its lemma or its contract."""
        if summary is None and not any(
            each in self.task.summaries or each in self.entrances for each in self.reached(routine)
        ):
            mode = _Mode()
        name = routine if mode == _Mode() else _Variant(routine, mode)
        if name not in self._functions:
            self._functions[name] = None
            function = self.task.functions[routine]
            self._functions[name] = _CallCutter(self, routine, mode, summary).function(unroll(function))
        elif self._functions[name] is None:
            raise NotInductive(f"`{routine}` is recursive and has no contract")
        return name

    def contract(self, summary: Summary, mode: _Mode) -> Routine:
        if summary not in self._used:
            self._used.append(summary)
            if summary.measures is not None:
                span = self.task.functions[summary.definition].span
                self.ledger.terminations[summary] = Termination(span, summary.method, summary.measures)
        is_inside = mode.lemma and summary.recursion and mode.lemma.recursion == summary.recursion
        return self.instance(
            summary.contract, _Mode(mode.symbols | self.group(summary), summary if is_inside else None), summary
        )

    def reached(self, routine: Routine) -> dict[Routine, None]:
        """The routine itself, and all that it calls, directly or not."""
        if routine not in self._reached:
            self._reached[routine] = reached(routine, lambda each: self.task.functions[each].callees)
        return self._reached[routine]

    def group(self, summary: Summary) -> frozenset[Summary]:
        """This summary, and those whose proofs and its own rest on each other."""
        group: list[Routine] = next((each for each in self._groups if summary.lemma in each), [])
        return frozenset([summary, *(each for each in self.task.summaries.values() if each.lemma in group)])

    @cached_property
    def _groups(self) -> list[list[Routine]]:
        edges = [(name, callee) for name, each in self.task.functions.items() for callee in each.callees]
        for name, summary in self.task.summaries.items():
            edges += (name, summary.lemma), (summary.lemma, summary.contract)
        return cycles(edges)

    @cached_property
    def entrances(self) -> set[Routine]:
        """Functions through which every recursion without a summary leads.

        Most of those recursions never happen in a run: `equals` on a list asks its elements, which are seldom lists.
        """
        functions, found = self.task.functions, set[Routine]()
        while True:
            remaining = (
                (name, each)
                for name, each in functions.items()
                if name not in found and name not in self.task.summaries
            )
            parts = cycles((name, callee) for name, each in remaining for callee in each.callees)
            if not parts:
                return found
            for part in parts:
                found.update([each for each in part if functions[each].loops] or part[-1:])

    def is_function(self, routine: Routine, result: core.Var) -> bool:
        """Whether equal arguments and an equal heap give an equal number, and nothing else happens."""
        effect = self.effects.of_routine(routine)
        return isinstance(result.sort, Scalar) and not (effect.writes or effect.chooses)

    def may_vanish(self, routine: Routine) -> bool:
        """Whether a call may drop a run unnoticed: by an endless loop, or by an assumption behind a contract."""
        task, reached = self.task, self.reached(routine)
        hidden = (task.functions[each] for one in reached if one in task.summaries for each in self.reached(one))
        checks = (
            each for function in hidden for each in instructions_in(function.blocks) if isinstance(each, core.Check)
        )
        return any(task.functions[each].span in task.uses.diverging for each in reached) or any(
            each.site.is_assumed for each in checks
        )

    def has_loops(self, routine: Routine) -> bool:
        return any(self.task.functions[each].loops for each in self.reached(routine))

    @cached_property
    def consulted(self) -> dict[Function, Routine]:
        """The functions that clauses call, each with one of its names."""
        calls = (each for each in self.task.instructions() if isinstance(each, core.Call) and each.blame)
        return {self.task.functions[each.callee]: each.callee for each in calls if not each.callee.is_contract}


class _CallCutter(LoopCutter):
    def __init__(self, induction: _Induction, routine: Routine, mode: _Mode, summary: Summary | None) -> None:
        super().__init__(induction.task.functions[routine], induction.effects, induction.ledger)
        self._induction, self._task, self._mode = induction, induction.task, mode
        self._proved = summary if summary and routine == summary.lemma else None
        self._is_contract = summary is not None and routine == summary.contract

    def instruction(self, instruction: Instruction) -> None:
        if isinstance(instruction, Summarize):
            self._summarize(instruction)
        elif not (self._is_contract and self._mode.lemma is None and _is_measure(instruction)):
            super().instruction(instruction)

    def call(self, call: core.Call, callee: Routine | None = None) -> None:
        induction, summary = self._induction, self._task.summaries.get(call.callee)
        mode = self._mode._replace(lemma=None) if self._is_contract else self._mode
        if self._proved and call.callee == self._proved.definition:
            super().call(call, induction.instance(call.callee, _Mode(lemma=self._proved)))
            self._equate(call.target, call.callee, call.arguments)
        elif summary in mode.symbols and summary:
            self._symbol(call, summary.definition)
        elif summary:
            if induction.may_vanish(call.callee):
                self._assume_return()
            super().call(call, induction.contract(summary, mode))
        elif mode.is_nested and call.callee in induction.entrances:
            self.code.emit(core.Check(FALSE, Site.cut(self.code.span, Bound(BoundKind.RECURSION, 1))))
        else:
            mode = mode._replace(is_nested=mode.is_nested or call.callee in induction.entrances)
            super().call(call, induction.instance(call.callee, mode))
            # What its loops have done is forgotten, but two equal calls still give one result.
            name = induction.consulted.get(self._task.functions[call.callee])
            if name and induction.has_loops(name):
                self._equate(call.target, name, call.arguments)

    def _assume_return(self) -> None:
        """A contract says nothing of a call that never returns, as one may for a value that a quantifier skips."""
        returns = self.code.variable(BOOLEAN)
        self.code.emit(Havoc((returns,)))
        self.code.emit(core.Check(returns, Site.assumption(self.code.span)))

    def is_harmless(self, body: Subgraph) -> bool:
        calls = (each for each in instructions_in(body) if isinstance(each, core.Call))
        return super().is_harmless(body) and not any(self._induction.may_vanish(each.callee) for each in calls)

    def _equate(self, result: core.Var, function: Routine, arguments: tuple[core.Expr, ...]) -> None:
        if self._induction.is_function(function, result):
            value = self.code.variable(result.sort)
            self.code.emit(Apply(value, function, arguments, tuple(self.effects.of_routine(function).reads)))
            self.code.emit(Assume(op("eq", result, value)))

    def _symbol(self, call: core.Call | Summarize, function: Routine) -> None:
        """Emit the call as an uninterpreted function, or else as an arbitrary result. The callee must be pure."""
        effect = self.effects.of_routine(function)
        if effect.writes:
            raise NotInductive(f"a contract calls `{function}`, which is not pure")
        if self._induction.is_function(function, call.target):
            self.code.emit(Apply(call.target, function, call.arguments, tuple(effect.reads)))
        elif call.target.sort is not VOID:
            self.code.emit(Havoc((call.target,), allocates=effect.allocates))

    def _summarize(self, call: Summarize) -> None:
        code, induction, effect = self.code, self._induction, self.effect_of([Block([call])])
        if effect.touches:
            raise NotInductive(f"a frame may forbid what `{call.callee}` does")
        if effect.writes:
            frames = self.frames.get(call, [])
            havocs.try_writes(code, effect, frames)
            havocs.havoc(
                code, effect, havocs.held(code, effect), [call.target] * (call.target.sort is not VOID), frames
            )
            return
        self._symbol(call, call.callee)
        if induction.is_function(call.callee, call.target) and not induction.has_loops(call.callee):
            with code.nested() as unfolding:
                definition = induction.instance(call.callee, self._mode._replace(lemma=None))
                result = code.call(definition, *call.arguments, result=call.target.sort, blame=call.site)
                code.emit(Assume(op("eq", call.target, result)))
            code.emit(Suppose(unfolding))


def _is_measure(instruction: Instruction) -> bool:
    return isinstance(instruction, Demand) and instruction.role.stage is Stage.MEASURE
