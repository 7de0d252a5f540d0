"""A value that is overwritten before a later statement reads it, as in a swap without a temporary."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count

from locfaults.java import tree
from locfaults.java.edits import Side
from locfaults.java.semantic import typed
from locfaults.java.slots import Written, typed_statements
from locfaults.java.walk import walk
from locfaults.localize.patches import Change, TextEdit
from locfaults.repair.patches import Step, spanning
from locfaults.repair.proposals import Proposal
from locfaults.repair.statements.drafter import Drafter, names_in
from locfaults.repair.statements.mistakes import StatementMistake as Mistake

_FURTHEST = 3


def edits(drafter: Drafter) -> Iterator[Proposal]:
    for first in drafter.statements:
        match first.node:
            case typed.Evaluate(root=typed.Root(value=typed.Assign(target=lost) | typed.Update(target=lost))):
                later = first.next
                for _ in range(_FURTHEST):
                    if later and isinstance(later.syntax, tree.Evaluate) and (reads := _reads(drafter, later, lost)):
                        build = partial(_kept, drafter, first, lost, later, reads)
                        yield drafter.propose(Mistake.MISSING_TEMPORARY, later, build)
                    later = later and later.next


def _reads(drafter: Drafter, later: Written, lost: typed.Expr) -> list[tree.Node]:
    assert isinstance(later.syntax, tree.Evaluate)
    effect, text = later.syntax.expression, lost.span.text.split()
    value = effect.value if isinstance(effect, tree.Assign) else effect
    parts = () if isinstance(value, tree.Increment) else walk(value)
    return [each for each in parts if isinstance(each, tree.Expr) and drafter.text(each).split() == text]


def _kept(
    drafter: Drafter, first: Written, lost: typed.Expr, later: Written, reads: list[tree.Node]
) -> list[Step] | None:
    taken, owner = names_in(drafter.method.declaration), drafter.method.owner
    name = next(each for each in (f"tmp{number if number > 1 else ''}" for number in count(1)) if each not in taken)
    declaration = f"{lost.type} {name} = {lost.span.text};"
    uses = spanning([TextEdit(owner.at(each), name, Change.REPLACE) for each in reads], Change.REPLACE)
    whole = later.span.source.text
    reading = whole[later.span.start : uses.span.start] + uses.text + whole[uses.span.end : later.span.end]
    statements = typed_statements(later.scope, declaration + reading)
    if not statements:
        return None
    edit = spanning([drafter.layout.before(first, [declaration]), uses], Change.KEEP_VALUE, lost.span.text, name)
    changes = {first.anchor(Side.BEFORE): statements[:1], later.anchor(Side.INSTEAD): statements[1:]}
    return drafter.step(later.point, edit, changes)
