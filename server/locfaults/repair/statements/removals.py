"""A statement that should not be there, or not always run."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import partial

from locfaults.java.edits import Side
from locfaults.java.semantic import typed
from locfaults.java.slots import Written
from locfaults.localize.weights import weight
from locfaults.repair.patches import Step
from locfaults.repair.proposals import Deferred, Proposal
from locfaults.repair.statements import guards
from locfaults.repair.statements.drafter import Drafter, is_pinned
from locfaults.repair.statements.mistakes import StatementMistake as Mistake

_SIMPLE = (typed.Evaluate, typed.Break, typed.Continue, typed.Return)


def edits(drafter: Drafter) -> Iterator[Proposal | Deferred]:
    for written in drafter.statements:
        node = written.node
        if is_pinned(node):
            continue
        # An edit of the condition is the way to guard all that a plain `if` governs.
        has_guard = written.is_alone and written.parent is not None and _is_plain_if(written.parent.node)
        if isinstance(node, _SIMPLE) and not has_guard:
            lowest = -weight(Mistake.MISSING_GUARD) - weight(Mistake.UNDER_KNOWN_CONDITION)
            yield Deferred(lowest - drafter.suspicion(written), partial(guards.around_old, drafter, written))
        if (isinstance(node, _SIMPLE) or _is_plain_if(node)) and not written.is_alone:
            yield drafter.propose(Mistake.EXTRA_STATEMENT, written, partial(_removal, drafter, written), _kin(node))
        if isinstance(node, typed.If) and node.otherwise and not isinstance(node.otherwise, typed.If):
            yield from _without_else(drafter, written, node.otherwise)


def _is_plain_if(node: typed.Stmt) -> bool:
    return isinstance(node, typed.If) and node.otherwise is None


def _kin(node: typed.Stmt) -> Hashable:
    """Calls of one method are left behind together, as those are that print what a variable holds."""
    value = node.root.value if isinstance(node, typed.Evaluate) else None
    return (Mistake.EXTRA_STATEMENT, value.method.name) if isinstance(value, typed.Call) else None


def _removal(drafter: Drafter, written: Written) -> list[Step]:
    return drafter.step(written.point, drafter.layout.removal(written), {written.anchor(Side.INSTEAD): []})


def _without_else(drafter: Drafter, written: Written, otherwise: typed.Stmt) -> Iterator[Proposal]:
    inside = [each for each in drafter.statements if each.parent is written and otherwise.span.holds(each.point)]
    if inside and inside[0].is_alone and not written.is_bare:
        only = inside[0]
        edit = partial(drafter.layout.removal_of_else, written)
        yield drafter.propose(
            Mistake.EXTRA_STATEMENT, only, lambda: drafter.step(only.point, edit(), {only.anchor(Side.INSTEAD): []})
        )
