"""A value of the wrong type: a missing, extra or misplaced cast, or a literal of the wrong kind."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.sorts import CHAR, DOUBLE, INT, LONG, Floating, Sort
from locfaults.java import tree
from locfaults.java.walk import bare
from locfaults.repair.operands import (
    COMPARISONS,
    floating_target,
    fraction,
    is_integer,
    is_number,
    is_string,
    literal_number,
    string_literal,
)
from locfaults.repair.precedence import Code, binary, level_of, prefixed
from locfaults.repair.templates.editor import Candidate, Editor
from locfaults.repair.templates.mistakes import Mistake


def edits(editor: Editor) -> Iterator[Candidate]:
    for node, sort in editor.operands():
        if isinstance(node, tree.Binary) and is_integer(sort):
            yield from _arithmetic(editor, node, sort)
        if isinstance(node, tree.Cast) and is_number(sort):
            yield from _casts(editor, node, sort)
        elif editor.is_code:
            yield from _conversions(editor, node, sort)


def _arithmetic(editor: Editor, node: tree.Binary, sort: Sort) -> Iterator[Candidate]:
    """A division whose remainder was meant to be kept, or an operation that needs the range of a `long`."""
    if node.operator == "/" and (target := floating_target(editor.root, node)):
        if (divisor := literal_number(node.right)) is not None:
            yield editor.replace(Mistake.INTEGER_DIVISION, node.right, fraction(float(divisor), target))
        else:
            yield editor.replace(Mistake.INTEGER_DIVISION, node.left, _cast(target, editor.code(node.left)))
    if sort is INT and editor.is_code and node.operator in ("+", "-", "*", "<<"):
        sides = [node.left] if node.operator == "<<" else [node.left, node.right]
        if literal := next((each for each in sides if isinstance(each, tree.Literal) and each.kind == "int"), None):
            yield editor.replace(Mistake.NARROW_ARITHMETIC, literal, f"{editor.text(literal)}L")
        elif not isinstance(node.left, tree.Binary):
            yield editor.replace(Mistake.NARROW_ARITHMETIC, node.left, _cast(LONG, editor.code(node.left)))


def _casts(editor: Editor, node: tree.Cast, sort: Sort) -> Iterator[Candidate]:
    operand, parent = bare(node.operand), editor.parents.get(node)
    if editor.sort(operand) is not sort:
        yield editor.replace(Mistake.EXTRA_CAST, node, editor.code(operand))
    if sort is INT:
        yield editor.replace(Mistake.NARROW_ARITHMETIC, node, _cast(LONG, editor.code(operand)))
    if isinstance(parent, tree.Binary) and node is parent.left and parent.operator not in COMPARISONS:
        whole = Code(editor.span(node.operand.start, parent.end).text, level_of(parent))
        yield editor.replace(Mistake.SCOPE_OF_CAST, parent, _cast(sort, whole))
    if isinstance(operand, tree.Binary) and sort in (LONG, DOUBLE):
        first = _cast(sort, editor.code(operand.left))
        yield editor.replace(Mistake.SCOPE_OF_CAST, node, binary(first, operand.operator, editor.code(operand.right)))


def _conversions(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    """Where a number is printed or passed, any type compiles."""
    code, user = editor.code(node), editor.user(node)
    is_concatenated = isinstance(user, tree.Binary) and is_string(editor.sort(user))
    is_passed = editor.is_whole_value(node) and isinstance(user, tree.Call)
    if isinstance(node, tree.Literal):
        if (
            node.kind == "int"
            and isinstance(user, tree.Binary)
            and user.operator == "+"
            and editor.is_whole_value(user)
        ):
            yield editor.replace(Mistake.NUMBER_FOR_TEXT, node, string_literal(code.text))
        is_compared = isinstance(user, tree.Binary) and CHAR in (editor.sort(user.left), editor.sort(user.right))
        if node.kind == "int" and node.value in range(10) and is_compared:
            yield editor.replace(Mistake.NUMBER_FOR_TEXT, node, f"'{node.value}'")
        return
    if isinstance(sort, Floating) and (is_passed or is_concatenated):
        yield from (editor.replace(Mistake.MISSING_CAST, node, _cast(each, code)) for each in (INT, LONG))
    elif sort is INT and (is_passed or is_concatenated) and isinstance(node, tree.Binary | tree.Name):
        yield editor.replace(Mistake.MISSING_CAST, node, _cast(CHAR, code))
    elif sort is CHAR and not isinstance(node, tree.Assign | tree.Increment):
        digit = binary(code, "-", Code("'0'"))
        is_code_taken = isinstance(user, tree.Cast) and editor.sort(user) is INT
        yield editor.replace(Mistake.DIGIT_CODE, user if user and is_code_taken else node, digit)


def _cast(sort: Sort, operand: Code) -> Code:
    return prefixed(f"({sort.name}) ", operand)
