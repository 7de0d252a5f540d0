"""Edits: how the linker is told to lower something else in the place of a whole expression.

A new `requires` is an edit of `semantic.contracts.added_precondition`.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from locfaults.ir.sorts import INT, Field
from locfaults.ir.task import Task
from locfaults.java.semantic.typed import Expr, Root

CHOICE = Field("choice", INT)
"""The static field that says which option of a `Choices` runs. With any other value, the original runs."""


@dataclass
class Replacement:
    value: Expr
    """What `Root.retype` gave for the new text."""


@dataclass
class Choices:
    """Many replacements compiled at once, so that trying one costs no more than a run."""

    options: list[Expr]
    refused: set[int] = field(default_factory=set)
    """Lowering adds the indexes of those that it cannot analyze."""


class Watch:
    """Traces the value of each part."""


class Ignore:
    """Leaves a clause unchecked."""


Edit = Replacement | Choices | Watch | Ignore
Edits = Mapping[Root, Edit]


def editable(task: Task) -> list[Root]:
    """The expressions of a task that a fix may rewrite."""
    return [each for each in task.uses.sources if isinstance(each, Root)]
