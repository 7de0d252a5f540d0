"""`LoopCutter` cuts each loop of a function at its invariants.

    header:  invariants; ...            header:  check invariants; havoc what the loop writes; suppose invariants; ...
    latch:   ...; goto header           latch:   ...; check invariants; assume false

So the one iteration that is left stands for every iteration. What leaves the loop, by its test, a jump or an exception,
leaves it from that iteration.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from locfaults.ir import core, havocs
from locfaults.ir.core import FALSE, Instruction, Var
from locfaults.ir.effects import Effect, Effects
from locfaults.ir.framing import frames_of
from locfaults.ir.graph import Block, Exit, Function, Subgraph, instructions_in, loops_in
from locfaults.ir.loop_free import Assume, Demand, Frame, NotInductive, Role, Stage, Suppose, Termination, Written
from locfaults.ir.origins import assigned
from locfaults.ir.sites import Reason, Site
from locfaults.ir.sorts import MARK, Internal
from locfaults.ir.specifications import (
    Abstraction,
    Enabled,
    Hypothesis,
    Invariant,
    Loop,
    LoopHead,
    Quantify,
    head_of,
)
from locfaults.ir.splicing import Splicer

_MEASURES = (Reason.NEGATIVE_MEASURE, Reason.MEASURE_STAYS)


@dataclass
class Ledger:
    """What the cutters record across all the functions of a task, for its `LoopFree`."""

    roles: dict[Site, Role] = field(default_factory=dict)
    loops: dict[Loop, None] = field(default_factory=dict)
    terminations: dict[Hashable, Termination] = field(default_factory=dict)


class _Cut(NamedTuple):
    loop: Loop | None
    invariants: list[Invariant]


class LoopCutter(Splicer):
    def __init__(self, function: Function, effects: Effects, ledger: Ledger) -> None:
        """The cutter serves this function, or a copy that shares its instructions, such as an unrolled one."""
        super().__init__(function.span)
        self.effects, self.ledger, self.frames = effects, ledger, frames_of(function)
        self._function = function
        self._positions = {each: at for at, each in enumerate(instructions_in(function.blocks))}
        self._first_assigned = dict.fromkeys(function.parameters, -1)
        """Where each variable is first assigned. It is never read before."""
        for each, at in self._positions.items():
            for variable in assigned(each):
                self._first_assigned.setdefault(variable, at)
        self.code.variables = 1 + max((each.index for each in self._first_assigned), default=0)
        self._cycles: dict[Block, list[Block]] = {}
        self._latches: dict[Block, _Cut] = {}
        self._open: list[Loop | None] = []
        self._tried: dict[Loop | None, tuple[set[Instruction], Frame]] = {}
        """The frames that are tried for the open loops, each with the instructions that it binds."""
        self._start = self.code.variable(MARK)
        self._needs_start = False
        self._role: Role | None = None
        """While a written invariant is being copied, the role of its checks."""

    def function(self, function: Function) -> Function:
        made = super().function(function)
        if self._needs_start:
            made.blocks[0].instructions.insert(0, core.Mark(self._start))
        return made

    def graph(self, blocks: Sequence[Block]) -> list[Block]:
        self._cycles.update(loops_in(blocks))
        return super().graph(blocks)

    def splice(self, body: Subgraph) -> None:
        self._cycles.update(loops_in(body))
        super().splice(body)

    def block(self, block: Block) -> None:
        if block not in self._cycles:
            super().block(block)
            return
        self._enter(block, self._cycles[block])
        for each in block.instructions:
            if not isinstance(each, Invariant):
                self.instruction(each)

    def leave(self, block: Block, exit: Exit | None) -> None:
        if cut := self._latches.pop(block, None):
            self._establish(cut, Stage.STEP)
            if not (cut.loop and cut.loop.ends):
                self._must_end(cut.loop)
            self._open.pop()
            self._tried.pop(cut.loop, None)
            self.code.emit(Assume(FALSE))
        super().leave(block, None if cut else exit)

    def instruction(self, instruction: Instruction) -> None:
        code = self.code
        match instruction:
            case LoopHead() | Invariant(hypothesis=Hypothesis()) | core.CheckFrame(by_value=False):
                pass
            case Invariant():  # Its loop was unrolled, or never goes round.
                self.splice(instruction.body)
            case Abstraction():
                self.splice(instruction.summary)
            case Quantify():
                code.emit(replace(instruction, body=self.subgraph(instruction.body)))
            case Demand(body, site, role):
                if role.loop is None or role.loop in self._open:
                    self._demand(body, site, role)
            case Suppose(body):
                self._suppose(body)
            case core.Check(site=site):
                if site.reason in _MEASURES and self._open:
                    self.ledger.roles.setdefault(site, Role(Stage.MEASURE, self._open[-1]))
                code.emit(replace(instruction, site=self._own_site(site)) if self._role else instruction)
            case core.Call():
                self.call(instruction)
            case core.Store(site=Site()) | core.CopyCells(site=Site()):
                code.emit(havocs.framed(instruction, self._frames_at(instruction)))
            case _:
                code.emit(instruction)

    def call(self, call: core.Call, callee: core.Routine | None = None) -> None:
        """Emit a call, of another callee if one is given."""
        frames, blame = self._frames_at(call), call.blame
        if frames and not self.effects.of_routine(call.callee).meets_frames:
            frames = []
        made = replace(call, callee=callee or call.callee, blame=blame and self._own_site(blame))
        self.code.emit(havocs.framed(made, frames))

    def effect_of(self, blocks: Sequence[Block]) -> Effect:
        return self.effects.of(blocks, self._older_than(blocks))

    def _older_than(self, blocks: Sequence[Block]) -> Callable[[Var], bool]:
        start = min((self._positions[each] for each in instructions_in(blocks) if each in self._positions), default=0)
        return lambda variable: self._first_assigned.get(variable, start) < start

    def _own_site(self, site: Site) -> Site:
        """An invariant is checked twice, and each time at a site of its own."""
        if self._role:
            site = replace(site)
            self.ledger.roles[site] = self._role
        return site

    # Loops

    def _enter(self, header: Block, cycle: list[Block]) -> None:
        code, head, is_older = self.code, head_of(header), self._older_than(cycle)
        changed = dict.fromkeys(each for one in instructions_in(cycle) for each in assigned(one) if is_older(each))
        if any(isinstance(each.sort, Internal) for each in changed):
            raise NotInductive("a loop carries a mark of the heap from one iteration to the next")
        loop, effect = head.loop if head else None, self.effect_of(cycle)
        invariants = [each for each in header.instructions if isinstance(each, Invariant)]
        cut = self._latches[cycle[-1]] = _Cut(loop, [*self._not_null(loop, list(changed), effect), *invariants])
        self._establish(cut, Stage.ENTRY)
        written = havocs.held(code, effect)
        if head:
            self._try_frame(head.loop, cycle, written)
        havocs.havoc(code, effect, written, list(changed), self._frames_at(head) if head else (), loop)
        for fact in head.facts if head else ():
            code.emit(Assume(fact))
        for each in cut.invariants:
            self._suppose(each.body, each.hypothesis, is_run=each.hypothesis is None)
        self._open.append(loop)
        if loop:
            self.ledger.loops[loop] = None

    def _try_frame(self, loop: Loop, cycle: list[Block], written: list[Written]) -> None:
        """Add a frame as a hypothesis: the loop writes only to its known holders and to objects that the function made.

        Writes whose holders are not known often go to such objects, as to the rows of a new matrix.
        """
        has_unknown_holders = any(each.holders is None and not each.slot.is_static for each in written)
        if has_unknown_holders and self.effect_of(self._function.blocks).allocates:
            hypothesis, site = Hypothesis(loop, loop.span, is_written=True), Site(Reason.WRITE, loop.span)
            role = self.ledger.roles[site] = Role(Stage.STEP, loop, hypothesis)
            frame = Frame(Enabled(hypothesis), self._start, havocs.regions(written), demand=Demand([], site, role))
            self._tried[loop], self._needs_start = (set(instructions_in(cycle)), frame), True

    def _frames_at(self, instruction: Instruction) -> list[Frame]:
        tried = (frame for bound, frame in self._tried.values() if instruction in bound)
        return [*self.frames.get(instruction, ()), *tried]

    def _must_end(self, loop: Loop | None) -> None:
        """At the back edge, add one more way to prove that the loop ends: that no run gets here at all.

        That proves, for example, a loop in a callee that is never called.
        """
        key, span = (loop, loop.span) if loop else (self._function, self._function.span)
        if key not in self.ledger.terminations:
            measures = (*(loop.measures if loop else ()), Hypothesis(key, span, is_measure=True, is_written=True))
            self.ledger.terminations[key] = Termination(span, loop.origin if loop else None, measures)
        site, never = Site(Reason.MEASURE_STAYS, span), self.ledger.terminations[key].measures[-1]
        self._demand([Block([core.Check(FALSE, site)])], site, Role(Stage.MEASURE, loop, never))

    def _not_null(self, loop: Loop | None, variables: list[Var], effect: Effect) -> Iterator[Invariant]:
        for test in havocs.not_null(self.code, variables, effect.written()) if loop else ():
            assert loop
            with self.code.nested() as body:
                self.code.emit(core.Check(test(), Site(Reason.LOOP_INVARIANT, loop.span)))
            yield Invariant(body, Hypothesis(loop, loop.span, is_written=True))

    def _establish(self, cut: _Cut, stage: Stage) -> None:
        for each in cut.invariants:
            role = Role(stage, cut.loop, each.hypothesis)
            if each.hypothesis:
                self._demand(each.body, Site(Reason.LOOP_INVARIANT, each.hypothesis.span), role)
            else:
                with self._copying_as(role):
                    self.splice(each.body)

    @contextmanager
    def _copying_as(self, role: Role | None) -> Iterator[None]:
        outer, self._role = self._role, role
        yield
        self._role = outer

    # Specification code exists only in the proof, so it must not change what the program sees.

    def _demand(self, body: Subgraph, site: Site, role: Role) -> None:
        self.ledger.roles[site] = role
        with self._specification(role.hypothesis) as made:
            if self.is_harmless(body):
                self.splice(body)
            else:
                self.code.emit(core.Check(FALSE, site))
        self.code.emit(Demand(made, site, role))

    def _suppose(self, body: Subgraph, hypothesis: Hypothesis | None = None, *, is_run: bool = False) -> None:
        if is_run or self.is_harmless(body):
            with self._specification(hypothesis) as made:
                self.splice(body)
            self.code.emit(Suppose(made))

    @contextmanager
    def _specification(self, hypothesis: Hypothesis | None) -> Iterator[Subgraph]:
        with (
            self._copying_as(None),
            self.code.nested() as made,
            self.code.when(Enabled(hypothesis) if hypothesis else core.TRUE),
        ):
            yield made

    def is_harmless(self, body: Subgraph) -> bool:
        return not self.effect_of(body).writes
