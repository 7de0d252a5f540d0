"""A method under check, and what localization and repair may ask about the methods around it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Protocol

from locfaults.budget import Budget
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.typed import Root
from locfaults.options import Options
from locfaults.search.findings import Findings
from locfaults.source import Span

if TYPE_CHECKING:
    from locfaults.localize.recheck import Recheck


@dataclass(eq=False)
class Subject:
    method: MethodSymbol
    findings: Findings
    budget: Budget


class Conditional(NamedTuple):
    """A proof that stands if these callees keep their contracts."""

    findings: Findings
    callees: list[MethodSymbol]


class Context(Protocol):
    program: Program
    linker: Linker
    options: Options
    rechecks: dict[Hashable, Recheck]
    """The analyses of edited methods so far. Methods that fail by one fault share them."""

    def affected(self, edited: Root | MethodSymbol, near: Iterable[ClassSymbol]) -> list[MethodSymbol]:
        """The methods under contract, in the files of these classes, whose check reads this expression or method."""

    def subject(self, method: MethodSymbol) -> Subject | None:
        """`None` if the method is not under contract, or cannot be analyzed."""

    def proof_by_contracts(self, method: MethodSymbol) -> Conditional | None:
        """If the method is right as long as some callees are, each of which is checked too."""

    def enclosing(self, point: Span) -> Subject | None:
        """The method under contract that holds a point."""
