"""Sorts: the types that exist while a program runs. Generic types are gone by then."""

from __future__ import annotations

import math
import struct
from dataclasses import dataclass
from functools import cached_property
from zlib import crc32


class Sort:
    default: int | None = None
    """What a new field or cell holds."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name

    @cached_property
    def array(self) -> ArraySort:
        return ArraySort(self)

    def is_subtype(self, other: Sort) -> bool:
        return self is other


class Scalar(Sort):
    """An integer within `bounds`. A truth value is 0 or 1."""

    default = 0

    def __init__(self, name: str, bits: int, *, signed: bool = True) -> None:
        super().__init__(name)
        self.bits = bits
        self.bounds = (-(1 << bits - 1), (1 << bits - 1) - 1) if signed else (0, (1 << bits) - 1)

    def covers(self, other: Scalar) -> bool:
        is_within = self.bounds[0] <= other.bounds[0] and other.bounds[1] <= self.bounds[1]
        return is_within and not isinstance(other, Floating)


class Floating(Scalar):
    """A floating-point number, held as its *rank*: its place in the order of `Double.compare`, from 0 for `0.0`.

    The rank of a positive number is its bits, `~rank` is the opposite number, and NaN comes after infinity. So each
    integer within `bounds` is one number, and a range of ranks is an interval.
    """

    def __init__(self, name: str, bits: int) -> None:
        super().__init__(name, bits)
        self.precision, formats = (24, "fi") if bits == 32 else (53, "dq")
        """The bits of the significand, with its leading 1."""
        self.bias = (1 << bits - self.precision - 1) - 1
        self.infinity = 2 * self.bias + 1 << self.precision - 1
        self.nan = self.infinity + 1
        self.bounds = ~self.infinity, self.nan
        self._number, self._integer = map(struct.Struct, (f"<{each}" for each in formats))

    def covers(self, other: Scalar) -> bool:
        return other is self

    def decode(self, rank: int) -> float:
        if rank == self.nan:
            return math.nan
        magnitude: float = self._number.unpack(self._integer.pack(rank if rank >= 0 else ~rank))[0]
        return magnitude if rank >= 0 else -magnitude

    def encode(self, number: float) -> int:
        """The rank of the nearest number. An `int` may have any size."""
        if number != number:
            return self.nan
        try:
            bits: int = self._integer.unpack(self._number.pack(self._double(number)))[0]
        except OverflowError:
            return self.infinity if number > 0 else ~self.infinity
        return bits if bits >= 0 else ~(bits + (1 << self.bits - 1))

    def _double(self, number: float) -> float:
        if isinstance(number, int) and self is not DOUBLE and (extra := abs(number).bit_length() - 53) > 0:
            # Rounding twice could round a tie the wrong way, so the bits that a `double` drops leave a trace.
            kept, dropped = divmod(number, 1 << extra)
            return float((kept | bool(dropped)) << extra)
        return float(number)


class Reference(Sort):
    """An object, an array or null."""


class ArraySort(Reference):
    def __init__(self, element: Sort) -> None:
        super().__init__(f"{element.name}[]")
        self.element = element

    def is_subtype(self, other: Sort) -> bool:
        if isinstance(other, ArraySort):
            return self.element.is_subtype(other.element)
        return isinstance(other, ClassSort) and other.includes_arrays


class ClassSort(Reference):
    """A class, an interface, an enum or a record."""

    is_root = False
    is_library = False
    includes_arrays = False
    """Set on the supertypes of every array."""
    is_string = False
    is_enum = False
    is_record = False
    boxed: Scalar | None = None
    """What `Integer` or one of its kin holds in its only field."""
    constants: tuple[str, ...] = ()
    """Those of an enum. Each is one object, whose first field is its ordinal."""

    @property
    def qualified_name(self) -> str:
        return self.name

    @property
    def is_opaque(self) -> bool:
        """Whether the state of an instance is not modelled, so that it has nothing but its identity."""
        return False

    @property
    def ancestors(self) -> tuple[ClassSort, ...]:
        """This sort and all its supertypes, the nearest first."""
        raise NotImplementedError

    @property
    def layout(self) -> tuple[Field, ...]:
        """The fields of an instance, inherited ones first."""
        raise NotImplementedError

    def is_subtype(self, other: Sort) -> bool:
        return other in self.ancestors


class Internal(Sort):
    """The sort of what is no Java value, such as a mark of the heap."""


@dataclass(eq=False)
class Field:
    """A field, a parameter of a task, or a static variable that the front end has made for itself."""

    name: str
    sort: Sort
    owner: ClassSort | None = None

    @property
    def number(self) -> int:
        """Stands for it in a set of locations, as an index does for a cell. That of a static field is negative."""
        return crc32(f"{self.owner and self.owner.qualified_name}.{self.name}".encode(errors="replace")) >> 1


BOOLEAN = Scalar("boolean", 1, signed=False)
BYTE = Scalar("byte", 8)
SHORT = Scalar("short", 16)
CHAR = Scalar("char", 16, signed=False)
INT = Scalar("int", 32)
LONG = Scalar("long", 64)
BIGINT = Scalar("\\bigint", 128)
"""Unbounded. Its bounds hold only where a value has to be made up."""
FLOAT = Floating("float", 32)
DOUBLE = Floating("double", 64)

NULL = Reference("null")
VOID = Internal("void")
MARK = Internal("mark")
"""What a machine keeps in a variable for itself."""
