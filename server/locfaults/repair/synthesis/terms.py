"""`Term`: an expression with a Python function that computes it from recorded values, as Java would."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

from locfaults.ir import floating, operators
from locfaults.ir.sorts import BOOLEAN, CHAR, DOUBLE, INT, LONG, ArraySort, Scalar, Sort
from locfaults.java import tree
from locfaults.java.walk import bare
from locfaults.repair import precedence
from locfaults.repair.operands import fraction, is_integer, number_literal
from locfaults.repair.precedence import Code

Snapshot = Mapping[str, Any]
"""The values at one execution of an expression, by the text that names each. A sequence is a tuple."""
FAILURES = (ZeroDivisionError, IndexError, TypeError)
"""What a term raises where Java would throw. It raises `KeyError` if it reads a value that was not recorded."""

_COMPARISONS = {
    **{"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    **{"==": operator.eq, "!=": operator.ne},
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {"Math.max": max, "Math.min": min}
_ON_FRACTIONS: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": floating.quotient, "%": floating.remainder},
    **_FUNCTIONS,
}
_ON_INTEGERS: dict[str, Callable[..., Any]] = {
    **_ON_FRACTIONS,
    "/": lambda a, b: operators.div(a, b) if b else a // b,
    "%": lambda a, b: operators.rem(a, b) if b else a % b,
}
_LITERALS: dict[str, Scalar] = {"int": INT, "long": LONG, "char": CHAR, "double": DOUBLE}


class Term(NamedTuple):
    code: Code
    sort: Sort
    """That of a string or a list is the sort of an array of its elements."""
    size: int
    """Its operands and operators."""
    value: Callable[[Snapshot], Any]
    operation: tuple[Term, str, Term] | None = None
    """What `combined` made it of."""

    @property
    def operands(self) -> list[str]:
        return [*self.operation[0].operands, *self.operation[2].operands] if self.operation else [self.code.text]


def recorded(code: Code, sort: Sort) -> Term:
    return Term(code, sort, 1, operator.itemgetter(code.text))


def constant(code: Code, sort: Sort, value: float) -> Term:
    return Term(code, sort, 1, lambda _: value)


def literal(node: tree.Literal) -> Term | None:
    """Of a number that can be written plainly."""
    sort, value = _LITERALS.get(node.kind), node.value
    if sort is None or not isinstance(value, int | float):
        return None
    code = fraction(value, sort) if isinstance(value, float) else number_literal(value, sort)
    return constant(code, sort, value) if code else None


def combined(left: Term, symbol: str, right: Term) -> Term | None:
    """By a binary operator or a function of `Math`. `None` if that is not computed for these sorts."""
    first, second = left.value, right.value
    if not (found := _operation(symbol, left.sort, right.sort)):
        return None
    sort, function = found
    is_call = symbol.startswith("Math.")
    code = (
        precedence.call(symbol, left.code, right.code) if is_call else precedence.binary(left.code, symbol, right.code)
    )
    size = left.size + right.size + 1
    if symbol == "&&":
        return Term(code, sort, size, lambda values: first(values) and second(values))
    if symbol == "||":
        return Term(code, sort, size, lambda values: first(values) or second(values))
    return Term(code, sort, size, lambda values: function(first(values), second(values)), (left, symbol, right))


@cache
def _operation(symbol: str, left: Sort, right: Sort) -> tuple[Sort, Callable[..., Any]] | None:
    if left is right is BOOLEAN:
        functions = {"&&": operator.and_, "||": operator.or_}
        return (BOOLEAN, functions[symbol]) if symbol in functions else None
    if not (_is_computed(left) and _is_computed(right)):
        return None
    if symbol in _COMPARISONS:
        return BOOLEAN, _COMPARISONS[symbol]
    if DOUBLE in (left, right):
        return (DOUBLE, _ON_FRACTIONS[symbol]) if symbol in _ON_FRACTIONS else None
    sort = LONG if LONG in (left, right) else INT
    return (sort, _wrapping(_ON_INTEGERS[symbol], sort)) if symbol in _ON_INTEGERS else None


def _is_computed(sort: Sort) -> bool:
    return is_integer(sort) or sort is DOUBLE


def _wrapping(function: Callable[[int, int], int], sort: Scalar) -> Callable[[int, int], int]:
    low, high = sort.bounds
    return lambda a, b: ((function(a, b) - low) & (high - low)) + low


def cell(sequence: Term, index: Term, code: Code) -> Term | None:
    if not (isinstance(sequence.sort, ArraySort) and is_integer(index.sort)):
        return None

    def value(values: Snapshot) -> Any:
        cells, at = sequence.value(values), index.value(values)
        return cells[at if at >= 0 else len(cells)]

    return Term(code, sequence.sort.element, sequence.size + index.size, value)


def length(sequence: Term, code: Code) -> Term | None:
    is_sequence = isinstance(sequence.sort, ArraySort)
    return Term(code, INT, sequence.size, lambda values: len(sequence.value(values))) if is_sequence else None


def term_of(syntax: tree.Expr, text: str, known: Mapping[str, Term]) -> Term | None:
    """`text` is what the syntax was read from. `known` are the terms that are recorded, by their text."""
    node = bare(syntax)
    code = Code(text[node.start : node.end], precedence.level_of(node))
    if code.text in known:
        return known[code.text]
    if isinstance(node, tree.Literal):
        return literal(node)
    name, written = _application(node)
    operands = [term for each in written if (term := term_of(each, text, known))]
    found = _applied(name, operands, code) if len(operands) == len(written) else None
    return found and found._replace(code=code)


def _application(node: tree.Expr) -> tuple[str, list[tree.Expr]]:
    """The name of what a node computes, and its operands."""
    match node:
        case tree.Binary():
            return node.operator, [node.left, node.right]
        case tree.Index():
            return "get", [node.array, node.index]
        case tree.Select():
            return node.name, [node.target]
        case tree.Call(target=tree.Expr() as target):
            return node.name, [target, *node.arguments]
    return "", []


def _applied(name: str, operands: list[Term], code: Code) -> Term | None:
    match name, operands:
        case "get" | "charAt", [sequence, index]:
            return cell(sequence, index, code)
        case _, [left, right]:
            return combined(left, name, right)
        case "length" | "size", [sequence]:
            return length(sequence, code)
    return None
