"""Plain operators where an idiom was needed: `equals`, `Math.abs`, `Math.max`, `floorMod`, `Integer.compare`."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.sorts import CHAR, DOUBLE, INT, LONG, ArraySort, Floating, Sort
from locfaults.java import tree
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.typed import Role
from locfaults.java.walk import bare, has_effects
from locfaults.repair.operands import is_integer, is_number, literal_number, variable_name
from locfaults.repair.precedence import Code, binary, call, member, number, prefixed
from locfaults.repair.templates.editor import Candidate, Editor
from locfaults.repair.templates.mistakes import Mistake

_BOXES: dict[Sort | None, str] = {INT: "Integer", LONG: "Long", DOUBLE: "Double"}


def edits(editor: Editor) -> Iterator[Candidate]:
    for node, sort in editor.operands():
        yield from _identities(editor, node)
        if isinstance(node, tree.Binary) and node.operator in ("==", "!=") and literal_number(node.right) == 1:
            odd = binary(editor.code(node.left), "!=" if node.operator == "==" else "==", number(0))
            yield editor.replace(Mistake.NEGATIVE_REMAINDER, node, odd)
        if editor.is_code and is_number(sort) and literal_number(node) is None and not isinstance(node, tree.Literal):
            yield from _bounds(editor, node, sort)
            yield from _roundings(editor, node, sort)
            yield from _overflows(editor, node)


def _identities(editor: Editor, node: tree.Expr) -> Iterator[Candidate]:
    """A comparison of references where one of contents was meant."""
    match node:
        case tree.Binary(operator="==" | "!=" as operator, left=left, right=right):
            is_negated = operator == "!="
        case tree.Call(name="equals", target=tree.Expr() as left, arguments=[right]):
            is_negated = False
        case _:
            return
    sorts, first, second = [editor.sorts.get(left), editor.sorts.get(right)], editor.code(left), editor.code(right)
    if all(isinstance(each, ArraySort) for each in sorts):
        equal = call(f"{editor.java_util('Arrays')}.equals", first, second)
    elif all(isinstance(each, ClassSymbol) and not each.is_enum for each in sorts):
        equal = member(first, call(".equals", second).text)
    else:
        return
    yield editor.replace(Mistake.IDENTITY, node, prefixed("!", equal) if is_negated else equal)


def _bounds(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    """A value that was meant to stay above zero, or to raise a maximum."""
    code, whole = editor.code(node), bare(editor.root.syntax)
    if sort is CHAR or isinstance(node, tree.Assign | tree.Increment):
        return
    is_signed = isinstance(node, tree.Binary) and node.operator in ("-", "%")
    is_read = isinstance(node, tree.Name | tree.Index) and not isinstance(editor.user(node), tree.Index)
    if is_signed or (is_read and editor.role is not Role.LOOP) or editor.is_whole_value(node):
        yield editor.replace(Mistake.MISSING_ABS, node, call("Math.abs", code))
    if editor.is_whole_value(node) and not (isinstance(node, tree.Binary) and node.operator == "%"):
        yield editor.replace(Mistake.MISSING_BOUND, node, call("Math.max", number(0), code))
    if node is editor.value and isinstance(whole, tree.Assign) and whole.operator == "=":
        target = whole.target
        if variable_name(target) in editor.in_scope or not (isinstance(target, tree.Name) or has_effects(target)):
            for end in ("max", "min"):
                yield editor.replace(Mistake.MISSING_BOUND, node, call(f"Math.{end}", editor.code(target), code))


def _roundings(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    """Java's `/`, `%` and casts round toward zero."""
    if isinstance(node, tree.Cast) and is_integer(sort) and isinstance(editor.sort(node.operand), Floating):
        for each in ("round", "ceil", "floor"):
            yield editor.replace(Mistake.ROUNDING, node.operand, call(f"Math.{each}", editor.code(node.operand)))
    if not (isinstance(node, tree.Binary) and is_integer(sort)):
        return
    left, right, divisor = editor.code(node.left), editor.code(node.right), literal_number(node.right)
    if node.operator == "%":
        yield editor.replace(Mistake.NEGATIVE_REMAINDER, node, call("Math.floorMod", left, right))
    if node.operator != "/":
        return
    yield editor.replace(Mistake.NEGATIVE_REMAINDER, node, call("Math.floorDiv", left, right))
    dividends: list[Code] = []
    if divisor is not None and divisor > 1:
        dividends = [binary(left, "+", number(each)) for each in (divisor - 1, divisor // 2)]
    elif divisor is None and not has_effects(node.right):
        dividends = [binary(binary(left, "+", right), "-", number(1)), binary(left, "+", binary(right, "/", number(2)))]
    yield from (editor.replace(Mistake.ROUNDING, node, binary(each, "/", right)) for each in dividends)


def _overflows(editor: Editor, node: tree.Expr) -> Iterator[Candidate]:
    match bare(node.operand) if isinstance(node, tree.Cast) else node:
        case tree.Binary(operator="-", left=left, right=right) as difference:
            is_result = node is editor.value and editor.role is Role.VALUE and editor.sort(node) is INT
            if is_result and (box := _BOXES.get(editor.sort(difference))) and literal_number(right) is None:
                compared = call(f"{box}.compare", editor.code(left), editor.code(right))
                yield editor.replace(Mistake.OVERFLOWING_IDIOM, node, compared)
        case tree.Binary(operator=sign, left=total, right=right) if (sign, literal_number(right)) in (
            ("/", 2),
            (">>", 1),
        ):
            if isinstance(total := bare(total), tree.Binary) and total.operator == "+" and not has_effects(total):
                low, high = editor.code(total.left), editor.code(total.right)
                middle = binary(low, "+", binary(binary(high, "-", low), "/", number(2)))
                yield editor.replace(Mistake.OVERFLOWING_IDIOM, node, middle)
