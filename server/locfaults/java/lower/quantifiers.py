"""Quantifiers become loops over the bounds that their ranges state."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce

from locfaults.ir import core
from locfaults.ir.core import FALSE, ONE, TRUE, ZERO, Assign, Const, Expr, Var, op
from locfaults.ir.graph import Block
from locfaults.ir.types import BIGINT, BOOLEAN, Type
from locfaults.java import tree
from locfaults.java.lower import assignments, conversions, operators, patterns
from locfaults.java.lower.context import Context, Local, Value, lowers
from locfaults.java.lower.conversions import truth
from locfaults.java.walk import bare, conjuncts, names_in

_FLIPPED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "=="}
_WHOLE_RANGE = 200
"""A body must be defined on its whole range, so a range this short is read to its end even when it is decided."""
_SMALL_TYPE = 256


@dataclass
class _Bound:
    """The variable is at least, or at most, `limit + shift * offset + constant`."""

    limit: tree.Expr
    constant: int
    offset: tree.Expr | None = None
    shift: int = 0


@dataclass
class _Bounds:
    low: list[_Bound] = field(default_factory=list)
    high: list[_Bound] = field(default_factory=list)


class _Accumulator:
    """The running result of one quantifier."""

    def __init__(self, cx: Context, node: tree.Quantifier) -> None:
        self.operator = node.operator[1:]
        self.is_truth = self.operator in ("forall", "exists")
        self.type: Type = BOOLEAN if self.is_truth else BIGINT
        self.result = cx.code.keep(ONE if self.operator in ("forall", "product") else ZERO, self.type)
        self.found = cx.code.keep(FALSE, BOOLEAN) if self.operator in ("min", "max", "choose") else None

    @property
    def is_open(self) -> Expr:
        if self.operator == "forall":
            return self.result
        return op("not", self.result) if self.operator == "exists" else TRUE

    def add(self, cx: Context, body: tree.Expr, variable: Local) -> None:
        result, found = self.result, self.found
        if self.operator == "choose":
            assert found
            self.type = variable.type
            chosen = truth(cx, body).expr
            cx.code.emit(Assign(result, op("ite", op("and", chosen, op("not", found)), variable.var, result)))
            cx.code.emit(Assign(found, op("or", found, chosen)))
        elif self.is_truth or self.operator == "num_of":
            name = {"forall": "and", "exists": "or", "num_of": "add"}[self.operator]
            cx.code.emit(Assign(result, op(name, result, truth(cx, body).expr)))
        else:
            value = cx.hold(cx.value(body))
            if not conversions.is_number(value.type):
                raise cx.error(body, f"`\\{self.operator}` needs a number")
            if found is None:
                cx.code.emit(Assign(result, op("add" if self.operator == "sum" else "mul", result, value.expr)))
                return
            self.type = value.type
            stays = op("le", result, value.expr) if self.operator == "min" else op("le", value.expr, result)
            cx.code.emit(Assign(result, op("ite", op("and", found, stays), result, value.expr)))
            cx.code.emit(Assign(found, TRUE))


@lowers(tree.Quantifier)
def _quantifier(cx: Context, node: tree.Quantifier) -> Value:
    inner = cx.nested()
    if node.operator == "\\let":
        for variable in node.variables:
            assignments.define(inner, variable)
        return inner.value(node.body)
    guards, body = _range_and_body(node)
    total = _Accumulator(cx, node)
    _enumerate(inner, node, node.variables, guards, body, total)
    if total.found:
        cx.check(total.found, cx.site("undefined-contract", node, "the range of `{code}` is empty"))
    return Value(total.result, total.type, is_wide=conversions.is_number(total.type))


def _range_and_body(node: tree.Quantifier) -> tuple[list[tree.Expr], tree.Expr]:
    """A range may also be written in the body, as in `(\\forall int i; range ==> body)`."""
    guards, body = conjuncts(node.range) if node.range else [], bare(node.body)
    if node.operator == "\\forall":
        while isinstance(body, tree.Binary) and body.operator == "==>":
            guards, body = [*guards, *conjuncts(body.left)], bare(body.right)
    elif node.operator in ("\\exists", "\\num_of", "\\choose"):
        *more, body = conjuncts(body)
        guards = [*guards, *more, body] if not node.range else [*guards, *more]
    return guards, body


def _enumerate(
    cx: Context,
    node: tree.Quantifier,
    variables: list[tree.Variable],
    guards: list[tree.Expr],
    body: tree.Expr,
    total: _Accumulator,
) -> None:
    code, end = cx.code, Block()
    unbound = {each.name for each in variables}
    while guards and not names_in(guards[0]) & unbound:
        code.require(truth(cx, guards[0]).expr, end)
        cx, guards = patterns.bind(cx, guards[0], True), guards[1:]
    if not variables:
        total.add(cx, body, cx.scope[node.variables[0].name])
        code.start(end)
        return
    variable, type = variables[0], cx.resolve(variables[0].type)
    if type.bounds is None:
        raise cx.unsupported(variable, f"a quantifier over `{type.name}`")
    bounds = _Bounds()
    remaining = [each for each in guards if not _extract(each, variable.name, unbound, bounds)]
    _borrow(guards, variable.name, unbound, bounds)
    low, high = _tightest(cx, bounds.low, is_low=True), _tightest(cx, bounds.high, is_low=False)
    local = cx.scope[variable.name] = Local(code.variable(BIGINT), type, is_ghost=True)

    def visit() -> None:
        if cx.is_observed:
            code.emit(core.Observe(cx.span(variable), local.var, type))
        _enumerate(cx.nested(), node, variables[1:], remaining, body, total)

    is_finite = (low and high) or type.bounds[1] - type.bounds[0] <= _SMALL_TYPE
    first, last = Const(0 if conversions.is_enum(type) else type.bounds[0]), Const(type.bounds[1])
    start, stop = _clamp(cx, low, first, is_low=True), _clamp(cx, high, last, is_low=False)
    if not is_finite and node.operator == "\\forall" and cx.asserted and _is_asserted(node, cx.asserted):
        # One value for which the body fails is enough, so the search for inputs may choose it.
        witness = code.variable(type)
        code.emit(core.Choose(witness, f"{variable.name}@{cx.span(variable).line}", ()))
        code.emit(Assign(local.var, witness))
        if type is BIGINT:
            code.uses.limits[f"`{variable.name}` within {BIGINT.bits} bits"] = None
        with code.when(op("and", op("le", start, witness), op("le", witness, stop))):
            visit()
    else:
        order = "up" if low or is_finite else "down" if high else "outward"
        _loop(cx, local.var, start, stop, order, total, visit)
    code.start(end)


def _loop(
    cx: Context, variable: Var, start: Expr, stop: Expr, order: str, total: _Accumulator, visit: Callable[[], None]
) -> None:
    code, header, end = cx.code, Block(is_quantifier=True), Block()
    code.emit(Assign(variable, {"up": start, "down": stop, "outward": ZERO}[order]))
    code.start(header)
    in_range = op("le", variable, stop) if order == "up" else op("le", start, variable)
    is_short = op("lt", op("sub", stop, start), Const(_WHOLE_RANGE)) if not cx.is_observed else FALSE
    code.require(op("and", in_range, op("or", is_short, total.is_open)), end)
    visit()
    if order == "outward":
        following = op("sub", op("ite", op("lt", variable, ZERO), ZERO, Const(-1)), variable)
    else:
        following = op("add", variable, Const(1 if order == "up" else -1))
    code.emit(Assign(variable, following))
    code.goto(header)
    code.start(end)


def _comparisons(guard: tree.Expr) -> list[tuple[tree.Expr, str, tree.Expr]]:
    """Each comparison in a guard, read in both directions."""
    if not (isinstance(guard, tree.Binary) and guard.operator in _FLIPPED):
        return []
    chain = operators.links(guard)
    return [
        (bare(a), sign, b)
        for left, op_, right in chain
        for a, sign, b in ((left, op_, right), (right, _FLIPPED[op_], left))
    ]


def _is(node: tree.Expr, name: str) -> bool:
    node = bare(node)
    return isinstance(node, tree.Name) and node.name == name


def _extract(guard: tree.Expr, name: str, unbound: set[str], bounds: _Bounds) -> bool:
    """Note the bounds that a guard puts on the variable, and say whether they are all that it says."""
    comparisons, exact = _comparisons(guard), 0
    for side, sign, limit in comparisons:
        if names_in(limit) & unbound:
            continue
        offset, shift, is_exact = None, 0, sign != "=="
        if isinstance(side, tree.Binary) and side.operator in "+-" and _is(side.left, name):
            offset, shift = side.right, -1 if side.operator == "+" else 1
        elif isinstance(side, tree.Binary) and side.operator == "*" and _is(side.left, name) and _is(side.right, name):
            is_exact = False  # No integer exceeds its square.
            sign = "<=" if sign in ("<", "<=", "==") else ""
        elif not _is(side, name):
            continue
        if not sign or (offset and names_in(offset) & unbound):
            continue
        if sign in ("<", "<=", "=="):
            bounds.high.append(_Bound(limit, -(sign == "<"), offset, shift))
        if sign in (">", ">=", "=="):
            bounds.low.append(_Bound(limit, int(sign == ">"), offset, shift))
        exact += is_exact
    return bool(comparisons) and 2 * exact == len(comparisons)


def _borrow(guards: list[tree.Expr], name: str, unbound: set[str], bounds: _Bounds) -> None:
    """In `0 <= i && i < j && j < n`, the upper bound of `j` is one of `i` too."""
    for side, sign, other in (each for guard in guards for each in _comparisons(guard)):
        other = bare(other)
        if _is(side, name) and isinstance(other, tree.Name) and other.name in unbound - {name}:
            theirs, mine = _Bounds(), bounds.high if "<" in sign else bounds.low
            for guard in guards:
                _extract(guard, other.name, unbound, theirs)
            _borrow([each for each in guards if not _mentions_only(each, name)], other.name, unbound - {name}, theirs)
            if not mine:
                mine += [
                    each for each in (theirs.high if "<" in sign else theirs.low) if name not in names_in(each.limit)
                ]


def _mentions_only(guard: tree.Expr, name: str) -> bool:
    return len(_comparisons(guard)) == 2 and name in names_in(guard)


def _tightest(cx: Context, bounds: list[_Bound], *, is_low: bool) -> Expr | None:
    limits = []
    for bound in bounds:
        value = cx.value(bound.limit)
        if value.type.bounds is None:
            raise cx.error(bound.limit, f"`{cx.span(bound.limit).quote}` is no number")
        limit = op("add", value.expr, Const(bound.constant)) if bound.constant else value.expr
        if bound.offset:
            limit = op("add" if bound.shift > 0 else "sub", limit, cx.value(bound.offset).expr)
        limits.append(cx.hold(Value(limit, BIGINT)).expr)
    return reduce(lambda a, b: _clamp(cx, a, b, is_low=is_low), limits) if limits else None


def _clamp(cx: Context, bound: Expr | None, other: Expr, *, is_low: bool) -> Expr:
    if bound is None:
        return other
    is_looser = op("lt", bound, other) if is_low else op("lt", other, bound)
    return cx.hold(Value(op("ite", is_looser, other, bound), BIGINT)).expr


def _is_asserted(quantifier: tree.Quantifier, node: tree.Expr) -> bool:
    """Whether the clause can only get more false if the quantifier does."""
    node = bare(node)
    if isinstance(node, tree.Binary) and node.operator in ("&&", "||", "==>"):
        return _is_asserted(quantifier, node.right) or (node.operator != "==>" and _is_asserted(quantifier, node.left))
    if isinstance(node, tree.Quantifier) and node.operator == "\\forall":
        return node is quantifier or _is_asserted(quantifier, node.body)
    return False
