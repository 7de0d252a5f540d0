"""`statement` and `sequence` lower the statements of a block, with what edits put before, after or instead of them."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir.core import FALSE, Assign, Const
from locfaults.ir.graph import Block
from locfaults.java.edits import Anchor, Edit, Options, Side, StatementChoices, Statements
from locfaults.java.errors import Refusal
from locfaults.java.lower.choices import choose
from locfaults.java.lower.context import Context, RefusedEdit
from locfaults.java.semantic.typed import Body, Declare, Stmt


def sequence(cx: Context, whole: Stmt | Body, statements: Sequence[Stmt]) -> None:
    if not statements:
        insert(cx, whole, Side.INSIDE)
    for each in statements:
        statement(cx, each)


def statement(cx: Context, node: Stmt) -> None:
    if not cx.edits:
        cx.lower(node)
        return
    insert(cx, node, Side.BEFORE)
    match _edit(cx, node, Side.INSTEAD):
        case Statements() as edit:
            _add(cx, edit)
        case StatementChoices() as choices:
            end = _choose(cx, choices)
            cx.lower(node)
            cx.code.start(end)
        case _:
            cx.lower(node)
    insert(cx, node, Side.AFTER)


def insert(cx: Context, node: Stmt | Body, side: Side) -> None:
    match _edit(cx, node, side):
        case Statements() as edit:
            _add(cx, edit)
        case StatementChoices() as choices:
            cx.code.start(_choose(cx, choices))


def _choose(cx: Context, choices: StatementChoices) -> Block:
    """An option that holds old statements leaves out their own options, or the code would grow exponentially."""
    fixed = {place: each for place, each in cx.edits.items() if not isinstance(each, Options)}
    return choose(cx.but(edits=fixed), choices, _lower)


def _edit(cx: Context, node: Stmt | Body, side: Side) -> Edit | None:
    return cx.edits.get(Anchor(cx.method, node, side)) if cx.edits and cx.method else None


def _add(cx: Context, edit: Statements) -> None:
    for each in edit.statements:
        end = Block()
        if edit.is_dormant:
            cx.code.require(FALSE, end, each.span)
        try:
            _lower(cx.but(is_strict=True), [each])
        except Refusal as refusal:
            raise RefusedEdit(refusal.span, refusal.code, refusal.message) from None
        cx.code.start(end)


def _lower(cx: Context, statements: list[Stmt]) -> None:
    for each in statements:
        if isinstance(each, Declare) and each.local not in cx.moved:
            cx.moved.add(each.local)
            variable = cx.declare(each.local)
            cx.code.prepend(Assign(variable, Const(variable.sort.default)))
        cx.lower(each)
