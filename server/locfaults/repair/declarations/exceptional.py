"""`propose` gives an exceptional case the `requires` that it lacks: the condition of its `signals` clauses."""

from __future__ import annotations

from enum import Enum

from locfaults.java.semantic import typed
from locfaults.localize import slips
from locfaults.localize.patches import Change, Patch, PatchKind, TextEdit
from locfaults.localize.subject import Subject
from locfaults.repair.declarations.reanalysis import Insertion, Reanalysis, Refuted, inserted
from locfaults.repair.signals import Declaration
from locfaults.source import Span


def propose(subject: Subject, reanalysis: Reanalysis) -> list[Patch]:
    failures, cases = subject.findings.failures, slips.unconditional_cases(subject.method)
    blamed = [each for each in cases if any(key.span == each.span for key in failures)]
    conditions = [_condition(each) for each in cases]
    if not (blamed and all(conditions)) or len({each.method for each in cases}) > 1:
        return []
    unit = cases[0].method.file.unit
    if unit.foreign:
        return []
    insertions = [Insertion(case.span.end, f" requires {text};") for case, text in zip(cases, conditions, strict=True)]
    name = subject.method.name
    try:
        verified = reanalysis.verify(
            unit, insertions, lambda task: any(getattr(each, "name", None) == name for each in task.uses.sources)
        )
    except Refuted:
        return []
    span = Span(unit.source, insertions[0].offset, insertions[-1].offset)
    edit = TextEdit(span, inserted(span, insertions), Change.ADD_PRECONDITION, new=conditions[0])
    signals: dict[Enum, float] = {Declaration.CONDITION_OF_CASE: 1.0}
    kind, mends = PatchKind.CONTRACT, frozenset(failures)
    return [Patch(kind=kind, point=blamed[0].span, edit=edit, mends=mends, signals=signals, verified=verified)]


def _condition(case: typed.Case) -> str:
    """Empty unless each `signals` clause has one."""
    predicates = [each.predicate for each in case.signals if isinstance(each, typed.Signals)]
    roots = [each.root for each in predicates if each and each.root.value.constant is None]
    # A clause of several lines has an `@` at the start of each.
    texts = [" ".join(line.strip().lstrip("@ \t") for line in each.span.text.splitlines()) for each in roots]
    return " || ".join(texts if len(texts) == 1 else map("({})".format, texts)) if len(roots) == len(predicates) else ""
