"""`Translator`: what a rule needs to write a typed JML expression in Java. The rules are in `clauses.py`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from locfaults.export.access import Access
from locfaults.export.code import Code
from locfaults.export.errors import NotExportable
from locfaults.export.past import Past
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import ClassSymbol, Local
from locfaults.java.semantic.typed import Expr
from locfaults.source import Span


@dataclass(frozen=True)
class Translator:
    """For one clause."""

    rules: Callable[[Translator, Expr], Code]
    access: Access
    past: Past
    witnesses: Mapping[Span, list[int]]
    """The values that the failing run gave to each variable without bounds."""
    undefined: Span | None
    """The operation that is ill-defined in the failing run, which the Java must reach as well."""
    wraps: bool
    owner: ClassSymbol
    """The class in which the clause is written."""
    this: Code | None
    early: dict[Local, Code] = field(default_factory=dict)
    """The variables that the test holds before the call: the parameters, and those of `old` clauses."""
    late: dict[Local, Code] = field(default_factory=dict)
    """The exception, and the variables that the clause declares."""
    matched: dict[Local, Code] = field(default_factory=dict)
    """The variables of patterns, each of which stands for the expression that was matched."""
    result: Code | None = None
    makes_this: bool = False
    """Set for a constructor."""
    rules_out_null: bool = False
    """Whether the input has null only where a declaration allows it."""
    unconditional: frozenset[Expr] = frozenset()
    """The operands of `\\old` that must be defined if the clause is to hold."""

    def value(self, node: Expr) -> Code:
        return self.rules(self, node)

    def is_undefined(self, node: Expr) -> bool:
        """Where a call is to blame, the span may be that of the whole clause."""
        return self.undefined is not None and (node.span.holds(self.undefined) or self.undefined.holds(node.span))


def refusal(node: Expr, why: str = "has no counterpart in Java") -> NotExportable:
    return NotExportable(f"`{node.span.quote}` {why}")


def may_throw(node: Expr) -> bool:
    return not all(map(_is_total, typed.walk(node)))


def _is_total(node: typed.Node) -> bool:
    match node:
        case typed.FieldRef():
            return node.target is None or isinstance(node.target, typed.This)
        case typed.Binary():
            return node.operator not in ("/", "%") or bool(node.right.constant)
    total = typed.Literal | typed.LocalRef | typed.This | typed.Result | typed.Unary | typed.Logical | typed.Chain
    return isinstance(node, total | typed.Conditional | typed.InMath)
