"""A wrong string or character literal, and text that is missing from what is printed."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from locfaults.ir.sorts import CHAR, INT, NULL, Sort
from locfaults.java import tree
from locfaults.repair.operands import is_string, number_literal, string_literal
from locfaults.repair.precedence import binary
from locfaults.repair.templates.editor import Candidate, Editor
from locfaults.repair.templates.mistakes import Mistake
from locfaults.repair.templates.several import everywhere

_CASES: tuple[Callable[[str], str], ...] = (str.upper, str.lower, str.capitalize)
_MAX_TEXTS = 8
_LONGEST_TEXT = 80
_LONGEST_INSERTION = 2
_PRINTING = ("append", "print", "println", "write")


def edits(editor: Editor) -> Iterator[Candidate]:
    literals = {each: text for each in editor.parts if isinstance(each, tree.Literal) and (text := _text(each))}
    for case in _CASES:
        changed = [_rewritten(editor, Mistake.LETTER_CASE, node, case(text)) for node, text in literals.items()]
        found = [each for each in changed if each and each.edit.new != each.edit.old]
        yield from found
        if len(found) > 1:
            yield everywhere(found[0], [each.edit for each in found])
    for node, sort in editor.operands():
        if isinstance(node, tree.Literal):
            yield from filter(None, _literals(editor, node, sort))
        elif editor.is_code and _is_printed(editor, node, sort):
            for missing in dict.fromkeys(each for pair in editor.hints.texts for each in _missing(*pair)):
                code, added = editor.code(node), string_literal(missing)
                yield editor.replace(Mistake.MISSING_TEXT, node, binary(code, "+", added))
                yield editor.replace(Mistake.MISSING_TEXT, node, binary(added, "+", code))


def _text(node: tree.Literal) -> str | None:
    """That of a string, of a character, or of a number that stands for the first letter of the alphabet."""
    if isinstance(node.value, int) and (node.kind == "char" or node.value in (ord("a"), ord("A"))):
        return chr(node.value)
    return node.value if isinstance(node.value, str) else None


def _rewritten(editor: Editor, mistake: Mistake, node: tree.Literal, text: str) -> Candidate | None:
    if node.kind == "string":
        return editor.replace(mistake, node, string_literal(text)) if len(text) <= _LONGEST_TEXT else None
    code = number_literal(ord(text), CHAR if node.kind == "char" else INT) if len(text) == 1 else None
    return editor.replace(mistake, node, code) if code else None


def _literals(editor: Editor, node: tree.Literal, sort: Sort) -> Iterator[Candidate | None]:
    if sort is NULL or node.value == "":
        yield editor.replace(Mistake.NULL_OR_EMPTY, node, '""' if sort is NULL else "null")
    if (old := _text(node)) is None or sort is INT:
        return
    expected = dict.fromkeys(each for pair in editor.hints.texts for each in _counterparts(old, *pair))
    yield from (_rewritten(editor, Mistake.EXPECTED_TEXT, node, each) for each in list(expected)[:_MAX_TEXTS])
    if isinstance(node.value, str):
        nearby = dict.fromkeys(
            filter(None, (_text(each) for each in editor.literals if each.kind in ("string", "char")))
        )
        yield from (_rewritten(editor, Mistake.NEARBY_TEXT, node, each) for each in list(nearby)[:_MAX_TEXTS])
        spaced = (old.strip(), f"{old} ", f" {old}") if old.strip() else ("", " ")
        yield from (_rewritten(editor, Mistake.SPACING, node, each) for each in spaced)


def _counterparts(literal: str, actual: str, expected: str) -> Iterator[str]:
    """What stands in the expected text where the actual one has the literal, if they first differ there."""
    differs = _first_difference(actual, expected)
    for start in range(max(0, differs - len(literal)), differs + 1):
        if not actual.startswith(literal, start):
            continue
        rest = actual[start + len(literal) :]
        if expected.endswith(rest) and len(expected) - len(rest) >= start:
            yield expected[start : len(expected) - len(rest)]
        elif rest and (end := expected.find(rest[0], start)) >= 0:
            yield expected[start:end]
        if len(expected) >= start + len(literal):
            yield expected[start : start + len(literal)]


def _missing(actual: str, expected: str) -> Iterator[str]:
    """A separator, or a leading zero, that the expected text has where the two first differ."""
    differs = _first_difference(actual, expected)
    for length in range(1, _LONGEST_INSERTION + 1):
        added = expected[differs : differs + length]
        is_separator = len(added) == length and not any(each.isalnum() for each in added.lstrip("0"))
        if is_separator and expected.startswith(actual[differs : differs + 1], differs + length):
            yield added


def _first_difference(first: str, second: str) -> int:
    shorter = min(len(first), len(second))
    return next((at for at in range(shorter) if first[at] != second[at]), shorter)


def _is_printed(editor: Editor, node: tree.Expr, sort: Sort) -> bool:
    user = editor.user(node)
    if isinstance(user, tree.Call) and user.name in _PRINTING:
        return editor.is_whole_value(node)
    return node is editor.value and is_string(sort)
