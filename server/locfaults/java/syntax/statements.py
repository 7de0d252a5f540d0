"""Parses statements, with the JML between them: `parse_block`."""

from __future__ import annotations

from javalang.tokenizer import Identifier, Keyword

from locfaults.java import tree
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.clauses import end_clause, parse_clause, skip_clause, unknown_keyword
from locfaults.java.syntax.cursor import Cursor
from locfaults.java.syntax.expressions import (
    parse_expression,
    parse_nested_expression,
    parse_pattern,
    parse_variables,
)
from locfaults.java.syntax.lookahead import after_modifiers, after_type, is_jml_keyword, starts_class
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START
from locfaults.java.syntax.typenames import parse_modifiers, parse_type_list
from locfaults.java.tree import Block, Clause, Expr, Note, Stmt
from locfaults.java.walk import EFFECTS

_BLOCK_ENDS = {"}", "case", "default", END_OF_FILE}
_NEEDS = {"else": "if", "catch": "try", "finally": "try"}
_NOT_AFTER_YIELD = {"=", ".", "[", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", ">>>=", ":", ";"}


def parse_block(cursor: Cursor) -> Block:
    start = cursor.expect("{").position
    statements = _parse_statements(cursor)
    return Block(start, cursor.expect("}").end, statements)


def _parse_statements(cursor: Cursor) -> list[Stmt]:
    cursor.descend()
    statements: list[Stmt] = []
    while cursor.value not in _BLOCK_ENDS:
        spec = _parse_jml(cursor, statements) if cursor.token.jml else []
        if cursor.value not in _BLOCK_ENDS:
            _parse_into(cursor, statements, spec)
    cursor.depth -= 1
    return statements


def _parse_body(cursor: Cursor) -> Stmt:
    """What `if` or a loop governs. To Java, JML is a comment, so JML statements join the statement after them."""
    if cursor.value == "{":
        return parse_block(cursor)
    cursor.descend()
    statements: list[Stmt] = []
    _parse_into(cursor, statements, _parse_jml(cursor, statements))
    cursor.depth -= 1
    return _as_one(statements)


def _parse_into(cursor: Cursor, statements: list[Stmt], spec: list[Clause]) -> None:
    if cursor.values[cursor.at + 1] != ":" or not cursor.is_name(cursor.at):
        statements.append(parse_statement(cursor, spec))
        return
    label = cursor.advance()
    cursor.advance()
    cursor.descend()
    inner: list[Stmt] = []
    _parse_into(cursor, inner, spec + _parse_jml(cursor, inner))
    cursor.depth -= 1
    if isinstance(inner[-1], tree.Loop | tree.ForEach):
        # `continue` needs the label on the loop itself.
        statements += inner[:-1]
        del inner[:-1]
    statements.append(tree.Labeled(label.position, inner[-1].end, label.value, _as_one(inner)))


# JML


def _parse_jml(cursor: Cursor, statements: list[Stmt]) -> list[Clause]:
    """Add the JML statements that come next, and return the specification of the loop after them."""
    spec: list[Clause] = []
    first = cursor.at
    is_java_in_jml = cursor.value != JML_START  # As in the body of a model method.
    is_contract = False  # KeY's `loop_contract` stands before a block, and may have a `decreases`.
    while cursor.token.jml:
        if is_java_in_jml and not is_jml_keyword(cursor, cursor.at):
            break
        if cursor.value in (JML_START, JML_END, ";", "also", "{|", "|}"):
            cursor.advance()
            continue
        after = after_modifiers(cursor, cursor.at)
        modifiers = cursor.values[cursor.at : after]
        if JML_END in modifiers and "ghost" not in modifiers:
            break  # They belong to a Java declaration.
        cursor.jml_statements += 1
        keyword = vocabulary.KEYWORDS.get(cursor.value)
        is_contract |= keyword == "loop_contract"
        is_of_loop = keyword in vocabulary.LOOP_CLAUSES or (keyword == "assignable" and (spec or _frames_loop(cursor)))
        if keyword and is_of_loop and not is_contract:
            spec.append(parse_clause(cursor, keyword))
        elif "ghost" in modifiers or "model" in modifiers:
            statements.append(_parse_declaration(cursor))
        elif is_java_in_jml and not keyword:
            break
        else:
            cursor.seek(after)
            statements.append(_parse_jml_statement(cursor))
    if spec and not _starts_loop(cursor, cursor.at):
        message = "A loop specification must stand just before a `while`, `for` or `do` loop."
        error = cursor.error_at(first, message)
        error.note = Note(spec[0].start, spec[0].end, "error", "jml-syntax", message)
        raise error
    if cursor.value in _NEEDS and cursor.at > first:
        cursor.illegal(f"JML cannot stand before `{cursor.value}`. Move it into one of the blocks.", first)
    return spec


def _frames_loop(cursor: Cursor) -> bool:
    """Whether the `assignable` here opens the specification of a loop, and not the contract of a block."""
    after = cursor.after_jml(cursor.at)
    words = {vocabulary.KEYWORDS.get(each) for each in cursor.values[cursor.at : after]}
    return words.isdisjoint(("requires", "ensures")) and _starts_loop(cursor, after)


def _starts_loop(cursor: Cursor, first: int) -> bool:
    index = first
    while cursor.is_name(index) and cursor.values[index + 1] == ":":
        index += 2
    return cursor.values[index] in ("while", "for", "do") or (index > first and cursor.values[index] == JML_START)


def _parse_jml_statement(cursor: Cursor) -> Stmt:
    token = cursor.token
    if cursor.try_accept(Identifier, ":"):
        end = cursor.last_end
        body = parse_block(cursor) if cursor.value == "{" else Block(end, end, [])
        return tree.Labeled(token.position, body.end, token.value, body)
    keyword = vocabulary.KEYWORDS.get(token.value)
    if keyword == "set":
        cursor.advance()
        expression = parse_expression(cursor)
        end_clause(cursor)
        return tree.Evaluate(token.position, cursor.last_end, expression, ghost=True)
    if keyword is None or keyword in vocabulary.CLASS_CLAUSES:
        unknown_keyword(cursor, "inside a method")
    # The clauses of a method's contract make a block contract here, and those are not checked.
    clause = parse_clause(cursor, keyword) if keyword in vocabulary.STATEMENTS else skip_clause(cursor, keyword)
    return tree.SpecStatement(clause.start, cursor.last_end, clause)


# Java


def parse_statement(cursor: Cursor, spec: list[Clause]) -> Stmt:
    token = cursor.token
    if type(token) is Identifier:
        if token.value == "yield" and _is_yield(cursor):
            return _parse_leave(cursor)
    elif token.value == "{":
        return parse_block(cursor)
    elif token.value == ";":
        return Block(token.position, cursor.advance().end, [])
    elif isinstance(token, Keyword) and (statement := _parse_keyword_statement(cursor, spec)):
        return statement
    after = after_modifiers(cursor, cursor.at)
    if starts_class(cursor, after):
        declaration = cursor.grammar.local_class(cursor)
        return tree.LocalClass(token.position, cursor.last_end, declaration)
    if _starts_declaration(cursor, after):
        return _parse_declaration(cursor)
    expression = _parse_effect(cursor)
    return tree.Evaluate(token.position, cursor.expect(";").end, expression)


def _is_yield(cursor: Cursor) -> bool:
    after = cursor.values[cursor.at + 1]
    return after not in _NOT_AFTER_YIELD and not (after in ("++", "--") and cursor.values[cursor.at + 2] == ";")


def _parse_keyword_statement(cursor: Cursor, spec: list[Clause]) -> Stmt | None:
    start = cursor.token.position
    match cursor.value:
        case "if":
            return _parse_if(cursor)
        case "return" | "throw":
            return _parse_leave(cursor)
        case "for":
            return _parse_for(cursor, spec)
        case "while":
            condition = _parse_head(cursor, "while")
            body = _parse_body(cursor)
            return tree.Loop(start, body.end, [], condition, [], body, True, spec)
        case "do":
            cursor.advance()
            body = _parse_body(cursor)
            condition = _parse_head(cursor, "while")
            return tree.Loop(start, cursor.expect(";").end, [], condition, [], body, False, spec)
        case "break" | "continue":
            is_break = cursor.advance().value == "break"
            label = cursor.parse_identifier() if cursor.is_name(cursor.at) else None
            return tree.Jump(start, cursor.expect(";").end, "break" if is_break else "continue", label)
        case "switch":
            switch = parse_switch(cursor, is_expression=False)
            return tree.SwitchStatement(start, switch.end, switch)
        case "try":
            return _parse_try(cursor)
        case "synchronized" if cursor.values[cursor.at + 1] == "(":
            lock = _parse_head(cursor, "synchronized")
            block = parse_block(cursor)
            return tree.Synchronized(start, block.end, lock, block)
        case "assert":
            cursor.advance()
            condition = parse_expression(cursor)
            detail = parse_expression(cursor) if cursor.skip(":") else None
            clause = Clause(start, condition.end, "assert", [condition])
            return tree.SpecStatement(start, cursor.expect(";").end, clause, is_java=True, detail=detail)
        case "else" | "catch" | "finally":
            cursor.illegal(f"This `{cursor.value}` has no `{_NEEDS[cursor.value]}` before it.")
    return None


def _parse_head(cursor: Cursor, keyword: str) -> Expr:
    """A keyword and the expression in parentheses after it."""
    cursor.expect(keyword)
    cursor.expect("(")
    expression = parse_nested_expression(cursor)
    cursor.expect(")")
    return expression


def _parse_effect(cursor: Cursor) -> Expr:
    first = cursor.at
    expression = parse_expression(cursor)
    if not isinstance(expression, EFFECTS) and cursor.value in (";", ",", ")"):
        cursor.illegal("This expression is not a statement: it neither assigns nor calls anything.", first)
    return expression


def _starts_declaration(cursor: Cursor, modifiers_end: int) -> bool:
    if modifiers_end > cursor.at:
        return True
    after = after_type(cursor, cursor.at)
    return after > 0 and (
        cursor.is_name(after) or (not cursor.is_name(cursor.at) and cursor.values[after] not in (".", "::"))
    )


def _parse_declaration(cursor: Cursor) -> Stmt:
    start = cursor.token.position
    variables = parse_variables(cursor, parse_modifiers(cursor))
    end_declaration(cursor)
    return tree.Declare(start, cursor.last_end, variables)


def end_declaration(cursor: Cursor) -> None:
    if cursor.token.jml and cursor.stream[cursor.at - 1].jml:
        end_clause(cursor)
    else:
        cursor.expect(";")


def _parse_leave(cursor: Cursor) -> Stmt:
    token = cursor.advance()
    if token.value == "return":
        value = None if cursor.value == ";" else parse_expression(cursor)
        return tree.Leave(token.position, cursor.expect(";").end, "return", value)
    value = parse_expression(cursor)
    return tree.Leave(token.position, cursor.expect(";").end, "throw" if token.value == "throw" else "yield", value)


def _parse_if(cursor: Cursor) -> Stmt:
    arms: list[tuple[int, Expr, Stmt]] = []
    otherwise = None
    while True:
        arms.append((cursor.token.position, _parse_head(cursor, "if"), _parse_body(cursor)))
        cursor.check_chain(len(arms))
        if not cursor.skip("else"):
            break
        if cursor.value != "if":
            otherwise = _parse_body(cursor)
            break
    end = cursor.last_end
    for start, condition, then in reversed(arms):
        otherwise = tree.If(start, end, condition, then, otherwise)
    assert otherwise
    return otherwise


def _parse_for(cursor: Cursor, spec: list[Clause]) -> Stmt:
    start = cursor.advance().position
    cursor.expect("(")
    init: list[Stmt]
    if _starts_declaration(cursor, after_modifiers(cursor, cursor.at)):
        declared = cursor.token.position
        variables = parse_variables(cursor, parse_modifiers(cursor))
        if len(variables) == 1 and not variables[0].init and cursor.skip(":"):
            iterable = parse_nested_expression(cursor)
            cursor.expect(")")
            body = _parse_body(cursor)
            return tree.ForEach(start, body.end, variables[0], iterable, body, spec)
        init = [tree.Declare(declared, cursor.last_end, variables)]
    else:
        init = _parse_effects(cursor, ";")
    cursor.expect(";")
    condition = None if cursor.value == ";" else parse_expression(cursor)
    cursor.expect(";")
    update = _parse_effects(cursor, ")")
    cursor.expect(")")
    body = _parse_body(cursor)
    return tree.Loop(start, body.end, init, condition, update, body, True, spec)


def _parse_effects(cursor: Cursor, closing: str) -> list[Stmt]:
    effects = [] if cursor.value == closing else [_parse_effect(cursor)]
    while cursor.skip(","):
        effects.append(_parse_effect(cursor))
    return [tree.Evaluate(effect.start, effect.end, effect) for effect in effects]


def _parse_try(cursor: Cursor) -> Stmt:
    first = cursor.at
    start = cursor.advance().position
    resources = _parse_resources(cursor) if cursor.skip("(") else []
    body = parse_block(cursor)
    catches = []
    while cursor.value == "catch":
        catch_start = cursor.advance().position
        cursor.expect("(")
        types = parse_type_list(cursor, "|")
        name = cursor.parse_identifier()
        cursor.expect(")")
        block = parse_block(cursor)
        catches.append(tree.Catch(catch_start, block.end, types, name, block))
    final = parse_block(cursor) if cursor.skip("finally") else None
    if not (catches or final or resources):
        cursor.illegal("This `try` needs a `catch` or a `finally`.", first)
    return tree.Try(start, cursor.last_end, body, catches, final, resources)


def _parse_resources(cursor: Cursor) -> list[tree.Variable | Expr]:
    resources: list[tree.Variable | Expr] = []
    while True:
        if _starts_declaration(cursor, after_modifiers(cursor, cursor.at)):
            resources += parse_variables(cursor, parse_modifiers(cursor))
        else:
            resources.append(parse_expression(cursor))
        if not cursor.skip(";") or cursor.value == ")":
            cursor.expect(")")
            return resources


def parse_switch(cursor: Cursor, is_expression: bool) -> tree.Switch:
    start = cursor.token.position
    selector = _parse_head(cursor, "switch")
    cursor.expect("{")
    arms: list[tree.Arm] = []
    while cursor.value != "}":
        first = cursor.at
        arms.append(_parse_arm(cursor, is_expression))
        if arms[-1].is_arrow != arms[0].is_arrow:
            cursor.illegal("One `switch` cannot mix `->` and `:` cases.", first)
    return tree.Switch(start, cursor.advance().end, selector, arms)


def _parse_arm(cursor: Cursor, is_expression: bool) -> tree.Arm:
    start = cursor.token.position
    labels: list[Expr] = []
    guard = None
    is_default = cursor.skip("default")
    if not is_default:
        if cursor.value == JML_START:
            cursor.illegal("JML cannot stand between the cases of a `switch`. Move it into one of them.")
        if not cursor.skip("case"):
            cursor.expected("`case`, `default` or `}`")
        cursor.in_case_label = True
        labels.append(_parse_label(cursor))
        while cursor.skip(",") and not (is_default := cursor.skip("default")):
            labels.append(_parse_label(cursor))
        guard = parse_nested_expression(cursor) if cursor.skip("when") else None
        cursor.in_case_label = False
    is_arrow = cursor.skip("->")
    if not is_arrow:
        cursor.expect(":")
        body = _parse_statements(cursor)
    elif is_expression and cursor.value not in ("{", "throw"):
        cursor.descend()
        body = []
        _parse_jml(cursor, body)
        value = parse_expression(cursor)
        body.append(tree.Leave(value.start, cursor.expect(";").end, "yield", value))
        cursor.depth -= 1
    else:
        body = [_parse_body(cursor)]
    return tree.Arm(start, cursor.last_end, labels, is_default, is_arrow, body, guard)


def _parse_label(cursor: Cursor) -> Expr:
    after = after_type(cursor, after_modifiers(cursor, cursor.at))
    is_pattern = after and (cursor.is_name(after) or cursor.values[after] == "(")
    return parse_pattern(cursor) if is_pattern else parse_nested_expression(cursor)


def _as_one(statements: list[Stmt]) -> Stmt:
    return statements[0] if len(statements) == 1 else Block(statements[0].start, statements[-1].end, statements)
