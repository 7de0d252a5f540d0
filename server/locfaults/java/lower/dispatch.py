"""`resolve` finds the targets of a virtual call or a model field's read, once it is known which classes a task has."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from locfaults.ir.core import Routine
from locfaults.ir.sorts import BOOLEAN, VOID, ClassSort, Sort
from locfaults.java.errors import Refusal
from locfaults.java.lower import routines
from locfaults.java.lower.code import virtual
from locfaults.java.lower.routines import NotAnalyzed, Switch, Target
from locfaults.java.semantic import library, members
from locfaults.java.semantic.symbols import ClassSymbol, Implicit
from locfaults.source import Span

Refusals = Callable[[Routine], Refusal | None]
"""Says why a function cannot be analyzed, if it cannot."""


def resolve(routine: routines.Late, classes: Sequence[ClassSymbol], refusal: Refusals) -> Routine:
    match routine:
        case routines.Dispatch(method, declared):
            targets = [Target(each, _override(routine, each, refusal)) for each in _below(declared, classes)]
            sorts = (method.owner, *(each.sort for each in method.parameter_types))
            return _switch(routine, sorts, method.result.sort, targets)
        case routines.ReadModel(field) if field.is_static:
            return routines.Represents(field, field.owner)
        case routines.ReadModel(field):
            targets = [Target(each, routines.Represents(field, each)) for each in _below(field.owner, classes)]
            return _switch(routine, (field.owner,), field.sort, targets)
        case routines.InvariantFor(owner):
            targets = [Target(each, routines.InvariantsHold(each)) for each in _below(owner, classes)]
            return _switch(routine, (owner,), BOOLEAN, targets)
    printed = [Target(each, _printed(each, refusal)) for each in _below(routine.owner, classes)]
    return _switch(routine, (routine.owner,), VOID, [*(each for each in printed if each.callee), Target(VOID, None)])


def refuse_if_hopeless(resolved: Routine | None, span: Span, refusal: Refusals) -> None:
    """An override that cannot be analyzed costs only the runs that reach it, unless there is no other."""
    callees = [each.callee for each in resolved.targets] if isinstance(resolved, Switch) else [resolved]
    lost = [each for each in callees if isinstance(each, NotAnalyzed)]
    if lost and len(lost) == len(callees):
        method = lost[0].subject
        found = refusal(routines.Body(method)) if method.declaration.body and not method.owner.is_library else None
        raise found or virtual.refusal(method, span)


def _below(declared: Sort, classes: Sequence[ClassSymbol]) -> list[ClassSymbol]:
    """`Object` comes last, where it also stands for the arrays."""
    found = [each for each in classes if each.is_subtype(declared) and not each.is_root]
    return [*found, library.lang("Object")] if isinstance(declared, ClassSort) and declared.includes_arrays else found


def _override(call: routines.Dispatch, actual: ClassSymbol, refusal: Refusals) -> Routine:
    found = virtual.target(call.subject, actual)
    # What is only not understood in a body cuts just the runs that reach it.
    if isinstance(found, routines.Body) and (problem := refusal(found)) and problem.is_error:
        return NotAnalyzed(found.subject)
    return found


def _printed(actual: ClassSymbol, refusal: Refusals) -> Routine | None:
    """`Object.toString` asks for the hash code, and that of an exception for the message."""
    method = members.implementation(actual, virtual.root_method("toString"))
    if virtual.differs_by_constant(method, actual):
        return virtual.target(method, actual)
    if method.owner is library.lang("Throwable"):
        method = members.implementation(actual, method.owner.declared_methods("getMessage")[0])
    found: Routine = routines.PrintedBody(method)
    if method.owner.is_root:
        method = members.implementation(actual, virtual.root_method("hashCode"))
        found = routines.Body(method)
    if method.owner.is_library or not (method.declaration.body or method.implicit is Implicit.TO_STRING):
        return None
    return NotAnalyzed(method, is_printed=True) if refusal(found) else found


def _switch(routine: routines.Late, parameters: tuple[Sort, ...], result: Sort, targets: list[Target]) -> Routine:
    callees = {each.callee for each in targets}
    only = callees.pop() if len(callees) == 1 else None
    return only or Switch(routine.subject, parameters, result, tuple(targets))
