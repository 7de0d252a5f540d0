"""`asserted`: a clause as statements, with an assertion and a message for each of its conjuncts."""

from __future__ import annotations

from dataclasses import replace

from locfaults.export import numbers, old_values, quantifiers
from locfaults.export.code import Code, binary, block, quoted
from locfaults.export.translator import Translator
from locfaults.ir.sorts import BIGINT, BOOLEAN
from locfaults.java.semantic import library, ranges, typed
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Expr, Quantity


def asserted(tr: Translator, clause: typed.Predicate, *, is_certain: bool = False) -> list[str]:
    """As the analysis does, this passes over the conjuncts that could not be typed.

    `is_certain` says that the clause is due after any call that returns.
    """
    parts = typed.conjuncts(clause.root.value)
    known = [each for each in parts if not any(isinstance(node, typed.Invalid) for node in typed.walk(each))]
    if is_certain and tr.undefined is None:
        tr = replace(tr, unconditional=old_values.unconditional(clause.root.value))
    return [line for each in known or parts for line in _statements(tr, each, [])]


def _statements(tr: Translator, node: Expr, variables: list[Local]) -> list[str]:
    """The message shows the values of the quantified `variables`."""
    match node:
        case typed.Logical(operator="&&"):
            return [line for each in typed.conjuncts(node) for line in _statements(tr, each, variables)]
        # An ill-defined part must be reached, even if an assertion before it would fail.
        case typed.Logical(operator="==>") if not tr.is_undefined(node):
            return block(f"if ({tr.value(node.left).text})", _statements(tr, node.right, variables))
        case typed.Quantifier(quantity=Quantity.FORALL) if not tr.is_undefined(node):
            inner = [*variables, *node.variables]
            return quantifiers.for_each(tr, node, ranges.parts(node), lambda body: _statements(tr, body, inner))
    use, message = tr.access.helpers.assertion, _message(tr, node, variables)
    if sides := _expected_and_actual(tr, node):
        return [f"{use('assertEquals')}({sides[0].text}, {sides[1].text}, {message});"]
    return [f"{use('assertTrue')}({tr.value(node).text}, {message});"]


def _expected_and_actual(tr: Translator, node: Expr) -> tuple[Code, Code] | None:
    """The sides of an equation that `assertEquals` decides as the contract does, which it does not for `double`."""
    if not (isinstance(node, typed.Binary) and node.operator in ("==", "<==>")):
        return None
    if not all(numbers.is_integer(each.type.sort) or each.type.sort is BOOLEAN for each in (node.left, node.right)):
        return None
    actual, expected = tr.value(node.left), tr.value(node.right)
    if BIGINT in (actual.holder, expected.holder):
        actual, expected = numbers.held_in(actual, BIGINT), numbers.held_in(expected, BIGINT)
    is_reversed = isinstance(typed.unconverted(node.right), typed.Result) or node.left.constant is not None
    return (actual, expected) if is_reversed else (expected, actual)


def _message(tr: Translator, node: Expr, variables: list[Local]) -> str:
    string, text = library.lang("String"), node.span.quote
    message = Code(quoted(f"{text}, for {variables[0].name} = " if variables else text), string)
    for each in variables:
        if each is not variables[0]:
            message = binary(message, "+", Code(quoted(f", {each.name} = "), string), string)
        message = binary(message, "+", tr.late[each], string)
    return message.text
