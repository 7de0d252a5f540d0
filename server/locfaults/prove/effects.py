"""`Effects`: the instructions after which a run goes straight on."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

from locfaults.ir import core, loop_free
from locfaults.ir.core import Choice, Var
from locfaults.ir.loop_free import Slot
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BIGINT, BOOLEAN, INT, ArraySort, Scalar, Sort
from locfaults.ir.task import Task
from locfaults.prove.frames import Frame
from locfaults.prove.memory import Memory
from locfaults.prove.objects import interval
from locfaults.prove.obligations import Obligations
from locfaults.prove.paths import Guard, Path, Snapshot
from locfaults.prove.results import Unprovable
from locfaults.prove.term import Function, Op, Term


class Chosen(NamedTuple):
    position: int
    guard: Guard
    choice: Choice
    value: Term


class Effects:
    def __init__(
        self, task: Task, instructions: list[core.Instruction], memory: Memory, obligations: Obligations
    ) -> None:
        self._task, self._instructions, self._memory, self._obligations = task, instructions, memory, obligations
        self._terms, self._objects, self._trail = memory.terms, memory.objects, memory.trail
        self.choices: list[Chosen] = []
        self._functions: dict[Hashable, Function] = {}
        self._steps: dict[type, Callable[[Any, Path], None]] = {
            **dict.fromkeys((core.Visit, core.Observe, core.Admit, core.Finish), lambda *_: None),
            core.Assign: self._assign,
            core.Store: self._store,
            core.New: self._new,
            core.NewArray: self._new_array,
            core.CopyCells: self._copy_cells,
            core.Native: self._native,
            core.Choose: self._choose,
            core.Mark: self._mark,
            core.Rewind: self._rewind,
            core.Resume: lambda each, path: memory.resume(memory.snapshot(each.rewound, path), path),
            core.CheckFrame: self._compare_heaps,
            core.Escape: self._escape,
            loop_free.Apply: self._apply,
        }

    def execute(self, instruction: core.Instruction, path: Path) -> None:
        if type(instruction) not in self._steps:
            raise Unprovable(f"a proof does not cover `{type(instruction).__name__}`")
        self._steps[type(instruction)](instruction, path)

    # Values

    def _assign(self, assign: core.Assign, path: Path) -> None:
        held = path.variables.get(assign.value) if type(assign.value) is Var else None
        path.variables[assign.target] = held or self._memory.evaluate(assign.value, path)

    def _unknown(self, sort: Sort) -> Term:
        return self._objects.unknown(sort, self._trail.variables)

    def _function(self, key: Hashable, arguments: list[Term], function: Function) -> Term:
        return self._terms.apply(self._functions.setdefault((key, len(arguments)), function), *arguments)

    def _choose(self, choose: core.Choose, path: Path) -> None:
        choice, arguments = choose.choice, [self._memory.evaluate(each, path) for each in choose.arguments]
        bounds = interval(BIGINT) if choice.bounds == BIGINT.bounds else choice.bounds
        value = path.variables[choose.target] = self._function(choice, arguments, Function(bounds, is_chosen=True))
        if not self._trail.variables:
            self.choices.append(Chosen(len(self._trail.steps), path.guard, choice, value))

    def _apply(self, apply: loop_free.Apply, path: Path) -> None:
        assert isinstance(apply.target.sort, Scalar)
        arguments = [self._memory.evaluate(each, path) for each in apply.arguments]
        versions = [path.heap.layer(each).version for each in apply.reads]
        function = Function(interval(apply.target.sort), is_chosen=True, routine=apply.function)
        path.variables[apply.target] = self._function((apply.function, apply.reads), [*arguments, *versions], function)

    def _native(self, native: core.Native, path: Path) -> None:
        """Nothing is known of its result, not even that it has one, unless the arguments are known numbers."""
        t, sort, scope = self._terms, native.target.sort, self._trail.variables
        arguments = [t.integer(self._memory.evaluate(each, path)) for each in native.arguments]
        are_numbers = all(isinstance(_sort_of(each), Scalar) for each in native.arguments)
        if isinstance(sort, Scalar) and are_numbers and all(each.op is Op.NUMBER for each in arguments):
            result = native.function(lambda work: t.budget.spend(work // 12), *(each.data for each in arguments))
            if isinstance(result, int):
                path.variables[native.target] = t.number(result)
                return
        self._obligations.require(path.guard, t.boolean(self._unknown(BOOLEAN)), native.unknown)
        if isinstance(sort, ArraySort):
            assert isinstance(sort.element, Scalar)
            cells, length = Function(sort.element.bounds, is_exact=False), t.apply(Function((0, INT.bounds[1])), *scope)
            path.variables[native.target] = self._memory.array(
                sort, length, lambda _, at: t.apply(cells, *scope, at), path
            )
        else:
            assert isinstance(sort, Scalar)
            function = Function(interval(sort), is_exact=False)
            known = self._function(native.function, arguments, function) if are_numbers else None
            path.variables[native.target] = known or t.apply(function, *scope)

    # The heap

    def _store(self, store: core.Store, path: Path) -> None:
        place = self._memory.place(store.place, path)
        if store.site:
            self._obligations.write(path.guard, store.site, *place)
        self._memory.store(place, self._memory.evaluate(store.value, path), path)

    def _copy_cells(self, copy: core.CopyCells, path: Path) -> None:
        t, operands = self._terms, [self._memory.evaluate(each, path) for each in core.operands(copy)]
        destination, at, count = operands[2:]
        if copy.site and not copy.is_new and self._obligations.around.frames:
            index = self._unknown(BIGINT)
            is_written = t.le(at, index), t.lt(index, t.add(at, count))
            self._obligations.write((*path.guard, *is_written), copy.site, Slot(), destination, index)
        self._memory.copy(path, *operands)

    def _new(self, new: core.New, path: Path) -> None:
        path.variables[new.target] = self._memory.new(new.sort, path)

    def _new_array(self, new: core.NewArray, path: Path) -> None:
        path.variables[new.target] = self._memory.new_array(new, path)

    def _mark(self, mark: core.Mark, path: Path) -> None:
        path.variables[mark.target] = Snapshot(path.heap, self._objects.clock)

    def _rewind(self, rewind: core.Rewind, path: Path) -> None:
        path.variables[rewind.target] = self._memory.rewind(self._memory.snapshot(rewind.mark, path), path)

    def frame(self, mark: Var, regions: tuple[core.Region, ...], path: Path) -> Frame:
        value = partial(self._memory.evaluate, path=path)
        return Frame(self._terms, self._objects, regions, value, path.heap, self._memory.snapshot(mark, path).clock)

    def _compare_heaps(self, check: core.CheckFrame, path: Path) -> None:
        """An arbitrary place outside the frame has the value that it had."""
        t, frame, before = (
            self._terms,
            self.frame(check.mark, check.regions, path),
            self._memory.snapshot(check.mark, path),
        )
        if not check.by_value:
            raise Unprovable("a frame has not been made a check of each write")
        for slot, site in self._memory.written(self._instructions).items():
            holder = t.zero if slot.is_static else self._unknown(BIGINT)
            index = t.zero if slot.field else self._unknown(INT)
            is_place = t.true if slot.field else t.and_(t.le(t.zero, index), t.lt(index, self._objects.length(holder)))
            is_same = t.eq(*(each.layer(slot).read(holder, index) for each in (before.heap, path.heap)))
            kept = t.implies(is_place, t.or_(is_same, frame.allows(slot, holder, index)))
            self._obligations.require(path.guard, kept, check.blame or site)

    def _escape(self, escape: core.Escape, path: Path) -> None:
        """An exception that an earlier iteration or a callee has made may come from any check."""
        t, made, exception = self._terms, self._objects.made, self._memory.evaluate(escape.exception, path)
        checks = (each.site for each in self._instructions if isinstance(each, core.Check))
        catchable = [each for each in checks if self._task.may_catch(each.exception)]

        def is_not_from(site: Site, it: Term) -> Term:
            if it in made:
                return t.truth(made[it].origin is not site)
            return t.le(it, t.zero) if site in catchable[:1] else t.true

        for site in dict.fromkeys([*(each.origin for each in made.values() if each.origin), *catchable[:1]]):
            self._obligations.require(path.guard, self._objects.over(exception, partial(is_not_from, site)), site)


def _sort_of(expr: core.Expr) -> Sort | None:
    """That of an argument, as far as its own node tells."""
    match expr:
        case Var(sort=sort) | core.Cell(element=sort):
            return sort
        case core.Member(field=held) | core.Static(field=held):
            return held.sort
        case core.Op() | core.Length() | core.Const(value=int()):
            return BIGINT
    return None
