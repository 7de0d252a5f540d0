"""`Assistant`: completes and describes the words of JML, and finds its errors, fast enough to keep up with typing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from locfaults.engine.assistance.completion import completions
from locfaults.engine.assistance.description import describe
from locfaults.engine.assistance.errors import jml_errors
from locfaults.engine.assistance.sites import Site
from locfaults.engine.interface import Files
from locfaults.engine.units import UnitCache, Units
from locfaults.java import tree
from locfaults.java.semantic import calls, library
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.symbols import ClassSymbol, symbol_of
from locfaults.java.semantic.types import classes_of
from locfaults.java.specification_files import with_specifications
from locfaults.java.syntax import parse
from locfaults.java.syntax.carets import read_caret
from locfaults.report.assistance import Completions, Description
from locfaults.report.results import Location, Problem
from locfaults.source import Source, Span

_COMMON_CLASSES = ("Object", "String", "Math", "Integer")


class Assistant:
    """Each method takes a Java or a `.jml` file. `roots` are the source roots of its settings."""

    def __init__(self) -> None:
        self._cache = UnitCache()
        self._parse_draft = lru_cache(maxsize=8)(lambda path, text: parse(Source(path, text)))
        self._prepared: set[ClassSymbol] = set()

    def complete(self, files: Files, roots: Sequence[str], source: Source, offset: int) -> Completions | None:
        """`None` outside JML."""
        if (site := self._site(files, roots, source, offset)) is None:
            return None
        return Completions(Location.of(Span(source, site.caret.start, offset)), tuple(completions(site)))

    def describe(self, files: Files, roots: Sequence[str], source: Source, offset: int) -> Description | None:
        site = self._site(files, roots, source, offset)
        return describe(site) if site else None

    def errors(self, files: Files, roots: Sequence[str], source: Source) -> Iterator[list[Problem]]:
        """In short steps, between which the other methods may be called."""
        own = self._cache.parse(source.path, source.text)
        unit, program = self._joined(files, roots, own)
        return jml_errors(unit, program.all_classes(unit), own.source)

    def prepare(self, files: Files, roots: Sequence[str], source: Source) -> Iterator[None]:
        """Reads, in short steps, the classes whose members are likely to be asked for."""
        unit, program = self._joined(files, roots, self._cache.parse(source.path, source.text))
        wanted = [library.lang(each) for each in _COMMON_CLASSES]
        for owner in program.all_classes(unit):
            types = [each.type for each in owner.fields.values()]
            for method in (each for group in owner.methods.values() for each in group):
                types += [method.result, *method.parameter_types]
                yield None
            wanted += [symbol_of(each) for type in types for each in classes_of(type)]
        for owner in wanted:
            if owner.is_library and not owner.is_unknown and owner not in self._prepared:
                for name in (name for each in owner.ancestors for name in each.method_names):
                    calls.methods_of(owner.generic, name)
                    yield None
                self._prepared.add(owner)

    def _site(self, files: Files, roots: Sequence[str], source: Source, offset: int) -> Site | None:
        caret = read_caret(source, offset)
        return Site(source, caret, partial(self._read, files, roots, source.path)) if caret else None

    def _read(
        self, files: Files, roots: Sequence[str], path: str, text: str
    ) -> tuple[tree.Unit, list[list[ClassSymbol]]]:
        own: tree.Unit = self._parse_draft(path, text)
        unit, program = self._joined(files, roots, own)
        return own, [program.all_classes(each) for each in dict.fromkeys([unit, own])]

    def _joined(self, files: Files, roots: Sequence[str], own: tree.Unit) -> tuple[tree.Unit, Program]:
        """A Java file with its `.jml` file, where `own` is either, in a program whose other files see just that."""
        self._cache.trim(in_use=0)
        units, (stem, _, suffix) = Units(files, self._cache), own.source.path.rpartition(".")
        java, unit = own.source.path, own
        if suffix == "jml":
            java = f"{stem}.java"
            if (text := files.read(java)) is not None:
                unit = with_specifications(self._cache.parse(java, text), own)
        elif suffix == "java" and (specifications := units.unit(f"{stem}.jml")):
            unit = with_specifications(own, specifications)
        units.put(java, unit)
        return unit, Program(units, roots)
