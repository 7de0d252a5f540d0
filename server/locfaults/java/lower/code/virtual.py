"""What a call runs: `callee` for the text of a call, and `target` for an instance of one class."""

from __future__ import annotations

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import FALSE, NOTHING, TRUE, Const, EnumConstant, IsInstance, Same
from locfaults.ir.graph import Return
from locfaults.ir.sorts import ArraySort, Sort
from locfaults.java.errors import Refusal, unsupported
from locfaults.java.lower import routines
from locfaults.java.lower.code import class_objects
from locfaults.java.lower.code.closures import Functional
from locfaults.java.lower.context import Context, lowers
from locfaults.java.semantic import library, members, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.records import record
from locfaults.source import Span


@record(frozen=True, repr=False)
class ByConstant(routines.OfMethod):
    """A method that the bodies of an enum's constants override. At run time those all have the sort of the enum."""

    enum: ClassSymbol

    @property
    def owner(self) -> ClassSymbol:
        return self.enum


def root_method(name: str) -> MethodSymbol:
    [method] = library.lang("Object").declared_methods(name)
    return method


def callee(cx: Context, method: MethodSymbol, receiver: Sort | None, span: Span) -> routines.Named:
    """`receiver` is the declared sort of the object, unless the call is not virtual."""
    is_fixed = not method.modifiers.isdisjoint(("private", "final")) and not _is_enum_name(method)
    found: routines.Named
    is_opaque = method.owner.is_opaque and not method.owner.is_abstract
    if class_objects.is_about_classes(method) and isinstance(receiver, ClassSymbol):
        found = _dispatch(cx, method, receiver, span)
    elif isinstance(receiver, ClassSymbol) and (
        receiver.is_final or (not receiver.declaration.name and receiver.block)
    ):
        found = target(method, receiver)
    elif receiver is None or is_fixed or isinstance(receiver, ArraySort) or is_opaque:
        found = _own(method, None)
    else:
        found = _dispatch(cx, method, receiver, span)
    if isinstance(found, routines.NotAnalyzed) and not cx.owner.is_library:
        raise refusal(found.subject, span)
    return found


def _dispatch(cx: Context, method: MethodSymbol, receiver: Sort, span: Span) -> routines.Dispatch:
    found = routines.Dispatch(method, receiver)
    if not cx.owner.is_library:
        cx.code.uses.calls[found] = span
    return found


def refusal(method: MethodSymbol, span: Span) -> Refusal:
    what = "the constructor" if method.is_constructor else f"the method `{method.name}`"
    return unsupported(span, f"{what} of `{method.owner.name}`")


def target(method: MethodSymbol, actual: ClassSymbol) -> routines.Named:
    if class_objects.is_about_classes(method):
        return class_objects.target(method, actual)
    if isinstance(actual, Functional) and actual.runs_for(method):
        return actual.routine
    return ByConstant(method, actual) if differs_by_constant(method, actual) else _inherited(method, actual)


def differs_by_constant(method: MethodSymbol, actual: ClassSymbol) -> bool:
    bodies = (each.body for each in actual.declaration.constants if each.body)
    return any(each.name == method.name for body in bodies for each in body.methods)


def _inherited(method: MethodSymbol, actual: ClassSymbol) -> routines.Named:
    found = method if "private" in method.modifiers else members.implementation(actual, method)
    if _is_enum_name(found) and (enum := next((each for each in actual.ancestors if each.is_enum), None)):
        return routines.EnumName(enum)
    # What a class of the JDK or of a jar inherits, a subclass that is not known may override.
    is_guess = found.owner.is_root and (actual.unknown_ancestor or (actual.is_library and actual.is_abstract))
    return routines.NotAnalyzed(found) if is_guess else _own(found, actual)


def _own(method: MethodSymbol, actual: ClassSymbol | None) -> routines.Named:
    if method.has_body or is_intrinsic(method):
        return routines.Body(method)
    if method.owner.inherits_models and (model := next(filter(_is_model, members.overridden(method)), None)):
        return routines.Body(model)
    # Of the JDK's methods, only the abstract ones that a model declares `pure` have a contract.
    is_known = not method.owner.is_library or "pure" in method.modifiers
    return routines.StandIn(method, actual) if is_known else routines.NotAnalyzed(method)


def _is_model(method: MethodSymbol) -> bool:
    return method.has_body and not method.owner.is_root


def is_intrinsic(method: MethodSymbol) -> bool:
    return method.owner.is_library and "native" in method.modifiers and not _is_enum_name(method)


def _is_enum_name(method: MethodSymbol) -> bool:
    return method.name == "name" and method.owner is library.lang("Enum")


@lowers(routines.NotAnalyzed)
def _not_analyzed(cx: Context, routine: routines.NotAnalyzed) -> None:
    method = routine.subject
    for _ in range(len(method.parameters) + (not method.is_static)):
        cx.code.parameter(library.lang("Object"))
    name = f"{method.owner.name}.{method.name}"
    if routine.is_printed:
        cx.leave_out(BoundKind.NOT_ANALYZED, name)
    else:
        is_hidden = method.owner.is_library and "private" in method.modifiers  # The user's call then stands for it.
        cx.limit(FALSE, routine.span, Bound(BoundKind.NOT_ANALYZED, subject=None if is_hidden else name))
        cx.code.close(None)


@lowers(ByConstant)
def _by_constant(cx: Context, routine: ByConstant) -> None:
    code, method, enum = cx.code, routine.subject, routine.enum
    passed = [code.parameter(each) for each in (enum, *(each.sort for each in method.parameter_types))]
    for ordinal, name in enumerate(enum.constants):
        made = typer.constant_call(enum.fields[name])
        found = (
            _inherited(method, made.anonymous or enum) if isinstance(made, typed.New) else routines.NotAnalyzed(method)
        )
        with code.when(Same(passed[0], EnumConstant(enum, Const(ordinal)))):
            code.close(Return(code.call(found, *passed, result=method.result.sort)))
    cx.dead_end(routine.span)


@lowers(routines.Switch)
def _switch(cx: Context, routine: routines.Switch) -> None:
    """The last target needs no test."""
    code = cx.code
    passed = [code.parameter(each) for each in routine.parameters]
    for index, (sort, found) in enumerate(routine.targets, 1):
        with code.when(IsInstance(passed[0], sort, exactly=True) if index < len(routine.targets) else TRUE):
            code.close(Return(code.call(found, *passed, result=routine.result) if found else NOTHING))
    cx.dead_end(routine.span)
