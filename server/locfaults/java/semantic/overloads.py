"""Which of several methods a call means (JLS 15.12.2): `choose`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from locfaults.java.semantic import conversions, members
from locfaults.java.semantic.conversions import Poly
from locfaults.java.semantic.inference import Bounds, Context, Variable, variables_in
from locfaults.java.semantic.members import Signature
from locfaults.java.semantic.subtyping import capture, capture_bound, is_subtype
from locfaults.java.semantic.symbols import symbol_of
from locfaults.java.semantic.typed import Expr
from locfaults.java.semantic.types import (
    VOID,
    ArrayType,
    ClassType,
    Primitive,
    Type,
    Wildcard,
    as_super,
    erasure,
    is_object,
    substitute,
)

Argument = Expr | Poly


class Applicable(NamedTuple):
    """A method that takes the arguments, with variables of `bounds` in place of its own."""

    signature: Signature
    bounds: Bounds
    targets: list[Type]
    """What each argument is given to."""
    result: Type
    gathered: Type | None
    """The array that takes the last arguments, in a call of variable arity."""
    throws: list[Type]


class Function(Poly):
    """A lambda or a method reference, which may choose between two functional interfaces by what it returns."""

    def gives_primitives(self) -> bool | None:
        """Whether all its results are primitive, or none is. `None` where that is not known."""
        raise NotImplementedError


def choose(overloads: Sequence[Signature], arguments: Sequence[Argument], explicit: Sequence[Type]) -> list[Applicable]:
    """The most specific ones that apply: without boxing if one does, and with variable arity only if no other does.

    `explicit` are the type arguments that the call states.
    """
    for context, gathers in ((Context.STRICT, False), (Context.LOOSE, False), (Context.LOOSE, True)):
        tried = (_apply(each, arguments, explicit, context, gathers=gathers) for each in overloads)
        # Where there is no other overload, a call without a solution is better refused for that reason.
        if applicable := [each for each in tried if each and (len(overloads) == 1 or each.bounds.is_solvable())]:
            is_unsure = any(each.bounds.is_unsure for each in applicable)
            rivals = [each for each in overloads if _may_take(each, arguments)] if is_unsure else []
            if len(rivals) > 1 and not _fits_exactly(applicable, arguments):
                return [*applicable, applicable[0]]
            return _most_specific(applicable, arguments) if len(applicable) > 1 else applicable
    return []


def _may_take(overload: Signature, arguments: Sequence[Argument]) -> bool:
    return any(_apply(overload, arguments, (), Context.LOOSE, gathers=each) for each in (False, True))


def _fits_exactly(applicable: list[Applicable], arguments: Sequence[Argument]) -> bool:
    """Whether an overload takes exactly the types of the arguments. Then no unknown type can make a better one."""
    given = [each.type if isinstance(each, Expr) else None for each in arguments]
    return any(each.targets == given and not each.bounds.is_unsure for each in applicable)


def erased_targets(chosen: Applicable, count: int) -> list[Type]:
    parameters = [erasure(each) for each in chosen.signature.parameters]
    return _spread(parameters, count) if chosen.gathered else parameters


def _spread(parameters: Sequence[Type], count: int) -> list[Type]:
    last = parameters[-1]
    return [*parameters[:-1], *[last.element if isinstance(last, ArrayType) else last] * count][:count]


def _apply(
    overload: Signature, arguments: Sequence[Argument], explicit: Sequence[Type], context: Context, *, gathers: bool
) -> Applicable | None:
    count = len(overload.parameters)
    if not (overload.method.is_varargs and len(arguments) >= count - 1 if gathers else len(arguments) == count):
        return None
    bounds = Bounds()
    if explicit and len(explicit) == len(overload.variables):
        renaming: dict[Type, Type] = dict(zip(overload.variables, explicit, strict=True))
    else:
        renaming = bounds.fresh(overload.variables, overload.bindings) if overload.variables else {}
    parameters = [substitute(each, renaming) for each in overload.parameters]
    targets = _spread(parameters, len(arguments)) if gathers else parameters
    for argument, target in zip(arguments, targets, strict=True):
        if isinstance(argument, Poly) and not argument.may_fit(target):
            return None
        if isinstance(argument, Poly) and not argument.is_pertinent(target):
            bounds.postponed.append((argument, target))
        elif not _passes(argument, target, bounds, context):
            return None
    result = substitute(overload.result, renaming)
    throws = [substitute(each, renaming) for each in overload.throws]
    bounds.thrown.update(variables_in(*throws))
    return Applicable(overload, bounds, targets, result, parameters[-1] if gathers else None, throws)


def _passes(argument: Argument, target: Type, bounds: Bounds, context: Context) -> bool:
    """javac infers from the bound of a capture, and not from the capture itself."""
    if isinstance(argument, Expr) and isinstance(target, Variable):
        return bounds.is_compatible(capture(capture_bound(argument.type)), target, context)
    return conversions.fits(argument, target, bounds, context)


def _most_specific(applicable: list[Applicable], arguments: Sequence[Argument]) -> list[Applicable]:
    best = [
        each
        for each in applicable
        if all(other is each or _is_as_specific(each, other, arguments) for other in applicable)
    ]
    if len(best) < 2:
        return best or applicable
    # They have one signature. A class gets such methods from several supertypes.
    concrete = [each for each in best if not each.signature.method.is_abstract and not _of_interface(each)]
    if len(concrete) == 1:
        return concrete
    is_one_method = all(_erased(each) == _erased(best[0]) for each in best)
    results = [erasure(each.signature.result) for each in best]
    lowest = [each for each, result in zip(best, results, strict=True) if all(is_subtype(result, r) for r in results)]
    return lowest[:1] if is_one_method and lowest else best


def _of_interface(applicable: Applicable) -> bool:
    return applicable.signature.method.owner.is_interface


def _erased(applicable: Applicable) -> list[object]:
    signature = applicable.signature
    return [each.sort for each in signature.parameters]


def _is_as_specific(first: Applicable, second: Applicable, arguments: Sequence[Argument]) -> bool:
    """JLS 15.12.2.5 and 18.5.4."""
    bounds = Bounds()
    renaming = bounds.fresh(second.signature.variables, second.signature.bindings)
    mine = list(first.signature.parameters)
    theirs = [substitute(each, renaming) for each in second.signature.parameters]
    if first.gathered:
        count = max(len(mine), len(theirs), len(arguments))
        mine, theirs = _spread(mine, count), _spread(theirs, count)
    for index, (low, high) in enumerate(zip(mine, theirs, strict=True)):
        argument = arguments[index] if index < len(arguments) else None
        if isinstance(argument, Function) and argument.is_pertinent(low) and _are_unrelated_functions(low, high):
            if not _returns_better(argument, low, high, bounds):
                return False
        elif not bounds.is_subtype(low, high):
            return False
    return True


def _are_unrelated_functions(first: Type, second: Type) -> bool:
    mine, theirs = members.functional_class(first), members.functional_class(second)
    return bool(mine and theirs and not as_super(mine, theirs.symbol) and not as_super(theirs, mine.symbol))


def _returns_better(argument: Function, first: Type, second: Type, bounds: Bounds) -> bool:
    mine, theirs = descriptor(capture(first)), descriptor(second)
    assert mine and theirs
    if theirs.result is VOID or mine.result is VOID:
        return theirs.result is VOID
    if isinstance(mine.result, Primitive) != isinstance(theirs.result, Primitive):
        return argument.gives_primitives() == isinstance(mine.result, Primitive)
    return bounds.is_subtype(mine.result, theirs.result)


def function_type(target: Type) -> ClassType | None:
    """The functional interface that a lambda implements there, without wildcards (JLS 9.9)."""
    found = None if isinstance(target, Variable) else members.functional_class(target)
    if found is None:
        return None
    arguments = []
    for argument, declared in zip(found.arguments, found.symbol.variables, strict=False):
        if isinstance(argument, Wildcard):
            stated = argument.lower or argument.upper
            argument = stated if stated and not is_object(stated) else argument.lower or erasure(declared)
        arguments.append(argument)
    return ClassType(found.symbol, tuple(arguments))


def descriptor(target: Type) -> Signature | None:
    interface = function_type(target)
    method = interface and members.functional_method(symbol_of(interface))
    return members.signature(method, interface) if interface and method else None
