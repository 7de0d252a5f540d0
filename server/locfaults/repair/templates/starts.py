"""The wrong start value: of a running maximum or minimum, or of the counter of an inner loop."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.sorts import DOUBLE, INT, LONG, Sort
from locfaults.java import tree
from locfaults.java.walk import bare, walk
from locfaults.repair.operands import literal_number, variable_name
from locfaults.repair.precedence import Code, binary, number
from locfaults.repair.templates.editor import Candidate, Editor
from locfaults.repair.templates.mistakes import Mistake
from locfaults.repair.templates.variables import cells

_EXTREMES: dict[Sort, tuple[str, ...]] = {
    INT: ("Integer.MIN_VALUE", "Integer.MAX_VALUE"),
    LONG: ("Long.MIN_VALUE", "Long.MAX_VALUE"),
    DOUBLE: ("Double.NEGATIVE_INFINITY", "Double.POSITIVE_INFINITY"),
}
_ORDERS = ("<", "<=", ">", ">=")


def edits(editor: Editor) -> Iterator[Candidate]:
    value, sort = editor.value, editor.sort(editor.value)
    is_literal = isinstance(value, tree.Literal) or literal_number(value) is not None
    if not (is_literal and sort in _EXTREMES):
        return
    nodes = list(walk(editor.method.declaration)) if editor.method else []
    starts = [editor.replace(Mistake.FIRST_CELL, value, each) for each in cells(editor, sort, "0")]
    starts += [editor.replace(Mistake.EXTREME_START, value, each) for each in _EXTREMES[sort]]
    name = _assigned(editor, nodes)
    is_extreme = name is not None and any(_keeps_extreme(each, name) for each in nodes)
    for each in starts:
        yield each._replace(signals={**each.signals, Mistake.RUNNING_EXTREME: 1.0}) if is_extreme else each
    loops = [each for each in nodes if isinstance(each, tree.Loop) and each.start < value.start < each.end]
    if len(loops) > 1 and value.end <= max((each.end for each in loops[-1].init), default=0):
        for outer in (
            each for declared in loops[-2].init for each in walk(declared) if isinstance(each, tree.Variable)
        ):
            yield editor.replace(Mistake.INNER_START, value, binary(Code(outer.name), "+", number(1)))


def _assigned(editor: Editor, nodes: list[tree.Node]) -> str | None:
    """The variable that takes the expression's value."""
    whole = editor.root.syntax
    if isinstance(whole, tree.Assign):
        return variable_name(whole.target)
    return next((each.name for each in nodes if isinstance(each, tree.Variable) and each.init is whole), None)


def _keeps_extreme(node: tree.Node, name: str) -> bool:
    """Whether it is `if (x > best) best = x;` or `best = Math.max(best, x)`, in any direction."""
    match node:
        case tree.Assign(target=target, value=tree.Call(name="min" | "max", arguments=arguments)):
            return variable_name(target) == name and name in map(variable_name, arguments)
        case tree.If(condition=condition, then=then):
            tests = (each for each in walk(condition) if isinstance(each, tree.Binary) and each.operator in _ORDERS)
            compared = (variable_name(bare(side)) for each in tests for side in (each.left, each.right))
            writes = (each for each in walk(then) if isinstance(each, tree.Assign) and each.operator == "=")
            return name in compared and any(variable_name(each.target) == name for each in writes)
    return False
