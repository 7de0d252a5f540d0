"""`Machine`: symbolic execution that unwinds loops, follows calls, and joins paths where they meet.

A check does not split a state. It adds to `stops`, and takes its runs out of `alive`. Blocks run in an order that
every run keeps, so each stop's condition says that this is the first stop of the run.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Any, NamedTuple

from locfaults.ir import core
from locfaults.ir.bounds import LONGEST_ARRAY, MAX_CELLS, Bound, BoundKind
from locfaults.ir.core import Choice, Routine, Var
from locfaults.ir.graph import Block, Branch, Function, Goto, Return, Throw
from locfaults.ir.quantifier_loops import is_written_quantifier, tries_of_quantifier
from locfaults.ir.sites import Site, Status
from locfaults.ir.sorts import BIGINT, MARK, Scalar
from locfaults.ir.task import Task
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.symbolic import natives
from locfaults.symbolic.inputs import Inputs
from locfaults.symbolic.memory import Memory, State
from locfaults.symbolic.values import Heap, Ref, same

_RESULT = Var(-1, MARK)
_RETURNED, _THROWN = 1 << 30, (1 << 30) + 1
"""Where the states that leave a function wait, as if at two blocks after all the others."""
_CERTAIN_STEPS = 2_000
"""Iterations and calls that every run makes do not count toward the unwinding bound, up to this many."""
_STEP_COST = 3


class Finished(Exception):
    """Ends a symbolic run that has reached what it was for."""


class Made(NamedTuple):
    """One execution of a `Choose`."""

    is_new: Term
    """The run comes here, and has not made this choice with these arguments before."""
    arguments: list[Any]
    value: Term


@dataclass
class _Unwinding:
    header: int
    end: int
    iterations: int = 0
    counted: int = 0
    """The iterations that count toward the bound."""
    was_left: bool = False
    """Whether some run has left the loop in this iteration. If none has, the iteration is free."""


@dataclass
class Frame:
    function: Function
    pending: dict[int, State]
    """The states that wait at each block."""
    block: Block
    queue: list[int]
    """The keys of `pending`, as a heap: in a long chain of `else if`, thousands wait at once."""
    loops: list[_Unwinding] = field(default_factory=list)


class Machine:
    def __init__(self, task: Task, terms: Terms, inputs: Inputs, unwind: int) -> None:
        self.task, self.terms, self.unwind = task, terms, unwind
        self.values = unwind
        """The unwinding bound for quantifiers, as `unwind` is for loops."""
        self.guesses_quantifiers = False
        """Whether a run goes on past that bound, taking the quantifier's result so far as a guess.

        On unknown inputs, a quantifier without limits always does.
        """
        self.memory = Memory(terms, inputs, self._cut_in)
        self.alive = terms.true
        """The run has not stopped so far."""
        self.admitted = terms.false
        """The run has met the precondition."""
        self.stops: list[tuple[Site, Term]] = []
        self.is_exact = terms.true
        """The run has not gone on with a guess at a `Native` or a quantifier. Only such runs are in `stops`."""
        self.guessed_stops: list[tuple[Site, Term]] = []
        self.guesses: list[natives.Guess] = []
        self.cuts: list[tuple[Bound, Term]] = []
        """Where a bound ends a run."""
        self.unsettled: list[Term] = []
        """The cuts that lie in a quantifier without limits, which more unwinding may never decide."""
        self.choices: dict[Choice, list[Made]] = {}
        self.blame: Site | None = None
        """Inside a call from a contract: where a failure is reported."""
        self.caller: Site | None = None
        """Inside the library: the user's call."""
        self._inputs = inputs
        self._call_guard = terms.true
        """The condition under which the current function was called."""
        self._precondition_only = False
        self._depth: Counter[Routine] = Counter()
        self._open_calls = 0
        self._steps: dict[type, Callable[[Any, State, Frame], bool | None]] = {
            core.Assign: self._assign,
            core.Check: self.check,
            core.Call: self.call,
            core.Store: self._store,
            core.Visit: lambda *_: None,
            core.Observe: lambda *_: None,
            core.Finish: lambda *_: None,
            core.New: self._new,
            core.NewArray: self._new_array,
            core.CopyCells: self._copy_cells,
            core.Native: self._native,
            core.Mark: self._mark,
            core.Rewind: self._rewind,
            core.Resume: lambda each, state, _: self.memory.resume(state, state.variables[each.rewound]),
            core.CheckFrame: self._check_frame,
            core.Progress: self.progress,
            core.Choose: self._choose,
            core.Escape: self._escape,
            core.Admit: self._admit,
        }

    def run(self, *, precondition_only: bool = False) -> None:
        self._precondition_only = precondition_only
        with suppress(Finished):
            self._execute(self.task.functions[self.task.entry], self._inputs.arguments(), {})

    def here(self, state: State) -> Term:
        """The condition under which a run is in this state, from the start of the task."""
        return self.terms.and_(self._call_guard, state.guard)

    # What a subclass may change

    def assigned(self, instruction: core.Assign, value: Any, state: State) -> Any:
        """The value that a statement with a point gives."""
        return value

    def decided(self, branch: Branch, condition: Term, state: State, frame: Frame) -> Term:
        """The condition under which a branch is taken."""
        return condition

    def expected(self, term: Term) -> int | None:
        """The value for which a `Native` is computed, if there is one."""
        return term.lo if term.lo == term.hi else None

    def is_certain(self, state: State) -> bool:
        """Whether this iteration or call is exempt from the bound."""
        return False

    # Control

    def _execute(self, function: Function, arguments: list[Any], heap: Heap) -> dict[int, State]:
        """The states that return and that throw."""
        pending = {0: State(self.terms.true, dict(zip(function.parameters, arguments, strict=True)), heap)}
        frame, steps, spend = Frame(function, pending, function.blocks[0], [0]), self._steps, self.terms.budget.spend
        while frame.queue and (index := heappop(frame.queue)) < _RETURNED:
            state = pending.pop(index)
            block = frame.block = function.blocks[index]
            spend(_STEP_COST * (1 + len(block.instructions)))
            while frame.loops and frame.loops[-1].end < index:
                frame.loops.pop()
            if index in function.loops and not (frame.loops and frame.loops[-1].header == index):
                frame.loops.append(_Unwinding(index, function.loops[index]))
            for instruction in block.instructions:
                if steps[type(instruction)](instruction, state, frame):
                    break
            else:
                self._leave(block, state, frame)
        return pending

    def _leave(self, block: Block, state: State, frame: Frame) -> None:
        terms, exit = self.terms, block.exit
        if type(exit) is Goto:
            self._send(exit.target.index, state, frame)
        elif type(exit) is Branch:
            condition = self.decided(exit, self.memory.evaluate(exit.condition, state), state, frame)
            if condition.lo == condition.hi:
                self._send((exit.then if condition.lo else exit.otherwise).index, state, frame)
                return
            taken = State(terms.and_(state.guard, condition), dict(state.variables), state.heap)
            state.guard = terms.and_(state.guard, terms.not_(condition))
            self._send(exit.then.index, taken, frame)
            self._send(exit.otherwise.index, state, frame)
        elif type(exit) is Return:
            result = self.memory.evaluate(exit.value, state)
            self._send(_RETURNED, State(state.guard, {_RESULT: result}, state.heap), frame)
        elif type(exit) is Throw:
            self._throw(self.memory.evaluate(exit.value, state), state.guard, state.heap, state, frame)

    def _send(self, target: int, state: State, frame: Frame) -> None:
        if not state.guard.hi:
            return
        for loop in frame.loops:
            loop.was_left |= target > loop.end and not self._is_demanded(loop, frame)
        if target <= frame.block.index and not self._may_iterate(frame, state):
            self._end_loop(frame.loops[-1], state, frame)
        elif target in frame.pending:
            frame.pending[target] = self.memory.join(frame.pending[target], state)
        else:
            frame.pending[target] = state
            heappush(frame.queue, target)

    def _end_loop(self, loop: _Unwinding, state: State, frame: Frame) -> None:
        """The runs of this state have reached the bound."""
        function, here = frame.function, self.here(state)
        header, is_unlimited = function.blocks[loop.header], bool(tries_of_quantifier(function, loop.header))
        kind = BoundKind.QUANTIFIED_VALUES if is_written_quantifier(function, loop.header) else BoundKind.ITERATIONS
        bound = Bound(kind, self.values if header.is_quantifier else self.unwind)
        if is_unlimited:
            self.unsettled.append(self.terms.and_(self.alive, here))
        is_guessed = (self.guesses_quantifiers and header.is_quantifier) or (is_unlimited and self._inputs.are_unknown)
        if is_guessed and type(header.exit) is Branch and header.exit.otherwise.index > loop.end:
            self._guess(bound, here)
            self._send(header.exit.otherwise.index, state, frame)
        else:
            self._cut(bound, here)

    def _guess(self, bound: Bound, condition: Term) -> None:
        """These runs count as cut, but go on."""
        self.cuts.append((bound, self.terms.all_of([self.alive, self.is_exact, condition])))
        self.is_exact = self.terms.and_(self.is_exact, self.terms.not_(condition))

    def _is_demanded(self, loop: _Unwinding, frame: Frame) -> bool:
        """A precondition's quantifier is read as far as its range surely goes, or else no input could meet it."""
        is_past_header = frame.block.index != loop.header
        return is_past_header and not self.admitted.hi and frame.function.blocks[loop.header].is_quantifier

    def _may_iterate(self, frame: Frame, state: State) -> bool:
        """The bound counts finished iterations, and so lets the test of one more run."""
        loop = frame.loops[-1]
        loop.iterations += 1
        loop.counted += loop.was_left and not self.is_certain(state)
        loop.was_left = False
        most = self.values if frame.function.blocks[loop.header].is_quantifier else self.unwind
        return loop.counted <= most and loop.iterations <= max(_CERTAIN_STEPS, most)

    def _throw(self, exception: Ref, guard: Term, heap: Heap, state: State, frame: Frame) -> None:
        if handler := frame.block.handler:
            self._send(handler.index, State(guard, {**state.variables, frame.function.caught: exception}, heap), frame)
        else:
            self._send(_THROWN, State(guard, {_RESULT: exception}, heap), frame)

    def stop(self, site: Site, condition: Term) -> None:
        if condition.hi:
            site = site.seen_from(self.caller)
            if self.blame and site.status is Status.FAIL:
                site = self.blame
            if site.bound:
                self._cut(site.bound, condition)
                return
            if site.is_slip:
                condition = self.terms.and_(condition, self.terms.not_(self._goes_on()))
            stopped = self.terms.and_(self.alive, condition)
            self.stops.append((site, self.terms.and_(stopped, self.is_exact)))
            if not self.is_exact.lo:
                self.guessed_stops.append((site, self.terms.and_(stopped, self.terms.not_(self.is_exact))))
            self.alive = self.terms.and_(self.alive, self.terms.not_(condition))

    def _goes_on(self) -> Term:
        """Whether the run goes on past failures that the JVM does not notice. It is one choice for the whole run."""
        if core.GO_ON not in self.choices:
            self.choices[core.GO_ON] = [Made(self.terms.true, [], self._inputs.choose(core.GO_ON, 0))]
        return self.choices[core.GO_ON][0].value

    def _cut(self, bound: Bound, condition: Term) -> None:
        if condition.hi:
            self.cuts.append((bound, self.terms.and_(self.terms.and_(self.alive, condition), self.is_exact)))
            self.alive = self.terms.and_(self.alive, self.terms.not_(condition))

    def _cut_in(self, bound: Bound, state: State, condition: Term) -> None:
        self._cut(bound, self.terms.and_(self.here(state), condition))

    # Instructions. Each returns true if no run goes on after it.

    def _assign(self, instruction: core.Assign, state: State, _: Frame) -> None:
        value, sort = self.memory.evaluate(instruction.value, state), instruction.target.sort
        # A checked result is known to fit its type. Its exact term is kept while that is cheap, since a contract
        # is likely to hold the very same term.
        if isinstance(sort, Scalar) and sort is not BIGINT:
            low, high = sort.bounds
            if value.hi - value.lo > 16 * (high - low) ** 2:
                value = self.terms.assume_range(value, low, high)
        state.variables[instruction.target] = self.assigned(instruction, value, state) if instruction.point else value

    def check(self, instruction: core.Check, state: State, frame: Frame) -> bool:
        terms, site = self.terms, instruction.site
        holds = self.memory.evaluate(instruction.condition, state)
        if holds.lo:
            return False
        if site.exception and self.task.may_catch(site.exception):
            thrown = State(terms.and_(state.guard, terms.not_(holds)), {}, state.heap)
            exception = self.memory.new(site.exception, thrown)
            for instance in filter(None, exception):
                instance.origin = site.seen_from(self.caller)
            self._throw(exception, thrown.guard, thrown.heap, state, frame)
            state.guard = terms.and_(state.guard, holds)
        else:
            self.stop(site, terms.and_(self.here(state), terms.not_(holds)))
        return not holds.hi and not (site.is_slip and self._goes_on().hi)

    def call(self, call: core.Call, state: State, frame: Frame) -> bool:
        terms, here, outer = self.terms, self.here(state), (self._call_guard, self.blame, self.caller)
        is_counted = call.callee in self.task.recursive and not state.guard.lo and not self.is_certain(state)
        if self._depth[call.callee] + is_counted > self.unwind + 1 or self._open_calls > max(
            _CERTAIN_STEPS, self.unwind
        ):
            self._cut(Bound(BoundKind.RECURSION, self.unwind), here)
            return True
        arguments = [self.memory.evaluate(each, state) for each in call.arguments]
        self._call_guard, self.blame, self.caller = here, self.blame or call.blame, call.caller or self.caller
        self._depth[call.callee] += is_counted
        self._open_calls += 1
        ends = self._execute(self.task.functions[call.callee], arguments, state.heap)
        self._open_calls -= 1
        self._depth[call.callee] -= is_counted
        self._call_guard, self.blame, self.caller = outer
        if (thrown := ends.get(_THROWN)) and call.blame:
            self.stop(call.blame, terms.and_(here, thrown.guard))
        elif thrown:
            self._throw(thrown.variables[_RESULT], terms.and_(state.guard, thrown.guard), thrown.heap, state, frame)
            state.guard = terms.and_(state.guard, terms.not_(thrown.guard))
        if returned := ends.get(_RETURNED):
            state.variables[call.target], state.heap = returned.variables[_RESULT], returned.heap
        return returned is None

    def _admit(self, _: core.Admit, state: State, frame: Frame) -> None:
        self.admitted = self.terms.and_(self.alive, self.here(state))
        if self._precondition_only:
            raise Finished

    def _store(self, instruction: core.Store, state: State, _: Frame) -> None:
        site = instruction.site and instruction.site.seen_from(self.caller)
        self.memory.store(instruction, state, self.here(state), site)

    def _new(self, instruction: core.New, state: State, _: Frame) -> None:
        state.variables[instruction.target] = self.memory.new(instruction.sort, state)

    def _new_array(self, instruction: core.NewArray, state: State, _: Frame) -> None:
        terms, length = self.terms, self.memory.evaluate(instruction.length, state)
        if not (instruction.copies or self._inputs.domain.is_huge):
            self._cut_in(LONGEST_ARRAY, state, terms.lt(terms.const(MAX_CELLS), length))
        state.variables[instruction.target] = self.memory.new_array(instruction, length, state)

    def _copy_cells(self, copy: core.CopyCells, state: State, _: Frame) -> None:
        self.memory.copy_cells(copy, state, self.here(state), copy.site and copy.site.seen_from(self.caller))

    def _native(self, native: core.Native, state: State, _: Frame) -> bool:
        """Where a number cannot be computed, the run counts as cut, but goes on with a guess: any number at all."""
        terms, sort, here = self.terms, native.target.sort, self.here(state)
        computed = natives.compute(native, self.memory, state, self.expected)
        result, is_computed = computed or (None, terms.false)
        if result is None:
            self.stop(native.unknown, terms.and_(here, is_computed))
        is_open = terms.and_(here, terms.not_(is_computed))
        if isinstance(sort, Scalar):
            guess = terms.var(*sort.bounds)
            if is_open.hi and (bound := native.unsolved.bound):
                self.guesses.append(natives.Guess(native, State(state.guard, dict(state.variables), state.heap), guess))
                self._guess(bound, is_open)
            known = terms.const(result if isinstance(result, int) else 0)
            state.variables[native.target] = terms.ite(is_computed, known, guess)
            return result is None and bool(is_computed.lo)
        self.stop(native.unsolved, is_open)
        if isinstance(result, Sequence):
            state.variables[native.target] = self.memory.listed(sort, result, state)
        return result is None

    def _mark(self, instruction: core.Mark, state: State, _: Frame) -> None:
        state.variables[instruction.target] = self.memory.snapshot(state)

    def _rewind(self, instruction: core.Rewind, state: State, _: Frame) -> None:
        state.variables[instruction.target] = self.memory.snapshot(state)
        state.heap = state.variables[instruction.mark].heap

    def _check_frame(self, instruction: core.CheckFrame, state: State, _: Frame) -> None:
        here = self.here(state)
        for condition, site in self.memory.writes_outside(instruction, state):
            self.stop(instruction.blame or site, self.terms.and_(here, condition))

    def progress(self, instruction: core.Progress, state: State, _: Frame) -> None:
        """Finds the loops that stand still from one iteration to the next. Concrete runs find longer cycles."""
        before, values = state.variables[instruction.memory], [state.variables[each] for each in instruction.watched]
        state.variables[instruction.memory] = values, state.heap
        if isinstance(before, tuple) and before[1] is state.heap:
            unchanged = [same(self.terms, old, new) for old, new in zip(before[0], values, strict=True)]
            self.stop(instruction.site, self.terms.all_of([self.here(state), *unchanged]))

    def _choose(self, instruction: core.Choose, state: State, _: Frame) -> None:
        terms = self.terms
        arguments = [self.memory.evaluate(each, state) for each in instruction.arguments]
        earlier = self.choices.setdefault(instruction.choice, [])
        terms.budget.spend(len(earlier))
        repeats = [
            (terms.all_of([ran, *(same(terms, a, b) for a, b in zip(given, arguments, strict=True))]), value)
            for ran, given, value in earlier
            if _are_comparable(given, arguments)
        ]
        chosen = self._inputs.choose(instruction.choice, sum(not each.hi for each, _ in repeats))
        for is_repeat, value in repeats:
            chosen = terms.ite(is_repeat, value, chosen)
        is_new = terms.and_(self.here(state), terms.not_(terms.any_of([each for each, _ in repeats])))
        if is_new.hi:
            earlier.append(Made(is_new, arguments, chosen))
        state.variables[instruction.target] = chosen

    def _escape(self, instruction: core.Escape, state: State, _: Frame) -> None:
        for instance, guard in self.memory.options(instruction.exception, state).items():
            if instance and instance.origin:
                self.stop(instance.origin, self.terms.and_(self.here(state), guard))


def _are_comparable(first: list[Any], second: list[Any]) -> bool:
    """The arguments of a choice may be the state of an object, which differs from class to class."""
    return [isinstance(each, Term) for each in first] == [isinstance(each, Term) for each in second]
