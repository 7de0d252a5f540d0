"""Edits: how the linker is told to lower something else in the place of a whole expression, or at a statement.

A new `requires` is an edit of `semantic.contracts.added_precondition`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Generic, NamedTuple, TypeVar

from locfaults.ir.sorts import INT, Field
from locfaults.ir.task import Task
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.semantic.typed import Body, Expr, Root, Stmt

_Option = TypeVar("_Option")
CHOICE = Field("choice", INT)
"""The static field that says which option of a `Choices` runs, counted from 1. With 0, the original runs."""


@dataclass
class Replacement:
    value: Expr
    """What `Root.retype` gave for the new text."""
    is_watched: bool = False
    """Whether the value of each part is traced."""


@dataclass
class Options(Generic[_Option]):
    """Many edits of one place compiled at once, so that trying one costs no more than a run."""

    options: list[_Option]
    selector: Field = CHOICE
    """Places with selectors of their own can be edited in any combination."""
    refused: set[int] = field(default_factory=set)
    """Lowering adds the indexes of the options that it cannot analyze."""


class Choices(Options[Expr]):
    pass


class Watch:
    """Leaves an expression as it is, and traces the value of each of its parts."""


class Ignore:
    """Leaves a clause unchecked."""


class Side(Enum):
    BEFORE = auto()
    AFTER = auto()
    INSTEAD = auto()
    ELSE = auto()
    """As the `else` branch of an `if` that has none."""
    INSIDE = auto()
    """Inside an empty block or method body."""


class Anchor(NamedTuple):
    """Where statements go. A new statement may hold a copy of the old one, which shares its parts and their edits."""

    method: MethodSymbol
    node: Stmt | Body
    side: Side


@dataclass
class Statements:
    statements: list[Stmt]
    is_dormant: bool = False
    """Whether each stands under a condition that is false, and that localization can force. Its point is its span."""


class StatementChoices(Options[list[Stmt]]):
    pass


Edit = Replacement | Choices | Watch | Ignore | Statements | StatementChoices
Edits = Mapping[Root | Anchor, Edit]


def added_code(edit: Edit) -> Sequence[Expr | Stmt]:
    match edit:
        case Replacement(value):
            return [value]
        case Choices(options):
            return options
        case Statements(statements):
            return statements
        case StatementChoices():
            return [each for option in edit.options for each in option]
    return []


def editable(task: Task) -> list[Root]:
    """The expressions of a task that a fix may rewrite."""
    return [each for each in task.uses.sources if isinstance(each, Root)]
