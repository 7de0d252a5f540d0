"""`Effects`: what a loop or a call may do to the objects that exist when it starts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from locfaults.ir import core, sorts
from locfaults.ir.core import Expr, Instruction, Routine, Var
from locfaults.ir.graph import Block, Branch, Nested, Return, Throw, instructions_in
from locfaults.ir.loop_free import Slot, Written
from locfaults.ir.origins import Origin, Origins, Other, Read, expression, slot_of
from locfaults.ir.sorts import NULL, ArraySort, Reference, Scalar, Sort
from locfaults.ir.specifications import Quantify, Summarize
from locfaults.ir.task import Task

_ELEMENTS = (NULL, *(each for each in vars(sorts).values() if isinstance(each, Scalar)))


class Write(NamedTuple):
    slot: Slot
    holder: Origin
    value: Origin
    is_framed: bool


@dataclass
class Effect:
    writes: dict[Write, core.Store | core.CopyCells] = field(default_factory=dict)
    """Each with one of the instructions that make it."""
    reads: dict[Slot, None] = field(default_factory=dict)
    results: dict[Origin, None] = field(default_factory=dict)
    allocates: bool = False
    chooses: bool = False
    touches: bool = False
    """Whether it makes a write that changes nothing, and that a frame could still forbid."""

    @property
    def meets_frames(self) -> bool:
        return self.touches or any(each.is_framed for each in self.writes)

    @property
    def size(self) -> int:
        return len(self.writes) + len(self.reads) + len(self.results) + self.allocates + self.chooses + self.touches

    def written(self) -> list[Written]:
        """Each written slot with its *holders*, the objects in which it is written, where those can be named.

        A holder is named only if the path to it leads to the same object all along, or else to a new one.
        """
        changed = {each.slot for each in self.writes}
        replaced = {each.slot for each in self.writes if each.value is not Other.NEW}

        def is_fixed(origin: Origin | None, unsafe: set[Slot]) -> bool:
            if isinstance(origin, Read):
                return origin.slot not in unsafe and is_fixed(origin.holder, changed)
            return not isinstance(origin, Other)

        holders: dict[Slot, dict[Origin, None]] = {}
        for each in self.writes:
            holders.setdefault(each.slot, {})[each.holder] = None
        return [
            Written(slot, tuple(map(expression, found)) if all(is_fixed(e, replaced) for e in found) else None)
            for slot, found in holders.items()
        ]

    def obeys_frames(self, slot: Slot) -> bool:
        return all(each.is_framed for each in self.writes if each.slot == slot)

    def stores_only_new(self, slot: Slot) -> bool:
        return all(each.value is Other.NEW for each in self.writes if each.slot == slot)


def _cells_of(array: Expr) -> list[Slot]:
    sort: Sort | None = array.sort if isinstance(array, Var) else None
    if isinstance(sort, ArraySort):
        return [Slot(element=sort.element if isinstance(sort.element, Scalar) else NULL)]
    return (
        []
        if isinstance(sort, Scalar) or isinstance(array, core.Op | core.Const)
        else [Slot(element=e) for e in _ELEMENTS]
    )


class Effects:
    def __init__(self, task: Task) -> None:
        self._task, self._functions = task, task.functions
        self._known: dict[Routine, Effect] = {}

    def of(self, blocks: Sequence[Block], is_older: Callable[[Var], bool]) -> Effect:
        """The effect of any number of passes over the blocks. `is_older` tells which variables are set before them."""
        self._settle(each.callee for each in instructions_in(blocks) if isinstance(each, core.Call | Summarize))
        return _Region(self._task, self._known, blocks, is_older).effect()

    def of_routine(self, routine: Routine) -> Effect:
        self._settle([routine])
        return self._known[routine]

    def _settle(self, routines: Iterable[Routine]) -> None:
        """Compute the effects of these routines, callees first, and up to a fixpoint if there is recursion."""
        order: dict[Routine, None] = {}
        under_way: set[Routine] = set()
        is_recursive = False

        def visit(routine: Routine) -> None:
            nonlocal is_recursive
            is_recursive |= routine in under_way and routine not in order
            if routine not in self._known:
                self._known[routine] = Effect()
                under_way.add(routine)
                for each in self._functions[routine].callees:
                    visit(each)
                order[routine] = None

        for each in routines:
            visit(each)
        while sum(map(self._widen, order)) and is_recursive:
            pass

    def _widen(self, routine: Routine) -> bool:
        function, known = self._functions[routine], self._known[routine]
        found = _Region(self._task, self._known, function.blocks, set(function.parameters).__contains__).effect()
        size = known.size
        known.writes = found.writes | known.writes
        known.reads.update(found.reads)
        known.results.update(found.results)
        known.allocates |= found.allocates
        known.chooses |= found.chooses
        known.touches |= found.touches
        return known.size > size


class _Region:
    def __init__(
        self,
        task: Task,
        known: Mapping[Routine, Effect],
        blocks: Sequence[Block],
        is_older: Callable[[Var], bool],
    ) -> None:
        self._task, self._known = task, known
        self._blocks, self._instructions, self._effect = blocks, list(instructions_in(blocks)), Effect()
        self._origins = Origins(self._instructions, is_older, task.functions, lambda each: known[each].results)

    def effect(self) -> Effect:
        for each in self._instructions:
            self._add(each)
            self._note_reads(*core.operands(each))
        for exit in (each.exit for each in _blocks_in(self._blocks)):
            if isinstance(exit, Branch):
                self._note_reads(exit.condition)
            elif isinstance(exit, Return | Throw):
                self._note_reads(exit.value)
            if isinstance(exit, Return):
                self._effect.results.update(dict.fromkeys(self._origins.of(exit.value)))
        return self._effect

    def _add(self, instruction: Instruction) -> None:
        effect = self._effect
        match instruction:
            case core.Store(place, value, site):
                holders = [Other.ANY] if isinstance(place, core.Static) else self._origins.at(instruction, place.target)
                values = self._origins.at(instruction, value) if isinstance(_sort_of(place), Reference) else [Other.ANY]
                if self._changes_nothing(place, values):
                    effect.touches |= site is not None
                else:
                    self._write(instruction, slot_of(place), holders, values)
            case core.CopyCells(source=source, destination=destination):
                effect.reads.update(dict.fromkeys(_cells_of(source)))
                for slot in _cells_of(destination):
                    self._write(instruction, slot, self._origins.at(instruction, destination), [Other.ANY])
            case core.Call() | Summarize():
                self._call(instruction)
            case core.NewArray(like=like, copies=copies):
                effect.allocates = True
                effect.reads.update(dict.fromkeys(_cells_of(like) if like and copies else ()))
            case core.Native(target=target, arguments=arguments):
                effect.allocates |= isinstance(target.sort, Reference)
                effect.reads.update((slot, None) for each in arguments for slot in _cells_of(each))
            case core.New():
                effect.allocates = True
            case core.Check(site=site):
                effect.allocates |= self._task.may_catch(site.exception)
            case core.Choose():
                effect.chooses = True
            case Quantify(low=low, high=high):
                self._note_reads(*filter(None, (low, high)))

    def _changes_nothing(self, place: core.Static | core.Member | core.Cell, values: Sequence[Origin]) -> bool:
        """A collection writes `cells = cells` only to be seen by frames."""
        if not (isinstance(place, core.Member) and isinstance(holder := place.target, Var)):
            return False
        return not self._origins.is_assigned(holder) and values == [Read(slot_of(place), holder, place.index, 1)]

    def _write(
        self,
        instruction: core.Store | core.CopyCells,
        slot: Slot,
        holders: Iterable[Origin],
        values: Sequence[Origin],
    ) -> None:
        for holder in (each for each in holders if each is not Other.NEW):
            # While a recursion is settled, a result may have no origin yet.
            for value in values or [Other.NEW]:
                stored = Other.ANY if isinstance(value, Read) else value
                self._effect.writes.setdefault(Write(slot, holder, stored, instruction.site is not None), instruction)

    def _call(self, call: core.Call | Summarize) -> None:
        effect, callee = self._effect, self._known[call.callee]
        effect.reads.update(callee.reads)
        effect.allocates |= callee.allocates
        effect.chooses |= callee.chooses
        effect.touches |= callee.touches
        self._note_reads(*call.arguments)
        for write, instruction in callee.writes.items():
            self._write(
                instruction,
                write.slot,
                self._origins.passed(call, write.holder),
                self._origins.passed(call, write.value),
            )

    def _note_reads(self, *expressions: Expr) -> None:
        for each in expressions:
            if isinstance(each, core.Static | core.Member | core.Cell):
                self._effect.reads[slot_of(each)] = None
            self._note_reads(*core.parts(each))


def _sort_of(place: core.Static | core.Member | core.Cell) -> Sort:
    return place.element if isinstance(place, core.Cell) else place.field.sort


def _blocks_in(blocks: Sequence[Block]) -> Iterator[Block]:
    yield from blocks
    yield from (block for each in instructions_in(blocks) if isinstance(each, Nested) for block in each.body)
