"""What a quantifier's range says of its variables: `parts` splits it into guards, and `narrow` reads limits there."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from locfaults.ir.sorts import ClassSort
from locfaults.java.semantic import jml_values, typed
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Binary, Expr, Quantifier, Quantity, locals_in
from locfaults.java.semantic.types import BOOLEAN, INTEGERS, is_reference

_FLIPPED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "=="}
_MEMBERSHIP = (("contains", "java.util"), ("containsKey", "java.util"))
_NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


class Parts(NamedTuple):
    variables: list[Local]
    guards: list[Expr]
    """They hold in this order for each value that the body is asked about."""
    body: Expr


class Limit(NamedTuple):
    """The sum of `factor * term`, divided by `divisor` as Java divides, plus `offset`. It is computed exactly."""

    terms: tuple[tuple[int, Expr], ...]
    divisor: int
    offset: int


@dataclass
class Limits:
    """The variable is at least each of `low`, and at most each of `high`."""

    low: list[Limit] = field(default_factory=list)
    high: list[Limit] = field(default_factory=list)


class Narrowing(NamedTuple):
    steps: list[Expr | Limits]
    """What is evaluated once, in this order, since a step may be ill-defined where an earlier one leaves no value.

    An expression is a guard that names no variable.
    """
    remaining: list[Expr]
    """The guards that are left for each value."""


class Membership(NamedTuple):
    before: list[Expr]
    """The guards before it that name no variable."""
    test: typed.Call
    remaining: list[Expr]


def parts(node: Quantifier) -> Parts:
    """A range may be written in the body, or in an inner quantifier."""
    guards, body = _guards_of(node.range) if node.range else [], node.body
    is_nested = isinstance(body, Quantifier) and body.quantity is node.quantity and not guards
    if is_nested and isinstance(body, Quantifier) and node.quantity in (Quantity.FORALL, Quantity.EXISTS):
        inner = parts(body)
        return inner._replace(variables=[*node.variables, *inner.variables])
    if node.quantity is Quantity.FORALL:
        while isinstance(body, typed.Logical) and body.operator == "==>":
            guards, body = [*guards, *_guards_of(body.left)], body.right
        if not guards:
            guards, body = _exemptions(body)
    elif node.quantity in (Quantity.EXISTS, Quantity.NUM_OF, Quantity.CHOOSE):
        *more, body = _guards_of(body)
        guards = [*guards, *more] if node.range else [*more, body]
    return Parts(node.variables, guards, body)


def membership(variables: Sequence[Local], guards: Sequence[Expr]) -> Membership | None:
    """The guard `c.contains(x)` or `m.containsKey(x)` of the first variable, on a collection of the JDK."""
    variable = variables[0]
    sort = variable.type.sort
    if isinstance(sort, ClassSort) and sort.is_enum:
        return None
    for at, guard in enumerate(guards):
        match guard:
            case typed.Call(target=Expr() as holder, method=method, arguments=[given]) if (
                (method.name, method.owner.file.package) in _MEMBERSHIP
                and _is(variable, typed.unconverted(given))
                and locals_in(holder).isdisjoint(variables)
            ):
                return _membership_by(guard, variables, guards[:at], guards)
    return None


def listed_membership(variables: Sequence[Local], guards: Sequence[Expr]) -> tuple[Membership, Expr] | None:
    """As `membership`, for a guard on a JML value or a `\\reach`. Also gives the sequence of all that pass it."""
    for at, guard in enumerate(guards if is_reference(variables[0].type) else ()):
        if (
            (found := jml_values.listing(guard))
            and _is(variables[0], found[1])
            and locals_in(found[0]).isdisjoint(variables)
        ):
            assert isinstance(guard, typed.Call)
            return _membership_by(guard, variables, guards[:at], guards), found[0]
    return None


def _membership_by(
    test: typed.Call, variables: Sequence[Local], earlier: Sequence[Expr], guards: Sequence[Expr]
) -> Membership:
    before = [each for each in earlier if locals_in(each).isdisjoint(variables)]
    return Membership(before, test, [each for each in guards if each is not test and each not in before])


def narrow(variables: Sequence[Local], guards: Sequence[Expr]) -> Narrowing:
    """The limits of the first variable. The others have no value yet, so no limit names them."""
    variable, steps, remaining = variables[0], list[Expr | Limits](), list[Expr]()
    has_low = has_high = False
    for guard in guards:
        limits, is_exact = _stated(guard, variable, variables)
        is_free = locals_in(guard).isdisjoint(variables)
        if (remaining and has_low and has_high) or not (limits.low or limits.high or (is_free and not remaining)):
            remaining.append(guard)
            continue
        steps.append(guard if is_free else limits)
        remaining += [] if is_free or is_exact else [guard]
        has_low, has_high = has_low or bool(limits.low), has_high or bool(limits.high)
    squares = (limit for guard in guards for each in _comparisons(guard) for limit in _above_square(each, variables))
    mirrored = [Limit(((-1, each),), 1, 0) for each in squares][:1]
    low = [] if has_low else _borrowed(guards, variables, is_low=True) or mirrored
    high = [] if has_high else _borrowed(guards, variables, is_low=False)
    return Narrowing([*steps, Limits(low, high)] if low or high else steps, remaining)


def _guards_of(node: Expr) -> list[Expr]:
    """The operands of `&&`, and those of `&` between comparisons, in order."""
    guards = []
    for each in typed.conjuncts(node):
        is_split = isinstance(each, Binary) and _joins_comparisons(each)
        guards += [*_guards_of(each.left), *_guards_of(each.right)] if is_split and isinstance(each, Binary) else [each]
    return guards


def _joins_comparisons(node: Expr) -> bool:
    if not (isinstance(node, Binary) and node.operator == "&"):
        return False
    return all(_comparisons(side) or _joins_comparisons(side) for side in (node.left, node.right))


def _exemptions(body: Expr) -> tuple[list[Expr], Expr]:
    """The guards and the rest of a body such as `i < 0 || i >= n || rest`, or `!(range) || rest`."""
    others: list[Expr] = []
    while isinstance(body, typed.Logical) and body.operator == "||":
        others.insert(0, body.right)
        body = body.left
    *exempt, rest = body, *others
    guards = []
    for each in exempt:
        if isinstance(each, typed.Unary) and each.operator == "!":
            guards += _guards_of(each.operand)
        elif isinstance(each, Binary) and each.operator in _NEGATED and _comparisons(each):
            guards.append(replace(each, operator=_NEGATED[each.operator], constant=None))
        else:
            guards.append(typed.Unary(each.span, BOOLEAN, "!", each))
    return guards, rest


def _comparisons(guard: Expr) -> list[Binary]:
    """The comparisons of integers that a guard consists of. Empty for any other guard."""
    links = guard.links if isinstance(guard, typed.Chain) else [guard] if isinstance(guard, Binary) else []
    is_plain = all(each.operator in _FLIPPED and {each.left.type, each.right.type} <= {*INTEGERS} for each in links)
    return links if is_plain else []


def _stated(guard: Expr, variable: Local, unbound: Collection[Local]) -> tuple[Limits, bool]:
    """The limits in one guard, and whether they are all that it says."""
    limits, comparisons = Limits(), _comparisons(guard)
    exact = [_add_limits(limits, each, variable, unbound) for each in comparisons]
    return limits, bool(exact) and all(exact)


def _add_limits(limits: Limits, comparison: Binary, variable: Local, unbound: Collection[Local]) -> bool:
    sign, left, right = comparison.operator, comparison.left, comparison.right
    limits.high += [Limit(((1, each),), 1, 0) for each in _above_square(comparison, [variable, *unbound])]
    terms: list[tuple[int, Expr]] = []
    factors = _collect(left, -1, variable, unbound, terms), _collect(right, 1, variable, unbound, terms)
    if factors[0] is None or factors[1] is None or not (factor := -factors[0] - factors[1]):
        return False
    # The comparison has become `factor * variable <sign> the sum of the terms`.
    if factor < 0:
        factor, sign, terms = -factor, _FLIPPED[sign], [(-number, term) for number, term in terms]
    # A quotient may be rounded either way, so its limit is one wider.
    if sign in ("<", "<=", "=="):
        limits.high.append(Limit(tuple(terms), factor, 1 if factor > 1 else -(sign == "<")))
    if sign in (">", ">=", "=="):
        limits.low.append(Limit(tuple(terms), factor, -1 if factor > 1 else int(sign == ">")))
    return factor == 1 and sign != "=="


def _above_square(comparison: Binary, variables: Sequence[Local]) -> Iterator[Expr]:
    """The `n` of `i * i <= n`, for the first variable. No integer is further from zero than its square."""
    sign, left, right = comparison.operator, comparison.left, comparison.right
    for side, written, other in ((left, sign, right), (right, _FLIPPED[sign], left)):
        is_square = isinstance(side, Binary) and side.operator == "*" and _is(variables[0], side.left, side.right)
        if is_square and written in ("<", "<=", "==") and locals_in(other).isdisjoint(variables):
            yield other


def _collect(
    node: Expr, factor: int, variable: Local, unbound: Collection[Local], terms: list[tuple[int, Expr]]
) -> int | None:
    """The variable's factor in `factor * node`, whose other terms are added. `None` if that is not linear in it."""
    if _is(variable, node):
        return factor
    if locals_in(node).isdisjoint(unbound):
        terms.append((factor, node))
        return 0
    match node:
        case typed.Unary(operator="-"):
            return _collect(node.operand, -factor, variable, unbound, terms)
        case Binary(operator="+" | "-"):
            left = _collect(node.left, factor, variable, unbound, terms)
            right = _collect(node.right, factor if node.operator == "+" else -factor, variable, unbound, terms)
            return None if left is None or right is None else left + right
        case Binary(operator="*"):
            for number, other in ((node.left.constant, node.right), (node.right.constant, node.left)):
                if isinstance(number, int):
                    return _collect(other, factor * number, variable, unbound, terms)
    return None


def _borrowed(guards: Sequence[Expr], variables: Sequence[Local], *, is_low: bool) -> list[Limit]:
    """In `0 <= i && i < j && j < n`, the upper limit of `j` is one of `i` too."""
    signs = (">", ">=", "==") if is_low else ("<", "<=", "==")
    comparisons = [each for guard in guards for each in _comparisons(guard)]
    both_ways = [(each.left, each.operator, each.right) for each in comparisons]
    both_ways += [(each.right, _FLIPPED[each.operator], each.left) for each in comparisons]
    reached = [variables[0]]
    for variable in reached:
        for side, sign, limit in both_ways:
            if _is(variable, side) and sign in signs:
                reached += [other for other in variables if other not in reached and _is(other, limit)]
    theirs = [_stated(guard, other, variables)[0] for other in reached[1:] for guard in guards]
    return [limit for each in theirs for limit in (each.low if is_low else each.high)][:1]


def _is(variable: Local, *nodes: Expr) -> bool:
    return all(isinstance(each, typed.LocalRef) and each.local is variable for each in nodes)
