"""From a method to its `Task`: `Linker.link` lowers each function once, and links all that the method can reach.

A call names its callee by a `Routine`, whose kind is one of these:

    entry              checks the contract of the method under check
    checked            that method's body, in which JML statements count
    admits             a method's precondition
    body               the body of any other method or constructor
    stand-in           a method without a body, by its contract
    record             a method that a record has without a declaration
    represents         the value of a model field in one class
    initialize         gives a static field, or those of a class, their values
    constants          constructs the constants of an enum
    literal            makes the object of a string literal
    invariants         those of an object
    static-invariants  those of a class

Four more depend on what else is linked, and so are resolved last:

    dispatch, model    a virtual call, the read of a model field: the one target, or a `switch` on the class
    setup              `prepare`, which initializes classes and assumes the invariants of static fields
    teardown           `conclude`, which checks those invariants
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from locfaults.ir.core import NOTHING, Routine
from locfaults.ir.graph import Function, Return, Uses
from locfaults.ir.task import NO_LITERAL_INPUTS, Task
from locfaults.ir.types import ArrayType, Field, Type
from locfaults.java import tree
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.lower import (
    bodies,
    contracts,
    dispatch,
    invariants,
    loops,
    quantifiers,
    stand_ins,
    startup,
    strings,
    switches,
)
from locfaults.java.lower.context import Context, Shared
from locfaults.java.lower.conversions import is_string
from locfaults.java.lower.edits import Edit, Hole
from locfaults.java.program import Program
from locfaults.java.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.options import Overflow

_RULE_MODULES = (loops, quantifiers, switches)  # Importing them registers their rules; the others are called.
_LATE = ("dispatch", "model", "setup", "teardown")


class Linker:
    def __init__(self, program: Program, overflow: Overflow) -> None:
        self._shared = Shared(program, overflow)
        self._edits: Mapping[tree.Node, Edit] = {}
        self._unedited: Linker | None = None
        self._functions: dict[Routine, Function | Refusal] = {}

    @property
    def holes(self) -> Mapping[tree.Expr, Hole]:
        """The editable expressions of all that has been lowered."""
        return self._shared.holes

    def edited(self, edits: Mapping[tree.Node, Edit]) -> Linker:
        """The same program with some edits. Only the functions that hold them are lowered again."""
        linker = Linker(self._shared.program, self._shared.overflow)
        linker._shared, linker._edits, linker._unedited = self._shared, edits, self
        return linker

    def link(self, method: MethodSymbol) -> Task:
        """Raises the `Refusal` of the first thing that the method reaches and that cannot be analyzed."""
        entry, parameters = Routine("entry", method), contracts.parameters(method)
        functions: dict[Routine, Function] = {}
        uses, late, pending = Uses(), dict[Routine, None](), [entry]
        classes: dict[Type, None] = {}

        def add(routine: Routine, function: Function) -> None:
            functions[routine] = function
            uses.update(function.uses)
            classes.update(dict.fromkeys(function.created))
            pending.extend(reversed(function.callees))
            pending.extend(filter(None, map(self._shared.initializers.get, function.uses.statics)))

        # A late function may bring in classes and static fields, which change the late functions in turn.
        while True:
            while pending:
                routine = pending.pop()
                if routine.kind in _LATE:
                    late[routine] = None
                elif routine not in functions:
                    add(routine, self._function(routine))
            statics = tuple(each for each in uses.statics if each.owner and each not in self._shared.initializers)
            instances = _instances([*parameters, *statics], uses)
            classes.update(dict.fromkeys(each for kinds in instances.values() for each in kinds))
            if not method.is_static:
                classes[method.owner] = None
            changed = False
            for routine in late:
                function = self._function(self._resolve(routine, method, classes, statics, functions))
                if functions.get(routine) is not function:
                    add(routine, function)
                    changed = True
            if not changed:
                # The limit leaves nothing out unless the task has both a string input and a literal.
                if not (any(map(is_string, instances)) and any(each.kind == "literal" for each in functions)):
                    uses.limits.pop(NO_LITERAL_INPUTS, None)
                return Task(entry, functions, tuple(parameters), statics, instances, uses)

    def _resolve(
        self,
        routine: Routine,
        method: MethodSymbol,
        classes: Iterable[Type],
        statics: tuple[Field, ...],
        functions: Mapping[Routine, Function],
    ) -> Routine:
        """What a late routine comes to, with what is linked so far."""
        subject = routine.subject
        if routine.kind == "setup":
            plan = startup.plan(functions, self._shared.initializers, statics)
            return Routine("prepare", method.owner, (plan, statics))
        if routine.kind == "teardown":
            return Routine("conclude", method.owner, statics)
        assert isinstance(subject, MethodSymbol | FieldSymbol)
        if subject.is_static:
            return dispatch.target(routine, subject.owner)
        declared = routine.variant if isinstance(routine.variant, ClassSymbol) else subject.owner
        possible = [each for each in classes if isinstance(each, ClassSymbol) and each.is_subtype(declared)]
        targets = [(each, dispatch.target(routine, each)) for each in possible]
        if declared.is_root:
            targets.append((declared, Routine("body", subject)))  # Arrays are objects too.
        if len({callee for _, callee in targets}) == 1:
            return targets[0][1]
        return Routine("switch", subject, tuple(targets))

    def _function(self, routine: Routine) -> Function:
        if self._unedited:
            function = self._unedited._function(routine)
            if not any(root in function.uses.roots for root in self._edits):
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
        kind, subject = routine.kind, routine.subject
        variant: Any = routine.variant
        assert isinstance(subject, ClassSymbol | MethodSymbol | FieldSymbol)
        owner = subject if isinstance(subject, ClassSymbol) else subject.owner
        span = owner.at(subject.declaration) if isinstance(subject, FieldSymbol) else subject.span
        if owner.is_enum and kind in ("body", "checked") and any(each.has_body for each in owner.declaration.constants):
            raise unsupported(owner.span, "an enum constant with a body")
        cx = Context(self._shared, self._edits, owner, span)
        cx.code.uses.roots[subject] = None
        cx.source = span.source
        if isinstance(subject, MethodSymbol) and subject.may_diverge:
            cx.code.uses.diverging[span] = None
        match kind, subject:
            case "entry", MethodSymbol():
                contracts.entry(cx, subject)
            case "admits", MethodSymbol():
                contracts.admits(cx, subject, variant or "fail")
            case "checked", MethodSymbol():
                cx.is_checked, cx.exports = True, dict(variant)
                bodies.body(cx, subject)
            case "body", MethodSymbol() if subject.declaration.body:
                cx.call, cx.generic = variant or (None, None)
                bodies.body(cx, subject)
            case "body" | "stand-in", MethodSymbol():
                stand_ins.stand_in(cx, subject, variant)
            case "record", MethodSymbol():
                dispatch.record_method(cx, subject, variant)
            case "switch", MethodSymbol() | FieldSymbol():
                dispatch.switch(cx, subject, variant)
            case "represents", FieldSymbol():
                dispatch.represents(cx, subject, variant)
            case "initialize", FieldSymbol() | ClassSymbol():
                bodies.initializer(cx, subject)
            case "invariants", ClassSymbol():
                invariants.function(cx, subject, *variant)
            case "constants", ClassSymbol():
                bodies.enum_constants(cx, subject)
            case "literal", _:
                strings.make_literal(cx, variant)
            case "static-invariants", ClassSymbol():
                invariants.apply_static(cx, subject, "fail")
            case "conclude", _:
                invariants.apply_to_statics(cx, variant, "fail")
            case "prepare", _:
                _prepare(cx, *variant)
            case _:
                raise AssertionError(routine)
        cx.code.close(Return(NOTHING))
        return cx.code.finish()


def _prepare(cx: Context, plan: startup.Plan, statics: tuple[Field, ...]) -> None:
    """Runs before the precondition: final static fields get their values, and the others meet their invariants."""
    startup.run(cx, plan)
    invariants.apply_to_statics(cx, statics, "exclude")


def _instances(roots: list[Field], uses: Uses) -> dict[Type, tuple[Type, ...]]:
    """The types that input objects may have. An abstract class stands for the subclasses that are not known.

    Each type that is tested, or that another input has, counts for its supertypes: an `Object` may be that input.
    """
    met: dict[Type, None] = {}
    pending = [each.type for each in roots]
    while pending:
        type = pending.pop()
        if type in met or type.bounds or not isinstance(type, ArrayType | ClassSymbol):
            continue
        met[type] = None
        pending += [each for each in uses.tested if each.is_subtype(type)]
        if isinstance(type, ArrayType):
            pending.append(type.element)
        else:
            pending += [*(field.type for field in type.layout if field in uses.fields), *reversed(type.subclasses)]
    possible = [each for each in met if not (isinstance(each, ClassSymbol) and each.is_abstract and _is_sealed(each))]
    return {
        type: tuple(sorted((each for each in possible if each.is_subtype(type)), key=lambda each: each is not type))
        for type in met
    }


def _is_sealed(type: ClassSymbol) -> bool:
    return "sealed" in type.declaration.modifiers
