"""`Origins`: where the references in some code come from, with no regard to the order of its instructions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from locfaults.ir import core
from locfaults.ir.core import Expr, Instruction, Routine, Var
from locfaults.ir.graph import Function
from locfaults.ir.loop_free import Slot
from locfaults.ir.sorts import NULL, Reference, Scalar
from locfaults.ir.specifications import Quantify, Summarize

_DEEPEST = 3
"""A longer path or index is not followed, so that the effects of a recursion are finitely many."""
_LONGEST_CHAIN = 8


class Other(Enum):
    NEW = auto()
    """Null, or an object that the code has made."""
    ANY = auto()


class _Computed(NamedTuple):
    name: str
    operands: tuple[_Number, ...]
    depth: int


_Number = int | Var | _Computed
"""An index, by the values that variables have at the start."""


class Read(NamedTuple):
    """What a place holds at some time."""

    slot: Slot
    holder: Var | Read | None
    at: _Number
    """The index of a cell, or the place of a field in the layout."""
    depth: int


Origin = Var | Read | Other
"""Where a reference comes from. A variable stands for its value at the start."""


def expression(origin: Origin | _Number | None) -> Expr:
    if isinstance(origin, Read):
        if origin.slot.field and origin.slot.is_static:
            return core.Static(origin.slot.field)
        if origin.slot.field and isinstance(origin.at, int):
            return core.Member(expression(origin.holder), origin.slot.field, origin.at)
        return core.Cell(expression(origin.holder), expression(origin.at), NULL)
    if isinstance(origin, _Computed):
        return core.op(origin.name, *map(expression, origin.operands))
    assert isinstance(origin, int | Var)
    return core.Const(origin) if isinstance(origin, int) else origin


def slot_of(place: core.Static | core.Member | core.Cell) -> Slot:
    if isinstance(place, core.Cell):
        return Slot(element=place.element if isinstance(place.element, Scalar) else NULL)
    return Slot(place.field, isinstance(place, core.Static))


def assigned(instruction: Instruction) -> tuple[Var, ...]:
    """The variables that the instruction assigns, without those that the instructions nested in it do."""
    target = instruction.variable if isinstance(instruction, Quantify) else getattr(instruction, "target", None)
    return (target,) if isinstance(target, Var) else ()


class Origins:
    def __init__(
        self,
        instructions: Sequence[Instruction],
        is_older: Callable[[Var], bool],
        functions: Mapping[Routine, Function],
        results: Callable[[Routine], Iterable[Origin]],
    ) -> None:
        """`is_older` tells the variables that have a value at the start, and `results` what a callee returns."""
        self._is_older, self._functions, self._results = is_older, functions, results
        self._sources: dict[Var, list[Instruction]] = {}
        self._rewound: set[Instruction] = set()
        """The instructions that read an earlier heap, where a path may lead to another object."""
        self._origins: dict[Var, list[Origin]] = {}
        depth = 0
        for each in instructions:
            depth += isinstance(each, core.Rewind) - isinstance(each, core.Resume)
            if depth:
                self._rewound.add(each)
            for variable in assigned(each):
                self._sources.setdefault(variable, []).append(each)

    def is_assigned(self, variable: Var) -> bool:
        return variable in self._sources

    def at(self, instruction: Instruction, expr: Expr) -> list[Origin]:
        return self._seen_from(instruction, self.of(expr))

    def _seen_from(self, instruction: Instruction, origins: list[Origin]) -> list[Origin]:
        is_past = instruction in self._rewound
        return [Other.ANY if is_past and isinstance(each, Read) else each for each in origins]

    def of(self, expr: Expr) -> list[Origin]:
        match expr:
            case core.Const(value=None):
                return [Other.NEW]
            case Var(sort=Reference()):
                return self._of_variable(expr)
            case core.Static():
                return [Read(slot_of(expr), None, 0, 1)]
            case core.Member() | core.Cell():
                at = expr.index if isinstance(expr.index, int) else self._number(expr.index)
                return _reads(slot_of(expr), self.of(expr.target), at)
        return [Other.ANY]

    def _of_variable(self, variable: Var) -> list[Origin]:
        if variable not in self._sources:
            return [variable if self._is_older(variable) else Other.ANY]
        if variable not in self._origins:
            self._origins[variable] = [Other.ANY]  # It may rest on itself, as with `node = node.next`.
            found: list[Origin] = [variable] * self._is_older(variable)
            for each in self._sources[variable]:
                found += self._given_by(each)
            self._origins[variable] = list(dict.fromkeys(found))
        return self._origins[variable]

    def _given_by(self, instruction: Instruction) -> list[Origin]:
        match instruction:
            case core.Assign(value=value):
                return self.at(instruction, value)
            case core.New() | core.NewArray() | core.Native():
                return [Other.NEW]
            case core.Call() | Summarize():
                results = self._results(instruction.callee)
                return [origin for each in results for origin in self.passed(instruction, each)]
        return [Other.ANY]

    def _number(self, expr: Expr, steps: int = 0) -> _Number | None:
        """The index in terms of the variables at the start, or `None` if its value may change meanwhile."""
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

    def passed(self, call: core.Call | Summarize, origin: Origin) -> list[Origin]:
        """Translate an origin in the callee into origins in the caller, through the call's arguments."""
        given = dict(zip(self._functions[call.callee].parameters, call.arguments, strict=False))

        def number(at: _Number) -> _Number | None:
            if isinstance(at, _Computed):
                return _computed(at.name, list(map(number, at.operands)))
            return at if isinstance(at, int) else self._number(given[at])

        def here(each: Origin) -> list[Origin]:
            if isinstance(each, Read) and each.holder:
                return _reads(each.slot, here(each.holder), number(each.at))
            return self.of(given[each]) if isinstance(each, Var) else [each]

        return self._seen_from(call, here(origin))


def _reads(slot: Slot, holders: Iterable[Origin], at: _Number | None) -> list[Origin]:
    found: list[Origin] = []
    for each in holders:
        depth = 1 + (each.depth if isinstance(each, Read) else 0)
        found.append(
            Other.ANY if isinstance(each, Other) or at is None or depth > _DEEPEST else Read(slot, each, at, depth)
        )
    return found


def _computed(name: str, operands: Sequence[_Number | None]) -> _Number | None:
    known = tuple(each for each in operands if each is not None)
    depth = 1 + max((each.depth for each in known if isinstance(each, _Computed)), default=0)
    return _Computed(name, known, depth) if len(known) == len(operands) and depth < _DEEPEST else None
