"""Parses operators, Java's and JML's alike: `parse_expression`.

Only the tokens of a JML comment include JML's operators and words, so the grammar needs no modes. It climbs
precedences and looks ahead, and never goes back.
"""

from __future__ import annotations

from javalang.tokenizer import BasicType, Operator

from locfaults.java import tree
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.lookahead import (
    after_modifiers,
    after_type,
    is_jml_keyword,
    is_quantifier_body,
    is_variable,
    starts_operand,
)
from locfaults.java.syntax.typenames import (
    parse_formal_parameters,
    parse_modifiers,
    parse_type,
    parse_type_list,
    parse_variable_name,
)
from locfaults.java.syntax.vocabulary import EQUIVALENCE, IMPLICATION, LEVELS
from locfaults.java.tree import Expr


def parse_expression(cursor: Cursor) -> Expr:
    target = _parse_binary(cursor, EQUIVALENCE)
    if cursor.value == "?":
        return _parse_conditional(cursor, target)
    if cursor.value not in Operator.ASSIGNMENT:
        return target
    operator = cursor.advance()
    value = _parse_link(cursor)
    return tree.Assign(target.start, value.end, operator.value, operator.position, target, value)


def parse_nested_expression(cursor: Cursor) -> Expr:
    cursor.descend()
    expression = parse_expression(cursor)
    cursor.depth -= 1
    return expression


def parse_expression_list(cursor: Cursor) -> list[Expr]:
    expressions = [parse_expression(cursor)]
    while cursor.skip(","):
        expressions.append(parse_expression(cursor))
    return expressions


def _parse_link(cursor: Cursor) -> Expr:
    """The right side of an operator that associates to the right."""
    cursor.links += 1
    cursor.check_chain(cursor.links)
    expression = parse_expression(cursor)
    cursor.links -= 1
    return expression


def _parse_conditional(cursor: Cursor, condition: Expr) -> Expr:
    cursor.advance()
    then = parse_nested_expression(cursor)
    cursor.expect(":")
    otherwise = _parse_link(cursor)
    return tree.Conditional(condition.start, otherwise.end, condition, then, otherwise)


def _parse_binary(cursor: Cursor, lowest: int) -> Expr:
    left = parse_unary(cursor)
    operands = 1
    while level := LEVELS.get(cursor.value):
        operator, length = cursor.value, 1
        if operator == ">":
            length = _adjacent_angles(cursor)
            operator *= length
            level = LEVELS[operator]
        if level < lowest:
            break
        if level == IMPLICATION:
            left = _parse_implications(cursor, left)
            continue
        operands += 1
        cursor.check_chain(operands)
        position = cursor.token.position
        cursor.seek(cursor.at + length)
        if operator == "instanceof":
            left = _parse_instanceof(cursor, left)
            continue
        right = _parse_binary(cursor, level + 1)
        left = tree.Binary(left.start, right.end, operator, position, left, right)
    return left


def _adjacent_angles(cursor: Cursor) -> int:
    """javalang leaves `>>` and `>>>` in pieces, because they may close type arguments."""
    length = 1
    while length < 3 and (piece := cursor.look(length)).value == ">" and piece.position == cursor.look(length - 1).end:
        length += 1
    return length


def _parse_implications(cursor: Cursor, first: Expr) -> Expr:
    operator = cursor.value
    operands, positions = [first], []
    while LEVELS.get(cursor.value) == IMPLICATION:
        if cursor.value != operator:
            cursor.illegal("`==>` and `<==` cannot be mixed without parentheses.")
        positions.append(cursor.advance().position)
        operands.append(_parse_binary(cursor, IMPLICATION + 1))
        cursor.check_chain(len(operands))
    if operator == "<==":
        for position, right in zip(positions, operands[1:], strict=True):
            first = tree.Binary(first.start, right.end, operator, position, first, right)
        return first
    last = operands.pop()
    for position, left in zip(reversed(positions), reversed(operands), strict=True):
        last = tree.Binary(left.start, last.end, operator, position, left, last)
    return last


def _parse_instanceof(cursor: Cursor, operand: Expr) -> Expr:
    pattern = parse_pattern(cursor)
    return tree.InstanceOf(operand.start, pattern.end, operand, pattern)


def parse_pattern(cursor: Cursor) -> tree.Pattern:
    """A type, and then a name, a record's components or nothing."""
    start = cursor.token.position
    if cursor.skip("_"):
        return tree.Pattern(start, cursor.last_end, tree.TypeName(start, cursor.last_end, "var"))
    modifiers = parse_modifiers(cursor)
    pattern = tree.Pattern(start, start, parse_type(cursor))
    if cursor.skip("("):
        cursor.descend()
        pattern.components = [] if cursor.value == ")" else [parse_pattern(cursor)]
        while cursor.skip(","):
            pattern.components.append(parse_pattern(cursor))
        cursor.expect(")")
        cursor.depth -= 1
    elif cursor.is_name(cursor.at) and not (cursor.starts_line(cursor.at) and is_jml_keyword(cursor, cursor.at)):
        name = cursor.advance()
        pattern.variable = tree.Variable(name.position, name.end, name.value, pattern.type, modifiers)
    pattern.end = cursor.last_end
    return pattern


def parse_unary(cursor: Cursor) -> Expr:
    value = cursor.value
    if value in Operator.PREFIX:
        start = cursor.advance().position
        operand = _parse_operand(cursor)
        if value in Operator.POSTFIX:
            return tree.Increment(start, operand.end, value, start, operand, True)
        return tree.Unary(start, operand.end, value, operand)
    if value == "(":
        after = after_type(cursor, after_modifiers(cursor, cursor.at + 1))
        if _is_lambda(cursor, after):
            return _parse_lambda(cursor)
        if after and _is_cast(cursor, after):
            return _parse_cast(cursor)
    elif cursor.values[cursor.at + 1] == "->" and cursor.is_name(cursor.at) and not cursor.in_case_label:
        return _parse_lambda(cursor)
    elif value in vocabulary.QUANTIFIERS and (cursor.values[cursor.at + 1] != "(" or value in vocabulary.KEY_BINDERS):
        return _parse_quantifier(cursor)
    return cursor.grammar.primary(cursor)


def _parse_operand(cursor: Cursor) -> Expr:
    cursor.descend()
    operand = parse_unary(cursor)
    cursor.depth -= 1
    return operand


# Casts and lambdas


def _is_lambda(cursor: Cursor, type_end: int) -> bool:
    """At a `(`, where `type_end` is the index past the type or the name that follows it, or 0."""
    if not type_end:
        return cursor.values[cursor.at + 1] == ")" and cursor.values[cursor.at + 2] == "->"
    after = cursor.values[type_end]
    if after == ")":
        return cursor.values[type_end + 1] == "->" and not cursor.in_case_label
    if after not in (",", "...") and not cursor.is_name(type_end):
        return False
    return cursor.values[cursor.after_brackets(cursor.at)] == "->"


def _parse_lambda(cursor: Cursor) -> Expr:
    start = cursor.token.position
    if cursor.value != "(":
        parameters = [_parse_untyped_parameter(cursor)]
    elif cursor.is_name(cursor.at + 1) and cursor.values[cursor.at + 2] in (",", ")"):
        cursor.advance()
        parameters = [_parse_untyped_parameter(cursor)]
        while cursor.skip(","):
            parameters.append(_parse_untyped_parameter(cursor))
        cursor.expect(")")
    else:
        parameters = parse_formal_parameters(cursor)
    cursor.expect("->")
    body = cursor.grammar.block(cursor) if cursor.value == "{" else parse_nested_expression(cursor)
    return tree.Lambda(start, body.end, parameters, body)


def _parse_untyped_parameter(cursor: Cursor) -> tree.Variable:
    start, name = cursor.token.position, cursor.parse_identifier()
    return tree.Variable(start, cursor.last_end, name, tree.TypeName(start, start, "var"))


def _is_cast(cursor: Cursor, type_end: int) -> bool:
    is_primitive = type(cursor.stream[type_end - 1]) is BasicType
    while type_end and cursor.values[type_end] == "&":
        type_end = after_type(cursor, type_end + 1)
    if not type_end or cursor.values[type_end] != ")":
        return False
    # `(a) - b` is a subtraction, and `(int) - b` a cast.
    return is_primitive or (starts_operand(cursor, type_end + 1) and not is_jml_keyword(cursor, type_end + 1))


def _parse_cast(cursor: Cursor) -> Expr:
    start = cursor.advance().position
    types = parse_type_list(cursor, "&")
    cursor.expect(")")
    operand = _parse_operand(cursor)
    return tree.Cast(start, operand.end, types[0], operand, tuple(types[1:]))


def _parse_quantifier(cursor: Cursor) -> Expr:
    is_enclosed = cursor.values[cursor.at - 1] == "("
    keyword = cursor.advance()
    is_call = cursor.skip("(")  # KeY also writes `\infinite_union(int i; range; body)`.
    is_enclosed |= is_call
    cursor.descend()
    variables = parse_variables(cursor, parse_modifiers(cursor))
    while cursor.skip(","):
        variables += parse_variables(cursor, parse_modifiers(cursor))
    cursor.expect(";")
    cursor.skip(";")
    guard, limit, body = None, None, parse_expression(cursor)
    if keyword.value in vocabulary.COUNTING:
        cursor.expect(";")
        guard, limit = body, parse_expression(cursor)
        cursor.expect(";")
        body = parse_expression(cursor)
    elif (
        cursor.value == ";" and keyword.value != "\\let" and (is_enclosed or is_quantifier_body(cursor, cursor.at + 1))
    ):
        cursor.advance()
        guard, body = body, parse_expression(cursor)
    cursor.depth -= 1
    end = cursor.expect(")").end if is_call else body.end
    return tree.Quantifier(keyword.position, end, keyword.value, variables, guard, body, limit)


# Variables, which quantifiers declare too


def parse_variables(
    cursor: Cursor, modifiers: frozenset[str], type_name: tree.TypeName | None = None
) -> list[tree.Variable]:
    """A type, unless it is given, and its declarators. Stops at a comma that another type follows."""
    type_name = type_name or parse_type(cursor)
    variables = []
    while True:
        variable = parse_variable_name(cursor, type_name, modifiers)
        if cursor.skip("="):
            variable.init = parse_variable_initializer(cursor)
            variable.end = variable.init.end
        variables.append(variable)
        if cursor.value != "," or (cursor.token.jml and is_variable(cursor, cursor.at + 1)):
            return variables
        cursor.advance()


def parse_variable_initializer(cursor: Cursor) -> Expr:
    return parse_array_initializer(cursor) if cursor.value == "{" else parse_expression(cursor)


def parse_array_initializer(cursor: Cursor) -> tree.ArrayInit:
    start = cursor.expect("{").position
    cursor.descend()
    items = []
    if not cursor.skip(","):
        while cursor.value != "}":
            items.append(parse_variable_initializer(cursor))
            if not cursor.skip(","):
                break
    cursor.depth -= 1
    return tree.ArrayInit(start, cursor.expect("}").end, items)
