"""What a proof is told of a loop beside the checks that runs make: its head, and the hypotheses about it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from locfaults.inputs.schema import THIS
from locfaults.ir.core import ZERO, Expr, Length, Var, op
from locfaults.ir.loop_free import Role, Stage
from locfaults.ir.specifications import Hypothesis, Loop, LoopHead
from locfaults.java.edits import Ignore
from locfaults.java.lower import routines
from locfaults.java.lower.code.loops import Iteration
from locfaults.java.lower.context import Context
from locfaults.java.lower.contracts import hypotheses
from locfaults.java.semantic import contracts, library, typed
from locfaults.java.semantic.scope import symbols_of
from locfaults.java.semantic.symbols import Local

_MOST_UNROLLED = 12
_LIMITS = {"<": (1, 0), "<=": (1, 1), ">": (-1, 0), ">=": (-1, 1)}
"""For a comparison of a counter with its limit, the way that it counts and whether the limit is included."""


class _Measure(NamedTuple):
    hypothesis: Hypothesis
    values: Callable[[Context], Sequence[Expr]]
    size: int = 1


class Induction:
    """It is made at the start of the loop's header, before the written invariants of the method under check."""

    def __init__(self, cx: Context, iteration: Iteration) -> None:
        self._cx, self._iteration, self._node = cx, iteration, iteration.node
        node, specification, count = self._node, self._node.specification, cx.count
        assert count
        # An iterator has moved on where a run takes the measure, so that may have grown since the iteration before.
        is_measured = cx.is_checked and not iteration.iterator and any(map(self._counts, specification.measures))
        ends = is_measured or iteration.array is not None or bool(cx.method and contracts.may_diverge(cx.method))
        self._measures = [] if ends else list(self._possible_measures())
        self._before: list[list[Var]] = []
        self._loop = Loop(
            node.span,
            node,
            cx.method,
            self._variables(count),
            bool(specification.invariants),
            ends,
            tuple(each.hypothesis for each in self._measures),
            _iterations(node),
        )
        limits = [op("le", count, Length(iteration.array.expr))] if iteration.array else []
        cx.code.emit(LoopHead(self._loop, (op("le", ZERO, count), *limits)))
        self._offer_invariants(count)

    def after_invariants(self) -> None:
        for guess in self._cx.shared.guesses.get(self._node, ()):
            if guess.reads_cells and not (guess.is_measure or guess.is_watched):
                hypotheses.invariant(self._cx, Hypothesis(guess, self._node.span), _truth(guess.parts[0]))

    def take_measures(self) -> None:
        self._before = [
            hypotheses.measure(self._cx, each.span, Role(Stage.MEASURE, self._loop, each), values, size)
            for each, values, size in self._measures
        ]

    def compare_measures(self) -> None:
        for (each, values, _), before in zip(self._measures, self._before, strict=True):
            hypotheses.demand_decrease(self._cx, each.span, Role(Stage.MEASURE, self._loop, each), before, values)

    def _counts(self, measure: typed.Measure) -> bool:
        return not isinstance(self._cx.edits.get(measure.parts[0]), Ignore)

    def _variables(self, count: Var) -> dict[str, Var]:
        cx, visible = self._cx, list(symbols_of(self._node.specification.around.visible))
        this = {THIS: cx.this} if isinstance(cx.this, Var) else {}
        named = (each for each in reversed(visible) if isinstance(each, Local) and each in cx.variables)
        return this | {each.name: cx.variables[each] for each in named} | {"\\count": count}

    def _offer_invariants(self, count: Var) -> None:
        cx, node = self._cx, self._node
        if iterator := self._iteration.iterator:
            position = Hypothesis(iterator.expr, node.span, is_written=True)
            hypotheses.invariant(cx, position, lambda inner: _ask(inner, "isAt", iterator.expr, count))
        for guess in cx.shared.guesses.get(node, ()):
            if guess.is_watched:
                hypotheses.watch(cx, Hypothesis(guess, node.span), guess.parts)
            elif not (guess.is_measure or guess.reads_cells):
                hypotheses.invariant(cx, Hypothesis(guess, node.span), _truth(guess.parts[0]))
        for clause in () if cx.is_checked else node.specification.invariants:
            hypotheses.invariant(cx, Hypothesis(clause, clause.span, is_written=True), _truth(clause.root.value))

    def _possible_measures(self) -> Iterator[_Measure]:
        node = self._node
        for written in node.specification.measures:
            hypothesis = Hypothesis(written, written.span, is_measure=True, is_written=True)
            yield _Measure(hypothesis, hypotheses.numbers([each.value for each in written.parts]), len(written.parts))
        if iterator := self._iteration.iterator:
            hypothesis = Hypothesis(iterator.expr, node.span, is_measure=True, is_written=True)
            yield _Measure(hypothesis, lambda inner: [_ask(inner, "left", iterator.expr)])
        for guess in self._cx.shared.guesses.get(node, ()):
            if guess.is_measure:
                hypothesis = Hypothesis(guess, node.span, is_measure=True)
                yield _Measure(hypothesis, hypotheses.numbers(guess.parts), len(guess.parts))


def _truth(node: typed.Expr) -> Callable[[Context], Expr]:
    return lambda cx: cx.value(node).expr


def _ask(cx: Context, name: str, *arguments: Expr) -> Expr:
    """JML cannot name the iterator of a for-each, so the library's model says where it stands."""
    positions = library.find_model("java.util", "Positions")
    assert positions
    [method] = positions.declared_methods(name)
    return cx.code.call(routines.Body(method), *arguments, result=method.result.sort, blame=cx.clause)


def _iterations(node: typed.Loop | typed.ForEach) -> int | None:
    """The number of iterations of a loop such as `for (int i = 0; i < 3; i++)`, if it is small enough to unroll."""
    match node:
        case typed.Loop(
            init=[typed.Declare(local=counter, init=typed.Root(value=typed.Expr(constant=int(first))))],
            condition=typed.Root(value=typed.Binary(left=typed.LocalRef() as left) as test),
            update=[typed.Evaluate(root=typed.Root(value=typed.Update(target=typed.LocalRef() as stepped) as step))],
        ) if left.local is counter is stepped.local and test.operator in _LIMITS:
            (way, extra), limit = _LIMITS[test.operator], test.right.constant
            changes = (each.target for each in typed.walk(node.body) if isinstance(each, typed.Assign | typed.Update))
            is_plain = not any(isinstance(each, typed.LocalRef) and each.local is counter for each in changes)
            if is_plain and isinstance(limit, int) and _is_step(step, way):
                count = max(0, way * (limit - first) + extra)
                return count if count <= _MOST_UNROLLED else None
    return None


def _is_step(step: typed.Update, way: int) -> bool:
    value = step.value
    return isinstance(value, typed.Binary) and value.operator == ("+" if way > 0 else "-") and value.right.constant == 1
