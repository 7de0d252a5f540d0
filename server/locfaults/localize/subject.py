"""A method under check, and what localization may ask about the methods around it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Protocol

from locfaults.budget import Budget
from locfaults.java import tree
from locfaults.java.linker import Linker
from locfaults.java.symbols import ClassSymbol, MethodSymbol
from locfaults.options import Options
from locfaults.search.search import Findings
from locfaults.source import Span


@dataclass(eq=False)
class Subject:
    method: MethodSymbol
    findings: Findings
    budget: Budget


class Surroundings(Protocol):
    linker: Linker
    options: Options
    checks: dict[Hashable, Any]
    """The full checks of edits that have been made, which methods with one fault share."""

    def affected(self, root: tree.Node, near: Iterable[ClassSymbol]) -> list[Subject]:
        """The methods under contract, in the files of these classes, whose check reads this piece of text."""

    def enclosing(self, point: Span) -> Subject | None:
        """The method under contract that holds a point."""
