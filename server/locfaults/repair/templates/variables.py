"""The wrong variable, field, cell or other operand."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.sorts import BOOLEAN, BYTE, CHAR, DOUBLE, INT, LONG, NULL, SHORT, ArraySort, Reference, Sort
from locfaults.java import tree
from locfaults.java.semantic import members
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.typed import Role
from locfaults.repair.operands import (
    COMPARISONS,
    captured_names,
    is_list,
    is_number,
    literal_number,
    size_of,
    unboxed,
    variable_name,
)
from locfaults.repair.precedence import Code, binary, number
from locfaults.repair.templates.editor import MAX_VARIABLES, Candidate, Editor
from locfaults.repair.templates.mistakes import Mistake

_MAX_SEQUENCES = 2
_MAX_EXPRESSIONS = 6


def edits(editor: Editor) -> Iterator[Candidate]:
    for node in editor.parts:
        if isinstance(node, tree.Assign | tree.Increment):
            yield from _targets(editor, node)
    for node, sort in editor.operands():
        yield from _variables(editor, node, sort)
        yield from _expressions(editor, node, sort)
        if isinstance(node, tree.Select) and not variable_name(node):
            yield from _fields(editor, node)
        if sort is INT and not isinstance(editor.parents.get(node), tree.Unary):
            yield from _sequences(editor, node, sort)


def _targets(editor: Editor, node: tree.Assign | tree.Increment) -> Iterator[Candidate]:
    """Only a variable that already has a value can go without this assignment."""
    if sort := editor.in_scope.get(variable_name(node.target) or ""):
        captured = captured_names(editor.method) if editor.method else set()
        fitting = [name for name, other in editor.in_scope.items() if other is sort and name not in captured]
        # Inside an expression, as in `a[i++]`, the variable is read as well, and is as easily mistaken as any.
        mistake = Mistake.OTHER_TARGET if node is editor.root.syntax else Mistake.OTHER_VARIABLE
        yield from (editor.replace(mistake, node.target, name) for name in fitting[:MAX_VARIABLES])


def _variables(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    if variable_name(node):
        mistake = Mistake.OTHER_VARIABLE
    elif isinstance(node, tree.Literal | tree.Index) or (node is editor.value and literal_number(node) is not None):
        mistake = Mistake.NULL_FOR_VARIABLE if sort is NULL else Mistake.VALUE_FOR_VARIABLE
    elif isinstance(node, tree.Select) or (isinstance(node, tree.Call) and editor.may_leave_out(node)):
        mistake = Mistake.OTHER_EXPRESSION
    else:
        return
    fitting = [name for name, other in editor.in_scope.items() if _may_replace(other, sort)]
    yield from (editor.replace(mistake, node, name) for name in fitting[:MAX_VARIABLES])


def _expressions(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    """What the contract has in the place of a whole value, or what the method reads elsewhere in that of an operand."""
    is_operand = isinstance(node, tree.Name | tree.Select | tree.Index | tree.Call) or node is editor.value
    is_loop_test = editor.role is Role.LOOP and node is editor.value
    if not is_operand or is_loop_test or not editor.may_leave_out(node):
        return
    fitting = [each for each in editor.ingredients if _may_replace(each.sort, sort)]
    stated = [each for each in fitting if each.is_from_contract] if node is editor.value else []
    for each in stated[: 2 * _MAX_EXPRESSIONS]:
        yield editor.replace(Mistake.CONTRACT_TERM, node, each.code).adding(each.size)
    read = [each for each in fitting if isinstance(each.syntax, tree.Select | tree.Index | tree.Call)]
    for each in read[:_MAX_EXPRESSIONS] if sort is not BOOLEAN else ():
        yield editor.replace(Mistake.OTHER_EXPRESSION, node, each.code).adding(each.size)


def _fields(editor: Editor, node: tree.Select) -> Iterator[Candidate]:
    owner, sort = editor.sorts.get(node.target), editor.sorts[node]
    if isinstance(owner, ClassSymbol) and not owner.is_library:
        fields = (each for each in owner.fields.values() if each.sort is sort and not each.is_for_jml)
        names = [each.name for each in fields if members.is_accessible(each, editor.owner)]
        yield from (editor.rename(Mistake.OTHER_MEMBER, node, name) for name in names[:MAX_VARIABLES])


def _sequences(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    """With an array, a string or a list: the wrong end or distance, or an index for a cell."""
    parent, value = editor.user(node), literal_number(node)
    sizes = [Code(name + size) for name, each in editor.in_scope.items() if (size := size_of(each))]
    lasts = [binary(each, "-", number(1)) for each in sizes]
    if node is editor.value or isinstance(parent, tree.Index | tree.Call):
        if value == 0:
            yield from (editor.replace(Mistake.WRONG_END, node, each) for each in lasts[:_MAX_SEQUENCES])
        elif editor.code(node) in lasts:
            yield editor.replace(Mistake.WRONG_END, node, "0")
    if isinstance(node, tree.Name):
        yield from (editor.replace(Mistake.INDEX_FOR_CELL, node, each) for each in cells(editor, sort, node.name))
    is_limit = editor.role is Role.LOOP and isinstance(parent, tree.Binary) and parent.operator in COMPARISONS
    if is_limit and isinstance(node, tree.Name | tree.Select | tree.Call):
        yield editor.replace(Mistake.WHOLE_RANGE, node, binary(editor.code(node), "/", number(2)))


def cells(editor: Editor, sort: Sort, index: str) -> list[str]:
    """Those of the nearest arrays and lists that may stand for a value of this sort."""
    arrays = ((name, each) for name, each in editor.in_scope.items() if isinstance(each, ArraySort))
    found = [f"{name}[{index}]" for name, each in arrays if _may_replace(each.element, sort)]
    found += [f"{name}.get({index})" for name, each in editor.in_scope.items() if is_list(each)]
    return found[:_MAX_SEQUENCES]


def _may_replace(new: Sort, old: Sort) -> bool:
    if old is NULL:
        return isinstance(new, Reference)
    new = unboxed(new)
    if old is DOUBLE:
        return is_number(new)
    is_alike = new.is_subtype(old) or (is_list(old) and old.is_subtype(new))
    return is_alike or (old is INT and new in (BYTE, SHORT, CHAR, LONG)) or (old is LONG and new is INT)
