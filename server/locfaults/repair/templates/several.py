"""Edits at several places of one expression."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import combinations, islice, pairwise

from locfaults.localize.patches import Change, TextEdit
from locfaults.repair.patches import spanning
from locfaults.repair.templates.editor import Candidate
from locfaults.repair.templates.mistakes import Mistake

_PAIRED = 24
"""How many of the cheapest edits are tried in pairs."""
_WHATEVER_THE_OPERAND = (Mistake.MISSING_ABS, Mistake.DIGIT_CODE, Mistake.IDENTITY)


def repeated(single: Sequence[Candidate]) -> Iterator[Candidate]:
    """The same edit wherever it applies, as for `a % 4 < 1 && b % 4 < 1`."""
    alike: defaultdict[object, list[Candidate]] = defaultdict(list)
    for each in single:
        if each.edit.change in (Change.REPLACE, Change.REMOVE):
            mistake = next(iter(each.signals))
            alike[mistake if mistake in _WHATEVER_THE_OPERAND else (each.edit.old, each.edit.new)].append(each)
    for group in alike.values():
        # Of two edits that lie one in the other, the inner one is repeated.
        edits = [a.edit for a in group if not any(a is not b and a.edit.span.holds(b.edit.span) for b in group)]
        if len(edits) > 1 and _are_apart(edits):
            yield everywhere(group[0], edits)


def everywhere(first: Candidate, edits: Sequence[TextEdit]) -> Candidate:
    return Candidate({**first.signals, Mistake.REPEATED: 1.0}, spanning(edits, Change.SEVERAL))


def pairs(single: Sequence[Candidate]) -> Iterator[Candidate]:
    simple = islice((each for each in single if not each.edit.parts), _PAIRED)
    for first, second in combinations(simple, 2):
        if _are_apart([first.edit, second.edit]):
            signals: Counter[Enum] = Counter([*first.signals, *second.signals, Mistake.SECOND_MISTAKE])
            yield Candidate(dict(signals), spanning([first.edit, second.edit], Change.SEVERAL))


def _are_apart(edits: Sequence[TextEdit]) -> bool:
    spans = sorted((each.span for each in edits), key=lambda each: each.order)
    return all(first.end <= second.start and first.start < second.start for first, second in pairwise(spans))
