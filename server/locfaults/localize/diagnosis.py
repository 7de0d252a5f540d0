"""`Diagnosis`: all that is known of the failures of one method. Each stage adds to it, and may run out of time."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Sequence, Set
from dataclasses import replace
from functools import cached_property

from locfaults.ir.sites import FailureKind, Key
from locfaults.java import tree
from locfaults.java.edits import editable
from locfaults.java.semantic import contracts
from locfaults.java.semantic.typed import Role, Root
from locfaults.java.walk import walk
from locfaults.localize import clauses, ranking
from locfaults.localize.clauses import Blame
from locfaults.localize.corrections import Corrections
from locfaults.localize.evidence import Evidence
from locfaults.localize.patches import Change, Patch, PatchKind, TextEdit
from locfaults.localize.ranking import Hints, Signal, Suspect, SuspectRole
from locfaults.localize.subject import Context, Subject
from locfaults.source import Span

_INPUTS = 3
"""On how many failing inputs the whole-method correction sets are found."""
_FULLY_ANALYZED = 3
"""Further failures of one method get their whole-method correction sets on one input only."""
_PAIRED_POINTS = 40
_MAY_BE_WRONG = (FailureKind.LOOP_INVARIANT, FailureKind.ASSERTION, FailureKind.TERMINATION)
"""The kinds of failure whose own clause is a suspect."""
_OPERATIONS = {tree.Binary, tree.Unary, tree.Increment, tree.Conditional, tree.Literal}


class Diagnosis:
    """The stages are `gather`, `localize`, and then repair. `ranked` gives the best ranking so far at any time."""

    def __init__(self, context: Context, subject: Subject) -> None:
        self.context, self.subject = context, subject
        self.evidence = Evidence(subject.findings, subject.budget)
        self.corrections: dict[Key, Corrections] = {}
        self.callees: Sequence[Diagnosis] = ()
        """Of the methods that the failing runs went through, those that break their own contracts."""
        self.clause_suspects: dict[Key, list[Suspect]] = {}
        self.patches: Sequence[Patch] = ()
        """Those that repair has found and not refuted."""
        self.ineffective: set[tuple[TextEdit, Key]] = set()
        """The patches of callees that repair has seen to leave a failure of this method as it was."""
        self.roots: dict[Span, list[Root]] = {}
        """The editable expressions of each point."""
        for root in editable(subject.findings.domain.task):
            self.roots.setdefault(root.point, []).append(root)
        self._in_correct_callees: set[Span] = set()
        self._weighed: dict[object, list[Suspect]] = {}

    def close(self) -> None:
        for each in self.corrections.values():
            each.close()

    def gather(self) -> list[Subject]:
        """Trace the runs. Returns the other methods under contract that the failing ones went through."""
        self.evidence.gather()
        found: dict[Subject, None] = {}
        own = self.subject.method.owner.at(self.subject.method.declaration)
        for first, *_ in self.evidence.failing.values():
            for point in (*first.trace.points, *first.trace.consulted_points):
                other = None if own.holds(point) else self.context.enclosing(point)
                if other:
                    found[other] = None
                    if contracts.written_cases(other.method) and not other.findings.failures:
                        self._in_correct_callees.add(point)
        return list(found)

    def localize(self) -> None:
        for key in self.evidence.failing:
            self.corrections[key] = Corrections(self.evidence, key, self.context.options, self.subject.budget)
        for each in self.corrections.values():
            each.find_paths()
        for count, (key, each) in enumerate(self.corrections.items()):
            each.find_singles(1 if count >= _FULLY_ANALYZED or self.blamed_in_callees(key) else _INPUTS)
        for key in self.corrections:
            self.clause_suspects[key] = self._suspect_clauses(key)

    def ranked(self, key: Key) -> list[Suspect]:
        if key not in self.corrections:
            return []
        suspects = {each.span: each for each in (*self.weighed(key), *self.clause_suspects.get(key, ()))}
        for patch in sorted(self.patches, key=lambda each: (not each.verified, each.penalty)):
            if key in patch.mends and (patch.verified or patch.kind is PatchKind.CODE):
                # Each of the nulls that one patch allows has a line of its own.
                point = (patch.edit.change is Change.ALLOW_NULL and self.corrections[key].run.failed_at) or patch.point
                span = _on_edited_line(point, patch.edit)
                role = SuspectRole.STATEMENT if patch.kind is PatchKind.CODE else SuspectRole.CONTRACT
                known = suspects.get(point) or Suspect(span, role)
                suspect = suspects.get(span) or replace(known, span=span, patches=())
                suspects[span] = replace(suspect, patches=(*suspect.patches, patch))
        order = {point: index for index, point in enumerate(self.corrections[key].run.trace.points)}
        return ranking.rank(list(suspects.values()), order)

    def weighed(self, key: Key) -> list[Suspect]:
        """The points of the code with their scores, which change only with new correction sets or callees' patches."""
        blamed = self.blamed_in_callees(key)
        state = key, frozenset(blamed), *((len(each.paths), len(each.singles)) for each in self.corrections.values())
        if state not in self._weighed:
            hints = Hints(blamed, self._in_correct_callees, self._operations)
            self._weighed[state] = ranking.weigh(self.evidence, key, self.corrections, hints)
        return self._weighed[state]

    @cached_property
    def _operations(self) -> dict[Span, int]:
        ran = {
            point
            for each in self.corrections.values()
            for point in (*each.run.trace.points, *each.sizes, each.run.failed_at)
            if point
        }
        return {point: sum(map(_count_operations, self.roots.get(point, ()))) for point in ran}

    def is_complete(self, patch: Patch) -> bool:
        """Whether a patch mends every failure of the method."""
        return patch.mends == self.subject.findings.failures.keys()

    @property
    def has_complete_patch(self) -> bool:
        return any(map(self.is_complete, self.patches))

    # Faults in callees

    def blamed_in_callees(self, key: Key) -> set[Span]:
        """The first suspects of the callees, where every run of this failure goes through them."""
        suspects = {
            first.span
            for callee in self.callees
            for other in callee.corrections
            for first in callee.ranked(other)[:1]
            if self._may_share_cause(key, other, first)
        }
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
        def suspect(span: Span, blame: Blame, is_at_fault: bool) -> Suspect:
            return Suspect(span, SuspectRole.CONTRACT, is_listed=True, blame=blame, is_at_fault=is_at_fault)

        if contradicting := clauses.contradicting_clauses(self.subject, key):
            blame = Blame.UNSATISFIABLE if len(contradicting) == 1 else Blame.CONTRADICTORY
            return [suspect(each, blame, True) for each in contradicting]
        if key.kind is FailureKind.UNDEFINED_CONTRACT:
            may_be_code = self.blamed_in_callees(key) or any(self.corrections[key].singles)
            return [suspect(key.span, Blame.ILL_DEFINED, not may_be_code)]
        clause = next((each for each in self.roots.get(key.span, ()) if each.role is Role.CLAUSE), None)
        if key.kind not in _MAY_BE_WRONG or clause is None:
            return []
        rest_holds = clauses.rest_holds_without(self.context, self.subject, key, clause)
        return [suspect(key.span, Blame.REST_HOLDS if rest_holds else Blame.MAY_BE_WRONG, rest_holds)]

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


def _count_operations(root: Root) -> int:
    """Those in a lambda count for its own points."""
    inner = {each for node in walk(root.syntax) if isinstance(node, tree.Lambda | tree.Class) for each in walk(node)}
    nodes = (each for each in walk(root.syntax) if each not in inner)
    return sum(type(each) in _OPERATIONS or (type(each) is tree.Assign and each.operator != "=") for each in nodes)


def _on_edited_line(point: Span, edit: TextEdit) -> Span:
    """The point, or where that has several lines, its part on the line of the edit."""
    line = edit.span.line
    if line == point.line or not point.holds(edit.span) or edit.change is Change.ADD_PRECONDITION:
        return point
    source, text = point.source, point.source.line_text(line)
    first = source.offset(line) + len(text) - len(text.lstrip())
    return Span(source, first, min(point.end, source.offset(line) + len(text.rstrip())))
