"""A statement that is missing: a write, a call, a jump or an early `return`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from enum import Enum
from functools import partial

from locfaults.ir.sorts import BOOLEAN, VOID, Reference, Sort
from locfaults.java.edits import Side
from locfaults.java.semantic import typed
from locfaults.java.slots import Slot
from locfaults.localize.omissions import JUMPS, Missing
from locfaults.localize.weights import weight
from locfaults.repair.operands import is_number, is_string, size_of
from locfaults.repair.patches import Step
from locfaults.repair.proposals import Deferred, Proposal
from locfaults.repair.statements import guards, writes
from locfaults.repair.statements.drafter import Drafter, calls_own_code, has_jump, is_pinned
from locfaults.repair.statements.mistakes import StatementMistake as Mistake

_WORD = re.compile(r"[^\W\d][\w$]*")


def edits(drafter: Drafter) -> Iterator[Proposal | Deferred]:
    for slot in drafter.slots:
        yield from _jumps(drafter, slot)
        yield from _returns(drafter, slot)
        lowest = -weight(Mistake.MISSING_PROMISED_WRITE) - weight(Mistake.WANTED_BY_SOLVER)
        yield Deferred(lowest - drafter.suspicion(slot), partial(_writes, drafter, slot))


def _writes(drafter: Drafter, slot: Slot) -> Iterator[Proposal]:
    wanted = {each.variable for each in drafter.clues.omissions if each.slot is slot and each.kind is Missing.WRITE}
    known = set()
    for mistake, target, text in writes.at(drafter, slot):
        if not (text in known or _does_the_same_later(drafter, slot, text) or writes.undoes_neighbor(slot, text)):
            known.add(text)
            proposal = _proposal(drafter, slot, text, mistake, is_wanted=target in wanted)
            proposal.kin = text.removeprefix(target).replace("--", "++")  # Resets are forgotten together, as are steps.
            yield proposal


def _does_the_same_later(drafter: Drafter, slot: Slot, text: str) -> bool:
    """Whether it makes no difference to run the next statement first. Of such slots, only the last is tried."""
    following = slot.next
    if following is None or following.is_bare or has_jump(following.node) or calls_own_code(following.node):
        return False
    return not following.is_jml and drafter.names(following).isdisjoint(_WORD.findall(text))


def _jumps(drafter: Drafter, slot: Slot) -> Iterator[Proposal | Deferred]:
    is_last = slot.next is None
    found = [each for each in drafter.clues.omissions if each.slot is slot and each.kind in JUMPS]
    wanted = {JUMPS[each.kind] for each in found}
    texts = ["break;"] if slot.can_break else []
    texts += ["continue;"] if slot.is_in_loop and _skips_something(slot, within_loop=True) else []
    texts += ["return;"] if drafter.method.result.sort is VOID and _skips_something(slot, within_loop=False) else []
    for text in texts:
        is_arm = is_last and slot.parent is not None and isinstance(slot.parent.node, typed.SwitchStatement)
        mistake = Mistake.MISSING_BREAK_IN_SWITCH if is_arm and text == "break;" else Mistake.MISSING_JUMP
        proposal = _proposal(drafter, slot, text, mistake, is_wanted=text in wanted)
        yield from _also_guarded(proposal) if slot.is_in_loop and not is_arm else [proposal]


def _returns(drafter: Drafter, slot: Slot) -> Iterator[Proposal | Deferred]:
    is_base_case = slot.next is not None and slot.next is drafter.first_recursion
    for result in _results(drafter, slot):
        proposal = _proposal(drafter, slot, f"return {result};", Mistake.MISSING_RETURN)
        proposal.stands_alone = True
        yield from _also_guarded(proposal) if is_base_case else [proposal]


def _also_guarded(proposal: Proposal) -> Iterator[Proposal | Deferred]:
    """Where a slot is passed many times, a jump that is always taken says nothing of one that is sometimes taken."""
    if proposal.guarded:
        yield Deferred(proposal.penalty - weight(Mistake.UNDER_KNOWN_CONDITION), proposal.guarded)
    yield replace(proposal, guarded=None)


def _skips_something(slot: Slot, *, within_loop: bool) -> bool:
    """Whether more code may run after the slot, in the innermost loop's iteration or in the method."""
    if slot.next:
        return True
    around = slot.parent
    while around and not isinstance(around.node, typed.Loop | typed.ForEach):
        if around.next:
            return True
        around = around.parent
    return around is not None and not within_loop


def _results(drafter: Drafter, slot: Slot) -> Iterator[str]:
    """What an early `return` may give."""
    sort = drafter.method.result.sort
    if sort is VOID:
        return
    returns = (each.node for each in drafter.all_statements if isinstance(each.node, typed.Return))
    written = [each.value.span.text for each in returns if each.value]
    variables = [name for name, each in writes.variables(slot).items() if each is sort]
    own = slot.next.span.text if slot.next else ""
    for each in dict.fromkeys([*drafter.promises.results, *_plain_values(sort), *written, *variables[:4]]):
        if f"return {each};" != own and "\n" not in each:
            yield each


def _plain_values(sort: Sort) -> list[str]:
    if sort is BOOLEAN:
        return ["false", "true"]
    if is_number(sort):
        return ["0", "1", "-1"]
    if is_string(sort):
        return ['""']
    return ["null"] if isinstance(sort, Reference) and not size_of(sort) else []


def _proposal(drafter: Drafter, slot: Slot, text: str, mistake: Mistake, *, is_wanted: bool = False) -> Proposal:
    signals: dict[Enum, float] = {mistake: 1.0}
    if is_wanted:
        signals[Mistake.WANTED_BY_SOLVER] = 1.0
    if slot.anchor.side is Side.ELSE:
        signals[Mistake.IN_NEW_ELSE] = 1.0
    proposal = Proposal(signals, drafter.suspicion(slot), partial(_insertion, drafter, slot, text), kin=text)
    if not (slot.next and slot.next.is_bare and isinstance(slot.next.node, typed.Return)):
        proposal.guarded = partial(guards.around_new, drafter, slot, text, signals)
    return proposal


def _insertion(drafter: Drafter, slot: Slot, text: str) -> list[Step] | None:
    statements = slot.statements(text)
    if not statements or any(map(is_pinned, statements)):
        return None
    return drafter.step(
        drafter.blamed(slot), drafter.layout.insertion(slot, text.split("\n")), {slot.anchor: statements}
    )
