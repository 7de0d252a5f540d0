"""`Machine`, the interpreter: links a task's compiled functions to the helpers that they call, and runs them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from types import FunctionType
from typing import Any

from locfaults.budget import Budget
from locfaults.ir.core import MAX_CELLS, Choose, Routine, Site
from locfaults.ir.operators import HELPERS
from locfaults.ir.task import Task
from locfaults.ir.types import ArrayType, ClassType, Field, Type
from locfaults.run.compile import compile_function
from locfaults.run.heap import Log, Object, Region, make, reaches_itself
from locfaults.run.outcome import Decision, Outcome, State, Trace
from locfaults.source import Span

FUEL = 60_000
"""Roughly the instructions that a run may take unless it is given more."""
_FUEL_PER_UNIT = 12
"""The fuel that costs one unit of the budget."""
_MAX_RECURSION = 2_000


class Thrown(Exception):
    """A Java exception."""

    def __init__(self, value: Object) -> None:
        self.value = value


class _Stop(Exception):
    """Ends the run at a site, or without one at a bound of the machine."""

    def __init__(self, site: Site | None, values: tuple[Any, ...] = (), cause: _Stop | None = None) -> None:
        self.site, self.values, self.cause = site, values, cause


class _Statics(dict[Field, Any]):
    def __missing__(self, field: Field) -> Any:
        return field.type.default


class Machine:
    """Runs one task on many inputs. A traced machine also records each run, and can force its branches."""

    def __init__(self, task: Task, budget: Budget, *, traced: bool = False) -> None:
        self.task = task
        self.budget = budget
        self._traced = traced
        self._log = Log()
        self._statics = _Statics()
        self._active: list[tuple[Routine, tuple[Any, ...], int]] = []
        """The calls of recursive functions that are under way, each with the length of the log at its start."""
        self._chosen: defaultdict[str, dict[tuple[Any, ...], int]] = defaultdict(dict)
        self._executions: defaultdict[Span, int] = defaultdict(int)
        self._forced: Collection[Decision] = ()
        self._trace = Trace()
        self._admitted = False
        self._consulting = 0
        """How many calls from contracts are under way."""
        self._names: dict[str, Any] = {
            "__builtins__": {"len": len, "AssertionError": AssertionError},
            "Thrown": Thrown,
            "LOG": self._log,
            "log": self._log.append,
            "STATICS": self._statics,
            "is_instance": _is_instance,
            "is_fresh": _is_fresh,
            "accepts": _accepts,
            **HELPERS,
            "fail": self._fail,
            "starve": self._starve,
            "new": self._new,
            "new_array": self._new_array,
            "choose": self._choose,
            "consult": self._consult,
            "decide": self._decide,
            "check_frame": self._check_frame,
            "progress": self._progress,
            "escape": self._escape,
            "admit": self._admit,
        }
        """The globals of the compiled code."""
        self._linked: dict[Routine, Callable[..., Any]] = {}

    def run(self, state: State, *, fuel: int = FUEL, forced: Collection[Decision] = ()) -> Outcome:
        """Run the task. The conditions in `forced` go the other way."""
        self._state, self._forced, self._admitted, self._consulting = state, forced, False, 0
        self._log.clear()
        self._active.clear()
        self._chosen.clear()
        self._statics.clear()
        self._statics.update(state.statics)
        self._names["FUEL"] = fuel
        if self._traced:
            self._trace = Trace()
            self._executions.clear()
            self._names["record"] = self._trace.events.append
        outcome = Outcome("pass", True, 0, trace=self._trace if self._traced else None)
        try:
            outcome.result = self._function(self.task.entry)(*state.arguments)
        except _Stop as stop:
            outcome.status = stop.site.action if stop.site else "cut"
            outcome.site, outcome.values, outcome.admitted = stop.site, stop.values, self._admitted
            if stop.cause and stop.cause.site:
                outcome.cause = stop.cause.site, stop.cause.values
        outcome.fuel = fuel - self._names["FUEL"]
        self.budget.counts["runs"] += 1
        self.budget.spend(10 + outcome.fuel * (3 if self._traced else 1) // _FUEL_PER_UNIT)
        return outcome

    def _function(self, routine: Routine) -> Callable[..., Any]:
        """Compile and link a function. Its callees wait until they are called, since many never are."""
        if routine not in self._linked:
            function = self.task.functions[routine]
            compiled = compile_function(function, traced=self._traced)
            for name, value in compiled.constants.items():
                self._names[name] = self._stub(name, value) if isinstance(value, Routine) else value
            run = FunctionType(compiled.code, self._names)
            self._linked[routine] = self._watch_recursion(routine, run) if routine in self.task.recursive else run
        return self._linked[routine]

    def _stub(self, name: str, routine: Routine) -> Callable[..., Any]:
        def link_and_call(*arguments: Any) -> Any:
            self._names[name] = self._function(routine)
            return self._names[name](*arguments)

        return link_and_call

    def _watch_recursion(self, routine: Routine, run: Callable[..., Any]) -> Callable[..., Any]:
        active, log = self._active, self._log
        site = Site("termination", self.task.functions[routine].span, "`{code}` calls itself for ever")
        site.action = "cut" if site.span in self.task.uses.diverging else "fail"

        def call(*arguments: Any) -> Any:
            if active:
                # As in Brent's algorithm, looking back to the last power of two finds every cycle in the end.
                earlier, given, position = active[(1 << len(active).bit_length() - 1) - 1]
                if given == arguments and earlier == routine and not self._forced and log.is_unchanged_since(position):
                    raise self._endless(site, arguments)
                if len(active) > _MAX_RECURSION:
                    raise _Stop(None)
            self._names["FUEL"] -= 8
            active.append((routine, arguments, len(log)))
            try:
                return run(*arguments)
            finally:
                active.pop()

        return call

    def _endless(self, site: Site, values: tuple[Any, ...]) -> _Stop:
        """A walk along a list or a tree is not at fault if the input was a ring: few contracts can rule that out."""
        undone = self._log.rewind(0)
        is_ring = any(isinstance(each, Object) and reaches_itself(each) for each in values)
        self._log.resume(undone)
        return _Stop(Site("ring", site.span, "linked inputs that form no ring", "cut") if is_ring else site)

    # What the compiled code calls

    def _fail(self, site: Site, values: tuple[Any, ...]) -> None:
        if site.exception and self.task.may_catch(site.exception):
            exception = self._new(site.exception)
            exception.origin = site, values
            raise Thrown(exception)
        raise _Stop(site, values)

    def _escape(self, exception: Object) -> None:
        if exception.origin:
            raise _Stop(*exception.origin)

    def _starve(self) -> None:
        raise _Stop(None)

    def _admit(self) -> None:
        self._admitted = True

    def _new(self, type: ClassType) -> Object:
        return make(type, [field.type.default for field in type.layout], len(self._log))

    def _new_array(self, type: ArrayType, length: int, copy_of: Object | None) -> Object:
        if length > MAX_CELLS:
            raise _Stop(None)
        self._names["FUEL"] -= length // 8
        if copy_of is not None:
            return make(copy_of.type, copy_of, len(self._log))
        return make(type, [type.element.default] * length, len(self._log))

    def _choose(self, instruction: Choose, arguments: tuple[Any, ...]) -> int:
        known = self._chosen[instruction.name]
        if arguments not in known:
            bounds = instruction.target.type.bounds
            assert bounds
            known[arguments] = self._state.choose(f"{instruction.name}#{len(known) + 1}", bounds)
        return known[arguments]

    def _consult(self, blame: Site, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        """Call a method from a contract, which takes the blame if the call fails."""
        self._consulting += 1
        self._names["record"] = self._trace.consulted.append
        try:
            return function(*arguments)
        except Thrown as thrown:
            origin = thrown.value.origin or (Site("exception", blame.span, "it throws {0}"), (thrown.value,))
            raise _Stop(blame, cause=_Stop(*origin)) from None
        except _Stop as stop:
            if stop.site and stop.site.action == "fail":
                raise _Stop(blame, cause=stop.cause or stop) from None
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

    def _check_frame(self, mark: int, regions: Sequence[Region], blame: Site | None) -> None:
        self._names["FUEL"] -= 4 * (len(self._log) - mark)
        if site := self._log.first_write_outside(mark, regions):
            raise _Stop(blame or site)

    def _progress(self, memory: list[Any] | None, values: tuple[Any, ...], site: Site) -> list[Any]:
        """Brent's algorithm. `memory` holds the iterations so far, and the state at the last power of two."""
        if memory is None:
            return [1, values, len(self._log)]
        # A forced branch is not decided by the state, so a state that repeats proves nothing then.
        if memory[1] == values and not self._forced and self._log.is_unchanged_since(memory[2]):
            raise self._endless(site, values)
        count = memory[0] = memory[0] + 1
        return memory if count & (count - 1) else [count, values, len(self._log)]


def _is_instance(value: Object | None, type: Type, exactly: bool) -> bool:
    return value is not None and (value.type is type or (not exactly and value.type.is_subtype(type)))


def _is_fresh(value: Object | None, mark: int) -> bool:
    return value is not None and value.born >= mark


def _accepts(array: Object, value: Object | None) -> bool:
    assert isinstance(array.type, ArrayType)
    return value is None or value.type.is_subtype(array.type.element)
