"""`Machine`, the interpreter: links a task's compiled functions to the helpers that they call, and runs them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from types import FunctionType
from typing import Any

from locfaults.budget import Budget
from locfaults.concrete.compile import Mode, compile_function
from locfaults.concrete.heap import (
    Log,
    Object,
    Region,
    SparseObject,
    accepts,
    blank,
    is_fresh,
    is_instance,
    make,
    reaches_itself,
    segments_of,
)
from locfaults.concrete.loops import Loop
from locfaults.concrete.outcome import Cause, Decision, Finished, Outcome, Trace
from locfaults.concrete.state import State
from locfaults.inputs.sparse import Segment, listed
from locfaults.ir.bounds import LONGEST_ARRAY, LONGEST_RUN, MAX_CELLS, Bound, BoundKind
from locfaults.ir.core import GO_ON, Choice, Native, Routine
from locfaults.ir.graph import Branch
from locfaults.ir.operators import HELPERS, concrete
from locfaults.ir.sites import Reason, Site, Status
from locfaults.ir.sorts import ArraySort, ClassSort, Field, Sort
from locfaults.ir.task import Task
from locfaults.source import Span

FUEL = 60_000
"""Roughly the instructions that a run may take unless it is given more."""
_FUEL_PER_UNIT = 12
"""The fuel that costs one unit of the budget."""
_FUEL_PER_NATIVE = 30
_MAX_RECURSION = 2_000
_SPARSE_COST = 3
"""How much dearer the fuel of a run with a sparse array is."""
_FEWEST_SKIPPED = 2_000
"""Up to this many iterations of the code are made one by one, so that a trace has them all."""


class Thrown(Exception):
    """A Java exception."""

    def __init__(self, value: Object) -> None:
        self.value = value


class _Stop(Exception):
    """Ends the run at a site."""

    def __init__(self, site: Site, values: tuple[Any, ...] = (), cause: Cause | None = None) -> None:
        self.site, self.values, self.cause = site, values, cause


class _Cut(Exception):
    """Ends the run at a bound of the machine."""

    def __init__(self, bound: Bound) -> None:
        self.bound = bound


class _Statics(dict[Field, Any]):
    def __missing__(self, field: Field) -> Any:
        value = self[field] = field.sort.default
        return value


class _Memo(dict[Any, Any]):
    """A function whose results are looked up, which takes a fifth of the time of a call."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._function = function

    def __missing__(self, key: Any) -> Any:
        result = self[key] = self._function(key)
        return result


class Machine:
    """Runs one task on many inputs. A traced machine also records each run, and can force its branches."""

    def __init__(self, task: Task, budget: Budget, *, traced: bool = False) -> None:
        self.task = task
        self.budget = budget
        self._traced = traced
        self._log = Log()
        self._statics = _Statics()
        self._defaults = _Memo(lambda sort: tuple(blank(sort)))
        self._active: list[tuple[Routine, tuple[Any, ...], int]] = []
        """The calls of recursive functions that are under way, each with the length of the log at its start."""
        self._chosen: defaultdict[Choice, dict[tuple[Any, ...], int]] = defaultdict(dict)
        self._executions: defaultdict[Span, int] = defaultdict(int)
        self._forced: Container[Decision] = ()
        self._trace = Trace()
        self._admitted = False
        self._finished: Finished | None = None
        self._consulting = 0
        """How many calls from contracts are under way."""
        self._names: dict[str, Any] = {
            "__builtins__": {"len": len, "locals": locals, "AssertionError": AssertionError},
            "Thrown": Thrown,
            "LOG": self._log,
            "log": self._log.append,
            "STATICS": self._statics,
            "is_instance": is_instance,
            "is_fresh": is_fresh,
            "accepts": accepts,
            "SEEN": _Memo(lambda caller: _Memo(lambda site: site.seen_from(caller))),
            "wrap": concrete("wrap"),
            **HELPERS,
            "fail": self._fail,
            "starve": self._starve,
            "new": self._new,
            "new_array": self._new_array,
            "copy_cells": self._copy_cells,
            "native": self._native,
            "choose": self._choose,
            "consult": self._consult,
            "decide": self._decide,
            "check_frame": self._check_frame,
            "progress": self._progress,
            "skip": self._skip,
            "escape": self._escape,
            "admit": self._admit,
            "finish": self._finish,
        }
        """The globals of the compiled code."""
        self._linked: dict[Routine, Callable[..., Any]] = {}
        self._is_huge = False
        self._waits: dict[Loop, int] = {}
        """The back-off of each loop: how many iterations it was last told to make before it asks to skip again."""

    def run(
        self, state: State, *, fuel: int = FUEL, forced: Container[Decision] = (), stack: int | None = None
    ) -> Outcome:
        """Run the task. The conditions in `forced` go the other way, and a recursion deeper than `stack` fails."""
        self._state, self._forced, self._stack = state, forced, stack
        self._admitted, self._finished, self._consulting = False, None, 0
        if state.is_huge != self._is_huge:
            self._is_huge = state.is_huge
            self._linked.clear()
        self._waits.clear()
        self._log.clear()
        self._active.clear()
        self._chosen.clear()
        self._statics.clear()
        self._statics.update(state.statics)
        self._names.update(FUEL=fuel, CALLER=None, constant=state.constant)
        if self._traced:
            self._trace = Trace()
            self._executions.clear()
            self._names["record"] = self._trace.events.append
        outcome = self._outcome = Outcome(Status.PASS, True, 0, trace=self._trace if self._traced else None)
        if state.is_huge:
            outcome.most_cells = max([0, *(len(each) for each in state.objects.values() if type(each) is SparseObject)])
        try:
            outcome.result = self._function(self.task.entry)(*state.arguments)
        except _Stop as stop:
            outcome.status, outcome.bound, outcome.admitted = stop.site.status, stop.site.bound, self._admitted
            outcome.site, outcome.values, outcome.cause = stop.site, stop.values, stop.cause
        except _Cut as cut:
            outcome.status, outcome.bound, outcome.admitted = Status.CUT, cut.bound, self._admitted
        if self._finished:
            outcome.finish, outcome.result = self._finished, self._finished.value
        outcome.fuel = fuel - self._names["FUEL"]
        self.budget.counts["runs"] += 1
        cost = outcome.fuel * (3 if self._traced else 1) * (_SPARSE_COST if outcome.most_cells else 1)
        self.budget.spend(10 + cost // _FUEL_PER_UNIT)
        return outcome

    @property
    def writes(self) -> Log:
        """The log of the last run."""
        return self._log

    @property
    def statics(self) -> dict[Field, Any]:
        """The static fields as the last run has left them."""
        return dict(self._statics)

    def wrapped(self, routine: Routine, run: Callable[..., Any]) -> Callable[..., Any]:
        """What a call of the routine runs. A subclass may watch or change the arguments."""
        return run

    def _function(self, routine: Routine) -> Callable[..., Any]:
        """Compile and link a function. Its callees wait until they are called, since many never are."""
        if routine not in self._linked:
            function = self.task.functions[routine]
            compiled = compile_function(function, self._mode(routine), skips=self._is_huge)
            for name, value in compiled.constants.items():
                self._names[name] = self._stub(name, value) if isinstance(value, Routine) else value
            run = FunctionType(compiled.code, self._names)
            watched = self._watch_recursion(routine, run) if routine in self.task.recursive else run
            self._linked[routine] = self.wrapped(routine, watched)
        return self._linked[routine]

    def _mode(self, routine: Routine) -> Mode:
        return Mode.TRACED if self._traced else Mode.PLAIN

    def _stub(self, name: str, routine: Routine) -> Callable[..., Any]:
        def link_and_call(*arguments: Any) -> Any:
            self._names[name] = self._function(routine)
            return self._names[name](*arguments)

        return link_and_call

    def _watch_recursion(self, routine: Routine, run: Callable[..., Any]) -> Callable[..., Any]:
        active, log = self._active, self._log
        span = self.task.functions[routine].span
        site = Site.cut(span, LONGEST_RUN) if span in self.task.uses.diverging else Site(Reason.ENDLESS_RECURSION, span)
        site.is_in_library = routine.is_library

        def call(*arguments: Any) -> Any:
            if active:
                # As in Brent's algorithm, looking back to the last power of two finds every cycle in the end.
                earlier, given, position = active[(1 << len(active).bit_length() - 1) - 1]
                if given == arguments and earlier == routine and not self._forced and log.is_unchanged_since(position):
                    raise self._endless(site.seen_from(self._names["CALLER"]), arguments)
                if len(active) > (self._stack or _MAX_RECURSION):
                    if self._stack and site.status is Status.FAIL and not routine.is_library:
                        raise _Stop(Site(Reason.STACK_OVERFLOW, span))
                    if not self._stack or len(active) > 2 * self._stack:
                        raise _Cut(LONGEST_RUN)
            self._names["FUEL"] -= 8
            active.append((routine, arguments, len(log)))
            try:
                return run(*arguments)
            finally:
                active.pop()

        return call

    def _endless(self, site: Site, values: tuple[Any, ...]) -> _Stop:
        """A walk along a list or a tree is not at fault if the input was cyclic: few contracts can rule that out."""
        undone = self._log.rewind(0)
        is_cyclic = any(isinstance(each, Object) and reaches_itself(each) for each in values)
        self._log.resume(undone)
        return _Stop(Site.cut(site.span, Bound(BoundKind.NO_CYCLES)) if is_cyclic else site)

    # What the compiled code calls

    def _fail(self, site: Site, values: tuple[Any, ...]) -> None:
        if site.exception and self.task.may_catch(site.exception):
            exception = self._new(site.exception)
            exception.origin = site, values
            raise Thrown(exception)
        if not self._goes_on(site):
            raise _Stop(site, values)

    def _goes_on(self, site: Site) -> bool:
        return site.is_slip and not self._consulting and bool(self._choose(GO_ON, ()))

    def _escape(self, exception: Object) -> None:
        if exception.origin:
            raise _Stop(*exception.origin)

    def _starve(self) -> None:
        raise _Cut(LONGEST_RUN)

    def _admit(self) -> None:
        self._admitted = True

    def _finish(self, value: Any, sort: Sort, threw: bool) -> None:
        self._finished = Finished(value, sort, threw)

    def _new(self, sort: ClassSort) -> Object:
        made = Object(self._defaults[sort])
        made.sort, made.born, made.origin = sort, len(self._log), None
        return made

    def _new_array(self, sort: ArraySort, length: int, cells: Sequence[Any] | None) -> Object:
        if length > MAX_CELLS and not self._is_huge:
            raise _Cut(LONGEST_ARRAY)
        if isinstance(cells, SparseObject) or (length > MAX_CELLS and cells is None):
            segments = [Segment(length, sort.element.default)] if cells is None else cells.segments
            self._spend(len(segments))
            self._outcome.most_cells = max(self._outcome.most_cells, length)
            return SparseObject(sort, segments, len(self._log))
        if length > 7:
            self._names["FUEL"] -= length // 8
        made = Object([sort.element.default] * length if cells is None else cells)
        made.sort, made.born, made.origin = sort, len(self._log), None
        return made

    def _copy_cells(
        self, source: Object, start: int, destination: Object, at: int, count: int, site: Site | None, is_new: bool
    ) -> None:
        if type(destination) is SparseObject:
            segments, cells = segments_of(source, start, start + count), range(at, at + count)
            self._spend(8 * len(segments) if type(source) is SparseObject else count)
            self._log += [(destination, cells, destination[cells], site)] if count and not is_new else []
            destination[cells] = segments
            return
        if count > 7 or not is_new:
            self._spend(count // 8 if is_new else count)
        if not is_new:
            self._log += [(destination, index, destination[index], site) for index in range(at, at + count)]
        is_sparse, end = type(source) is SparseObject, start + count
        destination[at : at + count] = listed(segments_of(source, start, end)) if is_sparse else source[start:end]

    def _native(self, native: Native, arguments: tuple[Any, ...], unknown: Site) -> int | Object:
        self._spend(_FUEL_PER_NATIVE + sum(len(each) for each in arguments if isinstance(each, Object)))
        if self._outcome.most_cells:
            arguments = tuple(self._in_full(each) if type(each) is SparseObject else each for each in arguments)
        result = native.function(self._spend, *arguments)
        if result is None:
            raise _Stop(unknown)
        if isinstance(result, int):
            return result
        assert isinstance(native.target.sort, ArraySort)
        return self._new_array(native.target.sort, len(result), result)

    @staticmethod
    def _in_full(array: SparseObject) -> Object:
        if len(array) > MAX_CELLS:
            raise _Cut(LONGEST_ARRAY)
        return make(array.sort, listed(array.segments))

    def _skip(self, loop: Loop, names: dict[str, Any]) -> tuple[int, list[Any]]:
        """The iterations to make before asking again, and the new values of the loop's variables."""
        from locfaults.concrete.skipping import Skipper

        variables = {int(name[1:]): value for name, value in names.items() if name[0] == "v"}
        exits = (each.exit for each in loop.function.blocks[loop.header : loop.end + 1])
        is_code = any(isinstance(each, Branch) and each.point for each in exits) and not self._consulting
        # A forced condition is known by the number of its execution, so none may be left out.
        if not (is_code and self._forced):
            skipper = Skipper(self.task, self._log, self._statics, self._state, self._spend)
            values, iterations = skipper.skip(loop, variables)
            if iterations >= _FEWEST_SKIPPED:
                self._trace.has_gaps |= is_code
                self._outcome.most_iterations = max(self._outcome.most_iterations, iterations * is_code)
                self._waits.pop(loop, None)
                return 4, values
        wait = self._waits[loop] = 4 * self._waits.get(loop, 16)
        return wait, [variables.get(each.index) for each in loop.carried]

    def _spend(self, fuel: int) -> None:
        self._names["FUEL"] -= fuel
        if self._names["FUEL"] < 0:
            self._starve()

    def _choose(self, choice: Choice, arguments: tuple[Any, ...], within: tuple[int, int] | None = None) -> int:
        known = self._chosen[choice]
        if arguments not in known:
            known[arguments] = self._state.choose(choice, len(known), within)
        return known[arguments]

    def _consult(self, blame: Site, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        """Call a method from a contract, which takes the blame if the call fails."""
        self._consulting += 1
        self._names["record"] = self._trace.consulted.append
        try:
            return function(*arguments)
        except Thrown as thrown:
            origin = thrown.value.origin
            raise _Stop(blame, cause=Cause(*origin) if origin else Cause(None, (thrown.value,))) from None
        except _Stop as stop:
            if stop.site.status is Status.FAIL:
                raise _Stop(blame, cause=stop.cause or Cause(stop.site, stop.values)) from None
            raise
        finally:
            self._consulting -= 1
            if not self._consulting:
                self._names["record"] = self._trace.events.append

    def _decide(self, point: Span, value: int) -> int:
        if self._consulting:
            self._trace.consulted.append((Decision(point, 0), bool(value)))
            return value
        self._executions[point] += 1
        decision = Decision(point, self._executions[point])
        taken = not value if decision in self._forced else bool(value)
        self._trace.events.append((decision, taken))
        return taken

    def _check_frame(self, mark: int, regions: Sequence[Region], blame: Site | None, by_value: bool) -> None:
        self._names["FUEL"] -= 4 * (len(self._log) - mark)
        for site in self._log.writes_outside(mark, regions, by_value=by_value):
            if blame or not self._goes_on(site):
                raise _Stop(blame or site)

    def _progress(self, memory: list[Any] | None, values: tuple[Any, ...], site: Site) -> list[Any]:
        """Brent's cycle detection. `memory` holds the iterations so far, and the state at the last power of two."""
        if memory is None:
            return [1, values, len(self._log)]
        # A forced branch is not decided by the state, so a state that repeats proves nothing then.
        if memory[1] == values and not self._forced and self._log.is_unchanged_since(memory[2]):
            raise self._endless(site, values)
        count = memory[0] = memory[0] + 1
        return memory if count & (count - 1) else [count, values, len(self._log)]
