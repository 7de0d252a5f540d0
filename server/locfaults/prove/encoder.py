"""`Encoder`: runs one goal of a loop-free task on terms, follows its calls, and joins paths where they meet."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from locfaults.inputs.domain import Domain
from locfaults.ir import core, loop_free
from locfaults.ir.core import Routine, Var
from locfaults.ir.graph import Block, Branch, Goto, Return, Subgraph, Throw, instructions_in
from locfaults.ir.loop_free import LoopFree
from locfaults.ir.sorts import MARK
from locfaults.ir.specifications import Loop, Quantify
from locfaults.prove.effects import Effects
from locfaults.prove.initial import Initial
from locfaults.prove.memory import Memory
from locfaults.prove.objects import Objects
from locfaults.prove.obligations import Binding, Obligations, allowed_by
from locfaults.prove.operators import Operators
from locfaults.prove.paths import Path, merge
from locfaults.prove.quantifiers import Quantifiers
from locfaults.prove.results import Unprovable
from locfaults.prove.term import Term
from locfaults.prove.terms import Terms
from locfaults.prove.trail import Extent, Trail

_RESULT = Var(-1, MARK)
_USUAL_NESTING = 100
_UNITS_PER_STEP = 6
_DEEPEST_CALL = 200


class Head(NamedTuple):
    """The state at the head of a loop, or at the entry."""

    position: int
    """The number of steps before it."""
    loop: Loop | None
    path: Path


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
        instructions = [*program.task.instructions(), *instructions_in(blocks)]
        terms.budget.spend(len(instructions) // 4)
        self.trail, self.objects, operators = Trail(terms), Objects(terms, domain, instructions), Operators(terms)
        self.memory = Memory(terms, self.objects, operators, self.trail)
        self.heads: list[Head] = []
        self._obligations = Obligations(terms, self.trail)
        self._quantifiers = Quantifiers(self.memory, size)
        self.effects = Effects(program.task, instructions, self.memory, self._obligations)
        self._depth = 0
        self._steps: dict[type, Callable[[Any, Path, _Activation], bool | None]] = {
            core.Check: self._check,
            core.Call: self._call,
            Quantify: lambda each, path, _: self._quantifiers.encode(each, path, self._inside),
            loop_free.Havoc: self._havoc,
            loop_free.Assume: self._assume,
            loop_free.Suppose: self._specify,
            loop_free.Demand: self._specify,
            loop_free.Framed: self._framed,
        }
        self.ends = self._encode(goal)
        """The condition under which a run comes to the end of the goal."""

    def _encode(self, goal: Routine) -> Term:
        t, function = self.terms, self._program.functions[goal]
        if goal is self._program.task.entry:
            initial = Initial(t, self.domain, self.objects)
            self.arguments, heap = initial.arguments, initial.heap
        else:
            self.arguments = [self.objects.unknown(each.sort, ()) for each in function.parameters]
            heap = self.memory.any_heap()
        self.parameters = function.parameters
        path = Path((), dict(zip(self.parameters, self.arguments, strict=True)), heap)
        self.heads += [Head(0, None, path.fork())] * (goal is self._program.task.entry)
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
        """Returns whether no run goes on past the block. Each of `_steps` returns the same for its instruction."""
        nesting = len(path.guard) - _USUAL_NESTING  # Each step goes through the conditions that lead to it.
        self.terms.budget.spend(_UNITS_PER_STEP * (1 + len(block.instructions)) + max(0, nesting) // 2)
        for each in block.instructions:
            if type(each) not in self._steps:
                self.effects.execute(each, path)
            elif self._steps[type(each)](each, path, activation):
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

    # Specifications

    def _assume(self, assume: loop_free.Assume, path: Path, _: _Activation) -> bool:
        condition = self.memory.holds(assume.condition, path)
        # A loop in a quantifier need not end for a value that no run evaluates.
        self.trail.assume(path.guard, condition, Extent.EVALUATED if condition is self.terms.false else Extent.ALL)
        return condition is self.terms.false

    def _specify(self, node: loop_free.Suppose | loop_free.Demand, path: Path, _: _Activation) -> bool:
        """No run executes a `Demand`, so the runs go on even where it does not come to its end."""
        with self._obligations.specifying(node):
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
                self.effects.frame(each.mark, each.regions, path),
                each.blame,
                around.blame,
                each.demand,
            )
            for each in framed.frames
        ]
        with self._obligations.inside(frames=(*around.frames, *frames)):
            return self._execute(block, path, activation)
