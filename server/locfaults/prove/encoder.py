"""`Encoder`: runs one goal of a loop-free task on terms, follows its calls, and joins paths where they meet."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from locfaults.inputs.domain import Domain
from locfaults.ir import core, loop_free
from locfaults.ir.core import Choice, Routine, Var
from locfaults.ir.graph import Block, Branch, Goto, Return, Subgraph, Throw, instructions_in
from locfaults.ir.loop_free import LoopFree, Slot
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BIGINT, BOOLEAN, INT, MARK, ArraySort, Scalar, Sort
from locfaults.ir.specifications import Loop, Quantify
from locfaults.prove.frames import Frame
from locfaults.prove.initial import Initial
from locfaults.prove.memory import Memory
from locfaults.prove.objects import Objects, interval
from locfaults.prove.obligations import Binding, Obligations, allowed_by
from locfaults.prove.operators import Operators
from locfaults.prove.paths import Guard, Path, Snapshot, merge
from locfaults.prove.quantifiers import Quantifiers
from locfaults.prove.results import Unprovable
from locfaults.prove.terms import Function, Op, Term, Terms
from locfaults.prove.trail import Extent, Trail

_RESULT = Var(-1, MARK)
_UNITS_PER_STEP = 6
_DEEPEST_CALL = 200


class Head(NamedTuple):
    """The state at the head of a loop, or at the entry."""

    position: int
    """The number of steps before it."""
    loop: Loop | None
    path: Path


class Chosen(NamedTuple):
    position: int
    guard: Guard
    choice: Choice
    value: Term


@dataclass
class _Activation:
    """One execution of a function, or of the blocks inside an instruction."""

    caught: Var | None
    handler: Block | None = None
    waiting: dict[Block, list[Path]] = field(default_factory=dict)
    returned: list[Path] = field(default_factory=list)
    thrown: list[Path] = field(default_factory=list)


class Encoder:
    def __init__(self, program: LoopFree, domain: Domain, goal: Routine, terms: Terms, size: int | None = None) -> None:
        """`size` is for a small model, as in `Quantifiers`."""
        self.terms, self.domain, self._program = terms, domain, program
        blocks = (block for each in program.functions.values() for block in each.blocks)
        self._instructions = [*program.task.instructions(), *instructions_in(blocks)]
        terms.budget.spend(len(self._instructions) // 4)
        self.trail, self.objects, operators = Trail(terms), Objects(terms, domain, self._instructions), Operators(terms)
        self.memory = Memory(terms, self.objects, operators, self.trail)
        self.heads: list[Head] = []
        self.choices: list[Chosen] = []
        self._obligations = Obligations(terms, self.trail)
        self._quantifiers = Quantifiers(terms, self.objects, operators, self.memory, self.trail, size)
        self._functions: dict[Hashable, Function] = {}
        self._depth = 0
        self._steps: dict[type, Callable[[Any, Path, _Activation], bool | None]] = {
            **dict.fromkeys((core.Visit, core.Observe, core.Admit, core.Finish), lambda *_: None),
            core.Assign: self._assign,
            core.Check: self._check,
            core.Call: self._call,
            core.Store: self._store,
            core.New: self._new,
            core.NewArray: self._new_array,
            core.CopyCells: self._copy_cells,
            core.Native: self._native,
            core.Choose: self._choose,
            core.Mark: self._mark,
            core.Rewind: self._rewind,
            core.Resume: lambda each, path, _: self.memory.resume(self.memory.snapshot(each.rewound, path), path),
            core.CheckFrame: self._compare_heaps,
            core.Escape: self._escape,
            Quantify: lambda each, path, _: self._quantifiers.encode(each, path, self._inside),
            loop_free.Havoc: self._havoc,
            loop_free.Assume: self._assume,
            loop_free.Suppose: self._specify,
            loop_free.Demand: self._specify,
            loop_free.Framed: self._framed,
            loop_free.Apply: self._apply,
        }
        self.ends = self._encode(goal)
        """The condition under which a run comes to the end of the goal."""

    def _encode(self, goal: Routine) -> Term:
        t, function = self.terms, self._program.functions[goal]
        if goal is self._program.task.entry:
            initial = Initial(t, self.domain, self.objects)
            path = Path((), dict(zip(function.parameters, initial.arguments, strict=True)), initial.heap)
            self.heads.append(Head(0, None, path.fork()))
        else:
            path = Path(
                (), {each: self.objects.unknown(each.sort, ()) for each in function.parameters}, self.memory.any_heap()
            )
        self.parameters = function.parameters
        activation = _Activation(function.caught)
        self._run(function.blocks, path, activation)
        return t.or_(*(t.and_(*each.guard) for each in (*activation.returned, *activation.thrown)))

    # Control

    def _run(self, blocks: list[Block], start: Path, activation: _Activation) -> Path | None:
        """Returns the path that goes past the end of the last block."""
        activation.waiting[blocks[0]] = [start]
        for block in blocks:
            if arrivals := activation.waiting.pop(block, None):
                path = arrivals[0] if len(arrivals) == 1 else merge(self.terms, arrivals)
                activation.handler = block.handler if activation.caught else None
                if self._execute(block, path, activation):
                    continue
                if block.exit is None and block is blocks[-1] and not activation.waiting:
                    return path
                self._leave(block, path, activation)
        if activation.waiting:
            raise Unprovable("a loop has not been cut")
        return None

    def _execute(self, block: Block, path: Path, activation: _Activation) -> bool:
        """Returns whether no run goes on, as each step does."""
        self.terms.budget.spend(_UNITS_PER_STEP * (1 + len(block.instructions)))
        for each in block.instructions:
            if type(each) not in self._steps:
                raise Unprovable(f"a proof does not cover `{type(each).__name__}`")
            if self._steps[type(each)](each, path, activation):
                return True
        return False

    def _leave(self, block: Block, path: Path, activation: _Activation) -> None:
        t, waiting = self.terms, activation.waiting
        match block.exit:
            case Goto(target):
                waiting.setdefault(target, []).append(path)
            case Branch(test, then, otherwise):
                condition = self.memory.holds(test, path)
                if self.trail.is_known(path.guard, condition):
                    waiting.setdefault(then, []).append(path)
                elif self.trail.is_known(path.guard, t.not_(condition)):
                    waiting.setdefault(otherwise, []).append(path)
                else:
                    waiting.setdefault(then, []).append(path.fork(condition))
                    path.guard += (t.not_(condition),)
                    waiting.setdefault(otherwise, []).append(path)
            case Return(value):
                activation.returned.append(Path(path.guard, {_RESULT: self.memory.evaluate(value, path)}, path.heap))
            case Throw(value):
                self._throw(self.memory.evaluate(value, path), path, activation)

    def _throw(self, exception: Term, path: Path, activation: _Activation) -> None:
        if activation.handler and activation.caught:
            path.variables[activation.caught] = exception
            activation.waiting.setdefault(activation.handler, []).append(path)
        else:
            activation.thrown.append(Path(path.guard, {_RESULT: exception}, path.heap))

    def _inside(self, body: Subgraph, path: Path) -> Path | None:
        activation = _Activation(None)
        end = self._run(body, path, activation)
        if activation.returned or activation.thrown:
            raise Unprovable("an exception may leave a specification")
        return end

    def _call(self, call: core.Call, path: Path, activation: _Activation) -> bool:
        function, around = self._program.functions[call.callee], self._obligations.around
        if self._depth > _DEEPEST_CALL:
            raise Unprovable("calls are nested too deeply")
        arguments = [self.memory.evaluate(each, path) for each in call.arguments]
        callee, start = _Activation(function.caught), dict(zip(function.parameters, arguments, strict=True))
        self._depth += 1
        with self._obligations.inside(blame=around.blame or call.blame, caller=call.caller or around.caller):
            self._run(function.blocks, Path(path.guard, {**start}, path.heap), callee)
        self._depth -= 1
        guard = path.guard
        if callee.thrown:
            end = merge(self.terms, callee.thrown)
            if call.blame:
                self._obligations.require(end.guard, self.terms.false, call.blame)
            else:
                exception = self.memory.evaluate(_RESULT, end)
                self._throw(exception, Path(end.guard, dict(path.variables), end.heap), activation)
        if not callee.returned:
            return True
        end = merge(self.terms, callee.returned)
        assert end.guard[: len(guard)] == guard
        path.guard, path.heap, path.variables[call.target] = end.guard, end.heap, end.variables[_RESULT]
        return False

    def _check(self, check: core.Check, path: Path, activation: _Activation) -> bool:
        t, site, condition = self.terms, check.site, self.memory.holds(check.condition, path)
        if self.trail.is_known(path.guard, condition):
            return False
        if site.exception and self._program.task.may_catch(site.exception):
            thrown = path.fork(t.not_(condition))
            exception = self.memory.new(site.exception, thrown, site.seen_from(self._obligations.around.caller))
            self._throw(exception, thrown, activation)
            path.guard += (condition,)
            return condition is t.false
        values = tuple((self.memory.evaluate(each, path), site.value_sort) for each in check.values)
        return self._obligations.require(path.guard, condition, site, values)

    def _escape(self, escape: core.Escape, path: Path, _: _Activation) -> None:
        """An exception that an earlier iteration or a callee has made may come from any check."""
        t, made, exception = self.terms, self.objects.made, self.memory.evaluate(escape.exception, path)
        checks = (each.site for each in self._instructions if isinstance(each, core.Check))
        catchable = [each for each in checks if self._program.task.may_catch(each.exception)]

        def is_not_from(site: Site, it: Term) -> Term:
            if it in made:
                return t.truth(made[it].origin is not site)
            return t.le(it, t.zero) if site in catchable[:1] else t.true

        for site in dict.fromkeys([*(each.origin for each in made.values() if each.origin), *catchable[:1]]):
            self._obligations.require(path.guard, self.objects.over(exception, partial(is_not_from, site)), site)

    # Specifications

    def _assume(self, assume: loop_free.Assume, path: Path, _: _Activation) -> bool:
        condition = self.memory.holds(assume.condition, path)
        self.trail.assume(path.guard, condition, Extent.ALL)
        return condition is self.terms.false

    def _specify(self, node: loop_free.Suppose | loop_free.Demand, path: Path, _: _Activation) -> bool:
        """No run executes a `Demand`, so the runs go on even where it does not come to its end."""
        with self._obligations.inside(specification=node):
            end = self._inside(node.body, path.fork())
        if isinstance(node, loop_free.Suppose):
            ends = self.terms.and_(*end.guard[len(path.guard) :]) if end else self.terms.false
            self.trail.assume(path.guard, ends, Extent.EVALUATED)
        if end:
            path.variables, path.heap = end.variables, end.heap
        return False

    def _havoc(self, havoc: loop_free.Havoc, path: Path, _: _Activation) -> None:
        frames = self._obligations.around.frames if havoc.obeys_frames else ()
        self.memory.havoc(havoc, path, partial(allowed_by, self.terms, frames))
        if havoc.loop and not self.trail.variables:
            self.heads.append(Head(len(self.trail.steps), havoc.loop, path.fork()))

    def _framed(self, framed: loop_free.Framed, path: Path, activation: _Activation) -> bool:
        around, [block] = self._obligations.around, framed.body
        frames = [
            Binding(
                self.memory.holds(each.applies, path),
                self._frame(each.mark, each.regions, path),
                each.blame,
                around.blame,
            )
            for each in framed.frames
        ]
        with self._obligations.inside(frames=(*around.frames, *frames)):
            return self._execute(block, path, activation)

    def _frame(self, mark: Var, regions: tuple[core.Region, ...], path: Path) -> Frame:
        value = partial(self.memory.evaluate, path=path)
        return Frame(self.terms, self.objects, regions, value, path.heap, self.memory.snapshot(mark, path).clock)

    def _compare_heaps(self, check: core.CheckFrame, path: Path, _: _Activation) -> None:
        """An arbitrary place outside the frame has the value that it had."""
        t, frame, before = (
            self.terms,
            self._frame(check.mark, check.regions, path),
            self.memory.snapshot(check.mark, path),
        )
        if not check.by_value:
            raise Unprovable("a frame has not been made a check of each write")
        for slot, site in self.memory.written(self._instructions).items():
            holder = t.zero if slot.is_static else self._unknown(BIGINT)
            index = t.zero if slot.field else self._unknown(INT)
            is_place = t.true if slot.field else t.and_(t.le(t.zero, index), t.lt(index, self.objects.length(holder)))
            is_same = t.eq(*(each.layer(slot).read(holder, index) for each in (before.heap, path.heap)))
            kept = t.implies(is_place, t.or_(is_same, frame.allows(slot, holder, index)))
            self._obligations.require(path.guard, kept, check.blame or site)

    # Values

    def _assign(self, assign: core.Assign, path: Path, _: _Activation) -> None:
        held = path.variables.get(assign.value) if type(assign.value) is Var else None
        path.variables[assign.target] = held or self.memory.evaluate(assign.value, path)

    def _unknown(self, sort: Sort) -> Term:
        return self.objects.unknown(sort, self.trail.variables)

    def _function(self, key: Hashable, arguments: list[Term], function: Function) -> Term:
        return self.terms.apply(self._functions.setdefault((key, len(arguments)), function), *arguments)

    def _choose(self, choose: core.Choose, path: Path, _: _Activation) -> None:
        choice, arguments = choose.choice, [self.memory.evaluate(each, path) for each in choose.arguments]
        bounds = interval(BIGINT) if choice.bounds == BIGINT.bounds else choice.bounds
        value = path.variables[choose.target] = self._function(choice, arguments, Function(bounds, is_chosen=True))
        if not self.trail.variables:
            self.choices.append(Chosen(len(self.trail.steps), path.guard, choice, value))

    def _apply(self, apply: loop_free.Apply, path: Path, _: _Activation) -> None:
        assert isinstance(apply.target.sort, Scalar)
        arguments = [self.memory.evaluate(each, path) for each in apply.arguments]
        versions = [path.heap.layer(each).version for each in apply.reads]
        function = Function(interval(apply.target.sort), is_exact=False)
        path.variables[apply.target] = self._function((apply.function, apply.reads), [*arguments, *versions], function)

    def _native(self, native: core.Native, path: Path, _: _Activation) -> bool:
        """Nothing is known of its result, not even that it has one, unless the arguments are known numbers."""
        t, sort, scope = self.terms, native.target.sort, self.trail.variables
        arguments = [t.integer(self.memory.evaluate(each, path)) for each in native.arguments]
        are_numbers = all(isinstance(_sort_of(each), Scalar) for each in native.arguments)
        if isinstance(sort, Scalar) and are_numbers and all(each.op is Op.NUMBER for each in arguments):
            result = native.function(lambda work: t.budget.spend(work // 12), *(each.data for each in arguments))
            if isinstance(result, int):
                path.variables[native.target] = t.number(result)
                return False
        self._obligations.require(path.guard, t.boolean(self._unknown(BOOLEAN)), native.unknown)
        if isinstance(sort, ArraySort):
            assert isinstance(sort.element, Scalar)
            cells, length = Function(sort.element.bounds, is_exact=False), t.apply(Function((0, INT.bounds[1])), *scope)
            path.variables[native.target] = self.memory.array(
                sort, length, lambda _, at: t.apply(cells, *scope, at), path
            )
        else:
            assert isinstance(sort, Scalar)
            function = Function(interval(sort), is_exact=False)
            known = self._function(native.function, arguments, function) if are_numbers else None
            path.variables[native.target] = known or t.apply(function, *scope)
        return False

    # The heap

    def _store(self, store: core.Store, path: Path, _: _Activation) -> None:
        place = self.memory.place(store.place, path)
        if store.site:
            self._obligations.write(path.guard, store.site, *place)
        self.memory.store(place, self.memory.evaluate(store.value, path), path)

    def _copy_cells(self, copy: core.CopyCells, path: Path, _: _Activation) -> None:
        t, operands = self.terms, [self.memory.evaluate(each, path) for each in core.operands(copy)]
        destination, at, count = operands[2:]
        if copy.site and not copy.is_new and self._obligations.around.frames:
            index = self._unknown(BIGINT)
            is_written = t.le(at, index), t.lt(index, t.add(at, count))
            self._obligations.write((*path.guard, *is_written), copy.site, Slot(), destination, index)
        self.memory.copy(*operands, path=path)

    def _new(self, new: core.New, path: Path, _: _Activation) -> None:
        path.variables[new.target] = self.memory.new(new.sort, path)

    def _new_array(self, new: core.NewArray, path: Path, _: _Activation) -> None:
        path.variables[new.target] = self.memory.new_array(new, path)

    def _mark(self, mark: core.Mark, path: Path, _: _Activation) -> None:
        path.variables[mark.target] = Snapshot(path.heap, self.objects.clock)

    def _rewind(self, rewind: core.Rewind, path: Path, _: _Activation) -> None:
        path.variables[rewind.target] = self.memory.rewind(self.memory.snapshot(rewind.mark, path), path)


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
