"""`Diagnosis`: all that is known of the failures of one method. Each stage adds to it, and may run out of time."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Sequence, Set
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from locfaults.ir.sites import FailureKind, Key
from locfaults.java.edits import editable
from locfaults.java.semantic import contracts
from locfaults.java.semantic.typed import Root
from locfaults.localize import clauses, ranking, signals
from locfaults.localize.consulted import fails_when_consulted
from locfaults.localize.corrections import Corrections
from locfaults.localize.evidence import Evidence
from locfaults.localize.expected import differences
from locfaults.localize.outputs import WrongPart, first_wrong_part
from locfaults.localize.patches import Change, Patch, PatchKind, TextEdit
from locfaults.localize.ranking import Suspect, SuspectRole
from locfaults.localize.signals import Hints, Signal
from locfaults.localize.slicing import Slice, Slicer
from locfaults.localize.subject import Context, Subject
from locfaults.search.findings import Run
from locfaults.source import Span

if TYPE_CHECKING:
    from locfaults.localize.omissions import Omission

_INPUTS = 3
"""On how many failing inputs the whole-method correction sets are found."""
_FULLY_ANALYZED = 3
"""Further failures of one method get their whole-method correction sets on one input only."""
_PAIRED_POINTS = 40
_COMPARING = 40_000
"""An allowance, in units of work."""


class Diagnosis:
    """The stages are `gather`, `localize`, and then repair. `ranked` gives the best ranking so far at any time."""

    def __init__(self, context: Context, subject: Subject) -> None:
        self.context, self.subject = context, subject
        self.evidence = Evidence(subject.findings, subject.budget)
        self.corrections: dict[Key, Corrections] = {}
        self.callees: Sequence[Diagnosis] = ()
        """Of the methods that the failing runs went through, those that break their own contracts."""
        self.first_in_callees: Sequence[tuple[Key, Suspect]] = ()
        """Their first suspects: `first_before_repair` until this method's own repair, and then `first_after_repair`."""
        self.clause_suspects: dict[Key, list[Suspect]] = {}
        self.patches: Sequence[Patch] = ()
        """Those that repair has found and not refuted."""
        self.ineffective: set[tuple[TextEdit, Key]] = set()
        """The patches of callees that repair has seen to leave a failure of this method as it was."""
        self.roots: dict[Span, list[Root]] = {}
        """The editable expressions of each point."""
        for root in editable(subject.findings.domain.task):
            self.roots.setdefault(root.point, []).append(root)
        self.partial: dict[Span, float] = {}
        """For each point, the greatest share of the failing runs that repair has mended by one edit there."""
        self.slices: dict[Key, Slice] = {}
        self.wrong_parts: dict[Key, WrongPart | None] = {}
        self.missing: dict[Key, dict[Span, Omission]] = {}
        """The omissions that are worth telling, once they have been sought."""
        self._omissions: list[Omission] | None = None
        self._in_correct_callees: set[Span] = set()
        self._weighed: dict[object, list[Suspect]] = {}

    def close(self) -> None:
        for each in self.corrections.values():
            each.close()

    def gather(self) -> list[Subject]:
        """Trace the runs. Returns the other methods under contract that the failing ones called or failed in."""
        self.evidence.gather()
        found: dict[Subject, None] = {}
        own = self.subject.method.owner.at(self.subject.method.declaration)
        for first, *_ in self.evidence.failing.values():
            consulted: dict[Subject, None] = {}
            for point in (*first.trace.points, *first.trace.consulted_points):
                other = None if own.holds(point) else self.context.enclosing(point)
                if other:
                    (found if point in first.trace.points else consulted)[other] = None
                    if contracts.written_cases(other.method) and not other.findings.failures:
                        self._in_correct_callees.add(point)
            for other in consulted:
                if other not in found and fails_when_consulted(self.subject, first, other):
                    found[other] = None
        return list(found)

    def localize(self) -> None:
        slicer = Slicer(self.roots)
        for key, (run, *_) in self.evidence.failing.items():
            self.slices[key] = slicer.of_failure(run.trace, run.failed_at, key.span)
            self.corrections[key] = Corrections(self.evidence, key, self.context.options, self.subject.budget)
        for each in self.corrections.values():
            each.find_paths()
        for count, (key, each) in enumerate(self.corrections.items()):
            each.find_singles(1 if count >= _FULLY_ANALYZED or self.blamed_in_callees(key) else _INPUTS)
        for key in self.corrections:
            self.clause_suspects[key] = self._suspect_clauses(key)
        for key in list(self.corrections)[:_FULLY_ANALYZED]:
            self.corrections[key].force_conditions()
            self._find_wrong_part(key)
        if any(each.singles and not any(each.singles) and not each.run.failed_at for each in self.corrections.values()):
            self.omissions()

    def _find_wrong_part(self, key: Key) -> None:
        run, budget = self.corrections[key].run, self.subject.budget
        with budget.allowance(_COMPARING):
            for difference in differences(self.context, self.subject, [Run(run.input, run.outcome)]).values():
                self.wrong_parts[key] = first_wrong_part(difference, *self.evidence.with_writes(run))

    def omissions(self) -> list[Omission]:
        """What could be added to mend the failing runs, the best first. It is sought when first asked for."""
        if self._omissions is None:
            from locfaults.localize.omissions import find_omissions, worth_telling

            self._omissions = []
            by_turns = itertools.zip_longest(*map(self.evidence.sample, self.corrections))
            runs = [run for turn in by_turns for run in turn if run]
            self._omissions = find_omissions(self.context, self.subject, runs)
            self.missing = {key: worth_telling(self._omissions, each) for key, each in self.corrections.items()}
        return self._omissions

    def ranked(self, key: Key) -> list[Suspect]:
        if key not in self.corrections:
            return []
        suspects = {each.span: each for each in (*self.weighed(key), *self.clause_suspects.get(key, ()))}
        for patch in sorted(self.patches, key=lambda each: (not each.verified, each.penalty)):
            if key in patch.mends and (patch.verified or patch.kind is PatchKind.CODE):
                role = SuspectRole.STATEMENT if patch.kind is PatchKind.CODE else SuspectRole.CONTRACT
                for point in self._points_of(patch, key):
                    span = _on_edited_line(point, patch.edit)
                    known = suspects.get(point) or Suspect(span, role)
                    suspect = suspects.get(span) or replace(known, span=span, patches=())
                    suspects[span] = replace(suspect, patches=(*suspect.patches, patch))
        order = {point: index for index, point in enumerate(self.corrections[key].run.trace.points)}
        ranked = ranking.rank(suspects.values(), order, len(self.corrections))
        if narrow := self.too_narrow(key):
            ranked.sort(key=lambda each: (not each.fixes, each.line != (narrow.source.path, narrow.line)))
        return ranked

    def too_narrow(self, key: Key) -> Span | None:
        """Where an operation overflows on huge inputs alone. Small runs show that the lines before it are right."""
        runs, passing = self.evidence.failing[key], self.evidence.passing
        is_huge = all(each.outcome.is_huge for each in runs) and not all(each.outcome.is_huge for each in passing)
        return runs[0].failed_at if is_huge and key.kind is FailureKind.OVERFLOW else None

    def _points_of(self, patch: Patch, key: Key) -> Sequence[Span]:
        """Where a patch is shown. One `nullable` patch may mend several failures, and is shown at the line of each."""
        failed_at = self.corrections[key].run.failed_at
        return [failed_at] if failed_at and patch.edit.change is Change.ALLOW_NULL else patch.points

    def weighed(self, key: Key) -> list[Suspect]:
        """The points of the code with their signals, which are kept until a stage adds to what is known."""
        blamed, missing = self.blamed_in_callees(key), self.missing.get(key, {})
        found = ((len(each.paths), len(each.singles), each.forcing.runs) for each in self.corrections.values())
        state = key, frozenset(blamed), len(missing), len(self.wrong_parts), sum(self.partial.values()), *found
        if state not in self._weighed:
            known = self.slices[key], self.wrong_parts.get(key), missing, self.partial
            hints = Hints(self.roots, *known, blamed, self._in_correct_callees)
            weighed = signals.weigh(self.evidence, key, self.corrections, hints)
            self._weighed[state] = [
                Suspect(point, SuspectRole.CONDITION if is_condition else SuspectRole.STATEMENT, values, has_reason)
                for point, (values, is_condition, has_reason) in weighed.items()
            ]
        return self._weighed[state]

    def is_complete(self, patch: Patch) -> bool:
        """Whether a patch mends every failure of the method."""
        return patch.mends == self.subject.findings.failures.keys()

    @property
    def has_complete_patch(self) -> bool:
        return any(map(self.is_complete, self.patches))

    # Faults in callees

    @cached_property
    def first_before_repair(self) -> list[tuple[Key, Suspect]]:
        """A caller is localized by these, whether or not this method has been repaired by then."""
        return self._first_suspects()

    @cached_property
    def first_after_repair(self) -> list[tuple[Key, Suspect]]:
        return self._first_suspects()

    def _first_suspects(self) -> list[tuple[Key, Suspect]]:
        return [(key, first) for key in self.corrections for first in self.ranked(key)[:1]]

    def blamed_in_callees(self, key: Key) -> set[Span]:
        """The first suspects of the callees, where every run of this failure goes through them."""
        suspects = {first.span for other, first in self.first_in_callees if self._may_share_cause(key, other, first)}
        traces = [each.trace for each in self.evidence.failing[key]]
        return {each for each in suspects if all(each in t.points or each in t.consulted_points for t in traces)}

    def _may_share_cause(self, key: Key, of_callee: Key, first: Suspect) -> bool:
        """Whether the first suspect of a callee's failure may be the cause of this method's failure too."""
        if first.role is SuspectRole.CONTRACT or (of_callee.kind is FailureKind.OVERFLOW and of_callee != key):
            return False
        # If the callee's fix leaves this failure as it was, the two have different causes.
        return not first.fixes or any((each.edit, key) not in self.ineffective for each in first.fixes)

    # Faults in the contract

    def _suspect_clauses(self, key: Key) -> list[Suspect]:
        may_be_code = bool(self.blamed_in_callees(key) or any(self.corrections[key].singles))
        found = clauses.suspects(self.context, self.subject, key, self.roots, may_be_code=may_be_code)
        return [Suspect(span, SuspectRole.CONTRACT, {blame: 1.0}, is_listed=True, blame=blame) for span, blame in found]

    # Two faults

    def two_faults(self) -> tuple[Span, Span] | None:
        """Two lines, in the order of the text, that explain every failing input between them, where no one does."""
        return None if self.has_complete_patch else self._pair_by_patches() or self._pair_by_correction_sets()

    def _pair_by_patches(self) -> tuple[Span, Span] | None:
        failures = len(self.corrections)
        patches = sorted(self.patches, key=lambda each: each.penalty)
        return _covering_pair([(each.point, each.mends) for each in patches], failures) if failures > 1 else None

    def _pair_by_correction_sets(self) -> tuple[Span, Span] | None:
        if len({key.kind is FailureKind.OVERFLOW for key in self.corrections}) > 1:
            return None  # An overflow beside another failure often has the same cause, on another line.
        inputs = [singles for each in self.corrections.values() for singles in each.singles if singles]
        if len(inputs) < 2:
            return None
        suspects = sorted((each for key in self.corrections for each in self.ranked(key)), key=lambda each: -each.score)
        points = dict.fromkeys(each.span for each in suspects if not each.signals.get(Signal.ONLY_RETURNS))
        explained = [(point, {index for index, singles in enumerate(inputs) if point in singles}) for point in points]
        if any(len(each) == len(inputs) for _, each in explained):
            return None
        return _covering_pair(explained, len(inputs))


def _covering_pair(explained: Sequence[tuple[Span, Set[Hashable]]], total: int) -> tuple[Span, Span] | None:
    """The first two points, on different lines, that explain `total` things between them."""
    for (first, some), (second, others) in itertools.combinations(explained[:_PAIRED_POINTS], 2):
        if len(some | others) == total and (first.source, first.line) != (second.source, second.line):
            return (first, second) if first.order < second.order else (second, first)
    return None


def _on_edited_line(point: Span, edit: TextEdit) -> Span:
    """The point, or where that has several lines, its part on the line of the edit."""
    edit = next((each for each in edit.small if point.holds(each.span)), edit)
    line = edit.span.line
    if line == point.line or not point.holds(edit.span) or edit.change is Change.ADD_PRECONDITION:
        return point
    source, text = point.source, point.source.line_text(line)
    first = source.offset(line) + len(text) - len(text.lstrip())
    return Span(source, first, min(point.end, source.offset(line) + len(text.rstrip())))
