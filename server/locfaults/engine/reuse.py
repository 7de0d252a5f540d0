"""Keeps each method's result for as long as nothing that it rests on has changed.

A method rests on the text of the methods that it reaches, on all else in their files except other methods' contracts
and bodies, and on which files extend its classes. A pass names no line, so edits above it cost nothing. A violation
also rests on where its lines stand, on the methods that share code with it, whose contracts a fix must keep, and on
those that an edit would call. A proof also rests on what the contracts of the callees reach.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from locfaults.engine.analysis import Analysis
from locfaults.engine.memory import Digest, Kept, Memory, Name, digest
from locfaults.engine.reach import behind_verdict, reached
from locfaults.java import tree
from locfaults.java.semantic.contracts import is_checked
from locfaults.java.semantic.finality import is_effectively_final, may_be_read_early
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.semantic.typed import Root
from locfaults.report.results import Location, MethodResult, Problem

_KEPT = 4_000


class Reuse:
    def __init__(self, memory: Memory, analysis: Analysis) -> None:
        self._memory, self._units, self._analysis = memory, analysis.units, analysis
        self._outlines: dict[str, Digest | None] = {}
        self._texts: set[tuple[str, Digest]] = set()

    def _key(self, method: MethodSymbol) -> Name:
        return Name(method.span.source.path, repr(method), self._analysis.options)

    def last(self, method: MethodSymbol) -> MethodResult | None:
        """The result that the method had before, whatever has changed since."""
        kept = self._memory.get(self._key(method))
        return kept.result if kept else None

    def recall(self, method: MethodSymbol) -> Kept | None:
        kept = self._memory.get(self._key(method))
        if kept is None or any(self._outline(path) != outline for path, outline in kept.outlines.items()):
            return None
        if any(self._units.find(query) != paths for query, paths in kept.found.items()):
            return None
        is_current = kept.texts <= self._texts and (kept.setting is None or kept.setting == self._setting(method))
        return kept if is_current else None

    def remember(
        self, method: MethodSymbol, result: MethodResult, problems: Sequence[Problem], *, is_final: bool
    ) -> None:
        job = self._analysis.linked(method)
        if (
            job.refusals
            or job.loss
            or result.verdict in ("unknown", "unsupported")
            or (result.failures and self._analysis.was_cut_short)
        ):
            return  # With more time or memory, its own or a callee's, the result could be another.
        if any(unit and unit.foreign for unit in self._units.read.values()):
            return  # The text of a method does not hold a contract that is in a `.jml` file.
        if self._has_namesake(method):
            return
        setting = self._setting(method) if result.failures or problems else None
        outlines = {path: self._outline(path) for path in list(self._units.read)}
        last = job.deeper or job
        read = behind_verdict(job) | reached(last.repairer.sources if last.repairer else ())
        found, texts = dict(self._units.found), frozenset(map(_text, read))
        is_final &= not last.is_unfinished
        self._memory[self._key(method)] = Kept(result, tuple(problems), outlines, found, texts, setting, is_final)
        self._memory.move_to_end(self._key(method))
        while len(self._memory) > _KEPT:
            self._memory.popitem(last=False)

    def _has_namesake(self, method: MethodSymbol) -> bool:
        """Whether another method has the same key, as a pasted copy has until it is renamed."""
        others = (each for each in self._analysis.methods(method.file.unit) if each is not method)
        return any(each.name == method.name and repr(each) == repr(method) for each in others)

    def _setting(self, method: MethodSymbol) -> Digest:
        """Where the code that the method reads stands, and the text of the checked methods that read it too."""
        analysis = self._analysis
        job = analysis.linked(method)
        if job.domain is None:
            return ""
        methods, roots = reached(job.sources), {each for each in job.sources if isinstance(each, Root)}
        spans = [*(each.span for each in roots), *job.domain.task.uses.unchecked, *job.domain.task.uses.gaps]
        spans += [each.owner.at(each.declaration) for each in methods]
        owners = [*(each.owner for each in methods), *(each.around.owner for each in roots)]
        others = (each for unit in {owner.file.unit for owner in owners} for each in analysis.methods(unit))
        sources = [analysis.linked(each).sources for each in others if is_checked(each)]
        texts = {_text(each) for other in sources if not roots.isdisjoint(other) for each in reached(other)}
        return digest(repr((sorted(set(map(Location.of, spans))), sorted(texts))))

    def _outline(self, path: str) -> Digest | None:
        """A digest of a file without its methods' contracts and bodies. Also notes the text of each method."""
        if path not in self._outlines:
            unit = self._units.unit(path)
            self._outlines[path] = digest(repr(self._outline_of(unit))) if unit else None
        return self._outlines[path]

    def _outline_of(self, unit: tree.Unit) -> Hashable:
        methods = self._analysis.methods(unit)
        self._texts.update(map(_text, methods))
        pieces: list[Hashable] = []
        position = 0
        for method in sorted(methods, key=lambda each: each.declaration.start):
            if not method.implicit:
                pieces += unit.source.text[position : method.declaration.start].strip(), _header(method)
                position = method.declaration.end
        # Whether a field keeps the value of its initializer depends on every method.
        fields = (each for owner in self._analysis.program.all_classes(unit) for each in owner.fields.values())
        finals = [(each.name, may_be_read_early(each)) for each in fields if is_effectively_final(each)]
        return (
            *pieces,
            unit.source.text[position:].strip(),
            *finals,
            *((span.text, *sorted(kinds)) for span, kinds in unit.silenced),
        )


def _header(method: MethodSymbol) -> Hashable:
    """What decides whether a call elsewhere means this method."""
    written = method.declaration
    types = [*(each.type for each in written.parameters), *filter(None, [written.result])]
    parts = [*written.type_parameters, *types]
    return (
        repr(method),
        *sorted(written.modifiers),
        bool(written.cases),
        *(method.owner.at(each).text for each in parts),
    )


def _text(method: MethodSymbol) -> tuple[str, Digest]:
    return method.span.source.path, digest(f"{method!r} {method.owner.at(method.declaration).text}")
