"""`Site`: a caret in JML, with the scope that the typer has there."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from locfaults.engine.assistance.drafts import Draft
from locfaults.java import tree
from locfaults.java.semantic import names
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.scope_search import scope_at, scope_inside, scope_near
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.typed import Expr
from locfaults.java.semantic.types import Type
from locfaults.java.syntax import parse_expression
from locfaults.java.syntax.carets import Caret
from locfaults.source import Source, Span

_MOST_MENDED_LINES = 4

Reader = Callable[[str], tuple[tree.Unit, list[list[ClassSymbol]]]]
"""Parses a text in place of the file's own. It gives its classes joined to their `.jml` or Java file, then alone."""


class Site:
    def __init__(self, source: Source, caret: Caret, read: Reader) -> None:
        self.source, self.caret, self._read = source, caret, read
        self.is_frame = caret.keyword in ("assignable", "accessible", "loop_writes")
        self._draft = Draft(source, caret)
        self._drafted: Source | None = None

    @cached_property
    def scope(self) -> Scope | None:
        """That of the chain of names at the caret. `None` outside any class."""
        outer = self._clause_scope()
        if outer is None:
            return None
        for start, text in self.caret.contexts:
            source = Source(self.source.path, self.source.text[:start] + text)
            expression = parse_expression(source, start, len(source.text), jml=True)
            if expression and (inner := scope_inside(outer, expression, source, self.caret.operand)):
                return inner.but(source=self.source)
        return outer.but(source=self.source)

    def named(self, end: int) -> Expr | Type | None:
        """The value or the class that the chain at the caret is, up to an offset."""
        start = self.caret.operand
        node = parse_expression(self.source, start, end, jml=True) if start < end else None
        return names.qualifier(self.scope.but(is_frame=self.is_frame), node) if self.scope and node else None

    def original(self, span: Span) -> Span:
        """A span of a symbol, in the text that the user sees."""
        if span.source is self._drafted:
            return self._draft.original(span)
        return span._replace(source=self.source) if span.source.path == self.source.path else span

    def _clause_scope(self) -> Scope | None:
        unit, readings = self._read(self._draft.text)
        for _ in range(_MOST_MENDED_LINES):
            if not self._draft.mend(unit):
                break
            unit, readings = self._read(self._draft.text)
        self._drafted = unit.source
        place = Span(unit.source, self._draft.offset, self._draft.offset + 1)
        found = (search(classes, place) for search in (scope_at, scope_near) for classes in readings)
        return next(filter(None, found), None)
