"""`Effects`: what a loop or a call may do to the objects that exist when it starts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from locfaults.ir import core, sorts
from locfaults.ir.core import Expr, Instruction, Routine, Var
from locfaults.ir.graph import Block, Branch, Function, Nested, Return, Throw, instructions_in
from locfaults.ir.loop_free import Slot, Written
from locfaults.ir.sorts import NULL, ArraySort, Reference, Scalar, Sort
from locfaults.ir.specifications import Quantify, Summarize
from locfaults.ir.task import Task

_DEEPEST = 3
"""A longer path or index is not followed, so that the effects of a recursion are finitely many."""
_LONGEST_CHAIN = 8
_ELEMENTS = (NULL, *(each for each in vars(sorts).values() if isinstance(each, Scalar)))


class _Other(Enum):
    NEW = auto()
    """Null, or an object that the code has made."""
    ANY = auto()


class _Computed(NamedTuple):
    name: str
    operands: tuple[_Number, ...]
    depth: int


_Number = int | Var | _Computed
"""An index, by the values that variables have at the start."""


class _Read(NamedTuple):
    """What a place holds at some time."""

    slot: Slot
    holder: Var | _Read | None
    at: _Number
    """The index of a cell, or the place of a field in the layout."""
    depth: int


_Origin = Var | _Read | _Other
"""Where a reference comes from. A variable stands for its value at the start."""


class Write(NamedTuple):
    slot: Slot
    holder: _Origin
    value: _Origin
    is_framed: bool


@dataclass
class Effect:
    writes: dict[Write, core.Store | core.CopyCells] = field(default_factory=dict)
    """Each with one of the instructions that make it."""
    reads: dict[Slot, None] = field(default_factory=dict)
    results: dict[_Origin, None] = field(default_factory=dict)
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
        """A holder is named only where the path to it leads to the same object all along, or else to a new one."""
        changed = {each.slot for each in self.writes}
        replaced = {each.slot for each in self.writes if each.value is not _Other.NEW}

        def is_fixed(origin: _Origin | None, unsafe: set[Slot]) -> bool:
            if isinstance(origin, _Read):
                return origin.slot not in unsafe and is_fixed(origin.holder, changed)
            return not isinstance(origin, _Other)

        holders: dict[Slot, dict[_Origin, None]] = {}
        for each in self.writes:
            holders.setdefault(each.slot, {})[each.holder] = None
        return [
            Written(slot, tuple(map(_expression, found)) if all(is_fixed(e, replaced) for e in found) else None)
            for slot, found in holders.items()
        ]

    def obeys_frames(self, slot: Slot) -> bool:
        return all(each.is_framed for each in self.writes if each.slot == slot)

    def stores_only_new(self, slot: Slot) -> bool:
        return all(each.value is _Other.NEW for each in self.writes if each.slot == slot)


def _expression(origin: _Origin | _Number | None) -> Expr:
    if isinstance(origin, _Read):
        if origin.slot.field and origin.slot.is_static:
            return core.Static(origin.slot.field)
        if origin.slot.field and isinstance(origin.at, int):
            return core.Member(_expression(origin.holder), origin.slot.field, origin.at)
        return core.Cell(_expression(origin.holder), _expression(origin.at), NULL)
    if isinstance(origin, _Computed):
        return core.op(origin.name, *map(_expression, origin.operands))
    assert isinstance(origin, int | Var)
    return core.Const(origin) if isinstance(origin, int) else origin


def slot_of(place: core.Static | core.Member | core.Cell) -> Slot:
    if isinstance(place, core.Cell):
        return Slot(element=place.element if isinstance(place.element, Scalar) else NULL)
    return Slot(place.field, isinstance(place, core.Static))


def _cells_of(array: Expr) -> list[Slot]:
    sort: Sort | None = array.sort if isinstance(array, Var) else None
    if isinstance(sort, ArraySort):
        return [Slot(element=sort.element if isinstance(sort.element, Scalar) else NULL)]
    return (
        []
        if isinstance(sort, Scalar) or isinstance(array, core.Op | core.Const)
        else [Slot(element=e) for e in _ELEMENTS]
    )


def assigned(instruction: Instruction) -> tuple[Var, ...]:
    """What the instructions inside it assign is not included."""
    target = instruction.variable if isinstance(instruction, Quantify) else getattr(instruction, "target", None)
    return (target,) if isinstance(target, Var) else ()


class Effects:
    def __init__(self, task: Task) -> None:
        self._task, self._functions = task, task.functions
        self._known: dict[Routine, Effect] = {}

    def of(self, function: Function, blocks: Sequence[Block], is_older: Callable[[Var], bool]) -> Effect:
        """That of any number of passes over some blocks. `is_older` tells the variables that have a value before."""
        self._settle(each.callee for each in instructions_in(blocks) if isinstance(each, core.Call | Summarize))
        return _Region(self._task, self._known, function, blocks, is_older).effect()

    def of_routine(self, routine: Routine) -> Effect:
        self._settle([routine])
        return self._known[routine]

    def _settle(self, routines: Iterable[Routine]) -> None:
        """Callees first, and again until nothing changes if some call each other."""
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
        while any([self._widen(each) for each in order]) and is_recursive:  # noqa: C419
            pass

    def _widen(self, routine: Routine) -> bool:
        function, known = self._functions[routine], self._known[routine]
        found = _Region(
            self._task, self._known, function, function.blocks, set(function.parameters).__contains__
        ).effect()
        size = known.size
        known.writes = found.writes | known.writes
        known.reads.update(found.reads)
        known.results.update(found.results)
        known.allocates |= found.allocates
        known.chooses |= found.chooses
        known.touches |= found.touches
        return known.size > size


class _Region:
    """Follows each reference back to where it comes from, with no regard to the order of the instructions."""

    def __init__(
        self,
        task: Task,
        known: Mapping[Routine, Effect],
        function: Function,
        blocks: Sequence[Block],
        is_older: Callable[[Var], bool],
    ) -> None:
        self._task, self._known = task, known
        self._caught, self._blocks, self._is_older = function.caught, blocks, is_older
        self._instructions = list(instructions_in(blocks))
        self._sources: dict[Var, list[Instruction]] = {}
        self._rewound: set[Instruction] = set()
        """Those that read an earlier heap, where a path may lead to another object."""
        self._origins: dict[Var, list[_Origin]] = {}
        self._effect = Effect()
        depth = 0
        for each in self._instructions:
            depth += isinstance(each, core.Rewind) - isinstance(each, core.Resume)
            if depth:
                self._rewound.add(each)
            for variable in assigned(each):
                self._sources.setdefault(variable, []).append(each)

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
                self._effect.results.update(dict.fromkeys(self._trace(exit.value)))
        return self._effect

    def _add(self, instruction: Instruction) -> None:
        effect = self._effect
        match instruction:
            case core.Store(place, value, site):
                holders = [_Other.ANY] if isinstance(place, core.Static) else self._in(instruction, place.target)
                values = self._in(instruction, value) if isinstance(_sort_of(place), Reference) else [_Other.ANY]
                if self._changes_nothing(place, values):
                    effect.touches |= site is not None
                else:
                    self._write(instruction, slot_of(place), holders, values)
            case core.CopyCells(source=source, destination=destination):
                effect.reads.update(dict.fromkeys(_cells_of(source)))
                for slot in _cells_of(destination):
                    self._write(instruction, slot, self._in(instruction, destination), [_Other.ANY])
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

    def _changes_nothing(self, place: core.Static | core.Member | core.Cell, values: Sequence[_Origin]) -> bool:
        """A collection writes `cells = cells` only to be seen by frames."""
        if not (isinstance(place, core.Member) and isinstance(holder := place.target, Var)):
            return False
        return holder not in self._sources and values == [_Read(slot_of(place), holder, place.index, 1)]

    def _write(
        self,
        instruction: core.Store | core.CopyCells,
        slot: Slot,
        holders: Iterable[_Origin],
        values: Sequence[_Origin],
    ) -> None:
        for holder in (each for each in holders if each is not _Other.NEW):
            # While a recursion is settled, a result may have no origin yet.
            for value in values or [_Other.NEW]:
                stored = _Other.ANY if isinstance(value, _Read) else value
                self._effect.writes.setdefault(Write(slot, holder, stored, instruction.site is not None), instruction)

    def _call(self, call: core.Call | Summarize) -> None:
        effect, callee = self._effect, self._known[call.callee]
        effect.reads.update(callee.reads)
        effect.allocates |= callee.allocates
        effect.chooses |= callee.chooses
        effect.touches |= callee.touches
        self._note_reads(*call.arguments)
        for write, instruction in callee.writes.items():
            self._write(instruction, write.slot, self._passed(call, write.holder), self._passed(call, write.value))

    def _note_reads(self, *expressions: Expr) -> None:
        for each in expressions:
            if isinstance(each, core.Static | core.Member | core.Cell):
                self._effect.reads[slot_of(each)] = None
            self._note_reads(*core.parts(each))

    # Origins

    def _in(self, instruction: Instruction, expr: Expr) -> list[_Origin]:
        return self._seen_from(instruction, self._trace(expr))

    def _seen_from(self, instruction: Instruction, origins: list[_Origin]) -> list[_Origin]:
        is_past = instruction in self._rewound
        return [_Other.ANY if is_past and isinstance(each, _Read) else each for each in origins]

    def _trace(self, expr: Expr) -> list[_Origin]:
        match expr:
            case core.Const(value=None):
                return [_Other.NEW]
            case Var(sort=Reference()) if expr is not self._caught:
                return self._of_variable(expr)
            case core.Static():
                return [_Read(slot_of(expr), None, 0, 1)]
            case core.Member() | core.Cell():
                at = expr.index if isinstance(expr.index, int) else self._number(expr.index)
                return _reads(slot_of(expr), self._trace(expr.target), at)
        return [_Other.ANY]

    def _of_variable(self, variable: Var) -> list[_Origin]:
        if variable not in self._sources:
            return [variable if self._is_older(variable) else _Other.ANY]
        if variable not in self._origins:
            self._origins[variable] = [_Other.ANY]  # It may rest on itself, as with `node = node.next`.
            found: list[_Origin] = [variable] * self._is_older(variable)
            for each in self._sources[variable]:
                found += self._given_by(each)
            self._origins[variable] = list(dict.fromkeys(found))
        return self._origins[variable]

    def _given_by(self, instruction: Instruction) -> list[_Origin]:
        match instruction:
            case core.Assign(value=value):
                return self._in(instruction, value)
            case core.New() | core.NewArray() | core.Native():
                return [_Other.NEW]
            case core.Call() | Summarize():
                results = self._known[instruction.callee].results
                return [origin for each in results for origin in self._passed(instruction, each)]
        return [_Other.ANY]

    def _number(self, expr: Expr, steps: int = 0) -> _Number | None:
        """`None` unless it has the same value all along."""
        match expr:
            case core.Const(value):
                return value
            case Var() if expr not in self._sources:
                return expr if self._is_older(expr) else None
            case Var() if not self._is_older(expr) and steps < _LONGEST_CHAIN:
                source, *others = self._sources[expr]
                return self._number(source.value, steps + 1) if isinstance(source, core.Assign) and not others else None
            case core.Op(name, operands):
                return _computed(name, [self._number(each, steps) for each in operands])
        return None

    def _passed(self, call: core.Call | Summarize, origin: _Origin) -> list[_Origin]:
        """An origin in the callee, as it is here."""
        given = dict(zip(self._task.functions[call.callee].parameters, call.arguments, strict=False))

        def number(at: _Number) -> _Number | None:
            if isinstance(at, _Computed):
                return _computed(at.name, list(map(number, at.operands)))
            return at if isinstance(at, int) else self._number(given[at])

        def here(each: _Origin) -> list[_Origin]:
            if isinstance(each, _Read) and each.holder:
                return _reads(each.slot, here(each.holder), number(each.at))
            return self._trace(given[each]) if isinstance(each, Var) else [each]

        return self._seen_from(call, here(origin))


def _reads(slot: Slot, holders: Iterable[_Origin], at: _Number | None) -> list[_Origin]:
    found: list[_Origin] = []
    for each in holders:
        depth = 1 + (each.depth if isinstance(each, _Read) else 0)
        found.append(
            _Other.ANY if isinstance(each, _Other) or at is None or depth > _DEEPEST else _Read(slot, each, at, depth)
        )
    return found


def _computed(name: str, operands: Sequence[_Number | None]) -> _Number | None:
    known = tuple(each for each in operands if each is not None)
    depth = 1 + max((each.depth for each in known if isinstance(each, _Computed)), default=0)
    return _Computed(name, known, depth) if len(known) == len(operands) and depth < _DEEPEST else None


def _sort_of(place: core.Static | core.Member | core.Cell) -> Sort:
    return place.element if isinstance(place, core.Cell) else place.field.sort


def _blocks_in(blocks: Sequence[Block]) -> Iterator[Block]:
    yield from blocks
    yield from (block for each in instructions_in(blocks) if isinstance(each, Nested) for block in each.body)
