"""`node_class`, which declares a node of the syntax tree or of the typed tree."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

_Class = TypeVar("_Class")


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def node_class(kind: type[_Class]) -> type[_Class]:
    """Nodes are compared by identity. Making up a `repr` and a docstring for each class would slow every start."""
    kind.__doc__ = kind.__doc__ or kind.__name__
    return dataclass(eq=False, repr=False, slots=True)(kind)
