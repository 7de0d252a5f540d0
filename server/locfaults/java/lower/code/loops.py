"""Loops, and the check that a loop makes progress."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

from locfaults.ir import core
from locfaults.ir.core import NOTHING, ONE, ZERO, Assign, Expr, Var, op
from locfaults.ir.expand import expanded
from locfaults.ir.graph import Block, Branch
from locfaults.ir.sites import FailureKind, Reason, Site
from locfaults.ir.sorts import BIGINT, INT, MARK, ArraySort
from locfaults.java.errors import unsupported
from locfaults.java.lower import anchors
from locfaults.java.lower.code import calls, conversions, places, references, stalls, statements
from locfaults.java.lower.context import Context, Exit, Value, lowers
from locfaults.java.lower.roots import root
from locfaults.java.semantic import contracts, members, typed
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.source import Span


class LoopStart(NamedTuple):
    """What code asks of the contracts before a loop. The answer is for `Iteration.fixed_frames`."""

    specification: typed.LoopSpecification


class Iteration(NamedTuple):
    """What code asks of the contracts at the head of a loop. The answer is a `Checks`."""

    node: typed.Loop | typed.ForEach
    first_own: int
    """The variables from this one on are the loop's own."""
    has_effects_in_test: bool
    iterator: Value | None = None
    """That of a for-each. Its writes are not the loop's own."""
    array: Value | None = None
    """The one that a for-each walks."""
    fixed_frames: Sequence[tuple[core.Region, ...] | None] = ()
    """What each frame allows, if that was settled before the loop."""


class Checks(Protocol):
    """The rest of what a loop's specification asks of one iteration."""

    cx: Context
    """For the iteration's code."""

    def body_starts(self) -> None: ...

    def body_ends(self) -> None: ...

    def iteration_ends(self) -> bool:
        """Returns whether a measure shows that the loop ends."""


@lowers(typed.Loop)
def _loop(cx: Context, node: typed.Loop) -> None:
    first_own, condition = cx.code.variables, node.condition
    for statement in node.init:
        cx.lower(statement)

    def enter(inner: Context, end: Block) -> None:
        if condition and node.tests_first:
            statements.test(inner, condition, end)

    def advance(inner: Context, end: Block) -> None:
        for statement in node.update:
            inner.lower(statement)
        if condition and not node.tests_first:
            statements.test(inner, condition, end)

    has_effects = condition is not None and node.tests_first and typed.has_effects(condition.value)
    header = condition.span if condition else node.span._replace(end=node.span.start + len("for"))
    _iterate(cx, node, Iteration(node, first_own, has_effects), enter, advance, header)


@lowers(typed.ForEach)
def _for_each(cx: Context, node: typed.ForEach) -> None:
    first_own, iterable = cx.code.variables, node.iterable
    start, sort = cx.at(iterable.point), iterable.value.type.sort
    statements.visit(start)
    source = cx.hold(root(start, iterable, lambda inner, each: conversions.value_as(inner, each, sort)))
    references.dereference(start, source, iterable.span)
    is_array = isinstance(source.sort, ArraySort)
    take, cursor = (_cells if is_array else _elements)(start, source, iterable.span)

    def enter(inner: Context, end: Block) -> None:
        value = conversions.value_as(inner.but(current=take(end)), node.element, inner.declare(node.local).sort)
        places.assign_local(inner, node.local, value)

    def advance(inner: Context, end: Block) -> None:
        if is_array:
            cx.code.emit(Assign(cursor, op("add", cursor, ONE)))

    iterator = None if is_array else Value(cursor, cursor.sort, may_be_null=False)
    iteration = Iteration(node, first_own, False, iterator, source if is_array else None)
    count = None
    if cx.shared.is_for_proof:
        count = cursor if is_array else cx.code.keep(ZERO, BIGINT)
        cx.variables.update(zip(node.hidden, (count, cx.code.keep(source.expr, source.sort), cursor), strict=True))
    _iterate(cx, node, iteration, enter, advance, None, count)


_Source = tuple[Callable[[Block], Value], Var]
"""A function that takes the next value or else jumps to the given block, and the index or the iterator."""


def _cells(cx: Context, array: Value, span: Span) -> _Source:
    assert isinstance(array.sort, ArraySort)
    element, index = array.sort.element, cx.code.keep(ZERO, INT)

    def take(end: Block) -> Value:
        cx.code.require(op("lt", index, core.Length(array.expr)), end)
        return Value(core.Cell(array.expr, index, element), element)

    return take, index


def _elements(cx: Context, iterable: Value, span: Span) -> _Source:
    def call(receiver: Value, name: str) -> Value:
        owner = receiver.sort
        named = members.find_methods(owner, name) if isinstance(owner, ClassSymbol) else []
        method = next((each for each in named if not each.parameters), None)
        if method is None:
            raise unsupported(span, f"a loop over a `{iterable.sort.name}`")
        return calls.invoke(cx, method, receiver, [], [], span, owner)

    iterator = call(iterable, "iterator")
    references.dereference(cx, iterator, span)

    def take(end: Block) -> Value:
        cx.code.require(call(iterator, "hasNext").expr, end)
        return call(iterator, "next")

    assert isinstance(iterator.expr, Var)
    return take, iterator.expr


def _iterate(
    cx: Context,
    node: typed.Loop | typed.ForEach,
    iteration: Iteration,
    enter: Callable[[Context, Block], None],
    advance: Callable[[Context, Block], None],
    may_hang_at: Span | None,
    count: Var | None = None,
) -> None:
    """What all loops share. `enter` comes before the body and `advance` after it, and each may leave the loop.

    A `count` that is given is the variable for `\\count`. The index of an array is advanced already.
    """
    code, header, following, end = cx.code, Block(), Block(), Block()
    is_for_proof, is_counted = cx.shared.is_for_proof, not (count and iteration.array)
    if count is None and (is_for_proof or node.start.is_named):
        count = code.keep(ZERO, BIGINT if is_for_proof else INT)
    statements.remember(cx, node.start)
    iteration = iteration._replace(fixed_frames=cx.lower(LoopStart(node.specification)))
    stalled = code.keep(ZERO, INT) if cx.shared.runs_tests and may_hang_at and not cx.owner.is_library else None
    memory, first_inner = code.keep(NOTHING, MARK), code.variables
    code.start(header)
    first_block = len(code.blocks) - 1
    checks: Checks = cx.but(count=count, exits=(*cx.exits, Exit(node, end, following))).lower(iteration)
    enter(checks.cx, end)
    checks.body_starts()
    anchors.statement(checks.cx, node.body)
    code.start(following)
    checks.body_ends()
    advance(checks.cx, end)
    if count and is_counted:
        code.emit(Assign(count, op("add", count, ONE)))
    is_measured = checks.iteration_ends()
    is_watched = not (is_measured or cx.owner.is_library or is_for_proof)
    if may_hang_at and is_watched and cx.method and not contracts.may_diverge(cx.method):
        blocks = expanded(code.blocks[first_block:], code.span) if code.has_nested else code.blocks[first_block:]
        site = Site(Reason.ENDLESS_LOOP, may_hang_at, point=cx.at(may_hang_at).point)
        code.emit(core.Progress(memory, _deciding(blocks, first_inner), cx.unless_silenced(site) or site))
        if stalled:
            stalls.check(cx, blocks, first_inner, stalled, replace(site, reason=Reason.STUCK_LOOP))
    code.goto(header)
    code.start(end)


def _deciding(blocks: Sequence[Block], first_inner: int) -> tuple[Var, ...]:
    """The variables from before the loop that it changes and that steer it. A mere counter does not."""
    sources: dict[Var, list[Expr]] = {}
    pending: list[Expr] = []
    for block in blocks:
        if isinstance(block.exit, Branch):
            pending.append(block.exit.condition)
        for instruction in block.instructions:
            if isinstance(instruction, Assign):
                sources.setdefault(instruction.target, []).append(instruction.value)
            elif _steers(instruction):
                pending += core.operands(instruction)
    found: dict[Var, None] = {}
    while pending:
        expr = pending.pop()
        if not isinstance(expr, Var):
            pending += core.parts(expr)
        elif expr in sources and expr not in found:
            found[expr] = None
            pending += sources[expr]
    return tuple(each for each in found if each.index < first_inner)


def _steers(instruction: core.Instruction) -> bool:
    """A counter may overflow in the end, which does not make its loop one that ends."""
    if isinstance(instruction, core.Check):
        return instruction.site.kind is not FailureKind.OVERFLOW or instruction.site.exception is not None
    return not isinstance(instruction, core.Progress)
