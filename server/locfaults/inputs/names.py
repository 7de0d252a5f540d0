"""The names that printing and reading agree on."""

from __future__ import annotations

from locfaults.inputs.containers import kind_of
from locfaults.inputs.schema import THIS, Reference
from locfaults.ir.sorts import ClassSort, Field, Sort

SAME = "@same"
"""The key of the path at which an object was first given."""
CLASS = "@class"
"""The key of a value's class, where that is not the declared one."""
ARGUMENTS = "@arguments"
"""The key of what a record's constructor is given, where the text has no names for that."""
CONSTANT = "name"
ELEMENTS = "cells"
VALUE = "value"
"""Beside a `CLASS`, these hold an enum constant, an array or a collection, and a value such as a date."""
TIMES = "@times"
STEP = "step"
"""With a `VALUE`, these stand for many cells of an array: how many, and what each adds to the one before."""


def root_name(root: Field) -> str:
    """A static field is named with its class."""
    return f"{root.owner.name}.{root.name}" if root.owner else root.name


def field_names(sort: ClassSort) -> dict[Field, str]:
    """A field that another one hides is named with its class too."""
    visible = {each.name: each for each in sort.layout}
    return {each: each.name if visible[each.name] is each else root_name(each) for each in sort.layout}


def entry_path(map: str, index: int, side: int) -> str:
    """The name of a key, which is side 0 of its entry, or of a value."""
    return f"{map}.{('keys', 'values')[side]}[{index}]"


def usual_container(slot: Reference) -> Sort | None:
    """The class of a collection that is written without one."""
    first = slot.shapes[0].sort if slot.shapes else None
    return first if first and kind_of(first) else None


def is_receiver(root: Field) -> bool:
    """`this`, or the `Outer.this` of an inner class's constructor."""
    return root.name.rpartition(".")[2] == THIS
