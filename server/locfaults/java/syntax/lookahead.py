"""What starts at a token: the look-ahead that tells types, modifiers and declarations from expressions."""

from __future__ import annotations

from javalang.tokenizer import BasicType, Identifier, Keyword, Literal, Modifier, Operator

from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.tokens import JML_END, JML_START, Informal

ANNOTATION_STARTS = ("@", JML_START)
_IN_TYPE_ARGUMENTS = {",", ".", "?", "[", "]", "extends", "super", JML_START, JML_END}
_AFTER_JML_MODIFIER = {JML_END, "@", "<", ";", "{|", "|}"}
_AFTER_SEALED = {"class", "interface", "@", JML_START, *Modifier.VALUES}
_MOST_QUALIFIERS = 40
_LONGEST_LOOK = 400
"""How many steps a look-ahead takes, so that a long row of `a < b` or of modifiers is not read again and again."""
_OPERAND_STARTS = {"(", "!", "~", "this", "super", "new", "switch"}
_AFTER_NAME = {*vocabulary.LEVELS, *Operator.ASSIGNMENT, *Operator.POSTFIX, ".", "[", "?", ")", ",", ":"} - {"+", "-"}
_SURE_KEYWORDS = {
    *("requires", "ensures", "assignable", "signals", "diverges", "invariant", "constraint", "initially", "axiom"),
    *("loop_invariant", "maintaining", "maintains", "decreases", "decreasing", "assert", "assume"),
    *("unreachable", "reachable", "halt"),
}
"""Keywords even before `(`, `+`, `-` or `;`, where the other words are more likely names."""


def modifier_length(cursor: Cursor, index: int) -> int:
    """How many tokens the modifier at `index` has; 0 if there is none. An annotation is none."""
    token = cursor.stream[index]
    if type(token) is Modifier:
        return 1
    value = token.value
    if token.jml and value in vocabulary.MODIFIERS:
        after = cursor.stream[index + 1]
        return isinstance(after, Identifier | Keyword) or after.value in _AFTER_JML_MODIFIER
    if value == "sealed":
        return cursor.values[index + 1] in _AFTER_SEALED
    if value == "non" and cursor.values[index + 1 : index + 3] == ["-", "sealed"]:
        return 3 if cursor.values[index + 3] in _AFTER_SEALED else 0
    return 0


def after_modifiers(cursor: Cursor, index: int) -> int:
    """The index past modifiers, annotations and the comment marks around JML's modifiers."""
    values = cursor.values
    for _ in range(_LONGEST_LOOK):
        if values[index] == "@" and cursor.is_name(index + 1):
            index += 2
            while values[index] == "." and cursor.is_name(index + 1):
                index += 2
            if values[index] == "(":
                index = cursor.after_brackets(index)
        elif length := modifier_length(cursor, index) or is_modifier_boundary(cursor, index):
            index += length
        else:
            break
    return index


def is_modifier_boundary(cursor: Cursor, index: int) -> bool:
    if cursor.values[index] == JML_START:
        return cursor.values[index + 1] == "@" or modifier_length(cursor, index + 1) > 0
    return cursor.values[index] == JML_END and (
        modifier_length(cursor, index - 1) > 0 or cursor.values[index - 1] in vocabulary.ANNOTATIONS
    )


def after_type(cursor: Cursor, index: int) -> int:
    """The index past the type that starts at `index`; 0 if none does."""
    values = cursor.values
    if type(cursor.stream[index]) is BasicType:
        index += 1
    else:
        for _ in range(_MOST_QUALIFIERS):
            if not cursor.is_name(index):
                return 0
            index += 1
            if values[index] == "<" and not (index := after_type_arguments(cursor, index)):
                return 0
            if values[index] != ".":
                break
            index = after_modifiers(cursor, index + 1)
    while True:
        bracket = after_modifiers(cursor, index) if values[index] in ANNOTATION_STARTS else index
        if values[bracket] != "[" or values[bracket + 1] != "]":
            return index
        index = bracket + 2


def after_type_arguments(cursor: Cursor, index: int) -> int:
    depth = 0
    for _ in range(_LONGEST_LOOK):
        value = cursor.values[index]
        if value == "@":
            index = max(after_modifiers(cursor, index), index + 1)
            continue
        if value in ("<", ">"):
            depth += 1 if value == "<" else -1
            if not depth:
                return index + 1
        elif value not in _IN_TYPE_ARGUMENTS and type(cursor.stream[index]) not in (Identifier, BasicType):
            break
        index += 1
    return 0


def is_variable(cursor: Cursor, index: int) -> bool:
    """Whether a type and then a name start at `index`."""
    after = after_type(cursor, index)
    return after > 0 and cursor.is_name(after)


def starts_operand(cursor: Cursor, index: int) -> bool:
    token = cursor.stream[index]
    return token.value in _OPERAND_STARTS or isinstance(token, Identifier | Literal | BasicType | Informal)


def is_jml_keyword(cursor: Cursor, index: int) -> bool:
    """Whether a JML keyword or modifier is at `index`, and not a variable or a method of the same name."""
    value = cursor.values[index]
    if not cursor.stream[index].jml or not (value in vocabulary.KEYWORDS or value in vocabulary.MODIFIERS):
        return False
    after = cursor.values[index + 1]
    if after in ("(", "+", "-", ";"):
        return value in _SURE_KEYWORDS
    return after not in _AFTER_NAME


def is_quantifier_body(cursor: Cursor, index: int) -> bool:
    """Without parentheses, a `;` may end the quantifier's range or the whole clause."""
    value = cursor.values[index]
    if value in ("-", "+") or value[0] == "\\":
        return True
    if not starts_operand(cursor, index) or is_jml_keyword(cursor, index) or type(cursor.stream[index]) is BasicType:
        return False
    if value in vocabulary.KEYWORDS and cursor.values[index + 1] in ("(", "-"):
        return not cursor.starts_line(index) or cursor.stream[index + 1].position == cursor.stream[index].end
    # Two words in a row start no expression, and are likely a misspelled clause.
    after = cursor.stream[index + 1]
    is_word = isinstance(after, Identifier | Literal | Keyword) and after.value != "instanceof"
    return not (cursor.is_name(index) and is_word)


def starts_class(cursor: Cursor, index: int) -> bool:
    value = cursor.values[index]
    if value == "record":
        return cursor.is_name(index + 1) and cursor.values[index + 2] in ("(", "<")
    return value in ("class", "interface", "enum") or (value == "@" and cursor.values[index + 1] == "interface")
