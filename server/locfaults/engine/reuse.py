"""Keeps each method's result for as long as nothing that it rests on has changed.

A method rests on the text of the methods that it reaches, and on all else in their files except other methods'
contracts and bodies. A pass names no line, so edits above it cost nothing. A violation also rests on where its lines
stand, on the methods that share code with it, whose contracts a fix must keep, and on those that an edit would call.
"""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from locfaults.engine.analysis import Analysis
from locfaults.engine.units import Units
from locfaults.java import tree
from locfaults.java.lower.contracts import is_checked
from locfaults.java.symbols import MethodSymbol
from locfaults.report.results import Location, MethodResult, Problem

_KEPT = 4_000


class Kept(NamedTuple):
    result: MethodResult
    problems: Sequence[Problem]
    outlines: dict[str, int | None]
    """Of every file that the check had read."""
    texts: frozenset[tuple[str, int]]
    """Of the methods that it reached."""
    setting: Hashable
    """What else a result that names lines rests on."""


Memory = OrderedDict[Hashable, Kept]


class Reuse:
    def __init__(self, memory: Memory, units: Units, analysis: Analysis) -> None:
        self._memory, self._units, self._analysis = memory, units, analysis
        self._outlines: dict[str, int | None] = {}
        self._texts: set[tuple[str, int]] = set()

    def _key(self, method: MethodSymbol) -> Hashable:
        return method.owner.source.path, repr(method), self._analysis.options

    def last(self, method: MethodSymbol) -> MethodResult | None:
        """The result that the method had before, whatever has changed since."""
        kept = self._memory.get(self._key(method))
        return kept.result if kept else None

    def recall(self, method: MethodSymbol) -> Kept | None:
        kept = self._memory.get(self._key(method))
        if kept is None or any(self._outline(path) != outline for path, outline in kept.outlines.items()):
            return None
        is_current = kept.texts <= self._texts and (kept.setting is None or kept.setting == self._setting(method))
        return kept if is_current else None

    def remember(self, method: MethodSymbol, result: MethodResult, problems: Sequence[Problem]) -> None:
        job = self._analysis.linked(method)
        if job.task is None or result.verdict == "unknown" or (result.failures and self._analysis.has_timed_out):
            return  # With more time, its own or a callee's, the result could be another.
        if any(unit and unit.foreign for unit in self._units.read.values()):
            return  # The text of a method does not hold a contract that is in a `.jml` file.
        if self._has_namesake(method):
            return
        setting = self._setting(method) if result.failures or problems else None
        outlines = {path: self._outline(path) for path in list(self._units.read)}
        reached = _reached([*job.task.uses.roots, *(job.diagnosis.mender.read if job.diagnosis else ())])
        self._memory[self._key(method)] = Kept(result, problems, outlines, frozenset(map(_text, reached)), setting)
        self._memory.move_to_end(self._key(method))
        while len(self._memory) > _KEPT:
            self._memory.popitem(last=False)

    def _has_namesake(self, method: MethodSymbol) -> bool:
        """Whether another method has the same key, as a pasted copy has until it is renamed."""
        others = (each for each in self._analysis.methods(method.owner.unit) if each is not method)
        return any(each.name == method.name and repr(each) == repr(method) for each in others)

    def _setting(self, method: MethodSymbol) -> Hashable:
        """Where the code that the method reads stands, and the text of the checked methods that read it too."""
        analysis = self._analysis
        task = analysis.linked(method).task
        if task is None:
            return ()
        roots, holes, reached = task.uses.roots, analysis.linker.holes, _reached(task.uses.roots)
        shared = {each for each in roots if isinstance(each, tree.Expr) and each in holes}
        spans = [holes[each].span for each in shared]
        spans += [*task.uses.unchecked, *(each.owner.at(each.declaration) for each in reached)]
        owners = [*(each.owner for each in reached), *(holes[each].owner for each in shared)]
        others = (each for unit in {owner.unit for owner in owners} for each in analysis.methods(unit))
        tasks = [analysis.linked(each).task for each in others if is_checked(each)]
        sharing = [other for other in tasks if other and not shared.isdisjoint(other.uses.roots)]
        texts = frozenset(_text(each) for other in sharing for each in _reached(other.uses.roots))
        return frozenset(map(Location.of, spans)), texts

    def _outline(self, path: str) -> int | None:
        """A hash of a file without its methods' contracts and bodies. Also notes the text of each method."""
        if path not in self._outlines:
            unit = self._units.unit(path)
            self._outlines[path] = hash(self._outline_of(unit)) if unit else None
        return self._outlines[path]

    def _outline_of(self, unit: tree.Unit) -> Hashable:
        classes = self._analysis.program.all_classes(unit)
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


def _reached(roots: Iterable[object]) -> set[MethodSymbol]:
    subjects = [each for each in roots if isinstance(each, MethodSymbol)]
    return {each for subject in subjects for each in subject.lineage if not each.owner.is_library}


def _text(method: MethodSymbol) -> tuple[str, int]:
    return method.owner.source.path, hash((repr(method), method.owner.at(method.declaration).text))
