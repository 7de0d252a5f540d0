"""`Skipper` takes a loop past the iterations that only repeat each other, as those over a sparse array do.

It follows one iteration on `Affine` numbers, which tells for how many more the same path is taken. It writes nothing,
and stops before an iteration that writes, fails or leaves the loop. The compiled code then runs that one itself. So a
run ends exactly as it would if every iteration had been made.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Protocol

from locfaults.concrete import affine
from locfaults.concrete.affine import Affine, Number, Steps
from locfaults.concrete.heap import Log, Object, SparseObject, Write, accepts, is_fresh, is_instance
from locfaults.concrete.loops import Loop, loop_at
from locfaults.ir import core
from locfaults.ir.bounds import BoundKind
from locfaults.ir.graph import Block, Branch, Function, Goto, Return
from locfaults.ir.sorts import BIGINT, BOOLEAN, ClassSort, Field, Scalar
from locfaults.ir.task import Task

_FUEL_PER_BLOCK = 12
_FUEL_PER_INSTRUCTION = 12
_LONGEST_PERIOD = 64
_DEEPEST_CALL = 12
_FEWEST = 200
"""Fewer iterations than this are not worth skipping."""
_LONGEST_LEAP = 1 << BIGINT.bits - 24
"""The most steps in one leap, since the loop over a `\\bigint` has an end that the integers do not have.

A quantifier may pass that end only if all its further values take the same path.
"""
_ALL_STEPS = 1 << BIGINT.bits + 1
"""Enough steps to pass the end of any loop over a `\\bigint`."""
_PATIENCE = 8
"""A loop is given up after so many leaps in a row that were short."""

Variables = dict[int, Any]


class Heap(Protocol):
    def constant(self, sort: ClassSort, ordinal: int) -> Object | None: ...


class Skipped(NamedTuple):
    values: list[Any]
    """The new values of the carried variables."""
    iterations: int


class _Stuck(Exception):
    """The iteration does what cannot be followed here."""


class Skipper:
    """It serves one call of `skip`, since the heap must not change meanwhile."""

    def __init__(
        self, task: Task, log: Log, statics: Mapping[Field, Any], heap: Heap, spend: Callable[[int], None]
    ) -> None:
        self._task, self._log, self._statics, self._heap, self._spend = task, log, statics, heap, spend
        self._open: list[Steps] = []
        self._calls = 0
        self._mark: int | None = None
        self._rewound: list[list[Write]] = []

    def skip(self, loop: Loop, variables: Variables) -> Skipped:
        """The variables are those at the loop's header, and so is the result."""
        variables, iterations = self._leaps(loop, variables)
        return Skipped([variables.get(each.index) for each in loop.carried], iterations)

    # Loops

    def _leaps(self, loop: Loop, variables: Variables) -> tuple[Variables, int]:
        # A quantifier without limits may go outward from zero, to each side in turn.
        period, total, idle = 2 if loop.is_unlimited else 1, 0, 0
        while idle < _PATIENCE:
            made = 0
            try:
                before, variables = variables, self._iterated(loop, variables, period)
                made = period
                variables, steps = self._leap(loop, before, variables, period)
            except _Stuck:
                return variables, total + made
            made += period * affine.origin(steps.count or 0)
            total, idle = total + made, 0 if made >= _FEWEST else idle + 1
            if idle and period * steps.period <= _LONGEST_PERIOD:
                period *= steps.period
        return variables, total

    def _leap(self, loop: Loop, before: Variables, now: Variables, period: int) -> tuple[Variables, Steps]:
        """Guesses that the numbers go on changing as they just did, and goes as far as that is true."""
        steps, slopes = Steps(len(self._open)), dict[int, int]()
        for each in loop.carried:
            if isinstance(each.sort, Scalar) and each.sort is not BOOLEAN and before.get(each.index) is not None:
                slopes[each.index] = affine.origin(now[each.index]) - affine.origin(before[each.index])

        def moved(times: Number) -> Variables:
            return now | {at: affine.add(now[at], affine.scaled(times, slope)) for at, slope in slopes.items()}

        self._open.append(steps)
        try:
            after, expected = self._iterated(loop, moved(Affine(steps, 0, 1)), period), moved(Affine(steps, 1, 1))
        finally:
            self._open.pop()
        is_right = all(_is_same(after.get(each.index), expected.get(each.index)) for each in loop.carried)
        if is_right and steps.count is None and loop.is_unlimited and sum(map(bool, slopes.values())) == 1:
            steps.count = _ALL_STEPS
        elif not is_right or steps.count is None or affine.origin(steps.count) > _LONGEST_LEAP:
            steps.count = 0
        return moved(steps.count), steps

    def _iterated(self, loop: Loop, variables: Variables, times: int) -> Variables:
        variables, rewound = dict(variables), len(self._rewound)
        try:
            for _ in range(times):
                self._follow(loop.function, variables, loop)
        finally:
            while len(self._rewound) > rewound:
                self._log.resume(self._rewound.pop())
        return variables

    def _follow(self, function: Function, variables: Variables, loop: Loop | None) -> Any:
        """One iteration of the loop, or without one the whole function."""
        block, turns = function.blocks[loop.header if loop else 0], 0
        while True:
            self._spend(_FUEL_PER_BLOCK + _FUEL_PER_INSTRUCTION * len(block.instructions))
            for each in block.instructions:
                self._step(each, variables)
            if type(block.exit) is Return and not loop:
                return self._value(block.exit.value, variables)
            source, block = block, self._successor(block, variables)
            if loop and block.index == loop.header:
                return None
            if loop and not loop.header < block.index <= loop.end:
                raise _Stuck
            if block.index <= source.index and (turns := turns + 1) > _LONGEST_PERIOD * _PATIENCE:
                raise _Stuck
            if block.index in function.loops and block.index > source.index:
                variables.update(self._leaps(loop_at(function, block.index), variables)[0])

    def _successor(self, block: Block, variables: Variables) -> Block:
        if type(block.exit) is Goto:
            return block.exit.target
        if type(block.exit) is Branch and _is_end_of_integers(block, block.exit.condition):
            variables = _at_origin(variables)
        if type(block.exit) is Branch:
            return block.exit.then if self._truth(block.exit.condition, variables) else block.exit.otherwise
        raise _Stuck

    # Instructions

    def _step(self, instruction: core.Instruction, variables: Variables) -> None:
        match instruction:
            case core.Assign(target, value):
                variables[target.index] = self._value(value, variables)
            case core.Check(condition, site):
                # These two bounds only save work, and a step that is skipped takes none.
                kind = site.bound.kind if site.bound else None
                given = _at_origin(variables) if kind is BoundKind.BIGINT_BITS else variables
                if not (kind is BoundKind.QUANTIFIER or self._truth(condition, given)):
                    raise _Stuck
            case core.Visit() | core.Observe() | core.Progress():
                pass
            case core.Call(target, callee, arguments):
                variables[target.index] = self._call(callee, [self._value(each, variables) for each in arguments])
            case core.Mark(target):
                variables[target.index] = self._mark = self._mark or self._log.mark()
            case core.CheckFrame(mark) if self._value(mark, variables) == self._mark:
                pass  # Nothing has been written since.
            case core.Rewind(target, mark):
                self._rewound.append(self._log.rewind(self._value(mark, variables)))
                variables[target.index] = self._rewound[-1]
                self._spend(4 * len(self._rewound[-1]))
            case core.Resume(rewound) if self._rewound and self._rewound[-1] is variables.get(rewound.index):
                self._log.resume(self._rewound.pop())
            case _:
                raise _Stuck

    def _call(self, callee: core.Routine, arguments: list[Any]) -> Any:
        if self._calls >= _DEEPEST_CALL or callee in self._task.recursive:
            raise _Stuck
        function = self._task.functions[callee]
        given = {each.index: value for each, value in zip(function.parameters, arguments, strict=True)}
        self._calls += 1
        try:
            return self._follow(function, given, None)
        finally:
            self._calls -= 1

    # Expressions

    def _truth(self, expr: core.Expr, variables: Variables) -> bool:
        value = self._value(expr, variables)
        return not affine.is_equal(value, 0) if isinstance(value, Affine) else bool(value)

    def _value(self, expr: core.Expr, variables: Variables) -> Any:
        if type(expr) is core.Var:
            return variables[expr.index]
        if type(expr) is core.Const:
            return expr.value
        if type(expr) is core.Op:
            return self._operation(expr, variables)
        parts = [self._value(each, variables) for each in core.parts(expr)]
        match expr:
            case core.Cell():
                return _cell(*parts)
            case core.Member():
                return parts[0][expr.index]
            case core.Static():
                return self._statics[expr.field]
            case core.Length():
                return len(parts[0])
            case core.EnumConstant():
                return self._heap.constant(expr.sort, affine.fixed(parts[0]))
            case core.Same():
                return parts[0] is parts[1]
            case core.SameClass():
                return parts[0].sort is parts[1].sort
            case core.IsInstance():
                return is_instance(parts[0], expr.sort, expr.exactly)
            case core.Accepts():
                return accepts(*parts)
            case core.IsFresh():
                return is_fresh(parts[0], variables[expr.mark.index])
        raise AssertionError(expr)

    def _operation(self, expr: core.Op, variables: Variables) -> Any:
        """As in the compiled code, an operand that does not matter is not read, since it may lie outside its array."""
        name, operands = expr.name, expr.operands
        if name == "ite":
            return self._value(operands[1 if self._truth(operands[0], variables) else 2], variables)
        if name == "wrap" and self._value(operands[2], variables) > BIGINT.bounds[1]:
            return self._value(operands[0], variables)  # It only tells the solver the bound on a product.
        if name == "not":
            return not self._truth(operands[0], variables)
        if name in ("and", "or"):
            return (all if name == "and" else any)(self._truth(each, variables) for each in operands)
        return affine.apply(name, [self._value(each, variables) for each in operands])


def _is_end_of_integers(header: Block, test: core.Expr) -> bool:
    return header.is_quantifier and any(type(it) is core.Const and it.value in BIGINT.bounds for it in core.parts(test))


def _at_origin(variables: Variables) -> Variables:
    return {index: affine.origin(each) if isinstance(each, Affine) else each for index, each in variables.items()}


def _cell(array: Object, index: Number) -> Any:
    if not isinstance(array, SparseObject):
        return array[affine.fixed(index)]
    start, segment = array.cells.around(affine.origin(index))
    offset = affine.add(index, -start)
    affine.is_within(offset, 0, segment.length - 1)
    return affine.add(segment.first, affine.scaled(offset, segment.step)) if segment.step else segment.first


def _is_same(left: Any, right: Any) -> bool:
    if isinstance(left, int | Affine) and isinstance(right, int | Affine):
        return affine.sub(left, right) == 0
    return left is right
