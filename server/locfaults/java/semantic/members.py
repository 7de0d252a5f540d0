"""What a class inherits, what overrides what, and who may use a member (JLS 6.6, 8.3 and 8.4.8)."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, Protocol, TypeVar

from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Implicit, MethodSymbol, symbol_of
from locfaults.java.semantic.types import (
    ClassType,
    Type,
    TypeVariable,
    as_super,
    classes_of,
    erasure,
    substitute,
)

PURE = frozenset({"pure", "spec_pure", "strictly_pure", "no_state", "function"})


class _HasMemo(Protocol):
    memo: dict[object, Any]


_Symbol = TypeVar("_Symbol", bound=_HasMemo)
_Rest = ParamSpec("_Rest")
_Result = TypeVar("_Result")


def once(function: Callable[Concatenate[_Symbol, _Rest], _Result]) -> Callable[Concatenate[_Symbol, _Rest], _Result]:
    """Keeps each answer on the symbol that it is about, so that it is freed with that."""

    @wraps(function)
    def remembered(symbol: _Symbol, /, *arguments: _Rest.args, **keywords: _Rest.kwargs) -> _Result:
        key: Hashable = function, arguments
        if key not in symbol.memo:
            symbol.memo[key] = function(symbol, *arguments, **keywords)
        answer: _Result = symbol.memo[key]
        return answer

    return remembered


class Signature(NamedTuple):
    """A method as a member of a type, whose arguments have replaced the variables of the method's class."""

    method: MethodSymbol
    variables: tuple[TypeVariable, ...]
    bindings: dict[Type, Type]
    parameters: tuple[Type, ...]
    result: Type

    @property
    def throws(self) -> list[Type]:
        return [substitute(each, self.bindings) for each in self.method.throws]


def signature(method: MethodSymbol, holder: Type) -> Signature:
    seen = None if method.is_static or not method.owner.variables else as_super(holder, method.owner)
    if seen is None:
        return Signature(method, method.variables, {}, method.parameter_types, method.result)
    if seen.is_raw:
        erased: dict[Type, Type] = {each: erasure(each) for each in (*method.owner.variables, *method.variables)}
        return Signature(method, (), erased, tuple(map(erasure, method.parameter_types)), erasure(method.result))
    bindings = seen.bindings
    parameters = tuple(substitute(each, bindings) for each in method.parameter_types)
    return Signature(method, method.variables, bindings, parameters, substitute(method.result, bindings))


def field_type(field: FieldSymbol, holder: Type) -> Type:
    seen = None if field.is_static or not field.owner.variables else as_super(holder, field.owner)
    return field.type if seen is None else erasure(field.type) if seen.is_raw else substitute(field.type, seen.bindings)


def is_accessible(member: FieldSymbol | MethodSymbol, user: ClassSymbol, through: Type | None = None) -> bool:
    """`through` is the type before the dot. The library's models may use all of each other."""
    modifiers, owner = member.modifiers, member.owner
    if "public" in modifiers or user.is_library:
        return True
    if "private" in modifiers:
        return owner.top_level is user.top_level
    if owner.file.package == user.file.package and not owner.is_library:
        return True
    around: ClassSymbol | None = user
    while around and "protected" in modifiers:
        if around.is_subtype(owner) and (member.is_static or through is None or as_super(through, around)):
            return True
        around = around.outer
    return False


@once
def find_field(owner: ClassSymbol, name: str) -> FieldSymbol | None:
    """One that the class declares or inherits."""
    if own := owner.declared_field(name):
        return own
    inherited = filter(None, (find_field(parent, name) for parent in owner.parents))
    return next((each for each in inherited if owner.inherits(each.modifiers, each.owner)), None)


def find_any_field(owner: ClassSymbol, name: str) -> FieldSymbol | None:
    """Also one that is not inherited, which a contract may name all the same."""
    return find_field(owner, name) or next(filter(None, (each.declared_field(name) for each in owner.ancestors)), None)


@once
def find_methods(owner: ClassSymbol, name: str) -> list[MethodSymbol]:
    """Those that the class declares or inherits."""
    declared = [each for each in owner.declared_methods(name) if each.is_named_by_calls]
    inherited = [
        method
        for parent in owner.parents
        for method in find_methods(parent, name)
        if owner.inherits(method.modifiers, method.owner) and not (method.is_static and method.owner.is_interface)
        if not (owner.is_interface and "protected" in method.modifiers)
    ]
    found = list(dict.fromkeys([*declared, *inherited]))
    return [method for method in found if method in declared or not any(_hides(each, method, owner) for each in found)]


def _hides(method: MethodSymbol, other: MethodSymbol, owner: ClassSymbol) -> bool:
    """Whether a class that could inherit both gets only the first."""
    is_nearer = method.owner is not other.owner and method.owner.is_subtype(other.owner)
    implements = other.owner.is_interface and not (method.owner.is_interface or method.is_abstract)
    if implements and method.owner.is_root:
        implements = not owner.is_interface
    elif other.owner.is_root and method.owner.is_interface and not owner.is_interface:
        return False
    return (is_nearer or implements) and has_subsignature(method, other, owner)


def has_subsignature(method: MethodSymbol, other: MethodSymbol, owner: ClassSymbol) -> bool:
    """Whether the first has a subsignature of the other, when both are seen as members of `owner` (JLS 8.4.2)."""
    if len(method.written_parameters) != len(other.written_parameters):
        return False
    # javac refuses two methods with one erasure unless one overrides the other, so erasures decide.
    mine, theirs = signature(method, owner.generic), signature(other, owner.generic)
    erased = [_erased(each, mine) for each in mine.parameters]
    return erased in ([_erased(each, theirs) for each in theirs.parameters], [*map(erasure, other.parameter_types)])


def _erased(type: Type, member: Signature) -> Type:
    """The bound of a method's own variable may be a variable of its class."""
    bounds: dict[Type, Type] = {each: substitute(each.bounds[0], member.bindings) for each in member.variables}
    return erasure(substitute(type, bounds))


@once
def overridden(method: MethodSymbol) -> list[MethodSymbol]:
    """The method, and then all that it overrides, the nearest first."""
    if method.is_static or method.is_constructor or "private" in method.modifiers:
        return [method]
    owner, found = method.owner, [method]
    for ancestor in owner.ancestors[1:]:
        for other in ancestor.declared_methods(method.name):
            # A package-private method is overridden from its own package, or through a method that overrides it.
            is_visible = any(each.owner.inherits(other.modifiers, other.owner) for each in found)
            if is_visible and not other.is_static and has_subsignature(method, other, owner):
                found.append(other)
    return found


@once
def implementation(owner: ClassSymbol, method: MethodSymbol) -> MethodSymbol:
    """What runs when the method is called on an instance of exactly this class. It may have no body."""
    named = [each for ancestor in owner.ancestors for each in ancestor.declared_methods(method.name)]
    matching = [
        each
        for each in named
        if method in overridden(each)
        or (method.owner.is_interface and "public" in each.modifiers and has_subsignature(each, method, owner))
        if not each.is_static
    ]
    from_class = next((each for each in matching if not each.owner.is_interface), None)
    latest = [each for each in matching if not any(each in overridden(other)[1:] for other in matching)]
    if from_class and not (from_class.is_abstract or owner.is_interface):
        return from_class
    return next((each for each in latest if each.has_body), latest[0] if latest else method)


@once
def inherited_implementations(owner: ClassSymbol) -> dict[MethodSymbol, MethodSymbol]:
    """Where a class takes a body from its superclass for an interface that the superclass lacks.

    Each is a method of the class itself, which overrides both, with the method whose body it runs.
    """
    superclass, found = owner.superclass, {}
    if superclass is None or superclass.is_library:
        return {}
    added = [each for each in owner.ancestors[1:] if each not in superclass.ancestors and not each.is_library]
    declared = (
        each for interface in added for group in interface.methods.values() for each in group if not each.is_static
    )
    for body in dict.fromkeys(implementation(owner, each) for each in declared):
        if body.owner in superclass.ancestors and body.declaration.body and not body.owner.is_library:
            own = owner.implicit_method(Implicit.INHERITED, body.name, body.result, *body.modifiers)
            own.parameters, own.written_parameters = body.parameters, body.written_parameters
            own.variables, own.returns_nullable = body.variables, body.returns_nullable
            found[own] = body
    return found


def body_of(method: MethodSymbol) -> MethodSymbol:
    """The method whose text runs: another one only if that is inherited."""
    return inherited_implementations(method.owner)[method] if method.implicit is Implicit.INHERITED else method


@once
def is_pure(method: MethodSymbol) -> bool:
    return any(PURE & (each.modifiers | each.owner.modifiers) for each in overridden(method))


def all_methods(owner: ClassSymbol) -> Iterator[MethodSymbol]:
    """The methods of a user's class that could be checked."""
    yield from (each for group in owner.methods.values() for each in group)
    yield from inherited_implementations(owner)


@once
def functional_method(interface: ClassSymbol) -> MethodSymbol | None:
    """The one abstract method of a functional interface."""
    if not interface.is_interface:
        return None
    root = interface.ancestors[-1]
    names = dict.fromkeys(
        name for each in interface.ancestors[:-1] for name in each.method_names if name != CONSTRUCTOR
    )
    abstract = [
        method
        for name in names
        for method in find_methods(interface, name)
        if method.is_abstract
        and not any(has_subsignature(method, each, interface) for each in find_methods(root, name))
    ]
    is_single = all(
        each.name == abstract[0].name and has_subsignature(each, abstract[0], interface) for each in abstract
    )
    return abstract[0] if abstract and is_single else None


def functional_class(type: Type) -> ClassType | None:
    """The part of a type that a lambda can implement."""
    classes = [] if isinstance(type, TypeVariable) else classes_of(type)
    return next((each for each in classes if functional_method(symbol_of(each))), None)
