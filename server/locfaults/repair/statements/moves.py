"""A statement in the wrong place: too early, too late, or on the wrong side of a brace."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from locfaults.java.edits import Side
from locfaults.java.semantic import typed
from locfaults.java.slots import Slot, Written
from locfaults.localize.patches import Change
from locfaults.repair.patches import Step, spanning
from locfaults.repair.proposals import Proposal
from locfaults.repair.statements.drafter import Drafter, calls_own_code, has_jump, is_pinned, leaves_loop_around
from locfaults.repair.statements.mistakes import StatementMistake as Mistake

_FURTHEST = 4
"""Past how many statements of its block one is moved."""


def edits(drafter: Drafter) -> Iterator[Proposal]:
    for written in drafter.all_statements:
        if written.is_bare or not _can_move(drafter, written):
            continue
        for slot in (*_along(drafter, written), *_inward(drafter, written), *_outward(drafter, written)):
            if written in drafter.statements or slot in drafter.slots:
                build = partial(_move, drafter, written, slot)
                yield Proposal({Mistake.MISPLACED: 1.0}, drafter.suspicion(written), build)


def _can_move(drafter: Drafter, written: Written) -> bool:
    node = written.node
    if isinstance(node, typed.Declare):
        if node.init is None or drafter.declarations[node.local.name] > 1:
            return False
    elif not isinstance(node, typed.Evaluate | typed.If | typed.Break | typed.Return):
        return False
    return not is_pinned(node)


def _along(drafter: Drafter, written: Written) -> Iterator[Slot]:
    """Just past each statement of its block whose order with it may matter."""
    earlier, later = written.previous, written.next
    if isinstance(node := written.node, typed.Declare) and node.init and node.init.value.constant is not None:
        return
    for _ in range(_FURTHEST):
        if earlier and _interfere(drafter, written, earlier):
            yield from (each for each in drafter.slots_at(earlier) if each.next is earlier)
        if later and later is not written.next and _interfere(drafter, written, later):
            yield from (each for each in drafter.slots_at(later) if each.previous is later)
        earlier, later = earlier and earlier.previous, later and later.next
    # Moving down past one statement is moving that one up, unless it cannot move.
    if written.next and not _can_move(drafter, written.next) and _interfere(drafter, written, written.next):
        yield from (each for each in drafter.slots_at(written.next) if each.previous is written.next)


def _interfere(drafter: Drafter, first: Written, second: Written) -> bool:
    is_opaque = any(has_jump(each.node) or calls_own_code(each.node) for each in (first, second))
    return is_opaque or not drafter.names(first).isdisjoint(drafter.names(second))


def _inward(drafter: Drafter, written: Written) -> Iterator[Slot]:
    """To the start or the end of what the statement before it governs, or the one after it, declarations aside."""
    following, is_simple = written.next, not isinstance(written.node, typed.If)
    while following and following.next and isinstance(following.node, typed.Declare):
        following = following.next
    for slot in drafter.slots_at(written.previous, written.next, following):
        is_beside = slot.parent is not None and slot.parent in (written.previous, written.next, following)
        is_unfit_else = slot.anchor.side is Side.ELSE and not (slot.parent is written.previous and is_simple)
        if is_beside and not (slot.previous and slot.next) and not is_unfit_else:
            yield slot


def _outward(drafter: Drafter, written: Written) -> Iterator[Slot]:
    around = written.parent
    while around and around.is_else_if:
        around = around.parent
    if around and not written.is_alone:
        yield from (each for each in drafter.slots_at(around) if around in (each.previous, each.next))


def _move(drafter: Drafter, written: Written, slot: Slot) -> list[Step] | None:
    node, layout = written.node, drafter.layout
    if not _means_the_same(written, slot):
        return None
    insertion = layout.insertion(slot, layout.lines(written))
    is_up = insertion.span.start < written.span.start
    neighbor = (slot.next or slot.previous if is_up else slot.previous or slot.next) or slot.parent
    assert neighbor
    change = Change.MOVE_BEFORE if neighbor is slot.next else Change.MOVE_AFTER
    if slot.anchor.side is Side.ELSE:
        change = Change.MOVE_INTO_ELSE
    elif slot.parent and slot.parent.parent is written.parent:
        change, neighbor = Change.MOVE_INTO, slot.parent
    edit = spanning([layout.removal(written), insertion], change, written.span.text, layout.head(neighbor))
    return drafter.step(written.point, edit, {written.anchor(Side.INSTEAD): [], slot.anchor: [node]})


def _means_the_same(written: Written, slot: Slot) -> bool:
    """Whether its names and its jumps refer there to what they do here."""
    there = slot.statements(written.span.text)
    if not there or (leaves_loop_around(written.node) and slot.scope.exits[-1:] != written.scope.exits[-1:]):
        return False
    own = (each for each in typed.locals_in(written.node) if not written.span.holds(each.span))
    return set(own) == {each for each in typed.locals_in(there[0]) if each.span.source is written.span.source}
