"""Loops with their invariants, measures and frames, and the check that a loop makes progress."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from locfaults.ir import core
from locfaults.ir.core import FALSE, NOTHING, ONE, ZERO, Assign, Expr, Site, Var, op
from locfaults.ir.graph import Block, Branch
from locfaults.ir.types import BIGINT, HIDDEN, INT, ArrayType
from locfaults.java import tree
from locfaults.java.lower import assignments, conversions, frames, names, patterns, specifications, statements
from locfaults.java.lower.context import Cleanup, Context, Target, Value, lowers
from locfaults.java.lower.edits import Ignore
from locfaults.java.lower.roots import root
from locfaults.java.walk import names_in

_CHECKED = ("loop_invariant", "decreases", "loop_writes")
_HISTORY_NAMES = {"\\count", "\\index", "LoopInit", "\\LoopInit"}
"""A loop that uses one of these keeps its count of iterations, and the state in which it started."""


@lowers(tree.Loop)
def _loop(outer: Context, node: tree.Loop) -> None:
    first_own = outer.code.variables
    cx = outer.nested()
    statements.sequence(cx, node.init)

    def enter(cx: Context, end: Block) -> Context:
        if node.condition is None or not node.test_first:
            return cx
        statements.test(cx, node.condition, end, is_loop=True)
        return patterns.bind(cx, node.condition, True)

    def advance(cx: Context, end: Block) -> None:
        statements.sequence(cx, node.update)
        if node.condition and not node.test_first:
            statements.test(cx, node.condition, end, is_loop=True)

    header = node.condition or tree.Node(node.start, node.start + len("for"))
    _iterate(cx, node, first_own, enter, advance, header)
    if node.condition and outer.patterns:
        outer.scope.update(patterns.bindings(outer, node.condition, False))


@lowers(tree.ForEach)
def _for_each(outer: Context, node: tree.ForEach) -> None:
    code, first_own = outer.code, outer.code.variables
    start = statements.at_point(outer, node.iterable)
    array = outer.hold(root(start, node.iterable, "value", Context.value))
    if not isinstance(array.type, ArrayType):
        raise outer.unsupported(node.iterable, f"a loop over a `{array.type.name}`")
    conversions.dereference(start, array, node.iterable)
    element, index = array.type.element, code.keep(ZERO, INT)
    type = element if node.variable.type.name == "var" else outer.resolve(node.variable.type)

    def enter(cx: Context, end: Block) -> Context:
        code.require(op("lt", index, core.Length(array.expr)), end)
        cell = conversions.convert(cx, Value(core.Cell(array.expr, index, element), element), type, node.variable)
        inner = cx.nested()
        names.assign_local(inner, node.variable.name, assignments.declare(inner, node.variable, type), cell)
        return inner

    _iterate(outer, node, first_own, enter, lambda cx, end: code.emit(Assign(index, op("add", index, ONE))), None)


def _iterate(
    cx: Context,
    node: tree.Loop | tree.ForEach,
    first_own: int,
    enter: Callable[[Context, Block], Context],
    advance: Callable[[Context, Block], None],
    may_hang_at: tree.Node | None,
) -> None:
    """What all loops share. `enter` comes before the body and `advance` after it; each may leave for the given block.

    The variables from `first_own` on are the loop's own. A callee's loop specifications are left to its own check.
    """
    code, header, target = cx.code, Block(), Target(Block(), next=Block())
    spec = node.spec if cx.is_checked else []
    count = None
    if cx.method and cx.method.declaration.has_jml and names_in(node) & _HISTORY_NAMES:
        count = code.keep(ZERO, INT)
        cx = cx.but(count=count, pasts=cx.pasts | {"LoopInit": statements.remember(cx)})
    code.uses.unchecked.update({cx.span(each): None for each in spec if each.keyword not in _CHECKED})
    memory, first_inner = code.keep(NOTHING, HIDDEN), code.variables
    code.start(header)
    first_block = len(code.blocks) - 1
    for clause in spec:
        if clause.keyword == "loop_invariant":
            specifications.demand(cx, clause, "loop-invariant", "loop invariant `{code}` does not hold")
    cx, frame_check = frames.loop_frame(cx, [each for each in spec if each.keyword == "loop_writes"], first_own)
    on_leaving = [Cleanup(frame_check, cx, code.handler)] if frame_check.statements else []
    inner = enter(cx, target.end).but(exits=(*cx.exits, target, *on_leaving))
    measures = [(clause, _measure(cx, clause)) for clause in spec if clause.keyword == "decreases"]
    measures = [each for each in measures if not isinstance(cx.edits.get(each[0].expressions[0]), Ignore)]
    for clause, before in measures:
        for part, value in zip(clause.expressions, before, strict=True):
            template = "the measure `{code}` is {0} when an iteration starts, which is negative"
            site = Site("termination", cx.span(clause), template, operation=cx.span(part))
            cx.check(op("le", ZERO, value), site, value)
    inner.statement(node.body)
    assert target.next
    code.start(target.next)
    cx.statement(frame_check)  # A `do` may end at its test.
    advance(inner, target.end)
    if count:
        code.emit(Assign(count, op("add", count, ONE)))
    cx.statement(frame_check)
    for clause, before in measures:
        _check_decrease(cx, clause, before)
    if may_hang_at and not measures and cx.method and not cx.owner.is_library and not cx.method.may_diverge:
        template = "the loop on `{code}` never ends: it comes back to a state that it was in before"
        site = Site("termination", cx.span(may_hang_at), template, point=cx.point_at(may_hang_at))
        code.emit(core.Progress(memory, _deciding(code.blocks[first_block:], first_inner), site))
    code.goto(header)
    code.start(target.end)


def _measure(cx: Context, clause: tree.Clause) -> list[Expr]:
    def rule(inner: Context, node: tree.Expr) -> Value:
        return conversions.convert(inner, inner.value(node), BIGINT, node)

    inner = specifications.in_clause(cx, clause)
    return [cx.hold(root(inner, part, "clause", rule, cx.span(clause))).expr for part in clause.expressions]


def _check_decrease(cx: Context, clause: tree.Clause, before: list[Expr]) -> None:
    """A measure of several parts is ordered as a dictionary is."""
    after = _measure(cx, clause)
    is_smaller: Expr = FALSE
    for old, new in zip(reversed(before), reversed(after), strict=True):
        is_smaller = op("or", op("lt", new, old), op("and", op("eq", new, old), is_smaller))
    slots = [f"{{{index}}}" for index in range(2 * len(before))]
    change = f"from {', '.join(slots[: len(before)])} to {', '.join(slots[len(before) :])}"
    template = "the measure `{code}` does not decrease: an iteration takes it " + change
    measure = cx.span(clause.expressions[0])._replace(end=clause.expressions[-1].end)
    cx.check(is_smaller, Site("termination", cx.span(clause), template, operation=measure), *before, *after)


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
        case core.Check(condition, site) if site.kind != "overflow" or site.exception:
            yield condition
        case core.Store(place, value):
            yield from (place, value)
        case core.Call(arguments=arguments) | core.Choose(arguments=arguments):
            yield from arguments
        case core.NewArray(length=length, copy_of=copy_of):
            yield from filter(None, (length, copy_of))
