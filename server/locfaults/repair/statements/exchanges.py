"""Two places that each have what the other should, and a loop that counts the wrong way."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from locfaults.java import tree
from locfaults.java.edits import Side
from locfaults.java.semantic import typed
from locfaults.java.slots import OPEN_ENDED, Written
from locfaults.java.walk import bare
from locfaults.localize.patches import Change, TextEdit
from locfaults.localize.weights import Signals
from locfaults.repair.operands import literal_number, readable_variables
from locfaults.repair.patches import Step, merged, spanning
from locfaults.repair.proposals import Proposal
from locfaults.repair.replacements import replacement
from locfaults.repair.statements.drafter import Drafter, is_pinned
from locfaults.repair.statements.mistakes import StatementMistake as Mistake
from locfaults.source import Span

_FURTHEST = 2
"""With how many of the next places of its kind one is exchanged."""
_ARMS = 4


class _Place(NamedTuple):
    written: Written
    root: typed.Root
    span: Span
    """The part of the root that is exchanged."""


def edits(drafter: Drafter) -> Iterator[Proposal]:
    for places in _places(drafter):
        for index, first in enumerate(places):
            for second in places[index + 1 : index + 1 + _FURTHEST]:
                is_order = first.written.next is second.written and first.root.role is typed.Role.EFFECT
                if first.span.text != second.span.text and not (is_order and first.span == first.root.span):
                    suspicion = drafter.suspicion(first.written, second.written)
                    yield Proposal({Mistake.EXCHANGED: 1.0}, suspicion, partial(_exchange, first, second))
    for written in drafter.statements:
        arms = list(islice(_arms(written), _ARMS))
        for count in range(2, len(arms) + 1):
            signals: Signals = {Mistake.MISPLACED: 1.0, Mistake.FAR_AWAY: (count - 2) / (_ARMS - 2)}
            yield Proposal(signals, drafter.suspicion(written), partial(_last_first, drafter, written, arms[:count]))
        if isinstance(written.syntax, tree.Loop):
            yield drafter.propose(Mistake.WRONG_DIRECTION, written, partial(_reversal, drafter, written))


def _places(drafter: Drafter) -> list[list[_Place]]:
    """Conditions, results, assigned values and whole effects, each in the order of the text."""
    conditions, results, values, effects = found = [list[_Place]() for _ in range(4)]
    for written in drafter.all_statements:
        match written.node:
            case typed.If(condition=root):
                conditions.append(_Place(written, root, root.span))
            case typed.Return(value=typed.Root() as root):
                results.append(_Place(written, root, root.span))
            case typed.Declare(init=typed.Root() as root):
                values.append(_Place(written, root, root.span))
            case typed.Evaluate(root=root) if not is_pinned(root):
                if not any(each.starts_unassigned for each in typed.locals_in(root)):
                    effects.append(_Place(written, root, root.span))
                if isinstance(root.syntax, tree.Assign):
                    values.append(_Place(written, root, drafter.method.owner.at(root.syntax.value)))
    return found


def _exchange(first: _Place, second: _Place) -> list[Step] | None:
    steps = [_rewritten(one.root, one.span, other.span.text) for one, other in ((first, second), (second, first))]
    return [each for each in steps if each] if all(steps) else None


def _rewritten(root: typed.Root, part: Span, text: str) -> Step | None:
    whole = part.source.text
    value = replacement(root, whole[root.span.start : part.start] + text + whole[part.end : root.span.end])
    if value is None or not {each.name for each in typed.locals_in(value) - typed.locals_in(root)} <= {
        *readable_variables(root)
    }:
        return None
    return Step.of_root(root, value, TextEdit(part, text, Change.REPLACE, part.text, text))


def _arms(written: Written) -> Iterator[tuple[typed.If, Span]]:
    """Those of an `else if` chain from here on, for as long as they are written alike. Each with its text."""
    node, syntax = written.node, written.syntax
    has_braces = isinstance(syntax, tree.If) and isinstance(syntax.then, tree.Block)
    while isinstance(node, typed.If) and isinstance(syntax, tree.If):
        if isinstance(syntax.then, tree.Block) != has_braces or isinstance(syntax.then, OPEN_ENDED):
            return
        yield node, written.span._replace(start=syntax.start, end=syntax.then.end)
        if not (node.otherwise and syntax.otherwise):
            return
        node, syntax = node.otherwise, syntax.otherwise


def _last_first(drafter: Drafter, written: Written, arms: Sequence[tuple[typed.If, Span]]) -> list[Step]:
    """An earlier arm may take the inputs that the last one was meant for."""
    rotated, last = [arms[-1], *arms[:-1]], arms[-1][0]
    parts = [TextEdit(old, new.text, Change.REPLACE) for (_, old), (_, new) in zip(arms, rotated, strict=True)]
    edit = spanning(parts, Change.MOVE_BEFORE, f"if ({last.condition.span.text})", drafter.layout.head(written))
    rest = last.otherwise
    for node, _ in reversed(rotated):
        rest = replace(node, otherwise=rest)
    assert rest
    return drafter.step(last.condition.point, edit, {written.anchor(Side.INSTEAD): [rest]})


def _reversal(drafter: Drafter, written: Written) -> list[Step] | None:
    """`for (int i = 0; i < n; i++)` becomes `for (int i = n - 1; i >= 0; i--)`, and the other way round."""
    match written.node:
        case typed.Loop(
            init=[typed.Declare(init=typed.Root() as start) as counter],
            condition=typed.Root(syntax=tree.Binary(left=tree.Name() as tested) as test) as condition,
            update=[typed.Evaluate(root=update)],
        ) if tested.name == counter.local.name and test.operator in ("<", "<=", ">", ">=") and _is_step(update.syntax):
            is_up, name = test.operator.startswith("<"), tested.name
            last = drafter.text(test.right)
            last = last if test.operator.endswith("=") else _shifted(drafter, test.right, -1 if is_up else 1)
            end = f"{name} >= {start.span.text}" if is_up else f"{name} <= {start.span.text}"
            if not is_up and isinstance(top := bare(start.syntax), tree.Binary) and _offset(top) == -1:
                end = f"{name} < {drafter.text(top.left)}"
            return _header(drafter, written, [start, condition, update], [last, end, name + ("--" if is_up else "++")])
    return None


def _is_step(update: tree.Expr) -> bool:
    return isinstance(update, tree.Increment) or (isinstance(update, tree.Assign) and literal_number(update.value) == 1)


def _offset(node: tree.Binary) -> int | None:
    """The constant that it adds."""
    amount = literal_number(node.right)
    return None if amount is None or node.operator not in "+-" else amount if node.operator == "+" else -amount


def _shifted(drafter: Drafter, node: tree.Expr, by: int) -> str:
    if (value := literal_number(node)) is not None:
        return str(value + by)
    if isinstance(node, tree.Binary) and (offset := _offset(node)) is not None:
        node, by = node.left, by + offset
    return drafter.text(node) + (f" {'+' if by > 0 else '-'} {abs(by)}" if by else "")


def _header(drafter: Drafter, loop: Written, roots: Sequence[typed.Root], texts: Sequence[str]) -> list[Step] | None:
    steps = [step for root, text in zip(roots, texts, strict=True) if (step := _rewritten(root, root.span, text))]
    if len(steps) < len(roots):
        return None
    whole = spanning([each.edit for each in steps], Change.REPLACE)
    counter = loop.span._replace(start=roots[0].point.start, end=whole.span.start).text
    edit = TextEdit(whole.span, whole.text, Change.REPLACE, counter + whole.span.text, counter + whole.text)
    return [Step(loop.point, edit, merged(steps), drafter.method.owner, drafter.method)]
