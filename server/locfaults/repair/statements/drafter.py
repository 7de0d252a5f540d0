"""`Drafter`: what the edits of statements know of one method, and how they make a proposal."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from locfaults.java import tree
from locfaults.java.edits import Anchor, Edits, Statements
from locfaults.java.semantic import typed, typer
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.slots import Slot, Written, outline
from locfaults.java.walk import walk
from locfaults.localize.omissions import Omission
from locfaults.localize.patches import TextEdit
from locfaults.repair.patches import Step
from locfaults.repair.proposals import Proposal
from locfaults.repair.statements.layout import Layout
from locfaults.repair.statements.promises import promises
from locfaults.source import Span

_JUMPS = (typed.Break, typed.Continue, typed.Return, typed.Throw)


class Clues(NamedTuple):
    """What localization has found."""

    suspicion: Mapping[Span, float]
    """Of each point that a failing run went through."""
    omissions: Sequence[Omission]
    is_outcome_prescribed: bool
    """Whether what failed says what the outcome should be. After a crash or a broken invariant, many would do."""
    never_ends: bool = False


class Drafter:
    def __init__(self, method: MethodSymbol, clues: Clues) -> None:
        self.method, self.clues, self.layout, self.promises = method, clues, Layout(method), promises(method)
        whole = outline(method)
        self.statements = [each for each in whole.statements if self._ran(each) and not each.is_jml]
        """Those that a failing run went through."""
        self.slots = [each for each in whole.slots if self._is_reached(each)]
        self.all_statements = [each for each in whole.statements if not each.is_jml]
        writes = (each for each in typed.walk(typer.body(method)) if isinstance(each, typed.Assign | typed.Update))
        self.assigned = {each.target.span.text.removeprefix("this.") for each in writes}
        """The targets of the method's writes."""
        self._names: dict[Written, frozenset[str]] = {}

    def _ran(self, written: Written) -> bool:
        """What computes nothing leaves no trace, and counts as run with the statement before it or around it."""
        if written.point in self.clues.suspicion:
            return True
        is_silent = not any(isinstance(each, (typed.Root, *_JUMPS)) for each in typed.walk(written.node))
        before = written.previous or written.parent
        return (is_silent or isinstance(written.node, typed.Throw)) and (before is None or self._ran(before))

    def _is_reached(self, slot: Slot) -> bool:
        if not slot.is_writable:
            return False
        neighbor = slot.previous or slot.next or slot.parent
        return neighbor is None or self._ran(neighbor)

    @cached_property
    def first_recursion(self) -> Written | None:
        """The first statement of the body that has run and calls the method itself."""
        for written in (each for each in self.statements if not each.parent):
            if any(isinstance(each, typed.Call) and each.method is self.method for each in typed.walk(written.node)):
                return written
        return None

    @cached_property
    def declarations(self) -> Counter[str]:
        """How many variables of each name the method has."""
        return Counter(each.name for each in walk(self.method.declaration) if isinstance(each, tree.Variable))

    def slots_at(self, *statements: Written | None) -> list[Slot]:
        """The writable slots just before, after or inside these statements, in the order of the text."""
        found = {at: slot for each in statements if each for at, slot in self._slots_by_statement[each]}
        return [found[at] for at in sorted(found)]

    @cached_property
    def _slots_by_statement(self) -> Mapping[Written | None, list[tuple[int, Slot]]]:
        found = defaultdict[Written | None, list[tuple[int, Slot]]](list)
        for at, slot in enumerate(outline(self.method).slots):
            for neighbor in (slot.previous, slot.next, slot.parent) if slot.is_writable else ():
                found[neighbor].append((at, slot))
        return found

    def suspicion(self, *places: Written | Slot | None) -> float:
        """The highest of the statements, and of those next to the slots."""
        points = [each.point for each in places if each]
        slots = (each for each in places if isinstance(each, Slot))
        points += [each.point for slot in slots for each in (slot.previous or slot.parent, slot.next) if each]
        return max((self.clues.suspicion[each] for each in points if each in self.clues.suspicion), default=0.0)

    def blamed(self, slot: Slot) -> Span:
        """The last statement inside a compound one stands for the gap after it only if a failing run got there."""
        return slot.previous.point if slot.previous and slot.point not in self.clues.suspicion else slot.point

    def text(self, node: tree.Node) -> str:
        return self.method.owner.at(node).text

    def names(self, written: Written) -> frozenset[str]:
        if written not in self._names:
            self._names[written] = names_in(written.syntax)
        return self._names[written]

    def step(self, point: Span, edit: TextEdit, changes: Mapping[Anchor, list[typed.Stmt]]) -> list[Step]:
        edits: Edits = {anchor: Statements(each) for anchor, each in changes.items()}
        return [Step(point, edit, edits, self.method.owner, self.method)]

    def propose(
        self, mistake: Enum, place: Written | Slot, build: Callable[[], Sequence[Step] | None], kin: Hashable = None
    ) -> Proposal:
        return Proposal({mistake: 1.0}, self.suspicion(place), build, kin)


def names_in(syntax: tree.Node) -> frozenset[str]:
    """Of variables and fields."""
    return frozenset(each.name for each in walk(syntax) if isinstance(each, tree.Name | tree.Select | tree.Variable))


def has_jump(node: typed.Node) -> bool:
    return any(isinstance(each, _JUMPS) for each in typed.walk(node))


def leaves_loop_around(node: typed.Node) -> bool:
    """Whether it has a `break` or a `continue` for a statement outside itself."""
    inside = set(typed.walk(node))
    return any(
        isinstance(each, typed.Break | typed.Continue) and each.target.statement not in inside for each in inside
    )


def calls_own_code(node: typed.Node) -> bool:
    return any(isinstance(each, typed.Call) and not each.method.owner.is_library for each in typed.walk(node))


def is_pinned(node: typed.Node) -> bool:
    """Whether Java may need it just where it is: it sets what is final, or declares or throws a checked exception."""
    for each in typed.walk(node):
        match each:
            case typed.Call(throws=[_, *_]) | typed.New(throws=[_, *_]) | typed.LocalClass() | typed.InvalidStatement():
                return True
            case typed.Assign(target=typed.FieldRef(field=variable) | typed.LocalRef(local=variable)):
                if variable.is_final:
                    return True
    return False
