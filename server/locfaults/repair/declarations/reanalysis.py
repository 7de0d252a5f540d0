"""`Reanalysis` checks a patch of a declaration, which changes inputs and obligations and so cannot be lowered apart.

The edited file is parsed again, into a program of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from locfaults.inputs.domain import Domain
from locfaults.ir.sites import Key
from locfaults.ir.task import Task
from locfaults.java import tree
from locfaults.java.errors import Refusal
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic import contracts, members
from locfaults.java.semantic.program import Program, Units
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.specification_files import with_specifications
from locfaults.java.syntax import parse
from locfaults.limits import TooLarge
from locfaults.localize.patches import TextEdit
from locfaults.localize.recheck import Recheck
from locfaults.localize.subject import Context, Subject
from locfaults.search.findings import Findings
from locfaults.search.search import Search
from locfaults.source import Source, Span

_ALLOWANCE = 1_500_000
"""For all the patches of one method, in units of work."""
_PER_METHOD = 3_000
"""The charge for typing and linking, which no machine counts."""


class Insertion(NamedTuple):
    offset: int
    text: str


class Refuted(Exception):
    def __init__(self, broken: int | None = None) -> None:
        self.broken = broken
        """The index of an insertion, if a clause in it fails."""


def inserted(span: Span, insertions: Sequence[Insertion]) -> str:
    """The text of a span after insertions in it, which are in the order of the text."""
    ends = [*(each.offset for each in insertions), span.end]
    pieces = (text + span.source.text[at:end] for (at, text), end in zip(insertions, ends[1:], strict=True))
    return span.source.text[span.start : ends[0]] + "".join(pieces)


def edited_methods(
    context: Context, unit: tree.Unit, edit: TextEdit, other: tree.Unit
) -> dict[MethodSymbol, MethodSymbol]:
    """For each method of the edited file and of another, the same one after the edit."""
    edited = _EditedProgram(context, unit, _applied(edit))
    return edited.twins(unit) | edited.twins(other)


class EditedMethod(NamedTuple):
    linker: Linker
    method: MethodSymbol
    program: _EditedProgram

    def originals(self, sources: Iterable[Hashable]) -> list[MethodSymbol]:
        """The user's methods among these, as they are in the program before the edit."""
        methods = {each for each in sources if isinstance(each, MethodSymbol) and not each.owner.is_library}
        units = {self.program.original_unit(each.file.unit) for each in methods}
        return [old for unit in units for old, new in self.program.twins(unit).items() if new in methods]


def edited_method(context: Context, method: MethodSymbol, edit: TextEdit) -> EditedMethod | None:
    """The method as the user would have it after an edit of its file or of another, unless that is malformed."""
    unit = context.program.units.unit(edit.span.source.path)
    if unit is None or unit.source is not edit.span.source:
        return None
    edited = _EditedProgram(context, unit, _applied(edit))
    twin = edited.twins(method.file.unit).get(method)
    if twin is None or edited.has_new_errors or contracts.errors(twin):
        return None
    return EditedMethod(edited.linker, twin, edited)


def _applied(edit: TextEdit) -> str:
    text = edit.span.source.text
    return text[: edit.span.start] + edit.text + text[edit.span.end :]


def _whole(unit: tree.Unit) -> Span:
    return Span(unit.source, 0, len(unit.source.text))


class Reanalysis:
    def __init__(self, context: Context, subject: Subject, sources: set[Hashable]) -> None:
        """`sources` gains all that the answers rest on."""
        self._context, self._subject, self._sources = context, subject, sources
        self._spent = 0

    def verify(
        self,
        unit: tree.Unit,
        insertions: Sequence[Insertion],
        may_break: Callable[[Task], bool] | None,
        must_keep: Container[MethodSymbol] = (),
    ) -> Findings:
        """The analysis of the method after the edit of a file. Raises `Refuted` unless the edit is a fix.

        The other methods of its file and of the edited one are analyzed too, where `may_break` says so. Without it,
        the edit is private to the method. Those in `must_keep` are always analyzed, and must be understood in full.
        """
        context, method = self._context, self._subject.method
        edited = _EditedProgram(context, unit, inserted(_whole(unit), insertions), insertions)
        twins = edited.twins(method.file.unit) | edited.twins(unit)
        self._sources.update(twins)
        domain = self._link(edited, twins.pop(method)) if method in twins else None
        if domain is None or not (own := self._search(edited, domain, ())).passes or own.findings is None:
            raise Refuted
        if may_break is None:
            return own.findings
        others = (each for each in twins if contracts.is_checked(twins[each]))
        # Constructors refute most invariants, and at the least cost.
        for other in sorted(others, key=lambda each: not each.is_constructor):
            domain = self._link(edited, twins[other])
            if other in must_keep and (domain is None or domain.task.uses.gaps):
                raise Refuted
            if domain and (other in must_keep or may_break(domain.task)):
                self._check_other(edited, domain, context.subject(other))
        return own.findings

    def _link(self, edited: _EditedProgram, method: MethodSymbol) -> Domain | None:
        self._spent += _PER_METHOD
        try:
            return None if contracts.errors(method) else edited.linker.link(method)
        except Refusal:
            return None

    def _check_other(self, edited: _EditedProgram, domain: Domain, before: Subject | None) -> None:
        """A method that was not checked before answers only for the new clauses."""
        if before:
            self._sources.update(before.findings.task.uses.sources)
        tolerated = [Key(kind, edited.moved(span)) for kind, span in before.findings.failures] if before else None
        found = self._search(edited, domain, tolerated).findings
        if found is None or not found.is_covered or (before and before.findings.completes and not found.completes):
            raise Refuted

    def _search(self, edited: _EditedProgram, domain: Domain, tolerated: Container[Key] | None) -> Recheck:
        """Raises `Refuted` at a failure that is not tolerated. `None` tolerates all that are in the original text."""
        options, budget = self._context.options, self._subject.budget.apart()
        if self._spent > _ALLOWANCE * options.effort:
            raise Refuted
        search = Search(domain, options, budget)
        try:
            refutation = search.refute((), _OutsideInsertions(edited) if tolerated is None else tolerated)
        except TooLarge:
            raise Refuted from None
        finally:
            self._spent += budget.spent
        if refutation and refutation.outcome.site:
            cause = refutation.outcome.cause
            raise Refuted(edited.insertion_at(((cause and cause.site) or refutation.outcome.site).span))
        return Recheck(search.findings, None, budget.spent)


class _EditedProgram:
    def __init__(self, context: Context, unit: tree.Unit, text: str, insertions: Sequence[Insertion] = ()) -> None:
        self._original, self._insertions, self._old = context.program, insertions, unit
        self._new = parse(Source(unit.source.path, text))
        beside = next(iter(unit.foreign.values()), None)
        if specifications := beside and context.program.units.unit(beside.path):
            self._new = with_specifications(self._new, specifications)
        self._program = Program(_Replacing(context.program.units, unit, self._new), context.program.source_roots)
        self.linker = Linker(self._program, context.options.overflow, context.options.nullness)

    @property
    def has_new_errors(self) -> bool:
        before, after = (sum(note.severity == "error" for note in each.notes) for each in (self._old, self._new))
        return after > before

    def original_unit(self, unit: tree.Unit) -> tree.Unit:
        return self._old if unit is self._new else unit

    def twins(self, unit: tree.Unit) -> dict[MethodSymbol, MethodSymbol]:
        """For each method of a file of the original program, the same one here."""
        before = _methods(self._original, unit)
        after = _methods(self._program, self._new if unit is self._old else unit)
        return dict(zip(before, after, strict=True)) if len(before) == len(after) else {}

    def moved(self, span: Span) -> Span:
        """Where a span of the original program is here."""
        if span.source is not self._old.source:
            return span
        start = span.start + sum(len(text) for at, text in self._insertions if at <= span.start)
        end = span.end + sum(len(text) for at, text in self._insertions if at < span.end)
        return Span(self._new.source, start, end)

    def insertion_at(self, span: Span) -> int | None:
        shift = 0
        for index, (at, text) in enumerate(self._insertions):
            if Span(self._new.source, at + shift, at + shift + len(text)).holds(span):
                return index
            shift += len(text)
        return None


def _methods(program: Program, unit: tree.Unit) -> list[MethodSymbol]:
    return [each for owner in program.all_classes(unit) for each in members.all_methods(owner)]


@dataclass
class _OutsideInsertions:
    """The failures whose places the original text has too."""

    edited: _EditedProgram

    def __contains__(self, key: object) -> bool:
        return isinstance(key, Key) and self.edited.insertion_at(key.span) is None


class _Replacing(NamedTuple):
    """The same files, but for one."""

    units: Units
    old: tree.Unit
    new: tree.Unit

    def unit(self, path: str) -> tree.Unit | None:
        found = self.units.unit(path)
        return self.new if found is self.old else found

    def declaring(self, folder: str, name: str) -> list[str]:
        return self.units.declaring(folder, name)

    def extending(self, folder: str, name: str, *, is_root: bool) -> list[str]:
        return self.units.extending(folder, name, is_root=is_root)
