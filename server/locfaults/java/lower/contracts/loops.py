"""The invariants, measures and frames of loops. Those of a callee are left to its own check."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.core import ZERO, Expr, op
from locfaults.ir.graph import Block
from locfaults.ir.sites import Reason, Site
from locfaults.ir.specifications import Invariant
from locfaults.java.edits import Ignore
from locfaults.java.lower import roots
from locfaults.java.lower.code.exceptions import rethrow_after
from locfaults.java.lower.code.loops import Iteration, LoopStart
from locfaults.java.lower.context import Cleanup, Context, LoopFrame, lowers
from locfaults.java.lower.contracts import cases, clauses, hypotheses
from locfaults.java.lower.contracts.induction import Induction
from locfaults.java.semantic import typed
from locfaults.java.semantic.typed import Measure


@lowers(LoopStart)
def _fix_frames(cx: Context, start: LoopStart) -> list[tuple[core.Region, ...] | None]:
    """KeY reads a frame once, where other JML reads it at each iteration."""
    return [cases.regions(cx, each) for each in start.specification.frames if cx.is_checked and cx.owner.is_for_key]


@lowers(Iteration)
class _Checks:
    def __init__(self, cx: Context, iteration: Iteration) -> None:
        self.cx, self._iteration = cx, iteration
        self._measures: list[Measure] = []
        self._before: list[list[Expr]] = []
        self._frame_check: core.CheckFrame | None = None
        self._on_throw: tuple[Block, Block | None] | None = None
        """The handler that checks the frame, and the one around it."""
        self._induction = Induction(cx, iteration) if cx.shared.is_for_proof else None
        for clause in iteration.node.specification.invariants if cx.is_checked else ():
            with cx.code.nested() as body:
                clauses.demand(cx, clause, Reason.LOOP_INVARIANT)
            cx.code.emit(Invariant(body))
        if self._induction:
            self._induction.after_invariants()
        if cx.is_checked:
            self._start()
        if self._induction:
            self._induction.take_measures()

    def _start(self) -> None:
        cx, iteration, specification = self.cx, self._iteration, self._iteration.node.specification
        cx.code.uses.unchecked.update(dict.fromkeys(specification.unchecked))
        if not iteration.iterator:
            self._start_frame()
        self._measures = [each for each in specification.measures if not self._is_ignored(each)]
        # The test of `while (--n > 0)` is a part of the iteration, so the measure is taken before it.
        if self._iteration.has_effects_in_test:
            self._before = [self._values(each) for each in self._measures]

    def _is_ignored(self, measure: Measure) -> bool:
        first = measure.parts[0]
        if clauses.is_passed_over(self.cx, measure):
            return True
        return roots.offer(self.cx, first) and isinstance(self.cx.edits.get(first), Ignore)

    def _start_frame(self) -> None:
        cx, written, first_own = self.cx, self._iteration.node.specification.frames, self._iteration.first_own
        listed = self._iteration.fixed_frames or [cases.regions(cx, each) for each in written]
        if not listed or None in listed:
            return
        regions, is_for_key = tuple(region for each in listed for region in each or ()), cx.owner.is_for_key
        self._frame_check = core.CheckFrame(cx.code.mark(), regions, by_value=is_for_key)
        # KeY's frame does not bind an iteration that jumps out of the loop.
        self.cx = cx.but(exits=cx.exits if is_for_key else (*cx.exits, Cleanup(self._check_frame, cx.code.handler)))
        if not is_for_key:
            self._on_throw = Block(), cx.code.handler
            cx.code.handle_with(self._on_throw[0])
        if any(each.lists_locals for each in written):
            locations = (location for each in written for location in each.locations or ())
            locals = frozenset(each.local for each in locations if isinstance(each, typed.LocalRef))
            self.cx.loop_frames = (*cx.loop_frames, LoopFrame(first_own, locals, written[0].span))

    def _check_frame(self) -> None:
        if self._frame_check:
            self.cx.code.emit(self._frame_check)

    def _values(self, measure: Measure) -> list[Expr]:
        inner = self.cx.in_clause(measure.span)
        with clauses.watching(inner, measure):
            return [inner.hold(roots.root(inner, each)).expr for each in measure.parts]

    def body_starts(self) -> None:
        if self._iteration.iterator and self.cx.is_checked:
            self._start_frame()
        if not self._iteration.has_effects_in_test:
            self._before = [self._values(each) for each in self._measures]
        for measure, before in zip(self._measures, self._before, strict=True):
            for part, value in zip(measure.parts, before, strict=True):
                site = Site(Reason.NEGATIVE_MEASURE, measure.span, operation=part.span)
                self.cx.check(op("le", ZERO, value), site, value)

    def body_ends(self) -> None:
        self._check_frame()  # A `do` may end at its test.
        if self._on_throw:
            code, (own, outer), rest = self.cx.code, self._on_throw, Block()
            code.goto(rest)
            code.handler = outer
            rethrow_after(self.cx, own, self._check_frame)
            code.start(rest)

    def iteration_ends(self) -> bool:
        self._check_frame()
        for measure, before in zip(self._measures, self._before, strict=True):
            self._check_decrease(measure, before)
        if self._induction:
            self._induction.compare_measures()
        return bool(self._measures)

    def _check_decrease(self, measure: Measure, before: list[Expr]) -> None:
        after = self._values(measure)
        is_smaller = hypotheses.is_smaller(before, after)
        written = measure.parts[0].span._replace(end=measure.parts[-1].span.end)
        self.cx.check(is_smaller, Site(Reason.MEASURE_STAYS, measure.span, operation=written), *before, *after)
