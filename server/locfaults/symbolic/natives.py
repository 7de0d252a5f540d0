"""`compute`: the result of a `Native` on the values that its symbolic arguments are known or expected to have."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from locfaults.ir import core
from locfaults.sat.term import Term
from locfaults.symbolic.memory import Memory, State

_MOST_WORK = 60_000
_WORK_PER_UNIT = 12


class Computed(NamedTuple):
    result: int | Sequence[int] | None
    """`None` if the function does not cover these arguments."""
    condition: Term
    """That the arguments have those values."""


class Guess(NamedTuple):
    """An unknown that stands for the result of a `Native`."""

    native: core.Native
    state: State
    result: Term


class _NotComputed(Exception):
    """An argument has no expected value, or the function takes too long."""


def compute(
    native: core.Native, memory: Memory, state: State, expected: Callable[[Term], int | None]
) -> Computed | None:
    terms, agreements, work = memory.terms, list[Term](), 0

    def number(term: Term) -> int:
        if (value := expected(term)) is None:
            raise _NotComputed
        agreements.append(terms.eq(term, terms.const(value)))
        return value

    def argument(expr: core.Expr) -> int | list[int]:
        value = memory.evaluate(expr, state)
        if isinstance(value, Term):
            return number(value)
        array = next((each for each, guard in value.items() if each and number(guard)), None)
        if array is None:
            raise _NotComputed
        spend(length := number(array.length))
        read: Callable[[Term], Any] = memory.cells(array, state).read
        return [number(read(terms.const(index))) for index in range(length)]

    def spend(amount: int) -> None:
        nonlocal work
        work += amount
        if work > _MOST_WORK:
            raise _NotComputed

    try:
        result = native.function(spend, *map(argument, native.arguments))
    except _NotComputed:
        return None
    finally:
        terms.budget.spend(1 + work // _WORK_PER_UNIT)
    return Computed(result, terms.all_of(agreements))
