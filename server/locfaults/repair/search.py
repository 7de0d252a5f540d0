"""`plausible_patches` tries every candidate edit of one expression on the known runs."""

from __future__ import annotations

import math
from collections.abc import Iterator

from locfaults.ir.sites import Key
from locfaults.java.edits import Choices
from locfaults.java.semantic.typed import Role, Root
from locfaults.localize.patches import PatchKind
from locfaults.repair import overfitting
from locfaults.repair.patches import TypedPatch
from locfaults.repair.replacements import replacement
from locfaults.repair.templates import Hints, candidates
from locfaults.repair.trials import Tester

_CANDIDATES = 160
_LONGEST_EXPRESSION = 2_000
"""Characters. Listing an expression's edits takes time and memory that grow with the square of its length."""
_COMPLETE_PATCHES = 5
"""For each expression."""
_CHANGED_RESULTS = 1.0
"""The penalty for changing what every passing run returns."""
_CHANGED_OUTSIDE = 3.5
"""The penalty for changing the result on every input outside the precondition."""
_PER_CANDIDATE = 180
"""The charge for parsing, typing and lowering one, which no machine counts."""
_CHARACTERS_PER_CHARGE = 60


def plausible_patches(
    tester: Tester, root: Root, suspicion: float, hints: Hints, *, is_broken_guard: bool
) -> Iterator[TypedPatch]:
    """The cheapest edits first. `suspicion` says how much speaks for a fault in this expression, up to 1."""
    length = root.span.end - root.span.start
    if length > _LONGEST_EXPRESSION:
        return
    edits = candidates(root, hints)[:_CANDIDATES]
    tester.budget.spend(_PER_CANDIDATE * len(edits) * (1 + length // _CHARACTERS_PER_CHARGE))
    options = [(each, value) for each in edits if (value := replacement(root, each.apply(root)))]
    choices = Choices([value for _, value in options])
    if not options or not (trial := tester.trial({root: choices})):
        return
    kind = PatchKind.CONTRACT if root.role is Role.CLAUSE else PatchKind.CODE
    complete, lowest = 0, dict[frozenset[Key], float]()
    for index, (candidate, value) in enumerate(options):
        cost, edit = candidate.cost, candidate.edit
        if index in choices.refused or not (mends := trial.mended(index)):
            continue
        kinds = {each.kind for each in mends}
        changed = trial.changed_results(index, every=overfitting.is_only_overflow(kinds))
        evades = overfitting.evades_check(kinds, changed) and not is_broken_guard
        if changed and (evades or overfitting.flattens_results(trial, index)):
            continue
        penalty = cost - suspicion + _CHANGED_RESULTS * changed + _CHANGED_OUTSIDE * trial.changed_outside(index) ** 0.5
        is_complete = mends == tester.known.failing.keys()
        # A partial patch cannot become a fix, so only the likeliest one for the same failures matters.
        if is_complete or penalty < lowest.get(mends, math.inf):
            lowest[mends] = penalty
            yield TypedPatch(
                kind=kind, point=root.point, edit=edit, mends=mends, penalty=penalty, root=root, value=value
            )
        complete += is_complete
        if complete == _COMPLETE_PATCHES:
            return
