"""From a method to its task: `Linker.link` lowers each function once, and links all that the method can reach."""

from __future__ import annotations

from collections.abc import Iterable

from locfaults.inputs.domain import Domain
from locfaults.inputs.schema import Schema
from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import NOTHING, Routine
from locfaults.ir.graph import Function, Return, Uses
from locfaults.ir.rewrite import cut_failures
from locfaults.ir.sites import Reason
from locfaults.ir.sorts import ClassSort
from locfaults.ir.task import Task
from locfaults.java.edits import Edits
from locfaults.java.errors import Refusal
from locfaults.java.lower import dispatch, routines, schema, surroundings
from locfaults.java.lower.code import alternatives, assignments, startup
from locfaults.java.lower.context import Context, Shared
from locfaults.java.lower.contracts import expressions, loops, quantifiers, stand_ins
from locfaults.java.semantic import contracts, library
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.typed import Root
from locfaults.options import Overflow

_RULE_MODULES = (alternatives, assignments, expressions, loops, quantifiers, stand_ins)
"""Importing them registers their rules."""


class Linker:
    def __init__(self, program: Program, overflow: Overflow) -> None:
        self._shared = Shared(program, overflow)
        self._edits: Edits = {}
        self._unedited: Linker | None = None
        self._functions: dict[Routine, Function | Refusal] = {}

    def edited(self, edits: Edits) -> Linker:
        """The same program with some edits. Only the functions that hold them are lowered again."""
        linker = Linker(self._shared.program, self._shared.overflow)
        linker._shared, linker._edits, linker._unedited = self._shared, edits, self._unedited or self
        return linker

    def link(self, method: MethodSymbol) -> Domain:
        """Raises the `Refusal` of the first thing that the method reaches and that cannot be analyzed."""
        return _Link(self, self._shared, method).run()

    def function(self, routine: Routine) -> Function:
        if self._unedited:
            function = self._unedited.function(routine)
            if not any(_holds(function, each) for each in self._edits):
                return function
        if routine not in self._functions:
            try:
                self._functions[routine] = self._lower(routine)
            except Refusal as refusal:
                self._functions[routine] = refusal
        found = self._functions[routine]
        if isinstance(found, Refusal):
            raise found
        return found

    def _lower(self, routine: Routine) -> Function:
        assert isinstance(routine, routines.Named)
        cx = Context(self._shared, self._edits, routine.owner, routine.span)
        cx.code.uses.sources[routine.subject] = None
        if isinstance(routine.subject, MethodSymbol) and contracts.may_diverge(routine.subject):
            cx.code.uses.diverging[routine.span] = None
        cx.lower(routine)
        cx.code.close(Return(NOTHING))
        return cx.code.finish()

    def refusal(self, routine: Routine) -> Refusal | None:
        """Why a function, or one that it surely calls, cannot be analyzed. An edit must not add to those."""
        if self._unedited:
            return self._unedited.refusal(routine)
        reached = [routine]
        try:
            for each in reached:
                function = self.function(each)
                called = dict.fromkeys([*function.callees, *function.uses.initializers])
                reached += [each for each in called if not isinstance(each, routines.Late) and each not in reached]
        except Refusal as refusal:
            return refusal
        return None


def _holds(function: Function, edited: Root) -> bool:
    """A new precondition changes the method's contract and its calls."""
    method = edited.around.method
    return (method if method and edited is contracts.added_precondition(method) else edited) in function.uses.sources


def _without_type_failures(function: Function, variable: str) -> Function:
    """Inputs that take a type variable for two types fail casts and stores that no caller could make fail."""
    bound, reasons = Bound(BoundKind.TYPE_ARGUMENT, subject=variable), (Reason.HEAP_POLLUTION, Reason.ARRAY_STORE)
    return cut_failures(function, lambda block, instruction, site: bound if site.reason in reasons else None)


class _Link:
    def __init__(self, linker: Linker, shared: Shared, method: MethodSymbol) -> None:
        self._linker, self._shared, self._method = linker, shared, method
        self._functions: dict[Routine, Function] = {}
        self._late: dict[Routine, Routine | None] = {}
        self._uses = Uses()
        self._pending: list[Routine] = [routines.Entry(method)]

    def run(self) -> Domain:
        """A late function may bring in classes and fields, which change the inputs and the late functions in turn."""
        while True:
            self._drain()
            (inputs, mixed), has_changed = self._schema(), False
            sorts = dict.fromkeys([*(each.sort for each in inputs.shapes), *self._uses.created])
            classes = [each for each in sorts if isinstance(each, ClassSymbol)]
            for routine, earlier in list(self._late.items()):
                resolved = self._late[routine] = self._resolve(routine, inputs, classes)
                if resolved != earlier:
                    self._add(routine, self._linker.function(resolved))
                    has_changed = True
            if not has_changed:
                return self._finish(inputs, mixed)

    def _drain(self) -> None:
        while self._pending:
            routine = self._pending.pop()
            if isinstance(routine, routines.Late):
                self._late.setdefault(routine)
            elif routine not in self._functions:
                self._add(routine, self._linker.function(routine))

    def _add(self, routine: Routine, function: Function) -> None:
        self._functions[routine] = function
        self._uses.update(function.uses)
        self._pending += (*reversed(function.callees), *function.uses.initializers)
        for each in (other for known in function.uses.initializers for other in startup.beside(known)):
            if self._linker.refusal(each):
                self._uses.bounds[Bound(BoundKind.AS_INITIALIZED, subject=each.owner.name)] = None
            elif each not in self._uses.initializers:
                self._uses.initializers[each] = None
                self._pending.append(each)

    def _schema(self) -> schema.Inputs:
        calls = [each for each in self._late if isinstance(each, routines.Dispatch)]
        asked = [each.subject for each in calls if isinstance(each.declared, ClassSort) and each.declared.is_root]
        return schema.build(self._shared.program, self._method, self._uses, asked)

    def _resolve(self, routine: Routine, inputs: Schema, classes: list[ClassSymbol]) -> Routine:
        shared, method = self._shared, self._method
        if isinstance(routine, routines.Setup):
            return surroundings.preparation(shared, method, inputs, startup.plan(self._functions, self._uses))
        if isinstance(routine, routines.Teardown):
            return surroundings.conclusion(shared, method, inputs.statics, self._uses, classes)
        assert isinstance(routine, routines.Late)
        return dispatch.resolve(routine, classes, self._linker.refusal)

    def _finish(self, inputs: Schema, mixed: str | None) -> Domain:
        uses, first = self._uses, routines.Entry(self._method)
        for routine, span in uses.calls.items():
            dispatch.refuse_if_hopeless(self._late[routine], span, self._linker.refusal)
        functions = {each: self._functions[each] for each in self._reachable(first)}
        if mixed:
            functions = {routine: _without_type_failures(each, mixed) for routine, each in functions.items()}
        has_strings = any(library.lang("String").is_subtype(each.sort) for each in inputs.shapes)
        if not (has_strings and any(isinstance(each, routines.Literal) for each in functions)):
            uses.bounds.pop(Bound(BoundKind.NO_LITERALS), None)
        body = next(each for each in functions[first].callees if isinstance(each, routines.CheckedBody))
        setup = self._late[routines.Setup(self._method)]
        assert isinstance(setup, routines.Prepare)
        return Domain(Task(first, body, functions, uses, bool(setup.startup.initializers or setup.built)), inputs)

    def _reachable(self, first: Routine) -> Iterable[Routine]:
        """What a late function called before it last changed is left behind."""
        reached, pending = {first: None}, [first]
        while pending:
            called = [each for each in self._functions[pending.pop()].callees if each not in reached]
            reached.update(dict.fromkeys(called))
            pending += called
        return reached
