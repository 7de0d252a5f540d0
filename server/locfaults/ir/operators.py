"""The operator table: what each operator of the core language computes, and which circuit stands for it.

Values are unbounded integers, and a truth value is 0 or 1. Java's widths appear only where the front end asks for
them with `wrap`, so code and contracts share these operators. A floating-point number is an integer too, its rank,
and has operators of its own, such as `double_add`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from locfaults.ir import floating
from locfaults.ir.sorts import DOUBLE, FLOAT, Floating


class Operator(NamedTuple):
    python: str
    """The Python expression that computes it, with `{0}`, `{1}` and `{2}` for the operands."""
    term: str
    """The constructor in `sat.terms.Terms` that builds it."""
    floating: Floating | None = None
    """The sort that it computes in. The constructor takes that before the operands."""


def div(left: int, right: int) -> int:
    """Java rounds toward zero where Python rounds down. A zero divisor is ruled out by a check, and gives 0."""
    if not right:
        return 0
    return left // right if (left < 0) == (right < 0) else -(-left // right)


def rem(left: int, right: int) -> int:
    return left % right if left >= 0 and right > 0 else left - right * div(left, right)


OPERATORS = {
    "add": Operator("({0} + {1})", "add"),
    "sub": Operator("({0} - {1})", "sub"),
    "mul": Operator("({0} * {1})", "mul"),
    "div": Operator("div({0}, {1})", "div"),
    "rem": Operator("rem({0}, {1})", "rem"),
    "neg": Operator("(-{0})", "neg"),
    "bit_and": Operator("({0} & {1})", "bit_and"),
    "bit_or": Operator("({0} | {1})", "bit_or"),
    "bit_xor": Operator("({0} ^ {1})", "bit_xor"),
    # The front end masks a shift distance, so it lies in 0..63.
    "shl": Operator("({0} << {1})", "shl"),
    "shr": Operator("({0} >> {1})", "shr"),
    # The value in the range `{1}..{2}` that has the same low bits. Both are constants, and the size is a power of two.
    "wrap": Operator("((({0} - {1}) & ({2} - {1})) + {1})", "wrap"),
    "within": Operator("({1} <= {0} <= {2})", "within"),
    "eq": Operator("({0} == {1})", "eq"),
    "lt": Operator("({0} < {1})", "lt"),
    "le": Operator("({0} <= {1})", "le"),
    "not": Operator("(not {0})", "not_"),
    "and": Operator("({0} and {1})", "and_"),
    "or": Operator("({0} or {1})", "or_"),
    "ite": Operator("({1} if {0} else {2})", "ite"),
}
HELPERS: dict[str, Callable[..., int]] = {"div": div, "rem": rem}
FLOATING_OPERANDS: dict[str, Floating] = {}
"""The operators whose operands are floating-point numbers, with the sort of those."""


def floating_name(sort: Floating, operation: str) -> str:
    """The operator for a function of `ir/floating.py`."""
    return f"{sort.name}_{operation}"


def _add_floating(sort: Floating) -> None:
    binary = floating.add, floating.mul, floating.div, floating.lt, floating.le, floating.eq
    on_integers = floating.of_integer, floating.of_rank
    for function in (*binary, floating.neg, floating.to_integer, floating.resize, *on_integers):
        name, operands = floating_name(sort, function.__name__), "({0}, {1})" if function in binary else "({0})"
        OPERATORS[name] = Operator(name + operands, f"floating_{function.__name__}", sort)
        HELPERS[name] = partial(function, sort)
        if function not in on_integers:
            FLOATING_OPERANDS[name] = sort


_add_floating(FLOAT)
_add_floating(DOUBLE)


@cache
def concrete(name: str) -> Callable[..., int]:
    """An operator as a function of its operands."""
    function: Callable[..., int] = eval(f"lambda a, b=0, c=0: {OPERATORS[name].python.format(*'abc')}", dict(HELPERS))
    return function
