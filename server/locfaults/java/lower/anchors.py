"""`statement` and `sequence` lower the statements of a block, with what edits put before, after or instead of them."""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.ir.core import FALSE, Const, Static, op
from locfaults.ir.graph import Block
from locfaults.java.edits import CHOICE, Anchor, Edit, Side, StatementChoices, Statements
from locfaults.java.errors import Refusal
from locfaults.java.lower.context import Context, RefusedEdit
from locfaults.java.semantic.typed import Body, Stmt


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


def _edit(cx: Context, node: Stmt | Body, side: Side) -> Edit | None:
    return cx.edits.get(Anchor(cx.method, node, side)) if cx.edits and cx.method else None


def _add(cx: Context, edit: Statements) -> None:
    for each in edit.statements:
        end = Block()
        if edit.is_dormant:
            cx.code.require(FALSE, end, each.span)
        try:
            cx.but(is_strict=True).lower(each)
        except Refusal as refusal:
            raise RefusedEdit(refusal.span, refusal.code, refusal.message) from None
        cx.code.start(end)


def _choose(cx: Context, choices: StatementChoices) -> Block:
    """Each option ends in the block that is returned. What is emitted next runs if none of them is chosen."""
    code, end, none = cx.code, Block(), Block()
    first, last = Const(min(choices.options)), Const(max(choices.options))
    # Most runs try an option at another anchor, and pass all of these with one test.
    code.require(op("and", op("le", first, Static(CHOICE)), op("le", Static(CHOICE), last)), none)
    for index, option in choices.options.items():
        try:
            with code.apart() as fragment:
                for each in option:
                    cx.but(is_strict=True).lower(each)
        except Refusal:
            choices.refused.add(index)
            continue
        others = Block()
        code.attach(fragment, op("eq", Static(CHOICE), Const(index)), others)
        code.goto(end)
        code.start(others)
    code.start(none)
    return end
