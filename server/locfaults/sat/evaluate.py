"""`evaluate`: the value of a term, given the values of its unknowns."""

from __future__ import annotations

from collections.abc import Callable

from locfaults.ir.operators import concrete
from locfaults.sat.linear import Sum
from locfaults.sat.logic import cell_position
from locfaults.sat.term import Term


def evaluate(term: Term, values: dict[Term, int], read: Callable[[Term], int | None] | None = None) -> int:
    """`values` holds the unknowns, and remembers each term that is worked out.

    `read` may supply the value of an unknown that is not there. Failing that, a variable takes the value of its range
    that is nearest to 0, and a `free` term that of its operand.
    """
    known = values.get
    pending = [term]
    while pending:
        top = pending[-1]
        if top in values:
            pending.pop()
            continue
        op, args = top.op, top.args
        if op == "var" or op == "free":
            value = read(top) if read else None
            if value is None:
                value = known(args[1]) if args else min(max(0, top.lo), top.hi)
            if value is None:
                pending.append(args[1])
                continue
        elif op == "ite" or op == "select":
            # Only the arm that is chosen needs a value.
            choice = known(args[0])
            if choice is None:
                pending.append(args[0])
                continue
            arm = args[2 - choice] if op == "ite" else args[1 + cell_position(choice, len(args) - 1)]
            value = known(arm)
            if value is None:
                pending.append(arm)
                continue
        else:
            try:
                operands = [values[arg] if arg.lo != arg.hi else arg.lo for arg in args]
            except KeyError:
                pending += args
                continue
            value = _apply(top, operands)
        values[pending.pop()] = value
    return values[term]


def _apply(term: Term, operands: list[int]) -> int:
    op = term.op
    if op == "const":
        return term.lo
    if op == "and":
        return min(operands)
    if op == "or":
        return max(operands)
    if type(term) is Sum:
        return sum(map(int.__mul__, term.weights, operands), term.constant)
    return int(concrete(op)(*operands))
