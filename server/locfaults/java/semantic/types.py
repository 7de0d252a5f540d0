"""Java's static types, with generics. The erasure of each is its `sort` in the core language."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property

from locfaults.ir import sorts
from locfaults.ir.sorts import ClassSort, Sort


class Type:
    __slots__ = ()

    @property
    def sort(self) -> Sort:
        raise NotImplementedError


class Basic(Type):
    """A type without parts."""

    def __init__(self, sort: Sort) -> None:
        self._sort, self.name = sort, sort.name

    @property
    def sort(self) -> Sort:
        return self._sort

    def __repr__(self) -> str:
        return self.name


class Primitive(Basic):
    pass


class Declaration(ClassSort):
    """What types need to know of a class. `symbols.ClassSymbol` has the rest."""

    is_interface = False
    is_unknown = False
    """Whether nothing is known of it but its name."""

    @property
    def variables(self) -> tuple[TypeVariable, ...]:
        """Its type parameters. Those of the classes around an inner class come first."""
        raise NotImplementedError

    @property
    def own_variables(self) -> tuple[TypeVariable, ...]:
        raise NotImplementedError

    @property
    def supertypes(self) -> tuple[ClassType, ...]:
        """The direct ones, the superclass first."""
        raise NotImplementedError

    def member_class(self, name: str) -> Declaration | None:
        """A class that is declared in this one, or inherited by it."""
        raise NotImplementedError

    @property
    def enclosing_class(self) -> Declaration | None:
        """The class of the instance around an inner one."""
        raise NotImplementedError

    @property
    def is_final(self) -> bool:
        raise NotImplementedError

    @property
    def unknown_ancestor(self) -> Declaration | None:
        """This class or a supertype, if its members and its own supertypes are not known."""
        raise NotImplementedError

    @cached_property
    def raw(self) -> ClassType:
        return ClassType(self)

    @cached_property
    def generic(self) -> ClassType:
        """The type of `this`."""
        return ClassType(self, self.variables)


@dataclass(slots=True, unsafe_hash=True, repr=False)
class ClassType(Type):
    symbol: Declaration
    arguments: tuple[Type, ...] = ()
    """One for each of the symbol's `variables`, or none in a raw type."""
    nullable: tuple[bool, ...] = field(default=(), compare=False)
    """Which of the arguments are declared `nullable`, if any is."""

    @property
    def sort(self) -> Declaration:
        return self.symbol

    @property
    def is_raw(self) -> bool:
        return not self.arguments and bool(self.symbol.variables)

    @property
    def bindings(self) -> dict[Type, Type]:
        return dict(zip(self.symbol.variables, self.arguments, strict=False))

    def __repr__(self) -> str:
        return self.symbol.name + (f"<{', '.join(map(repr, self.arguments))}>" if self.arguments else "")


@dataclass(slots=True, unsafe_hash=True, repr=False)
class ArrayType(Type):
    element: Type
    holds_null: bool = field(default=True, compare=False)
    """Whether JML lets a cell be null."""

    @property
    def sort(self) -> sorts.ArraySort:
        return self.element.sort.array

    def __repr__(self) -> str:
        return f"{self.element}[]"

    def of(self, element: Type) -> ArrayType:
        """The same with another type of element."""
        return ArrayType(element, self.holds_null)


class JmlKind(Enum):
    SEQ = "\\seq"
    SET = "\\set"
    MAP = "\\map"
    LOCSET = "\\locset"


@dataclass(slots=True, unsafe_hash=True, repr=False)
class JmlValueType(ArrayType):
    """A type such as `\\seq`. A run keeps its value as an array of objects, or null if empty. See `jml_values.py`."""

    kind: JmlKind = JmlKind.SEQ
    holds: Type | None = field(default=None, compare=False)
    """The type of an element, or of the values of a map, where that is written."""

    def __repr__(self) -> str:
        return self.kind.value

    def of(self, element: Type) -> ArrayType:
        return self


class TypeVariable(Type):
    """A declared one, or the capture of a wildcard."""

    def __init__(self, name: str, bounds: Callable[[], Iterable[Type]], captures: Wildcard | None = None) -> None:
        self.name, self._find_bounds, self.captures = name, bounds, captures
        self.lower = captures.lower if captures else None

    @cached_property
    def bounds(self) -> tuple[Type, ...]:
        """There is at least one. They are found late, since they may mention the variable."""
        return tuple(self._find_bounds())

    @property
    def joint_bound(self) -> Type:
        return self.bounds[0] if len(self.bounds) == 1 else Intersection(self.bounds)

    def instantiate(self, values: Mapping[Type, Type]) -> None:
        """For a capture that was made while type arguments were being inferred."""
        self.bounds = tuple(substitute(each, values) for each in self.bounds)
        if self.captures and isinstance(wildcard := substitute(self.captures, values), Wildcard):
            self.captures, self.lower = wildcard, wildcard.lower

    @property
    def sort(self) -> Sort:
        return self.bounds[0].sort

    def __repr__(self) -> str:
        return f"capture of {self.captures}" if self.captures else self.name


@dataclass(slots=True, unsafe_hash=True, repr=False)
class Wildcard(Type):
    """Only ever a type argument."""

    upper: Type | None = None
    lower: Type | None = None

    def __repr__(self) -> str:
        return f"? extends {self.upper}" if self.upper else f"? super {self.lower}" if self.lower else "?"


@dataclass(slots=True, unsafe_hash=True, repr=False)
class Intersection(Type):
    bounds: tuple[Type, ...]
    """A class comes before the interfaces."""

    @property
    def sort(self) -> Sort:
        return self.bounds[0].sort

    def __repr__(self) -> str:
        return " & ".join(map(repr, self.bounds))


BOOLEAN, BYTE, SHORT, CHAR = map(Primitive, (sorts.BOOLEAN, sorts.BYTE, sorts.SHORT, sorts.CHAR))
INT, LONG, FLOAT, DOUBLE = map(Primitive, (sorts.INT, sorts.LONG, sorts.FLOAT, sorts.DOUBLE))
BIGINT = Primitive(sorts.BIGINT)
REAL = Primitive(sorts.Floating("\\real", 64))
TYPE = Primitive(sorts.Internal("\\TYPE"))
NULL, VOID = Basic(sorts.NULL), Basic(sorts.VOID)
UNKNOWN = Basic(sorts.Reference("unknown"))
"""The type of what could not be typed."""

INTEGERS = (BYTE, SHORT, CHAR, INT, LONG, BIGINT)
NUMBERS = (*INTEGERS, FLOAT, DOUBLE, REAL)
PRIMITIVES = {each.name: each for each in (BOOLEAN, *NUMBERS, TYPE)}


def is_reference(type: Type) -> bool:
    return not isinstance(type, Primitive) and type is not VOID


def is_string(type: Type) -> bool:
    return isinstance(type, ClassType) and type.symbol.is_string


def is_object(type: Type) -> bool:
    return isinstance(type, ClassType) and type.symbol.is_root


def erasure(type: Type) -> Type:
    match type:
        case ClassType():
            return type.symbol.raw
        case ArrayType():
            return type.of(erasure(type.element))
        case TypeVariable() | Intersection():
            return erasure(type.bounds[0])
    return type


def substitute(type: Type, bindings: Mapping[Type, Type]) -> Type:
    if not bindings or isinstance(type, Basic):
        return type
    match type:
        case ClassType():
            if not type.arguments:
                return type
            return ClassType(type.symbol, tuple(substitute(each, bindings) for each in type.arguments), type.nullable)
        case ArrayType():
            element = substitute(type.element, bindings)
            return type.of(element.upper or UNKNOWN if isinstance(element, Wildcard) else element)
        case Wildcard():
            upper, lower = (each and substitute(each, bindings) for each in (type.upper, type.lower))
            if isinstance(upper, Wildcard):
                return Wildcard(upper=upper.upper)
            return Wildcard(lower=lower.lower) if isinstance(lower, Wildcard) else Wildcard(upper, lower)
        case Intersection():
            return Intersection(tuple(substitute(each, bindings) for each in type.bounds))
    return bindings.get(type, type)


def parts(type: Type) -> Iterator[Type]:
    """The type and all that is written inside it."""
    yield type
    match type:
        case ClassType(arguments=inner) | Intersection(bounds=inner):
            for each in inner:
                yield from parts(each)
        case ArrayType():
            yield from parts(type.element)
        case Wildcard() if bound := type.upper or type.lower:
            yield from parts(bound)


def supertypes(type: Type) -> tuple[Type, ...]:
    """The direct ones of a class, a variable or an intersection."""
    if isinstance(type, ClassType):
        declared, bindings = type.symbol.supertypes, type.bindings
        return tuple(erasure(each) if type.is_raw else substitute(each, bindings) for each in declared)
    return type.bounds if isinstance(type, TypeVariable | Intersection) else ()


def as_super(type: Type, symbol: Declaration) -> ClassType | None:
    """The supertype of a type that is of this class, with its arguments."""
    if isinstance(type, ClassType):
        if type.symbol is symbol:
            return type
        if symbol not in type.symbol.ancestors:
            return None
        if not symbol.variables:
            return symbol.raw
    if isinstance(type, ArrayType):
        return symbol.raw if symbol.includes_arrays else None
    return next(filter(None, (as_super(each, symbol) for each in supertypes(type))), None)


def classes_of(type: Type) -> list[ClassType]:
    """The classes whose members a value of this type has."""
    if isinstance(type, TypeVariable | Intersection):
        return [found for each in type.bounds for found in classes_of(each)]
    return [type] if isinstance(type, ClassType) else []


def upper_bound(type: Type) -> Type:
    """A type variable stands for its bound, or for the intersection of its bounds."""
    while isinstance(type, TypeVariable):
        type = type.joint_bound
    return type
