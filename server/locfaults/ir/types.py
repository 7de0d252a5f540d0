"""The types of values. A scalar is an integer within `bounds`; every other value is a reference."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property


class Type:
    bounds: tuple[int, int] | None = None
    default: int | None = None
    """What a new field or cell holds."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name

    @cached_property
    def array(self) -> ArrayType:
        return ArrayType(self)

    def is_subtype(self, other: Type) -> bool:
        return self is other


class Primitive(Type):
    bounds: tuple[int, int]
    default = 0

    def __init__(self, name: str, bits: int, *, signed: bool = True) -> None:
        super().__init__(name)
        self.bits = bits
        self.bounds = (-(1 << bits - 1), (1 << bits - 1) - 1) if signed else (0, (1 << bits) - 1)


class ArrayType(Type):
    def __init__(self, element: Type) -> None:
        super().__init__(f"{element.name}[]")
        self.element = element

    def is_subtype(self, other: Type) -> bool:
        if isinstance(other, ArrayType):
            return self.element.is_subtype(other.element)
        return isinstance(other, ClassType) and other.is_root


class ClassType(Type):
    """A class, an interface or a record. An enum is a scalar: its ordinal, or -1 for null."""

    is_root = False
    is_string = False
    boxed: Primitive | None = None
    """What `Integer` or one of its kin holds in its only field."""
    constants: tuple[str, ...] = ()

    @property
    def ancestors(self) -> tuple[ClassType, ...]:
        """This type and all its supertypes, the nearest first."""
        raise NotImplementedError

    @property
    def layout(self) -> tuple[Field, ...]:
        """The fields of an instance, inherited ones first."""
        raise NotImplementedError

    def is_subtype(self, other: Type) -> bool:
        return other in self.ancestors


class OpaqueType(Type):
    """A type that cannot be analyzed, such as `double` or `List`. A value of it may be declared but not used."""


@dataclass(eq=False)
class Field:
    name: str
    type: Type
    nullable: bool = True
    owner: ClassType | None = None
    """`None` for the slots that the front end makes for itself."""


BOOLEAN = Primitive("boolean", 1, signed=False)
BYTE = Primitive("byte", 8)
SHORT = Primitive("short", 16)
CHAR = Primitive("char", 16, signed=False)
INT = Primitive("int", 32)
LONG = Primitive("long", 64)
BIGINT = Primitive("\\bigint", 128)
"""Unbounded. Its bounds hold only where a value has to be made up."""
VOID = Type("void")
NULL = Type("null")
HIDDEN = Type("hidden")
"""The type of what a machine keeps in a variable for itself, such as a mark."""
PRIMITIVES = {type.name: type for type in (BOOLEAN, BYTE, SHORT, CHAR, INT, LONG, BIGINT)}
