"""`propose` undoes the slips that people make in JML and not in Java, in the clauses that fail."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from locfaults.ir.sites import FailureKind, Key
from locfaults.ir.sorts import BOOLEAN
from locfaults.java import tree
from locfaults.java.edits import Choices
from locfaults.java.semantic import typed
from locfaults.java.semantic.typed import Role, Root
from locfaults.java.walk import children, walk
from locfaults.localize import slips
from locfaults.localize.diagnosis import Diagnosis
from locfaults.localize.patches import Change, PatchKind, TextEdit
from locfaults.repair.patches import Step, TypedPatch, merged, spanning
from locfaults.repair.replacements import replacement
from locfaults.repair.signals import ClauseSlip
from locfaults.repair.trials import Tester
from locfaults.source import Span

_EDITS = 24
"""For each clause."""
_PER_EDIT = 180
"""The charge for parsing, typing and lowering one, which no machine counts."""
_LOGICAL = ("&&", "||", "&", "|", "^")
_OF_TWO_STATES = (FailureKind.POSTCONDITION, FailureKind.CONSTRAINT)
_PLACES = (tree.Name, tree.Select, tree.Index, tree.Call)
_Edit = tuple[ClauseSlip, TextEdit]


def has_evident_slip(diagnosis: Diagnosis) -> bool:
    """Whether a failing clause cannot be what was meant, so that the code must not be bent to meet it."""
    return any(slips.compares_with_itself(each) or slips.ignores_its_variable(each) for each in _failing(diagnosis))


def propose(diagnosis: Diagnosis, tester: Tester) -> Iterator[TypedPatch]:
    failures = diagnosis.subject.findings.failures
    yield from _with_every_old(diagnosis, tester)
    for root in _failing(diagnosis):
        has_two_states = any(Key(kind, root.point) in failures for kind in _OF_TWO_STATES)
        found = [*_groupings(root), *_quantified(root), *(_old_values(root) if has_two_states else ())]
        edits = list(dict.fromkeys(found))[:_EDITS]
        tester.budget.spend(_PER_EDIT * len(edits))
        options = [(slip, edit, value) for slip, edit in edits if (value := replacement(root, _applied(root, edit)))]
        choices = Choices([value for *_, value in options])
        trial = tester.trial({root: choices}) if options else None
        for index, (slip, edit, value) in enumerate(options):
            if trial and index not in choices.refused and (mends := trial.mended(index)):
                yield TypedPatch.of([Step.of_root(root, value, edit)], PatchKind.CONTRACT, mends, {slip: 1.0})


def _with_every_old(diagnosis: Diagnosis, tester: Tester) -> Iterator[TypedPatch]:
    """Whoever forgets `\\old` in one postcondition forgets it in the next, which the first failure hides."""
    first = next(filter(slips.compares_with_itself, _failing(diagnosis)), None)
    if first is None:
        return
    others = (each for each in slips.postconditions(first.around.method) if each is not first)
    steps = []
    for root in (first, *filter(slips.compares_with_itself, others)):
        edits = (edit for _, edit in islice(_old_values(root), 1))
        steps += [
            Step.of_root(root, value, each) for each in edits if (value := replacement(root, _applied(root, each)))
        ]
    trial = tester.trial(merged(steps)) if len(steps) > 1 else None
    if trial and (mends := trial.mended()):
        yield TypedPatch.of(steps, PatchKind.CONTRACT, mends, {ClauseSlip.OLD_ON_THE_RIGHT: 1.0})


def _failing(diagnosis: Diagnosis) -> list[Root]:
    points = dict.fromkeys(key.span for key in diagnosis.subject.findings.failures)
    return [root for point in points for root in diagnosis.roots.get(point, ()) if root.role is Role.CLAUSE]


def _applied(root: Root, edit: TextEdit) -> str:
    source, start, end = root.span
    return source.text[start : edit.span.start] + edit.text + source.text[edit.span.end : end]


def _groupings(root: Root) -> Iterator[_Edit]:
    """`==` binds more tightly than the operators of logic, so `\\result == a && b` is `(\\result == a) && b`."""
    truths = {(each.span.start, each.span.end) for each in _values(root) if each.type.sort is BOOLEAN}

    def is_equivalence(node: tree.Expr) -> bool:
        is_equality = isinstance(node, tree.Binary) and node.operator in ("==", "!=")
        return is_equality and any((each.start, each.end) in truths for each in children(node))

    for node in walk(root.syntax):
        first = node
        while isinstance(first, tree.Conditional) or (isinstance(first, tree.Binary) and first.operator in _LOGICAL):
            first = first.condition if isinstance(first, tree.Conditional) else first.left
        if first is not node and isinstance(first, tree.Binary) and is_equivalence(first):
            yield _parenthesized(Span(root.span.source, first.right.start, node.end))
        is_logical = isinstance(node, tree.Binary) and node.operator in _LOGICAL
        if isinstance(node, tree.Binary) and is_logical and is_equivalence(node.right):
            yield _parenthesized(Span(root.span.source, node.start, children(node.right)[0].end))


def _parenthesized(span: Span) -> _Edit:
    return ClauseSlip.PRECEDENCE, TextEdit(span, f"({span.text})", Change.ADD_PARENTHESES, span.text)


def _quantified(root: Root) -> Iterator[_Edit]:
    """The quantified variable in the place of another: at each use in the body, or at one."""
    for quantifier in (each for each in _values(root) if isinstance(each, typed.Quantifier)):
        named = [each for each in typed.walk(quantifier.body) if isinstance(each, typed.LocalRef)]
        for variable in quantifier.variables:
            others = [each for each in named if each.local is not variable and each.type is variable.type]
            replaced = dict.fromkeys(each.local for each in others)
            groups = [[each for each in others if each.local is local] for local in replaced]
            for uses in (*groups, *([each] for each in others)):
                spans = list(dict.fromkeys(each.span for each in uses))
                yield ClauseSlip.QUANTIFIED_VARIABLE, _replaced(spans, [variable.name] * len(spans))


def _old_values(root: Root) -> Iterator[_Edit]:
    """`\\old` around all that the right sides of the comparisons read, and then around each place, from the last."""
    changeable = [each.span for each in _values(root) if _may_change(each)]

    def places(node: tree.Node) -> Iterator[Span]:
        span = Span(root.span.source, node.start, node.end)
        is_of_jml = isinstance(node, tree.Call) and node.name.startswith("\\")
        if isinstance(node, _PLACES) and span in changeable and not is_of_jml:
            yield span
        elif not is_of_jml:
            yield from (each for child in children(node) for each in places(child))

    every = list(places(root.syntax))
    equalities = [each for each in walk(root.syntax) if isinstance(each, tree.Binary) and each.operator == "=="]
    right = [span for span in every if any(each.right.start <= span.start < each.right.end for each in equalities)]
    for index, spans in enumerate(filter(None, (right, *([each] for each in reversed(every))))):
        slip = ClauseSlip.OLD_ON_THE_RIGHT if right and not index else ClauseSlip.OLD_ELSEWHERE
        if slip is ClauseSlip.OLD_ON_THE_RIGHT or spans != right:
            yield slip, _replaced(spans, [f"\\old({each.text})" for each in spans])


def _may_change(node: typed.Expr) -> bool:
    if isinstance(node, typed.FieldRef):
        return not node.field.is_final
    return isinstance(node, typed.Index | typed.Call) or (isinstance(node, typed.Length) and _may_change(node.array))


def _values(root: Root) -> Iterator[typed.Expr]:
    return (each for each in typed.walk(root.value) if isinstance(each, typed.Expr))


def _replaced(spans: Sequence[Span], texts: Sequence[str]) -> TextEdit:
    edits = [TextEdit(span, text, Change.REPLACE, span.text, text) for span, text in zip(spans, texts, strict=True)]
    return edits[0] if len(edits) == 1 else spanning(edits, Change.SEVERAL)
