"""`Schema`: all the values that a method can be given, as the front end has read them from its generic types.

A *slot* is a place that holds a value: a parameter, a static field, a field or a cell. A *shape* is a kind of object.
Equal types share one slot and one shape, so a schema is a small graph, which has cycles where a class is linked.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from locfaults.ir.bounds import Bound
from locfaults.ir.sorts import ArraySort, ClassSort, Field, Scalar, Sort

THIS = "this"
"""The name of the receiver, which is the first parameter."""


@dataclass(eq=False)
class Number:
    """An integer, a truth value, or the rank of a floating-point number."""

    sort: Scalar


@dataclass(eq=False)
class Reference:
    """It holds an object of one of its `shapes`, which other references may hold too."""

    sort: Sort
    """The erasure of its declared type."""
    is_nullable: bool
    shapes: list[Shape] = field(default_factory=list)
    """The simplest first. If there is none and null is not allowed, no input has this slot."""
    aliases: list[Shape] = field(default_factory=list)
    """It may also hold an object of these shapes, but only one that another slot holds by its own `shapes`."""
    is_private: bool = False
    """Whether no other slot can hold its object, as with the characters of a string."""


Slot = Number | Reference


@dataclass(eq=False)
class ObjectShape:
    sort: ClassSort
    """An abstract class or an interface stands for the implementations that are not known."""
    slot_of: Callable[[Field], Slot]
    """The slot of any field of the layout, such as an unread one that the user pins."""
    fields: dict[Field, Slot] = field(default_factory=dict)
    """Those that the task reads. The others are no inputs."""
    is_linked: bool = False
    """Whether its fields can lead to another object of this shape."""
    is_encapsulated: bool = False
    """Whether no client of its class is expected to assign to its `fields`."""


@dataclass(eq=False)
class ArrayShape:
    sort: ArraySort
    element: Slot
    is_contents: bool = False
    """Whether it holds the elements, the keys or the values of a collection."""


@dataclass(eq=False)
class EnumShape:
    """One of the enum's constants, which exist apart from any input."""

    sort: ClassSort


Shape = ObjectShape | ArrayShape | EnumShape


@dataclass(eq=False)
class Schema:
    parameters: dict[Field, Slot]
    """The arguments of the task's entry. Each edit of a method has the same keys."""
    statics: dict[Field, Slot]
    shapes: list[Shape]
    """All that the slots lead to."""
    bounds: list[Bound]
    """The inputs that Java allows and that this leaves out."""
    texts: list[str] = field(default_factory=list)
    """The string literals of the task, which are worth trying as inputs."""
