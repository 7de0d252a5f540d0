"""Reads from a quantifier's range the bounds that it puts on one variable: `stated` and `borrowed`."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from locfaults.java import tree
from locfaults.java.lower import operators
from locfaults.java.walk import bare, names_in

_FLIPPED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "=="}
_NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


@dataclass
class Bound:
    """The variable is at least, or at most, `limit / divisor + shift * offset + constant`."""

    limit: tree.Expr
    constant: int
    offset: tree.Expr | None = None
    shift: int = 0
    divisor: int = 1


@dataclass
class Bounds:
    low: list[Bound] = field(default_factory=list)
    high: list[Bound] = field(default_factory=list)
    is_exact: bool = False
    """Whether the bounds are all that the guard says."""


def guards_of(node: tree.Expr) -> list[tree.Expr]:
    """The operands of `&&`, and those of `&` between comparisons, in order."""
    node = bare(node)
    if isinstance(node, tree.Binary) and (node.operator == "&&" or _joins_comparisons(node)):
        return [*guards_of(node.left), *guards_of(node.right)]
    return [node]


def exemptions(body: tree.Expr) -> tuple[list[tree.Expr], tree.Expr]:
    """The guards and the rest of a body such as `i < 0 || i >= n || rest`, or `!(range) || rest`."""
    others: list[tree.Expr] = []
    first = bare(body)
    while isinstance(first, tree.Binary) and first.operator == "||":
        others.insert(0, first.right)
        first = bare(first.left)
    *exempt, rest = first, *others
    guards = []
    for each in map(bare, exempt):
        if isinstance(each, tree.Unary) and each.operator == "!":
            guards += guards_of(each.operand)
        elif isinstance(each, tree.Binary) and each.operator in _NEGATED and not operators.is_chain(each):
            guards.append(replace(each, operator=_NEGATED[each.operator]))
        else:
            guards.append(tree.Unary(each.start, each.end, "!", each))
    return guards, rest


def _joins_comparisons(node: tree.Expr) -> bool:
    if not (isinstance(node, tree.Binary) and node.operator == "&"):
        return False
    return all(_comparisons(side) or _joins_comparisons(side) for side in map(bare, (node.left, node.right)))


def stated(guard: tree.Expr, name: str, unbound: set[str]) -> Bounds:
    """The bounds in one guard. `unbound` holds the variables that have no value yet, so no limit may name them."""
    bounds, comparisons, exact = Bounds(), _comparisons(guard), 0
    for side, sign, limit in comparisons:
        if names_in(limit) & unbound:
            continue
        offset, shift, is_exact = None, 0, sign != "=="
        if isinstance(side, tree.Binary) and side.operator in ("+", "-") and _is(side.left, name):
            offset, shift = side.right, -1 if side.operator == "+" else 1
        elif isinstance(side, tree.Binary) and side.operator == "+" and _is(side.right, name):
            offset, shift = side.left, -1
        elif factor := _factor(side, name):
            # The quotient may be rounded either way, so the bound is one wider.
            bounds.high += [Bound(limit, 1, divisor=factor)] if sign in ("<", "<=", "==") else []
            bounds.low += [Bound(limit, -1, divisor=factor)] if sign in (">", ">=", "==") else []
            continue
        elif isinstance(side, tree.Binary) and side.operator == "*" and _is(side.left, name) and _is(side.right, name):
            is_exact = False  # No integer exceeds its square.
            sign = "<=" if sign in ("<", "<=", "==") else ""
        elif not _is(side, name):
            continue
        if not sign or (offset and names_in(offset) & unbound):
            continue
        if sign in ("<", "<=", "=="):
            bounds.high.append(Bound(limit, -(sign == "<"), offset, shift))
        if sign in (">", ">=", "=="):
            bounds.low.append(Bound(limit, int(sign == ">"), offset, shift))
        exact += is_exact
    # Each comparison is listed in both directions, and only one of them can bound the variable.
    bounds.is_exact = bool(comparisons) and 2 * exact == len(comparisons)
    return bounds


def borrowed(guards: list[tree.Expr], name: str, unbound: set[str], *, is_low: bool) -> list[Bound]:
    """In `0 <= i && i < j && j < n`, the upper bound of `j` is one of `i` too."""
    signs = (">", ">=", "==") if is_low else ("<", "<=", "==")
    comparisons = [each for guard in guards for each in _comparisons(guard)]
    reached = [name]
    for variable in reached:
        for side, sign, limit in comparisons:
            if _is(side, variable) and sign in signs:
                reached += [other for other in unbound.difference(reached) if _is(limit, other)]
    theirs = [stated(guard, other, unbound) for other in reached[1:] for guard in guards]
    return [bound for each in theirs for bound in (each.low if is_low else each.high)][:1]


def _comparisons(guard: tree.Expr) -> list[tuple[tree.Expr, str, tree.Expr]]:
    """Each comparison in a guard, read in both directions."""
    if not (isinstance(guard, tree.Binary) and guard.operator in _FLIPPED):
        return []
    return [
        (bare(side), sign, limit)
        for left, written, right in operators.links(guard)
        for side, sign, limit in ((left, written, right), (right, _FLIPPED[written], left))
    ]


def _factor(node: tree.Expr, name: str) -> int | None:
    """The number in `2 * i` or `i * 2`."""
    if isinstance(node, tree.Binary) and node.operator == "*":
        for variable, number in ((node.left, node.right), (node.right, node.left)):
            if _is(variable, name) and isinstance(number, tree.Literal) and isinstance(number.value, int):
                return number.value if number.value > 0 else None
    return None


def _is(node: tree.Expr, name: str) -> bool:
    node = bare(node)
    return isinstance(node, tree.Name) and node.name == name
