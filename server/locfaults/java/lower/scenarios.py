"""The task that builds an object by the calls of a script, as a client of its class would."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from locfaults.inputs.schema import ObjectShape, Reference, Schema
from locfaults.inputs.scripts import ANY_CALL, BEGUN, FIRST, LATER, MADE, PROGRESS, CallSort
from locfaults.ir import core
from locfaults.ir.core import NOTHING, TRUE, Const, Expr, Routine, Var
from locfaults.ir.graph import Return, Uses
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BOOLEAN
from locfaults.java.errors import Refusal
from locfaults.java.lower import routines, surroundings
from locfaults.java.lower.code import calls
from locfaults.java.lower.context import Context, InputField, Shared, lowers
from locfaults.java.lower.contracts import invariants
from locfaults.java.lower.routines import Startup
from locfaults.java.semantic import members
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, MethodSymbol
from locfaults.records import record


class Operation(NamedTuple):
    method: MethodSymbol
    sort: CallSort

    @property
    def makes(self) -> bool:
        """Whether it is a constructor or a static factory."""
        return self.method.is_constructor or self.method.is_static


@record(frozen=True, repr=False)
class Scenario(routines.OfClass):
    """Makes the calls of a script, and returns the object. A run in which a call fails or throws is excluded."""

    operations: tuple[Operation, ...]
    is_complete: bool
    """Whether a client has no other way to give the object a state."""


def scenario(owner: ClassSymbol, refusal: Callable[[Routine], Refusal | None]) -> Scenario | None:
    """`None` if no call that can be analyzed makes an object of exactly this class."""
    if (
        owner.is_library
        or owner.is_abstract
        or owner.is_enum
        or owner.is_record
        or owner.is_inner
        or owner.unknown_ancestor
    ):
        return None
    offered = list(_offered(owner))
    # A body with a gap is cut short on some paths, and serves on the others.
    gaps = {each: gap for each in offered if (gap := refusal(routines.Body(each)))}
    usable = [
        each for each in offered if not ((each in gaps and gaps[each].is_error) or refusal(routines.Precondition(each)))
    ]
    operations = tuple(Operation(each, _call_sort(each, owner)) for each in usable)
    if not any(each.makes for each in operations):
        return None
    return Scenario(owner, operations, len(usable) == len(offered) and not (gaps or _has_other_ways(owner)))


def _offered(owner: ClassSymbol) -> Iterator[MethodSymbol]:
    """The constructors, the static factories and the methods that may change an instance."""
    for ancestor in (each for each in owner.ancestors if not each.is_library):
        for method in (each for named in ancestor.methods.values() for each in named):
            if "private" in method.modifiers or "model" in method.modifiers or not method.has_body:
                continue
            if method.is_constructor or method.is_static:
                if ancestor is owner and (method.is_constructor or method.result.sort is owner):
                    yield method
            elif _may_change(method, owner) and members.implementation(owner, method) is method:
                yield method


def _may_change(method: MethodSymbol, owner: ClassSymbol) -> bool:
    return not members.is_pure(method) or _derives(method, owner)


def _derives(method: MethodSymbol, owner: ClassSymbol) -> bool:
    """Whether it only makes another instance from this one, as a copy does. A script goes on with that."""
    return method.result.sort is owner and not (method.is_static or method.is_constructor) and members.is_pure(method)


def _has_other_ways(owner: ClassSymbol) -> bool:
    """Whether an instance may get a state that no script builds, as where an impure method returns a copy."""
    methods = [each for named in owner.methods.values() for each in named if "private" not in each.modifiers]
    copies = any(each.result.sort is owner and not (each.is_static or _derives(each, owner)) for each in methods)
    takes = any(type.sort is owner for each in methods if not members.is_pure(each) for type in each.parameter_types)
    has_helpers = owner.outer is not None and "private" in owner.modifiers
    return copies or takes or has_helpers or any(each.is_inner for each in owner.classes.values())


@members.once
def _call_sort(method: MethodSymbol, owner: ClassSymbol) -> CallSort:
    name = f"{owner.name}.{method.name}" if method.is_static else method.name
    parameters = (InputField(each.name, each.type, nullable=each.nullable) for each in method.parameters)
    return CallSort(f"new {owner.name}" if method.is_constructor else name, parameters, method, _derives(method, owner))


def preparation(
    shared: Shared, routine: Scenario, method: MethodSymbol, inputs: Schema, startup: Startup, uses: Uses
) -> routines.Prepare:
    """The arguments of each call meet their invariants. Before the first, all static fields are initialized."""
    sort = _call_sort(method, routine.subject)
    parameters = next(each.fields for each in inputs.shapes if isinstance(each, ObjectShape) and each.sort is sort)
    if method.is_constructor or method.is_static:
        others = [each for each in uses.statics if isinstance(each, FieldSymbol) and each not in startup.borrowed]
        startup = Startup((*startup.initializers, *map(routines.InitializeField, others)), ())
    else:
        parameters, startup = {FIRST: Reference(ANY_CALL, False)} | parameters, Startup((), ())
    return surroundings.preparation(shared, method, Schema(parameters, {}, [], []), startup)


@lowers(Scenario)
def _scenario(cx: Context, routine: Scenario) -> None:
    code, owner = cx.code, routine.subject
    first, later = code.parameter(FIRST.sort), code.parameter(LATER.sort)
    this = code.keep(NOTHING, owner)
    for operation in (each for each in routine.operations if each.makes):
        _call(cx, operation, first, this, owner)
    cx.assume(core.IsInstance(this, owner, exactly=True), owner.span)
    with code.counting(core.Length(later)) as index:
        call = code.keep(core.Cell(later, index, ANY_CALL), ANY_CALL)
        for operation in (each for each in routine.operations if not each.makes):
            _call(cx, operation, call, this, owner)
    code.close(Return(this))


def _call(cx: Context, operation: Operation, call: Expr, this: Var, owner: ClassSymbol) -> None:
    code, (method, sort), site = cx.code, operation, Site.assumption(operation.method.span)
    progress = core.Member(call, PROGRESS, 0)
    with code.when(core.IsInstance(call, sort, exactly=True)):
        arguments: list[Expr] = [core.Member(call, each, at) for at, each in enumerate(sort.parameters, 1)]
        code.emit(core.Store(progress, Const(BEGUN)))
        code.call(routines.Setup(method), *(arguments if operation.makes else [this, *arguments]), blame=site)
        if method.is_constructor:
            arguments.insert(0, calls.allocate(cx, method.owner, None).expr)
        elif not method.is_static:
            arguments.insert(0, this)
        is_allowed: Expr = TRUE
        if invariants.has_precondition(cx, method):
            is_allowed = code.call(routines.Precondition(method), *arguments, result=BOOLEAN, blame=site)
        code.emit(core.Store(progress, core.op("ite", is_allowed, Const(BEGUN), Const(0))))
        with code.when(is_allowed):
            result = code.call(routines.Body(method), *arguments, result=method.result.sort, blame=site)
            if operation.makes:
                code.emit(core.Assign(this, arguments[0] if method.is_constructor else result))
            elif _derives(method, owner):
                cx.assume(core.IsInstance(result, owner, exactly=True), method.span)
                code.emit(core.Assign(this, result))
            code.emit(core.Store(progress, Const(MADE)))
