"""Loops, and the check that a loop makes progress."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol

from locfaults.ir import core
from locfaults.ir.core import NOTHING, ONE, ZERO, Assign, Expr, Var, op
from locfaults.ir.graph import Block, Branch
from locfaults.ir.sites import FailureKind, Reason, Site
from locfaults.ir.sorts import INT, MARK, ArraySort
from locfaults.java.errors import unsupported
from locfaults.java.lower.code import conversions, places, references, statements
from locfaults.java.lower.context import Context, Exit, Value, lowers
from locfaults.java.lower.roots import root
from locfaults.java.semantic import contracts, typed
from locfaults.source import Span


class Iteration(NamedTuple):
    """What code asks of the contracts at the head of a loop. The answer is a `Checks`."""

    specification: typed.LoopSpecification
    first_own: int
    """The variables from this one on are the loop's own."""
    has_effects_in_test: bool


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
    _iterate(cx, node, Iteration(node.specification, first_own, has_effects), enter, advance, header)


@lowers(typed.ForEach)
def _for_each(cx: Context, node: typed.ForEach) -> None:
    code, first_own, iterable = cx.code, cx.code.variables, node.iterable
    start, sort = cx.at(iterable.point), iterable.value.type.sort
    array = cx.hold(root(start, iterable, lambda inner, each: conversions.value_as(inner, each, sort)))
    if not isinstance(array.sort, ArraySort):
        raise unsupported(iterable.span, f"a loop over a `{sort.name}`")
    references.dereference(start, array, iterable.span)
    element, index = array.sort.element, code.keep(ZERO, INT)

    def enter(inner: Context, end: Block) -> None:
        code.require(op("lt", index, core.Length(array.expr)), end)
        cell = inner.but(current=Value(core.Cell(array.expr, index, element), element))
        value = conversions.value_as(cell, node.element, inner.declare(node.local).sort)
        places.assign_local(inner, node.local, value)

    def advance(inner: Context, end: Block) -> None:
        code.emit(Assign(index, op("add", index, ONE)))

    _iterate(cx, node, Iteration(node.specification, first_own, False), enter, advance, None)


def _iterate(
    cx: Context,
    node: typed.Loop | typed.ForEach,
    iteration: Iteration,
    enter: Callable[[Context, Block], None],
    advance: Callable[[Context, Block], None],
    may_hang_at: Span | None,
) -> None:
    """What all loops share. `enter` comes before the body and `advance` after it, and each may leave the loop."""
    code, header, following, end = cx.code, Block(), Block(), Block()
    count = code.keep(ZERO, INT) if node.start.is_named else None
    statements.remember(cx, node.start)
    memory, first_inner = code.keep(NOTHING, MARK), code.variables
    code.start(header)
    first_block = len(code.blocks) - 1
    checks: Checks = cx.but(count=count, exits=(*cx.exits, Exit(node, end, following))).lower(iteration)
    enter(checks.cx, end)
    checks.body_starts()
    checks.cx.lower(node.body)
    code.start(following)
    checks.body_ends()
    advance(checks.cx, end)
    if count:
        code.emit(Assign(count, op("add", count, ONE)))
    is_measured = checks.iteration_ends()
    if may_hang_at and not (is_measured or cx.owner.is_library) and cx.method and not contracts.may_diverge(cx.method):
        site = Site(Reason.ENDLESS_LOOP, may_hang_at, point=cx.at(may_hang_at).point)
        code.emit(core.Progress(memory, _deciding(code.blocks[first_block:], first_inner), site))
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
            else:
                pending += _steered_by(instruction)
    found: dict[Var, None] = {}
    while pending:
        expr = pending.pop()
        if not isinstance(expr, Var):
            pending += core.parts(expr)
        elif expr in sources and expr not in found:
            found[expr] = None
            pending += sources[expr]
    return tuple(each for each in found if each.index < first_inner)


def _steered_by(instruction: core.Instruction) -> Iterator[Expr]:
    match instruction:
        case core.Check(condition, site) if site.kind is not FailureKind.OVERFLOW or site.exception:
            yield condition
        case core.Store(place, value):
            yield from (place, value)
        case core.Call(arguments=arguments) | core.Choose(arguments=arguments):
            yield from arguments
        case core.NewArray(length=length, like=like):
            yield from filter(None, (length, like))
