"""Keeps the verdicts of passing methods for as long as nothing that they rest on has changed.

A method rests on the text of the methods that it reaches, and on all else in their files except other methods'
contracts and bodies. Its position is no part of that, so edits above it cost nothing.
"""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Hashable
from typing import NamedTuple

from locfaults.engine.units import Units
from locfaults.ir.task import Task
from locfaults.java import tree
from locfaults.java.program import Program
from locfaults.java.symbols import MethodSymbol
from locfaults.options import Options
from locfaults.report.results import MethodResult, Verdict

_KEPT = 4_000


class _Entry(NamedTuple):
    verdict: Verdict
    reason: str | None
    outlines: dict[str, int | None]
    """Of every file that the check had read."""
    texts: frozenset[tuple[str, int]]
    """Of the methods that it reached."""


Memory = OrderedDict[Hashable, _Entry]


class Reuse:
    def __init__(self, memory: Memory, units: Units, options: Options, program: Program) -> None:
        self._memory, self._units, self._options, self._program = memory, units, options, program
        self._outlines: dict[str, int | None] = {}
        self._texts: set[tuple[str, int]] = set()

    def _key(self, method: MethodSymbol) -> Hashable:
        return method.owner.source.path, repr(method), self._options

    def recall(self, method: MethodSymbol) -> tuple[Verdict, str | None] | None:
        entry = self._memory.get(self._key(method))
        if entry is None or any(self._outline(path) != outline for path, outline in entry.outlines.items()):
            return None
        return (entry.verdict, entry.reason) if entry.texts <= self._texts else None

    def remember(self, method: MethodSymbol, task: Task, result: MethodResult) -> None:
        if result.verdict not in ("holds", "holds-within-bounds", "vacuous"):
            return
        if any(unit and unit.foreign for unit in self._units.read.values()):
            return  # The text of a method does not hold a contract that is in a `.jml` file.
        subjects = [each for each in task.uses.roots if isinstance(each, MethodSymbol)]
        reached = {each for subject in subjects for each in subject.lineage if not each.owner.is_library}
        outlines = {path: self._outline(path) for path in list(self._units.read)}
        self._memory[self._key(method)] = _Entry(
            result.verdict, result.reason, outlines, frozenset(map(_text, reached))
        )
        while len(self._memory) > _KEPT:
            self._memory.popitem(last=False)

    def _outline(self, path: str) -> int | None:
        """A hash of a file without its methods' contracts and bodies. Also notes the text of each method."""
        if path not in self._outlines:
            unit = self._units.unit(path)
            self._outlines[path] = hash(self._outline_of(unit)) if unit else None
        return self._outlines[path]

    def _outline_of(self, unit: tree.Unit) -> Hashable:
        classes = self._program.all_classes(unit)
        methods = [each for owner in classes for group in owner.methods.values() for each in group]
        self._texts.update(map(_text, methods))
        pieces: list[Hashable] = []
        position = 0
        for method in sorted(methods, key=lambda each: each.declaration.start):
            declaration = method.declaration
            pieces += unit.source.text[position : declaration.start].strip(), repr(method), declaration.modifiers
            pieces += (
                bool(declaration.cases),
                declaration.result and (declaration.result.name, declaration.result.dimensions),
            )
            position = declaration.end
        # Whether a private field is in effect final depends on every method.
        finals = [field.is_final for owner in classes for field in owner.fields.values()]
        return *pieces, unit.source.text[position:].strip(), *finals


def _text(method: MethodSymbol) -> tuple[str, int]:
    return method.owner.source.path, hash((repr(method), method.owner.at(method.declaration).text))
