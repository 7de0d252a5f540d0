"""Edits at several places of one expression."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import combinations, pairwise

from locfaults.localize.patches import Change, TextEdit
from locfaults.repair.patches import spanning
from locfaults.repair.templates.editor import Candidate
from locfaults.repair.templates.mistakes import Mistake

_PAIRED = 24
"""How many of the cheapest edits are tried in pairs."""
_FEW = 10
"""The edits of one kind are all tried in pairs if there are no more than this."""


def repeated(single: Sequence[Candidate]) -> Iterator[Candidate]:
    """The same edit wherever it applies, as for `a % 4 < 1 && b % 4 < 1`."""
    alike: defaultdict[tuple[str, str], list[Candidate]] = defaultdict(list)
    for each in single:
        if each.edit.change in (Change.REPLACE, Change.REMOVE):
            alike[each.edit.old, each.edit.new].append(each)
    for group in alike.values():
        if len(group) > 1 and _are_apart(edits := [each.edit for each in group]):
            yield everywhere(group[0], edits)


def everywhere(first: Candidate, edits: Sequence[TextEdit]) -> Candidate:
    return Candidate({**first.signals, Mistake.REPEATED: 1.0}, spanning(edits, Change.SEVERAL))


def pairs(single: Sequence[Candidate]) -> Iterator[Candidate]:
    """Of the commonest edits, and of those of one kind, since a mistake tends to be made twice."""
    simple = [each for each in single if not each.edit.parts]
    kinds: defaultdict[frozenset[Enum], list[Candidate]] = defaultdict(list)
    for each in simple:
        kinds[frozenset(each.signals)].append(each)
    for group in (simple[:_PAIRED], *(each for each in kinds.values() if len(each) <= _FEW)):
        for first, second in combinations(group, 2):
            if _are_apart(edits := [first.edit, second.edit]):
                link = Mistake.SAME_KIND if first.signals.keys() == second.signals.keys() else Mistake.SECOND_MISTAKE
                signals = second.signals if link is Mistake.SAME_KIND else {**first.signals, **second.signals}
                yield Candidate({**signals, link: 1.0}, spanning(edits, Change.SEVERAL))


def _are_apart(edits: Sequence[TextEdit]) -> bool:
    spans = sorted((each.span for each in edits), key=lambda each: each.order)
    return all(first.end <= second.start and first.start < second.start for first, second in pairwise(spans))
