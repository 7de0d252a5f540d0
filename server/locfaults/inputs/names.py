"""The names that printing and reading agree on."""

from __future__ import annotations

from locfaults.inputs.schema import THIS
from locfaults.ir.sorts import ClassSort, Field

SAME = "@same"
"""The key of the path at which an object was first given."""
CLASS = "@class"
"""The key of a value's class, where that is not the declared one."""
CONSTANT = "name"
ELEMENTS = "cells"
"""These two hold an enum constant and an array beside their `CLASS`."""


def root_name(root: Field) -> str:
    """A static field is named with its class."""
    return f"{root.owner.name}.{root.name}" if root.owner else root.name


def field_names(sort: ClassSort) -> dict[Field, str]:
    """A field that another one hides is named with its class too."""
    visible = {each.name: each for each in sort.layout}
    return {each: each.name if visible[each.name] is each else root_name(each) for each in sort.layout}


def is_receiver(root: Field) -> bool:
    """`this`, or the `Outer.this` of an inner class's constructor."""
    return root.name.rpartition(".")[2] == THIS
