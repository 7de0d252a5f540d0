"""A wrong constant, and a number that is off by one."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from locfaults.ir.sorts import BOOLEAN, CHAR, DOUBLE, Scalar, Sort
from locfaults.java import tree
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.repair.operands import fraction, is_number, literal_number, number_literal
from locfaults.repair.precedence import UNARY, Code, binary, number
from locfaults.repair.templates.editor import MAX_VARIABLES, Candidate, Editor
from locfaults.repair.templates.mistakes import Mistake

_MAX_CONSTANTS = 8


def edits(editor: Editor) -> Iterator[Candidate]:
    for node, sort in editor.operands():
        yield from _named_constants(editor, node, sort)
        if isinstance(node, tree.Literal) and isinstance(node.value, float):
            yield from _fractions(editor, node, node.value, sort)
        elif (value := literal_number(node)) is None:
            yield from _computed(editor, node, sort)
        elif literal_number(editor.parents.get(node)) is None and isinstance(sort, Scalar):
            yield from _integers(editor, node, value, sort)


def _named_constants(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    if isinstance(node, tree.Literal) and sort is BOOLEAN:
        yield editor.replace(Mistake.TRUTH_VALUE, node, "false" if node.value else "true")
    if isinstance(sort, ClassSymbol) and isinstance(node, tree.Name | tree.Select) and node.name in sort.constants:
        prefix = editor.text(node)[: -len(node.name)]
        yield from (
            editor.replace(Mistake.OTHER_CONSTANT, node, prefix + each) for each in sort.constants[:MAX_VARIABLES]
        )
    if isinstance(node, tree.Select) and node.name in ("MIN_VALUE", "MAX_VALUE"):
        other = f"{editor.text(node.target)}.{'MAX_VALUE' if node.name == 'MIN_VALUE' else 'MIN_VALUE'}"
        yield editor.replace(Mistake.OTHER_CONSTANT, node, other)
        if sort is DOUBLE and node.name == "MIN_VALUE":  # It is the least number above zero.
            yield editor.replace(Mistake.OTHER_CONSTANT, node, Code(f"-{other}", UNARY))


def _integers(editor: Editor, node: tree.Expr, value: int, sort: Scalar) -> Iterator[Candidate]:
    kinds = ("char",) if sort is CHAR else ("int", "long")
    written = {each.value for each in editor.literals if each.kind in kinds and isinstance(each.value, int)}
    nearby = sorted(written, key=lambda each: (abs(each - value), each))[:_MAX_CONSTANTS]
    found = [(Mistake.NEARBY_NUMBER, each) for each in nearby]
    for computed, wanted in editor.hints.numbers:
        found.append((Mistake.WANTED_NUMBER, value + wanted - computed))
        found.append((Mistake.WANTED_NUMBER, value - wanted + computed))
        if computed and wanted * value % computed == 0:
            found.append((Mistake.WANTED_NUMBER, wanted * value // computed))
    found += (Mistake.NEXT_NUMBER, value - 1), (Mistake.NEXT_NUMBER, value + 1), (Mistake.SIGN_OF_NUMBER, -value)
    found += (Mistake.ZERO_OR_ONE, 0), (Mistake.ZERO_OR_ONE, 1), (Mistake.SMALL_NUMBER, -1), (Mistake.SMALL_NUMBER, 2)
    if value and value % 10 == 0:
        found += (Mistake.NEARBY_NUMBER, value * 10), (Mistake.NEARBY_NUMBER, value // 10)
    user = editor.user(node)
    # A sign that is wrong is wrong elsewhere: nobody writes `n / -100`.
    is_divisor = isinstance(user, tree.Binary) and user.operator in ("/", "%") and user.right.start <= node.start
    for mistake, other in found:
        if not (is_divisor and other < 0 < value) and (code := number_literal(other, sort)):
            yield editor.replace(mistake, node, code)


def _fractions(editor: Editor, node: tree.Literal, old: float, sort: Sort) -> Iterator[Candidate]:
    value = Decimal(repr(old))  # So that a tenth of 0.7 is 0.07.
    nearby = list(dict.fromkeys(each.value for each in editor.literals if isinstance(each.value, float)))
    found = [(Mistake.NEARBY_NUMBER, each) for each in nearby[:_MAX_CONSTANTS]]
    found += (Mistake.ZERO_OR_ONE, 0.0), (Mistake.ZERO_OR_ONE, 1.0), (Mistake.SIGN_OF_NUMBER, -old)
    found += [(Mistake.DECIMAL_POINT, float(each)) for each in (value * 10, value / 10)]
    found += [(Mistake.NEXT_NUMBER, float(each)) for each in (value + 1, value - 1)]
    return (editor.replace(mistake, node, fraction(other, sort)) for mistake, other in found)


def _computed(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    if not is_number(sort) or isinstance(node, tree.Assign | tree.Increment):
        return
    if node is editor.value and isinstance(node, tree.Name):
        yield from (editor.replace(Mistake.VARIABLE_FOR_NUMBER, node, number(each)) for each in (0, 1, -1))
    parent = editor.parents.get(node)
    if not (isinstance(parent, tree.Binary) and parent.operator in ("+", "-") and editor.sort(parent) is sort):
        yield from (
            editor.replace(Mistake.OFF_BY_ONE, node, binary(editor.code(node), sign, number(1))) for sign in "+-"
        )
