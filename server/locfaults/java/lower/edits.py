"""The places where a fix could go, and how lowering is told to read other text there."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from locfaults.ir.types import Field, Type
from locfaults.java import tree
from locfaults.java.symbols import ClassSymbol, MethodSymbol
from locfaults.source import Source, Span

Role = Literal["value", "effect", "condition", "loop", "clause"]
"""What an expression is there for."""
CHOICE = Field("choice", Type("choice"))
"""The static field that says which of a `Choices` runs."""


@dataclass(eq=False)
class Hole:
    """One whole expression of a statement, a condition or a clause."""

    root: tree.Expr
    span: Span
    point: Span
    """The statement, condition or clause that it belongs to."""
    role: Role
    owner: ClassSymbol
    method: MethodSymbol | None
    types: dict[tree.Expr, Type] = field(default_factory=dict)
    """Filled in by a `Survey`, as is `variables`."""
    variables: dict[str, Type] = field(default_factory=dict)
    """The names that may be read here."""


@dataclass
class Replacement:
    source: Source
    expression: tree.Expr


@dataclass
class Choices:
    """Many replacements compiled at once, so that trying one costs no more than a run."""

    options: list[Replacement]
    refused: set[int] = field(default_factory=set)
    """Filled in with the indexes of those that would not compile."""


class Survey:
    """Changes nothing, and fills in the hole."""


class Watch:
    """Traces the value of each part."""


class Ignore:
    """Leaves a clause unchecked."""


@dataclass
class Precondition:
    """One more `requires`, for every case of the method whose declaration is the key of this edit."""

    condition: Replacement | Choices


Edit = Replacement | Choices | Survey | Watch | Ignore | Precondition
