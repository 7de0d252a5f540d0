"""Which method a call means, and the types that it has there. The entry point is `choose`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial

from locfaults.ir.types import BIGINT, INT, LONG, NULL, ArrayType, OpaqueType, Type
from locfaults.java import generics, tree
from locfaults.java.lower import conversions
from locfaults.java.lower.context import Context, Value
from locfaults.java.lower.conversions import widens
from locfaults.java.lower.joins import common_supertype
from locfaults.java.symbols import ClassSymbol, MethodSymbol


def choose(cx: Context, overloads: list[MethodSymbol], arguments: list[Value], node: tree.Node) -> MethodSymbol:
    """The most specific overload that applies: without boxing if one does, and with varargs only if no other does."""
    given = [each.type for each in arguments]
    fixed = {method: signature(cx, method, arguments)[0] for method in overloads}
    spread = {method: _spread(method, types, len(given)) for method, types in fixed.items()}
    loosely = partial(conversions.converts, cx)
    phases: list[tuple[Mapping[MethodSymbol, list[Type] | None], list[Type], Callable[[Type, Type], bool]]] = [
        (fixed, given, _may_widen),
        (fixed, given, loosely),
        (spread, given, _may_widen),
        (spread, given, loosely),
    ]
    # In a contract a `\bigint` may stand for any integer, and is checked to fit.
    phases += [(fixed, [small if each is BIGINT else each for each in given], widens) for small in (LONG, INT)]
    for signatures, types, test in phases:
        applicable = {method: wanted or [] for method, wanted in signatures.items() if _accept(wanted, types, test)}
        for method, wanted in applicable.items():
            if all(_accept(other, wanted, _is_as_specific) for other in applicable.values()):
                return method
    shown = f"{overloads[0].name}({', '.join(each.name for each in given)})"
    owners = [method.owner for method in overloads]
    if any(each.is_library or each.unknown_parent for each in owners):
        raise cx.unsupported(node, f"`{shown}` of `{owners[0].name}`")
    wanted_types = [each for types in fixed.values() if len(types) == len(given) for each in types]
    unknown = [each for types in fixed.values() for each in types[-1:] if isinstance(each, OpaqueType)]
    raise conversions.mismatch(cx, node, f"no method matches `{shown}`", *given, *wanted_types, *unknown)


def _may_widen(source: Type, target: Type) -> bool:
    """An overload must not be passed over only because the supertypes of an argument are not all known."""
    if isinstance(source, ClassSymbol) and isinstance(target, OpaqueType):
        is_text = source.is_library and source.name.startswith("String") and target.name == "CharSequence"
        return is_text or any(target in each.parents for each in source.ancestors)
    return widens(source, target)


def _is_as_specific(source: Type, target: Type) -> bool:
    is_opaque_object = isinstance(source, OpaqueType) and source.name not in ("float", "double")
    return widens(source, target) or (is_opaque_object and isinstance(target, ClassSymbol) and target.is_root)


def _accept(types: Sequence[Type] | None, given: Sequence[Type], test: Callable[[Type, Type], bool]) -> bool:
    return types is not None and len(types) == len(given) and all(map(test, given, types))


def _spread(method: MethodSymbol, types: list[Type], count: int) -> list[Type] | None:
    """The types that `count` arguments must have when the last parameter takes the rest of them."""
    if not (types and "varargs" in method.parameters[-1].modifiers and isinstance(types[-1], ArrayType)):
        return None
    return [*types[:-1], *[types[-1].element] * (count - len(types) + 1)]


def gathers(cx: Context, method: MethodSymbol, types: list[Type], arguments: Sequence[Value]) -> bool:
    """Whether the last arguments go into a new array."""
    given = [each.type for each in arguments]
    return _spread(method, types, 0) is not None and not _accept(types, given, partial(conversions.converts, cx))


def library_generic(method: MethodSymbol, arguments: Sequence[Value]) -> Type | None:
    """What `T` stands for in a generic method of the library, which its first argument tells."""
    if not (method.owner.is_library and method.declaration.type_parameters and arguments):
        return None
    first = arguments[0].type
    return first.element if method.parameters[0].type.dimensions and isinstance(first, ArrayType) else first


def signature(cx: Context, method: MethodSymbol, arguments: Sequence[Value]) -> tuple[list[Type], Type]:
    """The erased types of the parameters and of the result."""
    if (generic := library_generic(method, arguments)) is None:
        return method.parameter_types, method.result
    inner = cx.inside(method.owner, method=method, generic=generic)
    assert method.declaration.result
    return [inner.resolve(each.type) for each in method.parameters], inner.resolve(method.declaration.result)


def inferred(
    cx: Context, method: MethodSymbol, arguments: Sequence[Value], variables: Collection[str]
) -> dict[str, generics.Applied]:
    """What the arguments of a call make of these type variables. Where they say nothing, a variable is left out."""
    said: dict[str, list[generics.Applied]] = {}
    for parameter, argument in zip(method.parameters, arguments, strict=False):
        if argument.type is not NULL and "varargs" not in parameter.modifiers:
            given = generics.Applied(conversions.boxed(cx, argument.type), argument.arguments)
            for name, applied in generics.infer(parameter.type, given, variables):
                said.setdefault(name, []).append(applied)
    return {
        name: found[0] if len(set(found)) == 1 else generics.Applied(common_supertype(cx, [e.type for e in found]))
        for name, found in said.items()
    }


def result_type(
    cx: Context, method: MethodSymbol, receiver: Value | None, arguments: Sequence[Value]
) -> generics.Applied | None:
    """The type of a call, if type arguments have a part in it."""
    written, variables = method.declaration.result, method.declaration.type_parameters
    if written is None or method.owner.is_library:
        return None
    bound = generics.bindings(receiver.applied, method.owner) if receiver else {}
    if variables:
        bound = {name: each for name, each in bound.items() if name not in variables}
        bound |= inferred(cx, method, arguments, variables)
    return generics.apply(written, method.owner, method, bound) if bound or written.arguments else None
